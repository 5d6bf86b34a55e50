//! A flowchart's lines go where the program goes.

use std::collections::HashSet;
use std::ops::ControlFlow;

use pseudo::internal::ir;
use pseudo::{Dialect, Event, Limits, Location, MemoryHost, Outcome, Program};
use pseudo_editing::ChartFormat;
use pseudo_ir::visit::{self, Part};
use pseudo_ir::{IfOrigin, Owner, StmtKind};

use crate::graph::{self, Vertex};
use crate::picture::Place;
use crate::programs::{DECLARATIONS, Sample, TANGLES, check_each, compiled, flowchart, tangle};

/// A statement of a chart: its vertex, and its position there.
type State = (usize, usize);

/// Follows a traced run through a chart.
struct Walk<'a> {
    graph: &'a [Vertex],
    /// The declarations, which a trace does not report.
    silent: HashSet<Place>,
    /// Where elaboration put statements of its own, which a trace reports too.
    optional: HashSet<Place>,
    /// For each call in progress, where it may be.
    frames: Vec<HashSet<State>>,
}

impl Walk<'_> {
    fn place(&self, (vertex, at): State) -> Option<Place> {
        self.graph[vertex].places.get(at).copied()
    }

    fn after(&self, (vertex, at): State) -> Vec<State> {
        match at + 1 < self.graph[vertex].places.len() {
            true => vec![(vertex, at + 1)],
            false => self.graph[vertex].next.iter().flatten().map(|&it| (it, 0)).collect(),
        }
    }

    /// What can come next without a report. One report stands for all the boxes of a header.
    fn reachable(&self, from: &HashSet<State>) -> HashSet<State> {
        let mut found = from.clone();
        for &start in from {
            let (mut pending, mut seen) = (self.after(start), HashSet::new());
            while let Some(state) = pending.pop() {
                let is_quiet = |it| self.silent.contains(&it) || Some(it) == self.place(start);
                if seen.insert(state) && self.place(state).is_none_or(is_quiet) {
                    pending.extend(self.after(state));
                }
            }
            found.extend(seen);
        }
        found
    }

    fn step(&mut self, place: Place) -> bool {
        let before = self.frames.pop().unwrap();
        let mut now = self.reachable(&before);
        now.retain(|&it| self.place(it) == Some(place));
        now.extend(before.into_iter().filter(|_| self.optional.contains(&place)));
        self.frames.push(now);
        !self.frames[self.frames.len() - 1].is_empty()
    }

    fn end(&mut self) -> bool {
        let last = self.frames.pop().unwrap();
        let is_here = |it: &State| last.contains(it) || self.place(*it).is_none();
        self.reachable(&last)
            .into_iter()
            .filter(is_here)
            .any(|(vertex, _)| self.graph[vertex].next.is_empty())
    }
}

/// Whether a statement is of a kind that has no box, judged by its text.
fn needs_no_box(location: &Location) -> bool {
    let text = location.text().to_lowercase().replace([' ', '(', ':'], "");
    let starts = [
        "break",
        "continue",
        "exit",
        "@",
        "whiletrue",
        "repeat",
        "false",
        "func",
        "class",
        "method",
    ];
    starts.iter().chain(&["constructor", "static"]).any(|it| text.starts_with(it))
        || text.is_empty()
}

fn follow_run(sample: &Sample, followed: &mut usize) -> Result<(), String> {
    let graph = graph::of_svg(&sample.svg);
    let (program, sources) = ir(&sample.program);
    let (mut silent, mut optional) = (HashSet::new(), HashSet::new());
    let mut made_up = HashSet::new();
    program.each_root(|owner, part| {
        let Part::Block(block) = part else { return };
        let function =
            if let Owner::Function(id) = owner { program.functions.get(id) } else { None };
        let unwritten = function.filter(|it| it.is_made_up());
        made_up.extend(unwritten.map(|it| it.name.to_string()));
        visit::statements(block, &mut |statement| {
            let start = sources.main().position(statement.span.start);
            let is_synthetic =
                matches!(statement.kind, StmtKind::If { origin: IfOrigin::Synthetic, .. });
            if is_synthetic || unwritten.is_some() {
                optional.insert((start.line, start.column));
            } else if matches!(statement.kind, StmtKind::Declare { .. }) {
                silent.insert((start.line, start.column));
            }
        });
    });
    let drawn: HashSet<Place> = graph.iter().flat_map(|it| it.places.clone()).collect();
    let (main, routines): (HashSet<State>, _) = graph::starts(&graph)
        .into_iter()
        .map(|it| (it, 0))
        .partition(|it| graph[it.0].words == ["START"]);
    let has_main = !main.is_empty();
    let mut walk = Walk { graph: &graph, silent, optional, frames: vec![main] };

    let mut limits = Limits::default();
    (limits.steps, limits.memory) = (Some(300), 4 << 20);
    let mut host = MemoryHost::new().with_input(&*sample.input);
    let mut trace = sample.program.trace(limits);
    loop {
        match trace.next_event(&mut host) {
            ControlFlow::Continue(Event::Statement { location, .. }) => {
                let place = (location.line(), location.column());
                let is_expected = match drawn.contains(&place) && !location.text().is_empty() {
                    true => walk.step(place),
                    false => walk.optional.contains(&place) || needs_no_box(&location),
                };
                if !is_expected {
                    return Err(format!("no line leads to `{}` at {location}", location.text()));
                }
                *followed += 1;
            }
            ControlFlow::Continue(Event::Call { .. }) => walk.frames.push(routines.clone()),
            ControlFlow::Continue(Event::Return { function, .. })
                if !walk.end() && !made_up.contains(&function) =>
            {
                return Err(format!("`{function}` returns where its chart goes on"));
            }
            ControlFlow::Continue(_) => {}
            ControlFlow::Break(Outcome::Finished) if has_main && !walk.end() => {
                return Err("the run ends where the chart goes on".into());
            }
            ControlFlow::Break(_) => return Ok(()),
        }
    }
}

#[test]
fn every_traced_run_follows_the_lines() {
    let mut followed = 0;
    check_each(|sample| follow_run(sample, &mut followed));
    assert!(followed > 20_000, "only {followed} statements were followed");
}

#[test]
fn a_run_does_not_follow_the_chart_of_another_program() {
    let text = "FOR N ← 1 TO 2\nOUTPUT N\nBREAK\nNEXT N\nOUTPUT 0";
    let svg = flowchart(&compiled(Dialect::CIE, text), ChartFormat::Svg);
    let program = compiled(Dialect::CIE, &text.replace("BREAK", "CONTINUE"));
    let sample = Sample { name: String::new(), program, input: String::new(), svg };
    assert!(follow_run(&sample, &mut 0).is_err());
}

#[test]
fn mermaid_has_the_same_boxes_and_lines() {
    check_each(|sample| {
        let drawn = graph::listing(&graph::of_svg(&sample.svg));
        let mermaid = flowchart(&sample.program, ChartFormat::Mermaid);
        let written = graph::listing(&graph::of_mermaid(&mermaid));
        if drawn == written { Ok(()) } else { Err(format!("{drawn:?} became {written:?}")) }
    });
}

/// A program that does what a chart says, one box at a time.
fn obeying(graph: &[Vertex]) -> String {
    let mut text = format!("{DECLARATIONS}Box ← {}\nWHILE Box >= 0\n", graph::starts(graph)[0]);
    for (at, Vertex { kind, words, next, .. }) in graph.iter().enumerate() {
        let go = |answer: usize| format!("Box ← {}\n", next[answer].unwrap());
        let action = match &**kind {
            "connector" => continue,
            "terminator" if next.is_empty() => "Box ← -1\n".into(),
            "terminator" => go(0),
            "decision" => {
                format!(
                    "IF {} THEN\n{}ELSE\n{}ENDIF\n",
                    words[0].trim_end_matches('?'),
                    go(1),
                    go(0)
                )
            }
            _ => format!("{}\n{}", words.join("\n"), go(0)),
        };
        text += &format!("IF Box = {at} THEN\n{action}ENDIF\n");
    }
    text + "ENDWHILE\n"
}

fn output(program: &Program) -> String {
    let (mut host, mut limits) = (MemoryHost::new(), Limits::default());
    limits.steps = Some(100_000);
    assert!(matches!(program.run(&mut host, limits), Outcome::Finished));
    host.output().to_owned()
}

#[test]
fn doing_what_the_boxes_say_prints_what_the_program_prints() {
    let mut obeyed = 0;
    for text in (0..TANGLES).map(tangle) {
        let program = compiled(Dialect::CIE, &text);
        let svg = flowchart(&program, ChartFormat::Svg);
        // Only a person can obey a note.
        if !svg.contains("class=\"note\"") {
            let machine = compiled(Dialect::CIE, &obeying(&graph::of_svg(&svg)));
            assert_eq!(output(&machine), output(&program), "{text}");
            obeyed += 1;
        }
    }
    assert!(obeyed > TANGLES / 2, "only {obeyed} charts had no notes");
}
