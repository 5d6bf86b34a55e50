//! The features that follow one name: highlights, references and renaming.

use std::collections::HashMap;

use lsp_types::*;
use pseudo_editing::{Point, Project, Reference};

use crate::convert;
use crate::documents::Documents;

const NO_DIALECT: &str = "The dialect of this file is not known.";

pub(crate) fn highlights(
    documents: &mut Documents,
    params: DocumentHighlightParams,
) -> Option<Vec<DocumentHighlight>> {
    let at = params.text_document_position_params;
    let ranges =
        documents.analysis(&at.text_document.uri)?.occurrences(convert::point(at.position));
    Some(
        ranges
            .into_iter()
            .map(|it| DocumentHighlight { range: convert::range(it), kind: None })
            .collect(),
    )
}

pub(crate) fn references(
    documents: &mut Documents,
    params: ReferenceParams,
) -> Option<Vec<Location>> {
    let found = search(documents, params.text_document_position, |project, point| {
        let mut references = project.references(point);
        references.retain(|it| params.context.include_declaration || !it.is_definition);
        Ok(references)
    });
    found.ok()
}

pub(crate) fn prepare_rename(
    documents: &mut Documents,
    at: TextDocumentPositionParams,
) -> Result<Range, String> {
    let analysis = documents.analysis(&at.text_document.uri).ok_or(NO_DIALECT)?;
    Ok(convert::range(analysis.renamable(convert::point(at.position))?.1))
}

/// The edit, and any warning that goes with it.
pub(crate) fn rename(
    documents: &mut Documents,
    params: RenameParams,
) -> Result<(WorkspaceEdit, Option<String>), String> {
    let (at, new) = (params.text_document_position, params.new_name.trim());
    let analysis = documents.analysis(&at.text_document.uri).ok_or(NO_DIALECT)?;
    let caution = analysis.renaming_caution(convert::point(at.position));
    #[expect(clippy::mutable_key_type, reason = "the protocol's own type")]
    let mut changes: HashMap<Uri, Vec<TextEdit>> = HashMap::new();
    for word in search(documents, at, |project, point| project.rename(point, new))? {
        changes.entry(word.uri).or_default().push(TextEdit::new(word.range, new.into()));
    }
    Ok((WorkspaceEdit::new(changes), caution))
}

/// Asks a question of the files that may use the name at a position.
fn search(
    documents: &mut Documents,
    at: TextDocumentPositionParams,
    question: impl FnOnce(&Project<'_>, Point) -> Result<Vec<Reference>, String>,
) -> Result<Vec<Location>, String> {
    let (uri, point) = (at.text_document.uri, convert::point(at.position));
    let analysis = documents.analysis(&uri).ok_or(NO_DIALECT)?;
    let home = analysis.definition(point).and_then(|place| place.import);
    let (uris, files): (Vec<_>, Vec<_>) =
        documents.sharing(&uri, home.as_deref()).into_iter().unzip();
    let compiler = documents.compilers(&uri).ok_or(NO_DIALECT)?;
    let found = question(&Project { files: &files, compiler: &compiler }, point)?;
    Ok(found
        .into_iter()
        .map(|it| Location::new(uris[it.file].clone(), convert::range(it.range)))
        .collect())
}
