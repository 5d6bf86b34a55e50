//! Lines of standard input, in a wait that Ctrl-C or the time limit can end.

use std::io::{self, ErrorKind, Read};
use std::time::{Duration, Instant};

use pseudo::Input;
use pseudo::internal::{Guess, LineDecoder};

use super::{PATIENCE_MILLISECONDS, interrupt};

/// Larger than the standard library's buffer, so that no input lies there unseen by a wait.
const PIECE_BYTES: usize = 32 << 10;

#[derive(Default)]
pub(crate) struct Lines {
    decoder: LineDecoder,
    reader: Reader,
}

impl Lines {
    /// A line that has already arrived.
    pub(crate) fn buffered(&mut self) -> Option<String> {
        self.decoder.next_line()
    }

    pub(crate) fn guess(&self) -> Option<Guess> {
        self.decoder.guess()
    }

    pub(crate) fn read(
        &mut self,
        most_bytes: usize,
        longest_wait: Option<Duration>,
    ) -> io::Result<Input> {
        let started = Instant::now();
        loop {
            if let Some(line) = self.decoder.next_line() {
                return Ok(Input::Line(line));
            } else if self.decoder.has_ended() {
                return Ok(Input::End);
            } else if interrupt::is_pending() {
                return Err(ErrorKind::Interrupted.into());
            } else if longest_wait.is_some_and(|longest| started.elapsed() > longest) {
                return Err(ErrorKind::TimedOut.into());
            } else if self.decoder.pending() > most_bytes {
                self.decoder.feed(&[]);
            } else if let Some(piece) = self.reader.wait() {
                self.decoder.feed(&piece?);
            }
        }
    }
}

fn read_piece() -> io::Result<Vec<u8>> {
    let mut piece = vec![0; PIECE_BYTES];
    let length = io::stdin().read(&mut piece)?;
    piece.truncate(length);
    Ok(piece)
}

#[cfg(unix)]
#[derive(Default)]
struct Reader {}

#[cfg(unix)]
impl Reader {
    /// The next bytes, if any come soon. No bytes mean the end.
    fn wait(&mut self) -> Option<io::Result<Vec<u8>>> {
        use std::os::fd::AsFd;

        use nix::poll::{PollFd, PollFlags, poll};

        let stdin = io::stdin();
        match poll(&mut [PollFd::new(stdin.as_fd(), PollFlags::POLLIN)], PATIENCE_MILLISECONDS) {
            Ok(0) | Err(nix::Error::EINTR) => None,
            _ => Some(read_piece()),
        }
    }
}

/// A read cannot be given a time limit here, so another thread makes it.
#[cfg(not(unix))]
#[derive(Default)]
struct Reader {
    answer: Option<std::sync::mpsc::Receiver<io::Result<Vec<u8>>>>,
}

#[cfg(not(unix))]
impl Reader {
    fn wait(&mut self) -> Option<io::Result<Vec<u8>>> {
        let answer = self.answer.get_or_insert_with(|| {
            let (sender, receiver) = std::sync::mpsc::channel();
            std::thread::spawn(move || sender.send(read_piece()));
            receiver
        });
        let patience = Duration::from_millis(PATIENCE_MILLISECONDS.into());
        let piece = answer.recv_timeout(patience).ok()?;
        self.answer = None;
        Some(piece)
    }
}
