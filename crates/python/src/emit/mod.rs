//! Writes the Python: the module here, and each kind of code in a file of its own.

mod array;
mod call;
mod cast;
mod class;
mod copy;
mod counting;
mod expression;
mod function;
mod hint;
mod intrinsic;
mod operator;
mod place;
mod printing;
mod settings;
mod statement;

use std::collections::{HashMap, HashSet};

use pseudo_analysis::{Item, Shapes};
use pseudo_ir::visit::{self, Part};
use pseudo_ir::{
    ClassId, Conventions, Expr, ExprKind, FunctionId, Home, Owner, Program, StmtKind, VariableId,
    VariableRole,
};
use pseudo_source::{Code, Diagnostic, Sources, Span};

use self::statement::BeforeContinue;
use crate::comments::Comments;
use crate::facts::{Definition, Entry, Facts, arrange};
use crate::file::File;
use crate::helpers::Preamble;
use crate::names::Names;
use crate::page::Page;
use crate::syntax::{Py, string};

/// As many calls in progress as a run allows by default.
const RECURSION_LIMIT: &str = "200_000";

/// A translation may take this many bytes, and `MOST_GROWTH` more for each byte of its source.
const FREE_BYTES: usize = 1 << 20;
const MOST_GROWTH: usize = 32;

/// What writing a program turned out to need.
#[derive(Default)]
pub(crate) struct Needs {
    helpers: HashSet<&'static str>,
    /// The parts of helpers that are wanted only in some programs.
    features: HashSet<&'static str>,
    /// Whatever is turned into text, and whatever may be inside it.
    printed: Shapes,
    /// The part of that which goes through the general helper.
    shown: Shapes,
    /// Whether Python may print an object with `repr`, as it does inside a container.
    prints_with_repr: bool,
    /// Python copies a chain of objects by recursion.
    copies_objects: bool,
}

pub(crate) struct Translator<'a> {
    program: &'a Program,
    conventions: &'a Conventions,
    sources: &'a Sources,
    facts: &'a Facts<'a>,
    dry_run: Needs,
    needs: Needs,
    names: Names,
    comments: Comments<'a>,
    page: Page,
    /// The functions that a `def` among the statements assigns to a variable.
    inline: HashMap<FunctionId, VariableId>,
    /// The constants and boxed variables that each function starts by making.
    prepared: HashMap<Owner, Vec<VariableId>>,
    /// The boxed variables whose first assignment makes the box.
    unopened: HashSet<VariableId>,
    /// The variables that hold defaults, which Python keeps with the function instead.
    kept_defaults: HashSet<VariableId>,
    defined: HashSet<Definition>,
    /// The definitions that are written inside a block of the main program.
    inner: HashSet<Definition>,
    /// The class whose members hide globals from the code being written.
    class_body: Option<ClassId>,
    /// The global constants so far, by name.
    constants: HashMap<&'a str, VariableId>,
    owner: Owner,
    /// For each loop that is open in this function.
    loops: Vec<BeforeContinue<'a>>,
    previous: Option<Py>,
    /// The quote that strings take here.
    quote: char,
    /// The variable of comprehensions.
    unused: String,
    /// The statement being written.
    span: Span,
    most_bytes: usize,
    /// Why there can be no translation. Once there is a reason, no more statements are written.
    failure: Option<Box<Diagnostic>>,
}

impl<'a> Translator<'a> {
    pub(crate) fn new(
        program: &'a Program,
        sources: &'a Sources,
        facts: &'a Facts<'a>,
        dry_run: Needs,
    ) -> Translator<'a> {
        let inline = inline_functions(program);
        let mut names = Names::new(program, facts, &dry_run.helpers, &inline);
        let mut prepared = HashMap::<Owner, Vec<VariableId>>::new();
        for (id, variable) in program.variables.iter() {
            let is_constant = matches!(variable.role, VariableRole::Constant(_));
            if is_constant && variable.owner != Owner::Main || facts.references.needs_box(id) {
                prepared.entry(variable.owner).or_default().push(id);
            }
        }
        let parameters = program.functions.values().flat_map(|function| &function.parameters);
        let kept_defaults = parameters.filter_map(|it| match it.default.as_ref()?.kind {
            ExprKind::Once { variable, .. } => Some(variable),
            _ => None,
        });
        Translator {
            program,
            conventions: program.conventions,
            sources,
            facts,
            dry_run,
            needs: Needs::default(),
            unused: names.fresh("_"),
            names,
            comments: Comments::new(program, sources),
            page: Page::default(),
            inline,
            prepared,
            unopened: HashSet::new(),
            kept_defaults: kept_defaults.collect(),
            defined: HashSet::new(),
            inner: HashSet::new(),
            class_body: None,
            constants: HashMap::new(),
            owner: Owner::Main,
            loops: Vec::new(),
            previous: None,
            quote: '"',
            span: Span::default(),
            most_bytes: FREE_BYTES + MOST_GROWTH * sources.bytes(),
            failure: None,
        }
    }

    pub(crate) fn find_needs(mut self) -> Result<Needs, Box<Diagnostic>> {
        self.module()?;
        self.lifted_limits();
        self.needs.helpers = Preamble::new(&self.needs.helpers, &self.settings()).names;
        Ok(self.needs)
    }

    pub(crate) fn finish(mut self) -> Result<String, Box<Diagnostic>> {
        self.module()?;
        let limits = self.lifted_limits();
        let preamble = Preamble::new(&self.needs.helpers, &self.settings());
        let mut heading = Page::default();
        let heading_stands_apart = self.comments.write_heading(&mut heading);
        let (heading, body) = (heading.into_text(), self.page.into_text());
        Ok(File { heading, heading_stands_apart, preamble, limits, body }.into_text())
    }

    fn module(&mut self) -> Result<(), Box<Diagnostic>> {
        let program = self.program;
        self.prepare(&program.main);
        let entries = arrange(program, self.sources, self.facts, &self.inline);
        for entry in entries {
            match entry {
                Entry::Statement(at) => self.statement(&program.main, at),
                Entry::Definition(definition) => self.definition(definition),
                Entry::Inner(definition) => self.inner.extend([definition]),
            }
        }
        self.comments.write_rest(&mut self.page);
        self.failure.take().map_or(Ok(()), Err)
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
    fn inner_definition(&mut self, definition: Definition) {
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

    fn lifted_limits(&mut self) -> Vec<String> {
        let mut lines = Vec::new();
        if self.needs.copies_objects || self.facts.effects.calls.has_recursion() {
            lines.push(format!("{}.setrecursionlimit({RECURSION_LIMIT})", self.helper("sys")));
        }
        if self.facts.may_make_huge_integers {
            lines.push(format!("{}.set_int_max_str_digits(0)", self.helper("sys")));
        }
        lines
    }

    /// The name of a helper or an import, which is now needed.
    fn helper(&mut self, name: &'static str) -> &'static str {
        self.needs.helpers.insert(name);
        name
    }

    fn call_helper(&mut self, name: &'static str, arguments: impl AsRef<[Py]>) -> Py {
        Py::call(self.helper(name), arguments)
    }

    /// A function of a module that is now needed.
    fn call_in(&mut self, module: &'static str, name: &str, arguments: impl AsRef<[Py]>) -> Py {
        Py::call(format!("{}.{name}", self.helper(module)), arguments)
    }

    fn shapes(&self, expr: &Expr) -> Shapes {
        self.facts.shapes.get(expr)
    }

    fn name(&self, item: Item) -> Py {
        let name = self.names.of(item);
        match self.class_body {
            Some(class) if self.names.is_member(class, name) => {
                Py::atom("globals()").index(string(name, self.quote))
            }
            _ => Py::atom(name),
        }
    }

    fn line(&mut self, code: impl AsRef<str>) {
        self.write_line(code.as_ref());
    }

    fn write_line(&mut self, code: &str) {
        if self.failure.is_some() {
            return;
        }
        self.page.line(code);
        if self.page.is_too_deep {
            self.fail_too_deep();
        } else if self.page.bytes() > self.most_bytes {
            let help = "Python repeats some things that are written once here, such as a loop's \
                test wherever a pass is cut short. Move long ones into functions.";
            self.fail(Code::SourceTooLarge, "The Python for this program is too long", help);
        }
    }

    fn fail_too_deep(&mut self) {
        let help = "Move the inner part into a function of its own.";
        self.fail(Code::TooDeep, "This is nested too deeply for Python", help);
    }

    fn fail(&mut self, code: Code, message: &str, help: &str) {
        if self.failure.is_none() {
            self.failure = Some(Diagnostic::error(code, self.span, message).help(help).into());
        }
    }

    /// Starts on the code for a place in the source, with its comments.
    fn arrive(&mut self, span: Span) {
        self.span = span;
        self.comments.write_for(span, &mut self.page);
    }

    /// Writes a header, and under it whatever `body` writes, or else `pass`.
    fn suite(&mut self, header: impl AsRef<str>, body: impl FnOnce(&mut Self)) {
        self.line(format!("{}:", header.as_ref()));
        self.page.depth += 1;
        let lines = self.page.code_lines;
        body(self);
        if self.page.code_lines == lines {
            self.line("pass");
        }
        self.page.depth -= 1;
    }

    /// Leaves the room that Python's style has around a definition.
    fn set_apart(&mut self) {
        self.page.gap(if self.page.depth == 0 { 2 } else { 1 });
    }
}

fn inline_functions(program: &Program) -> HashMap<FunctionId, VariableId> {
    let mut inline = HashMap::new();
    let mut hoisted = HashSet::new();
    program.each_root(|_, part| {
        let Part::Block(block) = part else { return };
        visit::statements(block, &mut |statement| match &statement.kind {
            StmtKind::DefineFunction(function) => hoisted.extend([*function]),
            StmtKind::Evaluate(Expr { kind: ExprKind::Assign { target, value }, .. }) => {
                if let (ExprKind::Variable(variable), ExprKind::Closure { function, .. }) =
                    (&target.kind, &value.kind)
                    && matches!(program.functions[*function].home, Home::TopLevel | Home::Nested(_))
                    && program.functions[*function].span == target.span
                {
                    inline.insert(*function, *variable);
                }
            }
            _ => {}
        });
    });
    inline.retain(|function, _| !hoisted.contains(function));
    inline
}
