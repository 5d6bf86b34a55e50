//! Selection and loops.

use pseudo_frontend::blocks::BlockKind;
use pseudo_frontend::lines::Line;
use pseudo_frontend::operators::{Item, fold};
use pseudo_frontend::{Word, constants, errors};
use pseudo_ir::{
    Arm, Block, Constant, Count, CountRule, Direction, Expr, ExprKind, IfOrigin, LogicalOp, Stmt,
    StmtKind, Type, WhileOrigin,
};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::constraints::Constraint;
use super::conversions::Destination;
use crate::ast::{
    self, Atom, ForHeader, Op, Operand, Statement, StatementKind, Test, Tree, kind_of,
};

pub(super) struct Loop {
    kind: &'static BlockKind,
    /// Set by an EXIT that names this loop from inside another.
    exit_flag: Option<Expr>,
    /// What runs at the end of each iteration.
    last_step: Option<Stmt>,
}

const COUNTING: CountRule = CountRule {
    includes_end: true,
    direction: Direction::OfStep,
    allows_reals: false,
    follows_counter: true,
};

impl Elaborator<'_, '_> {
    pub(super) fn if_statement(&mut self, condition: &ast::Expr, tree: &Tree) -> StmtKind {
        let mut arms =
            vec![Arm { condition: self.condition(condition), body: self.block(&tree.body) }];
        let mut otherwise = None;
        for arm in &tree.arms {
            let Some(Statement { kind, head, .. }) = &arm.line.item else { continue };
            if let Some((first, _)) = otherwise {
                let error =
                    errors::branch_after_last(Code::MisplacedStatement, *head, "ELSE", first);
                self.report(error.help("Check that each IF above has its `ENDIF`."));
            }
            match kind {
                StatementKind::ElseIf(condition) => {
                    arms.push(Arm {
                        condition: self.condition(condition),
                        body: self.block(&arm.body),
                    });
                }
                // What could not be read may have been the rest of an `ELSE IF`.
                _ if arm.body.first().is_some_and(|first| first.line.item.is_none()) => {
                    drop(self.block(&arm.body))
                }
                _ => {
                    let body = self.without_condition(*head, condition, &arm.body);
                    otherwise = Some((*head, self.block(body)));
                }
            }
        }
        StmtKind::If {
            arms,
            otherwise: otherwise.map(|(_, body)| body).unwrap_or_default(),
            origin: IfOrigin::If,
        }
    }

    /// The body of an ELSE, less any condition that follows the keyword, which is reported.
    fn without_condition<'t>(
        &mut self,
        keyword: Span,
        test: &ast::Expr,
        body: &'t [Tree],
    ) -> &'t [Tree] {
        let [Tree { line: Line { item: Some(first), .. }, .. }, rest @ ..] = body else {
            return body;
        };
        if self.cx.sources.line(first.span) != self.cx.sources.line(keyword) {
            return body;
        }
        let is_tested = |target: &Operand| {
            let subject = self.cx.sources.text(target.span);
            test.items.iter().any(|item| {
                matches!(item, Item::Operand(it) if self.cx.sources.text(it.span).eq_ignore_ascii_case(subject))
            })
        };
        const HELP: &str = "`ELSE` takes every case that is left. Remove the condition, or write `ELSE IF Condition THEN`.";
        match &first.kind {
            StatementKind::Expression(written) if written.as_operand().is_none() => {
                let message = "`ELSE` has no condition of its own";
                self.report(Diagnostic::error(Code::SyntaxError, first.span, message).help(HELP));
                return rest;
            }
            StatementKind::Assign(assignments)
                if let [only] = &assignments[..]
                    && self
                        .cx
                        .sources
                        .text(only.target.span.after().to(only.value.span.before()))
                        .trim()
                        == "="
                    && !rest.is_empty()
                    && is_tested(&only.target) =>
            {
                let message = "This stores a value, and tests nothing: `ELSE` has no condition";
                self.report(
                    Diagnostic::warning(Code::InformalBlock, first.span, message).help(HELP),
                );
            }
            _ => {}
        }
        body
    }

    /// The lines of a CASE's branch, up to a value that stands alone, which is reported as a label.
    /// The first `least` lines cannot be one.
    fn before_bare_label<'t>(&mut self, body: &'t [Tree], least: usize) -> &'t [Tree] {
        let bare_label =
            body.iter().enumerate().skip(least).find_map(|(position, line)| match kind_of(line)? {
                StatementKind::Expression(written) => {
                    let is_literal =
                        matches!(written.as_atom()?, Atom::Literal(..) | Atom::Character(..));
                    is_literal.then_some((position, written.span))
                }
                _ => None,
            });
        let Some((position, value)) = bare_label else { return body };
        let error =
            Diagnostic::error(Code::SyntaxError, value, "This label of the CASE has no `:`");
        self.report(error.help("Put `:` after the value.").fix(value.after(), " :"));
        &body[..position]
    }

    /// A CASE becomes a chain of IFs, which evaluates its subject once.
    ///
    /// ```text
    /// CASE OF Roll()              choice ← Roll()
    ///    1 : ...             =>   IF choice = 1 ...
    ///    2 TO 5 : ...             ELSE IF choice >= 2 AND choice <= 5 ...
    /// ENDCASE
    /// ```
    pub(super) fn case(&mut self, written: &ast::Expr, tree: &Tree, span: Span, block: &mut Block) {
        let mut subject = self.expression(written);
        if !subject.ty.is_open() && !subject.ty.is_scalar() {
            let error = errors::type_mismatch(
                subject.span,
                "`CASE` chooses by a simple value",
                &self.type_with_article(&subject.ty),
            );
            subject =
                self.invalid(error.help("Choose by one of its elements or fields."), vec![subject]);
        }
        let stays_same = match subject.kind {
            ExprKind::Variable(_) => !tree.arms.iter().any(|arm| self.may_call(arm)),
            _ => subject.as_constant().is_some(),
        };
        if !stays_same && let Some(stand_in) = self.temporary("choice", &subject.ty, subject.span) {
            block.push(Expr::assign(stand_in.clone(), subject).into_statement(span));
            subject = stand_in;
        }
        let is_stray = |line: &&Tree| !matches!(kind_of(line), Some(StatementKind::Blank));
        let unlabelled = self.before_bare_label(&tree.body, 0);
        if let Some(Some(stray)) = unlabelled.iter().find(is_stray).map(|first| &first.line.item) {
            let error = Diagnostic::error(
                Code::MisplacedStatement,
                stray.span,
                "This line of the CASE has no label",
            );
            self.report(
                error.help("Start it with a value and a colon, as in `1 : OUTPUT \"one\"`."),
            );
        }
        let (mut arms, mut otherwise) = (Vec::new(), None);
        for arm in &tree.arms {
            let Some(Statement { kind, span, .. }) = &arm.line.item else { continue };
            if let Some((first, _)) = otherwise {
                self.report(errors::branch_after_last(
                    Code::MisplacedStatement,
                    *span,
                    "OTHERWISE",
                    first,
                ));
            }
            match kind {
                StatementKind::Label(tests) => {
                    let condition = self.label(&subject, tests, *span);
                    arms.push(Arm { condition, body: self.branch(&arm.body) });
                }
                _ => otherwise = Some((*span, self.branch(&arm.body))),
            }
        }
        let otherwise = otherwise.map(|(_, body)| body).unwrap_or_default();
        if arms.is_empty() {
            arms.push(Arm { condition: Constant::Bool(false).at(span), body: Block::new() });
        }
        block.push(StmtKind::If { arms, otherwise, origin: IfOrigin::Case }.at(span));
    }

    /// Whether a CASE's label has more in it than literals and variables.
    fn may_call(&self, arm: &Tree) -> bool {
        let Some(StatementKind::Label(tests)) = kind_of(arm) else { return false };
        let values = tests.iter().flat_map(|test| match test {
            Test::Compare(_, value) => [value, value],
            Test::Range(low, high) => [low, high],
        });
        values.flat_map(|value| &value.items).any(|item| match item {
            Item::Operand(Operand { atom: Atom::Literal(..) | Atom::Character(..), .. }) => false,
            Item::Operand(operand) => operand.as_name().is_none_or(|name| self.has_routine(name)),
            _ => false,
        })
    }

    /// A branch of a CASE. With no loop to leave, a BREAK at its end can only mean that it ends.
    fn branch(&mut self, body: &[Tree]) -> Block {
        let body = self.before_bare_label(body, 1);
        let is_code = |line: &Tree| !matches!(kind_of(line), Some(StatementKind::Blank));
        let Some(last) = body.iter().rposition(is_code) else { return Block::new() };
        match body[last].line.item {
            Some(Statement { kind: StatementKind::Exit(None), span, head })
                if span == head
                    && self.loops.is_empty()
                    && !self.has_routine(&self.word_at(head)) =>
            {
                let message = "A branch of a CASE needs no `BREAK`";
                let warning = Diagnostic::warning(Code::InformalJump, span, message)
                    .help("Remove it: only one branch ever runs.");
                self.report(warning.respell(span, ""));
                self.block(&body[..last])
            }
            _ => self.block(body),
        }
    }

    fn label(&mut self, subject: &Expr, tests: &[Test], span: Span) -> Expr {
        let mut compare = |op, written: &ast::Expr| {
            let has = |test: fn(Op) -> bool| {
                written.items.iter().any(|item| matches!(item, Item::Infix(it) if test(it.op)))
            };
            let mistake = |message, help| {
                Diagnostic::error(Code::TypeMismatch, written.span, message).help(help)
            };
            if subject.ty != Type::Bool
                && !has(Op::compares)
                && has(|op| matches!(op, Op::And | Op::Or))
            {
                let help = "Give each value a branch of its own, or use a range such as `1 TO 2`.";
                return self
                    .invalid(mistake("A CASE label has no `AND` or `OR`", help), Vec::new());
            }
            let (subject, value) =
                (Expr { span: written.span.before(), ..subject.clone() }, self.expression(written));
            let is_other_type = subject.ty.is_scalar() && subject.ty != Type::Bool;
            let is_line = subject.ty == Type::Any && self.inference.is_input(&subject);
            if value.ty == Type::Bool && (is_other_type || (is_line && has(Op::compares))) {
                let help = "Leave the name out, as in `>= 50 :` or `1 TO 9 :`.";
                return self.invalid(
                    mistake("A CASE label is a value, not a condition", help),
                    vec![value],
                );
            }
            self.binary(op, written.span, subject, value)
        };
        let mut conditions = tests.iter().map(|test| match test {
            Test::Compare(op, value) => compare(*op, value),
            Test::Range(low, high) => Expr::logical(
                LogicalOp::And,
                compare(Op::AtLeast, low),
                compare(Op::AtMost, high),
                Type::Bool,
            ),
        });
        let first = conditions.next().unwrap_or(Expr::invalid(span));
        fold(first, conditions, |left, right| Expr::logical(LogicalOp::Or, left, right, Type::Bool))
    }

    pub(super) fn for_loop(
        &mut self,
        header: &ForHeader,
        tree: &Tree,
        span: Span,
        block: &mut Block,
    ) {
        let guarded = self.guards.len();
        let mut counter = self.counter(&header.counter);
        // A counter whose type is narrower than INTEGER gets each value by a checked store.
        let (mut first_steps, mut last_step) = (self.guards.split_off(guarded), None);
        if (matches!(counter.ty, Type::Subrange(_))
            || self.has_hidden_type(&counter)
            || !first_steps.is_empty())
            && let Some(stand_in) = self.temporary("count", &Type::Int, counter.span)
        {
            let variable = std::mem::replace(&mut counter, stand_in);
            first_steps.push(self.store(variable.clone(), counter.clone()).into_statement(span));
            last_step = Some(self.store(counter.clone(), variable).into_statement(span));
        }
        self.counter = Some(header.counter.text.clone());
        let mut bound = |written, role| self.expect(written, &Type::Int, Destination::Role(role));
        let from = bound(&header.from, "The start of a FOR loop");
        let to = bound(&header.to, "The end of a FOR loop");
        let step = header.step.as_ref().map(|step| bound(step, "The step of a FOR loop"));
        self.counter = None;
        let is_zero = |step: &&Expr| constants::integer(&self.cx.program, step) == Some(0);
        self.report_any(step.as_ref().filter(is_zero).map(|zero| errors::zero_step(zero.span)));
        if let Some(Statement { kind: StatementKind::Closer(Some(named)), .. }) = closer(tree)
            && !named.text.eq_ignore_ascii_case(&header.counter.text)
        {
            let message = format!(
                "This ends the loop that counts with `{}`, not `{}`",
                header.counter.text, named.text
            );
            let error = Diagnostic::error(Code::WrongCloser, named.span, message)
                .also(header.counter.span, "the loop starts here")
                .help(format!(
                    "Write `{}` here. The loop that starts last ends first.",
                    header.counter.text
                ));
            self.report(error.fix(named.span, &*header.counter.text));
        }
        self.repetition(&ast::FOR, last_step, tree, span, block, |_, mut body| {
            body.splice(0..0, first_steps);
            StmtKind::Count(Count { counter, from, to, step, rule: COUNTING, body }.into())
        });
    }

    fn counter(&mut self, name: &Word) -> Expr {
        let counter = self.name(name);
        let counter = self.check_place(counter);
        self.inference.constrain(&counter, &Type::Int, Constraint::SameKind);
        if counter.ty.is_integer() || counter.ty.is_open() || counter.ty == Type::Number {
            return counter;
        }
        let message = format!(
            "A FOR loop counts with an INTEGER, but `{}` is {}",
            name.text,
            self.type_with_article(&counter.ty)
        );
        let error = Diagnostic::error(Code::TypeMismatch, name.span, message);
        self.invalid(
            error.help("Count with an INTEGER variable, or use a WHILE loop."),
            vec![counter],
        )
    }

    pub(super) fn while_loop(
        &mut self,
        condition: &ast::Expr,
        tree: &Tree,
        span: Span,
        block: &mut Block,
    ) {
        let condition = self.condition(condition);
        self.repetition(&ast::WHILE, None, tree, span, block, |_, body| StmtKind::While {
            condition,
            body,
            step: Block::new(),
            origin: WhileOrigin::While,
        });
    }

    pub(super) fn repeat_loop(&mut self, tree: &Tree, span: Span, block: &mut Block) {
        self.repetition(&ast::REPEAT, None, tree, span, block, |elaborator, body| {
            let until = match closer(tree) {
                Some(Statement { kind: StatementKind::Until(condition), .. }) => {
                    elaborator.condition(condition)
                }
                _ => Expr::invalid(span),
            };
            StmtKind::Repeat { body, until }
        });
    }

    /// Elaborates a loop's body, and adds the loop with whatever an EXIT inside it needs.
    fn repetition(
        &mut self,
        kind: &'static BlockKind,
        last_step: Option<Stmt>,
        tree: &Tree,
        span: Span,
        block: &mut Block,
        build: impl FnOnce(&mut Self, Block) -> StmtKind,
    ) {
        self.loops.push(Loop { kind, exit_flag: None, last_step: last_step.clone() });
        let mut body = self.block(&tree.body);
        body.extend(last_step);
        if let Some(flag) = self.loops.pop().and_then(|ended| ended.exit_flag) {
            block.push(Expr::assign(flag, Constant::Bool(false).at(span)).into_statement(span));
        }
        block.push(build(self, body).at(span));
        for flag in self.loops.iter().filter_map(|outer| outer.exit_flag.clone()) {
            let arms = vec![Arm { condition: flag, body: vec![StmtKind::Break.at(span)] }];
            block.push(
                StmtKind::If { arms, otherwise: Block::new(), origin: IfOrigin::Synthetic }
                    .at(span),
            );
        }
    }

    /// Leaves the nearest loop, or the nearest of a kind.
    ///
    /// ```text
    /// FOR ...                     leaving ← FALSE
    ///    WHILE ...                FOR ...
    ///       EXIT FOR         =>      WHILE ...
    ///                                   leaving ← TRUE, BREAK
    ///                                IF leaving THEN BREAK
    /// ```
    pub(super) fn exit(&mut self, kind: Option<&'static BlockKind>, span: Span, block: &mut Block) {
        let Some(depth) =
            self.loops.iter().rposition(|open| kind.is_none_or(|kind| kind == open.kind))
        else {
            let place = kind
                .map_or("inside a loop".into(), |kind| format!("inside a {} loop", kind.opener));
            return self.report(errors::misplaced(&self.cx.quote(span), span, &place));
        };
        let warning = Diagnostic::warning(
            Code::InformalJump,
            span,
            "Officially, a loop cannot be left early",
        );
        self.report(
            warning.help(
                "Use a WHILE or REPEAT loop whose condition tests a BOOLEAN, such as `Found`.",
            ),
        );
        if depth + 1 < self.loops.len() {
            let flag = self.loops[depth]
                .exit_flag
                .take()
                .or_else(|| self.temporary("leaving", &Type::Bool, span));
            block.extend(flag.clone().map(|flag| {
                Expr::assign(flag, Constant::Bool(true).at(span)).into_statement(span)
            }));
            self.loops[depth].exit_flag = flag;
        }
        block.push(StmtKind::Break.at(span));
    }

    pub(super) fn next_iteration(&mut self, span: Span, block: &mut Block) -> StmtKind {
        block.extend(self.loops.last().and_then(|nearest| nearest.last_step.clone()));
        self.report(if self.loops.is_empty() {
            errors::misplaced("CONTINUE", span, "inside a loop")
        } else {
            Diagnostic::warning(Code::InformalJump, span, "Officially, there is no `CONTINUE`")
                .help("Put the rest of the loop's body inside an IF.")
        });
        StmtKind::Continue
    }
}

fn closer(tree: &Tree) -> Option<&Statement> {
    tree.closer.as_ref()?.item.as_ref()
}
