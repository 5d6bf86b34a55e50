//! Finds each routine's calls, parameters and result.

use std::collections::{HashMap, HashSet};

use pseudo_analysis::constants::without_casts;
use pseudo_analysis::control_flow::split_reachable;
use pseudo_analysis::{CallGraph, Callee, Numbers, Shapes, Types, Usage, variable_of};
use pseudo_ir::visit::{self, Part};
use pseudo_ir::{
    Arm, ClassId, Expr, ExprKind, FunctionId, Home, IfOrigin, ReturnType, Stmt, StmtKind, Type,
    VariableRole,
};

use super::{Couple, Item, Module, Structure};
use crate::drawing::Passing;
use crate::{Charts, Routine, flow};

/// The most routines that are drawn for one call.
const MOST_TARGETS: usize = 4;

impl Structure {
    pub(crate) fn of(charts: &Charts) -> Structure {
        let (program, routines) = (charts.program, charts.all_routines());
        let types = Types::of(program, Numbers::AsTyped);
        let calls = CallGraph::of(program, &types);
        let (mut positions, mut targets) = (HashMap::new(), HashMap::<_, Vec<_>>::new());
        for (position, routine) in routines.iter().enumerate() {
            let Some(id) = routine.function else { continue };
            positions.insert(id, position);
            for &caller in calls.callers(Callee::Function(id)) {
                let reached = targets.entry(caller).or_default();
                reached.extend((reached.last() != Some(&id)).then_some(id));
            }
        }
        let usage = Usage::of(program);
        let mut builder =
            Builder { charts, types, calls, usage, positions, targets, called: HashSet::new() };
        let modules = Vec::from_iter(routines.iter().map(|routine| builder.module(routine)));

        let has_main = routines.len() == 1 || !modules[0].calls.is_empty();
        let first = usize::from(!has_main && !flow::main_has_steps(charts));
        let own = (first..routines.len()).filter(|&it| charts.is_in_main_file(routines[it].extent));
        let (called, mut roots): (Vec<_>, Vec<_>) = own.partition(|it| builder.called.contains(it));
        roots.extend(called);
        Structure { modules, roots }
    }
}

struct Builder<'a> {
    charts: &'a Charts<'a>,
    types: Types<'a>,
    calls: CallGraph<'a>,
    usage: Usage<'a>,
    /// Of each routine among the modules.
    positions: HashMap<FunctionId, usize>,
    /// The written routines that each node of the call graph leads to.
    targets: HashMap<Callee<'a>, Vec<FunctionId>>,
    called: HashSet<usize>,
}

impl Builder<'_> {
    fn module(&mut self, routine: &Routine) -> Module {
        let (program, name) = (self.charts.program, routine.name.clone());
        let Some(id) = routine.function else {
            let calls = self.block(flow::own_statements(self.charts));
            return Module { name, span: None, couples: Vec::new(), calls };
        };
        let function = &program.functions[id];
        let parameters = self.charts.parameters(id).map(|parameter| {
            let variable = &program.variables[parameter.variable];
            let is_alias = variable.role == VariableRole::Alias;
            Couple {
                name: variable.name.to_string(),
                passing: if is_alias { Passing::Both } else { Passing::In },
                is_flag: variable.ty == Type::Bool,
            }
        });
        let couples = parameters.chain(self.result(id)).collect();
        Module { name, span: Some(function.span), couples, calls: self.block(&function.body) }
    }

    /// It has the name of the variable that is returned, if that is always the same.
    fn result(&self, id: FunctionId) -> Option<Couple> {
        let program = self.charts.program;
        let function = &program.functions[id];
        let mut values = Vec::new();
        visit::statements(&function.body, &mut |statement| {
            if let StmtKind::Return(Some(value)) = &statement.kind {
                values.push(value);
            }
        });
        let is_flag = match &function.result {
            ReturnType::Required(ty) => *ty == Type::Bool,
            ReturnType::Optional if !values.is_empty() => {
                values.iter().all(|it| it.ty == Type::Bool || self.types.get(it) == Shapes::BOOL)
            }
            _ => return None,
        };
        let mut variables = values.iter().map(|it| variable_of(without_casts(it)));
        let only = variables.next().flatten().filter(|&one| variables.all(|it| it == Some(one)));
        let name = only.map_or("result", |it| &program.variables[it].name).to_owned();
        Some(Couple { name, passing: Passing::Out, is_flag })
    }

    fn block(&mut self, block: &[Stmt]) -> Vec<Item> {
        let mut items = Vec::new();
        let reachable = split_reachable(block).0;
        for (at, statement) in reachable.iter().enumerate() {
            self.statement(statement, reachable[..at].last(), &mut items);
        }
        without_repeats(items)
    }

    fn statement(&mut self, statement: &Stmt, before: Option<&Stmt>, items: &mut Vec<Item>) {
        let charts = self.charts;
        let mut repeated = Vec::new();
        match &statement.kind {
            StmtKind::If { origin: IfOrigin::Synthetic, otherwise, .. } => {
                items.extend(self.block(otherwise))
            }
            StmtKind::If { arms, otherwise, origin } => {
                let subject = arms.first().filter(|_| *origin == IfOrigin::Case).map(|first| {
                    let held = before.and_then(|it| charts.held(it));
                    (charts.case_subject(&first.condition))
                        .or(held.map(|(_, value)| charts.operand(value)))
                        .unwrap_or_default()
                });
                self.selection(subject.as_deref(), arms, otherwise, items)
            }
            StmtKind::While { condition, body, step, .. } => {
                self.expression(condition, &mut repeated);
                repeated.extend(self.block(body));
                repeated.extend(self.block(step));
            }
            StmtKind::Repeat { body, until } => {
                repeated = self.block(body);
                self.expression(until, &mut repeated);
            }
            _ => statement.each_part(|part| match part {
                Part::Expr(expr) => self.expression(expr, items),
                Part::Block(body) => repeated = self.block(body),
            }),
        }
        if !repeated.is_empty() {
            let header = match &statement.kind {
                StmtKind::Repeat { until, .. } => {
                    let (test, again) = charts.closing_test(until);
                    format!("{} {test}", if again { "while" } else { "until" })
                }
                _ => charts.quote(statement.span).trim_end_matches([':', '{', ' ']).to_owned(),
            };
            items.push(Item::Repetition(header, without_repeats(repeated)));
        }
    }

    fn selection(
        &mut self,
        subject: Option<&str>,
        written: &[Arm],
        otherwise: &[Stmt],
        items: &mut Vec<Item>,
    ) {
        let charts = self.charts;
        let test = |arm: &Arm| match subject {
            Some(subject) => charts.case_test(subject, &arm.condition),
            None => charts.condition(&arm.condition),
        };
        let mut arms = Vec::new();
        for (at, arm) in written.iter().enumerate() {
            // The first condition is always evaluated, and a later one only sometimes.
            let mut tested = Vec::new();
            self.expression(&arm.condition, if at == 0 { items } else { &mut tested });
            arms.push((format!("to test {}", test(arm)), without_repeats(tested)));
            arms.push((test(arm), self.block(&arm.body)));
        }
        arms.retain(|(_, calls)| !calls.is_empty());
        let mut rest = self.block(otherwise);
        match (&mut rest[..], written) {
            ([], _) => {}
            ([Item::Selection(more)], _) if arms.len() == written.len() => arms.append(more),
            (_, [only]) if arms.is_empty() => arms.push((format!("unless {}", test(only)), rest)),
            _ => arms.push(("otherwise".into(), rest)),
        }
        items.extend((!arms.is_empty()).then_some(Item::Selection(arms)));
    }

    /// Adds the calls in an expression, each after those in its operands.
    fn expression(&mut self, expr: &Expr, items: &mut Vec<Item>) {
        expr.each_operand(|operand| self.expression(operand, items));
        let mut targets = Vec::new();
        for &callee in self.calls.callees(expr) {
            targets.extend(self.targets_of(callee, expr).into_iter().take(MOST_TARGETS + 1));
        }
        let positions = Vec::from_iter(targets.iter().filter_map(|it| self.positions.get(it)));
        let call = |&&position: &&usize| Item::Call(position);
        match &positions[..] {
            [] => return,
            [only] => items.push(call(only)),
            few if few.len() <= MOST_TARGETS => {
                let arms = few.iter().map(|it| (String::new(), vec![call(it)]));
                items.push(Item::Selection(arms.collect()));
            }
            _ => return items.push(Item::Unknown(self.charts.quote(expr.span), expr.span)),
        }
        self.called.extend(positions);
    }

    /// The routines that a call may reach. Those that printing or an operator may reach through an
    /// object of unknown class are left out, for the call graph offers them almost everywhere.
    fn targets_of(&self, callee: Callee, call: &Expr) -> Vec<FunctionId> {
        let program = self.charts.program;
        let all = || self.targets.get(&callee).into_iter().flatten().copied();
        match (callee, &call.kind) {
            (Callee::Function(id), _) if !program.functions[id].is_made_up() => vec![id],
            (Callee::Fields(_) | Callee::Text | Callee::Special, _) => Vec::new(),
            (Callee::Method(_), ExprKind::CallMethod { receiver, .. }) => {
                match (self.class_of(receiver), Vec::from_iter(all())) {
                    (Some((class, is_exact)), methods) => self.dispatch(class, is_exact, &methods),
                    (None, methods) => methods,
                }
            }
            (Callee::Value, _) => {
                let mut named = Vec::new();
                call.each_operand(|operand| {
                    if let ExprKind::Closure { function, .. } = self.origin(operand).kind {
                        named.push((operand.id, function));
                    }
                });
                if let ExprKind::CallValue { callee, .. } = &call.kind {
                    named.retain(|(operand, _)| *operand == callee.id);
                } else if named.is_empty() {
                    return Vec::new();
                }
                match named.is_empty() {
                    true => all().take(MOST_TARGETS + 1).collect(),
                    false => named.into_iter().map(|(_, function)| function).collect(),
                }
            }
            _ => all().collect(),
        }
    }

    /// The expression itself, or the one value that it has if it is a variable.
    fn origin<'e>(&'e self, expr: &'e Expr) -> &'e Expr {
        let only = variable_of(expr).filter(|&it| !self.usage.variable(it).is_parameter);
        without_casts(only.and_then(|it| self.usage.only_value(it)).unwrap_or(expr))
    }

    /// The class of an object, and whether it cannot be one below that.
    fn class_of(&self, object: &Expr) -> Option<(ClassId, bool)> {
        match (&self.origin(object).kind, &object.ty) {
            (&(ExprKind::New { class, .. } | ExprKind::Class(class)), _) => Some((class, true)),
            (_, &Type::Instance(class)) => Some((class, false)),
            _ => None,
        }
    }

    /// Of the methods with one name, the one that a class has, and any that may override it.
    fn dispatch(&self, class: ClassId, is_exact: bool, methods: &[FunctionId]) -> Vec<FunctionId> {
        let program = self.charts.program;
        let home = |id: FunctionId| match program.functions[id].home {
            Home::Method(class) | Home::Constructor(class) | Home::Static(class) => Some(class),
            _ => None,
        };
        let defined_in = |class| methods.iter().copied().find(|&it| home(it) == Some(class));
        let is_below = |&it: &FunctionId| {
            !is_exact && home(it).is_some_and(|own| own != class && program.inherits(own, class))
        };
        let own = program.lineage(class).find_map(defined_in);
        own.into_iter().chain(methods.iter().copied().filter(is_below)).collect()
    }
}

/// A routine that is called several times in a row of calls is drawn where it is first called.
fn without_repeats(mut items: Vec<Item>) -> Vec<Item> {
    let mut seen = HashSet::new();
    items.retain(|item| seen.insert(item.clone()));
    items
}
