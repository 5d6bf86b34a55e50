//! Takes a snapshot, breadth first from the frames.

use std::collections::VecDeque;

use pseudo_ir::{Id, Kind, Program, VariableId, VariableRole};
use pseudo_source::Span;

use super::address::{Address, referent};
use crate::image::{Map, RoutineKind};
use crate::ops::{self, Identity};
use crate::value::Value;
use crate::vm::{Position, Vm};
use crate::{Activation, Cell, Content, Extent, Object, Snapshot};

const LONGEST_SCALAR: usize = 200;

pub(super) fn take(
    vm: &Vm,
    program: &Program,
    extent: Extent,
    is_in_scope: &dyn Fn(VariableId, Span) -> bool,
) -> Snapshot {
    let at =
        Position { instruction: vm.at.instruction - u32::from(vm.paused_after_event), ..vm.at };
    let depths = (0..vm.positions_from(at).count()).rev();
    let mut calls = depths.zip(vm.positions_from(at)).filter(|&(_, at)| {
        matches!(vm.routine(at).kind, RoutineKind::Function | RoutineKind::Method)
    });
    let mut frames: Vec<_> = calls.by_ref().take(extent.calls).collect();
    frames.push((0, vm.callers.first().copied().unwrap_or(at)));

    let mut taker = Taker {
        vm,
        extent,
        snapshot: Snapshot { omitted_calls: calls.count(), ..Snapshot::default() },
        cells: Map::default(),
        objects: Map::default(),
        unread: VecDeque::new(),
    };
    let mut waiting = VecDeque::new();
    for (position, &(depth, at)) in frames.iter().enumerate().rev() {
        let first = taker.unread.len();
        taker.add_frame(program, depth, at, is_in_scope);
        if position > 0 && position + 1 < frames.len() {
            waiting.extend(taker.unread.drain(first..));
        }
    }
    if let Some(result) = vm.debugging.result.filter(|_| vm.paused_after_event) {
        let cell = taker.add_cell("return value".into(), None, Holds::Value(result));
        taker.snapshot.frames.last_mut().into_iter().for_each(|frame| frame.result = Some(cell));
    }
    taker.finish(waiting)
}

struct Taker<'a> {
    vm: &'a Vm,
    extent: Extent,
    snapshot: Snapshot,
    cells: Map<Address, Id<Cell>>,
    objects: Map<Identity, Id<Object>>,
    /// The cells whose content is still to be described.
    unread: VecDeque<Unread>,
}

type Unread = (Id<Cell>, Option<Address>, Holds);

#[derive(Clone, Copy)]
enum Holds {
    Value(Value),
    /// Whatever lies behind this reference.
    Alias(Value),
}

impl Taker<'_> {
    fn add_frame(
        &mut self,
        program: &Program,
        depth: usize,
        at: Position,
        is_in_scope: &dyn Fn(VariableId, Span) -> bool,
    ) {
        let (vm, base) = (self.vm, at.base as usize);
        let (routine, span) = (vm.routine(at), vm.site(at).span);
        let mut variables = Vec::new();
        for (&id, &(ref name, storage)) in routine.declarations.iter().zip(&routine.variables) {
            let (role, value) = (&program.variables[id].role, vm.value_in(storage, base));
            let may_be_left_out = matches!(role, VariableRole::Scoped | VariableRole::Constant(_));
            if !is_in_scope(id, span) || (may_be_left_out && value.is_none()) {
                continue;
            }
            variables.push(match vm.cell_of(storage, base) {
                Some(reference) if *role == VariableRole::Alias => {
                    self.add_cell(name.to_string(), None, Holds::Alias(reference))
                }
                _ => {
                    let address = vm.address_of_variable(storage, base);
                    self.add_cell(
                        name.to_string(),
                        address,
                        Holds::Value(value.unwrap_or_default()),
                    )
                }
            });
        }
        let function = (routine.kind != RoutineKind::Main).then(|| routine.title.clone());
        self.snapshot.frames.push(Activation { function, span, depth, variables, result: None });
    }

    fn add_cell(&mut self, label: String, address: Option<Address>, holds: Holds) -> Id<Cell> {
        let access = address.and_then(|address| self.vm.debugging.access(address));
        let cell = self.snapshot.cells.add(Cell { label, access, ..Cell::default() });
        self.cells.extend(address.map(|address| (address, cell)));
        self.unread.push_back((cell, address, holds));
        cell
    }

    /// The variables of calls that are `waiting` come late, and references last, so that if it can
    /// be, an object is named as the running code would name it.
    fn finish(mut self, mut waiting: VecDeque<Unread>) -> Snapshot {
        let mut references = VecDeque::new();
        loop {
            if let Some((cell, address, holds)) =
                self.unread.pop_front().or_else(|| waiting.pop_front())
            {
                match holds {
                    Holds::Value(value) if Address::behind(value).is_none() => {
                        self.snapshot.cells[cell].content = self.content(cell, address, value);
                    }
                    _ => references.push_back((cell, holds)),
                }
            } else if let Some((cell, holds)) = references.pop_front() {
                let content = match holds {
                    Holds::Value(pointer) => self.target(pointer).map(Content::Pointer),
                    Holds::Alias(reference) => self.target(reference).map(Content::Alias),
                };
                self.snapshot.cells[cell].content = content.unwrap_or_default();
            } else {
                return self.snapshot;
            }
        }
    }

    fn content(&mut self, cell: Id<Cell>, address: Option<Address>, value: Value) -> Content {
        let Vm { heap, image, debugging, .. } = self.vm;
        if ops::is_container(value) {
            return Content::Object(self.object(value, Some(cell)));
        }
        // A field may be declared with a value of its own.
        let is_chosen = matches!(value, Value::Bool(true) | Value::Int(..=-1 | 1..))
            || matches!(value, Value::Real(real) if real != 0.0)
            || heap.text_length(value).is_some_and(|length| length > 1);
        let text = || ops::one_line(heap, image, value, LONGEST_SCALAR);
        match value {
            Value::Unset => Content::Unset,
            Value::Null => Content::Null(text()),
            _ if !is_chosen && address.is_some_and(|it| debugging.blanks.contains(it)) => {
                Content::Initial(text())
            }
            _ => Content::Scalar(text()),
        }
    }

    fn target(&mut self, reference: Value) -> Option<Id<Cell>> {
        if let Some(&cell) = self.cells.get(&Address::behind(reference)?) {
            return Some(cell);
        }
        let (container, position) = referent(reference).unwrap_or((reference, 0));
        let object = self.object(container, None);
        self.part(object, container, position)
    }

    /// Lists a container, or the variable behind a reference, unless that has been done.
    fn object(&mut self, value: Value, holder: Option<Id<Cell>>) -> Id<Object> {
        let (Vm { heap, image, debugging, .. }, identity) = (self.vm, Identity::of(value));
        if let Some(&object) = self.objects.get(&identity) {
            return object;
        }
        let (length, bounds) = match value {
            Value::Array(array) => (heap[array].elements.len(), heap[array].bounds().to_vec()),
            Value::List(list) => (heap[list].items.len(), Vec::new()),
            Value::Map(table) | Value::Set(table) => (heap[table].len(), Vec::new()),
            Value::Instance(instance) => {
                let fields = heap.fields(instance).iter();
                (fields.filter(|field| !matches!(field, Value::Unset)).count(), Vec::new())
            }
            _ => (1, Vec::new()),
        };
        let kind = heap.kind(value);
        let object = self.snapshot.objects.add(Object {
            kind,
            type_name: match kind {
                Kind::Reference => "variable".into(),
                _ => ops::kind_name(heap, image, value),
            },
            summary: ops::brief(heap, image, value),
            is_held_by_value: ops::is_held_by_value(heap, image, value),
            bounds,
            length,
            cells: Vec::new(),
            holder,
            is_changed: debugging.changed.contains(&identity),
        });
        self.objects.insert(identity, object);
        if self.snapshot.cells.len() < self.extent.cells {
            for position in self.first_positions(value) {
                self.part(object, value, position);
            }
            if self.snapshot.objects[object].cells.len() < length {
                for position in self.used_positions(identity) {
                    self.part(object, value, position);
                }
            }
        }
        object
    }

    /// Of a grid, those in its top left corner.
    fn first_positions(&self, value: Value) -> Vec<usize> {
        let (heap, most) = (&self.vm.heap, self.extent.parts);
        let length = match value {
            Value::Array(array) if let [_, .., last] = heap[array].bounds() => {
                let (width, side) = (last.length().max(1) as usize, 2 * most.isqrt());
                let rows = (0..heap[array].elements.len()).step_by(width).take(side);
                return rows.flat_map(|start| start..start + width.min(side)).collect();
            }
            Value::Map(table) | Value::Set(table) => {
                let from = |position: usize| heap[table].next_from(position).map(|it| it.0);
                return std::iter::successors(from(0), |last| from(last + 1)).take(most).collect();
            }
            Value::Array(array) => heap[array].elements.len(),
            Value::List(list) => heap[list].items.len(),
            Value::Instance(instance) => heap.fields(instance).len(),
            _ => 1,
        };
        (0..length.min(most)).collect()
    }

    fn used_positions(&self, object: Identity) -> Vec<usize> {
        let debugging = &self.vm.debugging;
        let position = |address: &Address| match *address {
            Address::Part(owner, position) if owner == object => Some(position as usize),
            _ => None,
        };
        let used = debugging.looked_at.keys().chain(&debugging.written);
        used.filter_map(position).take(self.extent.parts).collect()
    }

    /// Lists a part of an object, unless that has been done or there is no such part.
    fn part(&mut self, object: Id<Object>, container: Value, position: usize) -> Option<Id<Cell>> {
        let Vm { heap, image, .. } = self.vm;
        let address = Address::behind(container).unwrap_or(Address::part(container, position));
        if let Some(&cell) = self.cells.get(&address) {
            return Some(cell);
        }
        let (label, value) = match container {
            Value::Array(array) => {
                let element = heap[array].elements.get(position)?;
                (ops::indexes_at(&heap[array], position), element)
            }
            Value::List(list) => (position.to_string(), *heap[list].items.get(position)?),
            Value::Map(map) => {
                let entry = heap[map].get(position)?;
                (ops::brief(heap, image, entry.key), entry.value)
            }
            Value::Set(set) => (String::new(), heap[set].get(position)?.key),
            Value::Instance(instance) => {
                let name = image.class(heap[instance].class).fields.get_index(position)?;
                let field = heap.fields(instance).get(position);
                (image.name(*name).to_string(), *field.filter(|it| !matches!(it, Value::Unset))?)
            }
            reference => (String::new(), self.vm.load_through(reference).unwrap_or_default()),
        };
        let cell = self.add_cell(label, Some(address), Holds::Value(value));
        let Snapshot { cells, objects, .. } = &mut self.snapshot;
        (cells[cell].object, cells[cell].position) = (Some(object), position);
        let listed = &mut objects[object].cells;
        listed.insert(listed.partition_point(|&other| cells[other].position < position), cell);
        Some(cell)
    }
}
