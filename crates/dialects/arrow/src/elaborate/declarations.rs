//! The lines of a `VARS:` block: their names, their types and their initial values.

use std::collections::{HashMap, HashSet};

use pseudo_frontend::{Alias, Word, constants, errors};
use pseudo_ir::{
    Block, Constant, Expr, ExprKind, Intrinsic, StmtKind, Type, VariableId, VariableRole,
};
use pseudo_source::{Code, Diagnostic, MAX_NESTING, Span};

use super::Elaborator;
use super::names::Entity;
use super::operands::{Expectation, new_array};
use crate::ast::{self, Declaration, DeclarationKind, Link, Path, Piece, Size, TypeExpr};
use crate::types;

impl Elaborator<'_, '_> {
    /// Variables get their types last, so that those may use any of the constants and aliases.
    pub(super) fn declare(&mut self, declarations: &[Declaration]) {
        // A session's earlier entries have used their variables.
        let is_session =
            self.cx.options.interactive && self.class.is_none() && self.current.is_none();
        let replaced =
            if is_session { HashSet::new() } else { self.replaced_variables(declarations) };
        let stands = |name: &&Word| !replaced.contains(&name.span);
        for declaration in declarations {
            match &declaration.kind {
                DeclarationKind::Variables(names) => {
                    names.iter().filter(stands).for_each(|name| self.name_variable(name));
                }
                DeclarationKind::Constant(name, value) => {
                    self.declare_constant(name, &declaration.ty, value);
                }
                DeclarationKind::Alias(name) => {
                    let ty = self.resolve(&declaration.ty);
                    self.cx.aliases.push((name.span, Alias::Type(ty.clone())));
                    self.define(name, Entity::Type(ty));
                }
            }
        }
        for declaration in declarations {
            let DeclarationKind::Variables(names) = &declaration.kind else { continue };
            let ty = self.resolve(&declaration.ty);
            for name in names.iter().filter(stands) {
                match self.variable_at.get(&name.span) {
                    Some(&variable) => self.cx.program.variables[variable].ty = ty.clone(),
                    None => self.add_field(name, &ty),
                }
            }
        }
    }

    /// The names of the variables that a later declaration makes again, each with its warning.
    fn replaced_variables(&mut self, declarations: &[Declaration]) -> HashSet<Span> {
        let (mut latest, mut replaced) = (HashMap::new(), HashSet::new());
        for declaration in declarations {
            let (names, is_variable) = match &declaration.kind {
                DeclarationKind::Variables(names) => (&names[..], true),
                DeclarationKind::Constant(name, _) => (std::slice::from_ref(name), false),
                DeclarationKind::Alias(_) => continue,
            };
            for name in names {
                if let Some(earlier) = latest.remove(&name.text) {
                    let warning = errors::replaces_earlier(self.cx, name.span, earlier);
                    self.report(warning.help("Remove one of them, or rename it."));
                    replaced.insert(earlier);
                }
                latest.extend(is_variable.then_some((&name.text, name.span)));
            }
        }
        replaced
    }

    fn name_variable(&mut self, name: &Word) {
        let entity = if self.class.is_some() && self.current.is_none() {
            Entity::Field(Type::Invalid)
        } else {
            Entity::Variable(self.add_declared(name, Type::Invalid))
        };
        self.define(name, entity);
    }

    fn add_declared(&mut self, name: &Word, ty: Type) -> VariableId {
        let variable = self.cx.add_variable(name, ty, self.owner(), VariableRole::Plain);
        self.variable_at.insert(name.span, variable);
        variable
    }

    /// A value that is known now may be the size of an array. Any other waits for the run.
    fn declare_constant(&mut self, name: &Word, ty: &TypeExpr, value: &ast::Expr) {
        let ty = self.resolve(ty);
        let mut has_calls = false;
        if let Some(span) = self.changing_part(value, &mut has_calls) {
            let message = format!("A constant cannot depend on `{}`", self.cx.quote(span));
            let help = "Build it from literals and the constants above it, or make it a variable.";
            self.report(Diagnostic::error(Code::NotConstant, span, message).help(help));
            return self.define(name, Entity::Unknown);
        }
        let variable = self.add_declared(name, ty.clone());
        if ty.is_scalar() && !has_calls {
            let value = self.value_of(value, &ty, Expectation::Store(name.span, None));
            if value.any(&mut |part| part.ty == Type::Invalid) {
                self.variable_at.remove(&name.span);
                return self.define(name, Entity::Unknown);
            }
            if let Some(known) = constants::value(&self.cx.program, &value) {
                self.cx.program.variables[variable].role = VariableRole::Constant(known);
            }
        }
        self.constants.insert(variable);
        self.define(name, Entity::Constant(variable));
    }

    /// The first name in a constant's value that is a variable's or a function's.
    fn changing_part(&self, expr: &ast::Expr, has_calls: &mut bool) -> Option<Span> {
        let parts: Vec<&ast::Expr> = match &expr.kind {
            ast::ExprKind::Literal(_) => Vec::new(),
            ast::ExprKind::Name(name) => {
                let changes = match self.entity(&name.text) {
                    Some(Entity::Variable(_) | Entity::Field(_) | Entity::Functions(_)) => true,
                    Some(_) => false,
                    None => matches!(&*name.text, "read" | "args"),
                };
                return changes.then_some(name.span);
            }
            ast::ExprKind::Template(pieces) => pieces.iter().filter_map(Piece::value).collect(),
            ast::ExprKind::Array(items) => items.iter().collect(),
            ast::ExprKind::Map(entries) => entries.iter().flat_map(|(k, v)| [k, v]).collect(),
            ast::ExprKind::Group(inner) | ast::ExprKind::Prefix(_, inner) => vec![inner],
            ast::ExprKind::Chain(first, rest) => {
                [&**first].into_iter().chain(rest.iter().map(|(_, operand)| operand)).collect()
            }
            ast::ExprKind::Postfix(first, links) => {
                *has_calls |=
                    links.iter().any(|it| matches!(it, Link::Call(..) | Link::Method(..)));
                [&**first].into_iter().chain(links.iter().flat_map(Link::operands)).collect()
            }
        };
        parts.into_iter().find_map(|part| self.changing_part(part, has_calls))
    }

    pub(super) fn initialise_constants(&mut self, declarations: &[Declaration], block: &mut Block) {
        for declaration in declarations {
            let DeclarationKind::Constant(name, value) = &declaration.kind else { continue };
            let Some(&variable) = self.variable_at.get(&name.span) else { continue };
            let ty = self.cx.program.variables[variable].ty.clone();
            let mut initial_value = self.value_of(value, &ty, Expectation::Store(name.span, None));
            if matches!(ty, Type::Array(_) | Type::Map(_) | Type::Any) {
                initial_value =
                    Intrinsic::ConstantCopy.call_as(vec![initial_value], ty, value.span);
            }
            block.push(StmtKind::Declare { variable, initial_value }.at(declaration.span));
        }
    }

    /// Instances come last, because their constructors may use the other variables.
    pub(super) fn initialise_variables(&mut self, declarations: &[Declaration], block: &mut Block) {
        let mut constructed = Block::new();
        for declaration in declarations {
            let DeclarationKind::Variables(names) = &declaration.kind else { continue };
            for name in names {
                let Some(&variable) = self.variable_at.get(&name.span) else { continue };
                let initial_value =
                    self.initial_value(&self.cx.program.variables[variable].ty, name.span);
                let runs_code = matches!(initial_value.kind, ExprKind::New { .. });
                let statement = StmtKind::Declare { variable, initial_value }.at(declaration.span);
                if runs_code { constructed.push(statement) } else { block.push(statement) }
            }
        }
        block.append(&mut constructed);
    }

    pub(super) fn initial_value(&self, ty: &Type, span: Span) -> Expr {
        let constant = match ty {
            Type::Int => Constant::Int(0),
            Type::Real => Constant::Real(0.0),
            Type::Bool => Constant::Bool(false),
            Type::Text => Constant::Text("".into()),
            Type::Map(_) => return ExprKind::Map(Vec::new()).at(ty.clone(), span),
            Type::Array(_) => return new_array(ty, Vec::new(), span),
            Type::Instance(class) => match self.default_instance(*class, span) {
                Some(instance) => return instance,
                None => Constant::Null,
            },
            _ => Constant::Null,
        };
        constant.at(span)
    }

    pub(super) fn resolve(&mut self, written: &TypeExpr) -> Type {
        let (ty, span) = match written {
            TypeExpr::Implied(ty) => return ty.clone(),
            TypeExpr::Named(path) => return self.named_type(path),
            TypeExpr::Array { sizes, element, span } => {
                let element = Some(self.resolve(element)).filter(|it| *it != Type::Invalid);
                let sizes = sizes.iter().rev().take(MAX_NESTING);
                let nest = |inner, size| Some(types::array(self.size(size)?, inner?));
                (sizes.fold(element, nest), *span)
            }
            TypeExpr::Map { size, key, value, span } => {
                let (size, key, value) = (self.size(size), self.resolve(key), self.resolve(value));
                let is_valid = size.is_some() && key != Type::Invalid && value != Type::Invalid;
                (is_valid.then(|| Type::map(key, value, size)), *span)
            }
        };
        // Aliases of aliases could otherwise make a type that takes too long to compare or print.
        if ty.as_ref().is_some_and(|ty| types::parts(ty) > MAX_NESTING) {
            self.report(errors::too_deep("Types", span));
            return Type::Invalid;
        }
        ty.unwrap_or(Type::Invalid)
    }

    /// `None` if it is a plain name that nothing has declared.
    fn path_entity(&mut self, path: &Path) -> Option<Entity> {
        let Some(import) = &path.import else { return self.entity(&path.name.text) };
        Some(match self.entity(&import.text) {
            Some(Entity::File(file)) => self.exported(file, import, &path.name),
            Some(Entity::Unknown) => Entity::Unknown,
            _ => {
                let files = self.names(|entity| matches!(entity, Entity::File(_)));
                let help = "Import one first, as in `@import \"tools.pseudo\" to tools`.";
                let error =
                    errors::unknown(Code::UnknownName, "imported file", import, files, help);
                self.report(error);
                Entity::Unknown
            }
        })
    }

    pub(super) fn named_type(&mut self, path: &Path) -> Type {
        match self.path_entity(path) {
            Some(Entity::Type(ty)) => ty,
            Some(Entity::Unknown) => Type::Invalid,
            other => types::built_in(&path.name.text).unwrap_or_else(|| {
                self.report(self.unknown_type(&path.name, other));
                Type::Invalid
            }),
        }
    }

    fn size(&mut self, size: &Size) -> Option<u64> {
        let (known, span) = match size {
            Size::Literal(literal, span) => (Some(literal.clone()), *span),
            Size::Named(path) => match self.path_entity(path) {
                Some(Entity::Constant(constant)) => {
                    let value = self.cx.variable(constant, path.span());
                    (constants::value(&self.cx.program, &value), path.span())
                }
                Some(Entity::Unknown) => return None,
                Some(_) => (None, path.span()),
                None => {
                    let names = self.names(|entity| matches!(entity, Entity::Constant(_)));
                    let help = "Declare it above this line, as in `SIZE := int: 10`.";
                    let error =
                        errors::unknown(Code::UnknownName, "constant", &path.name, names, help);
                    self.report(error);
                    return None;
                }
            },
        };
        let (code, message) = match known {
            Some(Constant::Int(size)) if size >= 0 => return Some(size.unsigned_abs()),
            Some(Constant::Int(size)) => (Code::InvalidSize, format!("A size cannot be {size}")),
            Some(_) => (Code::TypeMismatch, "A size must be an int".into()),
            None => (Code::NotConstant, "A size must be known before the program runs".into()),
        };
        let help = "Use a whole number, or a constant such as `SIZE := int: 10`.";
        self.report(Diagnostic::error(code, span, message).help(help));
        None
    }
}
