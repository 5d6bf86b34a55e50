//! Matching arguments to an intrinsic's parameters, and checking their kinds.

use pseudo_ir::{Intrinsic, Kind, Signature};
use pseudo_source::{Code, suggest, wording};

use crate::env::{Arguments, Env};
use crate::fault::{Failure, Outcome};
use crate::heap::{Handle, List, ListKind, Table, TextView};
use crate::ops::BYTES_PER_WORK;
use crate::value::Value;

const MOST_PARAMETERS: usize = 5;

/// The arguments of a call, in the order of the signature.
pub(super) struct Given<'a> {
    /// `Unset` for one that was left out.
    pub(super) parameters: [Value; MOST_PARAMETERS],
    /// The further arguments of a variadic intrinsic.
    pub(super) rest: &'a [Value],
    /// For an intrinsic that takes any names.
    pub(super) arguments: Arguments<'a>,
}

#[inline]
pub(super) fn bind<'a>(
    env: &Env<'_>,
    intrinsic: Intrinsic,
    arguments: Arguments<'a>,
) -> Outcome<Given<'a>> {
    let signature = intrinsic.signature();
    let positional = arguments.positional();
    let places =
        signature.required.len() + if signature.variadic { 0 } else { signature.optional.len() };
    let (placed, rest) = positional.split_at(places.min(positional.len()));
    let mut parameters = [Value::Unset; MOST_PARAMETERS];
    parameters.iter_mut().zip(placed).for_each(|(parameter, &value)| *parameter = value);
    let takes_any_names =
        matches!(intrinsic, Intrinsic::FillTemplate | Intrinsic::ToMap | Intrinsic::UpdateMap);
    if !arguments.names.is_empty() && !takes_any_names {
        bind_names(env, signature, arguments, &mut parameters)?;
    }
    let is_missing = |parameter: &Value| matches!(parameter, Value::Unset);
    if let Some(missing) = parameters.iter().take(signature.required.len()).position(is_missing) {
        let (argument, name) = (env.conventions.words.argument, signature.required[missing]);
        return wrong_arguments(format!("This call is missing its `{name}` {argument}")).into();
    }
    if !rest.is_empty() && !signature.variadic {
        let extra = wording::count(rest.len(), env.conventions.words.argument);
        return wrong_arguments(format!("This call has {extra} too many")).into();
    }
    Ok(Given { parameters, rest, arguments })
}

fn bind_names(
    env: &Env<'_>,
    signature: Signature,
    arguments: Arguments<'_>,
    parameters: &mut [Value],
) -> Outcome<()> {
    let argument = env.conventions.words.argument;
    let names = || signature.required.iter().chain(signature.optional).copied();
    for (name, value) in arguments.named() {
        match names().zip(&mut *parameters).find(|(known, _)| *known == &**name) {
            Some((_, parameter @ Value::Unset)) => *parameter = value,
            Some(_) => {
                return wrong_arguments(format!("This call gives the `{name}` {argument} twice"))
                    .into();
            }
            None => {
                let failure =
                    wrong_arguments(format!("This function has no {argument} called `{name}`"));
                let help =
                    suggest::closest(name, names()).map(|near| format!("Did you mean `{near}`?"));
                return Failure { help, ..failure }.into();
            }
        }
    }
    Ok(())
}

pub(super) fn wrong_arguments(message: String) -> Failure {
    Failure::new(Code::WrongArguments, message)
}

pub(super) fn invalid(message: impl Into<String>) -> Failure {
    Failure::new(Code::InvalidValue, message)
}

/// An argument, unless it was left out.
pub(super) fn present(argument: Value) -> Option<Value> {
    Some(argument).filter(|argument| !matches!(argument, Value::Unset))
}

/// An argument, unless it was left out or is null.
pub(super) fn chosen(argument: Value) -> Option<Value> {
    present(argument).filter(|argument| !matches!(argument, Value::Null))
}

impl Env<'_> {
    #[inline]
    pub(super) fn text(&self, value: Value) -> Outcome<TextView<'_>> {
        self.heap.text(value).ok_or_else(|| self.expected_kind(Kind::Text, value).into())
    }

    /// A text that is about to be gone through, which is counted as work.
    pub(super) fn scan(&mut self, value: Value) -> Outcome<TextView<'_>> {
        self.work(self.text(value)?.len() / BYTES_PER_WORK)?;
        self.text(value)
    }

    /// A copy of a text, to be read while the heap changes.
    pub(super) fn owned_text(&mut self, value: Value) -> Outcome<String> {
        self.heap.hold(self.text(value)?.len())?;
        Ok(String::from(&*self.scan(value)?))
    }

    #[inline]
    pub(super) fn characters_in(&self, text: Value) -> Outcome<usize> {
        self.heap.text_length(text).ok_or_else(|| self.expected_kind(Kind::Text, text).into())
    }

    pub(super) fn integer_or(&self, argument: Value, default: i64) -> Outcome<i64> {
        chosen(argument).map_or(Ok(default), |value| self.integer(value))
    }

    /// An integer that must fit 64 bits, where clamping it would give a wrong answer.
    pub(super) fn small_integer(&self, value: Value, purpose: &str) -> Outcome<i64> {
        self.whole(value)?.exact().ok_or_else(|| self.too_large_for(value, purpose).into())
    }

    #[cold]
    pub(super) fn too_large_for(&self, number: Value, purpose: &str) -> Failure {
        invalid(format!("{} is too large for {purpose}", self.brief(number)))
    }

    /// A list or a vector.
    #[inline]
    pub(super) fn list(&self, value: Value) -> Outcome<Handle<List>> {
        match value {
            Value::List(list) if self.heap[list].kind != ListKind::Tuple => Ok(list),
            _ => self.expected_kind(Kind::List, value).into(),
        }
    }

    /// A list, a vector or a tuple.
    pub(super) fn sequence(&self, value: Value) -> Outcome<Handle<List>> {
        match value {
            Value::List(list) => Ok(list),
            _ => self
                .expected(&format!("{} or {}", self.a(Kind::List), self.a(Kind::Text)), value)
                .into(),
        }
    }

    #[inline]
    pub(super) fn map(&self, value: Value) -> Outcome<Handle<Table>> {
        match value {
            Value::Map(map) => Ok(map),
            _ => self.expected_kind(Kind::Map, value).into(),
        }
    }

    #[inline]
    pub(super) fn set(&self, value: Value) -> Outcome<Handle<Table>> {
        match value {
            Value::Set(set) => Ok(set),
            _ => self.expected_kind(Kind::Set, value).into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_signature_has_room() {
        for intrinsic in Intrinsic::ALL {
            let Signature { required, optional, .. } = intrinsic.signature();
            assert!(required.len() + optional.len() <= MOST_PARAMETERS, "{intrinsic:?}");
        }
    }
}
