//! Lookalikes: lines that happen to parse, but are surely not what was meant.

use pseudo_frontend::{Context, errors, reserved_word};
use pseudo_source::{Code, Diagnostic, Span, suggest};

use crate::ast::{Action, Expr, ExprKind};
use crate::lexicon::LEXICON;

pub(super) fn explain(cx: &Context<'_>, action: &Action) -> Option<Diagnostic> {
    match action {
        Action::Assign { target, .. } => {
            let word = cx.sources.text(target.span);
            // `elseif` is a keyword only where it starts an arm.
            (LEXICON.is_keyword(word) && word != "elseif").then(|| reserved_word(word, target.span))
        }
        Action::Evaluate(Expr { kind: ExprKind::Variable(word), .. }) => {
            lone_word(cx, &word.text, word.span)
        }
        Action::Evaluate(value) => arrow(cx, value).or_else(|| misspelt_return(cx, value)),
    }
}

fn arrow(cx: &Context<'_>, value: &Expr) -> Option<Diagnostic> {
    let ExprKind::Chain(_, rest) = &value.kind else { return None };
    errors::arrow_read_as_comparison(cx, Diagnostic::error, rest.first()?.0.span)
}

/// `retrun -1` reads as a subtraction, and `retrun [0]` as an element.
fn misspelt_return(cx: &Context<'_>, value: &Expr) -> Option<Diagnostic> {
    let (ExprKind::Chain(first, _) | ExprKind::Indexed(first, _)) = &value.kind else {
        return None;
    };
    let ExprKind::Variable(word) = &first.kind else { return None };
    let keyword =
        suggest::closest(&word.text, ["return"]).filter(|_| !cx.shows_values_at(value.span))?;
    Some(errors::misspelt_keyword(&word.text, word.span, keyword).fix(word.span, keyword))
}

fn lone_word(cx: &Context<'_>, word: &str, span: Span) -> Option<Diagnostic> {
    let closer = match word.to_ascii_lowercase().replace('_', "").as_str() {
        "endif" => "end if",
        "endwhile" => "end while",
        "endfor" => "end for",
        "endfun" | "endfunction" | "endprocedure" => "end fun",
        // In a session, a variable's name alone asks for its value.
        _ if cx.shows_values_at(span) => return None,
        _ => {
            let alone =
                ["break", "continue", "return", "end if", "end while", "end for", "end fun"];
            let keyword = suggest::closest(word, alone)?;
            return Some(errors::misspelt_keyword(word, span, keyword).fix(span, keyword));
        }
    };
    let error = Diagnostic::error(Code::ForeignSyntax, span, format!("AVP has no `{word}`"));
    Some(error.help(format!("Write `{closer}`, as two words.")).fix(span, closer))
}
