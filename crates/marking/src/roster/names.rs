//! Reads a student's name, and a version's number, from the name of a file or a folder.

/// Words that name the work, and not whoever did it.
#[rustfmt::skip]
const TITLE_WORDS: &[&str] = &[
    "answer", "answers", "assessment", "assignment", "code", "copy", "doc", "document", "draft",
    "ex", "exercise", "file", "files", "final", "homework", "hw", "lab", "main", "my", "new", "of",
    "part", "program", "pseudocode", "q", "question", "solution", "submission", "task", "test",
    "untitled", "v", "version", "week", "work", "worksheet",
];

/// What an operating system or an editor leaves beside a person's files.
pub fn is_litter(path: &str) -> bool {
    path.split('/').any(|name| {
        (name.starts_with('.') && name != "." && name != "..")
            || name.starts_with("~$")
            || ["__macosx", "desktop.ini", "thumbs.db"].contains(&name.to_lowercase().as_str())
    })
}

/// What a teacher may keep among the submissions: cases, a sheet of marks, a question.
pub fn is_paperwork(name: &str) -> bool {
    let (stem, extension) = split_extension(name);
    let is_one_of =
        |names: &[&str], name: &str| names.iter().any(|it| it.eq_ignore_ascii_case(name));
    is_one_of(&["in", "out", "csv", "xlsx", "ods", "toml"], extension)
        || (is_one_of(&["readme", "index"], stem) && is_one_of(&["md", "html"], extension))
}

pub(super) fn split_extension(name: &str) -> (&str, &str) {
    let is_extension = |it: &str| {
        it.len() <= 5 && it.starts_with(|c: char| c.is_ascii_alphanumeric()) && !it.contains(' ')
    };
    name.rsplit_once('.').filter(|(_, extension)| is_extension(extension)).unwrap_or((name, ""))
}

fn words(name: &str) -> impl Iterator<Item = String> {
    name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_lowercase)
}

/// Whether a name says nothing of whose the work is.
pub(super) fn is_generic(name: &str) -> bool {
    words(name).next().is_some() && words(name).all(|word| TITLE_WORDS.contains(&word.as_str()))
}

pub(super) fn has_title_word(name: &str) -> bool {
    words(name).any(|word| word.len() > 1 && TITLE_WORDS.contains(&word.as_str()))
}

/// The name and the number of a student, as Moodle or Canvas puts them before a file's own name.
pub(super) fn enrolled(name: &str) -> Option<(&str, &str)> {
    let is_number = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    if let Some((before, _)) = name.split_once("_assignsubmission_") {
        return Some(
            before.rsplit_once('_').filter(|(_, id)| is_number(id)).unwrap_or((before, "")),
        );
    }
    let mut parts = name.split('_').filter(|part| !part.eq_ignore_ascii_case("late"));
    let (student, id, work) = (parts.next()?, parts.next()?, split_extension(parts.next()?).0);
    let is_canvas = is_number(id)
        && id.len() > 2
        && ((is_number(work) && work.len() > 2) || ["text", "link", "question"].contains(&work));
    is_canvas.then_some((student, id))
}

/// A name without its version, and that version: `essay v2`, `essay (2)`, `Version 2`.
pub(super) fn split_version(stem: &str) -> (&str, Option<u32>) {
    let (unclosed, is_bracketed) =
        stem.strip_suffix(')').map_or((stem, false), |rest| (rest, true));
    let before = unclosed.trim_end_matches(|c: char| c.is_ascii_digit());
    let Ok(version) = unclosed[before.len()..].parse() else { return (stem, None) };
    let is_gap = |c: char| " _-.".contains(c);
    let before = before.trim_end_matches(is_gap);
    let without = |word: &str| {
        let (rest, end) = before.split_at_checked(before.len().checked_sub(word.len())?)?;
        (end.eq_ignore_ascii_case(word) && !rest.ends_with(char::is_alphabetic)).then_some(rest)
    };
    let rest = if is_bracketed {
        before.strip_suffix('(')
    } else {
        ["version", "v", "attempt", "draft"].into_iter().find_map(without)
    };
    rest.map_or((stem, None), |rest| (rest.trim_end_matches(is_gap), Some(version)))
}

/// A key that sorts `case2` before `case10`, and ignores case.
pub fn natural_order(name: &str) -> impl Ord + use<> {
    let lower = name.to_lowercase();
    let runs = lower.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit());
    let key = |run: &[u8]| {
        if run[0].is_ascii_digit() { (b'0', run.len(), run.to_vec()) } else { (run[0], 0, vec![]) }
    };
    (runs.map(key).collect::<Vec<_>>(), name.to_owned())
}
