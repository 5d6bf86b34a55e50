//! What a line of wording is for, as far as its English tells.

/// In lower case, with "isn't" as "is not".
pub(super) fn words(text: &str) -> Vec<String> {
    let text = text
        .to_lowercase()
        .replace('’', "'")
        .replace("can't", "can not")
        .replace("cannot", "can not");
    let text = text.replace("won't", "will not").replace("n't", " not");
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

fn has_any(text: &str, signs: &[&str]) -> bool {
    words(text).iter().any(|word| signs.contains(&word.as_str()))
}

/// Whether it asks for input.
pub(super) fn asks(text: &str) -> bool {
    text.trim_end().ends_with(['?', ':', '>'])
        || has_any(
            text,
            &["enter", "input", "type", "give", "choose", "select", "please", "what", "how"],
        )
}

/// Whether it says that an input will not do.
#[rustfmt::skip]
pub(super) fn complains(text: &str) -> bool {
    has_any(text, &[
        "again", "bad", "between", "error", "ignored", "incorrect", "invalid", "must", "not", "only",
        "outside", "range", "reenter", "rejected", "retry", "sorry", "too", "unknown", "wrong",
    ])
}

/// Whether it says that an input was taken.
pub(super) fn acknowledges(text: &str) -> bool {
    has_any(
        text,
        &[
            "accepted", "added", "entered", "recorded", "saved", "stored", "thanks", "thank",
            "typed",
        ],
    )
}
