//! Blocks, simple statements, `if` and `while`.

use pseudo_frontend::{Context, errors};
use pseudo_ir::{
    Arm, BinaryOp, Block, Constant, Expr, IfOrigin, Intrinsic, Owner, StmtKind, Type, UnaryOp,
    WhileOrigin,
};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::declarations;
use crate::ast::{self, Action, Gives, Infix};

impl Elaborator<'_, '_> {
    pub(super) fn block(&mut self, statements: &[ast::Stmt], is_main: bool) -> Block {
        let mut block = Block::with_capacity(statements.len());
        for statement in statements {
            self.statement(
                statement,
                is_main && self.cx.shows_values_at(statement.span),
                &mut block,
            );
        }
        block
    }

    fn statement(&mut self, statement: &ast::Stmt, shows_value: bool, block: &mut Block) {
        let span = statement.span;
        let kind = match &statement.kind {
            ast::StmtKind::Act(action) => self.act(action, shows_value),
            ast::StmtKind::Log(action) => {
                let value = match self.action(action, true) {
                    StmtKind::Evaluate(value) if gives_value(action) => value,
                    silent => {
                        block.push(silent.at(span));
                        Constant::Null.at(span)
                    }
                };
                StmtKind::Evaluate(Intrinsic::WriteLine.call(vec![value], span))
            }
            ast::StmtKind::Return(values) => self.leave_function(values, span),
            ast::StmtKind::Break => self.jump("break", StmtKind::Break, span),
            ast::StmtKind::Continue => self.jump("continue", StmtKind::Continue, span),
            ast::StmtKind::If { arms, otherwise } => {
                self.branch(arms, otherwise.as_deref().unwrap_or_default())
            }
            ast::StmtKind::While(test, body) => {
                self.allow_for_earlier_iterations(body);
                let condition = self.test(test);
                StmtKind::While {
                    condition,
                    body: self.loop_body(body),
                    step: Block::new(),
                    origin: WhileOrigin::While,
                }
            }
            ast::StmtKind::Iterate(iterate) => return self.iterate(iterate, span, block),
            ast::StmtKind::Function(function) => {
                let Some(&id) = self.definitions.get(&function.name.span) else { return };
                if self.owner != Owner::Main {
                    self.cx.report(nested_function(function.name.span));
                } else if self.cx.options.interactive {
                    self.functions.define(&function.name.text, id);
                }
                StmtKind::DefineFunction(id)
            }
        };
        block.push(kind.at(span));
    }

    fn act(&mut self, action: &Action, shows_value: bool) -> StmtKind {
        let elaborated = self.action(action, false);
        let Action::Evaluate { value: written, .. } = action else { return elaborated };
        match elaborated {
            StmtKind::Evaluate(value)
                if shows_value
                    && value.ty != Type::Null
                    && !matches!(written.kind, ast::ExprKind::Assign(_)) =>
            {
                let span = value.span;
                StmtKind::Evaluate(self.cx.show(value, span))
            }
            _ => {
                if let Some(warning) = comparison_for_store(self.cx, written) {
                    self.cx.report(warning);
                }
                elaborated
            }
        }
    }

    fn action(&mut self, action: &Action, is_logged: bool) -> StmtKind {
        match action {
            Action::Declare(declaration) => self.declare(declaration),
            Action::Evaluate { value, detail } => StmtKind::Evaluate(match &value.kind {
                ast::ExprKind::Assign(assignment) => {
                    let gives = if is_logged { assignment.gives } else { Gives::Nothing };
                    Expr { span: value.span, ..self.assign(assignment, detail.as_ref(), gives) }
                }
                _ => self.expression(value),
            }),
        }
    }

    fn jump(&mut self, keyword: &str, jump: StmtKind, span: Span) -> StmtKind {
        if self.loops == 0 {
            self.cx.report(errors::misplaced(keyword, span, "inside a `while` or an `iterate`"));
        }
        jump
    }

    fn branch(&mut self, arms: &[(ast::Expr, ast::Block)], otherwise: &[ast::Stmt]) -> StmtKind {
        let mut outcomes = Vec::new();
        let mut one_branch = |elaborator: &mut Self, body: &[ast::Stmt]| {
            let checkpoint = elaborator.flow.checkpoint();
            let body = elaborator.block(body, false);
            outcomes.push(elaborator.flow.rewind(checkpoint));
            body
        };
        let arms = arms
            .iter()
            .map(|(test, body)| Arm { condition: self.test(test), body: one_branch(self, body) })
            .collect();
        let otherwise = one_branch(self, otherwise);
        self.flow.merge(outcomes);
        StmtKind::If { arms, otherwise, origin: IfOrigin::If }
    }

    /// A condition needs no conversion, because the conventions define truthiness.
    pub(super) fn test(&mut self, test: &ast::Expr) -> Expr {
        let value = self.expression(test);
        if value.ty != Type::Null {
            return value;
        }
        self.reject(value, "This gives nothing to test".into(), "")
    }

    /// Allows for what earlier iterations of a loop may have declared.
    pub(super) fn allow_for_earlier_iterations(&mut self, body: &[ast::Stmt]) {
        for (name, declared) in declarations::within(body) {
            if let Some(&variable) = self.scopes.get(&name.text) {
                self.flow.allow(variable, &declared);
            }
        }
    }

    pub(super) fn loop_body(&mut self, body: &[ast::Stmt]) -> Block {
        let checkpoint = self.flow.checkpoint();
        self.loops += 1;
        let body = self.block(body, false);
        self.loops -= 1;
        self.flow.rewind(checkpoint);
        body
    }
}

fn gives_value(action: &Action) -> bool {
    match action {
        Action::Declare(declaration) => declaration.gives != Gives::Nothing,
        Action::Evaluate { value, .. } => match &value.kind {
            ast::ExprKind::Assign(assignment) => assignment.gives != Gives::Nothing,
            _ => true,
        },
    }
}

fn nested_function(name: Span) -> Diagnostic {
    let message = "A function cannot be defined inside another";
    Diagnostic::error(Code::MisplacedStatement, name, message)
        .help("Move it below the `}` that ends the function around it.")
}

/// `x == 1` and `x <- 1` are whole statements that compare, but they were surely meant to store.
fn comparison_for_store(cx: &Context<'_>, statement: &ast::Expr) -> Option<Diagnostic> {
    let ast::ExprKind::Chain(first, rest) = &statement.kind else { return None };
    let ([(operator, right)], Some(_)) = (&rest[..], first.as_name()) else { return None };
    let mut leftmost = std::iter::successors(Some(right), |expr| match &expr.kind {
        ast::ExprKind::Chain(first, _) => Some(&**first),
        _ => None,
    });
    let is_negated =
        leftmost.any(|it| matches!(it.kind, ast::ExprKind::Prefix(UnaryOp::Negate, _)));
    match operator.op {
        Infix::Binary(BinaryOp::Equal) => {
            let warning = errors::comparison_stores_nothing(
                Diagnostic::warning,
                Code::UnusedValue,
                operator.span,
                "==",
            );
            Some(errors::with_assignment_sign(cx, warning))
        }
        _ if is_negated => errors::arrow_read_as_comparison(cx, Diagnostic::warning, operator.span),
        _ => None,
    }
}
