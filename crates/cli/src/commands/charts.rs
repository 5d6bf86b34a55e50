//! `pseudo flowchart` and `pseudo structure-chart`.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use pseudo::Program;
use pseudo::internal::printable;
use pseudo_editing::{ChartFormat, MAIN_PROGRAM, charts};

use crate::exit::{Error, Exit, Result};
use crate::harness::Giving;
use crate::options::Checking;
use crate::{report, source};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  pseudo flowchart homework.cie -o homework.svg
  pseudo flowchart homework.cie --routine Average --format mermaid")]
pub(crate) struct Flowchart {
    /// Draw only this routine, or `main` for the main program
    #[arg(long, value_name = "NAME")]
    routine: Option<String>,
    #[command(flatten)]
    drawing: Drawing,
}

#[derive(clap::Args)]
#[command(after_help = "Example:\n  pseudo structure-chart homework.cie -o homework.svg")]
pub(crate) struct StructureChart {
    #[command(flatten)]
    drawing: Drawing,
}

#[derive(clap::Args)]
struct Drawing {
    /// The program
    file: PathBuf,
    /// The form of the chart
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    format: Format,
    /// Write the chart to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    giving: Giving,
    #[command(flatten)]
    checking: Checking,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    #[default]
    Svg,
    Mermaid,
}

impl Flowchart {
    pub(crate) fn execute(self) -> Result {
        let program = self.drawing.compile()?;
        let charts = charts(&program);
        let routines = match &self.routine {
            Some(name) => charts.routines_named(name),
            None => charts.routines(),
        };
        if let (Some(name), []) = (&self.routine, &routines[..]) {
            let names = charts.routines().into_iter().map(|it| it.name);
            let known = Vec::from_iter(names).join(", ").replacen(MAIN_PROGRAM, "main", 1);
            let name = printable(name);
            return Err(Error::Usage(format!(
                "there is no routine `{name}`; choose from: {known}"
            )));
        }
        self.drawing.write(&charts.flowchart(&routines, self.drawing.format()))
    }
}

impl StructureChart {
    pub(crate) fn execute(self) -> Result {
        let program = self.drawing.compile()?;
        self.drawing.write(&charts(&program).structure_chart(self.drawing.format()))
    }
}

impl Drawing {
    fn compile(&self) -> Result<Program> {
        let program = source::compile(&self.file, &self.checking, |it| self.giving.harness(it))?;
        report::some_warnings(program.warnings());
        Ok(program)
    }

    fn format(&self) -> ChartFormat {
        match self.format {
            Format::Svg => ChartFormat::Svg,
            Format::Mermaid => ChartFormat::Mermaid,
        }
    }

    fn write(&self, chart: &str) -> Result {
        let Some(path) = &self.output else {
            let mut out = io::stdout().lock();
            out.write_all(chart.as_bytes())?;
            out.flush()?;
            return Ok(Exit::Done);
        };
        let refusal = |why| Error::Usage(format!("cannot write `{}`: {why}", path.display()));
        if path.extension().and_then(|it| pseudo::Dialect::from_extension(it.to_str()?)).is_some()
            || path
                .canonicalize()
                .is_ok_and(|it| self.file.canonicalize().is_ok_and(|own| own == it))
        {
            return Err(refusal("a chart would take the place of a program".into()));
        }
        fs::write(path, chart).map_err(|error| refusal(error.to_string()))?;
        Ok(Exit::Done)
    }
}
