//! The formatting of a Word paragraph or run, through its styles and its list.

use std::collections::HashMap;

use memchr::memmem;

use crate::flow::{Indent, points};
use crate::limits::MAX_NESTING;
use crate::package::Package;
use crate::refusal::{Cause, Result};
use crate::symbols::{Look, Typeface};
use crate::xml::{Element, Node, Xml};

#[derive(Clone, Default)]
pub(super) struct Properties {
    pub(super) indent: Indent,
    pub(super) look: Look,
    /// The paragraph's end is deleted or hidden, so the next paragraph continues it.
    pub(super) runs_on: bool,
    /// The style that these are laid over.
    style: Option<String>,
    list: Option<u32>,
    level: Option<u32>,
}

impl Properties {
    /// Reads the rest of the element that was just opened.
    pub(super) fn read(xml: &mut Xml) -> Result<Properties> {
        let mut properties = Properties::default();
        let depth = xml.depth();
        while let Some(element) = xml.next_inside(depth)? {
            let value = || element.attribute("val");
            match element.name() {
                "pStyle" | "rStyle" | "basedOn" if xml.depth() == depth + 1 => {
                    properties.style = value().map(Into::into);
                }
                "ind" => properties.indent = indent(&element),
                "numId" => properties.list = number(&element, "val"),
                "ilvl" => properties.level = number(&element, "val"),
                "rFonts" => {
                    let name = element.attribute("ascii").or_else(|| element.attribute("hAnsi"));
                    properties.look.typeface = name.map(|name| Typeface::named(&name));
                }
                "vanish" => properties.look.is_hidden = Some(is_on(value().as_deref())),
                "vertAlign" => properties.look.is_raised = value().map(|it| it == "superscript"),
                "del" | "moveFrom" => properties.runs_on = true,
                // What the formatting was before a tracked change.
                "pPrChange" | "rPrChange" => xml.skip()?,
                _ => {}
            }
        }
        Ok(properties)
    }

    fn over(self, base: &Properties) -> Properties {
        Properties {
            indent: self.indent.over(base.indent),
            look: self.look.over(base.look),
            list: self.list.or(base.list),
            level: self.level.or(base.level),
            ..self
        }
    }
}

fn is_on(value: Option<&str>) -> bool {
    !matches!(value, Some("0" | "false" | "off"))
}

fn number(element: &Element, attribute: &str) -> Option<u32> {
    element.attribute(attribute)?.parse().ok()
}

fn indent(element: &Element) -> Indent {
    let length = |name: &str| {
        let length = element.attribute(name)?;
        let twips = length.parse::<f32>().ok().filter(|it| it.is_finite());
        twips.map(|twips| twips / 20.0).or_else(|| points(&length))
    };
    Indent {
        left: length("left").or_else(|| length("start")),
        first_line: length("hanging").map(|it| -it).or_else(|| length("firstLine")),
    }
}

/// A style sheet is often a hundred times the size of the body, so a style is parsed when it is used.
pub(super) struct Styles<'a> {
    /// The text that defines each style.
    definitions: HashMap<String, &'a str>,
    resolved: HashMap<String, Properties>,
    default_style: Option<String>,
    default_indent: Indent,
    package: Package<'a>,
    lists: Option<Lists>,
}

impl<'a> Styles<'a> {
    pub(super) fn new(sheet: &'a str, package: Package<'a>) -> Result<Styles<'a>> {
        let (mut definitions, mut default_style) = (HashMap::new(), None);
        for definition in elements_with(sheet, "styleId=") {
            let Ok(Some(Node::Open(style))) = Xml::new(definition).next() else { continue };
            let id = style.attribute("styleId").unwrap_or_default().into_owned();
            if style.attribute("default").is_some_and(|it| is_on(Some(&it)))
                && style.attribute("type").as_deref() == Some("paragraph")
            {
                default_style = Some(id.clone());
            }
            definitions.insert(id, definition);
        }
        let defaults = elements_with(sheet, "docDefaults>").next().map(parse).transpose()?;
        let default_indent = defaults.unwrap_or_default().indent;
        let resolved = HashMap::new();
        Ok(Styles { definitions, resolved, default_style, default_indent, package, lists: None })
    }

    /// A paragraph's own `look` is that of its end mark. The result has the one that its runs start from.
    pub(super) fn of_paragraph(&mut self, own: Properties) -> Result<Properties> {
        let style = self.resolve(own.style.clone().or_else(|| self.default_style.clone()))?;
        let mut indent = style.indent.over(self.default_indent);
        // List 0 is no list.
        if let Some(list) = own.list.or(style.list).filter(|&list| list != 0) {
            let level = self.lists()?.indent(list, own.level.or(style.level).unwrap_or(0));
            let nearer = if own.list.is_some() { level } else { style.indent.over(level) };
            indent = own.indent.over(nearer).over(indent).without_label();
        } else {
            indent = own.indent.over(indent);
        }
        let runs_on = own.runs_on || own.look.over(style.look).is_hidden == Some(true);
        Ok(Properties { indent, look: style.look, runs_on, ..Properties::default() })
    }

    pub(super) fn of_run(&mut self, own: Properties) -> Result<Properties> {
        let style = self.resolve(own.style.clone())?;
        Ok(own.over(&style))
    }

    /// A style with all that it inherits. One that is not defined says nothing.
    fn resolve(&mut self, mut next: Option<String>) -> Result<Properties> {
        let mut chain = Vec::new();
        // Taking each definition out ends a circle of styles.
        while let Some((id, text)) = next.as_ref().and_then(|id| self.definitions.remove_entry(id))
        {
            if chain.len() == MAX_NESTING {
                return Err(Cause::TooDeep.into());
            }
            let mut style = parse(text)?;
            next = style.style.take();
            chain.push((id, style));
        }
        let mut base = next.and_then(|id| self.resolved.get(&id).cloned()).unwrap_or_default();
        for (id, style) in chain.into_iter().rev() {
            base = style.over(&base);
            self.resolved.insert(id, base.clone());
        }
        Ok(base)
    }

    fn lists(&mut self) -> Result<&Lists> {
        let lists = match self.lists.take() {
            Some(lists) => lists,
            None => match self.package.part("word/numbering.xml")? {
                Some(text) => Lists::read(&text)?,
                None => Lists::default(),
            },
        };
        Ok(self.lists.insert(lists))
    }
}

/// The text from each tag that holds `mark` up to the next such tag.
fn elements_with<'a>(text: &'a str, mark: &'static str) -> impl Iterator<Item = &'a str> {
    let mut searched = 0;
    let starts = memmem::find_iter(text.as_bytes(), mark).filter_map(|at| {
        let from = std::mem::replace(&mut searched, at);
        text[from..at].rfind('<').map(|start| from + start)
    });
    let starts: Vec<usize> = starts.filter(|&start| !text[start..].starts_with("</")).collect();
    (0..starts.len()).map(move |i| &text[starts[i]..starts.get(i + 1).map_or(text.len(), |&it| it)])
}

fn parse(element: &str) -> Result<Properties> {
    let mut xml = Xml::new(element);
    xml.next()?;
    Properties::read(&mut xml)
}

/// The indent of each level of each automatic list. The numbers themselves are never needed.
#[derive(Default)]
struct Lists {
    /// The abstract list that each list is an instance of.
    bases: HashMap<u32, u32>,
    levels: HashMap<(Owner, u32), Indent>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    Abstract(u32),
    Instance(u32),
}

impl Lists {
    fn read(text: &str) -> Result<Lists> {
        let (mut lists, mut owner) = (Lists::default(), None);
        let mut xml = Xml::new(text);
        while let Some(element) = xml.next_inside(0)? {
            match (element.name(), owner) {
                ("abstractNum", _) => {
                    owner = number(&element, "abstractNumId").map(Owner::Abstract)
                }
                ("num", _) => owner = number(&element, "numId").map(Owner::Instance),
                ("abstractNumId", Some(Owner::Instance(list))) => {
                    lists.bases.extend(number(&element, "val").map(|base| (list, base)));
                }
                ("lvl", Some(owner)) => {
                    let level = number(&element, "ilvl").unwrap_or(0);
                    lists.levels.insert((owner, level), Properties::read(&mut xml)?.indent);
                }
                _ => {}
            }
        }
        Ok(lists)
    }

    fn indent(&self, list: u32, level: u32) -> Indent {
        let of = |owner| self.levels.get(&(owner, level)).copied().unwrap_or_default();
        let base = self.bases.get(&list).map(|&base| of(Owner::Abstract(base)));
        of(Owner::Instance(list)).over(base.unwrap_or_default())
    }
}
