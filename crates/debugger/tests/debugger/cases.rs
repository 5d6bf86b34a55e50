//! Every conformance case does under the debugger what it does in a trace.

use std::ops::ControlFlow;

use pseudo::{Compiler, Dialect, Event, MemoryHost};
use pseudo_debugger::{Channel, Debugger, Move, Setting, Stop};

use crate::session::EXTENT;

const MOST_STEPS: usize = 25;

#[test]
fn stepping_changes_nothing_and_every_step_can_be_shown() {
    let mut compared = 0;
    for case in pseudo_cases::all() {
        let mut compiler = Compiler::new(Dialect::from_name(&case.dialect).unwrap());
        let Ok(program) = compiler.compile("main", &case.source) else { continue };
        let mut setting = Setting::default();
        (setting.limits.steps, setting.limits.memory) = (Some(300), 4 << 20);
        let mut host = MemoryHost::new().with_input(&case.input);
        for (path, text) in &case.files {
            setting.files.insert(path.clone(), text.clone().into());
            host = host.with_file(path, text.as_str());
        }
        let (mut trace, mut events) = (program.trace(setting.limits), 0);
        let outcome = loop {
            match trace.next_event(&mut host) {
                ControlFlow::Continue(Event::Statement { .. } | Event::Return { .. }) => {
                    events += 1
                }
                ControlFlow::Continue(_) => {}
                ControlFlow::Break(outcome) => break outcome,
            }
        };

        let mut debugger = Debugger::new(program, setting, Box::new(()));
        case.input.lines().for_each(|line| debugger.give_input(Some(line.into())));
        debugger.give_input(None);
        let ending = loop {
            debugger.start(if debugger.step() < MOST_STEPS { Move::Into } else { Move::Continue });
            debugger.run(usize::MAX);
            let snapshot = debugger.snapshot(EXTENT);
            debugger.drawing(&snapshot);
            if let Stop::Ended(ending) = debugger.stop() {
                break ending.diagnostic().map(|it| it.code().to_owned());
            }
        };
        let chunks = debugger.take_console().chunks.into_iter();
        let output: String = chunks.filter(|it| it.0 == Channel::Output).map(|it| it.1).collect();
        assert_eq!(
            (&*output, ending.as_deref(), debugger.events()),
            (host.output(), outcome.diagnostic().map(|it| it.code()), events),
            "{}",
            case.name
        );
        compared += 1;
    }
    assert!(compared > 1000, "only {compared} cases were compared");
}
