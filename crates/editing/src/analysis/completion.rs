//! What may be typed at a point.

use std::collections::HashSet;

use pseudo_frontend::lines::margin;
use pseudo_frontend::scan::{Token, TokenKind};
use pseudo_frontend::{Builtin, Qualifier};
use pseudo_ir::{Owner, Type};
use pseudo_source::Span;

use super::definitions::{Definition, visible_from};
use super::resolve::Operand;
use super::{Analysis, Category, Point, Range};

#[derive(Clone, Debug, Default)]
pub struct Completions {
    /// The part of a word that is already typed, which an item replaces.
    pub range: Range,
    /// The nearest scope's first. They are not filtered by what is typed.
    pub items: Vec<Completion>,
}

#[derive(Clone, Debug)]
pub struct Completion {
    pub label: String,
    pub category: Category,
    /// A signature, or a name with its type.
    pub detail: Option<String>,
    pub help: Option<String>,
}

impl Analysis {
    /// The members that may follow a dot, or else the names in scope, built-ins and keywords.
    pub fn completions(&self, point: Point) -> Completions {
        let offset = self.main_ruler().offset(point);
        let mut before: Vec<Token<'_>> =
            self.scan().take_while(|token| token.span.start < offset).collect();
        if before.last().is_some_and(|&token| takes_no_names(token, offset)) {
            return Completions::default();
        }
        let word = before.pop_if(|it| it.kind == TokenKind::Word && offset <= it.span.end);
        let typed = Span { start: word.map_or(offset, |word| word.span.start), end: offset };
        let mut items = match before[..] {
            [.., receiver, dot] if dot.text == "." => self.members(receiver, dot),
            _ => self.names_in_scope(typed),
        };
        let mut seen = HashSet::new();
        items.retain(|item| seen.insert(self.definitions.key(&item.label)));
        Completions { range: self.main_ruler().range(typed), items }
    }

    fn names_in_scope(&self, typed: Span) -> Vec<Completion> {
        let scopes = visible_from(&self.elaborated.program, self.scope_at(typed.start));
        let defined = scopes.into_iter().flat_map(|scope| self.defined_in(scope));
        let defined = defined.filter(|it| it.owner != Owner::Main || self.is_in_main(it.span));
        let defined = defined.filter(|it| it.span.start != typed.start).map(|it| self.offer(it));
        let builtins =
            self.builtins.iter().filter(|it| it.qualifier().is_none()).map(offer_builtin);
        let lexicon = self.frontend.lexicon;
        let types = lexicon.types.iter().map(|word| offer_word(word, Category::Type));
        let keywords = lexicon.keywords.iter().map(|word| offer_word(word, Category::Keyword));
        defined.chain(builtins).chain(types).chain(keywords).collect()
    }

    fn members(&self, receiver: Token<'_>, dot: Token<'_>) -> Vec<Completion> {
        let program = &self.elaborated.program;
        let ty = match self.resolved.receivers.get(&dot.span.start) {
            Some(Operand::Value(ty)) => ty,
            Some(Operand::File(file)) => {
                let names = self.defined_in(Owner::Main).filter(|it| file.contains(it.span));
                return names.map(|name| self.offer(name)).collect();
            }
            None => &Type::Any,
        };
        let of_library = |builtin: &&Builtin| match builtin.qualifier() {
            Some(Qualifier::Library(name)) => name == receiver.text,
            _ => false,
        };
        let is_defined = self.resolved.names.contains_key(&receiver.span);
        if !is_defined && self.builtins.iter().any(|builtin| of_library(&builtin)) {
            return self.builtins.iter().filter(of_library).map(offer_builtin).collect();
        }
        if let Type::Instance(class) = *ty {
            let members = program.lineage(class).flat_map(|it| self.defined_in(Owner::Class(it)));
            return members.map(|member| self.offer(member)).collect();
        }
        let of_any_class =
            self.definitions.all().iter().filter(|it| {
                ty.is_open() && matches!(it.category, Category::Field | Category::Method)
            });
        let methods = self.frontend.conventions.methods.iter();
        let methods =
            methods.filter(|it| ty.is_open() || ty.kind() == Some(it.receiver)).map(|it| {
                let described = self.builtins.iter().find(|builtin| builtin.name == it.name);
                described.map_or_else(|| offer_word(it.name, Category::Builtin), offer_builtin)
            });
        let described = self.builtins.iter().filter(|builtin| {
            let Some(Qualifier::Value(kinds)) = builtin.qualifier() else { return false };
            ty.kind().is_none_or(|own| kinds.contains(&own))
        });
        let builtins = described.map(offer_builtin).chain(methods);
        of_any_class.map(|member| self.offer(member)).chain(builtins).collect()
    }

    /// A block with no closer ends at its last word, but an indented blank line is still inside it.
    fn scope_at(&self, offset: u32) -> Owner {
        let file = self.elaborated.sources.main();
        let indent_of = |at| margin(file, Span { end: at, ..file.line_span(file.line_of(at)) }).1;
        let (code_end, indent) =
            (file.slice(Span { start: 0, end: offset }).trim_end().len(), indent_of(offset));
        let holds = |block: &&Definition| {
            block.span.end <= offset
                && (offset <= block.extent.end
                    || code_end <= block.extent.end as usize
                        && indent > indent_of(block.span.start))
        };
        let blocks = self.definitions.all().iter().rev();
        blocks.filter(holds).find_map(|block| block.inside).unwrap_or(Owner::Main)
    }

    fn defined_in(&self, scope: Owner) -> impl Iterator<Item = &Definition> {
        let all = self.definitions.all().iter();
        all.filter(move |it| it.owner == scope && it.category != Category::Constructor)
    }

    fn offer(&self, definition: &Definition) -> Completion {
        Completion {
            label: definition.name.clone(),
            category: definition.category,
            detail: Some(definition.describe(self.frontend, &self.elaborated)),
            help: None,
        }
    }
}

/// Whether an offset is inside this token, and it is a comment, a string or a number.
fn takes_no_names(token: Token<'_>, offset: u32) -> bool {
    match token.kind {
        TokenKind::Text { closed: true, .. } => offset < token.span.end,
        TokenKind::Text { .. } | TokenKind::Comment { .. } | TokenKind::Number => {
            offset <= token.span.end
        }
        _ => false,
    }
}

fn offer_word(word: &str, category: Category) -> Completion {
    Completion { label: word.into(), category, detail: None, help: None }
}

fn offer_builtin(builtin: &Builtin) -> Completion {
    let (detail, help) = (Some(builtin.signature.into()), Some(builtin.summary.into()));
    Completion { detail, help, ..offer_word(builtin.name, Category::Builtin) }
}
