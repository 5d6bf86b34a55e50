//! Follows a program's directives, to know what they draw.
//!
//! A directive acts on the table: the array that the latest `init` stood before or, if no array
//! of that name is in view, the nearest array. One whose argument names an array acts on that.

use pseudo_ir::{Id, Kind, Name};
use pseudo_runtime::{Activation, Cell, Content, Object, Shown, Snapshot};

/// The most marks, or effects, that are kept. Deep recursion could otherwise leave any number.
const MOST_KEPT: usize = 256;

/// What the directives have drawn on a snapshot.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Drawing {
    /// The array that has been made the table.
    pub table: Option<Id<Object>>,
    /// From the oldest.
    pub marks: Vec<Mark>,
    /// Those of the last step.
    pub effects: Vec<Effect>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub cell: Id<Cell>,
    /// The index, the style and the colour are as the program wrote them, and are not checked.
    pub index: String,
    pub style: String,
    pub colour: String,
}

/// A directive such as `swap`, which says what its statement does.
#[derive(Clone, Debug, PartialEq)]
pub struct Effect {
    pub name: Name,
    pub array: Id<Object>,
    /// The positions that it names. After a deletion, one may be past the end.
    pub positions: Vec<usize>,
}

#[derive(Clone)]
struct Directive {
    name: Name,
    /// Each as written, with its value when the directive acted.
    arguments: Vec<(Name, Option<String>)>,
    table: Option<Name>,
    depth: usize,
}

#[derive(Default)]
pub(crate) struct Directives {
    /// Each call's table, with its depth.
    tables: Vec<(usize, Name)>,
    marks: Vec<Directive>,
    /// The effects whose statement has not ended yet, and those of the last step.
    pending: Vec<Directive>,
    done: Vec<Directive>,
}

impl Directives {
    pub(crate) fn record(
        &mut self,
        name: Name,
        arguments: Vec<(Name, Option<Shown>)>,
        subject: Option<&Name>,
        depth: usize,
    ) {
        let arguments = arguments.into_iter().map(|(text, it)| (text, it.map(|it| it.text)));
        let table = self.tables.last().map(|(_, name)| name.clone());
        let directive = Directive { name, arguments: arguments.collect(), table, depth };
        let list = match &*directive.name {
            "log" => return,
            "init" => {
                self.tables.retain(|table| table.0 < depth);
                return self.tables.extend(subject.map(|name| (depth, name.clone())));
            }
            "mark" => {
                // It replaces the mark that was written alike, so a mark on `i` moves when `i` does.
                self.marks.retain(|old| !old.texts().eq(directive.texts()));
                &mut self.marks
            }
            _ => &mut self.pending,
        };
        if list.len() == MOST_KEPT {
            list.remove(0);
        }
        list.push(directive);
    }

    /// A step is beginning. It runs the statement of each directive that has acted.
    pub(crate) fn begin_step(&mut self) {
        self.done = std::mem::take(&mut self.pending);
    }

    /// Forgets the marks and the table of a call that is returning.
    pub(crate) fn leave(&mut self, depth: usize) {
        self.marks.retain(|mark| mark.depth < depth);
        while self.tables.pop_if(|table| table.0 >= depth).is_some() {}
    }

    pub(crate) fn draw(&self, snapshot: &Snapshot) -> Drawing {
        let table = self
            .tables
            .last()
            .and_then(|(depth, name)| View { snapshot, depth: *depth }.array(name));
        Drawing {
            table,
            marks: self.marks.iter().filter_map(|it| it.mark(snapshot)).collect(),
            effects: self.done.iter().filter_map(|it| it.effect(snapshot)).collect(),
        }
    }
}

impl Directive {
    fn texts(&self) -> impl Iterator<Item = &Name> {
        self.arguments.iter().map(|(text, _)| text)
    }

    fn mark(&self, snapshot: &Snapshot) -> Option<Mark> {
        let view = View { snapshot, depth: self.depth };
        let position = view.position(self.arguments.first()?)?;
        let cells = &snapshot.objects[self.table(view)?].cells;
        let word = |at: usize| match self.arguments.get(at) {
            Some((text, value)) => value.as_deref().unwrap_or(text).trim_matches('"').to_owned(),
            None => String::new(),
        };
        Some(Mark {
            cell: *cells.iter().find(|&&cell| snapshot.cells[cell].position == position)?,
            index: self.texts().next()?.to_string(),
            style: word(1),
            colour: word(2),
        })
    }

    fn effect(&self, snapshot: &Snapshot) -> Option<Effect> {
        let view = View { snapshot, depth: self.depth };
        let array = self.texts().find_map(|text| view.array(text)).or_else(|| self.table(view))?;
        // What follows the index of an insertion or an update is a value.
        let indexes = self.arguments.iter().filter(|(text, _)| view.array(text).is_none());
        let count = if matches!(&*self.name, "swap" | "sort") { 2 } else { 1 };
        let positions = indexes.take(count).filter_map(|index| view.position(index)).collect();
        Some(Effect { name: self.name.clone(), array, positions })
    }

    fn table(&self, view: View<'_>) -> Option<Id<Object>> {
        let named = self.table.as_ref().and_then(|name| view.array(name));
        named.or_else(|| view.variables().find_map(|cell| view.array_in(cell)))
    }
}

/// The variables that one call can see.
#[derive(Clone, Copy)]
struct View<'a> {
    snapshot: &'a Snapshot,
    depth: usize,
}

impl<'a> View<'a> {
    /// The call's own variables, and then the globals.
    fn variables(self) -> impl Iterator<Item = &'a Cell> {
        let is_seen = move |frame: &&Activation| frame.depth == self.depth || frame.depth == 0;
        let frames = self.snapshot.frames.iter().rev().filter(is_seen);
        frames.flat_map(|frame| &frame.variables).map(move |&cell| &self.snapshot.cells[cell])
    }

    fn array(self, name: &str) -> Option<Id<Object>> {
        self.array_in(self.variables().find(|cell| cell.label == name)?)
    }

    fn array_in(self, cell: &Cell) -> Option<Id<Object>> {
        let Content::Object(object) = cell.content else { return None };
        matches!(self.snapshot.objects[object].kind, Kind::Array | Kind::List).then_some(object)
    }

    /// A name that had no value when its directive acted has the one that it has been given since.
    fn position(self, (text, value): &(Name, Option<String>)) -> Option<usize> {
        let now = || match &self.variables().find(|cell| cell.label == **text)?.content {
            Content::Scalar(value) => Some(value.as_str()),
            _ => None,
        };
        let number: f64 = value.as_deref().or_else(now).unwrap_or(text).parse().ok()?;
        (number >= 0.0).then_some(number as usize)
    }
}
