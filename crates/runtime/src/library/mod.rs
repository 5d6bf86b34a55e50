//! The intrinsics.

mod binding;
mod console;
mod containers;
mod convert;
mod dates;
mod dispatch;
mod files;
mod fill;
mod format;
mod iterators;
mod numbers;
mod percent;
mod random;
mod search;
mod sequences;
mod slices;
mod sorting;
mod text;
#[cfg(feature = "native")]
pub(crate) mod usual;

pub(crate) use percent::fill_percent;
use pseudo_ir::{Intrinsic, Kind, Special};

use crate::env::{Arguments, Env};
use crate::fault::Outcome;
use crate::ops::special;
use crate::value::Value;

/// What intrinsics keep between calls.
#[derive(Default)]
pub(crate) struct State {
    /// A buffer that printing uses again and again.
    pub(crate) spare_text: String,
    reading: console::Reading,
    files: files::OpenFiles,
    random: Option<fastrand::Rng>,
}

impl State {
    /// The memory that it holds for the program, outside the heap.
    pub(crate) fn owned_bytes(&self) -> usize {
        self.files.owned_bytes()
    }

    /// All that was written reaches its file. Files stay open, for a session may go on.
    pub(crate) fn end_run(&mut self) -> Outcome<()> {
        self.reading = console::Reading::NotBegun;
        self.files.flush()
    }
}

pub(crate) fn call(
    env: &mut Env<'_>,
    intrinsic: Intrinsic,
    arguments: Arguments<'_>,
) -> Outcome<Value> {
    let given = binding::bind(env, intrinsic, arguments)?;
    if let [Value::Instance(_), ..] = arguments.values {
        // An iterator's method is not told what to give at its end.
        let count = if intrinsic == Intrinsic::Next { 1 } else { arguments.values.len() };
        let operands = &arguments.values[..count];
        if let Some(result) = special::call(env, Special::Intrinsic(intrinsic), operands)? {
            return Ok(result);
        }
    }
    dispatch::run(env, intrinsic, &given)
}

/// What calling a kind does.
pub(crate) fn conversion_of(kind: Kind) -> Option<Intrinsic> {
    Some(match kind {
        Kind::Bool => Intrinsic::ToBool,
        Kind::Int => Intrinsic::ToInt,
        Kind::Real => Intrinsic::ToReal,
        Kind::Text => Intrinsic::ToText,
        Kind::List => Intrinsic::ToList,
        Kind::Vector => Intrinsic::ToVector,
        Kind::Tuple => Intrinsic::ToTuple,
        Kind::Set => Intrinsic::ToSet,
        Kind::Map => Intrinsic::ToMap,
        Kind::Range => Intrinsic::Range,
        Kind::Type => Intrinsic::TypeOf,
        _ => return None,
    })
}
