//! Writes a drawing as SVG.
//!
//! Colours are presentation attributes, which any rule of a page overrides, and there are no ids,
//! so that one page can hold many charts.

use std::fmt::{self, Display, Formatter, Write};

use pseudo_source::{Sources, Span};

use crate::drawing::{
    COUPLE_HEIGHT, Drawing, Line, Mark, Node, Passing, Point, REPETITION_HEIGHT, SLANT, Shape,
    answer_word,
};
use crate::wrap::{FONT_SIZE, LINE_HEIGHT};

const MARGIN: i32 = 16;
const INK: &str = "#1f2328";
const PAPER: &str = "#fff";
const FONTS: &str = "Menlo, Consolas, 'DejaVu Sans Mono', 'Liberation Mono', monospace";
/// From the top of a line of text to its baseline.
const ASCENT: i32 = 11;

pub(crate) fn write(drawing: &Drawing, title: &str, sources: &Sources) -> String {
    fmt::from_fn(|out| Svg { out, sources }.document(drawing, title)).to_string()
}

struct Svg<'a, 'f> {
    out: &'a mut Formatter<'f>,
    sources: &'a Sources,
}

impl Svg<'_, '_> {
    fn document(&mut self, drawing: &Drawing, title: &str) -> fmt::Result {
        let (x, y) = (-drawing.left - MARGIN, -MARGIN);
        let (width, height) = (drawing.width() + 2 * MARGIN, drawing.bottom + 2 * MARGIN);
        writeln!(
            self.out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}" color="{INK}" fill="currentColor" font-family="{FONTS}" font-size="{FONT_SIZE}" text-anchor="middle" stroke-width="1.2">
<title>{}</title>
<rect class="paper" x="{x}" y="{y}" width="{width}" height="{height}" fill="{PAPER}"/>"#,
            escaped(title)
        )?;
        drawing.nodes.iter().try_for_each(|node| self.node(node))?;
        drawing.lines.iter().try_for_each(|line| self.line(line))?;
        drawing.marks.iter().try_for_each(|(at, mark)| self.mark(*at, mark))?;
        writeln!(self.out, "</svg>")
    }

    fn node(&mut self, node: &Node) -> fmt::Result {
        let symbol = &node.symbol;
        let (class, fill) = match symbol.shape {
            Shape::Terminator => ("terminator", "#e9ecef"),
            Shape::Process => ("process", PAPER),
            Shape::InputOutput => ("input-output", "#e8f2fc"),
            Shape::Decision => ("decision", "#fff6dc"),
            Shape::Call => ("call", "#eaf6ea"),
            Shape::Connector => ("connector", "#e9ecef"),
            Shape::Module => ("module", "#e8f2fc"),
            Shape::Selection => ("selection", "#fff6dc"),
        };
        write!(self.out, r#"<g class="node {class}""#)?;
        self.place(symbol.labels.iter().filter_map(|label| label.span).reduce(Span::to))?;
        self.out.write_char('>')?;
        self.outline(node, fill)?;

        let (x, y) = node.centre;
        let labels = symbol.labels.iter().map(|label| (label, symbol.lines(label)));
        let labels = Vec::from_iter(labels);
        let rows: usize = labels.iter().map(|(_, lines)| lines.len()).sum();
        let mut top = y - rows as i32 * LINE_HEIGHT / 2;
        for (label, lines) in labels {
            self.out.write_str("<text")?;
            if label.is_note {
                self.out.write_str(r#" class="note" font-style="italic""#)?;
            }
            self.place(label.span)?;
            self.text(&lines, (x, top), true)?;
            top += lines.len() as i32 * LINE_HEIGHT;
        }
        writeln!(self.out, "</g>")
    }

    fn outline(&mut self, node: &Node, fill: &str) -> fmt::Result {
        let ((x, y), across, down) = (node.centre, node.half_width, node.half_height);
        let (left, right, top, bottom) = (x - across, x + across, y - down, y + down);
        let corners = match node.symbol.shape {
            Shape::Decision | Shape::Selection => {
                Some([(x, top), (right, y), (x, bottom), (left, y)])
            }
            Shape::InputOutput => {
                Some([(left + SLANT, top), (right, top), (right - SLANT, bottom), (left, bottom)])
            }
            _ => None,
        };
        let is_round = matches!(node.symbol.shape, Shape::Terminator | Shape::Connector);
        let (width, height, radius) = (2 * across, 2 * down, if is_round { down } else { 0 });
        match corners {
            Some(corners) => write!(self.out, r#"<polygon points="{}""#, listed(&corners))?,
            None => write!(
                self.out,
                r#"<rect x="{left}" y="{top}" width="{width}" height="{height}" rx="{radius}""#
            )?,
        }
        write!(self.out, r#" class="shape" fill="{fill}" stroke="currentColor"/>"#)?;
        if node.symbol.shape == Shape::Call {
            let (one, other) = (left + 8, right - 8);
            let sides = format_args!("M{one} {top}V{bottom}M{other} {top}V{bottom}");
            write!(self.out, r#"<path d="{sides}" stroke="currentColor"/>"#)?;
        }
        Ok(())
    }

    /// The attributes that tie an element to the source, named as in the JSON of a trace.
    fn place(&mut self, span: Option<Span>) -> fmt::Result {
        let Some(span) = span else { return Ok(()) };
        let file = self.sources.file_of(span);
        if file.start != self.sources.main().start {
            write!(self.out, r#" data-file="{}""#, escaped(crate::without_folders(&file.name)))?;
        }
        let (start, end) = (file.position(span.start), file.position(span.end));
        write!(
            self.out,
            r#" data-line="{}" data-column="{}" data-end-line="{}" data-end-column="{}""#,
            start.line, start.column, end.line, end.column
        )
    }

    /// The rest of a `text` element.
    fn text(&mut self, lines: &[String], (x, top): Point, is_centred: bool) -> fmt::Result {
        self.out.write_str(r#" xml:space="preserve">"#)?;
        for (line, row) in lines.iter().zip(0..) {
            // The space at which a line broke must not push it off centre.
            let x = if is_centred && line.ends_with(' ') { x + 4 } else { x };
            let y = top + row * LINE_HEIGHT + ASCENT;
            write!(self.out, r#"<tspan x="{x}" y="{y}">{}</tspan>"#, escaped(line))?;
        }
        self.out.write_str("</text>")
    }

    fn line(&mut self, line: &Line) -> fmt::Result {
        let points = listed(&line.points);
        write!(
            self.out,
            r#"<g class="line"><polyline points="{points}" fill="none" stroke="currentColor"/>"#
        )?;
        if let (true, &[.., from, tip]) = (line.has_arrowhead, &line.points[..]) {
            self.arrowhead(tip, heading(from, tip))?;
        }
        if let (Some(answer), &[(x, y), next, ..]) = (line.answer, &line.points[..]) {
            let (x, y) = match heading((x, y), next) {
                (0, _) => (x + 18, y + 12),
                (way, _) => (x + 15 * way, y - 5),
            };
            let word = answer_word(answer);
            write!(self.out, r#"<text class="answer" x="{x}" y="{y}">{word}</text>"#)?;
        }
        writeln!(self.out, "</g>")
    }

    fn arrowhead(&mut self, (x, y): Point, (across, down): Point) -> fmt::Result {
        let barb = |side: i32| (x - 7 * across + side * down, y - 7 * down + side * across);
        write!(self.out, r#"<polygon points="{}"/>"#, listed(&[(x, y), barb(3), barb(-3)]))
    }

    fn mark(&mut self, (x, y): Point, mark: &Mark) -> fmt::Result {
        match *mark {
            Mark::Caption { ref lines, ends_here } => {
                let anchor = if ends_here { "end" } else { "start" };
                write!(self.out, r#"<text class="caption" text-anchor="{anchor}""#)?;
                self.text(lines, (x, y), false)?;
                writeln!(self.out)
            }
            Mark::Couple { passing, is_flag } => self.couple((x, y), passing, is_flag),
            Mark::Repetition { width } => {
                // Most of an ellipse, open at the top, where its arrow points back to the start.
                let (across, down) = (width / 2, REPETITION_HEIGHT / 2);
                let (start, end) = (x + across * 2 / 5, x + width - across * 2 / 5);
                write!(
                    self.out,
                    r#"<g class="repetition"><path d="M{start} {y}A{across} {down} 0 1 0 {end} {y}" fill="none" stroke="currentColor"/>"#
                )?;
                self.arrowhead((end - 5, y), (-1, 0))?;
                writeln!(self.out, "</g>")
            }
        }
    }

    fn couple(&mut self, (x, top): Point, passing: Passing, is_flag: bool) -> fmt::Result {
        let bottom = top + COUPLE_HEIGHT;
        let (class, circle) = match passing {
            Passing::In => ("in", top + 3),
            Passing::Out => ("out", bottom - 3),
            Passing::Both => ("both", top + COUPLE_HEIGHT / 2),
        };
        let (kind, fill) = if is_flag { ("flag", "currentColor") } else { ("data", PAPER) };
        write!(
            self.out,
            r#"<g class="couple {class}"><path d="M{x} {}V{}" stroke="currentColor"/><circle class="{kind}" cx="{x}" cy="{circle}" r="3" fill="{fill}" stroke="currentColor"/>"#,
            top + 3,
            bottom - 3
        )?;
        if passing != Passing::Out {
            self.arrowhead((x, bottom), (0, 1))?;
        }
        if passing != Passing::In {
            self.arrowhead((x, top), (0, -1))?;
        }
        writeln!(self.out, "</g>")
    }
}

fn heading(from: Point, to: Point) -> Point {
    ((to.0 - from.0).signum(), (to.1 - from.1).signum())
}

fn listed(points: &[Point]) -> String {
    Vec::from_iter(points.iter().map(|(x, y)| format!("{x},{y}"))).join(" ")
}

fn escaped(text: &str) -> impl Display {
    fmt::from_fn(move |out| {
        text.chars().try_for_each(|character| match character {
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '&' => out.write_str("&amp;"),
            '"' => out.write_str("&quot;"),
            // XML has no way to write these.
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => out.write_char(char::REPLACEMENT_CHARACTER),
            _ => out.write_char(character),
        })
    })
}
