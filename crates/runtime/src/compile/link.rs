//! Gives a program's definitions their places in the image.

use std::cell::RefCell;
use std::sync::Arc;

use pseudo_ir::{ClassId, Constant, EnumId, FunctionId, Name, Owner, Program, Type, VariableId};
use pseudo_source::{Sources, Span};

use crate::bytecode::Global;
use crate::heap::Heap;
use crate::image::{Class, Enumeration, Identity, Image, Map, Member, Routine, RoutineId, Set};
use crate::value::Value;

pub(super) struct Links {
    /// For each variable; only a global has one.
    globals: Vec<Option<Global>>,
    classes: Vec<ClassLinks>,
    enumerations: Vec<EnumId>,
    first_function: usize,
    pub(super) main: RoutineId,
    /// Whether a field has the same slot in all the classes that inherit it.
    pub(super) slots_are_fixed: bool,
    /// The constants that are in the heap, by address. Each is kept, so that no other takes its address.
    stored: RefCell<Map<usize, (Constant, Value)>>,
}

#[derive(Clone, Copy)]
pub(super) struct ClassLinks {
    pub(super) id: ClassId,
    /// Initialises the fields of a new instance that are not constant, if it has any.
    pub(super) field_initialiser: Option<RoutineId>,
    /// Initialises its own statics, if it has any.
    pub(super) static_initialiser: Option<RoutineId>,
    /// Initialises its statics and its ancestors', if they are too many to check wherever it is used.
    pub(super) preparer: Option<RoutineId>,
    pub(super) maker: Option<RoutineId>,
}

/// The most classes whose statics are checked where a class is used.
const MOST_CHECKED_IN_PLACE: usize = 4;

/// Numbers the definitions of one sort, keeping the numbers that they had before.
struct Numbering<'a> {
    sources: &'a Sources,
    known: &'a mut Set<Identity>,
    seen: Map<Identity, usize>,
}

impl Numbering<'_> {
    fn number(&mut self, name: &Name, span: Span) -> usize {
        let start = self.sources.file_of(span).start;
        let file = self.sources.files().partition_point(|file| file.start < start);
        let mut identity =
            Identity { name: name.clone(), file, offset: span.start as usize - start, repeat: 0 };
        identity.repeat =
            *self.seen.entry(identity.clone()).and_modify(|times| *times += 1).or_default();
        self.known.insert_full(identity).0
    }
}

impl Links {
    pub(super) fn new(
        image: &mut Image,
        heap: &mut Heap,
        program: &Program,
        sources: &Sources,
    ) -> Links {
        let numbering = |known| Numbering { sources, known, seen: Map::default() };
        let mut globals = numbering(&mut image.globals);
        let mut classes = numbering(&mut image.class_identities);
        let mut enumerations = numbering(&mut image.enumeration_identities);

        // Routines are numbered in the order that they are compiled.
        let mut add_routine =
            |is_needed: bool| is_needed.then(|| image.routines.add(Routine::default()));
        let first_function = program
            .functions
            .ids()
            .filter_map(|_| add_routine(true))
            .min()
            .map_or(0, RoutineId::index);
        let classes = program.classes.iter().map(|(id, class)| {
            let mut fields = program.lineage(id).flat_map(|class| &program.classes[class].fields);
            let with_statics =
                program.lineage(id).filter(|&class| !program.classes[class].statics.is_empty());
            ClassLinks {
                id: ClassId::new(classes.number(&class.name, class.span)),
                field_initialiser: add_routine(
                    fields.any(|field| field.initial_value.as_constant().is_none()),
                ),
                static_initialiser: add_routine(!class.statics.is_empty()),
                preparer: add_routine(with_statics.count() > MOST_CHECKED_IN_PLACE),
                maker: add_routine(!class.is_record),
            }
        });
        let classes = classes.collect();
        let links = Links {
            globals: (program.variables.values())
                .map(|it| {
                    (it.owner == Owner::Main)
                        .then(|| Global(globals.number(&it.name, it.span) as u32))
                })
                .collect(),
            classes,
            enumerations: program
                .enumerations
                .values()
                .map(|it| EnumId::new(enumerations.number(&it.name, it.span)))
                .collect(),
            first_function,
            main: image.routines.add(Routine::default()),
            slots_are_fixed: program.classes.values().all(|class| class.bases.len() <= 1),
            stored: RefCell::default(),
        };
        links.describe_enumerations(image, program);
        image.classes.resize_with(image.class_identities.len(), Class::default);
        program.classes.ids().for_each(|class| links.describe_class(image, heap, program, class));
        for method in program.conventions.methods {
            let name = image.symbol(&method.name.into());
            image.builtin_methods.insert((method.receiver, name), method.intrinsic);
        }
        links
    }

    fn describe_enumerations(&self, image: &mut Image, program: &Program) {
        for (id, enumeration) in program.enumerations.iter() {
            if self.enumerations[id.index()].index() == image.enumerations.len() {
                let members = enumeration.members.iter().map(|(name, _)| name.clone()).collect();
                image.enumerations.push(Enumeration { name: enumeration.name.clone(), members });
            }
        }
    }

    fn describe_class(&self, image: &mut Image, heap: &mut Heap, program: &Program, id: ClassId) {
        let (class, links) = (&program.classes[id], self.class(id));
        let mut described = std::mem::take(&mut image.classes[links.id.index()]);
        described.name = class.name.clone();
        described.is_record = class.is_record;
        described.lineage = program.lineage(id).map(|class| self.class(class).id).collect();
        described.text_method = class.text_method.map(|function| self.function(function));
        described.item_method = class.item_method.map(|function| self.function(function));
        let specials = class.specials.iter();
        described.specials = specials.map(|&(what, it)| (what, self.function(it))).collect();
        image.has_specials |= !class.specials.is_empty();
        described.maker = links.maker;
        for field in program.lineage(id).rev().flat_map(|class| &program.classes[class].fields) {
            let (slot, _) = described.fields.insert_full(image.symbol(&field.name));
            described.blank.resize(described.blank.len().max(slot + 1), Value::Unset);
            described.blank[slot] = field
                .initial_value
                .as_constant()
                .map_or(Value::Null, |constant| self.value(heap, constant));
        }
        let fields = class.fields.iter().filter(|_| class.is_record);
        described.field_types = fields.map(|field| self.ty(&field.ty)).collect();
        for method in &class.methods {
            described
                .members
                .insert(image.symbol(&method.name), Member::Method(self.function(method.function)));
        }
        for member in &class.statics {
            let name = image.symbol(&program.variables[member.variable].name);
            described
                .members
                .extend(self.global(member.variable).map(|global| (name, Member::Static(global))));
        }
        image.classes[links.id.index()] = described;
    }

    pub(super) fn global(&self, variable: VariableId) -> Option<Global> {
        self.globals[variable.index()]
    }

    pub(super) fn function(&self, function: FunctionId) -> RoutineId {
        RoutineId::new(self.first_function + function.index())
    }

    pub(super) fn class(&self, class: ClassId) -> ClassLinks {
        self.classes[class.index()]
    }

    pub(super) fn value(&self, heap: &mut Heap, constant: &Constant) -> Value {
        match constant {
            Constant::Null => Value::Null,
            Constant::Bool(truth) => Value::Bool(*truth),
            Constant::Int(number) => Value::Int(*number),
            Constant::BigInt(number) => i64::try_from(&**number).map_or_else(
                |_| self.once(constant, number, || Value::Big(heap.add((**number).clone()))),
                Value::Int,
            ),
            Constant::Real(number) => Value::Real(*number),
            Constant::Text(text) => self.once(constant, text, || heap.add_constant_text(text)),
            Constant::Date(date) => Value::Date(*date),
            Constant::Enum(id, position) => Value::Enum(self.enumerations[id.index()], *position),
            Constant::Kind(kind) => Value::Kind(*kind),
            Constant::Intrinsic(intrinsic) => Value::Intrinsic(*intrinsic),
        }
    }

    /// Every use of a named constant shares its `contents`, which may be vast.
    fn once<T: ?Sized>(
        &self,
        constant: &Constant,
        contents: &Arc<T>,
        store: impl FnOnce() -> Value,
    ) -> Value {
        let (mut stored, address) = (self.stored.borrow_mut(), Arc::as_ptr(contents).addr());
        stored.entry(address).or_insert_with(|| (constant.clone(), store())).1
    }

    /// A type, with the image's ids in it.
    pub(super) fn ty(&self, ty: &Type) -> Type {
        match ty {
            Type::Enum(id) => Type::Enum(self.enumerations[id.index()]),
            Type::Instance(id) => Type::Instance(self.class(*id).id),
            Type::Array(array) => Type::array(self.ty(&array.element), array.dimensions.clone()),
            Type::Map(map) => Type::map(self.ty(&map.key), self.ty(&map.value), map.capacity),
            Type::Set(member) => Type::Set(self.ty(member).into()),
            Type::Reference(target) => Type::Reference(self.ty(target).into()),
            simple => simple.clone(),
        }
    }
}
