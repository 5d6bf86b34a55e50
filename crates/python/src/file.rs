//! Puts the parts of a translation together, with the blank lines of Python's style between them.
//!
//! ```text
//! # The source's opening comment
//! import random                       what the program's own code imports
//! def main(): ...                     the program
//! # The rest is not in the ...
//! def show_real(number): ...          the helpers, with their own imports
//! sys.setrecursionlimit(200_000)      the setup
//! main()
//! ```

use crate::helpers::Support;

const BANNER: &str = "# The rest is not in the pseudocode. It makes Python behave in the same way.";

pub(crate) struct File {
    /// The comments with which the source opens.
    pub heading: String,
    /// Whether a blank line follows them in the source.
    pub heading_stands_apart: bool,
    pub body: String,
    pub support: Support,
    /// The statements that prepare CPython for the program.
    pub setup: Vec<String>,
    pub order: Order,
}

pub(crate) enum Order {
    /// The body only defines things. This call, if there is one, ends the file.
    BodyFirst { start: Option<String> },
    /// The body does its work as Python reaches it.
    SupportFirst,
}

/// Lines that stay together, and how many blank lines they want around them.
struct Section {
    text: String,
    above: usize,
    below: usize,
}

impl Section {
    fn new(text: String, gap: usize) -> Section {
        Section { text, above: gap, below: gap }
    }
}

impl File {
    pub(crate) fn into_text(self) -> String {
        let File { heading, heading_stands_apart, body, support, mut setup, order } = self;
        let opens_with_definition = ["def ", "class ", "@"].iter().any(|it| body.starts_with(it));
        let has_support = !support.definitions.is_empty() || !setup.is_empty();
        let has_gap = heading_stands_apart || has_support || !support.imports.is_empty();
        let above = usize::from(has_gap) * if opens_with_definition { 2 } else { 1 };
        let body = Section { text: body, above, below: 2 };

        let mut sections = vec![Section::new(heading, 0)];
        sections.push(Section::new(support.imports.join("\n"), 1));
        let mut added = vec![Section::new(support.own_imports.join("\n"), 1)];
        added.extend(support.definitions.into_iter().map(|it| Section::new(it, 2)));
        match order {
            Order::BodyFirst { start } => {
                setup.extend(start);
                sections.extend([body, Section::new(BANNER.into(), 1)]);
                sections.extend(added);
                sections.push(Section::new(setup.join("\n"), 1));
            }
            Order::SupportFirst => {
                sections.extend(added);
                sections.extend([Section::new(setup.join("\n"), 1), body]);
            }
        }
        let mut text = join(&sections);
        // Python reads a comment about `coding` in the first two lines as an encoding declaration.
        let mut comments = text.lines().take(2).filter(|line| line.trim_start().starts_with('#'));
        if comments.any(|line| line.contains("coding:") || line.contains("coding=")) {
            text.insert_str(0, "# coding: utf-8\n");
        }
        text
    }
}

fn join(sections: &[Section]) -> String {
    let (mut text, mut gap) = (String::new(), 0);
    for section in sections.iter().filter(|it| !it.text.is_empty()) {
        if !text.is_empty() {
            text += &"\n".repeat(section.above.max(gap));
        }
        text += section.text.trim_end_matches('\n');
        text.push('\n');
        gap = section.below;
    }
    text
}
