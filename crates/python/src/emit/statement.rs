//! Statements, and the expressions that are evaluated for their effects.

use pseudo_analysis::{Item, Shapes, is_duplicable};
use pseudo_ir::visit;
use pseudo_ir::{
    Arm, Constant, Expr, ExprKind, ForEach, FunctionId, Intrinsic, Owner, Stmt, StmtKind,
    VariableId, VariableRole,
};

use super::Translator;
use crate::facts::{are_alike, defined_at};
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
        if block.get(at + 1).is_some_and(|next| self.facts.loops.stepped(next).is_some())
            || self.is_redundant(statement)
        {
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
            StmtKind::Declare { variable, initial_value: start } => self.declare(*variable, start),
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

    fn defined_by(&self, statement: &'a Stmt) -> Option<(FunctionId, &'a [(VariableId, Expr)])> {
        let StmtKind::Evaluate(Expr { kind: ExprKind::Assign { value, .. }, .. }) = &statement.kind
        else {
            return None;
        };
        let ExprKind::Closure { function, bound } = &value.kind else { return None };
        self.inline.contains_key(function).then_some((*function, bound))
    }

    pub(super) fn define_constant(&mut self, id: VariableId) {
        let variable = &self.program.variables[id];
        if let VariableRole::Constant(constant) = &variable.role {
            self.arrive(variable.span);
            let value = self.constant(constant);
            self.line(format!("{} = {value}", self.name(Item::Variable(id))));
        }
    }

    fn declare(&mut self, id: VariableId, start: &'a Expr) {
        let value = self.leading(start);
        let variable = &self.program.variables[id];
        let name = self.name(Item::Variable(id));
        if variable.owner == self.owner && self.unopened.remove(&id) {
            let boxed = self.call_helper("Ref", [value]);
            return self.line(format!("{name} = {boxed}"));
        }
        let target = self.variable(id).read();
        let is_parameter = self.facts.usage.variable(id).is_parameter;
        let takes_hint = target == name
            && !is_parameter
            && variable.owner == self.owner
            && variable.role != VariableRole::Temporary;
        let hint = if takes_hint { self.annotation(&variable.ty, None) } else { String::new() };
        self.line(format!("{target}{hint} = {value}"));
    }

    /// Translates what a statement evaluates first, so that its stages can become statements.
    pub(super) fn leading(&mut self, expr: &'a Expr) -> Py {
        match &expr.kind {
            ExprKind::Stages(stages) => self.staged(stages, true, |this, last| this.leading(last)),
            _ => self.expression(expr),
        }
    }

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

    fn assign(&mut self, target: &'a Expr, value: &'a Expr) {
        if let ExprKind::Variable(id) = target.kind
            && (self.program.variables[id].span == target.span || self.unopened.contains(&id))
        {
            return self.declare(id, value);
        }
        if let ExprKind::Binary { op, left, right } = &value.kind
            && are_alike(target, left)
            && is_duplicable(target)
            && self.can_augment(target, *op, right, false)
        {
            return self.update(target, *op, right);
        }
        let value = match (&target.kind, &value.kind) {
            (ExprKind::Tuple(_), ExprKind::Tuple(values)) if values.len() > 1 => {
                commas(&self.each(values))
            }
            _ => self.leading(value).text,
        };
        let target = self.targets(target);
        self.line(format!("{target} = {value}"));
    }

    /// What stands before `=`, or after `for`.
    fn targets(&mut self, target: &'a Expr) -> String {
        match &target.kind {
            ExprKind::Tuple(targets) if targets.len() > 1 => commas(&self.each(targets)),
            _ => self.expression(target).text,
        }
    }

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
