//! Ctrl-C and the other requests to stop, as flags that a run can look at.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Once};

use signal_hook::consts::SIGINT;
use signal_hook::flag;

type Flag = LazyLock<Arc<AtomicBool>>;

static PRESSED: Flag = Flag::new(Arc::default);
/// By SIGTERM or SIGHUP, after which even the REPL must leave.
static TERMINATED: Flag = Flag::new(Arc::default);
static IDLE: Flag = Flag::new(Arc::default);

/// From now on, a request to stop is only noted. One that cannot be caught ends the process.
pub(crate) fn catch() {
    static CAUGHT: Once = Once::new();
    CAUGHT.call_once(|| {
        let _ = flag::register(SIGINT, Arc::clone(&PRESSED));
        #[cfg(unix)]
        catch_termination(signal_hook::consts::SIGTERM);
    });
}

/// Catches SIGHUP too. That takes time, so it waits until a run has something to lose.
pub(crate) fn catch_hangup() {
    #[cfg(unix)]
    {
        static CAUGHT: Once = Once::new();
        CAUGHT.call_once(|| {
            if heeds_hangup() {
                catch_termination(signal_hook::consts::SIGHUP);
            }
        });
    }
}

#[cfg(unix)]
fn catch_termination(signal: std::ffi::c_int) {
    let _ = flag::register_conditional_default(signal, Arc::clone(&IDLE));
    let _ = flag::register(signal, Arc::clone(&TERMINATED));
}

/// Whether SIGHUP would end the process. Under `nohup` it is ignored, and must stay so.
#[cfg(unix)]
fn heeds_hangup() -> bool {
    use std::io::{IsTerminal, stderr};

    let by_status = || {
        let status = std::fs::read_to_string("/proc/self/status").ok()?;
        let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
        Some(u128::from_str_radix(ignored.trim(), 16).ok()? & 1 == 0)
    };
    // Only Linux tells, but `nohup` never leaves standard error on a terminal.
    by_status().unwrap_or_else(|| stderr().is_terminal())
}

/// Makes a write past the system's limit on a file's size fail, and not end the process.
pub(crate) fn survive_size_limit() {
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

/// Forgets a Ctrl-C that has been dealt with.
pub(crate) fn clear() {
    PRESSED.store(false, Relaxed);
}

pub(crate) fn is_pending() -> bool {
    PRESSED.load(Relaxed) || is_terminated()
}

pub(crate) fn is_terminated() -> bool {
    TERMINATED.load(Relaxed)
}

/// Makes a wait that cannot look at the flags. Nothing may be unsaved: SIGTERM ends it at once.
pub(crate) fn while_idle<T>(wait: impl FnOnce() -> T) -> T {
    IDLE.store(true, Relaxed);
    let result = wait();
    IDLE.store(false, Relaxed);
    result
}

/// Holds signals back until a short job is done.
pub(crate) fn postponed<T>(job: impl FnOnce() -> T) -> T {
    #[cfg(unix)]
    let before =
        nix::sys::signal::SigSet::all().thread_swap_mask(nix::sys::signal::SigmaskHow::SIG_BLOCK);
    let result = job();
    #[cfg(unix)]
    let _ = before.and_then(|mask| mask.thread_set_mask());
    result
}
