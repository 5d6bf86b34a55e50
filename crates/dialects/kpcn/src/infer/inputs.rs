//! Decides what each `INPUT` reads, by the first of these that applies:
//!
//! 1. text, if it is converted at once or has a method called on it;
//! 2. the type that a comment on its line names;
//! 3. the type that a comment gives to another `INPUT` into the same variable;
//! 4. a number, if it is used as one;
//! 5. text.

use std::collections::{HashMap, HashSet};

use pseudo_frontend::Context;
use pseudo_ir::{Cast, Expr, ExprKind, Intrinsic, Type};
use pseudo_source::Span;

use super::each_store;
use super::holders::{Holder, as_input};
use super::known::Known;
use super::numeric_uses::NumericUses;

pub(crate) fn inputs(cx: &mut Context<'_>) {
    let types = settle(cx);
    if types.is_empty() {
        return;
    }
    let mut parse = |expr: &mut Expr| {
        if let Some(ty) = as_input(expr).and_then(|input| types.get(&input)) {
            let line = std::mem::replace(expr, Expr::invalid(expr.span));
            *expr = line.cast(Cast::Parse, ty.clone());
        }
    };
    cx.program.each_root_mut(|_, part| part.rewrite(&mut parse));
}

/// The calls that read something other than text.
fn settle(cx: &Context<'_>) -> HashMap<Span, Type> {
    let (mut calls, mut kept_as_text, mut stored_in) = (Vec::new(), HashSet::new(), HashMap::new());
    cx.program.each_expression(|_, expr| match &expr.kind {
        ExprKind::Intrinsic { intrinsic: Intrinsic::Input, .. } => calls.push(expr.span),
        ExprKind::Intrinsic {
            intrinsic: Intrinsic::ToInt | Intrinsic::ToReal | Intrinsic::ToText,
            arguments,
        } => kept_as_text.extend(arguments.positional.first().and_then(as_input)),
        ExprKind::CallMethod { receiver, .. } => kept_as_text.extend(as_input(receiver)),
        ExprKind::Assign { target, value } => {
            each_store(target, Some(value), &mut |target, value| {
                stored_in.extend(value.and_then(as_input).zip(Holder::of(target)))
            })
        }
        _ => {}
    });
    calls.retain(|call| !kept_as_text.contains(call));
    if calls.is_empty() {
        return HashMap::new();
    }

    let comments = cx.program.comments.iter();
    let named_on_line: HashMap<usize, Type> = comments
        .filter_map(|it| Some((cx.sources.line(it.span), type_named_in(&it.text)?)))
        .collect();
    let from_comment = |call: &Span| named_on_line.get(&cx.sources.line(*call));
    let mut of_holder = HashMap::new();
    for call in &calls {
        if let Some((holder, ty)) = stored_in.get(call).zip(from_comment(call)) {
            let earliest = of_holder.entry(holder).or_insert((call, ty));
            if call < earliest.0 {
                *earliest = (call, ty);
            }
        }
    }

    let named =
        |call: &Span| from_comment(call).or_else(|| Some(of_holder.get(stored_in.get(call)?)?.1));
    let texts = calls.iter().filter(|call| named(call) == Some(&Type::Text));
    let known = Known::of(&cx.program, texts.map(|&call| Holder::Input(call)));
    let mut uses = NumericUses::of(&cx.program, known);
    let is_number = |uses: &NumericUses<'_>, call: &Span| {
        [&Holder::Input(*call)]
            .into_iter()
            .chain(stored_in.get(call))
            .any(|it| uses.numbers.has(it))
    };
    let untyped = calls.iter().filter(|call| named(call).is_none() && !is_number(&uses, call));
    uses.mark_products(untyped.map(|&call| Holder::Input(call)).collect());
    let type_of = |call: &Span| {
        let by_use = is_number(&uses, call).then_some(Type::Number);
        named(call).cloned().or(by_use).filter(|ty| *ty != Type::Text)
    };
    calls.iter().filter_map(|call| Some((*call, type_of(call)?))).collect()
}

fn type_named_in(comment: &str) -> Option<Type> {
    let mut words = comment.split(|c: char| !c.is_alphanumeric() && c != '_');
    words.find_map(|word| match word.to_lowercase().as_str() {
        "integer" | "int" | "whole" => Some(Type::Int),
        "float" | "floating" | "real" | "decimal" => Some(Type::Real),
        "number" | "numeric" => Some(Type::Number),
        "string" | "text" => Some(Type::Text),
        "boolean" | "bool" => Some(Type::Bool),
        _ => None,
    })
}
