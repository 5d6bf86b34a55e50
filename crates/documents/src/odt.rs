//! The body of an OpenDocument text, as it reads with every change accepted.

use std::collections::HashMap;

use crate::Extracted;
use crate::flow::{Flow, Indent, TAB_STOP, collapse_spaces, points};
use crate::limits::{MAX_NESTING, MAX_TEXT_BYTES};
use crate::package::Package;
use crate::refusal::{Cause, Result};
use crate::symbols::{Look, Typeface};
use crate::xml::{Element, Node, Xml};

pub(crate) fn extract(bytes: &[u8]) -> Result<Extracted> {
    let package = Package::open(bytes)?;
    if package.part("META-INF/manifest.xml")?.is_some_and(|it| it.contains("encryption-data")) {
        return Err(Cause::Locked.into());
    }
    let mut styles = Styles::default();
    if let Some(sheet) = package.part("styles.xml")? {
        styles.read(&mut Xml::new(&sheet))?;
    }
    let content = package.part("content.xml")?.ok_or(Cause::Damaged)?;
    let mut xml = Xml::new(&content);
    styles.read(&mut xml)?;

    let mut reader =
        Reader { xml, styles, flow: Flow::default(), scopes: Vec::new(), follows_space: true };
    while let Some(node) = reader.xml.next()? {
        match node {
            Node::Open(element) => reader.open(&element)?,
            Node::Close(element) => reader.close(element.name())?,
            Node::Text(text) => reader.write_collapsed(&text)?,
        }
    }
    reader.flow.finish()
}

struct Reader<'a> {
    xml: Xml<'a>,
    styles: Styles,
    flow: Flow,
    /// One for each open element.
    scopes: Vec<Scope>,
    follows_space: bool,
}

/// What an element passes on to those inside it.
#[derive(Clone, Copy, Default)]
struct Scope {
    is_in_paragraph: bool,
    indent: Indent,
    look: Look,
    /// An index into `Styles::lists`.
    list: Option<usize>,
    list_depth: usize,
}

impl Reader<'_> {
    fn scope(&self) -> Scope {
        self.scopes.last().copied().unwrap_or_default()
    }

    fn open(&mut self, element: &Element) -> Result<()> {
        let mut scope = self.scope();
        let style_name = element.attribute("style-name").unwrap_or_default();
        match element.name() {
            "p" | "h" => {
                let style = self.styles.resolve("paragraph", &style_name);
                scope.indent = match scope.list_depth {
                    0 => style.indent,
                    depth => self.styles.in_list(style.indent, scope.list, depth),
                };
                (scope.look, scope.is_in_paragraph, self.follows_space) = (style.look, true, true);
            }
            "span" => scope.look = self.styles.resolve("text", &style_name).look.over(scope.look),
            "list" => {
                scope.list = self.styles.list_names.get(&*style_name).copied().or(scope.list);
                scope.list_depth += 1;
            }
            "s" => {
                let count = element.attribute("c").and_then(|it| it.parse().ok()).unwrap_or(1);
                self.write(&" ".repeat(count.min(MAX_TEXT_BYTES + 1)))?;
            }
            "tab" => self.write("\t")?,
            "line-break" => self.write("\n")?,
            name if is_story(name) => {
                self.flow.begin_story()?;
                scope = Scope::default();
            }
            "frame" | "g" => scope.is_in_paragraph = false,
            "image" => self.flow.has_pictures = true,
            // An equation, or another document.
            "object" => self.flow.write("\u{FFFD}", Look::default())?,
            "section" if element.attribute("display").as_deref() == Some("none") => {
                return self.xml.skip();
            }
            "title" | "desc" if !scope.is_in_paragraph => return self.xml.skip(),
            "tracked-changes" | "annotation" | "note" | "number" | "ruby-text" | "hidden-text"
            | "script" => return self.xml.skip(),
            _ => {}
        }
        self.scopes.push(scope);
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<()> {
        let scope = self.scopes.pop().unwrap_or_default();
        match name {
            "p" | "h" => self.flow.end_paragraph(scope.indent)?,
            "table-cell" => self.flow.end_cell()?,
            "table-row" => self.flow.end_row(),
            "table" => self.flow.end_table(),
            name if is_story(name) => self.flow.end_text_box()?,
            _ => {}
        }
        Ok(())
    }

    fn write(&mut self, text: &str) -> Result<()> {
        self.follows_space = false;
        self.flow.write(text, self.scope().look)
    }

    /// White space in the XML counts as one space, and as none at the start of a paragraph.
    fn write_collapsed(&mut self, text: &str) -> Result<()> {
        let scope = self.scope();
        if !scope.is_in_paragraph {
            return Ok(());
        }
        self.flow.write(&collapse_spaces(text, &mut self.follows_space), scope.look)
    }
}

/// A cell, or a drawing that can hold text.
fn is_story(name: &str) -> bool {
    matches!(name, "table-cell" | "text-box" | "custom-shape" | "rect" | "ellipse" | "caption")
}

#[derive(Clone, Default)]
struct Style {
    indent: Indent,
    look: Look,
    parent: Option<String>,
}

#[derive(Default)]
struct Styles {
    /// By family and name.
    styles: HashMap<(String, String), Style>,
    /// The indent of each level of a list, from 1.
    lists: Vec<HashMap<usize, Indent>>,
    list_names: HashMap<String, usize>,
    /// A style names a font by an alias, such as `Symbol1`.
    fonts: HashMap<String, Typeface>,
}

impl Styles {
    /// Reads as far as the body, if there is one.
    fn read(&mut self, xml: &mut Xml) -> Result<()> {
        while let Some(element) = xml.next_inside(0)? {
            let attribute = |name| element.attribute(name).unwrap_or_default().into_owned();
            match element.name() {
                "body" => break,
                "font-face" => {
                    let typeface = Typeface::named(&attribute("font-family"));
                    self.fonts.insert(attribute("name"), typeface);
                }
                "style" => {
                    let parent = element.attribute("parent-style-name").map(Into::into);
                    let style = Style { parent, ..self.read_properties(xml)? };
                    self.styles.insert((attribute("family"), attribute("name")), style);
                }
                "list-style" => {
                    self.list_names.insert(attribute("name"), self.lists.len());
                    self.lists.push(HashMap::new());
                }
                "list-level-style-number" | "list-level-style-bullet" => {
                    let indent = self.read_properties(xml)?.indent;
                    if let (Some(list), Ok(level)) =
                        (self.lists.last_mut(), attribute("level").parse())
                    {
                        list.insert(level, indent);
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn read_properties(&self, xml: &mut Xml) -> Result<Style> {
        let mut style = Style::default();
        let depth = xml.depth();
        while let Some(element) = xml.next_inside(depth)? {
            let length = |name| points(&element.attribute(name)?);
            match element.name() {
                "paragraph-properties" | "list-level-label-alignment" => {
                    style.indent =
                        Indent { left: length("margin-left"), first_line: length("text-indent") };
                }
                "text-properties" => {
                    let alias = element.attribute("font-name");
                    let family = element.attribute("font-family").or(alias.clone());
                    let position = element.attribute("text-position");
                    style.look = Look {
                        typeface: (alias.and_then(|it| self.fonts.get(&*it).copied()))
                            .or(family.map(|it| Typeface::named(&it))),
                        is_hidden: element.attribute("display").map(|it| it == "none"),
                        is_raised: position
                            .map(|it| !it.starts_with(['0', '-']) && !it.starts_with("sub")),
                    };
                }
                _ => {}
            }
        }
        Ok(style)
    }

    /// A style with all that it inherits, which is kept for its next use.
    fn resolve(&mut self, family: &str, name: &str) -> Style {
        let key = |name: &str| (family.to_owned(), name.to_owned());
        let Some(mut style) = self.styles.remove(&key(name)) else { return Style::default() };
        for _ in 0..MAX_NESTING {
            let Some(parent) = style.parent.and_then(|it| self.styles.get(&key(&it))) else {
                break;
            };
            let (indent, look) = (style.indent.over(parent.indent), style.look.over(parent.look));
            style = Style { indent, look, parent: parent.parent.clone() };
        }
        style.parent = None;
        self.styles.insert(key(name), style.clone());
        style
    }

    fn in_list(&self, own: Indent, list: Option<usize>, depth: usize) -> Indent {
        let level = list.and_then(|list| self.lists[list].get(&depth)).copied().unwrap_or_default();
        let usual = Indent { left: Some(depth as f32 * TAB_STOP), first_line: None };
        own.over(level).over(usual).without_label()
    }
}
