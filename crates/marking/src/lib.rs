//! Marks a class's answers. Internal to `pseudo`.
//!
//! A [`Question`] and its model answer make a [`Scheme`]. [`roster`] finds each student among the
//! files that were [`HandedIn`], [`reading`] finds the code in a file, and a [`Marker`] runs it and
//! judges each case. The [`Marks`] are then written as text, sheets and pages.
//!
//! There is no I/O here: the caller gives an [`Environment`], and saves the results.

mod answer;
mod environment;
mod expected;
mod form;
mod handed_in;
mod judge;
mod marker;
mod marks;
mod model;
mod provenance;
mod question;
pub mod reading;
mod refused;
mod report;
pub mod roster;
mod sandbox;
mod scheme;
mod student_copy;
mod verdict;

pub use environment::{Environment, compiler, usual_limits};
pub use form::Form;
pub use handed_in::{Class, HandedIn, StoredFile, Submission};
pub use marker::Marker;
pub use marks::{Marked, Marks};
pub use question::{Difficulty, Question};
pub use refused::Refused;
pub use scheme::{Case, Scheme};
