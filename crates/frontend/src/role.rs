//! Kinds of block, and the part that a line plays in one.

/// A kind of block, in the dialect's words. Each is a `static`, and equals only itself.
#[derive(Debug, Eq)]
pub struct BlockKind {
    pub opener: &'static str,
    /// Empty where indentation ends a block.
    pub closer: &'static str,
}

impl PartialEq for BlockKind {
    fn eq(&self, other: &BlockKind) -> bool {
        std::ptr::eq(self, other)
    }
}

impl BlockKind {
    pub(crate) fn ends_with_condition(&self) -> bool {
        self.closer.eq_ignore_ascii_case("until") || self.closer.contains("...")
    }

    /// What ends it, for a message.
    pub(crate) fn ending(&self) -> String {
        let rest = if self.closer.eq_ignore_ascii_case("until") {
            " and the condition for stopping"
        } else {
            ""
        };
        format!("`{}`{rest}", self.closer)
    }
}

/// What a line does to the nesting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Plain,
    Opens(&'static BlockKind),
    /// Starts another arm of a block, as an "else" does.
    Continues(&'static BlockKind),
    Closes(&'static BlockKind),
    /// An opener or an arm, in a dialect that goes by indentation, whose body is on its own line.
    Whole {
        kind: &'static BlockKind,
        continues: bool,
    },
    /// It could not be read, so it may have been meant as any of these.
    Unknown,
}
