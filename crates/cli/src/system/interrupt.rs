//! Ctrl-C, as a flag that a run can look at.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

static PRESSED: OnceLock<Arc<AtomicBool>> = OnceLock::new();

pub(crate) fn catch() {
    PRESSED.get_or_init(|| {
        let flag = Arc::default();
        // If this fails, Ctrl-C ends the process as it did before.
        let _ = signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&flag));
        // A write past the system's limit on a file's size then fails, and does not end the process.
        #[cfg(unix)]
        let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
        flag
    });
}

/// Forgets a press that has been dealt with.
pub(crate) fn clear() {
    PRESSED.get().inspect(|flag| flag.store(false, Ordering::Relaxed));
}

pub(crate) fn is_pending() -> bool {
    PRESSED.get().is_some_and(|flag| flag.load(Ordering::Relaxed))
}
