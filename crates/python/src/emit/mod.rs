//! Writes the Python. The translator's state is here, and each kind of code has a file of its own.

mod array;
mod assignment;
mod call;
mod cast;
mod class;
mod copy;
mod counting;
mod expression;
mod file;
mod function;
mod hint;
mod intrinsic;
mod module;
mod operator;
mod place;
mod printing;
mod settings;
mod statement;

use std::collections::{HashMap, HashSet};

use pseudo_analysis::{Item, Shapes};
use pseudo_ir::{
    ClassId, Conventions, Expr, ExprKind, Field, FunctionId, Owner, Program, VariableId,
    VariableRole,
};
use pseudo_source::{Code, Diagnostic, Sources, Span};

use self::statement::BeforeContinue;
use crate::comments::Comments;
use crate::facts::{Definition, Facts, Written, inline_functions};
use crate::helpers::is_defined;
use crate::names::Names;
use crate::page::Page;
use crate::syntax::{Py, string};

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
    reads_input: bool,
    /// The module's entries, in order.
    entries: Vec<Written>,
    /// Whether there are helpers or setup, which go below a program that is wrapped in `main()`.
    puts_support_last: bool,
}

pub(crate) struct Translator<'a> {
    program: &'a Program,
    conventions: &'a Conventions,
    sources: &'a Sources,
    facts: &'a Facts<'a>,
    /// What the dry run needed. It is empty during the dry run itself.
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
    /// The fields that a constructor's first store is still to declare.
    undeclared_fields: HashMap<(ClassId, &'a str), &'a Field>,
    /// The variables that hold defaults, which Python keeps with the function instead.
    kept_defaults: HashSet<VariableId>,
    /// The definitions that have been written.
    defined: HashSet<Definition>,
    /// The definitions that are written inside a block of the main program.
    inner: HashSet<Definition>,
    /// The class whose members hide globals from the code being written.
    class_body: Option<ClassId>,
    /// The global constants so far, by name.
    constants: HashMap<&'a str, VariableId>,
    /// The variable that each file's wanted name became.
    handles: HashMap<&'a str, String>,
    /// What `main()` lists as `global`, once that is being written.
    globals_of_main: Option<HashSet<Item>>,
    /// Whether the entry being written uses a helper outside the body of any function.
    needs_helper_now: bool,
    /// Whose code is being written.
    owner: Owner,
    /// For each loop that is open in this function.
    loops: Vec<BeforeContinue<'a>>,
    /// The code for the stage before the one being written.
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
            comments: Comments::new(program, sources, &facts.declarations),
            page: Page::default(),
            inline,
            prepared,
            unopened: HashSet::new(),
            undeclared_fields: HashMap::new(),
            kept_defaults: kept_defaults.collect(),
            defined: HashSet::new(),
            inner: HashSet::new(),
            class_body: None,
            constants: HashMap::new(),
            handles: HashMap::new(),
            globals_of_main: None,
            needs_helper_now: false,
            owner: Owner::Main,
            loops: Vec::new(),
            previous: None,
            quote: '"',
            span: Span::default(),
            most_bytes: FREE_BYTES + MOST_GROWTH * sources.bytes(),
            failure: None,
        }
    }

    /// The name of a helper or an import, which is now needed.
    fn helper(&mut self, name: &'static str) -> &'static str {
        self.needs.helpers.insert(name);
        self.needs_helper_now |= self.owner == Owner::Main && is_defined(name);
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
