//! Expressions, and the precedence of their operators.

use pseudo_frontend::operators::{self, Grouped, Item, Operator};
use pseudo_frontend::{Context, all_built, errors, literals};
use pseudo_grammars::colon::Rule;
use pseudo_ir::{BinaryOp, Constant, LogicalOp, UnaryOp};
use pseudo_source::{Code, Diagnostic, MAX_NESTING, Span};

use super::Node;
use crate::ast::{
    Argument, Assignment, Branch, Call, Change, Expr, ExprKind, Gives, Infix, Suffix, SuffixKind,
};

const ESCAPES: &[(char, char)] =
    &[('n', '\n'), ('t', '\t'), ('\\', '\\'), ('"', '"'), ('\'', '\'')];

/// How tightly operators bind, loosest first.
#[derive(Clone, Copy)]
enum Level {
    Logic,
    Not,
    Comparison,
    Sum,
    Product,
    As,
    Sign,
    Power,
}

#[derive(Clone, Copy)]
enum Op {
    Prefix(UnaryOp),
    Infix(Infix),
}

pub(super) struct Reader<'a, 'cx> {
    cx: &'a mut Context<'cx>,
}

impl<'a, 'cx> Reader<'a, 'cx> {
    pub(super) fn new(cx: &'a mut Context<'cx>) -> Self {
        Reader { cx }
    }

    pub(super) fn value(&mut self, node: &Node<'_>) -> Expr {
        let value = match node.rule() {
            Rule::expression | Rule::action => self.assignments(node),
            Rule::conditional => self.conditional(node),
            Rule::operation => self.operation(node),
            _ => self.term(node),
        };
        value.unwrap_or_else(|| ExprKind::Invalid.at(node.span()))
    }

    pub(super) fn last_value(&mut self, node: &Node<'_>) -> Option<Expr> {
        Some(self.value(&node.last()?))
    }

    /// The next part of a run that groups to the right, which nests one deeper each time.
    fn value_inside(&mut self, depth: usize, node: &Node<'_>) -> Option<Expr> {
        if depth > MAX_NESTING {
            return self.reject(errors::too_deep("Operators", node.span()));
        }
        Some(self.value(node))
    }

    fn reject<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.cx.report_syntax(error);
        None
    }

    fn assignments(&mut self, node: &Node<'_>) -> Option<Expr> {
        let mut parts = node.children().filter(|part| part.rule() != Rule::detail);
        let mut value = self.value(&parts.next()?);
        let mut targets = Vec::new();
        while let (Some(symbol), Some(next)) = (parts.next(), parts.next()) {
            let next = self.value_inside(targets.len() + 1, &next)?;
            targets.push((std::mem::replace(&mut value, next), symbol.text()));
        }
        Some(targets.into_iter().rfold(value, |value, (target, symbol)| {
            let span = target.span.to(value.span);
            let change = match binary(symbol.trim_matches([':', '.', '>', '='])) {
                Some((op, _)) => Change::Update(op, value),
                None => Change::Store(value),
            };
            ExprKind::Assign(Assignment { target, change, gives: gives(symbol) }.into()).at(span)
        }))
    }

    fn conditional(&mut self, node: &Node<'_>) -> Option<Expr> {
        let mut parts = node.children().filter(|part| part.rule() != Rule::colon).peekable();
        let mut last = self.value(&parts.next()?);
        let start = last.span;
        let mut branches = Vec::new();
        while let Some(value) = parts.next() {
            let value = self.value_inside(branches.len() + 1, &value)?;
            let detail = parts.next_if(|part| part.rule() == Rule::detail);
            let detail = detail.and_then(|detail| self.last_value(&detail));
            let next = self.value_inside(branches.len() + 1, &parts.next()?)?;
            branches.push(Branch { test: std::mem::replace(&mut last, next), value, detail });
        }
        if branches.is_empty() {
            return Some(last);
        }
        let span = start.to(last.span);
        Some(ExprKind::Conditional(branches, last.into()).at(span))
    }

    fn operation(&mut self, node: &Node<'_>) -> Option<Expr> {
        let mut items = Vec::new();
        let mut is_comparing = false;
        for part in node.children() {
            let span = part.span();
            let operator = |op, level: Level| Operator { op, level: level as u8, span };
            items.push(match (part.rule(), part.text()) {
                (Rule::prefix, "not") => {
                    Item::Prefix(operator(Op::Prefix(UnaryOp::Not), Level::Not))
                }
                (Rule::prefix, sign) => {
                    Item::Prefix(operator(Op::Prefix(unary(sign)), Level::Sign))
                }
                (Rule::AS, _) => Item::Infix(operator(Op::Infix(Infix::As), Level::As)),
                (Rule::infix, word @ ("and" | "or")) => {
                    is_comparing = false;
                    let op = if word == "and" { LogicalOp::And } else { LogicalOp::Or };
                    Item::Infix(operator(Op::Infix(Infix::Logical(op)), Level::Logic))
                }
                (Rule::infix, symbol) => {
                    let (op, level) = binary(symbol)?;
                    if op.is_comparison() && std::mem::replace(&mut is_comparing, true) {
                        return self.reject(second_comparison(node, span));
                    }
                    let operator = operator(Op::Infix(Infix::Binary(op)), level);
                    if op == BinaryOp::Power {
                        Item::RightInfix(operator)
                    } else {
                        Item::Infix(operator)
                    }
                }
                (Rule::type_name, _) => Item::Operand(ExprKind::Name(part.word()).at(span)),
                _ => Item::Operand(self.value(&part)),
            });
        }
        operators::group(items, node.span()).map_or_else(|error| self.reject(*error), Some)
    }

    fn term(&mut self, node: &Node<'_>) -> Option<Expr> {
        let mut parts = node.children().peekable();
        let is_step = |part: &Node<'_>| part.rule() == Rule::step;
        let mut step = parts.next_if(is_step).map(|symbol| (symbol, Gives::New));
        let mut term = self.primary(&parts.next()?)?;
        let mut suffixes = Vec::new();
        for part in parts {
            match part.rule() {
                Rule::step => step = Some((part, Gives::Old)),
                Rule::method => {
                    let kind = SuffixKind::Method(self.call(&part.first()?)?);
                    suffixes.push(Suffix { kind, span: part.span() });
                }
                _ => {
                    for subscript in part.all(Rule::subscript) {
                        let kind = self.subscript(&subscript)?;
                        suffixes.push(Suffix { kind, span: part.span() });
                    }
                }
            }
        }
        if let Some(span) = suffixes.last().map(|last| term.span.to(last.span)) {
            term = ExprKind::Suffixed(term.into(), suffixes).at(span);
        }
        let Some((symbol, gives)) = step else { return Some(term) };
        let op = if symbol.text() == "++" { BinaryOp::Add } else { BinaryOp::Subtract };
        let (span, change) = (term.span.to(symbol.span()), Change::Step(op, symbol.span()));
        Some(ExprKind::Assign(Assignment { target: term, change, gives }.into()).at(span))
    }

    fn primary(&mut self, node: &Node<'_>) -> Option<Expr> {
        let (text, span) = (node.text(), node.span());
        let kind = match node.rule() {
            Rule::name => ExprKind::Name(node.word()),
            Rule::call => ExprKind::Call(self.call(node)?),
            Rule::group => ExprKind::Group(self.value(&node.first()?).into()),
            Rule::empty_dict => ExprKind::Dict(Vec::new()),
            Rule::container => self.container(node)?,
            Rule::string => {
                let inside = text.get(1..text.len().saturating_sub(1))?;
                let value = literals::unescape(self.cx, inside, span.start + 1, ESCAPES);
                ExprKind::Constant(Constant::Text(value.into()))
            }
            Rule::number if text.contains('.') => {
                ExprKind::Constant(literals::real(self.cx, text, span))
            }
            Rule::number => ExprKind::Constant(literals::integer(self.cx, text, 10, span)),
            rule => ExprKind::Constant(Constant::Bool(rule == Rule::TRUE)),
        };
        Some(kind.at(span))
    }

    fn container(&mut self, node: &Node<'_>) -> Option<ExprKind> {
        let (mut items, mut pairs) = (Vec::new(), Vec::new());
        for entry in node.all(Rule::entry) {
            let mut values = entry.all(Rule::expression).map(|value| self.value(&value));
            match (values.next()?, values.next()) {
                (key, Some(value)) => pairs.push((key, value)),
                (item, None) => items.push(item),
            }
        }
        match (items.first(), pairs.first()) {
            (Some(item), Some((key, value))) => {
                self.reject(literals::item_among_pairs(item.span, key.span.to(value.span), ":"))
            }
            (_, None) => Some(ExprKind::List(items)),
            (None, _) => Some(ExprKind::Dict(pairs)),
        }
    }

    fn subscript(&mut self, node: &Node<'_>) -> Option<SuffixKind> {
        let first = node.child(Rule::expression).map(|value| self.value(&value));
        let Some(end) = node.child(Rule::slice_end) else { return first.map(SuffixKind::Index) };
        Some(SuffixKind::Slice(first, end.child(Rule::expression).map(|value| self.value(&value))))
    }

    fn call(&mut self, node: &Node<'_>) -> Option<Call> {
        let arguments = node.all(Rule::argument).map(|argument| {
            let name = argument.child(Rule::name).map(|name| name.word());
            Some(Argument { name, value: self.last_value(&argument)? })
        });
        Some(Call { arguments: all_built(arguments)?, name: node.first()?.word() })
    }
}

impl Grouped<Op> for Expr {
    fn prefix(operator: Operator<Op>, operand: Expr) -> Expr {
        let span = operator.span.to(operand.span);
        match operator.op {
            Op::Prefix(op) => ExprKind::Prefix(op, operand.into()).at(span),
            Op::Infix(_) => ExprKind::Invalid.at(span),
        }
    }

    fn chain(first: Expr, rest: Vec<(Operator<Op>, Expr)>) -> Expr {
        let span = rest.last().map_or(first.span, |(_, last)| first.span.to(last.span));
        let mut links = Vec::with_capacity(rest.len());
        for (Operator { op, level, span }, operand) in rest {
            let Op::Infix(op) = op else { continue };
            let operator = Operator { op, level, span };
            match operand.kind {
                // In `text as int ** 2` the power is of the converted value, not of the type.
                ExprKind::Chain(ty, power) if op == Infix::As => {
                    links.push((operator, *ty));
                    links.extend(power);
                }
                _ => links.push((operator, operand)),
            }
        }
        ExprKind::Chain(first.into(), links).at(span)
    }
}

pub(super) fn gives(assignment: &str) -> Gives {
    if assignment.ends_with(':') { Gives::Nothing } else { Gives::New }
}

fn unary(sign: &str) -> UnaryOp {
    match sign {
        "-" => UnaryOp::Negate,
        "+" => UnaryOp::Plus,
        _ => UnaryOp::Not,
    }
}

fn binary(symbol: &str) -> Option<(BinaryOp, Level)> {
    Some(match symbol {
        "==" => (BinaryOp::Equal, Level::Comparison),
        "!=" => (BinaryOp::NotEqual, Level::Comparison),
        "<" => (BinaryOp::Less, Level::Comparison),
        "<=" => (BinaryOp::LessOrEqual, Level::Comparison),
        ">" => (BinaryOp::Greater, Level::Comparison),
        ">=" => (BinaryOp::GreaterOrEqual, Level::Comparison),
        "+" => (BinaryOp::Add, Level::Sum),
        "-" => (BinaryOp::Subtract, Level::Sum),
        "*" => (BinaryOp::Multiply, Level::Product),
        "/" => (BinaryOp::Divide, Level::Product),
        "//" => (BinaryOp::FloorDivide, Level::Product),
        "%" => (BinaryOp::FloorRemainder, Level::Product),
        "**" => (BinaryOp::Power, Level::Power),
        _ => return None,
    })
}

/// Two comparisons in a row may be the angle brackets of another language's type.
fn second_comparison(operation: &Node<'_>, second: Span) -> Diagnostic {
    let first: Vec<&str> = operation.children().take(4).map(|part| part.text()).collect();
    if let ["list" | "vector" | "List", "<", _, ">"] = first[..] {
        let span = operation.span().before().to(second);
        return Diagnostic::error(Code::ForeignSyntax, span, "An item type does not go in `< >`")
            .help("Put it after a vector's value, as in `vector marks :: [4, 7], int`.");
    }
    errors::chained_comparison(second, "and")
}
