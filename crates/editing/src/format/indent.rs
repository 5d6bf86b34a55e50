//! Writes a file's rows out again, each at its proper distance from the left edge.

use pseudo_frontend::blocks::Role;
use pseudo_frontend::lexicon::Lexicon;
use pseudo_frontend::{Elaborated, Placed};
use unicode_width::UnicodeWidthStr;

use super::HANG;
use super::rows::{self, Piece, Row};
use super::spacing::{Part, Spacer};

/// Past this column, lining a row up with its bracket would leave no room for it.
const FURTHEST_ALIGNMENT: usize = 60;

pub(super) fn lay_out(lexicon: &Lexicon, elaborated: &Elaborated, step: usize) -> String {
    let rows = rows::read(lexicon, elaborated);
    let mut writer = Writer {
        lexicon,
        step,
        text: String::new(),
        gutter: rows
            .iter()
            .filter_map(|row| Some(row.number?.len() + 1))
            .max()
            .unwrap_or(0)
            .min(10),
        levels: vec![Level::default()],
        depth: 0,
        spacer: Spacer::new(lexicon),
        brackets: Vec::new(),
        last_remark: None,
        source: elaborated,
    };
    for group in rows.split_inclusive(|row| first_code(row).is_some()) {
        writer.write_group(group);
    }
    writer.text
}

fn first_code<'a>(row: &Row<'a>) -> Option<Piece<'a>> {
    row.pieces.iter().copied().find(|piece| !piece.is_comment())
}

/// The margin of the statements at one depth.
#[derive(Clone, Copy, Default)]
struct Level {
    margin: usize,
    /// Where the last of them stood as written, if there has been one.
    written: Option<usize>,
    /// Whether they are the body of a header whose last word hangs.
    hangs: bool,
}

/// The margins of rows that run on inside a bracket.
struct Bracket {
    items: usize,
    closer: usize,
}

struct Writer<'a> {
    lexicon: &'a Lexicon,
    /// The columns in a level of indentation.
    step: usize,
    source: &'a Elaborated,
    text: String,
    /// The width of a listing's numbers, with the space after them.
    gutter: usize,
    /// By depth, down to the innermost block that is open.
    levels: Vec<Level>,
    /// The depth of the statement being written.
    depth: usize,
    spacer: Spacer<'a>,
    brackets: Vec<Bracket>,
    /// Where the comment that ended the last row started: as written, and now.
    last_remark: Option<(usize, usize)>,
}

impl<'a> Writer<'a> {
    /// Writes a row of code, after the comments above it. At the end there may be only comments.
    fn write_group(&mut self, rows: &[Row<'a>]) {
        let code = rows.last().and_then(|row| Some((row, first_code(row)?)));
        let starts = code.and_then(|(_, piece)| piece.starts);
        let (written, margin) = match code {
            Some((row, piece)) => (row.indent, self.margin_of(piece)),
            None => (0, 0),
        };
        // A comment that was further in than the next statement ends the block before it.
        let mut deepest = self.levels.len();
        for row in rows {
            if first_code(row).is_some() || row.pieces.is_empty() {
                self.write_row(row, margin);
            } else if let Some((_, column)) = self.continued_remark(row) {
                self.write_row(row, column.saturating_sub(self.gutter));
            } else if code.is_some() && starts.is_none() {
                self.write_row(row, self.brackets.last().map_or(margin, |bracket| bracket.items));
            } else {
                let outermost = starts.map_or(0, |line| line.depth) + 1;
                let inner = self.levels.get(outermost..deepest).unwrap_or_default();
                let reached =
                    inner.iter().rposition(|it| it.written.is_none_or(|at| at <= row.indent));
                let found =
                    (row.indent > written && !inner.is_empty()).then(|| reached.unwrap_or(0));
                deepest = found.map_or(outermost, |index| outermost + index + 1);
                self.write_row(row, found.map_or(margin, |index| inner[index].margin));
            }
        }
    }

    /// The columns of the comment that ended the last row, if this row's lines up under it.
    fn continued_remark(&self, row: &Row<'a>) -> Option<(usize, usize)> {
        let column = self.written_column(row.pieces.first()?);
        self.last_remark.filter(|&(written, _)| row.blanks == 0 && written == column)
    }

    fn written_column(&self, piece: &Piece<'a>) -> usize {
        self.source.sources.main().position(piece.token.span.start).column
    }

    /// The margin of a row whose code starts with this piece.
    fn margin_of(&self, piece: Piece<'a>) -> usize {
        let text = piece.token.text;
        match (piece.starts, self.brackets.last()) {
            (Some(line), _) => {
                let is_arm = matches!(line.role, Role::Continues(_));
                let hangs =
                    is_arm && self.levels.get(line.depth + 1).is_some_and(|body| body.hangs);
                self.margin_at(line.depth) + if hangs { HANG } else { 0 }
            }
            (None, Some(bracket)) if self.lexicon.opener_of(text).is_some() => bracket.closer,
            (None, Some(bracket)) => bracket.items,
            (None, None) if self.hangs(piece) => self.margin_at(self.depth) + HANG,
            (None, None) if text == "{" => self.margin_at(self.depth),
            // Twice as far in, so that the rest of a header is not taken for its body.
            (None, None) => self.margin_at(self.depth) + 2 * self.step,
        }
    }

    fn margin_at(&self, depth: usize) -> usize {
        let known = depth.min(self.levels.len() - 1);
        self.levels[known].margin + (depth - known) * self.step
    }

    fn hangs(&self, piece: Piece<'a>) -> bool {
        let word = self.lexicon.style.hanging;
        piece.starts.is_none()
            && word.is_some_and(|it| self.lexicon.same_word(it, piece.token.text))
    }

    fn start_statement(&mut self, line: Placed, written: Option<usize>) {
        let body = self.levels.get(line.depth + 1).copied();
        while self.levels.len() <= line.depth {
            self.levels
                .push(Level { margin: self.margin_at(self.levels.len()), ..Level::default() });
        }
        self.levels.truncate(line.depth + 1);
        let own = &mut self.levels[line.depth];
        own.written = written.or(own.written);
        let usual = Level { margin: own.margin + self.step, ..Level::default() };
        match line.role {
            Role::Continues(_) => self.levels.push(body.filter(|it| it.hangs).unwrap_or(usual)),
            Role::Opens(_) => self.levels.push(usual),
            _ => {}
        }
        (self.depth, self.spacer) = (line.depth, Spacer::new(self.lexicon));
        self.brackets.clear();
    }

    fn write_row(&mut self, row: &Row<'a>, margin: usize) {
        let most_blanks = if self.text.is_empty() {
            0
        } else if margin == 0 {
            2
        } else {
            1
        };
        self.text.extend(std::iter::repeat_n('\n', row.blanks.min(most_blanks)));
        let continues_remark = self.continued_remark(row).is_some();
        let number = row.number.map_or(String::new(), |number| format!("{number} "));
        let mut line = format!("{number:<gutter$}{:margin$}", "", gutter = self.gutter);
        let first = first_code(row).map(|piece| piece.token.span);
        let mut follows_comment = false;
        self.last_remark = None;
        for (index, &piece) in row.pieces.iter().enumerate() {
            let rest = &row.pieces[index + 1..];
            if piece.is_comment() {
                // The spaces before a comment often line it up with others. A line-continuation
                // symbol is scanned as a comment too.
                let mut styles = self.lexicon.comments.iter();
                let is_continuation = !styles.any(|style| piece.token.text.starts_with(style.open));
                line += if index == 0 {
                    ""
                } else if piece.gap.is_empty() || is_continuation {
                    " "
                } else {
                    piece.gap
                };
                if rest.is_empty() && (first.is_some() || continues_remark) {
                    self.last_remark = Some((self.written_column(&piece), line.chars().count()));
                }
                line += piece.token.text;
                follows_comment = true;
                continue;
            }
            let is_first = first == Some(piece.token.span);
            if let Some(statement) = piece.starts {
                self.start_statement(statement, is_first.then_some(row.indent));
            } else if is_first && self.hangs(piece) {
                let margin = self.margin_at(self.depth) + 2 * HANG;
                self.levels.truncate(self.depth + 1);
                self.levels.push(Level { margin, written: None, hangs: true });
            }
            let (part, has_space) = self.spacer.advance(piece, rest);
            if index > 0 && (has_space || follows_comment) {
                line.push(' ');
            }
            line += piece.token.text;
            follows_comment = false;
            match part {
                Part::Open => self.brackets.push(self.bracket(&line, margin, rest)),
                Part::Close => drop(self.brackets.pop()),
                _ => {}
            }
        }
        self.text.extend([line.trim_end(), "\n"]);
    }

    /// Rows line up with the first item, if that is on the bracket's own row.
    fn bracket(&self, line: &str, margin: usize, rest: &[Piece<'a>]) -> Bracket {
        let has_item = rest.first().is_some_and(|next| !next.is_comment());
        let column = (has_item && line.len() <= 4 * FURTHEST_ALIGNMENT && !line.contains('\n'))
            .then(|| line.width().saturating_sub(self.gutter))
            .filter(|&column| column <= FURTHEST_ALIGNMENT);
        Bracket { items: column.unwrap_or(margin + self.step), closer: margin }
    }
}
