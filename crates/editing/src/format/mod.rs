//! The formatter, for every dialect. It moves only the spaces between a program's words, and makes
//! the fixes that a front end marks as mere spelling. A step is kept only if the IR is unchanged.

mod fingerprint;
mod indent;
mod respell;
mod rows;
mod spacing;

use pseudo::internal::{accept, elaborate, frontend};
use pseudo::{Compiler, Rejected};
use pseudo_frontend::blocks::Role;
use pseudo_frontend::lexicon::Lexicon;
use pseudo_frontend::{Elaborated, with_deep_stack};
use pseudo_source::{Code, Diagnostic};

use self::fingerprint::Fingerprint;

/// How far in from its header a hanging word stands. The body is as far in again.
pub(crate) const HANG: usize = 2;

/// Why a text is left as it is.
#[derive(Debug)]
pub enum Unformatted {
    /// It has syntax errors.
    Rejected(Rejected),
    /// The formatter's own result does not mean the same.
    Unsafe,
}

/// A text in its dialect's layout and spelling. It keeps its byte-order mark and kind of line end.
pub fn format(compiler: Compiler, name: &str, text: &str) -> Result<String, Unformatted> {
    let usual = Indentation { width: frontend(compiler.dialect()).lexicon.indent, has_tabs: false };
    format_with(compiler, name, text, usual)
}

/// One level of indentation.
#[derive(Clone, Copy, Debug)]
pub struct Indentation {
    pub width: usize,
    pub has_tabs: bool,
}

/// As [`format()`], with an editor's own indentation.
pub fn format_with(
    compiler: Compiler,
    name: &str,
    text: &str,
    indentation: Indentation,
) -> Result<String, Unformatted> {
    const WIDEST: usize = 16;
    let indentation = Indentation { width: indentation.width.clamp(1, WIDEST), ..indentation };
    with_deep_stack(|| formatted(compiler.strict(false), name, text, indentation))
}

fn formatted(
    mut compiler: Compiler,
    name: &str,
    text: &str,
    indentation: Indentation,
) -> Result<String, Unformatted> {
    let original = elaborate(&mut compiler, name, text);
    if has_syntax_errors(&original) {
        let rejected = accept(&compiler, original).err();
        return Err(rejected.map_or(Unformatted::Unsafe, Unformatted::Rejected));
    }
    let mut formatter = Formatter {
        lexicon: frontend(compiler.dialect()).lexicon,
        compiler,
        name,
        step: indentation.width,
    };
    let mut revision = Revision::new(original);
    // Spaces may carry meaning until a respelling is made, as where an arrow has been lost.
    let mut is_laid_out = formatter.lay_out(&mut revision);
    while let Some(respelled) = respell::round(&mut formatter, &revision) {
        revision = respelled;
        is_laid_out = formatter.lay_out(&mut revision);
    }
    if !is_laid_out {
        return Err(Unformatted::Unsafe);
    }
    if indentation.has_tabs {
        let tabbed = with_tabs(revision.text(), indentation.width);
        revision = formatter.revise(&revision, &tabbed).unwrap_or(revision);
    }
    let bom = if text.starts_with('\u{feff}') { "\u{feff}" } else { "" };
    Ok(format!("{bom}{}", revision.text().replace('\n', line_end_of(text))))
}

fn with_tabs(text: &str, width: usize) -> String {
    let line = |line: &str| {
        let tabs = (line.len() - line.trim_start_matches(' ').len()) / width;
        "\t".repeat(tabs) + &line[tabs * width..]
    };
    text.split_inclusive('\n').map(line).collect()
}

/// The first line end of a text.
pub fn line_end_of(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}

struct Formatter<'a> {
    lexicon: &'static Lexicon,
    compiler: Compiler,
    name: &'a str,
    step: usize,
}

/// One version of the text, on the way to its formatted form.
struct Revision {
    elaborated: Elaborated,
    fingerprint: Fingerprint,
}

impl Revision {
    fn new(mut elaborated: Elaborated) -> Revision {
        let fingerprint = Fingerprint::of(&mut elaborated);
        Revision { elaborated, fingerprint }
    }

    fn text(&self) -> &str {
        &self.elaborated.sources.main().text
    }
}

impl Formatter<'_> {
    /// Indents and spaces the text. If that would change the program, it does nothing and gives false.
    fn lay_out(&mut self, revision: &mut Revision) -> bool {
        let text = indent::lay_out(self.lexicon, &revision.elaborated, self.step);
        text == revision.text()
            || self.revise(revision, &text).map(|revised| *revision = revised).is_some()
    }

    /// The next revision, if it is the same program.
    fn revise(&mut self, revision: &Revision, text: &str) -> Option<Revision> {
        Some(Revision::new(elaborate(&mut self.compiler, self.name, text)))
            .filter(|it| it.fingerprint == revision.fingerprint)
    }
}

fn has_syntax_errors(elaborated: &Elaborated) -> bool {
    let main = elaborated.sources.main().span();
    let errors = elaborated.diagnostics.iter().filter(|it| main.contains(it.primary.span));
    errors.filter(|it| is_lasting_error(it)).any(|it| it.code.is_syntax())
        || elaborated
            .layout
            .iter()
            .any(|line| line.role == Role::Unknown && main.contains(line.span))
}

/// Where closers settle the blocks, wrong indentation has a sure fix, which layout makes.
fn is_lasting_error(diagnostic: &Diagnostic) -> bool {
    let is_repaired = diagnostic.code == Code::BadIndentation
        && diagnostic.fix.as_ref().is_some_and(|fix| fix.keeps_meaning);
    diagnostic.is_error() && !is_repaired
}
