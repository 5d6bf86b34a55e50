//! An editor's end of the pipes to one of the servers.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Child;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::Value;

use crate::scratch::Scratch;

pub(crate) struct Editor {
    pub(crate) server: Child,
    inbox: Receiver<Value>,
    /// What has come and has not been waited for.
    pub(crate) passed: Vec<Value>,
}

impl Editor {
    pub(crate) fn start(scratch: &Scratch, arguments: &str) -> Editor {
        let mut server = scratch.command(arguments).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, inbox) = mpsc::channel();
        std::thread::spawn(move || {
            let mut header = String::new();
            while output.read_line(&mut header).unwrap() + output.read_line(&mut header).unwrap()
                > 0
            {
                let length = header.trim().strip_prefix("Content-Length: ").unwrap();
                let mut body = vec![0; length.parse().unwrap()];
                output.read_exact(&mut body).unwrap();
                let _ = sender.send(serde_json::from_slice(&body).unwrap());
                header.clear();
            }
        });
        Editor { server, inbox, passed: Vec::new() }
    }

    pub(crate) fn send(&mut self, message: impl ToString) {
        let text = message.to_string();
        self.send_bytes(&format!("Content-Length: {}\r\n\r\n{text}", text.len()));
    }

    pub(crate) fn send_bytes(&mut self, text: &str) {
        self.server.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
    }

    #[track_caller]
    pub(crate) fn wait_for(&mut self, fits: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.passed.iter().position(&fits) {
                return self.passed.remove(index);
            }
            match self.inbox.recv_timeout(Duration::from_secs(60)) {
                Ok(message) => self.passed.push(message),
                Err(error) => panic!("{error}, after {:#?}", self.passed),
            }
        }
    }

    /// Closes the server's input, and gives its exit code.
    pub(crate) fn leave(&mut self) -> Option<i32> {
        let status = self.server.wait().unwrap();
        self.passed.extend(self.inbox.iter());
        status.code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
