//! `pseudo test`.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use pseudo_marking::roster::{Entry, is_paperwork, natural_order};
use pseudo_marking::{Class, Marked, Submission};

use crate::exit::{Error, Result};
use crate::marking::{Disk, Marking, Suite, note_passed_over};
use crate::report;
use crate::system::terminal_width;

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

        let not_a_program = |path: String| (path, "it is not a program".to_owned());
        let mut disk = Disk::excluding([&self.cases].into_iter().chain(&self.marking.out));
        let (mut class, mut found) = (Class::default(), Vec::new());
        for path in &self.programs {
            let own = disk.add(path)?;
            let (mut programs, others) = programs_among(&disk.files.entries()[own..]);
            if programs.is_empty() {
                return Err(no_programs(path));
            }
            programs.sort_by_cached_key(|path| natural_order(path));
            class.submissions.extend(programs.iter().map(|path| Submission::of_file(path, path)));
            class.passed_over.extend(others.into_iter().map(not_a_program));
            found.push((path, programs));
        }

        let machine = self.marking.machine(Some(&suite));
        let mut marks = self.marking.mark(&scheme, &machine, &disk, &class)?;
        // Only reading it shows whether Markdown that lies in a folder is a program.
        let is_prose = |marked: &mut Marked| {
            let is_named = self.programs.iter().any(|path| *path == Path::new(&marked.file));
            marked.file.ends_with(".md") && !marked.has_code() && !is_named
        };
        let prose: BTreeSet<String> =
            marks.submissions.extract_if(.., is_prose).map(|marked| marked.file).collect();
        if let Some((path, _)) =
            found.iter().find(|(_, programs)| programs.iter().all(|it| prose.contains(it)))
        {
            return Err(no_programs(path));
        }
        marks.passed_over.extend(prose.into_iter().map(not_a_program));
        marks.notes().for_each(|note| report::note(&note));
        note_passed_over(&marks);
        self.marking.finish(
            &marks,
            || marks.to_details(terminal_width()),
            || marks.to_verdicts_csv(),
        )
    }
}

fn no_programs(path: &Path) -> Error {
    Error::Usage(format!("`{}` holds no programs", path.display()))
}

/// The paths that get a row, and the other files. The first entry is the one that was named.
fn programs_among(entries: &[Entry]) -> (Vec<String>, Vec<String>) {
    let Some((top, below)) = entries.split_first().filter(|(top, _)| top.is_folder) else {
        return (entries.iter().map(|entry| entry.path.clone()).collect(), Vec::new());
    };
    let inside = |entry: &'_ Entry| {
        entry.path.get(top.path.len()..).unwrap_or_default().trim_start_matches('/').to_owned()
    };
    let below = below.iter().filter(|entry| !format!("{}/", inside(entry)).contains(".files/"));
    let (folders, found): (Vec<&Entry>, Vec<&Entry>) = below.partition(|entry| entry.is_folder);
    let is_program = |path: &String| !is_paperwork(path.rsplit('/').next().unwrap_or(path));
    let (mut programs, others): (Vec<String>, Vec<String>) =
        found.iter().map(|file| file.path.clone()).partition(is_program);

    // A student who hands in nothing leaves an empty folder.
    let filled: HashSet<String> =
        found.iter().filter_map(|file| Some(inside(file).split_once('/')?.0.to_owned())).collect();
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
