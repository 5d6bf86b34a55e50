//! The program's own types: their bases, their fields and which methods override which.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use pseudo_frontend::{Scopes, Word, errors};
use pseudo_ir::{Class, ClassId, Constant, Expr, ExprKind, Field, Method, Name, Type};
use pseudo_source::{Code, Diagnostic, MAX_NESTING, Span};

use super::Lowerer;
use super::functions::Routine;
use super::names::{Meaning, Symbol};
use crate::ast::{Definition, File, Passing, Purpose, Side, TypeDefinition};
use crate::check::{cycles, types};

/// What a type declares itself.
pub(super) struct Members {
    pub(super) names: Scopes<Symbol>,
    methods: HashMap<Purpose, Vec<Rc<Routine>>>,
    selectors: HashSet<Name>,
}

impl Lowerer<'_, '_> {
    pub(super) fn name_class(&mut self, definition: &TypeDefinition) {
        let name = &definition.name;
        let class = Class { extent: definition.extent, ..Class::new(name.text.clone(), name.span) };
        let class = self.cx.program.classes.add(class);
        let names = Scopes::new(false);
        self.members.push(Members { names, methods: HashMap::new(), selectors: HashSet::new() });
        self.class_at.insert(name.span, class);
        let ty = if definition.has_gap { Type::Invalid } else { Type::Instance(class) };
        self.define(name, Meaning::Type(ty));
    }

    /// Runs a step with the type's members in sight.
    pub(super) fn within(
        &mut self,
        definition: &TypeDefinition,
        step: impl FnOnce(&mut Self, ClassId),
    ) {
        self.class = self.class_at.get(&definition.name.span).copied();
        if let Some(class) = self.class {
            step(self, class);
        }
        self.class = None;
    }

    pub(super) fn declare_classes(&mut self, file: &File) {
        let class_of =
            |definition: &TypeDefinition| self.class_at.get(&definition.name.span).copied();
        let mut classes: Vec<_> = file.types().filter_map(|it| Some((class_of(it)?, it))).collect();
        classes.iter().for_each(|&(class, definition)| self.set_base(class, definition));
        for &(class, definition) in &classes {
            if self.ancestors(class).nth(MAX_NESTING).is_some() {
                self.report(errors::too_deep("Types", definition.name.span));
                self.cx.doubt_blocks();
                self.cx.program.classes[class].bases.clear();
            }
        }
        for &(class, _) in &classes {
            self.cx.program.classes[class].ancestors = self.ancestors(class).collect();
        }
        classes.sort_by_key(|&(class, _)| self.cx.program.classes[class].ancestors.len());
        for (_, definition) in classes {
            self.within(definition, |this, class| this.declare_members(class, definition));
        }
    }

    fn ancestors(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let base = |class: &ClassId| self.cx.program.classes[*class].bases.first().copied();
        std::iter::successors(base(&class), base)
    }

    fn set_base(&mut self, class: ClassId, definition: &TypeDefinition) {
        let Some(path) = &definition.base else { return };
        let error =
            |message: String| Diagnostic::error(Code::InvalidInheritance, path.span(), message);
        match self.named_type(path) {
            Type::Any => return,
            Type::Invalid => {}
            Type::Instance(base) => {
                if base != class && !self.ancestors(base).take(MAX_NESTING).any(|it| it == class) {
                    return self.cx.program.classes[class].bases.push(base);
                }

                let name = self.cx.quote(definition.name.span);
                let error = error(format!("`{name}` would be its own base"));
                self.report(error.help("Choose a base that does not inherit from this type."));
            }
            other => {
                let error = error(format!("A type cannot inherit from {}", self.describe(&other)));
                self.report(error.help("Give the type a field of that type instead."));
            }
        }
        // Whatever it seems to lack may be something that it was meant to inherit.
        self.cx.doubt_names_in(definition.extent);
        self.bind(&definition.name, Meaning::Type(Type::Invalid));
    }

    fn declare_members(&mut self, class: ClassId, definition: &TypeDefinition) {
        self.declare(&definition.declarations);
        definition.methods.iter().for_each(|method| self.declare_method(class, method));
        let first = |purpose| self.overloads(class, &purpose).first().map(|it| it.function);
        let (constructor, text_method) =
            (first(Purpose::Construct), first(Purpose::Convert(Type::Text)));
        let class = &mut self.cx.program.classes[class];
        class.constructor = constructor;
        (class.text_method, class.item_method) = (text_method, text_method);
    }

    fn inherited(&self, class: ClassId, name: &str) -> Option<&Symbol> {
        self.member_scopes(class).skip(1).find_map(|scope| scope.get(name))
    }

    /// Its starting value comes once every type is known.
    pub(super) fn add_field(&mut self, name: &Word, ty: &Type) {
        let Some(class) = self.class else { return };
        match self.inherited(class, &name.text) {
            Some(Symbol { meaning: Meaning::Field(before), .. }) if before == ty => {}
            Some(&Symbol { span, .. }) => self.report(errors::duplicate(name, span)),
            None => self.dispatchers.add_field(class, &name.text, ty),
        }
        self.bind(name, Meaning::Field(ty.clone()));
        let start = Constant::Null.at(name.span);
        let field = Field { name: name.text.clone(), span: name.span, ty: ty.clone(), start };
        self.cx.program.classes[class].fields.push(field);
    }

    fn declare_method(&mut self, class: ClassId, definition: &Definition) {
        let (name, purpose) = (&definition.signature.name, &definition.signature.purpose);
        let mut routine = self.routine(definition);
        if let Purpose::Named(_) = purpose {
            match self.member(class, &name.text) {
                Some(Symbol { meaning: Meaning::Method, .. }) => {}
                Some(&Symbol { span, .. }) => self.report(errors::duplicate(name, span)),
                None => self.bind(name, Meaning::Method),
            }
        }
        let own = self.members[class.index()].methods.get(purpose).cloned().unwrap_or_default();
        let is_distinct = self.is_distinct(&routine, &own);
        routine.selector = match self.overridden(class, &routine) {
            Some(inherited) => inherited.selector.clone(),
            None => self.new_selector(class, &routine),
        };
        let routine = Rc::new(routine);
        self.routine_at.insert(name.span, Rc::clone(&routine));
        if is_distinct {
            let method = Method { name: routine.selector.clone(), function: routine.function };
            self.cx.program.classes[class].methods.push(method);
            self.dispatchers.add_method(class, &routine);
            let members = &mut self.members[class.index()];
            members.selectors.insert(routine.selector.clone());
            members.methods.entry(purpose.clone()).or_default().push(routine);
        }
    }

    /// The inherited method with the same parameters, if this one's result will do for that one's.
    fn overridden(&mut self, class: ClassId, routine: &Routine) -> Option<Rc<Routine>> {
        let program = &self.cx.program;
        let base = *program.classes[class].bases.first()?;
        let takes_over = |inherited: &Rc<Routine>| {
            let results_agree = match (&routine.result, &inherited.result) {
                (Some(new), Some(old)) => types::is_subtype(program, new, old),
                (new, old) => new == old,
            };
            results_agree
                && routine.has_parameters_of(inherited)
                && !self.members[class.index()].selectors.contains(&inherited.selector)
        };
        let inherited = self.overloads(base, &routine.purpose).into_iter().find(takes_over)?;
        let references = |routine: &Routine| -> Vec<bool> {
            routine.parameters.iter().map(|it| it.passing == Passing::Reference).collect()
        };
        if routine.purpose != Purpose::Construct && references(routine) != references(&inherited) {
            let message = "This method differs from the one that it overrides in its use of `@ref`";
            let error = Diagnostic::error(Code::InvalidInheritance, routine.span, message)
                .also(inherited.span, "it overrides this")
                .help("Mark the same parameters with `@ref` in both.");
            self.report(error);
        }
        Some(inherited)
    }

    /// A name that says what the method is for, and that none of the type's other members has.
    fn new_selector(&self, class: ClassId, routine: &Routine) -> Name {
        let word = |ty: &Type| {
            let name = self.cx.type_name(ty);
            name.split('[').next().unwrap_or_default().to_lowercase()
        };
        let stem = match &routine.purpose {
            Purpose::Named(name) => name.to_string(),
            Purpose::Construct => "construct".into(),
            Purpose::Convert(ty) => format!("to_{}", word(ty)),
            Purpose::GetItem => "get_item".into(),
            Purpose::SetItem => "set_item".into(),
            Purpose::Operator(op, _) if routine.is_unary() => format!("unary_{}", op.word()),
            Purpose::Operator(op, Side::Left) => op.word().into(),
            Purpose::Operator(op, Side::Right) => format!("reversed_{}", op.word()),
        };
        let typed =
            routine.parameters.iter().fold(stem.clone(), |name, it| name + "_" + &word(&it.ty));
        let is_free = |selector: &String| {
            let is_own_name =
                matches!(&routine.purpose, Purpose::Named(name) if **name == **selector);
            let mut lineage = self.cx.program.lineage(class).map(|it| &self.members[it.index()]);
            (is_own_name || self.member(class, selector).is_none())
                && !lineage.any(|members| members.selectors.contains(selector.as_str()))
        };
        let numbered = format!("{typed}_{}", routine.function.index());
        [stem, typed].into_iter().find(is_free).unwrap_or(numbered).into()
    }

    /// A type's methods for a purpose, its own first. Constructors are inherited all or none.
    pub(super) fn overloads(&self, class: ClassId, purpose: &Purpose) -> Vec<Rc<Routine>> {
        let lineage = self.cx.program.lineage(class);
        let levels = lineage.filter_map(|class| self.members[class.index()].methods.get(purpose));
        let levels = levels.take(if *purpose == Purpose::Construct { 1 } else { usize::MAX });
        let mut seen = HashSet::new();
        levels.flatten().filter(|routine| seen.insert(&routine.selector)).cloned().collect()
    }

    /// An instance made with no arguments, if the type allows that.
    pub(super) fn default_instance(&self, class: ClassId, span: Span) -> Option<Expr> {
        let constructors = self.overloads(class, &Purpose::Construct);
        let constructor =
            constructors.iter().find(|it| it.parameters.is_empty()).map(|it| it.function);
        let new = ExprKind::New { class, constructor, arguments: Vec::new().into() };
        (constructor.is_some() || constructors.is_empty())
            .then(|| new.at(Type::Instance(class), span))
    }

    /// Gives every field its starting value. One whose construction would lead back to itself
    /// stays void.
    pub(super) fn start_fields(&mut self) {
        let made = |field: &Field| match field.ty {
            Type::Instance(class) => self.default_instance(class, field.span).map(|_| class),
            _ => None,
        };
        let needs = |class: &Class| {
            let needed = class.fields.iter().filter_map(made).chain(class.bases.iter().copied());
            needed.map(ClassId::index).collect()
        };
        let needs: Vec<Vec<usize>> = self.cx.program.classes.values().map(needs).collect();
        let cycle = cycles::components(&needs);
        for class in self.cx.program.classes.ids() {
            let mut fields = std::mem::take(&mut self.cx.program.classes[class].fields);
            for field in &mut fields {
                if !matches!(field.ty, Type::Instance(it) if cycle[it.index()] == cycle[class.index()])
                {
                    field.start = self.starting_value(&field.ty, field.span);
                }
            }
            self.cx.program.classes[class].fields = fields;
        }
    }
}
