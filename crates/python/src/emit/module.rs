//! The module as a whole: its definitions, its main program, and the setup that it needs.

use pseudo_analysis::{Item, Shapes};
use pseudo_ir::Owner;
use pseudo_source::Diagnostic;

use super::{Needs, Translator};
use crate::facts::{Definition, Entry, Layout, Written, arrange};
use crate::file::{File, Order};
use crate::helpers::Support;
use crate::page::Page;
use crate::syntax::string;

/// As many calls in progress as a run allows by default.
const RECURSION_LIMIT: &str = "200_000";

/// An editor such as IDLE has a standard input of its own, which cannot be reconfigured.
const ACCEPT_WINDOWS_INPUT: [&str; 2] = [
    "if hasattr(sys.stdin, \"reconfigure\"):  # for input from a file saved on Windows",
    "    sys.stdin.reconfigure(encoding=\"utf-8-sig\", newline=None)",
];

impl Translator<'_> {
    /// The dry run. It writes everything at the top level, and keeps only what it learns.
    pub(crate) fn find_needs(mut self) -> Result<Needs, Box<Diagnostic>> {
        self.prepare(&self.program.main);
        for entry in self.entries() {
            let lines = self.page.code_lines;
            self.needs_helper_now = false;
            self.entry(entry);
            let (has_code, needs_helper) = (self.page.code_lines > lines, self.needs_helper_now);
            self.needs.entries.push(Written { entry, has_code, needs_helper });
        }
        let (support, setup) = self.support();
        self.needs.puts_support_last =
            (!support.definitions.is_empty() || !setup.is_empty()) && self.page.can_be_indented();
        self.needs.helpers = support.names;
        self.failure.map_or(Ok(self.needs), Err)
    }

    pub(crate) fn finish(mut self) -> Result<String, Box<Diagnostic>> {
        let order = if self.dry_run.puts_support_last {
            let layout = Layout::with_main(self.program, self.facts, &self.dry_run.entries);
            layout.top_level.iter().for_each(|&entry| self.entry(entry));
            Order::BodyFirst { start: self.main_function(&layout) }
        } else {
            self.prepare(&self.program.main);
            self.entries().into_iter().for_each(|entry| self.entry(entry));
            Order::SupportFirst
        };
        self.comments.write_rest(&mut self.page);
        let (support, setup) = self.support();
        let mut heading = Page::default();
        let heading_stands_apart = self.comments.write_heading(&mut heading);
        let (heading, body) = (heading.into_text(), self.page.into_text());
        let file = File { heading, heading_stands_apart, body, support, setup, order };
        self.failure.map_or_else(|| Ok(file.into_text()), Err)
    }

    fn entries(&self) -> Vec<Entry> {
        arrange(self.program, self.sources, self.facts, &self.inline)
    }

    fn entry(&mut self, entry: Entry) {
        match entry {
            Entry::Statement(at) => self.statement(&self.program.main, at),
            Entry::Definition(definition) => self.definition(definition),
            Entry::Inner(definition) => self.inner.extend([definition]),
        }
    }

    /// Writes `def main():`, if there is anything to put in it, and gives its call.
    fn main_function(&mut self, layout: &Layout) -> Option<String> {
        if layout.main.is_empty() && !self.prepared.contains_key(&Owner::Main) {
            return None;
        }
        let name = if self.names.is_free("main") { "main" } else { "main_program" };
        let name = self.names.fresh(name);
        let result = if self.program.hints.declares_types { " -> None" } else { "" };
        let mut globals = layout.globals.clone();
        globals.retain(|it| !matches!(it, Item::Variable(it) if self.kept_defaults.contains(it)));
        self.set_apart();
        self.suite(format!("def {name}(){result}"), |this| {
            this.declare_outer("global", &globals);
            this.globals_of_main = Some(globals.into_iter().collect());
            this.prepare(&this.program.main);
            layout.main.iter().for_each(|&entry| this.entry(entry));
        });
        self.set_apart();
        Some(format!("{name}()"))
    }

    fn definition(&mut self, definition: Definition) {
        match definition {
            Item::Variable(constant) => {
                self.define_constant(constant);
                self.constants.insert(&self.program.variables[constant].name, constant);
            }
            Item::Function(function) => self.function(function, &[]),
            Item::Class(class) => self.class(class),
            Item::Enumeration(enumeration) => self.enumeration(enumeration),
        }
        self.defined.insert(definition);
        self.restore_printed_name(definition);
    }

    /// Only the first iteration of a loop makes the definition.
    pub(super) fn inner_definition(&mut self, definition: Definition) {
        if self.loops.is_empty() {
            return self.definition(definition);
        }
        let name = string(self.names.of(definition), '"');
        self.suite(format!("if {name} not in globals()"), |this| this.definition(definition));
    }

    fn restore_printed_name(&mut self, definition: Definition) {
        let (own, printed_in) = match definition {
            Item::Function(id) => (&self.program.functions[id].name, Shapes::FUNCTION),
            Item::Class(id) => (&self.program.classes[id].name, Shapes::CLASS | Shapes::OBJECT),
            _ => return,
        };
        let name = self.name(definition);
        if self.dry_run.printed.may_be(printed_in) && *name.text != **own {
            self.line(format!("{name}.__name__ = {}", string(own, '"')));
        }
    }

    /// The helpers and imports that the code written so far needs, and its setup.
    fn support(&self) -> (Support, Vec<String>) {
        let mut setup = Vec::new();
        if self.needs.reads_input {
            setup.extend(ACCEPT_WINDOWS_INPUT.map(String::from));
        }
        if self.needs.copies_objects || self.facts.effects.calls.has_recursion() {
            setup.push(format!("sys.setrecursionlimit({RECURSION_LIMIT})"));
        }
        if self.facts.may_make_huge_integers {
            setup.push("sys.set_int_max_str_digits(0)".into());
        }
        let for_setup = (!setup.is_empty()).then_some("sys");
        (Support::new(&self.needs.helpers, for_setup, &self.settings()), setup)
    }
}
