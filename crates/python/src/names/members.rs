//! The names of fields and methods. One source name has one Python name in every class, for only
//! the run may know whose member is meant.

use std::collections::HashSet;

use pseudo_analysis::Item;
use pseudo_ir::{Class, ExprKind, FunctionId, Home, Program, Special};

use super::{KEYWORDS, Names, identifier};
use crate::facts::Facts;

/// What the body of a class uses, and an enumeration keeps for itself.
const CLASS_WORDS: &str = "datetime field staticmethod mro";

impl Names {
    pub(super) fn name_members(
        &mut self,
        program: &Program,
        facts: &Facts,
        types: &HashSet<String>,
    ) {
        let mut taken = types.clone();
        taken.extend(KEYWORDS.split(' ').chain(CLASS_WORDS.split(' ')).map(String::from));
        let spelled = spelled_members(program);
        let clashing: Vec<bool> = spelled.iter().map(|&it| !taken.insert(it.into())).collect();
        for (name, clashes) in spelled.into_iter().zip(clashing) {
            let is_odd = identifier(name) != name || is_between_underscores(name);
            let always_is = |role: Role| always_serves_as(program, facts, name, role);
            let is_special = Special::named(name)
                .is_some_and(|special| always_is(&move |class| class.special(special)));
            if is_special || name == "__repr__" && always_is(&|class| class.item_method) {
                continue;
            }
            if is_odd && always_is(&|class| class.text_method) {
                self.methods.insert(name.into(), "__str__".into());
            } else if is_odd || clashes {
                let renamed = self.another_member(name, &mut taken);
                self.methods.insert(name.into(), renamed);
            }
        }
        self.separate_fields_from_methods(program, facts, &mut taken);
        self.name_methods(program, facts, &mut taken);
    }

    /// A name like this one that no other member has.
    fn another_member(&mut self, name: &str, taken: &mut HashSet<String>) -> String {
        let mut safe = identifier(name);
        if is_between_underscores(&safe) {
            safe.insert(0, 'm');
        }
        let mut candidate = safe.clone();
        if taken.contains(&candidate) {
            candidate.push('_');
        }
        while is_between_underscores(&candidate) || !taken.insert(candidate.clone()) {
            candidate = self.suffixed(&safe);
        }
        candidate
    }

    /// Renames each field that may share an object with a method of its name.
    fn separate_fields_from_methods(
        &mut self,
        program: &Program,
        facts: &Facts,
        taken: &mut HashSet<String>,
    ) {
        let classes = &facts.classes;
        for (id, class) in program.classes.iter() {
            for name in class.fields.iter().map(|field| &*field.name) {
                let mut relatives = classes.family(id).iter().copied().chain(program.lineage(id));
                if !classes.methods_named(name).is_empty()
                    && !self.fields.contains_key(name)
                    && relatives.any(|it| classes.own_method(it, name).is_some())
                {
                    let renamed = self.another_member(name, taken);
                    self.fields.insert(name.into(), renamed);
                }
            }
        }
    }

    fn name_methods(&mut self, program: &Program, facts: &Facts, taken: &mut HashSet<String>) {
        for method in program.classes.values().flat_map(|class| &class.methods) {
            self.items.insert(Item::Function(method.function), self.method(&method.name).into());
        }
        for (id, function) in program.functions.iter() {
            let name = match function.home {
                Home::Constructor(class) if facts.classes.own_initialiser(class) == Some(id) => {
                    "__init__".into()
                }
                _ if self.items.contains_key(&Item::Function(id)) => continue,
                Home::Constructor(_) => {
                    let numbered = self.suffixed("init");
                    self.another_member(&numbered, taken)
                }
                Home::Method(class) if program.classes[class].text_method == Some(id) => {
                    "__str__".into()
                }
                _ => self.another_member(&function.name, taken),
            };
            self.items.insert(Item::Function(id), name);
        }
    }

    pub(super) fn index_members(&mut self, program: &Program, facts: &Facts) {
        for (id, class) in program.classes.iter() {
            let functions = facts.classes.functions(id).iter();
            let named = functions.map(|&it| (self.of(Item::Function(it)).to_owned(), it)).collect();
            self.functions.insert(id, named);
            let statics = class.statics.iter().map(|it| &program.variables[it.variable].name);
            let names = class.fields.iter().map(|it| &it.name).chain(statics);
            let fields: Vec<_> = names.map(|name| (id, self.field(name).into())).collect();
            self.attributes.extend(fields);
        }
        let mut members = program.enumerations.values().flat_map(|it| &it.members);
        self.renames_enumeration_members =
            members.any(|(name, _)| self.methods.contains_key(&**name));
    }
}

/// Every name that the program gives to a member or uses as one, once each.
fn spelled_members(program: &Program) -> Vec<&str> {
    let mut spelled = Vec::<&str>::new();
    for class in program.classes.values() {
        spelled.extend(class.fields.iter().map(|it| &*it.name));
        spelled.extend(class.methods.iter().map(|it| &*it.name));
        spelled.extend(class.statics.iter().map(|it| &*program.variables[it.variable].name));
    }
    spelled.extend(program.enumerations.values().flat_map(|it| &it.members).map(|it| &*it.0));
    program.each_expression(|_, expr| {
        if let ExprKind::Field { name, .. } | ExprKind::CallMethod { name, .. } = &expr.kind {
            spelled.push(name);
        }
    });
    let mut seen = HashSet::new();
    spelled.retain(|&name| seen.insert(name));
    spelled
}

/// Python gives such a name a meaning of its own in a class, or refuses it in an enumeration.
fn is_between_underscores(name: &str) -> bool {
    name.starts_with('_') && name.ends_with('_')
}

type Role<'a> = &'a dyn Fn(&Class) -> Option<FunctionId>;

/// Whether there are methods of this name, and each has this role in its class.
fn always_serves_as(program: &Program, facts: &Facts, name: &str, role: Role) -> bool {
    let serves = |&method: &FunctionId| match program.functions[method].home {
        Home::Method(class) => role(&program.classes[class]) == Some(method),
        _ => false,
    };
    let methods = facts.classes.methods_named(name);
    !methods.is_empty() && methods.iter().all(serves)
}
