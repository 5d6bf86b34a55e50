//! Compares what an answer did with what a case expects.

pub(crate) mod files;
pub(crate) mod output;
pub(crate) mod phrases;
pub(crate) mod results;
pub(crate) mod values;
mod wording;

use serde::{Deserialize, Serialize};

/// How a run falls short of one expectation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Shortfall {
    Wrong(Difference),
    /// It may be right. The sentence says what to look at.
    Doubtful(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Difference {
    /// One sentence.
    pub(crate) summary: String,
    /// A few lines, marked `-` if they are missing and `+` if they should not be there.
    pub(crate) diff: Option<String>,
}

impl Shortfall {
    fn wrong(summary: String) -> Shortfall {
        Shortfall::Wrong(Difference { summary, diff: None })
    }

    /// The same, said of the run of another case.
    pub(crate) fn in_case(self, name: &str) -> Shortfall {
        match self {
            Shortfall::Wrong(Difference { summary, .. }) => {
                Shortfall::wrong(format!("{summary}, in “{name}”"))
            }
            Shortfall::Doubtful(reason) => Shortfall::Doubtful(format!("{reason}, in “{name}”")),
        }
    }
}
