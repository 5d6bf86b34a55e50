//! Values and types in the words of a message, and the failures that many operations share.

use pseudo_ir::{Bounds, FailureCause, Kind, Type};
use pseudo_source::Code;
use pseudo_source::wording::with_article;

use super::brief;
use crate::env::Env;
use crate::fault::Failure;
use crate::heap::Heap;
use crate::image::Image;
use crate::value::{Value, View};

/// `3 by 4 elements`.
pub(super) fn size_in_words(bounds: &[Bounds]) -> String {
    let lengths: Vec<String> = bounds.iter().map(|bounds| bounds.length().to_string()).collect();
    format!("{} element{}", lengths.join(" by "), if lengths == ["1"] { "" } else { "s" })
}

/// What a value is, with no article.
pub(crate) fn kind_name(heap: &Heap, image: &Image, value: Value) -> String {
    let word = image.conventions.words.kind;
    match value {
        Value::Instance(instance) => image.class(heap[instance].class).name.to_string(),
        Value::Enum(enumeration, _) => image.enumeration(enumeration).name.to_string(),
        Value::View(_, View::Keys) => "view of keys".into(),
        Value::View(_, View::Values) => "view of values".into(),
        Value::View(_, View::Items) => "view of items".into(),
        Value::Iterator(_, maker) => {
            format!("`{}` result", maker.name())
        }
        _ => word(heap.kind(value)).into(),
    }
}

impl Env<'_> {
    pub(crate) fn brief(&self, value: Value) -> String {
        brief(self.heap, self.image, value)
    }

    pub(crate) fn kind_name(&self, value: Value) -> String {
        kind_name(self.heap, self.image, value)
    }

    /// The name of a kind, with its article.
    pub(crate) fn a(&self, kind: Kind) -> String {
        with_article((self.conventions.words.kind)(kind))
    }

    /// Any kind of number, by the language's name for it if it has only one.
    #[cold]
    pub(crate) fn a_number(&self) -> String {
        let real = self.a(Kind::Real);
        if real == self.a(Kind::Int) { real } else { "a number".to_owned() }
    }

    /// `the integer 5`, or `a list`.
    pub(crate) fn describe(&self, value: Value) -> String {
        use Kind::*;
        match self.heap.kind(value) {
            Null => self.brief(value),
            Bool | Int | Real | Rounded | Text | Date | Enum => {
                format!("the {} {}", self.kind_name(value), self.brief(value))
            }
            _ => with_article(&self.kind_name(value)),
        }
    }

    /// The name of a type, with its article.
    pub(crate) fn describe_type(&self, ty: &Type) -> String {
        with_article(&self.type_name(ty))
    }

    fn type_name(&self, ty: &Type) -> String {
        let words = &self.conventions.words;
        let plain = ty.kind().map_or("value", words.kind);
        match ty {
            Type::Number => "number".into(),
            Type::Char => words.character.into(),
            Type::Subrange(bounds) => format!("{plain} from {} to {}", bounds.low, bounds.high),
            Type::Enum(enumeration) => self.image.enumeration(*enumeration).name.to_string(),
            Type::Instance(class) => self.image.class(*class).name.to_string(),
            Type::Array(array) if !array.element.is_open() => {
                format!("{plain} of {}", self.type_name(&array.element))
            }
            Type::Map(map) if !map.key.is_open() => {
                let (key, value) = (self.type_name(&map.key), self.type_name(&map.value));
                format!("{plain} from {key} to {value}")
            }
            _ => plain.into(),
        }
    }

    /// Adds the language's own next step, if it has one.
    pub(crate) fn advise(&self, failure: Failure, cause: FailureCause) -> Failure {
        match (self.conventions.words.advice)(cause) {
            Some(advice) => failure.help(advice),
            None => failure,
        }
    }

    /// A failure for which the kind of one of these values is to blame.
    #[cold]
    pub(crate) fn mismatch(&self, values: &[Value], message: String) -> Failure {
        if values.iter().any(|value| matches!(value, Value::Null)) {
            return self.advise(Failure::new(Code::NullValue, message), FailureCause::NullUsed);
        }
        let failure = Failure::new(Code::TypeMismatch, message);
        if values.iter().any(|value| matches!(value, Value::View(..) | Value::Iterator(..))) {
            failure.help(format!("Turn it into {} first.", self.a(Kind::List)))
        } else {
            failure
        }
    }

    /// `wanted` has its article.
    #[cold]
    pub(crate) fn expected(&self, wanted: &str, found: Value) -> Failure {
        self.mismatch(&[found], format!("This needs {wanted}, but got {}", self.describe(found)))
    }

    #[cold]
    pub(crate) fn expected_kind(&self, wanted: Kind, found: Value) -> Failure {
        self.expected(&self.a(wanted), found)
    }
}
