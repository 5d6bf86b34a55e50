//! Puts the parts of a translation together, with the blank lines of Python's style between them.

use crate::helpers::Preamble;

pub(crate) struct File {
    /// The comments with which the source opens.
    pub heading: String,
    /// Whether a blank line follows them in the source.
    pub heading_stands_apart: bool,
    pub preamble: Preamble,
    /// The statements that lift CPython's limits.
    pub limits: Vec<String>,
    pub body: String,
}

impl File {
    pub(crate) fn into_text(self) -> String {
        let File { heading: mut text, heading_stands_apart, preamble, limits, body } = self;
        let has_gaps = heading_stands_apart || !preamble.names.is_empty();
        let opens_with_definition = ["def ", "class ", "@"].iter().any(|it| body.starts_with(it));
        let mut sections = vec![(preamble.imports.join("\n"), false), (limits.join("\n"), false)];
        sections.extend(preamble.definitions.into_iter().map(|it| (it, true)));
        sections.push((body, opens_with_definition));

        let mut is_after_definition = false;
        for (section, is_definition) in sections.iter().filter(|it| !it.0.is_empty()) {
            if has_gaps && !text.is_empty() {
                text += if *is_definition || is_after_definition { "\n\n" } else { "\n" };
            }
            text += section.trim_end_matches('\n');
            text.push('\n');
            is_after_definition = *is_definition;
        }
        // Python reads a comment about `coding` in the first two lines as an encoding declaration.
        if text.lines().take(2).any(|line| line.contains("coding:") || line.contains("coding=")) {
            text.insert_str(0, "# coding: utf-8\n");
        }
        text
    }
}
