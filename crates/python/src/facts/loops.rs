//! Which loops can be `for` loops: those whose counter only the loop sets, and whose last value,
//! which Python leaves one step short, is never read.
//!
//! ```text
//! i = 0; while i < n { ...; i += 1 }    =>    for i in range(n): ...
//! ```

use std::collections::{HashMap, HashSet};

use pseudo_analysis::{
    Effects, Shapes, Types, Usage, each_place, each_target, is_duplicable, variable_of,
};
use pseudo_ir::visit::{self, Part};
use pseudo_ir::{
    BinaryOp, Count, Expr, ExprId, ExprKind, Intrinsic, Program, Stmt, StmtKind, Type, VariableId,
    VariableRole,
};

use super::{assignment, literal_integer, split_offset};

/// A limit with more parts than this is stored, for the body is searched once for each part.
const MOST_PARTS_OF_LIMIT: usize = 32;

/// An assignment, and then a `While` that steps that variable to a limit which stays as it is.
#[derive(Clone, Copy)]
pub(crate) struct Stepped<'a> {
    pub counter: &'a Expr,
    pub from: &'a Expr,
    pub to: &'a Expr,
    pub includes_end: bool,
    pub step: i128,
    pub body: &'a [Stmt],
}

/// A loop is identified by an expression in its header. Other statements have no id.
type LoopId = Option<ExprId>;

fn loop_id(statement: &Stmt) -> LoopId {
    match &statement.kind {
        StmtKind::Count(count) => Some(count.counter.id),
        StmtKind::While { condition, .. } => Some(condition.id),
        _ => None,
    }
}

pub(crate) struct Loops<'a> {
    plain: HashSet<LoopId>,
    fixed_limits: HashSet<LoopId>,
    stepped: HashMap<LoopId, Stepped<'a>>,
}

impl<'a> Loops<'a> {
    pub(crate) fn of(
        program: &'a Program,
        shapes: &Types,
        usage: &Usage,
        effects: &Effects<'a>,
    ) -> Self {
        let mut finder = Finder {
            program,
            shapes,
            usage,
            effects,
            candidates: HashMap::new(),
            stepped: HashMap::new(),
            fixed_limits: HashSet::new(),
            counting: Vec::new(),
            finished: HashMap::new(),
            observed: HashSet::new(),
            read_outside: HashSet::new(),
        };
        program.each_root(|_, part| finder.find(part));
        program.each_root(|_, part| {
            finder.finished.clear();
            finder.follow(part);
        });
        let is_plain = |(statement, counter): (&LoopId, &VariableId)| {
            let leaks = usage.variable(*counter).is_shared && finder.read_outside.contains(counter);
            (!leaks && !finder.observed.contains(statement)).then_some(*statement)
        };
        Loops {
            plain: finder.candidates.iter().filter_map(is_plain).collect(),
            stepped: finder.stepped,
            fixed_limits: finder.fixed_limits,
        }
    }

    /// Whether a `Count` must be a `while`, because something moves or sees its counter.
    pub(crate) fn needs_while(&self, statement: &Stmt, count: &Count) -> bool {
        count.rule.follows_counter && !self.is_plain(statement)
    }

    /// Whether a loop can be a `for` over a range.
    fn is_plain(&self, statement: &Stmt) -> bool {
        self.plain.contains(&loop_id(statement))
    }

    /// Whether evaluating a `Count`'s limit before every iteration gives the same each time.
    pub(crate) fn has_fixed_limit(&self, statement: &Stmt) -> bool {
        self.fixed_limits.contains(&loop_id(statement))
    }

    pub(crate) fn stepped(&self, statement: &Stmt) -> Option<Stepped<'a>> {
        self.stepped.get(&loop_id(statement)).copied().filter(|_| self.is_plain(statement))
    }
}

struct Finder<'a, 'f> {
    program: &'a Program,
    shapes: &'f Types<'f>,
    usage: &'f Usage<'f>,
    effects: &'f Effects<'a>,
    /// The loops whose bodies leave their counters alone.
    candidates: HashMap<LoopId, VariableId>,
    stepped: HashMap<LoopId, Stepped<'a>>,
    fixed_limits: HashSet<LoopId>,
    /// The counters of the candidates that the walk is inside.
    counting: Vec<VariableId>,
    /// The loops that may have been the last to set each variable.
    finished: HashMap<VariableId, Vec<LoopId>>,
    observed: HashSet<LoopId>,
    read_outside: HashSet<VariableId>,
}

impl<'a> Finder<'a, '_> {
    fn find(&mut self, part: Part<'a>) {
        let Part::Block(block) = part else { return };
        for (at, statement) in block.iter().enumerate() {
            let before = at.checked_sub(1).map(|at| &block[at]);
            let stepped = before.and_then(|before| self.as_stepped(before, statement));
            self.stepped.extend(stepped.map(|it| (loop_id(statement), it)));
            if let StmtKind::Count(count) = &statement.kind
                && variable_of(&count.counter)
                    .is_some_and(|it| self.is_invariant(&count.to, &count.body, it))
            {
                self.fixed_limits.insert(loop_id(statement));
            }
            let header = match &statement.kind {
                StmtKind::Count(count) => Some((&count.counter, &count.body[..])),
                _ => stepped.map(|it| (it.counter, it.body)),
            };
            if let Some((counter, body)) = header
                && let Some(counter) = variable_of(counter)
                && !self.may_write(body, counter)
            {
                self.candidates.insert(loop_id(statement), counter);
            }
            statement.each_part(|part| self.find(part));
        }
    }

    fn as_stepped(&self, before: &'a Stmt, statement: &'a Stmt) -> Option<Stepped<'a>> {
        let StmtKind::While { condition, body, step, .. } = &statement.kind else { return None };
        let ExprKind::Binary { op, left: counter, right: to } = &condition.kind else {
            return None;
        };
        let variable = variable_of(counter)?;
        let (_, from) = assignment(before).filter(|(target, _)| *target == variable)?;
        let step = self.step_of(step, variable)?;
        let leads_there = match op {
            BinaryOp::Less | BinaryOp::LessOrEqual => step > 0,
            BinaryOp::Greater | BinaryOp::GreaterOrEqual => step < 0,
            _ => false,
        };
        let are_whole = (self.shapes.get(from) | self.shapes.get(to)).is(Shapes::INT);
        let includes_end = matches!(op, BinaryOp::LessOrEqual | BinaryOp::GreaterOrEqual);
        (leads_there && are_whole && self.is_invariant(to, body, variable)).then_some(Stepped {
            counter,
            from,
            to,
            includes_end,
            step,
            body,
        })
    }

    fn step_of(&self, step: &[Stmt], counter: VariableId) -> Option<i128> {
        let [Stmt { kind: StmtKind::Evaluate(step), .. }] = step else { return None };
        let is_counter = |it: &Expr| variable_of(it) == Some(counter);
        match &step.kind {
            ExprKind::Update { target, op, value, .. } if is_counter(target) => {
                let amount = i128::from(literal_integer(self.program, value)?);
                let sign = [(BinaryOp::Add, 1), (BinaryOp::Subtract, -1)];
                sign.iter().find(|(it, _)| it == op).map(|(_, sign)| sign * amount)
            }
            ExprKind::Assign { target, value } if is_counter(target) => {
                let (base, amount) = split_offset(self.program, value);
                is_counter(base).then_some(amount)
            }
            _ => None,
        }
    }

    /// Whether a limit is loop-invariant.
    fn is_invariant(&self, limit: &Expr, body: &[Stmt], counter: VariableId) -> bool {
        let may_change = |part: &Expr| match &part.kind {
            ExprKind::Variable(it) => *it == counter || self.may_write(body, *it),
            ExprKind::Intrinsic { intrinsic: Intrinsic::Length, arguments } => {
                let of = arguments.values().fold(Shapes::NONE, |all, it| all | self.shapes.get(it));
                self.may_resize(body, of)
            }
            ExprKind::Dereference(_) => true,
            _ => part.holder().is_some() && has(body, |it| self.effects.may_change_container(it)),
        };
        let mut parts = 0;
        limit.walk(&mut |_| parts += 1);
        parts <= MOST_PARTS_OF_LIMIT
            && is_duplicable(limit)
            && !limit.any(&mut |part| may_change(part))
    }

    fn may_resize(&self, body: &[Stmt], container: Shapes) -> bool {
        let only_stores = |it: &Expr| {
            matches!(it.kind, ExprKind::Assign { .. } | ExprKind::Swap(..))
                || matches!(&it.kind, ExprKind::Update { target, .. }
                    if !self.shapes.get(target).may_be(Shapes::CONTAINER))
        };
        let grows_by_stores = container.may_be(Shapes::MAP);
        !container.is(Shapes::TEXT)
            && has(body, |it| {
                self.effects.may_change_container(it) && (grows_by_stores || !only_stores(it))
            })
    }

    fn may_write(&self, body: &[Stmt], variable: VariableId) -> bool {
        may_write(self.program, self.usage, self.effects, body, variable)
    }

    /// Walks in execution order, and records each read that a loop's final counter may reach.
    fn follow(&mut self, part: Part<'a>) {
        let block = match part {
            Part::Expr(expr) => return self.read(expr),
            Part::Block(block) => block,
        };
        // An assignment kills a finished loop's counter only until the end of its own block.
        let mut hidden = Vec::new();
        for statement in block {
            if let Some((variable, value)) = assignment(statement) {
                self.read(value);
                hidden.extend(self.finished.remove_entry(&variable));
            } else if let Some(&counter) = self.candidates.get(&loop_id(statement)) {
                self.follow_candidate(statement, counter);
            } else {
                self.follow_other(statement);
            }
        }
        for (variable, mut loops) in hidden {
            let finished = self.finished.entry(variable).or_default();
            // The shorter list moves, or each block would cost as much as all the loops before it.
            if finished.len() < loops.len() {
                std::mem::swap(finished, &mut loops);
            }
            finished.append(&mut loops);
        }
    }

    fn follow_candidate(&mut self, statement: &'a Stmt, counter: VariableId) {
        let body = match (&statement.kind, self.stepped.get(&loop_id(statement)).copied()) {
            (StmtKind::Count(count), _) => {
                [&count.from, &count.to]
                    .into_iter()
                    .chain(&count.step)
                    .for_each(|it| self.read(it));
                &count.body
            }
            (StmtKind::While { body, .. }, Some(stepped)) => {
                self.read(stepped.to);
                body
            }
            _ => return,
        };
        self.follow_back_edge(body);
        self.counting.push(counter);
        self.follow(Part::Block(body));
        self.counting.pop();
        self.finished.entry(counter).or_default().push(loop_id(statement));
    }

    fn follow_other(&mut self, statement: &'a Stmt) {
        let repeats = !matches!(statement.kind, StmtKind::If { .. });
        statement.each_part(|part| match part {
            Part::Block(body) if repeats => self.follow_back_edge(body),
            _ => {}
        });
        statement.each_part(|part| self.follow(part));
    }

    /// An iteration of a loop may start after any loop inside it has finished.
    fn follow_back_edge(&mut self, body: &[Stmt]) {
        visit::statements(body, &mut |inner| {
            if let Some(&counter) = self.candidates.get(&loop_id(inner)) {
                self.finished.entry(counter).or_default().push(loop_id(inner));
            }
        });
    }

    fn read(&mut self, expr: &Expr) {
        expr.walk(&mut |part| {
            if let Some(variable) = variable_of(part).filter(|it| !self.counting.contains(it)) {
                self.read_outside.insert(variable);
                self.observed.extend(self.finished.remove(&variable).unwrap_or_default());
            }
        });
    }
}

/// Whether running the statements may give the variable another value.
pub(super) fn may_write(
    program: &Program,
    usage: &Usage,
    effects: &Effects,
    body: &[Stmt],
    variable: VariableId,
) -> bool {
    let role = &program.variables[variable].role;
    let uses = usage.variable(variable);
    // It always holds the same array, whatever is done through a reference to it.
    let is_fixed_array =
        matches!(program.variables[variable].ty, Type::Array(_)) && uses.writes <= 1;
    if *role == VariableRole::Alias || uses.is_referred_to && !is_fixed_array {
        return true;
    }
    let mut writes = false;
    let mut check = |place: &Expr| writes |= variable_of(place) == Some(variable);
    let mut declares = false;
    visit::statements(body, &mut |statement| match &statement.kind {
        StmtKind::Count(count) => check(&count.counter),
        StmtKind::ForEach(each) => each_place(&each.target, &mut check),
        StmtKind::Declare { variable: it, .. } => declares |= *it == variable,
        _ => {}
    });
    visit::expressions(body, &mut |expr| each_target(expr, &mut check));
    let is_fixed = usage.only_value(variable).is_some_and(|it| it.as_constant().is_some());
    writes || declares || !is_fixed && has(body, |it| effects.may_touch(it, variable))
}

fn has(body: &[Stmt], mut test: impl FnMut(&Expr) -> bool) -> bool {
    let mut found = false;
    visit::expressions(body, &mut |expr| found = found || test(expr));
    found
}
