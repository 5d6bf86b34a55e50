//! `pseudo mark`.

use std::path::PathBuf;

use pseudo::internal::{guess_warning, source_text};
use pseudo_marking::reading::MAX_FILE_BYTES;
use pseudo_marking::roster::is_litter;
use pseudo_marking::{Class, Question, Refused, Scheme};

use crate::exit::{Error, Result};
use crate::marking::{Disk, Format, Marking, note_passed_over};
use crate::report;
use crate::source::read_bounded;
use crate::system::terminal_width;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pseudo mark question.toml download.zip --out marks
  pseudo mark question.toml answer.docx --verbose")]
pub(crate) struct Mark {
    /// The question file
    question: PathBuf,
    /// What was handed in: files, folders or zips
    #[arg(required = true, value_name = "SUBMISSION")]
    submissions: Vec<PathBuf>,
    /// Show what each case expects, and every note
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    marking: Marking,
}

impl Mark {
    pub(crate) fn execute(mut self) -> Result {
        let question = self.read_question()?;
        let checking = &mut self.marking.checking;
        if checking.dialect.replace(question.dialect).is_some_and(|flag| flag != question.dialect) {
            return Err(Error::Usage(format!("the question's dialect is {}", question.dialect)));
        }
        checking.syllabus = checking.syllabus.take().or(question.syllabus.clone());
        self.marking.prepare()?;
        let machine = self.marking.machine(None);
        let scheme = Scheme::of_question(&question, self.marking.limits(), &machine)
            .map_err(|refused| self.refuse(&refused))?;
        scheme.warnings.iter().for_each(|warning| report::note(warning));
        let expectations = if self.verbose { scheme.to_text() } else { String::new() };
        if self.marking.format != Format::Table {
            report::text(&expectations);
        }

        let (disk, class) = self.find_students()?;
        let marks = self.marking.mark(&scheme, &machine, &disk, &class)?;
        if matches!(self.marking.format, Format::Csv | Format::Junit) {
            note_passed_over(&marks);
        }
        self.marking.finish(
            &marks,
            || expectations + &marks.to_summary(terminal_width(), self.verbose),
            || marks.to_csv(),
        )
    }

    fn read_question(&self) -> Result<Question> {
        let name = self.question.to_string_lossy();
        let bytes = read_bounded(&self.question, MAX_FILE_BYTES)
            .map_err(|error| Error::unreadable(&self.question, &error))?;
        let not_text = |_| {
            Error::Usage(format!("`{name}` is not a question file, which comes first and is TOML"))
        };
        let file = source_text(&name, &bytes).map_err(not_text)?;
        file.guess.inspect(|&guess| report::diagnostic(&guess_warning(&name, guess)));
        Question::parse(&file.text).map_err(|refused| self.refuse(&refused))
    }

    fn refuse(&self, refused: &Refused) -> Error {
        report::several(refused.diagnostics.iter());
        Error::Usage(format!("cannot use `{}`: {refused}", self.question.display()))
    }

    fn find_students(&self) -> Result<(Disk, Class)> {
        let mut disk = Disk::excluding([&self.question].into_iter().chain(&self.marking.out));
        let is_work = |path: &&PathBuf| {
            **path != self.question
                && !path.file_name().is_some_and(|name| is_litter(&name.to_string_lossy()))
        };
        let mut named = Vec::new();
        for path in self.submissions.iter().filter(is_work) {
            let own = disk.add(path)?;
            named.push(disk.files.entries()[own].path.clone());
        }
        let class = disk.files.class(&named).map_err(Error::Usage)?;
        Ok((disk, class))
    }
}
