//! Reads an SVG chart back, as the shapes, lines and words that a reader would see.

use std::collections::HashMap;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::Event;
use quick_xml::{Reader, XmlVersion};
use unicode_width::UnicodeWidthStr;

pub(crate) type Point = (i32, i32);
/// The line and column at which some source starts.
pub(crate) type Place = (usize, usize);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) left: i32,
    pub(crate) top: i32,
    pub(crate) right: i32,
    pub(crate) bottom: i32,
}

impl Bounds {
    pub(crate) fn of(points: &[Point]) -> Bounds {
        let (xs, ys) = (points.iter().map(|it| it.0), points.iter().map(|it| it.1));
        let (left, right) = (xs.clone().min().unwrap(), xs.max().unwrap());
        Bounds { left, right, top: ys.clone().min().unwrap(), bottom: ys.max().unwrap() }
    }

    pub(crate) fn corners(self) -> [Point; 4] {
        let Bounds { left, top, right, bottom } = self;
        [(left, top), (right, top), (right, bottom), (left, bottom)]
    }

    pub(crate) fn touches(self, other: Bounds) -> bool {
        self.left.max(other.left) <= self.right.min(other.right)
            && self.top.max(other.top) <= self.bottom.min(other.bottom)
    }
}

pub(crate) struct Text {
    pub(crate) words: String,
    pub(crate) place: Option<Place>,
    pub(crate) rows: Vec<Bounds>,
}

pub(crate) struct Node {
    pub(crate) kind: String,
    /// Clockwise.
    pub(crate) outline: Vec<Point>,
    pub(crate) bounds: Bounds,
    pub(crate) texts: Vec<Text>,
}

impl Node {
    /// Above zero inside the outline, zero on it, and below zero outside.
    pub(crate) fn depth_of(&self, (x, y): Point) -> i64 {
        let sides = self.outline.iter().zip(self.outline.iter().cycle().skip(1));
        let turn = |(from, to): (&Point, &Point)| {
            i64::from(to.0 - from.0) * i64::from(y - from.1)
                - i64::from(to.1 - from.1) * i64::from(x - from.0)
        };
        sides.map(turn).min().unwrap()
    }

    pub(crate) fn words(&self) -> Vec<String> {
        self.texts.iter().map(|it| it.words.clone()).collect()
    }
}

pub(crate) struct Line {
    pub(crate) points: Vec<Point>,
    pub(crate) answer: Option<String>,
    pub(crate) has_arrowhead: bool,
}

impl Line {
    pub(crate) fn pieces(&self) -> impl Iterator<Item = Bounds> {
        self.points.windows(2).map(Bounds::of)
    }

    pub(crate) fn end(&self) -> Point {
        *self.points.last().unwrap()
    }
}

pub(crate) struct Picture {
    pub(crate) bounds: Bounds,
    pub(crate) nodes: Vec<Node>,
    pub(crate) lines: Vec<Line>,
    /// The words that are in no box.
    pub(crate) captions: Vec<Text>,
    /// The classes of each couple and its circle, and of each curved arrow.
    pub(crate) marks: Vec<String>,
}

impl Picture {
    pub(crate) fn read(svg: &str) -> Picture {
        let root = Element::parse(svg);
        assert_eq!(root.children[0].name, "title");
        let bounds = root.children[1].rectangle();
        let (nodes, lines, captions, marks) = Default::default();
        let mut picture = Picture { bounds, nodes, lines, captions, marks };
        for element in &root.children[2..] {
            let mut texts =
                element.children.iter().filter(|it| it.name == "text").map(Element::text);
            match element.get("class") {
                "caption" => picture.captions.push(element.text()),
                "repetition" => picture.marks.push("repetition".into()),
                "line" => {
                    let answer = texts.next();
                    picture.lines.push(Line {
                        points: element.children[0].points(),
                        answer: answer.as_ref().map(|it| it.words.clone()),
                        has_arrowhead: element.children.iter().any(|it| it.name == "polygon"),
                    });
                    picture.captions.extend(answer);
                }
                class if class.starts_with("couple") => {
                    picture.marks.push(format!("{class} {}", element.children[1].get("class")))
                }
                class => {
                    let (kind, outline) =
                        (class["node ".len()..].into(), element.children[0].outline());
                    let (bounds, texts) = (Bounds::of(&outline), texts.collect());
                    picture.nodes.push(Node { kind, outline, bounds, texts });
                }
            }
        }
        picture
    }
}

#[derive(Default)]
struct Element {
    name: String,
    attributes: HashMap<String, String>,
    children: Vec<Element>,
    words: String,
}

impl Element {
    /// Fails unless the XML is well formed.
    fn parse(xml: &str) -> Element {
        let is_illegal =
            |it: char| (it < ' ' && it != '\n') || it == '\u{fffe}' || it == '\u{ffff}';
        assert!(!xml.contains(is_illegal));
        let mut reader = Reader::from_str(xml);
        reader.config_mut().expand_empty_elements = true;
        let mut open = vec![Element::default()];
        loop {
            let inner = open.last_mut().unwrap();
            match reader.read_event().unwrap() {
                Event::Start(tag) => {
                    let attributes = tag.attributes().map(Result::unwrap).map(|it| {
                        let value = it.normalized_value(XmlVersion::Implicit1_0).unwrap();
                        (it.key.into_inner().to_owned(), value.into_owned())
                    });
                    let (name, attributes) = (tag.name().into_inner().into(), attributes.collect());
                    open.push(Element { name, attributes, ..Element::default() });
                }
                Event::End(_) => {
                    let closed = open.pop().unwrap();
                    open.last_mut().unwrap().children.push(closed);
                }
                Event::Text(text) => inner.words += &text.into_inner(),
                Event::GeneralRef(entity) => inner.words += resolve_xml_entity(&entity).unwrap(),
                Event::Eof => break,
                other => panic!("{other:?} in a chart"),
            }
        }
        assert!(open.len() == 1 && open[0].children.len() == 1);
        open.remove(0).children.remove(0)
    }

    fn get(&self, name: &str) -> &str {
        self.attributes.get(name).map_or("", |it| it)
    }

    fn number(&self, name: &str) -> i32 {
        self.get(name).parse().unwrap()
    }

    fn points(&self) -> Vec<Point> {
        let pairs = self.get("points").split(' ').map(|pair| pair.split_once(',').unwrap());
        pairs.map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap())).collect()
    }

    fn rectangle(&self) -> Bounds {
        let (x, y) = (self.number("x"), self.number("y"));
        Bounds::of(&[(x, y), (x + self.number("width"), y + self.number("height"))])
    }

    /// A rounded corner counts as two straight cuts, which lie within it.
    fn outline(&self) -> Vec<Point> {
        if self.name == "polygon" {
            return self.points();
        }
        let (radius, corners) = (self.number("rx"), self.rectangle().corners());
        let bulge = (radius * 3 + 9) / 10;
        let cuts = corners.into_iter().zip([(1, 1), (-1, 1), (-1, -1), (1, -1)]);
        let mut outline = Vec::from_iter(cuts.flat_map(|((x, y), (across, down))| {
            let mut cut = [(0, radius), (bulge, bulge), (radius, 0)];
            if across != down {
                cut.reverse();
            }
            cut.map(|(along, up)| (x + along * across, y + up * down))
        }));
        outline.dedup();
        outline.pop_if(|last| *last == (corners[0].0, corners[0].1 + radius));
        outline
    }

    /// As DejaVu Sans Mono sets it, which is the widest of the fonts that a chart names.
    fn text(&self) -> Text {
        let rows =
            if self.children.is_empty() { std::slice::from_ref(self) } else { &self.children };
        let bounds = |row: &Element| {
            let width = |text: &str| (text.width() as f64 * 12.0 * 0.6021).ceil() as i32;
            let (x, y, whole) = (row.number("x"), row.number("y"), width(&row.words));
            let left = match self.get("text-anchor") {
                "start" => x,
                "end" => x - whole,
                _ => x - whole / 2,
            };
            Bounds::of(&[(left, y - 9), (left + width(row.words.trim_end()), y + 2)])
        };
        let place = self.get("data-line").parse().ok().zip(self.get("data-column").parse().ok());
        let words = rows.iter().map(|row| &*row.words).collect();
        Text { words, place, rows: rows.iter().map(bounds).collect() }
    }
}
