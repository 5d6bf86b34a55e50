//! A table's columns: which a value is shown in, their natural order, and their headings.

use std::collections::{BTreeMap, BTreeSet};

use pseudo_ir::Kind;

use super::places::{Place, Variables, indexes_of, is_container, written};
use super::watch::Watch;
use crate::Value;

pub(super) const OUTPUT: usize = 0;
pub(super) const ROUTINE: usize = 1;
pub(super) const RESULT: usize = 2;
const FIXED_HEADINGS: [&str; 3] = ["OUTPUT", "Routine", "Result"];

const MOST_COLUMNS: usize = 1000;
/// A container with more elements and fields than this gets one column, and not one for each.
const MOST_PARTS: usize = 64;
/// Stands for an element that has been removed.
const GONE: &str = "—";

/// Where each step of a place sorts: an element by its indexes, and anything else by first use.
type Ranks = Vec<Vec<i64>>;

#[derive(Default)]
struct Column {
    /// Without its routine.
    name: String,
    place: Option<Place>,
    /// The position of the heading that asked for it. The fixed columns have none.
    heading: Option<usize>,
    last: Option<String>,
    /// Whether it has shown more than a container that was passed as an argument.
    has_changed: bool,
}

pub(super) struct Columns {
    columns: Vec<Column>,
    of_places: BTreeMap<Place, usize>,
    of_expressions: BTreeMap<usize, usize>,
    /// What each expression's column last showed in this iteration and call, and from where.
    reads: BTreeMap<usize, (Option<Place>, String)>,
}

impl Columns {
    pub(super) fn new(watch: &Watch) -> Columns {
        let fixed = |name: &str| Column { name: name.to_owned(), ..Column::default() };
        let mut columns = Vec::from(FIXED_HEADINGS.map(fixed));
        let mut of_expressions = BTreeMap::new();
        for (at, heading) in watch.headings.iter().enumerate().filter(|it| it.1.places.is_empty()) {
            of_expressions.insert(at, columns.len());
            columns.push(Column { heading: Some(at), ..fixed(&heading.text) });
        }
        Columns { columns, of_places: BTreeMap::new(), of_expressions, reads: BTreeMap::new() }
    }

    pub(super) fn is_full(&self) -> bool {
        self.columns.len() > MOST_COLUMNS
    }

    pub(super) fn of_expression(&self, heading: usize) -> usize {
        self.of_expressions[&heading]
    }

    /// Notes what an expression gave. Reading the same value from the same place again is no news.
    pub(super) fn is_new_read(&mut self, column: usize, place: &Option<Place>, text: &str) -> bool {
        self.columns[column].has_changed = true;
        let read = (place.clone(), text.to_owned());
        self.reads.insert(column, read.clone()) != Some(read)
    }

    pub(super) fn forget_reads(&mut self) {
        self.reads.clear();
    }

    /// Whether a place has a column, and the last entry there is not this.
    pub(super) fn shows_other(&self, place: &Place, text: &str) -> bool {
        self.of_places.get(place).is_some_and(|&it| self.columns[it].last.as_deref() != Some(text))
    }

    /// The entries for a place's new value. A container has them only for the parts that differ.
    pub(super) fn cells(
        &mut self,
        watch: &Watch,
        variables: &Variables,
        place: Place,
        value: &Value,
        is_change: bool,
    ) -> Vec<(usize, String)> {
        let mut parts = Vec::new();
        flatten(place.clone(), value, &mut parts);
        let is_watched = watch.heading_of(variables, &place).is_some();
        if is_watched && (value.is_cut || parts.len() > MOST_PARTS) {
            parts = vec![(place.clone(), value)];
        }
        let mut cells = Vec::new();
        if is_container(value) && value.kind != Kind::Instance && !value.is_cut {
            let kept: BTreeSet<&Place> = parts.iter().map(|(part, _)| part).collect();
            let known = self.of_places.range(&place..).take_while(|it| place.contains(it.0));
            let gone = known.filter(|(part, _)| !kept.contains(part) && !kept.contains(&place));
            let shown = gone.filter(|&(_, &column)| self.columns[column].last.is_some());
            cells.extend(shown.map(|(_, &column)| (column, GONE.to_owned())));
        }
        for (part, value) in parts {
            let text = written(value, variables.is_char(&part));
            cells.extend(self.of_place(watch, variables, part).map(|column| (column, text)));
        }
        cells.retain(|(column, text)| {
            let column = &mut self.columns[*column];
            let differs = column.last.replace(text.clone()).as_ref() != Some(text);
            column.has_changed |= is_change;
            differs || !is_container(value)
        });
        cells
    }

    fn of_place(&mut self, watch: &Watch, variables: &Variables, place: Place) -> Option<usize> {
        if !self.of_places.contains_key(&place) && !self.is_full() {
            watch.heading_of(variables, &place)?;
            let holder = (place.steps.len() > 1).then(|| place.prefix(place.steps.len() - 1));
            let siblings = holder.and_then(|array| variables.elements(&array));
            for place in siblings.into_iter().flatten().chain([place.clone()]) {
                if let Some(heading) = watch.heading_of(variables, &place) {
                    self.add(place, heading);
                }
            }
        }
        self.of_places.get(&place).copied()
    }

    fn add(&mut self, place: Place, heading: usize) {
        self.of_places.entry(place.clone()).or_insert_with(|| {
            let (name, heading) = (place.steps.concat(), Some(heading));
            self.columns.push(Column { name, place: Some(place), heading, ..Column::default() });
            self.columns.len() - 1
        });
    }

    /// Gives each heading that has had no entry an empty column, and a note to say why.
    pub(super) fn add_unused(&mut self, watch: &Watch) -> Vec<String> {
        let mut notes = Vec::new();
        for (position, heading) in watch.headings.iter().enumerate() {
            let text = &heading.text;
            let mut own = self.columns.iter().filter(|it| it.heading == Some(position));
            let is_shown = |named| self.of_places.keys().any(|it| Place::contains(named, it));
            match heading.places.first() {
                None if !own.any(|it| it.has_changed) => {
                    notes.push(format!("`{text}` was never evaluated, so its column is empty"));
                }
                Some(place) if own.next().is_none() && !heading.places.iter().any(is_shown) => {
                    notes.push(format!("nothing was stored in `{text}`, so its column is empty"));
                    self.add(place.clone(), position);
                }
                _ => {}
            }
        }
        notes
    }

    /// The columns of each variable or expression, by heading and then by first use. A variable's
    /// are in the order of their indexes.
    pub(super) fn groups(&self, watch: &Watch) -> Vec<Vec<usize>> {
        let mut first_uses: BTreeMap<Place, usize> = BTreeMap::new();
        let mut groups: BTreeMap<(usize, usize), BTreeMap<Ranks, usize>> = BTreeMap::new();
        for (number, column) in self.columns.iter().enumerate() {
            let Some(heading) = column.heading else { continue };
            let (mut group, mut ranks) = (number, Vec::new());
            if let Some(place) = &column.place {
                let mut first_use =
                    |steps| *first_uses.entry(place.prefix(steps)).or_insert(number);
                group = first_use(1);
                for (step, steps) in place.steps.iter().zip(1..).skip(1) {
                    ranks.push(indexes_of(step).unwrap_or(vec![i64::MAX, first_use(steps) as i64]));
                }
            }
            ranks.push(vec![i64::MIN, number as i64]);
            groups.entry((heading, group)).or_default().insert(ranks, number);
        }
        // An argument that is never changed repeats its caller's columns, if there are any.
        let changed = self.columns.iter().filter(|it| it.has_changed).filter_map(|it| it.heading);
        let filled: BTreeSet<usize> = changed.collect();
        let shown = groups.into_iter().filter(|((heading, _), group)| {
            group.values().any(|&it| self.columns[it].has_changed)
                || !(watch.is_empty() || filled.contains(heading))
        });
        shown.map(|(_, group)| group.into_values().collect()).collect()
    }

    /// A local has its routine's name in front only if another column's variable has its name.
    pub(super) fn headings(&self, order: &[usize]) -> Vec<String> {
        let columns = || order.iter().map(|&column| &self.columns[column]);
        let variables: BTreeSet<Place> =
            columns().filter_map(|it| Some(it.place.as_ref()?.prefix(1))).collect();
        let heading = |column: &Column| match &column.place {
            Some(Place { routine: Some(routine), steps })
                if variables.iter().filter(|it| it.steps[0] == steps[0]).count() > 1 =>
            {
                format!("{routine}.{}", column.name)
            }
            _ => column.name.clone(),
        };
        columns().map(heading).collect()
    }
}

/// An empty list or map has nothing to show. A set has no parts, and is shown whole.
fn flatten<'a>(place: Place, value: &'a Value, parts: &mut Vec<(Place, &'a Value)>) {
    let is_empty_list = matches!(value.kind, Kind::List | Kind::Map | Kind::Array) && !value.is_cut;
    if value.parts.is_empty() && !is_empty_list {
        return parts.push((place, value));
    }
    value.parts.iter().for_each(|(step, part)| flatten(place.then(step), part, parts));
}
