//! The translation to Python: how it reads, and that CPython prints what a run prints.

mod conformance;
mod corners;
mod cpython;
mod declarations;
mod files;
mod generated;
mod layout;
mod reading;
