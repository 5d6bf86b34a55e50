//! What is known of the VM's registers at a point in the code.
//!
//! Variables are stored on the VM's stack as they are assigned, and also kept in machine registers.
//! Temporaries, and the variables of inlined calls, are stored only when something is to look there.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::F64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use pseudo_analysis::Interval;

use super::Translator;
use super::emit::Width;
use crate::bytecode::Reg;
use crate::native::exit::Slot;
use crate::native::machine::Context;
use crate::native::profile::Seen;
use crate::native::shape::Shape;
use crate::value::Tag;

pub(super) const VALUE_SIZE: usize = size_of::<crate::value::Value>();
const PAYLOAD: usize = size_of::<u64>();

/// Each exit stores what is pending, so this bounds an exit's size.
const MOST_PENDING: usize = 12;
const MOST_HELD: usize = 32;
/// Facts are found by searching, so translation is linear only if there are few.
pub(super) const MOST_KNOWN: usize = 64;
const MOST_UNCHECKED: usize = 3;
const MOST_REMEMBERED: usize = 48;

#[derive(Clone)]
pub(super) struct State {
    facts: Vec<(Slot, Fact)>,
    pub(super) views: Vec<View>,
    /// Since paths last met: the elements that have been found, and each `[left, constant, sum]`.
    pub(super) elements: Vec<Element>,
    pub(super) sums: Vec<(Value, i64, Value)>,
    /// Since paths last met, too.
    pub(super) fields: Vec<KnownField>,
    /// The latest for an integer is the narrowest.
    pub(super) ranges: Vec<(Value, Interval)>,
    /// Real results that are yet to be checked, oldest first, each with the exit that takes the VM
    /// back to before it. Nothing has been stored since any of them.
    pub(super) unchecked: Vec<(Value, Block)>,
    pub(super) fuel: Value,
    /// Whether machine registers have been given up since the loop's header, on the usual path.
    pub(super) is_clobbered: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Fact {
    /// `None` if only the stack has it, with the `stored_tag`.
    pub(super) held: Option<Held>,
    /// Whether the stack has yet to be given it.
    pub(super) is_pending: bool,
    /// That of whatever the stack has.
    pub(super) stored_tag: Option<Tag>,
}

/// A value in machine registers.
#[derive(Clone, Copy)]
pub(super) enum Held {
    /// A real's payload is a real, and any other is an integer with zeros for its padding.
    Tagged(Tag, Value),
    Dynamic {
        tag: Value,
        bits: Value,
    },
}

/// The address of the object that a payload names, whose shape has been checked.
#[derive(Clone, Copy)]
pub(super) struct View {
    pub(super) payload: Value,
    pub(super) shape: Shape,
    pub(super) address: Value,
}

/// An element or an item whose indexes have been checked.
#[derive(Clone, Copy)]
pub(super) struct Element {
    pub(super) container: Value,
    /// The last stands in for any that it lacks. `None` if it has more.
    pub(super) indexes: Option<[Value; 3]>,
    pub(super) offset: Value,
    pub(super) address: Value,
    /// What it holds, if that has been read since any element was written.
    pub(super) held: Option<Held>,
}

/// A field whose tag has been checked or written, by the address of its instance's first.
#[derive(Clone, Copy)]
pub(super) struct KnownField {
    pub(super) first: Value,
    pub(super) slot: usize,
    pub(super) tag: Tag,
}

impl Held {
    pub(super) fn tag(self) -> Option<Tag> {
        if let Held::Tagged(tag, _) = self { Some(tag) } else { None }
    }
}

impl Fact {
    pub(super) fn tag(&self) -> Option<Tag> {
        self.held.map_or(self.stored_tag, Held::tag)
    }

    pub(super) fn payload(&self) -> Option<Value> {
        if let Some(Held::Tagged(_, payload)) = self.held { Some(payload) } else { None }
    }
}

impl State {
    pub(super) fn new(fuel: Value) -> State {
        State {
            facts: Vec::new(),
            views: Vec::new(),
            elements: Vec::new(),
            sums: Vec::new(),
            fields: Vec::new(),
            ranges: Vec::new(),
            unchecked: Vec::new(),
            fuel,
            is_clobbered: false,
        }
    }

    pub(super) fn facts(&self) -> Vec<(Slot, Fact)> {
        self.facts.clone()
    }

    pub(super) fn fact(&self, slot: Slot) -> Option<Fact> {
        self.facts.iter().find(|(known, _)| *known == slot).map(|(_, fact)| *fact)
    }

    pub(super) fn tag(&self, slot: Slot) -> Option<Tag> {
        self.fact(slot)?.tag()
    }

    /// The most exact view of what the slot holds.
    pub(super) fn view(&self, slot: Slot) -> Option<View> {
        let payload = self.fact(slot)?.payload()?;
        self.views.iter().rfind(|view| view.payload == payload).copied()
    }

    pub(super) fn range(&self, integer: Value) -> Interval {
        self.ranges.iter().rfind(|it| it.0 == integer).map_or(Interval::ALL, |it| it.1)
    }

    pub(super) fn insert(&mut self, slot: Slot, fact: Fact) {
        match self.facts.iter_mut().find(|(known, _)| *known == slot) {
            Some((_, old)) => *old = fact,
            None => self.facts.push((slot, fact)),
        }
    }
}

/// How a payload lies in memory. `None` if there is none.
fn width(tag: Tag) -> Option<Width> {
    use Tag::*;
    Some(match tag {
        Unset | Null => return None,
        Bool => Width::Byte,
        Real => Width::Real,
        Char | Array | List | Map | Set | Range | Instance | Routine | Closure | Class | Cell
        | Register => Width::Half,
        _ => Width::Word,
    })
}

impl Translator<'_> {
    pub(super) fn slot(&self, register: Reg) -> Slot {
        self.slot_at(self.routine.at.base + register.index() as u32)
    }

    /// The main program's lowest registers are the globals.
    pub(super) fn slot_at(&self, index: u32) -> Slot {
        let is_global = self.is_main() && (index as usize) < self.image.globals.len();
        if is_global { Slot::Global(index) } else { Slot::Local(index) }
    }

    pub(super) fn is_main(&self) -> bool {
        self.callers.first().unwrap_or(&self.routine).flow.is_main
    }

    /// Finds the routine whose frame has this slot, and asks it about that register.
    fn ask_owner(&self, index: u32, ask: impl Fn(&super::Routine, u32) -> bool) -> bool {
        let mut routines = [&self.routine].into_iter().chain(self.callers.iter().rev());
        routines.find(|it| it.at.base <= index).is_some_and(|it| ask(it, index - it.at.base))
    }

    pub(super) fn is_live(&self, slot: Slot) -> bool {
        let (Slot::Local(index) | Slot::Behind(index)) = slot else { return true };
        self.ask_owner(index, |owner, register| owner.flow.is_live(register, owner.at.instruction))
    }

    /// Whether a store through some reference could change it.
    pub(super) fn is_referenced(&mut self, slot: Slot) -> bool {
        match slot {
            Slot::Behind(_) => true,
            Slot::Global(global) => self.flows.is_referenced(self.image, global),
            Slot::Local(index) => {
                self.ask_owner(index, |owner, register| owner.flow.referenced.contains(&register))
            }
        }
    }

    fn is_stored_at_once(&mut self, slot: Slot) -> bool {
        let Slot::Local(index) = slot else { return true };
        let is_variable = index < self.callers.first().unwrap_or(&self.routine).flow.variables;
        is_variable || self.is_referenced(slot)
    }

    /// The bottom of the VM's stack.
    pub(super) fn stack(&mut self) -> Value {
        if self.is_main() {
            return self.frame;
        }
        self.load(Width::Word, self.context, offset_of!(Context, memory.stack))
    }

    fn place(&mut self, slot: Slot) -> (Value, usize) {
        match slot {
            Slot::Global(index) => (self.stack(), index as usize * VALUE_SIZE),
            Slot::Local(index) => (self.frame, index as usize * VALUE_SIZE),
            Slot::Behind(index) => (self.view(self.slot_at(index), Shape::Any(Tag::Register)), 0),
        }
    }

    pub(super) fn load_payload(&mut self, tag: Tag, address: Value, offset: usize) -> Value {
        match width(tag) {
            Some(width) => self.load(width, address, offset + PAYLOAD),
            None => self.int(0),
        }
    }

    pub(super) fn load_dynamic(&mut self, address: Value, offset: usize) -> Held {
        let tag = self.load(Width::Word, address, offset);
        Held::Dynamic { tag, bits: self.load(Width::Word, address, offset + PAYLOAD) }
    }

    fn guard_stored_tag(&mut self, tag: Tag, address: Value, offset: usize) {
        let found = self.load(Width::Word, address, offset);
        self.guard_that(IntCC::Equal, found, tag as i64);
    }

    /// Reads a value from the heap, behind a guard on its tag if only one has been seen.
    pub(super) fn load_value(&mut self, address: Value) -> Held {
        let Some(tag) = self.only_result() else { return self.load_dynamic(address, 0) };
        Held::Tagged(tag, self.load_tagged(tag, address))
    }

    /// The payload of a value in the heap, behind a guard that it has this tag.
    pub(super) fn load_tagged(&mut self, tag: Tag, address: Value) -> Value {
        self.guard_stored_tag(tag, address, 0);
        self.load_payload(tag, address, 0)
    }

    fn only_result(&self) -> Option<Tag> {
        if let Seen::Only(tag) = self.site()?.result { Some(tag) } else { None }
    }

    /// Writes a value where there is one with the `old` tag, if that is known.
    pub(super) fn store_value(
        &mut self,
        held: Held,
        (address, offset): (Value, usize),
        old: Option<Tag>,
    ) {
        let (tag, payload) = match held {
            Held::Tagged(tag, payload) => {
                ((old != Some(tag)).then(|| self.int(tag as i64)), width(tag).map(|_| payload))
            }
            Held::Dynamic { tag, bits } => (Some(tag), Some(bits)),
        };
        for (word, offset) in [(tag, offset), (payload, offset + PAYLOAD)] {
            word.into_iter().for_each(|word| self.store(Width::Word, word, address, offset));
        }
    }

    /// The slot's payload, behind a guard that it has this tag unless that is known.
    pub(super) fn expect(&mut self, slot: Slot, tag: Tag) -> Value {
        let unknown = Fact { held: None, is_pending: false, stored_tag: None };
        let fact = self.state.fact(slot).unwrap_or(unknown);
        let payload = match fact.held {
            _ if fact.tag().is_some_and(|known| known != tag) => {
                let never = self.int(0);
                self.guard(never);
                if tag == Tag::Real { self.real(0.0) } else { never }
            }
            Some(Held::Tagged(_, payload)) => return payload,
            Some(Held::Dynamic { tag: found, bits }) => {
                self.guard_that(IntCC::Equal, found, tag as i64);
                match width(tag) {
                    None => self.int(0),
                    Some(Width::Byte) => self.ins().band_imm_u(bits, 0xff),
                    Some(Width::Half) => self.low_half(bits),
                    Some(Width::Word) => bits,
                    Some(Width::Real) => self.reinterpret(bits, F64),
                }
            }
            None => {
                let (address, offset) = self.place(slot);
                if fact.stored_tag.is_none() {
                    self.guard_stored_tag(tag, address, offset);
                }
                self.note_need(slot, Shape::Any(tag), false);
                self.load_payload(tag, address, offset)
            }
        };
        let stored_tag = if fact.is_pending { fact.stored_tag } else { Some(tag) };
        self.state
            .insert(slot, Fact { held: Some(Held::Tagged(tag, payload)), stored_tag, ..fact });
        payload
    }

    pub(super) fn operand(&mut self, register: Reg, tag: Tag) -> Value {
        self.expect(self.slot(register), tag)
    }

    /// Whatever the slot holds, with no guard.
    pub(super) fn read(&mut self, slot: Slot) -> Held {
        match (self.state.tag(slot), self.state.fact(slot).and_then(|fact| fact.held)) {
            (Some(tag), _) => Held::Tagged(tag, self.expect(slot, tag)),
            (None, Some(held)) => held,
            (None, None) => {
                let (address, offset) = self.place(slot);
                self.load_dynamic(address, offset)
            }
        }
    }

    /// As [`Translator::read`], for the instruction's result, whose tag may have been seen.
    pub(super) fn fetch(&mut self, slot: Slot) -> Held {
        match self.state.tag(slot).or(self.only_result()) {
            Some(tag) => Held::Tagged(tag, self.expect(slot, tag)),
            None => self.read(slot),
        }
    }

    /// Whether it has a value.
    pub(super) fn is_set(&mut self, held: Held) -> Value {
        match held {
            Held::Tagged(tag, _) => self.int((tag != Tag::Unset).into()),
            Held::Dynamic { tag, .. } => self.compare(IntCC::NotEqual, tag, Tag::Unset as i64),
        }
    }

    pub(super) fn guard_set(&mut self, held: Held) -> Held {
        let is_set = self.is_set(held);
        self.guard(is_set);
        held
    }

    pub(super) fn write(&mut self, slot: Slot, held: Held) {
        self.note_write(slot);
        self.forget_aliases(slot);
        let stored_tag = self.state.fact(slot).and_then(|fact| fact.stored_tag);
        self.state.insert(slot, Fact { held: Some(held), is_pending: true, stored_tag });
        if self.is_stored_at_once(slot) {
            self.flush(slot);
        }
    }

    /// Forgets what a write to this slot may change under another name. Two names are for two places
    /// if what they hold has different tags.
    fn forget_aliases(&mut self, written: Slot) {
        if let Slot::Global(index) | Slot::Local(index) = written
            && self.slot_at(index) == written
        {
            self.state.facts.retain(|(slot, _)| *slot != Slot::Behind(index));
        }
        if self.is_referenced(written) {
            let (state, old) = (self.state.clone(), self.state.tag(written));
            self.forget(|it, slot| {
                let differ = old.zip(state.tag(slot)).is_some_and(|(old, own)| old != own);
                let is_indirect = [written, slot].iter().any(|it| matches!(it, Slot::Behind(_)));
                slot != written && is_indirect && !differ && it.is_referenced(slot)
            });
        }
    }

    pub(super) fn set(&mut self, register: Reg, tag: Tag, payload: Value) {
        self.write(self.slot(register), Held::Tagged(tag, payload));
    }

    /// Gives the stack the slot's value, if that is pending.
    pub(super) fn flush(&mut self, slot: Slot) {
        if let Some(fact @ Fact { held: Some(held), is_pending: true, .. }) = self.state.fact(slot)
        {
            let place = self.place(slot);
            self.store_value(held, place, fact.stored_tag);
            self.state.insert(slot, Fact { is_pending: false, stored_tag: fact.tag(), ..fact });
        }
    }

    /// Leaves the stack as the VM needs it, to run the present instruction.
    pub(super) fn flush_all(&mut self) {
        self.check_reals();
        self.forget_dead();
        self.state.facts().into_iter().for_each(|(slot, _)| self.flush(slot));
    }

    /// What is known of a dead slot's place on the stack is kept, for it saves storing a tag.
    pub(super) fn forget_dead(&mut self) {
        for (slot, fact) in self.state.facts() {
            if fact.held.is_some() && !self.is_live(slot) {
                self.state.insert(slot, Fact { held: None, is_pending: false, ..fact });
            }
        }
    }

    /// Keeps the state small, and with it the exits and the time that translation takes.
    pub(super) fn prune(&mut self) {
        fn keep_latest<T>(list: &mut Vec<T>) {
            list.drain(..list.len().saturating_sub(MOST_REMEMBERED));
        }
        keep_latest(&mut self.state.elements);
        keep_latest(&mut self.state.sums);
        keep_latest(&mut self.state.fields);
        keep_latest(&mut self.state.views);
        keep_latest(&mut self.state.ranges);
        if self.state.unchecked.len() > MOST_UNCHECKED {
            self.check_reals();
        }
        self.forget_dead();
        // Holding more would only fill the machine's frame with copies of the VM's.
        let stored =
            self.state.facts.iter_mut().filter(|(_, it)| it.held.is_some() && !it.is_pending);
        stored.rev().skip(MOST_HELD).for_each(|(_, fact)| fact.held = None);
        if self.state.facts.iter().filter(|(_, fact)| fact.is_pending).count() > MOST_PENDING {
            self.flush_all();
        }
        let excess = self.state.facts.len().saturating_sub(MOST_KNOWN);
        self.state
            .facts
            .extract_if(.., |(_, fact)| fact.held.is_none())
            .take(excess)
            .for_each(drop);
    }

    /// Forgets the slots that something else may have written.
    pub(super) fn forget(&mut self, mut is_lost: impl FnMut(&mut Self, Slot) -> bool) {
        let mut facts = std::mem::take(&mut self.state.facts);
        facts.retain(|&(slot, _)| {
            let reference = if let Slot::Behind(index) = slot { self.slot_at(index) } else { slot };
            !is_lost(self, slot) && !is_lost(self, reference)
        });
        self.state.facts = facts;
    }

    /// After a call, which may have moved any object. Loading again is as cheap as saving registers.
    pub(super) fn clobber(&mut self) {
        for (slot, fact) in self.state.facts() {
            if fact.payload().is_none_or(|payload| self.constant(payload).is_none()) {
                self.state.insert(slot, Fact { held: None, ..fact });
            }
        }
        self.state.views.clear();
        self.state.elements.clear();
        self.state.sums.clear();
        self.state.fields.clear();
        self.state.ranges.clear();
        self.state.is_clobbered = true;
    }
}
