//! The informal forms that can be told from the text alone, each with its official spelling.

use pseudo_frontend::{Context, Word};
use pseudo_grammars::cie::Rule;
use pseudo_source::{Code, Diagnostic, Span};

use super::expressions::official_operator;
use super::{Node, parts};
use crate::informal;
use crate::lexicon;

/// Finds one informal form in a node.
type Form = fn(&Node<'_>) -> Option<Diagnostic>;

/// Warns of whatever is informal in one node, but not its children.
pub(super) fn check(cx: &mut Context<'_>, node: &Node<'_>) {
    let forms: &[Form] = match node.rule() {
        Rule::assignments => &[several_assignments],
        Rule::assignment => &[compound_sign, assignment_sign],
        Rule::informal_stored_input => &[stored_input],
        Rule::constant => &[declared_constant, constant_sign],
        Rule::CONST => {
            &[|word| Some(informal::spelling(Code::InformalDeclaration, &word.word(), "CONSTANT"))]
        }
        Rule::declaration => &[declaring_words, first_value],
        Rule::informal_untyped_declaration => &[untyped_declaration],
        Rule::data_type => &[nested_arrays],
        Rule::informal_boolean => &[boolean_between_hashes],
        Rule::parameter => &[declaring_words],
        Rule::informal_spare_array => &[spare_array],
        Rule::informal_string => &[sized_string],
        Rule::array_of | Rule::informal_array => &[open_array, split_bounds, colon_for_of],
        Rule::bounds => &[bounds_sign],
        Rule::informal_returns => &[returns],
        Rule::for_header | Rule::pasted_for => {
            &[assignment_sign, spare_brackets, for_with_do, for_with_from, for_with_downto]
        }
        Rule::if_header | Rule::informal_else_if => &[spare_brackets],
        Rule::while_header => &[spare_brackets, while_with_then],
        Rule::informal_spare_colon => &[spare_colon],
        Rule::label => &[several_labels],
        Rule::test => &[|test| Some(range_sign(test.child(Rule::informal_dots)?.span()))],
        Rule::informal_semicolon => &[semicolon],
        Rule::address_of | Rule::informal_comparison | Rule::informal_operator => &[operator],
        Rule::output | Rule::input => return missing_commas(cx, node),
        Rule::end_if
        | Rule::end_for
        | Rule::end_while
        | Rule::end_case
        | Rule::end_procedure
        | Rule::end_function
        | Rule::end_type
        | Rule::end_class => {
            split_closer(cx, node);
            &[spare_brackets, named_closer]
        }
        Rule::name | Rule::member_name | Rule::type_name | Rule::FROM | Rule::DOWNTO => &[],
        // These may be a procedure's name, which only the checker knows.
        Rule::PRINT | Rule::OUTPUT | Rule::INPUT | Rule::READ | Rule::BREAK | Rule::CONTINUE => &[],
        Rule::READFILE | Rule::WRITEFILE | Rule::CLOSEFILE | Rule::SEEK => &[],
        Rule::GETRECORD | Rule::PUTRECORD | Rule::CLOSE => &[],
        Rule::BEGIN | Rule::START | Rule::STOP | Rule::EXITFOR | Rule::EXITWHILE => &[],
        Rule::pasted_tail | Rule::pasted_alternative => &[],
        Rule::file_mode => &[file_mode],
        _ => &[keyword_case],
    };
    forms.iter().filter_map(|form| form(node)).for_each(|warning| report(cx, warning));
}

/// A respelling has spaces round it where it may need them. These go if the text has its own.
pub(super) fn report(cx: &mut Context<'_>, mut warning: Diagnostic) {
    let file = cx.sources.file_of(warning.primary.span);
    for (span, text) in warning.fix.iter_mut().flat_map(|fix| &mut fix.edits) {
        let before = file.slice(Span { end: span.start, ..file.span() });
        let after = file.slice(Span { start: span.end, ..file.span() });
        if text.ends_with(' ') && after.chars().next().is_none_or(char::is_whitespace) {
            text.pop();
        }
        if text.starts_with(' ') && before.ends_with(' ') {
            text.remove(0);
        }
    }
    cx.report_syntax(warning);
}

/// Warns of the child of this rule, if there is one, with a fix that deletes it.
fn spare(parent: &Node<'_>, rule: Rule, message: &str) -> Option<Diagnostic> {
    let word = parent.child(rule)?.span();
    let before = parent.children().filter(|part| part.span().end <= word.start).last()?.span();
    let warning = Diagnostic::warning(Code::InformalBlock, word, message);
    Some(warning.help("Remove it.").respell(before.after().to(word), ""))
}

fn keyword_case(node: &Node<'_>) -> Option<Diagnostic> {
    let text = node.text();
    let is_informal = node.first().is_none()
        && text.bytes().any(|byte| byte.is_ascii_lowercase())
        && text.bytes().all(|byte| byte.is_ascii_alphabetic());
    is_informal.then(|| informal::case(&node.word()))?
}

fn assignment_sign(node: &Node<'_>) -> Option<Diagnostic> {
    let sign = node.child(Rule::equals).or_else(|| node.child(Rule::informal_sign))?;
    let message = format!("A value is stored with `←`, not `{}`", sign.text());
    let warning = Diagnostic::warning(Code::InformalAssignment, sign.span(), message);
    Some(warning.help("Write `←`, which you can type as `<-`.").respell(sign.span(), "←"))
}

/// In a constant, `=` is official.
fn constant_sign(node: &Node<'_>) -> Option<Diagnostic> {
    node.child(Rule::informal_sign).and(assignment_sign(node))
}

fn declared_constant(node: &Node<'_>) -> Option<Diagnostic> {
    let (word, next) = (node.child(Rule::DECLARE)?.span(), node.children().nth(1)?.span());
    let warning =
        Diagnostic::warning(Code::InformalDeclaration, word, "A constant has no `DECLARE`");
    Some(warning.help("Remove it.").respell(word.to(next.before()), ""))
}

fn compound_sign(node: &Node<'_>) -> Option<Diagnostic> {
    let sign = node.child(Rule::informal_compound_sign)?;
    let (target, value) = (node.first()?, node.child(Rule::expression)?);
    let official = format!("← {} {}", target.text(), sign.text().trim_end_matches('='));
    let warning = informal::unofficial(Code::InformalAssignment, &sign.word())
        .help("Write it out in full, as in `Total ← Total + 1`.");
    // A call in the target would be made twice.
    if target.descendants().any(|part| part.rule() == Rule::arguments) {
        return Some(warning);
    }
    let warning = warning.respell(sign.span(), official);
    Some(match value.children().nth(1) {
        Some(_) => warning.respell(value.span().before(), "(").respell(value.span().after(), ")"),
        None => warning,
    })
}

fn several_assignments(node: &Node<'_>) -> Option<Diagnostic> {
    let second = parts(node).nth(1)?.span();
    let spans: Vec<Span> = parts(node).map(|each| each.span()).collect();
    let message = "Each assignment has a line to itself";
    let warning = Diagnostic::warning(Code::InformalAssignment, second, message)
        .help("Start a new line in place of the comma.");
    // A comment between two of them must not be lost.
    let is_plain = !node.text().contains('\n') && !node.text().contains("/*");
    let gaps = spans.windows(2).map(|pair| Span { start: pair[0].end, end: pair[1].start });
    Some(gaps.filter(|_| is_plain).fold(warning, |warning, gap| warning.respell(gap, "\n")))
}

fn declaring_words(node: &Node<'_>) -> Option<Diagnostic> {
    if let Some(word) = node.child(Rule::OF) {
        let message = "The type in a declaration follows `:`";
        let warning = Diagnostic::warning(Code::InformalDeclaration, word.span(), message);
        return Some(warning.help("Write `:` in place of `OF`.").respell(word.span(), ":"));
    }
    let edits = [(node.child(Rule::DIM), "DECLARE"), (node.child(Rule::AS), ":")];
    let mut edits = edits.into_iter().filter_map(|(word, official)| Some((word?, official)));
    let (first, official) = edits.next()?;
    let warning = informal::spelling(Code::InformalDeclaration, &first.word(), official);
    Some(edits.fold(warning, |warning, (word, official)| {
        warning.help("Write `DECLARE Name : Type`.").respell(word.span(), official)
    }))
}

fn first_value(node: &Node<'_>) -> Option<Diagnostic> {
    let value = node.child(Rule::informal_value)?;
    let message = "A declaration does not give a value";
    let warning = Diagnostic::warning(Code::InformalDeclaration, value.span(), message)
        .help("Assign the value on the next line.");
    let (ty, sign) = (node.child(Rule::data_type)?.span(), value.first()?.span());
    let names: Vec<Node<'_>> = node.all(Rule::declared).filter_map(|each| each.first()).collect();
    Some(match &names[..] {
        [only] if ty.end <= sign.start => {
            warning.respell(ty.after().to(sign), format!("\n{} ←", only.text()))
        }
        _ => warning,
    })
}

fn untyped_declaration(node: &Node<'_>) -> Option<Diagnostic> {
    let message = "A declaration gives a type, and not a value";
    let warning = Diagnostic::warning(Code::InformalDeclaration, node.span(), message);
    Some(warning.help("Write it as in `DECLARE Count : INTEGER`, and assign on the next line."))
}

fn nested_arrays(node: &Node<'_>) -> Option<Diagnostic> {
    let inner = node.all(Rule::array_of).nth(1)?.first()?.span();
    let message = "Officially, an array's elements are not arrays";
    let warning = Diagnostic::warning(Code::InformalArray, inner, message);
    Some(warning.help("Give one array both pairs of bounds, as in `ARRAY[1:3, 1:8]`."))
}

fn boolean_between_hashes(node: &Node<'_>) -> Option<Diagnostic> {
    let official = node.text().trim_matches('#').to_ascii_uppercase();
    Some(informal::spelling(Code::InformalOperator, &node.word(), &official))
}

fn file_mode(node: &Node<'_>) -> Option<Diagnostic> {
    let mode = node.first()?;
    let official = match mode.rule() {
        Rule::INPUT => "READ",
        Rule::OUTPUT => "WRITE",
        _ => return keyword_case(&mode),
    };
    let message = format!("Officially, a file is opened `FOR {official}`");
    let warning = Diagnostic::warning(Code::InformalIo, mode.span(), message);
    Some(warning.help(format!("Write `{official}`.")).respell(mode.span(), official))
}

fn spare_brackets(node: &Node<'_>) -> Option<Diagnostic> {
    let (open, close) = (node.child(Rule::spare_open)?, node.child(Rule::spare_close)?);
    let (open, close) = (open.span(), close.span());
    let warning =
        Diagnostic::warning(Code::InformalBlock, open.to(close), "This needs no brackets")
            .help("Remove them. In a mark scheme, they only show what may be left out.");
    Some(warning.respell(open, " ").respell(close, ""))
}

fn returns(node: &Node<'_>) -> Option<Diagnostic> {
    let message = "A function's type follows `RETURNS`";
    Some(
        Diagnostic::warning(Code::InformalDeclaration, node.span(), message)
            .help(format!("Write `RETURNS` in place of `{}`.", node.text()))
            .respell(
                node.span(),
                if node.has(Rule::AS) || node.has(Rule::RETURN) { "RETURNS" } else { " RETURNS " },
            ),
    )
}

fn sized_string(node: &Node<'_>) -> Option<Diagnostic> {
    let message = "A STRING has no set length, so this one is ignored";
    Some(
        Diagnostic::warning(Code::InformalDeclaration, node.span(), message)
            .help("Write just `STRING`.")
            .respell(node.span(), "STRING"),
    )
}

fn open_array(node: &Node<'_>) -> Option<Diagnostic> {
    let word = node.first()?.span();
    let warning = |message| Diagnostic::warning(Code::InformalDeclaration, word, message);
    if node.rule() == Rule::informal_array {
        let warning = warning("This array does not say what it holds");
        return Some(warning.help("Give the type of its elements, as in `ARRAY[] OF INTEGER`."));
    }
    (!node.has(Rule::dimensions)).then(|| {
        warning("`ARRAY` is followed by square brackets")
            .help("Give the bounds, as in `ARRAY[1:10]`, or for a parameter of any size `ARRAY[]`.")
            .respell(word.after(), "[]")
    })
}

fn spare_array(node: &Node<'_>) -> Option<Diagnostic> {
    let message = "An array's bounds follow the word `ARRAY`";
    let warning = Diagnostic::warning(Code::InformalDeclaration, node.span(), message);
    Some(
        warning
            .help("Write it as in `DECLARE Scores : ARRAY[1:10] OF INTEGER`.")
            .respell(node.span(), ""),
    )
}

fn colon_for_of(node: &Node<'_>) -> Option<Diagnostic> {
    let colon = node.child(Rule::colon)?.span();
    let message = "The type of an array's elements follows `OF`";
    let warning = Diagnostic::warning(Code::InformalDeclaration, colon, message);
    Some(warning.help("Write `OF` in place of `:`.").respell(colon, " OF "))
}

fn bounds_sign(node: &Node<'_>) -> Option<Diagnostic> {
    let sign = node.child(Rule::informal_dots).or_else(|| node.child(Rule::TO))?.span();
    let message = "An array's bounds have `:` between them";
    let warning = Diagnostic::warning(Code::InformalDeclaration, sign, message);
    Some(warning.help("Write them as in `ARRAY[1:10]`.").respell(sign, ":"))
}

fn split_bounds(node: &Node<'_>) -> Option<Diagnostic> {
    let pairs: Vec<Span> = node.all(Rule::dimensions).map(|pair| pair.span()).collect();
    let message = "An array's dimensions share one pair of brackets";
    let warning = Diagnostic::warning(Code::InformalArray, *pairs.get(1)?, message)
        .help("Put commas between them, as in `ARRAY[1:3, 1:8]`.");
    Some(informal::with_joined_brackets(warning, &pairs))
}

fn semicolon(node: &Node<'_>) -> Option<Diagnostic> {
    Some(
        Diagnostic::warning(
            Code::InformalOperator,
            node.span(),
            "A statement does not end with `;`",
        )
        .help("Remove it: the end of the line is enough.")
        .respell(node.span(), ""),
    )
}

fn several_labels(node: &Node<'_>) -> Option<Diagnostic> {
    let second = node.all(Rule::test).nth(1)?;
    let message = "A CASE label has one value or one range";
    let warning = Diagnostic::warning(Code::InformalBlock, second.span(), message);
    Some(warning.help("Give each value a branch of its own, or use a range such as `1 TO 3`."))
}

fn split_closer(cx: &mut Context<'_>, node: &Node<'_>) {
    let Some((end, second)) = node.child(Rule::END).zip(node.children().nth(1)) else { return };
    let official = match second.rule() {
        Rule::FOR if cx.options.edition != Some("9608") => "NEXT".to_owned(),
        _ => format!("END{}", second.text().to_ascii_uppercase()),
    };
    let span = end.span().to(second.span());
    let written = Word { text: cx.quote(span).into(), span };
    cx.report_syntax(informal::spelling(Code::InformalBlock, &written, &official));
}

fn named_closer(node: &Node<'_>) -> Option<Diagnostic> {
    let warning = spare(node, Rule::name, "A routine's name is not repeated at its end");
    warning.filter(|_| node.rule() != Rule::end_for)
}

fn for_with_do(node: &Node<'_>) -> Option<Diagnostic> {
    spare(node, Rule::DO, "A FOR loop has no `DO`").filter(|_| !node.has(Rule::spare_open))
}

fn for_with_from(node: &Node<'_>) -> Option<Diagnostic> {
    Some(informal::spelling(Code::InformalAssignment, &node.child(Rule::FROM)?.word(), "←"))
}

fn for_with_downto(node: &Node<'_>) -> Option<Diagnostic> {
    let word = node.child(Rule::DOWNTO)?.word();
    let end = node.all(Rule::expression).last()?.span().after();
    let warning = informal::unofficial(Code::InformalBlock, &word)
        .help("Count down with a step, as in `FOR Index ← 10 TO 1 STEP -1`.");
    Some(warning.respell(word.span, "TO").respell(end, " STEP -1"))
}

fn while_with_then(node: &Node<'_>) -> Option<Diagnostic> {
    spare(node, Rule::THEN, "A WHILE loop has no `THEN`")
}

fn spare_colon(node: &Node<'_>) -> Option<Diagnostic> {
    let warning = Diagnostic::warning(Code::InformalBlock, node.span(), "No `:` is needed here");
    Some(warning.help("Remove it.").respell(node.span(), " "))
}

/// For what stands in place of TO in a CASE label.
pub(super) fn range_sign(sign: Span) -> Diagnostic {
    Diagnostic::warning(Code::InformalBlock, sign, "A range has `TO` between its ends")
        .help("Write it as in `1 TO 10`.")
        .respell(sign, " TO ")
}

fn stored_input(node: &Node<'_>) -> Option<Diagnostic> {
    let (keyword, target) = (node.child(Rule::INPUT)?.span(), node.first()?);
    let message = "Officially, `INPUT` comes before the variable that it fills";
    let warning =
        Diagnostic::warning(Code::InformalIo, keyword, message).help("Write `INPUT Name`.");
    let input = format!("INPUT {}", target.text());
    Some(match node.child(Rule::enclosed) {
        Some(prompt) => warning.fix(node.span(), format!("OUTPUT {}\n{input}", prompt.text())),
        None => warning.respell(node.span(), input),
    })
}

fn missing_commas(cx: &mut Context<'_>, node: &Node<'_>) {
    for (before, symbol) in parts(node).zip(parts(node).skip(1)) {
        if symbol.rule() != Rule::informal_no_comma {
            continue;
        }
        let gap = before.span().after().to(symbol.span());
        let rest = node.text().get((gap.start - node.span().start) as usize..).unwrap_or_default();
        report(
            cx,
            if before.text().ends_with('"') && rest.starts_with('"') {
                lexicon::quote_in_string(Span { start: gap.start - 1, end: gap.start + 1 })
            } else {
                Diagnostic::warning(
                    Code::InformalIo,
                    before.span(),
                    "A comma goes after this value",
                )
                .help("Put a comma between each value and the next.")
                .respell(gap, ", ")
            },
        );
    }
}

fn operator(node: &Node<'_>) -> Option<Diagnostic> {
    let official = if node.text() == "@" { "^" } else { official_operator(node.text())?.0 };
    let is_word = official.starts_with(char::is_alphabetic);
    let spaced = if is_word { format!(" {official} ") } else { official.to_owned() };
    let warning = informal::unofficial(Code::InformalOperator, &node.word());
    Some(warning.help(format!("Write `{official}`.")).respell(node.span(), spaced))
}
