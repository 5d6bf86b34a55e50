//! Finds the variables that more than their own frame can reach, and so where each must live.

use pseudo_ir::{
    Arguments, ExprKind, ExprSet, FunctionId, Home, Name, Owner, Program, VariableId, VariableRole,
};

use crate::image::{Map, Set};

pub(super) struct Sharing {
    /// Each owner's variables, in order of declaration.
    owned: Map<Owner, Vec<VariableId>>,
    /// For each function, the variables of enclosing functions whose cells it needs.
    captures: Vec<Set<VariableId>>,
    /// For each function, the variables that its closure initialises.
    bound: Vec<Vec<VariableId>>,
    /// Variables that outlive their frame.
    in_cells: Set<VariableId>,
    /// Variables to which, or into which, a reference is made.
    referenced: Set<VariableId>,
    /// Whether an intrinsic could be given something through which to call the program.
    pub(super) has_callbacks: bool,
}

impl Sharing {
    pub(super) fn new(program: &Program) -> Sharing {
        let functions = program.functions.len();
        let mut sharing = Sharing {
            owned: Map::default(),
            captures: vec![Set::default(); functions],
            bound: vec![Vec::new(); functions],
            in_cells: Set::default(),
            referenced: Set::default(),
            // A method can be a value too.
            has_callbacks: program.classes.values().any(|class| !class.methods.is_empty()),
        };
        for (id, variable) in program.variables.iter() {
            sharing.owned.entry(variable.owner).or_default().push(id);
        }
        sharing.find_captures(program);
        sharing.find_references(program);
        sharing
    }

    fn find_captures(&mut self, program: &Program) {
        let mut made_outside_parent = Vec::new();
        program.each_expression(|user, expr| match &expr.kind {
            ExprKind::Variable(variable) | ExprKind::Once { variable, .. } => {
                self.capture(program, user, *variable);
            }
            ExprKind::Class(_) => self.has_callbacks = true,
            ExprKind::Closure { function, bound } => {
                self.has_callbacks = true;
                self.bound[function.index()] = bound.iter().map(|it| it.0).collect();
                if let Home::Nested(parent) = program.functions[*function].home
                    && user != Owner::Function(parent)
                {
                    made_outside_parent.push((user, *function));
                }
            }
            _ => {}
        });
        // Whoever makes a closure needs the cells that go into it.
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &(maker, function) in &made_outside_parent {
                for variable in self.captures[function.index()].clone() {
                    has_changed |= self.capture(program, maker, variable);
                }
            }
        }
    }

    /// Passes a variable down from its owner to its user, and returns whether it was newly captured.
    fn capture(&mut self, program: &Program, mut user: Owner, variable: VariableId) -> bool {
        let declared = &program.variables[variable];
        let is_local =
            declared.owner != Owner::Main && !matches!(declared.role, VariableRole::Constant(_));
        let mut is_new = false;
        while let Owner::Function(function) = user
            && let Home::Nested(parent) = program.functions[function].home
            && is_local
            && user != declared.owner
            && self.captures[function.index()].insert(variable)
        {
            self.in_cells.insert(variable);
            (user, is_new) = (Owner::Function(parent), true);
        }
        is_new
    }

    /// Escape analysis: a reference that lasts for one call may point into the stack. Any other
    /// needs a cell.
    fn find_references(&mut self, program: &Program) {
        let is_alias =
            |variable: VariableId| program.variables[variable].role == VariableRole::Alias;
        let takes_alias = |function: FunctionId, position: usize| {
            program.functions[function]
                .parameters
                .get(position)
                .is_some_and(|parameter| is_alias(parameter.variable))
        };
        let mut methods: Map<&Name, Vec<FunctionId>> = Map::default();
        for method in program.classes.values().flat_map(|class| &class.methods) {
            methods.entry(&method.name).or_default().push(method.function);
        }
        let mut loans = ExprSet::default();
        let (mut lent, mut an_alias_escapes) = (Vec::new(), false);
        program.each_expression(|_, expr| {
            let mut lend = |arguments: &Arguments, is_lent: &dyn Fn(usize) -> bool| {
                let references = arguments
                    .positional
                    .iter()
                    .enumerate()
                    .filter(|(_, it)| matches!(it.kind, ExprKind::Reference(_)));
                loans.extend(
                    references.filter(|&(position, _)| is_lent(position)).map(|(_, it)| it.id),
                );
            };
            match &expr.kind {
                ExprKind::Call { function, arguments } => {
                    lend(arguments, &|position| takes_alias(*function, position))
                }
                ExprKind::New { constructor: Some(function), arguments, .. } => {
                    lend(arguments, &|position| takes_alias(*function, position + 1));
                }
                ExprKind::CallMethod { name, arguments, .. } => {
                    let callees = methods.get(name).map_or(&[][..], Vec::as_slice);
                    lend(arguments, &|position| {
                        callees.iter().all(|&function| takes_alias(function, position + 1))
                    });
                }
                ExprKind::Reference(place) => {
                    self.referenced.extend(place.root_variable());
                    match (&place.kind, loans.contains(expr.id)) {
                        (&ExprKind::Variable(variable), true) => lent.push(variable),
                        (&ExprKind::Variable(variable), false) => {
                            an_alias_escapes |= is_alias(variable);
                            self.in_cells.insert(variable);
                        }
                        _ => {}
                    }
                }
                _ => {}
            }
        });
        if an_alias_escapes {
            self.in_cells.extend(lent);
        }
    }

    pub(super) fn owned_by(&self, owner: Owner) -> &[VariableId] {
        self.owned.get(&owner).map_or(&[], Vec::as_slice)
    }

    pub(super) fn captures(&self, function: FunctionId) -> &Set<VariableId> {
        &self.captures[function.index()]
    }

    pub(super) fn bound(&self, function: FunctionId) -> &[VariableId] {
        &self.bound[function.index()]
    }

    /// Whether a local that is not an alias must move to the heap.
    pub(super) fn needs_cell(&self, variable: VariableId) -> bool {
        self.in_cells.contains(&variable)
    }

    pub(super) fn is_referenced(&self, variable: VariableId) -> bool {
        self.referenced.contains(&variable)
    }
}
