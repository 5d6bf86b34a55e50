//! The warnings that many informal forms share.

use pseudo_frontend::Word;
use pseudo_source::{Code, Diagnostic, Span};

/// For a word or a sign that no syllabus has.
pub(crate) fn unofficial(code: Code, written: &Word) -> Diagnostic {
    Diagnostic::warning(
        code,
        written.span,
        format!("`{}` is not Cambridge pseudocode", written.text),
    )
}

/// For one that means the same as an official one.
pub(crate) fn spelling(code: Code, written: &Word, official: &str) -> Diagnostic {
    unofficial(code, written).help(format!("Write `{official}`.")).respell(written.span, official)
}

/// Respells pairs of square brackets that follow one another as a single pair.
pub(crate) fn with_joined_brackets(warning: Diagnostic, pairs: &[Span]) -> Diagnostic {
    let joints = pairs.windows(2).map(|two| Span { start: two[0].end - 1, end: two[1].start + 1 });
    joints.fold(warning, |warning, joint| warning.respell(joint, ", "))
}

/// For a keyword, unless it is in capitals.
pub(crate) fn case(keyword: &Word) -> Option<Diagnostic> {
    let capitals = keyword.text.to_ascii_uppercase();
    (*keyword.text != capitals).then(|| {
        Diagnostic::warning(Code::InformalCase, keyword.span, "Keywords are written in capitals")
            .help(format!("Write `{capitals}`."))
            .respell(keyword.span, capitals)
    })
}
