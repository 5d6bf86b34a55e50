//! A program's flowcharts and its structure chart.

use pseudo::internal;
use pseudo_editing::{ChartFormat, ChartRoutine};
use pseudo_wasm_source::Source;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::json::object;

/// The program's routines and one chart, as `svg` or `mermaid`, unless it has errors. `wanted` is a
/// routine's place in the list, or none for the structure chart.
#[wasm_bindgen]
pub fn chart(source: &Source, wanted: Option<usize>, format: &str) -> Option<String> {
    let program = source.compile().ok()?;
    let format = if format == "mermaid" { ChartFormat::Mermaid } else { ChartFormat::Svg };
    let (charts, file) = (pseudo_editing::charts(&program), internal::ir(&program).1.main());
    let routines = charts.routines();
    // An edit may have removed the routine.
    let shown = wanted.map(|place| if place < routines.len() { place } else { 0 });
    let text = match shown {
        Some(place) => charts.flowchart(routines.get(place..=place)?, format),
        None => charts.structure_chart(format),
    };
    let describe = |routine: &ChartRoutine| {
        object([
            ("name", routine.name.as_str().into()),
            ("line", file.line_of(routine.extent.start).into()),
            ("endLine", file.line_of(routine.extent.end.saturating_sub(1)).into()),
        ])
    };
    let routines = routines.iter().map(describe).collect();
    Some(
        object([("routines", routines), ("shown", shown.into()), ("text", text.into())])
            .to_string(),
    )
}
