//! The arrow front end.
