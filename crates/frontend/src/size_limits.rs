//! Size limits that keep compile time linear. Without them, a short program could cost its
//! parameters times its calls, or its fields times its subclasses.

use pseudo_ir::Program;
use pseudo_source::{Code, Diagnostic};

const MOST_PARAMETERS: usize = 1000;
const MOST_INHERITED_FIELDS: usize = 1_000_000;

/// The error for the first function or class that exceeds a limit.
pub(crate) fn first_excess(program: &Program) -> Option<Diagnostic> {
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
