//! Makes the steps of a flowchart from the IR, leaving out declarations and what elaboration added.

use pseudo_analysis::Callee;
use pseudo_analysis::constants::without_casts;
use pseudo_ir::{
    Arm, Constant, Effect, Expr, ExprKind, FunctionId, IfOrigin, Intrinsic, ReturnType, Stmt,
    StmtKind, VariableId, WhileOrigin,
};
use pseudo_source::Span;

use super::counting::{self, Header};
use super::stability::Stability;
use super::{Jump, Loop, Step};
use crate::drawing::{Shape, Symbol};
use crate::{Charts, Routine};

/// The most statements that share a box.
const LONGEST_RUN: usize = 5;

/// The steps of each routine, from its first terminator to its last.
pub(crate) fn charts(charts: &Charts, routines: &[Routine]) -> Vec<Vec<Step>> {
    let stability = Stability::new(charts.program);
    let mut builder = Builder { charts, stability, loops: Vec::new(), header: None };
    let chart = |routine: &Routine| match routine.function {
        Some(function) => builder.routine(function),
        None => builder.main(),
    };
    routines.iter().map(chart).collect()
}

pub(crate) fn main_has_steps(charts: &Charts) -> bool {
    own_statements(charts).iter().any(|statement| !is_unseen(charts, statement, false))
}

/// The main program, less what was given or imported, which comes first.
pub(crate) fn own_statements<'a>(charts: &Charts<'a>) -> &'a [Stmt] {
    let main = &charts.program.main;
    let is_foreign = |it: &Stmt| !charts.is_in_main_file(it.span) && !is_unseen(charts, it, false);
    &main[main.iter().rposition(is_foreign).map_or(0, |last| last + 1)..]
}

/// Whether a statement only declares or defines something, or serves another statement.
fn is_unseen(charts: &Charts, statement: &Stmt, is_in_loop: bool) -> bool {
    let (program, span) = (charts.program, statement.span);
    match &statement.kind {
        StmtKind::Evaluate(_) if span.is_empty() => true,
        StmtKind::DefineFunction(_) | StmtKind::DefineClass(_) | StmtKind::Note(_) => true,
        // One that may run again takes away a value, so it is a step.
        StmtKind::Declare { variable, .. } => {
            let own = &program.variables[*variable];
            let is_again = is_in_loop || own.span.end <= span.start;
            !is_again || charts.is_temporary(*variable) || charts.sources.text(span) == &*own.name
        }
        StmtKind::Evaluate(expr) => match &expr.kind {
            ExprKind::Once { .. } | ExprKind::Intrinsic { intrinsic: Intrinsic::Log, .. } => true,
            ExprKind::Assign { value, .. } => match value.kind {
                ExprKind::Closure { function, .. } => {
                    span.contains(program.functions[function].span)
                }
                ExprKind::Class(class) => span.contains(program.classes[class].span),
                _ => charts.held(statement).is_some(),
            },
            _ => false,
        },
        _ => false,
    }
}

struct Builder<'a> {
    charts: &'a Charts<'a>,
    stability: Stability<'a>,
    /// The loops around the statement, outermost first.
    loops: Vec<OpenLoop>,
    /// The name in the header of the routine.
    header: Option<Span>,
}

struct OpenLoop {
    header: Span,
    /// The temporary that is set to leave it from inside another loop.
    exit_flag: Option<VariableId>,
}

impl Builder<'_> {
    fn main(&mut self) -> Vec<Step> {
        self.header = None;
        let mut steps = vec![Step::Do(Symbol::new(Shape::Terminator, "START", None))];
        self.add_block(own_statements(self.charts), &mut steps);
        steps.push(Step::End(Symbol::new(Shape::Terminator, "STOP", None)));
        steps
    }

    fn routine(&mut self, id: FunctionId) -> Vec<Step> {
        let (charts, program) = (self.charts, self.charts.program);
        let function = &program.functions[id];
        self.header = Some(function.span);
        let names = charts.parameters(id).map(|it| &*program.variables[it.variable].name);
        let heading = format!("{}({})", charts.routine_name(id), Vec::from_iter(names).join(", "));
        let mut steps = vec![Step::Do(Symbol::new(Shape::Terminator, heading, self.header))];
        self.add_block(&function.body, &mut steps);
        let last = match function.result {
            ReturnType::Required(_) => "Error: no value returned",
            _ => "RETURN",
        };
        steps.push(Step::End(Symbol::new(Shape::Terminator, last, None)));
        steps
    }

    fn block(&mut self, block: &[Stmt]) -> Vec<Step> {
        let mut steps = Vec::new();
        self.add_block(block, &mut steps);
        steps
    }

    fn add_block(&mut self, block: &[Stmt], steps: &mut Vec<Step>) {
        // The span of the last simple statement, if it was the last step.
        let mut run = None;
        for (at, statement) in block.iter().enumerate() {
            let is_of_header = |it: &OpenLoop| it.header == statement.span;
            let starts_loop = block.get(at + 1).is_some_and(|next| {
                matches!(next.kind, StmtKind::While { origin: WhileOrigin::For, .. })
            });
            if starts_loop
                || is_unseen(self.charts, statement, !self.loops.is_empty())
                || self.loops.last().is_some_and(is_of_header)
            {
                continue;
            }
            let (StmtKind::Evaluate(expr) | StmtKind::Declare { initial_value: expr, .. }) =
                &statement.kind
            else {
                run = None;
                self.add_control(statement, block[..at].last(), steps);
                continue;
            };
            // `INPUT A, B` is two statements of the IR.
            if run == Some(statement.span) {
                continue;
            }
            let symbol = self.action(statement, expr);
            match steps.last_mut() {
                Some(Step::Do(last)) if run.is_some() && may_share(last, &symbol) => {
                    last.labels.extend(symbol.labels)
                }
                _ => steps.push(Step::Do(symbol)),
            }
            run = Some(statement.span);
        }
    }

    fn action(&self, statement: &Stmt, expr: &Expr) -> Symbol {
        Symbol::new(self.shape_of(expr), self.charts.statement(statement), Some(statement.span))
    }

    fn shape_of(&self, expr: &Expr) -> Shape {
        let is_routine = |it: &Callee| !matches!(it, Callee::Text | Callee::Special);
        let whole = without_casts(expr);
        if !matches!(whole.kind, ExprKind::Intrinsic { .. })
            && self.stability.effects.calls.callees(whole).iter().any(is_routine)
        {
            Shape::Call
        } else if expr.any(&mut is_input_or_output) {
            Shape::InputOutput
        } else {
            Shape::Process
        }
    }

    /// Adds a statement that directs the flow. The one before it may hold something for it.
    fn add_control(&mut self, statement: &Stmt, before: Option<&Stmt>, steps: &mut Vec<Step>) {
        let (charts, span) = (self.charts, statement.span);
        let held = before.filter(|it| it.span == span).and_then(|it| charts.held(it));
        let open = OpenLoop { header: span, exit_flag: held.map(|(flag, _)| flag) };
        match &statement.kind {
            // Such a test is a guard, passes on an exit, or picks between two forms of one loop.
            StmtKind::If { origin: IfOrigin::Synthetic, otherwise, .. } => {
                self.add_block(otherwise, steps)
            }
            StmtKind::If { arms, otherwise, origin } => {
                let subject = (*origin == IfOrigin::Case)
                    .then(|| self.case_subject(statement, arms, held.map(|it| it.1), steps));
                self.add_choice(span, subject.as_deref(), arms, otherwise, steps)
            }
            StmtKind::While { condition, body, step, origin } => {
                let header = match before.filter(|_| *origin == WhileOrigin::For) {
                    Some(start) => {
                        let shape_of = |expr: &Expr| self.shape_of(expr);
                        counting::in_three_parts(charts, span, start, condition, step, &shape_of)
                    }
                    None if is_always(condition, true) => Header::default(),
                    None => Header::testing(decision(charts.condition(condition), span)),
                };
                self.add_loop(open, header, body, steps)
            }
            StmtKind::Count(count) => {
                let header = counting::counted(charts, &self.stability, span, count);
                self.add_loop(open, header, &count.body, steps)
            }
            StmtKind::ForEach(each) => {
                self.add_loop(open, counting::for_each(charts, span, each), &each.body, steps)
            }
            StmtKind::Repeat { body, until } => {
                let (test, again) = charts.closing_test(until);
                let closing_test =
                    (!is_always(until, false)).then(|| (decision(test, until.span), again));
                let body = self.loop_body(open, body);
                steps.push(Step::Loop(Loop { body, closing_test, ..Loop::default() }))
            }
            StmtKind::Break => {
                let is_left =
                    |it: &OpenLoop| it.exit_flag.is_some() && it.exit_flag == open.exit_flag;
                let further = self.loops.iter().rev().position(is_left).unwrap_or(0);
                steps.push(Step::Jump(Jump::Break(further)))
            }
            StmtKind::Continue => steps.push(Step::Jump(Jump::Continue)),
            _ => {
                let is_implied = self.header.is_some_and(|name| span.contains(name));
                let text = if is_implied { "RETURN".into() } else { charts.quote(span) };
                steps.push(Step::End(Symbol::new(Shape::Terminator, text, Some(span))))
            }
        }
    }

    /// What a CASE's decisions compare. One that could differ each time gets a box of its own.
    fn case_subject(
        &self,
        case: &Stmt,
        arms: &[Arm],
        held: Option<&Expr>,
        steps: &mut Vec<Step>,
    ) -> String {
        let charts = self.charts;
        let text = match held {
            Some(value) if self.stability.is_repeatable(value) => return charts.operand(value),
            Some(value) => format!("Work out {}", charts.quote(value.span)),
            None => match arms.first().and_then(|arm| charts.case_subject(&arm.condition)) {
                Some(subject) => return subject,
                None => charts.quote(case.span),
            },
        };
        steps.push(Step::Do(Symbol::new(Shape::Process, text, Some(case.span))));
        "that value".into()
    }

    fn add_choice(
        &mut self,
        header: Span,
        subject: Option<&str>,
        written: &[Arm],
        otherwise: &[Stmt],
        steps: &mut Vec<Step>,
    ) {
        let mut arms = Vec::new();
        for Arm { condition, body } in written {
            let test = match subject {
                // A CASE with no labels has an arm that is never taken.
                Some(_) if is_always(condition, false) => return self.add_block(otherwise, steps),
                Some(subject) => self.charts.case_test(subject, condition),
                None => self.charts.condition(condition),
            };
            let span = if arms.is_empty() { header } else { condition.span };
            arms.push((decision(test, span), self.block(body)));
        }
        // An IF that is all of an ELSE goes on with the chain, so that it does not drift sideways.
        let mut otherwise = self.block(otherwise);
        if let [Step::Choice { arms: more, otherwise: last }] = &mut otherwise[..] {
            arms.append(more);
            otherwise = std::mem::take(last);
        }
        steps.push(Step::Choice { arms, otherwise });
    }

    fn add_loop(&mut self, open: OpenLoop, header: Header, body: &[Stmt], steps: &mut Vec<Step>) {
        let Header { set, test, take, step } = header;
        let body = take.map(Step::Do).into_iter().chain(self.loop_body(open, body)).collect();
        let step = step.into_iter().map(Step::Do).collect();
        steps.extend(set.map(Step::Do));
        steps.push(Step::Loop(Loop { opening_test: test, body, step, closing_test: None }));
    }

    fn loop_body(&mut self, open: OpenLoop, body: &[Stmt]) -> Vec<Step> {
        self.loops.push(open);
        let steps = self.block(body);
        self.loops.pop();
        steps
    }
}

fn decision(test: String, span: Span) -> Symbol {
    Symbol::new(Shape::Decision, test + "?", Some(span))
}

fn is_always(condition: &Expr, truth: bool) -> bool {
    condition.as_constant() == Some(&Constant::Bool(truth))
}

fn is_input_or_output(expr: &Expr) -> bool {
    use Intrinsic::{Arguments, AtEndOfFile, Random, RandomInt, Today};
    matches!(expr.kind, ExprKind::Intrinsic { intrinsic, .. } if intrinsic.effect() == Effect::Io
        && !matches!(intrinsic, Arguments | AtEndOfFile | Random | RandomInt | Today))
}

/// Statements share a box only if each has one line, so that no line seems to go on in the next.
fn may_share(run: &Symbol, next: &Symbol) -> bool {
    run.shape == next.shape
        && run.shape != Shape::Call
        && run.labels.len() < LONGEST_RUN
        && run.labels.iter().chain(&next.labels).all(|label| run.lines(label).len() == 1)
}
