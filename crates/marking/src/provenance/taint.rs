//! The kinds of place that a value may have come from.

use bitflags::bitflags;

bitflags! {
    #[derive(Clone, Copy, Default, PartialEq, Eq)]
    pub(super) struct Taint: u8 {
        const WORDING = 1;
        /// Input, a file or given data.
        const INPUT = 1 << 1;
        const CONSTANT = 1 << 2;
        const COUNTER = 1 << 3;
        const TALLY = 1 << 4;
        const COMPUTED = 1 << 5;
        /// A branch or an index picked it.
        const CHOSEN = 1 << 6;
    }
}

impl Taint {
    pub(super) fn values(self) -> Taint {
        self - Taint::WORDING - Taint::CHOSEN
    }

    pub(super) fn is_wording(self) -> bool {
        self.contains(Taint::WORDING) && self.values().is_empty()
    }

    pub(super) fn is_mixed(self) -> bool {
        self.contains(Taint::WORDING) && !self.values().is_empty()
    }

    /// After an operation that leaves wording as wording, and makes a result of anything else.
    pub(super) fn changed(self) -> Taint {
        if self.is_wording() { self } else { self | Taint::COMPUTED }
    }
}
