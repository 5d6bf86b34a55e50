//! XML as a stream of elements and text, with prefixes dropped and the nesting limited.

use std::borrow::Cow;

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::limits::{MAX_ATTRIBUTE_BYTES, MAX_NESTING};
use crate::refusal::{Cause, Result};

pub(crate) struct Xml<'a> {
    reader: Reader<&'a [u8]>,
    open: Vec<Element<'a>>,
}

pub(crate) enum Node<'a> {
    Open(Element<'a>),
    Close(Element<'a>),
    Text(Cow<'a, str>),
}

#[derive(Clone)]
pub(crate) struct Element<'a>(BytesStart<'a>);

impl<'a> Xml<'a> {
    pub(crate) fn new(text: &'a str) -> Xml<'a> {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Xml { reader, open: Vec::new() }
    }

    /// `None` once the first element has closed.
    pub(crate) fn next(&mut self) -> Result<Option<Node<'a>>> {
        loop {
            return Ok(Some(match self.reader.read_event().map_err(|_| Cause::Damaged)? {
                Event::Start(_) if self.open.len() == MAX_NESTING => Err(Cause::TooDeep)?,
                Event::Start(tag) => {
                    self.open.push(Element(tag.clone()));
                    Node::Open(Element(tag))
                }
                Event::End(_) => match self.open.pop() {
                    Some(element) if !self.open.is_empty() => Node::Close(element),
                    _ => return Ok(None),
                },
                Event::Text(text) => Node::Text(text.into_inner()),
                Event::CData(text) => Node::Text(text.into_inner()),
                Event::GeneralRef(entity) => Node::Text(match entity.resolve_char_ref() {
                    Ok(Some(character)) => character.to_string().into(),
                    _ => resolve_xml_entity(&entity).unwrap_or("\u{FFFD}").into(),
                }),
                Event::Eof => Err(Cause::Damaged)?,
                _ => continue,
            }));
        }
    }

    /// The next element at any depth inside the one that was opened at `depth`.
    pub(crate) fn next_inside(&mut self, depth: usize) -> Result<Option<Element<'a>>> {
        while self.depth() >= depth {
            match self.next()? {
                Some(Node::Open(element)) => return Ok(Some(element)),
                Some(_) => {}
                None => break,
            }
        }
        Ok(None)
    }

    /// Passes over the rest of the element that was just opened. It gives no `Close`.
    pub(crate) fn skip(&mut self) -> Result<()> {
        let depth = self.depth();
        while self.next_inside(depth)?.is_some() {}
        Ok(())
    }

    /// How many elements are open.
    pub(crate) fn depth(&self) -> usize {
        self.open.len()
    }

    /// The names of the open elements, innermost first.
    pub(crate) fn ancestors(&self) -> impl Iterator<Item = &str> {
        self.open.iter().rev().map(Element::name)
    }
}

impl Element<'_> {
    pub(crate) fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    pub(crate) fn attribute(&self, name: &str) -> Option<Cow<'_, str>> {
        let mut attributes = self.0.attributes();
        let mut attributes = attributes.with_checks(false).map_while(|it| it.ok());
        let found = attributes.find(|it| it.key.local_name().into_inner() == name)?;
        found
            .normalized_value(XmlVersion::Implicit1_0)
            .ok()
            .filter(|it| it.len() <= MAX_ATTRIBUTE_BYTES)
    }
}
