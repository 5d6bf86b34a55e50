//! The rules that a front end's output must keep, for the runtime and the translators rely on them.

mod types;

use std::fmt;

use pseudo_source::Span;

use crate::visit::Part;
use crate::{
    Arguments, Constant, Expr, ExprId, ExprKind, ExprSet, FunctionId, Home, Owner, Program, Stmt,
    StmtKind, Type, VariableId, VariableRole,
};

/// A fault in a front end, never in the user's program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invalid {
    pub span: Span,
    pub rule: &'static str,
    /// For a type rule, the type that was found and the one that it should be a subtype of.
    pub types: Option<(Type, Type)>,
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "invalid IR at bytes {:?}: {}", self.span.range(), self.rule)?;
        match &self.types {
            Some((found, wanted)) => write!(f, ", but {found:?} is not a subtype of {wanted:?}"),
            None => Ok(()),
        }
    }
}

/// Finds the first broken rule, in a program that was elaborated without errors.
pub fn validate(program: &Program) -> Result<(), Invalid> {
    let mut validator = Validator {
        program,
        owner: Owner::Main,
        in_loop: false,
        has_previous: false,
        ids: ExprSet::default(),
        first: None,
    };
    validator.definitions();
    validator.definition_types();
    program.each_root(|owner, part| {
        validator.owner = owner;
        validator.part(part);
    });
    validator.first.map_or(Ok(()), Err)
}

struct Validator<'a> {
    program: &'a Program,
    owner: Owner,
    in_loop: bool,
    has_previous: bool,
    ids: ExprSet,
    first: Option<Invalid>,
}

impl Validator<'_> {
    fn require(&mut self, holds: bool, span: Span, rule: &'static str) {
        if !holds {
            self.first.get_or_insert(Invalid { span, rule, types: None });
        }
    }

    fn definitions(&mut self) {
        let program = self.program;
        for (id, function) in program.functions.iter() {
            let owns =
                |variable: VariableId| program.variables[variable].owner == Owner::Function(id);
            let owns_all = function.parameters.iter().all(|parameter| owns(parameter.variable));
            self.require(owns_all, function.span, "a function owns its parameters");
            let needs_receiver = matches!(function.home, Home::Method(_) | Home::Constructor(_));
            self.require(
                !needs_receiver || !function.parameters.is_empty(),
                function.span,
                "a method has a receiver",
            );
        }
        for (id, class) in program.classes.iter() {
            self.require(
                !class.ancestors.contains(&id),
                class.span,
                "a class is not its own ancestor",
            );
            let listed = class.bases.iter().all(|base| class.ancestors.contains(base));
            self.require(listed, class.span, "bases are among the ancestors");
            let global =
                class.statics.iter().all(|it| program.variables[it.variable].owner == Owner::Main);
            self.require(global, class.span, "statics are globals");
        }
    }

    fn part(&mut self, part: Part<'_>) {
        match part {
            Part::Expr(expr) => self.expression(expr),
            Part::Block(block) => block.iter().for_each(|statement| self.statement(statement)),
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        let span = statement.span;
        let was_in_loop = self.in_loop;
        match &statement.kind {
            StmtKind::Break | StmtKind::Continue => {
                self.require(self.in_loop, span, "a jump is inside a loop")
            }
            StmtKind::Return(_) => {
                self.require(self.owner != Owner::Main, span, "a return is inside a function")
            }
            StmtKind::Declare { variable, .. } => self.variable(*variable, span),
            StmtKind::While { .. } | StmtKind::Repeat { .. } => self.in_loop = true,
            StmtKind::Count(count) => {
                self.place(&count.counter);
                self.in_loop = true;
            }
            StmtKind::ForEach(each) => {
                self.target(&each.target);
                self.in_loop = true;
            }
            _ => {}
        }
        self.statement_types(statement);
        statement.each_part(|part| self.part(part));
        self.in_loop = was_in_loop;
    }

    fn expression(&mut self, expr: &Expr) {
        let span = expr.span;
        let is_unique = expr.id != ExprId::UNASSIGNED && self.ids.insert(expr.id);
        self.require(is_unique, span, "each expression has an id of its own");
        self.require(expr.ty != Type::Invalid, span, "no type is left invalid");
        self.expression_types(expr);
        match &expr.kind {
            ExprKind::Invalid(_) => self.require(false, span, "no expression is left invalid"),
            ExprKind::Constant(Constant::Enum(id, position)) => {
                let exists = (*position as usize) < self.program.enumerations[*id].members.len();
                self.require(exists, span, "an enumeration has the member");
            }
            ExprKind::Variable(variable) | ExprKind::Once { variable, .. } => {
                self.variable(*variable, span)
            }
            ExprKind::Index { indexes, .. } => {
                self.require(!indexes.is_empty(), span, "an element has an index")
            }
            ExprKind::Assign { target, .. } => self.target(target),
            ExprKind::Reference(target)
            | ExprKind::Overwrite { target, .. }
            | ExprKind::Update { target, .. } => self.place(target),
            ExprKind::Swap(first, second) => {
                self.place(first);
                self.place(second);
            }
            ExprKind::Comparisons { rest, .. } => {
                let compares = !rest.is_empty() && rest.iter().all(|(op, _)| op.is_comparison());
                self.require(compares, span, "a chain holds comparisons");
            }
            ExprKind::Previous => self.require(self.has_previous, span, "a previous stage exists"),
            ExprKind::Stages(stages) => return self.stages(stages, span),
            ExprKind::Array(array) => {
                self.require(
                    matches!(expr.ty, Type::Array(_)) && !array.bounds.is_empty(),
                    span,
                    "an array has an array type and bounds",
                );
            }
            ExprKind::Call { function, arguments } => self.call(*function, 0, arguments, span),
            ExprKind::New { constructor: Some(function), arguments, .. } => {
                self.call(*function, 1, arguments, span)
            }
            ExprKind::Closure { function, .. } => {
                let in_reach = match self.program.functions[*function].home {
                    Home::Nested(parent) => self.can_see(Owner::Function(parent)),
                    _ => true,
                };
                self.require(in_reach, span, "a closure is made inside its parent");
            }
            _ => {}
        }
        expr.each_operand(|operand| self.expression(operand));
    }

    fn stages(&mut self, stages: &[Expr], span: Span) {
        self.require(!stages.is_empty(), span, "there is a stage");
        let had_previous = self.has_previous;
        for stage in stages {
            self.expression(stage);
            self.has_previous = true;
        }
        self.has_previous = had_previous;
    }

    fn call(&mut self, function: FunctionId, implied: usize, arguments: &Arguments, span: Span) {
        let function = &self.program.functions[function];
        self.require(
            !matches!(function.home, Home::Nested(_)),
            span,
            "a nested function is called through its closure",
        );
        for (parameter, argument) in
            function.parameters.iter().skip(implied).zip(&arguments.positional)
        {
            let is_alias = self.program.variables[parameter.variable].role == VariableRole::Alias;
            self.require(
                !is_alias || matches!(argument.kind, ExprKind::Reference(_)),
                argument.span,
                "an alias is given a reference",
            );
        }
    }

    fn target(&mut self, target: &Expr) {
        match &target.kind {
            ExprKind::Tuple(targets) => targets.iter().for_each(|target| self.target(target)),
            _ => self.place(target),
        }
    }

    fn place(&mut self, place: &Expr) {
        self.require(place.is_place(), place.span, "a target is a place");
        if let ExprKind::Variable(variable) = place.kind {
            let is_constant =
                matches!(self.program.variables[variable].role, VariableRole::Constant(_));
            self.require(!is_constant, place.span, "a constant is not a target");
        }
    }

    fn variable(&mut self, variable: VariableId, span: Span) {
        let variable = &self.program.variables[variable];
        let in_reach =
            matches!(variable.role, VariableRole::Constant(_)) || self.can_see(variable.owner);
        self.require(in_reach, span, "a variable is used inside its owner");
    }

    fn can_see(&self, owner: Owner) -> bool {
        let mut enclosing = std::iter::successors(Some(self.owner), |&inner| match inner {
            Owner::Function(id) => match self.program.functions[id].home {
                Home::Nested(parent) => Some(Owner::Function(parent)),
                _ => None,
            },
            _ => None,
        });
        owner == Owner::Main || enclosing.any(|candidate| candidate == owner)
    }
}
