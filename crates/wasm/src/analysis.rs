//! The library's answers to an editor.

use pseudo::Dialect;
use pseudo::internal::example_call;
use pseudo_editing::{Completion, InputTarget, Point, Problem, QuickFix, Range, Unformatted};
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

    pub fn givens(&self) -> String {
        let givens =
            self.0.givens().map(|(draft, fix)| json!({ "text": draft.text, "fix": fix_json(fix) }));
        Json::from(givens).to_string()
    }

    /// This line counts from 1, as a run's do.
    #[wasm_bindgen(js_name = inputTargets)]
    pub fn input_targets(&self, line: usize) -> String {
        let target = |it: InputTarget| json!({ "name": it.name, "type": it.type_name, "isNumber": it.is_number, "isWhole": it.is_whole });
        Json::from_iter(self.0.input_targets(line).into_iter().map(target)).to_string()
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

#[wasm_bindgen]
impl Source {
    /// The text in its dialect's layout, or the line of the error that prevents it.
    pub fn formatted(&self) -> String {
        match pseudo_editing::format(self.compiler(), &self.name, &self.text) {
            Ok(text) => json!({ "text": text }),
            Err(Unformatted::Rejected(it)) => {
                json!({ "line": it.errors().next().map(|it| it.location().line()) })
            }
            Err(Unformatted::Unsafe) => json!({ "line": null }),
        }
        .to_string()
    }

    /// A call, if the program only defines routines, or the dialect that it is plainly in instead.
    pub fn advice(&self) -> String {
        match self.compile() {
            Ok(program) => json!({ "call": example_call(&program) }),
            Err(rejected) => json!({ "dialect": rejected.likely_dialect().map(Dialect::name) }),
        }
        .to_string()
    }

    /// The name of the dialect that the text is in, if that can be told.
    pub fn detect(&self) -> Option<String> {
        Dialect::detect(&self.text).map(|dialect| dialect.name().into())
    }

    /// The text ends at the cursor.
    pub fn margins(&self) -> String {
        let margins = pseudo_editing::margins(&mut self.compiler(), &self.text);
        json!({ "row": margins.row, "next": margins.next }).to_string()
    }

    /// The text ends at the cursor.
    #[wasm_bindgen(js_name = expectsArrow)]
    pub fn expects_arrow(&self) -> bool {
        pseudo_editing::expects_arrow(&mut self.compiler(), &self.text)
    }
}

fn fix_json(fix: QuickFix) -> Json {
    let edits = fix.edits.into_iter().map(|(range, text)| json!([range_json(range), text]));
    json!({ "title": fix.title, "edits": Json::from_iter(edits) })
}

fn problem_json(problem: Problem) -> Json {
    json!({
        "range": range_json(problem.range),
        "severity": problem.severity.to_string(),
        "code": problem.code,
        "message": problem.message,
        "help": problem.help,
        "fix": problem.fix.map(fix_json),
    })
}

fn range_json(Range { start, end }: Range) -> Json {
    json!([start.line, start.column, end.line, end.column])
}
