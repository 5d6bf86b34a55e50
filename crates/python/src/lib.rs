//! Core IR to readable Python.
