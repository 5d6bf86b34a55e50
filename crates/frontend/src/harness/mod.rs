//! Joins an answer to what a question gives it, and to the calls that try it.
//!
//! Each file is parsed by itself, so a diagnostic names its own file and line. Their top-level
//! statements then make one program:
//!
//! ```text
//! given     DECLARE Rate : REAL           DECLARE Rate : REAL
//!           Rate ← 1.5                    Rate ← 1.5
//! answer    DECLARE Rate : REAL      =>
//!           FUNCTION Pay(...) ...         FUNCTION Pay(...) ...
//!           OUTPUT Pay(3)
//! call      Pay(8)                        OUTPUT Pay(8)
//! ```

mod repeats;
mod selection;

use std::sync::Arc;

use pseudo_ir::{BinaryOp, Constant, Expr, Intrinsic, Name, Owner, Type};
use pseudo_source::{SourceFile, Sources, Span};

use self::repeats::Given;
use self::selection::Selection;
use crate::scan::{Token, scan};
use crate::{Context, Word, build};

/// What stands round an answer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Harness {
    /// Declarations, helper routines and starting data, which come before it.
    pub given: Vec<Fragment>,
    /// Statements that run in place of its own top-level ones.
    pub calls: Vec<Fragment>,
    /// The given variables in which it may not put literal test data of its own.
    pub protected: Vec<Name>,
}

/// Some source text, with the name that diagnostics give it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fragment {
    pub name: String,
    pub text: String,
}

impl Harness {
    pub(crate) fn bytes(&self) -> usize {
        self.given.iter().chain(&self.calls).map(|fragment| fragment.text.len()).sum()
    }

    pub(crate) fn add_to(&self, sources: &mut Sources) -> HarnessFiles {
        let mut add = |fragments: &[Fragment]| {
            fragments.iter().map(|it| sources.add(&it.name, &it.text)).collect()
        };
        let (given, calls) = (add(&self.given), add(&self.calls));
        HarnessFiles { given, calls, protected: self.protected.clone(), test_data: Vec::new() }
    }
}

/// A harness among a program's sources.
#[derive(Clone, Debug, Default)]
pub struct HarnessFiles {
    pub given: Vec<Arc<SourceFile>>,
    pub calls: Vec<Arc<SourceFile>>,
    protected: Vec<Name>,
    /// The answer's own test data that was left out: each variable, with its statement's span.
    pub test_data: Vec<Word>,
}

impl HarnessFiles {
    pub fn is_given(&self, span: Span) -> bool {
        self.given.iter().any(|file| file.span().contains(span))
    }

    pub fn is_call(&self, span: Span) -> bool {
        self.calls.iter().any(|file| file.span().contains(span))
    }
}

/// A top-level statement of a dialect's AST.
pub trait TopLevel {
    /// The built-in functions that read input.
    const READERS: &[&str];

    /// From its first line to its last.
    fn extent(&self) -> Span;

    fn outline(&self) -> Outline;

    /// Takes one name out of a declaration of several.
    fn undeclare(&mut self, _name: &Word) {}
}

/// As much of a statement's meaning as it takes to join files.
pub enum Outline {
    Routine(Word),
    Type(Word),
    Constant {
        name: Word,
        value: Span,
    },
    /// Each name comes with the text that gives its type, which is empty if there is none.
    Variables {
        names: Vec<(Word, Span)>,
        value: Option<Span>,
    },
    /// `target` is the variable, or a part of it.
    Store {
        variable: Word,
        target: Span,
        value: Span,
    },
    /// A counting loop, or several statements on a line.
    Group {
        counter: Option<Word>,
        header: Span,
        body: Vec<Outline>,
    },
    /// It stays whatever the harness, as a line that could not be read does.
    Fixed,
    Other,
}

/// Parses the main file and its harness, and gives the statements of the whole program.
pub fn join<S: TopLevel>(
    cx: &mut Context<'_>,
    mut parse: impl FnMut(&mut Context<'_>, &SourceFile) -> Vec<S>,
) -> Vec<S> {
    let main = Arc::clone(cx.sources.main());
    let mut answer = parse(cx, &main);
    let HarnessFiles { given, calls, .. } = cx.harness.clone();
    if given.is_empty() && calls.is_empty() {
        return answer;
    }
    let mut program: Vec<S> = given.iter().flat_map(|file| parse(cx, file)).collect();
    let given = Given::of(cx, &program);
    let mut selection = Selection::new(cx, &given, &program, &answer);
    answer.retain_mut(|statement| {
        !selection.leaves_out_test_data(cx, statement)
            && !given.absorbs(cx, statement)
            && selection.keeps(cx, statement)
    });
    program.append(&mut answer);
    program.extend(calls.iter().flat_map(|file| parse(cx, file)));
    program
}

impl Context<'_> {
    /// Whether an expression may stand as a statement of the main program here, to be shown.
    pub fn shows_values_at(&self, span: Span) -> bool {
        self.harness.is_call(span)
            || (self.options.interactive && self.sources.main().span().contains(span))
    }

    /// Shows a value unless it is null: in a session as it would be written, and in a call as the
    /// program would print it.
    pub fn show(&mut self, value: Expr, span: Span) -> Expr {
        let print = |value| Intrinsic::WriteLine.call(vec![value], span);
        match value.ty {
            _ if !self.harness.is_call(span) => Intrinsic::Show.call(vec![value], span),
            Type::Null => value,
            Type::Any => {
                let (store, held) = self.hold("result", value, Owner::Main);
                let null = Constant::Null.at(span);
                let is_null = Expr::binary(BinaryOp::Is, held.clone(), null.clone(), Type::Bool);
                let shown = build::conditional(is_null, null, print(held), Type::Null, span);
                build::after(vec![store], shown)
            }
            _ => print(value),
        }
    }

    fn code_in(&self, span: Span) -> impl Iterator<Item = Token<'_>> {
        scan(self.frontend.lexicon, self.sources.text(span), span.start as usize)
            .filter(Token::is_code)
    }

    /// A name in the one spelling by which it is looked up.
    fn key(&self, name: &str) -> String {
        if self.frontend.lexicon.ignores_case { name.to_lowercase() } else { name.to_owned() }
    }
}
