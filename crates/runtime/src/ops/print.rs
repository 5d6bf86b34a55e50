//! Whole printed forms, as a program's output has them.

use num_bigint::Sign;
use pseudo_ir::{Kind, Quoting};

use super::BYTES_PER_WORK;
use super::layout::{Layout, Step, brackets, write_quoted, write_small};
use crate::env::Env;
use crate::fault::Outcome;
use crate::image::{Class, RoutineId};
use crate::value::Value;

/// The largest buffer that is kept for the next printer.
const MOST_KEPT: usize = 1 << 16;

/// Which form a text or an object takes when it is not inside a container.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Plain,
    Quoted,
}

impl Form {
    fn method(self, class: &Class) -> Option<RoutineId> {
        match self {
            Form::Plain => class.text_method,
            Form::Quoted => class.item_method,
        }
    }
}

/// Builds the one text that an instruction prints.
///
/// An object with a text method is at first left out, and noted. [`Printer::finish`] then asks for
/// the calls, and when the instruction runs again their results are used in the same order.
pub(crate) struct Printer {
    pub(crate) text: String,
    calls: Vec<Vec<Value>>,
    answers_used: usize,
}

impl Printer {
    #[inline]
    pub(crate) fn new(env: &mut Env<'_>) -> Printer {
        let mut text = std::mem::take(&mut env.state.spare_text);
        text.clear();
        Printer { text, calls: Vec::new(), answers_used: 0 }
    }

    /// Reserves room for more bytes.
    #[inline]
    pub(crate) fn make_room(&self, env: &mut Env<'_>, bytes: usize) -> Outcome<()> {
        env.heap.reserve_text(self.text.len().saturating_add(bytes))?;
        env.work(1 + bytes / BYTES_PER_WORK)
    }

    /// Adds a text as it is.
    pub(crate) fn literal(&mut self, env: &mut Env<'_>, text: &str) -> Outcome<()> {
        self.make_room(env, text.len())?;
        self.text.push_str(text);
        Ok(())
    }

    #[inline]
    pub(crate) fn value(&mut self, env: &mut Env<'_>, value: Value, form: Form) -> Outcome<()> {
        if brackets(env.heap, env.image, value).is_none() {
            return self.leaf(env, value, form);
        }
        let mut layout = Layout::of(value);
        loop {
            match layout.step(env.heap, env.image, &mut self.text) {
                Step::Leaf(leaf) => self.leaf(env, leaf, Form::Quoted)?,
                Step::Punctuation => {
                    env.heap.reserve(self.text.len() + layout.bytes())?;
                    env.work(1)?;
                }
                Step::Done => return Ok(()),
            }
        }
    }

    fn leaf(&mut self, env: &mut Env<'_>, value: Value, form: Form) -> Outcome<()> {
        match value {
            Value::Char(_) | Value::Text(_) => self.characters(env, value, form),
            Value::Big(number) => {
                let digits = env.calculate(|big| big.digits(big.heap[number].magnitude()))?;
                self.make_room(env, digits.len())?;
                self.text.extend((env.heap[number].sign() == Sign::Minus).then_some('-'));
                self.text.push_str(&digits);
                Ok(())
            }
            Value::Instance(object)
                if let Some(method) = form.method(env.image.class(env.heap[object].class)) =>
            {
                self.ask(env, Value::Routine(method), value)
            }
            _ => {
                write_small(env.heap, env.image, value, &mut self.text);
                Ok(())
            }
        }
    }

    fn characters(&mut self, env: &mut Env<'_>, text: Value, form: Form) -> Outcome<()> {
        /// How many times longer an escape can be than its character.
        const MOST_GROWTH: usize = 4;
        let quoting =
            if form == Form::Plain { Quoting::Bare } else { env.conventions.style.quoting };
        let growth = if quoting == Quoting::Escaped { MOST_GROWTH } else { 1 };
        let bytes = env.heap.text(text).map_or(0, |text| text.len());
        self.make_room(env, bytes.saturating_mul(growth))?;
        write_quoted(&mut self.text, &env.heap.text(text).unwrap_or_default(), quoting);
        Ok(())
    }

    fn ask(&mut self, env: &mut Env<'_>, method: Value, object: Value) -> Outcome<()> {
        let Some(answers) = env.journal.answers() else {
            env.heap.reserve_each::<[Value; 5]>(self.calls.len())?;
            self.calls.push(vec![method, object]);
            return Ok(());
        };
        self.answers_used += 1;
        match answers.get(self.answers_used - 1) {
            Some(&answer) if env.heap.kind(answer) == Kind::Text => {
                self.characters(env, answer, Form::Plain)
            }
            Some(&answer) => {
                let (object, text, found) =
                    (env.describe(object), env.a(Kind::Text), env.describe(answer));
                let message =
                    format!("The method that prints {object} must give {text}, not {found}");
                env.mismatch(&[answer], message).into()
            }
            // A text method has added this object to what is being printed.
            None => {
                write_small(env.heap, env.image, object, &mut self.text);
                Ok(())
            }
        }
    }

    /// Hands over the text, once it is whole.
    #[inline]
    pub(crate) fn finish<T>(
        self,
        env: &mut Env<'_>,
        take: impl FnOnce(&mut Env<'_>, &str) -> Outcome<T>,
    ) -> Outcome<T> {
        let Printer { text, calls, answers_used } = self;
        if !calls.is_empty() || answers_used > 0 {
            env.call_each(|_| Ok(calls))?;
        }
        let result = take(env, &text);
        if text.capacity() <= MOST_KEPT {
            env.state.spare_text = text;
        }
        result
    }

    pub(crate) fn into_value(self, env: &mut Env<'_>) -> Outcome<Value> {
        if self.text.len() > MOST_KEPT && self.calls.is_empty() {
            return env.heap.add_text(self.text);
        }
        self.finish(env, |env, text| env.heap.add_text(text))
    }
}

/// The printed forms of some values, as one text.
pub(crate) fn template(env: &mut Env<'_>, pieces: &[Value]) -> Outcome<Value> {
    if let [text @ (Value::Char(_) | Value::Text(_))] = pieces {
        return Ok(*text);
    }
    let mut printer = Printer::new(env);
    pieces.iter().try_for_each(|&piece| printer.value(env, piece, Form::Plain))?;
    printer.into_value(env)
}
