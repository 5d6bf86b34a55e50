//! The registry of dialects.

use std::fmt;
use std::hash::{Hash, Hasher};

use pseudo_frontend::Frontend;

/// One of the languages that `pseudo` understands.
///
/// ```
/// use pseudo::Dialect;
///
/// assert_eq!(Dialect::from_name("cie"), Some(Dialect::CIE));
/// assert_eq!(Dialect::from_extension("fck"), Some(Dialect::COLON));
/// ```
#[derive(Clone, Copy)]
pub struct Dialect(pub(crate) &'static Frontend);

macro_rules! registry {
    ($($constant:ident = $frontend:path, $doc:literal;)*) => {
        impl Dialect {
            $(#[doc = $doc] pub const $constant: Dialect = Dialect(&$frontend);)*

            /// Every dialect. Later versions may add more.
            pub fn all() -> impl Iterator<Item = Dialect> + Clone {
                [$(Dialect::$constant),*].into_iter()
            }
        }
    };
}

registry! {
    AVP = pseudo_avp::FRONTEND, "AVP, written for visualising algorithms.";
    KPCN = pseudo_kpcn::FRONTEND, "KPCN, which is like Python with keywords in capitals.";
    ARROW = pseudo_arrow::FRONTEND, "Statically typed, with an arrow for assignment and indented blocks.";
    COLON = pseudo_colon::FRONTEND, "The dialect that assigns with `::`.";
    CIE = pseudo_cie::FRONTEND, "Cambridge International's examination pseudocode.";
}

impl Dialect {
    /// The dialect with this [`name`](Dialect::name), in either case.
    pub fn from_name(name: &str) -> Option<Dialect> {
        Dialect::all().find(|dialect| dialect.name().eq_ignore_ascii_case(name))
    }

    /// The dialect that owns a file extension, given without its dot and in either case.
    pub fn from_extension(extension: &str) -> Option<Dialect> {
        Dialect::all().find(|dialect| {
            dialect.extensions().iter().any(|own| own.eq_ignore_ascii_case(extension))
        })
    }

    /// The dialect that a text is written in, mistakes and all, judged by its start.
    ///
    /// It gives `None` if the text fits no dialect, or fits several that would run it differently.
    ///
    /// ```
    /// use pseudo::Dialect;
    ///
    /// assert_eq!(Dialect::detect("VAR n = 3\nPRINT(n"), Some(Dialect::KPCN));
    /// assert_eq!(Dialect::detect("Please hand this in by Friday."), None);
    /// ```
    pub fn detect(text: &str) -> Option<Dialect> {
        crate::detect::dialect_of(text)
    }

    /// The short name, as on the command line.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// The name for people.
    pub fn title(self) -> &'static str {
        self.0.title
    }

    /// The file extensions that mean this dialect, without their dots.
    pub fn extensions(self) -> &'static [&'static str] {
        self.0.extensions
    }

    /// The syllabuses that a program can be held to. Most dialects have none.
    pub fn syllabuses(self) -> &'static [&'static str] {
        self.0.editions
    }
}

impl PartialEq for Dialect {
    fn eq(&self, other: &Dialect) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Dialect {}

impl Hash for Dialect {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Debug for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Dialect").field(&self.name()).finish()
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
