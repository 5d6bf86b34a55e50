//! Everything that a program names, and the scopes in which those names are found.

use std::collections::HashMap;

use pseudo_frontend::{Alias, Elaborated, Frontend};
use pseudo_ir::{ClassId, Function, Home, Owner, Program, ReturnType, Type, VariableRole};
use pseudo_source::sorting::sort_by_rank;
use pseudo_source::wording::brief;
use pseudo_source::{Sources, Span};

use super::Category;

pub(super) struct Definition {
    /// As the program writes it.
    pub name: String,
    pub span: Span,
    pub extent: Span,
    pub category: Category,
    pub owner: Owner,
    /// The scope of a function's or a class's own names.
    pub inside: Option<Owner>,
    /// The type of its value, of its result, or that it names.
    pub ty: Type,
    /// The file that an import's name stands for.
    pub file: Option<Span>,
}

pub(super) struct Definitions {
    /// In source order.
    all: Vec<Definition>,
    /// Indexes into `all`, in order.
    by_name: HashMap<(Owner, String), Vec<usize>>,
    /// The first member of any class with each name.
    members: HashMap<String, usize>,
    ignores_case: bool,
}

impl Definitions {
    pub(super) fn new(frontend: &Frontend, elaborated: &Elaborated) -> Definitions {
        let mut collector = Collector { sources: &elaborated.sources, found: Vec::new() };
        collector.types(&elaborated.program);
        collector.aliases(&elaborated.aliases);
        collector.functions(&elaborated.program);
        collector.variables(&elaborated.program);
        let mut all = collector.found;
        // A synthetic definition shares the span of the real one, which is collected first.
        sort_by_rank(&mut all, |definition| definition.span.start.into());
        all.dedup_by_key(|definition| definition.span.start);

        let (by_name, members) = (HashMap::new(), HashMap::new());
        let ignores_case = frontend.lexicon.ignores_case;
        let mut definitions = Definitions { all, by_name, members, ignores_case };
        for (index, definition) in definitions.all.iter().enumerate() {
            let key = definitions.key(&definition.name);
            if matches!(definition.owner, Owner::Class(_)) {
                definitions.members.entry(key.clone()).or_insert(index);
            }
            definitions.by_name.entry((definition.owner, key)).or_default().push(index);
        }
        definitions
    }

    pub(super) fn all(&self) -> &[Definition] {
        &self.all
    }

    /// What makes two spellings the same name.
    pub(super) fn key(&self, name: &str) -> String {
        if self.ignores_case { name.to_lowercase() } else { name.to_owned() }
    }

    /// The definition whose name is written at a span.
    pub(super) fn at(&self, span: Span) -> Option<usize> {
        self.all.binary_search_by_key(&span.start, |definition| definition.span.start).ok()
    }

    /// A scope's last definition of a name before an offset, or else its first. Each file has a
    /// top level of its own.
    pub(super) fn find(&self, owner: Owner, file: Span, name: &str, offset: u32) -> Option<usize> {
        let mut namesakes = &self.by_name.get(&(owner, self.key(name)))?[..];
        if owner == Owner::Main {
            let from = |at| namesakes.partition_point(|&index| self.all[index].span.start < at);
            namesakes = &namesakes[from(file.start)..from(file.end)];
        }
        let earlier = namesakes.partition_point(|&index| self.all[index].span.start <= offset);
        namesakes.get(earlier.saturating_sub(1)).copied()
    }

    pub(super) fn member(&self, program: &Program, class: ClassId, name: &str) -> Option<usize> {
        let key = self.key(name);
        program
            .lineage(class)
            .find_map(|it| self.by_name.get(&(Owner::Class(it), key.clone()))?.first().copied())
    }

    pub(super) fn member_of_any_class(&self, name: &str) -> Option<usize> {
        self.members.get(&self.key(name)).copied()
    }
}

/// The scopes whose names are seen from inside one, innermost first.
pub(super) fn visible_from(program: &Program, innermost: Owner) -> Vec<Owner> {
    let mut scopes = Vec::new();
    let mut scope = innermost;
    while let Owner::Function(function) = scope {
        scopes.push(scope);
        scope = owner_of(&program.functions[function]);
    }
    if let Owner::Class(class) = scope {
        scopes.extend(program.lineage(class).map(Owner::Class));
    }
    scopes.push(Owner::Main);
    scopes
}

fn owner_of(function: &Function) -> Owner {
    match function.home {
        Home::TopLevel => Owner::Main,
        Home::Nested(parent) => Owner::Function(parent),
        Home::Method(class) | Home::Constructor(class) | Home::Static(class) => Owner::Class(class),
    }
}

pub(super) fn is_word(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || c == '_')
}

struct Collector<'a> {
    sources: &'a Sources,
    found: Vec<Definition>,
}

impl Collector<'_> {
    /// Adds a definition, if the program has a name there.
    fn add(
        &mut self,
        span: Span,
        category: Category,
        owner: Owner,
        ty: Type,
    ) -> Option<&mut Definition> {
        let name = Some(self.sources.text(span)).filter(|text| is_word(text))?.to_owned();
        self.found.push(Definition {
            name,
            span,
            extent: span,
            category,
            owner,
            inside: None,
            ty,
            file: None,
        });
        self.found.last_mut()
    }

    fn types(&mut self, program: &Program) {
        for (id, enumeration) in program.enumerations.iter() {
            self.add(enumeration.span, Category::Enumeration, Owner::Main, Type::Enum(id));
            for &(_, span) in &enumeration.members {
                self.add(span, Category::EnumerationMember, Owner::Main, Type::Enum(id));
            }
        }
        for (id, class) in program.classes.iter() {
            let inside = Owner::Class(id);
            let category = if class.is_record { Category::Record } else { Category::Class };
            if let Some(added) = self.add(class.span, category, Owner::Main, Type::Instance(id)) {
                (added.extent, added.inside) = (class.extent.to(class.span), Some(inside));
            }
            for field in &class.fields {
                self.add(field.span, Category::Field, inside, field.ty.clone());
            }
            for member in &class.statics {
                let variable = &program.variables[member.variable];
                self.add(variable.span, Category::Field, inside, variable.ty.clone());
            }
        }
    }

    fn aliases(&mut self, aliases: &[(Span, Alias)]) {
        for (span, alias) in aliases {
            let (category, ty, file) = match alias {
                Alias::Type(ty) => (Category::Type, ty.clone(), None),
                Alias::File(file) => (Category::Import, Type::Null, Some(*file)),
            };
            if let Some(added) = self.add(*span, category, Owner::Main, ty) {
                added.file = file;
            }
        }
    }

    fn functions(&mut self, program: &Program) {
        for (id, function) in program.functions.iter() {
            let owner = owner_of(function);
            let category = match (function.home, owner) {
                (Home::Constructor(_), _) => Category::Constructor,
                (_, Owner::Class(_)) => Category::Method,
                _ => Category::Function,
            };
            let ty = if let ReturnType::Required(ty) = &function.result { ty } else { &Type::Any };
            if let Some(added) = self.add(function.span, category, owner, ty.clone()) {
                added.extent = function.extent.to(function.span);
                added.inside = Some(Owner::Function(id));
            }
        }
    }

    fn variables(&mut self, program: &Program) {
        let parameters = program.functions.values().flat_map(|function| &function.parameters);
        let parameters = parameters.map(|parameter| (parameter.variable, Category::Parameter));
        let others = program.variables.ids().map(|id| (id, Category::Variable));
        for (id, category) in parameters.chain(others) {
            let variable = &program.variables[id];
            let category = match variable.role {
                VariableRole::Temporary => continue,
                VariableRole::Constant(_) => Category::Constant,
                _ => category,
            };
            if self.sources.text(variable.span).eq_ignore_ascii_case(&variable.name) {
                self.add(variable.span, category, variable.owner, variable.ty.clone());
            }
        }
    }
}

impl Definition {
    /// One line in the dialect's words: a header as it is written, or a name with its type.
    pub(super) fn describe(&self, frontend: &Frontend, elaborated: &Elaborated) -> String {
        const LONGEST_HEADER: usize = 400;
        let Elaborated { sources, program, layout, .. } = elaborated;
        let header = || {
            let after = layout.partition_point(|line| line.span.start <= self.span.start);
            let line = layout[..after].last().filter(|line| line.span.contains(self.span))?.span;
            let text = Some(sources.text(line)).filter(|text| text.len() <= LONGEST_HEADER)?;
            let words: Vec<&str> = text.lines().map(str::trim).collect();
            Some(words.join(" ").trim_end_matches([':', '{', ' ']).to_owned())
        };
        let name = brief(&self.name);
        match self.category {
            Category::Constant | Category::Enumeration | Category::Type | Category::Import => {
                header().unwrap_or_else(|| name.into())
            }
            _ if self.inside.is_some() => header().unwrap_or_else(|| name.into()),
            _ if self.ty.is_open() => name.into(),
            _ => format!("{name}: {}", (frontend.type_name)(program, &self.ty)),
        }
    }

    /// The comments on the lines just above it, or else the one that ends its line.
    pub(super) fn comment(&self, elaborated: &Elaborated) -> Option<String> {
        let file = elaborated.sources.file_of(self.span);
        let comments = &elaborated.program.comments;
        let own_line = file.line_of(self.span.start);
        let after = comments.partition_point(|it| it.span.start < file.line_span(own_line).start);
        let above = comments[..after].iter().rev().zip((1..own_line).rev());
        let above = above.take_while(|&(it, line)| {
            file.slice(file.line_span(line)).trim() == file.slice(it.span).trim()
        });
        let mut lines: Vec<&str> = above.map(|(it, _)| it.text.trim()).collect();
        lines.reverse();
        if lines.is_empty() {
            let beside =
                comments.get(after).filter(|it| file.line_span(own_line).contains(it.span));
            lines.extend(beside.map(|it| it.text.trim()));
        }
        Some(lines.join("\n"))
            .filter(|text| !text.is_empty() && self.category != Category::Parameter)
    }
}
