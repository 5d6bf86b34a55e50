//! Explanations of the slips that are AVP's own. The shared ones cover the rest.

use pseudo_frontend::scan::{Token, TokenKind};
use pseudo_frontend::{BadLine, Context, errors};
use pseudo_ir::BinaryOp;
use pseudo_source::wording::brief;
use pseudo_source::{Code, Diagnostic, Span, suggest};

use super::LEXICON;
use crate::ast::{Action, Expr, ExprKind, Op};
use crate::check;

/// Why a line does not parse.
pub(crate) fn explain(line: &BadLine<'_>) -> Option<Diagnostic> {
    let explanations = [
        beyond_ascii,
        keyword_assigned,
        name_with_no_letter,
        bare_end,
        assignment_as_condition,
        two_statements,
        print_with_no_brackets,
        bare_fraction,
    ];
    explanations.iter().find_map(|explanation| explanation(line))
}

/// The check of the whole text says the same, so the two count as one error.
fn beyond_ascii(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.tokens.iter().find_map(|token| {
        let (at, character) = token.text.char_indices().find(|(_, c)| !c.is_ascii())?;
        Some(check::bad_character(character, token.span.start as usize + at))
    })
}

fn keyword_assigned(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [word, sign, ..] = &line.tokens[..] else { return None };
    (LEXICON.is_keyword(word.text) && sign.text == "=").then(|| reserved(word.text, word.span))
}

fn reserved(word: &str, span: Span) -> Diagnostic {
    let message = format!("`{word}` is a keyword, so it cannot be a name");
    Diagnostic::error(Code::ReservedWord, span, message).help("Choose another name.")
}

fn name_with_no_letter(line: &BadLine<'_>) -> Option<Diagnostic> {
    let has_no_letter =
        |text: &str| text.contains('_') && text.chars().all(|c| c == '_' || c.is_ascii_digit());
    let name = line.tokens.iter().find(|token| has_no_letter(token.text))?;
    let message = format!("`{}` is neither a name nor a Number", brief(name.text));
    let help = "A name needs at least one letter, and a Number has no `_`.";
    Some(Diagnostic::error(Code::InvalidName, name.span, message).help(help))
}

fn bare_end(line: &BadLine<'_>) -> Option<Diagnostic> {
    let span = line.find("^ end $")?;
    let error = Diagnostic::error(Code::SyntaxError, span, "This `end` does not say what it ends");
    Some(error.help("Write `end if`, `end while`, `end for` or `end fun`."))
}

fn assignment_as_condition(line: &BadLine<'_>) -> Option<Diagnostic> {
    let sign = line.tokens.get(line.stop).filter(|token| token.text == "=")?.span;
    let is_condition = ["if", "else", "while"].contains(&line.tokens.first()?.text);
    (is_condition && line.is_mended_by(sign, " == ")).then(|| {
        Diagnostic::error(Code::SyntaxError, sign, "A single `=` assigns; it does not compare")
            .help("Use `==` to test whether two values are equal.")
            .fix(sign, "==")
    })
}

fn two_statements(line: &BadLine<'_>) -> Option<Diagnostic> {
    let mark = line.tokens.get(line.stop.checked_sub(1)?)?;
    let second = line.tokens.get(line.stop)?.span.to(line.span.after());
    let help = match mark.text {
        ":" => "Move it to the next line, indented by 4 more spaces, and `end` the block below it.",
        ";" => "Move it to the next line.",
        _ => return None,
    };
    line.is_mended_by(mark.span.after(), "\n").then(|| {
        Diagnostic::error(Code::SyntaxError, second, "This statement needs a line of its own")
            .help(help)
    })
}

fn print_with_no_brackets(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [Token { text: "print", span, .. }, first, ..] = &line.tokens[..] else { return None };
    let (space, end) = (Span { start: span.end, end: first.span.start }, line.span.after());
    (line.stop == 1 && line.is_mended_by_all(&[(space, "("), (end, ")")])).then(|| {
        Diagnostic::error(Code::SyntaxError, *span, "`print` needs brackets around its values")
            .help("Write `print(value)`.")
            .fix(space, "(")
            .fix(end, ")")
    })
}

fn bare_fraction(line: &BadLine<'_>) -> Option<Diagnostic> {
    let [Token { text: ".", span, .. }, digits, ..] = line.tokens.get(line.stop..)? else {
        return None;
    };
    (digits.kind == TokenKind::Number && line.is_mended_by(span.before(), " 0")).then(|| {
        let message = "A Number needs a digit before its point";
        Diagnostic::error(Code::InvalidLiteral, span.to(digits.span), message)
            .help("Put a `0` in front.")
            .fix(span.before(), "0")
    })
}

/// Why a line that happens to parse is surely not what was meant.
pub(crate) fn explain_lookalike(cx: &Context<'_>, action: &Action) -> Option<Diagnostic> {
    match action {
        Action::Assign { target, .. } => {
            let word = cx.sources.text(target.span);
            LEXICON.is_keyword(word).then(|| reserved(word, target.span))
        }
        Action::Evaluate(Expr { kind: ExprKind::Variable(word), .. }) => {
            lone_word(cx, &word.text, word.span)
        }
        Action::Evaluate(Expr { kind: ExprKind::Chain(_, rest), .. }) => {
            // `count <- 1` reads as `count < -1`.
            let (less, _) = rest.first().filter(|(it, _)| it.op == Op::Binary(BinaryOp::Less))?;
            let arrow = Span { end: less.span.end + 1, ..less.span };
            (cx.sources.text(arrow) == "<-").then(|| {
                Diagnostic::error(Code::ForeignSyntax, arrow, "AVP does not assign with `<-`")
                    .help("Assign with `=`, as in `total = 0`.")
                    .fix(arrow, "=")
            })
        }
        Action::Evaluate(_) => None,
    }
}

fn lone_word(cx: &Context<'_>, word: &str, span: Span) -> Option<Diagnostic> {
    let closer = match word.to_ascii_lowercase().replace('_', "").as_str() {
        "endif" => "end if",
        "endwhile" => "end while",
        "endfor" => "end for",
        "endfun" | "endfunction" | "endprocedure" => "end fun",
        // In a session, a variable's name alone asks for its value.
        _ if cx.options.interactive => return None,
        _ => {
            let keyword = suggest::closest(word, ["break", "continue", "return"])?;
            return Some(errors::misspelt_keyword(word, span, keyword).fix(span, keyword));
        }
    };
    let error = Diagnostic::error(Code::ForeignSyntax, span, format!("AVP has no `{word}`"));
    Some(error.help(format!("Write `{closer}`, as two words.")).fix(span, closer))
}
