//! The Python name of everything. A name changes only if Python would refuse it or mistake it.

mod members;

use std::collections::{HashMap, HashSet};

use pseudo_analysis::Item;
use pseudo_ir::{ClassId, FunctionId, Home, Owner, Program, VariableId, VariableRole};
use pseudo_source::sorting::{rank, sort_by_rank};

use crate::facts::Facts;

const KEYWORDS: &str = "False None True and as assert async await break class continue def del \
    elif else except finally for from global if import in is lambda nonlocal not or pass raise \
    return try while with yield";

/// The built-in names that a translation or a helper may use.
const BUILTINS: &str = "abs all any bin bool callable chr dict divmod enumerate filter float \
    format getattr globals hasattr hex id input int isinstance iter len list map max min next \
    object oct open ord pow print property range repr reversed round self set setattr slice \
    sorted staticmethod str sum super tuple type vars zip issubclass EOFError RuntimeError \
    ValueError";

/// A type's name is cut to this many characters, for Python repeats it where the source does not.
const LONGEST_TYPE_NAME: usize = 80;

pub(crate) struct Names {
    reserved: HashSet<String>,
    /// Every name as the program spells it.
    spelled: HashSet<String>,
    /// What each of those becomes if nothing else is in its way.
    safe: HashMap<String, String>,
    items: HashMap<Item, String>,
    in_use: HashSet<String>,
    /// The next suffix to try on each name.
    suffixes: HashMap<String, usize>,
    methods: HashMap<String, String>,
    fields: HashMap<String, String>,
    pub renames_enumeration_members: bool,
    /// The function that each class itself has under each Python name.
    functions: HashMap<ClassId, HashMap<String, FunctionId>>,
    /// The names of each class's own fields and statics.
    attributes: HashSet<(ClassId, String)>,
}

impl Names {
    /// `inline` are the functions that take the name of a variable.
    pub(crate) fn new(
        program: &Program,
        facts: &Facts,
        helpers: &HashSet<&str>,
        inline: &HashMap<FunctionId, VariableId>,
    ) -> Names {
        let reserved =
            KEYWORDS.split(' ').chain(BUILTINS.split(' ')).chain(helpers.iter().copied());
        let spelled = (program.variables.values().map(|it| &it.name))
            .chain(program.functions.values().map(|it| &it.name))
            .chain(program.classes.values().map(|it| &it.name))
            .chain(program.enumerations.values().map(|it| &it.name));
        let mut names = Names {
            reserved: reserved.map(String::from).collect(),
            spelled: spelled.map(|it| it.to_string()).collect(),
            safe: HashMap::new(),
            items: HashMap::new(),
            in_use: HashSet::new(),
            suffixes: HashMap::new(),
            methods: HashMap::new(),
            fields: HashMap::new(),
            renames_enumeration_members: false,
            functions: HashMap::new(),
            attributes: HashSet::new(),
        };
        names.safe = names.spelled.iter().map(|it| (it.clone(), names.safe(it))).collect();
        let mut taken = HashSet::new();
        let types = (program.classes.iter().map(|(id, it)| (Item::Class(id), &it.name)))
            .chain(program.enumerations.iter().map(|(id, it)| (Item::Enumeration(id), &it.name)));
        for (item, name) in types {
            let short: String = name.chars().take(LONGEST_TYPE_NAME).collect();
            names.claim(item, &short, &mut taken);
        }
        let types = taken.clone();
        for (id, function) in program.functions.iter() {
            if matches!(function.home, Home::TopLevel | Home::Nested(_))
                && !inline.contains_key(&id)
            {
                names.claim(Item::Function(id), &function.name, &mut taken);
            }
        }
        names.name_variables(program, facts, taken, &types);
        for (&function, &variable) in inline {
            names.items.insert(Item::Function(function), names.of(Item::Variable(variable)).into());
        }
        names.name_members(program, facts, &types);
        names.index_members(program, facts);
        names
    }

    pub(crate) fn of(&self, item: Item) -> &str {
        self.items.get(&item).map_or("_", String::as_str)
    }

    pub(crate) fn field<'n>(&'n self, name: &'n str) -> &'n str {
        self.fields.get(name).map_or_else(|| self.method(name), String::as_str)
    }

    pub(crate) fn method<'n>(&'n self, name: &'n str) -> &'n str {
        self.methods.get(name).map_or(name, String::as_str)
    }

    pub(crate) fn own_function(&self, class: ClassId, name: &str) -> Option<FunctionId> {
        self.functions.get(&class)?.get(name).copied()
    }

    /// Whether a name means one of the class's members, inside its body.
    pub(crate) fn is_member(&self, class: ClassId, name: &str) -> bool {
        self.own_function(class, name).is_some() || self.attributes.contains(&(class, name.into()))
    }

    /// What a name becomes if nothing else is in its way.
    pub(crate) fn safe(&self, name: &str) -> String {
        if let Some(safe) = self.safe.get(name) {
            return safe.clone();
        }
        let mut safe = identifier(name);
        while self.reserved.contains(&safe) || safe != name && self.spelled.contains(&safe) {
            safe.push('_');
        }
        safe
    }

    /// Whether Python takes this name, as it is, for an argument.
    pub(crate) fn is_keyword_argument(&self, name: &str) -> bool {
        identifier(name) == name && !KEYWORDS.split(' ').any(|keyword| keyword == name)
    }

    pub(crate) fn is_free(&self, name: &str) -> bool {
        !self.in_use.contains(name) && !self.reserved.contains(name)
    }

    /// A name that nothing of the program's has. Each call gives another.
    pub(crate) fn fresh(&mut self, name: &str) -> String {
        let mut fresh = name.to_owned();
        while !self.is_free(&fresh) {
            fresh = self.suffixed(name);
        }
        self.in_use.insert(fresh.clone());
        fresh
    }

    fn suffixed(&mut self, name: &str) -> String {
        let suffix = self.suffixes.entry(name.to_owned()).or_insert(1);
        loop {
            *suffix += 1;
            let candidate = format!("{}_{suffix}", name.trim_end_matches('_'));
            if !self.spelled.contains(&candidate) {
                return candidate;
            }
        }
    }

    fn claim(&mut self, item: Item, name: &str, taken: &mut HashSet<String>) {
        let safe = self.safe(name);
        let mut claimed = safe.clone();
        while !taken.insert(claimed.clone()) {
            claimed = self.suffixed(&safe);
        }
        self.in_use.insert(claimed.clone());
        self.items.insert(item, claimed);
    }

    fn name_variables(
        &mut self,
        program: &Program,
        facts: &Facts,
        module: HashSet<String>,
        types: &HashSet<String>,
    ) {
        let mut owned = HashMap::<Owner, Vec<VariableId>>::new();
        for (id, variable) in program.variables.iter() {
            if facts.usage.variable(id).static_of.is_none() {
                owned.entry(variable.owner).or_default().push(id);
            }
        }
        let mut take = |owner: Owner| owned.remove(&owner).unwrap_or_default();
        self.name_scope(program, facts, take(Owner::Main), module);

        let visible = visible_in_functions(program, facts);
        // A function is named after those around it, whose variables it must not hide.
        let mut functions: Vec<_> = program.functions.ids().collect();
        sort_by_rank(&mut functions, |&id| with_enclosing(program, id).count() as u64);
        let owners = functions.into_iter().map(Owner::Function);
        for owner in owners.chain(program.classes.ids().map(Owner::Class)) {
            let variables = take(owner);
            let name_of = |item: &Item| self.items.get(item).cloned();
            let mut taken: HashSet<_> = match owner {
                Owner::Function(id) => visible[id.index()].iter().filter_map(name_of).collect(),
                _ => facts.usage.mentions(owner).iter().filter_map(name_of).collect(),
            };
            let own = variables.iter().map(|&it| self.safe(&program.variables[it].name));
            taken.extend(own.filter(|name| types.contains(name)));
            self.name_scope(program, facts, variables, taken);
        }
    }

    /// Variables of one name keep it if their live ranges do not overlap.
    fn name_scope(
        &mut self,
        program: &Program,
        facts: &Facts,
        mut variables: Vec<VariableId>,
        mut taken: HashSet<String>,
    ) {
        const MOST_TRIED: usize = 16;
        let life = |id: VariableId| {
            let uses = facts.usage.variable(id);
            let lasts = uses.is_shared
                || uses.is_referred_to
                || matches!(program.variables[id].role, VariableRole::Constant(_));
            if lasts {
                (0, usize::MAX)
            } else {
                facts.usage.live_range(id).unwrap_or((usize::MAX, usize::MAX))
            }
        };
        sort_by_rank(&mut variables, |&id| {
            let is_temporary = program.variables[id].role == VariableRole::Temporary;
            rank(is_temporary, life(id).0.try_into().unwrap_or(u32::MAX))
        });
        let mut holders = HashMap::<&str, Vec<(String, usize)>>::new();
        for id in variables {
            let (variable, item, (start, end)) =
                (&program.variables[id], Item::Variable(id), life(id));
            let holders = holders.entry(&variable.name).or_default();
            if variable.role == VariableRole::Receiver {
                self.items.insert(item, "self".into());
            } else if let Some((name, until)) =
                holders.iter_mut().take(MOST_TRIED).find(|(_, until)| *until < start)
            {
                *until = end;
                self.items.insert(item, name.clone());
            } else {
                self.claim(item, &variable.name, &mut taken);
                holders.push((self.of(item).to_owned(), end));
            }
        }
    }
}

/// A function, and each function that it is nested in.
fn with_enclosing(program: &Program, function: FunctionId) -> impl Iterator<Item = FunctionId> {
    std::iter::successors(Some(function), |&it| match program.functions[it].home {
        Home::Nested(parent) => Some(parent),
        _ => None,
    })
}

/// For each function, what it or a function inside it mentions, which its names must not hide.
fn visible_in_functions(program: &Program, facts: &Facts) -> Vec<HashSet<Item>> {
    let mut visible = vec![HashSet::new(); program.functions.len()];
    for (id, function) in program.functions.iter() {
        let mut mentions = facts.usage.mentions(Owner::Function(id)).to_vec();
        if let Home::Constructor(class) = function.home {
            mentions.extend(facts.usage.mentions(Owner::Class(class)));
        }
        with_enclosing(program, id).for_each(|it| visible[it.index()].extend(&mentions));
    }
    visible
}

/// The closest identifier that Python accepts, and neither normalises nor mangles.
fn identifier(name: &str) -> String {
    let is_kept = |it: char| {
        // These letters are their own compatibility forms, which is what Python compares.
        let is_stable = matches!(it, 'À'..='ı' | 'Ĵ'..='ľ' | 'Ł'..='ň' | 'Ŋ'..='ž' | 'Ά'..='ώ')
            || matches!(it, 'Ѐ'..='џ' | 'ぁ'..='ゖ' | 'ァ'..='ヺ' | '一'..='龥' | '가'..='힣');
        it == '_' || it.is_ascii_alphanumeric() || is_stable && it.is_alphabetic()
    };
    let mut words = vec![String::new()];
    for character in name.chars() {
        match words.last_mut() {
            Some(word) if is_kept(character) => word.push(character),
            _ => words.extend([symbol_word(character), String::new()]),
        }
    }
    words.retain(|word| !word.is_empty());
    let joined = words.join("_");
    match joined.chars().next() {
        None => "value".into(),
        Some('0'..='9') => format!("_{joined}"),
        _ if joined.starts_with("__") => format!("_{}", joined.trim_start_matches('_')),
        _ => joined,
    }
}

fn symbol_word(symbol: char) -> String {
    let word = match symbol {
        '+' => "plus",
        '-' => "minus",
        '*' => "times",
        '/' => "over",
        '^' => "power",
        '=' => "equals",
        '<' => "less",
        '>' => "greater",
        _ if symbol.is_alphanumeric() => return format!("u{:04x}", u32::from(symbol)),
        _ => "",
    };
    word.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_becomes_an_identifier() {
        let names = ["größe", "2nd", "__hidden", "@+other", "ﬁt", "", "a b()"];
        let expected = ["größe", "_2nd", "_hidden", "plus_other", "ufb01_t", "value", "a_b"];
        assert_eq!(names.map(identifier), expected);
    }
}
