//! The translation to Python: how it reads, and that CPython prints what a run prints.

mod conformance;
mod corners;
mod cpython;
mod generated;
mod reading;
