//! Filling the `%` fields of a template, as Python's `%` operator does.

use pseudo_source::{Code, wording};

use super::binding::{invalid, wrong_arguments};
use super::format::{take_one_of, write_formatted};
use super::{convert, text};
use crate::env::Env;
use crate::fault::{Failure, Outcome};
use crate::heap::ListKind;
use crate::ops::{self, Form, Printer, tables};
use crate::value::Value;

/// `given` is one value, a tuple of them, or a map for fields that have keys.
pub(crate) fn fill_percent(env: &mut Env<'_>, template: Value, given: Value) -> Outcome<Value> {
    let template = env.owned_text(template)?;
    let values = match given {
        Value::List(tuple) if env.heap[tuple].kind == ListKind::Tuple => ops::collect(env, given)?,
        _ => vec![given],
    };
    let mut reader = Reader { rest: &template, given, values: values.into_iter() };
    let mut printer = Printer::new(env);
    while let Some((before, after)) = reader.rest.split_once('%') {
        printer.literal(env, before)?;
        reader.rest = after;
        if reader.take("%").is_some() {
            printer.text.push('%');
        } else {
            reader.field(env)?.write(env, &mut printer)?;
        }
    }
    printer.literal(env, reader.rest)?;
    if reader.values.len() > 0 && !matches!(given, Value::Map(_)) {
        let extra = wording::count(reader.values.len(), "value");
        return wrong_arguments(format!("This template has no `%` field for {extra}"))
            .help(
                "On text, `%` fills fields such as `%s`. For a remainder, convert it to a number.",
            )
            .into();
    }
    printer.into_value(env)
}

struct Reader<'a> {
    rest: &'a str,
    given: Value,
    values: std::vec::IntoIter<Value>,
}

/// `%[(key)][flags][width][.precision]style`, with its value.
struct Field<'a> {
    value: Value,
    flags: &'a str,
    /// A negative one pads on the right.
    width: i64,
    precision: Option<u64>,
    style: char,
}

fn malformed() -> Failure {
    invalid("A `%` in this template does not start a field")
        .help("Fields look like `%s`, `%d` or `%.2f`. To print the sign itself, write `%%`.")
}

impl<'a> Reader<'a> {
    fn take(&mut self, choices: &str) -> Option<char> {
        take_one_of(&mut self.rest, choices)
    }

    fn take_all(&mut self, choices: &str) -> &'a str {
        let length = self.rest.find(|next| !choices.contains(next)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn next_value(&mut self) -> Outcome<Value> {
        self.values.next().ok_or_else(|| {
            wrong_arguments("This template has more `%` fields than it has values".into())
                .help("Give one value for each, in round brackets after the `%`.")
                .into()
        })
    }

    /// A width or a precision. A `*` takes it from the values.
    fn size(&mut self, env: &Env<'_>) -> Outcome<i64> {
        if self.take("*").is_some() {
            return env.integer(self.next_value()?);
        }
        match self.take_all("0123456789") {
            "" => Ok(0),
            digits => Ok(digits.parse().unwrap_or(i64::MAX)),
        }
    }

    fn field(&mut self, env: &mut Env<'_>) -> Outcome<Field<'a>> {
        if self.take("(").is_some() {
            let (key, rest) = self.rest.split_once(')').ok_or_else(malformed)?;
            let (map, key) = (env.map(self.given)?, env.heap.add_text(key)?);
            let value = tables::look_up(env, map, key)?.ok_or_else(|| {
                let message = format!("No value was given for the key {}", env.brief(key));
                Failure::new(Code::MissingKey, message)
            })?;
            self.values = vec![value].into_iter();
            self.rest = rest;
        }
        let (flags, width) = (self.take_all("-+ #0"), self.size(env)?);
        let precision = self.take(".").map(|_| self.size(env)).transpose()?;
        let precision = precision.map(|size| size.try_into().unwrap_or(0));
        self.take("hlL");
        let style = self.take("srcdiuoxXeEfFgG").ok_or_else(malformed)?;
        Ok(Field { value: self.next_value()?, flags, width, precision, style })
    }
}

impl Field<'_> {
    fn write(&self, env: &mut Env<'_>, printer: &mut Printer) -> Outcome<()> {
        let (mark, style) = (printer.text.len(), self.style);
        let precision = self.precision.map_or(String::new(), |places| format!(".{places}"));
        match style {
            's' | 'r' => {
                printer.value(
                    env,
                    self.value,
                    if style == 's' { Form::Plain } else { Form::Quoted },
                )?;
                let shown = env.heap.add_text(printer.text.split_off(mark))?;
                write_formatted(env, printer, shown, &precision)?;
            }
            'c' => {
                let is_text = env.heap.text(self.value).is_some();
                let code = if is_text { text::code_of(env, self.value)? } else { self.value };
                let character = text::character_of(env, code)?;
                printer.value(env, character, Form::Plain)?;
            }
            'd' | 'i' | 'u' => {
                env.number(self.value)?;
                let whole = convert::to_whole(env, self.value, f64::trunc)?;
                self.write_number(env, printer, whole, "d")?;
            }
            'o' | 'x' | 'X' => {
                let whole = env.whole(self.value)?.value();
                self.write_number(env, printer, whole, &style.to_string())?;
            }
            _ => {
                env.number(self.value)?;
                self.write_number(env, printer, self.value, &format!("{precision}{style}"))?;
            }
        }
        if self.width == 0 {
            return Ok(());
        }
        let unpadded = env.heap.add_text(printer.text.split_off(mark))?;
        let align = if self.pads_on_right() { '<' } else { '>' };
        write_formatted(env, printer, unpadded, &format!("{align}{}", self.width.unsigned_abs()))
    }

    fn pads_on_right(&self) -> bool {
        self.width < 0 || self.flags.contains('-')
    }

    /// With its sign, its prefix and its leading zeros. `ending` ends a format specification.
    fn write_number(
        &self,
        env: &mut Env<'_>,
        printer: &mut Printer,
        number: Value,
        ending: &str,
    ) -> Outcome<()> {
        let flag = |flag: &'static str| self.flags.contains(flag).then_some(flag);
        let (sign, alternate) = (flag("+").or(flag(" ")), flag("#"));
        let mut zeros_to = if flag("0").is_some() && !self.pads_on_right() {
            self.width.unsigned_abs()
        } else {
            0
        };
        // An integer's precision is its least number of digits.
        if let Some(digits) = self.precision.filter(|_| "diuoxX".contains(self.style)) {
            let has_sign = sign.is_some() || env.number(number)?.clamped(env.heap) < 0;
            let has_prefix = alternate.is_some() && ending != "d";
            let head = u64::from(has_sign) + 2 * u64::from(has_prefix);
            zeros_to = zeros_to.max(digits.saturating_add(head));
        }
        let (sign, alternate) = (sign.unwrap_or_default(), alternate.unwrap_or_default());
        write_formatted(env, printer, number, &format!("{sign}{alternate}0{zeros_to}{ending}"))
    }
}
