//! Checked programs, and their runs.

use std::fmt;
use std::sync::Arc;

use pseudo_frontend::harness::HarnessFiles;
use pseudo_frontend::with_deep_stack;
use pseudo_runtime::{Machine, Mode, OperandIntervals, Pause};
use pseudo_source::Sources;

use crate::{Diagnostic, Dialect, Host, Limits, Rejected, Trace, Variable};

/// A program that has passed its checks. Threads can share it, and each run starts afresh.
pub struct Program {
    dialect: Dialect,
    pub(crate) ir: Arc<pseudo_ir::Program>,
    pub(crate) sources: Arc<Sources>,
    warnings: Vec<Diagnostic>,
    pub(crate) harness: HarnessFiles,
}

const _: () = {
    const fn can_be_shared<T: Send + Sync>() {}
    can_be_shared::<Program>();
    can_be_shared::<Outcome>();
};

impl Program {
    pub(crate) fn new(
        dialect: Dialect,
        ir: pseudo_ir::Program,
        sources: Arc<Sources>,
        warnings: Vec<Diagnostic>,
        harness: HarnessFiles,
    ) -> Program {
        Program { dialect, ir: Arc::new(ir), sources, warnings, harness }
    }

    /// The dialect that it is written in.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// What checking found, in source order.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Runs the program. Use [`start`](Program::start) if the host may have to wait for input.
    ///
    /// ```
    /// use pseudo::{Compiler, Dialect, Limits, MemoryHost, Outcome};
    ///
    /// let program = Compiler::new(Dialect::CIE).compile("spin", "WHILE TRUE\nENDWHILE")?;
    /// let mut limits = Limits::default();
    /// limits.steps = Some(1000);
    ///
    /// let Outcome::Stopped(why) = program.run(&mut MemoryHost::new(), limits) else { panic!() };
    /// assert_eq!(why.code(), "step-limit");
    /// # Ok::<(), pseudo::Rejected>(())
    /// ```
    pub fn run(&self, host: &mut dyn Host, limits: Limits) -> Outcome {
        self.start(limits).resume(host)
    }

    /// Makes a run that has not yet begun.
    pub fn start(&self, limits: Limits) -> Run {
        let (mut run, ir) =
            (Run::new(self, Machine::new(limits, Mode::Plain)), Arc::clone(&self.ir));
        run.machine.prove_with(move || with_deep_stack(|| OperandIntervals::of(&ir)));
        run
    }

    /// Makes a run that tells what it does. It is far slower than a plain one.
    pub fn trace(&self, limits: Limits) -> Trace {
        Trace::new(Run::new(self, Machine::new(limits, Mode::Observed)))
    }

    /// The program as one Python file, which needs only Python's standard library.
    ///
    /// It fails only if the program is nested more deeply than Python can compile.
    ///
    /// ```
    /// use pseudo::{Compiler, Dialect};
    ///
    /// let text = "FOR n FROM 3 TO 0:\n    PRINT(n ^ 2)";
    /// let program = Compiler::new(Dialect::KPCN).compile("squares", text)?;
    /// assert_eq!(program.to_python()?, "for n in range(3, 0, -1):\n    print(n ** 2)\n");
    /// # Ok::<(), pseudo::Rejected>(())
    /// ```
    pub fn to_python(&self) -> Result<String, Rejected> {
        with_deep_stack(|| pseudo_python::translate(&self.ir, &self.sources))
            .map_err(|inner| Rejected::new(vec![Diagnostic::new(*inner, &self.sources)]))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Program")
            .field("name", &self.sources.main().name)
            .field("dialect", &self.dialect)
            .finish_non_exhaustive()
    }
}

/// One run of a program, which can wait for input.
///
/// ```
/// use pseudo::{Compiler, Dialect, Limits, MemoryHost, Outcome};
///
/// let program = Compiler::new(Dialect::CIE).compile("ask", "DECLARE Age : INTEGER\nINPUT Age")?;
/// let mut host = MemoryHost::new().waiting_for_input();
/// let mut run = program.start(Limits::default());
/// assert!(matches!(run.resume(&mut host), Outcome::NeedsInput));
///
/// host.push_input("15");
/// assert!(matches!(run.resume(&mut host), Outcome::Finished));
/// assert_eq!(run.globals()[0].value.text, "15");
/// # Ok::<(), pseudo::Rejected>(())
/// ```
pub struct Run {
    pub(crate) machine: Machine,
    pub(crate) sources: Arc<Sources>,
    ending: Option<Outcome>,
}

impl Run {
    pub(crate) fn new(program: &Program, machine: Machine) -> Run {
        let sources = Arc::clone(&program.sources);
        let mut run = Run { machine, sources, ending: None };
        run.load(program, 0);
        run
    }

    /// Prepares to run the statements of `program` that start at or after `from`.
    pub(crate) fn load(&mut self, program: &Program, from: u32) {
        with_deep_stack(|| self.machine.load(&program.ir, &program.sources, from));
        self.sources = Arc::clone(&program.sources);
        self.ending = None;
    }

    /// Lets go of the text until the next load.
    pub(crate) fn release_sources(&mut self) {
        self.sources = Sources::new("", "").into();
        self.machine.replace_sources(&self.sources);
        self.ending = None;
    }

    /// Goes on until the program ends or needs input. Once it has ended, this repeats how.
    pub fn resume(&mut self, host: &mut dyn Host) -> Outcome {
        loop {
            if let Err(outcome) = self.next_event(host) {
                return outcome;
            }
        }
    }

    /// The global variables that have a value, in order of declaration.
    pub fn globals(&self) -> Vec<Variable> {
        Variable::list(self.machine.globals())
    }

    pub(crate) fn next_event(
        &mut self,
        host: &mut dyn Host,
    ) -> Result<pseudo_runtime::Event, Outcome> {
        if let Some(ending) = &self.ending {
            return Err(ending.clone());
        }
        let ending = match self.machine.resume(host) {
            Pause::Event(event) => return Ok(event),
            Pause::NeedsInput => return Err(Outcome::NeedsInput),
            Pause::Finished => Outcome::Finished,
            Pause::OutputClosed => Outcome::OutputClosed,
            Pause::Failed(inner) => {
                let kind = if inner.code.is_limit() { Outcome::Stopped } else { Outcome::Failed };
                kind(Diagnostic::new(*inner, &self.sources))
            }
        };
        Err(self.ending.insert(ending).clone())
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Run").field("ending", &self.ending).finish_non_exhaustive()
    }
}

/// Why a run gave control back.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use]
pub enum Outcome {
    /// The program reached its end.
    Finished,
    /// The program made a mistake, such as dividing by zero.
    Failed(Diagnostic),
    /// The program reached a limit, or the host interrupted it.
    Stopped(Diagnostic),
    /// Whatever was reading the output has gone.
    OutputClosed,
    /// The host had no line of input yet. Resume when it has one.
    NeedsInput,
}

impl Outcome {
    /// What went wrong, if the run failed or was stopped.
    pub fn diagnostic(&self) -> Option<&Diagnostic> {
        match self {
            Outcome::Failed(diagnostic) | Outcome::Stopped(diagnostic) => Some(diagnostic),
            _ => None,
        }
    }
}
