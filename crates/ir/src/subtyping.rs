//! Which types include which: the relation that every store, argument and return must respect.

use crate::{ArrayType, Expr, ExprKind, Program, Type};

impl Program {
    /// The type that everything stored in a place must have. It is `Any` where the container
    /// checks or converts the value itself.
    pub fn declared_type(&self, place: &Expr) -> Type {
        let declared = match &place.kind {
            ExprKind::Variable(variable) => Some(&self.variables[*variable].ty),
            ExprKind::Index { target, .. } => match &target.ty {
                Type::Array(array) => Some(&array.element),
                Type::Map(map) => Some(&map.value),
                _ => None,
            },
            ExprKind::Field { target, name } if let Type::Instance(class) = target.ty => {
                let mut fields = self.lineage(class).flat_map(|it| &self.classes[it].fields);
                fields.find(|field| field.name == *name).map(|field| &field.ty)
            }
            ExprKind::Dereference(pointer) if let Type::Reference(referent) = &pointer.ty => {
                Some(&**referent)
            }
            _ => None,
        };
        declared.cloned().unwrap_or(Type::Any)
    }

    /// Whether null is among the values of a type.
    pub fn is_nullable(&self, ty: &Type) -> bool {
        match ty {
            Type::Any | Type::Invalid | Type::Null | Type::Reference(_) => true,
            Type::Instance(class) if !self.classes[*class].is_record => true,
            _ => self.conventions.null_fits_any_type,
        }
    }

    /// Whether every value of `sub` is a value of `sup` as it stands, with no check or conversion.
    pub fn is_subtype(&self, sub: &Type, sup: &Type) -> bool {
        match (sub, sup) {
            (_, Type::Any) | (Type::Char, Type::Text) => true,
            (Type::Null, _) => self.is_nullable(sup),
            (Type::Subrange(_), Type::Int) => true,
            (Type::Int | Type::Subrange(_) | Type::Real, Type::Number) => true,
            (Type::Subrange(sub), Type::Subrange(sup)) => {
                sup.contains(sub.low) && sup.contains(sub.high)
            }
            (Type::Instance(sub), Type::Instance(sup)) => self.inherits(*sub, *sup),
            (Type::Array(sub), Type::Array(sup)) => {
                self.is_subtype(&sub.element, &sup.element) && has_shape(sub, sup)
            }
            (Type::Map(sub), Type::Map(sup)) => {
                self.is_subtype(&sub.key, &sup.key) && self.is_subtype(&sub.value, &sup.value)
            }
            (Type::Set(sub), Type::Set(sup)) | (Type::Reference(sub), Type::Reference(sup)) => {
                self.is_subtype(sub, sup)
            }
            _ => sub == sup,
        }
    }
}

/// Compares the rank and the lengths, wherever both types give them.
fn has_shape(array: &ArrayType, wanted: &ArrayType) -> bool {
    let (found, wanted) = (&array.dimensions, &wanted.dimensions);
    let mut known = found.iter().zip(wanted).filter_map(|(found, wanted)| found.zip(*wanted));
    (found.is_empty() || wanted.is_empty() || found.len() == wanted.len())
        && known.all(|(found, wanted)| found.length() == wanted.length())
}
