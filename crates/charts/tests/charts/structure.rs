//! What a structure chart shows.

use std::collections::HashSet;
use std::ops::ControlFlow;

use pseudo::{Dialect, Event, Limits, MemoryHost};
use pseudo_editing::ChartFormat;

use crate::geometry;
use crate::picture::Picture;
use crate::programs::{check_each, compiled, structure_chart};

const TILL: &str = "\
FUNCTION IsDue(Price : REAL) RETURNS BOOLEAN
   RETURN Price > 0
ENDFUNCTION
PROCEDURE Add(BYREF Total : REAL)
ENDPROCEDURE
PROCEDURE Skip()
ENDPROCEDURE
DECLARE Sum : REAL
FOR N ← 1 TO 3
   IF IsDue(N) THEN
      CALL Add(Sum)
      CALL Add(Sum)
   ELSE
      CALL Skip()
   ENDIF
NEXT N";

fn picture(dialect: Dialect, text: &str) -> Picture {
    let svg = structure_chart(&compiled(dialect, text), ChartFormat::Svg);
    assert_eq!(geometry::check(&svg, false), Ok(()));
    Picture::read(&svg)
}

fn boxes(picture: &Picture) -> Vec<String> {
    picture.nodes.iter().map(|it| it.words().join(" ")).collect()
}

#[test]
fn calls_are_in_order_with_their_couples_selections_and_loops() {
    let picture = picture(Dialect::CIE, TILL);
    assert_eq!(boxes(&picture), ["Main program", "IsDue", "", "Add", "Skip"]);
    let lefts = [1, 3, 4].map(|it| picture.nodes[it].bounds.left);
    assert!(lefts.is_sorted() && picture.nodes[2].kind == "selection");
    assert_eq!(
        picture.marks,
        ["couple in data", "couple out flag", "couple both data", "repetition"]
    );
    let captions = Vec::from_iter(picture.captions.iter().map(|it| &*it.words));
    assert_eq!(captions, ["Price", "result", "Total", "IsDue(N)", "otherwise", "FOR N ← 1 TO 3"]);
}

#[test]
fn mermaid_writes_the_couples_on_the_links() {
    let mermaid = structure_chart(&compiled(Dialect::CIE, TILL), ChartFormat::Mermaid);
    for part in ["↻ FOR N ← 1 TO 3", "|\"○↓ Price<br>●↑ result\"|", "|\"IsDue(N)<br>○↕ Total\"|"]
    {
        assert!(mermaid.contains(part), "{mermaid}");
    }
}

#[test]
fn recursion_is_marked_and_a_routine_that_nothing_calls_is_shown() {
    let text = "FUNCTION even(n):\n    RETURN odd(n)\nFUNCTION odd(n):\n    RETURN even(n)\nFUNCTION spare():\n    PASS";
    assert_eq!(boxes(&picture(Dialect::KPCN, text)), ["spare", "even", "odd", "even (recursive)"]);
}

#[test]
fn a_chart_grows_as_the_program_does() {
    let level = |n| {
        let routine = |name| format!("FUNCTION {name}{n}():\n    a{0}()\n    b{0}()\n", n + 1);
        routine("a") + &routine("b")
    };
    let text = String::from_iter((0..60).map(level))
        + "FUNCTION a60():\n    PASS\nFUNCTION b60():\n    PASS";
    let picture = picture(Dialect::KPCN, &text);
    assert!(picture.nodes.len() < 4 * 122 && picture.bounds.right < 2000);
}

/// The last part of a name, as a trace gives it.
fn short(name: &str) -> &str {
    name.rsplit('.').next().unwrap()
}

#[test]
fn every_call_that_a_run_makes_by_name_is_drawn() {
    let mut checked = 0;
    check_each(|sample| {
        let graph = structure_chart(&sample.program, ChartFormat::Mermaid);
        let mut lines = graph.lines().skip(2).map(str::trim);
        let nodes = Vec::from_iter(lines.clone().filter(|it| !it.contains(" -->")));
        let number = |name: &str| name[1..].parse::<usize>().unwrap() - 1;
        let links = Vec::from_iter(lines.by_ref().filter_map(|line| {
            Some((number(line.split_once(" -->")?.0), number(line.rsplit(' ').next()?)))
        }));
        let name = |node: usize| nodes[node].strip_suffix("\"]")?.split('"').nth(1).map(short);
        let mut drawn = HashSet::new();
        for &(mut from, to) in &links {
            while name(from).is_none() {
                from = links.iter().find(|it| it.1 == from).unwrap().0;
            }
            drawn.extend(name(from).zip(name(to)));
        }

        let mut limits = Limits::default();
        (limits.steps, limits.memory) = (Some(100), 4 << 20);
        let mut host = MemoryHost::new().with_input(&*sample.input);
        let mut trace = sample.program.trace(limits);
        let mut frames = vec![("Main program".to_owned(), String::new())];
        while let ControlFlow::Continue(event) = trace.next_event(&mut host) {
            let (caller, statement) = frames.last_mut().unwrap();
            match event {
                Event::Statement { location, .. } => *statement = location.text().to_owned(),
                Event::Return { .. } => drop(frames.pop()),
                Event::Call { function, .. } => {
                    let pair = (short(caller), short(&function));
                    let is_plain =
                        |name: &str| name.chars().all(|it| it.is_alphanumeric() || it == ' ');
                    let is_unsure =
                        drawn.iter().any(|it| it.0 == pair.0 && it.1.contains("run time"));
                    if statement.contains(&format!("{}(", pair.1))
                        && is_plain(pair.0)
                        && is_plain(pair.1)
                    {
                        checked += 1;
                        if !drawn.contains(&pair) && !is_unsure {
                            return Err(format!("{pair:?} is missing"));
                        }
                    }
                    frames.push((function, String::new()));
                }
                _ => {}
            }
        }
        Ok(())
    });
    assert!(checked > 1000, "only {checked} calls were checked");
}
