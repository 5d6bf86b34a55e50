//! Which parts of a stored container a trace table shows.

use std::collections::HashMap;

use crate::Value;

/// A container with more elements and fields than this gets one column, and not one for each.
const MOST_PARTS: usize = 64;

/// What the table has shown of one call's variables, or of the globals.
#[derive(Clone, Debug, Default)]
pub(super) struct Known {
    texts: HashMap<String, String>,
    /// The places that each container had when it was last stored whole.
    parts: HashMap<String, Vec<String>>,
}

impl Known {
    /// The places to show for a store, and their values. A container shows the parts that changed,
    /// and shows itself whole where those alone would mislead.
    pub(super) fn store(&mut self, place: &str, value: &Value) -> Vec<(String, String)> {
        let mut leaves = Vec::new();
        flatten(place.to_owned(), value, &mut leaves);
        let whole = || (place.to_owned(), value.text.clone());
        if leaves.len() > MOST_PARTS {
            leaves = vec![whole()];
        }
        let places: Vec<String> = leaves.iter().map(|(place, _)| place.clone()).collect();
        let mut lost = self.parts.remove(place).unwrap_or_default();
        lost.retain(|old| !places.contains(old));
        lost.iter().for_each(|old| drop(self.texts.remove(old)));
        leaves.retain(|(at, text)| {
            self.texts.insert(at.clone(), text.clone()).as_ref() != Some(text)
        });
        if places != [place] {
            self.parts.insert(place.to_owned(), places);
            self.texts.remove(place);
        }
        if leaves.is_empty() || !lost.is_empty() {
            leaves.push(whole());
        }
        leaves
    }
}

fn flatten(place: String, value: &Value, leaves: &mut Vec<(String, String)>) {
    if value.parts.is_empty() || value.is_cut {
        return leaves.push((place, value.text.clone()));
    }
    for (path, part) in &value.parts {
        flatten(format!("{place}{path}"), part, leaves);
    }
}
