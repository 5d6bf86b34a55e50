//! The other names of a container that has changed, so that a trace shows the change under each.

use std::collections::{HashSet, VecDeque};

use foldhash::fast::FixedState;
use pseudo_ir::Name;

use super::{Position, Vm};
use crate::bytecode::Storage;
use crate::image::RoutineKind;
use crate::ops::{self, Identity};
use crate::value::Value;

/// The search is made at every store, so it is bounded: in the calls that it looks at, from the
/// outermost; in the inner containers that it visits; and in the names that it gives.
const MOST_CALLS: usize = 64;
const MOST_VISITS: usize = 1000;
const MOST_ALIASES: usize = 64;
const MOST_DEPTH: usize = 4;

pub(super) struct Alias {
    /// Such as `row` or `grid[2]`.
    pub(super) place: String,
    /// The call whose variable the place starts from, and its depth.
    pub(super) frame: Option<(Name, usize)>,
    pub(super) is_parameter: bool,
}

impl Vm {
    /// The places that hold this very container, the outermost call's first.
    pub(super) fn aliases_of(&self, container: Value) -> Vec<Alias> {
        let (wanted, mut visits, mut aliases) = (Identity::of(container), 0, Vec::new());
        for (depth, at) in self.searched_frames() {
            let routine = self.routine(at);
            let is_call = matches!(routine.kind, RoutineKind::Function | RoutineKind::Method);
            for (position, (name, storage)) in routine.variables.iter().enumerate() {
                let Some(value) = self.own_container(*storage, at) else { continue };
                let places = self.find(wanted, name, value, &mut visits);
                let room = MOST_ALIASES - aliases.len();
                aliases.extend(places.into_iter().take(room).map(|place| Alias {
                    place,
                    frame: is_call.then(|| (routine.name.clone(), depth)),
                    is_parameter: position < routine.parameters.len(),
                }));
            }
        }
        aliases
    }

    fn searched_frames(&self) -> impl Iterator<Item = (usize, Position)> {
        let callback_end = self.image.routine_at(0).end;
        let callers = self.callers.iter().copied().filter(move |at| at.instruction >= callback_end);
        callers.enumerate().take(MOST_CALLS).chain([(self.call_depth(), self.at)])
    }

    /// A variable that only refers to another is left out, since a trace names its target.
    fn own_container(&self, storage: Storage, at: Position) -> Option<Value> {
        if let Storage::Behind(register) = storage
            && self.referents.knows(self.stack[at.base as usize + register.index()])
        {
            return None;
        }
        self.value_in(storage, at.base as usize).filter(|&value| ops::is_container(value))
    }

    /// Breadth first, so that a container in a cycle is given its shortest name.
    fn find(&self, wanted: Identity, name: &str, root: Value, visits: &mut usize) -> Vec<String> {
        let (mut found, mut entered) = (Vec::new(), HashSet::with_hasher(FixedState::default()));
        let mut queue = VecDeque::from([(name.to_owned(), root, 0)]);
        while let Some((place, value, depth)) = queue.pop_front() {
            let identity = Identity::of(value);
            if identity == wanted {
                found.push(place);
            } else if depth < MOST_DEPTH && *visits < MOST_VISITS && entered.insert(identity) {
                for (step, part) in ops::inner_containers(&self.heap, &self.image, value) {
                    *visits += 1;
                    queue.push_back((format!("{place}{step}"), part, depth + 1));
                }
            }
        }
        found
    }
}
