//! Text files, a line at a time.

use std::io::{self, Read, Seek, SeekFrom, Write};

use pseudo_source::{Guess, LineDecoder, Utf16};

use super::{Attempt, BUFFER_BYTES};
use crate::File;
use crate::env::Env;
use crate::ops::BYTES_PER_WORK;
use crate::value::Value;

pub(super) struct Reader {
    file: Box<dyn File>,
    decoder: LineDecoder,
    /// A line that has been looked at, but not taken.
    next: Option<String>,
    /// Whether the line being read has bytes that may grow as they are decoded.
    may_grow: bool,
}

impl Reader {
    pub(super) fn new(file: Box<dyn File>) -> Reader {
        Reader { file, decoder: LineDecoder::default(), next: None, may_grow: false }
    }

    pub(super) fn owned_bytes(&self) -> usize {
        self.decoder.pending() + self.next.as_ref().map_or(0, String::len)
    }

    pub(super) fn guess(&self) -> Option<Guess> {
        self.decoder.guess()
    }

    pub(super) fn peek(&mut self, env: &mut Env<'_>) -> Attempt<Option<&str>> {
        while self.next.is_none() {
            self.next = self.decoder.next_line();
            if self.next.is_some() || self.decoder.has_ended() {
                self.may_grow = false;
                break;
            }
            self.read_piece(env)?;
        }
        Ok(self.next.as_deref())
    }

    fn read_piece(&mut self, env: &mut Env<'_>) -> Attempt<()> {
        /// How many bytes of UTF-8 one byte of another encoding can become.
        const MOST_GROWTH: usize = 3;
        let so_far = self.decoder.pending();
        if so_far >= BUFFER_BYTES {
            env.heap.hold(BUFFER_BYTES)?;
            env.heap.reserve_text(if self.may_grow {
                so_far.saturating_mul(MOST_GROWTH)
            } else {
                0
            })?;
        }
        env.work(BUFFER_BYTES / BYTES_PER_WORK)?;
        let mut bytes = [0; BUFFER_BYTES];
        match self.file.read(&mut bytes) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => env.meter.poll(env.host)?,
            length => {
                let piece = &bytes[..length?];
                self.may_grow |= !piece.is_ascii();
                self.decoder.feed(piece);
            }
        }
        Ok(())
    }

    pub(super) fn take_line(&mut self, env: &mut Env<'_>) -> Attempt<Option<Value>> {
        let bytes = self.peek(env)?.map_or(0, str::len);
        env.heap.reserve_text(bytes)?;
        Ok(self.next.take().map(|line| env.heap.add_text(line)).transpose()?)
    }
}

pub(super) struct Writer {
    file: Box<dyn File>,
    waiting: Vec<u8>,
    /// These three are as in the file that is being added to.
    utf16: Option<Utf16>,
    guess: Option<Guess>,
    line_end: &'static str,
    /// Whether the file ends part of the way through a line.
    is_mid_line: bool,
}

impl Writer {
    pub(super) fn new(file: Box<dyn File>) -> Writer {
        let waiting = Vec::new();
        Writer { file, waiting, utf16: None, guess: None, line_end: "\n", is_mid_line: false }
    }

    /// Only the two ends of the file are looked at, since a program may open it for every line.
    pub(super) fn appending(mut file: Box<dyn File>) -> io::Result<Writer> {
        const SAMPLE: u64 = BUFFER_BYTES as u64;
        let length = file.seek(SeekFrom::End(0))?;
        let mut sample_at = |offset| {
            let mut sample = Vec::with_capacity(BUFFER_BYTES);
            file.seek(SeekFrom::Start(offset))?;
            (&mut file).take(SAMPLE).read_to_end(&mut sample).map(|_| sample)
        };
        let (start, end) = (sample_at(0)?, sample_at(length.saturating_sub(SAMPLE))?);
        file.seek(SeekFrom::End(0))?;

        let utf16 = Utf16::of(&start);
        let encoded = |text| encode(text, utf16).collect::<Vec<u8>>();
        let line_ends = ["\r\n", "\n", "\r"].map(|text| (text, encoded(text)));
        let line_end_of = |bytes: &[u8]| line_ends.iter().find(|(_, end)| bytes.ends_with(end));
        let last = (0..=end.len()).rev().find_map(|at| line_end_of(&end[..at]));
        let has_text = !start.is_empty() && start != encoded("\u{feff}");
        let guess = match utf16 {
            Some(_) => None,
            None if length <= SAMPLE => Guess::of(&start),
            None => Guess::from_ends(&start, &end),
        };
        Ok(Writer {
            utf16,
            guess,
            line_end: last.map_or("\n", |&(text, _)| text),
            is_mid_line: has_text && line_end_of(&end).is_none(),
            ..Writer::new(file)
        })
    }

    pub(super) fn guess(&self) -> Option<Guess> {
        self.guess
    }

    pub(super) fn write_line(&mut self, line: &str) -> io::Result<()> {
        let guessed = self.guess.map(|guess| guess.encode(line).ok_or_else(|| lacking(guess)));
        let guessed = guessed.transpose()?;
        if std::mem::take(&mut self.is_mid_line) {
            self.add_text(self.line_end)?;
        }
        match guessed {
            Some(bytes) => self.add(&bytes)?,
            None => self.add_text(line)?,
        }
        self.add_text(self.line_end)?;
        if self.waiting.len() < BUFFER_BYTES { Ok(()) } else { self.flush() }
    }

    fn add_text(&mut self, text: &str) -> io::Result<()> {
        match self.utf16 {
            None => self.add(text.as_bytes()),
            Some(_) => encode(text, self.utf16).try_for_each(|byte| self.add(&[byte])),
        }
    }

    /// Only a very long line is written in parts, so that no copy of it is needed.
    fn add(&mut self, bytes: &[u8]) -> io::Result<()> {
        for piece in bytes.chunks(BUFFER_BYTES) {
            if self.waiting.len() >= 2 * BUFFER_BYTES {
                self.flush()?;
            }
            self.waiting.extend_from_slice(piece);
        }
        Ok(())
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        // After an error some may have been written, so none of it is tried again.
        let written = self.file.write_all(&self.waiting);
        self.waiting.clear();
        written.and_then(|()| self.file.flush())
    }
}

fn lacking(guess: Guess) -> io::Error {
    io::Error::other(format!(
        "it seems to be in {guess}, which cannot hold this line, so save it as UTF-8 first"
    ))
}

fn encode(text: &str, utf16: Option<Utf16>) -> Box<dyn Iterator<Item = u8> + '_> {
    match utf16 {
        None => Box::new(text.bytes()),
        Some(Utf16::LittleEndian) => Box::new(text.encode_utf16().flat_map(u16::to_le_bytes)),
        Some(Utf16::BigEndian) => Box::new(text.encode_utf16().flat_map(u16::to_be_bytes)),
    }
}
