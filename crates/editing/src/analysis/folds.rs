//! The blocks that an editor can fold away.

use std::ops::RangeInclusive;

use super::Analysis;

impl Analysis {
    /// The lines of each header with its body, in order. A closer or a further arm stays in view.
    pub fn folds(&self) -> Vec<RangeInclusive<u32>> {
        let (mut folds, mut open, mut last) = (Vec::new(), Vec::new(), 0);
        for line in self.elaborated.layout.iter().filter(|it| self.is_in_main(it.span)) {
            while let Some((_, first)) = open.pop_if(|(depth, _)| *depth >= line.depth) {
                folds.push(first..=last);
            }
            let range = self.main_ruler().range(line.span);
            open.push((line.depth, range.start.line));
            last = range.end.line;
        }
        folds.extend(open.into_iter().map(|(_, first)| first..=last));
        folds.retain(|lines| lines.start() < lines.end());
        folds.sort_by_key(|lines| *lines.start());
        folds
    }
}
