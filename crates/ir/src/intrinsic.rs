//! The operations of the runtime's library. Each dialect gives some of them names of its own.
//!
//! One with no description does what the Python function or method of its name does.

/// An intrinsic's parameters, by the names that named arguments use.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub required: &'static [&'static str],
    pub optional: &'static [&'static str],
    /// Whether it takes any number of further arguments. If so, the optional ones must be named.
    pub variadic: bool,
}

macro_rules! intrinsics {
    (@variadic) => { false };
    (@variadic $rest:ident) => { true };
    ($(
        $(#[$doc:meta])*
        $variant:ident = $name:literal ($($required:ident),* $(; $($optional:ident),*)? $(.. $rest:ident)?),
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
    Print = "print" (; sep, end ..values),
    /// Prints the values with nothing between or after them.
    Write = "write" (..values),
    /// As `Write`, and then a newline.
    WriteLine = "write_line" (..values),
    /// Writes a line beside the program's output, to standard error.
    Log = "log" (text),
    /// Prints a value as `Represent` gives it, unless it is null: the answer in an interactive session.
    Show = "show" (value),
    /// Fails at the end of input.
    Input = "input" (; prompt),
    /// The program's own arguments, as an array of texts from index 0.
    Arguments = "arguments" (),

    // Conversions.
    /// The printed form.
    ToText = "str" (; value),
    /// The form that the value has inside a container.
    Represent = "repr" (value),
    Format = "format" (value; layout),
    /// The printed form of a value, but with no `.0` on a whole real.
    NumberToText = "number_to_text" (value),
    /// An integer if the numeral has no point, else a real.
    TextToNumber = "text_to_number" (text),
    /// Whether `TextToNumber` would succeed.
    IsNumeral = "is_numeral" (text),
    /// Drops a fraction, or reads the numeral of an integer.
    ToInt = "int" (; value, base),
    /// Rounds a number down to an integer, or reads the numeral of one; a Boolean gives 0 or 1.
    FloorToInt = "floor_to_int" (value),
    /// The integer that a number equals. It fails on a fraction.
    ExactInt = "exact_int" (number),
    ToReal = "float" (; value),
    /// By the conventions' truth or, if that takes only Booleans, by `Truth::NonZero`.
    ToBool = "bool" (; value),
    ToList = "list" (; items),
    ToTuple = "tuple" (; items),
    ToMap = "dict" (; items),
    ToSet = "set" (; items),
    /// A rounded real, halves away from zero: on up to 17 digits of an integer, and on the 15
    /// printed digits of a real unless more are wanted.
    ToFigures = "to_figures" (number, figures),
    /// A new vector of these items. With no kind given, it has that of highest priority among
    /// them (real, rounded, integer), or else of the first item that it is given.
    ToVector = "to_vector" (items; kind),
    /// As `Cast::Convert`, to the kind of `model`. A rounded real takes the model's figures, and a
    /// vector its kind of item, as a copy unless it has that kind already.
    ConvertLike = "convert_like" (value, model),
    /// As `Cast::Fit`, to as much of a place's type as its value, `model`, shows.
    FitLike = "fit_like" (value, model),
    /// A kind or a class.
    TypeOf = "type" (value),
    /// The name of a kind or a class.
    TypeName = "type_name" (kind),
    IsInstance = "isinstance" (value, types),
    IsCallable = "callable" (value),

    // Copies.
    /// Copies arrays and records, and those inside them. Anything else is shared.
    CopyValue = "copy_value" (value),
    /// Copies every container and object that can be reached, keeping cycles.
    DeepCopy = "deepcopy" (value),
    /// Copies maps and arrays of one dimension, and those inside them. Changing the copy fails.
    ConstantCopy = "constant_copy" (value),
    ShallowCopy = "copy" (container),

    // Numbers.
    Abs = "abs" (number),
    /// Rounds down, and keeps the kind.
    Floor = "floor" (number),
    /// Python's: halves go to the even digit.
    Round = "round" (number; ndigits),
    /// A real, rounded on its 15 printed digits, halves away from zero.
    RoundHalfAway = "round_half_away" (number, places),
    /// A quotient as `Cast::Convert` makes it an integer, but exact if both numbers are integers.
    RoundedQuotient = "rounded_quotient" (dividend, divisor),
    Pow = "pow" (base, exp; modulus),
    DivMod = "divmod" (dividend, divisor),
    SquareRoot = "sqrt" (number),
    Root = "root" (degree, number),
    Sin = "sin" (radians),
    Cos = "cos" (radians),
    Tan = "tan" (radians),
    /// Exact at the angles where the answer is a whole number or a half.
    SinDegrees = "sin_degrees" (degrees),
    CosDegrees = "cos_degrees" (degrees),
    TanDegrees = "tan_degrees" (degrees),
    Binary = "bin" (integer),
    Octal = "oct" (integer),
    Hexadecimal = "hex" (integer),
    /// A real from 0 up to, but not including, the limit or else 1.
    Random = "random" (; limit),
    /// Both ends are included.
    RandomInt = "randint" (low, high),

    // Text.
    /// Positions count from 1, and reaching outside the text fails.
    Substring = "substring" (text, start, count),
    /// Fails if the text is shorter.
    Left = "left" (text, count),
    /// Fails if the text is shorter.
    Right = "right" (text, count),
    /// A new text with one character changed, or added if the index, from 0, is the length.
    WithCharacter = "with_character" (text, index, character),
    CodeOf = "ord" (character),
    CharacterOf = "chr" (code),
    Upper = "upper" (text),
    Lower = "lower" (text),
    Title = "title" (text),
    Capitalize = "capitalize" (text),
    Strip = "strip" (text; chars),
    StripStart = "lstrip" (text; chars),
    StripEnd = "rstrip" (text; chars),
    Split = "split" (text; sep, maxsplit),
    SplitLines = "splitlines" (text; keepends),
    JoinWith = "join" (separator, items),
    Replace = "replace" (text, old, new; count),
    Find = "find" (text, part; start, end),
    FindLast = "rfind" (text, part; start, end),
    StartsWith = "startswith" (text, prefix; start, end),
    EndsWith = "endswith" (text, suffix; start, end),
    IsDigit = "isdigit" (text),
    IsDecimal = "isdecimal" (text),
    IsNumeric = "isnumeric" (text),
    IsAlpha = "isalpha" (text),
    IsAlphanumeric = "isalnum" (text),
    IsSpace = "isspace" (text),
    IsUpper = "isupper" (text),
    IsLower = "islower" (text),
    Center = "center" (text, width; fill),
    PadEnd = "ljust" (text, width; fill),
    PadStart = "rjust" (text, width; fill),
    ZeroFill = "zfill" (text, width),
    /// Python's `str.format`. It takes any named arguments.
    FillTemplate = "fill_template" (template ..values),

    // Sequences.
    /// Of an array, the number of all its elements, unless `SetLength` has recorded another.
    Length = "len" (container),
    /// Records how much of an array is in use, from 0 to its size. Only `Length` heeds it.
    SetLength = "set_length" (array, length),
    Range = "range" (first; second, step),
    /// A list of the whole numbers from one to the other, both included, of the kind of `from`.
    WholeNumbers = "whole_numbers" (from, to),
    /// A list of deep copies. The count is any whole number from 0 up.
    Filled = "filled" (count, item),
    /// Python's, with null for a part left out.
    Slice = "slice" (sequence, start, stop, step),
    /// Python's assignment to a slice.
    ReplaceSlice = "replace_slice" (list, start, stop, step, items),
    /// A copy that includes both ends, which are clamped, and may be null or count from the end.
    InclusiveSlice = "inclusive_slice" (sequence, first, last),
    Min = "min" (; key, default ..values),
    Max = "max" (; key, default ..values),
    Sum = "sum" (items; start),
    Sorted = "sorted" (items; key, reverse),
    Iterate = "iter" (items),
    Next = "next" (iterator; default),
    Reversed = "reversed" (items),
    Enumerate = "enumerate" (items; start),
    Zip = "zip" (..sources),
    Map = "map" (function ..sources),
    Filter = "filter" (function, items),
    Any = "any" (items),
    All = "all" (items),
    /// In a text, a list or a tuple.
    IndexOf = "index" (sequence, item; start, end),
    /// In a text, a list or a tuple.
    Count = "count" (sequence, item; start, end),

    // Changing containers.
    Append = "append" (list, item),
    Extend = "extend" (list, items),
    Insert = "insert" (list, index, item),
    /// From a list or a map, or the oldest member of a set.
    Pop = "pop" (container; which, default),
    /// From a list or a set.
    Remove = "remove" (container, item),
    Sort = "sort" (list; key, reverse),
    Reverse = "reverse" (list),
    Clear = "clear" (container),
    UpdateMap = "update" (map; other),
    SetDefault = "setdefault" (map, key; default),
    Add = "add" (set, item),
    Discard = "discard" (set, item),

    // Maps and sets. Both keep the order of insertion.
    Get = "get" (map, key; default),
    Keys = "keys" (map),
    Values = "values" (map),
    Items = "items" (map),
    /// The keys as a plain list.
    KeyList = "key_list" (map),
    /// The values as a plain list.
    ValueList = "value_list" (map),
    /// The map says only that a map is wanted.
    FromKeys = "fromkeys" (map, keys; value),
    Union = "union" (set ..others),
    Intersection = "intersection" (set ..others),
    Difference = "difference" (set ..others),
    SymmetricDifference = "symmetric_difference" (set, other),
    IsDisjoint = "isdisjoint" (set, other),
    IsSubset = "issubset" (set, other),
    IsSuperset = "issuperset" (set, other),

    // Dates.
    Day = "day" (date),
    Month = "month" (date),
    Year = "year" (date),
    /// From 1 for Sunday.
    Weekday = "weekday" (date),
    MakeDate = "make_date" (day, month, year),
    Today = "today" (),

    // Files, known by name in any case, and each open in one mode at a time.
    OpenToRead = "open_to_read" (file),
    OpenToWrite = "open_to_write" (file),
    OpenToAppend = "open_to_append" (file),
    /// A file of records, made if it is missing, at address 0.
    OpenRecords = "open_records" (file),
    CloseFile = "close_file" (file),
    ReadFileLine = "read_file_line" (file),
    /// Writes the printed form, and a newline.
    WriteFileLine = "write_file_line" (file, value),
    AtEndOfFile = "at_end_of_file" (file),
    Seek = "seek" (file, address),
    /// Reads and moves on by one. `blank` gives the type, and is the result for an empty slot.
    GetRecord = "get_record" (file, blank),
    /// Writes and moves on by one.
    PutRecord = "put_record" (file, record),
}

impl Intrinsic {
    /// Whether it changes the container that is its first argument.
    pub fn changes_first_argument(self) -> bool {
        use Intrinsic::*;
        matches!(
            self,
            SetLength
                | ReplaceSlice
                | Append
                | Extend
                | Insert
                | Pop
                | Remove
                | Sort
                | Reverse
                | Clear
                | UpdateMap
                | SetDefault
                | Add
                | Discard
        )
    }
}

impl Signature {
    pub fn takes(self, positional: usize) -> bool {
        let most = self.required.len() + self.optional.len();
        positional >= self.required.len() && (self.variadic || positional <= most)
    }
}
