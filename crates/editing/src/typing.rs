//! Answers that an editor needs between one key and the next. Each takes the text up to the cursor.
//!
//! The margins are those of the formatter, but measured from the lines above as they are written:
//!
//! ```text
//! IF Wet THEN               IF Wet THEN
//!    OUTPUT "Stay"    =>       OUTPUT "Stay"
//!    ELSE‸                  ELSE
//!                              ‸
//! ```

use pseudo::Compiler;
use pseudo::internal::{elaborate, frontend};
use pseudo_frontend::blocks::{BlockKind, Role};
use pseudo_frontend::lexicon::Lexicon;
use pseudo_frontend::scan::{Token, scan};
use pseudo_frontend::{Placed, listing};
use pseudo_source::{Code, Diagnostic, SourceFile, Span};

use crate::format::HANG;

/// The spaces and tabs that start the row at the cursor, and the row after it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Margins {
    /// `None` unless the row belongs with an opener above it, as a closer or an "else" does.
    pub row: Option<String>,
    pub next: String,
}

pub fn margins(compiler: &mut Compiler, text: &str) -> Margins {
    let (lexicon, elaborated) =
        (frontend(compiler.dialect()).lexicon, elaborate(compiler, "", text));
    let file = elaborated.sources.main();
    let cursor = file.span().end;
    let mut nesting =
        Nesting { lexicon, file, open: Vec::new(), step: " ".repeat(lexicon.indent), moved: None };
    let mut next = None;
    let lines = elaborated.layout.iter().filter(|line| file.span().contains(line.span));
    if !listing::is_numbered(lexicon, &file.text) {
        for line in lines {
            let after = nesting.take(line);
            next = nesting.is_on_last_row(line.span.end).then_some(after);
        }
    }
    if nesting.moved.is_none() {
        nesting.moved = nesting.closed_bracket().map(|opener| nesting.margin_at(opener));
    }
    let mut next = next.unwrap_or_else(|| nesting.margin_at(cursor));
    let last_word = nesting.tokens(nesting.row_at(cursor)).last();
    if last_word.is_some_and(|it| lexicon.closer_of(it.text).is_some()) {
        next = nesting.margin_at(cursor) + &nesting.step;
    }
    Margins { row: nesting.moved, next }
}

/// The spaces and tabs that a row starts with.
pub fn margin_of(row: &str) -> &str {
    &row[..row.len() - row.trim_start_matches([' ', '\t']).len()]
}

/// Whether an arrow at the cursor would assign, so that `<-` is no comparison, string or comment.
pub fn expects_arrow(compiler: &mut Compiler, text: &str) -> bool {
    // The rest of an assignment, or of a counting loop's header.
    ["← 1", "← 1 TO 2"].into_iter().any(|rest| {
        let elaborated = elaborate(compiler, "", &format!("{text}{rest}"));
        let file = elaborated.sources.main();
        let end = file.span().end;
        let added = Span { start: end.saturating_sub(rest.len() as u32), end };
        let mut tokens = scan(frontend(compiler.dialect()).lexicon, &file.text, 0);
        let is_symbol = tokens.any(|it| it.span.start == added.start && it.is_punctuation());
        let is_refused =
            |it: &Diagnostic| it.code == Code::SyntaxError && it.primary.span.end > added.start;
        let is_read = |line: &Placed| line.role != Role::Unknown && line.span.contains(added);
        is_symbol
            && elaborated.layout.iter().any(is_read)
            && !elaborated.diagnostics.iter().any(is_refused)
    })
}

/// A block that is open, or a line that could not be read and so may have opened one.
struct Block<'a> {
    kind: Option<&'static BlockKind>,
    first_word: &'a str,
    depth: usize,
    margin: String,
    /// Where its arms stand, once that is known.
    arms: Option<String>,
    /// Whether its header's last word has a row of its own.
    hangs: bool,
    /// Whether the next line is the first of its body.
    is_empty: bool,
}

struct Nesting<'a> {
    lexicon: &'a Lexicon,
    file: &'a SourceFile,
    open: Vec<Block<'a>>,
    /// One level of indentation, as the writer last made it.
    step: String,
    /// Where the last row belongs, if that is known.
    moved: Option<String>,
}

impl<'a> Nesting<'a> {
    /// Follows one more line, and gives the margin of a line after it.
    fn take(&mut self, line: &Placed) -> String {
        let start = line.span.start;
        let before = Span { end: start, ..self.row_at(start) };
        let starts_row = !line.span.is_empty() && self.tokens(before).next().is_none();
        let first_word = self.tokens(line.span).next().map_or("", |token| token.text);
        let role = self.likely_role(line.role, first_word);
        if starts_row {
            self.start_row(role, &self.margin_at(start));
        }
        let may_move = starts_row && self.is_on_last_row(start);
        let margin = self.margin_at(start);
        match role {
            Role::Plain => margin,
            Role::Unknown => {
                self.open_block(None, first_word, line);
                self.margin_at(line.span.end)
            }
            Role::Whole { kind, continues: false } => {
                self.open_block(Some(kind), first_word, line);
                margin
            }
            Role::Opens(kind) => {
                self.open_block(Some(kind), first_word, line);
                self.hanging_margin(line, &margin).unwrap_or(margin + &self.step)
            }
            Role::Continues(kind) | Role::Whole { kind, continues: true } => {
                let step = self.step.clone();
                let Some(block) = self.reach(kind) else { return margin + &step };
                let step = if block.hangs { " ".repeat(HANG) } else { step };
                let is_inside = block.hangs || line.depth > block.depth;
                let usual = block.margin.clone() + if is_inside { &step } else { "" };
                let wanted = block.arms.take().unwrap_or(usual);
                let margin = if may_move { wanted } else { margin };
                block.arms = Some(margin.clone());
                self.move_row(may_move, &margin);
                if role == Role::Continues(kind) { margin + &step } else { margin }
            }
            Role::Closes(kind) => {
                let Some(opener) = self.reach(kind).map(|it| it.margin.clone()) else {
                    return margin;
                };
                self.open.pop();
                self.move_row(may_move, &opener);
                opener
            }
        }
    }

    /// A half-typed line that starts as the innermost block's closer does is taken for it.
    fn likely_role(&self, role: Role, first_word: &str) -> Role {
        let innermost = self.open.iter().rev().find_map(|block| block.kind);
        let closes = |kind: &&BlockKind| {
            let word = kind.closer.split_whitespace().next();
            role == Role::Unknown && word.is_some_and(|it| self.lexicon.same_word(it, first_word))
        };
        innermost.filter(closes).map_or(role, Role::Closes)
    }

    /// Learns the writer's step, and ends the blocks that a row's margin ends.
    fn start_row(&mut self, role: Role, margin: &str) {
        if let Some(block) = self.open.last_mut()
            && std::mem::take(&mut block.is_empty)
            && !block.hangs
            && matches!(role, Role::Plain | Role::Opens(_))
            && let Some(step) = margin.strip_prefix(&block.margin).filter(|it| !it.is_empty())
        {
            self.step = step.into();
        }
        let is_arm = matches!(role, Role::Continues(_) | Role::Whole { continues: true, .. });
        let is_ended = |block: &mut Block<'_>| {
            let is_level = margin.len() == block.margin.len();
            let goes_on = is_level && (is_arm || matches!(role, Role::Closes(_)));
            block.kind.is_none_or(|kind| kind.closer.is_empty())
                && margin.len() <= block.margin.len()
                && !goes_on
                && (block.kind.is_some() || !is_level)
        };
        while self.open.pop_if(is_ended).is_some() {}
    }

    fn open_block(&mut self, kind: Option<&'static BlockKind>, first_word: &'a str, line: &Placed) {
        let (depth, margin) = (line.depth, self.margin_at(line.span.start));
        let is_empty = kind.is_some();
        self.open.push(Block {
            kind,
            first_word,
            depth,
            margin,
            arms: None,
            hangs: false,
            is_empty,
        });
    }

    /// The margin of the body, if the header that has just opened ends in a hanging word.
    fn hanging_margin(&mut self, header: &Placed, margin: &str) -> Option<String> {
        let word = self.tokens(self.row_at(header.span.end)).next()?;
        self.lexicon.style.hanging.filter(|it| self.lexicon.same_word(it, word.text))?;
        let hang = " ".repeat(HANG);
        self.move_row(self.is_on_last_row(word.span.start), &format!("{margin}{hang}"));
        let own = self.margin_at(word.span.start);
        let block = self.open.last_mut()?;
        (block.hangs, block.arms) = (true, Some(own.clone()));
        Some(own + &hang)
    }

    /// Where the bracket opened, if the last row starts by closing one.
    fn closed_bracket(&self) -> Option<u32> {
        let closer = self.tokens(self.row_at(self.file.span().end)).next()?;
        self.lexicon.opener_of(closer.text)?;
        let mut open = Vec::new();
        for token in self.tokens(Span { end: closer.span.start, ..self.file.span() }) {
            if self.lexicon.closer_of(token.text).is_some() {
                open.push(token.span.start);
            } else if self.lexicon.opener_of(token.text).is_some() {
                open.pop();
            }
        }
        open.pop()
    }

    /// The innermost open block of a kind. Those inside it are ended.
    fn reach(&mut self, kind: &BlockKind) -> Option<&mut Block<'a>> {
        let at = self.open.iter().rposition(|block| match block.kind {
            Some(own) => own == kind,
            None => self.lexicon.same_word(block.first_word, kind.opener),
        })?;
        self.open.truncate(at + 1);
        self.open.last_mut()
    }

    fn move_row(&mut self, may_move: bool, margin: &str) {
        if may_move {
            self.moved = Some(margin.into());
        }
    }

    /// The margin of the row that holds an offset, allowing for a move of the last row.
    fn margin_at(&self, offset: u32) -> String {
        let written = margin_of(self.file.slice(self.row_at(offset)));
        self.moved.as_deref().filter(|_| self.is_on_last_row(offset)).unwrap_or(written).into()
    }

    fn is_on_last_row(&self, offset: u32) -> bool {
        self.file.line_of(offset) == self.file.line_of(self.file.span().end)
    }

    fn row_at(&self, offset: u32) -> Span {
        self.file.line_span(self.file.line_of(offset))
    }

    fn tokens(&self, span: Span) -> impl Iterator<Item = Token<'a>> + use<'a> {
        scan(self.lexicon, self.file.slice(span), span.start as usize).filter(Token::is_code)
    }
}
