//! Lays out steps by their nesting.
//!
//! Each step is a figure that is entered at the origin and left further down the same upright, its
//! spine. A figure keeps its lines within its own bounds, so only a jump can cross another line.
//!
//! ```text
//!      choice                    loop
//!        │                     ┌──►│
//!        ◇─Yes─►▭──┐           │   ◇─No─┐
//!        ◇─Yes─►▭─►│           │   ▭    │
//!        ▭         │           └───┘    │
//!        │◄────────┘               ┌────┘
//! ```

use super::{Jump, Loop, Step};
use crate::drawing::{Drawing, Line, Node, Point, Shape, Symbol};

/// Between a box and the next.
pub(super) const GAP: i32 = 18;
/// The same below a decision, where an answer is written.
const ANSWER_GAP: i32 = 24;
/// Between a line and whatever it goes round.
const CLEARANCE: i32 = 14;
/// The room for an answer beside a decision.
const ANSWER_WIDTH: i32 = 22;
/// An arm no wider than this adds little to a chart's width.
const SMALL_ARM: i32 = 130;

/// What to save, where a lone arm could go either beside its decision or below it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Saving {
    Height,
    Width,
}

#[derive(Default)]
pub(super) struct Figure {
    pub(super) drawing: Drawing,
    /// Whether the origin is the top of a box. If not, a line starts there.
    starts_with_box: bool,
    /// The line that leaves down the spine, unless control never does.
    exit: Option<Line>,
    /// The lines of jumps, from the top down. No box is to the right of the end of one.
    jumps: Vec<(Jump, Line)>,
}

/// The figures of steps, as far as control reaches.
pub(super) fn figures(steps: &[Step], saving: Saving) -> Vec<Figure> {
    let mut figures = Vec::<Figure>::new();
    for step in steps {
        if figures.last().is_none_or(|last| last.exit.is_some()) {
            figures.push(Figure::of_step(step, saving));
        }
    }
    figures
}

impl Figure {
    pub(super) fn of_symbol(symbol: &Symbol, goes_on: bool) -> Figure {
        let drawing = Drawing::of(Node::new(symbol.clone()));
        let exit = goes_on.then(|| Line::at((0, drawing.bottom)));
        Figure { drawing, starts_with_box: true, exit, jumps: Vec::new() }
    }

    fn of_step(step: &Step, saving: Saving) -> Figure {
        match step {
            Step::Do(symbol) => Figure::of_symbol(symbol, true),
            Step::End(symbol) => Figure::of_symbol(symbol, false),
            Step::Choice { arms, otherwise } => Figure::of_choice(arms, otherwise, saving),
            Step::Loop(it) => Figure::of_loop(it, saving),
            Step::Jump(jump) => {
                Figure { jumps: vec![(*jump, Line::at((0, 0)))], ..Figure::default() }
            }
        }
    }

    /// One below another. `None` if there are none.
    pub(super) fn stacked(figures: impl IntoIterator<Item = Figure>) -> Option<Figure> {
        figures.into_iter().reduce(|mut above, below| {
            above.append(below);
            above
        })
    }

    fn of_steps(steps: &[Step], saving: Saving) -> Option<Figure> {
        Figure::stacked(figures(steps, saving))
    }

    /// The least height at which the exit can end or turn, with room for any answer on it.
    fn below(&self, gap: i32) -> i32 {
        let answer = self.exit.as_ref().filter(|line| line.answer.is_some());
        (self.drawing.bottom + gap).max(answer.map_or(0, |line| line.end().1 + ANSWER_GAP))
    }

    fn append(&mut self, next: Figure) {
        self.append_at(self.below(if next.starts_with_box { GAP } else { CLEARANCE }), next);
    }

    fn append_at(&mut self, top: i32, next: Figure) {
        if let Some(line) = self.exit.take() {
            self.drawing.add_line(line.along_to(top).arrow_if(next.starts_with_box));
            self.exit = self.place(next, (0, top));
        }
    }

    /// Takes in another figure, and gives its exit.
    fn place(&mut self, mut other: Figure, at: Point) -> Option<Line> {
        let jumps = other.jumps.iter_mut().map(|(_, line)| line);
        jumps.chain(&mut other.exit).for_each(|line| line.shift(at));
        self.drawing.place(other.drawing, at);
        self.jumps.append(&mut other.jumps);
        other.exit
    }

    /// A decision that goes on down for one answer, and the line that leaves by a side for the other.
    fn of_decision(test: &Symbol, down: bool, side: i32) -> (Figure, Line) {
        let mut figure = Figure::of_symbol(test, true);
        let (x, y) = (side * figure.drawing.right, figure.drawing.bottom / 2);
        figure.drawing.include((x + side * ANSWER_WIDTH, y));
        figure.exit = figure.exit.map(|line| line.answering(down));
        (figure, Line::at((x, y)).answering(!down))
    }

    /// Adds a decision, and gives the line that leaves by its side.
    fn decide(&mut self, test: &Symbol, down: bool, side: i32) -> Line {
        let (decision, mut aside) = Figure::of_decision(test, down, side);
        if self.drawing.nodes.is_empty() && self.exit.is_none() {
            *self = decision;
        } else {
            let top = self.below(GAP);
            self.append_at(top, decision);
            aside.shift((0, top));
        }
        aside
    }

    /// Leads lines down one upright and into the spine, below everything else.
    fn gather(&mut self, lines: Vec<Line>, lane: i32) {
        let mut lines = lines.into_iter();
        let Some(highest) = lines.next() else { return };
        let join = self.below(CLEARANCE);
        let merges = self.exit.is_some();
        self.drawing.add_line(highest.across_to(lane).along_to(join).across_to(0).arrow_if(merges));
        lines.for_each(|line| self.drawing.add_line(line.across_to(lane).arrow_if(true)));
        self.exit.take().into_iter().for_each(|line| self.drawing.add_line(line.along_to(join)));
        self.exit = Some(Line::at((0, join)));
    }

    /// Decisions go down the spine, each with its arm to the right, so a chain does not drift.
    fn of_choice(arms: &[(Symbol, Vec<Step>)], otherwise: &[Step], saving: Saving) -> Figure {
        let mut sides = Vec::from_iter(arms.iter().map(|(_, body)| Figure::of_steps(body, saving)));
        let mut straight_on = Figure::of_steps(otherwise, saving);
        let mut down = false;
        if let [only] = &mut sides[..]
            && belongs_on_spine(only.as_ref(), straight_on.as_ref(), saving)
        {
            std::mem::swap(only, &mut straight_on);
            down = true;
        }
        let diamonds = arms.iter().map(|(test, _)| Node::new(test.clone()).half_width);
        let spine_width = (diamonds.max().unwrap_or(0) + ANSWER_WIDTH)
            .max(straight_on.as_ref().map_or(0, |it| it.drawing.right));
        let widest = sides.iter().flatten().map(|it| it.drawing.left).max();
        let column = spine_width + GAP + widest.unwrap_or(0);

        let (mut figure, mut exits) = (Figure::default(), Vec::new());
        let (mut decision_bottom, mut may_drop) = (0, false);
        for ((test, _), side) in arms.iter().zip(sides) {
            let line = figure.decide(test, down, 1);
            decision_bottom = figure.drawing.bottom;
            may_drop = side.is_some() && arms.len() == 1;
            match side {
                Some(side) => exits.extend(figure.add_arm(line, side, column, may_drop)),
                None => exits.push(line),
            }
        }
        match straight_on {
            Some(next) if next.jumps.is_empty() => {
                figure.append_at(decision_bottom + ANSWER_GAP, next)
            }
            // A jump leaves to the right, so it must start below the arm.
            Some(next) => figure.append(next),
            None => {}
        }
        figure.gather(exits, if may_drop { column } else { figure.drawing.right + CLEARANCE });
        figure
    }

    /// Adds an arm at the end of a decision's line, and gives the arm's exit. That either drops
    /// straight down, or is free to go right.
    fn add_arm(&mut self, line: Line, mut arm: Figure, column: i32, drops: bool) -> Option<Line> {
        let (_, level) = line.end();
        let Some(first) = arm.drawing.nodes.first() else {
            if let [(jump, _)] = arm.jumps[..]
                && arm.drawing.lines.is_empty()
            {
                self.jumps.push((jump, line));
                return None;
            }
            return self.add_arm_below(line, arm, column, drops);
        };
        let (reach, half_height) = (first.reach(), first.half_height);
        let fits_beside = arm.starts_with_box
            && first.symbol.shape != Shape::Decision
            && half_height <= self.drawing.bottom - level;
        if !fits_beside {
            return self.add_arm_below(line, arm, column, drops);
        }
        self.drawing.add_line(line.across_to(column - reach).arrow_if(true));
        let is_one_box = arm.drawing.bottom == 2 * half_height;
        if is_one_box && !drops && arm.exit.take().is_some() {
            self.place(arm, (column, level - half_height));
            return Some(Line::at((column + reach, level)));
        }
        self.place_arm(arm, (column, level - half_height), drops)
    }

    fn add_arm_below(&mut self, line: Line, arm: Figure, column: i32, drops: bool) -> Option<Line> {
        let top = line.end().1 + GAP;
        self.drawing.add_line(line.across_to(column).along_to(top).arrow_if(arm.starts_with_box));
        self.place_arm(arm, (column, top), drops)
    }

    fn place_arm(&mut self, arm: Figure, at: Point, drops: bool) -> Option<Line> {
        let turn = at.1 + arm.below(if drops { 0 } else { CLEARANCE });
        let exit = self.place(arm, at)?.along_to(turn);
        self.drawing.include(exit.end());
        Some(exit)
    }

    /// The way back is on the left, and the ways out are on the right.
    fn of_loop(it: &Loop, saving: Saving) -> Figure {
        let mut figure = Figure { exit: Some(Line::at((0, 0))), ..Figure::default() };
        let mut exits = Vec::from_iter(it.opening_test.iter().map(|it| figure.decide(it, true, 1)));
        figures(&it.body, saving).into_iter().for_each(|next| figure.append(next));

        let mut continues = Vec::new();
        for (jump, line) in std::mem::take(&mut figure.jumps) {
            match jump {
                Jump::Continue => continues.push(line),
                Jump::Break(0) => exits.push(line),
                Jump::Break(further) => figure.jumps.push((Jump::Break(further - 1), line)),
            }
        }
        figure.gather(continues, figure.drawing.right + CLEARANCE);
        figures(&it.step, saving).into_iter().for_each(|next| figure.append(next));

        let turn = figure.below(CLEARANCE);
        let back = match &it.closing_test {
            Some((test, again)) if figure.exit.is_some() => Some(figure.decide(test, !again, -1)),
            _ => figure.exit.take().map(|line| line.along_to(turn)),
        };
        if let Some(back) = back {
            let lane = -figure.drawing.left - CLEARANCE;
            figure.drawing.add_line(back.across_to(lane).along_to(0).across_to(0).arrow_if(true));
        }
        figure.gather(exits, figure.drawing.right + CLEARANCE);
        figure
    }
}

/// Whether the arm of a lone decision should go straight on, and the other steps to the side. The
/// wider goes straight on, so that nested IFs stay in line, and a jump goes to the side.
fn belongs_on_spine(arm: Option<&Figure>, otherwise: Option<&Figure>, saving: Saving) -> bool {
    let Some(arm) = arm else { return false };
    let is_nested = arm.drawing.nodes.iter().any(|it| it.symbol.shape == Shape::Decision);
    match otherwise {
        None if saving == Saving::Width => arm.drawing.width() > SMALL_ARM,
        None => is_nested && arm.exit.is_some(),
        Some(other) if arm.jumps.is_empty() != other.jumps.is_empty() => arm.jumps.is_empty(),
        Some(other) => {
            (is_nested || saving == Saving::Width) && arm.drawing.width() > other.drawing.width()
        }
    }
}
