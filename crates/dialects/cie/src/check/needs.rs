//! What the uses of a line of input need it to be, when no declaration gives it a type.

use pseudo_ir::Type;

/// How firmly a use asks for a type. A firmer need overrules a weaker one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Need {
    /// Another type would do, informally.
    Preferred,
    /// The use means one thing on numbers and another on text, so the line must decide.
    Open,
    /// It is tested against a word, such as `"end"`, which a number merely fails to equal.
    Word,
    Kind,
    /// Narrower than a kind: a REAL, where any number might do.
    Real,
    Integer,
    /// The variable is passed BYREF.
    Exact,
}

/// All the uses of one variable.
#[derive(Clone, Default)]
pub(crate) struct Needs {
    pub(crate) firmest: Option<(Need, Type)>,
    pub(crate) meets_word: bool,
    /// The program asks whether it is whole, so it must be allowed not to be.
    pub(crate) may_have_fraction: bool,
}

impl Needs {
    pub(crate) fn add(&mut self, ty: &Type, least: Need) {
        self.meets_word |= least == Need::Word;
        let (need, ty) = match ty {
            _ if least == Need::Exact => (least, ty.clone()),
            Type::Int | Type::Subrange(_) => (Need::Integer, Type::Int),
            Type::Real => (Need::Real, Type::Real),
            Type::Char => (least, Type::Text),
            _ => (least, ty.clone()),
        };
        if self.firmest.as_ref().is_none_or(|(firmest, _)| *firmest < need) {
            self.firmest = Some((need, ty));
        }
    }

    /// Whether it holds numbers, and also a word that ends them.
    pub(crate) fn are_mixed(&self) -> bool {
        let takes_number = |(need, ty): &(Need, Type)| *need != Need::Exact && ty.is_number();
        self.meets_word && self.firmest.as_ref().is_some_and(takes_number)
    }

    /// The type that meets them, if there are any. With `Any`, each line decides.
    pub(crate) fn ty(&self) -> Option<Type> {
        Some(match self.firmest.as_ref()? {
            _ if self.are_mixed() => Type::Any,
            (Need::Integer, _) if self.may_have_fraction => Type::Number,
            (_, ty) => ty.clone(),
        })
    }
}
