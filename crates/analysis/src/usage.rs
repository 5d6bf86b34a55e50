//! Uses and definitions across the whole program: the [`Accesses`] of each routine, and their totals
//! for each variable.

use std::cell::OnceCell;
use std::collections::hash_map;

use foldhash::HashMap;
use pseudo_ir::{ClassId, Expr, Owner, Program, VariableId};

use crate::mentions::Mentions;
use crate::{Accesses, Item, Tally};

/// How the whole program uses one variable. What has no description is the total of the [`Tally`]
/// field of that name.
#[derive(Clone, Default)]
pub struct Uses<'a> {
    /// Its owner's own accesses.
    pub own: Tally<'a>,
    pub reads: usize,
    pub stores: usize,
    pub updates: usize,
    /// Its stores and its initial values, a parameter's argument included.
    pub writes: usize,
    pub is_parameter: bool,
    /// Whether anything but its owner mentions it.
    pub is_shared: bool,
    /// Whether anything but its owner stores in it.
    pub is_stored_elsewhere: bool,
    pub is_referenced: bool,
    /// Whether a reference is made to the whole of it.
    pub is_referred_to: bool,
    pub may_be_aliased: bool,
    /// The class through which it is reached, if it is a static.
    pub static_of: Option<ClassId>,
    /// What one of its writes assigns.
    value: Option<&'a Expr>,
}

impl<'a> Uses<'a> {
    fn add(&mut self, tally: &Tally<'a>, is_owners: bool) {
        self.reads += tally.reads;
        self.stores += tally.stores;
        self.updates += tally.updates;
        self.writes += tally.stores + tally.initialisations;
        self.is_referenced |= tally.is_referenced;
        self.is_referred_to |= tally.is_referred_to;
        self.may_be_aliased |= tally.may_be_aliased;
        self.value = self.value.or(tally.last_value);
        if is_owners {
            self.own = tally.clone();
        } else {
            self.is_shared = true;
            self.is_stored_elsewhere |= tally.stores > 0;
        }
    }
}

pub struct Usage<'a> {
    program: &'a Program,
    routines: HashMap<Owner, Accesses<'a>>,
    variables: Vec<Uses<'a>>,
    /// Found on demand, as the lints have no need of them.
    mentions: OnceCell<Mentions>,
}

impl<'a> Usage<'a> {
    pub fn of(program: &'a Program) -> Usage<'a> {
        let mut routines: HashMap<Owner, Accesses<'a>> = HashMap::default();
        program.each_root(|owner, part| routines.entry(owner).or_default().add(part));
        let mut variables = vec![Uses::default(); program.variables.len()];
        for (&owner, accesses) in &routines {
            for (&id, tally) in &accesses.variables {
                variables[id.index()].add(tally, program.variables[id].owner == owner);
            }
        }
        for parameter in program.functions.values().flat_map(|function| &function.parameters) {
            let uses = &mut variables[parameter.variable.index()];
            uses.writes += 1;
            (uses.is_parameter, uses.may_be_aliased) = (true, !parameter.copied);
        }
        for (id, class) in program.classes.iter() {
            for it in &class.statics {
                // A static is also reached as a field.
                let uses = &mut variables[it.variable.index()];
                (uses.static_of, uses.is_referenced) = (Some(id), true);
            }
        }
        Usage { program, routines, variables, mentions: OnceCell::new() }
    }

    pub fn variable(&self, id: VariableId) -> &Uses<'a> {
        &self.variables[id.index()]
    }

    /// The one value that a variable is ever given.
    pub fn only_value(&self, id: VariableId) -> Option<&'a Expr> {
        let uses = self.variable(id);
        let is_alone = !uses.is_referred_to && uses.static_of.is_none();
        uses.value.filter(|_| uses.writes == 1 && is_alone)
    }

    /// What an owner's code does, if it has any.
    pub fn accesses(&self, owner: Owner) -> Option<&Accesses<'a>> {
        self.routines.get(&owner)
    }

    /// The accesses of every owner, in no particular order.
    pub fn all_accesses(&self) -> hash_map::Values<'_, Owner, Accesses<'a>> {
        self.routines.values()
    }

    /// The variables that an owner's code stores in or initialises, in no particular order.
    pub fn written_by(&self, owner: Owner) -> Vec<VariableId> {
        let tallies = self.accesses(owner).into_iter().flat_map(|it| &it.variables);
        tallies.filter(|(_, it)| it.stores + it.initialisations > 0).map(|(&id, _)| id).collect()
    }

    /// What an owner's code refers to, each once.
    pub fn mentions(&self, owner: Owner) -> &[Item] {
        self.all_mentions().by_owner.get(&owner).map_or(&[], Vec::as_slice)
    }

    /// The first and last statements of its owner in which a variable's value may be live.
    pub fn live_range(&self, id: VariableId) -> Option<(usize, usize)> {
        self.all_mentions().live_ranges[id.index()]
    }

    fn all_mentions(&self) -> &Mentions {
        self.mentions.get_or_init(|| Mentions::of(self.program))
    }
}
