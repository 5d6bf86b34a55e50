//! The constants and variables of each scope, and what a name stands for.

use pseudo_frontend::operators::Item;
use pseudo_frontend::{Scopes, Word, errors};
use pseudo_ir::{Constant, Expr, ExprKind, Owner, Type, VariableId, VariableRole};
use pseudo_source::{Code, Diagnostic, Span};

use super::conversions::Destination;
use super::undeclared::{Source, Store};
use super::{Elaborator, MAIN, Resolution, each_statement};
use crate::ast::{self, Assignment, Atom, NamedConstant, Op, StatementKind, Transfer, kind_of};
use crate::informal;
use crate::library;

impl Elaborator<'_, '_> {
    /// Binds a name in this scope, unless it is taken.
    pub(super) fn define(&mut self, name: &Word, resolution: Resolution) {
        match self.scope().names.get(&name.text) {
            Some(&first) => {
                let error = errors::duplicate(name, self.definition(first));
                let is_parameter = matches!((self.scope().owner, first), (Owner::Function(id), Resolution::Variable(first))
                    if self.cx.program.functions[id].parameters.iter().any(|it| it.variable == first));
                let help =
                    "A parameter is declared by the routine's header, and needs no `DECLARE`.";
                self.report(if is_parameter { error.help(help) } else { error });
            }
            None => drop(self.scopes[self.current].names.define(&name.text, resolution)),
        }
    }

    pub(super) fn define_variable(
        &mut self,
        name: &Word,
        ty: Type,
        role: VariableRole,
    ) -> VariableId {
        let variable = self.cx.add_variable(name, ty, self.scope().owner, role);
        self.define(name, Resolution::Variable(variable));
        variable
    }

    pub(super) fn definition(&self, resolution: Resolution) -> Span {
        match resolution {
            Resolution::Variable(variable) => self.cx.program.variables[variable].span,
            Resolution::Member(id, position) => {
                self.cx.program.enumerations[id].members[position as usize].1
            }
        }
    }

    /// The variable that this scope has under a name.
    pub(super) fn own_variable(&self, name: &Word) -> Option<VariableId> {
        match self.scope().names.get(&name.text)? {
            Resolution::Variable(variable) => Some(*variable),
            Resolution::Member(..) => None,
        }
    }

    /// A CONSTANT whose name is already a variable's is left to `gather_variables`.
    pub(super) fn gather_constants(&mut self, body: &[ast::Tree]) {
        let mut variables: Scopes<()> = Scopes::new(true);
        each_statement(self.code(body), |_| false, &mut |tree, kind| match kind {
            StatementKind::Constant(constant) if variables.get(&constant.name.text).is_none() => {
                self.define_constant(constant);
            }
            StatementKind::Class { .. } => {
                for member in tree.body.iter().filter_map(kind_of) {
                    if let StatementKind::Constant(constant) = member {
                        self.define_constant(constant);
                    }
                }
            }
            StatementKind::Declare(declaration) => {
                declaration.names.iter().for_each(|it| _ = variables.define(&it.name.text, ()));
            }
            _ => {
                stores(kind).into_iter().for_each(|(name, _)| _ = variables.define(&name.text, ()))
            }
        });
    }

    fn define_constant(&mut self, written: &NamedConstant) {
        let (constant, ty) = self.value_of_constant(written);
        self.define_variable(&written.name, ty, VariableRole::Constant(constant));
    }

    /// A constant's literal, fitted to any type that is written before it.
    pub(super) fn value_of_constant(&mut self, written: &NamedConstant) -> (Constant, Type) {
        let NamedConstant { name, ty: type_name, value } = written;
        let (constant, given) = self.literal(value);
        let Some(type_name) = type_name else { return (constant, given) };
        let wanted = match self.named_type(type_name) {
            Type::Subrange(_) => Type::Int,
            other => other,
        };
        let message = "A constant takes its type from its value";
        let warning = Diagnostic::warning(Code::InformalDeclaration, type_name.span, message)
            .help("Leave the type out, as in `CONSTANT Limit = 10`.");
        let colon_and_type = name.span.after().to(type_name.span);
        self.report(if wanted == given { warning.respell(colon_and_type, "") } else { warning });
        let value = ExprKind::Constant(constant).at(given, value.span);
        match self.convert(value, &wanted, Destination::Place(name.span, None)).kind {
            ExprKind::Constant(constant) => (constant, wanted),
            _ => (Constant::Null, Type::Invalid),
        }
    }

    /// The statements of this scope. A class has members instead.
    fn code<'t>(&self, body: &'t [ast::Tree]) -> &'t [ast::Tree] {
        if matches!(self.scope().owner, Owner::Class(_)) { &[] } else { body }
    }

    fn literal(&mut self, value: &ast::Expr) -> (Constant, Type) {
        let (is_negative, operand) = match &value.items[..] {
            [Item::Operand(operand)] => (false, Some(operand)),
            [Item::Prefix(sign), Item::Operand(operand)] if sign.op == Op::Negate => {
                (true, Some(operand))
            }
            _ => (false, None),
        };
        let is_literal = operand.is_some_and(|operand| match &operand.atom {
            _ if !operand.suffixes.is_empty() => false,
            Atom::Literal(Constant::Int(_) | Constant::Real(_), _) => true,
            Atom::Literal(..) | Atom::Character(..) => !is_negative,
            Atom::Name(name) => !is_negative && boolean(name).is_some(),
            _ => false,
        });
        if is_literal
            && let Expr { kind: ExprKind::Constant(constant), ty, .. } = self.expression(value)
        {
            return (constant, ty);
        }
        let message = "A constant's value must be a literal, such as `12` or `\"red\"`";
        let error = Diagnostic::error(Code::NotConstant, value.span, message);
        self.report(error.help("Write the value itself, or keep it in a variable."));
        (Constant::Null, Type::Invalid)
    }

    /// Declared variables first, wherever their DECLARE stands, and then those that are only stored
    /// in. Their stores are added to `undeclared`.
    pub(super) fn gather_variables<'t>(
        &mut self,
        body: &'t [ast::Tree],
        undeclared: &mut Vec<Store<'t>>,
    ) {
        each_statement(self.code(body), |_| false, &mut |_, kind| match kind {
            StatementKind::Declare(declaration) => {
                let Some(shared) = self.shared_type(declaration) else { return };
                for declared in &declaration.names {
                    let ty = self.declared_type(declared, shared.clone());
                    self.define_variable(&declared.name, ty, VariableRole::Plain);
                }
            }
            StatementKind::Assign(assignments) => {
                let declared = assignments.iter().filter(|assignment| assignment.declares);
                for name in declared.filter_map(|assignment| assignment.target.as_name()) {
                    self.define_undeclared(name);
                }
            }
            StatementKind::Define { name, ty, .. } => {
                let ty = self.data_type(ty);
                self.define_variable(name, ty, VariableRole::Plain);
            }
            _ => {}
        });
        each_statement(self.code(body), |_| false, &mut |_, kind| {
            if let StatementKind::For(header) = kind
                && self.current != MAIN
                && self.scope().names.get(&header.counter.text).is_none()
            {
                self.define_undeclared(&header.counter);
            }
        });
        each_statement(self.code(body), |_| false, &mut |_, kind| {
            for (name, source) in stores(kind) {
                let variable = match self.lookup(name).map(|found| found.kind) {
                    Some(ExprKind::Variable(variable)) => variable,
                    Some(_) => continue,
                    None => self.define_undeclared(name),
                };
                if self.inference.is_undeclared(variable) {
                    self.inference.note_source(variable, source);
                    undeclared.push(Store { scope: self.current, variable, source });
                }
            }
            if let StatementKind::Constant(constant) = kind {
                self.freeze(&constant.name);
            }
        });
    }

    fn define_undeclared(&mut self, name: &Word) -> VariableId {
        let variable = self.define_variable(name, Type::Invalid, VariableRole::Plain);
        self.inference.add_variable(variable);
        variable
    }

    /// What a name stands for: this scope's, else the object's field, else the main program's.
    pub(super) fn lookup(&self, name: &Word) -> Option<Expr> {
        let meant = |scope: usize| {
            Some(match *self.scopes[scope].names.get(&name.text)? {
                Resolution::Variable(variable) => self.cx.variable(variable, name.span),
                Resolution::Member(id, position) => Constant::Enum(id, position).at(name.span),
            })
        };
        meant(self.current).or_else(|| self.own_field(name)).or_else(|| meant(MAIN))
    }

    /// A name that is read.
    pub(super) fn name(&mut self, name: &Word) -> Expr {
        self.name_or_advise(
            name,
            "Declare it or give it a value first. If it is meant as text, put it in quotes.",
        )
    }

    /// The advice is for a name that is unknown, and like no other.
    pub(super) fn name_or_advise(&mut self, name: &Word, advice: &str) -> Expr {
        if let Some(found) = self.lookup(name) {
            self.inference.note_read(&found);
            return found;
        }
        // A paper's continuation symbol may touch the name before it.
        if let Some(bare) =
            name.text.strip_suffix("__").filter(|bare| bare.ends_with(char::is_alphanumeric))
        {
            let span = Span { end: name.span.end - 2, ..name.span };
            return self.name_or_advise(&Word { text: bare.into(), span }, advice);
        }
        if let Some(truth) = boolean(name) {
            self.report_any(informal::case(name));
            return Constant::Bool(truth).at(name.span);
        }
        if self.has_routine(name) {
            return self.call(name, &[], name.span);
        }
        if !self.diagnostics_suppressed() && self.unknown_names.define(&name.text, ()).is_none() {
            let defined_at = |meant: &str| {
                let resolution =
                    self.scope().names.get(meant).or(self.scopes[MAIN].names.get(meant));
                resolution.map(|&resolution| self.definition(resolution)).or_else(|| {
                    let field = Word { text: meant.into(), span: name.span };
                    Some(self.find_field(self.scope().receiver?.0, &field)?.span)
                })
            };
            self.report(errors::label_suggestion(self.unknown_name(name, advice), defined_at));
        }
        Expr::invalid(name.span)
    }

    fn unknown_name(&self, name: &Word, advice: &str) -> Diagnostic {
        const MOST_SCOPES: usize = 1000;
        let unknown = |help: &str| errors::unknown(Code::UnknownName, "variable", name, [], help);
        let elsewhere =
            self.scopes.iter().take(MOST_SCOPES).find_map(|scope| scope.names.get(&name.text));
        if let Some(&local) = elsewhere {
            return unknown("Pass it as a parameter, or declare it outside every routine.")
                .also(self.definition(local), "this one belongs to its own routine alone");
        }
        let rest = Span { start: name.span.end, ..self.cx.sources.file_of(name.span).span() };
        let is_before_quote = self.cx.sources.text(rest).starts_with('"');
        let help = match name.text.to_ascii_uppercase().as_str() {
            "NULL" | "NIL" | "NONE" => {
                "There is no null value. Mark \"nothing\" with a constant, such as `-1`."
            }
            "F" if is_before_quote => {
                return unknown(
                    "There are no f-strings. List the parts, as in `OUTPUT \"Total \", Total`.",
                );
            }
            "SELF" | "THIS" => "A method uses its object's fields by their bare names.",
            _ if library::find(&name.text)
                .is_some_and(|function| function.rule.takes.is_empty()) =>
            {
                "To call the function, put `()` after its name."
            }
            _ if let Some(function) = library::find(&name.text)
                && *name.text == *function.about.name =>
            {
                return unknown(&format!(
                    "This function is called as `{}`.",
                    function.about.signature
                ));
            }
            _ if self.types.get(&name.text).is_some() => {
                let ty = self.cx.quote(name.span);
                return unknown(&format!(
                    "This is a type. Declare a variable of it, as in `DECLARE Item : {ty}`, and use that."
                ));
            }
            "CONSOLE" | "SYSTEM" => "Print with `OUTPUT`, and read with `INPUT Name`.",
            "MATH" => "Call a built-in function by its name alone, as in `ROUND(Value, 2)`.",
            "PASS" => "A block may be empty, so remove this line.",
            "USERINPUT" => "Read a value with `INPUT Name`.",
            "PI" => "Define it first: `CONSTANT Pi = 3.14159`.",
            "DEFAULT" => "The last branch of a CASE starts with `OTHERWISE`.",
            _ => advice,
        };
        let fields =
            self.scope().receiver.into_iter().flat_map(|(class, _)| self.field_names(class));
        let known = self.scope().names.names().chain(fields).chain(self.scopes[MAIN].names.names());
        errors::unknown(
            Code::UnknownName,
            "variable",
            name,
            known
                .filter(|known| {
                    self.counter.as_ref().is_none_or(|it| !it.eq_ignore_ascii_case(known))
                })
                .chain(["TRUE", "FALSE", "OTHERWISE"]),
            help,
        )
    }
}

fn boolean(name: &Word) -> Option<bool> {
    name.text.to_ascii_lowercase().parse().ok()
}

/// The plain names that a statement stores in, each with where its value comes from.
fn stores(kind: &StatementKind) -> Vec<(&Word, Source<&Assignment>)> {
    fn name_of(target: &ast::Expr) -> Option<&Word> {
        target.as_operand()?.as_name()
    }
    match kind {
        StatementKind::Assign(assignments) => assignments
            .iter()
            .filter_map(|each| Some((each.target.as_name()?, Source::Assignment(each))))
            .collect(),
        StatementKind::For(header) => vec![(&header.counter, Source::Counter)],
        StatementKind::Input(values) => {
            values.iter().filter_map(name_of).map(|name| (name, Source::Input)).collect()
        }
        StatementKind::Transfer { how: Transfer::ReadLine, operands } => {
            name_of(&operands[1]).map(|name| (name, Source::FileLine)).into_iter().collect()
        }
        _ => Vec::new(),
    }
}
