//! How each reference parameter is passed, and which variables must live in a box.
//!
//! ```text
//! bump(ref n)    =>    n = bump(n)    if no caller could tell copy-in, copy-out from a reference
//! ```

use std::collections::{HashMap, HashSet};

use pseudo_analysis::{Effects, Usage, each_target, is_duplicable, variable_of};
use pseudo_ir::{
    ClassId, Expr, ExprId, ExprKind, Function, FunctionId, Home, Owner, Program, ReturnType,
    StmtKind, Type, VariableId, VariableRole,
};

use super::{Classes, are_alike, integer, may_contain, split_offset};

/// Beyond this many, a tuple of results is no easier to read than boxes.
const MOST_RESULTS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Passing {
    /// The container or object itself, for nothing ever replaces it.
    Shared,
    /// The value goes in, and the procedure returns the new one for the caller to store.
    Returned,
    Boxed,
}

/// The classes of value types (arrays and records) that this analysis distinguishes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Family {
    Arrays,
    Maps,
    Class(ClassId),
}

fn family(ty: &Type) -> Option<Family> {
    match ty {
        Type::Array(_) => Some(Family::Arrays),
        Type::Map(_) => Some(Family::Maps),
        Type::Instance(class) => Some(Family::Class(*class)),
        _ => None,
    }
}

/// A reference in the program, with the parameter that it is passed to, if any.
struct Site<'a> {
    reference: &'a Expr,
    place: &'a Expr,
    owner: Owner,
    parameter: Option<VariableId>,
}

#[derive(Default)]
pub(crate) struct References {
    parameters: HashMap<VariableId, Passing>,
    arguments: HashMap<ExprId, Passing>,
    boxed: HashSet<VariableId>,
    returned: HashMap<FunctionId, Vec<VariableId>>,
    /// Those that a reference may lead to, or into.
    held: HashSet<Family>,
    /// The variables of others that each owner assigns from what a procedure returns.
    pub stored_back: HashMap<Owner, Vec<VariableId>>,
}

impl References {
    pub(crate) fn of(
        program: &Program,
        usage: &Usage,
        effects: &Effects,
        classes: &Classes,
    ) -> Self {
        let mut references = References::default();
        let sites = sites(program, classes);
        let replaced = replaced_families(program, &sites);
        for (id, variable) in program.variables.iter() {
            if variable.role == VariableRole::Alias {
                let is_kept = family(&variable.ty).is_some_and(|it| !replaced.contains(&it));
                references
                    .parameters
                    .insert(id, if is_kept { Passing::Shared } else { Passing::Boxed });
            }
        }
        references.choose_returned(program, usage, effects, &sites);
        for site in &sites {
            let passing = site.parameter.map_or(Passing::Boxed, |it| references.passing(it));
            references.arguments.insert(site.reference.id, passing);
            references.held.extend(site.place.path().filter_map(|place| family(&place.ty)));
            let ExprKind::Variable(variable) = site.place.kind else { continue };
            match passing {
                Passing::Boxed if !references.holds_box(variable) => {
                    references.boxed.insert(variable);
                }
                Passing::Returned => {
                    references.stored_back.entry(site.owner).or_default().push(variable)
                }
                _ => {}
            }
        }
        references
    }

    fn passing(&self, parameter: VariableId) -> Passing {
        self.parameters.get(&parameter).copied().unwrap_or(Passing::Boxed)
    }

    pub(crate) fn parameter(&self, variable: VariableId) -> Option<Passing> {
        self.parameters.get(&variable).copied()
    }

    pub(crate) fn argument(&self, argument: &Expr) -> Option<Passing> {
        self.arguments.get(&argument.id).copied()
    }

    /// Whether the variable's owner must make a box for it.
    pub(crate) fn needs_box(&self, variable: VariableId) -> bool {
        self.boxed.contains(&variable)
    }

    pub(crate) fn holds_box(&self, variable: VariableId) -> bool {
        self.needs_box(variable) || self.parameter(variable) == Some(Passing::Boxed)
    }

    /// Whether a reference could tell replacing a value of this type from overwriting it in place.
    pub(crate) fn may_lead_into(&self, program: &Program, ty: &Type) -> bool {
        let is_held =
            |part: &Type| part.is_open() || family(part).is_some_and(|it| self.held.contains(&it));
        !self.held.is_empty() && may_contain(program, ty, &is_held)
    }

    /// The reference parameters whose new values go back as the procedure's result.
    pub(crate) fn returned_by(&self, function: FunctionId) -> &[VariableId] {
        self.returned.get(&function).map_or(&[], Vec::as_slice)
    }

    /// Lets a procedure return its new values if no call of it could tell the difference.
    fn choose_returned(
        &mut self,
        program: &Program,
        usage: &Usage,
        effects: &Effects,
        sites: &[Site],
    ) {
        let refused = self.refused(program, usage, effects, sites);
        let keeps_boxes = self.with_partners(program, sites, refused);
        for (id, function) in program.functions.iter().filter(|it| !keeps_boxes.contains(&it.0)) {
            for variable in self.boxed_parameters(function) {
                self.parameters.insert(variable, Passing::Returned);
                self.returned.entry(id).or_default().push(variable);
            }
        }
    }

    fn boxed_parameters(&self, function: &Function) -> Vec<VariableId> {
        let variables = function.parameters.iter().map(|it| it.variable);
        variables.filter(|&it| self.parameter(it) == Some(Passing::Boxed)).collect()
    }

    /// The functions that need boxes, because of what they are or how they are called.
    fn refused(
        &self,
        program: &Program,
        usage: &Usage,
        effects: &Effects,
        sites: &[Site],
    ) -> Vec<FunctionId> {
        let mut statements = HashSet::new();
        program.each_statement(|_, statement| {
            if let StmtKind::Evaluate(expr) = &statement.kind {
                statements.insert(expr.id);
            }
        });
        let pointed_at: HashSet<_> = sites
            .iter()
            .filter(|it| it.parameter.is_none())
            .filter_map(|it| variable_of(it.place))
            .collect();
        let points_through_aliases = pointed_at.iter().any(|it| self.parameters.contains_key(it));
        let judge = AliasCheck {
            program,
            usage,
            effects,
            references: self,
            pointed_at,
            points_through_aliases,
        };
        let mut is_refused: Vec<bool> = (program.functions.values())
            .map(|it| {
                it.home != Home::TopLevel
                    || it.result != ReturnType::Nothing
                    || self.boxed_parameters(it).len() > MOST_RESULTS
            })
            .collect();
        program.each_expression(|_, expr| match &expr.kind {
            ExprKind::Closure { function, .. } => is_refused[function.index()] = true,
            ExprKind::Call { function, arguments } if !is_refused[function.index()] => {
                is_refused[function.index()] = !statements.contains(&expr.id)
                    || !judge.is_safe(expr, *function, &arguments.positional)
            }
            _ => {}
        });
        program.functions.ids().filter(|it| is_refused[it.index()]).collect()
    }

    /// Functions that forward a reference must agree: a box is needed at both ends, or at neither.
    fn with_partners(
        &self,
        program: &Program,
        sites: &[Site],
        mut refused: Vec<FunctionId>,
    ) -> HashSet<FunctionId> {
        let mut partners = HashMap::<FunctionId, Vec<FunctionId>>::new();
        for site in sites {
            let Some(alias) = variable_of(site.place).and_then(|it| self.boxed_owner(program, it))
            else {
                continue;
            };
            match site.parameter.map(|it| program.variables[it].owner) {
                Some(Owner::Function(callee)) => {
                    partners.entry(alias).or_default().push(callee);
                    partners.entry(callee).or_default().push(alias);
                }
                _ => refused.push(alias),
            }
        }
        let mut keeps_boxes = HashSet::new();
        while let Some(function) = refused.pop() {
            keeps_boxes.insert(function);
            refused.extend(partners.remove(&function).unwrap_or_default());
        }
        keeps_boxes
    }

    /// The function that has this variable as a parameter in a box.
    fn boxed_owner(&self, program: &Program, variable: VariableId) -> Option<FunctionId> {
        match (self.parameter(variable), program.variables[variable].owner) {
            (Some(Passing::Boxed), Owner::Function(function)) => Some(function),
            _ => None,
        }
    }
}

/// Decides whether a call may copy its reference arguments in, and back out.
struct AliasCheck<'a, 'p> {
    program: &'a Program,
    usage: &'a Usage<'a>,
    effects: &'a Effects<'p>,
    references: &'a References,
    pointed_at: HashSet<VariableId>,
    /// If so, a pointer may lead to any variable that is passed by reference.
    points_through_aliases: bool,
}

impl AliasCheck<'_, '_> {
    fn is_safe(&self, call: &Expr, function: FunctionId, arguments: &[Expr]) -> bool {
        let parameters = &self.program.functions[function].parameters;
        let places: Vec<&Expr> = (parameters.iter().zip(arguments))
            .filter(|(it, _)| self.references.parameter(it.variable) == Some(Passing::Boxed))
            .filter_map(|(_, argument)| referred(argument))
            .collect();
        let is_scalar = |ty: &Type| ty.is_number() || ty.is_text() || *ty == Type::Bool;
        let sees_only_arguments = !self.effects.uses_outer_variables(function)
            && parameters.iter().all(|it| is_scalar(&self.program.variables[it.variable].ty));
        let is_private = |place: &Expr| match variable_of(place) {
            Some(variable) => {
                !self.pointed_at.contains(&variable)
                    && (sees_only_arguments || !self.points_through_aliases)
                    && !self.effects.may_touch(call, variable)
                    && (sees_only_arguments
                        || !self.usage.variable(variable).is_shared
                        || self.is_global(variable))
            }
            None => sees_only_arguments,
        };
        let are_disjoint =
            |at: usize| places[..at].iter().all(|it| self.are_disjoint(it, places[at]));
        arguments.iter().all(|it| is_duplicable(referred(it).unwrap_or(it)))
            && places.iter().all(|place| is_private(place))
            && (0..places.len()).all(are_disjoint)
    }

    fn is_global(&self, variable: VariableId) -> bool {
        self.program.variables[variable].owner == Owner::Main
    }

    /// Whether storing into either place is sure to leave the other where and as it is.
    fn are_disjoint(&self, first: &Expr, second: &Expr) -> bool {
        use ExprKind::{Field, Index, Variable};
        let depends = |a: &Expr, b: &Expr| a.any(&mut |part| are_alike(part, b));
        let has_plain_indexes = |indexes: &[Expr]| {
            indexes.iter().all(|it| !it.any(&mut |part| part.holder().is_some()))
        };
        match (&first.kind, &second.kind) {
            (Variable(_), _) => !depends(second, first),
            (_, Variable(_)) => !depends(first, second),
            (Field { name: a, target: x }, Field { name: b, target: y }) => {
                a != b && variable_of(x).and(variable_of(y)).is_some()
            }
            (Index { target: a, indexes: i }, Index { target: b, indexes: j }) => {
                let differs = i.iter().zip(j).any(|(i, j)| self.are_unequal(i, j));
                differs && are_alike(a, b) && has_plain_indexes(i) && has_plain_indexes(j)
            }
            _ => false,
        }
    }

    fn are_unequal(&self, first: &Expr, second: &Expr) -> bool {
        let [(a, p), (b, q)] = [first, second].map(|it| split_offset(self.program, it));
        let constants = integer(self.program, first).zip(integer(self.program, second));
        are_alike(a, b) && p != q || constants.is_some_and(|(a, b)| a != b)
    }
}

fn referred(argument: &Expr) -> Option<&Expr> {
    match &argument.kind {
        ExprKind::Reference(place) => Some(place),
        _ => None,
    }
}

fn sites<'a>(program: &'a Program, classes: &Classes) -> Vec<Site<'a>> {
    let mut parameters = HashMap::new();
    let mut sites = Vec::new();
    // A call is visited before its arguments.
    program.each_expression(|owner, expr| {
        let (function, implied, arguments) = match &expr.kind {
            ExprKind::Reference(place) => {
                let parameter = parameters.remove(&expr.id);
                return sites.push(Site { reference: expr, place, owner, parameter });
            }
            ExprKind::Call { function, arguments } => (Some(*function), 0, arguments),
            ExprKind::New { constructor, arguments, .. } => (*constructor, 1, arguments),
            ExprKind::CallMethod { receiver, name, arguments } => {
                (classes.likely_method(&receiver.ty, name), 1, arguments)
            }
            _ => return,
        };
        let declared = function.iter().flat_map(|&it| &program.functions[it].parameters);
        for (parameter, argument) in declared.skip(implied).zip(&arguments.positional) {
            if program.variables[parameter.variable].role == VariableRole::Alias {
                parameters.insert(argument.id, parameter.variable);
            }
        }
    });
    sites
}

/// The families of which a value might be replaced while a parameter refers to its place.
fn replaced_families(program: &Program, sites: &[Site]) -> HashSet<Family> {
    let mut types = HashSet::new();
    let is_alias = |it: VariableId| program.variables[it].role == VariableRole::Alias;
    program.each_expression(|owner, expr| {
        if owner == Owner::Main || matches!(expr.kind, ExprKind::Overwrite { .. }) {
            return;
        }
        each_target(expr, &mut |place| {
            let is_own = |it: VariableId| program.variables[it].owner == owner && !is_alias(it);
            types.extend((!variable_of(place).is_some_and(is_own)).then_some(&place.ty));
        });
    });
    for site in sites {
        let needs_box = site.parameter.is_none_or(|it| program.variables[it].ty.is_open());
        if needs_box && variable_of(site.place).is_some_and(is_alias) {
            types.insert(&site.place.ty);
        }
    }
    let mut families: HashSet<_> = types.into_iter().filter_map(family).collect();
    // An object may stand where one of another class is declared.
    let is_object =
        |it: &Family| matches!(it, Family::Class(id) if !program.classes[*id].is_record);
    if families.iter().any(is_object) {
        families.extend(program.classes.ids().map(Family::Class).filter(is_object));
    }
    families
}
