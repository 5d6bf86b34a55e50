//! The program's own types: their bases, their fields and which methods override which.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use pseudo_frontend::{Scopes, Word, ancestry, cycles, errors};
use pseudo_ir::{Class, ClassId, Constant, Expr, ExprKind, Field, Method, Name, Type};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::names::{Entity, Symbol};
use super::routines::Routine;
use crate::ast::{Definition, File, Passing, Purpose, Side, TypeDefinition};
use crate::types;

/// Every call of a method looks through all its definitions, the overridden ones too.
const MOST_IN_A_LINEAGE: usize = 1000;

/// What a type declares itself.
pub(super) struct Members {
    pub(super) names: Scopes<Symbol>,
    methods: HashMap<Purpose, Vec<Rc<Routine>>>,
    selectors: HashSet<Name>,
}

impl Elaborator<'_, '_> {
    pub(super) fn name_class(&mut self, definition: &TypeDefinition) {
        let name = &definition.name;
        let class = Class { extent: definition.extent, ..Class::new(name.text.clone(), name.span) };
        let class = self.cx.program.classes.add(class);
        let names = Scopes::new(false);
        self.members.push(Members { names, methods: HashMap::new(), selectors: HashSet::new() });
        self.class_at.insert(name.span, class);
        let ty = if definition.has_gap { Type::Invalid } else { Type::Instance(class) };
        self.define(name, Entity::Type(ty));
    }

    /// Runs a step with the type's members in scope.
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

    /// A file's types are the last entries of the table of classes, in this order.
    pub(super) fn declare_classes(&mut self, file: &File) {
        let definitions: Vec<&TypeDefinition> = file.types().collect();
        let first = self.cx.program.classes.len() - definitions.len();
        let named: Vec<ancestry::Bases> =
            definitions.iter().map(|it| Vec::from_iter(self.base(it))).collect();
        let order = ancestry::link(self.cx, &named);
        for class in &order {
            let position = class.index() - first;
            if self.cx.program.classes[*class].bases.len() < named[position].len() {
                self.suppress_members_of(definitions[position]);
            }
        }
        for class in order {
            let definition = definitions[class.index() - first];
            self.within(definition, |this, class| this.declare_members(class, definition));
        }
    }

    fn base(&mut self, definition: &TypeDefinition) -> Option<(ClassId, Span)> {
        let path = definition.base.as_ref()?;
        match self.named_type(path) {
            Type::Any => return None,
            Type::Instance(base) => return Some((base, path.span())),
            Type::Invalid => {}
            other => {
                let message = format!("A type cannot inherit from {}", self.describe(&other));
                let error = Diagnostic::error(Code::InvalidInheritance, path.span(), message);
                self.report(error.help("Give the type a field of that type instead."));
            }
        }
        self.suppress_members_of(definition);
        None
    }

    /// Whatever a type with a bad base seems to lack may be something that it was meant to inherit.
    fn suppress_members_of(&mut self, definition: &TypeDefinition) {
        self.cx.suppress_names_in(definition.extent);
        self.bind(&definition.name, Entity::Type(Type::Invalid));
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

    /// Its initial value comes once every type is known.
    pub(super) fn add_field(&mut self, name: &Word, ty: &Type) {
        let Some(class) = self.class else { return };
        match self.inherited(class, &name.text) {
            Some(Symbol { entity: Entity::Field(before), .. }) if before == ty => {}
            Some(&Symbol { span, .. }) => self.report(errors::duplicate(name, span)),
            None => self.dispatchers.add_field(class, &name.text, ty),
        }
        self.bind(name, Entity::Field(ty.clone()));
        let initial_value = Constant::Null.at(name.span);
        let field =
            Field { name: name.text.clone(), span: name.span, ty: ty.clone(), initial_value };
        self.cx.program.classes[class].fields.push(field);
    }

    fn declare_method(&mut self, class: ClassId, definition: &Definition) {
        let (name, purpose) = (&definition.signature.name, &definition.signature.purpose);
        let mut routine = self.routine(definition);
        if let Purpose::Named(_) = purpose {
            match self.member(class, &name.text) {
                Some(Symbol { entity: Entity::Method, .. }) => {}
                Some(&Symbol { span, .. }) => self.report(errors::duplicate(name, span)),
                None => self.bind(name, Entity::Method),
            }
        }
        let own = self.members[class.index()].methods.get(purpose).cloned().unwrap_or_default();
        let is_distinct = self.is_distinct(&routine, &own) && self.has_room_for(class, &routine);
        let overridden = if is_distinct { self.overridden(class, &routine) } else { None };
        routine.selector = match overridden {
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

    /// Whether a type and its ancestors have few enough such methods for one more. If not, that is
    /// reported.
    fn has_room_for(&mut self, class: ClassId, routine: &Routine) -> bool {
        let defined: usize = self.methods_by_level(class, &routine.purpose).map(Vec::len).sum();
        if defined >= MOST_IN_A_LINEAGE {
            let name = self.cx.quote(routine.span);
            let message = format!(
                "`{name}` has more than {MOST_IN_A_LINEAGE} definitions, with those inherited"
            );
            let error = Diagnostic::error(Code::SourceTooLarge, routine.span, message);
            self.report(error.help("Give some of them another name."));
        }
        defined < MOST_IN_A_LINEAGE
    }

    /// The inherited method with the same parameters, if the result types are compatible.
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

    fn methods_by_level(
        &self,
        class: ClassId,
        purpose: &Purpose,
    ) -> impl Iterator<Item = &Vec<Rc<Routine>>> {
        self.cx
            .program
            .lineage(class)
            .filter_map(|class| self.members[class.index()].methods.get(purpose))
    }

    /// A type's methods for a purpose, its own first. Constructors are inherited all or none.
    pub(super) fn overloads(&self, class: ClassId, purpose: &Purpose) -> Vec<Rc<Routine>> {
        let levels = self.methods_by_level(class, purpose);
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

    /// Gives every field its initial value. One whose construction would lead back to itself stays
    /// void.
    pub(super) fn initialise_fields(&mut self) {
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
                    field.initial_value = self.initial_value(&field.ty, field.span);
                }
            }
            self.cx.program.classes[class].fields = fields;
        }
    }
}
