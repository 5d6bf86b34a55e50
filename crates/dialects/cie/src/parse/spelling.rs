//! The informal forms that can be told from the text alone, each with its official spelling.

use pseudo_frontend::{Context, Word};
use pseudo_grammars::cie::Rule;
use pseudo_source::{Code, Diagnostic, Span};

use super::Node;
use crate::check::informal;

/// Warns of whatever is informal in one node, leaving its children to their own turns.
pub(super) fn check(cx: &mut Context<'_>, node: &Node<'_>) {
    let warning = match node.rule() {
        Rule::assignments => several_assignments(node),
        Rule::assignment => compound_sign(node).or_else(|| assignment_sign(node)),
        Rule::constant => node.child(Rule::colon_equals).and_then(|_| assignment_sign(node)),
        Rule::for_header => {
            let informal = assignment_sign(node).into_iter().chain(for_with_do(node));
            return informal.for_each(|warning| cx.report_syntax(warning));
        }
        Rule::declaration => {
            let informal = declaring_words(node).into_iter().chain(first_value(node));
            return informal.for_each(|warning| cx.report_syntax(warning));
        }
        Rule::parameter => declaring_words(node),
        Rule::CONST => {
            Some(informal::spelling(Code::InformalDeclaration, &node.word(), "CONSTANT"))
        }
        Rule::bounds => bounds_sign(node),
        Rule::semicolon => Some(semicolon(node)),
        Rule::address_of if node.text() == "@" => Some(foreign_operator(node, "^")),
        Rule::informal_returns => Some(returns(node)),
        Rule::sized_string => Some(sized_string(node)),
        Rule::array_of | Rule::any_array => open_array(node).or_else(|| split_bounds(node)),
        Rule::label => several_labels(node),
        Rule::end_if
        | Rule::end_for
        | Rule::end_while
        | Rule::end_case
        | Rule::end_procedure
        | Rule::end_function
        | Rule::end_type
        | Rule::end_class => split_closer(cx, node),
        Rule::equal_sign => Some(foreign_operator(node, "=")),
        Rule::not_equal_sign => Some(foreign_operator(node, "<>")),
        Rule::and_sign => Some(foreign_operator(node, "AND")),
        Rule::or_sign => Some(foreign_operator(node, "OR")),
        Rule::name | Rule::member_name | Rule::type_name => None,
        // These may be a procedure's name, which only the checker knows.
        Rule::PRINT | Rule::OUTPUT | Rule::INPUT | Rule::READ | Rule::BREAK | Rule::CONTINUE => {
            None
        }
        Rule::READFILE | Rule::WRITEFILE | Rule::CLOSEFILE | Rule::SEEK => None,
        Rule::GETRECORD | Rule::PUTRECORD | Rule::CLOSE => None,
        Rule::BEGIN | Rule::START | Rule::STOP => None,
        Rule::file_mode => node.child(Rule::READ).and_then(|mode| keyword_case(&mode)),
        _ => keyword_case(node),
    };
    if let Some(warning) = warning {
        cx.report_syntax(warning);
    }
}

fn keyword_case(node: &Node<'_>) -> Option<Diagnostic> {
    let text = node.text();
    let is_informal = text.bytes().all(|byte| byte.is_ascii_alphabetic())
        && text.bytes().any(|byte| byte.is_ascii_lowercase())
        && node.first().is_none();
    is_informal.then(|| informal::case(&node.word()))?
}

fn assignment_sign(node: &Node<'_>) -> Option<Diagnostic> {
    let sign = node.child(Rule::equals).or_else(|| node.child(Rule::colon_equals))?;
    let message = format!("A value is stored with `←`, not `{}`", sign.text());
    let warning = Diagnostic::warning(Code::InformalAssignment, sign.span(), message);
    Some(warning.help("Write `←`, which you can type as `<-`.").respell(sign.span(), "←"))
}

fn compound_sign(node: &Node<'_>) -> Option<Diagnostic> {
    let sign = node.child(Rule::compound_sign)?;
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
    let spans: Vec<Span> = node.children().map(|each| each.span()).collect();
    let message = "Each assignment has a line to itself";
    let warning = Diagnostic::warning(Code::InformalAssignment, *spans.get(1)?, message)
        .help("Start a new line in place of the comma.");
    // A comment between two of them must not be lost.
    let is_plain = !node.text().contains('\n') && !node.text().contains("/*");
    let gaps = spans.windows(2).map(|pair| Span { start: pair[0].end, end: pair[1].start });
    Some(gaps.filter(|_| is_plain).fold(warning, |warning, gap| warning.respell(gap, "\n")))
}

fn for_with_do(node: &Node<'_>) -> Option<Diagnostic> {
    let mut parts = node.children().rev();
    let word = parts.next().filter(|last| last.rule() == Rule::DO)?.span();
    let with_space = Span { start: parts.next()?.span().end, end: word.end };
    let warning = Diagnostic::warning(Code::InformalBlock, word, "A FOR loop has no `DO`");
    Some(warning.help("Remove it.").respell(with_space, ""))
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
    let value = node.child(Rule::first_value)?;
    let message = "A declaration does not give a value";
    let warning = Diagnostic::warning(Code::InformalDeclaration, value.span(), message)
        .help("Assign the value on the next line.");
    let (ty, sign) = (node.child(Rule::data_type)?.span(), value.first()?.span());
    let names: Vec<Node<'_>> = node.all(Rule::declared).filter_map(|each| each.first()).collect();
    Some(match &names[..] {
        [only] => warning.respell(ty.after().to(sign), format!("\n{} ←", only.text())),
        _ => warning,
    })
}

fn returns(node: &Node<'_>) -> Diagnostic {
    let message = "A function's type follows `RETURNS`";
    Diagnostic::warning(Code::InformalDeclaration, node.span(), message)
        .help(format!("Write `RETURNS` in place of `{}`.", node.text()))
        .respell(node.span(), if node.has(Rule::colon) { " RETURNS " } else { "RETURNS" })
}

fn sized_string(node: &Node<'_>) -> Diagnostic {
    let message = "A STRING has no set length, so this one is ignored";
    Diagnostic::warning(Code::InformalDeclaration, node.span(), message)
        .help("Write just `STRING`.")
        .respell(node.span(), "STRING")
}

fn open_array(node: &Node<'_>) -> Option<Diagnostic> {
    let word = node.first()?.span();
    let warning = |message| Diagnostic::warning(Code::InformalDeclaration, word, message);
    if node.rule() == Rule::any_array {
        let warning = warning("This array does not say what it holds");
        return Some(warning.help("Give the type of its elements, as in `ARRAY[] OF INTEGER`."));
    }
    (!node.has(Rule::dimensions)).then(|| {
        warning("`ARRAY` is followed by square brackets")
            .help("Give the bounds, as in `ARRAY[1:10]`, or for a parameter of any size `ARRAY[]`.")
            .respell(word.after(), "[]")
    })
}

fn bounds_sign(node: &Node<'_>) -> Option<Diagnostic> {
    let sign = node.child(Rule::dots).or_else(|| node.child(Rule::TO))?.span();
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

fn semicolon(node: &Node<'_>) -> Diagnostic {
    Diagnostic::warning(Code::InformalOperator, node.span(), "A statement does not end with `;`")
        .help("Remove it: the end of the line is enough.")
        .respell(node.span(), "")
}

fn several_labels(node: &Node<'_>) -> Option<Diagnostic> {
    let second = node.all(Rule::test).nth(1)?;
    let message = "A CASE label has one value or one range";
    let warning = Diagnostic::warning(Code::InformalBlock, second.span(), message);
    Some(warning.help("Give each value a branch of its own, or use a range such as `1 TO 3`."))
}

fn split_closer(cx: &Context<'_>, node: &Node<'_>) -> Option<Diagnostic> {
    let (end, second) = (node.child(Rule::END)?, node.children().nth(1)?);
    let official = match second.rule() {
        Rule::FOR if cx.options.edition != Some("9608") => "NEXT".to_owned(),
        _ => format!("END{}", second.text().to_ascii_uppercase()),
    };
    let span = end.span().to(second.span());
    let written = Word { text: cx.quote(span).into(), span };
    Some(informal::spelling(Code::InformalBlock, &written, &official))
}

fn foreign_operator(node: &Node<'_>, official: &str) -> Diagnostic {
    let is_word = official.starts_with(char::is_alphabetic);
    let spaced = if is_word { format!(" {official} ") } else { official.to_owned() };
    informal::unofficial(Code::InformalOperator, &node.word())
        .help(format!("Write `{official}`."))
        .respell(node.span(), spaced)
}

/// Warns of each `/* */` comment. One that ends its line can be respelled.
pub(super) fn check_comments(cx: &mut Context<'_>) {
    let file = cx.sources.main().clone();
    let spans: Vec<Span> = cx.program.comments.iter().map(|comment| comment.span).collect();
    for span in spans {
        let inside = file.slice(span).strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/"));
        let Some(inside) = inside else { continue };
        let opener = Span { end: span.start + 2, ..span };
        let warning =
            Diagnostic::warning(Code::InformalOperator, opener, "A comment starts with `//`")
                .help("Put `//` before each line of it.");
        let rest = file.slice(Span { start: span.end, end: file.span().end });
        let ends_line =
            rest.trim_start_matches([' ', '\t']).chars().next().is_none_or(|c| c == '\n');
        let lines: Vec<String> = inside
            .trim()
            .split('\n')
            .map(|line| format!("// {}", line.trim()).trim_end().to_owned())
            .collect();
        cx.report_syntax(if ends_line { warning.respell(span, lines.join("\n")) } else { warning });
    }
}
