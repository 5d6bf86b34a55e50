//! JSON messages with a `Content-Length`, as the language server and the debug adapter exchange
//! them. Internal to `pseudo`.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use serde_json::Value;

const LONGEST_HEADER: u64 = 4096;

/// A message, or why it could not be read.
pub type Incoming = Result<Value, String>;

/// Reads standard input on a thread of its own, which shows each message to `preview` as it comes.
pub fn listen(preview: impl Fn(&Value) + Send + 'static) -> io::Result<Receiver<Incoming>> {
    let (sender, inbox) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(incoming) = read(&mut input) {
            incoming.iter().for_each(&preview);
            let _ = sender.send(incoming);
        }
    })?;
    Ok(inbox)
}

pub fn write(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let text = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{text}", text.len())?;
    output.flush()
}

/// The next message, or `None` at the end of the input.
fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() {
            break;
        }
        // What is left of a message of the wrong length may stand before the header.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length else { return Some(Err("it has no Content-Length".into())) };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
    Some(serde_json::from_slice(&body).map_err(|error| error.to_string()))
}
