//! Texts: their characters, appending to them, and comparing them.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use super::emit::Width;
use super::state::{Held, View};
use crate::bytecode::Reg;
use crate::heap::layout;
use crate::native::profile::Case;
use crate::native::shape::Shape;
use crate::value::Tag;

/// A longer comparison is work that the VM counts.
const MOST_COMPARED: i64 = 256;

impl Translator<'_> {
    /// An integer that compares with 0 as one text does with the other. Unless it `orders` them, only
    /// whether it is 0 has a meaning.
    pub(super) fn difference_of_texts(&mut self, orders: bool, texts: [Value; 2]) -> Value {
        let [left, right] = texts.map(|text| self.high_half(text));
        let by_length = self.ins().isub(left, right);
        let (zero, mut common) = (self.int(0), self.ins().umin(left, right));
        if !orders {
            common = self.ins().select(by_length, zero, common);
        }
        let is_short = self.compare(IntCC::UnsignedLessThanOrEqual, common, MOST_COMPARED);
        self.interpret_unless(is_short);

        let [start, next, more, done] = [(); 4].map(|()| self.block());
        let (position, difference) = (self.parameter(next, I64), self.parameter(done, I64));
        self.ins().brif(common, start, &[], done, &[by_length.into()]);
        self.switch_to(start);
        let bytes = texts.map(|text| {
            let buffer = self.object(Tag::Text, text);
            self.item(buffer, layout::TEXT_BYTES, zero, 1)
        });
        self.jump_to(next, &[zero]);
        self.switch_to(next);
        let [left, right] = bytes.map(|first| {
            let address = self.ins().iadd(first, position);
            self.load(Width::Byte, address, 0)
        });
        let by_byte = self.ins().isub(left, right);
        self.ins().brif(by_byte, done, &[by_byte.into()], more, &[]);
        self.switch_to(more);
        let after = self.plus(position, 1);
        let goes_on = self.icmp(IntCC::UnsignedLessThan, after, common);
        self.ins().brif(goes_on, next, &[after.into()], done, &[by_length.into()]);
        self.switch_to(done);
        difference
    }

    /// Of a text that is [`Shape::Ascii`].
    pub(super) fn text_length(&mut self, text: Reg) -> Value {
        let payload = self.operand(text, Tag::Text);
        self.high_half(payload)
    }

    /// The position must be below the text's length, which its buffer's is never below.
    pub(super) fn character_at(&mut self, text: Reg, position: Value) -> Held {
        let buffer = self.view(self.slot(text), Shape::Ascii);
        let address = self.item(buffer, layout::TEXT_BYTES, position, 1);
        Held::Tagged(Tag::Char, self.load(Width::Byte, address, 0))
    }

    pub(super) fn character(
        &mut self,
        to: Reg,
        text: Reg,
        position: Reg,
        case: Case,
    ) -> Option<()> {
        let [text_shape @ (Shape::Ascii | Shape::Any(Tag::Char)), Shape::Any(Tag::Int), _] = case
        else {
            return None;
        };
        let position = self.operand(position, Tag::Int);
        let held = if text_shape == Shape::Ascii {
            let (position, length) = (self.plus(position, -1), self.text_length(text));
            self.guard_below(position, length);
            self.character_at(text, position)
        } else {
            self.guard_that(IntCC::Equal, position, 1);
            self.read(self.slot(text))
        };
        self.write(self.slot(to), held);
        Some(())
    }

    /// Appends in place, to a text that reaches the end of a buffer with room.
    pub(super) fn append_character(&mut self, to: Reg, text: Reg, character: Reg) {
        let (buffer, bytes) = (self.view(self.slot(text), Shape::Ascii), self.text_length(text));
        let character = self.operand(character, Tag::Char);
        let (length, has_room) = self.room_in(buffer, layout::TEXT_BYTES);
        let is_frozen = self.load(Width::Byte, buffer, layout::TEXT_IS_FROZEN);
        // An empty text gives the character itself, and the longest cannot grow.
        let shorter = self.plus(bytes, -1);
        let conditions = [
            has_room,
            self.icmp(IntCC::Equal, length, bytes),
            self.compare(IntCC::Equal, is_frozen, 0),
            self.compare(IntCC::UnsignedLessThan, shorter, i32::MAX.into()),
            self.compare(IntCC::UnsignedLessThan, character, 0x80),
        ];
        conditions.into_iter().for_each(|condition| self.interpret_unless(condition));
        let address = self.item(buffer, layout::TEXT_BYTES, length, 1);
        self.store(Width::Byte, character, address, 0);
        let longer = self.lengthen(buffer, layout::TEXT_BYTES, length);
        self.store(Width::Half, longer, buffer, layout::TEXT_CHARACTERS);
        let text = self.operand(text, Tag::Text);
        let payload = self.plus(text, 1 << u32::BITS);
        self.state.views.push(View { payload, shape: Shape::Ascii, address: buffer });
        self.set(to, Tag::Text, payload);
    }
}
