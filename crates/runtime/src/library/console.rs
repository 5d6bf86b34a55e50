//! Printing, and reading what is typed.

use std::io;

use pseudo_ir::{Bounds, Type};
use pseudo_source::Code;

use super::binding::{chosen, present};
use crate::Input;
use crate::env::Env;
use crate::fault::{Failure, Fault, Outcome};
use crate::heap::{Array, Elements};
use crate::ops::{Form, Printer};
use crate::value::Value;

/// How far an `Input` had got when it had to be run again.
#[derive(Default)]
pub(super) enum Reading {
    #[default]
    NotBegun,
    Prompted,
    /// There was no room for this line.
    Holding(String),
}

#[inline]
fn emit(env: &mut Env<'_>, text: &str) -> Outcome<()> {
    env.meter.output(text.len())?;
    env.host.write(text).or_else(|error| unwritten(env, &error))
}

#[cold]
fn unwritten(env: &mut Env<'_>, error: &io::Error) -> Outcome<()> {
    if error.kind() == io::ErrorKind::BrokenPipe {
        return Err(Fault::OutputClosed.into());
    }
    env.meter.poll(env.host)?;
    Failure::new(Code::FileError, format!("The output could not be written: {error}")).into()
}

pub(super) fn write(env: &mut Env<'_>, values: &[Value], form: Form, end: &str) -> Outcome<()> {
    let mut printer = Printer::new(env);
    values.iter().try_for_each(|&value| printer.value(env, value, form))?;
    printer.text.push_str(end);
    printer.finish(env, emit)
}

pub(super) fn print(
    env: &mut Env<'_>,
    values: &[Value],
    separator: Value,
    end: Value,
) -> Outcome<()> {
    let text_or = |argument, usual| match chosen(argument) {
        Some(text) => env.text(text).map(|_| text),
        None => Ok(Value::Char(usual)),
    };
    let (separator, end) = (text_or(separator, ' ')?, text_or(end, '\n')?);
    let mut printer = Printer::new(env);
    for (position, &value) in values.iter().enumerate() {
        if position > 0 {
            printer.value(env, separator, Form::Plain)?;
        }
        printer.value(env, value, Form::Plain)?;
    }
    printer.value(env, end, Form::Plain)?;
    printer.finish(env, emit)
}

pub(super) fn log(env: &mut Env<'_>, value: Value) -> Outcome<()> {
    let mut printer = Printer::new(env);
    printer.value(env, value, Form::Plain)?;
    printer.finish(env, |env, line| {
        env.meter.output(line.len() + 1)?;
        env.host.log(line);
        Ok(())
    })
}

pub(super) fn input(env: &mut Env<'_>, prompt: Value) -> Outcome<Value> {
    let line = match std::mem::take(&mut env.state.reading) {
        Reading::NotBegun => {
            present(prompt).map_or(Ok(()), |prompt| write(env, &[prompt], Form::Plain, ""))?;
            next_line(env)?
        }
        Reading::Prompted => next_line(env)?,
        Reading::Holding(line) => line,
    };
    if let Err(refusal) = env.heap.reserve_text(line.len()) {
        env.state.reading = Reading::Holding(line);
        return Err(refusal);
    }
    env.heap.add_text(line)
}

fn next_line(env: &mut Env<'_>) -> Outcome<String> {
    match env.host.read_line(env.heap.limit()) {
        Ok(Input::Line(line)) => Ok(line),
        Ok(Input::Pending) => {
            env.state.reading = Reading::Prompted;
            Err(Fault::NeedsInput.into())
        }
        Ok(Input::End) => {
            Failure::new(Code::EndOfInput, "The program asked for input, but there is none left")
                .help("Give it one line for each value that it reads.")
                .into()
        }
        Err(error) => {
            env.meter.poll(env.host)?;
            Failure::new(Code::FileError, format!("The input could not be read: {error}")).into()
        }
    }
}

pub(super) fn arguments(env: &mut Env<'_>) -> Outcome<Value> {
    let texts = env.host.arguments().into_iter().map(|text| env.heap.add_text(text));
    let texts: Vec<Value> = texts.collect::<Outcome<_>>()?;
    let bounds = vec![Bounds { low: 0, high: texts.len() as i64 - 1 }];
    Ok(Value::Array(env.heap.add(Array::new(Type::Text, bounds, Elements::Values(texts)))))
}
