//! The files that the editor has open, each analysed when it is first asked about.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    TextDocumentItem, Uri,
};
use pseudo::{Compiler, Dialect};
use pseudo_editing::Analysis;

use crate::imports::Imports;
use crate::uri;

#[derive(Default)]
pub(crate) struct Documents {
    /// The workspace, by its real paths.
    pub(crate) folders: Vec<PathBuf>,
    /// By URI.
    open: BTreeMap<String, Document>,
    /// Those whose published diagnostics are out of date.
    changed: BTreeSet<String>,
}

pub(crate) struct Document {
    pub(crate) text: Rc<str>,
    pub(crate) version: i32,
    /// Its real path, or its URI if it is not a file.
    pub(crate) name: String,
    /// What its language or its extension says.
    named_dialect: Option<Dialect>,
    /// That, or else the last that its text showed: unfinished text may show none.
    dialect: Option<Dialect>,
    has_imports: Rc<Cell<bool>>,
    analysis: Option<Analysis>,
}

impl Documents {
    pub(crate) fn open(&mut self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, language_id, version, text } = params.text_document;
        let extension = Path::new(uri.path().as_str()).extension().and_then(|it| it.to_str());
        let language = language_id.strip_prefix("pseudo-").unwrap_or(&language_id);
        let named_dialect =
            Dialect::from_name(language).or_else(|| Dialect::from_extension(extension?));
        let path = uri::to_path(&uri).map(|path| path.canonicalize().unwrap_or(path));
        let document = Document {
            text: text.into(),
            version,
            name: path.map_or_else(|| uri.to_string(), |path| path.to_string_lossy().into_owned()),
            named_dialect,
            dialect: None,
            has_imports: Rc::default(),
            analysis: None,
        };
        self.open.insert(uri.to_string(), document);
        self.outdate(&uri);
    }

    /// The server asks for the whole text each time.
    pub(crate) fn change(&mut self, mut params: DidChangeTextDocumentParams) {
        let uri = params.text_document.uri;
        let whole = params.content_changes.pop().filter(|change| change.range.is_none());
        if let (Some(document), Some(change)) = (self.open.get_mut(uri.as_str()), whole) {
            (document.text, document.version) = (change.text.into(), params.text_document.version);
            self.outdate(&uri);
        }
    }

    pub(crate) fn close(&mut self, params: DidCloseTextDocumentParams) {
        self.open.remove(params.text_document.uri.as_str());
        self.outdate(&params.text_document.uri);
    }

    /// Forgets what was found in a document, and in any that may import it.
    fn outdate(&mut self, changed: &Uri) {
        self.changed.insert(changed.to_string());
        for (uri, document) in &mut self.open {
            if uri == changed.as_str() || document.has_imports.take() {
                document.analysis = None;
                self.changed.insert(uri.clone());
            }
        }
    }

    pub(crate) fn take_changed(&mut self) -> Vec<Uri> {
        std::mem::take(&mut self.changed).into_iter().filter_map(|uri| uri.parse().ok()).collect()
    }

    pub(crate) fn get(&self, uri: &Uri) -> Option<&Document> {
        self.open.get(uri.as_str())
    }

    /// There is none for a document that is not open, or whose dialect is not known.
    pub(crate) fn compiler(&mut self, uri: &Uri) -> Option<Compiler> {
        let unsaved = self.open.values().map(|it| (it.name.clone(), Rc::clone(&it.text))).collect();
        let document = self.open.get_mut(uri.as_str())?;
        let shown = document.named_dialect.or_else(|| Dialect::detect(&document.text));
        document.dialect = shown.or(document.dialect);
        let own_folder = Path::new(&document.name).parent().filter(|it| it.is_absolute());
        let folders = self.folders.iter().cloned().chain(own_folder.map(Path::to_owned)).collect();
        let imports = Imports { folders, unsaved, was_used: Rc::clone(&document.has_imports) };
        Some(Compiler::new(document.dialect?).importer(imports))
    }

    pub(crate) fn analysis(&mut self, uri: &Uri) -> Option<&Analysis> {
        if self.get(uri)?.analysis.is_none() {
            let mut compiler = self.compiler(uri)?;
            let document = self.open.get_mut(uri.as_str())?;
            document.analysis = Some(Analysis::new(&mut compiler, &document.name, &document.text));
        }
        self.get(uri)?.analysis.as_ref()
    }
}
