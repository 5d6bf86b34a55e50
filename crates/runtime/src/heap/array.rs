//! Arrays of fixed bounds. Numbers and Booleans are stored without their tags.

use std::sync::Arc;

use pseudo_ir::{Bounds, Type};

use super::arena::{Object, bytes_of};
use super::{Handle, Heap};
use crate::fault::Outcome;
use crate::value::Value;

pub(crate) struct Array {
    /// Row by row. There are at most `u32::MAX`.
    pub(crate) elements: Elements,
    /// Copies of what `shape` says, so that indexing follows no further pointer.
    pub(super) first_low: i64,
    pub(super) first_length: u64,
    pub(super) second_low: i64,
    pub(super) second_length: u64,
    pub(super) rank: u32,
    /// The same, but 0 in a constant, so that one test serves a store for both.
    pub(super) writable_rank: u32,
    /// `None` only in a free slot.
    shape: Option<Arc<Shape>>,
    /// That of the shape's first bounds, for native code.
    #[cfg_attr(not(feature = "native"), allow(dead_code))]
    pub(super) bounds_address: usize,
    /// The number of elements, unless the program has recorded that fewer are in use.
    pub(crate) length_in_use: u32,
}

/// What copies of an array have in common.
struct Shape {
    element: Type,
    bounds: Vec<Bounds>,
}

#[derive(Clone)]
#[repr(u64)]
pub(crate) enum Elements {
    Ints(Vec<i64>),
    Reals(Vec<f64>),
    Bools(Vec<bool>),
    Values(Vec<Value>),
}

impl Elements {
    /// One value repeated, in the tightest form that the element type allows.
    pub(crate) fn filled(element: &Type, fill: Value, count: usize) -> Elements {
        match (element, fill) {
            (Type::Int | Type::Subrange(_), Value::Int(number)) => {
                Elements::Ints(vec![number; count])
            }
            (Type::Real, Value::Real(number)) => Elements::Reals(vec![number; count]),
            (Type::Bool, Value::Bool(truth)) => Elements::Bools(vec![truth; count]),
            _ => Elements::Values(vec![fill; count]),
        }
    }

    /// The size of each element in what [`Elements::filled`] makes.
    pub(crate) fn size_when_filled(element: &Type, fill: Value) -> usize {
        Elements::filled(element, fill, 0).element_size()
    }

    pub(crate) fn element_size(&self) -> usize {
        match self {
            Elements::Ints(_) | Elements::Reals(_) => 8,
            Elements::Bools(_) => 1,
            Elements::Values(_) => size_of::<Value>(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Elements::Ints(numbers) => numbers.len(),
            Elements::Reals(numbers) => numbers.len(),
            Elements::Bools(truths) => truths.len(),
            Elements::Values(values) => values.len(),
        }
    }

    #[inline(always)]
    pub(crate) fn get(&self, offset: usize) -> Option<Value> {
        match self {
            Elements::Ints(numbers) => numbers.get(offset).map(|&number| Value::Int(number)),
            Elements::Reals(numbers) => numbers.get(offset).map(|&number| Value::Real(number)),
            Elements::Bools(truths) => truths.get(offset).map(|&truth| Value::Bool(truth)),
            Elements::Values(values) => values.get(offset).copied(),
        }
    }

    /// Stores a value, unless the offset is out of range or this form cannot hold it.
    #[inline(always)]
    pub(crate) fn try_set(&mut self, offset: usize, value: Value) -> Option<()> {
        match (self, value) {
            (Elements::Ints(numbers), Value::Int(number)) => *numbers.get_mut(offset)? = number,
            (Elements::Reals(numbers), Value::Real(number)) => *numbers.get_mut(offset)? = number,
            (Elements::Bools(truths), Value::Bool(truth)) => *truths.get_mut(offset)? = truth,
            (Elements::Values(values), _) => *values.get_mut(offset)? = value,
            _ => return None,
        }
        Some(())
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Value> + '_ {
        (0..self.len()).filter_map(|offset| self.get(offset))
    }
}

impl Array {
    /// There must be as many elements as the bounds call for.
    pub(crate) fn new(element: Type, bounds: Vec<Bounds>, elements: Elements) -> Array {
        let dimension =
            |number: usize| bounds.get(number).copied().unwrap_or(Bounds { low: 0, high: 0 });
        // Native code checks two indexes against the two lengths, and nothing else.
        let area = dimension(0).length().saturating_mul(dimension(1).length());
        assert!(bounds.len() != 2 || area == elements.len() as u64);
        Array {
            bounds_address: bounds.as_ptr().expose_provenance(),
            length_in_use: elements.len() as u32,
            elements,
            first_low: dimension(0).low,
            first_length: dimension(0).length(),
            second_low: dimension(1).low,
            second_length: dimension(1).length(),
            rank: bounds.len() as u32,
            writable_rank: bounds.len() as u32,
            shape: Some(Arc::new(Shape { element, bounds })),
        }
    }

    /// An array with the same elements, which is not a constant.
    pub(crate) fn copy(&self) -> Array {
        let elements = self.elements.clone();
        Array { elements, shape: self.shape.clone(), writable_rank: self.rank, ..*self }
    }

    pub(crate) fn make_constant(&mut self) {
        self.writable_rank = 0;
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.writable_rank != self.rank
    }

    pub(crate) fn element_type(&self) -> &Type {
        self.shape.as_ref().map_or(&Type::Any, |shape| &shape.element)
    }

    pub(crate) fn bounds(&self) -> &[Bounds] {
        self.shape.as_ref().map_or(&[], |shape| &shape.bounds)
    }

    /// Whether each dimension is as long as the other array's.
    pub(crate) fn has_lengths_of(&self, other: &Array) -> bool {
        let length = |bounds: &Bounds| bounds.length();
        self.bounds().iter().map(length).eq(other.bounds().iter().map(length))
    }

    /// Where an element of a one-dimensional array would be. The elements check the upper bound.
    #[inline(always)]
    pub(crate) fn offset(&self, index: i64) -> Option<usize> {
        usize::try_from(index.wrapping_sub(self.first_low) as u64).ok().filter(|_| self.rank == 1)
    }

    /// As [`Array::offset`], unless the array is a constant.
    #[inline(always)]
    pub(crate) fn offset_to_write(&self, index: i64) -> Option<usize> {
        let offset = usize::try_from(index.wrapping_sub(self.first_low) as u64).ok();
        offset.filter(|_| self.writable_rank == 1)
    }

    /// As [`Array::offset`], in two dimensions.
    #[inline(always)]
    pub(crate) fn offset_2d(&self, row: i64, column: i64) -> Option<usize> {
        let row = row.wrapping_sub(self.first_low) as u64;
        let column = column.wrapping_sub(self.second_low) as u64;
        let is_inside = self.rank == 2 && row < self.first_length && column < self.second_length;
        usize::try_from(row.wrapping_mul(self.second_length).wrapping_add(column))
            .ok()
            .filter(|_| is_inside)
    }
}

impl Heap {
    /// Copies all the elements to another array of as many, if both store them without tags.
    pub(crate) fn copy_untagged(&mut self, target: Handle<Array>, source: Handle<Array>) -> bool {
        let Some([target, source]) = self.arrays.pair_mut(target, source) else { return true };
        match (&mut target.elements, &source.elements) {
            (Elements::Ints(to), Elements::Ints(from)) => to.clone_from(from),
            (Elements::Reals(to), Elements::Reals(from)) => to.clone_from(from),
            (Elements::Bools(to), Elements::Bools(from)) => to.clone_from(from),
            _ => return false,
        }
        true
    }

    /// Stores any value at an offset that is in range, changing the elements' form if need be.
    pub(crate) fn set_element(
        &mut self,
        array: Handle<Array>,
        offset: usize,
        value: Value,
    ) -> Outcome<()> {
        if self[array].elements.try_set(offset, value).is_none() {
            self.reserve_each::<Value>(self[array].elements.len())?;
            let mut values = Vec::with_capacity(self[array].elements.len());
            values.extend(self[array].elements.iter());
            self.charge(bytes_of(&values));
            self[array].elements = Elements::Values(values);
            self[array].elements.try_set(offset, value);
        }
        Ok(())
    }
}

impl Object for Array {
    fn vacant() -> Array {
        let elements = Elements::Values(Vec::new());
        Array {
            elements,
            first_low: 0,
            first_length: 0,
            second_low: 0,
            second_length: 0,
            rank: 0,
            writable_rank: 0,
            shape: None,
            bounds_address: 0,
            length_in_use: 0,
        }
    }

    fn owned_bytes(&self) -> usize {
        let shape = self.shape.as_ref().map_or(0, |shape| {
            (2 * size_of::<Shape>() + bytes_of(&shape.bounds)) / Arc::strong_count(shape)
        });
        shape
            + match &self.elements {
                Elements::Ints(numbers) => bytes_of(numbers),
                Elements::Reals(numbers) => bytes_of(numbers),
                Elements::Bools(truths) => bytes_of(truths),
                Elements::Values(values) => bytes_of(values),
            }
    }
}
