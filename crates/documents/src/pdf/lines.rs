//! Joins a page's glyphs into words and lines, by where they are drawn.

use super::content::Glyph;
use crate::symbols::Look;

/// In ems: the width of a space in most proportional fonts.
const USUAL_SPACE: f32 = 0.27;
const MAX_SPACES_FOR_A_GAP: usize = 80;

pub(super) struct Line {
    /// Never empty.
    pub(super) words: Vec<Word>,
    pub(super) baseline: f32,
    /// Lower than `baseline` if the line wraps.
    pub(super) last_baseline: f32,
    pub(super) size: f32,
    /// The width of the spaces that it starts with, or of each character if they are all alike.
    pub(super) column_width: Option<f32>,
    pub(super) trailing_spaces: usize,
}

pub(super) struct Word {
    pub(super) text: String,
    pub(super) left: f32,
    pub(super) right: f32,
    pub(super) spaces_before: usize,
    /// Whether it was moved along, as by a tab, beyond any spaces that are drawn before it.
    pub(super) follows_gap: bool,
}

impl Line {
    pub(super) fn left(&self) -> f32 {
        self.words.first().map_or(0.0, |word| word.left)
    }

    pub(super) fn text(&self) -> String {
        let mut text = String::new();
        for word in &self.words {
            if !text.is_empty() {
                text.extend(std::iter::repeat_n(' ', word.spaces_before));
            }
            text.push_str(&word.text);
        }
        text
    }

    /// `None` if the glyphs are all spaces.
    fn of(glyphs: &mut [Glyph]) -> Option<Line> {
        // Most of a line's glyphs are on its baseline, and they are still in that order.
        let Glyph { baseline, size, .. } = glyphs[glyphs.len() / 2];
        let largest = glyphs.iter().max_by(|a, b| a.size.total_cmp(&b.size))?;
        let (lowest, full_size) = (largest.baseline, largest.size);
        glyphs.sort_by(|a, b| a.left.total_cmp(&b.left));

        let mut words: Vec<Word> = Vec::new();
        let (mut spaces, mut follows_gap) = (0, false);
        let mut previous: Option<&Glyph> = None;
        for glyph in glyphs.iter() {
            if let Some(previous) = previous {
                // Bold is sometimes made by drawing a glyph twice.
                let shift = glyph.left - previous.left;
                if glyph.text == previous.text && shift < 0.2 * (glyph.right - glyph.left) {
                    continue;
                }
                let missing = spaces_between(previous, glyph);
                follows_gap |= missing > 0;
                // Justifying stretches the spaces that there are.
                let is_stretch = glyph.fixed_width.is_none() && (spaces > 0 || is_space(glyph));
                spaces += if is_stretch { 0 } else { missing };
            }
            previous = Some(glyph);
            if is_space(glyph) {
                spaces += glyph.text.chars().count();
                continue;
            }
            if spaces > 0 || words.is_empty() {
                let (text, left) = (String::new(), glyph.left);
                words.push(Word { text, left, right: left, spaces_before: spaces, follows_gap });
            }
            (spaces, follows_gap) = (0, false);
            let is_raised =
                glyph.size < 0.9 * full_size && glyph.baseline > lowest + 0.2 * full_size;
            let look = Look { is_raised: Some(is_raised), ..Look::default() };
            let word = words.last_mut()?;
            word.right = glyph.right;
            word.text.extend(glyph.text.chars().filter_map(|it| look.show(it)));
        }
        let first = &glyphs[0];
        let column_width =
            if is_space(first) { Some(first.right - first.left) } else { first.fixed_width };
        (!words.is_empty()).then_some(Line {
            words,
            baseline,
            last_baseline: baseline,
            size,
            column_width,
            trailing_spaces: spaces,
        })
    }
}

fn is_space(glyph: &Glyph) -> bool {
    !glyph.text.is_empty() && glyph.text.trim().is_empty()
}

/// How many spaces would fill the gap between two glyphs. Some producers draw none at all.
fn spaces_between(before: &Glyph, after: &Glyph) -> usize {
    let gap = after.left - before.right;
    let space = match (before.fixed_width, after.fixed_width) {
        (Some(before), Some(after)) => before.min(after),
        _ => USUAL_SPACE * after.size,
    };
    ((gap / space).round() as usize).min(MAX_SPACES_FOR_A_GAP)
}

/// From the top down.
pub(super) fn of_page(mut glyphs: Vec<Glyph>) -> Vec<Line> {
    glyphs.sort_by(|a, b| a.angle.cmp(&b.angle).then(b.baseline.total_cmp(&a.baseline)));
    let mut lines = Vec::new();
    let mut rest = glyphs.as_mut_slice();
    while let Some(top) = rest.first() {
        let is_level = |it: &&Glyph| {
            it.angle == top.angle && top.baseline - it.baseline <= 0.6 * it.size.min(1.5 * top.size)
        };
        let length = rest.iter().take_while(is_level).count().max(1);
        let (line, below) = rest.split_at_mut(length);
        lines.extend(Line::of(line));
        rest = below;
    }
    lines
}

/// For each line, whether there is room for a blank line above it.
pub(super) fn gaps(lines: &[Line]) -> impl Iterator<Item = bool> {
    let steps: Vec<f32> = lines.windows(2).map(|it| it[0].last_baseline - it[1].baseline).collect();
    let mut sorted = steps.clone();
    sorted.sort_by(f32::total_cmp);
    let usual = sorted.get(sorted.len().saturating_sub(1) / 2).copied().unwrap_or(0.0);
    [false].into_iter().chain(steps.into_iter().map(move |step| step > 1.7 * usual))
}
