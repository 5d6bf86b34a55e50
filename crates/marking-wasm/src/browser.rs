//! The browser, as marking sees it.

use std::sync::OnceLock;
use std::time::Duration;

use pseudo::internal::{Code, data};
use pseudo::{Compiler, Diagnostic, Dialect, Outcome};
use pseudo_marking::{Environment, usual_limits};
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;

    type Date;
    #[wasm_bindgen(constructor)]
    fn new() -> Date;
    #[wasm_bindgen(method, js_name = getFullYear)]
    fn year(this: &Date) -> i16;
    #[wasm_bindgen(method, js_name = getMonth)]
    fn month_from_zero(this: &Date) -> i8;
    #[wasm_bindgen(method, js_name = getDate)]
    fn day(this: &Date) -> i8;
}

#[derive(Clone)]
pub(crate) struct Browser {
    pub(crate) syllabus: Option<String>,
    pub(crate) is_strict: bool,
    /// When a student is waiting: the moment that a case first ran out of time.
    pub(crate) timed_out: Option<OnceLock<Duration>>,
}

impl Environment for Browser {
    fn compiler(&self, _file: &str, dialect: Dialect) -> Result<Compiler, String> {
        pseudo_marking::compiler(
            dialect,
            self.is_strict,
            self.syllabus.as_deref(),
            usual_limits().memory,
        )
    }

    fn failure(&self, outcome: &Outcome) -> Option<Diagnostic> {
        let failure = outcome.diagnostic()?;
        if let (Some(timed_out), Code::TimeLimit) = (&self.timed_out, data(failure).code) {
            timed_out.get_or_init(now);
        }
        Some(failure.clone())
    }

    fn today(&self) -> (i16, i8, i8) {
        let date = Date::new();
        (date.year(), date.month_from_zero() + 1, date.day())
    }

    fn clock(&self) -> Option<Duration> {
        Some(now())
    }

    /// An endless loop would otherwise keep the student waiting once for every case.
    fn is_interrupted(&self) -> bool {
        const FOR_THE_REST: Duration = Duration::from_secs(1);
        self.timed_out.as_ref().and_then(OnceLock::get).is_some_and(|&at| now() > at + FOR_THE_REST)
    }
}

fn now() -> Duration {
    Duration::from_millis(milliseconds() as u64)
}
