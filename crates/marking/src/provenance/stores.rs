//! Says where an expression stores its operands: in a variable, a container or a parameter.

use std::collections::{HashMap, HashSet};

use pseudo_ir::{Expr, ExprKind, FunctionId, Home, Intrinsic, Name, Program, StmtKind, VariableId};

/// Somewhere that values are kept. All the fields of one name are one cell.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Cell {
    Variable(VariableId),
    Field(Name),
    Result(FunctionId),
}

pub(super) fn cell_of(place: &Expr) -> Option<Cell> {
    match &place.kind {
        ExprKind::Variable(variable) => Some(Cell::Variable(*variable)),
        ExprKind::Field { name, .. } => Some(Cell::Field(name.clone())),
        ExprKind::Index { target, .. }
        | ExprKind::Dereference(target)
        | ExprKind::Reference(target) => cell_of(target),
        _ => None,
    }
}

pub(super) struct Stores<'a> {
    program: &'a Program,
    methods: HashMap<&'a str, Vec<FunctionId>>,
    initial_values: HashMap<&'a str, Vec<&'a Expr>>,
    /// The routines that have more than one `Return`.
    choosers: HashSet<FunctionId>,
}

impl<'a> Stores<'a> {
    pub(super) fn new(program: &'a Program) -> Stores<'a> {
        let (mut methods, mut initial_values) = (HashMap::new(), HashMap::new());
        for class in program.classes.values() {
            for method in &class.methods {
                methods.entry(&*method.name).or_insert_with(Vec::new).push(method.function);
            }
            for field in class.fields.iter().filter(|_| !class.is_record) {
                initial_values
                    .entry(&*field.name)
                    .or_insert_with(Vec::new)
                    .push(&field.initial_value);
            }
        }
        let choosers = program.functions.iter().filter_map(|(id, function)| {
            let mut returns = 0;
            pseudo_ir::visit::statements(&function.body, &mut |it| {
                returns += usize::from(matches!(it.kind, StmtKind::Return(_)))
            });
            (returns > 1).then_some(id)
        });
        Stores { program, methods, initial_values, choosers: choosers.collect() }
    }

    pub(super) fn has_several_results(&self, function: FunctionId) -> bool {
        self.choosers.contains(&function)
    }

    pub(super) fn initial_values(&self, field: &str) -> impl Iterator<Item = &'a Expr> {
        self.initial_values.get(field).into_iter().flatten().copied()
    }

    /// The program's own routines that an expression may call.
    pub(super) fn callees(&self, call: &Expr) -> Vec<FunctionId> {
        match &call.kind {
            ExprKind::Call { function, .. } | ExprKind::New { constructor: Some(function), .. } => {
                vec![*function]
            }
            ExprKind::CallMethod { name, .. } => {
                self.methods.get(&**name).cloned().unwrap_or_default()
            }
            _ => Vec::new(),
        }
    }

    /// The cells that an expression stores in, each with the position of the operand that it gets.
    pub(super) fn targets(&self, expr: &Expr) -> Vec<(Cell, usize)> {
        use ExprKind::*;
        use pseudo_ir::Intrinsic::{Add, Append, Extend, Insert};
        match &expr.kind {
            Assign { target, .. } | Overwrite { target, .. } | Update { target, .. } => {
                match &target.kind {
                    Tuple(places) => {
                        places.iter().filter_map(cell_of).map(|cell| (cell, 1)).collect()
                    }
                    _ => Vec::from_iter(cell_of(target).map(|cell| (cell, 1))),
                }
            }
            Call { arguments, .. } | New { arguments, .. } | CallMethod { arguments, .. }
                if built_in(expr, self).is_none() =>
            {
                let first_argument = usize::from(matches!(expr.kind, CallMethod { .. }));
                let passed = |callee: FunctionId| {
                    let function = &self.program.functions[callee];
                    let has_receiver = !matches!(expr.kind, Call { .. })
                        && !matches!(function.home, Home::Static(_));
                    let parameters = function.parameters.iter().map(|it| it.variable);
                    let by_position = parameters
                        .clone()
                        .skip(has_receiver.into())
                        .map(Some)
                        .chain(std::iter::repeat(None));
                    let by_name = arguments.named.iter().map(move |(name, _)| {
                        parameters.clone().find(|&it| self.program.variables[it].name == *name)
                    });
                    let receivers = by_position.take(arguments.positional.len()).chain(by_name);
                    receivers
                        .zip(first_argument..)
                        .filter_map(|(it, position)| Some((Cell::Variable(it?), position)))
                };
                self.callees(expr).into_iter().flat_map(passed).collect()
            }
            _ => match built_in(expr, self) {
                Some((Append | Extend | Insert | Add, Some(container))) => {
                    let mut operands = 0;
                    expr.each_operand(|_| operands += 1);
                    Vec::from_iter(cell_of(container).map(|cell| (cell, operands - 1)))
                }
                _ => Vec::new(),
            },
        }
    }
}

/// The intrinsic that an expression calls, as a function or as a method, and its first argument.
pub(super) fn built_in<'e>(
    call: &'e Expr,
    stores: &Stores<'_>,
) -> Option<(Intrinsic, Option<&'e Expr>)> {
    match &call.kind {
        ExprKind::Intrinsic { intrinsic, arguments } => {
            Some((*intrinsic, arguments.positional.first()))
        }
        ExprKind::CallMethod { receiver, name, .. } if !stores.methods.contains_key(&**name) => {
            let mut methods = stores.program.conventions.methods.iter();
            methods
                .find(|method| method.name.eq_ignore_ascii_case(name))
                .map(|method| (method.intrinsic, Some(&**receiver)))
        }
        _ => None,
    }
}
