//! How other languages write the things that several dialects write otherwise, or lack.

use super::{Habit, absent, habit};

// Definitions and declarations.

pub const FUNCTION: Habit =
    absent("^ def _ | ^ function _ | ^ procedure _ | ^ func _ | ^ fun _ | ^ fn _ | ^ sub _");
pub const CLASS: Habit = absent("^ class _ | ^ struct _ | ^ record _ | ^ type _");
pub const VARIABLE: Habit = absent("^ var _ | ^ let _ | ^ declare _ | ^ dim _ | ^ VARS");
pub const CONSTANT: Habit = absent("^ const _ | ^ constant _");
pub const GLOBAL: Habit = absent("^ global _ | ^ nonlocal _");
pub const TYPE_FIRST: Habit = habit(
    "^ int _ | ^ integer _ | ^ float _ | ^ double _ | ^ real _ | ^ bool _ | ^ boolean _ \
     | ^ str _ | ^ string _ | ^ char _",
    "A declaration does not start with a type in this language",
);
pub const IMPORT: Habit =
    habit("^ import _ | ^ from _ import", "There are no imports in this language");

// Blocks.

pub const FOR_EACH: Habit = absent("^ foreach | ^ for each _");
pub const ITERATE: Habit = absent("^ iterate _");
pub const TEST_LAST: Habit = absent(
    "^ repeat $ | ^ repeat : | ^ repeat { | ^ do $ | ^ do : | ^ do { | ^ until _ | ^ UNTIL \
     | ^ loop until",
);
pub const CHOICE: Habit = absent(
    "^ switch _ | ^ switch ... : $ | ^ switch ... { | ^ match ... : $ | ^ select case \
     | ^ case _ | ^ CASE",
);
pub const EXCEPTION: Habit = habit(
    "^ try : | ^ try { | ^ except ... : | ^ catch ... : | ^ finally : | ^ raise _ | ^ throw _",
    "There are no exceptions in this language",
)
.help("Test for the problem first.");

/// For a dialect whose headers end with a colon.
pub const OPENER: Habit = habit("then : $ | then $ | do $ | { $", "A block opens with a colon")
    .swap(":")
    .help("End this line with just `:`, and indent the block under it.");

/// For a dialect that goes by indentation.
pub const CLOSER: Habit =
    habit("^ } | ^ END | ^ end _ $ | ^ next _ $", "A block needs nothing to close it")
        .help("Remove this line. A block ends where its indentation does.");

// Statements and expressions.

pub const OUTPUT: Habit = absent(
    "^ OUTPUT | ^ output _ | ^ display _ | ^ echo _ | ^ puts _ | ^ console.log \
     | ^ System.out.println | ^ cout <<",
);
pub const INPUT: Habit = habit("^ input _", "Input is read by a function, not by a statement");
pub const CALL: Habit = absent("^ call _").swap("").help("Start the call with the name alone.");
pub const NEW: Habit = absent("new _").swap("").help("Use the name alone, as in `Point(1, 2)`.");
pub const INCREMENT: Habit = absent("++");
pub const DECREMENT: Habit = absent("--");
pub const QUOTIENT: Habit = absent("div");
pub const JOIN: Habit =
    absent("&").swap("+").help("Join text with `+`, and conditions with `and`.");
pub const CONDITIONAL: Habit = absent("? ... :");
pub const MEMBERSHIP: Habit = habit("^ if ... in", "There is no `in` test in this language");
