//! Rewrites a program so that it prints a tag round each piece of text.

use pseudo::Program;
use pseudo::internal::{ir, rewritten};
use pseudo_ir::visit::PartMut;
use pseudo_ir::{
    BinaryOp, Constant, Expr, ExprKind, FunctionId, Intrinsic, Owner, Piece, Stmt, StmtKind, Type,
};
use pseudo_source::Span;

use super::flow::Flow;
use super::stores::{Cell, built_in, cell_of};
use super::taint::Taint;
use super::walk::{Context, Visitor, is_print, walk};
use super::{Control, Origin, Role, Tagged};

/// Tags are characters for private use, which no keyboard makes.
pub(super) const OPENERS: std::ops::Range<u32> = 0xF0000..0xFFFFD;
pub(super) const CLOSER: char = '\u{10FFFD}';

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Depth {
    /// Tags are put on text as it is built, and stored with it.
    Stored,
    /// Tags are put on text only as it is printed, which cannot change what the program does.
    Printed,
}

impl Tagged {
    /// It fails if values pass through so many hands that they cannot all be followed.
    pub(crate) fn new(program: &Program, depth: Depth) -> Option<Tagged> {
        let (original, sources) = ir(program);
        let (mut origins, mut stored_wording) = (Vec::new(), Vec::new());
        let mut is_settled = false;
        let program = rewritten(program, |copy| {
            let flow = Flow::of(original, sources, copy);
            is_settled = flow.is_settled();
            let mut tagger =
                Tagger { flow, depth, origins: &mut origins, stored_wording: &mut stored_wording };
            walk(copy, &mut tagger);
        });
        stored_wording.sort_by_key(|text| std::cmp::Reverse(text.len()));
        is_settled.then_some(Tagged { program, origins, stored_wording })
    }
}

struct Tagger<'a> {
    flow: Flow<'a>,
    depth: Depth,
    origins: &'a mut Vec<Origin>,
    stored_wording: &'a mut Vec<String>,
}

impl Tagger<'_> {
    /// The opening tag of a new origin. Past the last, text goes untagged and is a result.
    fn opener(&mut self, origin: Origin) -> Option<char> {
        let opener = char::from_u32(OPENERS.clone().nth(self.origins.len())?)?;
        self.origins.push(origin);
        Some(opener)
    }

    fn wording(&mut self, text: &str, site: Span, cx: &Context) -> String {
        let role = if self.flow.is_in_answer(site) { Role::Wording } else { Role::Label };
        let origin = Origin { site, role, is_text: true, is_mixed: false, control: cx.control };
        self.opener(origin)
            .map_or_else(|| text.to_owned(), |opener| format!("{opener}{text}{CLOSER}"))
    }

    fn origin_of(&self, value: &Expr, cx: &Context) -> Origin {
        let taint = self.flow.taint(value, cx);
        let role = match () {
            _ if !self.flow.is_in_answer(value.span) => Role::Returned,
            _ if taint.is_wording() => Role::Wording,
            _ if taint.intersects(Taint::COMPUTED | Taint::CHOSEN) => Role::Result,
            _ if taint.contains(Taint::TALLY) => Role::Tally,
            _ if taint.contains(Taint::COUNTER) => Role::Counter,
            _ if taint.contains(Taint::INPUT) => Role::Echo,
            _ if taint.contains(Taint::CONSTANT) => Role::Constant,
            _ => Role::Result,
        };
        let shown = match built_in(value, &self.flow.stores) {
            Some((
                Intrinsic::ToText | Intrinsic::NumberToText | Intrinsic::Format,
                Some(inner),
            )) => inner,
            _ => value,
        };
        let mut control = cx.control;
        control.is_selected |= taint.contains(Taint::CHOSEN);
        control.is_in_every_arm =
            shown.root_variable().is_some_and(|it| cx.printed_by_every_arm.contains(&it));
        // A loop does not pick among the values of a variable that it never changes.
        if let (Role::Echo, &ExprKind::Variable(id)) = (role, &shown.kind) {
            control.is_filtered &= self.flow.varying.contains(&Cell::Variable(id));
        }
        let is_mixed = taint.is_mixed() && self.depth == Depth::Printed;
        Origin { site: value.span, role, is_text: shown.ty.is_text(), is_mixed, control }
    }

    /// The pieces that print a value inside a tag.
    fn tagged(&mut self, mut value: Expr, layout: Option<Expr>, cx: &Context) -> Vec<Piece> {
        let origin = self.origin_of(&value, cx);
        if origin.role != Role::Returned && self.flow.taint(&value, cx).is_mixed() {
            self.stored(&mut value, None, cx);
        }
        let tag = |tag: char| Piece::Text(tag.to_string().into());
        match self.opener(origin) {
            Some(opener) => vec![tag(opener), Piece::Value { value, layout }, tag(CLOSER)],
            None => vec![Piece::Value { value, layout }],
        }
    }

    /// Tags each part of a text. `growing` is the cell that is being added to, whose tags stand.
    fn parts(&mut self, expr: &mut Expr, growing: Option<&Cell>, cx: &Context) {
        let span = expr.span;
        let is_concatenation = self.flow.is_concatenation(expr, cx);
        let is_growing = growing.is_some() && cell_of(expr).as_ref() == growing;
        match &mut expr.kind {
            ExprKind::Constant(Constant::Null) | ExprKind::Previous => {}
            ExprKind::Constant(Constant::Text(text)) => {
                *text = self.wording(text, span, cx).into();
                expr.ty = Type::Text;
            }
            ExprKind::Template(pieces) => {
                *pieces = std::mem::take(pieces)
                    .into_iter()
                    .flat_map(|piece| match piece {
                        Piece::Text(text) => {
                            vec![Piece::Text(self.wording(&text, span, cx).into())]
                        }
                        Piece::Value { value, layout } => self.tagged(value, layout, cx),
                    })
                    .collect();
            }
            ExprKind::Stages(stages)
                if stages.iter().skip(1).all(|it| self.flow.is_concatenation(it, cx)) =>
            {
                stages.iter_mut().for_each(|stage| self.parts(stage, growing, cx));
            }
            _ if is_concatenation => expr.each_operand_mut(|part| self.parts(part, growing, cx)),
            _ if is_growing => {}
            _ => {
                let value = std::mem::replace(expr, Expr::invalid(span));
                *expr = ExprKind::Template(self.tagged(value, None, cx)).at(Type::Text, span);
            }
        }
    }

    /// Tags the strings inside a value that is kept for later, leaving its other parts as they are.
    fn stored(&mut self, value: &mut Expr, cell: Option<&Cell>, cx: &Context) {
        if !self.flow.is_in_answer(value.span)
            || !self.flow.taint(value, cx).contains(Taint::WORDING)
        {
            return;
        }
        let is_format =
            matches!(built_in(value, &self.flow.stores), Some((Intrinsic::FillTemplate, _)))
                || matches!(value.kind, ExprKind::Binary { op: BinaryOp::FloorRemainder, .. });
        let is_text = self.flow.is_concatenation(value, cx)
            || matches!(value.kind, ExprKind::Constant(_) | ExprKind::Template(_));
        if self.depth == Depth::Printed {
            value.walk(&mut |part| self.stored_wording.extend(literals(part)));
        } else if is_text || (matches!(value.kind, ExprKind::Stages(_)) && value.ty.is_text()) {
            self.parts(value, cell, cx);
        } else if is_format {
            value.each_operand_mut(|operand| self.format_string(operand, cx));
        } else if !value.is_place() && self.flow.stores.callees(value).is_empty() {
            value.each_operand_mut(|operand| self.stored(operand, None, cx));
        }
    }

    /// Tags the wording between the fields of `"{} of {}"` or `"%d of %d"`.
    fn format_string(&mut self, operand: &mut Expr, cx: &Context) {
        let ExprKind::Constant(Constant::Text(text)) = &mut operand.kind else { return };
        let (mut tagged, mut rest) = (String::new(), &**text);
        while let Some(start) = rest.find(['{', '%']) {
            let field = &rest[start + 1..];
            let end = if rest[start..].starts_with('{') {
                field.find('}')
            } else {
                field.find(|c: char| c.is_ascii_alphabetic() || c == '%')
            };
            let Some(end) = end.map(|end| start + end + 2) else { break };
            tagged += &(self.wording(&rest[..start], operand.span, cx) + &rest[start..end]);
            rest = &rest[end..];
        }
        *text = (tagged + &self.wording(rest, operand.span, cx)).into();
    }

    fn rewrite(&mut self, expr: &mut Expr, cx: &Context) {
        if is_print(expr) {
            return expr.each_operand_mut(|operand| self.parts(operand, None, cx));
        }
        let targets = self.flow.stores.targets(expr);
        let mut position = 0..;
        expr.each_operand_mut(|operand| {
            let position = position.next();
            let target = targets
                .iter()
                .find(|(cell, at)| Some(*at) == position && self.flow.needs_tags(cell));
            if let Some((cell, _)) = target {
                self.stored(operand, Some(cell), cx);
            }
        });
    }
}

impl Visitor for Tagger<'_> {
    fn entry(&self, function: FunctionId) -> Control {
        self.flow.entry(function)
    }

    fn reads(&self, expr: &Expr) -> bool {
        self.flow.reads(expr)
    }

    fn statement(&mut self, statement: &mut Stmt, cx: &Context) {
        if let (StmtKind::Return(Some(value)), Owner::Function(function)) =
            (&mut statement.kind, cx.owner)
            && self.flow.needs_tags(&Cell::Result(function))
        {
            self.stored(value, None, cx);
        }
    }

    fn expression(&mut self, expr: &mut Expr, cx: &Context) {
        PartMut::Expr(expr).rewrite(&mut |part| self.rewrite(part, cx));
    }
}

/// The string literals that an expression itself holds.
fn literals(expr: &Expr) -> Vec<String> {
    let text = |piece: &Piece| match piece {
        Piece::Text(text) => Some(text.to_string()),
        Piece::Value { .. } => None,
    };
    match &expr.kind {
        ExprKind::Constant(Constant::Text(text)) => vec![text.to_string()],
        ExprKind::Template(pieces) => pieces.iter().filter_map(text).collect(),
        _ => Vec::new(),
    }
}
