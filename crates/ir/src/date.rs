//! Calendar dates.

use std::fmt;

/// A day of the Gregorian calendar, in the years 1 to 9999. It prints as `dd/mm/yyyy`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date(jiff::civil::Date);

impl Date {
    pub const START_OF_1900: Date = Date(jiff::civil::date(1900, 1, 1));

    /// The date, if there is such a day.
    pub fn new(day: i64, month: i64, year: i64) -> Option<Date> {
        let year = i16::try_from(year).ok().filter(|&year| year >= 1)?;
        jiff::civil::Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok().map(Date)
    }

    /// Reads `d/m/yyyy`, with one or two digits for the day and the month.
    pub fn parse(text: &str) -> Option<Date> {
        let mut parts = text.split('/');
        let mut number = |digits: std::ops::RangeInclusive<usize>| {
            let part = parts.next().filter(|part| digits.contains(&part.len()))?;
            part.bytes().all(|byte| byte.is_ascii_digit()).then(|| part.parse().ok())?
        };
        let date = Date::new(number(1..=2)?, number(1..=2)?, number(4..=4)?);
        date.filter(|_| parts.next().is_none())
    }

    pub fn day(self) -> i64 {
        self.0.day().into()
    }

    pub fn month(self) -> i64 {
        self.0.month().into()
    }

    pub fn year(self) -> i64 {
        self.0.year().into()
    }

    /// From 1 for Sunday to 7 for Saturday.
    pub fn weekday(self) -> i64 {
        self.0.weekday().to_sunday_one_offset().into()
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:02}/{:02}/{:04}", self.day(), self.month(), self.year())
    }
}
