//! Counts the reads and stores in a stretch of code, such as a loop or a routine.

use foldhash::{HashMap, HashSet};
use pseudo_ir::visit::Part;
use pseudo_ir::{
    Constant, Effect, Expr, ExprKind, FunctionId, Intrinsic, Stmt, StmtKind, VariableId,
};
use pseudo_source::Span;

use crate::constants::without_casts;
use crate::control_flow::loop_body;
use crate::{loop_target, variable_of};

/// The accesses to one variable. "First" and "last" go by the order of the text.
#[derive(Clone, Default)]
pub struct Tally<'a> {
    pub reads: usize,
    /// Of the whole variable.
    pub stores: usize,
    /// The stores whose value is built on the old one, as in `Sum ← Sum + N`.
    pub updates: usize,
    /// The reads of the old value in those.
    pub reads_in_updates: usize,
    /// A read that comes before any store.
    pub first_read: Option<Span>,
    /// The first store's target.
    pub first_store: Option<Span>,
    /// The first store's value, if that store is in no branch or loop.
    pub first_value: Option<&'a Expr>,
    /// The second store's value, if that store is nested as deeply as the first.
    pub second_value: Option<&'a Expr>,
    first_depth: usize,
    /// The last store, if it is in no loop and no read follows it.
    pub dead_store: Option<Span>,
    /// The first store into an element or a field.
    pub part_store: Option<Span>,
    /// Whether the first store opens its statement, with no keyword or type before it.
    pub is_stored_bare: bool,
    pub is_declared: bool,
    /// How many declarations and defaults give it an initial value. These are not stores.
    pub(crate) initialisations: usize,
    /// The value of the last store or declaration, if an expression gives it.
    pub(crate) last_value: Option<&'a Expr>,
    /// Whether it, or a part of it, may be reached other than by its name.
    pub is_referenced: bool,
    /// Whether a reference is made to the whole of it.
    pub(crate) is_referred_to: bool,
    /// Whether it is used as an index.
    pub is_index: bool,
    /// Whether its container or object may also be another variable's.
    pub may_be_aliased: bool,
}

/// What some code reads, stores into and calls, leaving aside what its callees do.
#[derive(Default)]
pub struct Accesses<'a> {
    pub variables: HashMap<VariableId, Tally<'a>>,
    /// The variables that are stored, in the order of their first stores.
    pub stored: Vec<VariableId>,
    /// The variables whose containers or objects may be changed.
    pub mutated: HashSet<VariableId>,
    /// Those of them whose lengths may be.
    pub resized: HashSet<VariableId>,
    /// Whether it stores into something that no variable names.
    pub stores_indirectly: bool,
    /// Whether it calls a function, other than as a method.
    pub calls: bool,
    pub calls_methods: bool,
    /// Whether it calls something other than by its name.
    pub calls_values: bool,
    pub has_return: bool,
    pub returns_value: bool,
    pub makes_maps: bool,
    /// The name of each file that it closes.
    pub closed_files: Vec<&'a Expr>,
    /// Each direct call.
    pub callees: Vec<FunctionId>,
    intrinsics: HashSet<Intrinsic>,
    depth: usize,
    loop_depth: usize,
    statement: Span,
}

impl<'a> Accesses<'a> {
    pub fn of(&self, variable: VariableId) -> Option<&Tally<'a>> {
        self.variables.get(&variable)
    }

    /// Whether it calls an intrinsic that passes the test.
    pub fn uses(&self, test: impl Fn(Intrinsic) -> bool) -> bool {
        self.intrinsics.iter().copied().any(test)
    }

    pub fn add(&mut self, part: Part<'a>) {
        match part {
            Part::Expr(expr) => self.expression(expr),
            Part::Block(block) => self.add_block(block),
        }
    }

    pub fn add_block(&mut self, block: &'a [Stmt]) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    fn tally(&mut self, variable: VariableId) -> &mut Tally<'a> {
        self.variables.entry(variable).or_default()
    }

    fn statement(&mut self, statement: &'a Stmt) {
        self.statement = statement.span;
        let is_loop = usize::from(loop_body(statement).is_some());
        self.loop_depth += is_loop;
        let target = loop_target(statement);
        statement.each_part(|part| match part {
            Part::Expr(expr) if target.is_some_and(|it| std::ptr::eq(it, expr)) => {}
            Part::Expr(expr) => self.expression(expr),
            Part::Block(block) => {
                target.into_iter().for_each(|target| self.store(target, None));
                self.depth += 1;
                self.add_block(block);
                self.depth -= 1;
            }
        });
        self.loop_depth -= is_loop;
        match &statement.kind {
            StmtKind::Declare { variable, initial_value } => {
                let tally = self.tally(*variable);
                tally.is_declared = true;
                tally.initialisations += 1;
                tally.last_value = Some(initial_value);
                tally.may_be_aliased |= !is_fresh(initial_value);
            }
            StmtKind::ForEach(each) => self.share(&each.source),
            StmtKind::Return(value) => {
                self.has_return = true;
                self.returns_value |=
                    value.iter().any(|it| it.as_constant() != Some(&Constant::Null));
            }
            _ => {}
        }
    }

    fn expression(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Variable(variable) => {
                let tally = self.tally(*variable);
                tally.reads += 1;
                tally.dead_store = None;
                if tally.stores == 0 {
                    tally.first_read.get_or_insert(expr.span);
                }
            }
            ExprKind::Assign { target, value } | ExprKind::Overwrite { target, value } => {
                self.update(target, |accesses| accesses.expression(value));
                self.share(value);
                return self.store(target, Some(value));
            }
            ExprKind::Update { target, value, .. } => {
                self.update(target, |accesses| {
                    accesses.expression(target);
                    accesses.expression(value);
                });
                return self.store(target, None);
            }
            ExprKind::Swap(one, other) => {
                [one, other].into_iter().for_each(|place| self.expression(place));
                return [one, other].into_iter().for_each(|place| self.store(place, None));
            }
            ExprKind::Once { variable, .. } => {
                let tally = self.tally(*variable);
                tally.initialisations += 1;
                tally.is_referenced = true;
            }
            ExprKind::Reference(place) => {
                self.mutate(place, true);
                if let Some(root) = place.root_variable() {
                    let tally = self.tally(root);
                    tally.is_referenced = true;
                    tally.is_referred_to |= variable_of(place).is_some();
                }
            }
            ExprKind::Index { indexes, .. } => {
                for index in indexes.iter().filter_map(Expr::root_variable) {
                    self.tally(index).is_index = true;
                }
            }
            ExprKind::Intrinsic { intrinsic, arguments } => {
                self.intrinsics.insert(*intrinsic);
                self.makes_maps |= *intrinsic == Intrinsic::ToMap;
                if *intrinsic == Intrinsic::CloseFile {
                    self.closed_files.extend(&arguments.positional);
                }
                if matches!(intrinsic.effect(), Effect::Mutates | Effect::Advances) {
                    arguments.positional.iter().take(1).for_each(|it| self.mutate(it, true));
                }
            }
            ExprKind::CallMethod { receiver, .. } => {
                self.calls_methods = true;
                self.mutate(receiver, true);
            }
            ExprKind::Call { function, .. } => {
                self.calls = true;
                self.callees.push(*function);
            }
            ExprKind::List(items) | ExprKind::Tuple(items) => {
                items.iter().for_each(|item| self.share(item));
            }
            ExprKind::CallValue { .. }
            | ExprKind::Closure { .. }
            | ExprKind::New { constructor: Some(_), .. } => {
                (self.calls, self.calls_values) = (true, true)
            }
            ExprKind::Map(_) => self.makes_maps = true,
            _ => {}
        }
        expr.each_operand(|operand| self.expression(operand));
    }

    /// Evaluates what is to be stored, and notes whether that reads the target.
    fn update(&mut self, target: &Expr, evaluate: impl FnOnce(&mut Self)) {
        let ExprKind::Variable(variable) = target.kind else { return evaluate(self) };
        let before = self.tally(variable).reads;
        evaluate(self);
        let tally = self.tally(variable);
        tally.updates += usize::from(tally.reads > before);
        tally.reads_in_updates += tally.reads - before;
    }

    fn store(&mut self, target: &'a Expr, value: Option<&'a Expr>) {
        let Accesses { depth, loop_depth, statement, .. } = *self;
        match &target.kind {
            ExprKind::Variable(variable) => {
                let tally = self.tally(*variable);
                tally.stores += 1;
                tally.last_value = value;
                let opens_statement = statement.start == target.span.start;
                tally.dead_store = (loop_depth == 0 && opens_statement).then_some(target.span);
                tally.may_be_aliased |= !value.is_some_and(is_fresh);
                if tally.stores == 2 && tally.first_depth == depth {
                    tally.second_value = value;
                }
                if tally.stores == 1 {
                    tally.first_depth = depth;
                    tally.first_store = Some(target.span);
                    tally.first_value = value.filter(|_| depth == 0);
                    tally.is_stored_bare =
                        opens_statement || value.is_some_and(|input| input.span == target.span);
                    self.stored.push(*variable);
                }
            }
            ExprKind::Tuple(targets) => targets.iter().for_each(|it| self.store(it, None)),
            _ => {
                self.expression(target);
                self.mutate(target, false);
                if let Some(root) = target.root_variable() {
                    self.tally(root).part_store.get_or_insert(target.span);
                }
            }
        }
    }

    fn mutate(&mut self, place: &Expr, may_resize: bool) {
        let Some(root) = place.root_variable() else { return self.stores_indirectly = true };
        self.mutated.insert(root);
        self.resized.extend(may_resize.then_some(root));
    }

    /// Notes that a value is kept somewhere else too.
    fn share(&mut self, value: &Expr) {
        if let Some(root) = value.root_variable().filter(|_| !value.ty.is_scalar()) {
            self.tally(root).may_be_aliased = true;
        }
    }
}

/// Whether nothing else can hold a value, or any part of it that could change.
fn is_fresh(value: &Expr) -> bool {
    use ExprKind::*;
    value.ty.is_scalar()
        || match &without_casts(value).kind {
            List(items) | Set(items) => items.iter().all(is_fresh),
            Map(_) | Array(_) | Constant(_) | New { constructor: None, .. } => true,
            _ => false,
        }
}
