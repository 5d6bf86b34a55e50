//! `pseudo explain`.

use std::io::{self, Write};

use pseudo::internal::wording::{brief, list};
use pseudo::internal::{Explanation, suggest};

use crate::exit::{Error, Exit, Result};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pseudo explain unclosed-block
  pseudo explain")]
pub(crate) struct Explain {
    /// The code in a message's square brackets. With none, every code is listed
    code: Option<String>,
}

impl Explain {
    pub(crate) fn execute(self) -> Result {
        let mut out = io::stdout().lock();
        match self.code.as_deref().map(bare_code) {
            Some(code) => write!(out, "{}", Explanation::of(&code).ok_or_else(|| unknown(&code))?)?,
            None => list_codes(&mut out)?,
        }
        Ok(Exit::Done)
    }
}

/// The code in what was typed, which may be pasted from a message, as in `error[overflow]:`.
fn bare_code(typed: &str) -> String {
    let inside = typed.split(['[', ']']).nth(1).unwrap_or(typed);
    inside.trim().to_lowercase().replace(['_', ' '], "-")
}

fn unknown(code: &str) -> Error {
    const MOST_SUGGESTIONS: usize = 5;
    let codes = || Explanation::all().map(|explanation| explanation.code);
    let alike: Vec<&str> = match suggest::closest(code, codes()) {
        Some(closest) => vec![closest],
        None => codes().filter(|known| code.len() > 2 && known.contains(code)).collect(),
    };
    let advice = if (1..=MOST_SUGGESTIONS).contains(&alike.len()) {
        format!("did you mean {}?", list(alike.iter().map(|code| format!("`{code}`")), "or"))
    } else {
        "`pseudo explain` lists them all".to_owned()
    };
    Error::Usage(format!("there is no code `{}`: {advice}", brief(code)))
}

fn list_codes(out: &mut impl Write) -> io::Result<()> {
    let all: Vec<Explanation> = Explanation::all().collect();
    let width = all.iter().map(|explanation| explanation.code.len()).max().unwrap_or_default();
    for topic in all.chunk_by(|one, next| one.topic == next.topic) {
        writeln!(out, "{}", topic[0].topic)?;
        for Explanation { code, summary, .. } in topic {
            writeln!(out, "  {code:width$}  {summary}")?;
        }
        writeln!(out)?;
    }
    writeln!(out, "`pseudo explain CODE` says more about one.")
}
