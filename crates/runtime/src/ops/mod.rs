//! The general form of every operation on values.
//!
//! Nothing here recurses on data, takes memory without reserving it, or runs long without counting
//! its work.

mod arithmetic;
mod arrays;
mod big;
mod cast;
mod compare;
mod copy;
mod decimal;
mod describe;
mod index;
mod layout;
mod number;
pub(crate) mod numerals;
mod operators;
mod print;
mod rounded;
mod show;
pub(crate) mod special;
mod streams;
pub(crate) mod tables;
pub(crate) mod vectors;
mod walk;

pub(crate) use arithmetic::floored_division;
pub(crate) use arrays::{new_array, overwrite};
pub(crate) use cast::{cast, convert_like, fit_like};
pub(crate) use compare::{Identity, equal, is_ordered};
pub(crate) use copy::{constant_copy, copy_value, deep_copy, is_held_by_value, shallow_copy};
pub(crate) use decimal::{Decimal, round_to_fifteen, write_real};
pub(crate) use describe::kind_name;
pub(crate) use index::{
    get_index, index_reference, position_in, refuse_constant, set_element, set_index,
};
pub(crate) use number::Number;
pub(crate) use operators::{binary, extend, truth, truth_by, unary, update};
pub(crate) use print::{Form, Printer, template};
pub(crate) use rounded::rounded;
pub(crate) use show::{brief, indexes_at, inner_containers, is_container, one_line, show};
pub(crate) use streams::{advance, new_stream};
pub(crate) use tables::{new_map, new_set};
pub(crate) use walk::{Walk, any_item, collect, each_item, fold, length_of, unpack};

/// Roughly how many bytes of text can be handled in one unit of work.
pub(crate) const BYTES_PER_WORK: usize = 8;
