//! Places that a table names, what the program declares about them, and how their values are written.

use std::collections::{BTreeMap, BTreeSet};

use pseudo_ir::{Bounds, Kind, Name, Owner, ReturnType, Table, Type, VariableId, VariableRole};

use crate::{Program, Scope, Value};

/// An array with no more elements than this has a column for each, even if some are never used.
const MOST_LISTED_ELEMENTS: u64 = 12;

/// A variable or a part of one. All the calls of a routine share their places.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place {
    /// `None` is a global.
    pub(super) routine: Option<String>,
    /// The variable's name, and then each index or field: `Grid`, `[2, 3]`, `.Name`.
    pub(super) steps: Vec<String>,
}

impl Place {
    pub(super) fn new(scope: Option<&Scope>, text: &str) -> Place {
        Place { routine: scope.map(|scope| scope.function.clone()), steps: steps_of(text) }
    }

    pub(super) fn local(routine: &str, name: &str) -> Place {
        Place { routine: Some(routine.to_owned()), steps: vec![name.to_owned()] }
    }

    pub(super) fn of_variable(program: &pseudo_ir::Program, id: VariableId) -> Place {
        let variable = &program.variables[id];
        match variable.owner {
            Owner::Function(owner) => Place::local(&program.functions[owner].name, &variable.name),
            _ => Place { routine: None, steps: vec![variable.name.to_string()] },
        }
    }

    /// The place that its first steps lead to.
    pub(super) fn prefix(&self, steps: usize) -> Place {
        Place { routine: self.routine.clone(), steps: self.steps[..steps].to_vec() }
    }

    pub(super) fn then(&self, step: &str) -> Place {
        let mut part = self.clone();
        part.steps.push(step.to_owned());
        part
    }

    pub(super) fn with_last_steps_of(mut self, other: &Place, steps: usize) -> Place {
        self.steps.extend_from_slice(&other.steps[other.steps.len().saturating_sub(steps)..]);
        self
    }

    pub(super) fn contains(&self, part: &Place) -> bool {
        self.routine == part.routine && part.steps.starts_with(&self.steps)
    }
}

/// There is always a first step, though it may be empty.
pub(super) fn steps_of(text: &str) -> Vec<String> {
    let (mut steps, mut step) = (Vec::new(), String::new());
    let (mut depth, mut quote) = (0, None);
    for character in text.chars() {
        match (character, quote) {
            (_, Some(open)) => quote = quote.filter(|_| character != open),
            ('"' | '\'', None) => quote = Some(character),
            ('[' | '.', None) if depth == 0 => steps.push(std::mem::take(&mut step)),
            _ => {}
        }
        if quote.is_none() {
            depth += i32::from(character == '[') - i32::from(character == ']');
        }
        step.push(character);
    }
    steps.push(step);
    steps
}

/// The numbers of a step such as `[2, 3]`.
pub(super) fn indexes_of(step: &str) -> Option<Vec<i64>> {
    let inside = step.strip_prefix('[')?.strip_suffix(']')?;
    inside.split(',').map(|index| index.trim().parse().ok()).collect()
}

pub(super) fn is_container(value: &Value) -> bool {
    use Kind::*;
    matches!(value.kind, Array | List | Vector | Tuple | Set | Map | Instance)
}

/// A value as a paper writes it: `3` for a whole real, and `'A'` for a character.
pub(super) fn written(value: &Value, is_char: bool) -> String {
    let text = value.text.as_str();
    match (value.kind, text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'))) {
        (Kind::Real, _) => text.strip_suffix(".0").unwrap_or(text).to_owned(),
        (Kind::Text, Some(character)) if is_char => format!("'{character}'"),
        _ => text.to_owned(),
    }
}

struct Declared {
    ty: Type,
    is_parameter: bool,
    is_alias: bool,
}

/// What the program declares, under the names that a trace uses.
pub(super) struct Variables {
    declared: BTreeMap<Place, Declared>,
    /// Each class's fields, if it is a record. An object may have others.
    records: Table<Option<Vec<(Name, Type)>>>,
    made_up: BTreeSet<Name>,
    returning_chars: BTreeSet<Name>,
    ignores_case: bool,
}

impl Variables {
    pub(super) fn of(program: &Program) -> Variables {
        let ir = &program.ir;
        let parameters = ir.functions.values().flat_map(|it| &it.parameters);
        let parameters: BTreeSet<VariableId> = parameters.map(|it| it.variable).collect();
        let named = ir.variables.iter().filter(|(_, it)| it.role != VariableRole::Temporary);
        let mut declared = BTreeMap::new();
        for (id, variable) in named {
            let new = Declared {
                ty: variable.ty.clone(),
                is_parameter: parameters.contains(&id),
                is_alias: variable.role == VariableRole::Alias,
            };
            // Two blocks may each have a variable of one name.
            let known = declared.entry(Place::of_variable(ir, id)).or_insert(new);
            if known.ty != variable.ty {
                known.ty = Type::Any;
            }
        }
        let mut records = Table::default();
        for class in ir.classes.values() {
            let fields = class.fields.iter().map(|it| (it.name.clone(), it.ty.clone()));
            records.add(class.is_record.then(|| fields.collect()));
        }
        let routines = |test: fn(&pseudo_ir::Function) -> bool| {
            ir.functions.values().filter(|it| test(it)).map(|it| it.name.clone()).collect()
        };
        Variables {
            declared,
            records,
            made_up: routines(pseudo_ir::Function::is_made_up),
            returning_chars: routines(|it| it.result == ReturnType::Required(Type::Char)),
            ignores_case: program.dialect().0.lexicon.ignores_case,
        }
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Place> {
        self.declared.keys()
    }

    /// Whether two names, indexes or fields are the same, however they are spaced and quoted.
    pub(super) fn is_same(&self, one: &str, other: &str) -> bool {
        let plain = |step: &str| match step.contains(['"', '\'']) {
            true => step.replace('\'', "\""),
            false if self.ignores_case => step.replace(' ', "").to_lowercase(),
            false => step.replace(' ', ""),
        };
        one == other || plain(one) == plain(other)
    }

    pub(super) fn is_parameter(&self, place: &Place) -> bool {
        self.declared.get(&place.prefix(1)).is_some_and(|it| it.is_parameter)
    }

    pub(super) fn is_alias(&self, place: &Place) -> bool {
        self.declared.get(&place.prefix(1)).is_some_and(|it| it.is_alias)
    }

    pub(super) fn is_char(&self, place: &Place) -> bool {
        self.type_of(place) == Some(&Type::Char)
    }

    pub(super) fn is_made_up(&self, routine: &str) -> bool {
        self.made_up.contains(routine)
    }

    pub(super) fn returns_char(&self, routine: &str) -> bool {
        self.returning_chars.contains(routine)
    }

    /// `None` if the program can have no such place.
    pub(super) fn type_of(&self, place: &Place) -> Option<&Type> {
        let whole = &self.declared.get(&place.prefix(1))?.ty;
        place.steps[1..].iter().try_fold(whole, |ty, step| match (ty, step.strip_prefix('.')) {
            (Type::Array(array), None) => {
                let is_within = |(bounds, index): (&Option<Bounds>, i64)| {
                    bounds.is_none_or(|bounds| bounds.contains(index))
                };
                let indexes = indexes_of(step).unwrap_or_default();
                array.dimensions.iter().zip(indexes).all(is_within).then_some(&array.element)
            }
            (Type::Instance(class), Some(name)) => {
                let Some(fields) = &self.records[pseudo_ir::Id::new(class.index())] else {
                    return Some(&Type::Any);
                };
                fields.iter().find(|(field, _)| self.is_same(field, name)).map(|(_, ty)| ty)
            }
            (Type::Any, _) | (Type::List | Type::Vector | Type::Tuple | Type::Map(_), None) => {
                Some(&Type::Any)
            }
            _ => None,
        })
    }

    /// Every element of a small array whose bounds are declared.
    pub(super) fn elements(&self, array: &Place) -> Option<Vec<Place>> {
        let Type::Array(ty) = self.type_of(array)? else { return None };
        let dimensions: Vec<Bounds> = ty.dimensions.iter().copied().collect::<Option<_>>()?;
        let count = dimensions.iter().try_fold(1, |count, it| it.length().checked_mul(count))?;
        if dimensions.is_empty() || !(1..=MOST_LISTED_ELEMENTS).contains(&count) {
            return None;
        }
        let mut lists = vec![Vec::new()];
        for Bounds { low, high } in dimensions {
            let longer = |list: Vec<String>| {
                (low..=high).map(move |index| [&list[..], &[index.to_string()]].concat())
            };
            lists = lists.into_iter().flat_map(longer).collect();
        }
        Some(lists.iter().map(|list| array.then(&format!("[{}]", list.join(", ")))).collect())
    }
}
