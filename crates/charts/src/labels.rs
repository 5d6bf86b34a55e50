//! The words on a chart, which are the user's own wherever the user wrote any.

use pseudo_analysis::constants::without_casts;
use pseudo_ir::{
    BinaryOp, Constant, Expr, ExprKind, FunctionId, Home, LogicalOp, Parameter, Stmt, StmtKind,
    UnaryOp, VariableId, VariableRole,
};
use pseudo_source::Span;

use crate::Charts;

impl Charts<'_> {
    pub(crate) fn quote(&self, span: Span) -> String {
        (self.notation.quote)(span)
    }

    /// A condition, without any brackets round the whole of it.
    pub(crate) fn condition(&self, condition: &Expr) -> String {
        let text = self.quote(condition.span);
        let inside = text.strip_prefix('(').and_then(|it| it.strip_suffix(')')).filter(|inside| {
            let mut brackets = inside.chars().filter(|it| "()".contains(*it));
            let nest =
                |depth: usize, it| if it == '(' { Some(depth + 1) } else { depth.checked_sub(1) };
            // A bracket in quotes would upset the count.
            let has_quoted_bracket = inside.contains(['"', '\'']) && inside.contains(')');
            !has_quoted_bracket && brackets.try_fold(0, nest) == Some(0)
        });
        inside.unwrap_or(&text).trim().to_owned()
    }

    /// An expression as written, or the number that the language supplies where none was.
    pub(crate) fn written(&self, expr: &Expr) -> String {
        let text = self.quote(expr.span);
        match without_casts(expr).as_constant() {
            Some(Constant::Int(number)) if !text.starts_with(|c: char| c.is_ascii_digit()) => {
                number.to_string()
            }
            _ => text,
        }
    }

    /// An expression that can follow a comparison or a plus sign.
    pub(crate) fn operand(&self, expr: &Expr) -> String {
        let binds_loosely = match &without_casts(expr).kind {
            ExprKind::Binary { op, .. } => op.is_comparison(),
            ExprKind::Unary { op, .. } => *op == UnaryOp::Not,
            ExprKind::Logical { .. } | ExprKind::Conditional { .. } => true,
            _ => false,
        };
        if binds_loosely { format!("({})", self.written(expr)) } else { self.written(expr) }
    }

    pub(crate) fn assignment(&self, target: &str, value: &str) -> String {
        format!("{target} {} {value}", self.notation.store)
    }

    /// A simple statement. An arrow that was lost in pasting is put back.
    pub(crate) fn statement(&self, statement: &Stmt) -> String {
        if let StmtKind::Evaluate(expr) = &statement.kind
            && let ExprKind::Assign { target, value } = &expr.kind
            && target.span.start == statement.span.start
            && target.span.end < value.span.start
        {
            let is_lost = |c: char| c.is_whitespace() || ('\u{e000}'..='\u{f8ff}').contains(&c);
            let sign = Span { start: target.span.end, end: value.span.start };
            if self.sources.text(sign).chars().all(is_lost) {
                let rest = Span { start: sign.end, ..statement.span };
                return self.assignment(&self.quote(target.span), &self.quote(rest));
            }
        }
        self.quote(statement.span)
    }

    /// The condition that ends a loop's body as it was written, and the answer on which the loop
    /// goes round again. A `do ... while` has a `Not` that nobody wrote.
    pub(crate) fn closing_test(&self, until: &Expr) -> (String, bool) {
        if let ExprKind::Unary { op: UnaryOp::Not, operand } = &until.kind {
            let before = self.sources.text(Span { end: operand.span.start, ..until.span });
            if before.chars().all(|c| c == '(' || c.is_whitespace()) {
                return (self.condition(operand), true);
            }
        }
        (self.condition(until), false)
    }

    /// What a CASE chooses by, unless it is held in a temporary.
    pub(crate) fn case_subject(&self, condition: &Expr) -> Option<String> {
        let subject = find(condition, &|it| it.span.is_empty().then(|| without_casts(it)))?;
        match &subject.kind {
            ExprKind::Variable(variable) if !self.is_temporary(*variable) => {
                Some(self.program.variables[*variable].name.to_string())
            }
            ExprKind::Constant(constant) => self.constant(constant),
            _ => None,
        }
    }

    fn constant(&self, constant: &Constant) -> Option<String> {
        let style = &self.program.conventions.style;
        Some(match constant {
            Constant::Bool(truth) => if *truth { style.true_word } else { style.false_word }.into(),
            Constant::Int(number) => number.to_string(),
            Constant::Text(text) => format!("\"{text}\""),
            _ => return None,
        })
    }

    /// A label of a CASE as a condition: `2 TO 5` is `Roll >= 2 AND Roll <= 5`.
    pub(crate) fn case_test(&self, subject: &str, condition: &Expr) -> String {
        let test = |part| self.case_test(subject, part);
        match &condition.kind {
            ExprKind::Stages(stages) if stages.iter().all(is_logical) => {
                stages.iter().map(test).collect()
            }
            ExprKind::Previous => String::new(),
            ExprKind::Logical { op, left, right } => {
                let word = if *op == LogicalOp::And { self.notation.and } else { self.notation.or };
                format!("{} {word} {}", test(left), test(right))
            }
            _ => {
                let comparison = find(condition, &|it| match &it.kind {
                    ExprKind::Binary { op, right, .. } if op.is_comparison() => Some((*op, right)),
                    _ => None,
                });
                match comparison {
                    Some((op, value)) => {
                        format!("{subject} {} {}", self.comparison(op), self.operand(value))
                    }
                    None => self.quote(condition.span),
                }
            }
        }
    }

    fn comparison(&self, op: BinaryOp) -> &'static str {
        match op {
            BinaryOp::Less => "<",
            BinaryOp::LessOrEqual => "<=",
            BinaryOp::Greater => ">",
            BinaryOp::GreaterOrEqual => ">=",
            BinaryOp::NotEqual => self.notation.not_equal,
            _ => self.notation.equal,
        }
    }

    pub(crate) fn is_temporary(&self, variable: VariableId) -> bool {
        self.program.variables[variable].role == VariableRole::Temporary
    }

    /// The temporary that a statement fills, and its value.
    pub(crate) fn held<'s>(&self, statement: &'s Stmt) -> Option<(VariableId, &'s Expr)> {
        let StmtKind::Evaluate(Expr { kind: ExprKind::Assign { target, value }, .. }) =
            &statement.kind
        else {
            return None;
        };
        let variable = pseudo_analysis::variable_of(target).filter(|&it| self.is_temporary(it))?;
        Some((variable, value))
    }

    /// With the class or the routine that it is in.
    pub(crate) fn routine_name(&self, id: FunctionId) -> String {
        let function = &self.program.functions[id];
        // The span of a constructor or an operator may take in its parameters.
        let written = self.quote(function.span);
        let name = if written.contains(['(', ' ']) { function.name.to_string() } else { written };
        match function.home {
            Home::TopLevel => name,
            Home::Nested(outer) => format!("{}.{name}", self.routine_name(outer)),
            Home::Method(class) | Home::Constructor(class) | Home::Static(class) => {
                format!("{}.{name}", self.program.classes[class].name)
            }
        }
    }

    /// The parameters that a call gives, which leaves out a method's object.
    pub(crate) fn parameters(&self, id: FunctionId) -> impl Iterator<Item = &Parameter> {
        let is_given =
            |it: &&Parameter| self.program.variables[it.variable].role != VariableRole::Receiver;
        self.program.functions[id].parameters.iter().filter(is_given)
    }
}

fn is_logical(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Logical { .. })
}

/// What `pick` makes of the first expression that it takes, outer ones before inner ones.
pub(crate) fn find<'e, T>(expr: &'e Expr, pick: &dyn Fn(&'e Expr) -> Option<T>) -> Option<T> {
    let mut found = pick(expr);
    expr.each_operand(|operand| found = found.take().or_else(|| find(operand, pick)));
    found
}
