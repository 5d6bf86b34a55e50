//! The library's answers to an editor. Lines and UTF-16 columns count from 0.

use pseudo::Dialect;
use pseudo::internal::{example_call, likely_dialect};
use pseudo_editing::{
    Analysis, Completion, Hover, InputTarget, Point, Problem, QuickFix, Range, Unformatted,
};
use pseudo_wasm_source::Source;
use serde_json::Value as Json;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::json::{object, pair};

fn analysis_of(source: &Source) -> Analysis {
    Analysis::new(&mut source.compiler(), source.name(), source.text())
}

/// All that the editor shows after an edit.
#[wasm_bindgen]
pub fn analyse(source: &Source) -> String {
    let analysis = analysis_of(source);
    let tokens = tokens_json(&analysis);
    let problems = analysis.problems().into_iter().map(problem_json).collect();
    let givens = analysis
        .givens()
        .map(|(draft, fix)| object([("text", draft.text.as_str().into()), ("fix", fix_json(fix))]));
    let advice = match analysis.into_program(&source.compiler()) {
        Some(program) => ("call", example_call(&program).into()),
        None => {
            ("dialect", likely_dialect(source.dialect(), source.text()).map(Dialect::name).into())
        }
    };
    object([
        ("tokens", tokens),
        ("problems", problems),
        ("givens", givens.into()),
        ("advice", object([advice])),
    ])
    .to_string()
}

#[wasm_bindgen]
pub fn tokens(source: &Source) -> String {
    tokens_json(&analysis_of(source)).to_string()
}

/// This line counts from 1, as a run's do.
#[wasm_bindgen(js_name = inputTargets)]
pub fn input_targets(source: &Source, line: usize) -> String {
    let target = |it: InputTarget| {
        object([
            ("name", it.name.into()),
            ("type", it.type_name.into()),
            ("isNumber", it.is_number.into()),
            ("isWhole", it.is_whole.into()),
        ])
    };
    Json::from_iter(analysis_of(source).input_targets(line).into_iter().map(target)).to_string()
}

#[wasm_bindgen]
pub fn hover(source: &Source, line: u32, column: u32) -> String {
    let json = |Hover { range, code, help }| {
        object([("range", range_json(range)), ("code", code.into()), ("help", help.into())])
    };
    Json::from(analysis_of(source).hover(Point { line, column }).map(json)).to_string()
}

#[wasm_bindgen]
pub fn completions(source: &Source, line: u32, column: u32) -> String {
    let found = analysis_of(source).completions(Point { line, column });
    let item = |it: Completion| {
        object([("label", it.label.into()), ("detail", it.detail.into()), ("help", it.help.into())])
    };
    let items = found.items.into_iter().map(item).collect();
    object([("range", range_json(found.range)), ("items", items)]).to_string()
}

/// The text in its dialect's layout, or the line of the error that prevents it.
#[wasm_bindgen]
pub fn formatted(source: &Source) -> String {
    let field = match pseudo_editing::format(source.compiler(), source.name(), source.text()) {
        Ok(text) => ("text", text.into()),
        Err(Unformatted::Rejected(it)) => {
            ("line", it.errors().next().map(|it| it.location().line()).into())
        }
        Err(Unformatted::Unsafe) => ("line", Json::Null),
    };
    object([field]).to_string()
}

/// The name of the dialect that a text is in, if that can be told.
#[wasm_bindgen]
pub fn detect(text: &str) -> Option<String> {
    Dialect::detect(text).map(|dialect| dialect.name().into())
}

/// The text ends at the cursor.
#[wasm_bindgen]
pub fn margins(source: &Source) -> String {
    let margins = pseudo_editing::margins(&mut source.compiler(), source.text());
    object([("row", margins.row.into()), ("next", margins.next.into())]).to_string()
}

/// The text ends at the cursor.
#[wasm_bindgen(js_name = expectsArrow)]
pub fn expects_arrow(source: &Source) -> bool {
    pseudo_editing::expects_arrow(&mut source.compiler(), source.text())
}

fn tokens_json(analysis: &Analysis) -> Json {
    let token = |(range, category)| pair(range_json(range), format!("{category:?}"));
    analysis.tokens().into_iter().map(token).collect()
}

fn fix_json(fix: QuickFix) -> Json {
    let edits = fix.edits.into_iter().map(|(range, text)| pair(range_json(range), text));
    object([("title", fix.title.into()), ("edits", edits.collect())])
}

fn problem_json(problem: Problem) -> Json {
    object([
        ("range", range_json(problem.range)),
        ("severity", problem.severity.to_string().into()),
        ("code", problem.code.into()),
        ("message", problem.message.into()),
        ("help", problem.help.into()),
        ("fix", problem.fix.map(fix_json).into()),
    ])
}

fn range_json(Range { start, end }: Range) -> Json {
    [start.line, start.column, end.line, end.column].into()
}
