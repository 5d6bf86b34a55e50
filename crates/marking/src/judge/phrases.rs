//! Finds words and phrases in what a program says, outside its prompts and its banner.

use std::collections::HashSet;

use pseudo::internal::wording::list;

use super::Shortfall;
use super::wording::{asks, complains, words};
use crate::provenance::{Line, Role, Transcript};
use crate::scheme::Alternatives;

/// The sentences that a program says, as words.
pub(crate) struct Said(Vec<Vec<String>>);

impl Said {
    pub(crate) fn by(transcript: &Transcript) -> Said {
        let text = |line: &Line| transcript.of(&line.range).trim();
        let lines: Vec<&Line> =
            transcript.lines.iter().filter(|line| !line.pieces.is_empty()).collect();
        let is_fixed = |line: &Line| {
            let mut origins = line.pieces.iter().map(|piece| piece.origin);
            origins.all(|it| {
                let is_decided =
                    it.control.is_selected || (it.control.is_repeated && transcript.reads == 0);
                !is_decided && !matches!(it.role, Role::Result | Role::Returned | Role::Label)
            })
        };
        // The banner is what is printed come what may, before anything is read or decided.
        let opening =
            lines.iter().take_while(|line| line.reads_before == 0 && is_fixed(line)).count();
        let has_more = opening < lines.len() || lines.last().is_some_and(|last| last.precedes_read);
        let (banner, rest) = lines.split_at(if has_more { opening } else { 0 });
        let banner: HashSet<&str> = banner.iter().map(|line| text(line)).collect();

        let mut sentences = Vec::new();
        for line in rest.iter().filter(|line| !(is_fixed(line) && banner.contains(text(line)))) {
            let is_once =
                is_fixed(line) && line.pieces.iter().all(|it| !it.origin.control.is_repeated);
            let is_prompt = |sentence: &&str| {
                line.precedes_read && (is_once || asks(sentence)) && !complains(sentence)
            };
            let said =
                text(line).split_inclusive(". ").flat_map(|it| it.split_inclusive(['!', '\n']));
            sentences.extend(said.filter(|sentence| !is_prompt(sentence)).map(meaning));
        }
        Said(sentences)
    }

    pub(crate) fn has(&self, phrase: &str) -> bool {
        let phrase = meaning(phrase);
        let is_negated = |sentence: &[String], at: usize| at > 0 && sentence[at - 1] == "not";
        self.0.iter().any(|sentence| {
            let mut places = (0..sentence.len()).filter(|&at| !is_negated(sentence, at));
            places.any(|at| starts_with(&sentence[at..], &phrase))
        })
    }

    /// `contrary` are phrases that other cases ask for, and that the model does not say in this one.
    pub(crate) fn judge(
        &self,
        says: &[Alternatives],
        never_says: &[String],
        contrary: &[String],
    ) -> Option<Shortfall> {
        if let Some(missing) = says.iter().find(|any| !any.iter().any(|phrase| self.has(phrase))) {
            let quoted = missing.iter().map(|phrase| format!("`{phrase}`"));
            return Some(Shortfall::wrong(format!(
                "It should say {}, and does not",
                list(quoted, "or")
            )));
        }
        if let Some(phrase) = never_says.iter().find(|phrase| self.has(phrase)) {
            return Some(Shortfall::wrong(format!("It says `{phrase}`, and should not")));
        }
        let phrase = contrary.iter().find(|phrase| self.has(phrase))?;
        Some(Shortfall::Doubtful(format!(
            "It also says `{phrase}`, which the model answer does not"
        )))
    }
}

/// The words, without articles, and with one word for every negation.
fn meaning(text: &str) -> Vec<String> {
    // "You got a B" does not say the grade A.
    let mut words = words(&text.replace(" a ", " "));
    if words.len() > 1 {
        let mut follows_not = false;
        words.retain(|word| {
            let is_filler =
                follows_not && ["a", "an", "the", "be", "been"].contains(&word.as_str());
            follows_not = is_filler || word == "not";
            !is_filler
        });
    }
    let is_negation = |word: &str| ["non", "never"].contains(&word);
    words.into_iter().map(|word| if is_negation(&word) { "not".to_owned() } else { word }).collect()
}

/// "Not valid" and "invalid" stand for each other.
fn starts_with(sentence: &[String], phrase: &[String]) -> bool {
    let is_opposite = |word: &str, of: &str| {
        ["in", "un", "im", "il", "ir", "non", "dis"]
            .iter()
            .any(|prefix| word.strip_prefix(prefix) == Some(of))
    };
    match (sentence, phrase) {
        (_, []) => true,
        ([one, rest @ ..], [other, more @ ..]) if one == other => starts_with(rest, more),
        ([not, word, rest @ ..], [opposite, more @ ..])
            if not == "not" && is_opposite(opposite, word) =>
        {
            starts_with(rest, more)
        }
        ([opposite, rest @ ..], [not, word, more @ ..])
            if not == "not" && is_opposite(opposite, word) =>
        {
            starts_with(rest, more)
        }
        _ => false,
    }
}

/// Whether a phrase has a word to look for.
pub(crate) fn is_findable(phrase: &str) -> bool {
    !words(phrase).is_empty()
}
