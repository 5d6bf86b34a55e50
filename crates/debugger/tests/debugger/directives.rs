//! What directives draw.

use pseudo::Dialect;
use pseudo_debugger::Move;

use crate::session::Session;

fn drawn(session: &Session) -> Vec<String> {
    let snapshot = session.snapshot();
    let drawing = session.0.drawing(&snapshot);
    let marks = drawing.marks.iter();
    let marks = marks.map(|it| format!("{} {} {}", snapshot.path(it.cell), it.style, it.colour));
    let effects = drawing.effects.iter().map(|it| {
        let array = snapshot.path(snapshot.objects[it.array].holder.unwrap());
        format!("{} {array} {:?}", it.name, it.positions)
    });
    marks.chain(effects).collect()
}

#[test]
fn an_effect_is_drawn_after_its_statement_and_is_no_step() {
    let text = "\
other = [0]
@init<table> row = [7, 8, 9]
k = 2
@swap<0, k> swap(row[0], row[k])
@insert<1, 0> @delete<2> @update<0> @sort<other> k = 0
k = 1";
    let mut session = Session::new(Dialect::AVP, text);
    assert_eq!(session.repeat(Move::Into, 4), ["1", "2", "3", "4"]);
    assert_eq!(drawn(&session), [""; 0]);
    session.go(Move::Into);
    assert_eq!(drawn(&session), ["swap row [0, 2]"]);
    session.go(Move::Into);
    assert_eq!(
        drawn(&session),
        ["insert row [1]", "delete row [2]", "update row [0]", "sort other []"]
    );
    session.go(Move::Into);
    assert_eq!(drawn(&session), [""; 0]);
}

#[test]
fn a_mark_moves_with_its_variable_and_goes_with_its_call() {
    let text = "\
fun scan(spare, @init<table> items):
    for @mark<i, outline, \"teal\"> i = 0, i < 2, i += 1:
        @mark<last, text, red> last = i + 1
        print(last)
    end for
end fun
row = [4, 5, 6]
scan([0], row)
print(0)";
    let mut session = Session::new(Dialect::AVP, text);
    assert_eq!(drawn(session.run_to(4)), ["row[0] outline teal", "row[1] text red"]);
    assert_eq!(drawn(session.run_to(4)), ["row[1] outline teal", "row[2] text red"]);
    assert_eq!(drawn(session.run_to(9)), [""; 0]);
}
