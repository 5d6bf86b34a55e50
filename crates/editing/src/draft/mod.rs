//! Drafts declarations for whatever a program uses but never declares, as an answer to an exam
//! question does when the question gives them in prose.
//!
//! ```text
//! FOR Seat ← 1 TO 40                     TYPE CoachType
//!    IF Coach[Seat].Taken THEN      =>      DECLARE Taken : BOOLEAN
//!       ...                             ENDTYPE
//!                                       DECLARE Coach : ARRAY[1:40] OF CoachType
//! ```
//!
//! Elaboration carries on past unknown names, so one walk of the IR serves every dialect. [`uses`]
//! makes that walk, [`types`] unifies what it finds, [`selection`] leaves out the misspellings,
//! and [`declarations`] fills the gaps. The dialect only writes the result.

mod bounds;
mod calls;
mod declarations;
mod intervals;
mod leftovers;
mod names;
mod operators;
mod selection;
mod types;
mod uses;

use std::collections::HashSet;

use pseudo::Compiler;
use pseudo::internal::{elaborate, frontend};
use pseudo_frontend::draft::{Declaration, Form, Page};
use pseudo_frontend::scan::{TokenKind, scan};
use pseudo_frontend::{Elaborated, Frontend, with_deep_stack};
use pseudo_source::{Code, Span};

use self::uses::Uses;

/// More names, types or members of one type than any question gives. It keeps searches short.
const MOST_NAMES: usize = 500;

/// What a program needs before it.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    /// In the program's dialect. It is empty if nothing is needed.
    pub text: String,
    /// The names that it declares, members too.
    pub names: Vec<String>,
}

/// Drafts what a text uses but never declares.
pub fn draft(compiler: &mut Compiler, name: &str, text: &str) -> Draft {
    let elaborated = elaborate(compiler, name, text);
    draft_for(compiler, &elaborated)
}

pub(crate) fn draft_for(compiler: &mut Compiler, elaborated: &Elaborated) -> Draft {
    let (frontend, main) = (frontend(compiler.dialect()), elaborated.sources.main());
    // An unknown type hides the uses of its values, so an empty class stands in for it. An unknown
    // parent also hides the unknown types in its subclass, which takes a second round.
    let (mut text, mut again) = (main.text.to_string(), None);
    for _ in 0..2 {
        let stand_ins = stand_ins(frontend, again.as_ref().unwrap_or(elaborated));
        if !stand_ins.is_empty() {
            text += &format!("\n{}", write(frontend, &stand_ins));
            again = Some(elaborate(compiler, &main.name, &text));
        }
    }
    let elaborated = again.as_ref().unwrap_or(elaborated);
    let added = Span { start: main.span().end, end: elaborated.sources.main().span().end };
    let declarations = with_deep_stack(|| {
        let mut uses = Uses::gather(frontend, elaborated, added);
        let chosen = uses.select(elaborated);
        declarations::declarations(uses, chosen)
    });
    let mut names = Vec::new();
    for Declaration { name, form, .. } in &declarations {
        names.push(name.clone());
        match form {
            Form::Enumeration(values) => names.extend_from_slice(values),
            Form::Record(members) | Form::Class(_, members) => {
                names.extend(members.iter().map(|it| it.name.clone()));
            }
            _ => {}
        }
    }
    Draft { text: write(frontend, &declarations), names }
}

fn write(frontend: &Frontend, declarations: &[Declaration]) -> String {
    let mut page = Page::new(frontend.lexicon);
    (frontend.drafting.write)(&mut page, declarations);
    page.text
}

fn stand_ins(frontend: &Frontend, elaborated: &Elaborated) -> Vec<Declaration> {
    let Elaborated { program, sources, diagnostics, aliases, .. } = elaborated;
    let mut known = frontend.lexicon.types.to_vec();
    known.extend(program.classes.values().map(|it| &*it.name));
    known.extend(program.enumerations.values().map(|it| &*it.name));
    known.extend(aliases.iter().map(|(name, _)| sources.text(*name)));
    let class_lines: HashSet<usize> =
        program.classes.values().map(|it| sources.line(it.span)).collect();
    let mut unknown: Vec<&str> = Vec::new();
    for error in diagnostics {
        let (span, name) = (error.primary.span, sources.text(error.primary.span));
        let is_base = error.code == Code::UnknownName && class_lines.contains(&sources.line(span));
        if (error.code == Code::UnknownType || is_base) && !selection::has_sure_fix(error, name) {
            unknown.push(name);
        }
    }
    // Nothing is reported among the arguments of an unknown routine.
    let tokens = scan(frontend.lexicon, &sources.main().text, 0);
    let made = tokens.clone().zip(tokens.skip(1)).filter(|(word, name)| {
        word.text == "NEW" && name.kind == TokenKind::Word && frontend.lexicon.is_keyword("NEW")
    });
    unknown.extend(made.map(|(_, name)| name.text).take(MOST_NAMES));
    let mut stand_ins = Vec::new();
    for name in unknown {
        if !known.iter().any(|other| frontend.lexicon.same_word(other, name))
            && !names::is_misspelt(name, &known)
        {
            known.push(name);
            let form = Form::Class(None, Vec::new());
            stand_ins.push(Declaration { name: name.into(), form, guesses: Vec::new() });
        }
    }
    stand_ins
}
