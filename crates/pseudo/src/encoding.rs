//! A source file's text, and the warning that its encoding was guessed.

use std::sync::Arc;

use pseudo_frontend::Elaborated;
use pseudo_source::{Code, Decoded, Guess, MAX_SOURCE_BYTES, Sources, Span, decode};

use crate::{Diagnostic, Rejected};

/// The text of a source file, with the guess at its encoding if it took one, or why it has none.
pub fn source_text(name: &str, bytes: &[u8]) -> Result<Decoded, Rejected> {
    let error = |code, message| pseudo_source::Diagnostic::error(code, Span::default(), message);
    let diagnostic = match decode(bytes) {
        Ok(decoded) if bytes.len() <= MAX_SOURCE_BYTES => return Ok(decoded),
        Ok(_) => pseudo_frontend::too_large(Span::default()),
        Err(binary) => error(Code::NotText, format!("This file is {binary}, not plain text"))
            .help("Copy the program into a text editor, and save it as plain text."),
    };
    Err(Rejected::new(vec![about_file(name, diagnostic)]))
}

/// For a file that holds no program.
pub fn refused(name: &str, message: &str, help: Option<&str>) -> Rejected {
    let mut error = pseudo_source::Diagnostic::error(Code::NotText, Span::default(), message);
    error.help = help.map(str::to_owned);
    Rejected::new(vec![about_file(name, error)])
}

/// The warning for input or a data file, whose text is not at hand.
pub fn guess_warning(name: &str, guess: Guess) -> Diagnostic {
    about_file(name, warning(guess, Span::default()))
}

/// Warns at the first character of a program's file that is not ASCII. Checking is over by now, so
/// this stays a warning for a strict compiler too: it is about the file, and not the program.
pub(crate) fn warn_of_guess(elaborated: &mut Elaborated, name: &str, guess: Guess) {
    let Some(file) = elaborated.sources.files().iter().find(|file| file.name == name) else {
        return;
    };
    let Some((at, first)) = file.text.char_indices().find(|(_, c)| !c.is_ascii()) else { return };
    let span = Span::new(file.start + at, file.start + at + first.len_utf8());
    let warning = warning(guess, span).label("check that this reads as it should");
    if !elaborated.diagnostics.contains(&warning) {
        let earlier =
            elaborated.diagnostics.partition_point(|one| one.primary.span.start < span.start);
        elaborated.diagnostics.insert(earlier, warning);
    }
}

fn warning(guess: Guess, span: Span) -> pseudo_source::Diagnostic {
    let message = format!("This text is not valid UTF-8, so its encoding was guessed: {guess}");
    pseudo_source::Diagnostic::warning(Code::GuessedEncoding, span, message)
        .help("Save it as UTF-8, so that every character is sure to be read rightly.")
}

fn about_file(name: &str, diagnostic: pseudo_source::Diagnostic) -> Diagnostic {
    Diagnostic::new(diagnostic, &Arc::new(Sources::new(name, "")))
}
