//! Where an array's elements lie, for any number of dimensions.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use pseudo_analysis::Interval;
use pseudo_ir::Bounds;

use super::Translator;
use super::emit::Width;
use super::views::size_in;
use crate::heap::layout;
use crate::native::shape::ArrayShape;

impl Translator<'_> {
    /// An element's offset, behind guards on its indexes. Here and below, `array` is a view's address.
    pub(super) fn offset_in(
        &mut self,
        array: Value,
        shape: ArrayShape,
        indexes: &[Value],
    ) -> Value {
        let mut offset = self.int(0);
        for (dimension, &index) in indexes.iter().enumerate() {
            let (distance, length) = self.distance_along(array, shape, dimension, index);
            offset = match dimension {
                0 => distance,
                _ => {
                    let start = self.ins().imul(offset, length);
                    self.ins().iadd(start, distance)
                }
            };
        }
        // Only this tells a dimension with no indexes from one with all.
        if shape.lows.is_none() {
            let count = self.element_count(array, shape);
            self.guard_below(offset, count);
        }
        offset
    }

    /// How far an index is from the lowest, and the dimension's length.
    fn distance_along(
        &mut self,
        array: Value,
        shape: ArrayShape,
        dimension: usize,
        index: Value,
    ) -> (Value, Value) {
        let Some(low) = shape.lows.map(|lows| i64::from(lows[dimension])) else {
            let bounds = self.load(Width::Word, array, layout::ARRAY_BOUNDS);
            let [low, high] = [offset_of!(Bounds, low), offset_of!(Bounds, high)]
                .map(|end| self.load(Width::Word, bounds, dimension * size_of::<Bounds>() + end));
            let (distance, width) = (self.ins().isub(index, low), self.ins().isub(high, low));
            let is_inside = self.icmp(IntCC::UnsignedLessThanOrEqual, distance, width);
            self.guard(is_inside);
            return (distance, self.plus(width, 1));
        };
        let distance = self.plus(index, -low);
        if let Some(length) = shape.lengths.map(|lengths| i64::from(lengths[dimension])) {
            self.guard_index(index, Interval::new(low, low + length - 1));
            return (distance, self.int(length));
        }
        let length = match shape.rank {
            1 => self.element_count(array, shape),
            _ => self.load(Width::Word, array, layout::ARRAY_LENGTHS[dimension]),
        };
        self.guard_below(distance, length);
        (distance, length)
    }

    pub(super) fn element_count(&mut self, array: Value, shape: ArrayShape) -> Value {
        match shape.lengths {
            Some(all) => {
                self.int(all[..shape.rank.into()].iter().map(|&it| i64::from(it)).product())
            }
            None => self.length(array, layout::ARRAY_ELEMENTS),
        }
    }

    /// The offset must be below the count.
    pub(super) fn element_address(&mut self, array: Value, shape: ArrayShape, at: Value) -> Value {
        match shape.lengths {
            Some(_) => self.item_address(array, at, size_in(shape.storage)),
            None => self.item(array, layout::ARRAY_ELEMENTS, at, size_in(shape.storage)),
        }
    }
}
