//! Statements, blocks and directives.

use pseudo_frontend::{Word, errors};
use pseudo_ir::{
    Arm, Block, Constant, Expr, ForEach, IfOrigin, Intrinsic, Note, NoteArgument, Owner, Stmt,
    StmtKind, Type, UnaryOp, WhileOrigin,
};
use pseudo_source::{Code, Span};

use super::Elaborator;
use crate::ast::{self, Action, Directive, Iteration, LineKind, Statement};
use crate::{library, messages, types};

impl Elaborator<'_, '_> {
    /// Elaborates statements in the current scope. Lines that could not be read are left out.
    pub(super) fn statements(&mut self, statements: &[Statement]) -> Block {
        let mut block = Block::with_capacity(statements.len());
        for statement in statements {
            if let Some(line) = &statement.line.item {
                block.extend(self.directives(&line.directives));
                self.statement(line, statement, &mut block);
            }
            if let Some(closer) = closer(statement) {
                block.extend(self.directives(&closer.directives));
            }
        }
        block
    }

    fn statement(&mut self, line: &ast::Line, statement: &Statement, block: &mut Block) {
        let span = line.span;
        let in_function = self.body.owner != Owner::Main;
        let kind = match &line.kind {
            LineKind::Action(action) => return block.push(self.action(action)),
            LineKind::If(condition) => self.branches(condition, statement),
            // An opener is a `DoWhile` only if it has been reported for its missing colon.
            LineKind::While(condition) | LineKind::DoWhile(condition) => StmtKind::While {
                condition: self.expression(condition),
                body: self.scoped(|this| this.loop_body(&[], statement)),
                step: Block::new(),
                origin: WhileOrigin::While,
            },
            LineKind::Do => self.scoped(|this| this.do_loop(statement)),
            LineKind::For(header) => self.scoped(|this| this.for_loop(header, statement, block)),
            LineKind::Break if self.body.loops > 0 => StmtKind::Break,
            LineKind::Break if in_function => StmtKind::Return(None),
            LineKind::Break => return self.misplaced("break", span, "inside a loop or a function"),
            LineKind::Continue if self.body.loops > 0 => StmtKind::Continue,
            LineKind::Continue => return self.misplaced("continue", span, "inside a loop"),
            LineKind::Return(value) if in_function => {
                StmtKind::Return(value.as_ref().map(|value| self.expression(value)))
            }
            LineKind::Return(_) => return self.misplaced("return", span, "inside a function"),
            LineKind::Fun(_) if in_function || self.body.blocks > 0 => {
                return self.misplaced("fun", span, "outside every other block");
            }
            LineKind::Fun(header) => match self.functions.get(&header.name.text) {
                Some(callee) => {
                    self.variables_above.insert(callee.id, self.cx.program.variables.len());
                    StmtKind::DefineFunction(callee.id)
                }
                None => return,
            },
            LineKind::Empty | LineKind::ElseIf(_) | LineKind::Else | LineKind::End => return,
        };
        block.push(kind.at(span));
    }

    fn misplaced(&mut self, word: &str, span: Span, place: &str) {
        self.cx.report(errors::misplaced(word, span, place));
    }

    fn action(&mut self, action: &Action) -> Stmt {
        let effect = match action {
            Action::Assign { target, op: None, value } => self.assignment(target, value),
            Action::Assign { target, op: Some(op), value } => self.update(target, *op, value),
            Action::Evaluate(value) => self.lone_value(value),
        };
        effect.into_statement(action.span())
    }

    fn lone_value(&mut self, source: &ast::Expr) -> Expr {
        let value = self.expression(source);
        let is_shown = self.cx.shows_values_at(source.span) && self.body.owner == Owner::Main;
        if is_shown && value.ty != Type::Null {
            return self.cx.show(value, source.span);
        }
        let is_call = matches!(source.kind, ast::ExprKind::Call(..));
        if !is_shown && !is_call && value.ty != Type::Invalid {
            self.cx.report(messages::unused_value(source));
        }
        value
    }

    fn branches(&mut self, condition: &ast::Expr, statement: &Statement) -> StmtKind {
        let condition = self.expression(condition);
        let body = self.scoped(|this| this.statements(&statement.body));
        let mut arms = vec![Arm { condition, body }];
        let mut otherwise: Option<(Span, Block)> = None;
        for arm in &statement.arms {
            let Some(line) = &arm.line.item else { continue };
            if let Some((earlier, _)) = otherwise {
                let help =
                    "Give the earlier branch a condition, with `else if`, or move it to the end.";
                let error = errors::branch_after_last(
                    Code::MisplacedStatement,
                    line.span,
                    "else:",
                    earlier,
                );
                self.cx.report(error.help(help));
            }
            let condition = match &line.kind {
                LineKind::ElseIf(condition) => Some(self.expression(condition)),
                _ => None,
            };
            let mut body = self.directives(&line.directives);
            body.extend(self.scoped(|this| this.statements(&arm.body)));
            match condition {
                Some(condition) => arms.push(Arm { condition, body }),
                None => otherwise = Some((line.span, body)),
            }
        }
        StmtKind::If {
            arms,
            otherwise: otherwise.map(|(_, body)| body).unwrap_or_default(),
            origin: IfOrigin::If,
        }
    }

    /// `directives` act at the start of each iteration.
    fn loop_body(&mut self, directives: &[Directive], statement: &Statement) -> Block {
        let mut body = self.directives(directives);
        self.body.loops += 1;
        body.extend(self.statements(&statement.body));
        self.body.loops -= 1;
        body
    }

    /// The condition shares the scope of the body.
    fn do_loop(&mut self, statement: &Statement) -> StmtKind {
        let body = self.loop_body(&[], statement);
        let until = match closer(statement).map(|line| &line.kind) {
            Some(LineKind::DoWhile(condition) | LineKind::While(condition)) => {
                Expr::unary(UnaryOp::Not, self.expression(condition), Type::Bool, condition.span)
            }
            _ => Expr::invalid(statement.line.span),
        };
        StmtKind::Repeat { body, until }
    }

    /// The first of three parts becomes a statement of its own, in `before`.
    ///
    /// ```text
    /// for (i = 0; i < n; i += 1):   =>   i = 0
    ///                                    while i < n, with the step i += 1
    /// ```
    fn for_loop(
        &mut self,
        header: &ast::For,
        statement: &Statement,
        before: &mut Block,
    ) -> StmtKind {
        let body =
            |this: &mut Self| this.scoped(|this| this.loop_body(&header.directives, statement));
        match &header.iteration {
            Iteration::EachOf(source) => {
                let source = self.expression(source);
                let target = Expr {
                    ty: types::element_type(&source),
                    ..self.loop_variable(&header.variable)
                };
                StmtKind::ForEach(ForEach { target, source, step: None, body: body(self) }.into())
            }
            Iteration::ThreeParts { start, condition, step } => {
                let span = header.variable.span.to(start.span);
                let start = self.expression(start);
                let counter = self.loop_variable(&header.variable);
                before.push(Expr::assign(counter, start).into_statement(span));
                let condition = self.expression(condition);
                StmtKind::While {
                    condition,
                    body: body(self),
                    step: vec![self.action(step)],
                    origin: WhileOrigin::For,
                }
            }
        }
    }

    fn loop_variable(&mut self, name: &Word) -> Expr {
        let variable = self.define(name);
        self.cx.variable(variable, name.span)
    }

    pub(super) fn directives(&mut self, directives: &[Directive]) -> Block {
        let mut block = Block::new();
        for Directive { name, arguments, span } in directives {
            if !library::DIRECTIVES.contains(&&*name.text) {
                self.cx.report(messages::unknown_directive(name));
                continue;
            }
            let arguments: Vec<_> = arguments.iter().map(|it| self.note_argument(it)).collect();
            if let ("log", Some(last)) = (&*name.text, arguments.last()) {
                let text = Constant::Text(last.text.clone()).at(*span);
                block.push(Intrinsic::Log.call(vec![text], *span).into_statement(*span));
            }
            block.push(StmtKind::Note(Note { name: name.text.clone(), arguments }).at(*span));
        }
        block
    }

    fn note_argument(&self, written: &Word) -> NoteArgument {
        let variable = self.variables.get(&written.text).copied();
        NoteArgument { text: written.text.trim_matches('"').into(), variable }
    }
}

fn closer(statement: &Statement) -> Option<&ast::Line> {
    statement.closer.as_ref()?.item.as_ref()
}
