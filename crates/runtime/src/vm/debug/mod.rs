//! What a debugged run keeps beside its values: where it has paused, and which cells it has used.

mod address;
mod blanks;
mod snapshot;

use pseudo_ir::{Id, Program, VariableId};
use pseudo_source::Span;

use self::address::Address;
use self::blanks::Blanks;
use super::{Flow, Machine, Position, Vm};
use crate::bytecode::{Instruction, Use};
use crate::image::{Map, RoutineKind, Set};
use crate::ops::{self, Identity};
use crate::value::Value;
use crate::{Access, Event, Extent, Point, Snapshot};

/// Stepping over one call may write to any number of cells.
const MOST_REMEMBERED: usize = 4096;

#[derive(Default)]
pub(super) struct Debugging {
    pub(super) is_on: bool,
    point: Point,
    /// What is being returned at that point.
    result: Option<Value>,
    /// A cell that was only passed through has no access.
    looked_at: Map<Address, Option<Access>>,
    written: Set<Address>,
    changed: Set<Identity>,
    pub(super) blanks: Blanks,
}

impl Debugging {
    fn access(&self, address: Address) -> Option<Access> {
        let written = self.written.contains(&address).then_some(Access::Written);
        written.or_else(|| *self.looked_at.get(&address)?)
    }

    fn record(&mut self, address: Address, access: Option<Access>) {
        if access == Some(Access::Written) {
            self.blanks.fill(address);
            if self.written.len() < MOST_REMEMBERED {
                self.written.insert(address);
            }
        } else if self.looked_at.len() < MOST_REMEMBERED {
            let known = self.looked_at.entry(address).or_default();
            *known = access.max(*known);
        }
    }
}

/// These are for a run in [`Mode::Debugged`](crate::Mode::Debugged), which gives an
/// [`Event::Statement`] at each point.
impl Machine {
    /// The latest point that the run has reached.
    pub fn point(&self) -> Point {
        self.vm.as_ref().map(|vm| vm.debugging.point).unwrap_or_default()
    }

    /// Every point in the program, with a depth of 0.
    pub fn points(&self) -> Vec<Point> {
        let Some(vm) = &self.vm else { return Vec::new() };
        let point = |(instruction, code): (u32, &Instruction)| {
            let is_return = matches!(code, Instruction::ObserveReturn { .. });
            (is_return || matches!(code, Instruction::ObserveStatement {}))
                .then(|| vm.point_at(Position { instruction, base: 0 }, 0, is_return))
        };
        (0..).zip(&vm.image.code.instructions).filter_map(point).collect()
    }

    /// Starts a new step, in which no cell has been read and, unless they are kept, none written.
    pub fn forget_accesses(&mut self, keeps_writes: bool) {
        let Some(vm) = &mut self.vm else { return };
        vm.debugging.looked_at.clear();
        if !keeps_writes {
            vm.debugging.written.clear();
            vm.debugging.changed.clear();
        }
    }

    /// `is_in_scope` says whether a frame that is running a span can see one of its variables.
    pub fn snapshot(
        &self,
        program: &Program,
        extent: Extent,
        is_in_scope: &dyn Fn(VariableId, Span) -> bool,
    ) -> Snapshot {
        let take = |vm: &Vm| snapshot::take(vm, program, extent, is_in_scope);
        self.vm.as_deref().map(take).unwrap_or_default()
    }
}

impl Vm {
    fn point_at(&self, at: Position, depth: usize, is_return: bool) -> Point {
        let is_hidden = self.routine(at).kind == RoutineKind::Hidden;
        Point { span: self.site(at).span, instruction: at.instruction, depth, is_return, is_hidden }
    }

    /// Runs one of the instructions that would report an event to a trace.
    pub(super) fn debug(&mut self, instruction: Instruction) -> Flow {
        let (is_return, result) = match instruction {
            Instruction::ObserveStatement {} => (false, None),
            Instruction::ObserveReturn { has_value, value } => {
                (true, has_value.then(|| self.get(value)))
            }
            Instruction::ObserveCall {} => {
                self.forget_dead_frames();
                return Flow::Next;
            }
            _ => return Flow::Next,
        };
        self.debugging.point = self.point_at(self.at, self.call_depth(), is_return);
        self.debugging.result = result;
        Flow::Event(Event::Statement(self.debugging.point.span))
    }

    /// A new frame takes the registers of those that have ended.
    fn forget_dead_frames(&mut self) {
        let (debugging, base) = (&mut self.debugging, self.at.base);
        debugging.blanks.forget_registers_from(base);
        debugging.looked_at.retain(|address, _| !address.is_register_from(base));
        for index in base..self.top() as u32 {
            self.debugging.written.swap_remove(&Address::Register(index));
        }
    }

    pub(super) fn observe_use(&mut self, how: Id<Use>) -> Flow {
        match self.image.code.uses[how] {
            Use::Cell(ref target, access) => {
                if let Some(address) = self.address_of(target) {
                    self.debugging.record(address, access);
                }
            }
            Use::Append(list)
                if let list @ Value::List(handle) = self.get(list)
                    && let Some(last) = self.heap[handle].items.len().checked_sub(1) =>
            {
                self.debugging.record(Address::part(list, last), Some(Access::Written));
            }
            Use::Append(container) | Use::Change(container) => self.changed(self.get(container)),
            Use::Declare(storage) => {
                let base = self.at.base as usize;
                if let (Some(value), Some(address)) =
                    (self.value_in(storage, base), self.address_of_variable(storage, base))
                {
                    let cell = self.cell_of(storage, base);
                    self.debugging.blanks.declare(&self.heap, &self.image, address, cell, value);
                }
            }
        }
        Flow::Next
    }

    /// An object's method reports its own stores.
    fn changed(&mut self, container: Value) {
        let is_object = matches!(container, Value::Instance(_))
            && !ops::is_held_by_value(&self.heap, &self.image, container);
        if ops::is_container(container) && !is_object {
            self.debugging.blanks.fill_all(&self.heap, &self.image, container);
            if self.debugging.changed.len() < MOST_REMEMBERED {
                self.debugging.changed.insert(Identity::of(container));
            }
        }
    }
}
