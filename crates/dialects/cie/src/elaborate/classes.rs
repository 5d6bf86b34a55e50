//! The members of records and classes.

use pseudo_frontend::{Scopes, Word, ancestry, build, cycles, errors};
use pseudo_ir::{ClassId, Expr, Field, FunctionId, Home, Method, Name, Owner, Type, VariableRole};
use pseudo_source::{Code, Diagnostic, Span};

use super::conversions::Destination;
use super::{Bodies, Elaborator, MAIN};
use crate::ast::{self, Declaration, Header, Intro, Statement, StatementKind, Tree, kind_of};
use crate::types;

/// What one class or record defines itself.
pub(super) struct Members {
    /// Each by its position among the class's fields.
    fields: Scopes<Member<usize>>,
    methods: Scopes<Member<FunctionId>>,
}

#[derive(Clone, Copy)]
pub(super) struct Member<T> {
    pub(super) what: T,
    class: ClassId,
    pub(super) span: Span,
    is_private: bool,
}

impl Members {
    pub(super) fn new() -> Members {
        Members { fields: Scopes::new(true), methods: Scopes::new(true) }
    }
}

impl Elaborator<'_, '_> {
    pub(super) fn define_classes<'t>(&mut self, classes: &[&'t Tree], bodies: &mut Bodies<'t>) {
        let parents: Vec<ancestry::Bases> =
            classes.iter().map(|class| Vec::from_iter(self.parent(class))).collect();
        for class in ancestry::link(self.cx, &parents) {
            self.define_members(class, classes[class.index()], bodies);
        }
        self.check_records_are_finite();
    }

    fn parent(&mut self, tree: &Tree) -> Option<(ClassId, Span)> {
        let Some(StatementKind::Class { parent: Some(name), .. }) = kind_of(tree) else {
            return None;
        };
        let parent = self.class_named(name, Code::InvalidInheritance);
        if parent.is_none() {
            self.cx.suppress_names_in(tree.extent());
        }
        Some((parent?, name.span))
    }

    /// `code` is for a name that is some other type's.
    pub(super) fn class_named(&mut self, name: &Word, code: Code) -> Option<ClassId> {
        match self.named_type(name) {
            Type::Instance(class) if !self.cx.program.classes[class].is_record => {
                return Some(class);
            }
            Type::Invalid => {}
            _ => {
                let error =
                    Diagnostic::error(code, name.span, format!("`{}` is not a class", name.text));
                self.report(
                    error.help("Only a type that is defined with `CLASS` can be used here."),
                );
            }
        }
        None
    }

    fn define_members<'t>(&mut self, class: ClassId, tree: &'t Tree, bodies: &mut Bodies<'t>) {
        let is_record = self.cx.program.classes[class].is_record;
        let parent = self.cx.program.classes[class].bases.first().copied();
        self.cx.program.classes[class].constructor =
            parent.and_then(|it| self.cx.program.classes[it].constructor);
        for member in &tree.body {
            let Some(Statement { kind, span, .. }) = &member.line.item else { continue };
            match kind {
                StatementKind::Blank => {}
                StatementKind::Declare(declaration) => {
                    self.define_fields(class, declaration, *span)
                }
                StatementKind::Routine(header) if !is_record => {
                    self.define_method(class, member, header, bodies)
                }
                StatementKind::Assign(_) | StatementKind::Constant(_) if !is_record => {}
                _ => {
                    let (message, help) = if is_record {
                        (
                            "A record holds only the declarations of its fields",
                            "Move this line below `ENDTYPE`.",
                        )
                    } else {
                        (
                            "A class holds only fields and methods",
                            "Move this line into a method, or below `ENDCLASS`.",
                        )
                    };
                    self.report(
                        Diagnostic::error(Code::MisplacedStatement, *span, message).help(help),
                    );
                }
            }
        }
        self.open_scope(Owner::Class(class), &tree.body, bodies);
        if !is_record {
            let receiver = self.add_receiver(class, self.cx.program.classes[class].span);
            self.cx.program.classes[class].receiver = Some(receiver);
        }
        self.current = MAIN;
    }

    fn spelling_of(&mut self, name: &Word) -> Name {
        if self.member_spellings.get(&name.text).is_none() {
            self.member_spellings.define(&name.text, name.text.clone());
        }
        self.member_spelling(name).unwrap_or_else(|| name.text.clone())
    }

    /// How the IR spells a member, if any class or record has one of this name.
    pub(super) fn member_spelling(&self, name: &Word) -> Option<Name> {
        self.member_spellings.get(&name.text).cloned()
    }

    fn define_fields(&mut self, class: ClassId, declaration: &Declaration, span: Span) {
        if declaration.intro == Intro::Nothing {
            let is_record = self.cx.program.classes[class].is_record;
            let word = if is_record { "DECLARE" } else { "PUBLIC" };
            let warning = Diagnostic::warning(
                Code::InformalDeclaration,
                span,
                format!("A field starts with `{word}`"),
            );
            self.report(
                warning
                    .help(format!("Put `{word}` before its name."))
                    .respell(span.before(), format!("{word} ")),
            );
        }
        let Some(shared) = self.shared_type(declaration) else { return };
        for declared in &declaration.names {
            let (name, ty) = (&declared.name, self.declared_type(declared, shared.clone()));
            let clashes =
                |first: &Member<usize>| first.class == class || self.field_type(*first) != ty;
            if let Some(first) = self.find_field(class, name).filter(clashes) {
                self.report(errors::duplicate(name, first.span));
                continue;
            }
            let field = Field {
                name: self.spelling_of(name),
                span: name.span,
                ty,
                initial_value: Expr::invalid(name.span),
            };
            let fields = &mut self.cx.program.classes[class].fields;
            let is_private = declaration.intro == Intro::Private;
            let member = Member { what: fields.len(), class, span: name.span, is_private };
            fields.push(field);
            self.members[class.index()].fields.define(&name.text, member);
        }
    }

    fn define_method<'t>(
        &mut self,
        class: ClassId,
        tree: &'t Tree,
        header: &Header,
        bodies: &mut Bodies<'t>,
    ) {
        let name = &header.name;
        let constructs = name.text.eq_ignore_ascii_case("NEW") && header.result.is_none();
        let home = if constructs { Home::Constructor(class) } else { Home::Method(class) };
        let function = self.define_routine(tree, header, home, bodies);
        match self.find_method(class, name) {
            Some(first) if first.class == class => {
                return self.report(errors::duplicate(name, first.span));
            }
            Some(inherited) if !constructs && !self.have_same_header(function, inherited.what) => {
                let message = format!("`{}` does not match the method that it replaces", name.text);
                let error = Diagnostic::error(Code::InvalidInheritance, name.span, message)
                    .also(inherited.span, "the inherited method is here");
                self.report(error.help("Give it the same parameters and result, or another name."));
            }
            _ => {}
        }
        let member = Member {
            what: function,
            class,
            span: name.span,
            is_private: header.intro == Intro::Private,
        };
        self.members[class.index()].methods.define(&name.text, member);
        if constructs {
            self.cx.program.classes[class].constructor = Some(function);
        } else {
            let method = Method { name: self.spelling_of(name), function };
            self.cx.program.classes[class].methods.push(method);
        }
    }

    fn have_same_header(&self, one: FunctionId, other: FunctionId) -> bool {
        let program = &self.cx.program;
        let modes = |id: FunctionId| {
            let parameters = program.functions[id].parameters.iter();
            parameters.map(|it| program.variables[it.variable].role == VariableRole::Alias)
        };
        let results_agree =
            match (program.functions[one].result.ty(), program.functions[other].result.ty()) {
                (Type::Instance(one), Type::Instance(other)) => program.inherits(one, other),
                (one, other) => one == other,
            };
        results_agree
            && modes(one).eq(modes(other))
            && self.parameter_types[one.index()] == self.parameter_types[other.index()]
    }

    /// A record that held itself, even by way of others, would be infinite.
    fn check_records_are_finite(&mut self) {
        let classes = &self.cx.program.classes;
        let record_in = |field: &Field| match *types::innermost(&field.ty) {
            Type::Instance(held) if classes[held].is_record => Some(held.index()),
            _ => None,
        };
        let holds =
            classes.values().map(|class| class.fields.iter().filter_map(record_in).collect());
        let cycle_of = cycles::components(&holds.collect::<Vec<_>>());
        // Each cycle is reported once, at the last field that is part of it.
        let mut endless = vec![None; classes.len()];
        for (class, &cycle) in classes.values().zip(&cycle_of) {
            for field in &class.fields {
                if record_in(field).is_some_and(|held| cycle_of[held] == cycle) {
                    endless[cycle] = Some(field.span);
                }
            }
        }
        for field in endless.into_iter().flatten() {
            let error = Diagnostic::error(
                Code::RecursiveType,
                field,
                "This field makes a record hold itself",
            );
            self.report(error.help("Hold a pointer to the record, or its index in an array."));
        }
    }

    pub(super) fn field_initial_values(&mut self, class: ClassId, body: &[Tree]) {
        for kind in body.iter().filter_map(kind_of) {
            match kind {
                StatementKind::Declare(declaration) => {
                    let Declaration { names, ty, value, .. } = &**declaration;
                    for declared in names {
                        let Some(field) = self.find_field(class, &declared.name) else { continue };
                        let start =
                            self.declared_initial_value(declared, ty, &self.field_type(field));
                        self.cx.program.classes[field.class].fields[field.what].initial_value =
                            start;
                        value
                            .iter()
                            .for_each(|value| self.first_value(class, &declared.name, value));
                    }
                }
                StatementKind::Assign(assignments) => {
                    for assignment in assignments {
                        match assignment.target.as_name().filter(|_| assignment.op.is_none()) {
                            Some(name) => self.first_value(class, name, &assignment.value),
                            None => self.report(errors::misplaced(
                                "←",
                                assignment.target.span,
                                "inside a method, or to start a whole field",
                            )),
                        }
                    }
                }
                _ => {}
            }
        }
    }

    fn first_value(&mut self, class: ClassId, name: &Word, value: &ast::Expr) {
        let Some(field) = self.members[class.index()].fields.get(&name.text).copied() else {
            let help = "Declare it in this class, or set it in `NEW`.";
            return self.report(errors::unknown(Code::UnknownMember, "field", name, [], help));
        };
        let ty = self.field_type(field);
        let value = self.expect(value, &ty, Destination::Place(name.span, Some(field.span)));
        let value = self.with_bounds_of(value, &ty);
        self.cx.program.classes[class].fields[field.what].initial_value = self.own_copy(value);
    }

    pub(super) fn find_field(&self, class: ClassId, name: &Word) -> Option<Member<usize>> {
        self.cx
            .program
            .lineage(class)
            .find_map(|it| self.members[it.index()].fields.get(&name.text).copied())
    }

    pub(super) fn find_method(&self, class: ClassId, name: &Word) -> Option<Member<FunctionId>> {
        self.cx
            .program
            .lineage(class)
            .find_map(|it| self.members[it.index()].methods.get(&name.text).copied())
    }

    pub(super) fn field_names(&self, class: ClassId) -> impl Iterator<Item = &str> {
        self.cx.program.lineage(class).flat_map(|it| self.members[it.index()].fields.names())
    }

    pub(super) fn method_names(&self, class: ClassId) -> impl Iterator<Item = &str> {
        self.cx.program.lineage(class).flat_map(|it| self.members[it.index()].methods.names())
    }

    fn field_type(&self, field: Member<usize>) -> Type {
        self.cx.program.classes[field.class].fields[field.what].ty.clone()
    }

    pub(super) fn field_of(&self, object: Expr, field: Member<usize>, name: &Word) -> Expr {
        let Field { name: spelling, ty, .. } =
            &self.cx.program.classes[field.class].fields[field.what];
        let span = object.span.to(name.span);
        build::field(object, spelling, ty.clone(), span)
    }

    /// A field of the method's object, by its bare name.
    pub(super) fn own_field(&self, name: &Word) -> Option<Expr> {
        let (class, receiver) = self.scope().receiver?;
        Some(self.field_of(
            self.cx.variable(receiver, name.span.before()),
            self.find_field(class, name)?,
            name,
        ))
    }

    pub(super) fn check_access<T>(&mut self, member: &Member<T>, name: &Word) {
        let is_inside = self
            .scope()
            .receiver
            .is_some_and(|(class, _)| self.cx.program.inherits(class, member.class));
        if member.is_private && !is_inside {
            let class = &self.cx.program.classes[member.class].name;
            let message = format!("`{}` is private to the class `{class}`", name.text);
            let error = Diagnostic::error(Code::PrivateMember, name.span, message)
                .also(member.span, "it is PRIVATE here");
            self.report(error.help("Reach it through a PUBLIC method of that class."));
        }
    }
}
