//! The body of a Rich Text document, as it reads with every change accepted.

mod fonts;
mod tokens;

use crate::Extracted;
use crate::flow::{Flow, Indent};
use crate::limits::MAX_NESTING;
use crate::refusal::{Cause, Result};
use crate::symbols::{Look, symbol_of_field};
use fonts::Fonts;
use tokens::{Token, Tokens};

pub(crate) fn extract(bytes: &[u8]) -> Result<Extracted> {
    if !bytes.starts_with(b"{\\rtf") {
        return Err(Cause::Damaged.into());
    }
    let mut reader = Reader::default();
    for token in Tokens(bytes) {
        reader.read(token)?;
        if reader.outer_groups.is_empty() {
            return reader.flow.finish();
        }
    }
    Err(Cause::Damaged.into())
}

/// Where a group's text goes.
#[derive(Clone, Copy, Default, PartialEq)]
enum Destination {
    #[default]
    Body,
    FontTable,
    FieldCode,
    Nowhere,
}

/// The settings that last until the end of a group.
#[derive(Clone, Copy, Default)]
struct Group {
    destination: Destination,
    run: Run,
    paragraph: Paragraph,
    /// How many characters follow each `\u`, for readers that do not know it. One if unsaid.
    fallback_length: Option<i32>,
    /// If this group is a text box, how many cells are open round it.
    cells_round_box: Option<usize>,
}

#[derive(Clone, Copy, Default)]
struct Run {
    font: Option<i32>,
    is_hidden: bool,
    is_deleted: bool,
    is_raised: bool,
}

#[derive(Clone, Copy, Default)]
struct Paragraph {
    indent: Indent,
    is_list_item: bool,
    table_depth: usize,
}

#[derive(Default)]
struct Reader {
    flow: Flow,
    fonts: Fonts,
    group: Group,
    outer_groups: Vec<Group>,
    /// Text that is not yet decoded. One character may take several bytes, or two `\u`.
    bytes: Vec<u8>,
    units: Vec<u16>,
    fallback_left: i32,
    /// After `\*`, a group is passed over unless its first word is known.
    is_optional: bool,
    field_code: String,
    open_cells: usize,
}

impl Reader {
    fn read(&mut self, token: Token) -> Result<()> {
        if matches!(token, Token::Open | Token::Close) {
            self.fallback_left = 0;
        }
        match token {
            Token::Open => self.open_group(),
            Token::Close => self.close_group(),
            _ if self.group.destination == Destination::Nowhere => Ok(()),
            _ if self.fallback_left > 0 => {
                self.fallback_left -= 1;
                Ok(())
            }
            Token::Byte(byte) => {
                self.bytes.push(byte);
                Ok(())
            }
            Token::Control(b"u", Some(unit)) => {
                if !self.bytes.is_empty() {
                    self.flush()?;
                }
                self.units.push(unit as u16);
                self.fallback_left = self.group.fallback_length.unwrap_or(1);
                Ok(())
            }
            Token::Control(b"uc", length) => {
                self.group.fallback_length = length;
                Ok(())
            }
            Token::Control(word, number) => {
                self.flush()?;
                self.obey(word, number)
            }
        }
    }

    fn open_group(&mut self) -> Result<()> {
        self.flush()?;
        if self.outer_groups.len() == MAX_NESTING {
            return Err(Cause::TooDeep.into());
        }
        self.outer_groups.push(self.group);
        self.group.cells_round_box = None;
        Ok(())
    }

    fn close_group(&mut self) -> Result<()> {
        self.flush()?;
        let is_last = self.outer_groups.len() == 1;
        if (is_last || self.group.cells_round_box.is_some()) && !self.flow.paragraph().is_empty() {
            self.end_paragraph()?;
        }
        if let Some(cells) = self.group.cells_round_box {
            self.enter_cells(0)?;
            self.flow.end_text_box()?;
            self.open_cells = cells;
        }
        self.group = self.outer_groups.pop().unwrap_or_default();
        if self.group.destination == Destination::Body
            && let Some(symbol) = symbol_of_field(&std::mem::take(&mut self.field_code))
        {
            self.write(&symbol.to_string(), false)?;
        }
        Ok(())
    }

    fn obey(&mut self, word: &[u8], number: Option<i32>) -> Result<()> {
        let is_optional = std::mem::replace(&mut self.is_optional, word == b"*");
        let Group { destination, run, paragraph, .. } = &mut self.group;
        let (value, is_on) = (number.unwrap_or(0), number != Some(0));
        match word {
            b"fonttbl" => *destination = Destination::FontTable,
            b"fldinst" => *destination = Destination::FieldCode,
            b"pict" | b"shppict" | b"NeXTGraphic" => {
                self.flow.has_pictures = true;
                *destination = Destination::Nowhere;
            }
            // These hold a text box, the end of an inner table's row, and an equation.
            b"shpinst" | b"nesttableprops" | b"moMath" => {}
            // An old-style list is declared in a group of its own, inside the paragraph.
            b"pn" => {
                *destination = Destination::Nowhere;
                self.outer_groups
                    .last_mut()
                    .into_iter()
                    .for_each(|it| it.paragraph.is_list_item = true);
            }
            _ if is_optional => *destination = Destination::Nowhere,
            b"colortbl" | b"stylesheet" | b"info" | b"header" | b"headerl" | b"headerr"
            | b"headerf" | b"footer" | b"footerl" | b"footerr" | b"footerf" | b"footnote"
            | b"annotation" | b"listtext" | b"pntext" | b"sp" | b"shprslt" | b"nonesttables"
            | b"mmathPict" | b"xe" | b"tc" => *destination = Destination::Nowhere,

            b"ansicpg" => self.fonts.default_code_page = number,
            b"mac" => self.fonts.default_code_page = Some(10000),
            b"deff" => self.fonts.default_font = value,
            b"fcharset" => self.fonts.set_character_set(run.font.unwrap_or(0), value),

            b"plain" => *run = Run::default(),
            b"f" => run.font = number,
            b"v" => run.is_hidden = is_on,
            b"deleted" | b"mvf" => run.is_deleted = is_on,
            b"super" => run.is_raised = is_on,
            b"nosupersub" | b"sub" => run.is_raised = false,

            b"pard" => *paragraph = Paragraph::default(),
            b"li" | b"lin" => paragraph.indent.left = Some(value as f32 / 20.0),
            b"fi" => paragraph.indent.first_line = Some(value as f32 / 20.0),
            b"ls" => paragraph.is_list_item = true,
            b"intbl" => paragraph.table_depth = paragraph.table_depth.max(1),
            b"itap" => paragraph.table_depth = usize::try_from(value).unwrap_or(0),
            _ if *destination == Destination::Body => return self.obey_in_body(word),
            _ => {}
        }
        Ok(())
    }

    fn obey_in_body(&mut self, word: &[u8]) -> Result<()> {
        let run = self.group.run;
        match word {
            b"par" | b"sect" if !run.is_deleted && !run.is_hidden => self.end_paragraph()?,
            b"cell" | b"nestcell" => {
                let depth = &mut self.group.paragraph.table_depth;
                *depth = if word == b"cell" { 1 } else { (*depth).max(2) };
                self.end_paragraph()?;
                self.enter_cells(self.open_cells - 1)?;
            }
            b"row" | b"nestrow" => self.flow.end_row(),
            b"shptxt" if self.group.cells_round_box.is_none() => {
                self.enter_cells(self.group.paragraph.table_depth)?;
                self.flow.begin_story()?;
                self.group.cells_round_box = Some(std::mem::take(&mut self.open_cells));
                self.group.paragraph = Paragraph::default();
            }
            _ => self.write(text_of(word), false)?,
        }
        Ok(())
    }

    /// Nothing marks the start of a cell: each paragraph says how many it is in.
    fn enter_cells(&mut self, depth: usize) -> Result<()> {
        for _ in self.open_cells..depth {
            self.flow.begin_story()?;
        }
        for _ in depth..self.open_cells {
            self.flow.end_cell()?;
        }
        self.open_cells = depth;
        Ok(())
    }

    fn end_paragraph(&mut self) -> Result<()> {
        let Paragraph { indent, is_list_item, table_depth } = self.group.paragraph;
        self.enter_cells(table_depth)?;
        self.flow.end_paragraph(if is_list_item { indent.without_label() } else { indent })
    }

    fn flush(&mut self) -> Result<()> {
        if self.units.is_empty() && self.bytes.is_empty() {
            return Ok(());
        }
        let (units, bytes) = (std::mem::take(&mut self.units), std::mem::take(&mut self.bytes));
        let font = self.group.run.font;
        match self.group.destination {
            Destination::FontTable => self.fonts.add_to_name(font.unwrap_or(0), &bytes),
            Destination::FieldCode => self.field_code.push_str(&String::from_utf8_lossy(&bytes)),
            Destination::Body => {
                let text = String::from_utf16_lossy(&units) + &self.fonts.decode(font, &bytes);
                self.write(&text, true)?;
            }
            Destination::Nowhere => {}
        }
        Ok(())
    }

    fn write(&mut self, text: &str, is_in_font: bool) -> Result<()> {
        let Run { font, is_hidden, is_deleted, is_raised } = self.group.run;
        if text.is_empty() || is_hidden || is_deleted {
            return Ok(());
        }
        self.enter_cells(self.group.paragraph.table_depth)?;
        let typeface = is_in_font.then(|| self.fonts.typeface(font));
        self.flow.write(text, Look { typeface, is_hidden: None, is_raised: Some(is_raised) })
    }
}

/// The character that a control word stands for, if any.
fn text_of(word: &[u8]) -> &'static str {
    match word {
        b"line" | b"page" | b"column" => "\n",
        b"tab" | b"\t" => "\t",
        b"~" | b"enspace" | b"emspace" | b"qmspace" => " ",
        b"_" => "-",
        b"endash" => "–",
        b"emdash" => "—",
        b"bullet" => "•",
        b"lquote" => "‘",
        b"rquote" => "’",
        b"ldblquote" => "“",
        b"rdblquote" => "”",
        // An equation's fractions, brackets, powers and roots.
        b"mden" | b"md" | b"msup" | b"msub" | b"mrad" | b"mnary" => "\u{FFFD}",
        _ => "",
    }
}
