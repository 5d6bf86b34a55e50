//! Random numbers, from the host's seed.

use fastrand::Rng;

use super::binding::{invalid, present};
use crate::env::Env;
use crate::fault::Outcome;
use crate::value::Value;

fn generator<'a>(env: &'a mut Env<'_>) -> &'a mut Rng {
    env.state.random.get_or_insert_with(|| Rng::with_seed(env.host.seed()))
}

pub(super) fn real(env: &mut Env<'_>, limit: Value) -> Outcome<Value> {
    let size = present(limit).map_or(Ok(1.0), |limit| env.real(limit))?;
    if !(size > 0.0 && size.is_finite()) {
        return invalid(format!(
            "The limit of a random number must be above 0, not {}",
            env.brief(limit)
        ))
        .into();
    }
    Ok(Value::Real(below(generator(env), size)))
}

pub(super) fn below(generator: &mut Rng, size: f64) -> f64 {
    (generator.f64() * size).min(size.next_down())
}

pub(super) fn integer(env: &mut Env<'_>, low: Value, high: Value) -> Outcome<Value> {
    let bound = |value| env.small_integer(value, "a bound of a random number");
    let (low, high) = (bound(low)?, bound(high)?);
    if low > high {
        return invalid(format!("There is no number from {low} up to {high} to choose"))
            .help("Put the lower number first.")
            .into();
    }
    Ok(Value::Int(generator(env).i64(low..=high)))
}
