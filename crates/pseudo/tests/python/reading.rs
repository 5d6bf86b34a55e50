//! How translations read: a snapshot of each program in `programs`.

use std::fs;
use std::path::{Path, PathBuf};

use pseudo::{Compiler, Dialect};

fn files_in(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn translations() {
    let programs = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/python/programs");
    for path in files_in(&programs) {
        let dialect = Dialect::from_extension(path.extension().unwrap().to_str().unwrap()).unwrap();
        let name = path.file_name().unwrap().to_str().unwrap();
        let source = fs::read_to_string(&path).unwrap();
        let python = Compiler::new(dialect).compile(name, &source).unwrap().to_python().unwrap();
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!(name, python);
        });
    }
}
