//! The kpcn front end.
