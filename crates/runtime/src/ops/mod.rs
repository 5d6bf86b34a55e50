//! The general form of every operation on values.
