//! Filling the fields of a template, as Python's `str.format` does.

use pseudo_source::{Code, wording};

use super::binding::invalid;
use super::format::write_formatted;
use crate::env::{Arguments, Env};
use crate::fault::{Failure, Fault, Outcome};
use crate::ops::{self, Form, Printer};
use crate::value::Value;

pub(super) fn fill_template(
    env: &mut Env<'_>,
    template: Value,
    values: &[Value],
    arguments: Arguments<'_>,
) -> Outcome<Value> {
    let template = env.owned_text(template)?;
    let mut filler =
        Filler { printer: Printer::new(env), values, arguments, numbering: Numbering::Unknown };
    filler.fill(env, &template, false)?;
    filler.printer.into_value(env)
}

/// A template numbers all its fields, or none.
enum Numbering {
    Unknown,
    Written,
    Next(usize),
}

struct Filler<'a> {
    printer: Printer,
    values: &'a [Value],
    arguments: Arguments<'a>,
    numbering: Numbering,
}

fn malformed(field: &str) -> Failure {
    invalid(format!("`{{{}}}` is not a field that can be filled in", wording::brief(field)))
}

/// The length of a field that starts just after its `{`, without its `}`.
fn field_length(text: &str) -> Option<usize> {
    let mut depth = 1;
    text.bytes().position(|byte| {
        depth += i64::from(byte == b'{') - i64::from(byte == b'}');
        depth == 0
    })
}

impl Filler<'_> {
    /// A field's layout may have fields, but theirs may not.
    fn fill(&mut self, env: &mut Env<'_>, mut template: &str, is_layout: bool) -> Outcome<()> {
        while let Some(at) = template.find(['{', '}']) {
            let (brace, rest) = template[at..].split_at(1);
            self.printer.literal(env, &template[..at])?;
            if let Some(rest) = rest.strip_prefix(brace) {
                self.printer.text.push_str(brace);
                template = rest;
            } else if let Some(length) = field_length(rest).filter(|_| brace == "{") {
                self.field(env, &rest[..length], is_layout)?;
                template = &rest[length + 1..];
            } else {
                return invalid(format!("A `{brace}` in this template has no partner"))
                    .help(format!("To print the bracket itself, write `{brace}{brace}`."))
                    .into();
            }
        }
        self.printer.literal(env, template)
    }

    /// `path[!conversion][:layout]`.
    fn field(&mut self, env: &mut Env<'_>, field: &str, is_in_layout: bool) -> Outcome<()> {
        let (head, layout) = field.split_once(':').unwrap_or((field, ""));
        let (path, form) = match head.split_once('!') {
            None => (head, None),
            Some((path, "s")) => (path, Some(Form::Plain)),
            Some((path, "r")) => (path, Some(Form::Quoted)),
            Some(_) => return malformed(field).into(),
        };
        if is_in_layout && layout.contains('{') {
            return malformed(field).into();
        }
        let mut value = self.follow(env, path)?;
        let mark = self.printer.text.len();
        if let Some(form) = form {
            self.printer.value(env, value, form)?;
            value = env.heap.add_text(self.printer.text.split_off(mark))?;
        }
        self.fill(env, layout, true)?;
        let layout = self.printer.text.split_off(mark);
        write_formatted(env, &mut self.printer, value, &layout)
    }

    /// The value of an argument, and then of each `[index]` or `.field` after it.
    fn follow(&mut self, env: &mut Env<'_>, path: &str) -> Outcome<Value> {
        fn first_name(text: &str) -> (&str, &str) {
            text.split_at(text.find(['.', '[']).unwrap_or(text.len()))
        }
        let (name, mut rest) = first_name(path);
        let mut value = self.argument(name)?;
        while !rest.is_empty() {
            env.work(1)?;
            if let Some((key, after)) = rest.strip_prefix('[').and_then(|rest| rest.split_once(']'))
            {
                let key = key
                    .parse::<u32>()
                    .map_or_else(|_| env.heap.add_text(key), |at| Ok(Value::Int(at.into())))?;
                value =
                    ops::get_index(env, value, &[key]).map_err(|fault| about_field(fault, path))?;
                rest = after;
            } else {
                let (name, after) =
                    first_name(rest.strip_prefix('.').ok_or_else(|| malformed(path))?);
                (value, rest) = (member(env, value, name)?, after);
            }
        }
        Ok(value)
    }

    fn argument(&mut self, name: &str) -> Outcome<Value> {
        let position = match (name.parse::<usize>(), &self.numbering) {
            (Err(_), _) if !name.is_empty() => {
                let found = self.arguments.named().find(|(given, _)| &***given == name);
                let message = || format!("No value was given for `{{{}}}`", wording::brief(name));
                return found
                    .map(|(_, value)| value)
                    .ok_or_else(|| Failure::new(Code::MissingKey, message()).into());
            }
            (Ok(position), Numbering::Unknown | Numbering::Written) => position,
            (Err(_), Numbering::Unknown) => 0,
            (Err(_), Numbering::Next(position)) => *position,
            _ => return invalid("This template numbers some of its fields, but not all").into(),
        };
        self.numbering =
            if name.is_empty() { Numbering::Next(position + 1) } else { Numbering::Written };
        self.values.get(position).copied().ok_or_else(|| {
            let (needed, given) =
                (wording::count(position.saturating_add(1), "value"), self.values.len());
            Failure::new(
                Code::IndexOutOfBounds,
                format!("This template needs {needed}, but got {given}"),
            )
            .into()
        })
    }
}

fn member(env: &Env<'_>, owner: Value, name: &str) -> Outcome<Value> {
    if let Value::Instance(instance) = owner {
        let names = &env.image.class(env.heap[instance].class).fields;
        let mut fields = names.iter().zip(env.heap.fields(instance));
        if let Some((_, &value)) = fields.find(|&(&symbol, _)| &**env.image.name(symbol) == name)
            && !matches!(value, Value::Unset)
        {
            return Ok(value);
        }
    }
    let (owner, field, name) =
        (env.kind_name(owner), env.conventions.words.field, wording::brief(name));
    Failure::new(Code::UnknownMember, format!("This {owner} has no {field} called `{name}`")).into()
}

/// A failure that names an operand, reworded for a field of the template.
fn about_field(mut fault: Box<Fault>, path: &str) -> Box<Fault> {
    if let Fault::Failure(failure) = &mut *fault {
        failure.values.clear();
        if failure.subject.take().is_some() {
            failure.message =
                format!("The value for `{{{}}}` {}", wording::brief(path), failure.message);
        }
    }
    fault
}
