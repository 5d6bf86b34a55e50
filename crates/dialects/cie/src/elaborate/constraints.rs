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
    /// It is tested for equality with a number, which can be done without changing it.
    Match,
    Kind,
    /// Narrower than a kind: a REAL, where any number might do.
    Real,
    Integer,
    /// The variable is passed BYREF.
    Exact,
}

/// All the uses of one variable.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Needs {
    firmest: Option<(Need, Type)>,
    pub(crate) meets_word: bool,
    /// The program asks whether it is whole, so it must be allowed not to be.
    pub(crate) may_have_fraction: bool,
    /// It is printed, written to a file or joined.
    pub(crate) is_shown: bool,
    /// More is done with it than showing it, copying it and testing it for equality.
    pub(crate) is_computed_with: bool,
}

impl Needs {
    pub(crate) fn add(&mut self, ty: &Type, least: Need) {
        self.meets_word |= least == Need::Word;
        self.is_shown |= least == Need::Preferred;
        self.is_computed_with |= !matches!(least, Need::Preferred | Need::Word | Need::Match);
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

    /// Takes on the needs of a copy, and says whether any is new.
    pub(crate) fn include(&mut self, other: &Needs) -> bool {
        let before = self.clone();
        let firmness = |needs: &Needs| needs.firmest.as_ref().map(|(need, _)| *need);
        if firmness(self) < firmness(other) {
            self.firmest.clone_from(&other.firmest);
        }
        self.meets_word |= other.meets_word;
        self.may_have_fraction |= other.may_have_fraction;
        self.is_shown |= other.is_shown;
        self.is_computed_with |= other.is_computed_with;
        *self != before
    }

    /// Whether it is passed BYREF, or pointed to, as an INTEGER.
    pub(crate) fn must_stay_integer(&self) -> bool {
        self.firmest == Some((Need::Exact, Type::Int))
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
            (Need::Match, _) if self.is_shown && !self.is_computed_with => Type::Any,
            (Need::Integer, _) if self.may_have_fraction => Type::Number,
            (_, ty) => ty.clone(),
        })
    }
}
