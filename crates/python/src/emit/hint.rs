//! Type hints, wherever the source has types.

use pseudo_analysis::Item;
use pseudo_ir::{ClassId, Type};

use super::Translator;

/// A hint is nested no more deeply than this, to stay readable.
const MOST_LEVELS: usize = 4;

impl Translator<'_> {
    /// `: hint`, or nothing. `class` is the one in whose body Python will evaluate the hint.
    pub(super) fn annotation(&mut self, ty: &Type, class: Option<ClassId>) -> String {
        self.hint(ty, class).map(|hint| format!(": {hint}")).unwrap_or_default()
    }

    /// The same inside a function, where it may name what is defined further down.
    pub(super) fn local_annotation(&mut self, ty: &Type) -> String {
        self.annotation(ty, None).replace('"', "")
    }

    /// The hint of a parameter that is passed in a box.
    pub(super) fn box_hint(&mut self) -> String {
        format!("\"{}\"", self.helper_in_hint("Ref", &mut true))
    }

    /// Helpers are defined last, so a hint that names one is always early.
    fn helper_in_hint(&mut self, name: &'static str, is_early: &mut bool) -> String {
        self.needs.helpers.insert(name);
        *is_early = true;
        name.into()
    }

    pub(super) fn hint(&mut self, ty: &Type, class: Option<ClassId>) -> Option<String> {
        if !self.program.hints.declares_types {
            return None;
        }
        let mut is_early = false;
        let hint = self.bare_hint(ty, 0, &mut is_early)?;
        let is_hidden = class.is_some_and(|class| {
            hint.split(['[', ']', ',', ' ']).any(|word| self.names.is_member(class, word))
        });
        Some(if is_early || is_hidden { format!("\"{hint}\"") } else { hint })
    }

    /// `level` counts the containers around it. `is_early` is set if it names a type that is yet to
    /// be defined.
    fn bare_hint(&mut self, ty: &Type, level: usize, is_early: &mut bool) -> Option<String> {
        if level > MOST_LEVELS {
            return None;
        }
        let mut of_definition = |item: Item| {
            *is_early |= !self.defined.contains(&item);
            self.names.of(item).to_owned()
        };
        Some(match ty {
            Type::Any | Type::Invalid | Type::Null => return None,
            Type::Bool => "bool".into(),
            Type::Int | Type::Subrange(_) => "int".into(),
            Type::Real | Type::Number => "float".into(),
            Type::Char | Type::Text => "str".into(),
            Type::List => "list".into(),
            Type::Tuple => "tuple".into(),
            Type::Enum(id) => of_definition(Item::Enumeration(*id)),
            Type::Instance(id) => of_definition(Item::Class(*id)),
            Type::Rounded => self.helper_in_hint("Rounded", is_early),
            Type::Vector if self.facts.has_plain_vectors => "list".into(),
            Type::Vector => self.helper_in_hint("Vector", is_early),
            Type::Reference(_) => self.helper_in_hint("Ref", is_early),
            Type::Date => format!("{}.date", self.helper("datetime")),
            Type::Set(member) => of("set", self.bare_hint(member, level + 1, is_early)),
            Type::Map(map) => {
                let parts = self.bare_hint(&map.key, level + 1, is_early).zip(self.bare_hint(
                    &map.value,
                    level + 1,
                    is_early,
                ));
                of("dict", parts.map(|(key, value)| format!("{key}, {value}")))
            }
            Type::Array(array) if array.dimensions.len() > MOST_LEVELS => "list".into(),
            Type::Array(array) => {
                let row = of("list", self.bare_hint(&array.element, level + 1, is_early));
                array.dimensions.iter().skip(1).fold(row, |rows, _| of("list", Some(rows)))
            }
        })
    }
}

fn of(container: &str, contents: Option<String>) -> String {
    contents.map_or_else(|| container.into(), |contents| format!("{container}[{contents}]"))
}
