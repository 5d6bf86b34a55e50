//! The Python source that a translation may need, cut down to what it does need.
//!
//! Each `.py` file here is a run of definitions, two blank lines apart, and one needs whichever
//! others it names. A line that ends in `# if a, not b` is kept, with the lines indented under it,
//! only for a program that has feature `a` and lacks `b`. A setting's name stands for its value.

use std::collections::{HashMap, HashSet};

const FILES: [&str; 7] = [
    include_str!("numbers.py"),
    include_str!("containers.py"),
    include_str!("places.py"),
    include_str!("operators.py"),
    include_str!("text.py"),
    include_str!("printing.py"),
    include_str!("files.py"),
];

/// The names that come from the standard library, with the module of each that is not one itself.
const IMPORTS: [(&str, Option<&str>); 18] = [
    ("datetime", None),
    ("math", None),
    ("pickle", None),
    ("random", None),
    ("re", None),
    ("sys", None),
    ("MutableSet", Some("collections.abc")),
    ("copy", Some("copy")),
    ("deepcopy", Some("copy")),
    ("dataclass", Some("dataclasses")),
    ("field", Some("dataclasses")),
    ("is_dataclass", Some("dataclasses")),
    ("ROUND_HALF_UP", Some("decimal")),
    ("Context", Some("decimal")),
    ("Decimal", Some("decimal")),
    ("IntEnum", Some("enum")),
    ("islice", Some("itertools")),
    ("recursive_repr", Some("reprlib")),
];

#[derive(Default)]
pub(crate) struct Settings {
    pub features: HashMap<&'static str, bool>,
    pub values: HashMap<&'static str, String>,
}

/// What a program needs beyond its own code.
pub(crate) struct Support {
    /// The imports that the program's own code uses.
    pub imports: Vec<String>,
    /// Those that only the helpers and the setup use.
    pub own_imports: Vec<String>,
    pub definitions: Vec<String>,
    /// Every name that it defines or imports.
    pub names: HashSet<&'static str>,
}

impl Support {
    pub(crate) fn new(
        wanted: &HashSet<&'static str>,
        for_setup: Option<&'static str>,
        settings: &Settings,
    ) -> Support {
        let sources: HashMap<_, _> = definitions().collect();
        let known = |word: &str| {
            let import = IMPORTS.iter().map(|(name, _)| name).find(|name| **name == word);
            import.or(sources.get_key_value(word).map(|(name, _)| name)).copied()
        };
        let mut texts = HashMap::new();
        let mut names = HashSet::new();
        let mut pending: Vec<_> = wanted.iter().copied().chain(for_setup).collect();
        while let Some(name) = pending.pop() {
            debug_assert!(known(name).is_some(), "no helper is called {name}");
            if let (true, Some(source)) = (names.insert(name), sources.get(name)) {
                let text = fill_in(kept_lines(source, settings).join("\n").trim_end(), settings);
                pending.extend(text.lines().flat_map(free_names).filter_map(known));
                texts.insert(name, text);
            }
        }
        let definitions = definitions().filter_map(|(name, _)| texts.remove(name)).collect();
        let own_imports = imports(&(&names - wanted));
        Support { imports: imports(wanted), own_imports, definitions, names }
    }
}

/// Whether a name is a helper's, and not an import's.
pub(crate) fn is_defined(name: &str) -> bool {
    IMPORTS.iter().all(|(import, _)| *import != name)
}

fn definitions() -> impl Iterator<Item = (&'static str, &'static str)> {
    FILES.iter().flat_map(|file| file.split("\n\n\n").skip(1)).filter_map(|source| {
        let header = source.lines().find(|line| !line.starts_with(['@', '#']))?;
        let header = header.trim_start_matches("def ").trim_start_matches("class ");
        Some((header.split(|it| !is_in_name(it)).next()?, source))
    })
}

fn is_in_name(character: char) -> bool {
    character == '_' || character.is_ascii_alphanumeric()
}

fn kept_lines<'s>(source: &'s str, settings: &Settings) -> Vec<&'s str> {
    let holds = |condition: &str| {
        let feature = condition.trim_start_matches("not ");
        debug_assert!(settings.features.contains_key(feature), "no feature is called {feature}");
        settings.features.get(feature) == Some(&(feature == condition))
    };
    let mut kept = Vec::new();
    let mut dropping_below = usize::MAX;
    for line in source.lines() {
        let indent = line.len() - line.trim_start().len();
        if indent > dropping_below {
            continue;
        }
        dropping_below = usize::MAX;
        match line.split_once("  # if ") {
            Some((_, conditions)) if !conditions.split(", ").all(holds) => dropping_below = indent,
            Some((code, _)) => kept.push(code),
            None if line.is_empty() && kept.last() == Some(&"") => {}
            None => kept.push(line),
        }
    }
    kept
}

/// The names in a line that follow neither a dot nor `def`. A docstring has none.
fn free_names(line: &str) -> impl Iterator<Item = &str> {
    let code =
        if line.trim_start().starts_with('#') || line.contains("\"\"\"") { "" } else { line };
    let code =
        code.trim_start().strip_prefix("def ").map_or(code, |it| it.trim_start_matches(is_in_name));
    code.split(|it| !is_in_name(it) && it != '.').filter_map(|path| path.split('.').next())
}

fn fill_in(text: &str, settings: &Settings) -> String {
    let pieces = text.split_inclusive(|it| !is_in_name(it)).flat_map(|piece| {
        let word = piece.trim_end_matches(|it| !is_in_name(it));
        [settings.values.get(word).map_or(word, String::as_str), &piece[word.len()..]]
    });
    pieces.collect()
}

fn imports(names: &HashSet<&str>) -> Vec<String> {
    let wanted: Vec<_> = IMPORTS.iter().filter(|(name, _)| names.contains(name)).collect();
    let lines = wanted.chunk_by(|a, b| a.1.is_some() && a.1 == b.1).map(|group| {
        let names = group.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
        match group[0].1 {
            Some(module) => format!("from {module} import {names}"),
            None => format!("import {names}"),
        }
    });
    lines.collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_condition_drops_its_line_and_the_lines_under_it() {
        let settings =
            Settings { features: [("a", true), ("b", true)].into(), ..Settings::default() };
        let source = "if x:  # if a\n    one\nif y:  # if a, not b\n    two\nthree";
        assert_eq!(kept_lines(source, &settings), ["if x:", "    one", "three"]);
    }

    #[test]
    fn a_helper_brings_what_it_names_and_no_more() {
        let wanted = ["ItemRef", "root", "random"].into();
        let support = Support::new(&wanted, None, &Settings::default());
        assert_eq!(support.names, ["ItemRef", "Ref", "root", "math", "random"].into());
        assert_eq!(support.imports, ["import random"]);
        assert_eq!(support.own_imports, ["import math"]);
    }
}
