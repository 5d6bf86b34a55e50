//! Marks a class's answers. Internal to `pseudo`.
//!
//! A [`Question`] and its model answer make a [`Scheme`]. [`roster`] finds each student among the
//! files that were handed in, [`reading`] finds the code in a file, and a [`Marker`] runs it and
//! judges each case. The [`Marks`] are then written as text, sheets and pages.
//!
//! There is no I/O here: the caller gives an [`Environment`], and saves the results.

mod answer;
mod judge;
mod marker;
mod marks;
mod provenance;
mod question;
pub mod reading;
mod report;
pub mod roster;
mod sandbox;
mod scheme;

pub use marker::{Environment, Marker, Submission};
pub use marks::{Marked, Marks, Verdict};
pub use question::Question;
pub use scheme::{Case, Refused, Scheme};
