//! A program's text, with its files and settings, as the playground hands it to either module.

use std::collections::BTreeMap;
use std::io;

use pseudo::internal::{Fragment, Harness, with_harness};
use pseudo::{Compiler, Dialect, Import, Importer, Limits, Program, Rejected};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

#[wasm_bindgen]
pub struct Source {
    dialect: Dialect,
    name: String,
    text: String,
    files: Files,
    limits: Limits,
    syllabus: String,
    is_strict: bool,
    harness: Harness,
}

#[wasm_bindgen]
impl Source {
    #[wasm_bindgen(constructor)]
    pub fn new(dialect: &str, name: String, text: String) -> Result<Source, JsError> {
        let dialect = Dialect::from_name(dialect).ok_or_else(|| JsError::new("no such dialect"))?;
        Ok(Source {
            dialect,
            name,
            text,
            files: Files::default(),
            limits: Limits::default(),
            syllabus: String::new(),
            is_strict: false,
            harness: Harness::default(),
        })
    }

    #[wasm_bindgen(js_name = addFile)]
    pub fn add_file(&mut self, path: String, bytes: Vec<u8>) {
        self.files.0.insert(path, bytes);
    }

    /// Sets the bytes that a run may hold, and may write.
    pub fn limit(&mut self, memory: usize, output: u32) {
        self.limits.memory = memory;
        self.limits.output = Some(output.into());
    }

    /// A syllabus that the dialect does not have is ignored.
    #[wasm_bindgen(js_name = holdTo)]
    pub fn hold_to(&mut self, syllabus: String, is_strict: bool) {
        (self.syllabus, self.is_strict) = (syllabus, is_strict);
    }

    /// Places this code before the program, as `--given` does.
    #[wasm_bindgen(js_name = addGiven)]
    pub fn add_given(&mut self, name: String, text: String) {
        self.harness.given.push(Fragment { name, text });
    }

    /// Runs these statements in place of the program's own, as `--call` does.
    #[wasm_bindgen(js_name = addCall)]
    pub fn add_call(&mut self, name: String, text: String) {
        self.harness.calls.push(Fragment { name, text });
    }
}

impl Source {
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn files(&self) -> &BTreeMap<String, Vec<u8>> {
        &self.files.0
    }

    pub fn limits(&self) -> Limits {
        self.limits
    }

    pub fn given(&self) -> &[Fragment] {
        &self.harness.given
    }

    pub fn compiler(&self) -> Compiler {
        let plain = || Compiler::new(self.dialect).strict(self.is_strict);
        let compiler = plain().syllabus(&self.syllabus).unwrap_or_else(|_| plain());
        with_harness(compiler.importer(self.files.clone()), self.harness.clone())
    }

    pub fn compile(&self) -> Result<Program, Rejected> {
        self.compiler().compile(&self.name, &self.text)
    }
}

/// The page has no folders, so an import is found by its name as written.
#[derive(Clone, Default)]
struct Files(BTreeMap<String, Vec<u8>>);

impl Importer for Files {
    fn import(&mut self, _from: &str, path: &str) -> io::Result<Import> {
        let name = path.trim_start_matches("./");
        let bytes = self.0.get(name).ok_or(io::ErrorKind::NotFound)?;
        Ok(Import::new(name, &bytes[..]))
    }
}
