//! The intrinsics that are only a few machine instructions.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use pseudo_analysis::Interval;
use pseudo_ir::Intrinsic::{self, *};
use pseudo_ir::Kind;

use super::containers::ITEMS;
use super::emit::Width;
use super::{Translator, functions};
use crate::bytecode::Reg;
use crate::heap::{ListKind, layout};
use crate::image::Symbol;
use crate::native::shape::Shape;
use crate::value::Tag;

/// The characters below this have no gaps among their codes.
const FIRST_SURROGATE: i64 = 0xD800;

impl Translator<'_> {
    /// `Min` or `Max` of two numbers, which is the first unless the second beats it.
    pub(super) fn extreme(
        &mut self,
        which: Intrinsic,
        to: Reg,
        arguments: Reg,
        tags: [Tag; 2],
    ) -> Option<()> {
        let [tag @ (Tag::Int | Tag::Real), other] = tags else { return None };
        if tag != other {
            return None;
        }
        let [first, second] = [0, 1].map(|position| self.operand(arguments.plus(position), tag));
        let (low, high) = if which == Min { (second, first) } else { (first, second) };
        let beats = match tag {
            Tag::Int => self.icmp(IntCC::SignedLessThan, low, high),
            _ => self.ins().fcmp(FloatCC::LessThan, low, high),
        };
        let result = self.ins().select(beats, second, first);
        self.set(to, tag, result);
        Some(())
    }

    /// The intrinsic that is this method of a list or a text.
    pub(super) fn built_in(&self, receiver: Shape, method: Symbol) -> Option<Intrinsic> {
        let kind = match receiver {
            Shape::List(ListKind::Plain) => Kind::List,
            Shape::List(ListKind::Vector(_)) => Kind::Vector,
            Shape::Ascii | Shape::Any(Tag::Char) => Kind::Text,
            _ => return None,
        };
        self.image.builtin_methods.get(&(kind, method)).copied()
    }

    pub(super) fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        to: Reg,
        argument: Reg,
        shape: Shape,
    ) -> Option<()> {
        let (tag, payload) = (shape.tag(), self.operand(argument, shape.tag()));
        let (tag, result) = match (intrinsic, tag) {
            (CopyValue, Tag::Instance) => return self.copy_record(to, argument, shape),
            (
                CopyValue | DeepCopy | ShallowCopy,
                Tag::Bool | Tag::Int | Tag::Real | Tag::Char | Tag::Text,
            ) => (tag, payload),
            (Pop, _) => return self.pop(to, argument, shape),
            (Length, Tag::Array) => {
                let array = self.object(tag, payload);
                (Tag::Int, self.load(Width::Half, array, layout::ARRAY_LENGTH_IN_USE))
            }
            (Sin | Cos, _) => {
                let angle = self.as_real((tag, payload))?;
                let function = if intrinsic == Sin { functions::sine } else { functions::cosine };
                (Tag::Real, self.apply(function, [angle; 2]))
            }
            (Length, Tag::Char) => (Tag::Int, self.int(1)),
            (Length, _) if shape == Shape::Ascii => (Tag::Int, self.text_length(argument)),
            (Length, Tag::List) => {
                let list = self.view(self.slot(argument), shape);
                (Tag::Int, self.length(list, ITEMS))
            }
            (ToInt | FloorToInt | ExactInt | Floor, Tag::Int) | (ToReal, Tag::Real) => {
                (tag, payload)
            }
            (ToReal, Tag::Int) => (Tag::Real, self.as_real((tag, payload))?),
            (ToInt | FloorToInt, Tag::Real) => {
                let (size, most) = (self.ins().fabs(payload), self.real(1e18));
                let fits = self.ins().fcmp(FloatCC::LessThan, size, most);
                self.guard(fits);
                let real = if intrinsic == ToInt { payload } else { self.ins().floor(payload) };
                (Tag::Int, self.truncated(real))
            }
            (Floor, Tag::Real) => (tag, self.ins().floor(payload)),
            (Abs, Tag::Real) => (tag, self.ins().fabs(payload)),
            (Abs, Tag::Int) => {
                self.guard_that(IntCC::NotEqual, payload, i64::MIN);
                (tag, self.ins().iabs(payload))
            }
            (SquareRoot, _) => {
                let (real, zero) = (self.as_real((tag, payload))?, self.real(0.0));
                let has_root = self.ins().fcmp(FloatCC::GreaterThanOrEqual, real, zero);
                self.guard(has_root);
                let root = self.ins().sqrt(real);
                self.check_later(root);
                (Tag::Real, root)
            }
            (CodeOf, Tag::Char) => {
                self.narrow(payload, Interval::new(0, u32::from(char::MAX).into()));
                (Tag::Int, payload)
            }
            (CharacterOf, Tag::Int) => {
                self.guard_that(IntCC::UnsignedLessThan, payload, FIRST_SURROGATE);
                (Tag::Char, payload)
            }
            (TextToNumber | ToInt, Tag::Char) => {
                let digit = self.plus(payload, -i64::from(b'0'));
                self.guard_within(digit, Interval::new(0, 9));
                (Tag::Int, digit)
            }
            (Upper | Lower, Tag::Char) => {
                self.guard_that(IntCC::UnsignedLessThan, payload, 0x80);
                let first = if intrinsic == Upper { b'a' } else { b'A' };
                let letter = self.plus(payload, -i64::from(first));
                let changes = self.compare(IntCC::UnsignedLessThan, letter, 26);
                let changed = self.ins().bxor_imm_u(payload, i64::from(b'a' ^ b'A'));
                (tag, self.ins().select(changes, changed, payload))
            }
            _ => return None,
        };
        self.set(to, tag, result);
        Some(())
    }
}
