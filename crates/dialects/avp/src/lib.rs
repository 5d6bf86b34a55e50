//! The avp front end.
