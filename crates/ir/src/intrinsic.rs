//! The operations of the runtime's library. Each dialect gives some of them names of its own.
//!
//! One with no description does what the Python function or method of its name does. Each row of
//! the table gives the parameters, what the intrinsic [`Returns`] and, in brackets, its [`Effect`].

use std::sync::Arc;

use crate::Type;

/// An intrinsic's parameters, by the names that named arguments use.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub required: &'static [&'static str],
    pub optional: &'static [&'static str],
    /// Whether it takes any number of further arguments. If so, the optional ones must be named.
    pub variadic: bool,
}

/// What an intrinsic returns, unless it fails or a class overloads it. Most variants stand for the
/// [`Type`] or the kind of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Returns {
    Null,
    Bool,
    /// An integer from 0 up.
    Natural,
    Int,
    Real,
    Number,
    Rounded,
    Char,
    Text,
    Date,
    Array,
    List,
    /// An iterator, or a view of a map. Its kind is that of a list.
    Iterable,
    Vector,
    Tuple,
    Set,
    Map,
    Range,
    Type,
    /// A value of the same kind as the first argument.
    LikeFirst,
    Any,
}

/// What an intrinsic does besides returning a value. Any of them may also call a function or
/// consume an iterator that it is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    None,
    /// Changes the container that is its first argument.
    Mutates,
    /// Takes an item from the iterator that is its first argument.
    Advances,
    /// Uses the host: the console, files, the clock or random numbers.
    Io,
}

macro_rules! intrinsics {
    (@effect) => { Effect::None };
    (@effect $effect:ident) => { Effect::$effect };
    (@variadic) => { false };
    (@variadic $rest:ident) => { true };
    ($(
        $(#[$doc:meta])*
        $variant:ident = $name:literal ($($required:ident),* $(; $($optional:ident),*)? $(.. $rest:ident)?)
            -> $returns:ident $([$effect:ident])?,
    )*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Intrinsic {
            $($(#[$doc])* $variant,)*
        }

        impl Intrinsic {
            pub const ALL: &[Intrinsic] = &[$(Intrinsic::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Intrinsic::$variant => $name,)*
                }
            }

            pub fn returns(self) -> Returns {
                match self {
                    $(Intrinsic::$variant => Returns::$returns,)*
                }
            }

            pub fn effect(self) -> Effect {
                match self {
                    $(Intrinsic::$variant => intrinsics!(@effect $($effect)?),)*
                }
            }

            pub fn signature(self) -> Signature {
                match self {
                    $(Intrinsic::$variant => Signature {
                        required: &[$(stringify!($required)),*],
                        optional: &[$($(stringify!($optional)),*)?],
                        variadic: intrinsics!(@variadic $($rest)?),
                    },)*
                }
            }
        }
    };
}

intrinsics! {
    // The console.
    Print = "print" (; sep, end ..values) -> Null [Io],
    /// Prints the values with nothing between or after them.
    Write = "write" (..values) -> Null [Io],
    /// As `Write`, and then a newline.
    WriteLine = "write_line" (..values) -> Null [Io],
    /// Writes a line beside the program's output, to standard error.
    Log = "log" (text) -> Null [Io],
    /// Prints a value as `Represent` gives it, unless it is null: the answer in an interactive session.
    Show = "show" (value) -> Null [Io],
    /// Fails at the end of input.
    Input = "input" (; prompt) -> Text [Io],
    /// The program's own arguments, as an array of texts from index 0.
    Arguments = "arguments" () -> Array [Io],

    // Conversions.
    /// The printed form.
    ToText = "str" (; value) -> Text,
    /// The form that the value has inside a container.
    Represent = "repr" (value) -> Text,
    Format = "format" (value; layout) -> Text,
    /// The printed form of a value, but with no `.0` on a whole real.
    NumberToText = "number_to_text" (value) -> Text,
    /// An integer if the numeral has no point, else a real.
    TextToNumber = "text_to_number" (text) -> Number,
    /// Whether `TextToNumber` would succeed.
    IsNumeral = "is_numeral" (text) -> Bool,
    /// Drops a fraction, or reads the numeral of an integer.
    ToInt = "int" (; value, base) -> Int,
    /// Rounds a number down to an integer, or reads the numeral of one; a Boolean gives 0 or 1.
    FloorToInt = "floor_to_int" (value) -> Int,
    /// The integer that a number equals. It fails on a fraction.
    ExactInt = "exact_int" (number) -> Int,
    ToReal = "float" (; value) -> Real,
    /// By the conventions' truth or, if that takes only Booleans, by `Truth::NonZero`.
    ToBool = "bool" (; value) -> Bool,
    ToList = "list" (; items) -> List,
    ToTuple = "tuple" (; items) -> Tuple,
    ToMap = "dict" (; items) -> Map,
    ToSet = "set" (; items) -> Set,
    /// A rounded real, halves away from zero: on up to 17 digits of an integer, and on the 15
    /// printed digits of a real unless more are wanted.
    ToFigures = "to_figures" (number, figures) -> Rounded,
    /// A new vector of these items. With no kind given, it has that of highest priority among
    /// them (real, rounded, integer), or else of the first item that it is given.
    ToVector = "to_vector" (items; kind) -> Vector,
    /// As `Cast::Convert`, to the kind of `model`. A rounded real takes the model's figures, and a
    /// vector its kind of item, as a copy unless it has that kind already.
    ConvertLike = "convert_like" (value, model) -> Any,
    /// As `Cast::Fit`, to as much of a place's type as its value, `model`, shows.
    FitLike = "fit_like" (value, model) -> Any,
    /// A kind or a class.
    TypeOf = "type" (value) -> Type,
    /// The name of a kind or a class.
    TypeName = "type_name" (kind) -> Text,
    IsInstance = "isinstance" (value, types) -> Bool,
    IsCallable = "callable" (value) -> Bool,

    // Copies.
    /// Copies arrays and records, and those inside them. Anything else is shared.
    CopyValue = "copy_value" (value) -> LikeFirst,
    /// Copies every container and object that can be reached, keeping cycles.
    DeepCopy = "deepcopy" (value) -> LikeFirst,
    /// Copies maps and arrays of one dimension, and those inside them. Changing the copy fails.
    ConstantCopy = "constant_copy" (value) -> LikeFirst,
    ShallowCopy = "copy" (container) -> LikeFirst,

    // Numbers.
    Abs = "abs" (number) -> Number,
    /// Rounds down, and keeps the kind.
    Floor = "floor" (number) -> Number,
    /// Python's: halves go to the even digit.
    Round = "round" (number; ndigits) -> Number,
    /// A real, rounded on its 15 printed digits, halves away from zero.
    RoundHalfAway = "round_half_away" (number, places) -> Real,
    /// A quotient as `Cast::Convert` makes it an integer, but exact if both numbers are integers.
    RoundedQuotient = "rounded_quotient" (dividend, divisor) -> Int,
    Pow = "pow" (base, exp; modulus) -> Number,
    DivMod = "divmod" (dividend, divisor) -> Tuple,
    SquareRoot = "sqrt" (number) -> Real,
    Root = "root" (degree, number) -> Real,
    Sin = "sin" (radians) -> Real,
    Cos = "cos" (radians) -> Real,
    Tan = "tan" (radians) -> Real,
    /// Exact at the angles where the answer is a whole number or a half.
    SinDegrees = "sin_degrees" (degrees) -> Real,
    CosDegrees = "cos_degrees" (degrees) -> Real,
    TanDegrees = "tan_degrees" (degrees) -> Real,
    Binary = "bin" (integer) -> Text,
    Octal = "oct" (integer) -> Text,
    Hexadecimal = "hex" (integer) -> Text,
    /// A real from 0 up to, but not including, the limit or else 1.
    Random = "random" (; limit) -> Real [Io],
    /// Both ends are included.
    RandomInt = "randint" (low, high) -> Int [Io],

    // Text.
    /// Positions count from 1, and reaching outside the text fails.
    Substring = "substring" (text, start, count) -> Text,
    /// Fails if the text is shorter.
    Left = "left" (text, count) -> Text,
    /// Fails if the text is shorter.
    Right = "right" (text, count) -> Text,
    /// A new text with one character changed, or added if the index, from 0, is the length.
    WithCharacter = "with_character" (text, index, character) -> Text,
    CodeOf = "ord" (character) -> Natural,
    CharacterOf = "chr" (code) -> Char,
    Upper = "upper" (text) -> Text,
    Lower = "lower" (text) -> Text,
    Title = "title" (text) -> Text,
    Capitalize = "capitalize" (text) -> Text,
    Strip = "strip" (text; chars) -> Text,
    StripStart = "lstrip" (text; chars) -> Text,
    StripEnd = "rstrip" (text; chars) -> Text,
    Split = "split" (text; sep, maxsplit) -> List,
    SplitLines = "splitlines" (text; keepends) -> List,
    JoinWith = "join" (separator, items) -> Text,
    Replace = "replace" (text, old, new; count) -> Text,
    Find = "find" (text, part; start, end) -> Int,
    FindLast = "rfind" (text, part; start, end) -> Int,
    StartsWith = "startswith" (text, prefix; start, end) -> Bool,
    EndsWith = "endswith" (text, suffix; start, end) -> Bool,
    IsDigit = "isdigit" (text) -> Bool,
    IsDecimal = "isdecimal" (text) -> Bool,
    IsNumeric = "isnumeric" (text) -> Bool,
    IsAlpha = "isalpha" (text) -> Bool,
    IsAlphanumeric = "isalnum" (text) -> Bool,
    IsSpace = "isspace" (text) -> Bool,
    IsUpper = "isupper" (text) -> Bool,
    IsLower = "islower" (text) -> Bool,
    Center = "center" (text, width; fill) -> Text,
    PadEnd = "ljust" (text, width; fill) -> Text,
    PadStart = "rjust" (text, width; fill) -> Text,
    ZeroFill = "zfill" (text, width) -> Text,
    /// Python's `str.format`. It takes any named arguments.
    FillTemplate = "fill_template" (template ..values) -> Text,

    // Sequences.
    /// Of an array, the number of all its elements, unless `SetLength` has recorded another.
    Length = "len" (container) -> Natural,
    /// Records how much of an array is in use, from 0 to its size. Only `Length` reads it.
    SetLength = "set_length" (array, length) -> Null [Mutates],
    Range = "range" (first; second, step) -> Range,
    /// A list of the whole numbers from one to the other, both included, of the kind of `from`.
    WholeNumbers = "whole_numbers" (from, to) -> List,
    /// A list of deep copies. The count is any whole number from 0 up.
    Filled = "filled" (count, item) -> List,
    /// Python's, with null for a part left out.
    Slice = "slice" (sequence, start, stop, step) -> LikeFirst,
    /// Python's assignment to a slice.
    ReplaceSlice = "replace_slice" (list, start, stop, step, items) -> Null [Mutates],
    /// A copy that includes both ends, which are clamped, and may be null or count from the end.
    InclusiveSlice = "inclusive_slice" (sequence, first, last) -> LikeFirst,
    Min = "min" (; key, default ..values) -> Any,
    Max = "max" (; key, default ..values) -> Any,
    Sum = "sum" (items; start) -> Any,
    Sorted = "sorted" (items; key, reverse) -> List,
    Iterate = "iter" (items) -> Iterable,
    Next = "next" (iterator; default) -> Any [Advances],
    Reversed = "reversed" (items) -> Iterable,
    Enumerate = "enumerate" (items; start) -> Iterable,
    Zip = "zip" (..sources) -> Iterable,
    Map = "map" (function ..sources) -> Iterable,
    Filter = "filter" (function, items) -> Iterable,
    Any = "any" (items) -> Bool,
    All = "all" (items) -> Bool,
    /// In a text, a list or a tuple.
    IndexOf = "index" (sequence, item; start, end) -> Natural,
    /// In a text, a list or a tuple.
    Count = "count" (sequence, item; start, end) -> Natural,

    // Changing containers.
    Append = "append" (list, item) -> Null [Mutates],
    Extend = "extend" (list, items) -> Null [Mutates],
    Insert = "insert" (list, index, item) -> Null [Mutates],
    /// From a list or a map, or the oldest member of a set.
    Pop = "pop" (container; which, default) -> Any [Mutates],
    /// From a list or a set.
    Remove = "remove" (container, item) -> Null [Mutates],
    Sort = "sort" (list; key, reverse) -> Null [Mutates],
    Reverse = "reverse" (list) -> Null [Mutates],
    Clear = "clear" (container) -> Null [Mutates],
    UpdateMap = "update" (map; other) -> Null [Mutates],
    SetDefault = "setdefault" (map, key; default) -> Any [Mutates],
    Add = "add" (set, item) -> Null [Mutates],
    Discard = "discard" (set, item) -> Null [Mutates],

    // Maps and sets. Both keep the order of insertion.
    Get = "get" (map, key; default) -> Any,
    Keys = "keys" (map) -> Iterable,
    Values = "values" (map) -> Iterable,
    Items = "items" (map) -> Iterable,
    /// The keys as a plain list.
    KeyList = "key_list" (map) -> List,
    /// The values as a plain list.
    ValueList = "value_list" (map) -> List,
    /// The map says only that a map is wanted.
    FromKeys = "fromkeys" (map, keys; value) -> Map,
    Union = "union" (set ..others) -> Set,
    Intersection = "intersection" (set ..others) -> Set,
    Difference = "difference" (set ..others) -> Set,
    SymmetricDifference = "symmetric_difference" (set, other) -> Set,
    IsDisjoint = "isdisjoint" (set, other) -> Bool,
    IsSubset = "issubset" (set, other) -> Bool,
    IsSuperset = "issuperset" (set, other) -> Bool,

    // Dates.
    Day = "day" (date) -> Natural,
    Month = "month" (date) -> Natural,
    Year = "year" (date) -> Natural,
    /// From 1 for Sunday.
    Weekday = "weekday" (date) -> Natural,
    MakeDate = "make_date" (day, month, year) -> Date,
    Today = "today" () -> Date [Io],

    // Files, known by name in any case, and each open in one mode at a time.
    OpenToRead = "open_to_read" (file) -> Null [Io],
    OpenToWrite = "open_to_write" (file) -> Null [Io],
    OpenToAppend = "open_to_append" (file) -> Null [Io],
    /// A file of records, made if it is missing, at address 0.
    OpenRecords = "open_records" (file) -> Null [Io],
    CloseFile = "close_file" (file) -> Null [Io],
    ReadFileLine = "read_file_line" (file) -> Text [Io],
    /// Writes the printed form, and a newline.
    WriteFileLine = "write_file_line" (file, value) -> Null [Io],
    AtEndOfFile = "at_end_of_file" (file) -> Bool [Io],
    Seek = "seek" (file, address) -> Null [Io],
    /// Reads and moves on by one. `blank` gives the type, and is the result for an empty slot.
    GetRecord = "get_record" (file, blank) -> Any [Io],
    /// Writes and moves on by one.
    PutRecord = "put_record" (file, record) -> Null [Io],
}

impl Intrinsic {
    /// Whether it changes the container that is its first argument.
    pub fn changes_first_argument(self) -> bool {
        self.effect() == Effect::Mutates
    }

    /// The type of its result, whatever the arguments are.
    pub fn result_type(self) -> Type {
        match self.returns() {
            Returns::Null => Type::Null,
            Returns::Bool => Type::Bool,
            Returns::Natural | Returns::Int => Type::Int,
            Returns::Real => Type::Real,
            Returns::Number => Type::Number,
            Returns::Rounded => Type::Rounded,
            Returns::Char => Type::Char,
            Returns::Text => Type::Text,
            Returns::Date => Type::Date,
            Returns::Array => Type::array(Type::Any, Vec::new()),
            Returns::List | Returns::Iterable => Type::List,
            Returns::Vector => Type::Vector,
            Returns::Tuple => Type::Tuple,
            Returns::Set => Type::Set(Arc::new(Type::Any)),
            Returns::Map => Type::map(Type::Any, Type::Any, None),
            Returns::Range | Returns::Type | Returns::LikeFirst | Returns::Any => Type::Any,
        }
    }
}

impl Signature {
    pub fn takes(self, positional: usize) -> bool {
        let most = self.required.len() + self.optional.len();
        positional >= self.required.len() && (self.variadic || positional <= most)
    }
}
