//! Statements, and the expressions that are evaluated for their effects.

use pseudo_analysis::Shapes;
use pseudo_ir::visit;
use pseudo_ir::{
    Arm, Constant, Expr, ExprKind, ForEach, FunctionId, Intrinsic, Owner, Stmt, StmtKind,
    VariableId, VariableRole,
};

use super::Translator;
use crate::facts::defined_at;
use crate::syntax::{Py, commas, string};

/// CPython compiles no more loops than this inside one another.
const MOST_LOOPS: usize = 20;

/// CPython compiles a chain of `elif` by recursion, so a long one is cut into runs of this length.
const LONGEST_CHAIN: usize = 250;

/// What a loop must do before Python's `continue`, which goes straight to the top.
#[derive(Clone)]
pub(super) enum BeforeContinue<'a> {
    Run(&'a [Stmt]),
    Write(String),
    Test(&'a Expr),
}

impl<'a> Translator<'a> {
    pub(super) fn block(&mut self, block: &'a [Stmt]) {
        (0..block.len()).for_each(|at| self.statement(block, at));
    }

    pub(super) fn statement(&mut self, block: &'a [Stmt], at: usize) {
        if self.failure.is_some() {
            return;
        }
        let statement = &block[at];
        if let Some(definition) = defined_at(statement) {
            if self.inner.remove(&definition) {
                self.inner_definition(definition);
            }
            return;
        }
        let starts_counter =
            block.get(at + 1).and_then(|it| self.facts.loops.stepped(it)).is_some();
        if starts_counter || self.is_redundant(statement) {
            return;
        }
        if let Some((function, bound)) = self.defined_by(statement) {
            return self.function(function, bound);
        }
        self.arrive(statement.span);
        if let Some(stepped) = self.facts.loops.stepped(statement) {
            return self.stepped(stepped);
        }
        match &statement.kind {
            StmtKind::Evaluate(expr) => self.effect(expr),
            StmtKind::Declare { variable, initial_value } => {
                self.declaration(*variable, initial_value)
            }
            StmtKind::If { arms, otherwise, .. } if arms.len() > LONGEST_CHAIN => {
                self.long_chain(arms, otherwise)
            }
            StmtKind::If { arms, otherwise, .. } => self.branches(arms, otherwise),
            StmtKind::While { condition, body, step, .. } => {
                let header = format!("while {}", self.condition(condition));
                self.repeat(header, body, BeforeContinue::Run(step));
            }
            StmtKind::Repeat { body, until } => {
                self.repeat("while True".into(), body, BeforeContinue::Test(until))
            }
            StmtKind::Count(count) => self.count(statement, count),
            StmtKind::ForEach(each) => self.for_each(each),
            StmtKind::Break => self.line("break"),
            StmtKind::Continue => {
                self.end_iteration();
                self.line("continue");
            }
            StmtKind::Return(value) => self.return_parameters(value.as_ref()),
            StmtKind::Fail { message, .. } => {
                self.line(format!("raise RuntimeError({})", string(message, '"')))
            }
            StmtKind::Note(_) | StmtKind::DefineFunction(_) | StmtKind::DefineClass(_) => {}
        }
    }

    /// Whether a definition does the statement's work.
    fn is_redundant(&self, statement: &Stmt) -> bool {
        match &statement.kind {
            StmtKind::Declare { variable, .. } => {
                matches!(self.program.variables[*variable].role, VariableRole::Constant(_))
            }
            StmtKind::Evaluate(Expr { kind: ExprKind::Once { variable, .. }, .. }) => {
                self.kept_defaults.contains(variable)
            }
            _ => false,
        }
    }

    /// The function, and the values bound into it, if the statement is written as a `def`.
    fn defined_by(&self, statement: &'a Stmt) -> Option<(FunctionId, &'a [(VariableId, Expr)])> {
        let StmtKind::Evaluate(Expr { kind: ExprKind::Assign { value, .. }, .. }) = &statement.kind
        else {
            return None;
        };
        let ExprKind::Closure { function, bound } = &value.kind else { return None };
        self.inline.contains_key(function).then_some((*function, bound))
    }

    /// Translates what a statement evaluates first, so that its stages can become statements.
    pub(super) fn leading(&mut self, expr: &'a Expr) -> Py {
        match &expr.kind {
            ExprKind::Stages(stages) => self.staged(stages, true, |this, last| this.leading(last)),
            _ => self.expression(expr),
        }
    }

    /// Writes an expression whose value is not used, as a statement.
    pub(super) fn effect(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Constant(_) | ExprKind::Previous => {}
            ExprKind::Assign { target, value } => self.assign(target, value),
            ExprKind::Overwrite { target, value } => self.overwrite(target, value),
            ExprKind::Update { target, op, value, .. } => self.update(target, *op, value),
            ExprKind::Swap(first, second) => self.swap(first, second),
            ExprKind::Stages(stages) => {
                self.staged(stages, true, |this, last| {
                    this.effect(last);
                    Py::atom("None")
                });
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                let header = format!("if {}", self.condition(condition));
                self.suite(header, |this| this.effect(then));
                self.suite("else", |this| this.effect(otherwise));
            }
            ExprKind::Intrinsic { intrinsic: Intrinsic::SetLength, arguments }
                if let [array, length] = &arguments.positional[..] =>
            {
                let (array, length) = (self.expression(array), self.expression(length));
                self.line(format!("{} = {length}", array.dot("length")));
            }
            ExprKind::Intrinsic { intrinsic: Intrinsic::ReplaceSlice, arguments }
                if let [list, start, stop, step, items] = &arguments.positional[..] =>
            {
                let (slice, items) =
                    (self.slice(list, [start, stop, step]), self.expression(items));
                self.line(format!("{slice} = {items}"));
            }
            _ => {
                let code = self.expression(expr);
                let results = self.stored_back(expr);
                self.line(if results.is_empty() {
                    code.text
                } else {
                    format!("{} = {code}", commas(&results))
                });
            }
        }
    }

    /// An `else` that holds nothing but an `if` carries the chain on as `elif`.
    fn branches(&mut self, mut arms: &'a [Arm], mut otherwise: &'a [Stmt]) {
        let mut written = 0;
        loop {
            for arm in arms {
                self.arrive(arm.condition.span);
                let keyword = if written == 0 { "if" } else { "elif" };
                let header = format!("{keyword} {}", self.condition(&arm.condition));
                self.suite(header, |this| this.block(&arm.body));
                written += 1;
            }
            match otherwise {
                [] => return,
                [Stmt { kind: StmtKind::If { arms: more, otherwise: rest, .. }, .. }]
                    if written + more.len() <= LONGEST_CHAIN =>
                {
                    (arms, otherwise) = (more, rest)
                }
                _ if written == 0 => return self.block(otherwise),
                _ => return self.suite("else", |this| this.block(otherwise)),
            }
        }
    }

    /// ```text
    ///                      unmatched = True
    /// if a: ...            if unmatched:
    /// elif b: ...    =>        unmatched = False
    /// ...                      if a: ...
    ///                          elif b: ...
    ///                          else: unmatched = True
    ///                      if unmatched: ...
    /// ```
    fn long_chain(&mut self, arms: &'a [Arm], otherwise: &'a [Stmt]) {
        let unmatched = self.names.fresh("unmatched");
        self.line(format!("{unmatched} = True"));
        for run in arms.chunks(LONGEST_CHAIN) {
            self.suite(format!("if {unmatched}"), |this| {
                this.line(format!("{unmatched} = False"));
                this.branches(run, &[]);
                this.suite("else", |this| this.line(format!("{unmatched} = True")));
            });
        }
        self.suite(format!("if {unmatched}"), |this| this.block(otherwise));
    }

    /// Writes a loop of any kind, with its ending after the body and before each `continue`.
    ///
    /// ```text
    /// REPEAT                 while True:
    ///    INPUT N       =>        N = int(input())
    /// UNTIL N > 0                if N > 0:
    ///                                break
    /// ```
    pub(super) fn repeat(&mut self, header: String, body: &'a [Stmt], ending: BeforeContinue<'a>) {
        if self.loops.len() == MOST_LOOPS {
            self.fail_too_deep();
        }
        self.loops.push(ending);
        self.suite(header, |this| {
            this.block(body);
            let jumps = |it: &Stmt| {
                matches!(it.kind, StmtKind::Break | StmtKind::Continue | StmtKind::Return(_))
            };
            if !body.last().is_some_and(jumps) {
                this.end_iteration();
            }
        });
        self.loops.pop();
    }

    fn end_iteration(&mut self) {
        match self.loops.last().cloned() {
            Some(BeforeContinue::Run(step)) => self.block(step),
            Some(BeforeContinue::Write(line)) => self.line(line),
            Some(BeforeContinue::Test(until)) => {
                self.arrive(until.span);
                let header = format!("if {}", self.condition(until));
                self.suite(header, |this| this.line("break"));
            }
            None => {}
        }
    }

    fn for_each(&mut self, each: &'a ForEach) {
        let mut source = match &each.source.kind {
            ExprKind::Intrinsic { intrinsic: Intrinsic::WholeNumbers, arguments }
                if let [from, to] = &arguments.positional[..] =>
            {
                self.whole_numbers(from, to)
            }
            _ => self.leading(&each.source),
        };
        if let Some(step) = &each.step {
            let step = self.expression(step);
            let mut may_change = false;
            visit::expressions(&each.body, &mut |it| {
                may_change |= self.facts.effects.may_change_container(it)
            });
            source = if may_change || self.shapes(&each.source).may_be(Shapes::MAP) {
                self.call_helper("islice", [source, Py::number(0), Py::atom("None"), step])
            } else {
                source.index(format!("::{step}"))
            };
        }
        let header = format!("for {} in {source}", self.targets(&each.target));
        self.repeat(header, &each.body, BeforeContinue::Run(&[]));
    }

    pub(super) fn return_parameters(&mut self, value: Option<&'a Expr>) {
        let results = match (value, self.owner) {
            (Some(Expr { kind: ExprKind::Tuple(values), .. }), _) if values.len() > 1 => {
                self.each(values)
            }
            (Some(value), Owner::Function(id)) if self.is_initialiser(id) => {
                if value.as_constant() != Some(&Constant::Null) {
                    self.effect(value);
                }
                Vec::new()
            }
            (Some(value), _) => vec![self.leading(value)],
            (None, _) => self.returned_parameters(),
        };
        self.line(format!("return {}", commas(&results)).trim_end());
    }
}
