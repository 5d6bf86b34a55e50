//! Refuses a source that would take too much memory to check, before any of it is taken.
//!
//! Every later pass is linear in the tokens, so this bounds their time too.

use pseudo_source::{Code, Diagnostic, Span};

use crate::Context;
use crate::scan::{Token, TokenKind, scan};

/// What a token costs, from its parse to its bytecode, in the densest sources that were measured.
const TOKEN_BYTES: usize = 448;
const COMMENT_BYTES: usize = 96;

pub(crate) struct Budget {
    limit: usize,
    spent: usize,
    follows_code: bool,
}

impl Budget {
    pub(crate) fn new(limit: usize) -> Budget {
        Budget { limit, spent: 0, follows_code: false }
    }

    pub(crate) fn admit(&mut self, token: Token<'_>) -> Result<(), Box<Diagnostic>> {
        let (bytes, is_code) = match token.kind {
            TokenKind::Comment { .. } => (COMMENT_BYTES, self.follows_code),
            // The end of a statement stands for the statement's own node.
            TokenKind::Newline => (usize::from(self.follows_code) * TOKEN_BYTES, false),
            // There may be a token for each byte of the expressions inside it.
            TokenKind::Text { depth: 1.., .. } => {
                (token.text.len().saturating_mul(TOKEN_BYTES), true)
            }
            _ => (TOKEN_BYTES, true),
        };
        self.follows_code = is_code;
        self.spend(bytes, token.span)
    }

    /// `span` is what the bytes are for.
    fn spend(&mut self, bytes: usize, span: Span) -> Result<(), Box<Diagnostic>> {
        self.spent = self.spent.saturating_add(bytes);
        if !self.is_spent() {
            return Ok(());
        }
        let mebibytes = self.limit.div_ceil(1 << 20);
        let message = format!("This program is too long to check in {mebibytes} MiB of memory");
        let help =
            "Check that this is the file you meant to run. `--max-memory MIB` sets this limit.";
        let error = Diagnostic::error(Code::SourceTooLarge, span, message);
        Err(error.label("the memory would run out here").help(help).into())
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.spent > self.limit
    }
}

impl Context<'_> {
    /// Whether there is room to elaborate some code so many more times, as when several names share
    /// it. If not, that is reported.
    pub fn may_repeat(&mut self, code: Span, times: usize) -> bool {
        if self.budget.is_spent() {
            return false;
        }
        let tokens = scan(self.frontend.lexicon, self.sources.text(code), code.start as usize);
        let bytes = tokens.count().saturating_mul(times).saturating_mul(TOKEN_BYTES);
        self.may_spend(bytes, code)
    }

    /// Whether there is room for so many more bytes. If not, that is reported, and nothing after it.
    pub(crate) fn may_spend(&mut self, bytes: usize, span: Span) -> bool {
        let Err(too_long) = self.budget.spend(bytes, span) else { return true };
        self.report_syntax(*too_long);
        self.suppress_semantic_errors();
        false
    }
}
