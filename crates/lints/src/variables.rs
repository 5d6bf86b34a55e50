//! Variables that are never set, are misspelt, or are not shared as they were meant to be.

use foldhash::HashMap;
use pseudo_analysis::first_uses;
use pseudo_ir::{Owner, Type, Variable, VariableId, VariableRole};
use pseudo_source::{Code, Diagnostic, suggest};

use crate::linter::Linter;

/// Each search for a like name goes through many variables, so only so many are made.
const MOST_SEARCHES: usize = 20;

pub(crate) fn check(cx: &Linter<'_>) {
    let ids = cx.program.variables.ids();
    let variables: Vec<_> =
        ids.filter(|&id| cx.knows_every_access(id) && !cx.uses(id).is_parameter).collect();
    unshared(cx, &variables);
    if !cx.setting.defines_initial_values {
        never_set(cx, &variables);
    }
    let is_unread = |&&id: &&VariableId| {
        cx.uses(id).reads == 0 && is_undeclared(cx, id) && cx.uses(id).own.is_stored_bare
    };
    variables.iter().filter(is_unread).take(MOST_SEARCHES).for_each(|&id| misspelt(cx, id));
}

/// Whether a variable exists only because something is stored in it.
fn is_undeclared(cx: &Linter<'_>, id: VariableId) -> bool {
    cx.uses(id).own.first_store == Some(cx.program.variables[id].span)
}

/// A declared variable whose first value is read. If no store can come first, the front end has
/// already said so: this is for one that a later iteration, or a later call, would have set.
fn never_set(cx: &Linter<'_>, variables: &[VariableId]) {
    let first_uses = first_uses::analyse(cx.program);
    let is_run = cx.accesses(Owner::Main).is_some_and(|main| main.calls);
    for &id in variables {
        let (variable, uses, first) =
            (&cx.program.variables[id], cx.uses(id), &first_uses[id.index()]);
        let is_only_updated = uses.stores > 0 && uses.stores == uses.updates;
        let read = match first.unset_read(false) {
            Some(read) if is_only_updated || !first.is_guarded => Some(read),
            None if is_only_updated && is_run => Some(variable.span),
            _ => None,
        };
        let is_new = first.unset_read(true).is_none() && !is_undeclared(cx, id);
        let Some(read) = read.filter(|_| is_new && variable.ty.is_scalar()) else { continue };
        let (name, store) = (cx.name(id), cx.setting.lexicon.spellings.store);
        let message = format!("`{name}` is used before it has been given a value");
        let mut lint = Diagnostic::warning(Code::NeverSet, read, message);
        if read != variable.span {
            lint = lint
                .label("nothing has set it the first time")
                .also(variable.span, "this gives it only a type");
        }
        cx.report(lint.help(match is_only_updated && variable.ty.is_number() {
            true => format!("Set it before it is built up, as in `{name} {store} 0`."),
            false => format!("Give `{name}` its first value before the loop."),
        }));
    }
}

/// A routine's undeclared variable that is read before it is set, and has a namesake in another.
fn unshared(cx: &Linter<'_>, variables: &[VariableId]) {
    let starts_unset = |&id: &VariableId| {
        let uses = cx.uses(id);
        cx.program.variables[id].owner != Owner::Main
            && is_undeclared(cx, id)
            && uses.stores == uses.updates
    };
    if !variables.iter().any(starts_unset) {
        return;
    }
    let key = |variable: &Variable| match cx.setting.lexicon.ignores_case {
        true => variable.name.to_lowercase(),
        false => variable.name.to_string(),
    };
    let mut namesakes: HashMap<String, Vec<&Variable>> = HashMap::default();
    for &id in variables.iter().filter(|&&id| is_undeclared(cx, id)) {
        let variable = &cx.program.variables[id];
        namesakes.entry(key(variable)).or_default().push(variable);
    }
    for id in variables.iter().copied().filter(starts_unset) {
        let (variable, name) = (&cx.program.variables[id], cx.name(id));
        let mut others = namesakes.get(&key(variable)).into_iter().flatten();
        if let Some(other) = others.find(|other| other.owner != variable.owner) {
            let message = format!("`{name}` is this routine's own, and starts again on each call");
            let lint = Diagnostic::warning(Code::UnsharedVariable, variable.span, message)
                .also(other.span, format!("this is another `{name}`"))
                .help(format!("To share it, declare `{name}` once, outside the routines."));
            cx.report(lint);
        }
    }
}

/// A target that is never read, and whose name is nearly that of a variable that is.
fn misspelt(cx: &Linter<'_>, id: VariableId) {
    let variable = &cx.program.variables[id];
    let fits = |ty: &Type| {
        let own = &variable.ty;
        ty == own || ty.is_open() || own.is_open() || (ty.is_number() && own.is_number())
    };
    let candidates = cx.program.variables.iter().filter(|&(other, it)| {
        [variable.owner, Owner::Main].contains(&it.owner)
            && matches!(it.role, VariableRole::Plain | VariableRole::Alias)
            && cx.uses(other).reads > 0
            && fits(&it.ty)
            && is_slip_for(&variable.name, &it.name)
    });
    let names = candidates.map(|(_, candidate)| &*candidate.name);
    let Some(meant) = suggest::closest(&variable.name, names) else { return };
    let message = format!("`{}` is given a value, but is never used", cx.name(id));
    let lint = Diagnostic::warning(Code::MisspeltVariable, variable.span, message)
        .label("this makes a new variable")
        .help(format!("Did you mean `{meant}`?"));
    cx.report(lint.fix(variable.span, meant));
}

/// Whether one name is another with a single slip, and is not its sibling, as `RowB` is `RowA`'s.
fn is_slip_for(written: &str, meant: &str) -> bool {
    if written.len().abs_diff(meant.len()) > 1 || meant.len() < 3 {
        return false;
    }
    let (written, meant) = (written.as_bytes(), meant.as_bytes());
    let is_alike = |(one, other): &(&u8, &u8)| one.eq_ignore_ascii_case(other);
    let start = written.iter().zip(meant).take_while(is_alike).count();
    let (written, meant) = (&written[start..], &meant[start..]);
    let end = written.iter().rev().zip(meant.iter().rev()).take_while(is_alike).count();
    match (&written[..written.len() - end], &meant[..meant.len() - end]) {
        ([], []) => true,
        ([a, b], [c, d]) => a.eq_ignore_ascii_case(d) && b.eq_ignore_ascii_case(c),
        ([letter], []) | ([], [letter]) => letter.is_ascii_lowercase() && start > 0,
        ([one], [other]) => {
            one.is_ascii_lowercase()
                && other.is_ascii_lowercase()
                && start > 0
                && end > 0
                && start + end > 3
        }
        _ => false,
    }
}
