//! Which copies of by-value arguments must be made. One that no one could tell from the original is
//! left out, so passing a large array to a function that only reads it costs nothing.
//!
//! A function copies its parameter if it changes or keeps it. A caller copies its argument if the
//! original may change while the later arguments are worked out, or during the call.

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
        let survey = Survey::of(program);
        let mut copies = Copies { parameters: survey.copied_parameters(), ..Copies::default() };
        for loan in &survey.loans {
            let during_call = loan.borrower.filter(|&(_, parameter)| !copies.by_callee(parameter));
            if survey.may_change(loan.later_arguments, loan.argument)
                || during_call.is_some_and(|(callee, _)| survey.may_change(callee, loan.argument))
            {
                copies.arguments.insert(loan.argument.id);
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
struct Effects {
    /// A bit for each global, shared between those whose numbers are 128 apart.
    globals: u128,
    through_references: bool,
    in_objects: bool,
}

impl Effects {
    const ANYTHING: Effects =
        Effects { globals: u128::MAX, through_references: true, in_objects: true };

    fn bit(global: VariableId) -> u128 {
        1 << (global.index() % 128)
    }

    fn and(self, other: Effects) -> Effects {
        Effects {
            globals: self.globals | other.globals,
            through_references: self.through_references || other.through_references,
            in_objects: self.in_objects || other.in_objects,
        }
    }
}

/// What an array or a record is a part of.
enum Whole {
    Global(VariableId),
    Local(VariableId),
    Object,
    /// What a reference refers to, or a call gives.
    Unknown,
}

impl Whole {
    fn of(program: &Program, place: &Expr) -> Whole {
        if field_owners(place).any(|ty| is_object(program, ty)) {
            return Whole::Object;
        }
        match place.root_variable().map(|id| (id, &program.variables[id])) {
            Some((_, variable)) if variable.role == VariableRole::Alias => Whole::Unknown,
            Some((id, variable)) if variable.owner == Owner::Main => Whole::Global(id),
            Some((id, _)) => Whole::Local(id),
            None => Whole::Unknown,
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

/// Some code whose effects are gathered: each function, then each class's starting values, then
/// the main program, and after those each name of a method and each tail of a list of arguments.
type Region = usize;

/// An argument that is passed as it is, unless it may change.
struct Loan<'a> {
    argument: &'a Expr,
    later_arguments: Region,
    /// The function and its parameter, if the caller knows them.
    borrower: Option<(Region, VariableId)>,
}

#[derive(Clone, Copy, Default)]
struct Uses {
    is_changed_or_kept: bool,
    is_referenced: bool,
}

struct Survey<'a> {
    program: &'a Program,
    current: Region,
    effects: Vec<Effects>,
    /// For each region, those that run it.
    callers: Vec<Vec<Region>>,
    methods: HashMap<&'a str, (Region, Vec<FunctionId>)>,
    /// For each variable.
    uses: Vec<Uses>,
    /// For each function.
    is_used_as_value: Vec<bool>,
    loans: Vec<Loan<'a>>,
}

impl<'a> Survey<'a> {
    fn of(program: &'a Program) -> Survey<'a> {
        let main = program.functions.len() + program.classes.len();
        let mut survey = Survey {
            program,
            current: main,
            effects: vec![Effects::default(); main + 1],
            callers: vec![Vec::new(); main + 1],
            methods: HashMap::new(),
            uses: vec![Uses::default(); program.variables.len()],
            is_used_as_value: vec![false; program.functions.len()],
            loans: Vec::new(),
        };
        program.classes.ids().for_each(|class| survey.link_class(class));
        program.each_root(|owner, part| {
            survey.current = match owner {
                Owner::Function(function) => function.index(),
                Owner::Class(class) => survey.starting_values(class),
                Owner::Main => main,
            };
            survey.part(part);
        });
        survey.spread_effects();
        survey
    }

    fn starting_values(&self, class: ClassId) -> Region {
        self.program.functions.len() + class.index()
    }

    fn add_region(&mut self) -> Region {
        self.effects.push(Effects::default());
        self.callers.push(Vec::new());
        self.effects.len() - 1
    }

    fn link(&mut self, caller: Region, callee: Region) {
        self.callers[callee].push(caller);
    }

    fn link_class(&mut self, id: ClassId) {
        let class = &self.program.classes[id];
        for &base in &class.bases {
            self.link(self.starting_values(id), self.starting_values(base));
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

    /// `is_kept` is whether the value may be stored or returned as it is.
    fn expression(&mut self, expr: &'a Expr, is_kept: bool) {
        use ExprKind::*;
        let may_hold_operand = may_be_array_or_record(self.program, &expr.ty);
        if is_kept && may_hold_operand {
            self.change_or_keep(expr);
        }
        self.note_effects(expr);
        let keeps_operands = match &expr.kind {
            Call { function, arguments } => return self.call(*function, 0, arguments),
            New { constructor: Some(function), arguments, .. } => {
                return self.call(*function, 1, arguments);
            }
            CallMethod { receiver, name, arguments } => {
                return self.call_method(receiver, name, arguments);
            }
            Index { .. } | Field { .. } | Binary { .. } | Template(_) | Overwrite { .. } => false,
            Cast { .. } => is_kept && may_hold_operand,
            Intrinsic { intrinsic: self::Intrinsic::CopyValue, .. } => false,
            Intrinsic { intrinsic, .. } => may_hold_operand || intrinsic.changes_first_argument(),
            _ => true,
        };
        expr.each_operand(|operand| self.expression(operand, keeps_operands));
    }

    /// What an expression itself does, apart from calling a function or a method by its name.
    fn note_effects(&mut self, expr: &Expr) {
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
                self.uses[root.index()] = Uses { is_changed_or_kept: true, is_referenced: true }
            }
            New { class, .. } => self.link(self.current, self.starting_values(*class)),
            Closure { function, .. } => self.is_used_as_value[function.index()] = true,
            CallValue { .. } => self.effects[self.current] = Effects::ANYTHING,
            _ => {}
        }
    }

    /// `implied` is the number of parameters that come before the arguments.
    fn call(&mut self, id: FunctionId, implied: usize, arguments: &'a Arguments) {
        let (caller, parameters) = (self.current, &self.program.functions[id].parameters);
        self.link(caller, id.index());
        for (position, argument) in (implied..).zip(&arguments.positional) {
            match parameters.get(position).filter(|parameter| parameter.copied) {
                Some(parameter) => self.lend(argument, Some((id.index(), parameter.variable))),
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
                self.lend(argument, None);
            } else {
                self.expression(argument, true);
            }
        }
        arguments.named.iter().for_each(|(_, argument)| self.expression(argument, true));
        self.current = caller;
    }

    /// Takes in an argument that is passed by value, and begins a region for those after it.
    fn lend(&mut self, argument: &'a Expr, borrower: Option<(Region, VariableId)>) {
        self.expression(argument, false);
        if may_be_array_or_record(self.program, &argument.ty) {
            let later_arguments = self.add_region();
            self.link(self.current, later_arguments);
            self.current = later_arguments;
            self.loans.push(Loan { argument, later_arguments, borrower });
        }
    }

    fn change_or_keep(&mut self, place: &Expr) {
        if let Some(root) = place.root_variable() {
            self.uses[root.index()].is_changed_or_kept = true;
        }
    }

    /// `changes_contents` is whether what the place holds is changed, rather than replaced.
    fn store(&mut self, place: &Expr, changes_contents: bool) {
        self.change_or_keep(place);
        let is_inside_a_value = changes_contents
            || match &place.kind {
                ExprKind::Field { target, .. } => !is_object(self.program, &target.ty),
                ExprKind::Variable(_) => false,
                _ => true,
            };
        let effects = &mut self.effects[self.current];
        effects.in_objects |= field_owners(place).any(Type::is_open);
        match Whole::of(self.program, place) {
            Whole::Unknown => effects.through_references = true,
            Whole::Global(global) if is_inside_a_value => effects.globals |= Effects::bit(global),
            Whole::Object if is_inside_a_value => effects.in_objects = true,
            _ => {}
        }
    }

    fn spread_effects(&mut self) {
        let mut changed: Vec<Region> = (0..self.effects.len()).collect();
        while let Some(callee) = changed.pop() {
            for &caller in &self.callers[callee] {
                let joined = self.effects[caller].and(self.effects[callee]);
                if std::mem::replace(&mut self.effects[caller], joined) != joined {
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
            let has_blind_callers =
                function.home != Home::TopLevel || self.is_used_as_value[id.index()];
            let is_at_risk = has_blind_callers && self.effects[id.index()] != Effects::default();
            for parameter in function.parameters.iter().filter(|it| is_copied(self.program, it)) {
                let index = parameter.variable.index();
                copied[index] = is_at_risk || self.uses[index].is_changed_or_kept;
            }
        }
        copied
    }

    fn may_change(&self, region: Region, argument: &Expr) -> bool {
        let effects = self.effects[region];
        let through_reference = |variable: VariableId| {
            effects.through_references && self.uses[variable.index()].is_referenced
        };
        let in_object = effects.in_objects || effects.through_references;
        let in_whole = match Whole::of(self.program, argument) {
            Whole::Global(global) => {
                effects.globals & Effects::bit(global) != 0 || through_reference(global)
            }
            Whole::Local(local) => through_reference(local),
            Whole::Object => in_object,
            Whole::Unknown => effects != Effects::default(),
        };
        in_whole || (in_object && field_owners(argument).any(Type::is_open))
    }
}
