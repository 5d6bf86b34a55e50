//! A compiled program: its routines, classes, enumerations and constants.
//!
//! Loading a program again adds to the image, so that the values of an interactive session stay
//! valid. The ids of classes and enumerations here, also those inside types, are the image's own.

use indexmap::IndexSet;
use pseudo_ir::{ClassId, Conventions, EnumId, Id, Name, Table};

pub(crate) type RoutineId = Id<Routine>;

/// The name of a field or a method, as a number.
pub(crate) type Symbol = Id<Name>;

pub(crate) struct Image {
    pub(crate) conventions: &'static Conventions,
    pub(crate) routines: Table<Routine>,
    pub(crate) classes: Vec<Class>,
    pub(crate) enumerations: Vec<Enumeration>,
    pub(crate) symbols: IndexSet<Name, foldhash::fast::FixedState>,
}

pub(crate) struct Routine {
    pub(crate) name: Name,
}

pub(crate) struct Class {
    pub(crate) name: Name,
    pub(crate) is_record: bool,
    /// Itself and then its ancestors, in the order that members are looked for.
    pub(crate) lineage: Vec<ClassId>,
    /// Inherited ones too. A field's position here is its slot in an instance.
    pub(crate) fields: IndexSet<Symbol, foldhash::fast::FixedState>,
    pub(crate) text_method: Option<RoutineId>,
}

pub(crate) struct Enumeration {
    pub(crate) name: Name,
    pub(crate) members: Vec<Name>,
}

impl Image {
    pub(crate) fn class(&self, class: ClassId) -> &Class {
        &self.classes[class.index()]
    }

    pub(crate) fn enumeration(&self, enumeration: EnumId) -> &Enumeration {
        &self.enumerations[enumeration.index()]
    }

    pub(crate) fn name(&self, symbol: Symbol) -> &Name {
        &self.symbols[symbol.index()]
    }

    pub(crate) fn inherits(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.class(class).lineage.contains(&ancestor)
    }
}
