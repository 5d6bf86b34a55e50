//! References and renaming, across a file and those that import it.
//!
//! A renaming is tried before it is offered. With a name that nothing else has, each program must
//! elaborate to the same IR but for that name, which shows that just the right words were changed.
//! With the name that was asked for it must do so again, which shows that nothing was captured.

use std::collections::BTreeSet;

use pseudo::Compiler;
use pseudo::internal::elaborate;
use pseudo_frontend::scan::TokenKind;
use pseudo_frontend::{Elaborated, with_deep_stack};
use pseudo_ir::{ExprKind, Owner, StmtKind};
use pseudo_source::Span;

use super::definitions::is_word;
use super::occurrences::{Family, member_in};
use super::resolve::Referent;
use super::{Analysis, Category, Point, Range};

/// A file's name, as its importer gives it, and its text.
pub type File = (String, String);

/// The files that may share a name. The first is the one that is asked about.
pub struct Project<'a> {
    pub files: &'a [File],
    /// A compiler that imports these texts in place of what the files hold.
    pub compiler: &'a dyn Fn(&[File]) -> Compiler,
}

/// One word in one of a project's files.
pub struct Reference {
    pub file: usize,
    pub range: Range,
    pub is_definition: bool,
}

/// A file whose program has the name's definition, as its own or by an import.
struct User {
    file: usize,
    analysis: Analysis,
    family: Family,
    spans: BTreeSet<Span>,
}

impl Analysis {
    /// The name at a point and its range, or why it cannot be renamed.
    pub fn renamable(&self, point: Point) -> Result<(&str, Range), String> {
        let (span, referent) = self.name_at(point).ok_or("There is no name here to rename.")?;
        let name = self.elaborated.sources.text(span);
        match referent {
            Referent::Defined(index)
                if self.definitions.all()[index].category != Category::Constructor =>
            {
                Ok((name, self.main_ruler().range(span)))
            }
            Referent::Defined(_) => Err("A constructor cannot be renamed.".into()),
            Referent::Builtin(_) => Err(format!("`{name}` is built in, so it cannot be renamed.")),
        }
    }

    /// A warning, if renaming the name at a point may change the program's output or input.
    pub fn renaming_caution(&self, point: Point) -> Option<String> {
        let (span, Referent::Defined(index)) = self.name_at(point)? else { return None };
        let name = self.elaborated.sources.text(span);
        match self.definitions.all()[index].category {
            Category::EnumerationMember => {
                Some(format!("Where `{name}` was output or input, its new name will be."))
            }
            Category::Class | Category::Record | Category::Enumeration | Category::Field => {
                let mut strings =
                    self.scan().filter(|it| matches!(it.kind, TokenKind::Text { .. }));
                let is_quoted = strings.any(|it| self.words_in(it.span, name).next().is_some());
                is_quoted.then(|| {
                    format!("`{name}` is also in a string. Check whether that should change too.")
                })
            }
            _ => None,
        }
    }
}

impl Project<'_> {
    pub fn references(&self, point: Point) -> Vec<Reference> {
        with_deep_stack(|| references_of(&self.users(point)))
    }

    /// The words to replace, or why the name at a point cannot have this new one.
    pub fn rename(&self, point: Point, new: &str) -> Result<Vec<Reference>, String> {
        with_deep_stack(|| {
            let users = self.users(point);
            let first =
                &users.first().ok_or("There is no name here that can be renamed.")?.analysis;
            let (old, lexicon) = (first.renamable(point)?.0, first.frontend.lexicon);
            if !is_word(new) || new.starts_with(|c: char| c.is_numeric()) {
                return Err(format!("`{new}` cannot be a name: use letters, digits and `_`."));
            } else if lexicon.is_keyword(new) {
                return Err(format!("`{new}` is a keyword."));
            }
            users.iter().try_for_each(|user| self.check(user, old, new))?;

            let files = users.iter().flat_map(|user| user.analysis.elaborated.sources.files());
            let everything: String = files.map(|file| file.text.to_lowercase()).collect();
            let mut unique = format!("{old}_0");
            while everything.contains(&unique.to_lowercase()) {
                unique.push('0');
            }
            let (trials, results) = (self.renamed(&users, &unique), self.renamed(&users, new));
            for ((user, trial), result) in users.iter().zip(trials).zip(results) {
                let same = |other: &Elaborated, name: &str| {
                    let (wanted, got) = (meaning(&trial).replace(&unique, name), meaning(other));
                    wanted == got || lexicon.ignores_case && wanted.eq_ignore_ascii_case(&got)
                };
                if !same(&user.analysis.elaborated, old)
                    || !user.has_members_renamed(&trial, old, &unique)
                {
                    return Err(format!("`{old}` is used in a way that a renaming cannot follow."));
                } else if let Some(error) = result.diagnostics.iter().find(|it| it.is_error()) {
                    return Err(format!("`{new}` would cause an error: {}", error.message));
                } else if !same(&result, new) {
                    return Err(format!(
                        "`{new}` already means something else where `{old}` is used."
                    ));
                }
            }
            Ok(references_of(&users))
        })
    }

    fn users(&self, point: Point) -> Vec<User> {
        let mut analyses = self.files.iter().map(|(name, text)| {
            Analysis::new(&mut (self.compiler)(self.files).strict(false), name, text)
        });
        let Some(first) = analyses.next() else { return Vec::new() };
        let Some((_, Referent::Defined(index))) = first.name_at(point) else { return Vec::new() };
        let home = |analysis: &Analysis, index: usize| {
            let span = analysis.definitions.all()[index].span;
            let file = analysis.elaborated.sources.file_of(span);
            (file.name.clone(), span.start as usize - file.start)
        };
        let homes: Vec<_> =
            first.family_of(index).definitions.iter().map(|&it| home(&first, it)).collect();
        let users =
            [first].into_iter().chain(analyses).enumerate().filter_map(|(file, analysis)| {
                let index = (0..analysis.definitions.all().len())
                    .find(|&it| homes.contains(&home(&analysis, it)))?;
                let family = analysis.family_of(index);
                Some(User { file, spans: analysis.spans_of(&family), family, analysis })
            });
        users.collect()
    }

    /// Refuses what the IR would not show, because it is settled by name during the run.
    fn check(&self, user: &User, old: &str, new: &str) -> Result<(), String> {
        let Analysis { elaborated, definitions, frontend, builtins, .. } = &user.analysis;
        let same = |one: &str, other: &str| frontend.lexicon.same_word(one, other);
        if let Some(error) = elaborated.diagnostics.iter().find(|it| it.is_error()) {
            let file = &elaborated.sources.file_of(error.primary.span).name;
            let line = elaborated.sources.line(error.primary.span);
            return Err(format!("Correct the error on line {line} of {file} first."));
        }
        let ours = || user.family.definitions.iter().map(|&it| &definitions.all()[it]);
        let mut homes = ours().map(|it| &elaborated.sources.file_of(it.span).name);
        if let Some(home) = homes.find(|home| self.files.iter().all(|(name, _)| name != *home)) {
            return Err(format!("`{old}` is defined in {home}, which cannot be edited from here."));
        }
        let is_member = !user.family.classes.is_empty();
        let is_parameter = ours().any(|it| it.category == Category::Parameter);
        let is_taken = |name: &str| !same(old, new) && same(name, new);
        let mut clashes = is_member
            && definitions.all().iter().any(|it| {
                matches!(it.owner, Owner::Class(class) if user.family.classes.contains(&class))
                    && is_taken(&it.name)
            });
        let mut is_named_argument = false;
        elaborated.program.each_expression(|_, expr| {
            clashes |= is_member
                && member_in(expr).is_some_and(|(name, class)| {
                    is_taken(name) && class.is_none_or(|it| user.family.classes.contains(&it))
                });
            if let ExprKind::Call { arguments, .. }
            | ExprKind::CallMethod { arguments, .. }
            | ExprKind::CallValue { arguments, .. }
            | ExprKind::New { arguments, .. } = &expr.kind
            {
                is_named_argument |=
                    arguments.named.iter().any(|(it, _)| same(it, old) || same(it, new));
            }
        });
        let is_reserved = |name: &str| {
            is_member && name.starts_with("__")
                || user.family.is_dynamic
                    && builtins.iter().any(|it| it.qualifier().is_some() && same(it.name, name))
        };
        if clashes {
            Err(format!("`{new}` is already the name of a field or a method."))
        } else if let Some(name) = [old, new].into_iter().find(|name| is_reserved(name)) {
            Err(format!("`{name}` has a built-in meaning after a dot."))
        } else if is_parameter && is_named_argument {
            Err(format!("A call passes an argument by the name `{old}` or `{new}`."))
        } else {
            Ok(())
        }
    }

    /// Each user's program, with the name changed in every file.
    fn renamed(&self, users: &[User], name: &str) -> Vec<Elaborated> {
        let mut files = self.files.to_vec();
        for user in users {
            let (original, mut text, mut at) =
                (&user.analysis.elaborated.sources.main().text, String::new(), 0);
            for span in &user.spans {
                text.extend([original.get(at..span.start as usize).unwrap_or_default(), name]);
                at = span.end as usize;
            }
            files[user.file].1 = text + &original[at..];
        }
        let program = |user: &User| {
            let (name, text) = &files[user.file];
            elaborate(&mut (self.compiler)(&files).strict(false), name, text)
        };
        users.iter().map(program).collect()
    }
}

impl User {
    /// Whether just the right members were renamed. The IR refers to a member by its name, so
    /// comparing it after putting the old name back would not show one that was missed.
    fn has_members_renamed(&self, trial: &Elaborated, old: &str, unique: &str) -> bool {
        let same = |one: &str, other: &str| self.analysis.frontend.lexicon.same_word(one, other);
        let mut is_right = true;
        let mut check =
            |name: &str, is_ours: bool| is_right &= !same(name, if is_ours { old } else { unique });
        trial.program.each_expression(|_, expr| {
            if let Some((name, class)) = member_in(expr) {
                check(
                    name,
                    class.map_or(self.family.is_dynamic, |it| self.family.classes.contains(&it)),
                );
            }
        });
        for (id, class) in trial.program.classes.iter() {
            let names = class
                .fields
                .iter()
                .map(|it| &it.name)
                .chain(class.methods.iter().map(|it| &it.name));
            names.for_each(|name| check(name, self.family.classes.contains(&id)));
        }
        is_right
    }
}

fn references_of(users: &[User]) -> Vec<Reference> {
    let references = users.iter().flat_map(|User { file, analysis, spans, .. }| {
        spans.iter().map(|&span| Reference {
            file: *file,
            range: analysis.main_ruler().range(span),
            is_definition: analysis.definitions.at(span).is_some(),
        })
    });
    references.collect()
}

/// The printed IR, and what else a renaming could change: the variables of directives, the special
/// methods of classes, and the errors.
fn meaning(elaborated: &Elaborated) -> String {
    let program = &elaborated.program;
    let mut text = program.to_string();
    program.each_statement(|_, statement| {
        if let StmtKind::Note(note) = &statement.kind {
            text.extend(note.arguments.iter().map(|it| format!("{:?}", it.variable)));
        }
    });
    text.extend(
        program.classes.values().map(|it| {
            format!("{:?}", (&it.specials, it.constructor, it.text_method, it.item_method))
        }),
    );
    text.extend(elaborated.diagnostics.iter().filter(|it| it.is_error()).map(|it| it.code.name()));
    text
}
