//! `--input`, which `run` and `trace` share.

use pseudo::Outcome;
use pseudo::internal::wording::{brief, count};
use pseudo::internal::{self, Code, input_values};

use crate::report;
use crate::system::System;

#[derive(clap::Args)]
pub(super) struct ListedInput {
    /// Read these values, one for each read, in place of standard input: "3, -1, 'Li, Wei'"
    #[arg(long, value_name = "VALUES", allow_hyphen_values = true, value_parser = values)]
    input: Option<Values>,
}

#[derive(Clone)]
struct Values(Vec<String>);

fn values(list: &str) -> Result<Values, String> {
    input_values(list).map(Values)
}

impl ListedInput {
    pub(super) fn values(&self) -> Option<&[String]> {
        self.input.as_ref().map(|values| &values.0[..])
    }

    /// Says so if the run wanted more values, or ended without reading them all.
    pub(super) fn note_mismatch(&self, host: &System, outcome: &Outcome) {
        let Some(values) = self.values() else { return };
        let code = outcome.diagnostic().map(|it| internal::data(it).code);
        let unread = host.unread_input();
        if code == Some(Code::EndOfInput) && unread.is_empty() {
            let given = count(values.len(), "value");
            report::note(&format!("`--input` has {given}, and the program asked for another"));
        } else if matches!(outcome, Outcome::Finished) && !unread.is_empty() {
            let (left, list) = (count(unread.len(), "value"), unread.join(", "));
            report::note(&format!("the program left {left} of `--input` unread: {}", brief(&list)));
        }
    }
}
