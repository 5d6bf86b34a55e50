//! Writes inferred types into the IR of a program that declares none, so that it gets faster code.
//!
//! ```text
//! half(n: any) = n / 2: any           half(n: int) = n / 2: real
//! x: any = half(3)               =>   x: real = half(3)
//! y: any = [x][0]                     y: any = [x][0]
//! ```

use std::sync::Arc;

use pseudo_ir::{ExprKind, Program, Type};

use super::regions::Value;
use super::solver::Solver;
use super::{Numbers, Precision, Shapes};

/// The type of what holds null at some times, and values of one type at others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nullable {
    KeepsType,
    IsAny,
}

/// Replaces `Any` with the inferred type, in every variable and expression that has one.
pub fn annotate_types(program: &mut Program, precision: Precision, nullable: Nullable) {
    program.number_expressions();
    let mut has_arrays = false;
    program.each_expression(|_, expr| has_arrays |= matches!(expr.ty, Type::Array(_)));
    let ignored = Shapes::NULL.when(nullable == Nullable::KeepsType);
    let narrow = |ty: &mut Type, value: Value| {
        if *ty == Type::Any {
            *ty = static_type(value.within(Shapes::ALL - ignored), has_arrays);
        }
    };

    let mut solver = Solver::new(program, precision, Numbers::AsTyped);
    solver.solve();
    let held: Vec<_> = program.variables.ids().map(|id| solver.read(solver.cell(id))).collect();
    let values = solver.values;

    for (id, value) in program.variables.ids().zip(held) {
        narrow(&mut program.variables[id].ty, value);
    }
    let variables: Vec<_> = program.variables.values().map(|it| it.ty.clone()).collect();
    program.each_root_mut(|_, part| {
        part.rewrite(&mut |expr| match (&expr.kind, values.get(expr.id)) {
            (ExprKind::Variable(id), _) => expr.ty = variables[id.index()].clone(),
            (_, Some(&value)) => narrow(&mut expr.ty, value),
            (_, None) => {}
        })
    });
}

/// The narrowest type that covers a value. One that is never computed, or only null, stays `Any`.
fn static_type(value: Value, has_arrays: bool) -> Type {
    match value.shapes {
        Shapes::NONE => Type::Any,
        Shapes::BOOL => Type::Bool,
        Shapes::REAL => Type::Real,
        Shapes::ROUNDED => Type::Rounded,
        shapes if shapes.is_only(Shapes::INT) => Type::Int,
        shapes if shapes.is_only(Shapes::NUMBER) => Type::Number,
        Shapes::TEXT => Type::Text,
        Shapes::DATE => Type::Date,
        // Lists and arrays share a shape.
        Shapes::LIST if !has_arrays => Type::List,
        Shapes::VECTOR => Type::Vector,
        Shapes::TUPLE => Type::Tuple,
        Shapes::SET => Type::Set(Arc::new(Type::Any)),
        Shapes::MAP => Type::map(Type::Any, Type::Any, None),
        Shapes::OBJECT => value.class.map_or(Type::Any, Type::Instance),
        _ => Type::Any,
    }
}
