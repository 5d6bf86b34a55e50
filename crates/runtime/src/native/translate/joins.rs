//! Where paths meet: after branches, and at the headers of loops.
//!
//! A meeting point assumes some things of the registers, and each way in makes them true, by a guard
//! if need be. A poor choice of assumptions is therefore slow, but never wrong. A loop assumes what
//! its body would otherwise check and load on each iteration, which moves that work out of the loop.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use pseudo_analysis::Interval;

use super::state::{Fact, Held, View};
use super::{Fallback, MOST_INSTRUCTIONS, State, Translator};
use crate::image::Set;
use crate::native::exit::{Assumed, Reason, Slot};
use crate::native::shape::Shape;
use crate::value::Tag;

const MOST_CARRIED: usize = 16;

/// A block that has yet to be ended, on the way to an instruction.
pub(super) struct Edge {
    block: Block,
    state: State,
    weight: u32,
}

#[derive(Clone, Copy)]
struct Assumption {
    slot: Slot,
    shape: Shape,
    /// Of an integer that is held.
    range: Interval,
    /// Whether the payload is in a machine register, and whether its object's address is too.
    is_held: bool,
    has_view: bool,
    is_pending: bool,
    stored_tag: Option<Tag>,
}

#[derive(Default)]
pub(super) struct Loop {
    /// What its body reads before writing it, as the first pass finds.
    needs: Vec<Assumption>,
    written: Set<Slot>,
    /// The counter, whose range follows from that of the count's end.
    counter: Option<Slot>,
    /// The weight of its usual jump back, and whether machine registers last as far as that.
    usual_path: Option<(u32, bool)>,
    /// Empty in the first pass.
    carried: Vec<Assumption>,
    header: Option<Block>,
}

impl Translator<'_> {
    /// Translates the whole unit. `header` says where it is being entered.
    pub(super) fn unit(&mut self, header: Value) {
        let (flow, code) = (self.routine.flow.clone(), self.routine.code.clone());
        let headers = flow.loops.iter().map(|it| it.start).filter(|at| code.contains(at));
        self.headers = headers.filter(|&at| self.is_wanted(at)).collect();
        let has_start = code.start == flow.code.start;
        let mut entrances = self.headers.iter().map(|&at| (at, at)).collect::<Vec<_>>();
        entrances.splice(0..0, has_start.then_some((code.start, 0)));
        // The main program's loop is entered only at headers, and has none if it is yet to go round.
        let Some((&(last, _), others)) = entrances.split_last() else {
            return self.exit(Reason::Unseen);
        };
        for &(at, number) in others {
            let is_here = self.compare(IntCC::Equal, header, number.into());
            self.fork(is_here, [(number == 0).into(), 0], |it| it.wait_for(at));
        }
        self.wait_for(last);
        self.body();
    }

    /// Translates each instruction of the routine that some edge leads to.
    pub(super) fn body(&mut self) {
        while let Some((at, edges)) = self.routine.edges.pop_first() {
            self.routine.at.instruction = at;
            self.weight = self.site().map_or(0, |site| site.count);
            if self.callers.is_empty() && self.headers.contains(&at) {
                self.begin_loop(edges);
            } else {
                self.join(edges);
            }
            if !self.is_wanted(at) {
                let block = self.present_block();
                self.cursor.func.layout.set_cold(block);
                self.exit(Reason::Unseen);
            } else if self.size >= MOST_INSTRUCTIONS {
                self.exit(Reason::Ordinary);
            } else {
                self.instruction();
            }
        }
    }

    pub(super) fn edge(&self) -> Edge {
        Edge { block: self.present_block(), state: self.state.clone(), weight: self.weight }
    }

    fn wait_for(&mut self, target: u32) {
        let edge = self.edge();
        self.routine.edges.entry(target).or_default().push(edge);
    }

    /// Ends the block by going to an instruction. A jump back must have counted its step.
    pub(super) fn go(&mut self, target: u32) {
        let at = self.at();
        if target > at && self.routine.code.contains(&target) {
            // A loop keeps in registers only what it needs itself.
            let innermost = self.routine.flow.loops_around(at).next_back();
            self.state.is_clobbered |= innermost.is_some_and(|it| target >= it.end);
            return self.wait_for(target);
        }
        self.routine.at.instruction = target;
        if !self.routine.code.contains(&target) {
            self.exit(Reason::Ordinary);
        } else if self.site().is_some() && self.headers.contains(&target) {
            let path = Some((self.weight, !self.state.is_clobbered));
            let this = &mut self.loops[&target];
            this.usual_path = this.usual_path.max(path);
            self.enter_loop();
        } else {
            self.exit(Reason::Unseen);
        }
        self.routine.at.instruction = at;
    }

    pub(super) fn next(&mut self) {
        self.go(self.at() + 1);
    }

    /// Writes the path on which a condition holds, and goes on with the other.
    pub(super) fn fork(
        &mut self,
        condition: Value,
        weights: [u32; 2],
        then: impl FnOnce(&mut Self),
    ) {
        self.check_reals();
        let state = self.state.clone();
        self.weight = weights[1];
        let otherwise = self.block();
        self.weight = weights[0];
        let taken = self.block();
        // Cranelift lays out a branch's second block first.
        if weights[0] > weights[1] {
            let opposite = self.not(condition);
            self.ins().brif(opposite, otherwise, &[], taken, &[]);
        } else {
            self.ins().brif(condition, taken, &[], otherwise, &[]);
        }
        self.switch_to(taken);
        then(self);
        self.switch_to(otherwise);
        (self.state, self.weight) = (state, weights[1]);
    }

    fn resume(&mut self, edge: Edge) {
        self.switch_to(edge.block);
        (self.state, self.weight) = (edge.state, edge.weight);
    }

    /// The header of the innermost loop that the present instruction is in.
    fn innermost_loop(&self) -> Option<u32> {
        let unit = self.callers.first().unwrap_or(&self.routine);
        unit.flow.loops_around(unit.at.instruction).next_back().map(|it| it.start)
    }

    fn present_loop(&mut self) -> Option<&mut Loop> {
        self.loops.get_mut(&self.innermost_loop()?)
    }

    /// Notes that the loop has had to check or load something.
    pub(super) fn note_need(&mut self, slot: Slot, shape: Shape, has_view: bool) {
        // One of several cases is no basis for a whole loop.
        let is_certain = self.fallback.is_certain(slot);
        let Some(this) = self.present_loop().filter(|it| is_certain && !it.written.contains(&slot))
        else {
            return;
        };
        let stored_tag = Some(shape.tag());
        let need = Assumption {
            slot,
            shape,
            range: Interval::ALL,
            is_held: true,
            has_view,
            is_pending: false,
            stored_tag,
        };
        match this.needs.iter_mut().find(|old| old.slot == slot) {
            Some(old) if has_view && shape.implies(old.shape) => *old = need,
            Some(_) => {}
            None => this.needs.push(need),
        }
    }

    /// Notes that the loop has had to check the range of whichever of its variables has this value.
    pub(super) fn note_range(&mut self, integer: Value, range: Interval) {
        let state = self.state.clone();
        let Some(this) = self.present_loop() else { return };
        for need in this.needs.iter_mut().filter(|need| need.shape == Shape::Any(Tag::Int)) {
            let holds_it = state.fact(need.slot).and_then(|fact| fact.payload()) == Some(integer);
            if holds_it && !this.written.contains(&need.slot) {
                need.range = need.range.meet(range);
            }
        }
    }

    /// Notes that the loop counts towards `last`, which should then be within the counter's range.
    pub(super) fn note_count(&mut self, counter: Slot, last: Value, rises: bool) {
        let Some(this) = self.present_loop() else { return };
        this.counter = Some(counter);
        if let Some(need) = this.needs.iter().find(|need| need.slot == counter) {
            let Interval { low, high } = need.range;
            let range =
                if rises { Interval::new(i64::MIN, high) } else { Interval::new(low, i64::MAX) };
            self.note_range(last, range);
        }
    }

    pub(super) fn note_write(&mut self, slot: Slot) {
        self.present_loop().map(|this| this.written.insert(slot));
    }

    fn begin_loop(&mut self, edges: Vec<Edge>) {
        let (at, weight, header) = (self.at(), self.weight, self.block());
        let found = self.loops.insert(at, Loop::default()).unwrap_or_default();
        let is_worthwhile = found.usual_path.is_some_and(|(_, keeps_registers)| keeps_registers);
        let is_stable = |slot| self.is_live(slot) && !self.known.unstable.contains(&(at, slot));
        let needs = found.needs.into_iter().filter(|need| is_worthwhile && is_stable(need.slot));
        let needs = needs.map(|need| {
            let is_bounded = !self.known.unbounded.contains(&(at, need.slot))
                && (found.counter == Some(need.slot) || !found.written.contains(&need.slot));
            if is_bounded { need } else { Assumption { range: Interval::ALL, ..need } }
        });
        let carried: Vec<Assumption> = needs.take(MOST_CARRIED).collect();
        self.loops[&at] =
            Loop { carried: carried.clone(), header: Some(header), ..Loop::default() };
        for edge in edges {
            self.resume(edge);
            self.enter_loop();
        }
        let types = carried.iter().flat_map(|it| {
            [if it.shape.tag() == Tag::Real { F64 } else { I64 }]
                .into_iter()
                .chain(it.has_view.then_some(I64))
        });
        let values: Vec<Value> = types.chain([I64]).map(|ty| self.parameter(header, ty)).collect();
        self.switch_to(header);
        (self.state, self.weight) = (assumed_state(&carried, &values), weight);
    }

    fn enter_loop(&mut self) {
        let Loop { carried, header, .. } = &self.loops[&self.at()];
        let (carried, header) = (carried.clone(), header.expect("a loop is begun before its body"));
        let values = self.conform(&carried);
        self.jump_to(header, &values);
    }

    fn join(&mut self, mut edges: Vec<Edge>) {
        let weight = self.weight;
        if edges.len() == 1 {
            self.resume(edges.remove(0));
            self.weight = weight;
            return;
        }
        edges.sort_by_key(|edge| std::cmp::Reverse((edge.weight, !edge.state.is_clobbered)));
        let (assumptions, is_clobbered) = (self.in_common(&edges), edges[0].state.is_clobbered);
        let target = self.block();
        let conform = |edge| {
            self.resume(edge);
            (self.conform(&assumptions), self.present_block())
        };
        let edges: Vec<(Vec<Value>, Block)> = edges.into_iter().map(conform).collect();
        let mut values = edges[0].0.clone();
        let differs = |&position: &usize| edges.iter().any(|it| it.0[position] != values[position]);
        let differing: Vec<usize> = (0..values.len()).filter(differs).collect();
        for &position in &differing {
            let ty = if self.is_real(values[position]) { F64 } else { I64 };
            values[position] = self.parameter(target, ty);
        }
        for (own, block) in edges {
            self.switch_to(block);
            self.jump_to(target, &differing.iter().map(|&it| own[it]).collect::<Vec<_>>());
        }
        self.switch_to(target);
        (self.state, self.weight) = (assumed_state(&assumptions, &values), weight);
        self.state.is_clobbered = is_clobbered;
    }

    /// What the first and usual edge knows, if the others know it too or the loop relies on it.
    fn in_common(&mut self, edges: &[Edge]) -> Vec<Assumption> {
        let carried = self.present_loop().map_or(Vec::new(), |this| this.carried.clone());
        let states = || edges.iter().map(|edge| &edge.state);
        let common = |(slot, usual): (Slot, Fact)| {
            let tag = usual.tag().filter(|_| self.is_live(slot))?;
            let carried = carried.iter().find(|it| it.slot == slot && it.shape.tag() == tag);
            if !states().all(|it| it.tag(slot).map_or(carried.is_some(), |own| own == tag)) {
                return None;
            }
            let view = edges[0].state.view(slot).filter(|view| {
                carried.is_some_and(|it| it.has_view && it.shape == view.shape)
                    || states().all(|it| it.view(slot).is_some_and(|own| own.shape == view.shape))
            });
            let facts = || states().map(|state| state.fact(slot));
            let is_pending = usual.is_pending;
            let stored_tag = match is_pending {
                true => usual
                    .stored_tag
                    .filter(|&tag| facts().all(|it| it.and_then(|it| it.stored_tag) == Some(tag))),
                false => Some(tag),
            };
            let range_in = |state: &State| {
                let payload =
                    state.fact(slot).and_then(|fact| fact.payload()).filter(|_| tag == Tag::Int);
                payload.map_or(Interval::ALL, |it| self.range_in(state, it))
            };
            let shared = states().map(range_in).reduce(Interval::join)?;
            let relied_on =
                carried.map(|it| it.range).filter(|it| it.includes(range_in(&edges[0].state)));
            Some(Assumption {
                range: relied_on.map_or(shared, |it| shared.meet(it)),
                slot,
                shape: view.map_or(Shape::Any(tag), |view| view.shape),
                is_held: usual.held.is_some(),
                has_view: view.is_some(),
                is_pending,
                stored_tag,
            })
        };
        edges[0].state.facts().into_iter().filter_map(common).collect()
    }

    /// Makes these true and stores all else. It gives what they hold in registers, and then the fuel.
    fn conform(&mut self, assumptions: &[Assumption]) -> Vec<Value> {
        self.check_reals();
        self.forget_dead();
        for (slot, _) in self.state.facts() {
            if !assumptions.iter().any(|it| it.slot == slot && it.is_pending) {
                self.flush(slot);
            }
        }
        let slots = assumptions.iter().map(|it| (it.slot, it.shape, it.range)).collect();
        let assumed = Assumed { header: self.innermost_loop().unwrap_or(0), slots };
        let fallback = Fallback::new(&self.state, Some(assumed));
        let outer = std::mem::replace(&mut self.fallback, fallback);
        let mut values = Vec::new();
        for &Assumption { slot, shape, range, is_held, has_view, .. } in assumptions {
            if is_held || self.state.tag(slot) != Some(shape.tag()) {
                let payload = self.expect(slot, shape.tag());
                if range != Interval::ALL {
                    self.guard_within(payload, range);
                }
                values.extend(is_held.then_some(payload));
            }
            values.extend(has_view.then(|| self.view(slot, shape)));
        }
        self.fallback = outer;
        values.push(self.state.fuel);
        values
    }
}

/// The state in which the assumptions hold, given the values that [`Translator::conform`] lists.
fn assumed_state(assumptions: &[Assumption], values: &[Value]) -> State {
    let mut state = State::new(values[values.len() - 1]);
    let mut values = values.iter().copied();
    for &Assumption { slot, shape, range, is_held, has_view, is_pending, stored_tag } in assumptions
    {
        let payload = is_held.then(|| values.next()).flatten();
        let address = has_view.then(|| values.next()).flatten();
        let held = payload.map(|payload| Held::Tagged(shape.tag(), payload));
        state.ranges.extend(payload.filter(|_| range != Interval::ALL).map(|it| (it, range)));
        state.insert(slot, Fact { held, is_pending, stored_tag });
        state.views.extend(payload.zip(address).map(|(payload, address)| View {
            payload,
            shape,
            address,
        }));
    }
    state
}
