//! Flowcharts and structure charts, as SVG or Mermaid. Internal to `pseudo`.
//!
//! Each chart is first a tree that holds what the user wrote and nothing that elaboration added.
//! Mermaid is written from that tree. For SVG it is laid out by its nesting, as a `Drawing`.

mod drawing;
mod flow;
mod labels;
mod mermaid;
mod structure;
mod svg;
mod wrap;

use pseudo_ir::{FunctionId, Program};
use pseudo_source::{Sources, Span};

/// What a chart is written as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Svg,
    Mermaid,
}

/// How the program's language is written.
pub struct Notation<'a> {
    pub store: &'static str,
    pub equal: &'static str,
    pub not_equal: &'static str,
    pub and: &'static str,
    pub or: &'static str,
    /// The code in a span: on one line, with no comments or control characters, and with its
    /// brackets paired.
    pub quote: Box<dyn Fn(Span) -> String + 'a>,
}

/// The charts of one program.
pub struct Charts<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
    pub notation: Notation<'a>,
}

/// Something that has a flowchart of its own.
#[derive(Clone, Debug)]
pub struct Routine {
    /// Such as `Total` or `Stack.Push`. Overloads share one.
    pub name: String,
    /// The whole definition, or for the main program the whole file.
    pub extent: Span,
    function: Option<FunctionId>,
}

/// The name of the main program, which no routine can have.
pub const MAIN_PROGRAM: &str = "Main program";

impl Charts<'_> {
    /// The main program, unless it only defines routines, and then the main file's routines.
    pub fn routines(&self) -> Vec<Routine> {
        let mut routines = self.all_routines();
        routines.retain(|it| self.is_in_main_file(it.extent));
        if routines.len() > 1 && !flow::main_has_steps(self) {
            routines.remove(0);
        }
        routines
    }

    /// The routines of any file that a name may mean. It may leave out a class, or be in the wrong
    /// case, if no routine has just that name.
    pub fn routines_named(&self, name: &str) -> Vec<Routine> {
        let is_meant = |routine: &Routine, is_exact: bool| {
            let short =
                routine.function.map_or("main", |_| routine.name.rsplit('.').next().unwrap_or(""));
            match is_exact {
                true => routine.name == name,
                false => [&*routine.name, short].iter().any(|it| it.eq_ignore_ascii_case(name)),
            }
        };
        let mut routines = self.all_routines();
        let is_exact = routines.iter().any(|it| is_meant(it, true));
        routines.retain(|it| is_meant(it, is_exact));
        routines
    }

    /// The flowcharts of some routines, on one sheet.
    pub fn flowchart(&self, routines: &[Routine], format: Format) -> String {
        let title = match routines {
            [only] if only.function.is_some() => format!("Flowchart of {}", only.name),
            _ => format!("Flowchart of {}", self.file_name()),
        };
        let charts = flow::charts(self, routines);
        match format {
            Format::Svg => svg::write(&flow::draw(&charts), &title, self.sources),
            Format::Mermaid => flow::to_mermaid(&charts, &title),
        }
    }

    pub fn structure_chart(&self, format: Format) -> String {
        let title = format!("Structure chart of {}", self.file_name());
        let structure = structure::Structure::of(self);
        match format {
            Format::Svg => svg::write(&structure::draw(&structure), &title, self.sources),
            Format::Mermaid => structure::to_mermaid(&structure, &title),
        }
    }

    /// The main program, and then every routine that is written somewhere, in source order.
    fn all_routines(&self) -> Vec<Routine> {
        let written = self.program.functions.iter().filter(|(_, it)| !it.is_made_up());
        let mut routines = Vec::from_iter(written.map(|(id, function)| Routine {
            name: self.routine_name(id),
            extent: function.extent,
            function: Some(id),
        }));
        pseudo_source::sorting::sort_by_rank(&mut routines, |it| it.extent.rank());
        let main = Routine {
            name: MAIN_PROGRAM.into(),
            extent: self.sources.main().span(),
            function: None,
        };
        routines.insert(0, main);
        routines
    }

    fn is_in_main_file(&self, span: Span) -> bool {
        self.sources.main().span().contains(span)
    }

    fn file_name(&self) -> &str {
        without_folders(&self.sources.main().name)
    }
}

/// A chart is handed round, and should not give away where its program is kept.
fn without_folders(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}
