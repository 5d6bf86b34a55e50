//! Standard output and standard error, in a wait that Ctrl-C or the time limit can end.

use std::io::{self, ErrorKind, Write};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::{PATIENCE_MILLISECONDS, interrupt};

/// A reader that takes anything within this time is only slow, and is waited for.
const GRACE: Duration = Duration::from_millis(500);

static DEADLINE: Mutex<Option<Instant>> = Mutex::new(None);

/// Sets when the run's time is up.
pub(crate) fn set_deadline(deadline: Option<Instant>) {
    *DEADLINE.lock().unwrap_or_else(PoisonError::into_inner) = deadline;
}

fn is_time_to_stop() -> bool {
    let deadline = *DEADLINE.lock().unwrap_or_else(PoisonError::into_inner);
    interrupt::is_pending() || deadline.is_some_and(|deadline| Instant::now() > deadline)
}

/// Unbuffered. Once it is time to stop, a write that is blocked fails with [`ErrorKind::TimedOut`].
pub(crate) struct Stream<S> {
    sink: Sink<S>,
    blocked_since: Option<Instant>,
}

impl<S: Standard> Stream<S> {
    pub(crate) fn new(stream: S) -> Stream<S> {
        Stream { sink: Sink::new(stream), blocked_since: None }
    }
}

impl<S: Standard> Write for Stream<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        loop {
            if let Some(written) = self.sink.offer(bytes) {
                self.blocked_since = None;
                return written;
            }
            let since = self.blocked_since.get_or_insert_with(Instant::now);
            if since.elapsed() > GRACE && is_time_to_stop() {
                return Err(ErrorKind::TimedOut.into());
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(unix)]
use polled::{Sink, Standard};
#[cfg(not(unix))]
use threaded::{Sink, Standard};

#[cfg(unix)]
mod polled {
    use std::io;
    pub(crate) use std::os::fd::AsFd as Standard;

    use nix::poll::{PollFd, PollFlags, poll};
    use nix::sys::stat::{SFlag, fstat};

    /// What a pipe that has any room is sure to take without blocking.
    const PIECE_BYTES: usize = nix::libc::PIPE_BUF;

    pub(crate) struct Sink<S> {
        stream: S,
        is_file: Option<bool>,
    }

    impl<S: Standard> Sink<S> {
        pub(crate) fn new(stream: S) -> Sink<S> {
            Sink { stream, is_file: None }
        }

        /// Writes some of the bytes, if there is room soon.
        pub(crate) fn offer(&mut self, mut bytes: &[u8]) -> Option<io::Result<usize>> {
            if bytes.len() > PIECE_BYTES && !self.is_file() {
                bytes = &bytes[..PIECE_BYTES];
            }
            let room = PollFd::new(self.stream.as_fd(), PollFlags::POLLOUT);
            match poll(&mut [room], super::PATIENCE_MILLISECONDS) {
                Ok(0) | Err(nix::Error::EINTR) => None,
                _ => Some(nix::unistd::write(&self.stream, bytes).map_err(io::Error::from)),
            }
        }

        fn is_file(&mut self) -> bool {
            *self.is_file.get_or_insert_with(|| {
                let mode = fstat(&self.stream).map_or(0, |status| status.st_mode);
                SFlag::from_bits_truncate(mode) & SFlag::S_IFMT == SFlag::S_IFREG
            })
        }
    }
}

/// A write cannot be given a time limit here, so another thread makes it.
#[cfg(not(unix))]
mod threaded {
    use std::io::{self, Write};
    use std::marker::PhantomData;
    use std::sync::mpsc::{Receiver, Sender, channel};
    use std::time::Duration;

    const PIECE_BYTES: usize = 64 << 10;

    pub(crate) trait Standard: Write + Send + 'static {}

    impl<S: Write + Send + 'static> Standard for S {}

    pub(crate) struct Sink<S> {
        pieces: Sender<Vec<u8>>,
        answers: Receiver<io::Result<usize>>,
        is_writing: bool,
        stream: PhantomData<S>,
    }

    impl<S: Standard> Sink<S> {
        pub(crate) fn new(mut stream: S) -> Sink<S> {
            let ((pieces, to_write), (written, answers)) = (channel::<Vec<u8>>(), channel());
            std::thread::spawn(move || {
                for piece in to_write {
                    let result = stream.write_all(&piece).and_then(|()| stream.flush());
                    let _ = written.send(result.map(|()| piece.len()));
                }
            });
            Sink { pieces, answers, is_writing: false, stream: PhantomData }
        }

        /// Writes some of the bytes, if that is soon done. Until it is, the same must be offered.
        pub(crate) fn offer(&mut self, bytes: &[u8]) -> Option<io::Result<usize>> {
            if !std::mem::replace(&mut self.is_writing, true) {
                let _ = self.pieces.send(bytes[..bytes.len().min(PIECE_BYTES)].to_vec());
            }
            let patience = Duration::from_millis(super::PATIENCE_MILLISECONDS.into());
            let written = self.answers.recv_timeout(patience).ok()?;
            self.is_writing = false;
            Some(written.map(|length| length.min(bytes.len())))
        }
    }
}
