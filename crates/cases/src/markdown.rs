//! The programs in a reference page: each block that is tagged with the dialect, and the `input`
//! and `output` blocks that follow it.

use std::path::Path;

use crate::Case;

pub(crate) fn cases(dialect: &str, path: &Path, page: &str) -> Vec<Case> {
    let mut cases: Vec<Case> = Vec::new();
    let mut lines = page.lines();
    while let Some(line) = lines.next() {
        let Some(tag) = line.strip_prefix("```") else { continue };
        let block = lines.by_ref().take_while(|line| *line != "```");
        let block: String = block.flat_map(|line| [line, "\n"]).collect();
        match (tag, cases.last_mut()) {
            ("input", Some(case)) => case.input = block,
            ("output", Some(case)) => case.output = Some(block),
            _ if tag == dialect => {
                let name = format!("{dialect}::docs::{}", cases.len() + 1);
                let mut case = Case::parse(name, dialect, path, block);
                case.output.take_if(|output| output.is_empty());
                cases.push(case);
            }
            _ => {}
        }
    }
    cases
}
