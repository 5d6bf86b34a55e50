//! The type rules. The crate's documentation states the contract that they enforce.

use pseudo_source::Span;

use super::{Invalid, Validator};
use crate::{
    Arguments, BinaryOp, Constant, Expr, ExprKind, FunctionId, Owner, ReturnType, Stmt, StmtKind,
    Truth, Type, UnaryOp, VariableRole,
};

impl Validator<'_> {
    fn require_subtype(&mut self, found: &Type, wanted: &Type, span: Span, rule: &'static str) {
        // Inference leaves `Any` on what is never computed, such as an uncalled function's values.
        let may_be_dead = *found == Type::Any && !self.program.hints.declares_types;
        if !may_be_dead && !self.program.is_subtype(found, wanted) {
            let types = Some((found.clone(), wanted.clone()));
            self.first.get_or_insert(Invalid { span, rule, types });
        }
    }

    /// A value goes somewhere that has a type.
    fn flows(&mut self, value: &Expr, wanted: &Type, rule: &'static str) {
        if !value.as_constant().is_some_and(|constant| is_member(constant, wanted)) {
            self.require_subtype(&value.ty, wanted, value.span, rule);
        }
    }

    /// An expression's own type must include whatever it can give.
    fn gives(&mut self, expr: &Expr, result: &Type, rule: &'static str) {
        self.require_subtype(result, &expr.ty, expr.span, rule);
    }

    pub(super) fn definition_types(&mut self) {
        let program = self.program;
        for parameter in program.functions.values().flat_map(|function| &function.parameters) {
            if let Some(default) = &parameter.default {
                let ty = &program.variables[parameter.variable].ty;
                self.flows(default, ty, "a default has its parameter's type");
            }
        }
        for class in program.classes.values() {
            for field in &class.fields {
                self.flows(
                    &field.initial_value,
                    &field.ty,
                    "an initial value has its field's type",
                );
            }
            for member in &class.statics {
                let ty = &program.variables[member.variable].ty;
                self.flows(&member.initial_value, ty, "an initial value has its static's type");
            }
        }
    }

    pub(super) fn statement_types(&mut self, statement: &Stmt) {
        let program = self.program;
        match &statement.kind {
            StmtKind::Declare { variable, initial_value: start } => {
                let ty = &program.variables[*variable].ty;
                self.flows(start, ty, "an initial value has its variable's type");
            }
            StmtKind::If { arms, .. } => arms.iter().for_each(|arm| self.condition(&arm.condition)),
            StmtKind::While { condition, .. } | StmtKind::Repeat { until: condition, .. } => {
                self.condition(condition)
            }
            StmtKind::Count(count) => {
                let step = count.step.as_ref().map_or(&Type::Int, |step| &step.ty);
                if let Some(counted) = arithmetic_result(BinaryOp::Add, &count.from.ty, step)
                    && (count.rule.allows_reals || counted == Type::Int)
                {
                    let (counter, rule) = (&count.counter, "a counter holds what is counted");
                    self.require_subtype(&counted, &counter.ty, counter.span, rule);
                }
            }
            StmtKind::ForEach(each) => {
                if let Type::Array(array) = &each.source.ty {
                    let (target, rule) = (&each.target, "a loop's variable holds the elements");
                    self.require_subtype(&array.element, &target.ty, target.span, rule);
                }
            }
            StmtKind::Return(value) => {
                let Owner::Function(function) = self.owner else { return };
                let ReturnType::Required(result) = &program.functions[function].result else {
                    return;
                };
                let rule = "a returned value has the function's result type";
                match value {
                    Some(value) => self.flows(value, result, rule),
                    None => self.require_subtype(&Type::Null, result, statement.span, rule),
                }
            }
            _ => {}
        }
    }

    /// Where types are declared, a front end rejects an operand of the wrong one. Where they are
    /// inferred, such a program is valid, and fails if it gets there.
    fn operand(&mut self, operand: &Expr, wanted: &Type, rule: &'static str) {
        if self.program.hints.declares_types && !matches!(operand.ty, Type::Any | Type::Null) {
            self.flows(operand, wanted, rule);
        }
    }

    fn condition(&mut self, condition: &Expr) {
        if self.program.conventions.truth == Truth::BooleansOnly {
            self.operand(condition, &Type::Bool, "a condition is a Boolean");
        }
    }

    pub(super) fn expression_types(&mut self, expr: &Expr) {
        use ExprKind::*;
        let program = self.program;
        match &expr.kind {
            Constant(constant) if !is_member(constant, &expr.ty) => {
                self.gives(expr, &constant.ty(), "a constant is of its type")
            }
            Variable(_) | Index { .. } | Field { .. } | Dereference(_) => self.place_types(expr),
            Once { variable, value } => {
                let ty = &program.variables[*variable].ty;
                self.flows(value, ty, "a stored value has its place's type");
                self.reads(expr, ty, "a place is read at its declared type");
            }
            Reference(place) => {
                let ty = Type::Reference(place.ty.clone().into());
                self.gives(expr, &ty, "a reference has its place's type");
            }
            Assign { target, value } => {
                self.store(target, value);
                self.flows(value, &expr.ty, "an assignment gives its value");
            }
            Update { target, op, value, .. } => {
                self.operands(*op, target, value);
                if let Some(result) = arithmetic_result(*op, &target.ty, &value.ty) {
                    let rule = "an updated value has its place's type";
                    self.require_subtype(&result, &program.declared_type(target), expr.span, rule);
                }
            }
            Swap(first, second) => {
                self.store(first, second);
                self.store(second, first);
            }
            Unary { op: UnaryOp::Not, operand } => {
                self.condition(operand);
                self.gives(expr, &Type::Bool, "a negation is a Boolean");
            }
            Unary { operand, .. } => {
                if let Some(result) = arithmetic_result(BinaryOp::Multiply, &operand.ty, &Type::Int)
                {
                    self.gives(expr, &result, "an operator has its result's type");
                }
            }
            Binary { op, left, right } => {
                self.operands(*op, left, right);
                if let Some(result) = self.binary_result(*op, &left.ty, &right.ty) {
                    self.gives(expr, &result, "an operator has its result's type");
                }
            }
            Logical { left, right, .. } if program.conventions.truth == Truth::BooleansOnly => {
                self.condition(left);
                self.condition(right);
                self.gives(expr, &Type::Bool, "a logical operator gives a Boolean");
            }
            Logical { left, right, .. } => {
                self.flows(left, &expr.ty, "a logical operator gives either operand");
                self.flows(right, &expr.ty, "a logical operator gives either operand");
            }
            Comparisons { .. } => self.gives(expr, &Type::Bool, "a comparison is a Boolean"),
            Conditional { condition, then, otherwise } => {
                self.condition(condition);
                self.flows(then, &expr.ty, "a conditional gives either branch");
                self.flows(otherwise, &expr.ty, "a conditional gives either branch");
            }
            Cast { how: crate::Cast::Widen, value } => {
                let widens = value.ty.is_integer() && expr.ty == Type::Real;
                self.require(widens, expr.span, "a widening takes an integer to a real");
            }
            Stages(stages) if let Some(last) = stages.last() => {
                self.flows(last, &expr.ty, "a sequence gives its last stage")
            }
            Template(_) => self.gives(expr, &Type::Text, "a template is a text"),
            List(_) => self.gives(expr, &Type::List, "a list is of its type"),
            Tuple(_) => self.gives(expr, &Type::Tuple, "a tuple is of its type"),
            Call { function, arguments } => {
                self.arguments(*function, 0, arguments);
                let result = program.functions[*function].result.ty();
                self.reads(expr, &result, "a call has its function's result type");
            }
            New { class, constructor, arguments } => {
                constructor.iter().for_each(|&function| self.arguments(function, 1, arguments));
                self.gives(expr, &Type::Instance(*class), "a new instance is of its class");
            }
            _ => {}
        }
    }

    /// A read may have a narrower type than was declared, if the front end has proved it there.
    fn reads(&mut self, expr: &Expr, declared: &Type, rule: &'static str) {
        if !self.program.is_subtype(&expr.ty, declared) {
            self.gives(expr, declared, rule);
        }
    }

    fn place_types(&mut self, place: &Expr) {
        let declared = self.program.declared_type(place);
        self.reads(place, &declared, "a place is read at its declared type");
        if let ExprKind::Index { target, indexes } = &place.kind
            && let Type::Array(array) = &target.ty
        {
            let rank = array.dimensions.len();
            let has_rank = rank == 0 || rank == indexes.len();
            self.require(has_rank, place.span, "an array has an index for each dimension");
            for index in indexes {
                self.operand(index, &Type::Number, "an array's index is a number");
            }
        }
    }

    fn store(&mut self, target: &Expr, value: &Expr) {
        let declared = self.program.declared_type(target);
        self.flows(value, &declared, "a stored value has its place's type");
    }

    fn operands(&mut self, op: BinaryOp, left: &Expr, right: &Expr) {
        let mixes = |one: &Expr, other: &Expr| one.ty.is_integer() && other.ty == Type::Real;
        let is_mixed = op.is_arithmetic() && (mixes(left, right) || mixes(right, left));
        let span = left.span.to(right.span);
        self.require(!is_mixed, span, "an integer is widened before real arithmetic");
    }

    /// The result's type, where the operands' types determine it.
    fn binary_result(&self, op: BinaryOp, left: &Type, right: &Type) -> Option<Type> {
        let may_be_object = |ty: &Type| matches!(ty, Type::Any | Type::Instance(_));
        match op {
            // An object's class may take the operator over, and give anything.
            _ if may_be_object(left) || may_be_object(right) => None,
            BinaryOp::Join => Some(Type::Text),
            BinaryOp::Add if left.is_text() && right.is_text() => Some(Type::Text),
            _ if op.is_arithmetic() => arithmetic_result(op, left, right),
            _ => Some(Type::Bool),
        }
    }

    fn arguments(&mut self, function: FunctionId, implied: usize, arguments: &Arguments) {
        let program = self.program;
        let parameters = program.functions[function].parameters.iter().skip(implied);
        let parameters = parameters.map(|parameter| &program.variables[parameter.variable]);
        let named = arguments.named.iter().filter_map(|(name, argument)| {
            Some((parameters.clone().find(|parameter| parameter.name == *name)?, argument))
        });
        for (parameter, argument) in parameters.clone().zip(&arguments.positional).chain(named) {
            let argument = match &argument.kind {
                ExprKind::Reference(place) if parameter.role == VariableRole::Alias => place,
                _ => argument,
            };
            self.flows(argument, &parameter.ty, "an argument has its parameter's type");
        }
    }
}

/// Whether a constant's value puts it in a type that is narrower than [`Constant::ty`].
fn is_member(constant: &Constant, ty: &Type) -> bool {
    match (constant, ty) {
        (Constant::Int(number), Type::Subrange(bounds)) => bounds.contains(*number),
        (Constant::Text(text), Type::Char) => text.chars().count() == 1,
        _ => false,
    }
}

/// The type of an arithmetic result, if both operands are known to be integers or reals.
fn arithmetic_result(op: BinaryOp, left: &Type, right: &Type) -> Option<Type> {
    let is_known = |ty: &Type| ty.is_integer() || *ty == Type::Real;
    if !op.is_arithmetic() || !is_known(left) || !is_known(right) {
        return None;
    }
    match op {
        BinaryOp::FloorDivide | BinaryOp::TruncateDivide => Some(Type::Int),
        BinaryOp::Divide => Some(Type::Real),
        _ if *left == Type::Real || *right == Type::Real => Some(Type::Real),
        // The exponent's sign decides.
        BinaryOp::Power => None,
        _ => Some(Type::Int),
    }
}
