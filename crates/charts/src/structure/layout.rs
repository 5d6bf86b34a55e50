//! Lays out a structure chart as trees.
//!
//! A routine's calls are drawn only once, however many call it, so a chart grows as the program
//! does. A tree that would be too deep or too wide goes on in another, further down the sheet.

use std::collections::VecDeque;

use super::{Item, Structure, UNKNOWN_NOTE};
use crate::drawing::{
    COUPLE_HEIGHT, Drawing, Line, Mark, Node, Passing, REPETITION_HEIGHT, Shape, Symbol,
};
use crate::wrap::{LINE_HEIGHT, width, wrap};

/// Between neighbours in a row.
const SPACING: i32 = 18;
/// The length of a line that carries nothing.
const STEM: i32 = 14;
const BETWEEN_TREES: i32 = 44;
const CAPTION_CELLS: usize = 20;
/// The most rows of boxes below the top of a tree.
const DEEPEST: usize = 4;
/// A row that has reached this width takes no more.
const WIDEST: i32 = 1100;

pub(crate) fn draw(structure: &Structure) -> Drawing {
    let states = vec![State::Unseen; structure.modules.len()];
    let mut layout = Layout { structure, states, put_off: VecDeque::new(), depth: 0, used: 0 };
    let mut trees = Vec::new();
    for &root in &structure.roots {
        if layout.states[root] == State::Unseen {
            layout.put_off.push_back(root);
        }
        while let Some(module) = layout.put_off.pop_front() {
            layout.add_trees(module, &mut trees);
        }
    }

    // Small trees share a row.
    let widest = trees.iter().map(Drawing::width).max().unwrap_or(0).max(WIDEST * 2 / 3);
    let (mut sheet, mut x, mut y) = (Drawing::default(), 0, 0);
    for tree in trees {
        if x + tree.width() > widest {
            (x, y) = (0, sheet.bottom + BETWEEN_TREES);
        }
        let at = (x + tree.left, y);
        x += tree.width() + BETWEEN_TREES;
        sheet.place(tree, at);
    }
    sheet
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Unseen,
    /// Its calls are being drawn, so a call of it is recursive.
    Open,
    Drawn,
    PutOff,
}

struct Layout<'a> {
    structure: &'a Structure,
    states: Vec<State>,
    put_off: VecDeque<usize>,
    /// Of the box that is being drawn.
    depth: usize,
    /// The width that the tree's lowest boxes have taken so far.
    used: i32,
}

/// Part of a tree, which hangs from lines that start at its top.
#[derive(Default)]
struct Branch {
    drawing: Drawing,
    /// Where those lines are, from left to right.
    ports: Vec<i32>,
    /// How far down its highest boxes are. Neighbours line these up.
    drop: i32,
}

impl Layout<'_> {
    /// Draws a module's calls, in as many trees as their width needs.
    fn add_trees(&mut self, module: usize, trees: &mut Vec<Drawing>) {
        let mut calls = self.structure.modules[module].calls.iter().peekable();
        let mut note = None;
        self.states[module] = State::Open;
        while note.is_none() || calls.peek().is_some() {
            let mut row = Vec::new();
            self.used = 0;
            while let Some(item) = calls.next_if(|_| self.used < WIDEST) {
                row.push(self.item(item));
            }
            trees.push(headed(self.symbol(module, note.replace("continued")), row));
        }
        self.states[module] = State::Drawn;
    }

    fn symbol(&self, module: usize, note: Option<&str>) -> Symbol {
        let module = &self.structure.modules[module];
        Symbol::new(Shape::Module, &module.name, module.span).noted(note.map(str::to_owned))
    }

    fn items(&mut self, items: &[Item]) -> Vec<Branch> {
        items.iter().map(|item| self.item(item)).collect()
    }

    fn item(&mut self, item: &Item) -> Branch {
        match item {
            Item::Call(module) => self.call(*module),
            Item::Unknown(call, span) => {
                let symbol = Symbol::new(Shape::Module, call, Some(*span));
                let drawing = Drawing::of(Node::new(symbol.noted([UNKNOWN_NOTE.into()])));
                self.used += drawing.width() + SPACING;
                Branch { drawing, ports: vec![0], drop: 0 }.lowered(STEM)
            }
            Item::Selection(arms) => {
                let arm = |(test, calls): &(String, Vec<Item>)| {
                    Branch::row(self.items(calls)).joined().captioned(test, 6)
                };
                let mut branch = Branch::row(arms.iter().map(arm).collect()).joined();
                let diamond = Node::new(Symbol { shape: Shape::Selection, labels: Vec::new() });
                branch.drop += 2 * diamond.half_height + STEM / 2;
                branch.drawing = above(diamond, branch.drawing, STEM / 2);
                branch.lowered(STEM)
            }
            Item::Repetition(header, calls) => Branch::row(self.items(calls)).repeated(header),
        }
    }

    fn call(&mut self, module: usize) -> Branch {
        let structure = self.structure;
        let (calls, used_before) = (&structure.modules[module].calls, self.used);
        let has_room = self.depth + 1 < DEEPEST && self.used < WIDEST;
        let (state, note) = match self.states[module] {
            _ if calls.is_empty() => (State::Drawn, None),
            State::Unseen if has_room => (State::Open, None),
            State::Unseen | State::PutOff => (State::PutOff, Some("see below")),
            State::Open => (State::Open, Some("recursive")),
            State::Drawn => (State::Drawn, Some("as before")),
        };
        let is_new = std::mem::replace(&mut self.states[module], state) == State::Unseen;
        self.put_off.extend((is_new && state == State::PutOff).then_some(module));
        let mut row = Vec::new();
        if is_new && state == State::Open {
            self.depth += 1;
            row = self.items(calls);
            self.depth -= 1;
            self.states[module] = State::Drawn;
        }
        let drawing = headed(self.symbol(module, note), row);
        let branch = self.with_couples(Branch { drawing, ports: vec![0], drop: 0 }, module);
        self.used = used_before + branch.drawing.width() + SPACING;
        branch
    }

    /// Parameters go on the left of the line to a module, and its result on the right.
    fn with_couples(&self, branch: Branch, module: usize) -> Branch {
        const ROW: i32 = COUPLE_HEIGHT + 4;
        let couples = &self.structure.modules[module].couples;
        let parameters = couples.iter().filter(|it| it.passing != Passing::Out).count();
        let rows = parameters.max(couples.len().min(1)) as i32;
        let mut branch = branch.lowered(rows * ROW + STEM);
        for (couple, row) in couples.iter().zip(0..) {
            let (side, row) =
                if couple.passing == Passing::Out { (1, rows - 1) } else { (-1, row) };
            let (top, drawing) = (STEM / 2 + 2 + row * ROW, &mut branch.drawing);
            let arrow = Mark::Couple { passing: couple.passing, is_flag: couple.is_flag };
            let name = Mark::Caption { lines: vec![couple.name.clone()], ends_here: side < 0 };
            drawing.marks.extend([((side * 10, top), arrow), ((side * 18, top + 6), name)]);
            drawing.include((side * (18 + width(&couple.name)), top));
        }
        branch
    }
}

/// A box, with a row of branches hanging from it.
fn headed(symbol: Symbol, row: Vec<Branch>) -> Drawing {
    match row.is_empty() {
        true => Drawing::of(Node::new(symbol)),
        false => above(Node::new(symbol), Branch::row(row).joined().drawing, STEM),
    }
}

fn above(node: Node, below: Drawing, stem: i32) -> Drawing {
    let mut drawing = Drawing::of(node);
    let top = drawing.bottom + stem;
    drawing.add_line(Line::at((0, drawing.bottom)).along_to(top));
    drawing.place(below, (0, top));
    drawing
}

impl Branch {
    /// Side by side, with their boxes level.
    fn row(branches: Vec<Branch>) -> Branch {
        let drop = branches.iter().map(|it| it.drop).max().unwrap_or(0);
        let mut row = Branch { drop, ..Branch::default() };
        for branch in branches {
            let shortfall = drop - branch.drop;
            let Branch { drawing, ports, .. } = branch.lowered(shortfall);
            let x =
                if row.ports.is_empty() { 0 } else { row.drawing.right + SPACING + drawing.left };
            row.ports.extend(ports.iter().map(|port| port + x));
            row.drawing.place(drawing, (x, 0));
        }
        row
    }

    /// With longer lines to hang from.
    fn lowered(self, by: i32) -> Branch {
        let mut drawing = Drawing::default();
        drawing.place(self.drawing, (0, by));
        self.ports.iter().for_each(|&x| drawing.add_line(Line::at((x, 0)).along_to(by)));
        Branch { drawing, ports: self.ports, drop: self.drop + by }
    }

    fn outer_ports(&self) -> (i32, i32) {
        (self.ports.first().copied().unwrap_or(0), self.ports.last().copied().unwrap_or(0))
    }

    /// Hanging from one point, which becomes the origin.
    fn joined(mut self) -> Branch {
        let (first, last) = self.outer_ports();
        let middle = (first + last) / 2;
        // A stem that just misses a line looks like a mistake.
        let near = self.ports.iter().copied().find(|port| (port - middle).abs() < 2 * SPACING);
        self.drawing.add_line(Line::at((first, 0)).across_to(last));
        let mut drawing = Drawing::default();
        drawing.place(self.drawing, (-near.unwrap_or(middle), 0));
        Branch { drawing, ports: vec![0], drop: self.drop }
    }

    /// With text to the right of its last line, this far from it.
    fn captioned(self, text: &str, indent: i32) -> Branch {
        if text.is_empty() {
            return self.lowered(STEM / 2);
        }
        let (lines, x) = (wrap(text, CAPTION_CELLS), self.outer_ports().1 + indent);
        let mut branch = self.lowered(lines.len() as i32 * LINE_HEIGHT + STEM);
        branch.drawing.include((x + lines.iter().map(|it| width(it)).max().unwrap_or(0), 0));
        branch.drawing.marks.push(((x, STEM / 2), Mark::Caption { lines, ends_here: false }));
        branch
    }

    /// With the curved arrow round its lines.
    fn repeated(self, header: &str) -> Branch {
        const OVERHANG: i32 = 24;
        let (first, last) = self.outer_ports();
        let mut branch = self.lowered(REPETITION_HEIGHT / 2).captioned(header, OVERHANG + 6);
        let arrow = Mark::Repetition { width: last - first + 2 * OVERHANG };
        branch.drawing.marks.push(((first - OVERHANG, STEM / 2 + 3), arrow));
        branch.drawing.include((first - OVERHANG, 0));
        branch
    }
}
