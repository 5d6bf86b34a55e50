//! Charts are tested from their text alone: the SVG is read back, and its lines are followed.

mod flow;
mod geometry;
mod graph;
mod labels;
mod picture;
mod programs;
mod structure;
