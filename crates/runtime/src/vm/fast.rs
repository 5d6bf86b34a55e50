//! The hot loop: the usual case of every instruction that has one. It cannot fail, and it never
//! calls the host. Anything else stops it, with nothing changed, for the general path to run.

use std::cmp::Ordering;

use pseudo_ir::{BinaryOp, UnaryOp};

use super::cursor::{Cursor, copied};
use super::{Vm, counting, shortcuts};
use crate::bytecode::{Instruction as I, Operation, Reg};
use crate::value::Value::{self, Int, Real};

impl Vm {
    /// Runs until it must stop or, if `ONCE`, for one instruction. It returns whether it ran that one.
    /// `patched` is the image's code, with `Halt` wherever the caller wants a further stop.
    #[inline(never)]
    pub(super) fn run_fast<const ONCE: bool>(&mut self, patched: Option<&[I]>) -> bool {
        let Vm { image, heap, stack, callers, caches, meter, .. } = self;
        let mut cursor = Cursor::new(patched.unwrap_or(&image.code.instructions), stack, self.at);
        let mut fuel = meter.fuel;
        let most_callers = callers.capacity().min(meter.limits.depth);
        let mut has_begun = false;

        let has_run = 'run: loop {
            if ONCE && std::mem::replace(&mut has_begun, true) {
                break true;
            }
            macro_rules! leave {
                () => {{
                    std::hint::cold_path();
                    break 'run false;
                }};
            }
            macro_rules! usually {
                ($value:expr) => {
                    match $value {
                        Some(value) => value,
                        None => leave!(),
                    }
                };
            }
            macro_rules! expect {
                ($variant:ident, $register:expr) => {
                    match *cursor.at($register) {
                        Value::$variant(inside) => inside,
                        _ => leave!(),
                    }
                };
            }
            macro_rules! jump_if {
                ($condition:expr, $target:expr) => {
                    if $condition {
                        fuel = usually!(fuel.checked_sub($target.steps()));
                        cursor.jump($target);
                        continue;
                    }
                };
            }
            macro_rules! real_arithmetic {
                ($to:expr, $left:expr, $op:tt, $right:expr) => {{
                    let (left, right) = usually!(shortcuts::reals($left, $right));
                    cursor.set($to, usually!(shortcuts::finite(left $op right)));
                }};
            }
            macro_rules! arithmetic {
                ($to:expr, $left:expr, $checked:ident, $op:tt, $right:expr) => {
                    match ($left, $right) {
                        (&Int(left), &Int(right)) => {
                            cursor.set($to, Int(usually!(left.$checked(right))))
                        }
                        (left, right) => real_arithmetic!($to, left, $op, right),
                    }
                };
            }
            macro_rules! real_order {
                ($left:expr, $holds:ident, $right:expr, $target:expr) => {
                    jump_if!(usually!(shortcuts::order($left, $right)).$holds(), $target)
                };
            }
            macro_rules! order {
                ($left:expr, $holds:ident, $right:expr, $target:expr) => {
                    match ($left, $right) {
                        (Int(left), Int(right)) => {
                            jump_if!(Ordering::$holds(left.cmp(right)), $target)
                        }
                        (Value::Char(left), Value::Char(right))
                            if image.conventions.ordering == pseudo_ir::Ordering::Scalars =>
                        {
                            jump_if!(Ordering::$holds(left.cmp(right)), $target)
                        }
                        (left, right) => real_order!(left, $holds, right, $target),
                    }
                };
            }
            macro_rules! call {
                ($arguments:expr, $entry:expr) => {{
                    if callers.len() >= most_callers || !cursor.has_room($arguments, $entry) {
                        leave!();
                    }
                    fuel = usually!(fuel.checked_sub(1));
                    callers.push(cursor.position());
                    cursor.enter($arguments, $entry);
                    continue;
                }};
            }
            macro_rules! finish_call {
                ($result:expr) => {{
                    let caller = usually!(callers.pop());
                    cursor.set(Reg::new(0), $result);
                    cursor.go_to(caller);
                }};
            }
            macro_rules! set_if_set {
                ($to:expr, $value:expr) => {
                    match $value {
                        Value::Unset => leave!(),
                        value => {
                            let value = copied(value);
                            cursor.set($to, value);
                        }
                    }
                };
            }

            match *cursor.instruction() {
                I::Move { to, from } => cursor.set(to, cursor.get(from)),
                I::LoadInt { to, value } => cursor.set(to, Int(value)),
                I::LoadReal { to, value } => cursor.set(to, Real(value)),
                I::LoadConstant { to, constant } => {
                    cursor.set(to, copied(&image.code.constants[constant]))
                }
                I::Clear { registers } => (0..registers.count as usize)
                    .for_each(|it| cursor.set(registers.first.plus(it), Value::Unset)),
                I::CheckSet { variable } => {
                    if let Value::Unset = cursor.at(variable) {
                        leave!();
                    }
                }
                I::GetGlobal { to, global } => set_if_set!(to, &*cursor.global(global)),
                I::SetGlobal { global, from } => *cursor.global(global) = cursor.get(from),

                I::Load { to, reference } => match *cursor.at(reference) {
                    Value::Element(array, offset) => {
                        cursor.set(to, usually!(heap[array].elements.get(offset as usize)))
                    }
                    Value::Register(index) => {
                        set_if_set!(to, &*usually!(cursor.slot(index as usize)))
                    }
                    Value::Cell(cell) => set_if_set!(to, &heap[cell]),
                    _ => leave!(),
                },
                I::Store { reference, from } => match *cursor.at(reference) {
                    Value::Element(array, offset) => {
                        usually!(heap[array].elements.try_set(offset as usize, cursor.get(from)))
                    }
                    Value::Register(index) => {
                        *usually!(cursor.slot(index as usize)) = cursor.get(from)
                    }
                    Value::Cell(cell) => heap[cell] = cursor.get(from),
                    _ => leave!(),
                },
                I::ReferToRegister { to, variable } => {
                    cursor.set(to, Value::Register((cursor.base() + variable.index()) as u32))
                }
                I::ReferToElement { to, array, index } => {
                    let array = expect!(Array, array);
                    let offset = heap[array]
                        .offset_to_write(expect!(Int, index))
                        .filter(|&offset| offset < heap[array].elements.len());
                    cursor.set(to, Value::Element(array, usually!(offset) as u32));
                }

                I::Unary { op: UnaryOp::Negate, to, operand } => match *cursor.at(operand) {
                    Int(integer) => cursor.set(to, Int(usually!(integer.checked_neg()))),
                    Real(real) => cursor.set(to, Real(-real)),
                    _ => leave!(),
                },
                I::Binary {
                    how: Operation { op: op @ (BinaryOp::In | BinaryOp::NotIn), .. },
                    to,
                    left,
                    right,
                } => {
                    let is_in =
                        usually!(shortcuts::has_key(heap, cursor.at(right), cursor.at(left)));
                    cursor.set(to, Value::Bool(is_in == (op == BinaryOp::In)));
                }
                I::Add { to, left, right, .. } => match (cursor.at(left), cursor.at(right)) {
                    (&Int(left), &Int(right)) => {
                        cursor.set(to, Int(usually!(left.checked_add(right))))
                    }
                    (left @ (Value::Text(_) | Value::Char(_)), right) => {
                        cursor.set(to, usually!(shortcuts::join(heap, left, right)))
                    }
                    (left, right) => real_arithmetic!(to, left, +, right),
                },
                I::Subtract { to, left, right, .. } => {
                    arithmetic!(to, cursor.at(left), checked_sub, -, cursor.at(right))
                }
                I::Multiply { to, left, right, .. } => {
                    arithmetic!(to, cursor.at(left), checked_mul, *, cursor.at(right))
                }
                I::AddInt { to, left, right, .. } => {
                    arithmetic!(to, cursor.at(left), checked_add, +, &Int(right.into()))
                }
                I::SubtractInt { to, left, right, .. } => {
                    arithmetic!(to, cursor.at(left), checked_sub, -, &Int(right.into()))
                }
                I::MultiplyInt { to, left, right, .. } => {
                    arithmetic!(to, cursor.at(left), checked_mul, *, &Int(right.into()))
                }
                I::AddReal { to, left, right, .. } => {
                    real_arithmetic!(to, cursor.at(left), +, cursor.at(right))
                }
                I::SubtractReal { to, left, right, .. } => {
                    real_arithmetic!(to, cursor.at(left), -, cursor.at(right))
                }
                I::MultiplyReal { to, left, right, .. } => {
                    real_arithmetic!(to, cursor.at(left), *, cursor.at(right))
                }
                I::Divide { to, left, right, .. } => match (cursor.at(left), cursor.at(right)) {
                    (&Int(left), right @ Int(_)) => {
                        real_arithmetic!(to, &Real(usually!(shortcuts::exactly(left))), /, right)
                    }
                    (left, right) => real_arithmetic!(to, left, /, right),
                },
                I::Quotient { to, left, right, .. } => match (cursor.at(left), cursor.at(right)) {
                    (&Int(left @ 0..), &Int(right @ 1..)) => {
                        cursor.set(to, Int((left as u64 / right as u64) as i64))
                    }
                    _ => leave!(),
                },
                I::Remainder { to, left, right, .. } => cursor
                    .set(to, usually!(shortcuts::remainder(cursor.at(left), cursor.at(right)))),
                I::RemainderInt { to, left, right, .. } => cursor
                    .set(to, usually!(shortcuts::remainder(cursor.at(left), &Int(right.into())))),
                I::Join { to, left, right, .. } => cursor
                    .set(to, usually!(shortcuts::join(heap, cursor.at(left), cursor.at(right)))),
                I::Cast { fast, to, from, .. } => {
                    cursor.set(to, usually!(shortcuts::cast(fast, cursor.at(from))))
                }

                I::Jump { target } => jump_if!(true, target),
                I::JumpIf { when, condition, target } => {
                    jump_if!(expect!(Bool, condition) == when, target)
                }
                I::JumpIfSet { variable, target } => {
                    jump_if!(!matches!(cursor.at(variable), Value::Unset), target)
                }
                I::JumpIfLess { left, right, target, .. } => {
                    order!(cursor.at(left), is_lt, cursor.at(right), target)
                }
                I::JumpIfAtMost { left, right, target, .. } => {
                    order!(cursor.at(left), is_le, cursor.at(right), target)
                }
                I::JumpIfLessReal { left, right, target, .. } => {
                    real_order!(cursor.at(left), is_lt, cursor.at(right), target)
                }
                I::JumpIfAtMostReal { left, right, target, .. } => {
                    real_order!(cursor.at(left), is_le, cursor.at(right), target)
                }
                I::JumpIfLessInt { left, right, target, .. } => {
                    order!(cursor.at(left), is_lt, &Int(right.into()), target)
                }
                I::JumpIfAtMostInt { left, right, target, .. } => {
                    order!(cursor.at(left), is_le, &Int(right.into()), target)
                }
                I::JumpIfMoreInt { left, right, target, .. } => {
                    order!(cursor.at(left), is_gt, &Int(right.into()), target)
                }
                I::JumpIfAtLeastInt { left, right, target, .. } => {
                    order!(cursor.at(left), is_ge, &Int(right.into()), target)
                }
                I::JumpIfEqualInt { left, right, target, .. } => {
                    order!(cursor.at(left), is_eq, &Int(right.into()), target)
                }
                I::JumpIfUnequalInt { left, right, target, .. } => {
                    order!(cursor.at(left), is_ne, &Int(right.into()), target)
                }
                I::JumpIfEqual { left, right, target, .. } => jump_if!(
                    usually!(shortcuts::equal(heap, image, cursor.at(left), cursor.at(right))),
                    target
                ),
                I::JumpIfUnequal { left, right, target, .. } => jump_if!(
                    !usually!(shortcuts::equal(heap, image, cursor.at(left), cursor.at(right))),
                    target
                ),

                I::Step {} => fuel = usually!(fuel.checked_sub(1)),
                I::StartCount { rule, state, empty } => {
                    let [first, last, step, origin, iterations] = state.all();
                    let given = if let Value::Unset = cursor.at(step) {
                        None
                    } else {
                        Some(expect!(Int, step))
                    };
                    let plan = usually!(counting::plan(
                        rule,
                        expect!(Int, first),
                        expect!(Int, last),
                        given
                    ));
                    jump_if!(plan.is_empty, empty);
                    fuel = usually!(fuel.checked_sub(1));
                    cursor.set(last, Int(plan.last));
                    cursor.set(step, Int(plan.step));
                    // What these held before must not be kept from the collector.
                    cursor.set(origin, Value::Unset);
                    cursor.set(iterations, Value::Unset);
                }
                I::NextFollowingUp { counter, state, body } => {
                    let (current, last) = (expect!(Int, counter), expect!(Int, state.all()[1]));
                    if current < last {
                        fuel = usually!(fuel.checked_sub(1));
                        cursor.set(counter, Int(current + 1));
                        cursor.jump(body);
                        continue;
                    }
                    cursor.set(counter, Int(current.saturating_add(1)));
                }
                I::NextFollowing { counter, state, body } => {
                    let [_, last, step, ..] = state.all();
                    let (last, step) = (expect!(Int, last), expect!(Int, step));
                    let next = usually!(expect!(Int, counter).checked_add(step));
                    if counting::is_within(next, last, step) {
                        fuel = usually!(fuel.checked_sub(1));
                        cursor.set(counter, Int(next));
                        cursor.jump(body);
                        continue;
                    }
                    cursor.set(counter, Int(next));
                }
                I::NextCounting { counter, state, body } => {
                    let [current, last, step, ..] = state.all();
                    let (last, step) = (expect!(Int, last), expect!(Int, step));
                    let next = usually!(expect!(Int, current).checked_add(step));
                    if counting::is_within(next, last, step) {
                        fuel = usually!(fuel.checked_sub(1));
                        cursor.set(current, Int(next));
                        cursor.set(counter, Int(next));
                        cursor.jump(body);
                        continue;
                    }
                }
                I::NextItem { item, state, body } => {
                    let [source, step, position, _] = state.all();
                    let at = expect!(Int, position);
                    if let Some(next) =
                        usually!(shortcuts::item_of_walk(heap, cursor.at(source), at))
                    {
                        let after = at.saturating_add(expect!(Int, step));
                        fuel = usually!(fuel.checked_sub(1));
                        cursor.set(position, Int(after));
                        cursor.set(item, next);
                        cursor.jump(body);
                        continue;
                    }
                }

                I::GetItem { to, container, index } => {
                    cursor.set(
                        to,
                        usually!(shortcuts::item(
                            heap,
                            image.conventions,
                            cursor.at(container),
                            cursor.at(index)
                        )),
                    );
                }
                I::SetItem { container, index, from } => {
                    usually!(shortcuts::set_item(
                        heap,
                        image.conventions,
                        cursor.at(container),
                        cursor.at(index),
                        cursor.at(from)
                    ));
                }
                I::GetElement { to, container, index } => cursor.set(
                    to,
                    usually!(shortcuts::element(heap, cursor.at(container), cursor.at(index))),
                ),
                I::SetElement { container, index, from } => {
                    let array = &mut heap[expect!(Array, container)];
                    let offset = usually!(array.offset_to_write(expect!(Int, index)));
                    usually!(array.elements.try_set(offset, cursor.get(from)));
                }
                I::GetElement2 { array, to, row, column } => {
                    let array = &heap[expect!(Array, array.widen())];
                    let offset = usually!(array.offset_2d(expect!(Int, row), expect!(Int, column)));
                    cursor.set(to, usually!(array.elements.get(offset)));
                }
                I::SetElement2 { array, row, column, from } => {
                    let array = &mut heap[expect!(Array, array.widen())];
                    let offset = usually!(array.offset_2d(expect!(Int, row), expect!(Int, column)));
                    usually!(array.elements.try_set(offset, cursor.get(from)));
                }
                I::GetSlot { slot, to, object, .. } => {
                    set_if_set!(to, usually!(heap.field(expect!(Instance, object), slot.into())))
                }
                I::SetSlot { slot, object, from, .. } => {
                    *usually!(heap.field_mut(expect!(Instance, object), slot.into())) =
                        cursor.get(from)
                }
                I::GetField { to, object, field } => {
                    let object = expect!(Instance, object);
                    let slot = usually!(caches.slots.get(heap[object].class, field));
                    set_if_set!(to, usually!(heap.field(object, slot as usize)));
                }
                I::SetField { object, field, from } => {
                    let object = expect!(Instance, object);
                    let slot = usually!(caches.slots.get(heap[object].class, field));
                    *usually!(heap.field_mut(object, slot as usize)) = cursor.get(from);
                }
                I::MakeInstance { to, class } if !heap.wants_collection() => {
                    let blank = &image.class(class).blank;
                    cursor.set(to, Value::Instance(heap.add_instance(class, blank)));
                }
                I::JumpIfPrepared { class, target } if image.class(class).is_prepared => {
                    jump_if!(true, target)
                }

                I::Call { arguments, entry } => call!(arguments, entry),
                I::CallMethod { arity, arguments, method, .. } => {
                    let found =
                        caches.methods.get(heap[expect!(Instance, arguments)].class, method);
                    let entry =
                        usually!(found.filter(|found| found.arity == u32::from(arity))).entry;
                    call!(arguments, entry);
                }
                I::CallIntrinsic1 { intrinsic, to, argument } => cursor
                    .set(to, usually!(shortcuts::intrinsic(heap, intrinsic, cursor.at(argument)))),
                I::Character { to, text, position } => {
                    let position =
                        usually!(usize::try_from(expect!(Int, position).wrapping_sub(1)).ok());
                    cursor.set(
                        to,
                        Value::Char(usually!(heap.character_at(cursor.get(text), position))),
                    );
                }
                I::TryAppend { arguments, done } => {
                    let [list, item] = arguments.all();
                    if shortcuts::append(heap, cursor.at(list), cursor.at(item)).is_some() {
                        cursor.set(list, Value::Null);
                        cursor.jump(done);
                        continue;
                    }
                }
                I::Return { value } => finish_call!(cursor.get(value)),
                I::ReturnNull {} => finish_call!(Value::Null),
                #[cfg(debug_assertions)]
                I::AssertType { value, ty } => {
                    let ty = &image.code.types[ty];
                    if !super::assertions::has_type(heap, image, cursor.get(value), ty) {
                        leave!();
                    }
                }
                // Listing these, rather than `_`, saves a range check on every instruction.
                I::MakeCell { .. }
                | I::ReferToIndexed { .. }
                | I::ReferToField { .. }
                | I::Unary { .. }
                | I::Binary { .. }
                | I::JumpIfGlobalSet { .. }
                | I::JumpIfReferentSet { .. }
                | I::StartWalk { .. }
                | I::GetIndexed { .. }
                | I::SetIndexed { .. }
                | I::Overwrite { .. }
                | I::Unpack { .. }
                | I::MakeList { .. }
                | I::MakeSet { .. }
                | I::MakeMap { .. }
                | I::MakeArray { .. }
                | I::MakeText { .. }
                | I::MakeClosure { .. }
                | I::MakeInstance { .. }
                | I::JumpIfPrepared { .. }
                | I::CallValue { .. }
                | I::CallIntrinsic { .. }
                | I::CallBack { .. }
                | I::KeepAnswer { .. }
                | I::Fail { .. }
                | I::Halt { .. }
                | I::ObserveStatement { .. }
                | I::ObserveStore { .. }
                | I::ObserveReference { .. }
                | I::ObserveCall { .. }
                | I::ObserveReturn { .. }
                | I::ObserveValue { .. }
                | I::ObserveIteration { .. }
                | I::ObserveUse { .. }
                | I::ObserveNote { .. } => leave!(),
            }
            cursor.advance();
        };
        meter.fuel = fuel;
        self.at = cursor.position();
        has_run
    }
}
