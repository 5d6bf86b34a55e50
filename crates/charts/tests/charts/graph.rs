//! The flow of a chart, found by following its lines or by reading its Mermaid.

use crate::picture::{Bounds, Picture, Place, Point};

#[derive(Debug)]
pub(crate) struct Vertex {
    pub(crate) kind: String,
    pub(crate) words: Vec<String>,
    /// Of each of its statements.
    pub(crate) places: Vec<Place>,
    /// The one vertex that follows, or those for No and Yes. `None` is an endless loop of nothing.
    pub(crate) next: Vec<Option<usize>>,
}

/// The vertices that nothing leads to.
pub(crate) fn starts(graph: &[Vertex]) -> Vec<usize> {
    let is_start = |&at: &usize| !graph.iter().any(|it| it.next.contains(&Some(at)));
    (0..graph.len()).filter(is_start).filter(|&at| graph[at].kind != "connector").collect()
}

pub(crate) fn of_svg(svg: &str) -> Vec<Vertex> {
    let picture = Picture::read(svg);
    let vertices = picture.nodes.iter().enumerate().map(|(at, node)| {
        let next = Vec::from_iter(exits(&picture, at).into_iter().map(|it| follow(&picture, it)));
        let answers = exits(&picture, at).into_iter().map(|it| picture.lines[it].answer.as_deref());
        match (&*node.kind, &Vec::from_iter(answers)[..]) {
            ("decision", [Some("No"), Some("Yes")]) | ("terminator" | "connector", []) => {}
            (kind, [None]) if kind != "decision" => {}
            (_, answers) => panic!("{:?} has the exits {answers:?}", node.words()),
        }
        let places = node.texts.iter().filter_map(|it| it.place).collect();
        Vertex { kind: node.kind.clone(), words: node.words(), places, next }
    });
    vertices.collect()
}

fn is_on(picture: &Picture, node: usize, point: Point) -> bool {
    let node = &picture.nodes[node];
    node.bounds.touches(Bounds::of(&[point])) && node.depth_of(point) == 0
}

fn exits(picture: &Picture, node: usize) -> Vec<usize> {
    let leaves = |&line: &usize| is_on(picture, node, picture.lines[line].points[0]);
    let mut exits = Vec::from_iter((0..picture.lines.len()).filter(leaves));
    exits.sort_by_key(|&it| &picture.lines[it].answer);
    exits
}

/// The box that a line leads to, through the lines that it joins and through connectors.
fn follow(picture: &Picture, mut line: usize) -> Option<usize> {
    let Picture { nodes, lines, .. } = picture;
    for _ in 0..=lines.len() {
        let end = lines[line].end();
        let Some(node) = (0..nodes.len()).find(|&it| is_on(picture, it, end)) else {
            let passes = |it: usize| lines[it].pieces().any(|it| it.touches(Bounds::of(&[end])));
            let goes_on = |&it: &usize| lines[it].end() != end || lines[it].points[0] == end;
            let onward = Vec::from_iter((0..lines.len()).filter(|&it| passes(it)).filter(goes_on));
            assert_eq!(onward.len(), 1, "the way on from {end:?}");
            line = onward[0];
            continue;
        };
        assert!(lines[line].has_arrowhead, "no arrow enters {:?}", nodes[node].words());
        if nodes[node].kind != "connector" {
            return Some(node);
        }
        let is_twin = |&it: &usize| it != node && nodes[it].words() == nodes[node].words();
        line = exits(picture, (0..nodes.len()).find(is_twin).unwrap())[0];
    }
    None
}

pub(crate) fn of_mermaid(text: &str) -> Vec<Vertex> {
    let mut graph = Vec::<Vertex>::new();
    let number = |name: &str| name.trim()[1..].parse::<usize>().unwrap() - 1;
    for line in text.lines().skip(2) {
        if let Some((from, rest)) = line.split_once(" -->") {
            let to = number(rest.rsplit(' ').next().unwrap());
            let to = (graph[to].kind != "connector").then_some(to);
            let next = &mut graph[number(from)].next;
            next.insert(if rest.contains("No") { 0 } else { next.len() }, to);
            continue;
        }
        let [_, label, close] = Vec::from_iter(line.split('"'))[..] else { panic!("{line}") };
        let kind = match close {
            "])" => "terminator",
            "]" => "process",
            "/]" => "input-output",
            "}" => "decision",
            "]]" => "call",
            _ => "connector",
        };
        let words = label.split("<br>").map(decoded).collect();
        graph.push(Vertex { kind: kind.into(), words, places: Vec::new(), next: Vec::new() });
    }
    graph
}

fn decoded(label: &str) -> String {
    let mut parts = label.split('#');
    let mut text = parts.next().unwrap().to_owned();
    for (code, rest) in parts.map(|part| part.split_once(';').unwrap()) {
        text.push(match code {
            "quot" => '"',
            "lt" => '<',
            "gt" => '>',
            "160" => ' ',
            _ => char::from_u32(code.parse().unwrap()).unwrap(),
        });
        text += rest;
    }
    text
}

/// A line for each vertex, in the order of a walk that takes Yes first, with where it leads.
pub(crate) fn listing(graph: &[Vertex]) -> Vec<String> {
    let (mut order, mut pending) = (Vec::new(), Vec::from_iter(starts(graph).into_iter().rev()));
    while let Some(at) = pending.pop() {
        if !order.contains(&at) {
            order.push(at);
            pending.extend(graph[at].next.iter().flatten());
        }
    }
    let line = |&at: &usize| {
        let position = |to: &Option<usize>| order.iter().position(|&it| Some(it) == *to);
        let next = Vec::from_iter(graph[at].next.iter().rev().filter_map(position));
        format!(
            "{} {} {next:?}",
            graph[at].kind,
            graph[at].words.join(" | ").replace('\u{a0}', " ")
        )
    };
    order.iter().map(line).collect()
}
