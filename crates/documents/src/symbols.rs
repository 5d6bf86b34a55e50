//! The characters that a font or a style shows in place of those that are stored.

/// Symbol fonts draw their own pictures for the codes 0x20 to 0xFF.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Typeface {
    #[default]
    Text,
    Symbol,
    Wingdings,
    Wingdings3,
    OtherPictures,
}

/// Adobe's Symbol encoding, from 0x20 and from 0xA0. The pieces of tall brackets are left out.
const SYMBOL_LOW: &str = " !∀#∃%&∋()*+,-./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_\
    ‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}~";
const SYMBOL_HIGH: &str = "€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊⟨®©™∑";

impl Typeface {
    pub(crate) fn named(name: &str) -> Typeface {
        let letters = name.chars().filter(char::is_ascii_alphanumeric);
        let name: String = letters.map(|it| it.to_ascii_lowercase()).collect();
        match name.trim_end_matches("regular").trim_end_matches("mt") {
            "symbol" | "standardsymbolsps" => Typeface::Symbol,
            "wingdings" => Typeface::Wingdings,
            "wingdings3" => Typeface::Wingdings3,
            "wingdings2" | "webdings" | "zapfdingbats" => Typeface::OtherPictures,
            _ => Typeface::Text,
        }
    }

    /// What a reader sees. Word stores a symbol font's code either as it is, or added to 0xF000.
    pub(crate) fn show(self, stored: char) -> char {
        let code = match u32::from(stored) {
            code @ 0xF020..=0xF0FF => code as u8,
            code @ 0x21..=0xFF if self != Typeface::Text && code != 0xA0 => code as u8,
            _ => return stored,
        };
        let nth = |table: &str, first: u8| table.chars().nth(usize::from(code - first));
        let shown = match (self, code) {
            (_, 0x20) => Some(' '),
            (Typeface::Symbol, 0x21..0xA0) => nth(SYMBOL_LOW, 0x20),
            (Typeface::Symbol, 0xA0..) => nth(SYMBOL_HIGH, 0xA0),
            (Typeface::Wingdings, 0xDF | 0xE7 | 0xEF) => Some('←'),
            (Typeface::Wingdings, 0xE0 | 0xE8 | 0xF0) => Some('→'),
            (Typeface::Wingdings, 0x4A) => Some('☺'),
            (Typeface::Wingdings, 0x4C) => Some('☹'),
            (Typeface::Wingdings, 0xFC) => Some('✓'),
            (Typeface::Wingdings3, 0x21 | 0x66) => Some('←'),
            (Typeface::Wingdings3, 0x22 | 0x67) => Some('→'),
            // Pasting loses the font, but these codes are hardly ever anything else.
            (Typeface::Text, 0xAC | 0xDF | 0xE7) => Some('←'),
            (Typeface::Text, 0xAE | 0xE0 | 0xE8) => Some('→'),
            _ => None,
        };
        shown.unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}

/// The character of a Word field such as `SYMBOL 223 \f "Wingdings"`, which stores no result.
pub(crate) fn symbol_of_field(code: &str) -> Option<char> {
    let arguments = code.trim_start().strip_prefix("SYMBOL ")?;
    let number = arguments.split_whitespace().next()?;
    let number = match number.strip_prefix("0x") {
        Some(digits) => u32::from_str_radix(digits, 16),
        None => number.parse(),
    };
    let stored = number.ok().and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER);
    let font = arguments.split_once("\\f").and_then(|(_, rest)| rest.split('\\').next());
    Some(Typeface::named(font.unwrap_or_default()).show(stored))
}

/// The part of a character's formatting that changes what it says.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Look {
    pub(crate) typeface: Option<Typeface>,
    pub(crate) is_hidden: Option<bool>,
    pub(crate) is_raised: Option<bool>,
}

impl Look {
    /// Takes from `base` whatever this leaves unsaid.
    pub(crate) fn over(self, base: Look) -> Look {
        Look {
            typeface: self.typeface.or(base.typeface),
            is_hidden: self.is_hidden.or(base.is_hidden),
            is_raised: self.is_raised.or(base.is_raised),
        }
    }

    pub(crate) fn show(self, stored: char) -> Option<char> {
        let shown = self.typeface.unwrap_or_default().show(stored);
        match shown.to_digit(10) {
            _ if self.is_hidden == Some(true) => None,
            // Or 2³ would become 23.
            Some(digit) if self.is_raised == Some(true) => "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize),
            _ => Some(shown),
        }
    }
}
