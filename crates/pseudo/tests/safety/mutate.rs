//! Changes a program a word or a line at a time. The property tests and the fuzz targets share it.

use fastrand::Rng;

const AWKWARD: [&str; 14] = [
    "9223372036854775807",
    "-9223372036854775807",
    "4294967296",
    "-1",
    "0",
    "0.5",
    "\"\"",
    "\"é𝄞\"",
    "é",
    "\u{a0}",
    "\t",
    "\n",
    "\\",
    "\0",
];

/// Words, numbers and single marks, which together make up the text.
fn pieces(text: &str) -> Vec<&str> {
    let joins = |one: &u8, next: &u8| {
        one.is_ascii_alphanumeric() && next.is_ascii_alphanumeric() || next & 0xc0 == 0x80
    };
    text.as_bytes().chunk_by(joins).map(|piece| str::from_utf8(piece).unwrap()).collect()
}

/// Makes one change to a piece or a line, perhaps with something from another program.
pub(crate) fn mutate(source: &str, donor: &str, rng: &mut Rng) -> String {
    let ((comments, code), (_, donor)) = (comments_and_code(source), comments_and_code(donor));
    format!("{}\n{comments}", change(code.trim_end(), &donor, rng))
}

/// A change to a comment would be wasted.
fn comments_and_code(source: &str) -> (String, String) {
    source.split_inclusive('\n').partition(|line| line.starts_with("//") || line.starts_with("##"))
}

fn change(text: &str, donor: &str, rng: &mut Rng) -> String {
    let split: fn(&str) -> Vec<&str> =
        if rng.bool() { pieces } else { |text| text.split_inclusive('\n').collect() };
    let (mut parts, foreign) = (split(text), split(donor));
    if parts.is_empty() || foreign.is_empty() {
        return donor.to_owned();
    }
    let (here, there) = (rng.usize(..parts.len()), rng.usize(..parts.len()));
    // Like for like gets past the parser, to the checks and the run.
    let kind = |part: &str| part.bytes().next().map(|c| (c.is_ascii_digit(), c >= b'A', c == b' '));
    let alike = parts.iter().filter(|part| kind(part) == kind(parts[here]));
    let alike = rng.choice(alike.copied().collect::<Vec<_>>()).unwrap();
    let number = (here..parts.len()).find(|&at| parts[at].parse::<u64>().is_ok());
    match rng.u8(..8) {
        0 => drop(parts.remove(here)),
        1 => parts.swap(here, there),
        2 => parts.insert(here, parts[there]),
        3 => parts.insert(here, rng.choice(foreign).unwrap()),
        4 | 5 => parts[number.unwrap_or(here)] = rng.choice(AWKWARD).unwrap(),
        _ => parts[here] = alike,
    }
    parts.concat()
}
