//! Tells code from the prose round it: a name, a title, the question, a closing remark.
//!
//! A line that looks like code stays even if it is wrong, and so does any line inside the code.

use std::collections::HashMap;
use std::ops::Range;

use pseudo::Dialect;
use pseudo::internal::{frontend, suggest};
use pseudo_frontend::scan::{Token, TokenKind, scan};
use pseudo_frontend::{Elaborated, Frontend, NoImports, Options, listing};
use pseudo_source::Span;

/// Past this many lines in a row that are not code, only their look is judged, which is quicker.
const MOST_PARSED: usize = 200;

/// Whether each line is part of the program, unless none is. `blocks` are marked as code already.
pub(super) fn code_lines(
    dialect: Dialect,
    lines: &[&str],
    blocks: &[Range<usize>],
) -> Option<Vec<bool>> {
    let page = Page::new(frontend(dialect), lines);
    let mut is_code = vec![false; lines.len()];
    let whole = 0..lines.len();
    // A block with no code in it shows a program's output.
    for block in blocks {
        let block = block.start.min(lines.len())..block.end.min(lines.len());
        if page.first_code(block.clone()).is_some() {
            is_code[block].fill(true);
        }
    }
    if is_code.contains(&true) {
        return Some(is_code);
    }
    let first = page.first_code(whole.clone())?;
    let mut last = page.first_code(whole.rev())?.max(first);
    while last + 1 < lines.len() && page.continues(last + 1) {
        last += 1;
    }
    for (number, is_code) in is_code.iter_mut().enumerate() {
        *is_code = (first..=last).contains(&number) || page.is_comment(number);
    }
    page.leave_out_between_definitions(first..last + 1, &mut is_code);
    Some(is_code)
}

struct Page<'a> {
    frontend: &'static Frontend,
    lines: &'a [&'a str],
    /// On how many lines each word stands, in lower case.
    occurrences: HashMap<String, usize>,
}

impl<'a> Page<'a> {
    fn new(frontend: &'static Frontend, lines: &'a [&'a str]) -> Page<'a> {
        let mut page = Page { frontend, lines, occurrences: HashMap::new() };
        for number in 0..lines.len() {
            let tokens = page.tokens(number);
            if !page.is_sentence(&tokens) {
                let mut words: Vec<String> = tokens
                    .iter()
                    .filter(|it| it.kind == TokenKind::Word)
                    .map(|it| it.text.to_lowercase())
                    .collect();
                words.sort_unstable();
                words.dedup();
                words.into_iter().for_each(|word| *page.occurrences.entry(word).or_default() += 1);
            }
        }
        page
    }

    fn text(&self, number: usize) -> &'a str {
        let line = self.lines[number].trim();
        let printed =
            if self.frontend.lexicon.style.line_numbers { listing::number(line) } else { "" };
        line[printed.len()..].trim_start()
    }

    fn tokens(&self, number: usize) -> Vec<Token<'a>> {
        scan(self.frontend.lexicon, self.text(number), 0).filter(Token::is_code).collect()
    }

    fn is_comment(&self, number: usize) -> bool {
        let mut styles = self.frontend.lexicon.comments.iter();
        styles.next().is_some_and(|usual| self.lines[number].trim_start().starts_with(usual.open))
    }

    fn is_reserved(&self, word: &str) -> bool {
        let lexicon = self.frontend.lexicon;
        lexicon.keywords.contains(&word) || lexicon.types.contains(&word)
    }

    /// Code never has three plain words in a row.
    fn is_sentence(&self, tokens: &[Token<'_>]) -> bool {
        let is_plain =
            |token: &Token<'_>| token.kind == TokenKind::Word && !self.is_reserved(token.text);
        tokens.windows(3).any(|run| run.iter().all(is_plain))
    }

    fn first_code(&self, numbers: impl Iterator<Item = usize>) -> Option<usize> {
        numbers
            .enumerate()
            .find(|&(tried, number)| self.is_code(number, tried < MOST_PARSED))
            .map(|(_, number)| number)
    }

    fn is_code(&self, number: usize, may_parse: bool) -> bool {
        let (lexicon, tokens) = (self.frontend.lexicon, self.tokens(number));
        let Some(first) = tokens.first() else { return false };
        let second = tokens.get(1).map_or("", |token| token.text);
        let is_operand = lexicon.style.like_names.contains(&first.text)
            || [lexicon.spellings.and, lexicon.spellings.or].contains(&first.text);
        let is_capitals =
            |word: &str| word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_uppercase());
        if is_capitals(first.text)
            && lexicon.keywords.contains(&first.text)
            && !is_operand
            && second != ":"
        {
            return true;
        }
        let is_label = second == ":" && !tokens.iter().skip(2).any(|it| self.is_reserved(it.text));
        let has_keyword =
            tokens.iter().any(|it| lexicon.is_keyword(it.text) || self.is_reserved(it.text));
        let has_store = tokens
            .iter()
            .any(|it| it.is_punctuation() && ["=", lexicon.spellings.store].contains(&it.text));
        let has_arrow = tokens.iter().any(|it| ["←", "<-", "<--", "⬅", "::"].contains(&it.text));
        let is_known =
            self.occurrences.get(&first.text.to_lowercase()).is_some_and(|&lines| lines > 1)
                || (self.frontend.builtins)()
                    .iter()
                    .any(|it| second == "(" && lexicon.same_word(it.name, first.text));
        // A dialect may take this word for output, without reserving it.
        let is_print = first.text.eq_ignore_ascii_case("print") && tokens.len() > 1;
        if (has_keyword || has_store || is_print)
            && !(is_label && lexicon.ignores_case)
            && may_parse
            && self.parses(number)
        {
            return true;
        }
        let ends_sentence = tokens.last().is_some_and(|last| [".", "?", "!"].contains(&last.text));
        if self.is_sentence(&tokens) && !(has_arrow && second != ":") || ends_sentence && !has_arrow
        {
            return false;
        }
        // What is left does not parse, or is a bare call. A mistake in it must be reported.
        let has_bracket_or_quote =
            tokens.iter().any(|it| it.is_text() || ["(", "["].contains(&it.text));
        let is_near_keyword =
            || suggest::closest(first.text, lexicon.keywords.iter().copied()).is_some();
        match first.kind {
            _ if has_arrow => true,
            TokenKind::Word if is_label && !self.is_reserved(first.text) => false,
            TokenKind::Word if self.is_reserved(first.text) => {
                let is_heading = second == ":" && is_capitals(first.text);
                !is_operand && !is_heading
            }
            TokenKind::Word if is_known => {
                tokens.len() == 1
                    || tokens[1..].iter().any(|it| it.kind != TokenKind::Word)
                    || has_keyword
                    || self.occurrences.get(&second.to_lowercase()).is_some_and(|&lines| lines > 1)
            }
            TokenKind::Word if lexicon.is_keyword(first.text) => has_bracket_or_quote || has_store,
            TokenKind::Word => {
                second == ":"
                    || ((is_capitals(first.text) || has_bracket_or_quote) && is_near_keyword())
            }
            _ => ["}", "@"].contains(&first.text),
        }
    }

    fn elaborate(&self, text: &str) -> Elaborated {
        let options = Options { terse: true, most_memory: Some(64 << 20), ..Options::default() };
        pseudo_frontend::elaborate(self.frontend, "", text, options, &mut NoImports)
    }

    fn parses(&self, number: usize) -> bool {
        let (elaborated, tokens) = (self.elaborate(self.text(number)), self.tokens(number));
        tokens.iter().all(|token| {
            elaborated.parsed.iter().any(|span| span.contains(token.span)) || token.text == ";"
        })
    }

    /// Whether a line carries on the statement above it.
    fn continues(&self, number: usize) -> bool {
        let lexicon = self.frontend.lexicon;
        // A number that starts it may be a value, and not a listing's.
        let whole = |number: usize| {
            Vec::from_iter(scan(lexicon, self.lines[number], 0).filter(Token::is_code))
        };
        let (above, tokens) = (whole(number - 1), whole(number));
        let (Some(last), Some(first)) = (above.last(), tokens.first()) else { return false };
        let is_unfinished = matches!(last.kind, TokenKind::Text { closed: false, .. })
            || (last.kind == TokenKind::Symbol
                && lexicon.opener_of(last.text).is_none()
                && !["}", ";", "++", "--"].contains(&last.text));
        let is_indented = self.lines[number].starts_with([' ', '\t']) && !self.is_sentence(&tokens);
        is_unfinished || is_indented || lexicon.opener_of(first.text).is_some() || first.text == "&"
    }

    /// The parts of a question may each have a heading, outside every definition and just above one.
    fn leave_out_between_definitions(&self, code: Range<usize>, is_code: &mut [bool]) {
        let is_prose =
            |number: usize| !self.tokens(number).is_empty() && !self.is_code(number, false);
        let is_heading = |&number: &usize| {
            !self.lines[number].starts_with([' ', '\t'])
                && is_prose(number)
                && !self.continues(number.max(1))
                && !self.is_code(number, true)
        };
        let suspects: Vec<usize> = code.clone().filter(is_heading).take(MOST_PARSED).collect();
        if suspects.is_empty() {
            return;
        }
        let is_kept =
            |number: usize| code.contains(&number) && suspects.binary_search(&number).is_err();
        let kept = (0..code.end)
            .flat_map(|number| [if is_kept(number) { self.lines[number] } else { "" }, "\n"]);
        let Elaborated { program, sources, .. } = self.elaborate(&String::from_iter(kept));
        let functions =
            program.functions.values().filter(|it| !it.is_made_up()).map(|it| it.extent);
        let lines_of = |span: Span| sources.line(span) - 1..sources.line(span.after());
        let definitions: Vec<Range<usize>> =
            functions.chain(program.classes.values().map(|it| it.extent)).map(lines_of).collect();
        let has_code = |&number: &usize| is_kept(number) && !self.tokens(number).is_empty();
        for &number in &suspects {
            let (above, below) = ((0..number).rfind(has_code), (number..code.end).find(has_code));
            let introduces = self.lines[number].trim_end().ends_with(':');
            let is_between = |it: &Range<usize>| {
                Some(it.start) == below || (introduces && Some(it.end - 1) == above)
            };
            is_code[number] = definitions.iter().any(|it| it.contains(&number))
                || !definitions.iter().any(is_between);
        }
    }
}
