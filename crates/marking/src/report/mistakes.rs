//! Groups the students who fail alike, or have the same note.

use std::collections::{BTreeMap, HashMap};

use pseudo::internal::wording::list;

use crate::marks::{Marked, Marks};
use crate::verdict::Verdict;

pub(super) struct Mistake<'a> {
    pub(super) students: Vec<&'a Marked>,
    /// Which cases they fail.
    pub(super) cases: String,
    /// What the first of them got wrong.
    pub(super) example: String,
}

impl Marks<'_> {
    /// The commonest first. Cases that wait for review are nobody's mistake yet.
    pub(super) fn mistakes(&self) -> Vec<Mistake<'_>> {
        let (mut mistakes, mut places) = (Vec::<Mistake<'_>>::new(), HashMap::new());
        for marked in &self.submissions {
            let is_failure = |verdict: &Verdict| !verdict.is_pass() && !verdict.is_review();
            let failed: Vec<_> =
                self.results(marked).filter(|(_, result)| is_failure(&result.verdict)).collect();
            let Some((_, first)) = failed.first() else { continue };
            let kind = |verdict: &Verdict| {
                (verdict.name(), verdict.diagnostics().first().map(|it| it.code.clone()))
            };
            let signature: Vec<_> =
                failed.iter().map(|(case, result)| (&case.name, kind(&result.verdict))).collect();
            let wrong_in =
                |verdict: &Verdict| matches!(verdict, Verdict::Wrong(_)).then(|| verdict.summary());
            let place = *places.entry((signature, wrong_in(&first.verdict))).or_insert_with(|| {
                let cases = match failed.len() {
                    all if all > 1 && all == self.scheme.cases.len() => "every case".to_owned(),
                    _ => list(failed.iter().map(|(case, _)| format!("“{}”", case.name)), "and"),
                };
                mistakes.push(Mistake {
                    students: Vec::new(),
                    cases,
                    example: marked.problem(&first.verdict).unwrap_or_default(),
                });
                mistakes.len() - 1
            });
            mistakes[place].students.push(marked);
        }
        mistakes.sort_by_key(|mistake| std::cmp::Reverse(mistake.students.len()));
        mistakes
    }

    /// Each different note, with the students that it is about. The rarest come first.
    pub(super) fn grouped_notes(&self) -> Vec<(&str, Vec<&str>)> {
        let mut groups: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        for marked in &self.submissions {
            marked
                .notes
                .iter()
                .for_each(|note| groups.entry(note).or_default().push(&marked.student));
        }
        let mut groups = Vec::from_iter(groups);
        groups.sort_by_key(|(_, students)| students.len());
        groups
    }

    /// The first case of a student's that waits for review, and what to look at.
    pub(super) fn review(&self, marked: &Marked) -> Option<String> {
        let (case, result) = self.results(marked).find(|(_, result)| result.verdict.is_review())?;
        Some(format!("In “{}”: {}", case.name, result.verdict.summary()?))
    }

    /// Such as `3/5`, or `3/5 (+2?)` if two more wait for review.
    pub(super) fn score(&self, marked: &Marked) -> String {
        let score = format!("{}/{}", self.earned(marked), self.scheme.total());
        match self.pending(marked) {
            0 => score,
            pending => format!("{score} (+{pending}?)"),
        }
    }
}
