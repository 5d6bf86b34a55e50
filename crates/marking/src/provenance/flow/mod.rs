//! Finds what may be stored in each variable: wording, inputs, counters, constants or results.
//!
//! The analysis is flow-insensitive, and takes a container and its elements as one cell.

mod expressions;

use std::collections::{HashMap, HashSet};

use pseudo_ir::{Expr, ExprKind, FunctionId, Intrinsic, Owner, Program, Stmt, StmtKind};
use pseudo_source::{Sources, Span};

use super::Control;
use super::stores::{Cell, Stores, built_in, cell_of};
use super::taint::Taint;
use super::walk::{self, Context, Visitor, is_print};

pub(super) struct Flow<'a> {
    pub(super) program: &'a Program,
    pub(super) stores: Stores<'a>,
    answer: Span,
    pub(super) cells: HashMap<Cell, Taint>,
    /// The cells that mix wording with values, and may be printed.
    printed: HashSet<Cell>,
    /// The cells that are changed in place, which a caller sees too.
    mutated: HashSet<Cell>,
    /// The cells that a loop stores in.
    pub(super) varying: HashSet<Cell>,
    /// Whether each routine is ever called from a branch, and from a loop.
    entries: HashMap<FunctionId, (bool, bool)>,
    readers: HashSet<FunctionId>,
    has_changed: bool,
}

impl<'a> Flow<'a> {
    /// `copy` is a copy of the program, which the walk needs but does not change.
    pub(super) fn of(program: &'a Program, sources: &Sources, copy: &mut Program) -> Flow<'a> {
        /// Each round follows every store once, so this keeps the analysis linear.
        const MOST_ROUNDS: usize = 64;
        let mut flow = Flow {
            program,
            stores: Stores::new(program),
            answer: sources.main().span(),
            cells: HashMap::new(),
            printed: HashSet::new(),
            mutated: HashSet::new(),
            varying: HashSet::new(),
            entries: HashMap::new(),
            readers: HashSet::new(),
            has_changed: true,
        };
        for _ in 0..MOST_ROUNDS {
            if std::mem::take(&mut flow.has_changed) {
                walk::walk(copy, &mut flow);
            }
        }
        flow
    }

    /// Whether it reached a fixed point.
    pub(super) fn is_settled(&self) -> bool {
        !self.has_changed
    }

    pub(super) fn is_in_answer(&self, span: Span) -> bool {
        self.answer.contains(span)
    }

    /// Whether what is stored in a cell needs tags, to tell its wording from its values.
    pub(super) fn needs_tags(&self, cell: &Cell) -> bool {
        let is_printed_form = |function| {
            let mut classes = self.program.classes.values();
            classes.any(|class| [class.text_method, class.item_method].contains(&Some(function)))
        };
        self.printed.contains(cell)
            || matches!(cell, &Cell::Result(function) if is_printed_form(function))
    }

    pub(super) fn reads_directly(&self, expr: &Expr) -> bool {
        expr.any(&mut |part| self.reads(part))
    }

    fn add(&mut self, cell: Cell, taint: Taint) {
        let held = self.cells.entry(cell).or_default();
        self.has_changed |= !held.contains(taint);
        *held |= taint;
    }

    /// `is_choice` says whether a branch round the store chooses its value.
    fn store(&mut self, cell: Cell, value: &Expr, is_choice: bool, cx: &Context) {
        let mut taint = self.taint(value, cx);
        if !self.is_in_answer(value.span) && cx.owner == Owner::Main {
            taint = Taint::INPUT;
        } else if is_choice && cx.control.is_selected && !self.reads_directly(value) {
            taint |= Taint::CHOSEN;
        }
        if cx.control.is_repeated {
            self.varying.insert(cell.clone());
        }
        if self.needs_tags(&cell) {
            self.note_printed(value);
        }
        self.add(cell, taint);
    }

    fn note_printed(&mut self, value: &Expr) {
        value.walk(&mut |part| {
            let results = self.stores.callees(part).into_iter().map(Cell::Result);
            for cell in cell_of(part).into_iter().chain(results) {
                self.has_changed |= self.cell(&cell).is_mixed() && self.printed.insert(cell);
            }
        });
    }

    fn change_in_place(&mut self, place: &Expr, taint: Taint) {
        if let Some(cell) = cell_of(place) {
            self.has_changed |= self.mutated.insert(cell.clone());
            self.add(cell, taint);
        }
    }

    fn effect(&mut self, expr: &Expr, cx: &Context) {
        if let Some((variable, _)) = walk::step(expr) {
            return self.add(Cell::Variable(variable), Taint::TALLY);
        }
        let is_call = !self.stores.callees(expr).is_empty();
        let mut stored = Vec::new();
        expr.each_operand(|operand| stored.push(operand));
        for (cell, position) in self.stores.targets(expr) {
            let argument = stored[position];
            let is_shared =
                matches!(argument.kind, ExprKind::Reference(_)) || self.mutated.contains(&cell);
            if is_call && is_shared {
                self.change_in_place(argument, self.cell(&cell));
            }
            self.store(cell, argument, !is_call, cx);
        }
        match (&expr.kind, built_in(expr, &self.stores)) {
            (ExprKind::Update { target, value, .. }, _) if !self.taint(value, cx).is_wording() => {
                self.change_in_place(target, Taint::COMPUTED)
            }
            (ExprKind::Assign { target, .. }, _) if target.holder().is_some() => {
                self.change_in_place(target, Taint::empty())
            }
            (ExprKind::Swap(one, other), _) => {
                [one, other].into_iter().for_each(|it| self.change_in_place(it, Taint::COMPUTED))
            }
            (_, Some((Intrinsic::Append | Intrinsic::Extend, Some(list)))) => {
                self.change_in_place(list, Taint::empty())
            }
            (_, Some((intrinsic, Some(container)))) if intrinsic.changes_first_argument() => {
                self.change_in_place(container, Taint::CHOSEN)
            }
            _ if is_print(expr) && self.is_in_answer(expr.span) => self.note_printed(expr),
            _ => {}
        }
        self.note_control(expr, cx);
    }

    fn note_control(&mut self, expr: &Expr, cx: &Context) {
        if let (true, Owner::Function(function)) = (self.reads(expr), cx.owner) {
            self.has_changed |= self.readers.insert(function);
        }
        for callee in self.stores.callees(expr) {
            let is_recursive = cx.owner == Owner::Function(callee);
            let entry = self.entries.entry(callee).or_default();
            let joined =
                (entry.0 | cx.control.is_selected, entry.1 | cx.control.is_repeated | is_recursive);
            if self.answer.contains(expr.span) {
                self.has_changed |= std::mem::replace(entry, joined) != joined;
            }
        }
    }
}

impl Visitor for Flow<'_> {
    fn entry(&self, function: FunctionId) -> Control {
        let (is_selected, is_repeated) = self.entries.get(&function).copied().unwrap_or_default();
        Control {
            is_selected,
            is_repeated,
            is_filtered: is_selected && is_repeated,
            ..Control::default()
        }
    }

    fn reads(&self, expr: &Expr) -> bool {
        matches!(
            built_in(expr, &self.stores),
            Some((Intrinsic::Input | Intrinsic::ReadFileLine | Intrinsic::GetRecord, _))
        ) || self.stores.callees(expr).iter().any(|callee| self.readers.contains(callee))
    }

    fn statement(&mut self, statement: &mut Stmt, cx: &Context) {
        match (&statement.kind, cx.owner) {
            (StmtKind::Return(Some(value)), Owner::Function(function)) => {
                self.store(
                    Cell::Result(function),
                    value,
                    self.stores.has_several_results(function),
                    cx,
                );
            }
            (StmtKind::Count(count), _) => {
                cell_of(&count.counter).into_iter().for_each(|it| self.add(it, Taint::TALLY))
            }
            (StmtKind::ForEach(each), _) => {
                let is_text = each.source.ty.is_text();
                each.target.walk(&mut |part| match cell_of(part)
                    .inspect(|it| _ = self.varying.insert(it.clone()))
                {
                    Some(cell) if is_text => self.add(cell, Taint::COMPUTED),
                    Some(cell) => self.store(cell, &each.source, false, cx),
                    None => {}
                });
            }
            _ => {}
        }
    }

    fn expression(&mut self, expr: &mut Expr, cx: &Context) {
        expr.walk(&mut |part| self.effect(part, cx));
    }
}
