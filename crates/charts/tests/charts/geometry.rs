//! Nothing in a chart is drawn over anything else.

use pseudo::Dialect;
use pseudo::internal::ir;
use pseudo_editing::ChartFormat;
use pseudo_ir::visit::{self, Part};
use pseudo_ir::{Program, StmtKind};

use crate::picture::{Bounds, Line, Picture, Point};
use crate::programs::{check_each, compiled, flowchart, structure_chart};

fn require(is_so: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if is_so { Ok(()) } else { Err(fault()) }
}

pub(crate) fn check(svg: &str, may_cross: bool) -> Result<(), String> {
    let picture = Picture::read(svg);
    let pieces = Vec::from_iter(picture.lines.iter().flat_map(Line::pieces));
    let captions = Vec::from_iter(picture.captions.iter().flat_map(|it| it.rows.clone()));
    let boxes = picture.nodes.iter().map(|it| &it.bounds);
    let is_on_sheet = |point: Point| Bounds::of(&[point]).touches(picture.bounds);
    for part in boxes.chain(&pieces).chain(&captions) {
        require(part.corners().into_iter().all(is_on_sheet), || {
            format!("{part:?} is off the sheet")
        })?;
    }
    for piece in &pieces {
        require(piece.left == piece.right || piece.top == piece.bottom, || {
            format!("{piece:?} slants")
        })?;
    }
    for (at, node) in picture.nodes.iter().enumerate() {
        let fault = |what: &'static str| move || format!("{what}: {:?}", node.words());
        let is_apart = picture.nodes[..at].iter().all(|other| !other.bounds.touches(node.bounds));
        require(is_apart, fault("two boxes meet"))?;
        let mut corners = node.texts.iter().flat_map(|it| &it.rows).flat_map(|row| row.corners());
        require(corners.all(|it| node.depth_of(it) > 0), fault("words leave their box"))?;
        let near = pieces.iter().chain(&captions).filter(|it| it.touches(node.bounds));
        let is_clear = near.flat_map(|it| edge(*it, node.bounds)).all(|it| node.depth_of(it) <= 0);
        require(is_clear, fault("a line or a caption is in a box"))?;
    }
    for (at, caption) in captions.iter().enumerate() {
        let is_clear = pieces.iter().chain(&captions[..at]).all(|it| !it.touches(*caption));
        require(is_clear, || format!("something is over the caption at {caption:?}"))?;
    }
    for (at, one) in picture.lines.iter().enumerate() {
        picture.lines[..at].iter().try_for_each(|other| check_meetings(one, other, may_cross))?;
    }
    Ok(())
}

/// The points on the edge of one rectangle that are within another.
fn edge(of: Bounds, within: Bounds) -> impl Iterator<Item = Point> {
    let xs = of.left.max(within.left)..=of.right.min(within.right);
    let ys = of.top.max(within.top)..=of.bottom.min(within.bottom);
    let level = xs.flat_map(move |x| [(x, of.top), (x, of.bottom)]);
    level.chain(ys.flat_map(move |y| [(of.left, y), (of.right, y)]))
}

/// Two lines may meet only where one starts or ends.
fn check_meetings(one: &Line, other: &Line, may_cross: bool) -> Result<(), String> {
    let ends = [one.points[0], one.end(), other.points[0], other.end()];
    for (a, b) in one.pieces().flat_map(|a| other.pieces().map(move |b| (a, b))) {
        let first = (a.left.max(b.left), a.top.max(b.top));
        let last = (a.right.min(b.right), a.bottom.min(b.bottom));
        let is_plain_crossing = !one.points.contains(&first) && !other.points.contains(&first);
        let is_allowed =
            first == last && (ends.contains(&first) || (may_cross && is_plain_crossing));
        require(!a.touches(b) || is_allowed, || format!("lines meet at {first:?}"))?;
    }
    Ok(())
}

fn has_jumps(program: &Program) -> bool {
    let mut found = false;
    program.each_root(|_, part| {
        if let Part::Block(block) = part {
            visit::statements(block, &mut |it| {
                found |= matches!(it.kind, StmtKind::Break | StmtKind::Continue)
            });
        }
    });
    found
}

#[test]
fn every_flowchart_is_clear() {
    check_each(|sample| check(&sample.svg, has_jumps(ir(&sample.program).0)));
}

#[test]
fn every_structure_chart_is_clear() {
    check_each(|sample| check(&structure_chart(&sample.program, ChartFormat::Svg), false));
}

#[test]
fn the_check_finds_each_kind_of_fault() {
    let svg = flowchart(&compiled(Dialect::CIE, "OUTPUT 1"), ChartFormat::Svg);
    let with_lines = |lines: &[&str]| {
        let line = |points| format!(r#"<g class="line"><polyline points="{points}"/></g>"#);
        svg.replace("</svg>", &(String::from_iter(lines.iter().map(line)) + "</svg>"))
    };
    assert_eq!(check(&svg, false), Ok(()));
    assert!(check(&svg.replace("OUTPUT 1", "OUTPUT 1 + 2 + 3"), false).is_err());
    assert!(check(&with_lines(&["-45,14 45,14"]), true).is_err());
    assert!(check(&with_lines(&["-9,33 9,33"]), false).is_err());
    assert_eq!(check(&with_lines(&["-9,33 9,33"]), true), Ok(()));
}

fn size(text: &str) -> (i32, i32) {
    let svg = flowchart(&compiled(Dialect::CIE, text), ChartFormat::Svg);
    assert_eq!(check(&svg, false), Ok(()));
    let Bounds { left, top, right, bottom } = Picture::read(&svg).bounds;
    (right - left, bottom - top)
}

#[test]
fn a_chain_of_tests_does_not_drift_sideways() {
    let chain = |length| {
        let arms = "IF N = 1 THEN\nOUTPUT 1\nELSE\n".repeat(length);
        size(&format!("N ← 2\n{arms}OUTPUT 2\n{}", "ENDIF\n".repeat(length))).0
    };
    assert_eq!(chain(9), chain(2));
}

#[test]
fn forty_lines_go_into_columns_that_fit_a_page() {
    let (width, height) = size(&"FOR N ← 1 TO 9\nOUTPUT N\nNEXT N\nINPUT Size\n".repeat(10));
    assert!(
        width.min(height) < 1000 && width.max(height) < 1450,
        "{width} by {height} is under 70% on A4"
    );
}

#[test]
fn a_long_label_grows_both_ways() {
    let (width, height) =
        size(&format!("IF \"{}\" = \"\" THEN\nENDIF", "合計e\u{301}x ".repeat(300)));
    assert!(width < 2000 && height < 1000, "{width} by {height}");
}
