//! Arranges flowcharts in columns, so that together they print as large as they can on a page.
//!
//! A chart that is too tall is cut between two of its outermost steps, where only one line passes,
//! and goes on in the next column from a connector.

use super::Step;
use super::layout::{Figure, GAP, Saving, figures};
use crate::drawing::{Drawing, Shape, Symbol};

/// What A4 holds within its margins, in pixels. It may be turned on its side.
const PAGE: (f32, f32) = (700.0, 1020.0);
/// Text is large enough at this scale, so nothing is cut to make it larger.
const AMPLE_SCALE: f32 = 0.85;
/// A cut must make the print larger by this much.
const COST_OF_CUT: f32 = 1.06;
/// Beyond this a sheet grows only downwards, as a screen scrolls.
const WIDEST: i32 = 1500;
const BETWEEN_CHARTS: i32 = 36;
/// What a connector adds to a column.
const CONNECTOR: i32 = 24 + GAP;

/// A figure, and whether a chart starts with it.
type Piece = (Figure, bool);

pub(crate) fn draw(charts: &[Vec<Step>]) -> Drawing {
    let planned = |saving| {
        let pieces = charts.iter().flat_map(|steps| {
            figures(steps, saving).into_iter().enumerate().map(|(at, figure)| (figure, at == 0))
        });
        let pieces = Vec::from_iter(pieces);
        (best_plan(&pieces), pieces)
    };
    let (short, narrow) = (planned(Saving::Height), planned(Saving::Width));
    let (plan, pieces) = if narrow.0.merit() > short.0.merit() { narrow } else { short };

    let (mut sheet, mut pieces) = (Drawing::default(), pieces.into_iter().peekable());
    let (mut run, mut cuts) = (Vec::new(), 0);
    for length in plan.lengths {
        let mut column = Drawing::default();
        for remaining in (0..length).rev() {
            run.extend(pieces.next().map(|(figure, _)| figure));
            let goes_on = pieces.peek().is_some_and(|(_, starts_chart)| !starts_chart);
            if goes_on && remaining > 0 {
                continue;
            }
            let connector = Symbol::new(Shape::Connector, letters(cuts), None);
            run.extend(goes_on.then(|| Figure::of_symbol(&connector, false)));
            let top = if column.nodes.is_empty() { 0 } else { column.bottom + BETWEEN_CHARTS };
            column.place(Figure::stacked(run.drain(..)).unwrap_or_default().drawing, (0, top));
            run.extend(goes_on.then(|| Figure::of_symbol(&connector, true)));
            cuts += usize::from(goes_on);
        }
        let x = if sheet.nodes.is_empty() { 0 } else { sheet.right + BETWEEN_CHARTS + column.left };
        sheet.place(column, (x, 0));
    }
    sheet
}

/// A, B and so on, then AA.
fn letters(number: usize) -> String {
    let before = (number / 26).checked_sub(1).map(letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (number % 26) as u8))
}

/// A way to share pieces out among columns.
#[derive(Default)]
struct Plan {
    /// The number of pieces in each column.
    lengths: Vec<usize>,
    cuts: i32,
    width: i32,
    height: i32,
}

impl Plan {
    /// Fills each column up to a height, with whole charts or else with single pieces.
    fn new(pieces: &[Piece], limit: i32, may_cut: bool) -> Plan {
        let mut plan = Plan { width: -BETWEEN_CHARTS, ..Plan::default() };
        let (mut length, mut left, mut right, mut height) = (0, 0, 0, 0);
        // A terminator stays with its neighbour.
        let is_end = |at: usize| pieces.get(at + 1).is_none_or(|next| next.1) || pieces[at - 1].1;
        let may_start = |at: usize| pieces[at].1 || (may_cut && !is_end(at));
        let mut starts = (0..pieces.len()).filter(|&at| may_start(at)).peekable();
        while let Some(start) = starts.next() {
            let group = &pieces[start..starts.peek().copied().unwrap_or(pieces.len())];
            let drawings = || group.iter().map(|(figure, _)| &figure.drawing);
            let (needed, is_cut) = (drawings().map(|it| it.bottom + GAP).sum::<i32>(), !group[0].1);
            if length > 0 && height + needed > limit {
                let connector = if is_cut { CONNECTOR } else { 0 };
                plan.add_column(length, left + right, height + connector);
                plan.cuts += i32::from(is_cut);
                (length, left, right, height) = (0, 0, 0, connector);
            }
            length += group.len();
            height += needed + if is_cut { 0 } else { BETWEEN_CHARTS - GAP };
            drawings().for_each(|it| (left, right) = (left.max(it.left), right.max(it.right)));
        }
        plan.add_column(length, left + right, height);
        plan
    }

    fn add_column(&mut self, length: usize, width: i32, height: i32) {
        self.lengths.push(length);
        self.width += width + BETWEEN_CHARTS;
        self.height = self.height.max(height);
    }

    fn merit(&self) -> f32 {
        let fit =
            |across: f32, down: f32| (across / self.width as f32).min(down / self.height as f32);
        let scale = fit(PAGE.0, PAGE.1).max(fit(PAGE.1, PAGE.0));
        scale.min(AMPLE_SCALE) / COST_OF_CUT.powi(self.cuts)
    }
}

fn best_plan(pieces: &[Piece]) -> Plan {
    const TRIES: i32 = 40;
    let mut best = Plan::new(pieces, i32::MAX, false);
    let total = best.height;
    for limit in (1..TRIES).rev().map(|share| total / TRIES * share) {
        for plan in [false, true].map(|may_cut| Plan::new(pieces, limit, may_cut)) {
            if plan.width <= WIDEST && plan.merit() > best.merit() {
                best = plan;
            }
        }
    }
    best
}
