//! Where each move ends.

use std::collections::BTreeMap;

use pseudo::internal::{Fragment, Harness, with_harness};
use pseudo::{Compiler, Dialect};
use pseudo_debugger::{Debugger, Length, Move, Setting, World};

use crate::session::Session;

const POWER: &str = "\
FUNCTION Power(N : INTEGER) RETURNS INTEGER
   IF N = 0 THEN
      RETURN 1
   ENDIF
   RETURN 3 * Power(N - 1)
ENDFUNCTION
OUTPUT Power(2)
OUTPUT \"done\"";

fn cie(text: &str) -> Session {
    Session::new(Dialect::CIE, text)
}

#[test]
fn each_return_is_a_step_with_its_value() {
    let stops = cie(POWER).repeat(Move::Into, 13).join(", ");
    assert_eq!(stops, "7, 2, 5, 2, 5, 2, 3, 3 returns 1, 5 returns 3, 5 returns 9, 8, end, end");
}

#[test]
fn the_step_after_a_return_goes_on_with_the_callers_statement() {
    let mut session = cie(POWER);
    session.run_to(3);
    let previous = [(); 4].map(|()| {
        session.go(Move::Into);
        session.0.location(session.0.previous().unwrap()).line()
    });
    assert_eq!(previous, [3, 5, 5, 7]);
}

#[test]
fn out_leaves_one_call_at_a_time() {
    let mut session = cie(POWER);
    let stops = session.run_to(3).repeat(Move::Out, 4);
    assert_eq!(stops, ["3 returns 1", "5 returns 3", "5 returns 9", "end"]);
}

#[test]
fn over_passes_calls_but_not_their_breakpoints() {
    assert_eq!(cie(POWER).repeat(Move::Over, 3), ["7", "8", "end"]);
    let mut session = cie(POWER);
    session.0.set_breakpoints("main", &[3]);
    assert_eq!(session.repeat(Move::Over, 4), ["7", "3", "3 returns 1", "5 returns 3"]);
}

#[test]
fn a_breakpoint_moves_to_a_line_that_can_stop() {
    let mut session = cie(
        "PROCEDURE P()\n   IF TRUE THEN\n      OUTPUT 1\n   ENDIF\nENDPROCEDURE\n\nCALL P()\n// end",
    );
    assert_eq!(session.0.set_breakpoints("main", &[4, 6, 8]), [Some(5), Some(7), Some(7)]);
    assert_eq!(session.0.set_breakpoints("other", &[1]), [None]);
    assert_eq!(session.repeat(Move::Continue, 3), ["7", "5 returns", "end"]);
}

#[test]
fn reverse_goes_to_the_latest_breakpoint() {
    let mut session = cie(POWER);
    session.go(Move::Continue);
    session.0.set_breakpoints("main", &[5]);
    let steps = [(); 4].map(|()| (session.go(Move::Reverse), session.0.step()));
    assert_eq!(steps.map(|(line, step)| format!("{line}@{step}")), ["5@5", "5@3", "7@1", "7@1"]);
}

#[test]
fn a_statement_is_one_step_however_it_is_elaborated() {
    let mut session = cie("DECLARE A, B : INTEGER\nINPUT A, B\nOUTPUT A + B");
    for line in ["1", "2"] {
        session.0.give_input(Some(line.into()));
    }
    assert_eq!(session.repeat(Move::Into, 3), ["2", "3", "end"]);
}

#[test]
fn a_file_can_be_passed_over() {
    let given = Fragment { name: "given".into(), text: "DECLARE N : INTEGER\n\nN <- 4".into() };
    let harness = Harness { given: vec![given], ..Harness::default() };
    let program = with_harness(Compiler::new(Dialect::CIE), harness).compile("main", "OUTPUT N");
    let mut session = Session(Debugger::new(program.unwrap(), Setting::default(), Box::new(())));
    session.0.pass_over("given");
    assert_eq!(session.go(Move::Into), "1");
    assert_eq!(session.variables(), ["N = 4"]);
}

#[test]
fn going_back_keeps_the_input_and_the_random_numbers() {
    let text = "DECLARE N : INTEGER\nINPUT N\nOUTPUT N + RAND(1000)\nOUTPUT 0";
    let mut session = Session::with(Dialect::CIE, text, Setting { seed: 5, ..Setting::default() });
    assert_eq!(session.go(Move::Continue), "input");
    assert_eq!(session.0.measure(100), Some(Length::UntilInput(1)));
    session.0.give_input(Some("4".into()));
    assert_eq!(session.0.measure(100), Some(Length::Exactly(4)));
    assert_eq!(session.finish_move(), "end");
    let first = session.console();

    assert_eq!(session.go(Move::To(1)), "2");
    assert!(session.0.take_console().starts_again);
    assert_eq!(session.go(Move::To(99)), "end");
    assert_eq!(session.console(), first);

    assert_eq!(session.repeat(Move::Back, 4), ["4", "3", "2", "2"]);
    session.0.forget_unread_input();
    assert_eq!(session.go(Move::Into), "input");
    assert_eq!(session.go(Move::Back), "2");
}

#[test]
fn a_failure_can_be_stepped_back_from() {
    let mut session = cie("DECLARE N : INTEGER\nN <- 0\nOUTPUT 1 DIV N");
    assert_eq!(session.go(Move::Continue), "division-by-zero");
    assert_eq!(session.variables(), ["N = 0"]);
    assert_eq!(session.go(Move::Back), "3");
}

#[test]
fn an_endless_run_has_a_bounded_length_and_can_be_paused() {
    let mut session = cie("WHILE TRUE\nENDWHILE");
    assert_eq!(session.0.measure(10), None);
    assert_eq!(session.0.measure(usize::MAX), Some(Length::AtLeast(100_000)));
    session.0.start(Move::Continue);
    assert!(!session.0.run(50));
    session.0.pause();
    assert_eq!((session.finish_move(), session.0.step()), ("1".into(), 51));
}

const DIARY: &str = "\
OPENFILE \"old.txt\" FOR APPEND
WRITEFILE \"old.txt\", \"b\"
CLOSEFILE \"old.txt\"
OPENFILE \"new.txt\" FOR WRITE
WRITEFILE \"new.txt\", \"c\"
OUTPUT 1";

#[test]
fn going_back_undoes_what_was_written_to_files() {
    /// It has the file only the first time that it is asked.
    struct Fickle(Option<Vec<u8>>);
    impl World for Fickle {
        fn read(&mut self, path: &str) -> Option<Vec<u8>> {
            self.0.take_if(|_| path == "old.txt")
        }
    }
    let program = Compiler::new(Dialect::CIE).compile("main", DIARY).unwrap();
    let world = Box::new(Fickle(Some(b"a\n".into())));
    let mut session = Session(Debugger::new(program, Setting::default(), world));
    let old = ("old.txt".to_owned(), b"a\nb\n".to_vec());

    session.go(Move::Continue);
    session.go(Move::To(4));
    assert_eq!(session.0.changed_files(), BTreeMap::from([old.clone()]));
    session.go(Move::To(2));
    assert_eq!(session.0.changed_files(), BTreeMap::new());
    session.go(Move::To(6));
    assert_eq!(session.0.close(), BTreeMap::from([old, ("new.txt".into(), b"c\n".into())]));
}
