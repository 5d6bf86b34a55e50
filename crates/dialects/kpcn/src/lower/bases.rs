//! Finds each class's bases and ancestors. A base may be defined below the class that extends it.

use pseudo_frontend::{Word, errors};
use pseudo_ir::ClassId;
use pseudo_source::{Code, Diagnostic, MAX_NESTING};

use super::{Lowerer, Meaning};
use crate::ast;
use crate::check::ancestry;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Waiting,
    Started,
    Done,
}

impl Lowerer<'_, '_> {
    /// `classes` are all the program's, in the order of their ids.
    pub(super) fn link_classes(&mut self, classes: &[&ast::Class]) {
        let mut progress = vec![Progress::Waiting; classes.len()];
        for class in self.cx.program.classes.ids() {
            self.link(class, classes, &mut progress, 0);
        }
    }

    fn link(
        &mut self,
        class: ClassId,
        all: &[&ast::Class],
        progress: &mut [Progress],
        depth: usize,
    ) {
        if progress[class.index()] != Progress::Waiting {
            return;
        }
        progress[class.index()] = Progress::Started;
        let written = all[class.index()];
        let mut bases = Vec::new();
        for name in &written.bases {
            let Some(base) = self.base(name) else { continue };
            let invalid = |message| Diagnostic::error(Code::InvalidInheritance, name.span, message);
            let quoted = self.cx.quote(name.span);
            if depth.max(bases.len()) >= MAX_NESTING {
                self.cx.report(too_many_ancestors(&written.name));
                break;
            } else if progress[base.index()] == Progress::Started {
                let error = invalid(format!("`{quoted}` would be its own ancestor"));
                self.cx.report(error.help("Remove one `EXTENDS`, so that the chain has a start."));
            } else if bases.contains(&base) {
                let error = invalid(format!("`{quoted}` is named as a base twice"));
                self.cx.report(error.help("Remove one of them."));
            } else {
                self.link(base, all, progress, depth + 1);
                bases.push(base);
            }
        }
        match ancestry::linearise(&self.cx.program, &bases) {
            Some(ancestors) if ancestors.len() <= MAX_NESTING => {
                let class = &mut self.cx.program.classes[class];
                (class.bases, class.ancestors) = (bases, ancestors);
            }
            Some(_) => self.cx.report(too_many_ancestors(&written.name)),
            None => self.cx.report(no_order(&written.name)),
        }
        if self.cx.program.classes[class].bases.len() < written.bases.len() {
            self.classes_with_bad_bases.insert(written.name.span);
        }
        progress[class.index()] = Progress::Done;
    }

    fn base(&mut self, name: &Word) -> Option<ClassId> {
        if let Some(&Meaning::Class(base)) = self.scopes.get(&name.text) {
            return Some(base);
        }
        if !self.cx.has_given_up() {
            let classes = self.cx.program.classes.values().map(|class| &*class.name);
            let advice = "A base must be a `CLASS` that this program defines.";
            let error = errors::unknown(Code::UnknownName, "class", name, classes, advice);
            self.report_unknown(name, error);
        }
        None
    }
}

fn no_order(class: &Word) -> Diagnostic {
    let message = "This class's bases cannot be searched in any one order";
    Diagnostic::error(Code::InvalidInheritance, class.span, message)
        .help("Name each base before any class that it extends.")
}

fn too_many_ancestors(class: &Word) -> Diagnostic {
    let message = format!("This class has more than {MAX_NESTING} classes above it");
    Diagnostic::error(Code::TooDeep, class.span, message).help("Merge some of them.")
}
