//! A debugged run at rest, as the JSON of `playground/src/debugger/types.ts`.

use pseudo::internal::location_json;
use pseudo_debugger::{
    Access, Activation, Cell, Content, Debugger, Effect, Extent, Id, Kind, Mark, Object, Snapshot,
    Span, Stop,
};
use serde_json::Value as Json;

use crate::json::{object, outcome_json};

const EXTENT: Extent = Extent { calls: 30, parts: 100, cells: 1200 };

pub(crate) fn json(debugger: &Debugger) -> Json {
    let snapshot = debugger.snapshot(EXTENT);
    let drawing = debugger.drawing(&snapshot);
    let place = |span: Span| location_json(&debugger.location(span));
    let stop = |kind: &str, span: Option<Span>| {
        object([("kind", kind.into()), ("place", span.map(place).into())])
    };
    let frame = |frame: &Activation| {
        object([
            ("function", frame.function.as_deref().into()),
            ("place", place(frame.span)),
            ("variables", ids(&frame.variables)),
            ("result", frame.result.map(Id::index).into()),
        ])
    };
    let stop = match debugger.stop() {
        Stop::Ended(outcome) => outcome_json(outcome),
        Stop::Input => stop("input", snapshot.frames.last().map(|frame| frame.span)),
        Stop::Return(span) => stop("return", Some(*span)),
        other => stop("statement", other.span()),
    };
    object([
        ("stop", stop),
        ("step", debugger.step().into()),
        ("events", debugger.events().into()),
        ("linesRead", debugger.input().1.into()),
        ("isAtBreakpoint", debugger.is_at_breakpoint().into()),
        ("previous", debugger.previous().map(place).into()),
        ("frames", snapshot.frames.iter().map(frame).collect()),
        ("omittedCalls", snapshot.omitted_calls.into()),
        ("objects", snapshot.objects.values().map(object_json).collect()),
        ("cells", snapshot.cells.ids().map(|cell| cell_json(&snapshot, cell)).collect()),
        ("table", drawing.table.map(Id::index).into()),
        ("marks", drawing.marks.into_iter().map(mark_json).collect()),
        ("effects", drawing.effects.into_iter().map(effect_json).collect()),
    ])
}

fn object_json(it: &Object) -> Json {
    let kind = match it.kind {
        Kind::Instance => "fields",
        Kind::Map => "map",
        Kind::Set => "set",
        Kind::Tuple => "tuple",
        Kind::Reference => "variable",
        _ if it.bounds.len() > 1 => "grid",
        _ => "sequence",
    };
    object([
        ("kind", kind.into()),
        ("type", it.type_name.as_str().into()),
        ("summary", it.summary.as_str().into()),
        ("isValue", it.is_held_by_value.into()),
        ("length", it.length.into()),
        ("cells", ids(&it.cells)),
        ("isChanged", it.is_changed.into()),
    ])
}

fn cell_json(snapshot: &Snapshot, id: Id<Cell>) -> Json {
    let cell = &snapshot.cells[id];
    let (kind, text, target) = match &cell.content {
        Content::Unset => ("unset", String::new(), None),
        Content::Initial(text) => ("unset", text.clone(), None),
        Content::Null(text) => ("null", text.clone(), None),
        Content::Scalar(text) => ("scalar", text.clone(), None),
        Content::Object(object) => ("object", String::new(), Some(object.index())),
        Content::Pointer(target) => ("pointer", snapshot.path(*target), Some(target.index())),
        Content::Alias(target) => ("alias", snapshot.path(*target), Some(target.index())),
    };
    let access = cell.access.map(|access| match access {
        Access::Read => "read",
        Access::Compared => "compared",
        Access::Written => "written",
    });
    object([
        ("label", cell.label.as_str().into()),
        ("position", cell.position.into()),
        ("kind", kind.into()),
        ("text", text.into()),
        ("target", target.into()),
        ("access", access.into()),
        ("path", access.map(|_| snapshot.path(id)).into()),
    ])
}

fn mark_json(Mark { cell, index, style, colour }: Mark) -> Json {
    object([
        ("cell", cell.index().into()),
        ("index", index.into()),
        ("style", style.into()),
        ("colour", colour.into()),
    ])
}

fn effect_json(Effect { name, array, positions }: Effect) -> Json {
    object([
        ("name", (*name).into()),
        ("array", array.index().into()),
        ("positions", positions.into()),
    ])
}

fn ids(cells: &[Id<Cell>]) -> Json {
    cells.iter().map(|cell| cell.index()).collect()
}
