//! The colon front end.
