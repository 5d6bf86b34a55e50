//! Writes flowcharts as Mermaid, which takes nodes and links and lays them out itself.

use super::{Jump, Loop, Step};
use crate::drawing::{Shape, Symbol, answer_word};
use crate::mermaid::Mermaid;

/// The links that go to whatever comes next: where each starts, and its answer.
type Ends = Vec<(usize, Option<bool>)>;

pub(crate) fn to_mermaid(charts: &[Vec<Step>], title: &str) -> String {
    let mut graph = Graph { mermaid: Mermaid::new(title), loops: Vec::new() };
    for steps in charts {
        if let [Step::Do(start), rest @ ..] = &steps[..] {
            let start = graph.mermaid.node(start);
            graph.steps(rest, vec![(start, None)]);
        }
    }
    graph.mermaid.text
}

struct Graph {
    mermaid: Mermaid,
    loops: Vec<OpenLoop>,
}

#[derive(Default)]
struct OpenLoop {
    first_node: Option<usize>,
    breaks: Ends,
    continues: Ends,
}

impl Graph {
    fn steps(&mut self, steps: &[Step], mut ends: Ends) -> Ends {
        for step in steps {
            if !ends.is_empty() {
                ends = self.step(step, ends);
            }
        }
        ends
    }

    fn step(&mut self, step: &Step, mut ends: Ends) -> Ends {
        match step {
            Step::Do(symbol) => return vec![(self.node(symbol, ends), None)],
            Step::End(symbol) => drop(self.node(symbol, ends)),
            Step::Choice { arms, otherwise } => {
                let mut after = Ends::new();
                for (test, body) in arms {
                    let test = self.node(test, ends);
                    after.extend(self.steps(body, vec![(test, Some(true))]));
                    ends = vec![(test, Some(false))];
                }
                after.extend(self.steps(otherwise, ends));
                return after;
            }
            Step::Loop(it) => return self.repetition(it, ends),
            Step::Jump(jump) => {
                let further = if let Jump::Break(further) = jump { *further } else { 0 };
                if let Some(open) = self.loops.iter_mut().nth_back(further) {
                    if *jump == Jump::Continue { &mut open.continues } else { &mut open.breaks }
                        .extend(ends);
                }
            }
        }
        Ends::new()
    }

    fn repetition(&mut self, it: &Loop, mut ends: Ends) -> Ends {
        self.loops.push(OpenLoop::default());
        let mut exits = Ends::new();
        if let Some(test) = &it.opening_test {
            let test = self.node(test, ends);
            (ends, exits) = (vec![(test, Some(true))], vec![(test, Some(false))]);
        }
        ends = self.steps(&it.body, ends);
        ends.extend(self.loops.last_mut().into_iter().flat_map(|open| open.continues.drain(..)));
        ends = self.steps(&it.step, ends);
        if let Some((test, again)) = it.closing_test.as_ref().filter(|_| !ends.is_empty()) {
            let test = self.node(test, ends);
            (ends, exits) = (vec![(test, Some(*again))], vec![(test, Some(!again))]);
        }
        let OpenLoop { first_node, breaks, .. } = self.loops.pop().unwrap_or_default();
        if !ends.is_empty() {
            // An endless loop of nothing still needs a node to go round.
            let first = first_node.unwrap_or_else(|| {
                let spot = self.node(&Symbol::new(Shape::Connector, "", None), ends.split_off(0));
                ends.push((spot, None));
                spot
            });
            self.link(ends, first);
        }
        exits.extend(breaks);
        exits
    }

    fn node(&mut self, symbol: &Symbol, ends: Ends) -> usize {
        let node = self.mermaid.node(symbol);
        let just_opened = self.loops.iter_mut().rev().take_while(|it| it.first_node.is_none());
        just_opened.for_each(|open| open.first_node = Some(node));
        self.link(ends, node);
        node
    }

    fn link(&mut self, ends: Ends, to: usize) {
        for (from, answer) in ends {
            self.mermaid.link(from, to, answer.map(answer_word).as_slice());
        }
    }
}
