//! Markdown, which is text already: this finds its blocks of code, and keeps its line numbers.

use std::ops::Range;

use pseudo_source::unify_line_ends;
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};

use crate::Extracted;
use crate::limits::{MAX_LINES, MAX_TEXT_BYTES};
use crate::refusal::{Cause, Result};

pub(crate) fn extract(source: &str) -> Result<Extracted> {
    let source = unify_line_ends(source);
    if source.len() > MAX_TEXT_BYTES || source.lines().count() > MAX_LINES {
        return Err(Cause::TooMuchText.into());
    }
    let line_ends: Vec<usize> = source.match_indices('\n').map(|(at, _)| at).collect();
    let line_at = |offset: usize| line_ends.partition_point(|&end| end < offset);
    let mut lines: Vec<String> = source.lines().map(str::to_owned).collect();

    let (mut fenced, mut indented) = (Vec::new(), Vec::new());
    let mut events = Parser::new(&source).into_offset_iter();
    while let Some((event, span)) = events.next() {
        let Event::Start(Tag::CodeBlock(kind)) = event else { continue };
        let mut code = String::new();
        for (event, _) in events.by_ref() {
            match event {
                Event::Text(text) => code.push_str(&text),
                Event::End(TagEnd::CodeBlock) => break,
                _ => {}
            }
        }
        let first = line_at(span.start) + usize::from(kind.is_fenced());
        let block = first..(first + code.lines().count()).min(lines.len());
        if block.is_empty() {
            continue;
        }
        if let CodeBlockKind::Indented = kind {
            indented.push(block);
            continue;
        }
        // This takes off the margin of a list or a quotation that the block is in.
        for (line, code) in lines[block.clone()].iter_mut().zip(code.lines()) {
            code.clone_into(line);
        }
        fenced.push(block);
    }

    let code_blocks = match fenced.is_empty() && stand_apart(&indented, &lines) {
        true => indented,
        false => fenced,
    };
    let text = lines.iter().flat_map(|line| [line, "\n"]).collect();
    Ok(Extracted { text, code_blocks })
}

/// A program that is typed with no fence has indented parts too, which are not the whole of it.
/// It shows by an indented line outside the blocks, or by a block that runs on into the next line.
fn stand_apart(blocks: &[Range<usize>], lines: &[String]) -> bool {
    let is_indented = |line: &&String| line.starts_with("    ") || line.starts_with('\t');
    let count = |lines: &[String]| {
        lines.iter().filter(is_indented).filter(|line| !line.trim().is_empty()).count()
    };
    let inside: usize = blocks.iter().map(|block| count(&lines[block.clone()])).sum();
    let ends = |block: &Range<usize>| lines.get(block.end).is_none_or(|it| it.trim().is_empty());
    inside == count(lines) && blocks.iter().all(ends)
}
