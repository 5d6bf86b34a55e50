//! Finding fields, statics and methods by name.

use pseudo_ir::{ClassId, Intrinsic};
use pseudo_source::wording::with_article;
use pseudo_source::{Code, suggest};

use super::general::unset_variable;
use super::{Flow, Vm};
use crate::fault::{Failure, Outcome};
use crate::heap::{Closure, Handle, Instance};
use crate::image::{Member, RoutineId, RoutineKind, Symbol};
use crate::value::Value;

/// An instance starts with room for no more fields than this, unless they are declared.
const MOST_RESERVED: usize = 16;

/// What a name leads to, on some value.
pub(super) enum Found {
    Value(Value),
    /// A method that takes that value as its first argument.
    Method(RoutineId),
    Builtin(Intrinsic),
}

impl Vm {
    /// `sort` says what was wanted, in case nothing is found.
    pub(super) fn find_member(&mut self, owner: Value, name: Symbol, sort: &str) -> Outcome<Found> {
        let member = match owner {
            Value::Instance(instance) => {
                let class = self.heap[instance].class;
                if let Some(slot) = self.slot_in_use(instance, name) {
                    self.caches.slots.insert(class, name, slot as u32);
                    return Ok(Found::Value(self.heap.fields(instance)[slot]));
                }
                self.image.member(class, name)
            }
            Value::Class(class) => self.image.member(class, name),
            _ => {
                let builtin = self.image.builtin_methods.get(&(self.heap.kind(owner), name));
                return builtin
                    .map(|&intrinsic| Found::Builtin(intrinsic))
                    .ok_or_else(|| self.no_member(owner, name, sort).into());
            }
        };
        match member.ok_or_else(|| self.no_member(owner, name, sort))? {
            Member::Method(routine)
                if matches!(owner, Value::Instance(_))
                    && self.image.routines[routine].kind == RoutineKind::Method =>
            {
                Ok(Found::Method(routine))
            }
            Member::Method(routine) => Ok(Found::Value(Value::Routine(routine))),
            Member::Added(value) => Ok(Found::Value(value)),
            Member::Static(global) => match self.stack[global.0 as usize] {
                Value::Unset => Err(Failure {
                    subject: None,
                    message: format!("`{}` has no value yet", self.image.name(name)),
                    ..unset_variable()
                }
                .into()),
                value => Ok(Found::Value(value)),
            },
        }
    }

    fn slot_in_use(&self, instance: Handle<Instance>, name: Symbol) -> Option<usize> {
        let slot = self.image.class(self.heap[instance].class).fields.get_index_of(&name)?;
        self.heap
            .field(instance, slot)
            .is_some_and(|value| !matches!(value, Value::Unset))
            .then_some(slot)
    }

    pub(super) fn get_field(&mut self, owner: Value, name: Symbol) -> Outcome<Value> {
        let callee = match self.find_member(owner, name, self.image.conventions.words.field)? {
            Found::Value(value) => return Ok(value),
            Found::Method(routine) => Value::Routine(routine),
            Found::Builtin(intrinsic) => Value::Intrinsic(intrinsic),
        };
        Ok(Value::Closure(self.heap.add(Closure {
            callee,
            is_method: true,
            captured: vec![owner],
        })))
    }

    pub(super) fn set_field(&mut self, owner: Value, name: Symbol, value: Value) -> Outcome<Flow> {
        match owner {
            Value::Instance(instance) => {
                let class = self.heap[instance].class;
                let (slot, is_new) = self.image.classes[class.index()].fields.insert_full(name);
                if is_new {
                    self.forget_methods(name);
                    self.reserve_field(class, slot);
                }
                self.caches.slots.insert(class, name, slot as u32);
                self.heap.extend_instance(instance, slot);
                self.heap.fields_mut(instance)[slot] = value;
            }
            Value::Class(class) => self.set_static(class, name, value),
            _ => {
                return Err(self.no_member(owner, name, self.image.conventions.words.field).into());
            }
        }
        Ok(Flow::Next)
    }

    /// Has the class's later instances start with room for a field that one has been given.
    fn reserve_field(&mut self, class: ClassId, slot: usize) {
        if slot < MOST_RESERVED {
            self.image.classes[class.index()].blank.resize(slot + 1, Value::Unset);
            #[cfg(feature = "native")]
            self.tier.forget_class(class);
        }
    }

    fn set_static(&mut self, class: ClassId, name: Symbol, value: Value) {
        let members = &mut self.image.classes[class.index()].members;
        if let Some(Member::Static(global)) = members.get(&name) {
            self.stack[global.0 as usize] = value;
        } else if !matches!(members.insert(name, Member::Added(value)), Some(Member::Added(_))) {
            self.forget_methods(name);
        }
    }

    /// A new field or static may hide a method that has been cached.
    #[cfg_attr(not(feature = "native"), expect(unused_variables))]
    fn forget_methods(&mut self, name: Symbol) {
        self.caches.methods.clear();
        #[cfg(feature = "native")]
        self.tier.forget_method(name);
    }

    pub(super) fn refer_to_field(&self, owner: Value, name: Symbol) -> Outcome<Value> {
        if let Value::Instance(instance) = owner
            && let Some(slot) = self.slot_in_use(instance, name)
        {
            return Ok(Value::Field(instance, slot as u32));
        }
        Err(self.no_member(owner, name, self.image.conventions.words.field).into())
    }

    #[cold]
    fn no_member(&self, owner: Value, name: Symbol, sort: &str) -> Failure {
        let (image, name) = (&self.image, self.image.name(name));
        let members_of = |class: ClassId| {
            image.class(class).lineage.iter().flat_map(|&class| image.class(class).members.keys())
        };
        let (what, known): (String, Vec<&Symbol>) = match owner {
            Value::Null => {
                return self.null_used(format!("holds nothing, so it has no {sort} `{name}`"));
            }
            Value::Class(class) => ("a class".into(), members_of(class).collect()),
            Value::Instance(instance) => {
                let class = self.heap[instance].class;
                (
                    with_article(&self.kind_name(owner)),
                    image.class(class).fields.iter().chain(members_of(class)).collect(),
                )
            }
            _ => {
                let methods =
                    image.builtin_methods.keys().filter(|(kind, _)| *kind == self.heap.kind(owner));
                (with_article(&self.kind_name(owner)), methods.map(|(_, name)| name).collect())
            }
        };
        let help =
            match suggest::closest(name, known.into_iter().map(|&symbol| &**image.name(symbol))) {
                Some(meant) => format!("Did you mean `{meant}`?"),
                None => "Check the spelling, and that this is the value you meant.".into(),
            };
        Failure::about(Code::UnknownMember, 0, format!("is {what} with no {sort} called `{name}`"))
            .help(help)
    }
}
