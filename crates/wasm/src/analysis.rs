//! The library's answers to an editor.

use pseudo_editing::{Completion, Point, Problem, Range};
use serde_json::{Value as Json, json};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::source::Source;

/// Lines and UTF-16 columns count from 0.
#[wasm_bindgen]
pub struct Analysis(pseudo_editing::Analysis);

#[wasm_bindgen]
impl Analysis {
    #[wasm_bindgen(constructor)]
    pub fn new(source: &Source) -> Analysis {
        Analysis(pseudo_editing::Analysis::new(&mut source.compiler(), &source.name, &source.text))
    }

    pub fn tokens(&self) -> String {
        let token = |(range, category)| json!([range_json(range), format!("{category:?}")]);
        Json::from_iter(self.0.tokens().into_iter().map(token)).to_string()
    }

    pub fn problems(&self) -> String {
        Json::from_iter(self.0.problems().into_iter().map(problem_json)).to_string()
    }

    pub fn hover(&self, line: u32, column: u32) -> String {
        let hover = self.0.hover(Point { line, column });
        let hover = hover
            .map(|it| json!({ "range": range_json(it.range), "code": it.code, "help": it.help }));
        Json::from(hover).to_string()
    }

    pub fn completions(&self, line: u32, column: u32) -> String {
        let completions = self.0.completions(Point { line, column });
        let item = |it: Completion| {
            let category = format!("{:?}", it.category);
            json!({ "label": it.label, "category": category, "detail": it.detail, "help": it.help })
        };
        let items = Json::from_iter(completions.items.into_iter().map(item));
        json!({ "range": range_json(completions.range), "items": items }).to_string()
    }
}

fn problem_json(problem: Problem) -> Json {
    let fix = problem.fix.map(|fix| {
        let edits = fix.edits.into_iter().map(|(range, text)| json!([range_json(range), text]));
        json!({ "title": fix.title, "edits": Json::from_iter(edits) })
    });
    json!({
        "range": range_json(problem.range),
        "severity": problem.severity.to_string(),
        "code": problem.code,
        "message": problem.message,
        "help": problem.help,
        "fix": fix,
    })
}

fn range_json(Range { start, end }: Range) -> Json {
    json!([start.line, start.column, end.line, end.column])
}
