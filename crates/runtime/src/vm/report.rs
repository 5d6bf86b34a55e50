//! Turns a failure into a diagnostic, with its place in the source and its chain of calls.

use pseudo_source::wording::brief;
use pseudo_source::{Call, Code, Diagnostic, Span};

use super::{Position, Vm};
use crate::bytecode::Site;
use crate::fault::Failure;
use crate::image::{Routine, RoutineKind};

/// How many of its innermost and outermost calls a long backtrace keeps.
const INNER_CALLS: usize = 4;
const OUTER_CALLS: usize = 3;

impl Vm {
    pub(super) fn site(&self, at: Position) -> &Site {
        &self.image.code.sites[at.instruction as usize]
    }

    pub(super) fn routine(&self, at: Position) -> &Routine {
        self.image.routine_at(at.instruction as usize)
    }

    /// From this position out through its callers, with those of the callback routine left out:
    /// they have no source, and stand for the operation that is waiting on them.
    pub(super) fn positions_from(&self, at: Position) -> impl Iterator<Item = Position> + Clone {
        let callback_end = self.image.routine_at(0).end;
        [at].into_iter()
            .chain(self.callers.iter().rev().copied())
            .filter(move |at| at.instruction >= callback_end)
    }

    pub(super) fn diagnostic(&self, failure: Failure) -> Diagnostic {
        let site = self.site(self.positions_from(self.at).next().unwrap_or(self.at));
        let operands = &self.image.code.operand_spans
            [site.operands.start as usize..site.operands.end as usize];
        let written = |span: Span| brief(self.sources.text(span));
        let message = match failure.subject {
            Some(operand) => format!(
                "`{}` {}",
                written(operands.get(operand).copied().unwrap_or(site.span)),
                failure.message
            ),
            None => failure.message,
        };
        let mut diagnostic = Diagnostic::error(failure.code, site.span, message);
        let values = failure
            .values
            .iter()
            .filter_map(|(operand, shown)| Some((*operands.get(*operand)?, shown)));
        let mut labels = values
            .filter(|&(span, shown)| !span.is_empty() && !is_spelt_as(&written(span), shown))
            .map(|(span, shown)| (span, format!("`{}` is {shown} here", written(span))));
        // One label is clearest as the place itself, so long as that stays on the failing line.
        match (labels.next(), labels.next()) {
            (Some((span, text)), None)
                if self.sources.line(span) == self.sources.line(site.span) =>
            {
                diagnostic.primary.span = span;
                diagnostic = diagnostic.label(text);
            }
            (first, second) => {
                diagnostic = first
                    .into_iter()
                    .chain(second)
                    .chain(labels)
                    .fold(diagnostic, |it, (span, text)| it.also(span, text))
            }
        }
        if let Some(text) = failure
            .at_declaration
            .filter(|_| !site.declaration.is_empty() && !site.span.contains(site.declaration))
        {
            diagnostic = diagnostic.also(site.declaration, text);
        }
        diagnostic.help = failure.help.or_else(|| {
            (failure.code == Code::MissingReturn)
                .then(|| "Make sure that every way through it returns a value.".into())
        });
        diagnostic.calls = self.backtrace();
        diagnostic
    }

    fn backtrace(&self) -> Vec<Call> {
        let mut chain: Vec<Call> = Vec::new();
        let mut callee: Option<&Routine> = None;
        for at in
            self.positions_from(self.at).filter(|&at| self.routine(at).kind != RoutineKind::Hidden)
        {
            if let Some(callee) = callee.replace(self.routine(at)) {
                let span = self.site(at).span;
                match chain.last_mut() {
                    Some(last) if last.span == span && *last.function == *callee.title => {
                        last.folded += 1
                    }
                    _ => chain.push(Call { function: callee.title.to_string(), span, folded: 0 }),
                }
            }
            if chain.len() > INNER_CALLS + OUTER_CALLS {
                chain[INNER_CALLS - 1].folded += 1 + chain.remove(INNER_CALLS).folded;
            }
        }
        chain
    }
}

/// Whether source text says no more than its value does, whichever quotes it uses.
fn is_spelt_as(written: &str, shown: &str) -> bool {
    written.replace('\'', "\"") == shown.replace('\'', "\"")
}
