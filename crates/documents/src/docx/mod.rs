//! The body of a Word document, as it reads with every change accepted.

mod styles;

use crate::Extracted;
use crate::flow::Flow;
use crate::format::is_locked_office_file;
use crate::package::Package;
use crate::refusal::{Cause, Result};
use crate::symbols::{Look, Typeface, symbol_of_field};
use crate::xml::{Element, Node, Xml};
use styles::{Properties, Styles};

pub(crate) fn extract(bytes: &[u8]) -> Result<Extracted> {
    if is_locked_office_file(bytes) {
        return Err(Cause::Locked.into());
    }
    let package = Package::open(bytes)?;
    let name = package.word_part().ok_or(Cause::Damaged)?;
    let body = package.part(&name)?.ok_or(Cause::Damaged)?;
    let style_sheet = package.part("word/styles.xml")?.unwrap_or_default();
    let mut reader = Reader {
        xml: Xml::new(&body),
        styles: Styles::new(&style_sheet, package)?,
        flow: Flow::default(),
        paragraphs: Vec::new(),
        look: Look::default(),
        fields: Vec::new(),
        field_code: String::new(),
        brackets: Vec::new(),
    };
    while let Some(node) = reader.xml.next()? {
        match node {
            Node::Open(element) => reader.open(&element)?,
            Node::Close(element) => reader.close(element.name())?,
            Node::Text(text) if reader.xml.ancestors().next() == Some("t") => {
                reader.write(&text.replace(['\r', '\n'], " "))?;
            }
            Node::Text(text) if reader.xml.ancestors().next() == Some("instrText") => {
                reader.field_code.push_str(&text);
            }
            Node::Text(_) => {}
        }
    }
    reader.flow.finish()
}

struct Reader<'a> {
    xml: Xml<'a>,
    styles: Styles<'a>,
    flow: Flow,
    /// A text box's paragraphs are inside another paragraph.
    paragraphs: Vec<Properties>,
    /// Of the current run.
    look: Look,
    /// For each open field, whether this is its code, which is never shown, or its result.
    fields: Vec<bool>,
    field_code: String,
    /// What will close each open pair of brackets in an equation.
    brackets: Vec<String>,
}

impl Reader<'_> {
    fn open(&mut self, element: &Element) -> Result<()> {
        match element.name() {
            "p" => self.paragraphs.push(self.styles.of_paragraph(Properties::default())?),
            "pPr" => {
                let properties = self.styles.of_paragraph(Properties::read(&mut self.xml)?)?;
                if let Some(paragraph) = self.paragraphs.last_mut() {
                    *paragraph = properties;
                }
            }
            "r" => self.look = self.paragraph_look(),
            "rPr" => {
                let run = self.styles.of_run(Properties::read(&mut self.xml)?)?;
                self.look = run.look.over(self.paragraph_look());
            }
            "tab" | "ptab" => self.write("\t")?,
            "br" | "cr" => self.write("\n")?,
            "noBreakHyphen" => self.write("-")?,
            "sym" => self.write_symbol(element)?,
            "fldChar" => match element.attribute("fldCharType").as_deref() {
                Some("begin") => self.fields.push(true),
                Some("separate") => self.fields.last_mut().into_iter().for_each(|it| *it = false),
                _ => self.end_field()?,
            },
            "tc" | "txbxContent" => self.flow.begin_story()?,
            "trPr" => self.read_row_properties()?,
            "blip" | "imagedata" => self.flow.has_pictures = true,
            // Another file, which Word would merge in here.
            "altChunk" => self.flow.write("\u{FFFD}\n", Look::default())?,
            // The fallback repeats the choice before it, for older versions of Word.
            "del" | "moveFrom" | "Fallback" | "rt" | "sdtPr" | "sectPr" | "tblPr" | "tcPr" => {
                self.xml.skip()?;
            }
            _ => self.open_equation_part(element)?,
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<()> {
        match name {
            "p" => match self.paragraphs.pop() {
                Some(paragraph) if !paragraph.runs_on => {
                    self.flow.end_paragraph(paragraph.indent)?
                }
                _ => {}
            },
            "txbxContent" => self.flow.end_text_box()?,
            "tc" => self.flow.end_cell()?,
            "tr" => self.flow.end_row(),
            "tbl" => self.flow.end_table(),
            _ => self.close_equation_part(name)?,
        }
        Ok(())
    }

    /// An equation's brackets and operators are elements. They are spelt out: `(a)/(b)`, `x^(2)`.
    fn open_equation_part(&mut self, element: &Element) -> Result<()> {
        let text = match element.name() {
            "num" => "(",
            "den" => "/(",
            "sup" => "^(",
            "sub" => "_(",
            "rad" => "√(",
            "nary" | "eqArr" | "m" => "\u{FFFD}",
            "d" => {
                self.brackets.push(")".into());
                "("
            }
            "begChr" if self.flow.paragraph().ends_with('(') => {
                self.flow.take_back();
                &element.attribute("val").unwrap_or_default().into_owned()
            }
            "endChr" => {
                self.brackets.pop();
                self.brackets.push(element.attribute("val").unwrap_or_default().into());
                ""
            }
            _ => "",
        };
        self.flow.write(text, Look::default())
    }

    fn close_equation_part(&mut self, name: &str) -> Result<()> {
        let text = match name {
            "num" | "den" | "sup" | "sub" | "rad" => ")",
            "e" if self.xml.ancestors().next() == Some("d") => "|",
            "d" => {
                // The last part has no separator after it.
                if self.flow.paragraph().ends_with('|') {
                    self.flow.take_back();
                }
                &self.brackets.pop().unwrap_or_default()
            }
            _ => "",
        };
        self.flow.write(text, Look::default())
    }

    fn paragraph_look(&self) -> Look {
        self.paragraphs.last().map(|it| it.look).unwrap_or_default()
    }

    fn write(&mut self, text: &str) -> Result<()> {
        if self.fields.last() == Some(&true) { Ok(()) } else { self.flow.write(text, self.look) }
    }

    fn end_field(&mut self) -> Result<()> {
        let has_no_result = self.fields.pop() == Some(true);
        match symbol_of_field(&std::mem::take(&mut self.field_code)) {
            Some(symbol) if has_no_result => self.flow.write(&symbol.to_string(), Look::default()),
            _ => Ok(()),
        }
    }

    fn write_symbol(&mut self, element: &Element) -> Result<()> {
        let typeface = element.attribute("font").map(|name| Typeface::named(&name));
        let code = element.attribute("char").and_then(|it| u32::from_str_radix(&it, 16).ok());
        let stored = code.and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER);
        self.flow.write(&stored.to_string(), Look { typeface, ..self.look })
    }

    /// Passes over the whole row if it was deleted.
    fn read_row_properties(&mut self) -> Result<()> {
        let depth = self.xml.depth();
        let mut is_deleted = false;
        while let Some(element) = self.xml.next_inside(depth)? {
            is_deleted |= element.name() == "del";
        }
        if is_deleted { self.xml.skip() } else { Ok(()) }
    }
}
