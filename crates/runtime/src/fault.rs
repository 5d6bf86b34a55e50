//! Why an operation did not give a value.

use pseudo_source::Code;

use crate::value::Value;

/// The fault is boxed, so that the usual result is small.
pub(crate) type Outcome<T> = Result<T, Box<Fault>>;

/// After any of the `Needs` faults the VM meets the need and runs the instruction again, so the
/// operation must not yet have changed anything that the program can see, unless its
/// [journal](crate::env::Journal) keeps it from making that change twice.
#[derive(Debug)]
pub(crate) enum Fault {
    Failure(Failure),
    NeedsInput,
    NeedsMemory,
    /// Each is a callee and then its arguments.
    NeedsCalls(Vec<Vec<Value>>),
    OutputClosed,
}

/// What went wrong, in terms of the instruction's operands. The VM knows where they are in the
/// source, and makes the diagnostic. Operands count from 0 in source order: left and right; a
/// container, then its indexes; a receiver, then its arguments.
#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) code: Code,
    pub(crate) message: String,
    /// The operand whose source text goes before the message.
    pub(crate) subject: Option<usize>,
    /// Operands, each with what it turned out to be.
    pub(crate) values: Vec<(usize, String)>,
    /// What to say at the declaration of the first operand's variable, if it has one.
    pub(crate) at_declaration: Option<String>,
    pub(crate) help: Option<String>,
}

impl Failure {
    /// The message is one sentence, with no full stop.
    #[cold]
    pub(crate) fn new(code: Code, message: impl Into<String>) -> Failure {
        Failure {
            code,
            message: message.into(),
            subject: None,
            values: Vec::new(),
            at_declaration: None,
            help: None,
        }
    }

    /// A message that starts with an operand as the program wrote it: "`scores`" and then "has no element 0".
    #[cold]
    pub(crate) fn about(code: Code, operand: usize, predicate: impl Into<String>) -> Failure {
        Failure { subject: Some(operand), ..Failure::new(code, predicate) }
    }

    /// Labels an operand "`index` is 0 here", unless it is written just so.
    pub(crate) fn value(mut self, operand: usize, shown: impl Into<String>) -> Failure {
        self.values.push((operand, shown.into()));
        self
    }

    pub(crate) fn at_declaration(mut self, text: impl Into<String>) -> Failure {
        self.at_declaration = Some(text.into());
        self
    }

    /// One next step, as a whole sentence.
    pub(crate) fn help(mut self, text: impl Into<String>) -> Failure {
        self.help = Some(text.into());
        self
    }
}

impl From<Failure> for Box<Fault> {
    #[cold]
    fn from(failure: Failure) -> Box<Fault> {
        Box::new(Fault::Failure(failure))
    }
}

impl<T> From<Failure> for Outcome<T> {
    #[cold]
    fn from(failure: Failure) -> Outcome<T> {
        Err(failure.into())
    }
}
