//! Splits an instruction into the cases that it has met, and finds the code for each.

use cranelift_codegen::ir::Value;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use pseudo_ir::{BinaryOp, Intrinsic, UnaryOp};

use super::state::{Held, MOST_KNOWN};
use super::{Fallback, Translator};
use crate::bytecode::{Instruction as I, Reg, Window, any_binary, any_binary_with_int};
use crate::native::accesses::{Accesses, is_assertion};
use crate::native::exit::{Reason, Slot};
use crate::native::profile::{Case, NO_OPERANDS, Seen, inspected};
use crate::native::shape::{Shape, bits_of};
use crate::value::{self, Tag};

/// In simple instructions of the VM.
const COST_OF_CALLING_BACK: i64 = 3;

/// Whether the fast loop has a case, of maps or texts, for which native code must call back.
fn is_quicker_in_the_vm(instruction: I) -> bool {
    match instruction {
        I::Binary { how, .. } => matches!(how.op, BinaryOp::In | BinaryOp::NotIn),
        I::GetItem { .. } | I::SetItem { .. } | I::Add { .. } | I::Join { .. } => true,
        _ => false,
    }
}

/// The registers that follow a container.
fn indexes(operands: Window) -> Vec<Reg> {
    (1..operands.count as usize).map(|position| operands.first.plus(position)).collect()
}

impl Translator<'_> {
    pub(super) fn present_instruction(&self) -> I {
        self.image.code.instructions[self.at() as usize]
    }

    pub(super) fn instruction(&mut self) {
        let instruction = self.present_instruction();
        // The VM checks these wherever it runs the code.
        if is_assertion(instruction) {
            return self.next();
        }
        if Accesses::of(self.image, instruction).is_none() {
            return self.exit(Reason::Ordinary);
        }
        self.size += 1;
        self.prune();
        self.fallback = Fallback::new(&self.state, None);
        let operands = inspected(&self.image.code, instruction).into_iter().flatten();
        let slots: Vec<Slot> = operands.map(|(register, _)| self.slot(register)).collect();
        let Some(cases) = self.cases(&slots) else { return self.interpret() };
        if cases.is_empty() {
            let failure = self.failure();
            return self.jump_to(failure, &[]);
        }
        let varies =
            |position: usize| cases.iter().any(|it| it.0[position] != cases[0].0[position]);
        self.fallback.varying =
            (0..slots.len()).filter(|&it| varies(it)).map(|it| slots[it]).collect();

        let before = self.state.clone();
        for (position, &(case, count)) in cases.iter().enumerate() {
            self.weight = count;
            let next_case = (position + 1 < cases.len()).then(|| self.block());
            self.fallback.next_case = next_case;
            for (&slot, shape) in slots.iter().zip(case) {
                match shape {
                    Shape::Any(tag) => self.expect(slot, tag),
                    _ => self.view(slot, shape),
                };
            }
            self.fallback.next_case = None;
            let place = self.callers.first().unwrap_or(&self.routine).at.instruction;
            let mut saving = 1;
            if self.specialised(instruction, case).is_none() {
                saving = if is_quicker_in_the_vm(instruction) { -COST_OF_CALLING_BACK } else { 0 };
                self.interpret();
            }
            self.savings.push((place, saving * i64::from(count)));
            if let Some(next_case) = next_case {
                self.switch_to(next_case);
                self.state = before.clone();
            }
        }
    }

    /// The cases that can arise here, commonest first. `None` if nothing says what they would be.
    fn cases(&self, slots: &[Slot]) -> Option<Vec<(Case, u32)>> {
        let Some(site) = self.site() else {
            let mut case = NO_OPERANDS;
            for (shape, &slot) in case.iter_mut().zip(slots) {
                *shape = Shape::Any(self.state.tag(slot)?);
            }
            return Some(vec![(case, 0)]);
        };
        let fits = |(&slot, shape): (&Slot, &Shape)| {
            let known = self.state.view(slot).map(|view| view.shape);
            self.state.tag(slot).is_none_or(|tag| tag == shape.tag())
                && known.is_none_or(|known| known.implies(*shape) || shape.implies(known))
        };
        let mut cases = site.cases.clone();
        cases.retain(|(case, _)| slots.iter().zip(case).all(fits));
        cases.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        Some(cases)
    }

    /// Writes the code for one case, and ends its block. `None` if the case has no code of its own,
    /// and then nothing but guards has been written.
    fn specialised(&mut self, instruction: I, case: Case) -> Option<()> {
        let [first, second, _] = case;
        match instruction {
            I::Move { to, from } => {
                let held = self.fetch(self.slot(from));
                self.write(self.slot(to), held);
            }
            I::LoadInt { to, value } => self.load_constant(to, value::Value::Int(value))?,
            I::LoadReal { to, value } => self.load_constant(to, value::Value::Real(value))?,
            I::LoadConstant { to, constant } => {
                self.load_constant(to, self.image.code.constants[constant])?
            }
            I::Clear { registers } if registers.count as usize <= MOST_KNOWN => {
                let nothing = self.int(0);
                for position in 0..registers.count as usize {
                    self.set(registers.first.plus(position), Tag::Unset, nothing);
                }
            }
            I::CheckSet { variable } => {
                let held = self.fetch(self.slot(variable));
                self.guard_set(held);
            }
            I::GetGlobal { to, global } => self.get_variable(to, Slot::Global(global.0)),
            I::SetGlobal { global, from } => {
                let held = self.read(self.slot(from));
                self.write(Slot::Global(global.0), held);
            }

            I::Load { to, reference } => self.load_through(to, reference, first)?,
            I::Store { reference, from } => self.store_through(reference, first, from)?,
            I::ReferToRegister { to, variable } => self.refer_to_register(to, variable),
            I::ReferToElement { to, array, index } => {
                self.refer_to_item(to, array, &[index], case)?
            }
            I::ReferToIndexed { to, operands } => {
                self.refer_to_item(to, operands.first, &indexes(operands), case)?
            }
            I::ReferToField { to, object, field } => {
                self.refer_to_field(to, object, first, field)?
            }

            I::Unary { op: UnaryOp::Negate, to, operand } => {
                self.negate(to, operand, first.tag())?
            }
            I::Add { to, left, right, .. } | I::Join { to, left, right, .. }
                if (first, second) == (Shape::Ascii, Shape::Any(Tag::Char)) =>
            {
                self.append_character(to, left, right)
            }
            I::Binary { how, to, .. } if matches!(how.op, BinaryOp::Is | BinaryOp::IsNot) => {
                self.identity(how.op, to, [first.tag(), second.tag()])?
            }
            any_binary!(how, to, left, right) => {
                let left = (first.tag(), self.operand(left, first.tag()));
                let right = (second.tag(), self.steady(right, second.tag()));
                self.arithmetic(how.op, to, left, right)?
            }
            any_binary_with_int!(how, to, left, right) => {
                let left = (first.tag(), self.operand(left, first.tag()));
                let right = (Tag::Int, self.int(right.into()));
                self.arithmetic(how.op, to, left, right)?
            }
            I::Cast { how, fast, to, from, ty } => {
                self.cast(how, fast, &self.image.code.types[ty], to, (from, first))?
            }

            I::GetItem { to, container, index } | I::GetElement { to, container, index } => {
                self.get_item(to, container, &[index], case)?
            }
            I::GetElement2 { array, to, row, column } => {
                self.get_item(to, array.widen(), &[row, column], case)?
            }
            I::GetIndexed { to, operands } => {
                self.get_item(to, operands.first, &indexes(operands), case)?
            }
            I::SetIndexed { is_typed: true, operands, from } => {
                self.set_element(operands.first, &indexes(operands), from, case)?
            }
            I::Unpack { source, items } => self.unpack(source, items, first)?,
            I::StartWalk { state } => self.start_walk(state, case)?,
            I::SetItem { container, index, from } => self.set_item(container, index, from, case)?,
            I::SetElement { container, index, from } => {
                self.set_element(container, &[index], from, case)?
            }
            I::SetElement2 { array, row, column, from } => {
                self.set_element(array.widen(), &[row, column], from, case)?
            }
            I::GetSlot { slot, to, object, .. } => {
                self.get_field(to, object, first, slot.into())?
            }
            I::SetSlot { slot, object, from, .. } => {
                self.set_field(object, first, slot.into(), from)?
            }
            I::GetField { to, object, field } => {
                self.get_field(to, object, first, self.slot_of_field(first, field)?)?
            }
            I::SetField { object, field, from } => {
                self.set_field(object, first, self.slot_of_field(first, field)?, from)?
            }

            I::MakeInstance { to, class } => self.make_instance(to, class)?,
            I::Overwrite { target, source } => self.overwrite(target, source, [first, second])?,

            I::CallIntrinsic {
                intrinsic: which @ (Intrinsic::Min | Intrinsic::Max),
                to,
                arguments,
                ..
            } => self.extreme(which, to, arguments, [first.tag(), second.tag()])?,
            I::CallIntrinsic { intrinsic: Intrinsic::Pop, to, arguments, .. } => {
                self.pop(to, arguments, first)?
            }
            I::CallMethod { arity: 1, arguments, method, .. }
                if let Some(intrinsic) = self.built_in(first, method) =>
            {
                self.intrinsic(intrinsic, arguments, arguments, first)?
            }
            I::CallIntrinsic1 { intrinsic, to, argument } => {
                self.intrinsic(intrinsic, to, argument, first)?
            }
            I::Character { to, text, position } => self.character(to, text, position, case)?,
            I::Step {} => self.step(),
            _ => return self.transfer(instruction, case),
        }
        self.next();
        Some(())
    }

    /// As [`Translator::specialised`], for the instructions that may go elsewhere.
    fn transfer(&mut self, instruction: I, case: Case) -> Option<()> {
        let [first, second, _] = case.map(Shape::tag);
        match instruction {
            I::Jump { .. } => self.jump(),
            I::JumpIfPrepared { class, .. } if self.image.class(class).is_prepared => self.jump(),
            I::JumpIf { when, condition, .. } => self.jump_on_truth(when, condition, first)?,
            I::JumpIfSet { variable, .. } => self.jump_if_set(self.slot(variable)),
            I::JumpIfGlobalSet { global, .. } => self.jump_if_set(Slot::Global(global.0)),
            I::JumpIfLess { test, left, right, .. }
            | I::JumpIfAtMost { test, left, right, .. }
            | I::JumpIfLessReal { test, left, right, .. }
            | I::JumpIfAtMostReal { test, left, right, .. }
            | I::JumpIfEqual { test, left, right, .. }
            | I::JumpIfUnequal { test, left, right, .. } => {
                let (left, right) = (self.operand(left, first), self.operand(right, second));
                self.jump_on_test(test, (first, left), (second, right))?
            }
            I::JumpIfLessInt { test, left, right, .. }
            | I::JumpIfAtMostInt { test, left, right, .. }
            | I::JumpIfMoreInt { test, left, right, .. }
            | I::JumpIfAtLeastInt { test, left, right, .. }
            | I::JumpIfEqualInt { test, left, right, .. }
            | I::JumpIfUnequalInt { test, left, right, .. } => {
                let (left, right) = (self.operand(left, first), self.int(right.into()));
                self.jump_on_test(test, (first, left), (Tag::Int, right))?
            }

            I::StartCount { rule, state, .. } => self.start_count(rule, state, case)?,
            I::NextFollowingUp { counter, state, .. }
                if (first, second) == (Tag::Int, Tag::Int) =>
            {
                self.count_up(counter, state)
            }
            I::NextFollowing { counter, state, .. } => {
                self.next_count(true, counter, state, case)?
            }
            I::NextCounting { counter, state, .. } => {
                self.next_count(false, counter, state, case)?
            }
            I::NextItem { item, state, .. } => self.next_item(item, state, case[0])?,
            I::TryAppend { arguments, .. } => self.try_append(arguments, case[0]),

            I::Call { arguments, entry } => self.call(arguments, entry),
            I::CallMethod { arity, arguments, method, .. } => {
                let entry = self.method(case[0], method, arity)?;
                self.call(arguments, entry)
            }
            I::CallValue { arguments, callee, shape } if first == Tag::Routine => {
                let entry = self.only_callee(callee, &self.image.code.shapes[shape])?;
                self.call(arguments, entry)
            }
            I::Return { value } => {
                let result = self.read(self.slot(value));
                self.leave(result)
            }
            I::ReturnNull {} => {
                let nothing = self.int(0);
                self.leave(Held::Tagged(Tag::Null, nothing))
            }
            _ => return None,
        }
        Some(())
    }

    pub(super) fn payload(&mut self, tag: Tag, bits: i64) -> Value {
        if tag == Tag::Real { self.real(f64::from_bits(bits as u64)) } else { self.int(bits) }
    }

    fn load_constant(&mut self, to: Reg, constant: value::Value) -> Option<()> {
        let payload = self.payload(constant.tag(), bits_of(constant)?);
        if let value::Value::Register(global) = constant {
            self.referents.insert(payload, Slot::Global(global));
        }
        self.set(to, constant.tag(), payload);
        Some(())
    }

    pub(super) fn get_variable(&mut self, to: Reg, variable: Slot) {
        let held = self.fetch(variable);
        self.guard_set(held);
        self.write(self.slot(to), held);
    }

    /// The operand as a constant, behind a guard, if it is a number or a routine that has always been the same.
    pub(super) fn steady(&mut self, register: Reg, tag: Tag) -> Value {
        let payload = self.operand(register, tag);
        match self.site().map(|site| site.steady) {
            Some(Seen::Only((seen @ (Tag::Int | Tag::Real | Tag::Routine), bits)))
                if seen == tag && self.constant(payload).is_none() =>
            {
                let found = if tag == Tag::Real { self.reinterpret(payload, I64) } else { payload };
                self.guard_that(IntCC::Equal, found, bits);
                self.payload(tag, bits)
            }
            _ => payload,
        }
    }
}
