//! The text and the width that each code of a PDF font stands for.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use hayro_cmap::{BfString, CMap};
use lopdf::{Dictionary, Object};

use super::file::{COST_OF_A_STEP, File};
use super::standard_widths;
use crate::refusal::Result;
use crate::symbols::Typeface;

/// Widths are in ems.
pub(super) struct Font<'a> {
    file: &'a File,
    /// A composite font's codes have two bytes, and a simple font's have one.
    pub(super) code_length: usize,
    /// Of every glyph, if they are all alike.
    pub(super) fixed_width: Option<f32>,
    typeface: Typeface,
    to_unicode: Option<CMap>,
    /// `None` if the codes mean something only to the font's own program.
    encoding: Option<&'a [u8]>,
    glyph_names: HashMap<u8, &'a [u8]>,
    /// The first code of each range, with its last code and its width.
    widths: BTreeMap<u32, (u32, f32)>,
    default_width: f32,
    texts: HashMap<u32, Rc<str>>,
}

const SYMBOLIC_FLAG: i64 = 4;

impl<'a> Font<'a> {
    pub(super) fn load(file: &'a File, font: &'a Dictionary) -> Result<Font<'a>> {
        let name =
            String::from_utf8_lossy(file.get(font, "BaseFont").as_name().unwrap_or_default());
        // A subset's name starts with a tag, as in `ABCDEF+Symbol`.
        let name = name.rsplit('+').next().unwrap_or_default();
        let descendant = file.array(font, "DescendantFonts").first();
        let descendant = descendant.and_then(|it| file.resolve(it).as_dict().ok());
        let to_unicode = match file.get(font, "ToUnicode") {
            Object::Stream(stream) => CMap::parse(&file.unpack(stream)?, |_| None),
            _ => None,
        };
        let mut loaded = Font {
            file,
            code_length: if descendant.is_some() { 2 } else { 1 },
            fixed_width: None,
            typeface: Typeface::named(name),
            to_unicode,
            encoding: None,
            glyph_names: HashMap::new(),
            widths: BTreeMap::new(),
            default_width: 0.6,
            texts: HashMap::new(),
        };
        file.spend(COST_OF_A_STEP + name.len())?;
        match descendant {
            Some(descendant) => {
                loaded.encoding = file.get(font, "Encoding").as_name().ok();
                loaded.read_composite_widths(descendant)?;
            }
            None => {
                loaded.read_encoding(font)?;
                loaded.read_simple_widths(font, name);
            }
        }
        let mut widths = loaded.widths.values().map(|&(_, width)| width).filter(|&it| it > 0.0);
        let first = widths.next().unwrap_or(loaded.default_width);
        loaded.fixed_width = widths.all(|it| (it - first).abs() < 0.002).then_some(first);
        Ok(loaded)
    }

    fn read_encoding(&mut self, font: &'a Dictionary) -> Result<()> {
        let file = self.file;
        let mut base = file.get(font, "Encoding");
        if let Object::Dictionary(encoding) = base {
            base = file.get(encoding, "BaseEncoding");
            let differences = file.array(encoding, "Differences");
            file.spend(differences.len())?;
            let mut code = None;
            for item in differences {
                match file.resolve(item) {
                    Object::Name(name) => {
                        self.glyph_names.extend(code.map(|code| (code, name.as_slice())));
                        code = code.and_then(|it: u8| it.checked_add(1));
                    }
                    number => code = number.as_i64().ok().and_then(|it| it.try_into().ok()),
                }
            }
        }
        let descriptor = file.get(font, "FontDescriptor").as_dict().ok();
        let flags = descriptor.and_then(|it| file.get(it, "Flags").as_i64().ok()).unwrap_or(0);
        let usual = (flags & SYMBOLIC_FLAG == 0).then_some(b"StandardEncoding".as_slice());
        self.encoding = base.as_name().ok().or(usual);
        Ok(())
    }

    fn read_simple_widths(&mut self, font: &Dictionary, name: &str) {
        let file = self.file;
        // A Type 3 font has units of its own.
        let unit = file.array(font, "FontMatrix").first().and_then(|it| file.number(it));
        let (first, widths): (u8, Vec<f32>) = match file.array(font, "Widths") {
            [] => (b' ', standard_widths::of(name).iter().map(|&it| it.into()).collect()),
            widths => (
                file.get(font, "FirstChar").as_i64().unwrap_or(0) as u8,
                widths.iter().take(256).map(|it| file.number(it).unwrap_or(0.0)).collect(),
            ),
        };
        for (code, width) in (u32::from(first)..).zip(widths) {
            self.widths.insert(code, (code, width * unit.unwrap_or(0.001)));
        }
    }

    /// The list holds `first [width ...]` and `first last width`.
    fn read_composite_widths(&mut self, font: &Dictionary) -> Result<()> {
        let file = self.file;
        let width = |object| file.number(object).map(|it| it / 1000.0);
        let code = |object| file.number(object).map_or(0, |it| u32::from(it as u16));
        self.default_width = width(file.get(font, "DW")).unwrap_or(1.0);
        let mut items = file.array(font, "W").iter().map(|it| file.resolve(it));
        while let (Some(first), Some(second)) = (items.next(), items.next()) {
            let listed = second.as_array().map_or(&[][..], Vec::as_slice);
            file.spend(4 * (listed.len() + 1))?;
            for (code, item) in (code(first)..).zip(listed) {
                self.widths.insert(code, (code, width(item).unwrap_or(0.0)));
            }
            if second.as_array().is_err() {
                let shared = items.next().and_then(width).unwrap_or(0.0);
                self.widths.insert(code(first), (code(second), shared));
            }
        }
        Ok(())
    }

    pub(super) fn width(&self, code: u32) -> f32 {
        match self.widths.range(..=code).next_back() {
            Some((_, &(last, width))) if code <= last => width,
            _ => self.default_width,
        }
    }

    /// U+FFFD if the file does not say.
    pub(super) fn text(&mut self, code: u32) -> Rc<str> {
        if let Some(text) = self.texts.get(&code) {
            return text.clone();
        }
        let is_text = |it: &String| !it.is_empty() && !it.contains(|c: char| c < ' ' && c != '\t');
        let text = self.mapped(code).filter(is_text).or_else(|| self.encoded(code).filter(is_text));
        let text: Rc<str> = text.map_or("\u{FFFD}".into(), |it| split_ligatures(&it).into());
        self.texts.insert(code, text.clone());
        text
    }

    fn mapped(&self, code: u32) -> Option<String> {
        Some(match self.to_unicode.as_ref()?.lookup_bf_string(code)? {
            // Symbol has characters such as `×` of its own, which are not to be read as its codes.
            BfString::Char(it @ ..='ÿ') if self.typeface == Typeface::Symbol => it.into(),
            BfString::Char(it) => self.typeface.show(it).into(),
            BfString::String(text) => text,
        })
    }

    fn encoded(&self, code: u32) -> Option<String> {
        if self.code_length == 2 {
            let is_unicode = self.encoding?.starts_with(b"Uni");
            return char::from_u32(code).filter(|_| is_unicode).map(String::from);
        }
        let code = code as u8;
        match self.glyph_names.get(&code) {
            Some(name) => self.named(name),
            None if self.typeface != Typeface::Text => Some(self.typeface.show(code.into()).into()),
            None => match self.encoding? {
                name @ (b"StandardEncoding" | b"WinAnsiEncoding" | b"MacRomanEncoding") => {
                    self.file.decode(Object::Name(name.into()), code)
                }
                _ => None,
            },
        }
    }

    /// The text of a glyph's name, such as `arrowleft` or `uni2190`.
    fn named(&self, name: &[u8]) -> Option<String> {
        let name = str::from_utf8(name.get(..64).unwrap_or(name)).ok()?;
        if let Some(Ok(code)) = name.strip_prefix("uni").map(|it| u32::from_str_radix(it, 16)) {
            return char::from_u32(code).map(String::from);
        }
        // `lopdf` looks a name up only as part of an encoding. Code 0 is otherwise unused.
        let differences = Object::Array(vec![0.into(), name.into()]);
        let encoding = [("Type", "Encoding".into()), ("Differences", differences)];
        self.file.decode(Dictionary::from_iter(encoding).into(), 0)
    }
}

fn split_ligatures(text: &str) -> String {
    let ligatures = ('ﬀ'..).zip(["ff", "fi", "fl", "ffi", "ffl", "st", "st"]);
    ligatures.fold(text.to_owned(), |text, (ligature, letters)| text.replace(ligature, letters))
}
