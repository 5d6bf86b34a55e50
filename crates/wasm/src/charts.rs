//! A program's flowcharts and its structure chart.

use pseudo::internal;
use pseudo_editing::{ChartFormat, ChartRoutine};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::execution::object;
use crate::source::Source;

#[wasm_bindgen]
impl Source {
    /// Every chart, as `svg` or `mermaid`, unless the program has errors.
    pub fn charts(&self, format: &str) -> Option<String> {
        let program = self.compile().ok()?;
        let format = if format == "mermaid" { ChartFormat::Mermaid } else { ChartFormat::Svg };
        let (charts, file) = (pseudo_editing::charts(&program), internal::ir(&program).1.main());
        let flowchart = |routine: &ChartRoutine| {
            object([
                ("name", routine.name.as_str().into()),
                ("line", file.line_of(routine.extent.start).into()),
                ("endLine", file.line_of(routine.extent.end.saturating_sub(1)).into()),
                ("text", charts.flowchart(std::slice::from_ref(routine), format).into()),
            ])
        };
        let flowcharts = charts.routines().iter().map(flowchart).collect();
        let structure = charts.structure_chart(format).into();
        Some(object([("flowcharts", flowcharts), ("structure", structure)]).to_string())
    }
}
