//! Expressions and literals.

use pseudo_frontend::operators::{Item, Operator};
use pseudo_frontend::scan::is_invisible;
use pseudo_frontend::{Context, Word, all_built, literals};
use pseudo_grammars::cie::Rule;
use pseudo_ir::{Constant, Date};
use pseudo_source::{Code, Diagnostic, Span};

use super::{Node, parts};
use crate::ast::{Arguments, Atom, Expr, Op, Operand, Suffix};

pub(super) fn expression(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Expr> {
    let mut items: Vec<Item<Operand, Op>> = Vec::with_capacity(node.children().count());
    for part in parts(node) {
        let follows_operand = matches!(items.last(), Some(Item::Operand(_)));
        let item = match operator(&part) {
            None => value(cx, &part, &mut items).map(Item::Operand)?,
            Some(op) => {
                let op = if op == Op::Subtract && !follows_operand { Op::Negate } else { op };
                let operator = Operator { op, level: op.level(), span: part.span() };
                match op {
                    Op::Power => Item::RightInfix(operator),
                    _ if follows_operand => Item::Infix(operator),
                    _ => Item::Prefix(operator),
                }
            }
        };
        items.push(item);
    }
    Some(Expr { items, span: node.span() })
}

/// The expressions among a node's children.
pub(super) fn expressions(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Vec<Expr>> {
    let is_value = |rule| matches!(rule, Rule::expression | Rule::enclosed | Rule::limit);
    all_built(node.children().filter(|it| is_value(it.rule())).map(|it| expression(cx, &it)))
}

/// Each with the official spelling.
const INFORMAL_OPERATORS: &[(&str, &str, Op)] = &[
    ("==", "=", Op::Equal),
    ("!=", "<>", Op::NotEqual),
    ("=>", ">=", Op::AtLeast),
    ("=<", "<=", Op::AtMost),
    ("&&", "AND", Op::And),
    ("||", "OR", Op::Or),
    ("%", "MOD", Op::Mod),
    ("MODULUS", "MOD", Op::Mod),
    ("×", "*", Op::Multiply),
    ("÷", "/", Op::Divide),
];

/// An informal operator's official spelling, and its meaning.
pub(super) fn official_operator(written: &str) -> Option<(&'static str, Op)> {
    let &(_, official, op) =
        INFORMAL_OPERATORS.iter().find(|(symbol, ..)| symbol.eq_ignore_ascii_case(written))?;
    Some((official, op))
}

pub(super) fn operator(node: &Node<'_>) -> Option<Op> {
    Some(match node.rule() {
        Rule::informal_comparison | Rule::informal_operator => official_operator(node.text())?.1,
        Rule::OR => Op::Or,
        Rule::AND => Op::And,
        Rule::NOT => Op::Not,
        Rule::equals => Op::Equal,
        Rule::not_equal => Op::NotEqual,
        Rule::less => Op::Less,
        Rule::at_most => Op::AtMost,
        Rule::greater => Op::Greater,
        Rule::at_least => Op::AtLeast,
        Rule::IN => Op::In,
        Rule::join => Op::Join,
        Rule::plus => Op::Add,
        Rule::minus => Op::Subtract,
        Rule::times => Op::Multiply,
        Rule::divide => Op::Divide,
        Rule::DIV => Op::Div,
        Rule::MOD => Op::Mod,
        Rule::address_of => Op::AddressOf,
        Rule::power => Op::Power,
        _ => return None,
    })
}

/// An operand that follows `before`. The least integer fits only together with its sign.
fn value(
    cx: &mut Context<'_>,
    node: &Node<'_>,
    before: &mut Vec<Item<Operand, Op>>,
) -> Option<Operand> {
    let alone = |atom, span| Some(Operand { atom, suffixes: Vec::new(), span });
    if let Some(&Item::Prefix(Operator { op: Op::Negate, span: sign, .. })) = before.last()
        && node.text().parse() == Ok(i64::MIN.unsigned_abs())
    {
        before.pop();
        let span = sign.to(node.span());
        return alone(Atom::Literal(Constant::Int(i64::MIN), span), span);
    }
    match node.rule() {
        Rule::operand => operand(cx, node),
        _ => alone(atom(cx, node)?, node.span()),
    }
}

pub(super) fn operand(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Operand> {
    let mut parts = node.children().peekable();
    let mut atom = atom(cx, &parts.next()?)?;
    if let Some(call) = parts.next_if(|part| part.rule() == Rule::arguments)
        && let Atom::Name(name) = &atom
    {
        atom = Atom::Call(name.clone(), arguments(cx, name, &call)?);
    }
    let suffixes = all_built(parts.map(|part| suffix(cx, &part)))?;
    Some(Operand { atom, suffixes, span: node.span() })
}

fn suffix(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Suffix> {
    Some(match node.rule() {
        Rule::index => Suffix::Index(expressions(cx, node)?, node.span()),
        Rule::member => {
            let name = name(&node.first()?);
            let arguments = match node.child(Rule::arguments) {
                Some(call) => Some(arguments(cx, &name, &call)?),
                None => None,
            };
            Suffix::Member(name, arguments)
        }
        _ => Suffix::Dereference(node.span()),
    })
}

fn arguments(cx: &mut Context<'_>, name: &Word, node: &Node<'_>) -> Option<Arguments> {
    Some(Arguments { values: expressions(cx, node)?, span: name.span.to(node.span()) })
}

fn atom(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Atom> {
    let (text, span) = (node.text(), node.span());
    let constant = match node.rule() {
        Rule::integer => literals::integer(cx, text, 10, span),
        Rule::real => literals::real(cx, text, span),
        Rule::boolean => Constant::Bool(text == "TRUE"),
        Rule::informal_boolean => Constant::Bool(text.eq_ignore_ascii_case("#TRUE#")),
        Rule::string => Constant::Text(string_value(text).into()),
        Rule::date => date(cx, text, span),
        Rule::quoted_date => date(cx, unquoted(node.first()?.text()), span),
        Rule::character => return Some(character(cx, unquoted(text), span)),
        Rule::group => {
            return Some(Atom::Group(expression(cx, &node.child(Rule::enclosed)?)?, span));
        }
        Rule::informal_list => return Some(Atom::List(expressions(cx, node)?, span)),
        Rule::new_object => {
            let values = match node.child(Rule::arguments) {
                Some(call) => expressions(cx, &call)?,
                None => Vec::new(),
            };
            return Some(Atom::New(name(&node.child(Rule::name)?), Arguments { values, span }));
        }
        _ => return Some(Atom::Name(name(node))),
    };
    Some(Atom::Literal(constant, span))
}

/// A name as it looks: with the letters of each ligature, and without what has no width.
pub(super) fn name(node: &Node<'_>) -> Word {
    const LIGATURES: [(char, &str); 7] = [
        ('ﬀ', "ff"),
        ('ﬁ', "fi"),
        ('ﬂ', "fl"),
        ('ﬃ', "ffi"),
        ('ﬄ', "ffl"),
        ('ﬅ', "st"),
        ('ﬆ', "st"),
    ];
    if node.text().is_ascii() {
        return node.word();
    }
    let visible = node.text().replace(is_invisible, "");
    let text = LIGATURES.iter().fold(visible, |text, &(joined, apart)| text.replace(joined, apart));
    Word { text: text.into(), span: node.span() }
}

/// Where a string goes on over another line, one space stands for the break.
pub(super) fn string_value(literal: &str) -> String {
    let mut rows = unquoted(literal).split('\n');
    let first = rows.next().unwrap_or_default().to_owned();
    rows.fold(first, |text, row| format!("{} {}", text.trim_end(), row.trim_start()))
}

fn unquoted(text: &str) -> &str {
    let mut inside = text.chars();
    inside.next();
    inside.next_back();
    inside.as_str()
}

fn date(cx: &mut Context<'_>, text: &str, span: Span) -> Constant {
    Constant::Date(Date::parse(text).unwrap_or_else(|| {
        let error = Diagnostic::error(Code::InvalidLiteral, span, "There is no such date");
        cx.report_syntax(error.help("Write the day, the month and the year, as in `28/02/2025`."));
        Date::START_OF_1900
    }))
}

fn character(cx: &mut Context<'_>, inside: &str, span: Span) -> Atom {
    let mut characters = inside.chars();
    match (characters.next(), characters.next()) {
        (only, None) => Atom::Character(only, span),
        _ => {
            let message = "Officially, single quotes hold exactly one character";
            let warning = Diagnostic::warning(Code::InformalOperator, span, message)
                .help("Put a STRING in double quotes.");
            cx.report_syntax(if inside.contains('"') {
                warning
            } else {
                warning.respell(span, format!("\"{inside}\""))
            });
            Atom::Literal(Constant::Text(inside.into()), span)
        }
    }
}
