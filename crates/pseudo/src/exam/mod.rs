//! Trace tables as a mark scheme prints them.
//!
//! A run is first recorded as a list of *entries*, each a text for one column. Rows are made only
//! at the end, for the best order of the columns depends on the whole run.
//!
//! ```text
//! Sum 0, N 1, Sum 1, N 2, Sum 3, OUTPUT 3   =>   N | Sum | OUTPUT
//!                                                  | 0   |
//!                                                1 | 1   |
//!                                                2 | 3   | 3
//! ```

mod columns;
mod entries;
mod lists;
mod loops;
mod names;
mod order;
mod page;
mod places;
mod reals;
mod sheet;
mod watch;

use pseudo_ir::{ExprId, Kind};
use pseudo_runtime::Probes;
use pseudo_source::Span;

use self::columns::{Columns, OUTPUT, RESULT, ROUTINE};
use self::entries::Entries;
pub use self::lists::{input_values, watch_list};
use self::loops::Loops;
pub use self::names::{counters, variable_names};
pub use self::page::Page;
use self::places::{Place, Variables, written};
pub use self::sheet::Sheet;
use self::watch::{Purpose, Watch};
use crate::{Event, Limits, Program, Scope, Trace, Value, Variable, internal};

/// How entries are gathered into rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// A new row starts when an entry is not to the right of the last.
    Compact,
    /// And also with each iteration of a loop that is in no other.
    ByIteration,
    /// A row for each call as it winds, and one as it unwinds.
    Calls,
}

/// Gathers the events of its own [`trace`](ExamTable::trace) into a [`Sheet`].
pub struct ExamTable {
    program: Program,
    layout: Layout,
    watch: Watch,
    variables: Variables,
    loops: Loops,
    columns: Columns,
    entries: Entries,
    /// The number of each call in progress. A routine that elaboration made up has its caller's.
    calls: Vec<usize>,
    calls_made: usize,
    /// Whether the main program is running given code.
    is_given: bool,
    /// Whether the last event was an expression's value. A run of those is one moment.
    is_reading: bool,
    /// The last store, until it is known whether a caller has another name for its place.
    held: Option<Store>,
    /// What was printed since the last event. If input comes next, it was a prompt.
    printed: String,
}

struct Store {
    place: Place,
    /// Of the call that the place belongs to.
    depth: usize,
    heading: Option<usize>,
    value: Value,
}

impl ExamTable {
    /// Each of `watch` is a column's heading. It fails, with a message, if one is not in the program.
    pub fn new(
        program: &Program,
        layout: Layout,
        watch: &[String],
        most_rows: usize,
    ) -> Result<ExamTable, String> {
        let program = internal::rewritten(program, reals::print_whole_reals_as_integers);
        let variables = Variables::of(&program);
        let (watch, loops) = internal::with_deep_stack(|| {
            (Watch::new(&program, &variables, watch), Loops::of(&program.ir))
        });
        let watch = watch?;
        Ok(ExamTable {
            columns: Columns::new(&watch),
            entries: Entries::new(most_rows),
            program,
            layout,
            watch,
            variables,
            loops,
            calls: Vec::new(),
            calls_made: 0,
            is_given: false,
            is_reading: false,
            held: None,
            printed: String::new(),
        })
    }

    /// The run to record. Its host is given whole reals without `.0`.
    pub fn trace(&self, limits: Limits) -> Trace {
        let probes = Probes { expressions: self.watch.probed().collect(), iterations: true };
        internal::probed_trace(&self.program, limits, probes)
    }

    /// Whether the table is full, so that the run may as well stop.
    pub fn is_cut(&self) -> bool {
        self.entries.is_full() || self.columns.is_full()
    }

    /// Takes in the run's next event.
    pub fn record(&mut self, event: &Event) {
        match event {
            _ if self.is_cut() => return,
            Event::Output { text } => return self.printed.push_str(text),
            Event::Input { .. } => {
                self.printed.clear();
                return self.entries.end_line();
            }
            Event::Store { place, scope, value, is_aside } => {
                self.is_reading = false;
                return self.store(place, scope.as_ref(), value, *is_aside);
            }
            _ => self.settle(),
        }
        let is_read = matches!(event, Event::Value { is_store: false, .. });
        let was_read = std::mem::replace(&mut self.is_reading, is_read);
        if !(matches!(event, Event::Value { is_store: true, .. }) || is_read && was_read) {
            self.next_moment();
        }
        match event {
            Event::Statement { location } => self.begin_statement(location.span()),
            Event::Iteration { location } => self.begin_iteration(location.span()),
            Event::Value { expr, value, place, scope, is_store, .. } => {
                let place = place.as_ref().map(|place| Place::new(scope.as_ref(), place));
                self.evaluated(*expr, place, value, *is_store);
            }
            Event::Call { function, arguments } => self.wind(function, arguments),
            Event::Return { function, value } => self.unwind(function, value.as_ref()),
            _ => {}
        }
    }

    /// The table of all that has been recorded.
    pub fn finish(mut self) -> Sheet {
        self.settle();
        let is_cut = self.is_cut();
        let mut notes = self.columns.add_unused(&self.watch);
        let mut order = match (self.watch.is_empty(), self.layout) {
            (true, Layout::Compact | Layout::ByIteration) => {
                order::fewest_rows(self.columns.groups(&self.watch), &self.entries)
            }
            _ => self.columns.groups(&self.watch).concat(),
        };
        order.push(OUTPUT);
        if self.layout == Layout::Calls {
            order.insert(0, ROUTINE);
            order.push(RESULT);
            if self.calls_made == 0 {
                notes.push("no routine was called".to_owned());
            }
        }
        let header = self.columns.headings(&order);
        let sheet = self.entries.lay_out(&order, header, self.layout == Layout::Calls);
        Sheet { is_cut: sheet.is_cut || is_cut, notes, ..sheet }
    }

    fn next_moment(&mut self) {
        let call = self.calls.last().filter(|_| self.layout == Layout::Calls);
        self.entries.next_moment(call.copied(), self.loops.is_in_loop());
    }

    /// Enters what was waiting on the next event.
    fn settle(&mut self) {
        if let Some(Store { place, value, .. }) = self.held.take() {
            self.enter_value(place, &value, true);
        }
        self.entries.add_output(OUTPUT, &std::mem::take(&mut self.printed));
    }

    fn begin_statement(&mut self, span: Span) {
        if self.calls.is_empty() {
            self.is_given = self.program.harness.is_given(span);
        }
        self.loops.begin_statement(span, self.entries.len());
    }

    fn begin_iteration(&mut self, header: Span) {
        let iteration = self.loops.begin_iteration(header, self.entries.len());
        self.columns.forget_reads();
        if !iteration.is_first {
            self.entries.repeat_at(iteration.first_entry);
        }
        if iteration.is_outer && self.layout == Layout::ByIteration {
            self.entries.start_row_at(iteration.first_entry);
        }
    }

    /// A change to a shared container is reported under each of its names. A heading shows it once,
    /// under the outermost.
    fn store(&mut self, place: &str, scope: Option<&Scope>, value: &Value, is_aside: bool) {
        // The counter of a loop that fills in given data is not itself data.
        let is_given_counter = self.is_given && self.loops.is_in_header() && self.calls.is_empty();
        if is_given_counter || (self.layout == Layout::Calls && self.watch.is_empty()) {
            return self.settle();
        }
        let (place, depth) = (Place::new(scope, place), scope.map_or(0, |scope| scope.depth));
        let heading = self.watch.heading_of(&self.variables, &place);
        let store = Store { place, depth, heading, value: value.clone() };
        if let Some(held) =
            self.held.as_mut().filter(|it| it.heading == heading && it.value == *value)
        {
            let is_shared = held.place.steps.len() > 1 || places::is_container(value);
            if is_shared && depth < held.depth && self.variables.is_parameter(&held.place) {
                *held = store;
                return;
            } else if is_aside {
                return;
            }
        }
        self.settle();
        self.next_moment();
        self.held = Some(store);
    }

    fn evaluated(&mut self, expr: ExprId, place: Option<Place>, value: &Value, is_store: bool) {
        for purpose in self.watch.purposes(expr).to_vec() {
            match (purpose, &place) {
                (Purpose::Column { heading, is_char }, _) if !self.is_given => {
                    let column = self.columns.of_expression(heading);
                    let text = written(value, is_char);
                    let is_test = place.is_none() && value.kind == Kind::Bool;
                    if self.columns.is_new_read(column, &place, &text) || is_store || is_test {
                        self.enter(column, text);
                    }
                }
                (Purpose::Alias { parameter, steps }, Some(target)) if is_store => {
                    self.enter_value(parameter.with_last_steps_of(target, steps), value, true);
                }
                (Purpose::SpentCounter, Some(counter))
                    if self.columns.shows_other(counter, &written(value, false)) =>
                {
                    self.enter_value(counter.clone(), value, true);
                }
                _ => {}
            }
        }
    }

    fn wind(&mut self, routine: &str, arguments: &[Variable]) {
        self.loops.enter_call();
        self.columns.forget_reads();
        if self.is_given || self.variables.is_made_up(routine) {
            return self.calls.push(self.calls.last().copied().unwrap_or(0));
        }
        self.calls_made += 1;
        self.calls.push(self.calls_made);
        let arguments = arguments.iter().map(|it| (Place::local(routine, &it.name), &it.value));
        let is_calls = self.layout == Layout::Calls;
        if is_calls {
            let text = |(place, value)| written(value, self.variables.is_char(&place));
            let texts: Vec<String> = arguments.clone().map(text).collect();
            self.next_moment();
            self.enter(ROUTINE, format!("{routine}({})", texts.join(", ")));
        }
        for (place, value) in arguments {
            let has_column = match is_calls {
                true => !places::is_container(value),
                false => !self.variables.is_alias(&place),
            };
            if has_column || !self.watch.is_empty() {
                self.enter_value(place, value, !places::is_container(value));
            }
        }
    }

    fn unwind(&mut self, routine: &str, value: Option<&Value>) {
        self.loops.leave_call();
        self.columns.forget_reads();
        let call = self.calls.pop();
        if self.layout == Layout::Calls && !self.is_given && !self.variables.is_made_up(routine) {
            if call == Some(self.calls_made) {
                self.entries.start_row_at(self.entries.len());
            }
            let is_char = self.variables.returns_char(routine);
            self.enter(RESULT, value.map_or("(ends)".to_owned(), |it| written(it, is_char)));
        }
        self.next_moment();
    }

    /// An argument that is a container is no change, and by itself earns no column.
    fn enter_value(&mut self, place: Place, value: &Value, is_change: bool) {
        if self.is_given && place.routine.is_some() {
            return;
        }
        let cells = self.columns.cells(&self.watch, &self.variables, place, value, is_change);
        cells.into_iter().for_each(|(column, text)| self.enter(column, text));
    }

    fn enter(&mut self, column: usize, text: String) {
        if self.is_given { self.entries.give(column, text) } else { self.entries.add(column, text) }
    }
}
