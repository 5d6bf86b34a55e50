//! The state of loops that count, and of loops that walk a container.

use std::cmp::Ordering;

use pseudo_ir::{BinaryOp, Direction};
use pseudo_source::Code;
use pseudo_source::wording::with_article;

use super::{Flow, Vm};
use crate::bytecode::{Counting, Group, Jump, Reg};
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::heap::Cursor;
use crate::value::Value;
use crate::{Host, ops};

/// A count in 64-bit integers.
pub(super) struct Plan {
    pub(super) last: i64,
    pub(super) step: i64,
    pub(super) is_empty: bool,
}

/// `None` if something is wrong with the step, the end is out of reach, or a warning may be due.
#[inline]
pub(super) fn plan(rule: Counting, from: i64, to: i64, step: Option<i64>) -> Option<Plan> {
    let given = step.unwrap_or(1);
    let step = if reverses(rule, from.cmp(&to), step.map(|step| step.cmp(&0)))? {
        given.checked_neg().filter(|_| rule.direction != Direction::MeantToRise)?
    } else {
        given
    };
    let last = if rule.includes_end { to } else { to.checked_sub(step.signum())? };
    Some(Plan { last, step, is_empty: !is_within(from, last, step) })
}

/// Whether the step, or else 1, is to be turned round. `None` if it cannot be used.
#[inline]
fn reverses(rule: Counting, bounds: Ordering, sign: Option<Ordering>) -> Option<bool> {
    match (rule.direction, sign) {
        (_, Some(sign)) if sign.is_eq() => None,
        (Direction::OfStep, _) => Some(false),
        (Direction::OfBounds, Some(sign)) => (sign != bounds).then_some(false),
        (Direction::OfBoundsUnlessNegative | Direction::MeantToRise, Some(sign))
            if sign.is_lt() =>
        {
            Some(false)
        }
        _ => Some(bounds.is_gt()),
    }
}

#[inline(always)]
pub(super) fn is_within(number: i64, last: i64, step: i64) -> bool {
    if step > 0 { number <= last } else { number >= last }
}

fn order(env: &mut Env<'_>, left: Value, right: Value) -> Outcome<Ordering> {
    let mut holds =
        |op| ops::binary(env, op, left, right).map(|truth| matches!(truth, Value::Bool(true)));
    Ok(holds(BinaryOp::Greater)?.cmp(&holds(BinaryOp::Less)?))
}

fn passes_end(env: &mut Env<'_>, number: Value, last: Value, step: Value) -> Outcome<bool> {
    Ok(order(env, number, last)? == order(env, step, Value::Int(0))?)
}

/// A bound, a step or a counter, as a plain number.
fn number(env: &Env<'_>, value: Value, allows_reals: bool, operand: usize) -> Outcome<Value> {
    match value {
        Value::Int(_) | Value::Big(_) => Ok(value),
        Value::Bool(truth) if env.conventions.booleans_are_numbers => Ok(Value::Int(truth.into())),
        Value::Real(_) if allows_reals => Ok(value),
        Value::Rounded(rounded) if allows_reals => Ok(Value::Real(env.heap[rounded].value)),
        _ => {
            let wanted = if allows_reals { "numbers" } else { "whole numbers" };
            let message = format!(
                "This loop counts in {wanted}, but this is {}",
                with_article(&env.kind_name(value))
            );
            let code =
                if matches!(value, Value::Null) { Code::NullValue } else { Code::TypeMismatch };
            Err(Failure::new(code, message)
                .value(operand, env.brief(value))
                .help("Convert it first.")
                .into())
        }
    }
}

#[cold]
fn bad_step(env: &Env<'_>, header: [Value; 3], sign: Option<Ordering>) -> Failure {
    let failure = if sign == Some(Ordering::Equal) {
        Failure::new(Code::InvalidStep, "This loop has a step of 0, so it would never end")
            .help("Use a step above 0 to count up, or below 0 to count down.")
    } else {
        Failure::new(Code::InvalidStep, "This loop's step leads away from its end")
            .help("Use a step above 0 to count up, and below 0 to count down.")
    };
    (0..).zip(header).fold(failure, |it, (operand, value)| it.value(operand, env.brief(value)))
}

/// `origin + iterations * step`, without the rounding error that would make a count miss its end or zero.
fn without_drift(origin: f64, iterations: i64, step: f64) -> f64 {
    let distance = iterations as f64 * step;
    let (sum, scale) = (origin + distance, origin.abs().max(distance.abs()));
    let decimals = 14.0 - scale.log10().floor();
    if !(0.0..300.0).contains(&decimals) {
        return sum;
    }
    format!("{sum:.*}", decimals as usize).parse::<f64>().map_or(sum, |tidy| tidy + 0.0)
}

impl Vm {
    pub(super) fn start_count(
        &mut self,
        rule: Counting,
        state: Group<5>,
        empty: Jump,
        host: &mut dyn Host,
    ) -> Outcome<Flow> {
        let registers = state.all();
        let [from, to, given, ..] = registers.map(|register| self.get(register));
        let env = &mut self.env(host).0;
        let (mut from, to) =
            (number(env, from, rule.allows_reals, 0)?, number(env, to, rule.allows_reals, 1)?);
        let given = if let Value::Unset = given {
            None
        } else {
            Some(number(env, given, rule.allows_reals, 2)?)
        };
        let sign = given.map(|step| order(env, step, Value::Int(0))).transpose()?;
        let mut step = given.unwrap_or(Value::Int(1));
        let Some(is_reversed) = reverses(rule, order(env, from, to)?, sign) else {
            return bad_step(env, [from, to, step], sign).into();
        };
        if is_reversed {
            step = ops::binary(env, BinaryOp::Subtract, Value::Int(0), step)?;
        }
        if matches!(from, Value::Real(_)) || matches!(step, Value::Real(_)) {
            from = ops::binary(env, BinaryOp::Add, from, Value::Real(0.0))?;
            step = ops::binary(env, BinaryOp::Add, step, Value::Real(0.0))?;
        }
        let towards_start = Value::Int(-(order(env, step, Value::Int(0))? as i64));
        let last = match to {
            _ if rule.includes_end => to,
            Value::Real(end) => Value::Real(if matches!(towards_start, Value::Int(-1)) {
                end.next_down()
            } else {
                end.next_up()
            }),
            _ => ops::binary(env, BinaryOp::Add, to, towards_start)?,
        };
        let is_empty = passes_end(env, from, last, step)?;
        if is_reversed && rule.direction == Direction::MeantToRise {
            self.warn_of_descent([from, to], host);
        }
        if !is_empty {
            self.step(host)?;
        }
        for (register, value) in registers.into_iter().zip([from, last, step, from, Value::Int(0)])
        {
            self.set(register, value)?;
        }
        self.jump_if(is_empty, empty, host)
    }

    #[cold]
    fn warn_of_descent(&mut self, bounds: [Value; 2], host: &mut dyn Host) {
        if !self.warned.insert(self.at.instruction) {
            return;
        }
        let [from, to] = bounds.map(|bound| ops::brief(&self.heap, &self.image, bound));
        let span = self.site(self.at).span;
        let (file, line) = (&self.sources.file_of(span).name, self.sources.line(span));
        host.log(&format!(
            "warning: {file}:{line}: This loop counts down, because its start of {from} is above \
             its end of {to}. To skip it then, put it inside a test."
        ));
    }

    pub(super) fn next_count(
        &mut self,
        follows: bool,
        counter: Reg,
        state: Group<5>,
        body: Jump,
        host: &mut dyn Host,
    ) -> Outcome<Flow> {
        let [current_register, _, _, origin_register, iterations_register] = state.all();
        let [current, last, step, origin, iterations] =
            state.all().map(|register| self.get(register));
        let held = if follows { self.get(counter) } else { current };
        let env = &mut self.env(host).0;
        let held = number(env, held, true, 0)?;
        let mut drift = None;
        let next = match (held, step) {
            (Value::Real(held), Value::Real(step)) => {
                // A counter that the body has changed is a new origin.
                let (origin, iterations) = match (current, origin, iterations) {
                    (Value::Real(current), Value::Real(origin), Value::Int(iterations))
                        if current == held =>
                    {
                        (origin, iterations + 1)
                    }
                    _ => (held, 1),
                };
                drift = Some((Value::Real(origin), Value::Int(iterations)));
                Value::Real(without_drift(origin, iterations, step))
            }
            // The end fits 64 bits, so a counter that would not is past it.
            (Value::Int(held), Value::Int(step))
                if matches!(last, Value::Int(_)) && held.checked_add(step).is_none() =>
            {
                return Ok(Flow::Next);
            }
            _ => ops::binary(env, BinaryOp::Add, held, step)?,
        };
        let goes_on = !passes_end(env, next, last, step)?;
        let flow = self.jump_if(goes_on, body, host)?;
        if let Some((origin, iterations)) = drift {
            self.set(origin_register, origin)?;
            self.set(iterations_register, iterations)?;
        }
        self.set(current_register, next)?;
        if goes_on || follows {
            self.set(counter, next)?;
        }
        Ok(flow)
    }

    pub(super) fn start_walk(&mut self, state: Group<4>, host: &mut dyn Host) -> Outcome<Flow> {
        let [source, step, position, stamp] = state.all();
        let (mut env, registers) = self.env(host);
        let every = match registers.get(step) {
            Value::Unset => 1,
            Value::Int(every @ 1..) => every,
            other => {
                let code = if matches!(other, Value::Int(_)) {
                    Code::InvalidStep
                } else {
                    Code::TypeMismatch
                };
                let failure =
                    Failure::new(code, "A step through items must be a whole number above 0")
                        .value(1, env.brief(other));
                return Err(failure
                    .help("Use 1 for every item, 2 for every other one, and so on.")
                    .into());
            }
        };
        let cursor = Cursor::over(&mut env, registers.get(source))?;
        self.set(source, cursor.source)?;
        self.set(step, Value::Int(every))?;
        self.set(position, Value::Int(0))?;
        self.set(stamp, Value::Int(cursor.length as i64))
    }

    pub(super) fn next_item(
        &mut self,
        item: Reg,
        state: Group<4>,
        body: Jump,
        host: &mut dyn Host,
    ) -> Outcome<Flow> {
        let [source, Value::Int(step), Value::Int(position), Value::Int(stamp)] =
            state.all().map(|register| self.get(register))
        else {
            return Ok(Flow::Next);
        };
        let env = &mut self.env(host).0;
        let mut cursor = Cursor { source, position: position as usize, length: stamp as usize };
        let Some(next) = cursor.next(env)? else {
            return Ok(Flow::Next);
        };
        for _ in 1..step {
            if cursor.next(env)?.is_none() {
                break;
            }
        }
        let flow = self.jump_if(true, body, host)?;
        self.set(state.all()[2], Value::Int(cursor.position as i64))?;
        self.set(item, next)?;
        Ok(flow)
    }
}
