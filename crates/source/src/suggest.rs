//! Finds the name that a misspelt one was meant to be.

use crate::sorting::sort_by_rank;

/// How unlike a word its suggestions may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Near enough to offer on spelling alone.
    Near,
    /// For a caller that will check each suggestion.
    Far,
}

/// The candidates that are like the word, the most alike first. Case counts least.
pub fn ranked<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
    reach: Reach,
) -> Vec<&'a str> {
    // A hostile program could otherwise make each of many errors search a vast scope.
    const MOST_CANDIDATES: usize = 2000;
    const LONGEST_WORD: usize = 64;
    if word.len() > LONGEST_WORD {
        return Vec::new();
    }
    let lower = word.to_lowercase();
    let mut alike: Vec<(usize, &str)> = Vec::new();
    for candidate in candidates.into_iter().take(MOST_CANDIDATES) {
        let longer = word.len().max(candidate.len());
        let allowed = match reach {
            Reach::Near => longer / 3,
            Reach::Far => (longer + 1) / 3,
        };
        if candidate != word && word.len().abs_diff(candidate.len()) <= allowed {
            let distance = strsim::osa_distance(&lower, &candidate.to_lowercase());
            alike.extend((distance <= allowed.min(3)).then_some((distance, candidate)));
        }
    }
    sort_by_rank(&mut alike, |&(distance, _)| distance as u64);
    alike.into_iter().map(|(_, candidate)| candidate).collect()
}

pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    ranked(word, candidates, Reach::Near).first().copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typos_are_matched_and_unrelated_names_are_not() {
        let names = ["LENGTH", "LEFT", "total", "x"];
        assert_eq!(closest("LENGHT", names), Some("LENGTH"));
        assert_eq!(closest("Total", names), Some("total"));
        assert_eq!(closest("y", names), None);
        assert_eq!(closest("average", names), None);
    }
}
