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

pub(crate) use percent::fill_percent;
use pseudo_ir::{Intrinsic, Kind};

use crate::env::{Arguments, Env};
use crate::fault::Outcome;
use crate::ops;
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
    let result = dispatch::run(env, intrinsic, &given)?;
    if walks_its_arguments(intrinsic) {
        arguments.positional().iter().for_each(|&argument| ops::use_up(env.heap, argument));
    }
    Ok(result)
}

fn walks_its_arguments(intrinsic: Intrinsic) -> bool {
    use Intrinsic::*;
    matches!(
        intrinsic,
        ToList
            | ToTuple
            | ToMap
            | ToSet
            | JoinWith
            | ReplaceSlice
            | Min
            | Max
            | Sum
            | Sorted
            | Enumerate
            | Zip
            | Map
            | Filter
            | Extend
            | UpdateMap
            | Union
            | Intersection
            | Difference
            | IsSubset
            | IsSuperset
    )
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
