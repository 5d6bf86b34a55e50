//! Finds what may be stored in each variable: wording, inputs, counters, constants or results.
//!
//! The analysis is flow-insensitive, and takes a container and its elements as one cell.

use std::collections::{HashMap, HashSet};

use bitflags::bitflags;
use pseudo_ir::{
    BinaryOp, Constant, Expr, ExprKind, FunctionId, Intrinsic, Name, Owner, Piece, Program, Stmt,
    StmtKind, Type, VariableId, VariableRole,
};
use pseudo_source::{Sources, Span};

use super::Control;
use super::stores::{Cell, Stores, built_in, cell_of};
use super::walk::{self, Context, Visitor, is_print};

bitflags! {
    /// Where a value may have come from.
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub(super) struct Taint: u8 {
        const WORDING = 1;
        /// Input, a file or given data.
        const INPUT = 1 << 1;
        const CONSTANT = 1 << 2;
        const COUNTER = 1 << 3;
        const TALLY = 1 << 4;
        const COMPUTED = 1 << 5;
        /// A branch or an index picked it.
        const CHOSEN = 1 << 6;
    }
}

impl Taint {
    fn values(self) -> Taint {
        self - Taint::WORDING - Taint::CHOSEN
    }

    pub(super) fn is_wording(self) -> bool {
        self.contains(Taint::WORDING) && self.values().is_empty()
    }

    pub(super) fn is_mixed(self) -> bool {
        self.contains(Taint::WORDING) && !self.values().is_empty()
    }

    /// After an operation that leaves wording as wording, and makes a result of anything else.
    fn changed(self) -> Taint {
        if self.is_wording() { self } else { self | Taint::COMPUTED }
    }
}

pub(super) struct Flow<'a> {
    program: &'a Program,
    pub(super) stores: Stores<'a>,
    answer: Span,
    cells: HashMap<Cell, Taint>,
    /// The cells that mix wording with values, and may be printed.
    printed: HashSet<Cell>,
    /// The cells that are changed in place, which a caller sees too.
    mutated: HashSet<Cell>,
    entries: HashMap<FunctionId, (bool, bool)>,
    readers: HashSet<FunctionId>,
    has_changed: bool,
}

impl<'a> Flow<'a> {
    /// `copy` is a copy of the program, which the walk needs but does not change.
    pub(super) fn of(program: &'a Program, sources: &Sources, copy: &mut Program) -> Flow<'a> {
        /// Each round follows every store once, so this keeps the analysis linear.
        const MOST_ROUNDS: usize = 16;
        let mut flow = Flow {
            program,
            stores: Stores::new(program),
            answer: sources.main().span(),
            cells: HashMap::new(),
            printed: HashSet::new(),
            mutated: HashSet::new(),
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

    /// Whether it joins two strings.
    pub(super) fn is_concatenation(&self, expr: &Expr, cx: &Context) -> bool {
        let is_text = |part: &Expr| {
            part.ty.is_text() || self.is_concatenation(part, cx) || self.is_only_wording(part, cx)
        };
        match &expr.kind {
            ExprKind::Binary { op: BinaryOp::Join, .. } => true,
            ExprKind::Binary { op: BinaryOp::Add, left, right } => {
                expr.ty.is_text() || (expr.ty == Type::Any && (is_text(right) || is_text(left)))
            }
            _ => false,
        }
    }

    fn is_only_wording(&self, expr: &Expr, cx: &Context) -> bool {
        expr.ty == Type::Any && expr.is_place() && self.taint(expr, cx).is_wording()
    }

    pub(super) fn taint(&self, expr: &Expr, cx: &Context) -> Taint {
        let taint = self.taint_of_kind(expr, cx);
        if taint.contains(Taint::WORDING) && (expr.ty.is_number() || expr.ty == Type::Bool) {
            return taint - Taint::WORDING | Taint::COMPUTED;
        }
        taint
    }

    fn taint_of_kind(&self, expr: &Expr, cx: &Context) -> Taint {
        use ExprKind::*;
        match &expr.kind {
            Constant(constant) => self.constant(constant, expr.span),
            Variable(variable) => self.variable(*variable, cx),
            Field { name, .. } => self.field(name, cx),
            Index { target, indexes } => {
                let held = self.taint(target, cx);
                let is_rising = |index: &Expr| {
                    cx.counters.iter().any(|&(it, rises)| {
                        rises && matches!(index.kind, Variable(own) if own == it)
                    })
                };
                match () {
                    _ if target.ty.is_text() => Taint::COMPUTED,
                    _ if indexes.iter().all(is_rising) => held,
                    _ => held | Taint::CHOSEN,
                }
            }
            Assign { value, .. } | Once { value, .. } | Cast { value, .. } => self.taint(value, cx),
            Dereference(inner) | Reference(inner) => self.taint(inner, cx),
            Unary { operand, .. } if operand.as_constant().is_some() => self.taint(operand, cx),
            Binary { op, left, right } => {
                arithmetic(*op, self.taint(left, cx), self.taint(right, cx))
            }
            Conditional { then, otherwise, .. } => {
                let either = self.taint(then, cx) | self.taint(otherwise, cx);
                if self.reads_directly(expr) { either } else { either | Taint::CHOSEN }
            }
            Template(pieces) => {
                let written = pieces.iter().any(|piece| matches!(piece, Piece::Text(_)));
                let wording = if written { self.literal(expr.span) } else { Taint::empty() };
                self.operands(expr, cx) | wording
            }
            Array(array) => {
                array.items.iter().fold(Taint::empty(), |all, item| all | self.taint(item, cx))
            }
            List(_) | Tuple(_) | Set(_) | Map(_) | Stages(_) => self.operands(expr, cx),
            Previous => Taint::empty(),
            _ => match (built_in(expr, &self.stores), &self.stores.callees(expr)[..]) {
                (Some((intrinsic, first)), _) => self.intrinsic(intrinsic, first, expr, cx),
                (_, []) => Taint::COMPUTED,
                (_, _) if matches!(expr.kind, New { .. }) => Taint::COMPUTED,
                (_, callees) => callees
                    .iter()
                    .fold(Taint::empty(), |all, &it| all | self.cell(&Cell::Result(it))),
            },
        }
    }

    fn operands(&self, expr: &Expr, cx: &Context) -> Taint {
        let mut all = Taint::empty();
        expr.each_operand(|operand| all |= self.taint(operand, cx));
        all
    }

    fn cell(&self, cell: &Cell) -> Taint {
        self.cells.get(cell).copied().unwrap_or_default()
    }

    fn literal(&self, span: Span) -> Taint {
        if self.is_in_answer(span) { Taint::WORDING } else { Taint::INPUT }
    }

    fn constant(&self, constant: &Constant, span: Span) -> Taint {
        match constant {
            Constant::Null => Taint::empty(),
            Constant::Text(text) if text.is_empty() => Taint::empty(),
            Constant::Text(_) => self.literal(span),
            _ if self.is_in_answer(span) => Taint::CONSTANT,
            _ => Taint::INPUT,
        }
    }

    fn variable(&self, id: VariableId, cx: &Context) -> Taint {
        let (variable, held) = (&self.program.variables[id], self.cell(&Cell::Variable(id)));
        match &variable.role {
            VariableRole::Constant(constant) => self.constant(constant, variable.span),
            _ if !held.contains(Taint::COMPUTED) && cx.counters.iter().any(|&(it, _)| it == id) => {
                Taint::COUNTER
            }
            // A counter's copy outlives its loop.
            _ if held.contains(Taint::COUNTER) && !cx.control.is_repeated => held | Taint::TALLY,
            _ => held,
        }
    }

    fn field(&self, name: &Name, cx: &Context) -> Taint {
        let held = self.cell(&Cell::Field(name.clone()));
        let starts = self.stores.initial_values(name).filter(|start| start.as_constant().is_some());
        let is_written = |start: &&Expr| start.ty.is_text() && !self.taint(start, cx).is_empty();
        starts.filter(is_written).fold(held, |all, start| all | self.literal(start.span))
    }

    fn intrinsic(
        &self,
        intrinsic: Intrinsic,
        first: Option<&Expr>,
        call: &Expr,
        cx: &Context,
    ) -> Taint {
        use Intrinsic::*;
        let subject = || first.map_or(Taint::empty(), |first| self.taint(first, cx));
        match intrinsic {
            Input | ReadFileLine | GetRecord => Taint::INPUT,
            Range | WholeNumbers => Taint::COUNTER,
            ToText | NumberToText | Represent | Format | CopyValue | DeepCopy | ShallowCopy
            | ToList | ToTuple | ToVector | ToReal | ExactInt | ConvertLike | Strip | Center
            | PadStart | PadEnd => subject(),
            ToInt | FloorToInt | TextToNumber
                if first.is_some_and(|it| !it.ty.is_number()) && subject() == Taint::INPUT =>
            {
                Taint::INPUT
            }
            Enumerate | Zip | JoinWith | FillTemplate | Replace => {
                self.operands(call, cx).changed()
            }
            Upper | Lower | Title | Capitalize | StripStart | StripEnd | Split | SplitLines => {
                subject().changed()
            }
            Pop | Get | Keys | Values | Items | KeyList | ValueList | Sorted | Reversed => {
                subject().changed() | Taint::CHOSEN
            }
            _ => Taint::COMPUTED,
        }
    }

    fn reads_directly(&self, expr: &Expr) -> bool {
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
            is_in_every_arm: false,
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
                each.target.walk(&mut |part| match cell_of(part) {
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

fn arithmetic(op: BinaryOp, left: Taint, right: Taint) -> Taint {
    let both = left | right;
    let is_within = |allowed: Taint| allowed.contains(both);
    match op {
        BinaryOp::Multiply if left.is_wording() || right.is_wording() => Taint::WORDING,
        BinaryOp::Join | BinaryOp::Add | BinaryOp::FloorRemainder
            if both.contains(Taint::WORDING) =>
        {
            both.changed()
        }
        _ if both.is_empty() => both,
        // `I + 1` still counts, and so does `Size - I`.
        BinaryOp::Add | BinaryOp::Subtract if is_within(Taint::CONSTANT | Taint::COUNTER) => both,
        BinaryOp::Add | BinaryOp::Subtract
            if both.intersects(Taint::COUNTER | Taint::TALLY)
                && is_within(Taint::CONSTANT | Taint::COUNTER | Taint::TALLY | Taint::INPUT) =>
        {
            Taint::TALLY
        }
        _ => Taint::COMPUTED,
    }
}
