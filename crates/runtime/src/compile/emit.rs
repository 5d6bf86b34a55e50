//! The compiler's state, and its tools: instructions, labels and temporary registers.

use pseudo_analysis::definite_assignment::Assigned;
use pseudo_ir::{Constant, Expr, ExprKind, Type, VariableId};
use pseudo_source::Span;

use super::{Mode, Unit};
use crate::bytecode::{Entry, Instruction, Jump, Reg, Site, Storage, Window};
use crate::heap::Heap;
use crate::image::{Image, Map, Routine, RoutineId};
use crate::value::Value;

/// Diagnostics point at no more operands than this.
const MOST_OPERAND_SPANS: usize = 6;

pub(super) struct Compiler<'a> {
    pub(super) unit: &'a Unit<'a>,
    pub(super) image: &'a mut Image,
    pub(super) heap: &'a mut Heap,
    pub(super) assigned: Assigned,
    pub(super) frame: FrameBuilder,
}

/// What belongs to the routine being compiled.
#[derive(Default)]
pub(super) struct FrameBuilder {
    start: usize,
    pub(super) is_main: bool,
    pub(super) locals: Map<VariableId, Storage>,
    /// Registers from here up are temporary, and used as a stack.
    pub(super) first_temporary: usize,
    next_free: usize,
    size: usize,
    labels: Vec<usize>,
    pub(super) loops: Vec<Loop>,
    /// Constants that the loops around this point keep in registers.
    pub(super) hoisted: Vec<(Constant, Reg)>,
    /// Where the previous stage's value is.
    pub(super) previous: Option<Reg>,
    /// Whether any code reads a variable that is not definitely assigned.
    pub(super) may_read_unset: bool,
    /// The statement being compiled, which is the site of whatever has none of its own.
    pub(super) span: Span,
}

/// A loop whose body is being compiled.
pub(super) struct Loop {
    pub(super) next: Label,
    pub(super) exit: Label,
    pub(super) has_jumps: bool,
}

/// A place in the routine. Until the routine is finished, a jump holds its label's number.
#[derive(Clone, Copy)]
pub(super) struct Label(usize);

impl From<Label> for Jump {
    fn from(label: Label) -> Jump {
        Jump::new(label.0 as isize)
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn new(
        unit: &'a Unit<'a>,
        image: &'a mut Image,
        heap: &'a mut Heap,
    ) -> Compiler<'a> {
        Compiler {
            unit,
            image,
            heap,
            assigned: Assigned::new(unit.program.variables.len()),
            frame: FrameBuilder::default(),
        }
    }

    pub(super) fn is_observed(&self) -> bool {
        matches!(self.unit.mode, Mode::Observed | Mode::Debugged)
    }

    pub(super) fn begin_routine(&mut self, span: Span) {
        self.frame = FrameBuilder {
            start: self.image.code.instructions.len(),
            size: 1,
            span,
            ..FrameBuilder::default()
        };
        self.assigned.rewind(Assigned::START);
    }

    /// Resolves the jumps, and records the routine. It is entered after its first `skipped` instructions.
    pub(super) fn finish_routine(&mut self, id: RoutineId, routine: Routine, skipped: usize) {
        let FrameBuilder { start, size, ref labels, .. } = self.frame;
        let code = &mut self.image.code.instructions;
        for (at, instruction) in code.iter_mut().enumerate().skip(start) {
            instruction.each_operand(|operand| {
                if let Some(jump) = operand.jump() {
                    *jump = Jump::new(labels[jump.instructions() as usize] as isize - at as isize);
                }
            });
        }
        let entry = Entry { start: (start + skipped) as u32, frame_size: size as u32 };
        self.image.routines[id] = Routine { entry, end: code.len() as u32, ..routine };
    }

    pub(super) fn emit(&mut self, instruction: Instruction) {
        self.emit_at(instruction, self.frame.span, []);
    }

    /// Emits an instruction that may fail, with the spans of this expression and its operands.
    pub(super) fn emit_for(&mut self, instruction: Instruction, expr: &Expr) {
        let mut operands = Vec::new();
        expr.each_operand(|operand| operands.push(operand));
        self.emit_at(instruction, expr.span, operands);
        self.image.code.sites.last_mut().into_iter().for_each(|site| site.expr = expr.id);
    }

    pub(super) fn emit_at<'e>(
        &mut self,
        instruction: Instruction,
        span: Span,
        operands: impl IntoIterator<Item = &'e Expr>,
    ) {
        let code = &mut self.image.code;
        let (first, mut declaration) = (code.operand_spans.len(), Span::default());
        for (position, operand) in operands.into_iter().take(MOST_OPERAND_SPANS).enumerate() {
            code.operand_spans.push(operand.span);
            if let (0, ExprKind::Variable(variable)) = (position, &operand.unwidened().kind) {
                declaration = self.unit.program.variables[*variable].span;
            }
        }
        code.instructions.push(instruction);
        code.sites.push(Site {
            span,
            operands: first as u32..code.operand_spans.len() as u32,
            declaration,
            ..Site::default()
        });
    }

    /// With debug assertions, has the run check that a value is of the type claimed for it.
    #[cfg(debug_assertions)]
    pub(super) fn assert_type(&mut self, value: Reg, ty: &Type, span: Span) {
        if self.unit.mode != Mode::Unchecked && *ty != Type::Any {
            let ty = self.image.code.types.add(self.unit.links.ty(ty));
            self.emit_at(Instruction::AssertType { value, ty }, span, []);
        }
    }

    #[cfg(not(debug_assertions))]
    pub(super) fn assert_type(&mut self, _: Reg, _: &Type, _: Span) {}

    pub(super) fn label(&mut self) -> Label {
        self.frame.labels.push(usize::MAX);
        Label(self.frame.labels.len() - 1)
    }

    pub(super) fn bind(&mut self, label: Label) {
        self.frame.labels[label.0] = self.image.code.instructions.len();
    }

    pub(super) fn jump(&mut self, target: Label) {
        self.emit(Instruction::Jump { target: target.into() });
    }

    pub(super) fn temporary(&mut self) -> Reg {
        self.temporaries(1).first
    }

    /// Allocates consecutive registers. There is always room for one, where a result may be left.
    pub(super) fn temporaries(&mut self, count: usize) -> Window {
        let first = Reg::new(self.frame.next_free);
        self.frame.next_free += count;
        self.frame.size = self.frame.size.max(self.frame.next_free).max(first.index() + 1);
        Window { first, count: count as u32 }
    }

    /// Makes all the registers taken so far the routine's variables.
    pub(super) fn end_variables(&mut self) {
        self.frame.first_temporary = self.frame.next_free;
    }

    /// Runs a step, and frees the temporaries that it took.
    pub(super) fn scoped<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        let next_free = self.frame.next_free;
        let result = step(self);
        self.frame.next_free = next_free;
        result
    }

    /// Runs a step whose code may be skipped, so what it assigns cannot be relied on.
    pub(super) fn maybe<T>(&mut self, step: impl FnOnce(&mut Self) -> T) -> T {
        let checkpoint = self.assigned.checkpoint();
        let result = step(self);
        self.assigned.rewind(checkpoint);
        result
    }

    /// A register that may be written before its value is final: this one, unless it is a variable.
    pub(super) fn scratch_for(&mut self, to: Reg) -> Reg {
        if to.index() >= self.frame.first_temporary { to } else { self.temporary() }
    }

    /// Makes the next temporary be `to` itself, if that is the last one taken.
    pub(super) fn reuse(&mut self, to: Reg) {
        if to.index() + 1 == self.frame.next_free && to.index() >= self.frame.first_temporary {
            self.frame.next_free -= 1;
        }
    }

    pub(super) fn copy(&mut self, to: Reg, from: Reg) {
        if to != from {
            self.emit(Instruction::Move { to, from });
        }
    }

    pub(super) fn load_value(&mut self, to: Reg, value: Value) {
        let instruction = match value {
            Value::Int(value) => Instruction::LoadInt { to, value },
            Value::Real(value) => Instruction::LoadReal { to, value },
            _ => Instruction::LoadConstant { to, constant: self.image.code.constants.add(value) },
        };
        self.emit(instruction);
    }

    pub(super) fn load_constant(&mut self, to: Reg, constant: &Constant) {
        let value = self.unit.links.value(self.heap, constant);
        self.load_value(to, value);
    }
}
