//! Intervals of whole numbers, whose upper end may depend on an undeclared name.

/// A number, added to the value of an undeclared name if there is one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Limit {
    pub(super) offset: i64,
    /// A position among the undeclared names.
    pub(super) name: Option<usize>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Interval {
    pub(super) low: Option<i64>,
    pub(super) high: Option<Limit>,
}

impl Limit {
    pub(super) fn number(self) -> Option<i64> {
        self.name.is_none().then_some(self.offset)
    }

    pub(super) fn plus(self, more: i64) -> Limit {
        Limit { offset: self.offset.saturating_add(more), ..self }
    }
}

impl Interval {
    pub(super) fn exactly(offset: i64) -> Interval {
        Interval { low: Some(offset), high: Some(Limit { offset, name: None }) }
    }
}
