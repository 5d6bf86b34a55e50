//! Lines that are bad because they are written in another language.

use pseudo_source::{Code, Diagnostic, Span};

use super::{BadLine, pattern};
use crate::habits::Habit;
use crate::lexicon::Lexicon;

/// What follows another language's comment opener is prose, so nothing else is concluded from it.
pub(super) fn comment(line: &BadLine<'_>) -> Option<Diagnostic> {
    let comments = line.lexicon.comments;
    let own = comments.first()?.open;
    let symbol = line.find("^ // | ^ -- | ^ REM _ | # | /*")?;
    let written = line.slice(symbol);
    let message = format!("`{written}` does not start a comment");
    let error = Diagnostic::error(Code::ForeignSyntax, symbol, message)
        .help(format!("Start each line of a comment with `{own}`."));
    Some(if written == "/*" { error } else { error.fix(symbol, own) })
}

/// A habit whose replacement repairs the line.
pub(super) fn repaired(line: &BadLine<'_>) -> Option<Diagnostic> {
    line.habit_matches().into_iter().find_map(|HabitMatch { habit, places }| {
        let replacement = habit.replacement?;
        let edits: Vec<(Span, String)> =
            places.iter().map(|&place| spaced(line, place, replacement)).collect();
        let edits: Vec<(Span, &str)> = edits.iter().map(|(span, text)| (*span, &**text)).collect();
        let alone = (0..edits.len()).find(|&index| line.is_repaired_by_all(&edits[index..=index]));
        let (first, edits) = match alone {
            Some(index) => (index, &edits[index..=index]),
            None => {
                (edits.len() > 1 && line.is_repaired_by_all(&edits)).then_some((0, &edits[..]))?
            }
        };
        let error = diagnostic(line, &habit, places[first]);
        Some(edits.iter().fold(error, |error, &(span, text)| error.fix(span, text)))
    })
}

/// A habit that its pattern alone identifies.
pub(super) fn certain(line: &BadLine<'_>) -> Option<Diagnostic> {
    let matched = line.habit_matches().into_iter().find(|it| it.habit.replacement.is_none())?;
    Some(diagnostic(line, &matched.habit, *matched.places.first()?))
}

/// A habit where the parser stopped or the line starts, although its replacement is not enough.
pub(super) fn likely(line: &BadLine<'_>) -> Option<Diagnostic> {
    let stop = line.at_stop().or(line.tokens.last())?.span;
    let first = line.tokens.first()?.span;
    line.habit_matches().into_iter().find_map(|HabitMatch { habit, places }| {
        let place = places.into_iter().find(|place| place.contains(stop) || *place == first)?;
        Some(diagnostic(line, &habit, place))
    })
}

/// A habit, narrowed to one of its alternatives, and the places where the line has it.
struct HabitMatch {
    habit: Habit,
    places: Vec<Span>,
}

impl BadLine<'_> {
    fn habit_matches(&self) -> Vec<HabitMatch> {
        let mut habit_matches = Vec::new();
        for habit in self.lexicon.habits.iter().copied().chain(self.lexicon.spellings.habits()) {
            for pattern in pattern::alternatives(habit.pattern) {
                let (habit, places) = (Habit { pattern, ..habit }, pattern::places(self, pattern));
                if !places.is_empty() && !is_native(self.lexicon, &habit) {
                    habit_matches.push(HabitMatch { habit, places });
                }
            }
        }
        // Of two symbols that match, the longer was meant: `&&`, and not `&`.
        let swaps = habit_matches.iter().filter(|it| it.habit.replacement.is_some());
        let swapped: Vec<Span> = swaps.flat_map(|it| it.places.iter().copied()).collect();
        for HabitMatch { places, .. } in &mut habit_matches {
            places.retain(|&place| !swapped.iter().any(|it| *it != place && it.contains(place)));
        }
        habit_matches.retain(|it| !it.places.is_empty());
        habit_matches
    }

    /// Whether a token of the line is all or part of a habit.
    pub fn is_foreign(&self, span: Span) -> bool {
        self.habit_matches().iter().flat_map(|it| &it.places).any(|place| place.contains(span))
    }
}

/// Whether the pattern is valid in this dialect, so that the habit does not apply.
fn is_native(lexicon: &Lexicon, habit: &Habit) -> bool {
    let is_own = |word: &str| {
        let mut own = lexicon.keywords.iter().chain(lexicon.symbols).chain(&habit.replacement);
        own.any(|own| own.eq_ignore_ascii_case(word))
    };
    habit.message.is_none() && pattern::leading_words(habit.pattern).split(' ').all(is_own)
}

/// The edit that puts a replacement in its place, with the spaces that it needs and no others.
fn spaced(line: &BadLine<'_>, place: Span, replacement: &str) -> (Span, String) {
    let before = line.slice(Span { end: place.start, ..line.span });
    let after = line.slice(Span { start: place.end, ..line.span });
    let (mut span, mut text) = (place, replacement.to_owned());
    let is_word = replacement.starts_with(char::is_alphabetic);
    if is_word && before.ends_with(|c| !matches!(c, ' ' | '(' | '[')) {
        text.insert(0, ' ');
    }
    let replaces_mark = !line.slice(place).ends_with(char::is_alphabetic);
    if is_word && replaces_mark && after.starts_with(|c| c != ' ') {
        text.push(' ');
    }
    if replacement.starts_with(' ') || (after.is_empty() && matches!(replacement, "" | ":")) {
        span.start -= (before.len() - before.trim_end_matches(' ').len()) as u32;
    } else if replacement.is_empty() && (before.is_empty() || before.ends_with(' ')) {
        span.end += (after.len() - after.trim_start_matches(' ').len()) as u32;
    }
    (span, text)
}

fn diagnostic(line: &BadLine<'_>, habit: &Habit, place: Span) -> Diagnostic {
    let message = habit.message.map(str::to_owned).unwrap_or_else(|| {
        let words = pattern::leading_words(habit.pattern);
        let written = line.slice(place).get(..words.len());
        let written = written.filter(|written| written.eq_ignore_ascii_case(words));
        format!("There is no `{}` in this language", written.unwrap_or(words))
    });
    let error = Diagnostic::error(Code::ForeignSyntax, place, message);
    match (habit.help, habit.replacement) {
        (Some(help), _) => error.help(help),
        (None, Some("") | None) => error.help("Remove it."),
        (None, Some(own)) => error.help(format!("Write `{}`.", own.trim())),
    }
}
