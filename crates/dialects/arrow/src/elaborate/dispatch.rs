//! Operations on an `object`, which may be an instance with a method for them.
//!
//! Overloads are told apart while checking, so the run cannot look them up by itself. Each such
//! operation becomes a call of a small function that tests its operands against every method that
//! could apply. Where none could, the operation is left as the built-in one.
//!
//! ```text
//! a + b   =>   dispatch(a, b), which is:   if a is a Money and b is an int: return a.plus(b)
//!                                          return a + b
//! ```

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use pseudo_frontend::{IdMap, Word, build};
use pseudo_ir::{
    Arm, BinaryOp, Block, ClassId, Constant, Expr, ExprKind, Function, FunctionId, Home, IfOrigin,
    Intrinsic, Kind, LogicalOp, Name, Owner, Parameter, ReturnType, Special, StmtKind, Type,
    VariableRole,
};
use pseudo_source::{Code, Span};

use super::Elaborator;
use super::operands::adapt;
use super::routines::{Routine, method_call};
use crate::ast::{Op, Passing, Purpose, Side};
use crate::types::{self, Fit};

/// A function for each use lets a failure point at that use. With more cases than this, the uses
/// share one instead, so that the program does not grow with the product of the two.
const MOST_CASES_TO_REPEAT: usize = 16;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Unary(Op),
    Binary(Op),
    /// Any other method, with so many arguments.
    Call(Purpose, usize),
    Read(Name),
    Write(Name),
}

/// What is done with operands that no case takes.
pub(super) enum Fallback<'a, Operands> {
    /// The built-in operation, with its result's type if it could succeed.
    BuiltIn(Option<Type>, &'a dyn Fn(Operands) -> Expr),
    Fail(Code, String),
}

#[derive(Clone)]
struct Case {
    /// The type of each operand, in source order.
    takes: Vec<Type>,
    /// Which operand is the instance.
    receiver: usize,
    action: Action,
    gives: Type,
}

#[derive(Clone)]
enum Action {
    Call(Rc<Routine>),
    Read(Name),
    Write(Name),
}

#[derive(Default)]
struct Cases {
    list: Vec<Case>,
    gives_more_than_booleans: bool,
    shared: Option<FunctionId>,
}

#[derive(Default)]
pub(super) struct Dispatchers {
    cases: HashMap<Operation, Cases>,
    /// For each `=` method, the wrapper that calls it only if neither operand is void.
    guards: IdMap<Function, FunctionId>,
    pub(super) definitions: Block,
}

impl Case {
    fn of_method(class: ClassId, routine: &Rc<Routine>) -> Case {
        let mut takes: Vec<Type> =
            routine.parameter_types().filter(|ty| **ty != Type::Null).cloned().collect();
        let receiver = match routine.purpose {
            Purpose::Operator(_, Side::Right) => takes.len(),
            _ => 0,
        };
        takes.insert(receiver, Type::Instance(class));
        Case { takes, receiver, action: Action::Call(Rc::clone(routine)), gives: routine.gives() }
    }

    fn is_operator(&self) -> bool {
        matches!(&self.action, Action::Call(it) if matches!(it.purpose, Purpose::Operator(..)))
    }
}

impl Dispatchers {
    pub(super) fn add_method(&mut self, class: ClassId, routine: &Rc<Routine>) {
        let operation = match &routine.purpose {
            // A reference cannot be handed on through a function that takes values.
            _ if routine.parameters.iter().any(|it| it.passing == Passing::Reference) => return,
            Purpose::Operator(op, _) if routine.is_unary() => Operation::Unary(*op),
            Purpose::Operator(op, _) => Operation::Binary(*op),
            purpose => Operation::Call(purpose.clone(), routine.parameters.len()),
        };
        self.add(operation, Case::of_method(class, routine));
    }

    pub(super) fn add_field(&mut self, class: ClassId, name: &Name, ty: &Type) {
        let case = |takes, action| Case { takes, receiver: 0, action, gives: ty.clone() };
        let instance = Type::Instance(class);
        let read = case(vec![instance.clone()], Action::Read(name.clone()));
        self.add(Operation::Read(name.clone()), read);
        let write = case(vec![instance, ty.clone()], Action::Write(name.clone()));
        self.add(Operation::Write(name.clone()), write);
    }

    fn add(&mut self, operation: Operation, case: Case) {
        let cases = self.cases.entry(operation).or_default();
        cases.gives_more_than_booleans |= case.gives != Type::Bool;
        cases.list.push(case);
    }
}

impl Operation {
    fn function_name(&self) -> String {
        match self {
            Operation::Unary(op) | Operation::Binary(op) => format!("choose_{}", op.word()),
            Operation::Call(Purpose::Named(name), _) | Operation::Read(name) => {
                format!("choose_{name}")
            }
            Operation::Call(Purpose::GetItem, _) => "choose_get_item".into(),
            Operation::Call(Purpose::SetItem, _) => "choose_set_item".into(),
            Operation::Call(..) => "choose_conversion".into(),
            Operation::Write(name) => format!("choose_set_{name}"),
        }
    }
}

impl Elaborator<'_, '_> {
    fn applicable<'c>(&self, cases: &'c Cases, operands: &[&Type]) -> Vec<&'c Case> {
        let may_take = |case: &&Case| {
            let fits = |(found, wanted): (&&Type, &Type)| self.distance(found, wanted).is_some();
            operands.iter().zip(&case.takes).all(fits)
        };
        cases.list.iter().filter(may_take).collect()
    }

    /// The result's type, if some method could take operands of these types.
    pub(super) fn dispatched_type(
        &self,
        operation: &Operation,
        operands: &[&Type],
        built_in: Option<&Type>,
    ) -> Option<Type> {
        let cases = self.dispatchers.cases.get(operation)?;
        if cases.list.len() > MOST_CASES_TO_REPEAT {
            let is_test =
                !cases.gives_more_than_booleans && built_in.is_none_or(|it| *it == Type::Bool);
            return Some(if is_test { Type::Bool } else { Type::Any });
        }
        let applicable = self.applicable(cases, operands);
        let first = &applicable.first()?.gives;
        let agree = applicable.iter().map(|case| &case.gives).chain(built_in).all(|ty| ty == first);
        Some(if agree { first.clone() } else { Type::Any })
    }

    pub(super) fn dispatch<Operands>(
        &mut self,
        operation: Operation,
        operands: Operands,
        span: Span,
        fallback: Fallback<'_, Operands>,
    ) -> Expr
    where
        Operands: AsRef<[Expr]> + Into<Vec<Expr>> + TryFrom<Vec<Expr>>,
    {
        let mut found: Vec<&Type> = operands.as_ref().iter().map(|operand| &operand.ty).collect();
        let ty = match &fallback {
            Fallback::BuiltIn(ty, built_in) => {
                match self.dispatched_type(&operation, &found, ty.as_ref()) {
                    Some(ty) => ty,
                    None => return built_in(operands),
                }
            }
            Fallback::Fail(..) => {
                self.dispatched_type(&operation, &found, None).unwrap_or(Type::Any)
            }
        };
        let no_cases = Cases::default();
        let cases = self.dispatchers.cases.get(&operation).unwrap_or(&no_cases);
        let is_shared = cases.list.len() > MOST_CASES_TO_REPEAT;
        let function = match cases.shared {
            Some(function) => function,
            None => {
                if is_shared {
                    found.fill(&Type::Any);
                }
                let mut cases: Vec<Case> =
                    self.applicable(cases, &found).into_iter().cloned().collect();
                cases.sort_by_cached_key(|case| self.precedence(case));
                let gives = if is_shared { Type::Any } else { ty.clone() };
                self.dispatcher(&operation.function_name(), &found, &cases, gives, span, fallback)
            }
        };
        if let Some(cases) = self.dispatchers.cases.get_mut(&operation).filter(|_| is_shared) {
            cases.shared = Some(function);
        }
        ExprKind::Call { function, arguments: operands.into().into() }.at(ty, span)
    }

    /// `left = right` by a method, unless either is void.
    pub(super) fn guarded_equality(
        &mut self,
        routine: &Rc<Routine>,
        operands: [Expr; 2],
        span: Span,
    ) -> Expr {
        let ty = if routine.gives() == Type::Bool { Type::Bool } else { Type::Any };
        let Home::Method(class) = self.cx.program.functions[routine.function].home else {
            return Expr::invalid(span);
        };
        let function =
            self.dispatchers.guards.get(routine.function).copied().unwrap_or_else(|| {
                let case = Case::of_method(class, routine);
                let takes: Vec<&Type> = case.takes.iter().collect();
                let same = |[left, right]: [Expr; 2]| {
                    Expr::binary(BinaryOp::Equal, left, right, Type::Bool)
                };
                let name = format!("{}_equals", self.cx.program.classes[class].name.to_lowercase());
                let (cases, fallback) =
                    (std::slice::from_ref(&case), Fallback::BuiltIn(None, &same));
                self.dispatcher(&name, &takes, cases, ty.clone(), routine.span, fallback)
            });
        self.dispatchers.guards.insert(routine.function, function);
        ExprKind::Call { function, arguments: Vec::from(operands).into() }.at(ty, span)
    }

    /// Arrays and maps compare their elements and keys by the `=` methods too.
    pub(super) fn share_equality(&mut self) {
        let Some(cases) = self.dispatchers.cases.get(&Operation::Binary(Op::Equal)) else { return };
        let mut cases: Vec<Case> =
            cases.list.iter().filter(|it| it.gives == Type::Bool).cloned().collect();
        cases.sort_by_cached_key(|case| self.precedence(case));
        let owners: HashSet<&Type> = cases.iter().map(|case| &case.takes[case.receiver]).collect();
        let program = &self.cx.program;
        let has_method = |&class: &ClassId| {
            program.lineage(class).any(|it| owners.contains(&Type::Instance(it)))
        };
        let classes: Vec<ClassId> = program.classes.ids().filter(has_method).collect();
        let Some(span) = classes.first().map(|&first| program.classes[first].span) else { return };
        let same = |[left, right]: [Expr; 2]| Expr::binary(BinaryOp::Is, left, right, Type::Bool);
        let (operands, fallback) = ([&Type::Any; 2], Fallback::BuiltIn(None, &same));
        let function = self.dispatcher("are_equal", &operands, &cases, Type::Bool, span, fallback);
        for class in classes {
            self.cx.program.classes[class].specials.push((Special::EQUAL, function));
        }
    }

    /// The order in which checking would prefer the cases, had it known the types.
    fn precedence(&self, case: &Case) -> impl Ord + use<> {
        let depth = |class: &ClassId| self.cx.program.classes[*class].ancestors.len();
        let breadth = |ty: &Type| match ty {
            Type::Any => (3, Reverse(0)),
            Type::Real => (2, Reverse(0)),
            Type::Instance(class) => (0, Reverse(depth(class))),
            _ => (u8::from(*ty == Type::Number || types::is_plain(ty)), Reverse(0)),
        };
        let mut breadths: Vec<_> = case.takes.iter().map(breadth).collect();
        let receiver = breadths.remove(case.receiver);
        (case.takes.contains(&Type::Any), case.receiver, breadths, receiver)
    }

    fn dispatcher<Operands: TryFrom<Vec<Expr>>>(
        &mut self,
        name: &str,
        operands: &[&Type],
        cases: &[Case],
        gives: Type,
        span: Span,
        fallback: Fallback<'_, Operands>,
    ) -> FunctionId {
        // It is synthetic, so no editor should find it under the cursor.
        let nowhere = span.before();
        let function =
            self.cx.program.functions.add(Function::new(name.into(), nowhere, Home::TopLevel));
        let (mut parameters, mut values) = (Vec::new(), Vec::new());
        for (position, &ty) in operands.iter().enumerate() {
            let name = Word { text: format!("operand{}", position + 1).into(), span: nowhere };
            let (owner, role) = (Owner::Function(function), VariableRole::Temporary);
            let variable = self.cx.add_variable(&name, ty.clone(), owner, role);
            parameters.push(Parameter::new(variable));
            values.push(self.cx.variable(variable, span));
        }
        let arms: Vec<Arm> = cases.iter().map(|case| self.arm(case, &values, span)).collect();
        let last = match fallback {
            Fallback::BuiltIn(_, built_in) => {
                // `gives` covers the built-in operation too, wherever that can succeed.
                let typed =
                    |it: Expr| if it.ty.is_open() { Expr { ty: gives.clone(), ..it } } else { it };
                StmtKind::Return(values.try_into().ok().map(built_in).map(typed))
            }
            Fallback::Fail(code, message) => StmtKind::Fail { code, message },
        };
        let tests = (!arms.is_empty()).then(|| StmtKind::If {
            arms,
            otherwise: Block::new(),
            origin: IfOrigin::Synthetic,
        });
        let made = &mut self.cx.program.functions[function];
        made.body = tests.into_iter().chain([last]).map(|kind| kind.at(span)).collect();
        (made.parameters, made.result) = (parameters, ReturnType::Required(gives));
        self.dispatchers.definitions.push(StmtKind::DefineFunction(function).at(nowhere));
        function
    }

    fn arm(&self, case: &Case, operands: &[Expr], span: Span) -> Arm {
        let (mut tests, mut values) = (Vec::new(), Vec::new());
        for (position, (operand, wanted)) in operands.iter().zip(&case.takes).enumerate() {
            let fit = types::fit(&self.cx.program, &operand.ty, wanted).unwrap_or(Fit::Checked);
            let takes_void = position != case.receiver && !case.is_operator();
            let void = |op| Expr::binary(op, operand.clone(), Constant::Null.at(span), Type::Bool);
            tests.extend(match (fit, takes_void) {
                // A field takes whatever is stored in it, or fails with the reason.
                (_, true) if matches!(case.action, Action::Write(_)) => None,
                (Fit::Checked, true) => {
                    let is_wanted = is_instance(operand, wanted);
                    Some(Expr::logical(LogicalOp::Or, is_wanted, void(BinaryOp::Is), Type::Bool))
                }
                (Fit::Checked, false) => Some(is_instance(operand, wanted)),
                (_, true) => None,
                (_, false) => Some(void(BinaryOp::IsNot)),
            });
            values.push(adapt(operand.clone(), fit, wanted));
        }
        let receiver = values.remove(case.receiver);
        let field = |receiver, name| build::field(receiver, name, case.gives.clone(), span);
        let result = match &case.action {
            Action::Call(routine) => {
                values.resize(routine.parameters.len(), Constant::Null.at(span));
                method_call(receiver, routine, values, span)
            }
            Action::Read(name) => field(receiver, name),
            Action::Write(name) => values.into_iter().fold(field(receiver, name), Expr::assign),
        };
        Arm { condition: all_of(tests, span), body: vec![StmtKind::Return(Some(result)).at(span)] }
    }
}

fn all_of(tests: Vec<Expr>, span: Span) -> Expr {
    let mut tests = tests.into_iter();
    let first = tests.next().unwrap_or(Constant::Bool(true).at(span));
    let both = |left, right| Expr::logical(LogicalOp::And, left, right, Type::Bool);
    pseudo_frontend::operators::fold(first, tests, both)
}

/// Whether a value fits a type, as far as its kind or its class tells.
pub(super) fn is_instance(value: &Expr, ty: &Type) -> Expr {
    match ty {
        Type::Instance(class) => {
            let class = ExprKind::Class(*class).at(Type::Any, value.span);
            Intrinsic::IsInstance.call(vec![value.clone(), class], value.span)
        }
        Type::Real | Type::Number => build::is_of_kind(value, &[Kind::Int, Kind::Real]),
        _ => build::is_of_kind(value, &[ty.kind().unwrap_or(Kind::Null)]),
    }
}
