//! Type constraints on an undeclared variable that is read from input, collected from its uses.

use pseudo_ir::Type;

/// How strongly a use constrains the type, weakest first. The strongest decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Constraint {
    /// Another type would do, informally.
    Preferred,
    /// The use means one thing on numbers and another on text, so the input decides at run time.
    Ambiguous,
    /// It is compared with a sentinel, such as `"end"`, which a number is simply unequal to.
    Sentinel,
    /// It is tested for equality with a number, which can be done without changing it.
    Equality,
    SameKind,
    /// Narrower than a kind: a REAL, where any number might do.
    Real,
    Integer,
    /// The variable is passed BYREF.
    Exact,
}

/// All the uses of one variable.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Constraints {
    strongest: Option<(Constraint, Type)>,
    pub(crate) has_sentinel: bool,
    /// The program tests whether it is a whole number, so a fraction must be accepted.
    pub(crate) may_have_fraction: bool,
    /// It is printed, written to a file or joined.
    pub(crate) is_shown: bool,
    /// It has a use other than output, copying and tests for equality.
    pub(crate) is_computed_with: bool,
}

impl Constraints {
    pub(crate) fn add(&mut self, ty: &Type, least: Constraint) {
        self.has_sentinel |= least == Constraint::Sentinel;
        self.is_shown |= least == Constraint::Preferred;
        self.is_computed_with |=
            !matches!(least, Constraint::Preferred | Constraint::Sentinel | Constraint::Equality);
        let (constraint, ty) = match ty {
            _ if least == Constraint::Exact => (least, ty.clone()),
            Type::Int | Type::Subrange(_) => (Constraint::Integer, Type::Int),
            Type::Real => (Constraint::Real, Type::Real),
            Type::Char => (least, Type::Text),
            _ => (least, ty.clone()),
        };
        if self.strongest.as_ref().is_none_or(|(strongest, _)| *strongest < constraint) {
            self.strongest = Some((constraint, ty));
        }
    }

    /// Adds the constraints of a copy. True if any is new.
    pub(crate) fn include(&mut self, other: &Constraints) -> bool {
        let before = self.clone();
        let strength = |constraints: &Constraints| {
            constraints.strongest.as_ref().map(|(constraint, _)| *constraint)
        };
        if strength(self) < strength(other) {
            self.strongest.clone_from(&other.strongest);
        }
        self.has_sentinel |= other.has_sentinel;
        self.may_have_fraction |= other.may_have_fraction;
        self.is_shown |= other.is_shown;
        self.is_computed_with |= other.is_computed_with;
        *self != before
    }

    /// Whether it is passed BYREF, or pointed to, as an INTEGER.
    pub(crate) fn must_stay_integer(&self) -> bool {
        self.strongest == Some((Constraint::Exact, Type::Int))
    }

    /// Whether it is used as a number and also compared with a sentinel.
    pub(crate) fn mixes_numbers_and_sentinel(&self) -> bool {
        let takes_number = |(constraint, ty): &(Constraint, Type)| {
            *constraint != Constraint::Exact && ty.is_number()
        };
        self.has_sentinel && self.strongest.as_ref().is_some_and(takes_number)
    }

    /// The type that satisfies the constraints, if there are any. With `Any`, each input decides.
    pub(crate) fn ty(&self) -> Option<Type> {
        Some(match self.strongest.as_ref()? {
            _ if self.mixes_numbers_and_sentinel() => Type::Any,
            (Constraint::Equality, _) if self.is_shown && !self.is_computed_with => Type::Any,
            (Constraint::Integer, _) if self.may_have_fraction => Type::Number,
            (_, ty) => ty.clone(),
        })
    }
}
