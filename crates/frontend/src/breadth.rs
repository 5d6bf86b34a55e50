//! Limits on what a short text can multiply: parameters by calls, fields by the classes that
//! inherit them, and code by the places that share it.

use pseudo_ir::Program;
use pseudo_source::{Code, Diagnostic, Span};

use crate::Context;

const MOST_PARAMETERS: usize = 1000;
const MOST_INHERITED_FIELDS: usize = 1_000_000;

/// The first place where a program is too broad to compile in reasonable time and memory.
pub(crate) fn too_broad(program: &Program) -> Option<Diagnostic> {
    let mut functions = program.functions.values();
    if let Some(function) = functions.find(|it| it.parameters.len() > MOST_PARAMETERS) {
        let message = format!("This has more than the limit of {MOST_PARAMETERS} parameters");
        let error = Diagnostic::error(Code::SourceTooLarge, function.span, message);
        return Some(error.help("Pass the values together, in an array or a list."));
    }
    let mut inherited = 0;
    let class = program.classes.values().find(|class| {
        let ancestors = class.ancestors.iter().map(|&ancestor| &program.classes[ancestor]);
        inherited += ancestors.map(|ancestor| ancestor.fields.len()).sum::<usize>();
        inherited > MOST_INHERITED_FIELDS
    })?;
    let message =
        format!("The classes up to here inherit more than {MOST_INHERITED_FIELDS} fields in all");
    let error = Diagnostic::error(Code::SourceTooLarge, class.span, message);
    Some(error.help("Keep the values in an array or a list."))
}

/// Counts the code that is written once but lowered many times, such as the bounds that the names
/// of a declaration share. Keeping it in proportion to the source keeps lowering linear.
#[derive(Default)]
pub struct Repeats {
    bytes: usize,
}

impl Repeats {
    /// Whether some code may be lowered so many more times. If not, that is reported.
    pub fn allow(&mut self, cx: &mut Context<'_>, code: Span, times: usize) -> bool {
        const IN_ANY_PROGRAM: usize = 1 << 20;
        const FOR_EACH_BYTE: usize = 4;
        let bytes = self.bytes.saturating_add(cx.sources.text(code).len().saturating_mul(times));
        if bytes > IN_ANY_PROGRAM + FOR_EACH_BYTE * cx.sources.bytes() {
            let message = "This is too long to be used in so many places";
            let error = Diagnostic::error(Code::SourceTooLarge, code, message);
            cx.report(error.help("Shorten it, or keep the values together in an array or a list."));
            return false;
        }
        self.bytes = bytes;
        true
    }
}
