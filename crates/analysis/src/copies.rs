//! Copy elision: which by-value arguments must really be copied. A copy that could not be told
//! from the original is left out, so passing a large array to a function that only reads it is free.
//!
//! A function copies its parameter if it changes it, or lets it escape. A caller copies its argument
//! if the original may change while later arguments are evaluated, or during the call.
//!
//! ```text
//! total(items)    only reads items                       no copy
//! sort(items)     stores into items                      the callee copies
//! report(marks)   stores into the global marks itself    the caller copies
//! ```

use std::collections::HashMap;

use pseudo_ir::visit::Part;
use pseudo_ir::{
    Arguments, ClassId, Expr, ExprKind, ExprSet, FunctionId, Home, Intrinsic, Owner, Parameter,
    Program, StmtKind, Type, VariableId, VariableRole,
};

/// Making just these copies is as good as making one for each [`Parameter::copied`].
#[derive(Default)]
pub struct Copies {
    /// For each variable, unless the program copies nothing.
    parameters: Vec<bool>,
    arguments: ExprSet,
}

impl Copies {
    pub fn of(program: &Program) -> Copies {
        let mut parameters = program.functions.values().flat_map(|function| &function.parameters);
        if !parameters.any(|parameter| is_copied(program, parameter)) {
            return Copies::default();
        }
        let analysis = Analysis::of(program);
        let mut copies = Copies { parameters: analysis.copied_parameters(), ..Copies::default() };
        for candidate in &analysis.candidates {
            let during_call =
                candidate.callee.filter(|&(_, parameter)| !copies.by_callee(parameter));
            if analysis.may_change(candidate.later_arguments, candidate.argument)
                || during_call
                    .is_some_and(|(callee, _)| analysis.may_change(callee, candidate.argument))
            {
                copies.arguments.insert(candidate.argument.id);
            }
        }
        copies
    }

    /// Whether a function must copy this parameter when it starts.
    pub fn by_callee(&self, parameter: VariableId) -> bool {
        self.parameters.get(parameter.index()) == Some(&true)
    }

    /// Whether this argument must be copied as soon as it has been evaluated.
    pub fn by_caller(&self, argument: &Expr) -> bool {
        self.arguments.contains(argument.id)
    }
}

fn is_object(program: &Program, ty: &Type) -> bool {
    matches!(ty, Type::Instance(class) if !program.classes[*class].is_record)
}

fn may_be_array_or_record(program: &Program, ty: &Type) -> bool {
    matches!(ty, Type::Any | Type::Array(_) | Type::Instance(_)) && !is_object(program, ty)
}

fn is_copied(program: &Program, parameter: &Parameter) -> bool {
    parameter.copied && may_be_array_or_record(program, &program.variables[parameter.variable].ty)
}

/// The arrays and records, other than its own, that some code may change.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Writes {
    /// A bit for each global, shared between those whose numbers are 128 apart.
    globals: u128,
    through_references: bool,
    in_objects: bool,
}

impl Writes {
    const ANYTHING: Writes =
        Writes { globals: u128::MAX, through_references: true, in_objects: true };

    fn bit(global: VariableId) -> u128 {
        1 << (global.index() % 128)
    }

    fn union(self, other: Writes) -> Writes {
        Writes {
            globals: self.globals | other.globals,
            through_references: self.through_references || other.through_references,
            in_objects: self.in_objects || other.in_objects,
        }
    }
}

/// The storage that an array or a record is part of.
enum Root {
    Global(VariableId),
    Local(VariableId),
    Object,
    /// What a reference refers to, or a call gives.
    Unknown,
}

impl Root {
    fn of(program: &Program, place: &Expr) -> Root {
        if field_owners(place).any(|ty| is_object(program, ty)) {
            return Root::Object;
        }
        match place.root_variable().map(|id| (id, &program.variables[id])) {
            Some((_, variable)) if variable.role == VariableRole::Alias => Root::Unknown,
            Some((id, variable)) if variable.owner == Owner::Main => Root::Global(id),
            Some((id, _)) => Root::Local(id),
            None => Root::Unknown,
        }
    }
}

/// The types whose fields lead to a place. An open one may turn out to be an object.
fn field_owners(place: &Expr) -> impl Iterator<Item = &Type> {
    place.path().filter_map(|step| match &step.kind {
        ExprKind::Field { target, .. } => Some(&target.ty),
        _ => None,
    })
}

/// Some code whose writes are gathered: each function, then each class's initial values, then
/// the main program, and after those each name of a method and each tail of a list of arguments.
type Region = usize;

/// A by-value argument whose copy is elided, unless the original may change.
struct Candidate<'a> {
    argument: &'a Expr,
    later_arguments: Region,
    /// The function and its parameter, if the caller knows them.
    callee: Option<(Region, VariableId)>,
}

#[derive(Clone, Copy, Default)]
struct Uses {
    is_changed_or_escapes: bool,
    is_referenced: bool,
}

struct Analysis<'a> {
    program: &'a Program,
    current: Region,
    writes: Vec<Writes>,
    /// For each region, those that run it.
    callers: Vec<Vec<Region>>,
    methods: HashMap<&'a str, (Region, Vec<FunctionId>)>,
    /// For each variable.
    uses: Vec<Uses>,
    /// For each function.
    is_used_as_value: Vec<bool>,
    candidates: Vec<Candidate<'a>>,
}

impl<'a> Analysis<'a> {
    fn of(program: &'a Program) -> Analysis<'a> {
        let main = program.functions.len() + program.classes.len();
        let mut analysis = Analysis {
            program,
            current: main,
            writes: vec![Writes::default(); main + 1],
            callers: vec![Vec::new(); main + 1],
            methods: HashMap::new(),
            uses: vec![Uses::default(); program.variables.len()],
            is_used_as_value: vec![false; program.functions.len()],
            candidates: Vec::new(),
        };
        program.classes.ids().for_each(|class| analysis.link_class(class));
        program.each_root(|owner, part| {
            analysis.current = match owner {
                Owner::Function(function) => function.index(),
                Owner::Class(class) => analysis.initial_values(class),
                Owner::Main => main,
            };
            analysis.part(part);
        });
        analysis.propagate_writes();
        analysis
    }

    fn initial_values(&self, class: ClassId) -> Region {
        self.program.functions.len() + class.index()
    }

    fn add_region(&mut self) -> Region {
        self.writes.push(Writes::default());
        self.callers.push(Vec::new());
        self.writes.len() - 1
    }

    fn link(&mut self, caller: Region, callee: Region) {
        self.callers[callee].push(caller);
    }

    fn link_class(&mut self, id: ClassId) {
        let class = &self.program.classes[id];
        for &base in &class.bases {
            self.link(self.initial_values(id), self.initial_values(base));
        }
        for method in &class.methods {
            let (region, mut functions) = self
                .methods
                .remove(&*method.name)
                .unwrap_or_else(|| (self.add_region(), Vec::new()));
            functions.push(method.function);
            self.link(region, method.function.index());
            self.methods.insert(&method.name, (region, functions));
        }
    }

    fn part(&mut self, part: Part<'a>) {
        let block = match part {
            Part::Expr(expr) => return self.expression(expr, true),
            Part::Block(block) => block,
        };
        for statement in block {
            match &statement.kind {
                StmtKind::Count(count) => self.store(&count.counter, false),
                StmtKind::ForEach(each) => self.store(&each.target, false),
                _ => {}
            }
            statement.each_part(|part| self.part(part));
        }
    }

    /// `escapes` is whether the value may be stored or returned as it is.
    fn expression(&mut self, expr: &'a Expr, escapes: bool) {
        use ExprKind::*;
        let may_hold_operand = may_be_array_or_record(self.program, &expr.ty);
        if escapes && may_hold_operand {
            self.change_or_escape(expr);
        }
        self.record_writes(expr);
        let operands_escape = match &expr.kind {
            Call { function, arguments } => return self.call(*function, 0, arguments),
            New { constructor: Some(function), arguments, .. } => {
                return self.call(*function, 1, arguments);
            }
            CallMethod { receiver, name, arguments } => {
                return self.call_method(receiver, name, arguments);
            }
            Index { .. } | Field { .. } | Binary { .. } | Template(_) | Overwrite { .. } => false,
            Cast { .. } => escapes && may_hold_operand,
            Intrinsic { intrinsic: self::Intrinsic::CopyValue, .. } => false,
            Intrinsic { intrinsic, .. } => may_hold_operand || intrinsic.changes_first_argument(),
            _ => true,
        };
        expr.each_operand(|operand| self.expression(operand, operands_escape));
    }

    /// What an expression itself does, apart from calling a function or a method by its name.
    fn record_writes(&mut self, expr: &Expr) {
        use ExprKind::*;
        match &expr.kind {
            Overwrite { target, .. } => self.store(target, true),
            Assign { target, .. } | Update { target, .. } => self.store(target, false),
            Swap(first, second) => {
                self.store(first, false);
                self.store(second, false);
            }
            Intrinsic { intrinsic, arguments } if intrinsic.changes_first_argument() => {
                arguments.values().take(1).for_each(|container| self.store(container, true))
            }
            Reference(place) if let Some(root) = place.root_variable() => {
                self.uses[root.index()] = Uses { is_changed_or_escapes: true, is_referenced: true }
            }
            New { class, .. } => self.link(self.current, self.initial_values(*class)),
            Closure { function, .. } => self.is_used_as_value[function.index()] = true,
            CallValue { .. } => self.writes[self.current] = Writes::ANYTHING,
            _ => {}
        }
    }

    /// `implied` is the number of parameters that come before the arguments.
    fn call(&mut self, id: FunctionId, implied: usize, arguments: &'a Arguments) {
        let (caller, parameters) = (self.current, &self.program.functions[id].parameters);
        self.link(caller, id.index());
        for (position, argument) in (implied..).zip(&arguments.positional) {
            match parameters.get(position).filter(|parameter| parameter.copied) {
                Some(parameter) => {
                    self.pass_by_value(argument, Some((id.index(), parameter.variable)))
                }
                None => self.expression(argument, true),
            }
        }
        arguments.named.iter().for_each(|(_, argument)| self.expression(argument, true));
        self.current = caller;
    }

    fn call_method(&mut self, receiver: &'a Expr, name: &str, arguments: &'a Arguments) {
        let caller = self.current;
        if let Some(&(region, _)) = self.methods.get(name) {
            self.link(caller, region);
        }
        self.expression(receiver, true);
        for (position, argument) in (1..).zip(&arguments.positional) {
            let copies = |&method: &FunctionId| {
                self.program.functions[method].parameters.get(position).is_none_or(|it| it.copied)
            };
            if may_be_array_or_record(self.program, &argument.ty)
                && self.methods.get(name).is_some_and(|(_, methods)| methods.iter().all(copies))
            {
                self.pass_by_value(argument, None);
            } else {
                self.expression(argument, true);
            }
        }
        arguments.named.iter().for_each(|(_, argument)| self.expression(argument, true));
        self.current = caller;
    }

    /// Records a by-value argument, and begins a region for those after it.
    fn pass_by_value(&mut self, argument: &'a Expr, callee: Option<(Region, VariableId)>) {
        self.expression(argument, false);
        if may_be_array_or_record(self.program, &argument.ty) {
            let later_arguments = self.add_region();
            self.link(self.current, later_arguments);
            self.current = later_arguments;
            self.candidates.push(Candidate { argument, later_arguments, callee });
        }
    }

    fn change_or_escape(&mut self, place: &Expr) {
        if let Some(root) = place.root_variable() {
            self.uses[root.index()].is_changed_or_escapes = true;
        }
    }

    /// `changes_contents` is whether what the place holds is changed, rather than replaced.
    fn store(&mut self, place: &Expr, changes_contents: bool) {
        self.change_or_escape(place);
        let is_inside_a_value = changes_contents
            || match &place.kind {
                ExprKind::Field { target, .. } => !is_object(self.program, &target.ty),
                ExprKind::Variable(_) => false,
                _ => true,
            };
        let writes = &mut self.writes[self.current];
        writes.in_objects |= field_owners(place).any(Type::is_open);
        match Root::of(self.program, place) {
            Root::Unknown => writes.through_references = true,
            Root::Global(global) if is_inside_a_value => writes.globals |= Writes::bit(global),
            Root::Object if is_inside_a_value => writes.in_objects = true,
            _ => {}
        }
    }

    fn propagate_writes(&mut self) {
        let mut changed: Vec<Region> = (0..self.writes.len()).collect();
        while let Some(callee) = changed.pop() {
            for &caller in &self.callers[callee] {
                let joined = self.writes[caller].union(self.writes[callee]);
                if std::mem::replace(&mut self.writes[caller], joined) != joined {
                    changed.push(caller);
                }
            }
        }
    }

    /// For each variable, whether it is a parameter that its function must copy.
    fn copied_parameters(&self) -> Vec<bool> {
        let mut copied = vec![false; self.program.variables.len()];
        for (id, function) in self.program.functions.iter() {
            // A caller that does not know its callee cannot judge what the call may change.
            let has_indirect_callers =
                function.home != Home::TopLevel || self.is_used_as_value[id.index()];
            let is_at_risk = has_indirect_callers && self.writes[id.index()] != Writes::default();
            for parameter in function.parameters.iter().filter(|it| is_copied(self.program, it)) {
                let index = parameter.variable.index();
                copied[index] = is_at_risk || self.uses[index].is_changed_or_escapes;
            }
        }
        copied
    }

    fn may_change(&self, region: Region, argument: &Expr) -> bool {
        let writes = self.writes[region];
        let through_reference = |variable: VariableId| {
            writes.through_references && self.uses[variable.index()].is_referenced
        };
        let in_object = writes.in_objects || writes.through_references;
        let in_root = match Root::of(self.program, argument) {
            Root::Global(global) => {
                writes.globals & Writes::bit(global) != 0 || through_reference(global)
            }
            Root::Local(local) => through_reference(local),
            Root::Object => in_object,
            Root::Unknown => writes != Writes::default(),
        };
        in_root || (in_object && field_owners(argument).any(Type::is_open))
    }
}
