//! Compares the files that a run leaves with those expected.

use std::collections::BTreeMap;

use super::{Shortfall, output};
use crate::sandbox::Ran;
use crate::scheme::Case;

/// The files that a run made, or left other than it found them.
pub(crate) fn changed(case: &Case, ran: &Ran) -> BTreeMap<String, Vec<u8>> {
    let is_changed = |(name, bytes): &(&String, &Vec<u8>)| {
        let mut before = case.files.iter().filter(|(given, _)| is_same_name(given, name));
        before.next().is_none_or(|(_, text)| text.as_bytes() != &bytes[..])
    };
    ran.files.iter().filter(is_changed).map(|(name, bytes)| (name.clone(), bytes.clone())).collect()
}

pub(crate) fn judge(expected: &BTreeMap<String, Vec<u8>>, ran: &Ran) -> Option<Shortfall> {
    expected.iter().find_map(|(name, wanted)| {
        let Some(left) = left_in(ran, name) else {
            return Some(Shortfall::wrong(format!("It does not make the file `{name}`")));
        };
        match (str::from_utf8(wanted), str::from_utf8(left)) {
            (Ok(wanted), Ok(left)) if !wanted.contains('\0') => {
                output::difference(&format!("`{name}`"), wanted, left).map(Shortfall::Wrong)
            }
            _ => (wanted != left).then(|| {
                Shortfall::wrong(format!("The records in `{name}` are not those expected"))
            }),
        }
    })
}

/// What the teacher may want to know, though it costs no marks.
pub(crate) fn notes(case: &Case, expected: &BTreeMap<String, Vec<u8>>, ran: &Ran) -> Vec<String> {
    let is_other = |name: &String| !expected.keys().any(|wanted| is_same_name(wanted, name));
    let others = changed(case, ran)
        .into_keys()
        .filter(is_other)
        .map(|name| format!("It also writes `{name}`."));
    let open = ran.left_open.iter().map(|name| format!("It leaves `{name}` open."));
    others.chain(open).take(5).collect()
}

pub(crate) fn left_in<'a>(ran: &'a Ran, name: &str) -> Option<&'a Vec<u8>> {
    ran.files.iter().find(|(own, _)| is_same_name(own, name)).map(|(_, bytes)| bytes)
}

fn is_same_name(one: &str, other: &str) -> bool {
    let standard = |name: &str| name.replace('\\', "/").trim_start_matches("./").to_lowercase();
    standard(one) == standard(other)
}
