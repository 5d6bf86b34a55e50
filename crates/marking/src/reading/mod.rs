//! Finds the program in a file, which may be a document with prose round its code.

mod prose;

use std::ops::Range;

use pseudo::internal::wording::list;
use pseudo::internal::{Decoded, Guess, refused, source_text, unify_line_ends};
use pseudo::{Compiler, Dialect, Rejected};
use pseudo_documents::{Format, MAX_DOCUMENT_BYTES, Refusal};

/// Whoever reads a file can stop one byte past this.
pub const MAX_FILE_BYTES: usize = if MAX_DOCUMENT_BYTES > Compiler::MAX_SOURCE_BYTES {
    MAX_DOCUMENT_BYTES
} else {
    Compiler::MAX_SOURCE_BYTES
};

pub struct Reading {
    /// The program, with a blank line in place of each line of prose.
    pub code: String,
    pub dialect: Dialect,
    pub guess: Option<Guess>,
    pub format: Option<Format>,
    /// The lines that were left out, each with its number from 1.
    pub prose: Vec<(usize, String)>,
}

pub enum Unread {
    Rejected(Rejected),
    UnknownDialect,
}

impl Unread {
    /// What to do about a file whose dialect is unknown.
    pub fn advice(name: &str) -> String {
        format!(
            "cannot tell the dialect of `{name}`: add `--dialect` with {}",
            list(Dialect::all(), "or")
        )
    }
}

/// Whether a plain text file may have prose too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prose {
    InDocuments,
    Anywhere,
}

impl Reading {
    /// With no dialect given, the name's extension or else the text decides.
    pub fn of(
        name: &str,
        bytes: &[u8],
        dialect: Option<Dialect>,
        prose: Prose,
    ) -> Result<Reading, Unread> {
        let dialect = dialect.or_else(|| Dialect::from_extension(name.rsplit_once('.')?.1));
        let format = Format::of(name, bytes);
        let refuse = |refusal: Refusal| {
            let subject = format.map_or("This file".to_owned(), |it| format!("This is {it} that"));
            Unread::Rejected(refused(
                name,
                &format!("{subject} cannot be read: {refusal}"),
                refusal.help(),
            ))
        };
        let (text, guess, blocks) = match format {
            Some(format) => {
                let extracted = pseudo_documents::extract(format, bytes).map_err(refuse)?;
                (extracted.text, None, extracted.code_blocks)
            }
            None => {
                let Decoded { text, guess } = source_text(name, bytes).map_err(|rejected| {
                    pseudo_documents::unsupported(name, bytes)
                        .map_or(Unread::Rejected(rejected), refuse)
                })?;
                (text, guess, Vec::new())
            }
        };
        if format.is_none() && prose == Prose::InDocuments {
            let dialect =
                dialect.or_else(|| Dialect::detect(&text)).ok_or(Unread::UnknownDialect)?;
            return Ok(Reading { code: text, dialect, guess, format, prose: Vec::new() });
        }

        let text = unify_line_ends(&text);
        let lines: Vec<&str> = text.lines().collect();
        let blocks = if format == Some(Format::Markdown) { fenced(&lines, blocks) } else { blocks };
        let read_as = |dialect| {
            let is_code = prose::code_lines(dialect, &lines, &blocks)?;
            let left_out = lines
                .iter()
                .zip(1..)
                .zip(&is_code)
                .filter(|((line, _), is_code)| !**is_code && !line.trim().is_empty());
            let prose = left_out.map(|((line, number), _)| (number, (*line).to_owned())).collect();
            Some(Reading {
                code: code(&lines, &is_code, format.is_some()),
                dialect,
                guess,
                format,
                prose,
            })
        };
        let mut readings: Vec<Reading> = Dialect::all()
            .filter(|it| dialect.is_none_or(|given| given == *it))
            .filter_map(read_as)
            .collect();
        if readings.is_empty() && format.is_none() {
            // Its errors say more about a plain file than that it has no code.
            let dialect = dialect.ok_or(Unread::UnknownDialect)?;
            return Ok(Reading {
                code: text.into_owned(),
                dialect,
                guess,
                format,
                prose: Vec::new(),
            });
        } else if readings.is_empty() {
            let help = "Type the program as text. A picture of it cannot be read.";
            return Err(Unread::Rejected(refused(name, "This document has no code", Some(help))));
        }
        readings.sort_by_key(|reading| reading.prose.len());
        let fits = |reading: &Reading| {
            dialect.is_some() || Dialect::detect(&reading.code) == Some(reading.dialect)
        };
        readings.into_iter().find(fits).ok_or(Unread::UnknownDialect)
    }

    /// Says which lines were left out. Markdown's fences go without saying.
    pub fn note(&self) -> Option<String> {
        let numbers: Vec<usize> = self
            .prose
            .iter()
            .filter(|(_, line)| !is_fence(line))
            .map(|&(number, _)| number)
            .collect();
        let code: Vec<&str> = self.code.lines().collect();
        let is_gap = |from: usize, to: usize| {
            code.get(from..to - 1)
                .is_none_or(|between| between.iter().all(|it| it.trim().is_empty()))
        };
        let runs = numbers.chunk_by(|&one, &next| is_gap(one, next)).map(|run| match run {
            [first, .., last] => format!("{first} to {last}"),
            _ => list(run, "and"),
        });
        match numbers[..] {
            [] => None,
            [only] => Some(format!("Line {only} is not code, and was left out.")),
            _ => Some(format!("Lines {} are not code, and were left out.", list(runs, "and"))),
        }
    }
}

fn is_fence(line: &str) -> bool {
    line.contains("```") || line.contains("~~~")
}

/// An indented block may be only the body of a program that has no fences.
fn fenced(lines: &[&str], mut blocks: Vec<Range<usize>>) -> Vec<Range<usize>> {
    blocks.retain(|block| {
        block.start.checked_sub(1).and_then(|above| lines.get(above)).is_some_and(|it| is_fence(it))
    });
    blocks
}

/// A document may set all its code in from the margin, which is no part of the program.
fn code(lines: &[&str], is_code: &[bool], is_document: bool) -> String {
    let kept =
        || lines.iter().zip(is_code).map(|(line, &is_code)| if is_code { *line } else { "" });
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let margin =
        kept().filter(|line| is_document && !line.trim().is_empty()).map(indent).min().unwrap_or(0);
    kept().flat_map(|line| [&line[margin.min(indent(line))..], "\n"]).collect()
}
