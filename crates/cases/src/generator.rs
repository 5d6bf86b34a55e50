//! Random programs, nearly all of which are well typed and run to their end.
//!
//! Each file in `grammars` is a list of rules. `== name` opens one whose choices are its lines, and
//! `=== name` one whose choices are separated by `---`. `«name»` stands for a choice from that
//! rule, and the first choice is the one taken when a program is deep enough.

use std::collections::HashMap;

use fastrand::Rng;

const DEPTH: usize = 5;

/// Writes programs in one dialect.
pub struct Generator(HashMap<String, Vec<String>>);

impl Generator {
    /// The grammar is a dialect's name, or that of another file in `grammars`.
    pub fn new(grammar: &str) -> Generator {
        let text = crate::read(&crate::root().join(format!("crates/cases/grammars/{grammar}.txt")));
        let rules = text.split("\n==").skip(1).map(|rule| {
            let (header, choices) = rule.split_once('\n').unwrap();
            let separator = if header.starts_with('=') { "\n---\n" } else { "\n" };
            let choices = choices.trim_end().split(separator).map(str::to_owned).collect();
            (header.trim_matches(['=', ' ']).to_owned(), choices)
        });
        Generator(rules.collect())
    }

    /// A seed always gives the same program.
    pub fn program(&self, seed: u64) -> String {
        self.expand("program", 0, &mut Rng::with_seed(seed)) + "\n"
    }

    fn expand(&self, rule: &str, depth: usize, rng: &mut Rng) -> String {
        let choices = &self.0[rule];
        let is_leaf = choices.iter().all(|choice| !choice.contains('«'));
        let chosen = if depth < DEPTH || is_leaf { rng.usize(..choices.len()) } else { 0 };
        let mut pieces = choices[chosen].split(['«', '»']);
        let mut text = String::new();
        while let Some(literal) = pieces.next() {
            text += literal;
            if let Some(rule) = pieces.next() {
                let line = text.rsplit('\n').next().unwrap();
                let margin = &line[..line.len() - line.trim_start().len()];
                let inner = self.expand(rule, depth + 1, rng).replace('\n', &format!("\n{margin}"));
                text += &inner;
            }
        }
        text
    }
}
