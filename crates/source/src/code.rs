//! The catalogue of diagnostic codes. A code names a kind of mistake in any dialect, whether it is
//! found at compile time or at run time. Released codes never change.

use std::fmt;

macro_rules! codes {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// The stable identity of a diagnostic.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code {
            $($(#[$doc])* $variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Code::$variant => $name,)*
                }
            }
        }
    };
}

codes! {
    // The file.
    /// A Word file, PDF or other binary.
    NotText = "not-text",
    SourceTooLarge = "source-too-large",
    TooDeep = "too-deep",

    // Syntax.
    /// A line that fits no statement, for no more specific reason.
    SyntaxError = "syntax-error",
    UnclosedString = "unclosed-string",
    /// A bracket with no partner, or with the wrong one.
    UnmatchedBracket = "unmatched-bracket",
    UnclosedComment = "unclosed-comment",
    /// Reported at the opener.
    UnclosedBlock = "unclosed-block",
    /// A closer or an "else" with no block to belong to.
    StrayCloser = "stray-closer",
    /// A closer that names another kind of block, or another counter. Reported at the closer.
    WrongCloser = "wrong-closer",
    BadIndentation = "bad-indentation",
    /// An opener with no body, where one is required. Reported at the opener.
    EmptyBlock = "empty-block",
    /// A keyword that is misspelt or, where case matters, in the wrong case.
    MisspeltKeyword = "misspelt-keyword",
    /// A habit from Python or from another dialect.
    ForeignSyntax = "foreign-syntax",
    ReservedWord = "reserved-word",
    InvalidName = "invalid-name",
    InvalidCharacter = "invalid-character",
    /// A malformed number, date, character or escape.
    InvalidLiteral = "invalid-literal",
    /// A statement that is not allowed where it stands.
    MisplacedStatement = "misplaced-statement",
    ChainedComparison = "chained-comparison",

    // Names and types.
    UnknownName = "unknown-name",
    UnknownType = "unknown-type",
    UnknownFunction = "unknown-function",
    /// No such field, method or library element.
    UnknownMember = "unknown-member",
    DuplicateName = "duplicate-name",
    PrivateMember = "private-member",
    AssignToConstant = "assign-to-constant",
    /// An expression where a literal or a constant is needed.
    NotConstant = "not-constant",
    /// Something that is not a variable, element or field, where one is needed.
    NotAssignable = "not-assignable",
    TypeMismatch = "type-mismatch",
    /// The wrong number or names of arguments, or no overload that takes them.
    WrongArguments = "wrong-arguments",
    AmbiguousCall = "ambiguous-call",
    /// A procedure used for a value.
    NoValue = "no-value",
    /// An expression or a function used as a statement, where that is not allowed.
    UnusedValue = "unused-value",
    InvalidInheritance = "invalid-inheritance",
    RecursiveType = "recursive-type",
    ImportFailed = "import-failed",
    ImportCycle = "import-cycle",

    // Warnings.
    /// The one warning that strict checking does not make an error.
    GuessedEncoding = "guessed-encoding",
    UndeclaredVariable = "undeclared-variable",
    UndeclaredAttribute = "undeclared-attribute",
    DiffersFromGiven = "differs-from-given",
    UnknownDirective = "unknown-directive",
    SurprisingGrouping = "surprising-grouping",
    NotInSyllabus = "not-in-syllabus",
    /// Another assignment sign, a compound one, or several assignments on a line.
    InformalAssignment = "informal-assignment",
    /// A keyword that is not in capitals.
    InformalCase = "informal-case",
    /// Another way to open, chain or close a block, or to label a branch.
    InformalBlock = "informal-block",
    /// Another way to declare a variable, field, parameter or result, or to name a type.
    InformalDeclaration = "informal-declaration",
    /// A call with its keyword missing or needless.
    InformalCall = "informal-call",
    /// Leaving a loop, an iteration or a procedure early.
    InformalJump = "informal-jump",
    /// An operator or a comment from another language, or one used on other types.
    InformalOperator = "informal-operator",
    /// A number that changes type by itself.
    InformalConversion = "informal-conversion",
    /// A whole array filled, measured or printed, or indexed a bracket at a time.
    InformalArray = "informal-array",
    /// A built-in function under a name from elsewhere.
    InformalFunction = "informal-function",
    /// Another way to read or print.
    InformalIo = "informal-io",
    /// A statement, a string or a comment that goes on over a line break with no continuation
    /// symbol.
    InformalLayout = "informal-layout",

    // Values.
    /// A variable read before it has a value: a warning or a failure, by dialect.
    UnsetVariable = "unset-variable",
    /// Null, void, or an unset object or pointer, used as if it held something.
    NullValue = "null-value",
    DivisionByZero = "division-by-zero",
    /// An integer beyond 64 bits.
    Overflow = "overflow",
    NotFinite = "not-finite",
    /// A position outside an array, list or string.
    IndexOutOfBounds = "index-out-of-bounds",
    MissingKey = "missing-key",
    /// A value outside a subrange or an enumeration.
    OutOfRange = "out-of-range",
    /// An argument or operand of the right type, but with an unsuitable value.
    InvalidValue = "invalid-value",
    /// A value that cannot become the type asked for.
    InvalidConversion = "invalid-conversion",
    InvalidStep = "invalid-step",
    /// An impossible size or bounds, sizes that do not match, or a container that is full.
    InvalidSize = "invalid-size",
    /// Reported at the function's header.
    MissingReturn = "missing-return",
    /// A call of a routine that is only drafted. Reported at its header.
    MissingBody = "missing-body",

    // Input and files.
    /// A line of input, or of a file, that does not fit its target.
    InvalidInput = "invalid-input",
    EndOfInput = "end-of-input",
    FileNotFound = "file-not-found",
    FileNotOpen = "file-not-open",
    FileAlreadyOpen = "file-already-open",
    WrongFileMode = "wrong-file-mode",
    EndOfFile = "end-of-file",
    /// A path outside the allowed folders.
    FileDenied = "file-denied",
    /// The system refused a read or a write.
    FileError = "file-error",
    /// A random-access file that is damaged, foreign or of a newer format.
    DamagedFile = "damaged-file",
    WrongRecordType = "wrong-record-type",

    // Limits.
    TimeLimit = "time-limit",
    StepLimit = "step-limit",
    MemoryLimit = "memory-limit",
    DepthLimit = "depth-limit",
    OutputLimit = "output-limit",
    Interrupted = "interrupted",

    // Lints.
    EndlessLoop = "endless-loop",
    LoopNeverRuns = "loop-never-runs",
    LoopNeverRepeats = "loop-never-repeats",
    FallingLoop = "falling-loop",
    CounterChanged = "counter-changed",
    EndlessRecursion = "endless-recursion",
    ConstantCondition = "constant-condition",
    CoveredBranch = "covered-branch",
    IndexOutOfRange = "index-out-of-range",
    NeverSet = "never-set",
    ResetInLoop = "reset-in-loop",
    BrokenSwap = "broken-swap",
    ChangedCopy = "changed-copy",
    MisspeltVariable = "misspelt-variable",
    UnsharedVariable = "unshared-variable",
    MayNotReturn = "may-not-return",
    UnreachableCode = "unreachable-code",
    FileMisused = "file-misused",
    FileEmptied = "file-emptied",
    FileNotClosed = "file-not-closed",
    CommentAsDivision = "comment-as-division",
    UncalledMain = "uncalled-main",
}

impl Code {
    pub fn from_name(name: &str) -> Option<Code> {
        Code::ALL.iter().copied().find(|code| code.name() == name)
    }

    /// Whether the fault is in the text itself, so that some of the program was not read.
    pub fn is_syntax(self) -> bool {
        self <= Code::ChainedComparison
    }

    /// Whether it warns of a mistake in logic, which strict checking does not make an error.
    pub fn is_lint(self) -> bool {
        self >= Code::EndlessLoop
    }

    /// Whether the run was stopped from outside, rather than failing by itself.
    pub fn is_limit(self) -> bool {
        use Code::*;
        matches!(self, TimeLimit | StepLimit | MemoryLimit | DepthLimit | OutputLimit | Interrupted)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
