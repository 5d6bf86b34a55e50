//! Which syllabus has which form, for a program that is held to one.

use pseudo_frontend::{Context, Node};
use pseudo_grammars::cie::Rule;
use pseudo_source::wording::list;
use pseudo_source::{Code, Diagnostic, Span};

/// The syllabuses that have something, in their guides or in their exam papers.
pub(crate) type Syllabuses = &'static [&'static str];

pub(crate) const ALL: Syllabuses = &["9618", "9608", "0478"];
pub(crate) const A_LEVEL: Syllabuses = &["9618", "9608"];
pub(crate) const CURRENT: Syllabuses = &["9618", "0478"];
pub(crate) const NOT_9618: Syllabuses = &["9608", "0478"];
pub(crate) const ONLY_9618: Syllabuses = &["9618"];
pub(crate) const ONLY_9608: Syllabuses = &["9608"];
pub(crate) const ONLY_0478: Syllabuses = &["0478"];

/// The warning for something that the chosen syllabus lacks, if it does.
pub(crate) fn lack(
    cx: &Context<'_>,
    what: &str,
    span: Span,
    has: Syllabuses,
) -> Option<Diagnostic> {
    let chosen = cx.options.edition.filter(|chosen| !has.contains(chosen))?;
    let message = format!("Syllabus {chosen} does not have {what}");
    let warning = Diagnostic::warning(Code::NotInSyllabus, span, message);
    let others = if has.is_empty() { "no syllabus".into() } else { list(has, "and") };
    let help = format!("Write this another way for a {chosen} exam.");
    Some(warning.label(format!("this belongs to {others}")).help(help))
}

/// Checks one node, but not its children.
pub(crate) fn check_form(cx: &mut Context<'_>, node: &Node<'_, Rule>) {
    if cx.options.edition.is_some()
        && let Some(warning) = respelled(cx, node).or_else(|| missing(cx, node))
    {
        cx.report_syntax(warning);
    }
}

/// A form for which the syllabus has another spelling.
fn respelled(cx: &Context<'_>, node: &Node<'_, Rule>) -> Option<Diagnostic> {
    let is_a_level = cx.options.edition != Some("0478");
    let (part, what, has, instead) = match node.rule() {
        Rule::NEXT => (*node, "`NEXT`", CURRENT, "ENDFOR"),
        Rule::ENDFOR => (*node, "`ENDFOR`", ONLY_9608, "NEXT"),
        Rule::BYVAL if is_a_level => (*node, "`BYVAL`", ONLY_9618, "BYVALUE"),
        Rule::BYVALUE if is_a_level => (*node, "`BYVALUE`", ONLY_9608, "BYVAL"),
        Rule::constant => match node.child(Rule::arrow) {
            Some(arrow) => (arrow, "an arrow in a constant", ONLY_0478, "="),
            None => (node.child(Rule::equals)?, "`=` in a constant", A_LEVEL, "←"),
        },
        Rule::while_header => return while_with_do(cx, node),
        _ => return None,
    };
    let warning = lack(cx, what, part.span(), has)?;
    Some(warning.help(format!("Write `{instead}`.")).respell(part.span(), instead))
}

fn while_with_do(cx: &Context<'_>, node: &Node<'_, Rule>) -> Option<Diagnostic> {
    let end = node.child(Rule::expression)?.span().after();
    Some(match node.child(Rule::DO) {
        Some(word) => lack(cx, "`DO` after WHILE", word.span(), NOT_9618)?
            .help("Remove it.")
            .respell(end.to(word.span()), ""),
        None => lack(cx, "WHILE without `DO`", node.span(), ONLY_9618)?
            .help("Add `DO` after the condition.")
            .respell(end, " DO"),
    })
}

fn missing(cx: &Context<'_>, node: &Node<'_, Rule>) -> Option<Diagnostic> {
    let (what, has) = match node.rule() {
        Rule::declared | Rule::target | Rule::constant | Rule::for_header => {
            return underscore(cx, node);
        }
        Rule::procedure | Rule::function => return underscore(cx, node),
        Rule::date | Rule::quoted_date => ("dates", A_LEVEL),
        Rule::type_name if node.text() == "DATE" => ("dates", A_LEVEL),
        Rule::record => ("records", A_LEVEL),
        Rule::enumeration => ("enumerated types", ONLY_9618),
        Rule::pointer_to | Rule::address_of | Rule::dereference => ("pointers", ONLY_9618),
        Rule::set_of | Rule::set_values => ("sets", ONLY_9618),
        Rule::subrange => ("subranges", ONLY_9618),
        Rule::class | Rule::new_object => ("classes", ONLY_9618),
        Rule::dimensions if node.all(Rule::bounds).count() > 2 => {
            ("more than two dimensions", &[][..])
        }
        Rule::join => ("`&`", A_LEVEL),
        Rule::power => ("`^` for a power", CURRENT),
        Rule::BYREF | Rule::BYVAL | Rule::BYVALUE => ("ways to pass a parameter", A_LEVEL),
        Rule::APPEND => ("`APPEND`", A_LEVEL),
        Rule::RANDOM | Rule::SEEK | Rule::GETRECORD | Rule::PUTRECORD => ("random files", A_LEVEL),
        _ => return None,
    };
    lack(cx, what, node.span(), has)
}

/// A name is checked where it is declared or assigned, but not wherever it is read.
fn underscore(cx: &Context<'_>, parent: &Node<'_, Rule>) -> Option<Diagnostic> {
    let name = parent.child(Rule::name).filter(|name| name.text().contains('_'))?;
    let warning = lack(cx, "`_` in names", name.span(), ONLY_9618)?;
    Some(warning.help("Start each word of the name with a capital, as in `TicketPrice`."))
}
