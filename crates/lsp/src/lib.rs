//! The language server: the library's analysis and formatter, in the protocol's terms.
//! Internal to `pseudo`.
//!
//! One thread reads messages and another answers them in order. Diagnostics are published when no
//! message is waiting, so a burst of keystrokes costs one check.

mod convert;
mod documents;
mod features;
mod imports;
mod server;
mod uri;

use std::io::{self, ErrorKind};
use std::sync::mpsc;
use std::thread;

use lsp_server::Message;

use crate::server::Server;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The editor asked the server to shut down before it left.
    ShutDown,
    Abrupt,
}

/// Serves one editor over standard input and output, until it leaves.
pub fn serve() -> io::Result<Ending> {
    let (sender, inbox) = mpsc::channel();
    thread::Builder::new().spawn(move || read_messages(&sender))?;
    let (mut server, mut out) = (Server::default(), io::stdout().lock());
    while let Ok(first) = inbox.recv() {
        for message in [first].into_iter().chain(inbox.try_iter()) {
            match message {
                Message::Request(request) => {
                    Message::from(server.answer(request)).write(&mut out)?
                }
                Message::Notification(notice) if notice.method == "exit" => {
                    return Ok(server.ending());
                }
                Message::Notification(notice) => server.take_notice(notice),
                Message::Response(_) => {}
            }
        }
        server.news().into_iter().try_for_each(|notice| Message::from(notice).write(&mut out))?;
    }
    Ok(server.ending())
}

/// Passes over a malformed message, at which `Connection::stdio` would stop reading.
fn read_messages(sender: &mpsc::Sender<Message>) {
    let mut input = io::stdin().lock();
    loop {
        match Message::read(&mut input) {
            Ok(Some(message)) => drop(sender.send(message)),
            Err(error) if error.kind() == ErrorKind::InvalidData => {}
            Ok(None) | Err(_) => return,
        }
    }
}
