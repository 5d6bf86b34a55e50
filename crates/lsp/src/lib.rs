//! The language server: the library's analysis and formatter, in the protocol's terms.
//! Internal to `pseudo`.
//!
//! One thread reads messages and another answers them in order. Diagnostics are published when no
//! message is waiting, so a burst of keystrokes costs one check.

mod client;
mod convert;
mod documents;
mod features;
mod imports;
mod layout;
mod names;
mod server;
mod settings;
mod uri;

use std::io;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use crate::server::Server;

/// How often an idle server looks to see that its editor is still there.
const WATCH_INTERVAL: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The editor asked the server to shut down before it left.
    ShutDown,
    Abrupt,
}

/// Serves one editor over standard input and output, until it leaves or its process ends.
pub fn serve(editor_process: Option<u32>) -> io::Result<Ending> {
    let inbox = pseudo_framing::listen(|_| {})?;
    let (mut server, mut out) = (Server::default(), io::stdout().lock());
    server.client.watch(editor_process);
    loop {
        let first = match inbox.recv_timeout(WATCH_INTERVAL) {
            Ok(first) => first,
            Err(RecvTimeoutError::Timeout) if !server.client.has_died() => continue,
            Err(_) => return Ok(server.ending()),
        };
        for incoming in [first].into_iter().chain(inbox.try_iter()) {
            if incoming.as_ref().is_ok_and(|message| message["method"] == "exit") {
                return Ok(server.ending());
            }
            server.take(incoming);
            server.send(&mut out)?;
        }
        server.publish_diagnostics();
        server.send(&mut out)?;
    }
}
