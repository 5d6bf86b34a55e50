//! What every lint works with: the program, how it uses its variables, and the lints so far.

use std::borrow::Cow;
use std::cell::RefCell;

use foldhash::HashSet;
use pseudo_analysis::constants::without_casts;
use pseudo_analysis::{Accesses, Usage, Uses, is_pure_operation, ranges};
use pseudo_frontend::Elaborated;
use pseudo_ir::{
    Expr, ExprKind, Intrinsic, Owner, Program, Stmt, StmtKind, Type, VariableId, VariableRole,
};
use pseudo_source::wording::brief;
use pseudo_source::{Code, Diagnostic, Span};

use crate::Setting;

/// More lints than this are dropped.
const MOST_LINTS: usize = 100;

pub(crate) struct Linter<'a> {
    pub program: &'a Program,
    pub elaborated: &'a Elaborated,
    pub setting: Setting,
    usage: Usage<'a>,
    /// Whether some routine is only drafted, so that it might do anything to a global.
    has_drafts: bool,
    has_specials: bool,
    /// Whether a value of unknown type may be a map, whose keys have no range.
    pub has_maps: bool,
    /// Whether an array's length may be less than its size.
    pub sets_lengths: bool,
    /// The name of each file that is closed anywhere.
    pub closed_files: Vec<&'a Expr>,
    found: RefCell<Vec<Diagnostic>>,
}

impl<'a> Linter<'a> {
    pub(crate) fn new(elaborated: &'a Elaborated, setting: Setting) -> Linter<'a> {
        let program = &elaborated.program;
        let usage = Usage::of(program);
        let has_drafts = program.functions.values().any(|function| {
            matches!(function.body[..], [Stmt { kind: StmtKind::Fail { .. }, .. }])
        });
        Linter {
            has_specials: program.has_specials(),
            has_maps: usage.all_accesses().any(|accesses| accesses.makes_maps),
            sets_lengths: usage.all_accesses().any(|it| it.uses(|it| it == Intrinsic::SetLength)),
            closed_files: usage.all_accesses().flat_map(|it| &it.closed_files).copied().collect(),
            found: RefCell::default(),
            program,
            elaborated,
            setting,
            usage,
            has_drafts,
        }
    }

    /// Keeps a lint, unless it is about text that the program's author did not write.
    pub(crate) fn report(&self, lint: Diagnostic) {
        let (mut found, span) = (self.found.borrow_mut(), lint.primary.span);
        let is_same = |other: &Diagnostic| other.code == lint.code && other.primary.span == span;
        if found.len() < MOST_LINTS && self.is_authors(span) && !found.iter().any(is_same) {
            found.push(lint);
        }
    }

    /// Whether there is a lint with this code about any part of a span.
    pub(crate) fn has_reported(&self, code: Code, span: Span) -> bool {
        self.found.borrow().iter().any(|it| it.code == code && span.contains(it.primary.span))
    }

    pub(crate) fn take_found(&self) -> Vec<Diagnostic> {
        self.found.take()
    }

    pub(crate) fn is_authors(&self, span: Span) -> bool {
        let harness = &self.elaborated.harness;
        !span.is_empty() && !harness.is_given(span) && !harness.is_call(span)
    }

    pub(crate) fn quote(&self, span: Span) -> Cow<'a, str> {
        brief(self.elaborated.sources.text(span))
    }

    pub(crate) fn name(&self, variable: VariableId) -> Cow<'a, str> {
        brief(&self.program.variables[variable].name)
    }

    /// A keyword in the dialect's own spelling, if it has it.
    pub(crate) fn keyword(&self, word: &str) -> Option<&'static str> {
        self.setting.lexicon.keywords.iter().copied().find(|it| it.eq_ignore_ascii_case(word))
    }

    pub(crate) fn return_word(&self) -> &'static str {
        self.keyword("return").unwrap_or("return")
    }

    pub(crate) fn uses(&self, variable: VariableId) -> &Uses<'a> {
        self.usage.variable(variable)
    }

    pub(crate) fn accesses(&self, owner: Owner) -> Option<&Accesses<'a>> {
        self.usage.accesses(owner)
    }

    /// Whether code that is out of sight may use the globals.
    pub(crate) fn is_partial(&self) -> bool {
        self.setting.is_interactive || self.has_drafts || !self.elaborated.harness.calls.is_empty()
    }

    /// Whether every access to a variable is in sight, and is by its name.
    pub(crate) fn knows_every_access(&self, id: VariableId) -> bool {
        let variable = &self.program.variables[id];
        matches!(variable.role, VariableRole::Plain | VariableRole::Scoped)
            && !self.uses(id).is_referenced
            && (variable.owner != Owner::Main || !self.is_partial())
            && self.is_authors(variable.span)
    }

    /// The value that a variable is given once and for all, before any use.
    pub(crate) fn sole_value(&self, id: VariableId) -> Option<&'a Expr> {
        let it = self.uses(id);
        let is_sole = it.stores == 1 && !it.is_parameter && it.own.first_read.is_none();
        it.own.first_value.filter(|_| is_sole && self.knows_every_access(id))
    }

    fn may_call(&self, code: &Accesses<'_>) -> bool {
        code.calls || self.has_specials || (code.calls_methods && !self.program.classes.is_empty())
    }

    /// Whether some code may assign a variable other than by its name: in a call, or by reference.
    pub(crate) fn may_assign_unseen(&self, code: &Accesses<'_>, id: VariableId) -> bool {
        let (it, variable) = (self.uses(id), &self.program.variables[id]);
        let is_global = variable.owner == Owner::Main;
        let is_alias = |id: VariableId| self.program.variables[id].role == VariableRole::Alias;
        let has_other_names = it.is_referenced || is_alias(id);
        let is_drafted = is_global && self.has_drafts;
        (self.may_call(code) && (has_other_names || it.is_stored_elsewhere || is_drafted))
            || (it.is_referenced && code.stores_indirectly)
            || (it.is_referenced && is_global && code.stored.iter().any(|&other| is_alias(other)))
    }

    pub(crate) fn may_assign(&self, code: &Accesses<'_>, id: VariableId) -> bool {
        code.of(id).is_some_and(|it| it.stores > 0 || it.is_declared || it.is_referenced)
            || self.may_assign_unseen(code, id)
    }

    /// Whether some code may change what is inside a variable's container or object.
    fn may_mutate(
        &self,
        code: &Accesses<'_>,
        id: VariableId,
        mutated: &HashSet<VariableId>,
    ) -> bool {
        let is_aliased = |id: VariableId| self.uses(id).may_be_aliased;
        self.may_call(code)
            || code.stores_indirectly
            || mutated.contains(&id)
            || (is_aliased(id) && mutated.iter().any(|&other| is_aliased(other)))
    }

    pub(crate) fn may_resize(&self, code: &Accesses<'_>, id: VariableId) -> bool {
        self.may_assign(code, id)
            || (self.program.variables[id].ty != Type::Text
                && self.may_mutate(code, id, &code.resized))
    }

    /// Whether an expression has the same value however often some code runs.
    pub(crate) fn is_invariant(&self, expr: &Expr, code: &Accesses<'_>) -> bool {
        let is_number = |operand: &Expr| without_casts(operand).ty.is_number();
        // What is compared with a number, or is in arithmetic with one, is not a container.
        let (has_numbers, has_effect) = match &expr.kind {
            ExprKind::Variable(id) => {
                return !self.may_assign(code, *id)
                    && (expr.ty.is_scalar() || !self.may_mutate(code, *id, &code.mutated));
            }
            ExprKind::Intrinsic { intrinsic: Intrinsic::AtEndOfFile, .. } => {
                (false, self.may_call(code) || code.uses(is_about_files))
            }
            ExprKind::Binary { op, left, right } if op.is_ordering() => {
                (is_number(left) || is_number(right), false)
            }
            // A referent or a static may be stored in under another name.
            ExprKind::Dereference(_) | ExprKind::Class(_) => return false,
            _ => (false, !is_pure_operation(expr)),
        };
        let mut is_invariant = !has_effect;
        expr.each_operand(|operand| {
            is_invariant &= match ranges::variable(operand).filter(|_| has_numbers) {
                Some(id) => !self.may_assign(code, id),
                None => self.is_invariant(operand, code),
            }
        });
        is_invariant
    }
}

pub(crate) fn is_about_files(intrinsic: Intrinsic) -> bool {
    use Intrinsic::*;
    matches!(intrinsic, OpenToRead | OpenToWrite | OpenToAppend | OpenRecords | CloseFile)
        || matches!(intrinsic, ReadFileLine | WriteFileLine | Seek | GetRecord | PutRecord)
}

/// Whether two expressions are pure, and are written alike.
pub(crate) fn same(one: &Expr, other: &Expr) -> bool {
    use ExprKind::*;
    let (one, other) = (without_casts(one), without_casts(other));
    let is_same_operation = match (&one.kind, &other.kind) {
        (Constant(one), Constant(other)) => return one == other,
        (Variable(one), Variable(other)) => return one == other,
        (Index { .. }, Index { .. }) => true,
        (Field { name, .. }, Field { name: other, .. }) => name == other,
        (Unary { op, .. }, Unary { op: other, .. }) => op == other,
        (Binary { op, .. }, Binary { op: other, .. }) => op == other,
        (Intrinsic { intrinsic, .. }, Intrinsic { intrinsic: other, .. }) => intrinsic == other,
        _ => false,
    };
    is_same_operation && is_pure_operation(one) && {
        let (ones, others) = (operands(one), operands(other));
        ones.len() == others.len() && ones.iter().zip(others).all(|(one, other)| same(one, other))
    }
}

fn operands(expr: &Expr) -> Vec<&Expr> {
    let mut operands = Vec::new();
    expr.each_operand(|operand| operands.push(operand));
    operands
}

/// The first read of a variable in an expression.
pub(crate) fn mention(expr: &Expr, id: VariableId) -> Option<Span> {
    let mut found = None;
    expr.any(&mut |part| {
        found = matches!(part.kind, ExprKind::Variable(it) if it == id).then_some(part.span);
        found.is_some()
    });
    found
}

/// Visits the parts of an expression, each with whether it is evaluated whenever the whole is.
pub(crate) fn walk_guarded<'a>(
    expr: &'a Expr,
    is_certain: bool,
    visit: &mut impl FnMut(&'a Expr, bool),
) {
    use ExprKind::*;
    visit(expr, is_certain);
    let mut certain_operands = match expr.kind {
        Once { .. } => 0,
        Logical { .. } | Conditional { .. } => 1,
        Comparisons { .. } => 2,
        _ => usize::MAX,
    };
    expr.each_operand(|operand| {
        walk_guarded(operand, is_certain && certain_operands > 0, visit);
        certain_operands = certain_operands.saturating_sub(1);
    });
}
