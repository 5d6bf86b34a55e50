//! What the server offers, and a function for each feature that describes a program.

use lsp_types::*;
use pseudo::Dialect;
use pseudo::internal::wording::list;
use pseudo_editing::{Category, Point, line_end_of};
use serde_json::json;

use crate::client::Client;
use crate::convert::{self, CATEGORIES, kinds};
use crate::documents::Documents;

/// The categories whose tokens have a modifier. The position here is the modifier's bit.
const MODIFIERS: [(Category, SemanticTokenModifier); 2] = [
    (Category::Constant, SemanticTokenModifier::READONLY),
    (Category::Builtin, SemanticTokenModifier::DEFAULT_LIBRARY),
];

/// Without it, a fix could only be offered as a command.
const ACTION_LITERALS: &str = "textDocument/codeAction/codeActionLiteralSupport";

/// More than an editor can show usefully.
const MOST_DIAGNOSTICS: usize = 1000;

pub(crate) fn capabilities(client: &Client) -> ServerCapabilities {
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
        signature_help_provider: Some(SignatureHelpOptions {
            trigger_characters: Some(vec!["(".into(), ",".into()]),
            ..Default::default()
        }),
        code_action_provider: Some(client.can(ACTION_LITERALS).into()),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(match client.can("textDocument/rename/prepareSupport") {
            true => OneOf::Right(RenameOptions {
                prepare_provider: Some(true),
                work_done_progress_options: Default::default(),
            }),
            false => OneOf::Left(true),
        }),
        folding_range_provider: Some(true.into()),
        document_on_type_formatting_provider: Some(DocumentOnTypeFormattingOptions {
            first_trigger_character: "\n".into(),
            more_trigger_character: None,
        }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: None,
        }),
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

/// A document that has been closed gets an empty list, which clears it.
pub(crate) fn diagnostics(
    documents: &mut Documents,
    client: &Client,
    uri: Uri,
) -> PublishDiagnosticsParams {
    let version = documents.get(&uri).map(|document| document.version);
    let version = version.filter(|_| client.can("textDocument/publishDiagnostics/versionSupport"));
    let Some(mut problems) = documents.problems(&uri) else {
        let unclear = documents.get(&uri).and_then(|document| unclear_dialect(&document.text));
        return PublishDiagnosticsParams { uri, diagnostics: Vec::from_iter(unclear), version };
    };
    if problems.len() > MOST_DIAGNOSTICS {
        problems.sort_by_key(|problem| problem.severity != pseudo::Severity::Error);
        problems.truncate(MOST_DIAGNOSTICS);
    }
    let diagnostics =
        problems.iter().map(|problem| convert::diagnostic(client, &uri, problem)).collect();
    PublishDiagnosticsParams { uri, diagnostics, version }
}

/// A text that has not been checked must not look correct.
fn unclear_dialect(text: &str) -> Option<Diagnostic> {
    let (line, words) = (0..).zip(text.lines()).find(|(_, line)| !line.trim().is_empty())?;
    let extensions = Dialect::all().filter_map(|it| Some(format!(".{}", it.extensions().first()?)));
    Some(Diagnostic {
        range: Range::new(Position::new(line, 0), Position::new(line, convert::width(words))),
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some("pseudo".into()),
        message: format!(
            "The dialect of this file is not clear, so it has not been checked.\n\
             End its name with {}, or set `pseudo.dialect`.",
            list(extensions, "or")
        ),
        ..Default::default()
    })
}

pub(crate) fn fixes(
    documents: &mut Documents,
    client: &Client,
    params: CodeActionParams,
) -> Option<CodeActionResponse> {
    let (uri, wanted) = (params.text_document.uri, params.range);
    let is_unwanted =
        params.context.only.is_some_and(|kinds| !kinds.contains(&CodeActionKind::QUICKFIX));
    if is_unwanted || !client.can(ACTION_LITERALS) {
        return None;
    }
    let line_end = line_end_of(&documents.get(&uri)?.text);
    let problems = documents.problems(&uri)?;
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
            diagnostics: Some(vec![convert::diagnostic(client, &uri, problem)]),
            edit: Some(WorkspaceEdit::new([(uri.clone(), edits.collect())].into())),
            is_preferred: client.can("textDocument/codeAction/isPreferredSupport").then_some(true),
            ..Default::default()
        }))
    });
    Some(actions.collect())
}

pub(crate) fn hover(
    documents: &mut Documents,
    client: &Client,
    params: HoverParams,
) -> Option<Hover> {
    let at = params.text_document_position_params;
    let hover = documents.analysis(&at.text_document.uri)?.hover(convert::point(at.position))?;
    let help = hover.help.unwrap_or_default();
    let contents = if client.capability("textDocument/hover/contentFormat")[0] == "markdown" {
        // An indented block and escapes keep a program's own text from being read as Markdown.
        let mut value = format!("    {}\n\n", hover.code);
        for character in help.chars() {
            value.extend(character.is_ascii_punctuation().then_some('\\'));
            value.push(character);
        }
        MarkupContent { kind: MarkupKind::Markdown, value }
    } else {
        let value = format!("{}\n\n{help}", hover.code).trim_end().into();
        MarkupContent { kind: MarkupKind::PlainText, value }
    };
    Some(Hover {
        contents: HoverContents::Markup(contents),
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
    client: &Client,
    params: CompletionParams,
) -> Option<CompletionResponse> {
    let at = params.text_document_position;
    let found = documents.analysis(&at.text_document.uri)?.completions(convert::point(at.position));
    let kind = |category| {
        let kind = kinds(category).completion;
        let is_known = client.knows("textDocument/completion/completionItemKind", json!(kind));
        if is_known { kind } else { convert::older_kind(category).completion }
    };
    let item = |(rank, item): (usize, pseudo_editing::Completion)| CompletionItem {
        text_edit: Some(TextEdit::new(convert::range(found.range), item.label.clone()).into()),
        label: item.label,
        kind: Some(kind(item.category)),
        detail: item.detail,
        documentation: item.help.map(Documentation::String),
        sort_text: Some(format!("{rank:07}")),
        ..Default::default()
    };
    Some(CompletionResponse::Array(found.items.into_iter().enumerate().map(item).collect()))
}

pub(crate) fn symbols(
    documents: &mut Documents,
    client: &Client,
    params: DocumentSymbolParams,
) -> Option<DocumentSymbolResponse> {
    let symbols = documents.analysis(&params.text_document.uri)?.symbols();
    let tree = symbols.into_iter().map(|symbol| convert::symbol(client, symbol)).collect();
    Some(match client.can("textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") {
        true => DocumentSymbolResponse::Nested(tree),
        false => {
            DocumentSymbolResponse::Flat(convert::flatten(&params.text_document.uri, None, tree))
        }
    })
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

pub(crate) fn signature(
    documents: &mut Documents,
    client: &Client,
    params: SignatureHelpParams,
) -> Option<SignatureHelp> {
    let at = params.text_document_position_params;
    let found =
        documents.analysis(&at.text_document.uri)?.signature(convert::point(at.position))?;
    let takes_offsets = client.can(
        "textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
    );
    let parameters = found.parameters.iter().map(|bytes| {
        let offsets = [bytes.start, bytes.end].map(|at| convert::width(&found.label[..at]));
        let label = match takes_offsets {
            true => ParameterLabel::LabelOffsets(offsets),
            false => ParameterLabel::Simple(found.label[bytes.clone()].into()),
        };
        ParameterInformation { label, documentation: None }
    });
    let signature = SignatureInformation {
        parameters: Some(parameters.collect()),
        label: found.label,
        documentation: found.help.map(Documentation::String),
        active_parameter: None,
    };
    // An editor would highlight the first parameter if the index were out of range.
    let active = found.argument.min(found.parameters.len().saturating_sub(1));
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(active as u32),
    })
}
