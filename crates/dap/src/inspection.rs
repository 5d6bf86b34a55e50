//! What the editor is shown of a stopped run: its stack, its scopes and its variables.

use pseudo::internal::{self, wording::count};
use pseudo_debugger::{Cell, Content, Debugger, Extent, Id, Kind, Snapshot, Stop};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::client::{Answer, Client};
use crate::places::{Finder, Miss, Route, content_of, part_at, variables_of};

const CALLS: usize = 200;
const USUAL: Extent = Extent { calls: CALLS, parts: 1000, cells: 20_000 };
/// Used only when the editor asks for a part that the usual snapshot lacks.
const FULLEST: Extent = Extent { calls: CALLS, parts: 250_000, cells: 1_000_000 };
const UNLISTED: &str = "too far into a large value to be shown";

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct StackTrace {
    start_frame: Option<usize>,
    levels: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Scopes {
    frame_id: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Variables {
    variables_reference: usize,
    filter: Option<String>,
    start: Option<usize>,
    count: Option<usize>,
}

/// Frames and references are numbered from 1, and last until the run moves.
pub(crate) struct Inspection {
    snapshot: Snapshot,
    is_fullest: bool,
    /// What the editor may open, and how the program writes it. A route with no steps is a scope.
    references: Vec<(Route, String)>,
}

impl Inspection {
    pub(crate) fn new(debugger: &Debugger) -> Inspection {
        Inspection { snapshot: debugger.snapshot(USUAL), is_fullest: false, references: Vec::new() }
    }

    fn refer_to(&mut self, route: Route, path: String) -> usize {
        self.references.push((route, path));
        self.references.len()
    }

    /// The fields that the protocol's variables and results share.
    fn describe(&mut self, cell: Id<Cell>, route: Route, path: &str) -> Value {
        let snapshot = &self.snapshot;
        let mut described = json!({ "variablesReference": 0 });
        let (text, has_parts) = match content_of(snapshot, cell) {
            Content::Unset | Content::Alias(_) => ("(no value yet)".into(), false),
            Content::Initial(text) => (format!("{text} (not assigned yet)"), false),
            Content::Null(text) | Content::Scalar(text) => (text.clone(), false),
            Content::Pointer(target) => (format!("pointer to {}", snapshot.path(*target)), true),
            Content::Object(object) => {
                let object = &snapshot.objects[*object];
                described["type"] = object.type_name.clone().into();
                if object.kind != Kind::Instance {
                    described["indexedVariables"] = object.length.into();
                }
                (object.summary.clone(), object.length > 0)
            }
        };
        described["value"] = text.into();
        if has_parts {
            described["variablesReference"] = self.refer_to(route, path.to_owned()).into();
        }
        described
    }

    /// The cells on a page of what a route leads to, each with its step, and how many there should be.
    fn page(&self, route: &Route, asked: &Variables) -> (Vec<(usize, Id<Cell>)>, usize) {
        let snapshot = &self.snapshot;
        let start = asked.start.unwrap_or(0);
        let most = asked.count.filter(|&count| count > 0).unwrap_or(usize::MAX);
        let content = route.follow(snapshot).map(|cell| content_of(snapshot, cell));
        let (cells, length, filter): (Vec<_>, _, _) = match content {
            Some(&Content::Pointer(target)) => (vec![(0, target)], 1, "named"),
            Some(&Content::Object(object)) => {
                let object = &snapshot.objects[object];
                let filter = if object.kind == Kind::Instance { "named" } else { "indexed" };
                let cells = if matches!(object.kind, Kind::Instance | Kind::Map | Kind::Set) {
                    // Their positions may have gaps.
                    let cells = object.cells.iter().skip(start).take(most);
                    cells.map(|&cell| (snapshot.cells[cell].position, cell)).collect()
                } else {
                    let positions = (start..object.length).take(most);
                    positions.map_while(|at| Some((at, part_at(snapshot, object, at)?))).collect()
                };
                (cells, object.length, filter)
            }
            _ => {
                let variables = variables_of(snapshot, route.frame).enumerate();
                (variables.skip(start).take(most).collect(), 0, "named")
            }
        };
        if asked.filter.as_deref().is_some_and(|wanted| wanted != filter) {
            return (Vec::new(), 0);
        }
        (cells, length.saturating_sub(start).min(most))
    }
}

pub(crate) struct Inspector<'a> {
    pub(crate) debugger: &'a Debugger,
    pub(crate) inspection: &'a mut Inspection,
}

impl Inspector<'_> {
    pub(crate) fn stack(self, client: &Client, asked: StackTrace) -> Value {
        let Snapshot { frames, omitted_calls, .. } = &self.inspection.snapshot;
        let mut stack = Vec::new();
        for (index, frame) in frames.iter().enumerate().rev() {
            if index == 0 && *omitted_calls > 0 {
                let (id, name) = (frames.len() + 1, count(*omitted_calls, "more call"));
                let label = json!({ "id": id, "name": name, "line": 0, "column": 0, "presentationHint": "label" });
                stack.push(label);
            }
            let stop = stack.is_empty().then(|| self.debugger.stop());
            let error = if let Some(Stop::Ended(it)) = stop { it.diagnostic() } else { None };
            let location =
                error.map_or_else(|| self.debugger.location(frame.span), |it| it.location());
            let name = frame.function.as_deref().unwrap_or("Main program");
            let is_returning = matches!(stop, Some(Stop::Return(_)));
            let mut entry = client.place(&location);
            entry["id"] = (index + 1).into();
            entry["name"] =
                format!("{name}{}", if is_returning { " (returning)" } else { "" }).into();
            stack.push(entry);
        }
        let levels = asked.levels.filter(|&levels| levels > 0).unwrap_or(usize::MAX);
        let page = Vec::from_iter(stack.iter().skip(asked.start_frame.unwrap_or(0)).take(levels));
        json!({ "stackFrames": page, "totalFrames": stack.len() })
    }

    pub(crate) fn scopes(self, asked: Scopes) -> Answer {
        let frame = self.frame(Some(asked.frame_id))?;
        let scopes = (frame > 0).then_some(("Locals", frame)).into_iter().chain([("Globals", 0)]);
        let scopes = scopes.map(|(name, frame)| {
            let reference =
                self.inspection.refer_to(Route { frame, steps: Vec::new() }, String::new());
            json!({ "name": name, "variablesReference": reference, "expensive": false })
        });
        Ok(json!({ "scopes": Vec::from_iter(scopes) }))
    }

    pub(crate) fn variables(mut self, asked: Variables) -> Answer {
        let known = self.inspection.references.get(asked.variables_reference.wrapping_sub(1));
        let (route, whole) = known.cloned().ok_or("there is no such variable at this stop")?;
        let (mut cells, wanted) = self.inspection.page(&route, &asked);
        if cells.len() < wanted && self.look_further() {
            cells = self.inspection.page(&route, &asked).0;
        }
        let mut variables = Vec::new();
        for (step, cell) in cells {
            let snapshot = &self.inspection.snapshot;
            let label = snapshot.cells[cell].label.clone();
            let is_literal = label.starts_with(|c: char| c.is_ascii_digit() || "-'\"".contains(c));
            // The path is empty where a watch could not name the cell.
            let (name, path) = match route.follow(snapshot).map(|it| content_of(snapshot, it)) {
                Some(Content::Object(object)) => match snapshot.objects[*object].kind {
                    Kind::Instance => (label.clone(), format!("{whole}.{label}")),
                    Kind::Set => (
                        format!("item {}", asked.start.unwrap_or(0) + variables.len() + 1),
                        String::new(),
                    ),
                    _ if is_literal => (format!("[{label}]"), format!("{whole}[{label}]")),
                    _ => (format!("[{label}]"), String::new()),
                },
                Some(_) => ("^".into(), format!("{whole}^")),
                None if snapshot.frames[route.frame].result == Some(cell) => (label, String::new()),
                None => (label.clone(), label),
            };
            let mut variable = self.inspection.describe(cell, route.then(step), &path);
            variable["name"] = name.into();
            if path.starts_with(|c: char| c.is_alphabetic() || c == '_') {
                variable["evaluateName"] = path.into();
            }
            variables.push(variable);
        }
        if variables.len() < wanted {
            variables.push(json!({ "name": "…", "value": UNLISTED, "variablesReference": 0 }));
        }
        Ok(json!({ "variables": variables }))
    }

    pub(crate) fn evaluate(mut self, text: &str, frame_id: Option<usize>) -> Answer {
        let frame = self.frame(frame_id)?;
        let ignores_case =
            internal::frontend(self.debugger.program().dialect()).lexicon.ignores_case;
        let route = loop {
            let snapshot = &self.inspection.snapshot;
            match (Finder { snapshot, frame, ignores_case, rest: text }).find() {
                Ok(route) => break route,
                Err(Miss::Wrong(reason)) => return Err(reason.into()),
                Err(Miss::Unlisted) if self.look_further() => {}
                Err(Miss::Unlisted) => {
                    return Err(format!("it is not there, or is {UNLISTED}").into());
                }
            }
        };
        let cell = route.follow(&self.inspection.snapshot).ok_or(UNLISTED)?;
        let mut described = self.inspection.describe(cell, route, text.trim());
        described["result"] = described["value"].clone();
        Ok(described)
    }

    /// The innermost, if none is named.
    fn frame(&self, id: Option<usize>) -> Result<usize, String> {
        let frames = self.inspection.snapshot.frames.len();
        let index = id.unwrap_or(frames).checked_sub(1).filter(|&index| index < frames);
        index.ok_or_else(|| "there is no such frame at this stop".into())
    }

    /// Takes the fullest snapshot. False if that had been done already.
    fn look_further(&mut self) -> bool {
        let is_new = !std::mem::replace(&mut self.inspection.is_fullest, true);
        if is_new {
            self.inspection.snapshot = self.debugger.snapshot(FULLEST);
        }
        is_new
    }
}
