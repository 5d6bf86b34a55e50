//! Shorthand for Cranelift's instructions. Every integer is 64 bits wide.

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{
    Block, BlockArg, InsertBuilder, InstBuilder, InstructionData, MemFlagsData, Opcode, Type, Value,
};

use super::Translator;

/// How a number lies in memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Width {
    Byte,
    Half,
    Word,
    Real,
}

impl<'a> Translator<'a> {
    pub(super) fn ins(&mut self) -> InsertBuilder<'_, &mut FuncCursor<'a>> {
        self.cursor.ins()
    }

    /// A block on a path that has not been seen to run is laid out of the way.
    pub(super) fn block(&mut self) -> Block {
        let block = self.cursor.func.dfg.make_block();
        self.cursor.func.layout.append_block(block);
        if self.weight == 0 {
            self.cursor.func.layout.set_cold(block);
        }
        block
    }

    pub(super) fn parameter(&mut self, block: Block, ty: Type) -> Value {
        self.cursor.func.dfg.append_block_param(block, ty)
    }

    pub(super) fn present_block(&self) -> Block {
        self.cursor.current_block().expect("the cursor is always in a block")
    }

    pub(super) fn switch_to(&mut self, block: Block) {
        self.cursor.goto_bottom(block);
    }

    pub(super) fn jump_to(&mut self, block: Block, arguments: &[Value]) {
        let arguments: Vec<BlockArg> = arguments.iter().copied().map(BlockArg::Value).collect();
        self.ins().jump(block, &arguments);
    }

    /// Goes on in a new block if the condition holds.
    pub(super) fn unless(&mut self, condition: Value, otherwise: Block) {
        let next = self.block();
        self.ins().brif(condition, next, &[], otherwise, &[]);
        self.switch_to(next);
    }

    pub(super) fn not(&mut self, condition: Value) -> Value {
        let graph = &self.cursor.func.dfg;
        match graph.value_def(condition).inst().map(|it| graph.insts[it]) {
            Some(InstructionData::IntCompare { cond, args: [left, right], .. }) => {
                self.ins().icmp(cond.complement(), left, right)
            }
            Some(InstructionData::FloatCompare { cond, args: [left, right], .. }) => {
                self.ins().fcmp(cond.complement(), left, right)
            }
            _ => self.ins().icmp_imm_u(IntCC::Equal, condition, 0),
        }
    }

    pub(super) fn int(&mut self, value: i64) -> Value {
        self.ins().iconst(I64, value)
    }

    pub(super) fn real(&mut self, value: f64) -> Value {
        self.ins().f64const(value)
    }

    /// The bits of a value that is a constant.
    pub(super) fn constant(&self, value: Value) -> Option<i64> {
        let graph = &self.cursor.func.dfg;
        match graph.insts[graph.value_def(value).inst()?] {
            InstructionData::UnaryImm { opcode: Opcode::Iconst, imm } => Some(imm.bits()),
            InstructionData::UnaryIeee64 { imm, .. } => Some(imm.bits() as i64),
            _ => None,
        }
    }

    pub(super) fn is_real(&self, value: Value) -> bool {
        self.cursor.func.dfg.value_type(value) == F64
    }

    /// Takes the same 64 bits as an integer or a real.
    pub(super) fn reinterpret(&mut self, value: Value, ty: Type) -> Value {
        self.ins().bitcast(ty, MemFlagsData::new(), value)
    }

    pub(super) fn plus(&mut self, value: Value, more: i64) -> Value {
        match self.constant(value) {
            _ if more == 0 => value,
            Some(constant) => self.int(constant.wrapping_add(more)),
            None => self.ins().iadd_imm_s(value, more),
        }
    }

    pub(super) fn compare(&mut self, how: IntCC, left: Value, right: i64) -> Value {
        let right = self.int(right);
        self.icmp(how, left, right)
    }

    /// Constants are compared now, so that no code is written for a path that cannot be taken.
    pub(super) fn icmp(&mut self, how: IntCC, left: Value, right: Value) -> Value {
        let (Some(left), Some(right)) = (self.constant(left), self.constant(right)) else {
            return self.ins().icmp(how, left, right);
        };
        let holds = match how {
            IntCC::Equal => left == right,
            IntCC::NotEqual => left != right,
            IntCC::SignedLessThan => left < right,
            IntCC::SignedLessThanOrEqual => left <= right,
            IntCC::SignedGreaterThan => left > right,
            IntCC::SignedGreaterThanOrEqual => left >= right,
            IntCC::UnsignedLessThan => (left as u64) < right as u64,
            IntCC::UnsignedLessThanOrEqual => left as u64 <= right as u64,
            IntCC::UnsignedGreaterThan => left as u64 > right as u64,
            IntCC::UnsignedGreaterThanOrEqual => left as u64 >= right as u64,
        };
        self.int(holds.into())
    }

    /// The two halves of a payload that holds two 32-bit fields.
    pub(super) fn low_half(&mut self, payload: Value) -> Value {
        self.ins().band_imm_u(payload, i64::from(u32::MAX))
    }

    pub(super) fn high_half(&mut self, payload: Value) -> Value {
        self.ins().ushr_imm_u(payload, 32)
    }

    pub(super) fn halves(&mut self, low: Value, high: Value) -> Value {
        let high = self.ins().ishl_imm_u(high, 32);
        self.ins().bor(low, high)
    }

    /// The address of an item in a row of them.
    pub(super) fn item_address(&mut self, first: Value, index: Value, size: usize) -> Value {
        let offset = self.ins().imul_imm_u(index, size as i64);
        self.ins().iadd(first, offset)
    }

    pub(super) fn load(&mut self, width: Width, address: Value, offset: usize) -> Value {
        let (flags, offset) = (MemFlagsData::trusted(), offset as i32);
        match width {
            Width::Byte => self.ins().uload8(I64, flags, address, offset),
            Width::Half => self.ins().uload32(flags, address, offset),
            Width::Word => self.ins().load(I64, flags, address, offset),
            Width::Real => self.ins().load(F64, flags, address, offset),
        }
    }

    pub(super) fn store(&mut self, width: Width, value: Value, address: Value, offset: usize) {
        self.check_reals();
        let (flags, offset) = (MemFlagsData::trusted(), offset as i32);
        match width {
            Width::Byte => self.ins().istore8(flags, value, address, offset),
            Width::Half => self.ins().istore32(flags, value, address, offset),
            Width::Word | Width::Real => self.ins().store(flags, value, address, offset),
        };
    }
}
