//! The cie front end.
