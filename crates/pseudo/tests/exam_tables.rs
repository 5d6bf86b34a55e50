//! Exam tables of the conformance programs.

use std::ops::ControlFlow;

use pseudo::internal::{ExamTable, Layout, Page};
use pseudo::{Compiler, Dialect, Limits, MemoryHost, Outcome};

/// Without what a table may change: where lines break, and the point of a whole real.
fn plain(text: &str) -> String {
    text.replace('\n', "").replace(".0", "")
}

#[test]
fn the_output_column_holds_what_a_program_prints() {
    let cases = pseudo_cases::all().into_iter().filter(|case| {
        case.exit_code() == 0
            && case.flags.is_empty()
            && case.input.is_empty()
            && case.files.is_empty()
            && case.arguments.is_empty()
    });
    let layouts = [Layout::Compact, Layout::ByIteration, Layout::Calls].into_iter().cycle();
    let mut compared = 0;
    for (case, layout) in cases.step_by(2).zip(layouts) {
        let dialect = Dialect::from_name(&case.dialect).unwrap();
        let program = Compiler::new(dialect).compile(&case.file_name(), &case.source).unwrap();
        let mut table = ExamTable::new(&program, layout, &[], 200).unwrap();
        let mut limits = Limits::default();
        limits.steps = Some(300);
        let (mut trace, mut host) = (table.trace(limits), MemoryHost::new());
        let outcome = loop {
            match trace.next_event(&mut host) {
                ControlFlow::Continue(event) => table.record(&event),
                ControlFlow::Break(outcome) => break outcome,
            }
        };
        assert!(!matches!(outcome, Outcome::Failed(_)), "{}: {outcome:?}", case.name);
        let sheet = table.finish();
        Page { program: &program, input: &[], failure: None, is_blank: false }.to_html(&sheet);
        if let (Outcome::Finished, false, Some(output)) = (outcome, sheet.is_cut, &case.output) {
            let column = sheet.table.header.iter().rposition(|it| it == "OUTPUT").unwrap();
            let printed: String = sheet.table.rows.iter().map(|row| &*row[column]).collect();
            assert_eq!(plain(&printed), plain(output), "{}", case.name);
            compared += 1;
        }
    }
    assert!(compared > 100, "only {compared} programs were compared");
}
