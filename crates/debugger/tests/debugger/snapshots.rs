//! What a paused run shows.

use pseudo::Dialect;
use pseudo_debugger::Access::{Compared, Read, Written};
use pseudo_debugger::Move;

use crate::session::Session;

fn finished(dialect: Dialect, text: &str) -> Session {
    let mut session = Session::new(dialect, text);
    assert_eq!(session.go(Move::Continue), "end");
    session
}

#[test]
fn a_pointer_has_a_target() {
    let text = "\
TYPE Link = ^Node
TYPE Node
   DECLARE Data : INTEGER
   DECLARE Onward : Link
ENDTYPE
DECLARE A : Node
DECLARE Pool : ARRAY[1:500] OF Node
DECLARE Head, Tail : Link
A.Onward <- ^Pool[400]
Head <- ^A";
    let session = finished(Dialect::CIE, text);
    assert_eq!(session.value("Head"), "pointer to A");
    assert_eq!(session.value("A.Onward"), "pointer to Pool[400]");
    assert_eq!(session.value("Tail"), "null");
}

#[test]
fn a_variable_that_outlives_its_call_is_an_object() {
    let text = "\
TYPE Handle = ^INTEGER
FUNCTION Make() RETURNS Handle
   DECLARE Kept : INTEGER
   Kept <- 8
   RETURN ^Kept
ENDFUNCTION
DECLARE H : Handle
H <- Make()";
    let session = finished(Dialect::CIE, text);
    assert_eq!([session.value("H"), session.value("(variable)")], ["pointer to (variable)", "8"]);
}

#[test]
fn a_parameter_is_an_alias_or_a_copy() {
    let text = "\
DECLARE Row : ARRAY[1:3] OF INTEGER
PROCEDURE Bump(BYREF N : INTEGER, BYVAL Copy : ARRAY[1:3] OF INTEGER)
   N <- Copy[1] + 1
ENDPROCEDURE
CALL Bump(Row[2], Row)";
    let mut session = Session::new(Dialect::CIE, text);
    session.run_to(3).go(Move::Into);
    assert_eq!(session.variables(), ["N = alias of Row[2]", "Copy = ARRAY #1"]);
    assert_eq!([session.used(Read), session.used(Written)], [["Copy[1]"], ["Row[2]"]]);
}

#[test]
fn a_shared_object_is_listed_once() {
    let text = "\
CLASS Pal
   PUBLIC Name : STRING
   PUBLIC Friend : Pal
   PUBLIC PROCEDURE Rename(To_ : STRING)
      Name <- To_
   ENDPROCEDURE
ENDCLASS
DECLARE A, B : Pal
A <- NEW Pal()
A.Friend <- NEW Pal()
A.Friend.Friend <- A
B <- A
B.Rename(\"Tom\")";
    let mut session = Session::new(Dialect::CIE, text);
    session.run_to(13).go(Move::Over);
    assert_eq!(session.variables(), ["A = Pal #0", "B = Pal #0"]);
    assert_eq!(session.snapshot().objects.len(), 2);
    assert_eq!(session.value("A.Friend.Friend"), "Pal #0");
    assert_eq!(session.used(Written), ["A.Name"]);
}

#[test]
fn an_object_is_not_named_by_a_call_that_is_waiting() {
    let text = "\
grid = [[1]]
fun poke():
    grid[0][0] = 5
end fun
fun hold(row):
    poke()
end fun
hold(grid[0])";
    let mut session = Session::new(Dialect::AVP, text);
    session.run_to(3).go(Move::Into);
    assert_eq!(session.used(Written), ["grid[0][0]"]);
}

#[test]
fn what_was_never_given_a_value_says_so() {
    let text = "\
TYPE Pair
   DECLARE X, Y : INTEGER
ENDTYPE
DECLARE Given, Forgotten : INTEGER
DECLARE Pairs : ARRAY[1:2] OF Pair
DECLARE Whole : Pair
CONSTANT Nothing = 0
Given <- 0
Pairs[2].Y <- 0
Whole <- Pairs[1]";
    let session = finished(Dialect::CIE, text);
    let paths = ["Given", "Forgotten", "Pairs[2].X", "Pairs[2].Y", "Whole.X"];
    assert_eq!(paths.map(|it| session.value(it)), ["0", "initial 0", "initial 0", "0", "0"]);
    assert!(!session.variables().contains(&"Nothing = initial 0".to_owned()));

    let mut session = Session::new(Dialect::KPCN, "a = 1\nb = 2");
    assert_eq!(session.run_to(2).variables(), ["a = 1", "b = unset"]);
}

#[test]
fn a_new_call_does_not_inherit_the_blanks_of_an_old_one() {
    let text = "\
PROCEDURE Idle()
   DECLARE Unused : INTEGER
ENDPROCEDURE
PROCEDURE Take(N : INTEGER)
   OUTPUT N
ENDPROCEDURE
CALL Idle()
CALL Take(0)";
    assert_eq!(Session::new(Dialect::CIE, text).run_to(5).variables(), ["N = 0"]);
}

#[test]
fn the_last_step_says_what_it_read_compared_and_wrote() {
    let text = "\
DECLARE G : ARRAY[1:2, 0:2] OF INTEGER
DECLARE I, T : INTEGER
I <- 1
IF G[I, 2] <= G[I + 1, 0] THEN
   T <- G[2, I]
ENDIF";
    let mut session = Session::new(Dialect::CIE, text);
    session.run_to(5);
    assert_eq!(session.used(Compared), ["G[1, 2]", "G[2, 0]"]);
    assert_eq!((session.used(Read), session.used(Written)), (vec!["I".to_owned()], vec![]));
    session.go(Move::Into);
    assert_eq!(session.used(Read), ["I", "G[2, 1]"]);
    assert_eq!((session.used(Written), session.used(Compared)), (vec!["T".to_owned()], vec![]));
}

#[test]
fn lists_and_maps_say_which_part_was_written() {
    let text = "a = [1, 2]\nm = {\"k\": 1}\na[-1] = m[\"k\"]\na.append(5)\nm[\"z\"] = 2\na.sort()";
    let mut session = Session::new(Dialect::KPCN, text);
    session.run_to(4);
    assert_eq!([session.used(Read), session.used(Written)], [["m['k']"], ["a[1]"]]);
    for written in ["a[2]", "m['z']"] {
        session.go(Move::Into);
        assert_eq!(session.used(Written), [written]);
    }
    session.go(Move::Into);
    assert!(session.snapshot().objects.values().next().unwrap().is_changed);
}

#[test]
fn a_long_array_shows_its_start_and_what_was_used() {
    let session = finished(Dialect::CIE, "DECLARE A : ARRAY[1:5000] OF INTEGER\nA[4000] <- 7");
    let snapshot = session.snapshot();
    let array = snapshot.objects.values().next().unwrap();
    assert_eq!((array.length, array.cells.len()), (5000, 101));
    assert_eq!(session.value("A[4000]"), "7");
}

#[test]
fn a_blocks_variables_go_when_it_ends() {
    let text = "\
for i = 0, i < 1, i += 1:
    x = i
end for
for i = 5, i < 6, i += 1:
    y = i
end for
z = 0";
    let mut session = Session::new(Dialect::AVP, text);
    assert_eq!(session.run_to(5).variables(), ["i = 5", "z = unset"]);
    assert_eq!(session.run_to(7).variables(), ["z = unset"]);
}

#[test]
fn deep_recursion_shows_its_innermost_calls() {
    let text = "fun down(n):\n    if n == 0:\n        return 0\n    end if\n    return down(n - 1)\nend fun\nx = down(99)";
    let mut session = Session::new(Dialect::AVP, text);
    let snapshot = session.run_to(3).snapshot();
    assert_eq!((snapshot.frames.len(), snapshot.omitted_calls), (21, 80));
    assert_eq!(snapshot.frames[20].depth, 100);
}
