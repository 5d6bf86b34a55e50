//! Links classes to their bases, and finds the order in which their ancestors are searched.

use std::collections::HashMap;

use pseudo_ir::{ClassId, Program};
use pseudo_source::{Code, Diagnostic, MAX_NESTING, Span};

use crate::Context;

/// The bases that a class names, each with the place where it does.
pub type Bases = Vec<(ClassId, Span)>;

/// Sets the bases and ancestors of the classes that were added last, for each of which `named` has
/// an entry. A class is left without any base that it cannot have, which is reported.
///
/// Gives those classes, each after its bases.
pub fn link(cx: &mut Context<'_>, named: &[Bases]) -> Vec<ClassId> {
    let count = cx.program.classes.len();
    let first = count - named.len();
    let mut progress = vec![Progress::Done; first];
    progress.resize(count, Progress::Waiting);
    let mut linker = Linker { cx, named, first, progress, order: Vec::new() };
    (first..count).for_each(|index| linker.link(ClassId::new(index), 0));
    linker.order
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Waiting,
    Started,
    Done,
}

struct Linker<'a, 'cx> {
    cx: &'a mut Context<'cx>,
    named: &'a [Bases],
    /// The index of the class that `named` starts with.
    first: usize,
    progress: Vec<Progress>,
    order: Vec<ClassId>,
}

impl Linker<'_, '_> {
    /// `depth` is how many classes below this one are waiting for it.
    fn link(&mut self, class: ClassId, depth: usize) {
        if self.progress[class.index()] != Progress::Waiting {
            return;
        }
        self.progress[class.index()] = Progress::Started;
        let name = self.cx.program.classes[class].span;
        let bases = self.linked_bases(class, depth);
        match linearise(&self.cx.program, &bases) {
            Some(ancestors) if ancestors.len() <= MAX_NESTING => {
                let class = &mut self.cx.program.classes[class];
                (class.bases, class.ancestors) = (bases, ancestors);
            }
            Some(_) => self.cx.report(too_many_ancestors(name)),
            None => self.cx.report(no_order(name)),
        }
        self.progress[class.index()] = Progress::Done;
        self.order.push(class);
    }

    fn linked_bases(&mut self, class: ClassId, depth: usize) -> Vec<ClassId> {
        let mut bases = Vec::new();
        for &(base, span) in &self.named[class.index() - self.first] {
            let (fault, help) = if depth.max(bases.len()) >= MAX_NESTING {
                self.cx.report(too_many_ancestors(self.cx.program.classes[class].span));
                break;
            } else if self.progress[base.index()] == Progress::Started {
                ("would be its own ancestor", "Remove one base, so that the chain has a start.")
            } else if bases.contains(&base) {
                ("is named as a base twice", "Remove one of them.")
            } else {
                self.link(base, depth + 1);
                bases.push(base);
                continue;
            };
            let message = format!("`{}` {fault}", self.cx.quote(span));
            self.cx.report(Diagnostic::error(Code::InvalidInheritance, span, message).help(help));
        }
        bases
    }
}

/// The C3 linearisation, if there is one: the order that agrees with each base's own, and with the
/// bases as written. The bases' ancestors must be known.
fn linearise(program: &Program, bases: &[ClassId]) -> Option<Vec<ClassId>> {
    // Each order is a stack with its earliest class on top.
    let mut orders: Vec<Vec<ClassId>> =
        bases.iter().map(|&base| program.lineage(base).rev().collect()).collect();
    orders.push(bases.iter().rev().copied().collect());
    let mut times_buried: HashMap<ClassId, usize> = HashMap::new();
    for &class in orders.iter().flat_map(|order| order.iter().rev().skip(1)) {
        *times_buried.entry(class).or_default() += 1;
    }
    let mut merged = Vec::new();
    while orders.iter().any(|order| !order.is_empty()) {
        let mut tops = orders.iter().filter_map(|order| order.last().copied());
        let next = tops.find(|top| times_buried.get(top).is_none_or(|&times| times == 0))?;
        merged.push(next);
        for order in &mut orders {
            if order.pop_if(|top| *top == next).is_some()
                && let Some(times) = order.last().and_then(|top| times_buried.get_mut(top))
            {
                *times -= 1;
            }
        }
    }
    Some(merged)
}

fn no_order(class: Span) -> Diagnostic {
    let message = "This class's bases cannot be searched in any one order";
    Diagnostic::error(Code::InvalidInheritance, class, message)
        .help("Name each base before any class that it extends.")
}

fn too_many_ancestors(class: Span) -> Diagnostic {
    let message = format!("This has more than {MAX_NESTING} ancestors");
    Diagnostic::error(Code::TooDeep, class, message).help("Merge some of them.")
}
