//! How each class's objects get their fields' starting values, and which method a name leads to.

use std::collections::{HashMap, HashSet};

use pseudo_ir::{
    ClassId, Constant, Expr, ExprKind, Field, FunctionId, Home, Program, Stmt, StmtKind, Type,
    VariableRole,
};

use super::references::variable_of;

/// Where a field gets its starting value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FieldSetup {
    /// Nowhere: it has no type, and every constructor sets it before anything could read it.
    Omitted,
    ClassAttribute,
    Initialiser,
    /// In `__new__`, which runs once for each object whatever its constructors do.
    Allocator,
}

pub(crate) struct Classes<'a> {
    program: &'a Program,
    /// Each class and those below it.
    families: Vec<Vec<ClassId>>,
    functions: Vec<Vec<FunctionId>>,
    methods: HashMap<(ClassId, &'a str), FunctionId>,
    by_name: HashMap<&'a str, Vec<FunctionId>>,
    /// The constructor of its own that each class has as `__init__`.
    initialisers: Vec<Option<FunctionId>>,
    /// The constructors that objects of each class are made with.
    made_with: Vec<HashSet<Option<FunctionId>>>,
    /// The constructors that are called in some way other than to open a constructor.
    called_again: HashSet<FunctionId>,
    /// Whether some object prints otherwise inside a container than alone.
    pub(crate) have_item_forms: bool,
}

impl<'a> Classes<'a> {
    pub(crate) fn of(program: &'a Program) -> Classes<'a> {
        let count = program.classes.len();
        let mut classes = Classes {
            program,
            families: vec![Vec::new(); count],
            functions: vec![Vec::new(); count],
            methods: HashMap::new(),
            by_name: HashMap::new(),
            initialisers: vec![None; count],
            made_with: vec![HashSet::new(); count],
            called_again: HashSet::new(),
            have_item_forms: program.classes.values().any(|it| it.item_method != it.text_method),
        };
        for (id, class) in program.classes.iter() {
            program.lineage(id).for_each(|it| classes.families[it.index()].push(id));
            for method in &class.methods {
                classes.methods.insert((id, &method.name), method.function);
                classes.by_name.entry(&method.name).or_default().push(method.function);
            }
        }
        let mut opening_calls = HashSet::new();
        for (id, function) in program.functions.iter() {
            if let Home::Method(class) | Home::Constructor(class) | Home::Static(class) =
                function.home
            {
                classes.functions[class.index()].push(id);
            }
            if let Home::Constructor(class) = function.home {
                classes.initialisers[class.index()].get_or_insert(id);
                let opening = function.body.first().and_then(|it| classes.constructor_call(it));
                opening_calls.extend(opening.map(|(call, _)| super::node(call)));
            }
        }
        classes
            .functions
            .iter_mut()
            .for_each(|it| it.sort_by_key(|&it| program.functions[it].span));
        program.each_expression(|_, expr| match &expr.kind {
            ExprKind::New { class, constructor, .. } => {
                classes.made_with[class.index()].insert(*constructor);
            }
            ExprKind::Class(class) => {
                classes.made_with[class.index()].insert(program.classes[*class].constructor);
            }
            ExprKind::Call { function, .. } if !opening_calls.contains(&super::node(expr)) => {
                classes.called_again.insert(*function);
            }
            _ => {}
        });
        classes
    }

    pub(crate) fn family(&self, class: ClassId) -> &[ClassId] {
        &self.families[class.index()]
    }

    /// Its own methods and constructors, in source order.
    pub(crate) fn functions(&self, class: ClassId) -> &[FunctionId] {
        &self.functions[class.index()]
    }

    pub(crate) fn own_initialiser(&self, class: ClassId) -> Option<FunctionId> {
        self.initialisers[class.index()]
    }

    /// What calling the class runs in Python.
    pub(crate) fn initialiser(&self, class: ClassId) -> Option<FunctionId> {
        self.program.lineage(class).find_map(|it| self.own_initialiser(it))
    }

    pub(crate) fn own_method(&self, class: ClassId, name: &str) -> Option<FunctionId> {
        self.methods.get(&(class, name)).copied()
    }

    pub(crate) fn methods_named(&self, name: &str) -> &[FunctionId] {
        self.by_name.get(name).map_or(&[], |methods| methods)
    }

    /// A method with the parameters of the one that a call will find.
    pub(crate) fn likely_method(&self, receiver: &Type, name: &str) -> Option<FunctionId> {
        match receiver {
            Type::Instance(class) => {
                self.program.lineage(*class).find_map(|it| self.own_method(it, name))
            }
            _ => self.methods_named(name).first().copied(),
        }
    }

    /// The setup of each of a class's own fields, in order.
    pub(crate) fn field_setups(&self, class: ClassId) -> Vec<FieldSetup> {
        let family = self.family(class);
        let relatives: HashSet<_> =
            family.iter().flat_map(|&it| self.program.lineage(it)).collect();
        let others = relatives.into_iter().filter(|&it| it != class);
        let other_fields: Vec<&Field> =
            others.flat_map(|it| &self.program.classes[it].fields).collect();
        let redeclared: HashSet<&str> = other_fields.iter().map(|it| &*it.name).collect();
        let computed: HashSet<&str> = other_fields
            .iter()
            .filter(|it| !self.is_constant(&it.start))
            .map(|it| &*it.name)
            .collect();
        let fields = &self.program.classes[class].fields;
        let has_order =
            other_fields.iter().copied().chain(fields).any(|it| self.looks_around(&it.start));
        let overlaps = |it: &Field| redeclared.contains(&*it.name) && !self.is_constant(&it.start);
        let can_initialise = self.always_opens_with_own_initialiser(class)
            && (!has_order || other_fields.is_empty())
            && !fields.iter().any(|it| overlaps(it) || computed.contains(&*it.name));
        let set_early = self.set_early_in(family);
        let setup = |field: &Field| {
            let is_blank = field.ty.is_open() && field.start.as_constant() == Some(&Constant::Null);
            if self.is_constant(&field.start) && !computed.contains(&*field.name) {
                let is_needless = is_blank && !has_order && set_early.contains(&*field.name);
                if is_needless { FieldSetup::Omitted } else { FieldSetup::ClassAttribute }
            } else if can_initialise {
                FieldSetup::Initialiser
            } else {
                FieldSetup::Allocator
            }
        };
        fields.iter().map(setup).collect()
    }

    fn is_constant(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Unary { operand, .. } | ExprKind::Cast { value: operand, .. } => {
                self.is_constant(operand)
            }
            kind => matches!(kind, ExprKind::Constant(_)),
        }
    }

    /// Whether a starting value depends on when it is worked out.
    fn looks_around(&self, start: &Expr) -> bool {
        start.any(&mut |part| match &part.kind {
            ExprKind::Variable(it) => {
                !matches!(self.program.variables[*it].role, VariableRole::Constant(_))
            }
            ExprKind::New { constructor, .. } => constructor.is_some(),
            ExprKind::Call { .. } | ExprKind::CallMethod { .. } | ExprKind::CallValue { .. } => {
                true
            }
            _ => false,
        })
    }

    /// Whether every object of the class, or below it, runs its `__init__` first and once.
    fn always_opens_with_own_initialiser(&self, class: ClassId) -> bool {
        let own = self.own_initialiser(class);
        let family = self.family(class);
        if own.is_none() {
            let is_alone = family.len() == 1 && self.program.classes[class].bases.is_empty();
            return is_alone;
        }
        let opens_with_own = |first: Option<FunctionId>| {
            let chain = std::iter::successors(first, |&it| {
                Some(self.constructor_call(self.program.functions[it].body.first()?)?.1)
            });
            let mut chain = chain.take(self.program.classes.len());
            chain.find(|it| Some(*it) == own || self.called_again.contains(it)) == own
        };
        own.is_some_and(|it| !self.called_again.contains(&it))
            && family
                .iter()
                .flat_map(|it| &self.made_with[it.index()])
                .all(|&it| opens_with_own(it))
    }

    fn constructor_call<'s>(&self, statement: &'s Stmt) -> Option<(&'s Expr, FunctionId)> {
        let StmtKind::Evaluate(call) = &statement.kind else { return None };
        let ExprKind::Call { function, arguments } = &call.kind else { return None };
        let is_constructor = matches!(self.program.functions[*function].home, Home::Constructor(_));
        let is_blind = arguments.values().skip(1).all(|it| !self.sees_receiver(it));
        (is_constructor && is_blind).then_some((call, *function))
    }

    pub(crate) fn is_receiver(&self, expr: &Expr) -> bool {
        variable_of(expr)
            .is_some_and(|it| self.program.variables[it].role == VariableRole::Receiver)
    }

    fn sees_receiver(&self, expr: &Expr) -> bool {
        expr.any(&mut |part| self.is_receiver(part))
    }

    /// The fields that the constructors of all these classes set before anything could read them.
    fn set_early_in(&self, family: &[ClassId]) -> HashSet<&'a str> {
        let each = family.iter().map(|&class| {
            let mut set = HashSet::new();
            if let Some(constructor) = self.initialiser(class) {
                self.set_early(constructor, &mut set, &mut HashSet::new());
            }
            set
        });
        each.reduce(|all, set| &all & &set).unwrap_or_default()
    }

    /// Says whether the constructor does nothing else with its object.
    fn set_early(
        &self,
        constructor: FunctionId,
        set: &mut HashSet<&'a str>,
        visited: &mut HashSet<FunctionId>,
    ) -> bool {
        const MOST_CONSTRUCTORS: usize = 32;
        if !visited.insert(constructor) || visited.len() > MOST_CONSTRUCTORS {
            return false;
        }
        self.program.functions[constructor].body.iter().all(|statement| {
            if let Some((_, called)) = self.constructor_call(statement) {
                return self.set_early(called, set, visited);
            }
            let StmtKind::Evaluate(expr) = &statement.kind else { return false };
            if let ExprKind::Assign { target, value } = &expr.kind
                && let ExprKind::Field { target: object, name } = &target.kind
                && self.is_receiver(object)
                && !self.sees_receiver(value)
            {
                set.insert(name);
                return true;
            }
            !self.sees_receiver(expr)
        })
    }
}
