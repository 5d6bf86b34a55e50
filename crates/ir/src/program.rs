//! A whole program, and the variables, functions, classes and enumerations that it defines.

use pseudo_source::Span;

use crate::{Block, Constant, Conventions, Expr, Id, Name, Special, Table, TranslationHints, Type};

pub type VariableId = Id<Variable>;
pub type FunctionId = Id<Function>;
pub type ClassId = Id<Class>;
pub type EnumId = Id<Enumeration>;

/// Imported files are part of the one program: their statements come first in `main`.
#[derive(Clone, Debug)]
pub struct Program {
    pub conventions: &'static Conventions,
    pub hints: &'static TranslationHints,
    pub variables: Table<Variable>,
    pub functions: Table<Function>,
    pub classes: Table<Class>,
    pub enumerations: Table<Enumeration>,
    pub main: Block,
    /// In source order.
    pub comments: Vec<Comment>,
}

impl Program {
    pub fn new(conventions: &'static Conventions, hints: &'static TranslationHints) -> Program {
        Program {
            conventions,
            hints,
            variables: Table::default(),
            functions: Table::default(),
            classes: Table::default(),
            enumerations: Table::default(),
            main: Block::new(),
            comments: Vec::new(),
        }
    }

    /// A class and then its ancestors, in the order that members are looked for.
    pub fn lineage(&self, class: ClassId) -> impl DoubleEndedIterator<Item = ClassId> + '_ {
        [class].into_iter().chain(self.classes[class].ancestors.iter().copied())
    }

    /// Whether an operator, a condition or an index may call a function.
    pub fn has_specials(&self) -> bool {
        self.classes.values().any(|class| !class.specials.is_empty())
    }

    pub fn inherits(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.lineage(class).any(|candidate| candidate == ancestor)
    }
}

#[derive(Clone, Debug)]
pub struct Comment {
    pub span: Span,
    /// Without its delimiters.
    pub text: String,
}

/// It has no value until one is stored, and reading it before then fails. Names need not be unique.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Name,
    /// The name, where it is declared or first assigned.
    pub span: Span,
    pub ty: Type,
    pub owner: Owner,
    pub role: VariableRole,
}

/// The frame that holds a variable. A function that uses another function's variable must
/// be nested in it, and closes over that variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    /// The variable is a global.
    Main,
    Function(FunctionId),
    /// The variable is used only in the initial values of the class's fields.
    Class(ClassId),
}

#[derive(Clone, Debug, PartialEq)]
pub enum VariableRole {
    Plain,
    /// Visible in one block or loop alone, so it is not listed among the globals.
    Scoped,
    /// A parameter whose argument is a `Reference`. Reading and assigning it go to that place.
    Alias,
    /// It has this value from the start, whether or not its declaration has run.
    Constant(Constant),
    /// The object that a method was called on.
    Receiver,
    /// Introduced by elaboration, and never shown.
    Temporary,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    /// The name in the header.
    pub span: Span,
    /// The whole definition.
    pub extent: Span,
    pub home: Home,
    /// A method's first parameter is its receiver.
    pub parameters: Vec<Parameter>,
    pub result: ReturnType,
    pub body: Block,
}

impl Function {
    /// A function whose parameters and body are still to come.
    pub fn new(name: Name, span: Span, home: Home) -> Function {
        let (parameters, body) = (Vec::new(), Block::new());
        Function { name, span, extent: span, home, parameters, result: ReturnType::Nothing, body }
    }

    /// Whether elaboration made it up, so that it is written nowhere and people are not shown it.
    pub fn is_made_up(&self) -> bool {
        self.span.is_empty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    TopLevel,
    /// Reached only through a `Closure`.
    Nested(FunctionId),
    Method(ClassId),
    /// A method that sets up a new object.
    Constructor(ClassId),
    /// It belongs to the class, and takes no receiver.
    Static(ClassId),
}

/// What a function gives back.
#[derive(Clone, Debug, PartialEq)]
pub enum ReturnType {
    /// A procedure. Its call has the value null.
    Nothing,
    /// Anything, and null if it reaches its end.
    Optional,
    /// Reaching the end fails.
    Required(Type),
}

impl ReturnType {
    pub fn ty(&self) -> Type {
        match self {
            ReturnType::Nothing => Type::Null,
            ReturnType::Optional => Type::Any,
            ReturnType::Required(ty) => ty.clone(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub variable: VariableId,
    /// Evaluated inside the function, on each call that leaves the argument out.
    pub default: Option<Expr>,
    /// Whether the function gets its own copy, as `CopyValue` would make it when the argument is
    /// evaluated. An analysis finds those that can be left out.
    pub copied: bool,
}

impl Parameter {
    pub fn new(variable: VariableId) -> Parameter {
        Parameter { variable, default: None, copied: false }
    }
}

#[derive(Clone, Debug)]
pub struct Class {
    pub name: Name,
    /// The name in the header.
    pub span: Span,
    /// The whole definition.
    pub extent: Span,
    /// A record is part of whatever holds it: `CopyValue` and `Overwrite` reach into it.
    pub is_record: bool,
    /// As written.
    pub bases: Vec<ClassId>,
    /// All the classes above it, in the order that members are looked for.
    pub ancestors: Vec<ClassId>,
    /// Its own. One with an inherited name is that same field, with a new initial value.
    pub fields: Vec<Field>,
    /// The new object, for initial values that read earlier fields.
    pub receiver: Option<VariableId>,
    /// Its own, static ones too. One overrides an inherited method of the same name, so overloads
    /// need names that differ.
    pub methods: Vec<Method>,
    pub statics: Vec<Static>,
    /// What calling the class as a value runs. It may be an ancestor's.
    pub constructor: Option<FunctionId>,
    /// The method that gives an object's printed form. It may be an ancestor's.
    pub text_method: Option<FunctionId>,
    /// The same for its form inside a container, which `Represent` also gives. A class has one
    /// only if it has a `text_method`.
    pub item_method: Option<FunctionId>,
    /// The operations that it takes over, inherited ones too.
    pub specials: Vec<(Special, FunctionId)>,
}

impl Class {
    /// An object class whose bases and members are still to come.
    pub fn new(name: Name, span: Span) -> Class {
        Class {
            name,
            span,
            extent: span,
            is_record: false,
            bases: Vec::new(),
            ancestors: Vec::new(),
            fields: Vec::new(),
            receiver: None,
            methods: Vec::new(),
            statics: Vec::new(),
            constructor: None,
            text_method: None,
            item_method: None,
            specials: Vec::new(),
        }
    }

    pub fn special(&self, what: Special) -> Option<FunctionId> {
        self.specials.iter().find(|(special, _)| *special == what).map(|&(_, function)| function)
    }
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Name,
    pub span: Span,
    pub ty: Type,
    /// Evaluated for each new instance, ancestors' fields first.
    pub initial_value: Expr,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub name: Name,
    pub function: FunctionId,
}

/// A global that is reached as a field of its class, or of an object with no such field of its own.
#[derive(Clone, Debug)]
pub struct Static {
    pub variable: VariableId,
    /// Evaluated once: at `DefineClass`, or when the class is first used if that is earlier.
    pub initial_value: Expr,
}

#[derive(Clone, Debug)]
pub struct Enumeration {
    pub name: Name,
    pub span: Span,
    pub members: Vec<(Name, Span)>,
}
