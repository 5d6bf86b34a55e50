//! Everywhere that the main file writes one name with one meaning.

use std::collections::BTreeSet;

use pseudo_ir::{ClassId, Expr, ExprKind, Owner, StmtKind, Type};
use pseudo_source::Span;

use super::resolve::Referent;
use super::{Analysis, Point, Range};

/// The definitions that must share a name: one alone, or the members that a dot cannot tell apart.
pub(super) struct Family {
    pub definitions: BTreeSet<usize>,
    pub classes: BTreeSet<ClassId>,
    /// Whether the name follows a value whose class is known only during the run.
    pub is_dynamic: bool,
}

/// The member that an expression names, and its class if that is known.
pub(super) fn member_in(expr: &Expr) -> Option<(&str, Option<ClassId>)> {
    let (ExprKind::Field { target: receiver, name } | ExprKind::CallMethod { receiver, name, .. }) =
        &expr.kind
    else {
        return None;
    };
    Some(match (&receiver.kind, &receiver.ty) {
        (&ExprKind::Class(class), _) | (_, &Type::Instance(class)) => (name, Some(class)),
        _ => (name, None),
    })
}

impl Analysis {
    /// Where the name at a point is written in the main file, in order.
    pub fn occurrences(&self, point: Point) -> Vec<Range> {
        let Some((_, Referent::Defined(index))) = self.name_at(point) else { return Vec::new() };
        let spans = self.spans_of(&self.family_of(index));
        spans.into_iter().map(|span| self.main_ruler().range(span)).collect()
    }

    pub(super) fn family_of(&self, index: usize) -> Family {
        let (program, all) = (&self.elaborated.program, self.definitions.all());
        let Owner::Class(own) = all[index].owner else {
            return Family { definitions: [index].into(), classes: [].into(), is_dynamic: false };
        };
        let is_it = |name: &str| self.frontend.lexicon.same_word(name, &all[index].name);
        let mut is_dynamic = false;
        program.each_expression(|_, expr| {
            is_dynamic |=
                member_in(expr).is_some_and(|(name, class)| class.is_none() && is_it(name));
        });
        let mut classes: BTreeSet<_> =
            program.classes.ids().filter(|&it| is_dynamic || it == own).collect();
        // Adds ancestors and descendants, until there are no more.
        let mut known = 0;
        while std::mem::replace(&mut known, classes.len()) < classes.len() {
            for class in program.classes.ids() {
                if program.lineage(class).any(|it| classes.contains(&it)) {
                    classes.extend(program.lineage(class));
                }
            }
        }
        let definitions = (0..all.len()).filter(|&it| {
            matches!(all[it].owner, Owner::Class(class) if classes.contains(&class))
                && is_it(&all[it].name)
        });
        Family { definitions: definitions.collect(), classes, is_dynamic }
    }

    pub(super) fn spans_of(&self, family: &Family) -> BTreeSet<Span> {
        let (program, all) = (&self.elaborated.program, self.definitions.all());
        let Some(name) = family.definitions.first().map(|&it| &all[it].name) else {
            return BTreeSet::new();
        };
        let is_ours = |index: usize| family.definitions.contains(&index);
        let names = self.resolved.names.iter();
        let mut spans: BTreeSet<Span> = names
            .filter(|(_, referent)| matches!(referent, Referent::Defined(it) if is_ours(*it)))
            .map(|(span, _)| *span)
            .collect();
        // The scanner does not see a member inside a string, or a variable in a directive.
        program.each_expression(|_, expr| {
            if let ExprKind::Field { target: receiver, .. } | ExprKind::CallMethod { receiver, .. } = &expr.kind
                && let Some((member, class)) = member_in(expr)
                && self.frontend.lexicon.same_word(member, name)
                && class.map_or(family.is_dynamic, |it| family.classes.contains(&it))
                && expr.span.contains(receiver.span)
            {
                let after = Span { start: receiver.span.end, ..expr.span };
                let is_next = |word: &Span| {
                    let between = self.elaborated.sources.text(Span { end: word.start, ..after });
                    between.trim_matches([' ', ')']) == "."
                };
                spans.extend(self.words_in(after, name).next().filter(is_next));
            }
        });
        program.each_statement(|_, statement| {
            if let StmtKind::Note(note) = &statement.kind
                && let mut variables = note.arguments.iter().filter_map(|it| it.variable)
                && variables
                    .any(|it| self.definitions.at(program.variables[it].span).is_some_and(is_ours))
            {
                let text = self.elaborated.sources.text(statement.span);
                let arguments = text.find(&*note.name).map_or(0, |at| at + note.name.len());
                let start = statement.span.start + arguments as u32;
                spans.extend(self.words_in(Span { start, ..statement.span }, name));
            }
        });
        spans.retain(|&span| self.is_in_main(span));
        spans
    }

    pub(super) fn words_in<'a>(
        &'a self,
        span: Span,
        name: &'a str,
    ) -> impl Iterator<Item = Span> + 'a {
        let is_boundary = |c: char| !c.is_alphanumeric() && c != '_';
        let mut at = span.start as usize;
        self.elaborated.sources.text(span).split_inclusive(is_boundary).filter_map(move |piece| {
            let (start, word) = (at, piece.trim_end_matches(is_boundary));
            at += piece.len();
            self.frontend
                .lexicon
                .same_word(word, name)
                .then(|| Span::new(start, start + word.len()))
        })
    }
}
