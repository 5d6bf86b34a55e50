//! From the core IR to bytecode.

mod accesses;
mod call;
mod condition;
mod emit;
mod expression;
mod link;
mod loops;
mod place;
mod probes;
mod routine;
mod statement;
mod storage;

use pseudo_analysis::Copies;
use pseudo_ir::{ExprSet, Program, Stmt};
use pseudo_source::Sources;

use crate::bytecode::{Instruction, verify};
use crate::heap::Heap;
use crate::image::{Image, RoutineId};
use emit::Compiler;
use link::Links;
pub use probes::Probes;
use storage::Sharing;

/// Whether a run reports what it does. A plain run pays nothing for the other kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Plain,
    Observed,
    /// It only pauses at each statement and return, and remembers the cells that were used.
    Debugged,
    /// `Plain`, without the type assertions that a debug build adds to the others.
    Unchecked,
}

/// What is known of a whole program while its routines are compiled.
struct Unit<'a> {
    program: &'a Program,
    sources: &'a Sources,
    mode: Mode,
    probes: &'a Probes,
    links: Links,
    sharing: Sharing,
    copies: Copies,
    /// Only for a debugger.
    compared: ExprSet,
}

/// Adds a program to the image, and gives its main routine. That holds the top-level statements
/// that start at `from` or later, and those of files that are imported for the first time.
pub(crate) fn load(
    image: &mut Image,
    heap: &mut Heap,
    program: &Program,
    sources: &Sources,
    from: u32,
    mode: Mode,
    probes: &Probes,
) -> RoutineId {
    let (first_routine, first_instruction) = (image.routines.len(), image.code.instructions.len());
    if first_routine == 0 {
        routine::add_callback_routine(image);
    }
    let links = Links::new(image, heap, program, sources);
    let (sharing, copies) = (Sharing::new(program), Copies::of(program));
    // A session's later entry may widen a global that already holds a value of the narrower type.
    let mode = if from > 0 && mode == Mode::Plain { Mode::Unchecked } else { mode };
    let compared =
        if mode == Mode::Debugged { accesses::compared(program) } else { ExprSet::default() };
    let unit = Unit { program, sources, mode, probes, links, sharing, copies, compared };

    let is_new = |statement: &&Stmt| match sources.file_of(statement.span) {
        file if file.start == 0 => statement.span.start >= from,
        file => !image.imports.contains(&file.name),
    };
    let statements: Vec<&Stmt> = program.main.iter().filter(is_new).collect();
    image.imports.extend(sources.files()[1..].iter().map(|file| file.name.clone()));

    let mut compiler = Compiler::new(&unit, image, heap);
    program.functions.ids().for_each(|function| compiler.function(function));
    program.classes.ids().for_each(|class| compiler.class_routines(class));
    compiler.main(&statements);

    // Until now a call has held its routine's number, for the routine may have come later.
    for instruction in &mut image.code.instructions[first_instruction..] {
        if let Instruction::Call { entry, .. } = instruction {
            *entry = image.routines[RoutineId::new(entry.start as usize)].entry;
        }
    }
    for routine in image.routines.values().skip(first_routine) {
        // The fast loop's safety rests on this, and only a fault in this compiler can break it.
        assert_eq!(verify(image, routine), Ok(()));
    }
    unit.links.main
}
