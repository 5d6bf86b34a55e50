//! Gathers a run's events into the trace table that exams ask for.

use std::collections::{BTreeMap, HashMap};

use crate::{Event, Location, Program, Value, Variable};

/// A container with more elements and fields than this gets one column, and not one for each.
const MOST_PARTS: usize = 64;
/// One statement can store in any number of places, so the limit on rows does not bound these.
const MOST_COLUMNS: usize = 10_000;
/// Places that are not watched have no column, so the limit on columns does not bound these.
const MOST_KNOWN: usize = 10 * MOST_COLUMNS;
const LONGEST_CELL: usize = 10_000;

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
    ignores_case: bool,
    /// Each name to watch, and whether anything has matched it.
    watched: Vec<(String, bool)>,
    most_rows: usize,
    is_cut: bool,
    columns: Vec<String>,
    column_numbers: HashMap<String, usize>,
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

/// What the table has shown of one call's variables, or of the globals.
#[derive(Clone, Debug, Default)]
struct Known {
    texts: HashMap<String, String>,
    /// The places that each container had when it was last stored whole.
    parts: HashMap<String, Vec<String>>,
}

impl Known {
    /// The places to show for a store, and their values. A container shows the parts that changed,
    /// and shows itself whole where that would not tell the story.
    fn store(&mut self, place: &str, value: &Value) -> Vec<(String, String)> {
        if self.texts.len() > MOST_KNOWN {
            *self = Known::default();
        }
        let mut leaves = Vec::new();
        flatten(place.to_owned(), value, &mut leaves);
        let whole = || (place.to_owned(), value.text.clone());
        if leaves.len() > MOST_PARTS {
            leaves = vec![whole()];
        }
        let places: Vec<String> = leaves.iter().map(|(place, _)| place.clone()).collect();
        let mut lost = self.parts.remove(place).unwrap_or_default();
        lost.retain(|old| !places.contains(old));
        lost.iter().for_each(|old| drop(self.texts.remove(old)));
        leaves.retain(|(at, text)| {
            self.texts.insert(at.clone(), text.clone()).as_ref() != Some(text)
        });
        if places != [place] {
            self.parts.insert(place.to_owned(), places);
            self.texts.remove(place);
        }
        if leaves.is_empty() || !lost.is_empty() {
            leaves.push(whole());
        }
        leaves
    }
}

fn flatten(place: String, value: &Value, leaves: &mut Vec<(String, String)>) {
    if value.parts.is_empty() || value.is_cut {
        return leaves.push((place, value.text.clone()));
    }
    for (path, part) in &value.parts {
        flatten(format!("{place}{path}"), part, leaves);
    }
}

impl TraceTable {
    /// An empty table for a run of `program`, with room for 1,000 rows.
    pub fn new(program: &Program) -> TraceTable {
        TraceTable {
            main_file: program.sources.main().name.clone(),
            ignores_case: program.dialect().0.lexicon.ignores_case,
            watched: Vec::new(),
            most_rows: 1000,
            is_cut: false,
            columns: Vec::new(),
            column_numbers: HashMap::new(),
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
        self.watched.extend(names.into_iter().map(|name| (name.into(), false)));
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
            Event::Store { place, scope, value } => {
                let call = scope.as_ref().and_then(|scope| {
                    let call = self.calls.get_mut(scope.depth.checked_sub(1)?)?;
                    (call.function == scope.function).then_some(call)
                });
                let function = scope.as_ref().map(|scope| scope.function.as_str());
                let (label, known) = match call {
                    Some(call) => (Some(call.label.clone()), &mut call.locals),
                    None if scope.is_some() => (function.map(str::to_owned), &mut Known::default()),
                    None => (None, &mut self.globals),
                };
                for (place, text) in known.store(place, value) {
                    self.show(function.zip(label.as_deref()), &place, text);
                }
            }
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
            Event::Input { .. } => {}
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
        self.watched.iter().filter(|(_, seen)| !seen).map(|(name, _)| name.as_str())
    }

    fn move_to(&mut self, location: Option<Location>) {
        self.running = location;
        self.row_is_open = false;
    }

    fn enter(&mut self, function: &str, arguments: &[Variable]) {
        let count = self.calls_of_function.entry(function.to_owned()).or_default();
        *count += 1;
        let label = if *count == 1 { function.to_owned() } else { format!("{function}#{count}") };
        for argument in arguments {
            self.show(Some((function, &label)), &argument.name, argument.value.text.clone());
        }
        let values: Vec<&str> = arguments.iter().map(|one| one.value.text.as_str()).collect();
        self.note(&format!("call {label}({})", values.join(", ")));
        let (function, caller) = (function.to_owned(), self.running.clone());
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
            self.is_cut |= self.rows.len() >= self.most_rows;
            let location = self.running.clone().filter(|_| !self.is_cut)?;
            self.rows.push(Row { location, cells: BTreeMap::new(), output: None, notes: vec![] });
            self.row_is_open = true;
        }
        self.rows.last_mut()
    }

    /// A table of chosen columns keeps only the notes that fall in the rows that it has anyway.
    fn note(&mut self, text: &str) {
        if (self.watched.is_empty() || self.row_is_open)
            && let Some(row) = self.row()
        {
            let mut note = String::new();
            push_bounded(&mut note, text);
            row.notes.push(note);
        }
    }

    /// `owner` is the function whose variable it is, and that call's label.
    fn show(&mut self, owner: Option<(&str, &str)>, place: &str, text: String) {
        let name = owner.map_or_else(|| place.to_owned(), |(_, label)| format!("{label}.{place}"));
        let known = self.column_numbers.get(&name).copied();
        if known.is_none() {
            let in_any_call = format!("{}.{place}", owner.map_or("", |(function, _)| function));
            if !self.is_watched([place, &name, &in_any_call]) {
                return;
            }
            if self.columns.len() >= MOST_COLUMNS {
                self.is_cut = true;
                return;
            }
        }
        let column = known.unwrap_or(self.columns.len());
        let Some(row) = self.row() else { return };
        row.cells.insert(column, text);
        if known.is_none() {
            self.column_numbers.insert(name.clone(), column);
            self.columns.push(name);
        }
    }

    fn is_watched(&mut self, spellings: [&str; 3]) -> bool {
        let plain = |name: &str| match name.replace(' ', "") {
            name if self.ignores_case => name.to_lowercase(),
            name => name,
        };
        let mut is_watched = self.watched.is_empty();
        for (wanted, seen) in &mut self.watched {
            let wanted = plain(wanted);
            let is_whole_or_part = |rest: &str| rest.is_empty() || rest.starts_with(['[', '.']);
            let covers =
                |name: &&str| plain(name).strip_prefix(&wanted).is_some_and(is_whole_or_part);
            if spellings.iter().any(covers) {
                (*seen, is_watched) = (true, true);
            }
        }
        is_watched
    }
}

fn push_bounded(cell: &mut String, text: &str) {
    if cell.len() <= LONGEST_CELL {
        let room = LONGEST_CELL - cell.len();
        cell.push_str(&text[..text.ceil_char_boundary(room)]);
        if text.len() > room {
            cell.push('…');
        }
    }
}
