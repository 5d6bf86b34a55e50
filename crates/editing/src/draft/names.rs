//! The names that a program uses but never declares, and which of them are only misspelt.

use std::collections::HashSet;

use pseudo_frontend::Scopes;
use pseudo_ir::Owner;
use pseudo_source::{Span, suggest};

use super::types::Term;

pub(super) struct Undeclared {
    pub(super) name: String,
    pub(super) term: Term,
    pub(super) is_called: bool,
    /// Its first use, and the routine that this is in.
    pub(super) span: Span,
    pub(super) owner: Owner,
    pub(super) uses: usize,
    pub(super) is_stored: bool,
    /// Whether it gives an array its size, or a loop its end.
    pub(super) is_bound: bool,
    /// Whether it is stored in as a routine's own variable might be.
    pub(super) may_be_local: bool,
    /// The undeclared class that it may be a member of, for only subclasses of that use it.
    pub(super) parent: Option<Term>,
}

pub(super) struct Names {
    pub(super) all: Vec<Undeclared>,
    /// Where each is used.
    pub(super) places: HashSet<Span>,
    /// Positions in `all`, by name: one table for variables, and one for routines.
    positions: [Scopes<usize>; 2],
}

impl Names {
    pub(super) fn new(ignores_case: bool) -> Names {
        Names {
            all: Vec::new(),
            places: HashSet::new(),
            positions: [(); 2].map(|()| Scopes::new(ignores_case)),
        }
    }

    pub(super) fn position(&self, name: &str, is_called: bool) -> Option<usize> {
        self.positions[usize::from(is_called)].get(name).copied()
    }

    /// Counts one use, and gives what is known from all of them.
    pub(super) fn add(&mut self, new: Undeclared) -> &mut Undeclared {
        self.places.insert(new.span);
        let (parent, next) = (new.parent, self.all.len());
        let position = self.position(&new.name, new.is_called).unwrap_or(next);
        if position == next {
            self.positions[usize::from(new.is_called)].define(&new.name.as_str().into(), next);
            self.all.push(new);
        }
        let known = &mut self.all[position];
        known.uses += 1;
        known.parent = known.parent.filter(|_| known.parent == parent);
        known
    }
}

/// Whether a name is a typo for one of these. This is stricter than "did you mean", since a
/// question's names come in families: `Team1` and `Team2`, `MaxWidth` and `MinWidth`.
pub(super) fn is_misspelt(name: &str, known: &[&str]) -> bool {
    let alike = suggest::ranked(name, known.iter().copied(), suggest::Reach::Near);
    alike.into_iter().any(|meant| is_typo(name.as_bytes(), meant.as_bytes()))
}

fn is_typo(one: &[u8], other: &[u8]) -> bool {
    let is_same = |(one, other): &(&u8, &u8)| one.eq_ignore_ascii_case(other);
    let before = one.iter().zip(other).take_while(is_same).count();
    let (rest, other_rest) = (&one[before..], &other[before..]);
    let after = rest.iter().rev().zip(other_rest.iter().rev()).take_while(is_same).count();
    let starts_word = |name: &[u8]| {
        let has_words = name.iter().any(u8::is_ascii_lowercase);
        let differing = &name[before..name.len() - after];
        differing.iter().any(|it| it.is_ascii_digit() || has_words && it.is_ascii_uppercase())
    };
    let length = one.len().max(other.len());
    match (rest.len() - after, other_rest.len() - after) {
        (0, 0) => true,
        _ if before == 0 || one[before - 1] == b'_' || starts_word(one) || starts_word(other) => {
            false
        }
        (1, 0) | (0, 1) => length >= 4,
        (1, 1) => length >= 5,
        (2, 2) => is_same(&(&rest[0], &other_rest[1])) && is_same(&(&rest[1], &other_rest[0])),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typo_is_told_from_a_related_name() {
        let known = ["Total", "LENGTH", "Team1", "MaxWidth", "PosX", "Rear", "Last", "row_a"];
        for slip in ["Totl", "total", "Totall", "Tatal", "LENGHT", "MaxWidht"] {
            assert!(is_misspelt(slip, &known), "{slip}");
        }
        for relative in ["Team2", "Team", "MinWidth", "PosY", "Year", "List", "row_b", "TotalA"] {
            assert!(!is_misspelt(relative, &known), "{relative}");
        }
    }
}
