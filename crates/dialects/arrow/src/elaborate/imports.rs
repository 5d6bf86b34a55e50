//! Reads and declares a file, after the files that it imports.

use std::collections::HashMap;

use pseudo_frontend::{Alias, Scopes, errors};
use pseudo_source::wording::brief;
use pseudo_source::{Code, Diagnostic, MAX_NESTING, SourceFile};

use super::Elaborator;
use super::names::Entity;
use crate::ast::{File, Import};
use crate::{library, outline, parse};

#[derive(Default)]
pub(super) struct Loader {
    /// In the order in which they run.
    pub(super) files: Vec<File>,
    /// Each file's index, by its name.
    finished: HashMap<String, usize>,
    /// The names of the files whose imports are being read.
    chain: Vec<String>,
}

impl Elaborator<'_, '_> {
    /// Gives the file's index.
    pub(super) fn load(&mut self, loader: &mut Loader, source: &SourceFile) -> usize {
        let is_main = source.span() == self.cx.sources.main().span();
        let file = if is_main { outline::main_file(self.cx) } else { parse::file(self.cx, source) };
        loader.chain.push(source.name.clone());
        let imported: Vec<Entity> =
            file.imports.iter().map(|import| self.import(loader, import)).collect();
        loader.chain.pop();

        self.file = self.files.len();
        self.files.push(Scopes::new(false));
        for (import, entity) in file.imports.iter().zip(imported) {
            self.define(&import.name, entity);
        }
        self.declare_file(&file);
        loader.files.push(file);
        loader.finished.insert(source.name.clone(), self.file);
        self.file
    }

    fn import(&mut self, loader: &mut Loader, import: &Import) -> Entity {
        let path = &import.source;
        if !import.is_file {
            if &*path.text == library::MATH_NAME {
                return Entity::Library(&library::MATH);
            }
            let help = "The only library is `math`. To import a file, put its path in quotes.";
            let known = [library::MATH_NAME];
            self.report(errors::unknown(Code::ImportFailed, "library", path, known, help));
            return Entity::Unknown;
        }
        let Some(source) = self.cx.import(&path.text, path.span) else { return Entity::Unknown };
        self.cx.aliases.push((import.name.span, Alias::File(source.span())));
        if let Some(&index) = loader.finished.get(&source.name) {
            return Entity::File(index);
        }
        let error = if loader.chain.contains(&source.name) {
            let message = format!("Importing `{}` leads back to this file", brief(&path.text));
            Diagnostic::error(Code::ImportCycle, path.span, message)
                .help("Move what the files share into another, which imports neither.")
        } else if loader.chain.len() > MAX_NESTING {
            errors::too_deep("Imports", path.span)
        } else {
            return Entity::File(self.load(loader, &source));
        };
        self.report(error);
        Entity::Unknown
    }
}
