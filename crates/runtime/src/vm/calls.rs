//! Calls whose callee or arguments are resolved during the run, and calls that operations ask for.

use pseudo_ir::{Id, Intrinsic, Name, Special};
use pseudo_source::wording::{count, with_article};
use pseudo_source::{Code, suggest};

use super::cache::Method;
use super::members::Found;
use super::{Flow, Position, Vm};
use crate::bytecode::{CallShape, Entry, Reg};
use crate::env::{Arguments, Journal};
use crate::fault::{Failure, Fault, Outcome};
use crate::heap::{Closure, Handle};
use crate::image::{Routine, RoutineId, RoutineKind, Symbol};
use crate::ops::special;
use crate::value::Value;
use crate::{Host, library};

/// Where a call's arguments are. Nothing here is changed until the call is sure to start.
#[derive(Clone, Copy)]
pub(super) struct CallSite {
    /// Where the callee's frame will start, and its result be left.
    frame: Reg,
    /// The arguments' offset from there, in registers.
    skipped: usize,
    count: usize,
    /// With none, no argument is named.
    shape: Option<Id<CallShape>>,
}

/// The calls that an operation is waiting for.
pub(super) struct Callbacks {
    /// Each is a callee and then its arguments.
    calls: Vec<Vec<Value>>,
    answers: Vec<Value>,
    journal: Journal,
}

impl Callbacks {
    pub(super) fn values(&self) -> impl Iterator<Item = Value> {
        self.calls.iter().flatten().chain(&self.answers).copied().chain(self.journal.values())
    }

    /// Apart from its values. Each call has a block of its own, and room for its answer.
    pub(super) fn owned_bytes(&self) -> usize {
        size_of::<Callbacks>() + self.calls.len() * size_of::<(Vec<Value>, [Value; 2])>()
    }
}

impl Vm {
    pub(super) fn call_site(&self, frame: Reg, shape: Id<CallShape>) -> CallSite {
        CallSite {
            frame,
            skipped: 0,
            count: self.image.code.shapes[shape].count,
            shape: Some(shape),
        }
    }

    fn arguments(&self, site: CallSite) -> Arguments<'_> {
        let values = &self.stack[self.index_of(site.frame) + site.skipped..][..site.count];
        Arguments {
            values,
            names: site.shape.map_or(&[], |shape| &self.image.code.shapes[shape].names),
        }
    }

    pub(super) fn enter(&mut self, frame: Reg, entry: Entry, host: &mut dyn Host) -> Outcome<Flow> {
        self.make_room(self.index_of(frame) + entry.frame_size as usize)?;
        self.step(host)?;
        Ok(self.push_frame(self.index_of(frame), entry))
    }

    /// Makes sure of one more call, and of a stack that reaches so far.
    fn make_room(&mut self, top: usize) -> Outcome<()> {
        if self.callers.len() >= self.meter.limits.depth {
            let message = format!(
                "The program reached its limit of {} calls inside one another",
                self.meter.limits.depth
            );
            let help = "A function that calls itself needs a case that stops, and each call must get nearer to it.";
            return Err(Failure::new(Code::DepthLimit, message).help(help).into());
        }
        self.grow_stack(top)
    }

    fn grow_stack(&mut self, top: usize) -> Outcome<()> {
        if top > self.stack.len() {
            let length = top + top / 4;
            let bytes = (length - self.stack.len()).saturating_mul(size_of::<Value>());
            u32::try_from(length).map_err(|_| Fault::NeedsMemory)?;
            self.heap.reserve(bytes)?;
            self.heap.charge(bytes);
            self.stack.resize(length, Value::Unset);
        }
        Ok(())
    }

    fn push_frame(&mut self, base: usize, entry: Entry) -> Flow {
        if self.callers.len() == self.callers.capacity() {
            self.heap.charge(size_of_val(&self.callers[..]));
        }
        self.callers.push(self.at);
        self.at = Position { instruction: entry.start, base: base as u32 };
        Flow::Moved
    }

    pub(super) fn call_method(
        &mut self,
        name: Symbol,
        site: CallSite,
        host: &mut dyn Host,
    ) -> Outcome<Flow> {
        let receiver = self.get(site.frame);
        match self.find_member(receiver, name, "method")? {
            Found::Method(id) => {
                // Another instance of the class may have a field of this name.
                if let Value::Instance(instance) = receiver
                    && let class = self.heap[instance].class
                    && !self.image.class(class).fields.contains(&name)
                {
                    let routine = &self.image.routines[id];
                    self.caches.methods.insert(
                        class,
                        name,
                        Method { entry: routine.entry, arity: routine.parameters.len() as u32 },
                    );
                }
                self.call_routine(id, None, None, site, host)
            }
            Found::Builtin(intrinsic) => self.call_intrinsic(intrinsic, None, site, host),
            Found::Value(callee) => self.call_value(
                callee,
                CallSite { skipped: 1, count: site.count - 1, ..site },
                host,
            ),
        }
    }

    pub(super) fn call_value(
        &mut self,
        callee: Value,
        site: CallSite,
        host: &mut dyn Host,
    ) -> Outcome<Flow> {
        let (function, receiver, closure) = match callee {
            Value::Closure(closure) if self.heap[closure].is_method => {
                (self.heap[closure].callee, self.heap[closure].captured.first().copied(), None)
            }
            Value::Closure(closure) => (self.heap[closure].callee, None, Some(closure)),
            Value::Class(class) => {
                (self.image.class(class).maker.map_or(callee, Value::Routine), None, None)
            }
            Value::Kind(kind) => {
                (library::conversion_of(kind).map_or(callee, Value::Intrinsic), None, None)
            }
            _ => match special::method(&self.heap, &self.image, callee, Special::Call) {
                Some(method) => (method, Some(callee), None),
                None => (callee, None, None),
            },
        };
        match function {
            Value::Routine(id) => self.call_routine(id, receiver, closure, site, host),
            Value::Intrinsic(intrinsic) => self.call_intrinsic(intrinsic, receiver, site, host),
            _ => {
                let message = format!(
                    "This is {}, so it cannot be called like a function",
                    with_article(&self.kind_name(callee))
                );
                Err(Failure::new(Code::TypeMismatch, message)
                    .help("Check whether a variable has the same name as the function you meant.")
                    .into())
            }
        }
    }

    fn call_intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        receiver: Option<Value>,
        site: CallSite,
        host: &mut dyn Host,
    ) -> Outcome<Flow> {
        self.compute(site.frame, host, |env, registers| {
            let names = site.shape.map_or(&[][..], |shape| &env.image.code.shapes[shape].names);
            let values = &registers.0[site.frame.index() + site.skipped..][..site.count];
            match receiver {
                Some(receiver) => library::call(
                    env,
                    intrinsic,
                    Arguments { values: &[&[receiver], values].concat(), names },
                ),
                None => library::call(env, intrinsic, Arguments { values, names }),
            }
        })
    }

    fn call_routine(
        &mut self,
        id: RoutineId,
        receiver: Option<Value>,
        closure: Option<Handle<Closure>>,
        site: CallSite,
        host: &mut dyn Host,
    ) -> Outcome<Flow> {
        let (routine, arguments) = (&self.image.routines[id], self.arguments(site));
        let (entry, arity, base) =
            (routine.entry, routine.parameters.len(), self.index_of(site.frame));
        let is_in_place = receiver.is_none()
            && site.skipped == 0
            && arguments.names.is_empty()
            && site.count == arity;
        let mut bound = Vec::new();
        if !is_in_place {
            bound = bind(routine, receiver, arguments)?;
            self.meter.work(arguments.names.len() * arity, host)?;
        }
        self.make_room(base + entry.frame_size as usize)?;
        self.step(host)?;
        self.stack[base..][..bound.len()].copy_from_slice(&bound);
        if let Some(closure) = closure {
            let captured = &self.heap[closure].captured;
            self.stack[base + arity..][..captured.len()].copy_from_slice(captured);
        }
        Ok(self.push_frame(base, entry))
    }

    /// Enters the routine that makes these calls, from the operation that asked for them.
    pub(super) fn start_callbacks(&mut self, calls: Vec<Vec<Value>>) -> Outcome<Flow> {
        let (base, entry) = (self.top(), self.image.routines[RoutineId::new(0)].entry);
        self.make_room(base + entry.frame_size as usize)?;
        self.heap.charge(calls.iter().map(|call| size_of_val(&call[..])).sum());
        let journal = std::mem::take(&mut self.journal);
        let waiting = Callbacks { answers: Vec::with_capacity(calls.len()), calls, journal };
        self.heap.charge(waiting.owned_bytes());
        self.callbacks.push(waiting);
        Ok(self.push_frame(base, entry))
    }

    pub(super) fn call_back(&mut self, host: &mut dyn Host) -> Outcome<Flow> {
        let next = self
            .callbacks
            .last()
            .and_then(|waiting| waiting.calls.get(waiting.answers.len()))
            .cloned();
        let Some((&callee, arguments)) = next.as_deref().and_then(<[Value]>::split_first) else {
            if let Some(waiting) = self.callbacks.pop() {
                self.journal = waiting.journal;
                self.journal.record(waiting.answers);
            }
            self.at = self.callers.pop().unwrap_or(self.at);
            return Ok(Flow::Answered);
        };
        let base = self.at.base as usize;
        self.grow_stack(base + arguments.len())?;
        self.stack[base..][..arguments.len()].copy_from_slice(arguments);
        self.call_value(
            callee,
            CallSite { frame: Reg::new(0), skipped: 0, count: arguments.len(), shape: None },
            host,
        )
    }

    pub(super) fn keep_answer(&mut self, host: &mut dyn Host) -> Outcome<Flow> {
        let answer = self.get(Reg::new(0));
        if let Some(waiting) = self.callbacks.last_mut() {
            waiting.answers.push(answer);
        }
        self.meter.work(1, host)?;
        self.at.instruction -= 1;
        Ok(Flow::Moved)
    }
}

/// The arguments in the order of the parameters, with `Unset` for a default.
fn bind(
    routine: &Routine,
    receiver: Option<Value>,
    arguments: Arguments<'_>,
) -> Outcome<Vec<Value>> {
    let Routine { title: callee, parameters, .. } = routine;
    let wrong = |message: String| Failure::new(Code::WrongArguments, message);
    let mut bound: Vec<Value> =
        receiver.into_iter().chain(arguments.positional().iter().copied()).collect();
    if bound.len() > parameters.len() {
        let implied = usize::from(routine.kind == RoutineKind::Method);
        let most =
            if parameters.iter().any(|parameter| parameter.has_default) { "at most " } else { "" };
        let takes = count(parameters.len() - implied, "argument");
        let message = format!(
            "`{callee}` takes {most}{takes}, but this call gives it {}",
            bound.len() - implied
        );
        return Err(wrong(message).help("Remove what it does not take.").into());
    }
    bound.resize(parameters.len(), Value::Unset);
    for (name, value) in arguments.named() {
        let Some(position) = parameters.iter().position(|parameter| parameter.name == *name) else {
            return Err(unknown_parameter(routine, name).into());
        };
        if !matches!(std::mem::replace(&mut bound[position], value), Value::Unset) {
            return Err(wrong(format!("This call gives `{callee}` two values for `{name}`"))
                .help("Remove one of them.")
                .into());
        }
    }
    match parameters
        .iter()
        .zip(&bound)
        .find(|(parameter, value)| !parameter.has_default && matches!(value, Value::Unset))
    {
        Some((missing, _)) => {
            Err(wrong(format!("This call gives `{callee}` no value for `{}`", missing.name))
                .help("Add it, with a comma between the values.")
                .into())
        }
        None => Ok(bound),
    }
}

fn unknown_parameter(routine: &Routine, name: &Name) -> Failure {
    let failure = Failure::new(
        Code::WrongArguments,
        format!("`{}` has no parameter called `{name}`", routine.title),
    );
    match suggest::closest(name, routine.parameters.iter().map(|parameter| &*parameter.name)) {
        Some(meant) => failure.help(format!("Did you mean `{meant}`?")),
        None => failure.help("Use a name from its definition."),
    }
}
