//! What the server offers, with a function for each feature.

use lsp_types::*;
use pseudo::internal::unify_line_ends;
use pseudo_editing::{Category, Point, format, line_end_of};

use crate::convert::{self, CATEGORIES, kinds};
use crate::documents::Documents;

/// A token has the modifier whose category is its own.
const MODIFIERS: [(Category, SemanticTokenModifier); 2] = [
    (Category::Constant, SemanticTokenModifier::READONLY),
    (Category::Builtin, SemanticTokenModifier::DEFAULT_LIBRARY),
];

/// More than an editor can show usefully.
const MOST_DIAGNOSTICS: usize = 1000;

pub(crate) fn capabilities() -> ServerCapabilities {
    let legend = SemanticTokensLegend {
        token_types: token_types(),
        token_modifiers: MODIFIERS.map(|(_, modifier)| modifier).into(),
    };
    let full = Some(SemanticTokensFullOptions::Bool(true));
    ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(TextDocumentSyncKind::FULL.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec![".".into()]),
            ..Default::default()
        }),
        code_action_provider: Some(true.into()),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        semantic_tokens_provider: Some(
            SemanticTokensOptions { legend, full, ..Default::default() }.into(),
        ),
        ..Default::default()
    }
}

fn token_types() -> Vec<SemanticTokenType> {
    let mut types: Vec<_> = CATEGORIES.iter().map(|&category| kinds(category).token).collect();
    types.sort_by(|one, other| one.as_str().cmp(other.as_str()));
    types.dedup();
    types
}

/// A document that has been closed has none.
pub(crate) fn diagnostics(documents: &mut Documents, uri: Uri) -> PublishDiagnosticsParams {
    let mut problems = documents.analysis(&uri).map(|it| it.problems()).unwrap_or_default();
    if problems.len() > MOST_DIAGNOSTICS {
        problems.sort_by_key(|problem| problem.severity != pseudo::Severity::Error);
        problems.truncate(MOST_DIAGNOSTICS);
    }
    let diagnostics = problems.iter().map(|problem| convert::diagnostic(&uri, problem)).collect();
    let version = documents.get(&uri).map(|document| document.version);
    PublishDiagnosticsParams { uri, diagnostics, version }
}

pub(crate) fn fixes(
    documents: &mut Documents,
    params: CodeActionParams,
) -> Option<CodeActionResponse> {
    let (uri, wanted) = (params.text_document.uri, params.range);
    if params.context.only.is_some_and(|kinds| !kinds.contains(&CodeActionKind::QUICKFIX)) {
        return None;
    }
    let line_end = line_end_of(&documents.get(&uri)?.text);
    let problems = documents.analysis(&uri)?.problems();
    let touched = problems.iter().filter(|problem| {
        let range = convert::range(problem.range);
        range.start <= wanted.end && wanted.start <= range.end
    });
    let actions = touched.take(MOST_DIAGNOSTICS).filter_map(|problem| {
        let fix = problem.fix.as_ref()?;
        let edits = fix.edits.iter();
        let edits = edits.map(|(range, text)| {
            TextEdit::new(convert::range(*range), text.replace('\n', line_end))
        });
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![convert::diagnostic(&uri, problem)]),
            edit: Some(WorkspaceEdit::new([(uri.clone(), edits.collect())].into())),
            is_preferred: Some(true),
            ..Default::default()
        }))
    });
    Some(actions.collect())
}

pub(crate) fn hover(documents: &mut Documents, params: HoverParams) -> Option<Hover> {
    let at = params.text_document_position_params;
    let hover = documents.analysis(&at.text_document.uri)?.hover(convert::point(at.position))?;
    // An indented block and escapes keep a program's own text from being read as Markdown.
    let mut value = format!("    {}\n\n", hover.code);
    for character in hover.help.unwrap_or_default().chars() {
        value.extend(character.is_ascii_punctuation().then_some('\\'));
        value.push(character);
    }
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }),
        range: Some(convert::range(hover.range)),
    })
}

pub(crate) fn definition(
    documents: &mut Documents,
    params: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let TextDocumentPositionParams { text_document, position } =
        params.text_document_position_params;
    let place = documents.analysis(&text_document.uri)?.definition(convert::point(position))?;
    convert::location(&text_document.uri, &place).map(Into::into)
}

pub(crate) fn completion(
    documents: &mut Documents,
    params: CompletionParams,
) -> Option<CompletionResponse> {
    let at = params.text_document_position;
    let found = documents.analysis(&at.text_document.uri)?.completions(convert::point(at.position));
    let item = |(rank, item): (usize, pseudo_editing::Completion)| CompletionItem {
        text_edit: Some(TextEdit::new(convert::range(found.range), item.label.clone()).into()),
        label: item.label,
        kind: Some(kinds(item.category).completion),
        detail: item.detail,
        documentation: item.help.map(Documentation::String),
        sort_text: Some(format!("{rank:07}")),
        ..Default::default()
    };
    Some(CompletionResponse::Array(found.items.into_iter().enumerate().map(item).collect()))
}

pub(crate) fn symbols(
    documents: &mut Documents,
    params: DocumentSymbolParams,
) -> Option<DocumentSymbolResponse> {
    let symbols = documents.analysis(&params.text_document.uri)?.symbols();
    Some(DocumentSymbolResponse::Nested(symbols.into_iter().map(convert::symbol).collect()))
}

pub(crate) fn tokens(
    documents: &mut Documents,
    params: SemanticTokensParams,
) -> Option<SemanticTokensResult> {
    let (types, mut last) = (token_types(), Point::default());
    let encode = |(range, category): (pseudo_editing::Range, Category)| {
        let (start, last) = (range.start, std::mem::replace(&mut last, range.start));
        let modifier = MODIFIERS.iter().position(|(own, _)| *own == category);
        Some(SemanticToken {
            delta_line: start.line - last.line,
            delta_start: start.column - if start.line == last.line { last.column } else { 0 },
            length: range.end.column - start.column,
            token_type: types.iter().position(|it| *it == kinds(category).token)? as u32,
            token_modifiers_bitset: modifier.map_or(0, |bit| 1 << bit),
        })
    };
    let tokens = documents.analysis(&params.text_document.uri)?.tokens();
    Some(
        SemanticTokens { result_id: None, data: tokens.into_iter().filter_map(encode).collect() }
            .into(),
    )
}

/// A text that cannot be formatted gets no edits: its diagnostics say why.
pub(crate) fn formatting(
    documents: &mut Documents,
    params: DocumentFormattingParams,
) -> Option<Vec<TextEdit>> {
    let uri = params.text_document.uri;
    let (compiler, document) = (documents.compiler(&uri)?, documents.get(&uri)?);
    let formatted = format(compiler, &document.name, &document.text).ok()?;
    let text = unify_line_ends(&document.text);
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    let end =
        Position::new(text.matches('\n').count() as u32, last_line.encode_utf16().count() as u32);
    let edit = TextEdit::new(Range::new(Position::default(), end), formatted);
    Some(Vec::from_iter((*edit.new_text != *document.text).then_some(edit)))
}
