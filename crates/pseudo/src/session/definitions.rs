//! The names that a text defines for later entries, and what must stay the same about each.

use std::collections::BTreeMap;
use std::fmt::Write;

use pseudo_frontend::{Alias, Elaborated};
use pseudo_ir::{ClassId, Home, Name, Owner, Program, Type, VariableRole};
use pseudo_source::Span;

use super::excerpt::Excerpt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Variable,
    Function,
    /// An enumeration or an alias.
    Type,
    /// A class or a record.
    Class,
    /// Of an enumeration.
    Member,
    Import,
}

/// Its spans are the session's.
#[derive(Clone)]
pub(super) struct Definition {
    pub(super) sort: Sort,
    pub(super) name: Name,
    pub(super) span: Span,
    /// The whole of a function or a class, or else the line.
    pub(super) extent: Span,
    /// A variable's type, or a class's fields. Values that were made for one fit no other.
    pub(super) shape: String,
}

impl Definition {
    pub(super) fn is_type(&self) -> bool {
        matches!(self.sort, Sort::Type | Sort::Class)
    }
}

/// Those of the main file.
pub(super) fn of(elaborated: &Elaborated, excerpt: &Excerpt) -> Vec<Definition> {
    let Elaborated { program, sources, layout, aliases, .. } = elaborated;
    // A function or a class may have a variable too, which it replaces here.
    let mut found = BTreeMap::new();
    let mut add = |sort, name: &Name, span: Span, extent: Option<Span>, shape| {
        let above = layout.partition_point(|line| line.span.start <= span.start);
        let extent = extent.or(layout[..above].last().map(|line| line.span)).unwrap_or(span);
        if !span.is_empty() && sources.main().span().contains(span) {
            let (span, extent) = (excerpt.in_session(span), excerpt.in_session(extent));
            found.insert(span.start, Definition { sort, name: name.clone(), span, extent, shape });
        }
    };
    let is_in_class = |span| program.classes.values().any(|class| class.extent.contains(span));
    for it in program.variables.values() {
        let lasts = !matches!(it.role, VariableRole::Temporary | VariableRole::Scoped);
        if lasts && it.owner == Owner::Main && !is_in_class(it.span) {
            add(Sort::Variable, &it.name, it.span, None, shape_of(&it.ty, program, excerpt));
        }
    }
    for it in program.functions.values().filter(|function| function.home == Home::TopLevel) {
        let name = sources.text(it.span).into();
        add(Sort::Function, &name, it.span, Some(it.extent), String::new());
    }
    for (id, it) in program.classes.iter() {
        let fields = program.lineage(id).flat_map(|class| &program.classes[class].fields);
        let shape = fields.flat_map(|field| [&*field.name, " "]).collect();
        add(Sort::Class, &it.name, it.span, Some(it.extent), shape);
    }
    for it in program.enumerations.values() {
        add(Sort::Type, &it.name, it.span, None, String::new());
        for (name, span) in &it.members {
            add(Sort::Member, name, *span, None, String::new());
        }
    }
    for (span, alias) in aliases {
        let sort = if matches!(alias, Alias::File(_)) { Sort::Import } else { Sort::Type };
        add(sort, &sources.text(*span).into(), *span, None, String::new());
    }
    found.into_values().collect()
}

/// A type in full, in a form that is the same in every excerpt, as the ids of classes are not.
pub(super) fn shape_of(ty: &Type, program: &Program, excerpt: &Excerpt) -> String {
    let (mut shape, mut waiting) = (String::new(), vec![ty]);
    let mut seen: Vec<ClassId> = Vec::new();
    // An imported file moves as the session grows, but its types are never defined again.
    let place = |span: Span| {
        ((span.start as usize) < excerpt.text.len()).then(|| excerpt.in_session(span).start)
    };
    while let Some(ty) = waiting.pop() {
        let _ = match ty {
            Type::Enum(id) => write!(shape, "enum {:?} ", place(program.enumerations[*id].span)),
            Type::Instance(id) => {
                if !seen.contains(id) {
                    seen.push(*id);
                    let fields = program.lineage(*id).flat_map(|it| &program.classes[it].fields);
                    waiting.extend(fields.map(|field| &field.ty));
                }
                let mut lineage = program.lineage(*id).map(|it| place(program.classes[it].span));
                lineage.try_for_each(|place| write!(shape, "class {place:?} "))
            }
            Type::Array(array) => {
                waiting.push(&array.element);
                write!(shape, "array {:?} ", array.dimensions)
            }
            Type::Map(map) => {
                waiting.extend([&map.key, &map.value]);
                write!(shape, "map {:?} ", map.capacity)
            }
            Type::Set(inner) | Type::Reference(inner) => {
                waiting.push(inner);
                write!(shape, "{:?} ", std::mem::discriminant(ty))
            }
            simple => write!(shape, "{simple:?} "),
        };
    }
    shape
}
