//! Decides, once all uses are known, which names are drafted and what they belong to.

use pseudo_frontend::Elaborated;
use pseudo_frontend::scan::{TokenKind, scan};
use pseudo_ir::{Arguments, Home, Owner, ReturnType, StmtKind, Type, VariableRole};
use pseudo_source::{Code, Diagnostic, suggest};

use super::MOST_NAMES;
use super::names::is_misspelt;
use super::types::{CONSTRUCTOR, Named, Shape, Term};
use super::uses::Uses;

impl Uses<'_> {
    /// The positions of the undeclared names that are to be declared at the top level.
    pub(super) fn select(&mut self, elaborated: &Elaborated) -> Vec<usize> {
        self.find_sizes(&elaborated.diagnostics);
        self.find_globals(&elaborated.diagnostics);
        let mut chosen: Vec<usize> = (0..self.names.all.len().min(MOST_NAMES)).collect();
        chosen.retain(|&it| !self.is_mistake(it, &elaborated.diagnostics));
        chosen.retain(|&it| !self.join_parent(it));
        self.share_with_parents();
        self.match_overriding_methods();
        self.match_objects_with_classes();
        self.types.spread_narrowness();
        chosen
    }

    /// A size in a type is in no expression, so only its error shows it.
    fn find_sizes(&mut self, diagnostics: &[Diagnostic]) {
        self.owner = Owner::Main;
        let lexicon = self.frontend.lexicon;
        for error in
            diagnostics.iter().filter(|it| matches!(it.code, Code::UnknownName | Code::NotConstant))
        {
            let (start, text) =
                (error.primary.span.start as usize, self.sources.text(error.primary.span));
            if error.code == Code::NotConstant && !text.contains('[') && !text.contains("..") {
                continue;
            }
            let tokens = scan(lexicon, text, start).take_while(|it| it.text != "]");
            for name in
                tokens.filter(|it| it.kind == TokenKind::Word && !lexicon.is_keyword(it.text))
            {
                if !self.names.places.contains(&name.span) {
                    let size = self.undeclared(name.text, name.span, false);
                    size.is_bound = true;
                    let term = size.term;
                    self.types.need(term, &Type::Int);
                }
            }
        }
    }

    /// An assignment can declare a variable. It is taken for a global if it is read before it is
    /// set, if a routine sets it and never reads it, or if it must be an INTEGER but would be a
    /// REAL without a declaration.
    fn find_globals(&mut self, diagnostics: &[Diagnostic]) {
        let program = self.program;
        let is_in_trouble =
            diagnostics.iter().any(|it| it.is_error() || it.code == Code::UnsetVariable);
        let is_fragment = !self.names.all.is_empty();
        let has_main = program.main.iter().any(|it| matches!(it.kind, StmtKind::Evaluate(_)));
        self.types.spread_narrowness();
        let (mut globals, mut others) = (Vec::new(), Vec::new());
        for (id, usage) in self.variables.iter().filter(|(_, it)| it.is_implicit) {
            let is_narrow = usage.term.is_some_and(|it| self.types.is_narrow(it));
            let is_global = match program.variables[id].owner {
                _ if is_fragment
                    && is_narrow
                    && program.variables[id].ty == Type::Real
                    && self.frontend.drafting.has_bounds =>
                {
                    true
                }
                Owner::Function(_) if usage.is_read => usage.is_read_first && is_in_trouble,
                Owner::Function(routine) => {
                    is_fragment
                        || !has_main && program.functions[routine].result == ReturnType::Nothing
                }
                _ => usage.is_read_first && is_fragment,
            };
            if is_global { &mut globals } else { &mut others }.push((id, usage.term, is_global));
        }
        for (id, term, is_global) in globals.into_iter().chain(others) {
            let variable = &program.variables[id];
            let is_new = self.names.position(&variable.name, false).is_none();
            if let Some(term) = term.filter(|_| is_global || !is_new) {
                self.owner = variable.owner;
                let global = self.undeclared(&variable.name, variable.span, false);
                global.is_stored = true;
                global.may_be_local |= is_new && variable.owner != Owner::Main;
                let global = global.term;
                self.types.equate(global, term);
            }
        }
    }

    /// Whether a name is misspelt, or means something that is not to be declared again.
    fn is_mistake(&mut self, position: usize, diagnostics: &[Diagnostic]) -> bool {
        let (program, lexicon) = (self.program, self.frontend.lexicon);
        let terms = self.names.all.iter().take(MOST_NAMES).map(|it| it.term);
        let are_arrays: Vec<bool> = terms
            .map(|it| matches!(self.types.facts(it).shape, Shape::Array(..) | Shape::Map(_)))
            .collect();
        let (it, is_array) = (&self.names.all[position], are_arrays[position]);
        let name = it.name.as_str();

        let functions = program.functions.values().filter(|it| it.home == Home::TopLevel);
        let mut taken: Vec<&str> = functions.map(|it| &*it.name).collect();
        let mut alike = Vec::new();
        let lineage = self.class_of(it.owner).into_iter().flat_map(|class| program.lineage(class));
        let classes = lineage.map(|id| &program.classes[id]);
        if it.is_called {
            alike.extend(classes.flat_map(|class| &class.methods).map(|it| &*it.name));
            let builtins = (self.frontend.builtins)();
            taken.extend(builtins.iter().filter(|it| it.qualifier().is_none()).map(|it| it.name));
            // Too many words are one letter from a short built-in name: `Mode`, `Days`.
            let is_short = |name: &str| name.len() < 5 && builtins.iter().any(|it| it.name == name);
            alike.extend(taken.iter().filter(|name| !is_short(name)));
        } else {
            taken.extend(["self", "this"]);
            taken.extend(program.classes.values().map(|it| &*it.name));
            taken.extend(self.names.position(name, true).filter(|_| !it.is_stored).map(|_| name));
            alike.extend(["true", "false"]);
            alike.extend(classes.flat_map(|class| &class.fields).map(|it| &*it.name));
            for (id, variable) in program.variables.iter() {
                let is_implicit = self.variables.get(id).is_some_and(|it| it.is_implicit);
                if variable.owner == Owner::Main
                    && matches!(variable.role, VariableRole::Plain | VariableRole::Constant(_))
                    && !is_implicit
                {
                    taken.push(&variable.name);
                }
                let is_list = matches!(
                    variable.ty,
                    Type::Array(_) | Type::List | Type::Vector | Type::Map(_)
                );
                // `Rows` is how many there are of `Row`.
                let is_counted = it.is_bound && name.strip_suffix('s') == Some(&variable.name);
                let is_same_sort = is_list == is_array
                    || variable.ty.is_open() && name.strip_suffix('s') != Some(&variable.name);
                if [Owner::Main, it.owner].contains(&variable.owner)
                    && variable.role != VariableRole::Temporary
                    && !lexicon.same_word(&variable.name, name)
                    && is_same_sort
                    && !is_counted
                {
                    alike.push(&variable.name);
                }
            }
        }
        // Of two undeclared names that are nearly the same, the rarer is the typo.
        for (other_position, (other, &is_other_array)) in
            self.names.all.iter().zip(&are_arrays).enumerate()
        {
            if (other.is_called, is_other_array) == (it.is_called, is_array)
                && (other.uses, position) > (it.uses, other_position)
            {
                alike.push(&other.name);
            }
        }
        // In a program that lacks nothing else, one stray variable needs less likeness to count as
        // a typo.
        let is_stray = self.names.places.len() == 1 && !(it.is_called || is_array || it.is_bound);
        taken.iter().any(|other| lexicon.same_word(other, name))
            || is_misspelt(name, &alike)
            || is_stray && suggest::closest(name, alike).is_some()
            || diagnostics
                .iter()
                .any(|error| error.primary.span == it.span && has_sure_fix(error, name))
    }

    /// Makes a name a member of the undeclared class whose subclasses alone use it, if any.
    fn join_parent(&mut self, position: usize) -> bool {
        let it = &self.names.all[position];
        let Some(parent) = it.parent.filter(|_| it.is_stored || !it.is_bound) else { return false };
        let member = self.types.member(parent, &it.name);
        self.types.equate(member, it.term);
        true
    }

    /// Gives both an undeclared class and its parent a constructor, which makes them classes, and
    /// has the members that they share agree.
    fn share_with_parents(&mut self) {
        for (child, parent) in Vec::from_iter(self.types.parents.iter().map(|(id, &it)| (id, it))) {
            let [child, parent] = [child, parent].map(|class| {
                self.construct(class, &Arguments::default());
                self.types
                    .stand_ins
                    .get(class)
                    .copied()
                    .map(|it| self.members(it))
                    .unwrap_or_default()
            });
            for (name, own) in child.iter().filter(|(name, _)| name != CONSTRUCTOR) {
                parent
                    .iter()
                    .filter(|it| it.0 == *name)
                    .for_each(|it| self.types.equate(it.1, *own));
            }
        }
    }

    /// A method that replaces an inherited one shows that one's parameters and result.
    fn match_overriding_methods(&mut self) {
        let lexicon = self.frontend.lexicon;
        for (id, class) in self.program.classes.iter() {
            let Some(parent) = self.types.undeclared_in_lineage(id) else { continue };
            // Whatever is inherited from is a class, and so has a constructor.
            if !class.bases.is_empty() {
                self.construct(id, &Arguments::default());
            }
            for (name, inherited) in self.members(parent) {
                if let Some(own) =
                    class.methods.iter().find(|it| lexicon.same_word(&it.name, &name))
                {
                    let own = self.types.routine(own.function);
                    self.types.unify(own, inherited);
                }
            }
        }
    }

    pub(super) fn members(&mut self, object: Term) -> Named {
        match &self.types.facts(object).shape {
            Shape::Object(members) => members.clone(),
            _ => Vec::new(),
        }
    }

    /// An object of no known type is taken to be of the first type that has all its members.
    fn match_objects_with_classes(&mut self) {
        let (program, lexicon) = (self.program, self.frontend.lexicon);
        let meanings: Vec<Term> = self.types.stand_ins.iter().map(|(_, &term)| term).collect();
        let meanings: Vec<Term> = meanings.into_iter().map(|it| self.types.root(it)).collect();
        for term in 0..self.types.count() {
            if self.types.root(term) != term || meanings.contains(&term) {
                continue;
            }
            let members = self.members(term);
            let class = program
                .classes
                .ids()
                .take(if members.is_empty() { 0 } else { MOST_NAMES })
                .find(|&class| {
                    let drafted =
                        self.types.undeclared_in_lineage(class).map(|it| self.members(it));
                    members.iter().all(|(name, _)| {
                        drafted.iter().flatten().any(|(known, _)| lexicon.same_word(known, name))
                            || self.types.declared_member(class, name).is_some()
                    })
                });
            class.into_iter().for_each(|it| self.types.need(term, &Type::Instance(it)));
        }
    }
}

/// Whether the front end knows what was meant by more than a likeness of spelling, as it does for
/// another language's name of a type.
pub(super) fn has_sure_fix(error: &Diagnostic, name: &str) -> bool {
    let edit = error.fix.as_ref().filter(|_| error.is_error()).and_then(|fix| fix.edits.first());
    edit.is_some_and(|(_, meant)| suggest::closest(name, [meant.as_str()]).is_none())
}
