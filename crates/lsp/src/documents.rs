//! The files that the editor has open, each analysed when it is first asked about.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams,
    TextDocumentItem, Uri,
};
use pseudo::internal::{decode, frontend};
use pseudo::{Compiler, Dialect};
use pseudo_editing::{Analysis, File, Problem};

use crate::imports::{self, Imports};
use crate::settings::Settings;
use crate::uri;

/// The extensions that name no dialect.
pub(crate) const ANY_DIALECT: [&str; 2] = ["pseudo", "psc"];

#[derive(Default)]
pub(crate) struct Documents {
    /// The workspace, by its real paths.
    folders: Vec<PathBuf>,
    settings: Settings,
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
    /// The dialect that its language or its extension names.
    named_dialect: Option<Dialect>,
    /// The one in use. While unfinished text fits no dialect, it stays as it was.
    dialect: Option<Dialect>,
    has_imports: Rc<Cell<bool>>,
    analysis: Option<Analysis>,
}

impl Documents {
    pub(crate) fn open(&mut self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, language_id, version, text } = params.text_document;
        let extension = extension_of(uri.path().as_str());
        let language = language_id.strip_prefix("pseudo-").unwrap_or(&language_id);
        let named_dialect =
            Dialect::from_name(language).or_else(|| Dialect::from_extension(extension));
        let path = uri::to_real_path(&uri);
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

    pub(crate) fn change_folders(&mut self, added: &[Uri], removed: &[Uri]) {
        let removed: Vec<_> = removed.iter().filter_map(uri::to_real_path).collect();
        self.folders.retain(|folder| !removed.contains(folder));
        self.folders.extend(added.iter().filter_map(uri::to_real_path));
        self.outdate_importers();
    }

    pub(crate) fn configure(&mut self, settings: Settings) {
        if self.settings != settings {
            self.settings = settings;
            self.outdate_those(|_, _| true);
        }
    }

    pub(crate) fn outdate_importers(&mut self) {
        self.outdate_those(|_, document| document.has_imports.take());
    }

    /// Forgets what was found in a document, and in any that may import it.
    fn outdate(&mut self, changed: &Uri) {
        self.changed.insert(changed.to_string());
        self.outdate_those(|uri, document| uri == changed.as_str() || document.has_imports.take());
    }

    fn outdate_those(&mut self, is_outdated: impl Fn(&str, &Document) -> bool) {
        for (uri, document) in &mut self.open {
            if is_outdated(uri, document) {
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

    /// `None` if the document is not open, or its dialect is not known.
    pub(crate) fn compiler(&mut self, uri: &Uri) -> Option<Compiler> {
        Some(self.compilers(uri)?(&[]))
    }

    /// A maker of compilers for a document. The files that it is given replace what is on disk.
    pub(crate) fn compilers(&mut self, uri: &Uri) -> Option<impl Fn(&[File]) -> Compiler + use<>> {
        let open = self.open.values().map(|it| (it.name.clone(), Rc::clone(&it.text)));
        let (open, folders): (HashMap<_, _>, _) = (open.collect(), self.folders_of(uri));
        let (document, settings) = (self.open.get_mut(uri.as_str())?, self.settings.clone());
        let named = document.named_dialect.or(settings.dialect);
        document.dialect = named.or_else(|| Dialect::detect(&document.text)).or(document.dialect);
        let (dialect, was_used) = (document.dialect?, Rc::clone(&document.has_imports));
        Some(move |files: &[File]| {
            let mut unsaved = open.clone();
            unsaved.extend(files.iter().map(|(name, text)| (name.clone(), text.as_str().into())));
            let imports =
                Imports { folders: folders.clone(), unsaved, was_used: Rc::clone(&was_used) };
            settings.compiler(dialect).importer(imports)
        })
    }

    /// A document, and then the files that may share one of its names: `home`, if the name is
    /// defined in that import, and every file that has imports, since those may lead to it.
    pub(crate) fn sharing(&self, uri: &Uri, home: Option<&str>) -> Vec<(Uri, File)> {
        let Some(own @ &Document { dialect: Some(dialect), .. }) = self.get(uri) else {
            return Vec::new();
        };
        let mut files = vec![(uri.clone(), (own.name.clone(), own.text.to_string()))];
        if let Some(import) = frontend(dialect).drafting.imports {
            files.extend(self.programs(uri, dialect, home).filter(|(_, (name, text))| {
                *name != own.name && (home == Some(name) || text.contains(import))
            }));
        }
        files
    }

    /// `home`, and the files that may be in a dialect: the open ones, and those in a document's
    /// folders.
    fn programs(
        &self,
        uri: &Uri,
        dialect: Dialect,
        home: Option<&str>,
    ) -> impl Iterator<Item = (Uri, File)> {
        let open = self.open.iter().filter(move |(_, it)| {
            home == Some(&it.name) || it.named_dialect.is_none_or(|it| it == dialect)
        });
        let open = open.filter_map(|(uri, it)| {
            Some((uri.parse().ok()?, (it.name.clone(), it.text.to_string())))
        });

        let mut closed = imports::files_below(self.folders_of(uri));
        closed.retain(|name| {
            let mut extensions = dialect.extensions().iter().chain(&ANY_DIALECT);
            extensions.any(|it| it.eq_ignore_ascii_case(extension_of(name)))
        });
        closed.extend(home.map(str::to_owned));
        self.open.values().for_each(|it| _ = closed.remove(&it.name));
        open.chain(closed.into_iter().filter_map(|name| {
            let text = decode(&imports::read(name.as_ref()).ok()?).ok()?.text;
            Some((uri::from_path(&name)?, (name, text)))
        }))
    }

    /// A document's own folder, and the workspace's.
    fn folders_of(&self, uri: &Uri) -> Vec<PathBuf> {
        let own = self.get(uri).and_then(|it| Path::new(&it.name).parent());
        own.filter(|it| it.is_absolute())
            .map(Path::to_owned)
            .into_iter()
            .chain(self.folders.clone())
            .collect()
    }

    pub(crate) fn analysis(&mut self, uri: &Uri) -> Option<&Analysis> {
        if self.get(uri)?.analysis.is_none() {
            let mut compiler = self.compiler(uri)?;
            let document = self.open.get_mut(uri.as_str())?;
            document.analysis = Some(Analysis::new(&mut compiler, &document.name, &document.text));
        }
        self.get(uri)?.analysis.as_ref()
    }

    /// A document's errors and warnings, but for those that the settings hide.
    pub(crate) fn problems(&mut self, uri: &Uri) -> Option<Vec<Problem>> {
        let mut problems = self.analysis(uri)?.problems();
        problems.retain(|problem| !(problem.is_lint && self.settings.hides_lints));
        Some(problems)
    }
}

fn extension_of(name: &str) -> &str {
    Path::new(name).extension().and_then(|it| it.to_str()).unwrap_or_default()
}
