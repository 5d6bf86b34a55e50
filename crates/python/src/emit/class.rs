//! Classes, records and enumerations.

use pseudo_analysis::{Item, Shapes};
use pseudo_ir::{ClassId, EnumId, Expr, ExprKind, Field, FunctionId, Home, Owner, Special, Static};

use super::Translator;
use crate::facts::{FieldSetup, is_literal};
use crate::syntax::{Py, commas, escape};

impl<'a> Translator<'a> {
    pub(super) fn enumeration(&mut self, id: EnumId) {
        let enumeration = &self.program.enumerations[id];
        self.set_apart();
        self.arrive(enumeration.span);
        let header =
            format!("class {}({})", self.name(Item::Enumeration(id)), self.helper("IntEnum"));
        self.suite(header, |this| {
            for (position, (name, _)) in enumeration.members.iter().enumerate() {
                this.line(format!("{} = {position}", this.names.method(name)));
            }
        });
        self.set_apart();
    }

    pub(super) fn class(&mut self, id: ClassId) {
        let class = &self.program.classes[id];
        self.set_apart();
        self.arrive(class.span);
        if class.is_record {
            let decorator = format!("@{}", self.helper("dataclass"));
            self.line(decorator);
        }
        let bases: Vec<_> = class.bases.iter().map(|&it| self.name(Item::Class(it))).collect();
        let name = self.name(Item::Class(id));
        let header = if bases.is_empty() {
            format!("class {name}")
        } else {
            format!("class {name}({})", commas(&bases))
        };
        // A static that might need the class follows it, and so do those after it.
        let inside =
            class.statics.iter().take_while(|it| is_self_contained(&it.initial_value)).count();
        self.suite(header, |this| {
            class.statics[..inside].iter().for_each(|it| this.define_static(it, true));
            if class.is_record {
                class.fields.iter().for_each(|field| this.record_field(id, field));
            } else {
                this.object_fields(id);
            }
            this.methods(id);
            for field in this.fields_set_up(id, FieldSetup::Omitted) {
                this.comments.write_closing(field.span, &mut this.page);
            }
            this.comments.write_closing(class.extent, &mut this.page);
        });
        self.set_apart();
        class.statics[inside..].iter().for_each(|it| self.define_static(it, false));
    }

    fn define_static(&mut self, it: &'a Static, is_inside: bool) {
        let variable = &self.program.variables[it.variable];
        self.arrive(variable.span);
        let value = self.expression(&it.initial_value);
        let target = if is_inside {
            Py::atom(self.names.field(&variable.name))
        } else {
            self.variable(it.variable).read()
        };
        self.line(format!("{target} = {value}"));
    }

    fn record_field(&mut self, class: ClassId, field: &'a Field) {
        self.arrive(field.span);
        let hint = self.hint(&field.ty, Some(class)).unwrap_or_else(|| "object".into());
        let start = if is_literal(&field.initial_value) {
            self.expression(&field.initial_value)
        } else {
            let value = self.expression(&field.initial_value);
            let factory = match &field.initial_value.kind {
                ExprKind::New { class, .. }
                    if self.defined.contains(&Item::Class(*class))
                        && value.text.ends_with("()") =>
                {
                    self.name(Item::Class(*class))
                }
                _ => Py::atom(format!("lambda: {value}")),
            };
            self.call_helper("field", [Py::named("default_factory", factory)])
        };
        self.line(format!("{}: {hint} = {start}", self.names.field(&field.name)));
    }

    fn fields_set_up(&self, class: ClassId, setup: FieldSetup) -> Vec<&'a Field> {
        let fields = self.program.classes[class].fields.iter();
        let fields = fields.zip(&self.facts.field_setups[class.index()]);
        fields.filter(|(_, it)| **it == setup).map(|(field, _)| field).collect()
    }

    fn object_fields(&mut self, class: ClassId) {
        for field in self.fields_set_up(class, FieldSetup::Omitted) {
            self.undeclared_fields.insert((class, &field.name), field);
        }
        for field in self.fields_set_up(class, FieldSetup::ClassAttribute) {
            self.arrive(field.span);
            let (hint, start) =
                (self.annotation(&field.ty, Some(class)), self.expression(&field.initial_value));
            self.line(format!("{}{hint} = {start}", self.names.field(&field.name)));
        }
        if !self.fields_set_up(class, FieldSetup::Allocator).is_empty() {
            self.set_apart();
            self.suite("def __new__(cls, /, *args, **kwargs)", |this| {
                this.line("self = super().__new__(cls)");
                this.initialise_fields(class, FieldSetup::Allocator);
                this.line("return self");
            });
        }
        let has_own = self.facts.classes.own_initialiser(class).is_some();
        if !has_own && !self.fields_set_up(class, FieldSetup::Initialiser).is_empty() {
            self.set_apart();
            let result = if self.program.hints.declares_types { " -> None" } else { "" };
            self.suite(format!("def __init__(self){result}"), |this| {
                this.initialise_fields(class, FieldSetup::Initialiser)
            });
        }
    }

    pub(super) fn initialise_fields(&mut self, class: ClassId, setup: FieldSetup) {
        let outer = std::mem::replace(&mut self.owner, Owner::Class(class));
        for field in self.fields_set_up(class, setup) {
            self.arrive(field.span);
            let (start, hint) =
                (self.leading(&field.initial_value), self.annotation(&field.ty, None));
            self.line(format!("self.{}{hint} = {start}", self.names.field(&field.name)));
        }
        self.owner = outer;
    }

    fn methods(&mut self, id: ClassId) {
        let class = &self.program.classes[id];
        let own: &[FunctionId] = self.facts.classes.functions(id);
        own.iter().for_each(|&function| self.function(function, &[]));
        self.equality(id);
        if !self.dry_run.printed.may_be(Shapes::OBJECT) {
            return;
        }
        let is_in_containers = self.dry_run.prints_with_repr;
        let item_method = class.item_method.filter(|_| is_in_containers);
        for (alias, method) in [("__str__", class.text_method), ("__repr__", item_method)] {
            let method = method.filter(|it| own.contains(it));
            let name = method.map(|it| self.name(Item::Function(it)));
            // Python falls back on `__repr__` by itself.
            if let Some(name) = name.filter(|it| it.text != alias && it.text != "__repr__") {
                self.set_apart();
                self.suite(format!("def {alias}(self)"), |this| {
                    this.line(format!("return self.{name}()"))
                });
            }
        }
        let needs_default =
            if is_in_containers { item_method } else { class.text_method }.is_none();
        if needs_default && class.bases.is_empty() && !class.is_record {
            self.default_text();
        }
    }

    /// Python's containers reach an equality that is not one of the class's methods through these.
    fn equality(&mut self, id: ClassId) {
        let (classes, functions) = (&self.program.classes, &self.program.functions);
        let Some(function) = classes[id].special(Special::EQUAL) else { return };
        let is_inherited = classes[id].bases.iter().any(|&it| !classes[it].specials.is_empty());
        if functions[function].home != Home::TopLevel || is_inherited {
            return;
        }
        let name = self.name(Item::Function(function));
        for (header, result) in [
            ("def __eq__(self, other: object) -> bool", format!("{name}(self, other)")),
            ("def __hash__(self) -> int", "0".to_owned()),
        ] {
            self.set_apart();
            self.suite(header, |this| this.line(format!("return {result}")));
        }
    }

    fn default_text(&mut self) {
        let text = escape(self.conventions.style.object, '"');
        let text = text.replace("{class}", "{type(self).__name__}").replace("{id}", "{id(self)}");
        self.set_apart();
        let result = if self.program.hints.declares_types { " -> str" } else { "" };
        self.suite(format!("def __repr__(self){result}"), |this| {
            this.line(format!("return f\"{text}\""))
        });
    }
}

/// Whether a value is made of literals alone.
fn is_self_contained(start: &Expr) -> bool {
    use ExprKind::*;
    !start.any(&mut |part| {
        !matches!(
            part.kind,
            Constant(_) | Unary { .. } | Binary { .. } | List(_) | Tuple(_) | Set(_) | Map(_)
        )
    })
}
