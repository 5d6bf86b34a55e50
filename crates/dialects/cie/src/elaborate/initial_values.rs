//! Initial values, and where a variable must be given one before it is read.

use std::collections::{HashMap, HashSet};

use pseudo_analysis::first_uses;
use pseudo_ir::{
    Arguments, Block, Constant, Date, Expr, ExprKind, NewArray, Owner, StmtKind, Type, Variable,
    VariableId, VariableRole,
};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::conversions::Destination;
use crate::ast::{DataType, Declared, Dimensions};
use crate::types;

impl Elaborator<'_, '_> {
    /// The initial value of a type whose bounds are known.
    pub(super) fn initial_value(&self, ty: &Type, span: Span) -> Expr {
        let constant = match ty {
            Type::Int | Type::Number | Type::Any => Constant::Int(0),
            Type::Subrange(bounds) => Constant::Int(bounds.low),
            Type::Real => Constant::Real(0.0),
            Type::Char => Constant::Text(" ".into()),
            Type::Text => Constant::Text("".into()),
            Type::Bool => Constant::Bool(false),
            Type::Date => Constant::Date(Date::START_OF_1900),
            Type::Enum(id) => Constant::Enum(*id, 0),
            Type::Set(_) => return ExprKind::Set(Vec::new()).at(ty.clone(), span),
            Type::Instance(class) if self.cx.program.classes[*class].is_record => {
                let arguments = Arguments::default();
                return ExprKind::New { class: *class, constructor: None, arguments }
                    .at(ty.clone(), span);
            }
            Type::Array(_) => return self.array_of(ty, Vec::new(), span),
            _ => Constant::Null,
        };
        ExprKind::Constant(constant).at(ty.clone(), span)
    }

    /// An array with known bounds, whose elements after these have their initial value.
    pub(super) fn array_of(&self, ty: &Type, items: Vec<Expr>, span: Span) -> Expr {
        let Type::Array(array) = ty else { return Expr::invalid(span) };
        let end = |index| Constant::Int(index).at(span);
        let bounds =
            array.dimensions.iter().flatten().map(|it| (end(it.low), end(it.high))).collect();
        let fill = self.initial_value(&array.element, span);
        ExprKind::Array(NewArray { bounds, may_be_empty: false, items, fill }.into())
            .at(ty.clone(), span)
    }

    /// The initial value of a declared variable or field, with its bounds as they are written.
    pub(super) fn declared_initial_value(
        &mut self,
        declared: &Declared,
        written: &DataType,
        ty: &Type,
    ) -> Expr {
        let layers: Vec<&Dimensions> = declared.dimensions.iter().chain(&written.arrays).collect();
        if layers.iter().any(|bounds| bounds.is_empty()) || *types::innermost(ty) == Type::Any {
            let message = "This array needs its bounds and the type of its elements";
            let error = Diagnostic::error(Code::InvalidSize, written.span, message)
                .help("Write it as in `ARRAY[1:10] OF INTEGER`. Only a parameter or a result may leave them out.");
            return self.invalid(error, Vec::new());
        }
        self.nested_initial_value(&layers, ty, declared.name.span)
    }

    fn nested_initial_value(&mut self, layers: &[&Dimensions], ty: &Type, span: Span) -> Expr {
        let ([outermost, inner @ ..], Type::Array(array)) = (layers, ty) else {
            return self.initial_value(ty, span);
        };
        let mut end =
            |written| self.expect(written, &Type::Int, Destination::Role("An array's bound"));
        let bounds = outermost.iter().map(|(low, high)| (end(low), end(high))).collect();
        let fill = self.nested_initial_value(inner, &array.element, span);
        let new = NewArray { bounds, may_be_empty: false, items: Vec::new(), fill };
        ExprKind::Array(new.into()).at(ty.clone(), span)
    }

    /// Warns of reads that come too early. A variable that may be read before it is declared or
    /// assigned gets its initial value at the top of its routine instead.
    pub(super) fn ensure_initial_values(&mut self) {
        let usages = first_uses::analyse(&self.cx.program);
        let mut early: HashMap<Owner, Block> = HashMap::new();
        let mut moved: HashSet<VariableId> = HashSet::new();
        let parameters: HashSet<VariableId> = (self.cx.program.functions.values())
            .flat_map(|function| function.parameters.iter().map(|parameter| parameter.variable))
            .collect();
        for (id, usage) in self.cx.program.variables.ids().zip(usages) {
            let variable = self.cx.program.variables[id].clone();
            if variable.role != VariableRole::Plain || parameters.contains(&id) {
                continue;
            }
            let counts_passes = !(usage.builds_on_itself && self.inference.is_undeclared(id));
            if let Some(read) = usage.unset_read(counts_passes) {
                self.warn_of_unset(&variable, read);
            }
            // A later entry of a session may read any global.
            let is_exposed = self.cx.options.interactive
                && variable.owner == Owner::Main
                && !usage.is_assigned_at_top_level;
            if (usage.needs_initial_value || is_exposed) && types::has_known_bounds(&variable.ty) {
                let initial_value = self.initial_value(&variable.ty, variable.span);
                let declare = StmtKind::Declare { variable: id, initial_value }.at(variable.span);
                early.entry(variable.owner).or_default().push(declare);
                moved.extend((!usage.is_declared_in_loop).then_some(id));
            }
        }
        for (owner, starts) in early {
            let body = self.body_of(owner);
            remove_declarations(body, &moved);
            body.splice(0..0, starts);
        }
    }

    fn warn_of_unset(&mut self, variable: &Variable, read: Span) {
        if !variable.ty.is_scalar() {
            return;
        }
        let message = format!("`{}` is used before it has been given a value", variable.name);
        let warning = Diagnostic::warning(Code::UnsetVariable, read, message)
            .label("it has only its starting value here");
        let example = match variable.ty {
            Type::Bool => "FALSE",
            Type::Text => "\"\"",
            _ if variable.ty.is_number() => "0",
            _ => "...",
        };
        self.report(warning.help(format!("Set it first, as in `{} ← {example}`.", variable.name)));
    }
}

fn remove_declarations(block: &mut Block, moved: &HashSet<VariableId>) {
    block.retain_mut(|statement| match &mut statement.kind {
        StmtKind::Declare { variable, .. } => !moved.contains(variable),
        StmtKind::If { arms, otherwise, .. } => {
            let bodies = arms.iter_mut().map(|arm| &mut arm.body).chain([otherwise]);
            bodies.for_each(|body| remove_declarations(body, moved));
            true
        }
        _ => true,
    });
}
