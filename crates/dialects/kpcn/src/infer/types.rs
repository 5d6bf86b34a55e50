//! Proves types, which choose fast code. A variable's type covers everything that is stored in it
//! anywhere, so the program is read again and again until no type widens.

use pseudo_frontend::Context;
use pseudo_ir::visit::PartMut;
use pseudo_ir::{
    Arguments, Expr, ExprKind, FunctionId, Home, Intrinsic, Outcome, Owner, Program, Stmt,
    StmtKind, Type, UnaryOp, VariableId, VariableRole,
};

use super::each_store;
use super::operations::{self, UNREACHED, join};

/// A program that needs more readings is left with its variables' types open.
const MOST_READINGS: usize = 12;

pub(crate) fn types(cx: &mut Context<'_>) {
    let program = &mut cx.program;
    let mut types = Types::new(program);
    // A later entry of a session may store anything in a variable, or pass anything to a function.
    let is_settled = !cx.options.interactive && (0..MOST_READINGS).any(|_| !types.read(program));
    if !is_settled {
        types.variables = program.variables.values().map(|variable| variable.ty.clone()).collect();
        types.results.fill(Type::Any);
        types.read(program);
    }
    let close = |ty: &mut Type| {
        if *ty == UNREACHED {
            *ty = Type::Any;
        }
    };
    program.each_root_mut(|_, part| part.rewrite(&mut |expr| close(&mut expr.ty)));
    for (id, mut ty) in program.variables.ids().zip(types.variables) {
        close(&mut ty);
        program.variables[id].ty = ty;
    }
}

struct Types {
    variables: Vec<Type>,
    results: Vec<Type>,
    parameters: Vec<Vec<VariableId>>,
    owner: Owner,
    /// The type of `ExprKind::Previous`.
    previous: Type,
    has_widened: bool,
    has_specials: bool,
}

impl Types {
    fn new(program: &Program) -> Types {
        let variables = program.variables.values().map(|variable| match variable.role {
            VariableRole::Plain => UNREACHED,
            _ => variable.ty.clone(),
        });
        let mut types = Types {
            variables: variables.collect(),
            results: Vec::new(),
            parameters: Vec::new(),
            owner: Owner::Main,
            previous: Type::Any,
            has_widened: false,
            has_specials: program.has_specials(),
        };
        for (id, function) in program.functions.iter() {
            let can_give_null =
                function.result == Outcome::Nothing || can_reach_end(&function.body);
            types.results.push(if can_give_null { Type::Null } else { UNREACHED });
            let written = function
                .parameters
                .iter()
                .filter(|it| program.variables[it.variable].role == VariableRole::Plain);
            types.parameters.push(written.map(|parameter| parameter.variable).collect());
            if function.home != Home::TopLevel {
                types.open_parameters(id);
            }
            for parameter in &function.parameters {
                if let Some(default) = &parameter.default {
                    types.store(parameter.variable, &default.ty);
                }
            }
        }
        types
    }

    /// Gives every expression its type as things stand, and says whether anything has widened.
    fn read(&mut self, program: &mut Program) -> bool {
        program.each_root_mut(|owner, part| {
            self.owner = owner;
            self.part(part);
        });
        std::mem::take(&mut self.has_widened)
    }

    fn store(&mut self, variable: VariableId, ty: &Type) {
        self.has_widened |= widen(&mut self.variables[variable.index()], ty);
    }

    fn store_in(&mut self, target: &Expr, ty: &Type) {
        if let ExprKind::Variable(variable) = target.kind {
            self.store(variable, ty);
        }
    }

    /// For a function that may be called from anywhere. Its calls then need no more attention.
    fn open_parameters(&mut self, function: FunctionId) {
        for parameter in std::mem::take(&mut self.parameters[function.index()]) {
            self.store(parameter, &Type::Any);
        }
    }

    fn part(&mut self, part: PartMut<'_>) {
        match part {
            PartMut::Expr(expr) => self.expression(expr),
            PartMut::Block(block) => {
                block.iter_mut().for_each(|statement| self.statement(statement))
            }
        }
    }

    fn statement(&mut self, statement: &mut Stmt) {
        if let StmtKind::Count(count) = &statement.kind {
            self.store_in(&count.counter, &Type::Int);
        }
        statement.each_part_mut(|part| self.part(part));
        match (&statement.kind, self.owner) {
            (StmtKind::Declare { variable, start }, _) => self.store(*variable, &start.ty),
            (StmtKind::ForEach(each), _) => {
                let item = match each.source.kind {
                    ExprKind::Intrinsic { intrinsic: Intrinsic::Range, .. } => Type::Int,
                    _ => operations::item(&each.source.ty),
                };
                self.store_in(&each.target, &item);
                if let ExprKind::Tuple(_) = each.target.kind {
                    self.assign(&each.target, None);
                }
            }
            (StmtKind::Return(value), Owner::Function(function)) => {
                let ty = value.as_ref().map_or(&Type::Null, |value| &value.ty);
                self.has_widened |= widen(&mut self.results[function.index()], ty);
            }
            _ => {}
        }
    }

    fn assign(&mut self, target: &Expr, value: Option<&Expr>) {
        each_store(target, value, &mut |target, value| {
            self.store_in(target, value.map_or(&Type::Any, |value| &value.ty))
        });
    }

    fn expression(&mut self, expr: &mut Expr) {
        if let ExprKind::Stages(stages) = &mut expr.kind {
            let outer = self.previous.clone();
            for stage in stages {
                self.expression(stage);
                self.previous = stage.ty.clone();
            }
            expr.ty = std::mem::replace(&mut self.previous, outer);
        } else {
            expr.each_operand_mut(|operand| self.expression(operand));
            expr.ty = self.result(expr);
        }
    }

    /// The type of an expression whose operands have theirs. It notes what the expression stores.
    fn result(&mut self, expr: &Expr) -> Type {
        match &expr.kind {
            ExprKind::Variable(variable) => self.variables[variable.index()].clone(),
            ExprKind::Previous => self.previous.clone(),
            ExprKind::Index { target, .. } => operations::item(&target.ty),
            ExprKind::Assign { target, value } => {
                self.assign(target, Some(value));
                value.ty.clone()
            }
            ExprKind::Update { target, op, value, .. } => {
                let ty = operations::binary(*op, &target.ty, value);
                self.store_in(target, if self.may_be_special(expr) { &Type::Any } else { &ty });
                target.ty.clone()
            }
            ExprKind::Unary { op: UnaryOp::Negate | UnaryOp::Plus, .. }
            | ExprKind::Binary { .. }
            | ExprKind::Intrinsic {
                intrinsic: Intrinsic::Abs | Intrinsic::Round | Intrinsic::Pow | Intrinsic::DivMod,
                ..
            } if self.may_be_special(expr) => Type::Any,
            ExprKind::Unary { op, operand } => operations::unary(*op, &operand.ty),
            ExprKind::Binary { op, left, right } => operations::binary(*op, &left.ty, right),
            ExprKind::Logical { left, right, .. } => join(&left.ty, &right.ty),
            ExprKind::Comparisons { .. } => Type::Bool,
            ExprKind::List(_) => Type::List,
            ExprKind::Tuple(_) => Type::Tuple,
            ExprKind::Set(_) => operations::set(),
            ExprKind::Map(_) => operations::map(),
            ExprKind::New { class, .. } => Type::Instance(*class),
            ExprKind::Call { function, arguments } => {
                self.pass(*function, arguments);
                self.results[function.index()].clone()
            }
            ExprKind::CallMethod { receiver, name, arguments } => {
                operations::method(&receiver.ty, name, arguments.values().count())
            }
            ExprKind::Intrinsic { intrinsic, arguments } => {
                let first = arguments.positional.first().map_or(&Type::Any, |first| &first.ty);
                operations::intrinsic(*intrinsic, first, arguments.values().count())
            }
            ExprKind::Closure { function, .. } => {
                self.open_parameters(*function);
                Type::Any
            }
            ExprKind::Constant(constant) => constant.ty(),
            _ => expr.ty.clone(),
        }
    }

    /// Whether an operand may be an object, whose method for the operation may give anything.
    fn may_be_special(&self, operation: &Expr) -> bool {
        let mut has_object = false;
        operation.each_operand(|it| has_object |= matches!(it.ty, Type::Any | Type::Instance(_)));
        has_object && self.has_specials
    }

    fn pass(&mut self, function: FunctionId, arguments: &Arguments) {
        if !arguments.named.is_empty() {
            return self.open_parameters(function);
        }
        let parameters = &self.parameters[function.index()];
        for (parameter, argument) in parameters.iter().zip(&arguments.positional) {
            self.has_widened |= widen(&mut self.variables[parameter.index()], &argument.ty);
        }
    }
}

/// Says whether the type changed.
fn widen(ty: &mut Type, to_cover: &Type) -> bool {
    let wider = join(ty, to_cover);
    std::mem::replace(ty, wider) != *ty
}

fn can_reach_end(block: &[Stmt]) -> bool {
    match block.last().map(|last| &last.kind) {
        Some(StmtKind::Return(_)) => false,
        Some(StmtKind::If { arms, otherwise, .. }) => {
            can_reach_end(otherwise) || arms.iter().any(|arm| can_reach_end(&arm.body))
        }
        _ => true,
    }
}

#[cfg(test)]
mod tests {
    use pseudo_frontend::{NoImports, Options, elaborate};

    use super::*;

    fn type_of_x(source: &str, options: Options) -> Type {
        let elaborated = elaborate(&crate::FRONTEND, "test", source, options, &mut NoImports);
        assert_eq!(elaborated.diagnostics, []);
        let mut variables = elaborated.program.variables.values();
        variables.find(|variable| &*variable.name == "x").unwrap().ty.clone()
    }

    #[test]
    fn a_variable_covers_all_that_is_stored_in_it() {
        let cases = [
            ("VAR x = 1\nx += 2", Type::Int),
            ("VAR x = 1\nx /= 2", Type::Number),
            ("VAR x = 2 ^ -1", Type::Number),
            ("VAR x = [0][0] * 2", Type::Any),
            ("VAR x = [0][0] * 2.0", Type::Real),
            ("VAR x, y = 'a'.upper(), 1", Type::Text),
            ("VAR x = 1\nFOR EACH x, y IN []:\n PASS", Type::Any),
            ("FUNCTION f(x):\n RETURN f(x - 1)\nf(3)", Type::Int),
            ("FUNCTION f(x=0.5):\n PASS\nf(3)", Type::Number),
            ("FUNCTION f(x):\n PASS\nf(3)\nMAP(f, 'ab')", Type::Any),
            ("FUNCTION f():\n IF INPUT():\n  RETURN 1\nVAR x = f()", Type::Any),
        ];
        for (source, ty) in cases {
            assert_eq!(type_of_x(source, Options::default()), ty, "{source}");
        }
    }

    #[test]
    fn types_that_do_not_settle_are_left_open() {
        let steps = (0..=MOST_READINGS).map(|n| format!("VAR v{n} = v{}\n", n + 1));
        let last = MOST_READINGS + 1;
        let source = format!("VAR x = 1\nx = v0\n{}VAR v{last} = 'a'", steps.collect::<String>());
        assert_eq!(type_of_x(&source, Options::default()), Type::Any);
    }

    #[test]
    fn a_session_proves_nothing_about_its_variables() {
        let session = Options { interactive: true, ..Options::default() };
        assert_eq!(type_of_x("VAR x = 1", session), Type::Any);
    }
}
