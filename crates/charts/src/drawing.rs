//! A chart that has been laid out: symbols, lines and captions at whole pixels, with y downwards.

use pseudo_source::Span;

use crate::wrap::{LINE_HEIGHT, width, wrap};

pub(crate) type Point = (i32, i32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Terminator,
    Process,
    InputOutput,
    Decision,
    Call,
    /// One of two circles with the same letter, between which the flow goes on.
    Connector,
    /// A routine in a structure chart.
    Module,
    /// The small diamond of a structure chart.
    Selection,
}

/// How far a parallelogram's top is to the right of its bottom.
pub(crate) const SLANT: i32 = 12;
/// The cells in a line of a box.
const BOX_CELLS: usize = 32;

/// A statement, a question or a remark.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub(crate) text: String,
    pub(crate) span: Option<Span>,
    /// Whether it is our remark on the label above it.
    pub(crate) is_note: bool,
}

/// A box and its words, not yet in any place.
#[derive(Clone, Debug)]
pub(crate) struct Symbol {
    pub(crate) shape: Shape,
    pub(crate) labels: Vec<Label>,
}

impl Symbol {
    pub(crate) fn new(shape: Shape, text: impl Into<String>, span: Option<Span>) -> Symbol {
        Symbol { shape, labels: vec![Label { text: text.into(), span, is_note: false }] }
    }

    pub(crate) fn noted(mut self, notes: impl IntoIterator<Item = String>) -> Symbol {
        let label = |note| Label { text: format!("({note})"), span: None, is_note: true };
        self.labels.extend(notes.into_iter().map(label));
        self
    }

    /// The lines of one of its labels.
    pub(crate) fn lines(&self, label: &Label) -> Vec<String> {
        let cells = match self.shape {
            Shape::Decision | Shape::Module => 22,
            _ => BOX_CELLS,
        };
        wrap(&label.text, cells)
    }
}

/// A symbol in its place.
#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) symbol: Symbol,
    pub(crate) centre: Point,
    pub(crate) half_width: i32,
    pub(crate) half_height: i32,
}

impl Node {
    /// Large enough for its words, with the middle of its top at the origin.
    pub(crate) fn new(symbol: Symbol) -> Node {
        let lines = symbol.labels.iter().flat_map(|label| symbol.lines(label));
        let widths = Vec::from_iter(lines.map(|line| width(&line)));
        let rows = widths.len() as i32;
        let (across, down) = (widths.iter().max().unwrap_or(&0) / 2, rows * LINE_HEIGHT / 2 + 7);
        let (half_width, half_height) = match symbol.shape {
            Shape::Process => ((across + 10).max(44), down),
            Shape::Terminator => ((across + down).max(36), down),
            Shape::InputOutput | Shape::Call => ((across + 6 + SLANT).max(50), down),
            Shape::Module => ((across + 12).max(44), down + 5),
            Shape::Decision => diamond_round(&widths),
            Shape::Connector => ((across + 4).max(12), (across + 4).max(12)),
            Shape::Selection => (13, 10),
        };
        Node { symbol, centre: (0, half_height), half_width, half_height }
    }

    /// From the centre to where a level line meets the outline.
    pub(crate) fn reach(&self) -> i32 {
        self.half_width - if self.symbol.shape == Shape::InputOutput { SLANT / 2 } else { 0 }
    }
}

/// Half the width and height of a diamond that holds the corners of lines of these widths.
fn diamond_round(widths: &[i32]) -> (i32, i32) {
    let rows = widths.len() as i64;
    let half_height = 10 + 13 * rows;
    let needed = widths.iter().zip(0..).map(|(&width, row): (_, i64)| {
        let corner = ((2 * row + 1 - rows).abs() + 1) * i64::from(LINE_HEIGHT) / 2;
        (i64::from(width) / 2 + 4) * half_height / (half_height - corner)
    });
    (needed.max().unwrap_or(0).max(44) as i32, half_height as i32)
}

/// Straight pieces, each level or upright.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) points: Vec<Point>,
    /// The answer that it stands for, if it leaves a decision.
    pub(crate) answer: Option<bool>,
    pub(crate) has_arrowhead: bool,
}

impl Line {
    pub(crate) fn at(start: Point) -> Line {
        Line { points: vec![start], answer: None, has_arrowhead: false }
    }

    pub(crate) fn answering(self, answer: bool) -> Line {
        Line { answer: Some(answer), ..self }
    }

    pub(crate) fn end(&self) -> Point {
        self.points.last().copied().unwrap_or_default()
    }

    pub(crate) fn across_to(self, x: i32) -> Line {
        let (_, y) = self.end();
        self.through((x, y))
    }

    pub(crate) fn along_to(self, y: i32) -> Line {
        let (x, _) = self.end();
        self.through((x, y))
    }

    fn through(mut self, point: Point) -> Line {
        if point != self.end() {
            self.points.push(point);
        }
        self
    }

    pub(crate) fn arrow_if(self, has_arrowhead: bool) -> Line {
        Line { has_arrowhead, ..self }
    }

    pub(crate) fn shift(&mut self, by: Point) {
        self.points.iter_mut().for_each(|point| shift(point, by));
    }
}

pub(crate) fn answer_word(answer: bool) -> &'static str {
    if answer { "Yes" } else { "No" }
}

/// Which way a value goes between a routine and its caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Passing {
    In,
    Out,
    Both,
}

/// What stands beside or across the lines of a structure chart, placed by its top.
#[derive(Clone, Debug)]
pub(crate) enum Mark {
    /// Text that starts at its place, or else ends there.
    Caption { lines: Vec<String>, ends_here: bool },
    /// The short arrow of a parameter or a result.
    Couple { passing: Passing, is_flag: bool },
    /// The curved arrow, which reaches this far to the right.
    Repetition { width: i32 },
}

pub(crate) const COUPLE_HEIGHT: i32 = 28;
pub(crate) const REPETITION_HEIGHT: i32 = 20;

/// It reaches from `-left` to `right`, and from 0 down to `bottom`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Drawing {
    pub(crate) nodes: Vec<Node>,
    pub(crate) lines: Vec<Line>,
    pub(crate) marks: Vec<(Point, Mark)>,
    pub(crate) left: i32,
    pub(crate) right: i32,
    pub(crate) bottom: i32,
}

impl Drawing {
    pub(crate) fn of(node: Node) -> Drawing {
        let (half, bottom) = (node.half_width, 2 * node.half_height);
        Drawing { nodes: vec![node], left: half, right: half, bottom, ..Drawing::default() }
    }

    pub(crate) fn width(&self) -> i32 {
        self.left + self.right
    }

    pub(crate) fn include(&mut self, (x, y): Point) {
        (self.left, self.right) = (self.left.max(-x), self.right.max(x));
        self.bottom = self.bottom.max(y);
    }

    pub(crate) fn add_line(&mut self, line: Line) {
        line.points.iter().for_each(|&point| self.include(point));
        self.lines.extend((line.points.len() > 1).then_some(line));
    }

    /// Takes in another drawing, with its origin at a point of this one.
    pub(crate) fn place(&mut self, mut other: Drawing, at: Point) {
        other.nodes.iter_mut().for_each(|node| shift(&mut node.centre, at));
        other.lines.iter_mut().for_each(|line| line.shift(at));
        other.marks.iter_mut().for_each(|(point, _)| shift(point, at));
        self.nodes.append(&mut other.nodes);
        self.lines.append(&mut other.lines);
        self.marks.append(&mut other.marks);
        self.include((at.0 - other.left, at.1));
        self.include((at.0 + other.right, at.1 + other.bottom));
    }
}

fn shift(point: &mut Point, by: Point) {
    *point = (point.0 + by.0, point.1 + by.1);
}
