//! Walks the IR, and notes what each use of a value says about its type.

use pseudo_frontend::{Elaborated, Frontend, IdMap};
use pseudo_ir::visit::{Part, expressions, statements};
use pseudo_ir::{
    Arguments, BinaryOp, ClassId, Expr, ExprKind, Home, Intrinsic, Owner, Program, Stmt, StmtKind,
    Type, UnaryOp, Variable, VariableId, VariableRole,
};
use pseudo_source::{Sources, Span};

use super::intervals::Interval;
use super::leftovers::{Leftover, Leftovers};
use super::names::{Names, Undeclared};
use super::types::{CONSTRUCTOR, Hint, Reach, Shape, Term, Types};

pub(super) struct Uses<'a> {
    pub(super) frontend: &'a Frontend,
    pub(super) program: &'a Program,
    pub(super) sources: &'a Sources,
    pub(super) types: Types<'a>,
    pub(super) names: Names,
    pub(super) leftovers: Leftovers<'a>,
    pub(super) variables: IdMap<Variable, VariableUses>,
    /// The counters of the loops around this place.
    pub(super) counters: Vec<(VariableId, Interval)>,
    pub(super) owner: Owner,
    /// What holds items, each with an item. It is an array, unless another use says otherwise.
    pub(super) sequences: Vec<(Term, Term)>,
    /// The value of the stage before this one.
    previous: Term,
}

#[derive(Default)]
pub(super) struct VariableUses {
    /// Only a variable whose type is not declared has one.
    pub(super) term: Option<Term>,
    /// Whether an assignment is all that declares it.
    pub(super) is_implicit: bool,
    pub(super) is_read: bool,
    pub(super) is_read_first: bool,
    is_stored: bool,
    latest: Option<i64>,
}

impl<'a> Uses<'a> {
    /// The classes that are written within `stand_ins` stand for undeclared types.
    pub(super) fn gather(
        frontend: &'a Frontend,
        elaborated: &'a Elaborated,
        stand_ins: Span,
    ) -> Uses<'a> {
        let Elaborated { program, sources, .. } = elaborated;
        let mut types = Types::new(program, frontend.lexicon);
        for (id, _) in program.classes.iter().filter(|(_, it)| stand_ins.contains(it.span)) {
            let meaning = types.open();
            types.stand_ins.insert(id, meaning);
        }
        let mut uses = Uses {
            frontend,
            program,
            sources,
            previous: types.open(),
            types,
            names: Names::new(frontend.lexicon.ignores_case),
            leftovers: Leftovers { lexicon: frontend.lexicon, sources },
            variables: IdMap::default(),
            counters: Vec::new(),
            sequences: Vec::new(),
            owner: Owner::Main,
        };
        program.each_root(|_, part| {
            if let Part::Block(block) = part {
                statements(block, &mut |statement| uses.find_implicit_variable(statement));
            }
        });
        program.each_root(|owner, part| {
            uses.owner = owner;
            uses.part(part);
        });
        for &(sequence, item) in &uses.sequences {
            uses.types.has_shape(sequence, Shape::Array(Vec::new(), item));
        }
        uses
    }

    fn find_implicit_variable(&mut self, statement: &Stmt) {
        let StmtKind::Evaluate(expr) = &statement.kind else { return };
        // `INPUT Name` declares as an assignment does, though it does not start with the name.
        let is_read_in = self.frontend.drafting.has_bounds
            && expr.any(&mut |part| {
                matches!(
                    part.kind,
                    ExprKind::Intrinsic {
                        intrinsic: Intrinsic::Input | Intrinsic::ReadFileLine,
                        ..
                    }
                )
            });
        expr.walk(&mut |part| {
            if let ExprKind::Variable(id) = part.kind
                && let Variable { span, role, .. } = &self.program.variables[id]
                && (span.start == statement.span.start || is_read_in && *span == part.span)
                && *span != statement.span
                && matches!(role, VariableRole::Plain | VariableRole::Scoped)
            {
                self.usage(id).is_implicit = true;
            }
        });
    }

    fn usage(&mut self, id: VariableId) -> &mut VariableUses {
        if self.variables.get(id).is_none() {
            self.variables.insert(id, VariableUses::default());
        }
        self.variables.get_mut(id).expect("it has just been added")
    }

    /// The value that a variable was last given, if that was a constant.
    pub(super) fn latest(&self, id: VariableId) -> Option<i64> {
        self.variables.get(id)?.latest
    }

    /// The class of the method that is being walked.
    pub(super) fn class(&self) -> Option<ClassId> {
        self.class_of(self.owner)
    }

    pub(super) fn class_of(&self, owner: Owner) -> Option<ClassId> {
        let Owner::Function(id) = owner else { return None };
        match self.program.functions[id].home {
            Home::Method(class) | Home::Constructor(class) => Some(class),
            _ => None,
        }
    }

    pub(super) fn undeclared(
        &mut self,
        name: &str,
        span: Span,
        is_called: bool,
    ) -> &mut Undeclared {
        let class = self.class().filter(|_| self.frontend.drafting.has_bare_members);
        let term = self.types.named(name);
        self.names.add(Undeclared {
            name: name.into(),
            term,
            is_called,
            span,
            owner: self.owner,
            uses: 0,
            is_stored: false,
            is_bound: false,
            may_be_local: false,
            parent: class.and_then(|class| self.types.undeclared_in_lineage(class)),
        })
    }

    fn part(&mut self, part: Part<'_>) {
        match part {
            Part::Expr(expr) => drop(self.value(expr)),
            Part::Block(block) => block.iter().for_each(|statement| self.statement(statement)),
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        let loops = self.counters.len();
        match &statement.kind {
            StmtKind::Evaluate(expr) => match self.leftovers.read(expr) {
                Some(Leftover::Name(name)) => drop(self.call_by_name(name, &[], false)),
                _ => drop(self.evaluate(expr, false)),
            },
            StmtKind::If { arms, otherwise, .. } => {
                for arm in arms {
                    self.condition(&arm.condition);
                    self.part(Part::Block(&arm.body));
                }
                self.part(Part::Block(otherwise));
            }
            StmtKind::While { condition, body, step, .. } => {
                match (self.leftovers.read(condition), step.first().and_then(first_variable)) {
                    // A counting loop keeps only its limit, if that is unknown.
                    (
                        Some(
                            Leftover::Name(_)
                            | Leftover::Binary(BinaryOp::Add | BinaryOp::Subtract, ..),
                        ),
                        Some(counter),
                    ) => {
                        self.need(condition, &Type::Int);
                        self.enter_below(counter, condition, 1);
                    }
                    _ => {
                        self.condition(condition);
                        self.enter_condition(condition, true);
                    }
                }
                self.part(Part::Block(body));
                self.part(Part::Block(step));
            }
            StmtKind::Repeat { body, until } => {
                self.enter_condition(until, false);
                self.part(Part::Block(body));
                self.condition(until);
            }
            StmtKind::Count(count) => {
                for bound in [&count.from, &count.to].into_iter().chain(&count.step) {
                    self.need(bound, &Type::Int);
                }
                self.find_bounds(&count.to);
                self.enter_count(count);
                let counter = self.place(&count.counter);
                self.types.need(counter, &Type::Int);
                self.part(Part::Block(&count.body));
            }
            StmtKind::ForEach(each) => {
                // Where only the run can tell a count from a sequence, it is taken for a sequence.
                let source = self.value(match &each.source.kind {
                    ExprKind::Conditional { otherwise, .. } => otherwise,
                    _ => &each.source,
                });
                let (item, target) = (self.item(source), self.place(&each.target));
                self.types.flow(item, target);
                self.part(Part::Block(&each.body));
            }
            StmtKind::Return(Some(value)) if let Owner::Function(id) = self.owner => {
                self.need(value, &self.program.functions[id].result.ty());
            }
            _ => statement.each_part(|part| self.part(part)),
        }
        self.counters.truncate(loops);
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Term {
        self.evaluate(expr, true)
    }

    fn need(&mut self, expr: &Expr, ty: &Type) -> Term {
        let term = self.value(expr);
        self.types.need(term, ty);
        term
    }

    fn condition(&mut self, expr: &Expr) {
        let term = self.value(expr);
        self.types.hint(term, Hint::Truth);
    }

    pub(super) fn item(&mut self, sequence: Term) -> Term {
        let item = self.types.open();
        self.sequences.push((sequence, item));
        item
    }

    pub(super) fn variable(&mut self, id: VariableId) -> Term {
        let Variable { ty, role, .. } = &self.program.variables[id];
        if let (VariableRole::Receiver, Some(class)) = (role, self.class()) {
            return self.types.of(&Type::Instance(class));
        }
        if !ty.is_open() && !self.usage(id).is_implicit {
            return self.types.of(ty);
        }
        let fresh = self.types.open();
        *self.usage(id).term.get_or_insert(fresh)
    }

    /// The term of a place that is being stored in.
    fn place(&mut self, expr: &Expr) -> Term {
        self.mark_stored(expr);
        match expr.kind {
            ExprKind::Variable(id) => self.variable(id),
            _ => self.value(expr),
        }
    }

    fn mark_stored(&mut self, place: &Expr) {
        if let ExprKind::Variable(id) = place.kind {
            let usage = self.usage(id);
            (usage.is_stored, usage.latest) = (true, None);
        } else if let Some(Leftover::Name(name)) = self.leftovers.read(place) {
            self.undeclared(name.text, name.span, false).is_stored = true;
        }
    }

    fn store(&mut self, target: &Expr, value: &Expr) -> Term {
        let (stored, place) = (self.value(value), self.place(target));
        self.types.flow(stored, place);
        if let ExprKind::Variable(id) = target.kind {
            self.usage(id).latest = self.integer(value);
        }
        place
    }

    fn evaluate(&mut self, expr: &Expr, is_used: bool) -> Term {
        use ExprKind::*;
        match &expr.kind {
            Invalid(_) if self.leftovers.takes_address(expr) => {
                let place = self.rejected(expr, true);
                return self.types.add(Shape::Pointer(place));
            }
            Invalid(_) => return self.rejected(expr, is_used),
            Variable(id) => {
                let usage = self.usage(*id);
                usage.is_read_first |= !usage.is_stored;
                usage.is_read = true;
                return self.variable(*id);
            }
            Index { target, indexes } => return self.element(target, indexes),
            Field { target, name } => return self.member(target, name, None, true),
            Dereference(pointer) => return self.dereference(pointer),
            Reference(place) => {
                let target = self.value(place);
                self.mark_stored(place);
                return self.types.add(Shape::Pointer(target));
            }
            Assign { target, value } | Overwrite { target, value } => {
                return self.store(target, value);
            }
            Update { target, op, value, .. } => {
                let sides @ [place, _] = [self.value(target), self.operand(value)];
                let result = self.apply(*op, sides);
                self.mark_stored(target);
                self.types.flow(result, place);
                return place;
            }
            Swap(one, other) => drop(self.store(one, other)),
            Unary { op: UnaryOp::Not, operand } => self.condition(operand),
            Unary { operand, .. } => return self.need(operand, &Type::Number),
            Binary { op, left, right } => return self.binary(*op, left, right),
            Logical { left, right, .. } => [left, right].iter().for_each(|it| self.condition(it)),
            Cast { how: pseudo_ir::Cast::Fit, value } => return self.need(value, &expr.ty),
            Stages(stages) => {
                for (position, stage) in stages.iter().enumerate() {
                    self.previous = self.evaluate(stage, is_used || position + 1 < stages.len());
                }
                return self.previous;
            }
            Previous => return self.previous,
            Conditional { condition, then, otherwise } => {
                self.condition(condition);
                let (one, other) = (self.value(then), self.value(otherwise));
                self.types.equate(one, other);
                return one;
            }
            Array(array) => {
                for bound in array.bounds.iter().flat_map(|(low, high)| [low, high]) {
                    self.need(bound, &Type::Int);
                    self.find_bounds(bound);
                }
                array.items.iter().chain([&array.fill]).for_each(|it| self.part(Part::Expr(it)));
            }
            Call { function, arguments } => self.pass(*function, arguments, 0),
            New { class, constructor, arguments } => {
                match constructor.filter(|_| self.types.stand_ins.get(*class).is_none()) {
                    Some(function) => self.pass(function, arguments, 1),
                    // A record's initial value is synthetic.
                    None if !self.sources.text(expr.span).ends_with(')') => {}
                    None => self.construct(*class, arguments),
                }
                return self.types.of(&Type::Instance(*class));
            }
            CallMethod { receiver, name, arguments } => {
                return self.member(receiver, name, Some(arguments), is_used);
            }
            CallValue { callee, arguments } => {
                let callee = match self.leftovers.read(callee) {
                    Some(Leftover::Name(name)) => self.undeclared(name.text, name.span, true).term,
                    _ => self.value(callee),
                };
                return self.call(callee, arguments, is_used);
            }
            Intrinsic { intrinsic, arguments } => {
                return self.intrinsic(*intrinsic, arguments, &expr.ty);
            }
            Class(class) => return self.types.of(&Type::Instance(*class)),
            _ => expr.each_operand(|operand| self.part(Part::Expr(operand))),
        }
        self.types.of(&expr.ty)
    }

    fn rejected(&mut self, expr: &Expr, is_used: bool) -> Term {
        let arguments = |parts: Option<&[Expr]>| parts.map(|it| Arguments::from(it.to_vec()));
        match self.leftovers.read(expr).unwrap_or(Leftover::Parts(&[])) {
            Leftover::Name(name) => self.undeclared(name.text, name.span, false).term,
            Leftover::Call(name, parts) => self.call_by_name(name, parts, is_used),
            Leftover::Super(name, parts) => {
                let parent = self.class().and_then(|it| self.program.classes[it].bases.first());
                let parent = self.types.of(&parent.map_or(Type::Any, |&it| Type::Instance(it)));
                let name =
                    if name.text.eq_ignore_ascii_case("new") { CONSTRUCTOR } else { name.text };
                self.member_of(parent, name, arguments(parts).as_ref(), is_used)
            }
            Leftover::Index(target, indexes) => self.element(target, indexes),
            Leftover::Member(object, name, parts) => {
                self.member(object, name.text, arguments(parts).as_ref(), is_used)
            }
            Leftover::Dereference(pointer) => self.dereference(pointer),
            Leftover::Parts([only]) => self.evaluate(only, is_used),
            Leftover::Parts([target, value]) if !is_used => self.store(target, value),
            Leftover::Binary(BinaryOp::Equal, target, value) if !is_used => {
                self.store(target, value)
            }
            // Where types decide the grouping, `p and x < 9` has been read as `(p and x) < 9`.
            Leftover::Binary(op, left, right)
                if op.is_comparison()
                    && !self.sources.text(left.span).starts_with('(')
                    && let Some(Leftover::Logic([conditions @ .., last])) =
                        self.leftovers.read(left) =>
            {
                conditions.iter().for_each(|condition| self.condition(condition));
                self.binary(op, last, right)
            }
            Leftover::Binary(op, left, right) => self.binary(op, left, right),
            // An unknown operator most likely takes two operands of one type.
            Leftover::Parts([left, right]) => {
                self.binary(BinaryOp::Equal, left, right);
                self.types.open()
            }
            Leftover::Logic(operands) => {
                operands.iter().for_each(|operand| self.condition(operand));
                self.types.of(&Type::Bool)
            }
            Leftover::Parts(parts) => {
                parts.iter().for_each(|part| self.part(Part::Expr(part)));
                self.types.open()
            }
        }
    }

    fn dereference(&mut self, pointer: &Expr) -> Term {
        let pointer = self.value(pointer);
        self.types.part(pointer, &Shape::Pointer)
    }

    fn element(&mut self, target: &Expr, indexes: &[Expr]) -> Term {
        let target = self.value(target);
        let terms: Vec<Term> = indexes.iter().map(|index| self.value(index)).collect();
        if matches!(self.types.facts(target).shape, Shape::Map(_))
            || !self.frontend.drafting.has_bounds && terms.iter().any(|&it| self.types.is_text(it))
        {
            return self.types.part(target, &Shape::Map);
        }
        terms.iter().for_each(|&index| self.types.need(index, &Type::Int));
        let reaches: Vec<Reach> =
            indexes.iter().zip(terms).map(|(index, term)| self.reach(index, term)).collect();
        for name in reaches.iter().filter_map(|reach| reach.named?.name) {
            self.names.all[name].is_bound = true;
        }
        if matches!(self.types.facts(target).shape, Shape::Simple(Type::Text)) {
            return target;
        }
        let element = self.types.part(target, &|element| Shape::Array(reaches.clone(), element));
        if self.types.facts(target).hint == Hint::Name {
            self.types.hint(element, Hint::Name);
        }
        element
    }
}

fn first_variable(statement: &Stmt) -> Option<VariableId> {
    let mut first = None;
    expressions(std::slice::from_ref(statement), &mut |expr| {
        first = first.or(expr.root_variable())
    });
    first
}
