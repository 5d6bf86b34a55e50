//! Statements.

use pseudo_frontend::{build, errors};
use pseudo_ir::{Arm, BinaryOp, Block, Constant, Expr, IfOrigin, StmtKind, Type, WhileOrigin};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::dispatch::is_instance;
use super::operands::{Expectation, Operand};
use crate::ast::{self, For, Op, Operator, Purpose, Stmt};
use crate::lexicon::habits;

impl Elaborator<'_, '_> {
    fn block(&mut self, statements: &[Stmt]) -> Block {
        let mut block = Block::with_capacity(statements.len());
        statements.iter().for_each(|statement| self.statement(statement, &mut block));
        block
    }

    pub(super) fn statement(&mut self, statement: &Stmt, block: &mut Block) {
        let span = statement.span;
        let kind = match &statement.kind {
            ast::StmtKind::Evaluate(expr) => StmtKind::Evaluate(self.evaluate(expr)),
            ast::StmtKind::Assign { target, value } => {
                StmtKind::Evaluate(self.assign(target, value))
            }
            ast::StmtKind::Return(value) => self.return_statement(value.as_ref(), span),
            ast::StmtKind::If { arms, otherwise } => {
                let arms = arms.iter().map(|(condition, body)| Arm {
                    condition: self.condition(condition),
                    body: self.block(body),
                });
                StmtKind::If {
                    arms: arms.collect(),
                    otherwise: self.block(otherwise),
                    origin: IfOrigin::If,
                }
            }
            ast::StmtKind::While { condition, body } => StmtKind::While {
                condition: self.condition(condition),
                body: self.block(body),
                step: Block::new(),
                origin: WhileOrigin::While,
            },
            ast::StmtKind::For { header, body } => {
                let counter = self.name(&header.counter);
                let counter = self.assignable(counter);
                block.push(self.for_start(header, counter.clone()).into_statement(span));
                StmtKind::While {
                    condition: self.for_condition(header, counter.clone()),
                    step: self.for_step(header, counter, span),
                    body: self.block(body),
                    origin: WhileOrigin::For,
                }
            }
        };
        block.push(kind.at(span));
    }

    fn condition(&mut self, condition: &ast::Expr) -> Expr {
        self.value_of(condition, &Type::Bool, Expectation::Condition)
    }

    /// An expression that stands as a statement.
    fn evaluate(&mut self, expr: &ast::Expr) -> Expr {
        let shows = self.cx.shows_values_at(expr.span) && self.current.is_none();
        if let Some(error) = self.foreign_statement(expr, shows) {
            return self.cx.invalid(error);
        }
        let value = match self.call_or_value(expr) {
            Operand::Procedure(call) => return call,
            operand => self.value_in_own_type(operand),
        };
        if shows {
            return self.cx.show(value, expr.span);
        }
        if value.ty != Type::Invalid && pseudo_analysis::is_call_free(&value) {
            let warning = errors::unused_value(Diagnostic::warning, expr.span);
            self.report(warning.help("Store it with `⬅`, or show it with `print`."));
        }
        value
    }

    fn call_or_value(&mut self, expr: &ast::Expr) -> Operand {
        match self.operand(expr) {
            Operand::Open(call) => self.discard_call(*call),
            operand => operand,
        }
    }

    /// A statement of another language that happens to be an expression of this one.
    fn foreign_statement(&self, expr: &ast::Expr, shows: bool) -> Option<Diagnostic> {
        match &expr.kind {
            ast::ExprKind::Name(word) if self.symbol(&word.text).is_none() => {
                let (message, help) = habits::lone_word(&word.text)?;
                Some(Diagnostic::error(Code::ForeignSyntax, word.span, message).help(help))
            }
            ast::ExprKind::Chain(first, rest) if !shows => {
                let (sign, _) = rest.first().filter(|(sign, _)| sign.op == Op::Equal)?;
                let is_target =
                    matches!(first.kind, ast::ExprKind::Name(_) | ast::ExprKind::Postfix(..));
                let error = errors::comparison_stores_nothing(
                    Diagnostic::error,
                    Code::ForeignSyntax,
                    sign.span,
                    "=",
                )
                .help("To store a value, use `⬅`, which can be typed as `<-`.");
                is_target.then(|| error.fix(sign.span, "⬅"))
            }
            _ => None,
        }
    }

    fn return_statement(&mut self, value: Option<&ast::Expr>, span: Span) -> StmtKind {
        let Some(routine) = self.current.as_ref().map(|current| current.routine.clone()) else {
            let error = errors::misplaced("return", span, "inside a function or a procedure");
            return StmtKind::Evaluate(self.cx.invalid(error));
        };
        let error = |message: String| Diagnostic::error(Code::TypeMismatch, span, message);
        StmtKind::Return(Some(match (value, &routine.result) {
            (None, None) => return StmtKind::Return(None),
            (None, Some(_)) if routine.returns_self => self.receiver(span),
            (Some(value), Some(result)) => {
                let expectation =
                    Expectation::Result { header: routine.span, is_implied: routine.returns_self };
                self.value_of(value, result, expectation)
            }
            (None, Some(Type::Invalid)) => Expr::invalid(span),
            (None, Some(result)) => {
                let error = error(format!("This `return` needs {}", self.describe(result)));
                let error = error.also(routine.span, "this promises a result");
                self.cx.invalid(error.help("Put the result after `return`."))
            }
            (Some(value), None) => {
                let value = self.value(value);
                let error = if routine.purpose == Purpose::Construct {
                    error("A constructor cannot return a value".into())
                        .help("Set the fields instead. The new instance is its result.")
                } else {
                    let ty = self.cx.type_name(&value.ty);
                    error(format!(
                        "`{}` is a procedure, so it cannot return a value",
                        self.cx.quote(routine.span)
                    ))
                    .also(routine.span, "this names no result type")
                    .help(format!("To make it a function, add `-> {ty}` before the colon."))
                };
                self.fail(error, vec![value])
            }
        }))
    }

    fn for_start(&mut self, header: &For, counter: Expr) -> Expr {
        let start = match (&header.start, &counter.ty) {
            (Some(start), _) => self.operand(start),
            (None, Type::Int | Type::Invalid) => Operand::Value(Constant::Int(0).at(counter.span)),
            (None, ty) => {
                let (name, ty) = (self.cx.quote(counter.span), self.describe(ty));
                let message = format!("`{name}` is {ty}, so this loop must say where it starts");
                let error = Diagnostic::error(Code::TypeMismatch, counter.span, message);
                return self.cx.invalid(error.help("Add `from` and a starting value before `to`."));
            }
        };
        self.store(counter, start)
    }

    fn for_condition(&mut self, header: &For, counter: Expr) -> Expr {
        let limit = self.value(&header.limit);
        let span = limit.span;
        match limit.ty {
            Type::Bool | Type::Invalid => limit,
            Type::Int | Type::Real | Type::Number => {
                let below = Operator { op: Op::Less, level: Op::LOGIC, span: counter.span.after() };
                let test = self.binary(below, counter, limit);
                self.convert(Operand::Value(test), &Type::Bool, Expectation::Condition)
            }
            Type::Any => {
                let (first, limit) = self.cx.hold("limit", limit, self.owner());
                let below = Expr::binary(BinaryOp::Less, counter, limit.clone(), Type::Bool);
                let test = self.convert(Operand::Value(limit), &Type::Bool, Expectation::Condition);
                build::conditional(is_instance(&first, &Type::Bool), test, below, Type::Bool, span)
            }
            _ => {
                let found = self.describe(&limit.ty);
                let error = errors::type_mismatch(
                    span,
                    "A loop runs `to` a number or a condition",
                    &found,
                )
                .help(
                    "Give a number to stay below, such as a `length`, or a condition to go on by.",
                );
                self.fail(error, vec![limit])
            }
        }
    }

    fn for_step(&mut self, header: &For, counter: Expr, span: Span) -> Block {
        let amount = match &header.step {
            None => Constant::Int(1).at(counter.span),
            Some(Stmt { kind: ast::StmtKind::Evaluate(step), .. }) => {
                match self.call_or_value(step) {
                    Operand::Procedure(call) => return vec![call.into_statement(span)],
                    operand => self.value_in_own_type(operand),
                }
            }
            Some(statement) => return self.block(std::slice::from_ref(statement)),
        };
        let (op, amount) = match amount.as_constant() {
            // This is how a person would write a loop that counts down.
            Some(&Constant::Int(step @ ..0)) if counter.ty == Type::Int && step > i64::MIN => {
                (Op::Minus, Constant::Int(-step).at(amount.span))
            }
            _ => (Op::Plus, amount),
        };
        let sign = Operator { op, level: op.level(), span: counter.span.after() };
        let amount_span = amount.span;
        let next = Expr { span: amount_span, ..self.binary(sign, counter.clone(), amount) };
        vec![self.store(counter, Operand::Value(next)).into_statement(span)]
    }
}
