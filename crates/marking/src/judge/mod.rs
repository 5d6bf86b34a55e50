//! Compares what an answer did with what a case expects.

pub(crate) mod expected;
pub(crate) mod files;
pub(crate) mod output;
pub(crate) mod phrases;
pub(crate) mod results;
pub(crate) mod values;
mod wording;

/// How a run falls short of one expectation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Shortfall {
    Wrong(Difference),
    /// It may be right. The sentence says what to look at.
    Doubtful(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    /// One sentence.
    pub summary: String,
    /// A few lines, marked `-` if they are missing and `+` if they should not be there.
    pub diff: Option<String>,
}

impl Shortfall {
    fn wrong(summary: String) -> Shortfall {
        Shortfall::Wrong(Difference { summary, diff: None })
    }
}
