//! The classes' families and functions, and which method a name leads to.

use std::collections::HashMap;

use pseudo_ir::{ClassId, FunctionId, Home, Program, Type};
use pseudo_source::sorting::sort_by_rank;

pub(crate) struct Classes<'a> {
    program: &'a Program,
    families: Vec<Vec<ClassId>>,
    functions: Vec<Vec<FunctionId>>,
    methods: HashMap<(ClassId, &'a str), FunctionId>,
    by_name: HashMap<&'a str, Vec<FunctionId>>,
    /// The constructor of its own that each class has as `__init__`.
    initialisers: Vec<Option<FunctionId>>,
    /// Whether some object prints otherwise inside a container than alone.
    pub have_item_forms: bool,
    pub have_specials: bool,
}

impl<'a> Classes<'a> {
    pub(crate) fn of(program: &'a Program) -> Classes<'a> {
        let count = program.classes.len();
        let mut classes = Classes {
            program,
            families: vec![Vec::new(); count],
            functions: vec![Vec::new(); count],
            methods: HashMap::new(),
            by_name: HashMap::new(),
            initialisers: vec![None; count],
            have_specials: program.has_specials(),
            have_item_forms: program.classes.values().any(|it| it.item_method != it.text_method),
        };
        for (id, class) in program.classes.iter() {
            program.lineage(id).for_each(|it| classes.families[it.index()].push(id));
            for method in &class.methods {
                classes.methods.insert((id, &method.name), method.function);
                classes.by_name.entry(&method.name).or_default().push(method.function);
            }
        }
        for (id, function) in program.functions.iter() {
            if let Some(class) = class_of(function.home) {
                classes.functions[class.index()].push(id);
            }
            if let Home::Constructor(class) = function.home {
                classes.initialisers[class.index()].get_or_insert(id);
            }
        }
        for functions in &mut classes.functions {
            sort_by_rank(functions, |&it| program.functions[it].span.start.into());
        }
        classes
    }

    /// The class and those below it.
    pub(crate) fn family(&self, class: ClassId) -> &[ClassId] {
        &self.families[class.index()]
    }

    /// Its own methods and constructors, in source order.
    pub(crate) fn functions(&self, class: ClassId) -> &[FunctionId] {
        &self.functions[class.index()]
    }

    pub(crate) fn own_initialiser(&self, class: ClassId) -> Option<FunctionId> {
        self.initialisers[class.index()]
    }

    /// What calling the class runs in Python.
    pub(crate) fn initialiser(&self, class: ClassId) -> Option<FunctionId> {
        self.program.lineage(class).find_map(|it| self.own_initialiser(it))
    }

    pub(crate) fn own_method(&self, class: ClassId, name: &str) -> Option<FunctionId> {
        self.methods.get(&(class, name)).copied()
    }

    pub(crate) fn methods_named(&self, name: &str) -> &[FunctionId] {
        self.by_name.get(name).map_or(&[], |methods| methods)
    }

    /// A method with the parameters of the one that a call will find.
    pub(crate) fn likely_method(&self, receiver: &Type, name: &str) -> Option<FunctionId> {
        match receiver {
            Type::Instance(class) => {
                self.program.lineage(*class).find_map(|it| self.own_method(it, name))
            }
            _ => self.methods_named(name).first().copied(),
        }
    }
}

/// The class in whose body a function is written.
pub(crate) fn class_of(home: Home) -> Option<ClassId> {
    match home {
        Home::Method(class) | Home::Constructor(class) | Home::Static(class) => Some(class),
        Home::TopLevel | Home::Nested(_) => None,
    }
}
