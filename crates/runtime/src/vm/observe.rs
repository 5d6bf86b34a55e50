//! What an observed run reports, and the variables that a debugger shows.

use pseudo_ir::{Id, Name};

use super::aliases::Alias;
use super::{Flow, Position, Vm};
use crate::bytecode::{Note, Path, PathRoot, PathStep, Probe, Storage};
use crate::image::{Map, RoutineKind};
use crate::ops::{self, Identity};
use crate::value::Value;
use crate::{Event, Frame, Shown, Variable};

/// A place's name, and the call that it belongs to.
type Named = (String, Option<(Name, usize)>);

/// What each reference was made from.
#[derive(Default)]
pub(super) struct Referents(Map<Identity, Named>);

impl Referents {
    /// Names only improve a trace, so they may be dropped rather than fill the memory.
    const MOST: usize = 100_000;

    pub(super) fn knows(&self, reference: Value) -> bool {
        self.0.contains_key(&Identity::of(reference))
    }
}

impl Vm {
    fn show(&self, value: Value) -> Shown {
        ops::show(&self.heap, &self.image, value)
    }

    fn peek(&self, storage: Storage, base: usize) -> Option<Shown> {
        self.value_in(storage, base).map(|value| self.show(value))
    }

    pub(super) fn value_in(&self, storage: Storage, base: usize) -> Option<Value> {
        let value = match storage {
            Storage::Register(register) => self.stack[base + register.index()],
            Storage::Global(global) => self.stack[global.0 as usize],
            Storage::Behind(register) => {
                self.load_through(self.stack[base + register.index()]).ok()?
            }
        };
        (!matches!(value, Value::Unset)).then_some(value)
    }

    pub(super) fn variables(&self, variables: &[(Name, Storage)], base: usize) -> Vec<Variable> {
        variables
            .iter()
            .filter_map(|(name, storage)| {
                Some(Variable { name: name.clone(), value: self.peek(*storage, base)? })
            })
            .collect()
    }

    pub(super) fn shown_frames(&self, most: usize) -> Vec<Frame> {
        let at = Position {
            instruction: self.at.instruction - u32::from(self.paused_after_event),
            ..self.at
        };
        let is_call = |&at: &Position| {
            matches!(self.routine(at).kind, RoutineKind::Function | RoutineKind::Method)
        };
        let main = self.callers.first().copied().unwrap_or(at);
        let frames =
            self.positions_from(at).filter(is_call).take(most).chain([main]).map(|at| Frame {
                function: is_call(&at).then(|| self.routine(at).name.clone()),
                span: self.site(at).span,
                variables: self.variables(&self.routine(at).variables, at.base as usize),
            });
        frames.collect()
    }

    pub(super) fn call_depth(&self) -> usize {
        self.callers.len() - self.callbacks.len()
    }

    fn name_of(&self, path: &Path) -> Named {
        let routine = self.routine(self.at);
        let local = |name: &Name| {
            let is_call = matches!(routine.kind, RoutineKind::Function | RoutineKind::Method);
            (name.to_string(), is_call.then(|| (routine.name.clone(), self.call_depth())))
        };
        let (mut name, frame) = match &path.root {
            PathRoot::Global(name) => (name.to_string(), None),
            PathRoot::Local(name) => local(name),
            PathRoot::Referent(reference, name) => {
                let known = self.referents.0.get(&Identity::of(self.get(*reference)));
                known.cloned().unwrap_or_else(|| local(name))
            }
        };
        name.extend(path.steps.iter().map(|step| self.step_text(step)));
        (name, frame)
    }

    fn step_text(&self, step: &PathStep) -> String {
        match step {
            PathStep::Field(field) => format!(".{field}"),
            PathStep::Indexes(indexes) => {
                let shown: Vec<String> =
                    indexes.iter().map(|&index| self.index_text(self.get(index))).collect();
                format!("[{}]", shown.join(", "))
            }
        }
    }

    /// A fractional index names the element that it is rounded down to.
    fn index_text(&self, index: Value) -> String {
        match index {
            Value::Real(index) if self.image.conventions.indexes == pseudo_ir::Indexes::Floored => {
                index.floor().to_string()
            }
            _ => ops::brief(&self.heap, &self.image, index),
        }
    }

    pub(super) fn observe_statement(&self) -> Flow {
        Flow::Event(Event::Statement(self.site(self.at).span))
    }

    pub(super) fn observe_iteration(&self) -> Flow {
        Flow::Event(Event::Iteration(self.site(self.at).span))
    }

    pub(super) fn observe_value(&self, probe: Id<Probe>, value: Value) -> Flow {
        let Probe { expr, ref path, is_store } = self.image.code.probes[probe];
        let (place, frame) = path.as_ref().map(|path| self.name_of(path)).unzip();
        Flow::Event(Event::Value {
            expr,
            span: self.site(self.at).span,
            value: self.show(value),
            place,
            frame: frame.flatten(),
            is_store,
        })
    }

    pub(super) fn observe_store(
        &mut self,
        only_containers: bool,
        path: Id<Path>,
        value: Value,
    ) -> Flow {
        if only_containers && matches!(value, Value::Instance(_) | Value::Class(_)) {
            return Flow::Next;
        }
        let (place, frame) = self.name_of(&self.image.code.paths[path]);
        let aliases = self.all_names(&self.image.code.paths[path], value, only_containers);
        let value = self.show(value);
        // Each call of a recursive function may hold the container, and only the outermost is reported.
        let key = |place: &str, frame: &Option<(Name, usize)>| {
            (place.to_owned(), frame.clone().map(|(function, _)| function))
        };
        let mut named = vec![key(&place, &frame)];
        let mut alias_events = Vec::new();
        for Alias { place, frame, is_parameter } in aliases {
            if !named.contains(&key(&place, &frame)) {
                named.push(key(&place, &frame));
                alias_events.push(Event::Store {
                    place,
                    frame,
                    value: value.clone(),
                    is_aside: is_parameter,
                });
            }
        }
        self.alias_events = alias_events.into_iter();
        Flow::Event(Event::Store { place, frame, value, is_aside: false })
    }

    /// Every name for a place that has just changed, its own among them.
    fn all_names(&self, path: &Path, value: Value, is_changed_in_place: bool) -> Vec<Alias> {
        let mut names = Vec::new();
        if (is_changed_in_place || path.is_updated) && ops::is_container(value) {
            names = self.aliases_of(value);
        }
        if let (Some(container), Some(step)) = (path.container, path.steps.last()) {
            let (aliases, step) = (self.aliases_of(self.get(container)), self.step_text(step));
            names.extend(
                aliases.into_iter().map(|alias| Alias { place: alias.place + &step, ..alias }),
            );
        }
        names
    }

    pub(super) fn observe_reference(&mut self, path: Id<Path>, reference: Value) -> Flow {
        let named = self.name_of(&self.image.code.paths[path]);
        if self.referents.0.len() >= Referents::MOST {
            self.referents.0.clear();
        }
        self.referents.0.insert(Identity::of(reference), named);
        Flow::Next
    }

    pub(super) fn observe_call(&self) -> Flow {
        let routine = self.routine(self.at);
        let receivers = usize::from(routine.kind == RoutineKind::Method);
        let parameters =
            routine.variables.get(receivers..routine.parameters.len()).unwrap_or_default();
        Flow::Event(Event::Call {
            function: routine.name.clone(),
            arguments: self.variables(parameters, self.at.base as usize),
        })
    }

    pub(super) fn observe_return(&self, value: Option<Value>) -> Flow {
        Flow::Event(Event::Return {
            function: self.routine(self.at).name.clone(),
            value: value.map(|value| self.show(value)),
        })
    }

    pub(super) fn observe_note(&self, note: Id<Note>) -> Flow {
        let note = &self.image.code.notes[note];
        let value = |storage: &Option<Storage>| self.peek((*storage)?, self.at.base as usize);
        let arguments =
            note.arguments.iter().map(|(text, storage)| (text.clone(), value(storage))).collect();
        Flow::Event(Event::Note { name: note.name.clone(), arguments })
    }
}
