//! Dates and their parts.

use pseudo_ir::{Date, Kind};

use super::binding::invalid;
use crate::env::Env;
use crate::fault::Outcome;
use crate::value::Value;

pub(super) fn part(env: &Env<'_>, value: Value, part: fn(Date) -> i64) -> Outcome<Value> {
    match value {
        Value::Date(date) => Ok(Value::Int(part(date))),
        _ => env.expected_kind(Kind::Date, value).into(),
    }
}

pub(super) fn make(day: i64, month: i64, year: i64) -> Outcome<Value> {
    if let Some(date) = Date::new(day, month, year) {
        return Ok(Value::Date(date));
    }
    let help = match (28..=31).rfind(|&last| Date::new(last, month, year).is_some()) {
        Some(last) => format!("That month's days run from 1 to {last}."),
        None => "Give the day, then a month from 1 to 12, then a year from 1 to 9999.".to_owned(),
    };
    invalid(format!("There is no date {day}/{month}/{year}")).help(help).into()
}

pub(super) fn today(env: &mut Env<'_>) -> Outcome<Value> {
    let (year, month, day) = env.host.today();
    make(day.into(), month.into(), year.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_survive_printing_and_reading() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..2000 {
            let (day, month, year) = (random.i64(1..=28), random.i64(1..=12), random.i64(1..=9999));
            let read = Date::parse(&Date::new(day, month, year).unwrap().to_string()).unwrap();
            assert_eq!((read.day(), read.month(), read.year()), (day, month, year));
        }
    }
}
