//! The features that go by a program's blocks: formatting, indenting as one types, and folding.

use lsp_types::*;
use pseudo::internal::unify_line_ends;
use pseudo_editing::{Indentation, format_with, margin_of, margins};

use crate::client::Client;
use crate::convert;
use crate::documents::Documents;

/// A text that cannot be formatted gets no edits: its diagnostics say why.
pub(crate) fn formatting(
    documents: &mut Documents,
    params: DocumentFormattingParams,
) -> Option<Vec<TextEdit>> {
    let (uri, options) = (params.text_document.uri, params.options);
    let (compiler, document) = (documents.compiler(&uri)?, documents.get(&uri)?);
    let indentation =
        Indentation { width: options.tab_size as usize, has_tabs: !options.insert_spaces };
    let formatted = format_with(compiler, &document.name, &document.text, indentation).ok()?;
    let text = unify_line_ends(&document.text);
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    let end = Position::new(text.matches('\n').count() as u32, convert::width(last_line));
    let edit = TextEdit::new(Range::new(Position::default(), end), formatted);
    Some(Vec::from_iter((*edit.new_text != *document.text).then_some(edit)))
}

/// After Enter, moves a closer or an "else" back to its opener, and indents the new line.
pub(crate) fn new_line(
    documents: &mut Documents,
    params: DocumentOnTypeFormattingParams,
) -> Option<Vec<TextEdit>> {
    let TextDocumentPositionParams { text_document, position } = params.text_document_position;
    let mut compiler = documents.compiler(&text_document.uri)?;
    let text = unify_line_ends(&documents.get(&text_document.uri)?.text);
    let (lines, row): (Vec<_>, _) = (text.split('\n').collect(), position.line as usize);
    // Only a line that is still empty is indented, since the words on it may be a closer.
    let is_empty = lines.get(row).filter(|_| row > 0 && params.ch == "\n")?.trim().is_empty();
    let found = margins(&mut compiler, &lines[..row].join("\n"));
    let edit = |(row, margin): (usize, Option<String>)| {
        let old = margin_of(lines[row]);
        let range =
            Range::new(Position::new(row as u32, 0), Position::new(row as u32, old.len() as u32));
        margin.filter(|margin| margin != old).map(|margin| TextEdit::new(range, margin))
    };
    let wanted = [(row - 1, found.row), (row, is_empty.then_some(found.next))];
    Some(wanted.into_iter().filter_map(edit).collect())
}

pub(crate) fn folds(
    documents: &mut Documents,
    client: &Client,
    params: FoldingRangeParams,
) -> Option<Vec<FoldingRange>> {
    let most = client.capability("textDocument/foldingRange/rangeLimit").as_u64();
    let folds = documents.analysis(&params.text_document.uri)?.folds().into_iter();
    let folds = folds.take(most.map_or(usize::MAX, |most| most as usize));
    Some(
        folds
            .map(|lines| FoldingRange {
                start_line: *lines.start(),
                end_line: *lines.end(),
                ..Default::default()
            })
            .collect(),
    )
}
