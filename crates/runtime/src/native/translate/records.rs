//! Making instances, and copying records with the records inside them.

use std::mem::offset_of;
use std::ops::Range;

use cranelift_codegen::ir::Value;
use cranelift_codegen::ir::condcodes::IntCC;
use pseudo_ir::{ClassId, Type};

use super::Translator;
use super::emit::Width;
use super::state::{Held, KnownField, VALUE_SIZE, View};
use crate::bytecode::Reg;
use crate::heap::{Instance, layout};
use crate::image::Image;
use crate::native::machine::Context;
use crate::native::shape::{Row, Shape, bits_of};
use crate::value::Tag;

/// What takes more cells than this is made or copied by the VM's own code.
const MOST_CELLS: usize = 32;

/// A record, or one of those inside it.
struct Piece {
    class: ClassId,
    /// For each field, the piece that it holds, if it holds one.
    fields: Vec<Option<usize>>,
    /// Its place in a copy of the whole, in cells.
    start: usize,
}

/// The pieces that the declared types give a record, in the order in which the VM would copy them,
/// and the cells that they take. `None` if a field may be an array.
fn pieces(image: &Image, record: Shape) -> Option<(Vec<Piece>, usize)> {
    let Shape::Instance(class, row) = record else { return None };
    let count = |class| image.class(class).field_types.len();
    if !image.class(class).is_record || row != Row::in_place(count(class)) {
        return None;
    }
    let mut pieces = vec![Piece { class, fields: Vec::new(), start: 0 }];
    let (mut cells, mut unfinished) = (Instance::cells(count(class)), vec![0]);
    while let Some(outer) = unfinished.pop() {
        for ty in &image.class(pieces[outer].class).field_types {
            let inner = match *ty {
                _ if cells > MOST_CELLS => return None,
                Type::Array(_) | Type::Any | Type::Invalid => return None,
                Type::Instance(class) if image.class(class).is_record => {
                    unfinished.push(pieces.len());
                    pieces.push(Piece { class, fields: Vec::new(), start: cells });
                    cells += Instance::cells(count(class));
                    Some(pieces.len() - 1)
                }
                _ => None,
            };
            pieces[outer].fields.push(inner);
        }
    }
    Some((pieces, cells))
}

impl Translator<'_> {
    pub(super) fn make_instance(&mut self, to: Reg, class: ClassId) -> Option<()> {
        let blank = Some(&self.image.class(class).blank).filter(|it| it.len() < MOST_CELLS)?;
        let bits: Vec<i64> = blank.iter().copied().map(bits_of).collect::<Option<_>>()?;
        self.known.made.insert(class);
        let handle = self.take_cells(Instance::cells(blank.len()));
        let first = self.write_header(handle, class, blank.len());
        for (slot, (tag, bits)) in blank.iter().map(|it| it.tag()).zip(bits).enumerate() {
            let field = Held::Tagged(tag, self.payload(tag, bits));
            self.store_value(field, (first, slot * VALUE_SIZE), Some(Tag::Unset));
            self.state.fields.push(KnownField { first, slot, tag });
        }
        self.set(to, Tag::Instance, handle);
        Some(())
    }

    pub(super) fn copy_record(&mut self, to: Reg, source: Reg, shape: Shape) -> Option<()> {
        let (pieces, cells) = pieces(self.image, shape)?;
        let originals = self.first_fields(source, shape, &pieces);
        let whole = self.take_cells(cells);
        let handles: Vec<Value> =
            pieces.iter().map(|piece| self.plus(whole, piece.start as i64)).collect();
        for ((piece, original), &handle) in pieces.iter().zip(originals).zip(&handles) {
            let first = self.write_header(handle, piece.class, piece.fields.len());
            for (slot, inner) in piece.fields.iter().enumerate() {
                let field = match *inner {
                    Some(inner) => Held::Tagged(Tag::Instance, handles[inner]),
                    None => self.load_dynamic(original, slot * VALUE_SIZE),
                };
                self.store_value(field, (first, slot * VALUE_SIZE), None);
            }
        }
        self.set(to, Tag::Instance, whole);
        Some(())
    }

    pub(super) fn overwrite(&mut self, target: Reg, source: Reg, shapes: [Shape; 2]) -> Option<()> {
        let (pieces, _) = pieces(self.image, shapes[0]).filter(|_| shapes[0] == shapes[1])?;
        let [targets, sources] =
            [target, source].map(|it| self.first_fields(it, shapes[0], &pieces));
        for ((piece, target), source) in pieces.iter().zip(targets).zip(sources) {
            for slot in (0..piece.fields.len()).filter(|&slot| piece.fields[slot].is_none()) {
                let field = self.load_dynamic(source, slot * VALUE_SIZE);
                self.store_value(field, (target, slot * VALUE_SIZE), None);
            }
        }
        self.state.fields.clear();
        Some(())
    }

    /// The address of each piece's first field, behind guards on its shape.
    fn first_fields(&mut self, record: Reg, shape: Shape, pieces: &[Piece]) -> Vec<Value> {
        let mut firsts = vec![self.view(self.slot(record), shape); pieces.len()];
        for (position, piece) in pieces.iter().enumerate() {
            for (slot, &inner) in piece.fields.iter().enumerate() {
                let address = self.plus(firsts[position], (slot * VALUE_SIZE) as i64);
                let Some(inner) = inner else {
                    self.assert_is_no_array(address);
                    continue;
                };
                let Piece { class, ref fields, .. } = pieces[inner];
                let handle = self.load_tagged(Tag::Instance, address);
                let shape = Shape::Instance(class, Row::in_place(fields.len()));
                firsts[inner] = self.address_of(handle, shape);
            }
        }
        firsts
    }

    /// A field is copied as it is on the word of its type. At worst, that would share an array.
    fn assert_is_no_array(&mut self, field: Value) {
        self.assert(|it| {
            let tag = it.load(Width::Word, field, 0);
            it.compare(IntCC::NotEqual, tag, Tag::Array as i64)
        });
    }

    /// Takes free cells, as the heap does, unless there are too few or a collection would be due.
    /// It gives the handle of the first.
    fn take_cells(&mut self, cells: usize) -> Value {
        let [used, threshold, gap] = [
            offset_of!(Context, memory.arenas.used),
            offset_of!(Context, memory.arenas.threshold),
            offset_of!(Context, memory.arenas.gap),
        ]
        .map(|offset| self.load(Width::Word, self.context, offset));
        let bytes = self.load(Width::Word, used, 0);
        let bytes = self.plus(bytes, (cells * VALUE_SIZE) as i64);
        let has_room = self.icmp(IntCC::UnsignedLessThanOrEqual, bytes, threshold);
        self.interpret_unless(has_room);
        let start = self.load(Width::Word, gap, offset_of!(Range<usize>, start));
        let end = self.load(Width::Word, gap, offset_of!(Range<usize>, end));
        let next = self.plus(start, cells as i64);
        let fits = self.icmp(IntCC::UnsignedLessThanOrEqual, next, end);
        self.interpret_unless(fits);

        self.store(Width::Word, next, gap, offset_of!(Range<usize>, start));
        self.store(Width::Word, bytes, used, 0);
        start
    }

    /// It gives the address of the first field.
    fn write_header(&mut self, handle: Value, class: ClassId, count: usize) -> Value {
        let object = self.object(Tag::Instance, handle);
        let header = Held::Tagged(Tag::Header, self.int(layout::header_bits(class, count)));
        self.store_value(header, (object, 0), None);
        let address = self.plus(object, VALUE_SIZE as i64);
        let shape = Shape::Instance(class, Row::in_place(count));
        self.state.views.push(View { payload: handle, shape, address });
        address
    }
}
