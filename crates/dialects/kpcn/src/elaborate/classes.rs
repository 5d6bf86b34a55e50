//! Elaborates classes. Every member is declared first, so that a class can be used above its
//! definition.

use std::collections::{HashMap, HashSet};

use pseudo_frontend::{Word, ancestry, errors};
use pseudo_ir::{
    Block, ClassId, Constant, Expr, ExprKind, Field, Function, FunctionId, Home, Method, Name,
    Owner, Special, Static, StmtKind, Type, VariableId, VariableRole,
};
use pseudo_source::{Code, Diagnostic, Span};

use super::{CONSTRUCTOR, Elaborator, Enclosing, Member, Symbol, THIS};
use crate::ast::{self, Form};

impl Elaborator<'_, '_> {
    /// `classes` are all the program's, in the order of their ids.
    pub(super) fn declare_members(&mut self, classes: &[&ast::Class]) {
        self.link_classes(classes);
        for (class, written) in self.cx.program.classes.ids().zip(classes) {
            self.cx.program.classes[class].extent = written.extent;
            for (name, member) in self.last_of_each_name(&written.body) {
                self.declare_member(class, name, member);
            }
        }
        let defined: HashSet<&str> = self.members.keys().map(|(_, name)| &**name).collect();
        let specials: Vec<_> = Special::ALL.iter().filter(|it| defined.contains(it.1)).collect();
        for class in self.cx.program.classes.ids() {
            let specials = specials.iter().filter_map(|&&(special, name)| {
                let method = self.method(class, name)?;
                let takes_this = matches!(self.cx.program.functions[method].home, Home::Method(_));
                takes_this.then_some((special, method))
            });
            self.cx.program.classes[class].specials = specials.collect();
            let constructor = self.method(class, CONSTRUCTOR);
            let item_method = self.method(class, "__repr__");
            let text_method = self.method(class, "__str__").or(item_method);
            let class = &mut self.cx.program.classes[class];
            class.constructor = constructor;
            (class.text_method, class.item_method) = (text_method, item_method);
        }
    }

    /// A base may be defined below the class that extends it.
    fn link_classes(&mut self, classes: &[&ast::Class]) {
        let mut named = Vec::new();
        for class in classes {
            named.push(class.bases.iter().filter_map(|name| self.base(name)).collect());
        }
        for class in ancestry::link(self.cx, &named) {
            let written = classes[class.index()];
            if self.cx.program.classes[class].bases.len() < written.bases.len() {
                self.classes_with_bad_bases.insert(written.name.span);
            }
        }
    }

    fn base(&mut self, name: &Word) -> Option<(ClassId, Span)> {
        if let Some(&Symbol::Class(base)) = self.scopes.get(&name.text) {
            return Some((base, name.span));
        }
        if !self.cx.is_at_error_limit() {
            let classes = self.cx.program.classes.values().map(|class| &*class.name);
            let advice = "A base must be a `CLASS` that this program defines.";
            let error = errors::unknown(Code::UnknownName, "class", name, classes, advice);
            self.report_unknown(name, error);
        }
        None
    }

    /// As in Python, a later member takes the place of an earlier one with its name.
    fn last_of_each_name<'a>(
        &mut self,
        body: &'a ast::Block,
    ) -> Vec<(&'a Word, &'a ast::StmtKind)> {
        let mut members: Vec<_> =
            body.iter().filter_map(|it| Some((member_name(it)?, &it.kind))).collect();
        let last: HashMap<&Name, Span> =
            members.iter().map(|(name, _)| (&name.text, name.span)).collect();
        members.retain(|(name, _)| match last.get(&name.text) {
            Some(&last) if last != name.span => {
                let warning = errors::replaces_earlier(self.cx, last, name.span)
                    .help("A class has one member of each name. Remove one, or rename it.");
                self.cx.report(warning);
                false
            }
            _ => true,
        });
        members
    }

    fn declare_member(&mut self, class: ClassId, name: &Word, member: &ast::StmtKind) {
        match member {
            ast::StmtKind::Function(method) => {
                let home = match method.form {
                    Form::Constructor => Home::Constructor(class),
                    Form::StaticMethod => Home::Static(class),
                    Form::Method | Form::Function => Home::Method(class),
                };
                let Word { text: name, span } = name.clone();
                let function =
                    self.cx.program.functions.add(Function::new(name.clone(), span, home));
                self.functions.insert(span, function);
                self.members.insert((class, name.clone()), Member::Method(function));
                self.cx.program.classes[class].methods.push(Method { name, function });
            }
            ast::StmtKind::Attribute(attribute) => {
                self.attributes.insert(name.text.clone());
                if attribute.is_static {
                    return self.add_static(class, name);
                }
                let Word { text: name, span } = name.clone();
                let fields = &mut self.cx.program.classes[class].fields;
                self.members.insert((class, name.clone()), Member::Field(fields.len()));
                fields.push(Field {
                    name,
                    span,
                    ty: Type::Any,
                    initial_value: Constant::Null.at(span),
                });
            }
            _ => {}
        }
    }

    fn add_static(&mut self, class: ClassId, name: &Word) {
        let variable = self.cx.add_variable(name, Type::Any, Owner::Main, VariableRole::Scoped);
        let statics = &mut self.cx.program.classes[class].statics;
        self.members.insert((class, name.text.clone()), Member::Static(statics.len()));
        statics.push(Static { variable, initial_value: Constant::Null.at(name.span) });
    }

    /// The nearest member of this name, and the class that declares it.
    fn member(&self, class: ClassId, name: &str) -> Option<(ClassId, Member)> {
        let name = Name::from(name);
        let mut lineage = self.cx.program.lineage(class);
        lineage.find_map(|class| Some((class, *self.members.get(&(class, name.clone()))?)))
    }

    pub(super) fn method(&self, class: ClassId, name: &str) -> Option<FunctionId> {
        match self.member(class, name)? {
            (_, Member::Method(function)) => Some(function),
            _ => None,
        }
    }

    /// Where a member of the current class is declared, and what to write before its name.
    pub(super) fn member_in_reach(&self, name: &str) -> Option<(Span, String)> {
        let (id, member) = self.member(self.enclosing.class?, name)?;
        let program = &self.cx.program;
        let class = &program.classes[id];
        let (span, is_static) = match member {
            Member::Field(position) => (class.fields[position].span, false),
            Member::Static(position) => {
                (program.variables[class.statics[position].variable].span, true)
            }
            Member::Method(function) => {
                let function = &program.functions[function];
                (function.span, function.home == Home::Static(id))
            }
        };
        let holder = if is_static { &class.name } else { self.scopes.get(THIS).map(|_| THIS)? };
        Some((span, holder.to_string()))
    }

    pub(super) fn define_class(&mut self, written: &ast::Class, header: Span, block: &mut Block) {
        let Some(&class) = self.classes.get(&written.name.span) else {
            self.misplaced("CLASS", header, "outside functions and other classes");
            return self.cx.suppress_names_in(written.name.span);
        };
        block.push(StmtKind::DefineClass(class).at(header));
        let outer = std::mem::replace(
            &mut self.enclosing,
            Enclosing::new(Owner::Class(class), Some(class)),
        );
        self.initial_values(class, &written.body);
        for statement in &written.body {
            match &statement.kind {
                ast::StmtKind::Attribute(_) | ast::StmtKind::Pass => {}
                ast::StmtKind::Function(method) => {
                    if method.form == Form::Function {
                        self.cx.report(not_a_member(statement));
                    }
                    if let Some(&function) = self.functions.get(&method.name.span) {
                        self.top_level_function(function, method, statement.span, block);
                    }
                }
                ast::StmtKind::Evaluate(ast::Expr { kind: ast::ExprKind::Name(name), .. }) => {
                    let error = not_a_member(statement);
                    let advice = "To declare an attribute, write `ATTR` before its name.";
                    self.cx.report(errors::did_you_mean(error, name, ["PASS"], advice));
                }
                _ => self.cx.report(not_a_member(statement)),
            }
        }
        self.enclosing = outer;
        let value = self.value_of(Symbol::Class(class), written.name.span);
        block.extend(self.store_definition(&written.name, value, header));
    }

    /// An initial value may name the static attributes above it, and an instance attribute's may use `this`.
    fn initial_values(&mut self, class: ClassId, body: &ast::Block) {
        let attributes = || {
            body.iter().filter_map(|statement| match &statement.kind {
                ast::StmtKind::Attribute(it) => Some((&it.name, it.is_static, it.start.as_ref()?)),
                _ => None,
            })
        };
        self.scopes.enter();
        for (name, _, start) in attributes().filter(|&(_, is_static, _)| is_static) {
            let start = self.expression(start);
            if let Some(&Member::Static(position)) = self.members.get(&(class, name.text.clone())) {
                let member = &mut self.cx.program.classes[class].statics[position];
                member.initial_value = start;
                self.scopes.define(&name.text, Symbol::Variable(member.variable));
            }
        }
        let receiver = self.declare_receiver(class, self.cx.program.classes[class].span);
        for (name, _, start) in attributes().filter(|&(_, is_static, _)| !is_static) {
            let start = self.expression(start);
            if let Some(&Member::Field(position)) = self.members.get(&(class, name.text.clone())) {
                let class = &mut self.cx.program.classes[class];
                class.receiver = class.receiver.or(reads(&start, receiver).then_some(receiver));
                class.fields[position].initial_value = start;
            }
        }
        self.scopes.leave();
    }

    /// Storing in an attribute that no class declares makes one, with a warning.
    pub(super) fn note_assigned_attribute(&mut self, holder: &Expr, name: &Word) {
        let mut keywords = "ATTR";
        if let ExprKind::Class(class) = holder.kind {
            keywords = "STATIC ATTR";
            if self.member(class, &name.text).is_none() {
                self.add_static(class, name);
            }
        }
        if !self.attributes.insert(name.text.clone()) {
            return;
        }
        let written = self.cx.quote(name.span);
        let message = format!("No class declares an attribute called `{written}`");
        let warning = Diagnostic::warning(Code::UndeclaredAttribute, name.span, message);
        let classes = self.cx.program.classes.values().take(50);
        let declared = classes.flat_map(|class| &class.fields).take(50).map(|field| &*field.name);
        let advice = format!("Add `{keywords} {written}` at the top of its class.");
        self.cx.report(errors::did_you_mean(warning, name, declared, &advice));
    }
}

fn member_name(statement: &ast::Stmt) -> Option<&Word> {
    match &statement.kind {
        ast::StmtKind::Function(ast::Function { name, .. })
        | ast::StmtKind::Attribute(ast::Attribute { name, .. }) => Some(name),
        _ => None,
    }
}

fn reads(expr: &Expr, variable: VariableId) -> bool {
    expr.any(&mut |part| matches!(part.kind, ExprKind::Variable(read) if read == variable))
}

fn not_a_member(statement: &ast::Stmt) -> Diagnostic {
    let message = "A class holds only attributes, methods and a constructor";
    let error = Diagnostic::error(Code::MisplacedStatement, statement.span, message);
    let keyword =
        |old: &str| Span { end: statement.span.start + old.len() as u32, ..statement.span };
    match &statement.kind {
        ast::StmtKind::Function(_) => error
            .help("Inside a class, a function is a `METHOD`.")
            .fix(keyword("FUNCTION"), "METHOD"),
        ast::StmtKind::Declare { .. } | ast::StmtKind::Assign { .. } => {
            error.help("Declare an attribute with `ATTR`, or a shared one with `STATIC ATTR`.")
        }
        _ => error
            .help("Move this into a method or, if it follows the class, remove its indentation."),
    }
}
