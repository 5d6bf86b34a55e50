//! Lookalikes: lines that parse as one thing, although the rest of the file shows that they are
//! another.

use std::collections::BTreeSet;

use pseudo_frontend::blocks::{BlockKind, Role};
use pseudo_frontend::operators::Item;
use pseudo_frontend::scan::scan;
use pseudo_frontend::{Context, Word, errors, listing};
use pseudo_source::{Code, Diagnostic, MAX_NESTING, Span, suggest};

use super::Line;
use crate::ast::{
    self, Atom, BaseType, Declaration, Declared, Expr, Intro, Op, Statement, StatementKind, Test,
};
use crate::lexicon::LEXICON;
use crate::types;

/// Closers from elsewhere, each with the Cambridge keyword.
const FOREIGN_WORDS: &[(&str, &str)] = &[
    ("WEND", "ENDWHILE"),
    ("LOOP", "ENDWHILE"),
    ("FI", "ENDIF"),
    ("ENDSUB", "ENDPROCEDURE"),
    ("ENDPROC", "ENDPROCEDURE"),
    ("ENDFUNC", "ENDFUNCTION"),
    ("ENDSWITCH", "ENDCASE"),
    ("ENDSELECT", "ENDCASE"),
    ("ENDRECORD", "ENDTYPE"),
    ("ENDREPEAT", "UNTIL"),
];

/// A word alone, or one with brackets after it, reads as a call. If nothing has that name and it
/// is like a keyword, the line is marked as unread, so that its block causes no more errors.
pub(super) fn reread(cx: &mut Context<'_>, mut lines: Vec<Line>) -> Vec<Line> {
    let defined: BTreeSet<String> = lines
        .iter()
        .filter_map(|line| match &line.item.as_ref()?.kind {
            StatementKind::Routine(header) => Some(header.name.text.to_ascii_lowercase()),
            _ => None,
        })
        .collect();
    let mut open: Vec<&BlockKind> = Vec::new();
    let (mut follows_unread, mut case_has_if) = (false, false);
    let mut calls = Vec::new();
    for (at, line) in lines.iter_mut().enumerate() {
        if open.last() == Some(&&ast::CASE)
            && let Some([label, call]) = branch_with_bare_call(line)
        {
            *line = label;
            calls.push((at, call));
            continue;
        }
        let slip = line.item.as_ref().and_then(|statement| match &statement.kind {
            _ if cx.is_at_error_limit() => None,
            StatementKind::Expression(_) if cx.shows_values_at(line.span) && open.is_empty() => {
                None
            }
            StatementKind::Expression(expr) => match expr.items.first()? {
                Item::Operand(first) if first.suffixes.is_empty() => {
                    lone_word(&first.atom, expr.as_atom().is_none(), &defined)
                }
                _ => None,
            },
            StatementKind::Else
                if open.last() == Some(&&ast::CASE) && !case_has_if && !follows_unread =>
            {
                let error =
                    Diagnostic::error(Code::ForeignSyntax, statement.span, "A CASE has no `ELSE`");
                Some(error.help("Use `OTHERWISE`.").fix(statement.span, "OTHERWISE"))
            }
            StatementKind::Otherwise if !follows_unread && !open.contains(&&ast::CASE) => {
                let error = errors::stray("OTHERWISE", statement.head, "CASE");
                Some(error.help("In an IF, write `ELSE`. In a CASE, it goes before `ENDCASE`."))
            }
            StatementKind::Label(_) if !follows_unread && !open.contains(&&ast::CASE) => {
                Some(stray_label(statement.span, cx.sources.text(statement.span)))
            }
            _ => None,
        });
        if let Some(error) = slip {
            cx.report_syntax(error);
            cx.suppress_names_in(line.span);
            (line.role, line.item) = (Role::Unknown, None);
        }
        if line.item.is_none() && is_simple_statement(cx.sources.text(line.span)) {
            line.role = Role::Plain;
        }
        match line.role {
            Role::Opens(kind) if *kind == ast::IF => case_has_if |= open.contains(&&ast::CASE),
            Role::Opens(kind) if open.len() < MAX_NESTING => open.push(kind),
            Role::Closes(kind) if open.last() == Some(&kind) => drop(open.pop()),
            Role::Unknown => follows_unread = true,
            _ => {}
        }
    }
    if calls.is_empty() {
        return lines;
    }
    let mut calls = calls.into_iter().peekable();
    let with_call = |(at, line)| {
        let call = calls.next_if(|&(label, _)| label == at).map(|(_, call)| call);
        [line].into_iter().chain(call)
    };
    lines.into_iter().enumerate().flat_map(with_call).collect()
}

/// `Left : Turn` reads as a field. In a CASE, it is a label and a call with no CALL.
fn branch_with_bare_call(line: &Line) -> Option<[Line; 2]> {
    let StatementKind::Declare(declaration) = &line.item.as_ref()?.kind else { return None };
    let Declaration { intro: Intro::Nothing, names, ty, .. } = &**declaration else { return None };
    let ([Declared { name: label, dimensions: None }], BaseType::Named(callee)) =
        (&names[..], &ty.base)
    else {
        return None;
    };
    if ty.span != callee.span || types::basic(&callee.text).is_some() {
        return None;
    }
    let alone = |name: &Word| Expr::of_atom(Atom::Name(name.clone()), name.span);
    let piece = |role, span, kind| {
        let item = Some(Statement { kind, span, head: span });
        Line { span, margin: line.margin, indent: line.indent, role, item }
    };
    let tests = vec![Test::Compare(Op::Equal, alone(label))];
    Some([
        piece(
            Role::Continues(&ast::CASE),
            line.span.before().to(callee.span.before()),
            StatementKind::Label(tests),
        ),
        piece(Role::Plain, callee.span, StatementKind::Expression(alone(callee))),
    ])
}

/// Whether a line that could not be read plainly has no part in any block.
fn is_simple_statement(text: &str) -> bool {
    const STARTS: [&str; 7] = ["OUTPUT", "INPUT", "DECLARE", "CALL", "RETURN", "CONSTANT", "PRINT"];
    let code = &text[listing::number(text).len()..];
    let words: Vec<&str> = scan(&LEXICON, code, 0).map(|token| token.text).collect();
    let starts_simply = match words[..] {
        [_, "←" | "<-", ..] => true,
        [first, ..] => STARTS.contains(&first) || suggest::closest(first, STARTS).is_some(),
        [] => false,
    };
    starts_simply
        && !words.iter().any(|word| {
            ["THEN", "TO", "ENDIF", "ELSE", "PROCEDURE", "FUNCTION"]
                .iter()
                .any(|it| it.eq_ignore_ascii_case(word))
        })
}

/// `goes_on` is whether more follows, as in `RETRUN -1`, which reads as a subtraction.
fn lone_word(atom: &Atom, goes_on: bool, defined: &BTreeSet<String>) -> Option<Diagnostic> {
    let (Atom::Name(word) | Atom::Call(word, _)) = atom else { return None };
    if defined.contains(&word.text.to_ascii_lowercase()) {
        return None;
    }
    if let Some((_, keyword)) =
        FOREIGN_WORDS.iter().find(|(foreign, _)| foreign.eq_ignore_ascii_case(&word.text))
    {
        let error = Diagnostic::error(
            Code::ForeignSyntax,
            word.span,
            format!("There is no `{}`", word.text),
        );
        return Some(error.help(format!("Use `{keyword}`.")));
    }
    let keyword = like_keyword(word, goes_on || matches!(atom, Atom::Call(..)))?;
    let is_like_routine =
        suggest::closest(&word.text, defined.iter().map(String::as_str)).is_some();
    (!is_like_routine)
        .then(|| errors::misspelt_keyword(&word.text, word.span, keyword).fix(word.span, keyword))
}

/// The keyword that is like this word, and could stand as it does.
fn like_keyword(word: &Word, has_operand: bool) -> Option<&'static str> {
    let fits = |keyword: &&str| match *keyword {
        "OUTPUT" | "INPUT" | "WHILE" | "UNTIL" | "CLOSEFILE" | "READFILE" | "WRITEFILE" => {
            has_operand
        }
        "RETURN" => true,
        "ELSE" | "REPEAT" | "NEXT" | "OTHERWISE" => !has_operand,
        _ => !has_operand && keyword.starts_with("END"),
    };
    let keywords = LEXICON.keywords.iter().copied().filter(fits);
    let nearest = suggest::ranked(&word.text, keywords, suggest::Reach::Far).first().copied();
    nearest.filter(|_| !LEXICON.is_keyword(&word.text))
}

fn stray_label(label: Span, text: &str) -> Diagnostic {
    let help = if listing::number(text).is_empty() {
        "To store a value, use `←`. To choose by value, put `CASE OF Name` above this."
    } else {
        "A line's number takes no `:`. To choose by value, put `CASE OF Name` above this."
    };
    let message = "This reads as a CASE label, but no `CASE` is open";
    Diagnostic::error(Code::SyntaxError, label, message).help(help)
}
