//! A longer explanation of each code, kept in the Markdown pages beside this file.
//!
//! An entry is a `##` heading, a summary of one sentence, some advice, and two captioned examples.
//! The tests run both examples, set up as their captions say.

use std::fmt;

const PAGES: [&str; 8] = [
    include_str!("source.md"),
    include_str!("syntax.md"),
    include_str!("names.md"),
    include_str!("warnings.md"),
    include_str!("values.md"),
    include_str!("files.md"),
    include_str!("limits.md"),
    include_str!("lints.md"),
];

/// One code's entry.
#[derive(Clone, Copy, Debug)]
pub struct Explanation {
    /// Its heading.
    pub code: &'static str,
    /// The title of its page.
    pub topic: &'static str,
    /// One sentence.
    pub summary: &'static str,
    /// A paragraph, already wrapped.
    pub advice: &'static str,
    /// A program that gets this code, and no other.
    pub wrong: Example,
    /// A program that gets no diagnostic at all.
    pub mended: Example,
}

/// A program in an entry.
#[derive(Clone, Copy, Debug)]
pub struct Example {
    /// How it is run, such as "with the input `15`". It is empty for most.
    pub setting: &'static str,
    /// The dialect's name.
    pub dialect: &'static str,
    /// The source.
    pub text: &'static str,
}

impl Explanation {
    /// Every entry, topic by topic.
    pub fn all() -> impl Iterator<Item = Explanation> {
        PAGES.into_iter().flat_map(|page| {
            let mut parts = page.split("\n## ");
            let topic = parts.next().unwrap_or_default().trim_start_matches('#').trim();
            parts.filter_map(move |entry| Explanation::parse(topic, entry))
        })
    }

    /// The entry for a code.
    pub fn of(code: &str) -> Option<Explanation> {
        Explanation::all().find(|explanation| explanation.code == code)
    }

    fn parse(topic: &'static str, entry: &'static str) -> Option<Explanation> {
        let (code, rest) = entry.split_once('\n')?;
        let (summary, rest) = rest.trim_start().split_once('\n')?;
        let (advice, examples) = rest.split_once("\nWrong")?;
        let (wrong, mended) = examples.split_once("\nMended")?;
        let (wrong, mended) = (Example::parse(wrong)?, Example::parse(mended)?);
        let (code, summary, advice) = (code.trim(), summary.trim(), advice.trim());
        Some(Explanation { code, topic, summary, advice, wrong, mended })
    }
}

impl Example {
    /// Reads what follows the first word of a caption.
    fn parse(example: &'static str) -> Option<Example> {
        let (caption, rest) = example.split_once("```")?;
        let (dialect, rest) = rest.split_once('\n')?;
        let setting = caption.trim().trim_start_matches(", ").trim_end_matches(':');
        Some(Example { setting, dialect: dialect.trim(), text: rest.split_once("```")?.0 })
    }
}

/// As plain text, with the examples set in.
impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}\n\n{}", self.code, self.summary, self.advice)?;
        for (caption, example) in [("Wrong", self.wrong), ("Mended", self.mended)] {
            let comma = if example.setting.is_empty() { "" } else { ", " };
            writeln!(f, "\n{caption} (in {}){comma}{}:\n", example.dialect, example.setting)?;
            example.text.lines().try_for_each(|line| writeln!(f, "    {line}"))?;
        }
        Ok(())
    }
}
