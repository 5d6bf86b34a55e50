//! The usual cases of the commonest intrinsics, for native code, which calls them without binding
//! their arguments. Each changes the heap just as the intrinsic does, and takes a bounded time.

use pseudo_ir::Intrinsic::{self, *};

use super::{State, random};
use crate::heap::Heap;
use crate::value::Value::{self, Int, Real};

/// Taking more characters is work that the intrinsic counts.
const MOST_TAKEN: i64 = 256;

/// `None` leaves the call to the intrinsic, and nothing has then been changed.
#[inline(always)]
pub(crate) fn call(
    heap: &mut Heap,
    state: &mut State,
    intrinsic: Intrinsic,
    arguments: &[Value],
) -> Option<Value> {
    Some(match (intrinsic, arguments) {
        (Substring, &[Value::Text(text), Int(start), Int(count @ 0..=MOST_TAKEN)]) => {
            heap.ascii_part(text, usize::try_from(start.checked_sub(1)?).ok()?, count as usize)?
        }
        (Left, &[Value::Text(text), Int(count @ 0..=MOST_TAKEN)]) => {
            heap.ascii_part(text, 0, count as usize)?
        }
        (Right, &[Value::Text(text), Int(count @ 0..=MOST_TAKEN)]) => {
            let start = heap.str(text).len().checked_sub(count as usize)?;
            heap.ascii_part(text, start, count as usize)?
        }
        (NumberToText | ToText, &[Int(number)]) => {
            heap.add_ascii(itoa::Buffer::new().format(number)).ok()?
        }
        (Length, &[Value::Map(table) | Value::Set(table)]) => Int(heap[table].len() as i64),
        (Get, &[Value::Map(map), key, default]) if !matches!(default, Value::Unset) => {
            match heap.find_plain_key(map, key)? {
                Some(position) => heap[map].get(position)?.value,
                None => default,
            }
        }
        (Random, []) => Real(random::below(state.random.as_mut()?, 1.0)),
        (Random, &[Int(limit @ 1..)]) => Real(random::below(state.random.as_mut()?, limit as f64)),
        (Random, &[Real(limit)]) if limit > 0.0 && limit.is_finite() => {
            Real(random::below(state.random.as_mut()?, limit))
        }
        (RandomInt, &[Int(low), Int(high)]) if low <= high => {
            Int(state.random.as_mut()?.i64(low..=high))
        }
        _ => return None,
    })
}
