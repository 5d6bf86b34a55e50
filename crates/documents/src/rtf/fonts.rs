//! The font table of a Rich Text document, which says what its bytes mean.

use std::collections::HashMap;

use encoding_rs::Encoding;

use crate::symbols::Typeface;

#[derive(Default)]
struct Font {
    /// Until its `;` is read.
    name: String,
    typeface: Typeface,
    code_page: Option<i32>,
}

#[derive(Default)]
pub(super) struct Fonts {
    fonts: HashMap<i32, Font>,
    pub(super) default_font: i32,
    pub(super) default_code_page: Option<i32>,
}

impl Fonts {
    pub(super) fn add_to_name(&mut self, font: i32, bytes: &[u8]) {
        let font = self.fonts.entry(font).or_default();
        font.name.push_str(&String::from_utf8_lossy(bytes));
        if bytes.contains(&b';') {
            font.typeface = Typeface::named(&std::mem::take(&mut font.name));
        }
    }

    pub(super) fn set_character_set(&mut self, font: i32, character_set: i32) {
        self.fonts.entry(font).or_default().code_page = match character_set {
            0 => Some(1252),
            77 => Some(10000),
            128 => Some(932),
            129 => Some(949),
            134 => Some(936),
            136 => Some(950),
            161 => Some(1253),
            162 => Some(1254),
            163 => Some(1258),
            177 => Some(1255),
            178 => Some(1256),
            186 => Some(1257),
            204 => Some(1251),
            222 => Some(874),
            238 => Some(1250),
            _ => None,
        };
    }

    fn get(&self, font: Option<i32>) -> Option<&Font> {
        self.fonts.get(&font.unwrap_or(self.default_font))
    }

    pub(super) fn typeface(&self, font: Option<i32>) -> Typeface {
        self.get(font).map(|it| it.typeface).unwrap_or_default()
    }

    /// A symbol font's codes are left as they are, for its `Typeface` to show.
    pub(super) fn decode(&self, font: Option<i32>, bytes: &[u8]) -> String {
        if self.typeface(font) != Typeface::Text {
            return bytes.iter().map(|&byte| char::from(byte)).collect();
        }
        let code_page = self.get(font).and_then(|it| it.code_page).or(self.default_code_page);
        match encoding(code_page.unwrap_or(1252)) {
            Some(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
            None => String::from_utf8_lossy(bytes).into_owned(),
        }
    }
}

fn encoding(code_page: i32) -> Option<&'static Encoding> {
    match code_page {
        932 => Some(encoding_rs::SHIFT_JIS),
        936 => Some(encoding_rs::GBK),
        949 => Some(encoding_rs::EUC_KR),
        950 => Some(encoding_rs::BIG5),
        1252 => Some(encoding_rs::WINDOWS_1252),
        10000 => Some(encoding_rs::MACINTOSH),
        _ => Encoding::for_label(format!("windows-{code_page}").as_bytes()),
    }
}
