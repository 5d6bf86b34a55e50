//! The program's own types, and the meaning of a type as written.

use pseudo_frontend::{Alias, Word, constants, errors};
use pseudo_ir::{Bounds, Class, Enumeration, Type};
use pseudo_source::{Code, Diagnostic, MAX_NESTING};

use super::classes::Members;
use super::{Elaborator, Resolution, each_statement};
use crate::ast::{
    self, BaseType, DataType, Declaration, Declared, Dimensions, StatementKind, Tree,
};
use crate::lexicon::LEXICON;
use crate::{informal, types};

/// The most arrays, sets and pointers that one type may nest.
pub(super) const MOST_LAYERS: usize = 16;

/// Names for types from other languages, each with the Cambridge one.
const FOREIGN_TYPES: &[(&str, &str)] = &[
    ("LONG", "INTEGER"),
    ("SINGLE", "REAL"),
    ("DECIMAL", "REAL"),
    ("NUMBER", "REAL"),
    ("TEXT", "STRING"),
];

impl Elaborator<'_, '_> {
    /// Makes the records, classes and enumerations known. A type belongs to the whole program.
    /// It gives the definition of each class and record.
    pub(super) fn name_types<'t>(&mut self, trees: &'t [Tree]) -> Vec<&'t Tree> {
        let mut classes = Vec::new();
        each_statement(trees, |_| true, &mut |tree, kind| match kind {
            StatementKind::Record(name) | StatementKind::Class { name, .. } => {
                let is_record = matches!(kind, StatementKind::Record(_));
                let class = Class::new(name.text.clone(), name.span);
                let id = self.cx.program.classes.add(Class {
                    is_record,
                    extent: tree.extent(),
                    ..class
                });
                self.members.push(Members::new());
                classes.push(tree);
                self.define_type(name, Type::Instance(id));
            }
            StatementKind::Enumeration { name, members } => {
                let id = self.cx.program.enumerations.add(Enumeration {
                    name: name.text.clone(),
                    span: name.span,
                    members: members.iter().map(|it| (it.text.clone(), it.span)).collect(),
                });
                self.define_type(name, Type::Enum(id));
                for (position, member) in members.iter().enumerate() {
                    self.define(member, Resolution::Member(id, position as u32));
                }
            }
            _ => {}
        });
        classes
    }

    /// Pointer and set types, and other names for a type. One may use those above it.
    pub(super) fn define_aliases(&mut self, trees: &[Tree]) {
        each_statement(trees, |_| true, &mut |_, kind| {
            if let StatementKind::TypeAlias { name, ty } = kind {
                let mut resolution = self.data_type(ty);
                if !types::has_known_bounds(&resolution) {
                    let message = "The bounds in a TYPE must be known before the run";
                    let error = Diagnostic::error(Code::NotConstant, ty.span, message);
                    self.report(error.help("Use numbers or constants for them."));
                    resolution = Type::Invalid;
                }
                self.cx.aliases.push((name.span, Alias::Type(resolution.clone())));
                self.define_type(name, resolution);
            }
        });
    }

    fn define_type(&mut self, name: &Word, ty: Type) {
        match self.types.get(&name.text) {
            Some(&(_, first)) => self.report(errors::duplicate(name, first)),
            None => drop(self.types.define(&name.text, (ty, name.span))),
        }
    }

    pub(super) fn data_type(&mut self, written: &DataType) -> Type {
        let base = match &written.base {
            BaseType::Anything => Type::Any,
            BaseType::Named(name) => self.named_type(name),
            BaseType::Pointer(name) => Type::Reference(self.named_type(name).into()),
            BaseType::Set(name) => self.set_type(name),
            BaseType::Subrange(low, high) => self.subrange(low, high),
        };
        let ty = written
            .arrays
            .iter()
            .rev()
            .fold(base, |element, bounds| self.array_type(element, bounds));
        if types::depth(&ty) <= MOST_LAYERS {
            return ty;
        }
        let message = format!("This type is nested more than {MOST_LAYERS} deep");
        self.report(
            Diagnostic::error(Code::TooDeep, written.span, message)
                .help("Use a record for its inner part."),
        );
        Type::Invalid
    }

    /// The type that a declaration's names share, unless its bounds or its value are too long to be
    /// elaborated for each of them.
    pub(super) fn shared_type(&mut self, declaration: &Declaration) -> Option<Type> {
        let Declaration { names, ty, value, .. } = declaration;
        let shared = value.as_ref().map_or(ty.span, |value| ty.span.to(value.span));
        let has_room = names.len() < 2 || self.cx.may_repeat(shared, names.len() - 1);
        has_room.then(|| self.data_type(ty))
    }

    /// The type of one name in a declaration, which may have bounds of its own.
    pub(super) fn declared_type(&mut self, declared: &Declared, shared: Type) -> Type {
        match &declared.dimensions {
            Some(bounds) => self.array_type(shared, bounds),
            None => shared,
        }
    }

    fn array_type(&mut self, element: Type, dimensions: &Dimensions) -> Type {
        if let Some((extra, _)) = dimensions.get(MAX_NESTING) {
            let message = format!("This array has more than {MAX_NESTING} dimensions");
            self.report(Diagnostic::error(Code::TooDeep, extra.span, message).help("Use fewer."));
            return Type::Invalid;
        }
        let mut bounds = |(low, high): &(ast::Expr, ast::Expr)| {
            let (low_value, high_value) = self.known_integer(low).zip(self.known_integer(high))?;
            if high_value < low_value {
                let message =
                    format!("The highest index, {high_value}, is below the lowest, {low_value}");
                let error = Diagnostic::error(Code::InvalidSize, low.span.to(high.span), message);
                self.report(error.help("Put the lowest index first, as in `ARRAY[1:10]`."));
            }
            Some(Bounds { low: low_value, high: high_value })
        };
        Type::array(element, dimensions.iter().map(&mut bounds).collect())
    }

    fn set_type(&mut self, name: &Word) -> Type {
        let member = self.named_type(name);
        if member.is_scalar() || member == Type::Invalid {
            return Type::Set(member.into());
        }
        let message = format!("A set cannot hold {}", self.type_with_article(&member));
        let error = Diagnostic::error(Code::TypeMismatch, name.span, message);
        self.report(error.help("Use a simple type, such as INTEGER or CHAR, or else an array."));
        Type::Invalid
    }

    fn subrange(&mut self, low: &ast::Expr, high: &ast::Expr) -> Type {
        let (code, message) = match self.known_integer(low).zip(self.known_integer(high)) {
            Some((low, high)) if low <= high => return Type::Subrange(Bounds { low, high }),
            Some(_) => (Code::InvalidSize, "This range ends below its start"),
            None => (Code::NotConstant, "The ends of a range are whole numbers or constants"),
        };
        let error = Diagnostic::error(code, low.span.to(high.span), message);
        self.report(error.help("Write it as in `1 .. 6`."));
        Type::Invalid
    }

    pub(super) fn named_type(&mut self, name: &Word) -> Type {
        let is_reserved = LEXICON.types.contains(&&*name.text);
        if let Some((ty, _)) = self.types.get(&name.text).filter(|_| !is_reserved) {
            return ty.clone();
        }
        if let Some(ty) = types::basic(&name.text) {
            self.report_any(informal::case(name));
            return ty;
        }
        let capitals = name.text.to_ascii_uppercase();
        let (ty, official) = match capitals.as_str() {
            "CHARACTER" => (Type::Char, "CHAR"),
            "CURRENCY" | "FLOAT" | "DOUBLE" => (Type::Real, "REAL"),
            "INT" => (Type::Int, "INTEGER"),
            "BOOL" => (Type::Bool, "BOOLEAN"),
            "STR" => (Type::Text, "STRING"),
            _ => return self.unknown_type(name, &capitals),
        };
        self.report(informal::spelling(Code::InformalDeclaration, name, official));
        ty
    }

    fn unknown_type(&mut self, name: &Word, capitals: &str) -> Type {
        if self.diagnostics_suppressed() {
            return Type::Invalid;
        }
        let help = "Use INTEGER, REAL, CHAR, STRING, BOOLEAN or DATE, or define it with `TYPE`.";
        let error = match FOREIGN_TYPES.iter().find(|(foreign, _)| *foreign == capitals) {
            Some((_, official)) => {
                let help = format!("Write `{official}`.");
                errors::unknown(Code::UnknownType, "type", name, [], &help)
                    .fix(name.span, *official)
            }
            None => {
                let known = LEXICON.types.iter().copied().chain(self.types.names());
                let error = errors::unknown(Code::UnknownType, "type", name, known, help);
                errors::label_suggestion(error, |meant| Some(self.types.get(meant)?.1))
            }
        };
        self.report(error);
        Type::Invalid
    }

    fn known_integer(&mut self, written: &ast::Expr) -> Option<i64> {
        let value = self.muted(|elaborator| elaborator.expression(written));
        constants::integer(&self.cx.program, &value)
    }
}
