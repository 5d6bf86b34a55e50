//! Finds the variable, element or field that a text such as `Queue[Rear - 1].Name` means.
//! It only reads a snapshot, so watching a place cannot change the run.

use pseudo_debugger::{Cell, Content, Id, Kind, Object, Snapshot};

const DEEPEST_INDEX: usize = 20;
const ONLY_PLACES: &str = "only a variable, an element or a field can be shown";

/// The way to a cell, which is the same in every snapshot of one stop.
#[derive(Clone)]
pub(crate) struct Route {
    pub(crate) frame: usize,
    /// The place of a variable in the frame, and then the position of each part.
    pub(crate) steps: Vec<usize>,
}

impl Route {
    pub(crate) fn then(&self, step: usize) -> Route {
        Route { frame: self.frame, steps: [&self.steps[..], &[step]].concat() }
    }

    pub(crate) fn follow(&self, snapshot: &Snapshot) -> Option<Id<Cell>> {
        let (&first, parts) = self.steps.split_first()?;
        let variable = variables_of(snapshot, self.frame).nth(first)?;
        parts.iter().try_fold(variable, |cell, &position| match *content_of(snapshot, cell) {
            Content::Pointer(target) => Some(target),
            Content::Object(object) => part_at(snapshot, &snapshot.objects[object], position),
            _ => None,
        })
    }
}

/// A frame's variables, after its return value if it has one.
pub(crate) fn variables_of(snapshot: &Snapshot, frame: usize) -> impl Iterator<Item = Id<Cell>> {
    let frame = snapshot.frames.get(frame).into_iter();
    frame.flat_map(|frame| frame.result.iter().chain(&frame.variables)).copied()
}

pub(crate) fn part_at(snapshot: &Snapshot, object: &Object, position: usize) -> Option<Id<Cell>> {
    let found = object.cells.binary_search_by_key(&position, |&it| snapshot.cells[it].position);
    found.ok().map(|index| object.cells[index])
}

/// A parameter passed by reference holds what its argument does.
pub(crate) fn content_of(snapshot: &Snapshot, cell: Id<Cell>) -> &Content {
    match &snapshot.cells[cell].content {
        Content::Alias(target) => &snapshot.cells[*target].content,
        content => content,
    }
}

pub(crate) enum Miss {
    /// A fuller snapshot may have it.
    Unlisted,
    Wrong(String),
}

pub(crate) struct Finder<'a> {
    pub(crate) snapshot: &'a Snapshot,
    pub(crate) frame: usize,
    pub(crate) ignores_case: bool,
    /// What is still to be read.
    pub(crate) rest: &'a str,
}

impl<'a> Finder<'a> {
    pub(crate) fn find(mut self) -> Result<Route, Miss> {
        let route = self.place(0)?;
        if self.rest.trim().is_empty() { Ok(route) } else { Err(Miss::Wrong(ONLY_PLACES.into())) }
    }

    fn place(&mut self, depth: usize) -> Result<Route, Miss> {
        let name = self.word();
        if name.is_empty() || depth > DEEPEST_INDEX {
            return Err(Miss::Wrong(ONLY_PLACES.into()));
        }
        let mut route = self.variable(name)?;
        loop {
            route = if self.take('.') {
                let name = self.word();
                self.part(&route, name, true)?
            } else if self.take('[') {
                let mut indexes = vec![self.index(depth)?];
                while self.take(',') {
                    indexes.push(self.index(depth)?);
                }
                self.take(']').then_some(()).ok_or(Miss::Wrong(ONLY_PLACES.into()))?;
                self.part(&route, &indexes.join(", "), false)?
            } else if self.take('^') {
                let Content::Pointer(_) = self.content(&route)? else {
                    return Err(Miss::Wrong("it points to nothing".into()));
                };
                route.then(0)
            } else {
                return Ok(route);
            };
        }
    }

    /// A local, a field of the method's object, or a global. Dialects differ on whether a field
    /// hides a global, so a name that is both is refused.
    fn variable(&self, name: &str) -> Result<Route, Miss> {
        let in_frame = |frame, name: &str| {
            let labels =
                variables_of(self.snapshot, frame).map(|it| &self.snapshot.cells[it].label);
            let (index, _) = labels.enumerate().filter(|it| self.is_same(it.1, name)).last()?;
            Some(Route { frame, steps: vec![index] })
        };
        let object =
            ["this", "self"].into_iter().find_map(|it| Some((it, in_frame(self.frame, it)?)));
        let field = object.and_then(|(word, it)| Some((word, self.part(&it, name, true).ok()?)));
        match (in_frame(self.frame, name), field, in_frame(0, name)) {
            (Some(route), ..) | (_, Some((_, route)), None) | (_, None, Some(route)) => Ok(route),
            (_, Some((object, _)), _) => Err(Miss::Wrong(format!(
                "`{name}` is both a global and a field, which is `{object}.{name}`"
            ))),
            _ => Err(Miss::Wrong(format!("there is no variable `{name}` here"))),
        }
    }

    fn part(&self, whole: &Route, label: &str, is_field: bool) -> Result<Route, Miss> {
        let missing = || {
            let what = if is_field { "field" } else { "element" };
            Miss::Wrong(format!("there is no {what} `{label}`"))
        };
        let &Content::Object(object) = self.content(whole)? else { return Err(missing()) };
        let object = &self.snapshot.objects[object];
        let fits = |cell: &&Cell| match object.kind {
            Kind::Instance => is_field && self.is_same(&cell.label, label),
            _ => !is_field && cell.label == label,
        };
        match object.cells.iter().map(|&cell| &self.snapshot.cells[cell]).find(fits) {
            Some(cell) => Ok(whole.then(cell.position)),
            None if object.cells.len() < object.length => Err(Miss::Unlisted),
            None => Err(missing()),
        }
    }

    /// An index as a label shows it: a key, or a sum of whole numbers.
    fn index(&mut self, depth: usize) -> Result<String, Miss> {
        let mut index =
            if self.rest.trim_start().starts_with('-') { "0".into() } else { self.term(depth)? };
        while let Some((_, sign)) = [('+', 1), ('-', -1)].into_iter().find(|it| self.take(it.0)) {
            let terms = index.parse::<i128>().ok().zip(self.term(depth)?.parse::<i64>().ok());
            let sum = terms.and_then(|(left, right)| left.checked_add(sign * i128::from(right)));
            index = sum.ok_or(Miss::Wrong(ONLY_PLACES.into()))?.to_string();
        }
        Ok(index)
    }

    fn term(&mut self, depth: usize) -> Result<String, Miss> {
        self.rest = self.rest.trim_start();
        if self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(self.word().into());
        } else if let Some(quote @ ('"' | '\'')) = self.rest.chars().next()
            && let Some(length) = self.rest[1..].find(quote)
        {
            let text;
            (text, self.rest) = self.rest.split_at(length + 2);
            return Ok(text.into());
        }
        let route = self.place(depth + 1)?;
        match self.content(&route)? {
            Content::Scalar(text) | Content::Initial(text) => Ok(text.clone()),
            _ => Err(Miss::Wrong("the index has no simple value".into())),
        }
    }

    fn content(&self, route: &Route) -> Result<&'a Content, Miss> {
        Ok(content_of(self.snapshot, route.follow(self.snapshot).ok_or(Miss::Unlisted)?))
    }

    fn is_same(&self, one: &str, other: &str) -> bool {
        one == other || self.ignores_case && one.to_lowercase() == other.to_lowercase()
    }

    fn word(&mut self) -> &'a str {
        let text = self.rest.trim_start();
        self.rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        &text[..text.len() - self.rest.len()]
    }

    fn take(&mut self, symbol: char) -> bool {
        self.rest.trim_start().strip_prefix(symbol).inspect(|rest| self.rest = rest).is_some()
    }
}
