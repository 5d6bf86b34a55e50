//! The debug adapter: the debugger's moves and snapshots, in the Debug Adapter Protocol's terms.
//! Internal to `pseudo`.
//!
//! One thread reads requests. Another answers them, and runs the program in slices between them.

mod adapter;
mod client;
mod inspection;
mod launch;
mod places;
mod session;

use std::io;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use crate::adapter::Adapter;
pub use crate::launch::{Computer, Launch, Refusal};
pub use pseudo_debugger::Setting;

/// How long a signal may go unnoticed while the program is at rest.
const PATIENCE: Duration = Duration::from_millis(100);

/// Serves one editor over standard input and output, until it leaves. However that happens, the
/// files that the program has written are saved.
pub fn serve(computer: impl Computer + 'static) -> io::Result<()> {
    let is_ending = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&is_ending);
    // One step may be long, so a request to end interrupts it from the reading thread.
    let inbox = pseudo_framing::listen(move |request| {
        if matches!(request["command"].as_str(), Some("terminate" | "disconnect")) {
            flag.store(true, Ordering::Relaxed);
        }
    })?;
    let mut adapter = Adapter::new(Rc::new(computer), is_ending);
    while adapter.is_wanted() {
        match inbox.recv_timeout(if adapter.is_running() { Duration::ZERO } else { PATIENCE }) {
            Ok(incoming) => adapter.answer(incoming),
            Err(RecvTimeoutError::Timeout) => adapter.run_a_slice(),
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    adapter.end();
    Ok(())
}
