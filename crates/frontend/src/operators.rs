//! Groups a flat run of operands and operators by precedence, and keeps long chains flat, so that
//! no later pass recurses once for each term.
//!
//! ```text
//! a + b * c - d   =>   Chain(a, [+ Chain(b, [* c]), - d])
//! ```

use std::iter::Peekable;

use pseudo_ir::{Expr, ExprKind};
use pseudo_source::{Diagnostic, MAX_NESTING, Span};

use crate::nesting::too_deep;

/// An operator as written. A higher level binds tighter.
#[derive(Clone, Copy, Debug)]
pub struct Operator<O> {
    pub op: O,
    pub level: u8,
    pub span: Span,
}

/// A part of an expression, in source order.
#[derive(Clone, Debug)]
pub enum Item<T, O> {
    Operand(T),
    /// Its operand is whatever follows that binds tighter than it does.
    Prefix(Operator<O>),
    /// Groups to the left.
    Infix(Operator<O>),
    /// Groups to the right.
    RightInfix(Operator<O>),
}

/// How a dialect's AST is made.
pub trait Grouped<O>: Sized {
    fn prefix(operator: Operator<O>, operand: Self) -> Self;

    /// Operators of one level, to be applied from left to right. There is at least one.
    fn chain(first: Self, rest: Vec<(Operator<O>, Self)>) -> Self;
}

/// Fails if prefixes or right-grouping operators nest too deep. `span` is the whole expression.
pub fn group<T: Grouped<O>, O>(
    items: impl IntoIterator<Item = Item<T, O>>,
    span: Span,
) -> Result<T, Box<Diagnostic>> {
    climb(&mut items.into_iter().peekable(), 0, 0).ok_or_else(|| too_deep("Operators", span).into())
}

fn climb<T: Grouped<O>, O>(
    items: &mut Peekable<impl Iterator<Item = Item<T, O>>>,
    least: u8,
    depth: usize,
) -> Option<T> {
    if depth > MAX_NESTING {
        return None;
    }
    let mut left = match items.next()? {
        Item::Operand(operand) => operand,
        Item::Prefix(operator) => {
            let operand = climb(items, least.max(operator.level + 1), depth + 1)?;
            T::prefix(operator, operand)
        }
        Item::Infix(_) | Item::RightInfix(_) => return None,
    };
    while let Some(level) = infix_level(items.peek()).filter(|&level| level >= least) {
        let mut rest = Vec::with_capacity(1);
        while let Some(item) = items.next_if(|item| infix_level(Some(item)) == Some(level)) {
            rest.push(match item {
                Item::Infix(operator) => (operator, climb(items, level + 1, depth)?),
                Item::RightInfix(operator) => (operator, climb(items, level, depth + 1)?),
                Item::Operand(_) | Item::Prefix(_) => return None,
            });
        }
        left = T::chain(left, rest);
    }
    Some(left)
}

fn infix_level<T, O>(item: Option<&Item<T, O>>) -> Option<u8> {
    match item? {
        Item::Infix(operator) | Item::RightInfix(operator) => Some(operator.level),
        _ => None,
    }
}

/// Elaborates a chain of operators, or of indexes, fields and calls, from left to right. `apply`
/// must evaluate its left operand before anything else. A long chain becomes `Stages`, and the last
/// link is always outermost, so a chain that ends in an index is still a place.
///
/// ```text
/// a1 + a2 + ... + a20   =>   Stages[a1 + ... + a13, Previous + a14 + ... + a19] + a20
/// ```
pub fn fold<L>(
    first: Expr,
    links: impl IntoIterator<Item = L>,
    mut apply: impl FnMut(Expr, L) -> Expr,
) -> Expr {
    const LINKS_IN_A_STAGE: usize = 12;
    let mut links = links.into_iter().enumerate().peekable();
    let (mut stages, mut left) = (Vec::new(), first);
    while let Some((position, link)) = links.next() {
        let (ty, span) = (left.ty.clone(), left.span);
        if links.peek().is_none() && !stages.is_empty() {
            stages.push(left);
            left = ExprKind::Stages(std::mem::take(&mut stages)).at(ty, span);
        } else if position > 0 && position % LINKS_IN_A_STAGE == 0 && links.peek().is_some() {
            stages.push(std::mem::replace(&mut left, ExprKind::Previous.at(ty, span)));
        }
        left = apply(left, link);
    }
    left
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Grouped<char> for String {
        fn prefix(operator: Operator<char>, operand: String) -> String {
            format!("({}{operand})", operator.op)
        }

        fn chain(first: String, rest: Vec<(Operator<char>, String)>) -> String {
            let rest: String = rest
                .iter()
                .map(|(operator, operand)| format!("{}{operand}", operator.op))
                .collect();
            format!("({first}{rest})")
        }
    }

    fn grouped(text: &str) -> Option<String> {
        let operator = |op, level| Operator { op, level, span: Span::default() };
        let items = text.chars().map(|c| match c {
            '!' => Item::Prefix(operator(c, 1)),
            '+' => Item::Infix(operator(c, 2)),
            '*' => Item::Infix(operator(c, 3)),
            '-' => Item::Prefix(operator(c, 4)),
            '^' => Item::RightInfix(operator(c, 5)),
            _ => Item::Operand(c.to_string()),
        });
        group(items, Span::default()).ok()
    }

    #[test]
    fn levels_and_sides_decide() {
        assert_eq!(grouped("a+b*c+d").unwrap(), "(a+(b*c)+d)");
        assert_eq!(grouped("-a^b^c*d").unwrap(), "((-(a^(b^c)))*d)");
        assert_eq!(grouped("a^-b*c").unwrap(), "((a^(-b))*c)");
        assert_eq!(grouped("a^-b^c").unwrap(), "(a^(-(b^c)))");
        assert_eq!(grouped("!a+b").unwrap(), "(!(a+b))");
    }

    #[test]
    fn only_real_nesting_is_limited() {
        assert!(grouped(&format!("{}a", "a+".repeat(100_000))).is_some());
        assert!(grouped(&format!("{}a", "-".repeat(100_000))).is_none());
    }
}
