//! Tells the older code pages apart.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1252};

use crate::guess::is_line_end;

/// The detector is slow, and more bytes than this do not change its answer.
const SAMPLE_BYTES: usize = 4 << 10;

pub(crate) fn of(bytes: &[u8]) -> &'static Encoding {
    by_arrow(bytes).unwrap_or_else(|| by_letters(bytes))
}

/// The East Asian code pages have an arrow, which may be a program's only non-ASCII character.
fn by_arrow(bytes: &[u8]) -> Option<&'static Encoding> {
    [GBK, BIG5, SHIFT_JIS, EUC_KR].into_iter().find(|encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        text.is_some_and(|text| text.contains('←'))
    })
}

fn by_letters(bytes: &[u8]) -> &'static Encoding {
    let lines = bytes.split_inclusive(is_line_end).filter(|line| str::from_utf8(line).is_err());
    let sample: Vec<u8> = lines.flatten().copied().take(SAMPLE_BYTES).collect();
    // On as little text as a program has, the detector alone takes `£5` for `Ł5`.
    if looks_western(&WINDOWS_1252.decode_without_bom_handling(&sample).0) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < SAMPLE_BYTES);
    detector.guess(None, Utf8Detection::Deny)
}

/// Whether text that was read as Windows-1252 shows none of the signs of another code page.
fn looks_western(text: &str) -> bool {
    let is_punctuation = |c| "\u{a0}\u{ad}‘’“”„«»´·–—…×÷°".contains(c);
    let is_special = |c: char| !c.is_ascii() && !is_punctuation(c);
    let is_letter = |c: char| c.is_alphabetic() && !"ªºµ".contains(c);
    let is_vowel =
        |c: char| "àáâãäèéêëìíîïòóôõöùúûü".contains(c.to_lowercase().next().unwrap_or(c));
    // `Привет` reads as `Ïðèâåò`, `był` as `by³`, and `yaşı` as `yaþý`.
    let is_other_script = |three: &[char]| {
        three.iter().all(|&c| is_special(c)) && three.iter().any(|&c| c != three[0] && !is_vowel(c))
    };
    let has_sign_in_word = |three: &[char]| {
        let is_sign = is_special(three[2]) && !is_letter(three[2]) && !"²®™€£".contains(three[2]);
        is_sign && is_letter(three[0]) && is_letter(three[1])
    };
    let is_rare = |c| matches!(c, '\u{80}'..='\u{9f}') || "ðÐþÞýÝšŠžŽŸƒ".contains(c);
    let characters: Vec<char> = text.chars().collect();
    !text.contains(is_rare)
        && !characters.windows(3).any(|three| is_other_script(three) || has_sign_in_word(three))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_few_western_signs_are_not_taken_for_another_alphabet() {
        for text in
            ["£5", "±1", "naïve", "¼ ¾", "––––––", "«\u{a0}boîte\u{a0}»", "Forlì", "não", "áéíóú"]
        {
            let line = format!("OUTPUT \"{text}\"");
            assert_eq!(of(&WINDOWS_1252.encode(&line).0), WINDOWS_1252, "{text}");
        }
    }
}
