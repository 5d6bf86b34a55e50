//! A compiled program: its code, routines, classes, enumerations and globals.
//!
//! Loading a program again adds to the image, so that the values of an interactive session stay
//! valid. The ids of classes and enumerations here, also those inside types, are the image's own.

use foldhash::fast::FixedState;
use indexmap::{IndexMap, IndexSet};
use pseudo_ir::{
    ClassId, Conventions, EnumId, Id, Intrinsic, Kind, Name, Special, Table, Type, VariableId,
};

use crate::bytecode::{Code, Entry, Global, Storage};
use crate::value::Value;

pub(crate) type RoutineId = Id<Routine>;

/// The name of a field or a method, as a number.
pub(crate) type Symbol = Id<Name>;

pub(crate) type Map<K, V> = IndexMap<K, V, FixedState>;
pub(crate) type Set<T> = IndexSet<T, FixedState>;

pub(crate) struct Image {
    pub(crate) conventions: &'static Conventions,
    pub(crate) code: Code,
    /// In the order of their code. The first is the one through which operations call back.
    pub(crate) routines: Table<Routine>,
    pub(crate) classes: Vec<Class>,
    /// Whether any class has some.
    pub(crate) has_specials: bool,
    pub(crate) enumerations: Vec<Enumeration>,
    pub(crate) symbols: Set<Name>,
    pub(crate) builtin_methods: Map<(Kind, Symbol), Intrinsic>,
    /// What lies at the bottom of the stack.
    pub(crate) globals: Set<Identity>,
    pub(crate) class_identities: Set<Identity>,
    pub(crate) enumeration_identities: Set<Identity>,
    /// The imported files whose statements have been loaded.
    pub(crate) imports: Set<String>,
}

/// What makes a definition the same one when the program is loaded again.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Identity {
    pub(crate) name: Name,
    pub(crate) file: usize,
    pub(crate) offset: usize,
    /// Tells apart temporaries that share all the rest.
    pub(crate) repeat: usize,
}

#[derive(Default)]
pub(crate) struct Routine {
    pub(crate) name: Name,
    /// Its name in a message, which for a method says its class.
    pub(crate) title: Name,
    pub(crate) kind: RoutineKind,
    pub(crate) entry: Entry,
    pub(crate) end: u32,
    pub(crate) parameters: Vec<Parameter>,
    /// Those that people are shown, parameters first.
    pub(crate) variables: Vec<(Name, Storage)>,
    /// What each of those is in the IR.
    pub(crate) declarations: Vec<VariableId>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum RoutineKind {
    Main,
    Function,
    /// Its first parameter is the receiver.
    Method,
    /// Made by the compiler, and left out of call chains.
    #[default]
    Hidden,
}

#[derive(Clone)]
pub(crate) struct Parameter {
    pub(crate) name: Name,
    pub(crate) has_default: bool,
}

#[derive(Default)]
pub(crate) struct Class {
    pub(crate) name: Name,
    pub(crate) is_record: bool,
    /// Itself and then its ancestors, in the order that members are looked for.
    pub(crate) lineage: Vec<ClassId>,
    /// Inherited ones too. A field's position here is its slot in an instance.
    pub(crate) fields: Set<Symbol>,
    /// What a new instance's fields hold before those that are not constant are initialised.
    pub(crate) blank: Vec<Value>,
    /// Of a record's fields.
    #[cfg_attr(not(feature = "native"), allow(dead_code))]
    pub(crate) field_types: Vec<Type>,
    /// Its own.
    pub(crate) members: Map<Symbol, Member>,
    pub(crate) text_method: Option<RoutineId>,
    pub(crate) item_method: Option<RoutineId>,
    pub(crate) specials: Vec<(Special, RoutineId)>,
    /// What calling the class runs.
    pub(crate) maker: Option<RoutineId>,
    /// Whether its statics have been initialised.
    pub(crate) is_prepared: bool,
}

/// What belongs to a class rather than to each instance.
#[derive(Clone, Copy)]
pub(crate) enum Member {
    Method(RoutineId),
    Static(Global),
    /// A static that the program added while running.
    Added(Value),
}

pub(crate) struct Enumeration {
    pub(crate) name: Name,
    pub(crate) members: Vec<Name>,
}

impl Image {
    pub(crate) fn new(conventions: &'static Conventions) -> Image {
        Image {
            conventions,
            code: Code::default(),
            routines: Table::default(),
            classes: Vec::new(),
            has_specials: false,
            enumerations: Vec::new(),
            symbols: Set::default(),
            builtin_methods: Map::default(),
            globals: Set::default(),
            class_identities: Set::default(),
            enumeration_identities: Set::default(),
            imports: Set::default(),
        }
    }

    pub(crate) fn class(&self, class: ClassId) -> &Class {
        &self.classes[class.index()]
    }

    pub(crate) fn enumeration(&self, enumeration: EnumId) -> &Enumeration {
        &self.enumerations[enumeration.index()]
    }

    pub(crate) fn symbol(&mut self, name: &Name) -> Symbol {
        Symbol::new(self.symbols.insert_full(name.clone()).0)
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &Name {
        &self.symbols[symbol.index()]
    }

    pub(crate) fn inherits(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.class(class).lineage.contains(&ancestor)
    }

    /// The nearest member of this name, in a class or its ancestors.
    pub(crate) fn member(&self, class: ClassId, name: Symbol) -> Option<Member> {
        self.class(class)
            .lineage
            .iter()
            .find_map(|&class| self.class(class).members.get(&name).copied())
    }

    /// The routine that an instruction belongs to.
    pub(crate) fn routine_at(&self, instruction: usize) -> &Routine {
        let ended = self
            .routines
            .values()
            .as_slice()
            .partition_point(|routine| routine.end as usize <= instruction);
        &self.routines[RoutineId::new(ended)]
    }

    /// The values that the image keeps alive.
    pub(crate) fn roots(&self) -> impl Iterator<Item = Value> {
        let added =
            self.classes.iter().flat_map(|class| class.members.values()).filter_map(|member| {
                match member {
                    Member::Added(value) => Some(value),
                    _ => None,
                }
            });
        let blanks = self.classes.iter().flat_map(|class| &class.blank);
        self.code.constants.values().chain(blanks).chain(added).copied()
    }
}
