//! Runs one instruction in full, whatever its operands turn out to be.

use pseudo_ir::Intrinsic;
use pseudo_source::Code;

use super::{Flow, Registers, Vm};
use crate::bytecode::{
    Instruction as I, Jump, Operation, Reg, Test, any_binary, any_binary_with_int,
};
use crate::env::{Arguments, Env};
use crate::fault::{Failure, Outcome};
use crate::heap::{Closure, ListKind};
use crate::value::Value;
use crate::{Host, library, ops};

impl Vm {
    pub(super) fn execute(&mut self, host: &mut dyn Host) -> Outcome<Flow> {
        let instruction = self.image.code.instructions[self.at.instruction as usize];
        match instruction {
            // The fast loop never stops at these.
            I::Move { .. }
            | I::LoadInt { .. }
            | I::LoadReal { .. }
            | I::LoadConstant { .. }
            | I::Clear { .. }
            | I::SetGlobal { .. }
            | I::ReferToRegister { .. }
            | I::JumpIfSet { .. }
            | I::TryAppend { .. }
            | I::Return { .. }
            | I::ReturnNull {} => Ok(Flow::Moved),
            // It stops at these only if the variable has no value.
            I::CheckSet { .. } | I::GetGlobal { .. } => Err(unset_variable().into()),

            I::Load { to, reference } => self.set(to, self.load_through(self.get(reference))?),
            I::Store { reference, from } => {
                self.store_through(self.get(reference), self.get(from), host)
            }
            I::MakeCell { variable } => self
                .compute(variable, host, |env, r| Ok(Value::Cell(env.heap.add(r.get(variable))))),
            I::ReferToElement { to, array, index } => self.compute(to, host, |env, r| {
                ops::index_reference(env, r.get(array), &[r.get(index)])
            }),
            I::ReferToIndexed { to, operands } => self.compute(to, host, |env, r| {
                ops::index_reference(env, r.get(operands.first), &r.window(operands)[1..])
            }),
            I::ReferToField { to, object, field } => {
                self.set(to, self.refer_to_field(self.get(object), field)?)
            }

            I::Unary { op, to, operand } => {
                self.compute(to, host, |env, r| ops::unary(env, op, r.get(operand)))
            }
            any_binary!(how, to, left, right) => {
                self.compute(to, host, |env, r| operate(env, how, r.get(left), r.get(right)))
            }
            any_binary_with_int!(how, to, left, right) => self.compute(to, host, |env, r| {
                operate(env, how, r.get(left), Value::Int(right.into()))
            }),
            I::Cast { how, to, from, ty, .. } => self.compute(to, host, |env, r| {
                ops::cast(env, how, &env.image.code.types[ty], r.get(from))
            }),

            I::Jump { target } => self.jump_if(true, target, host),
            I::JumpIf { when, condition, target } => {
                let (mut env, r) = self.env(host);
                let truth = ops::truth(&mut env, r.get(condition))?;
                self.jump_if(truth == when, target, host)
            }
            I::JumpIfGlobalSet { global, target } => {
                self.jump_if(!matches!(self.stack[global.0 as usize], Value::Unset), target, host)
            }
            I::JumpIfReferentSet { reference, target } => {
                self.jump_if(self.load_through(self.get(reference)).is_ok(), target, host)
            }
            I::JumpIfLess { test, left, right, target }
            | I::JumpIfAtMost { test, left, right, target }
            | I::JumpIfLessReal { test, left, right, target }
            | I::JumpIfAtMostReal { test, left, right, target }
            | I::JumpIfEqual { test, left, right, target }
            | I::JumpIfUnequal { test, left, right, target } => {
                self.test(test, self.get(left), self.get(right), target, host)
            }
            I::JumpIfLessInt { test, left, right, target }
            | I::JumpIfAtMostInt { test, left, right, target }
            | I::JumpIfMoreInt { test, left, right, target }
            | I::JumpIfAtLeastInt { test, left, right, target }
            | I::JumpIfEqualInt { test, left, right, target }
            | I::JumpIfUnequalInt { test, left, right, target } => {
                self.test(test, self.get(left), Value::Int(right.into()), target, host)
            }
            I::JumpIfPrepared { class, target } => {
                let was_prepared =
                    std::mem::replace(&mut self.image.classes[class.index()].is_prepared, true);
                self.jump_if(was_prepared, target, host)
            }

            I::Step {} => self.step(host).map(|()| Flow::Next),
            I::StartCount { rule, state, empty } => self.start_count(rule, state, empty, host),
            I::NextFollowing { counter, state, body }
            | I::NextFollowingUp { counter, state, body } => {
                self.next_count(true, counter, state, body, host)
            }
            I::NextCounting { counter, state, body } => {
                self.next_count(false, counter, state, body, host)
            }
            I::StartWalk { state } => self.start_walk(state, host),
            I::NextItem { item, state, body } => self.next_item(item, state, body, host),

            I::GetItem { to, container, index } | I::GetElement { to, container, index } => self
                .compute(to, host, |env, r| ops::get_index(env, r.get(container), &[r.get(index)])),
            I::SetItem { container, index, from } | I::SetElement { container, index, from } => {
                self.perform(host, |env, r| {
                    ops::set_index(env, r.get(container), &[r.get(index)], r.get(from))
                })
            }
            I::GetElement2 { array, to, row, column } => self.compute(to, host, |env, r| {
                ops::get_index(env, r.get(array.widen()), &[r.get(row), r.get(column)])
            }),
            I::SetElement2 { array, row, column, from } => self.perform(host, |env, r| {
                ops::set_index(env, r.get(array.widen()), &[r.get(row), r.get(column)], r.get(from))
            }),
            I::GetIndexed { to, operands } => self.compute(to, host, |env, r| {
                ops::get_index(env, r.get(operands.first), &r.window(operands)[1..])
            }),
            I::SetIndexed { operands, from, .. } => self.perform(host, |env, r| {
                ops::set_index(env, r.get(operands.first), &r.window(operands)[1..], r.get(from))
            }),
            I::GetField { to, object, field } | I::GetSlot { to, object, field, .. } => {
                let value = self.get_field(self.get(object), field)?;
                self.set(to, value)
            }
            I::SetField { object, field, from } | I::SetSlot { object, field, from, .. } => {
                self.set_field(self.get(object), field, self.get(from))
            }
            I::Overwrite { target, source } => {
                self.perform(host, |env, r| ops::overwrite(env, r.get(target), r.get(source)))
            }
            I::Unpack { source, items } => {
                let (mut env, r) = self.env(host);
                let values = ops::unpack(&mut env, r.get(source), items.count as usize)?;
                let first = self.index_of(items.first);
                self.stack[first..]
                    .iter_mut()
                    .zip(values)
                    .for_each(|(register, value)| *register = value);
                Ok(Flow::Next)
            }

            I::MakeList { is_tuple, to, items } => {
                let kind = if is_tuple { ListKind::Tuple } else { ListKind::Plain };
                self.compute(to, host, |env, r| {
                    Ok(env.heap.add_list(kind, r.window(items).to_vec()))
                })
            }
            I::MakeSet { to, items } => {
                self.compute(to, host, |env, r| ops::new_set(env, r.window(items)))
            }
            I::MakeMap { ty, parts } => self.compute(parts.first, host, |env, r| {
                ops::new_map(env, &env.image.code.types[ty], r.window(parts))
            }),
            I::MakeArray { shape, parts } => self.compute(parts.first, host, |env, r| {
                let shape = &env.image.code.array_shapes[shape];
                let (bounds, rest) = r.window(parts).split_at(2 * shape.dimensions);
                let (items, fill) = rest.split_at(rest.len() - 1);
                ops::new_array(env, &shape.element, bounds, shape.may_be_empty, items, fill[0])
            }),
            I::MakeText { to, pieces } => {
                self.compute(to, host, |env, r| ops::template(env, r.window(pieces)))
            }
            I::MakeClosure { routine, captured } => self.compute(captured.first, host, |env, r| {
                let closure = Closure {
                    callee: Value::Routine(routine),
                    is_method: false,
                    captured: r.window(captured).to_vec(),
                };
                Ok(Value::Closure(env.heap.add(closure)))
            }),
            I::MakeInstance { to, class } => self.compute(to, host, |env, _| {
                Ok(Value::Instance(env.heap.add_instance(class, &env.image.class(class).blank)))
            }),

            I::Call { arguments, entry } => self.enter(arguments, entry, host),
            I::CallValue { arguments, callee, shape } => {
                self.call_value(self.get(callee), self.call_site(arguments, shape), host)
            }
            I::CallMethod { arguments, method, shape, .. } => {
                self.call_method(method, self.call_site(arguments, shape), host)
            }
            I::CallIntrinsic { intrinsic, to, arguments, shape } => {
                self.compute(to, host, |env, r| {
                    let shape = &env.image.code.shapes[shape];
                    library::call(
                        env,
                        intrinsic,
                        Arguments {
                            values: &r.0[arguments.index()..][..shape.count],
                            names: &shape.names,
                        },
                    )
                })
            }
            I::CallIntrinsic1 { intrinsic, to, argument } => self.compute(to, host, |env, r| {
                library::call(env, intrinsic, Arguments { values: &[r.get(argument)], names: &[] })
            }),
            I::Character { to, text, position } => self.compute(to, host, |env, r| {
                library::call(
                    env,
                    Intrinsic::Substring,
                    Arguments {
                        values: &[r.get(text), r.get(position), Value::Int(1)],
                        names: &[],
                    },
                )
            }),
            I::CallBack {} => self.call_back(host),
            I::KeepAnswer {} => self.keep_answer(host),
            I::Fail { failure } => {
                let (code, message) = &self.image.code.failures[failure];
                Err(Failure::new(*code, message).into())
            }
            I::Halt {} => Ok(Flow::Halt),

            I::ObserveStatement {} | I::ObserveCall {} | I::ObserveReturn { .. }
                if self.debugging.is_on =>
            {
                Ok(self.debug(instruction))
            }
            I::ObserveUse { how } => Ok(self.observe_use(how)),
            I::ObserveStatement {} => Ok(self.observe_statement()),
            I::ObserveStore { only_containers, path, value } => {
                Ok(self.observe_store(only_containers, path, self.get(value)))
            }
            I::ObserveReference { path, reference } => {
                Ok(self.observe_reference(path, self.get(reference)))
            }
            I::ObserveCall {} => Ok(self.observe_call()),
            I::ObserveReturn { has_value, value } => {
                Ok(self.observe_return(has_value.then(|| self.get(value))))
            }
            I::ObserveNote { note } => Ok(self.observe_note(note)),
            I::ObserveValue { probe, value } => Ok(self.observe_value(probe, self.get(value))),
            I::ObserveIteration {} => Ok(self.observe_iteration()),

            // The fast loop stops at this only if the assertion is false.
            #[cfg(debug_assertions)]
            I::AssertType { value, ty } => {
                self.false_type(self.get(value), &self.image.code.types[ty])
            }
        }
    }

    /// Runs an operation, and keeps its result.
    #[inline]
    pub(super) fn compute(
        &mut self,
        to: Reg,
        host: &mut dyn Host,
        operation: impl for<'a> FnOnce(&mut Env<'a>, Registers<'a>) -> Outcome<Value>,
    ) -> Outcome<Flow> {
        let (mut env, registers) = self.env(host);
        let value = operation(&mut env, registers)?;
        self.set(to, value)
    }

    #[inline]
    pub(super) fn perform(
        &mut self,
        host: &mut dyn Host,
        operation: impl for<'a> FnOnce(&mut Env<'a>, Registers<'a>) -> Outcome<()>,
    ) -> Outcome<Flow> {
        let (mut env, registers) = self.env(host);
        operation(&mut env, registers).map(|()| Flow::Next)
    }

    pub(super) fn jump_if(
        &mut self,
        condition: bool,
        target: Jump,
        host: &mut dyn Host,
    ) -> Outcome<Flow> {
        if !condition {
            return Ok(Flow::Next);
        }
        if target.steps() > 0 {
            self.step(host)?;
        }
        self.at.instruction = self.at.instruction.wrapping_add_signed(target.instructions() as i32);
        Ok(Flow::Moved)
    }

    fn test(
        &mut self,
        test: Test,
        first: Value,
        second: Value,
        target: Jump,
        host: &mut dyn Host,
    ) -> Outcome<Flow> {
        let (left, right) = if test.swapped { (second, first) } else { (first, second) };
        let env = &mut self.env(host).0;
        let result = ops::binary(env, test.op, left, right)?;
        let holds = ops::truth(env, result)?;
        self.jump_if(holds == test.when, target, host)
    }
}

fn operate(env: &mut Env<'_>, how: Operation, left: Value, right: Value) -> Outcome<Value> {
    if how.updates {
        ops::update(env, how.op, left, right)
    } else {
        ops::binary(env, how.op, left, right)
    }
}

pub(super) fn unset_variable() -> Failure {
    Failure::about(Code::UnsetVariable, 0, "has no value yet")
        .at_declaration("this line has not run yet")
        .help("Give it a value before this line runs, whichever way the program gets here.")
}
