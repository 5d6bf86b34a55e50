//! Follows a page's drawing instructions, to find where each glyph is drawn.

use std::collections::HashMap;
use std::rc::Rc;

use lopdf::content::{Content, Operation};
use lopdf::{Dictionary, Object, Stream};

use super::file::{COST_OF_A_STEP, File};
use super::font::Font;
use crate::limits::{MAX_NESTING, MAX_PDF_GLYPHS, MAX_PDF_STREAM_BYTES, MAX_TEXT_BYTES};
use crate::refusal::{Cause, Result};

/// Lengths are in points, along and across the glyph's own baseline, so a turned page needs no care.
pub(super) struct Glyph {
    pub(super) text: Rc<str>,
    /// Of the baseline, in degrees.
    pub(super) angle: i16,
    pub(super) left: f32,
    pub(super) right: f32,
    /// Rises up the page.
    pub(super) baseline: f32,
    pub(super) size: f32,
    /// The width of a space, if the font gives every glyph the same.
    pub(super) fixed_width: Option<f32>,
}

#[derive(Clone, Copy)]
struct Matrix([f32; 6]);

impl Default for Matrix {
    fn default() -> Matrix {
        Matrix::translation(0.0, 0.0)
    }
}

impl Matrix {
    fn translation(x: f32, y: f32) -> Matrix {
        Matrix([1.0, 0.0, 0.0, 1.0, x, y])
    }

    fn of(numbers: &[Object]) -> Matrix {
        let numbers = numbers.iter().map_while(|it| it.as_float().ok()).collect::<Vec<_>>();
        numbers.try_into().map(Matrix).unwrap_or_default()
    }

    fn then(self, Matrix(next): Matrix) -> Matrix {
        let turn = |x: f32, y: f32| (x * next[0] + y * next[2], x * next[1] + y * next[3]);
        let [a, b, c, d, e, f] = self.0;
        let ((a, b), (c, d), (e, f)) = (turn(a, b), turn(c, d), turn(e, f));
        Matrix([a, b, c, d, e + next[4], f + next[5]])
    }
}

/// The graphics state, which `q` saves and `Q` restores.
#[derive(Clone, Copy, Default)]
struct State {
    transform: Matrix,
    /// An index into `Interpreter::fonts`.
    font: Option<usize>,
    size: f32,
    character_spacing: f32,
    word_spacing: f32,
    /// A percentage.
    stretch: Option<f32>,
    leading: f32,
    rise: f32,
    /// As is the text that a scanner guesses at, and lays over its picture.
    is_invisible: bool,
}

/// What a stretch of marked content says of the glyphs in it.
#[derive(Clone)]
enum Mark {
    Plain,
    /// A header, a footer or a watermark.
    Furniture,
    /// The glyphs together stand for this. The first of them takes it.
    Replaced(Rc<str>),
}

/// One stream of instructions being followed: a page, or a form that a page draws.
#[derive(Default)]
struct Drawing<'a> {
    resources: Option<&'a Dictionary>,
    depth: usize,
    state: State,
    saved_states: Vec<State>,
    marks: Vec<Mark>,
    line_start: Matrix,
    position: Matrix,
}

pub(super) struct Interpreter<'a> {
    file: &'a File,
    fonts: Vec<Font<'a>>,
    font_indexes: HashMap<*const Dictionary, usize>,
    glyphs: Vec<Glyph>,
    glyph_count: usize,
    text_bytes: usize,
    /// Glyphs are put in order by their places, so forms can wait until the page is done.
    forms: Vec<(&'a Stream, Drawing<'a>)>,
    pub(super) has_pictures: bool,
}

impl<'a> Interpreter<'a> {
    pub(super) fn new(file: &'a File) -> Interpreter<'a> {
        Interpreter {
            file,
            fonts: Vec::new(),
            font_indexes: HashMap::new(),
            glyphs: Vec::new(),
            glyph_count: 0,
            text_bytes: 0,
            forms: Vec::new(),
            has_pictures: false,
        }
    }

    pub(super) fn glyphs_of(&mut self, page: &'a Dictionary) -> Result<Vec<Glyph>> {
        let file = self.file;
        let streams = match (page.get(b"Contents"), file.get(page, "Contents")) {
            (_, Object::Array(streams)) => streams.as_slice(),
            (Ok(stream), _) => std::slice::from_ref(stream),
            (Err(_), _) => &[],
        };
        let mut content = Vec::new();
        for stream in streams {
            content.extend(file.unpack(file.resolve(stream).as_stream()?)?);
            if content.len() > MAX_PDF_STREAM_BYTES {
                return Err(Cause::TooMuchContent(MAX_PDF_STREAM_BYTES).into());
            }
            content.push(b'\n');
        }
        let resources = file.inherited(page, "Resources").as_dict().ok();
        self.follow(&content, Drawing { resources, ..Drawing::default() })?;
        while let Some((form, drawing)) = self.forms.pop() {
            self.follow(&file.unpack(form)?, drawing)?;
        }
        Ok(std::mem::take(&mut self.glyphs))
    }

    fn follow(&mut self, content: &[u8], mut drawing: Drawing<'a>) -> Result<()> {
        // The other decoders stop in silence at the first thing that they cannot parse.
        for operation in Content::decode_strict(content)?.operations {
            self.obey(&operation, &mut drawing)?;
            if drawing.saved_states.len().max(drawing.marks.len()).max(drawing.depth) > MAX_NESTING
            {
                return Err(Cause::TooDeep.into());
            }
        }
        Ok(())
    }

    fn obey(&mut self, operation: &Operation, drawing: &mut Drawing<'a>) -> Result<()> {
        let operands = operation.operands.as_slice();
        let number =
            |index: usize| operands.get(index).and_then(|it| it.as_float().ok()).unwrap_or(0.0);
        let state = &mut drawing.state;
        match (operation.operator.as_str(), operands) {
            ("q", _) => drawing.saved_states.push(*state),
            ("Q", _) => *state = drawing.saved_states.pop().unwrap_or(*state),
            ("cm", _) => state.transform = Matrix::of(operands).then(state.transform),
            ("Tc", _) => state.character_spacing = number(0),
            ("Tw", _) => state.word_spacing = number(0),
            ("Tz", _) => state.stretch = Some(number(0)),
            ("TL", _) => state.leading = number(0),
            ("Ts", _) => state.rise = number(0),
            ("Tr", _) => state.is_invisible = number(0) == 3.0,
            ("Tf", [name, _]) => {
                state.size = number(1);
                let font = self.resource(drawing, "Font", name).as_dict().ok();
                drawing.state.font = font.map(|font| self.load_font(font)).transpose()?;
            }
            ("BT", _) => drawing.start_line_at(Matrix::default()),
            ("Tm", _) => drawing.start_line_at(Matrix::of(operands)),
            ("Td", _) => drawing.move_line(number(0), number(1)),
            ("TD", _) => {
                state.leading = -number(1);
                drawing.move_line(number(0), number(1));
            }
            ("T*" | "'" | "\"", _) => {
                if operands.len() == 3 {
                    (state.word_spacing, state.character_spacing) = (number(0), number(1));
                }
                drawing.move_line(0.0, -drawing.state.leading);
                self.show(&operands[operands.len().saturating_sub(1)..], drawing)?;
            }
            ("TJ", [Object::Array(items)]) => self.show(items, drawing)?,
            ("Tj", _) => self.show(operands, drawing)?,
            ("BMC" | "BDC", _) => {
                let mark = self.mark(drawing, operands.get(1))?;
                drawing.marks.push(mark);
            }
            ("EMC", _) => drop(drawing.marks.pop()),
            ("Do", [name]) => self.draw_object(name, drawing)?,
            // A picture, or the curves of handwriting.
            ("BI" | "c", _) => self.has_pictures = true,
            _ => {}
        }
        Ok(())
    }

    fn resource(&self, drawing: &Drawing<'a>, kind: &str, name: &Object) -> &'a Object {
        let file = self.file;
        let of_kind = drawing.resources.and_then(|it| file.get(it, kind).as_dict().ok());
        let found = of_kind.and_then(|it| it.get(name.as_name().ok()?).ok());
        found.map_or(&Object::Null, |it| file.resolve(it))
    }

    fn load_font(&mut self, font: &'a Dictionary) -> Result<usize> {
        let key = std::ptr::from_ref(font);
        if !self.font_indexes.contains_key(&key) {
            self.font_indexes.insert(key, self.fonts.len());
            self.fonts.push(Font::load(self.file, font)?);
        }
        Ok(self.font_indexes[&key])
    }

    fn mark(&self, drawing: &Drawing<'a>, properties: Option<&Object>) -> Result<Mark> {
        let properties = match properties {
            Some(name @ Object::Name(_)) => self.resource(drawing, "Properties", name),
            other => other.unwrap_or(&Object::Null),
        };
        let Object::Dictionary(properties) = properties else { return Ok(Mark::Plain) };
        if properties.has_type(b"Pagination") {
            return Ok(Mark::Furniture);
        }
        let text = self.file.get(properties, "ActualText");
        self.file.spend(text.as_str().map_or(0, <[u8]>::len))?;
        Ok(lopdf::decode_text_string(text).map_or(Mark::Plain, |it| Mark::Replaced(it.into())))
    }

    fn draw_object(&mut self, name: &Object, drawing: &Drawing<'a>) -> Result<()> {
        let file = self.file;
        let object = self.resource(drawing, "XObject", name).as_stream()?;
        if file.get(&object.dict, "Subtype").as_name().ok() != Some(b"Form") {
            self.has_pictures = true;
        } else if !drawing.is_furniture() {
            file.spend(COST_OF_A_STEP)?;
            let matrix = file.array(&object.dict, "Matrix");
            let transform = Matrix::of(matrix.get(..6).unwrap_or_default());
            let inner = Drawing {
                resources: file.get(&object.dict, "Resources").as_dict().ok().or(drawing.resources),
                depth: drawing.depth + 1,
                state: State {
                    transform: transform.then(drawing.state.transform),
                    ..drawing.state
                },
                ..Drawing::default()
            };
            self.forms.push((object, inner));
        }
        Ok(())
    }

    /// Strings are drawn, and a number moves back by thousandths of an em.
    fn show(&mut self, items: &[Object], drawing: &mut Drawing) -> Result<()> {
        for item in items {
            match item {
                Object::String(codes, _) => self.show_string(codes, drawing)?,
                _ => drawing.advance(item.as_float().unwrap_or(0.0) / -1000.0 * drawing.state.size),
            }
        }
        Ok(())
    }

    fn show_string(&mut self, codes: &[u8], drawing: &mut Drawing) -> Result<()> {
        let state = drawing.state;
        let font = &mut self.fonts[state.font.ok_or(Cause::Damaged)?];
        let is_shown = !state.is_invisible && !drawing.is_furniture();
        for bytes in codes.chunks(font.code_length) {
            let code = bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte));
            let word_spacing = if bytes == b" " { state.word_spacing } else { 0.0 };
            let width = font.width(code) * state.size;
            let text = match drawing.marks.last_mut() {
                Some(Mark::Replaced(text)) => std::mem::take(text),
                _ => font.text(code),
            };
            self.glyph_count += 1;
            self.text_bytes += text.len();
            if self.glyph_count > MAX_PDF_GLYPHS || self.text_bytes > MAX_TEXT_BYTES {
                return Err(Cause::TooManyGlyphs.into());
            }
            if is_shown {
                self.glyphs.push(drawing.place(text, width + word_spacing, font.fixed_width)?);
            }
            drawing.advance(width + word_spacing + state.character_spacing);
        }
        Ok(())
    }
}

impl Drawing<'_> {
    fn is_furniture(&self) -> bool {
        self.marks.iter().any(|mark| matches!(mark, Mark::Furniture))
    }

    fn start_line_at(&mut self, start: Matrix) {
        (self.line_start, self.position) = (start, start);
    }

    fn move_line(&mut self, x: f32, y: f32) {
        self.start_line_at(Matrix::translation(x, y).then(self.line_start));
    }

    fn stretch(&self) -> f32 {
        self.state.stretch.unwrap_or(100.0) / 100.0
    }

    fn advance(&mut self, distance: f32) {
        self.position = Matrix::translation(distance * self.stretch(), 0.0).then(self.position);
    }

    fn place(&self, text: Rc<str>, width: f32, fixed_width: Option<f32>) -> Result<Glyph> {
        let State { size, rise, transform, .. } = self.state;
        let raised = Matrix::translation(0.0, rise).then(self.position);
        let Matrix([a, b, c, d, x, y]) = raised.then(transform);
        let angle = b.atan2(a).to_degrees().round();
        let (sine, cosine) = angle.to_radians().sin_cos();
        let scale = a.hypot(b) * self.stretch();
        let left = x * cosine + y * sine;
        let glyph = Glyph {
            text,
            angle: (angle as i16).rem_euclid(360),
            left,
            right: left + width * scale,
            baseline: y * cosine - x * sine,
            size: (size * (d * cosine - c * sine)).abs(),
            fixed_width: fixed_width.map(|it| it * size * scale),
        };
        let is_finite = (glyph.right + glyph.baseline + glyph.size).is_finite();
        if is_finite { Ok(glyph) } else { Err(Cause::Damaged.into()) }
    }
}
