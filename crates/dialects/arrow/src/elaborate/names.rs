//! What names stand for. They are looked for in the function, then its type, then the file.

use std::rc::Rc;

use pseudo_frontend::library::Library;
use pseudo_frontend::{Scopes, Word, errors};
use pseudo_ir::{ClassId, Type, VariableId};
use pseudo_source::{Code, Span};

use super::Elaborator;
use super::routines::Routine;
use crate::library::Rule;

#[derive(Clone)]
pub(super) struct Symbol {
    pub(super) entity: Entity,
    pub(super) span: Span,
}

#[derive(Clone)]
pub(super) enum Entity {
    Variable(VariableId),
    Constant(VariableId),
    Field(Type),
    Method,
    Functions(Rc<Vec<Rc<Routine>>>),
    Type(Type),
    /// An imported file, by its index.
    File(usize),
    Library(&'static Library<Rule>),
    /// Its declaration had an error.
    Unknown,
}

impl Entity {
    /// What it is, with an article.
    pub(super) fn noun(&self) -> &'static str {
        match self {
            Entity::Variable(_) | Entity::Unknown => "a variable",
            Entity::Constant(_) => "a constant",
            Entity::Field(_) => "a field",
            Entity::Method => "a method",
            Entity::Functions(_) => "a function",
            Entity::Type(_) => "a type",
            Entity::File(_) | Entity::Library(_) => "an import",
        }
    }

    fn may_be_hidden(&self) -> bool {
        matches!(self, Entity::Variable(_) | Entity::Field(_) | Entity::Method)
    }

    fn is_exported(&self) -> bool {
        matches!(self, Entity::Constant(_) | Entity::Functions(_) | Entity::Type(_))
    }
}

impl Elaborator<'_, '_> {
    /// The visible scopes, innermost first.
    fn scopes(&self) -> impl Iterator<Item = &Scopes<Symbol>> {
        let locals = self.current.iter().map(|current| &current.locals);
        let members = self.class.into_iter().flat_map(|class| self.member_scopes(class));
        locals.chain(members).chain(self.files.get(self.file))
    }

    pub(super) fn member_scopes(&self, class: ClassId) -> impl Iterator<Item = &Scopes<Symbol>> {
        self.cx.program.lineage(class).map(|class| &self.members[class.index()].names)
    }

    pub(super) fn innermost_scope(&mut self) -> &mut Scopes<Symbol> {
        match (&mut self.current, self.class) {
            (Some(current), _) => &mut current.locals,
            (None, Some(class)) => &mut self.members[class.index()].names,
            (None, None) => &mut self.files[self.file],
        }
    }

    /// A method hides nothing, since it is usually reached through `self`.
    pub(super) fn symbol(&self, name: &str) -> Option<&Symbol> {
        let mut symbols = self.scopes().filter_map(|scope| scope.get(name));
        symbols.find(|symbol| !matches!(symbol.entity, Entity::Method))
    }

    pub(super) fn entity(&self, name: &str) -> Option<Entity> {
        self.symbol(name).map(|symbol| symbol.entity.clone())
    }

    pub(super) fn member(&self, class: ClassId, name: &str) -> Option<&Symbol> {
        self.member_scopes(class).find_map(|scope| scope.get(name))
    }

    /// The visible names whose entities pass a test.
    pub(super) fn names(&self, test: fn(&Entity) -> bool) -> impl Iterator<Item = &str> {
        let symbols =
            self.scopes().flat_map(Scopes::iter).take_while(|_| !self.cx.is_at_error_limit());
        symbols.filter(move |(_, symbol)| test(&symbol.entity)).map(|(name, _)| name)
    }

    /// Binds a name in the innermost scope, and reports it if it may not be used there.
    pub(super) fn define(&mut self, name: &Word, entity: Entity) {
        if let Some(first) = self.innermost_scope().get(&name.text).map(|symbol| symbol.span) {
            // Types and functions are named first, wherever they stand.
            let second = Word { text: name.text.clone(), span: name.span.max(first) };
            self.report(errors::duplicate(&second, name.span.min(first)));
            return self.cx.suppress_names_in(name.span);
        }
        if let Some(outer) = self.symbol(&name.text).filter(|it| !it.entity.may_be_hidden()) {
            let help = format!("{} cannot be hidden, so choose another name.", outer.entity.noun());
            let help = format!("The name of {help}");
            self.report(errors::duplicate(name, outer.span).help(help));
        }
        self.bind(name, entity);
    }

    pub(super) fn bind(&mut self, name: &Word, entity: Entity) {
        self.innermost_scope().define(&name.text, Symbol { entity, span: name.span });
    }

    /// What an imported file offers under a name. If nothing, that is reported.
    pub(super) fn exported(&mut self, file: usize, import: &Word, name: &Word) -> Entity {
        let scope = &self.files[file];
        match scope.get(&name.text) {
            Some(symbol) if symbol.entity.is_exported() => return symbol.entity.clone(),
            _ => {}
        }
        let offered = scope.iter().filter(|(_, it)| it.entity.is_exported()).map(|(name, _)| name);
        let what = format!("function, type or constant in `{}`", self.cx.quote(import.span));
        let help = "A file keeps its variables and imports to itself.";
        let error = errors::unknown(Code::UnknownMember, &what, name, offered, help);
        self.report(error);
        Entity::Unknown
    }
}
