//! The names of fields and methods. One source name has one Python name in every class, for only
//! the run may know whose member is meant.

use std::collections::{BTreeSet, HashSet};

use pseudo_ir::{Class, ExprKind, FunctionId, Home, Program};

use super::{KEYWORDS, Names, identifier};
use crate::analysis::{Facts, Item};

/// What the body of a class uses, and an enumeration keeps for itself.
const CLASS_WORDS: &str = "datetime field staticmethod mro";

impl Names {
    pub(super) fn name_members(
        &mut self,
        program: &Program,
        facts: &Facts,
        types: &HashSet<String>,
    ) {
        let mut spelled = BTreeSet::<&str>::new();
        for class in program.classes.values() {
            spelled.extend(class.fields.iter().map(|it| &*it.name));
            spelled.extend(class.methods.iter().map(|it| &*it.name));
            spelled.extend(class.statics.iter().map(|it| &*program.variables[it.variable].name));
        }
        spelled.extend(program.enumerations.values().flat_map(|it| &it.members).map(|it| &*it.0));
        program.each_expression(|_, expr| {
            if let ExprKind::Field { name, .. } | ExprKind::CallMethod { name, .. } = &expr.kind {
                spelled.insert(name);
            }
        });
        let reserved: HashSet<_> = KEYWORDS.split(' ').chain(CLASS_WORDS.split(' ')).collect();
        let mut taken: HashSet<String> = spelled.iter().map(|it| it.to_string()).collect();
        let mut another = |name: &str| {
            let mut safe = identifier(name);
            // An enumeration refuses a name with one underscore at each end.
            if safe.starts_with('_') && safe.ends_with('_') {
                safe.insert(0, 'm');
            }
            while reserved.contains(&*safe) || types.contains(&safe) || !taken.insert(safe.clone())
            {
                safe.push('_');
            }
            safe
        };
        let always_serves = |name: &str, role: fn(&Class) -> Option<FunctionId>| {
            let gives_text = |&it: &FunctionId| match program.functions[it].home {
                Home::Method(class) => role(&program.classes[class]) == Some(it),
                _ => false,
            };
            let methods = facts.classes.methods_named(name);
            !methods.is_empty() && methods.iter().all(gives_text)
        };
        for name in spelled {
            let is_odd = identifier(name) != name || name.starts_with('_') && name.ends_with('_');
            if name == "__repr__" && always_serves(name, |class| class.item_method) {
                continue;
            }
            if is_odd && always_serves(name, |class| class.text_method) {
                self.methods.insert(name.into(), "__str__".into());
            } else if is_odd || reserved.contains(name) || types.contains(name) {
                self.methods.insert(name.into(), another(name));
            }
        }
        for (id, class) in program.classes.iter() {
            let relatives = || facts.classes.family(id).iter().copied().chain(program.lineage(id));
            for field in
                class.fields.iter().filter(|it| !facts.classes.methods_named(&it.name).is_empty())
            {
                if relatives().any(|it| facts.classes.own_method(it, &field.name).is_some()) {
                    self.fields
                        .entry(field.name.to_string())
                        .or_insert_with(|| another(&field.name));
                }
            }
        }
        let listed = program.classes.values().flat_map(|class| &class.methods);
        for method in listed {
            self.items.insert(Item::Function(method.function), self.method(&method.name).into());
        }
        for (id, function) in program.functions.iter() {
            let name = match function.home {
                Home::Constructor(class) if facts.classes.own_initialiser(class) == Some(id) => {
                    "__init__".into()
                }
                _ if self.items.contains_key(&Item::Function(id)) => continue,
                Home::Constructor(_) => another(&self.suffixed("init")),
                Home::Method(class) if program.classes[class].text_method == Some(id) => {
                    "__str__".into()
                }
                _ => another(&function.name),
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
