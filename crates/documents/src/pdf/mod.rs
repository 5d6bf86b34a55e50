//! The text of a PDF. A page says only where each glyph is drawn: `content` finds the glyphs,
//! `font` says what they mean, `lines` and `wrapping` join them, and `furniture` drops what
//! is round the text.

mod content;
mod file;
mod font;
mod furniture;
mod lines;
mod standard_widths;
mod wrapping;

use crate::Extracted;
use crate::flow::{Flow, Indent, POINTS_PER_COLUMN};
use crate::refusal::{Cause, Result};
use crate::symbols::Look;
use content::Interpreter;
use file::File;
use lines::Line;

pub(crate) fn extract(bytes: &[u8]) -> Result<Extracted> {
    let file = File::open(bytes)?;
    let mut interpreter = Interpreter::new(&file);
    let (mut pages, mut widths) = (Vec::new(), Vec::new());
    for page in file.pages()? {
        widths.push(file.width_of(page));
        pages.push(lines::of_page(interpreter.glyphs_of(page)?));
    }
    furniture::remove_headers_and_footers(&mut pages);
    for (page, width) in pages.iter_mut().zip(widths) {
        wrapping::join_wrapped_lines(page, width.unwrap_or(f32::INFINITY));
    }
    furniture::remove_line_numbers(pages.iter_mut().flatten().collect());
    if pages.iter().all(Vec::is_empty) && interpreter.has_pictures {
        return Err(Cause::Scan.into());
    }

    let scale = POINTS_PER_COLUMN / column_width(pages.iter().flatten());
    let mut flow = Flow::default();
    for page in &pages {
        for (line, follows_gap) in page.iter().zip(lines::gaps(page)) {
            if follows_gap {
                flow.end_paragraph(Indent::default())?;
            }
            flow.write(&line.text(), Look::default())?;
            flow.end_paragraph(Indent { left: Some(line.left() * scale), first_line: None })?;
        }
    }
    flow.finish()
}

/// The width that one space of indentation stands for: that of the spaces that were typed, if any were.
fn column_width<'a>(lines: impl Iterator<Item = &'a Line>) -> f32 {
    let mut widths: Vec<f32> = lines.filter_map(|line| line.column_width).collect();
    widths.sort_by(f32::total_cmp);
    widths.get(widths.len() / 2).map_or(POINTS_PER_COLUMN, |width| width.max(1.0))
}
