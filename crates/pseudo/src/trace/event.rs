//! What a traced run does, and its JSON form, which `docs/cli.md` describes.

use pseudo_ir::{ExprId, Name};
use pseudo_source::Sources;
use serde_json::{Value as Json, json};

use crate::{Location, Value, Variable};

/// One thing that a traced run did.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// A simple statement is about to run, or a header is about to be tested or stepped.
    #[non_exhaustive]
    Statement {
        /// The statement or the header.
        location: Location,
    },
    /// A value was stored, or a container changed. One follows for each other name of the container.
    #[non_exhaustive]
    Store {
        /// Such as `total` or `grid[2, 3].name`. A store through a reference names its target.
        place: String,
        /// The call whose variable the place starts from. `None` is a global.
        scope: Option<Scope>,
        /// What the place now holds.
        value: Value,
        /// Whether this repeats a store for a parameter that holds the same container.
        #[doc(hidden)]
        is_aside: bool,
    },
    /// A function has been entered.
    #[non_exhaustive]
    Call {
        /// Its name.
        function: String,
        /// Its parameters.
        arguments: Vec<Variable>,
    },
    /// A function is about to be left.
    #[non_exhaustive]
    Return {
        /// Its name.
        function: String,
        /// Its result. A procedure has none.
        value: Option<Value>,
    },
    /// The program made a remark for a visualiser.
    #[non_exhaustive]
    Note {
        /// The directive's name.
        name: String,
        /// Each as written, with the value of the variable that it names, if it does.
        arguments: Vec<(String, Option<Value>)>,
    },
    /// The program printed something.
    #[non_exhaustive]
    Output {
        /// With its line ends.
        text: String,
    },
    /// The program read a line.
    #[non_exhaustive]
    Input {
        /// Without its line end.
        text: String,
    },
    /// The program wrote a line beside its output.
    #[non_exhaustive]
    Log {
        /// Without its line end.
        text: String,
    },
    /// A probed expression was evaluated, or has just been stored in.
    #[doc(hidden)]
    #[non_exhaustive]
    Value {
        expr: ExprId,
        location: Location,
        value: Value,
        /// If the expression is a place, this and `scope` are as in a `Store`.
        place: Option<String>,
        scope: Option<Scope>,
        is_store: bool,
    },
    /// The loop with this header begins an iteration. Only a probed trace has these.
    #[doc(hidden)]
    #[non_exhaustive]
    Iteration { location: Location },
}

/// The call that a local variable belongs to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scope {
    /// What was called.
    pub function: String,
    /// How deep the call is, from 1.
    pub depth: usize,
}

/// A call in progress, or the main program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// `None` is the main program.
    pub function: Option<String>,
    /// What it is running.
    pub location: Location,
    /// Those of its variables that have a value, in order of declaration.
    pub variables: Vec<Variable>,
}

impl Event {
    pub(super) fn new(event: pseudo_runtime::Event, sources: &Sources) -> Event {
        use pseudo_runtime::Event as Inner;
        let scope = |frame: Option<(Name, usize)>| {
            frame.map(|(name, depth)| Scope { function: name.to_string(), depth })
        };
        match event {
            Inner::Statement(span) => Event::Statement { location: Location::new(sources, span) },
            Inner::Store { place, frame, value, is_aside } => {
                Event::Store { place, scope: scope(frame), value: Value::new(value), is_aside }
            }
            Inner::Value { expr, span, value, place, frame, is_store } => {
                let (location, value) = (Location::new(sources, span), Value::new(value));
                Event::Value { expr, location, value, place, scope: scope(frame), is_store }
            }
            Inner::Iteration(span) => Event::Iteration { location: Location::new(sources, span) },
            Inner::Call { function, arguments } => {
                Event::Call { function: function.to_string(), arguments: Variable::list(arguments) }
            }
            Inner::Return { function, value } => {
                Event::Return { function: function.to_string(), value: value.map(Value::new) }
            }
            Inner::Note { name, arguments } => {
                let arguments = arguments.into_iter();
                let arguments = arguments.map(|(text, it)| (text.to_string(), it.map(Value::new)));
                Event::Note { name: name.to_string(), arguments: arguments.collect() }
            }
        }
    }

    /// A JSON object on one line, as `pseudo trace --format json` prints it.
    pub fn to_json(&self) -> String {
        let object = match self {
            Event::Statement { location } => location.added_to(json!({ "event": "line" })),
            Event::Store { place, scope, value, .. } => json!({
                "event": "store",
                "place": place,
                "function": scope.as_ref().map(|scope| &scope.function),
                "depth": scope.as_ref().map_or(0, |scope| scope.depth),
                "value": value_json(value),
            }),
            Event::Call { function, arguments } => {
                let argument =
                    |one: &Variable| json!({ "name": one.name, "value": value_json(&one.value) });
                let arguments = Json::from_iter(arguments.iter().map(argument));
                json!({ "event": "call", "function": function, "arguments": arguments })
            }
            Event::Return { function, value } => {
                let value = value.as_ref().map(value_json);
                json!({ "event": "return", "function": function, "value": value })
            }
            Event::Note { name, arguments } => {
                let argument = |(text, value): &(String, Option<Value>)| {
                    let value = value.as_ref().map(value_json);
                    json!({ "text": text, "value": value })
                };
                let arguments = Json::from_iter(arguments.iter().map(argument));
                json!({ "event": "directive", "name": name, "arguments": arguments })
            }
            Event::Output { text } => json!({ "event": "output", "text": text }),
            Event::Input { text } => json!({ "event": "input", "text": text }),
            Event::Log { text } => json!({ "event": "log", "text": text }),
            Event::Value { location, value, place, .. } => location
                .added_to(json!({ "event": "value", "place": place, "value": value_json(value) })),
            Event::Iteration { location } => location.added_to(json!({ "event": "iteration" })),
        };
        object.to_string()
    }
}

fn value_json(value: &Value) -> Json {
    let mut object = json!({ "text": value.text });
    if !value.parts.is_empty() || value.is_cut {
        let part =
            |(path, part): &(String, Value)| json!({ "path": path, "value": value_json(part) });
        object["parts"] = value.parts.iter().map(part).collect();
        object["cut"] = value.is_cut.into();
    }
    object
}
