//! Elaborates statements.

use pseudo_frontend::{Word, errors};
use pseudo_ir::{
    Arm, BinaryOp, Block, Constant, Count, CountRule, Direction, Expr, ExprKind, ForEach, IfOrigin,
    Intrinsic, Owner, Stmt, StmtKind, Type, WhileOrigin,
};
use pseudo_source::Span;

use super::{Elaborator, Symbol};
use crate::ast::{self, Form};
use crate::messages::Use;
use crate::pitfalls;

impl Elaborator<'_, '_> {
    pub(super) fn block(&mut self, statements: &[ast::Stmt]) -> Block {
        let mut block = Block::with_capacity(statements.len());
        for statement in statements {
            match &statement.kind {
                ast::StmtKind::Function(function) if function.form == Form::Function => {
                    self.define_function(function, statement.span, &mut block)
                }
                ast::StmtKind::Class(class) => self.define_class(class, statement.span, &mut block),
                _ => block.extend(self.statement(statement).map(|kind| kind.at(statement.span))),
            }
        }
        block
    }

    /// Any statement but a definition that may stand here.
    fn statement(&mut self, statement: &ast::Stmt) -> Option<StmtKind> {
        use ast::StmtKind as Written;
        let span = statement.span;
        Some(match &statement.kind {
            Written::Declare { target, value, .. } | Written::Assign { target, value } => {
                StmtKind::Evaluate(self.assignment(target, value))
            }
            Written::Update { target, op, value } => {
                StmtKind::Evaluate(self.update(target, *op, value, span))
            }
            Written::Evaluate(expr) => StmtKind::Evaluate(self.action(expr)),
            Written::If(arms) => self.branches(arms),
            Written::While { condition, body } => StmtKind::While {
                condition: self.expression(condition),
                body: self.loop_body(body),
                step: Block::new(),
                origin: WhileOrigin::While,
            },
            Written::Count(count) => StmtKind::Count(Box::new(self.count(count))),
            Written::ForEach { target, source, body } => StmtKind::ForEach(Box::new(ForEach {
                target: self.target(target),
                source: self.expression(source),
                step: None,
                body: self.loop_body(body),
            })),
            Written::Break if self.enclosing.in_loop => StmtKind::Break,
            Written::Continue if self.enclosing.in_loop => StmtKind::Continue,
            Written::Break => return self.misplaced("BREAK", span, "inside a loop"),
            Written::Continue => return self.misplaced("CONTINUE", span, "inside a loop"),
            Written::Return(_) if self.enclosing.owner == Owner::Main => {
                return self.misplaced("RETURN", span, "inside a function or a method");
            }
            Written::Return(value) => {
                self.enclosing.returns_a_value |= value.is_some();
                StmtKind::Return(value.as_ref().map(|value| self.expression(value)))
            }
            Written::Attribute(_) => {
                return self.misplaced("ATTR", span, "directly inside a `CLASS`");
            }
            Written::Function(method) => {
                let word = if method.form == Form::Constructor { "CONSTRUCTOR" } else { "METHOD" };
                self.misplaced(word, span, "directly inside a `CLASS`");
                self.cx.suppress_names_in(method.name.span);
                return None;
            }
            Written::Pass | Written::Class(_) => return None,
        })
    }

    pub(super) fn misplaced(&mut self, word: &str, span: Span, place: &str) -> Option<StmtKind> {
        self.cx.report(errors::misplaced(word, span, place));
        None
    }

    fn branches(&mut self, written: &[ast::Arm]) -> StmtKind {
        let (mut arms, mut otherwise) = (Vec::with_capacity(1), Block::new());
        for ast::Arm { condition, body } in written {
            match condition.as_ref().map(|condition| self.expression(condition)) {
                Some(condition) => arms.push(Arm { condition, body: self.block(body) }),
                None => otherwise = self.block(body),
            }
        }
        StmtKind::If { arms, otherwise, origin: IfOrigin::If }
    }

    fn count(&mut self, written: &ast::Count) -> Count {
        let counter = self.name(&written.counter, Use::Value);
        let (from, to) = (self.expression(&written.from), self.expression(&written.to));
        let step = written.step.as_ref().map(|step| self.expression(step));
        let direction = match pitfalls::is_meant_to_rise(&from, &to) {
            true => Direction::MeantToRise,
            false => Direction::OfBoundsUnlessNegative,
        };
        let rule = CountRule {
            includes_end: false,
            direction,
            allows_reals: false,
            follows_counter: false,
        };
        Count { counter, from, to, step, rule, body: self.loop_body(&written.body) }
    }

    fn loop_body(&mut self, body: &ast::Block) -> Block {
        let was_in_loop = std::mem::replace(&mut self.enclosing.in_loop, true);
        let body = self.block(body);
        self.enclosing.in_loop = was_in_loop;
        body
    }

    /// An expression that stands as a statement.
    fn action(&mut self, written: &ast::Expr) -> Expr {
        if let Some(error) = pitfalls::arrow_assignment(self.cx, written) {
            let invalid = self.cx.invalid(error);
            self.cx.suppress_names_in(written.span);
            return invalid;
        }
        let expr = match &written.kind {
            ast::ExprKind::Name(name) => self.name(name, Use::Statement),
            _ => self.expression(written),
        };
        let slip = match expr.kind {
            ExprKind::Intrinsic { intrinsic: Intrinsic::Print, .. } => None,
            _ if self.cx.shows_values_at(written.span) && self.enclosing.owner == Owner::Main => {
                return self.cx.show(expr, written.span);
            }
            ExprKind::Closure { .. } | ExprKind::Constant(Constant::Intrinsic(_)) => {
                Some(pitfalls::uncalled(written.span))
            }
            _ => pitfalls::unused_value(written),
        };
        slip.into_iter().for_each(|slip| self.cx.report(slip));
        expr
    }

    fn assignment(&mut self, target: &ast::Expr, value: &ast::Expr) -> Expr {
        pitfalls::floor_division(self.cx, target, value)
            .into_iter()
            .for_each(|slip| self.cx.report(slip));
        let value = self.expression(value);
        if !is_slice(target) {
            return Expr::assign(self.target(target), value);
        }
        let mut slice = self.expression(target);
        slice.span = slice.span.to(value.span);
        if let ExprKind::Intrinsic { intrinsic, arguments } = &mut slice.kind {
            *intrinsic = Intrinsic::ReplaceSlice;
            arguments.positional.push(value);
        }
        slice
    }

    fn update(&mut self, target: &ast::Expr, op: BinaryOp, value: &ast::Expr, span: Span) -> Expr {
        let (target, value) = (self.place(target).into(), self.expression(value).into());
        ExprKind::Update { target, op, value, gives_old: false }.at(Type::Any, span)
    }

    /// A place, or several to unpack into.
    fn target(&mut self, written: &ast::Expr) -> Expr {
        match &written.kind {
            ast::ExprKind::Group(inner) => self.target(inner),
            ast::ExprKind::Tuple(items) | ast::ExprKind::List(items) => {
                let targets = items.iter().map(|item| self.target(item)).collect();
                ExprKind::Tuple(targets).at(Type::Tuple, written.span)
            }
            _ => self.place(written),
        }
    }

    fn place(&mut self, written: &ast::Expr) -> Expr {
        let place = self.expression(written);
        if let (ExprKind::Field { target, .. }, Some(ast::SuffixKind::Attribute(name))) =
            (&place.kind, last_suffix(written))
        {
            self.note_assigned_attribute(target, name);
        }
        let is_fit = place.is_place() && !matches!(written.kind, ast::ExprKind::This);
        if is_fit || place.ty == Type::Invalid {
            return place;
        }
        self.cx.reject(errors::not_assignable(written.span), place)
    }

    /// Stores a definition under its name, if that is a variable.
    pub(super) fn store_definition(&self, name: &Word, value: Expr, header: Span) -> Option<Stmt> {
        let &Symbol::Variable(variable) = self.scopes.get(&name.text)? else { return None };
        Some(Expr::assign(self.cx.variable(variable, name.span), value).into_statement(header))
    }
}

fn last_suffix(expr: &ast::Expr) -> Option<&ast::SuffixKind> {
    let ast::ExprKind::Suffixed(_, suffixes) = &expr.kind else { return None };
    suffixes.last().map(|last| &last.kind)
}

fn is_slice(expr: &ast::Expr) -> bool {
    matches!(last_suffix(expr), Some(ast::SuffixKind::Slice(_)))
}
