//! The rules of `docs/architecture.md` that a machine can check.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use pseudo::Dialect;
use serde_json::Value;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The crates of ours that each may depend on, outside its tests.
fn allowed(name: &str) -> Vec<String> {
    let dialects = || Dialect::all().map(Dialect::name);
    let names = match name.strip_prefix("pseudo-").unwrap_or(name) {
        "source" | "grammars" | "cases" | "framing" => vec![],
        "ir" | "documents" => vec!["source"],
        "analysis" => vec!["source", "ir"],
        "frontend" | "runtime" | "python" | "charts" => vec!["source", "ir", "analysis"],
        "lints" => vec!["source", "ir", "analysis", "frontend"],
        "pseudo" => {
            dialects().chain(["source", "ir", "frontend", "lints", "runtime", "python"]).collect()
        }
        "editing" => vec!["source", "ir", "frontend", "charts", "pseudo"],
        "debugger" => vec!["source", "ir", "runtime", "pseudo"],
        "lsp" => vec!["pseudo", "editing", "framing"],
        "dap" => vec!["pseudo", "debugger", "framing"],
        "wasm-source" => vec!["pseudo"],
        "wasm" => vec!["pseudo", "editing", "debugger", "wasm-source"],
        "marking" => vec!["source", "ir", "frontend", "documents", "pseudo"],
        "marking-wasm" => vec!["pseudo", "marking", "wasm-source"],
        "cli" => vec!["pseudo", "documents", "editing", "marking", "lsp", "dap"],
        name if dialects().any(|it| it == name) => {
            vec!["source", "ir", "analysis", "frontend", "grammars"]
        }
        _ => panic!("say here what {name} may depend on"),
    };
    let full = |name: &str| if name == "pseudo" { name.into() } else { format!("pseudo-{name}") };
    names.into_iter().map(full).collect()
}

#[test]
fn dependencies_point_one_way() {
    let arguments = ["metadata", "--no-deps", "--offline", "--format-version", "1"];
    let output = Command::new(env!("CARGO")).args(arguments).current_dir(root()).output().unwrap();
    let metadata: Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut seen = 0;
    for package in metadata["packages"].as_array().unwrap() {
        let name = package["name"].as_str().unwrap();
        let dependencies = package["dependencies"].as_array().unwrap().iter();
        for ours in dependencies.filter(|it| it["path"].is_string() && it["kind"] != "dev") {
            let dependency = ours["name"].as_str().unwrap().to_owned();
            assert!(allowed(name).contains(&dependency), "{name} must not depend on {dependency}");
            seen += 1;
        }
    }
    assert!(seen > 0, "no dependency between our crates was found");
}

fn sources_in(folder: &Path) -> Vec<(PathBuf, String)> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let found = paths.flat_map(|path| match path.extension().and_then(|it| it.to_str()) {
        Some("rs" | "py") => vec![(path.clone(), fs::read_to_string(path).unwrap())],
        _ if path.is_dir() => sources_in(&path),
        _ => Vec::new(),
    });
    found.collect()
}

#[test]
fn nothing_below_the_front_ends_names_a_dialect() {
    // "colon" and "arrow" are ordinary words too.
    let names = ["avp", "kpcn", "cie", "cambridge", "sfloat"];
    for folder in [
        "source",
        "documents",
        "ir",
        "analysis",
        "frontend",
        "lints",
        "runtime",
        "python",
        "charts",
    ] {
        for (path, text) in sources_in(&root().join("crates").join(folder).join("src")) {
            let text = text.to_lowercase();
            let named =
                text.split(|c: char| !c.is_alphanumeric()).find(|word| names.contains(word));
            assert_eq!(named, None, "in {}", path.display());
        }
    }
}

#[test]
fn every_module_says_what_it_is_for() {
    for (path, text) in sources_in(&root().join("crates")) {
        let is_rust = path.extension().is_some_and(|extension| extension == "rs");
        assert!(!is_rust || text.starts_with("//!"), "{} has no opening comment", path.display());
    }
}

/// The runtime's imports that close a circle because its data is recursive.
const RECURSIVE_DATA: [(&str, &str); 4] = [
    // A value is a handle to an object or to a routine, and those hold values.
    ("value", "heap"),
    ("value", "image"),
    // A routine holds instructions, and an instruction names the routine that it calls.
    ("bytecode", "image"),
    // An intrinsic is given the environment, which holds what intrinsics keep between calls.
    ("env", "library"),
];

/// Sibling modules, that is. A module may still use what its parent defines.
#[test]
fn files_do_not_import_each_other_in_a_circle() {
    let crates = root().join("crates");

    let mut imports: HashMap<PathBuf, Vec<PathBuf>> = HashMap::new();
    for (path, text) in sources_in(&crates) {
        let folder = path.parent().unwrap();
        let module = if path.ends_with("mod.rs") { folder.into() } else { path.with_extension("") };
        let is_top = module.parent().unwrap().ends_with("src");
        let start = if is_top { "\nuse crate::" } else { "\nuse super::" };
        let trees = text.split(start).skip(1).filter_map(|rest| rest.split([':', ';']).next());
        let names = trees.flat_map(|tree| tree.split(['{', '}', ','])).map(str::trim);
        let siblings = names.filter(|it| !it.is_empty()).map(|name| module.with_file_name(name));
        imports.insert(module.clone(), siblings.collect());
    }
    for (user, used) in RECURSIVE_DATA {
        let [user, used] = [user, used].map(|module| crates.join("runtime/src").join(module));
        imports.get_mut(&user).unwrap().retain(|it| *it != used);
    }
    assert!(imports.values().flatten().any(|it| imports.contains_key(it)), "no import was found");
    while let Some((leaf, _)) =
        imports.iter().find(|(_, used)| !used.iter().any(|it| imports.contains_key(it)))
    {
        imports.remove(&leaf.clone());
    }
    assert!(imports.is_empty(), "these are on a circle, or lead to one: {:#?}", imports.keys());
}
