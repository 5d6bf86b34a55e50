//! `pseudo test`.

use std::collections::HashSet;
use std::path::PathBuf;

use pseudo_marking::Submission;
use pseudo_marking::reading::{Prose, Reading};
use pseudo_marking::roster::{Entry, is_paperwork, natural_order};

use crate::exit::{Error, Result};
use crate::marking::{HandedIn, Marking, Suite, note_passed_over};
use crate::report;
use crate::system::terminal_width;

/// Mark programs against pairs of input and expected output
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pseudo test homework.cie --cases cases
  pseudo test class --cases cases --ignore-prompts --out marks")]
pub(crate) struct Test {
    /// The programs, or folders or zips of them
    #[arg(required = true, value_name = "PROGRAM")]
    programs: Vec<PathBuf>,
    /// The folder of NAME.in and NAME.out pairs, and of the data files that they use
    #[arg(long, value_name = "DIR")]
    cases: PathBuf,
    /// Pass over the line that a program prints just before it reads
    #[arg(long)]
    ignore_prompts: bool,
    #[command(flatten)]
    marking: Marking,
}

impl Test {
    pub(crate) fn execute(mut self) -> Result {
        self.marking.prepare()?;
        let (suite, mut scheme) = Suite::read(&self.cases, &self.marking.checking.allow_dir)?;
        (scheme.dialect, scheme.ignores_prompts) =
            (self.marking.checking.dialect, self.ignore_prompts);
        scheme.warnings.iter().for_each(|warning| report::note(warning));

        let mut files = HandedIn::excluding([&self.cases].into_iter().chain(&self.marking.out));
        let (mut submissions, mut passed_over) = (Vec::new(), Vec::new());
        for path in &self.programs {
            let start = files.entries.len();
            files.add(path)?;
            let (mut programs, others) = self.programs_among(&files.entries[start..], &files);
            if programs.is_empty() {
                return Err(Error::Usage(format!("`{}` holds no programs", path.display())));
            }
            programs.sort_by_cached_key(|path| natural_order(path));
            let submission = |path: String| Submission {
                student: path.clone(),
                files: vec![path],
                earlier_versions: Vec::new(),
            };
            submissions.extend(programs.into_iter().map(submission));
            passed_over
                .extend(others.into_iter().map(|path| (path, "it is not a program".to_owned())));
        }

        let machine = self.marking.machine(Some(&suite));
        let mut marks = self.marking.mark(&scheme, &machine, &files, &submissions)?;
        marks.passed_over.extend(passed_over);
        marks.notes().for_each(|note| report::note(&note));
        note_passed_over(&marks);
        self.marking.finish(
            &marks,
            || marks.to_details(terminal_width()),
            || marks.to_verdicts_csv(),
        )
    }

    /// The paths that get a row, and the other files. The first entry is the one that was named.
    fn programs_among(&self, entries: &[Entry], files: &HandedIn) -> (Vec<String>, Vec<String>) {
        let Some((top, below)) = entries.split_first().filter(|(top, _)| top.is_folder) else {
            return (entries.iter().map(|entry| entry.path.clone()).collect(), Vec::new());
        };
        let inside = |entry: &'_ Entry| {
            entry.path.get(top.path.len()..).unwrap_or_default().trim_start_matches('/').to_owned()
        };
        let below = below.iter().filter(|entry| !format!("{}/", inside(entry)).contains(".files/"));
        let (folders, found): (Vec<&Entry>, Vec<&Entry>) = below.partition(|entry| entry.is_folder);
        let has_code = |path: &str| {
            files.read(path).is_ok_and(|bytes| {
                Reading::of(path, &bytes, self.marking.checking.dialect, Prose::Anywhere).is_ok()
            })
        };
        let is_program = |path: &String| {
            !is_paperwork(path.rsplit('/').next().unwrap_or(path))
                && (!path.ends_with(".md") || has_code(path))
        };
        let (mut programs, others): (Vec<String>, Vec<String>) =
            found.iter().map(|file| file.path.clone()).partition(is_program);

        // A student who hands in nothing leaves an empty folder.
        let filled: HashSet<String> = found
            .iter()
            .filter_map(|file| Some(inside(file).split_once('/')?.0.to_owned()))
            .collect();
        let is_empty =
            |folder: &&&Entry| !inside(folder).contains('/') && !filled.contains(&inside(folder));
        programs.extend(
            folders
                .iter()
                .filter(is_empty)
                .filter(|_| !found.is_empty())
                .map(|folder| folder.path.clone()),
        );
        (programs, others)
    }
}
