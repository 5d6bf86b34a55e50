//! A class's work. Several workers each open it and mark some students, and one writes the reports.

use std::collections::BTreeSet;
use std::io::{Cursor, Write};

use pseudo_marking::roster::is_litter;
use pseudo_marking::{Class, HandedIn, Marked, Marks, StoredFile};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};
use zip::ZipWriter;
use zip::result::ZipResult;
use zip::write::SimpleFileOptions;

use crate::assignment::Assignment;
use crate::refusal::Result;

#[wasm_bindgen(typescript_custom_section)]
const UPLOAD: &str = "
export interface Upload {
  path: string;
  isFolder: boolean;
  size: number;
  lastModified: number;
  read(mostBytes: number): Uint8Array;
}";

#[wasm_bindgen]
extern "C" {
    /// A file or a folder that the teacher chose, or one inside such a folder.
    #[wasm_bindgen(typescript_type = "Upload")]
    pub type Upload;

    #[wasm_bindgen(method, getter)]
    fn path(this: &Upload) -> String;
    #[wasm_bindgen(method, getter = isFolder)]
    fn is_folder(this: &Upload) -> bool;
    #[wasm_bindgen(method, getter = size)]
    fn bytes(this: &Upload) -> f64;
    #[wasm_bindgen(method, getter = lastModified)]
    fn milliseconds(this: &Upload) -> f64;
    #[wasm_bindgen(method, catch, js_name = read)]
    fn read_start(this: &Upload, most_bytes: f64) -> std::result::Result<Vec<u8>, JsValue>;
}

impl StoredFile for Upload {
    fn size(&self) -> u64 {
        self.bytes() as u64
    }

    fn read(&self, most_bytes: usize) -> std::result::Result<Vec<u8>, String> {
        let unreadable = |_| "it has changed or moved since it was chosen".to_owned();
        self.read_start(most_bytes as f64 + 1.0).map_err(unreadable)
    }
}

#[wasm_bindgen]
pub struct Work {
    assignment: Assignment,
    files: HandedIn<Upload>,
    class: Class,
}

#[wasm_bindgen]
impl Work {
    #[wasm_bindgen(constructor)]
    pub fn new(assignment: Assignment, uploads: Vec<Upload>) -> Result<Work> {
        let (mut files, mut named) = (HandedIn::default(), BTreeSet::new());
        for upload in uploads.into_iter().filter(|upload| !is_litter(&upload.path())) {
            let (path, modified) = (upload.path(), (upload.milliseconds() / 1000.0) as i64);
            named.extend(path.split('/').next().map(str::to_owned));
            if upload.is_folder() {
                files.add_folder(path);
            } else {
                files.add_file(path, Some(modified), upload);
            }
        }
        let class = files.class(&Vec::from_iter(named))?;
        Ok(Work { assignment, files, class })
    }

    pub fn students(&self) -> Vec<String> {
        self.class.submissions.iter().map(|it| it.student.clone()).collect()
    }

    /// One student's results, which only `reports` need understand.
    pub fn mark(&self, student: usize) -> Result<String> {
        let submission = &self.class.submissions[student];
        let marked = self.assignment.marker().mark(submission, |path| self.files.read(path));
        Ok(serde_json::to_string(&marked)?)
    }

    /// The results of a student whose work brought a worker down.
    #[wasm_bindgen(js_name = giveUp)]
    pub fn give_up(&self, student: usize) -> Result<String> {
        let submission = &self.class.submissions[student];
        let file = submission.files.first().map_or("", String::as_str);
        let reason =
            "It is too large or too complex to mark in a browser, so it needs marking by hand";
        let marked = self.assignment.marker().unread(&submission.student, file, reason);
        Ok(serde_json::to_string(&marked)?)
    }

    /// `results` is a list with each student's, or null where marking was stopped first.
    pub fn reports(&self, results: &str, timestamp: &str) -> Result<Reports> {
        let results: Vec<Option<Marked>> = serde_json::from_str(results)?;
        let marks = Marks::of(&self.assignment.scheme, &self.class, results);
        let mut files = marks.to_files()?;
        let all = zipped(&files).map_err(|error| format!("cannot make the zip: {error}"))?;
        files.extend([
            ("marks.zip".to_owned(), all),
            ("marks.json".to_owned(), marks.to_json().into_bytes()),
            ("junit.xml".to_owned(), marks.to_junit(timestamp).into_bytes()),
        ]);
        Ok(Reports { outline: marks.to_outline().to_string(), files })
    }
}

#[wasm_bindgen]
pub struct Reports {
    #[wasm_bindgen(getter_with_clone, readonly)]
    pub outline: String,
    files: Vec<(String, Vec<u8>)>,
}

#[wasm_bindgen]
impl Reports {
    pub fn paths(&self) -> Vec<String> {
        self.files.iter().map(|(path, _)| path.clone()).collect()
    }

    /// Gives up the bytes of `paths()[index]`.
    pub fn take(&mut self, index: usize) -> Vec<u8> {
        std::mem::take(&mut self.files[index].1)
    }
}

fn zipped(files: &[(String, Vec<u8>)]) -> ZipResult<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in files {
        zip.start_file(path, SimpleFileOptions::default())?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}
