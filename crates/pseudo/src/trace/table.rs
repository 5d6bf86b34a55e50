//! Gathers a run's events into the trace table that exams ask for.

use std::collections::{BTreeMap, HashMap};

use super::known::Known;
use super::watch::Watch;
use crate::printable::clipped;
use crate::text_table::{MOST_BYTES_LAID_OUT, push_bounded};
use crate::{Event, Location, Program, Scope, Value, Variable};

/// One statement can store in any number of places, so the limit on rows does not bound these.
const MOST_COLUMNS: usize = 10_000;
/// Each call in progress keeps its function's name.
const LONGEST_FUNCTION: usize = 100;

/// A row for each statement that stored or printed something, and a column for each place.
///
/// A local variable's column is `Function.name`, or `Function#2.name` in a call from within itself.
///
/// ```
/// use std::ops::ControlFlow;
/// use pseudo::{Compiler, Dialect, Limits, MemoryHost, TraceTable};
///
/// let text = "DECLARE A, B : INTEGER\nA <- 4\nB <- A + 1\nOUTPUT A * B";
/// let program = Compiler::new(Dialect::CIE).compile("area.cie", text)?;
/// let (mut trace, mut host) = (program.trace(Limits::default()), MemoryHost::new());
///
/// let mut table = TraceTable::new(&program);
/// while let ControlFlow::Continue(event) = trace.next_event(&mut host) {
///     table.record(&event);
/// }
/// assert_eq!(table.to_csv(), "Line,A,B,OUTPUT\n2,4,,\n3,,5,\n4,,,20\n");
/// # Ok::<(), pseudo::Rejected>(())
/// ```
#[derive(Clone, Debug)]
pub struct TraceTable {
    pub(super) main_file: String,
    watch: Watch,
    most_rows: usize,
    is_cut: bool,
    columns: Vec<String>,
    column_numbers: HashMap<String, usize>,
    /// The bytes of each column's longest cell or name, and their sum.
    widths: Vec<usize>,
    width: usize,
    rows: Vec<Row>,
    /// Whether the last row is for the statement that is running.
    row_is_open: bool,
    running: Option<Location>,
    calls: Vec<ActiveCall>,
    calls_of_function: HashMap<String, usize>,
    globals: Known,
}

/// What one statement did, or did before or after a call that it made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The statement.
    pub location: Location,
    /// What it stored, by position among the table's columns.
    pub cells: BTreeMap<usize, String>,
    /// What it printed.
    pub output: Option<String>,
    /// Its calls, returns and directives, in words.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug)]
struct ActiveCall {
    function: String,
    /// What its variables' columns start with.
    label: String,
    caller: Option<Location>,
    locals: Known,
}

impl TraceTable {
    /// An empty table for a run of `program`, with room for 1,000 rows.
    pub fn new(program: &Program) -> TraceTable {
        TraceTable {
            main_file: program.sources.main().name.clone(),
            watch: Watch::new(program.dialect().0.lexicon.ignores_case),
            most_rows: 1000,
            is_cut: false,
            columns: Vec::new(),
            column_numbers: HashMap::new(),
            widths: Vec::new(),
            width: 0,
            rows: Vec::new(),
            row_is_open: false,
            running: None,
            calls: Vec::new(),
            calls_of_function: HashMap::new(),
            globals: Known::default(),
        }
    }

    /// Keeps only the columns of these variables, elements or functions, and their parts.
    pub fn watch(mut self, names: impl IntoIterator<Item: Into<String>>) -> TraceTable {
        names.into_iter().for_each(|name| self.watch.add(name.into()));
        self
    }

    /// Sets how many rows there is room for.
    pub fn max_rows(mut self, rows: usize) -> TraceTable {
        self.most_rows = rows;
        self
    }

    /// Takes in the run's next event.
    pub fn record(&mut self, event: &Event) {
        match event {
            _ if self.is_cut => {}
            Event::Statement { location } => self.move_to(Some(location.clone())),
            // An array that is passed down through many calls would fill the table with copies.
            Event::Store { is_aside: true, .. } if self.watch.is_everything() => {}
            Event::Store { place, scope, value, .. } => self.store(place, scope.as_ref(), value),
            Event::Call { function, arguments } => self.enter(function, arguments),
            Event::Return { value, .. } => self.leave(value.as_ref()),
            Event::Note { name, arguments } => {
                let argument = |(text, value): &(String, Option<Value>)| match value {
                    Some(value) => format!("{text} = {value}"),
                    None => text.clone(),
                };
                let arguments: Vec<String> = arguments.iter().map(argument).collect();
                self.note(format!("@{name} {}", arguments.join(", ")).trim_end());
            }
            Event::Log { text } => self.note(text),
            Event::Output { text } => {
                if let Some(row) = self.row() {
                    push_bounded(row.output.get_or_insert_default(), text);
                }
            }
            Event::Input { .. } | Event::Value { .. } | Event::Iteration { .. } => {}
        }
    }

    /// The places that have changed, in order of first change.
    #[doc(hidden)]
    pub fn columns(&self) -> &[String] {
        &self.columns
    }

    /// The rows so far.
    #[doc(hidden)]
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Whether an event has been left out for lack of room. The table then takes no more.
    pub fn is_cut(&self) -> bool {
        self.is_cut
    }

    /// The names given to [`watch`](TraceTable::watch) that have no column.
    #[doc(hidden)]
    pub fn unseen(&self) -> impl Iterator<Item = &str> {
        self.watch.unseen()
    }

    fn move_to(&mut self, location: Option<Location>) {
        self.running = location;
        self.row_is_open = false;
    }

    fn store(&mut self, place: &str, scope: Option<&Scope>, value: &Value) {
        let function = scope.map(|scope| clipped(&scope.function, LONGEST_FUNCTION));
        let call = scope.and_then(|scope| scope.depth.checked_sub(1)).filter(|&call| {
            self.calls.get(call).map(|it| it.function.as_str()) == function.as_deref()
        });
        let label = call.map(|call| self.calls[call].label.clone());
        let owner = function.as_deref().map(|name| (name, label.as_deref().unwrap_or(name)));
        if !self.watch.overlaps(&spellings(owner, place)) {
            return;
        }
        let known = match call {
            Some(call) => &mut self.calls[call].locals,
            None if scope.is_some() => &mut Known::default(),
            None => &mut self.globals,
        };
        for (place, text) in known.store(place, value) {
            self.show(owner, &place, text);
        }
    }

    fn enter(&mut self, function: &str, arguments: &[Variable]) {
        let function = clipped(function, LONGEST_FUNCTION).into_owned();
        let count = self.calls_of_function.entry(function.clone()).or_default();
        *count += 1;
        let label = if *count == 1 { function.clone() } else { format!("{function}#{count}") };
        for argument in arguments {
            self.show(Some((&function, &label)), &argument.name, argument.value.text.clone());
        }
        let values: Vec<&str> = arguments.iter().map(|one| one.value.text.as_str()).collect();
        self.note(&format!("call {label}({})", values.join(", ")));
        let caller = self.running.clone();
        self.calls.push(ActiveCall { function, label, caller, locals: Known::default() });
    }

    fn leave(&mut self, value: Option<&Value>) {
        let Some(ActiveCall { function, label, caller, .. }) = self.calls.pop() else { return };
        self.calls_of_function.entry(function).and_modify(|count| *count -= 1);
        self.note(&match value {
            Some(value) => format!("{label} returns {value}"),
            None => format!("{label} ends"),
        });
        self.move_to(caller);
    }

    /// The row of the statement that is running, if there is room for it.
    fn row(&mut self) -> Option<&mut Row> {
        if !self.row_is_open {
            self.is_cut |= self.rows.len() >= self.most_rows || !self.has_room_to_widen(0);
            let location = self.running.clone().filter(|_| !self.is_cut)?;
            self.rows.push(Row { location, cells: BTreeMap::new(), output: None, notes: vec![] });
            self.row_is_open = true;
        }
        self.rows.last_mut()
    }

    /// A table of chosen columns keeps only the notes that fall in the rows that it has anyway.
    fn note(&mut self, text: &str) {
        if (self.watch.is_everything() || self.row_is_open)
            && let Some(row) = self.row()
        {
            let mut note = String::new();
            push_bounded(&mut note, text);
            row.notes.push(note);
        }
    }

    fn show(&mut self, owner: Owner<'_>, place: &str, text: String) {
        let spellings = spellings(owner, place);
        let name = &spellings[0];
        let known = self.column_numbers.get(name).copied();
        if known.is_none() && !self.watch.admits(&spellings) {
            return;
        }
        let column = known.unwrap_or(self.columns.len());
        let width = text.len().max(name.len()).max(size_of::<String>());
        let growth = width.saturating_sub(known.map_or(0, |column| self.widths[column]));
        self.is_cut |= column >= MOST_COLUMNS || !self.has_room_to_widen(growth);
        if self.is_cut {
            return;
        }
        let Some(row) = self.row() else { return };
        row.cells.insert(column, text);
        if known.is_none() {
            self.column_numbers.insert(name.clone(), column);
            self.columns.push(name.clone());
            self.widths.push(0);
        }
        self.widths[column] += growth;
        self.width += growth;
    }

    fn has_room_to_widen(&self, growth: usize) -> bool {
        (self.rows.len() + 1).saturating_mul(self.width + growth) <= MOST_BYTES_LAID_OUT
    }
}

/// For a local variable, its function and the label of its call.
type Owner<'a> = Option<(&'a str, &'a str)>;

/// The names by which a place can be watched. The first is its column's.
fn spellings(owner: Owner<'_>, place: &str) -> Vec<String> {
    let qualifiers = owner.into_iter().flat_map(|(function, label)| [label, function]);
    qualifiers.map(|it| format!("{it}.{place}")).chain([place.to_owned()]).collect()
}
