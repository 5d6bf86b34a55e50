//! Picks the values out of a transcript, and tells results from echoes, counters and limits.

use std::ops::Range;

use pseudo_source::Span;

use super::wording::{acknowledges, asks, complains};
use crate::expected::Expected;
use crate::provenance::{Control, Line, Piece, Role, Transcript};

/// One value that was printed.
#[derive(Clone)]
pub(crate) struct Printed {
    pub(crate) range: Range<usize>,
    pub(crate) site: Span,
    pub(crate) role: Role,
    pub(crate) standing: Standing,
    pub(crate) is_text: bool,
    /// The same statement may print it many times, and not as part of a prompt.
    pub(crate) is_announced: bool,
    control: Control,
}

/// What it means for a value to be printed that the case does not expect.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Standing {
    /// An echo, a counter or a limit.
    Harmless,
    /// One of those, but a branch chose to print it, which is how a search gives its result.
    Selected,
    Result,
}

pub(crate) fn printed(transcript: &Transcript) -> Vec<Printed> {
    let mut printed = Vec::new();
    for line in &transcript.lines {
        let purpose = Purpose::of(transcript, line);
        for piece in line.pieces.iter().filter(|piece| piece.origin.role != Role::Wording) {
            let Piece { range, origin } = piece;
            let (text, standing) = (transcript.of(range), purpose.standing(piece));
            let value = |range: Range<usize>, is_text| Printed {
                range,
                site: origin.site,
                role: origin.role,
                standing,
                is_text,
                is_announced: origin.control.is_repeated && !purpose.is_prompt,
                control: origin.control,
            };
            let within = |part: Range<usize>| range.start + part.start..range.start + part.end;
            if !origin.is_text
                && text.starts_with(['[', '(', '{'])
                && text.ends_with([']', ')', '}'])
            {
                printed.extend(
                    items(text).into_iter().map(|(item, is_text)| value(within(item), is_text)),
                );
            } else if origin.role == Role::Returned {
                printed.push(value(range.clone(), origin.is_text));
            } else if origin.role != Role::Label || text.contains(char::is_alphanumeric) {
                printed.extend(
                    trimmed(text, 0..text.len()).map(|part| value(within(part), origin.is_text)),
                );
            }
        }
    }
    printed
}

/// What a line as a whole is for.
struct Purpose {
    is_prompt: bool,
    /// It is about an input, and not about the answer.
    is_remark: bool,
    has_result: bool,
}

impl Purpose {
    fn of(transcript: &Transcript, line: &Line) -> Purpose {
        let is_wording = |piece: &&Piece| matches!(piece.origin.role, Role::Wording | Role::Label);
        let wording = Vec::from_iter(
            line.pieces.iter().filter(is_wording).map(|piece| transcript.of(&piece.range)),
        )
        .join(" ");
        let ends_in_wording = line.pieces.last().is_some_and(|last| is_wording(&last));
        let is_prompt = line.precedes_read
            && asks(if ends_in_wording {
                &wording
            } else {
                wording.trim_end_matches([' ', ':', '>'])
            });
        let is_repeated = line.pieces.iter().any(|piece| piece.origin.control.is_repeated);
        let is_counted = line.pieces.iter().any(|piece| piece.origin.control.is_counted);
        let may_ask_again = transcript.reads > line.reads_before && !is_counted;
        let is_remark = (complains(&wording) && (may_ask_again || !is_repeated))
            || (acknowledges(&wording) && line.reads_before > 0);
        let has_result = line.pieces.iter().any(|Piece { origin, .. }| match origin.role {
            Role::Counter => origin.control.is_filtered,
            role => matches!(role, Role::Result | Role::Tally),
        });
        Purpose { is_prompt, is_remark, has_result }
    }

    fn standing(&self, Piece { origin, .. }: &Piece) -> Standing {
        let is_selected = match origin.role {
            Role::Result | Role::Returned => return Standing::Result,
            Role::Tally if !self.is_prompt => return Standing::Result,
            Role::Wording | Role::Label | Role::Tally => false,
            Role::Counter => origin.control.is_filtered,
            // "The mean of 3 marks is 7.5" gives one result, even inside a branch.
            Role::Echo if self.has_result => origin.control.is_filtered,
            Role::Echo => origin.control.is_selected,
            Role::Constant => origin.control.is_selected && !self.has_result,
        };
        if is_selected && !self.is_prompt && !self.is_remark {
            Standing::Selected
        } else {
            Standing::Harmless
        }
    }
}

/// The items of a printed container, at any depth, and whether each was in quotes.
fn items(text: &str) -> Vec<(Range<usize>, bool)> {
    let (mut items, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let quoted = "\"'".contains(first).then(|| text[at + 1..].find(first)).flatten();
        if let Some(length) = quoted {
            items.push((at + 1..at + 1 + length, true));
            at += length + 2;
        } else if first == ' ' {
            at += 1;
        } else {
            let end = text[at..]
                .find(|c| "[](){},:".contains(c))
                .map_or(text.len(), |length| at + length);
            items.extend(trimmed(text, at..end).map(|item| (item, false)));
            at = (end + 1).min(text.len());
        }
    }
    items
}

/// A part of a text without the spaces round it, unless that leaves nothing.
fn trimmed(text: &str, part: Range<usize>) -> Option<Range<usize>> {
    let whole = &text[part.clone()];
    let start = part.start + whole.len() - whole.trim_start().len();
    Some(start..start + whole.trim().len()).filter(|it| !it.is_empty())
}

/// Which of a model answer's values are taken as what a case expects.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Taking {
    Results,
    /// For a program that only counts, or passes on what it is given.
    Everything,
}

pub(crate) fn of_model(transcript: &Transcript, taking: Taking) -> Vec<Expected> {
    let prompts: Vec<&Range<usize>> = transcript
        .lines
        .iter()
        .filter(|line| Purpose::of(transcript, line).is_prompt)
        .map(|line| &line.range)
        .collect();
    let is_in_prompt = |value: &Printed| {
        let next = prompts.partition_point(|prompt| prompt.end <= value.range.start);
        prompts.get(next).is_some_and(|prompt| prompt.start <= value.range.start)
    };
    let mut taken = printed(transcript);
    taken.retain(|value| match value.standing {
        Standing::Result => true,
        Standing::Selected => !value.control.is_in_every_arm,
        Standing::Harmless => {
            (value.role == Role::Label || taking == Taking::Everything) && !is_in_prompt(value)
        }
    });
    // A word that is printed a letter at a time is one value.
    let is_letters =
        |value: &Printed| value.is_text && !matches!(value.role, Role::Returned | Role::Label);
    let words = taken.chunk_by(|one, next| {
        is_letters(one) && is_letters(next) && one.range.end == next.range.start
    });
    let expected = |word: &[Printed]| {
        let text = transcript.of(&(word[0].range.start..word[word.len() - 1].range.end));
        Expected::printed(text, word[0].is_text, word[0].role == Role::Returned)
    };
    words.map(expected).collect()
}

/// The wording that a branch or an index chose, other than prompts and remarks on an input.
pub(crate) fn chosen_wording(transcript: &Transcript) -> Vec<&str> {
    let is_chosen =
        |piece: &&Piece| piece.origin.role == Role::Wording && piece.origin.control.is_selected;
    let is_about_answer = |line: &&Line| {
        let purpose = Purpose::of(transcript, line);
        let is_about_input = purpose.is_remark && transcript.reads > line.reads_before;
        !purpose.is_prompt && !is_about_input
    };
    let pieces = transcript.lines.iter().filter(is_about_answer).flat_map(|line| &line.pieces);
    pieces.filter(is_chosen).map(|piece| transcript.of(&piece.range)).collect()
}

/// Whether the question's own code printed something, if only an empty list.
pub(crate) fn has_returned(transcript: &Transcript) -> bool {
    transcript
        .lines
        .iter()
        .flat_map(|line| &line.pieces)
        .any(|piece| piece.origin.role == Role::Returned)
}
