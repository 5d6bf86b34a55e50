//! Elaboration: one walk that checks the AST and builds the IR.

mod arguments;
mod calls;
mod containers;
mod conversions;
mod declarations;
mod expressions;
mod flow;
mod functions;
mod iterate;
mod statements;
mod stores;

use std::collections::{HashMap, HashSet};

use pseudo_frontend::{Context, IdMap, Scopes, Word, build, errors};
use pseudo_ir::{
    Expr, ExprKind, Function, FunctionId, Name, Owner, Type, Variable, VariableId, VariableRole,
};
use pseudo_source::{Diagnostic, Span};

use self::declarations::Prescan;
use self::flow::{Declared, ReachingDeclarations};
use self::functions::Signature;
use crate::ast;
use crate::{messages, types};

struct Elaborator<'a, 'cx> {
    cx: &'a mut Context<'cx>,
    owner: Owner,
    /// The globals, a function's own names, and one scope for each `iterate`.
    scopes: Scopes<VariableId>,
    /// All of each variable's declarations, taken together.
    declared: IdMap<Variable, Declared>,
    flow: ReachingDeclarations,
    retyped: HashSet<Name>,
    /// The variables that have been assigned so far.
    assigned: HashSet<VariableId>,
    /// The names that have gone out of scope, each with its place and the reason.
    ended: HashMap<Name, (Span, String)>,
    functions: Scopes<FunctionId>,
    /// Every function, by the place of its name.
    definitions: HashMap<Span, FunctionId>,
    signatures: IdMap<Function, Signature>,
    loops: usize,
    /// How many loops have been elaborated in both their forms.
    doubled_loops: usize,
}

pub(crate) fn program(cx: &mut Context<'_>, main: &[ast::Stmt]) {
    let mut prescan = Prescan::default();
    prescan.add(main);
    let mut elaborator = Elaborator {
        cx,
        owner: Owner::Main,
        scopes: Scopes::new(false),
        declared: IdMap::default(),
        flow: ReachingDeclarations::default(),
        retyped: prescan.retyped,
        assigned: HashSet::new(),
        ended: HashMap::new(),
        functions: Scopes::new(false),
        definitions: HashMap::new(),
        signatures: IdMap::default(),
        loops: 0,
        doubled_loops: 0,
    };
    elaborator.hoist(main);
    let ids: Vec<FunctionId> =
        prescan.functions.iter().map(|it| elaborator.declare_function(it)).collect();
    elaborator.cx.program.main = elaborator.block(main, true);
    for (id, function) in ids.into_iter().zip(prescan.functions) {
        elaborator.define(id, function);
    }
}

impl Elaborator<'_, '_> {
    /// Makes the variables of the main program or of a function.
    fn hoist(&mut self, body: &[ast::Stmt]) {
        for (name, declared) in declarations::within(body) {
            match self.scopes.get_innermost(&name.text) {
                Some(&variable) => self.widen(variable, &declared),
                None => drop(self.add_variable(name, declared, VariableRole::Plain)),
            }
        }
    }

    fn add_variable(&mut self, name: &Word, declared: Declared, role: VariableRole) -> VariableId {
        let variable = self.cx.add_variable(name, declared.ty.clone(), self.owner, role);
        self.scopes.define(&name.text, variable);
        self.declared.insert(variable, declared);
        variable
    }

    /// Notes one more declaration of a variable.
    fn widen(&mut self, variable: VariableId, another: &Declared) {
        if let Some(declared) = self.declared.get_mut(variable) {
            *declared = declared.or(another);
            self.cx.program.variables[variable].ty = declared.ty.clone();
        }
    }

    /// What is known of a variable at this point.
    fn known(&self, variable: VariableId) -> Option<&Declared> {
        self.flow.get(variable).or_else(|| self.declared.get(variable))
    }

    fn read(&self, variable: VariableId, span: Span) -> Expr {
        match self.known(variable) {
            Some(declared) => ExprKind::Variable(variable).at(declared.ty.clone(), span),
            None => self.cx.variable(variable, span),
        }
    }

    fn name(&mut self, name: &Word) -> Expr {
        match self.scopes.get(&name.text) {
            Some(&variable) => self.read(variable, name.span),
            None if self.cx.is_at_error_limit() => Expr::invalid(name.span),
            None => self.cx.invalid(self.unknown_variable(name)),
        }
    }

    fn unknown_variable(&self, name: &Word) -> Diagnostic {
        let unlike_any = || messages::unknown_variable(name, std::iter::empty());
        let is_built_in = crate::library::FUNCTIONS.find(&name.text).is_some();
        if is_built_in || self.functions.get(&name.text).is_some() {
            let text = self.cx.quote(name.span);
            return unlike_any().help(format!("`{text}` is a function. Call it as `{text}(...)`."));
        }
        match self.ended.get(&name.text) {
            Some((span, reason)) => unlike_any().also(*span, reason),
            None => {
                let definition =
                    |meant: &str| Some(self.cx.program.variables[*self.scopes.get(meant)?].span);
                errors::label_suggestion(
                    messages::unknown_variable(name, self.scopes.names()),
                    definition,
                )
            }
        }
    }

    /// The type of a container's items, as far as it is certain.
    fn items_of(&self, container: &Expr) -> Type {
        match (&container.ty, &container.kind) {
            (Type::Text | Type::Invalid, _) => container.ty.clone(),
            (Type::Vector, &ExprKind::Variable(variable))
                if !self.retyped.contains(&self.cx.program.variables[variable].name) =>
            {
                self.known(variable).map_or(Type::Any, |declared| declared.items.clone())
            }
            _ => Type::Any,
        }
    }

    fn type_named(&mut self, word: &Word) -> Type {
        types::named(&word.text).unwrap_or_else(|| {
            self.cx.report(messages::unknown_type(word));
            Type::Invalid
        })
    }

    /// Reports a value of the wrong type, and gives what stands in its place.
    fn reject(&mut self, value: Expr, message: String, help: &str) -> Expr {
        let error = types::mismatch(self.cx, &value, message, help);
        self.cx.reject(error, value)
    }

    /// The same, where `demand` says what type was needed.
    fn reject_type(&mut self, value: Expr, demand: &str, help: &str) -> Expr {
        let message = errors::mismatch_message(demand, &types::type_with_article(&value.ty));
        self.reject(value, message, help)
    }

    /// Stores a value in a temporary, and gives a way to read it again.
    fn hold(&mut self, name: &str, value: Expr, steps: &mut Vec<Expr>) -> Expr {
        let (store, held) = self.cx.hold(name, value, self.owner);
        steps.push(store);
        held
    }
}

fn conditional(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
    let (ty, span) = (types::either(&then.ty, &otherwise.ty), condition.span.to(otherwise.span));
    build::conditional(condition, then, otherwise, ty, span)
}
