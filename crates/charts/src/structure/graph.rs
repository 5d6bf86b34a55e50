//! Writes a structure chart as Mermaid, with one node for each routine and its couples as text.

use super::{Couple, Item, Structure, UNKNOWN_NOTE};
use crate::drawing::{Passing, Shape, Symbol};
use crate::mermaid::Mermaid;

pub(crate) fn to_mermaid(structure: &Structure, title: &str) -> String {
    let nodes = vec![None; structure.modules.len()];
    let mut graph = Graph { structure, mermaid: Mermaid::new(title), nodes, pending: Vec::new() };
    for &root in &structure.roots {
        graph.node_of(root);
        while let Some((module, node)) = graph.pending.pop() {
            graph.items(node, &[], &structure.modules[module].calls);
        }
    }
    graph.mermaid.text
}

struct Graph<'a> {
    structure: &'a Structure,
    mermaid: Mermaid,
    /// For each module that has one.
    nodes: Vec<Option<usize>>,
    /// The modules whose calls are still to be written, with their nodes.
    pending: Vec<(usize, usize)>,
}

impl Graph<'_> {
    fn node_of(&mut self, module: usize) -> usize {
        *self.nodes[module].get_or_insert_with(|| {
            let name = &self.structure.modules[module].name;
            let node = self.mermaid.node(&Symbol::new(Shape::Module, name, None));
            self.pending.push((module, node));
            node
        })
    }

    /// `captions` are the conditions and loops that the items are under.
    fn items(&mut self, from: usize, captions: &[&str], items: &[Item]) {
        for item in items {
            match item {
                Item::Call(module) => {
                    let couples = &self.structure.modules[*module].couples;
                    let couples = Vec::from_iter(couples.iter().map(in_signs));
                    let lines = captions.iter().copied().chain(couples.iter().map(String::as_str));
                    let to = self.node_of(*module);
                    self.mermaid.link(from, to, &Vec::from_iter(lines));
                }
                Item::Unknown(call, _) => {
                    let symbol = Symbol::new(Shape::Module, call, None);
                    let to = self.mermaid.node(&symbol.noted([UNKNOWN_NOTE.into()]));
                    self.mermaid.link(from, to, captions);
                }
                Item::Selection(arms) => {
                    let diamond = self.mermaid.node(&Symbol::new(Shape::Selection, "", None));
                    self.mermaid.link(from, diamond, captions);
                    for (test, calls) in arms {
                        self.items(
                            diamond,
                            (!test.is_empty()).then_some(&**test).as_slice(),
                            calls,
                        );
                    }
                }
                Item::Repetition(header, calls) => {
                    let symbol = Symbol::new(Shape::Terminator, format!("↻ {header}"), None);
                    let repetition = self.mermaid.node(&symbol);
                    self.mermaid.link(from, repetition, captions);
                    self.items(repetition, &[], calls);
                }
            }
        }
    }
}

fn in_signs(couple: &Couple) -> String {
    let arrow = match couple.passing {
        Passing::In => '↓',
        Passing::Out => '↑',
        Passing::Both => '↕',
    };
    format!("{}{arrow} {}", if couple.is_flag { '●' } else { '○' }, couple.name)
}
