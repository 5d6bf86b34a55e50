//! Lines that happen to parse, but are surely not what was meant.

use pseudo_frontend::{Context, errors};
use pseudo_ir::BinaryOp;
use pseudo_source::{Code, Diagnostic, Span, suggest};

use super::LEXICON;
use super::slips::reserved;
use crate::ast::{Action, Expr, ExprKind, Op};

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
            let alone =
                ["break", "continue", "return", "end if", "end while", "end for", "end fun"];
            let keyword = suggest::closest(word, alone)?;
            return Some(errors::misspelt_keyword(word, span, keyword).fix(span, keyword));
        }
    };
    let error = Diagnostic::error(Code::ForeignSyntax, span, format!("AVP has no `{word}`"));
    Some(error.help(format!("Write `{closer}`, as two words.")).fix(span, closer))
}
