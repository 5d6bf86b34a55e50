//! An open random-access file. Its records are held in memory, and changes are added to its log.
//!
//! Nothing within the log is ever written over, and the header is changed only after what it will
//! point to has been written. So a write that is cut short leaves the file as it was before.

use std::collections::BTreeMap;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;

use super::layout::{self, ENTRY_OVERHEAD, FormatError, HEADER_BYTES};
use super::{Attempt, BUFFER_BYTES};
use crate::env::Env;
use crate::ops::BYTES_PER_WORK;
use crate::{File, FileMode};

/// The memory that a record takes beyond its entry's size, roughly.
const INDEX_OVERHEAD: usize = 48;

/// A log is rewritten when its outdated entries outweigh the rest by this much.
const TOLERATED_WASTE: u64 = 1 << 16;

pub(super) struct RecordFile {
    file: Box<dyn File>,
    log: Range<u64>,
    /// Entries that are not yet in the log.
    waiting: Vec<u8>,
    records: BTreeMap<u64, Box<[u8]>>,
    /// The size of a log of just those records.
    live_bytes: usize,
    /// Of the next record to be read or written.
    pub(super) address: u64,
}

impl RecordFile {
    /// An empty file is given a header. Any other is only read.
    pub(super) fn open(env: &mut Env<'_>, name: &str, file: Box<dyn File>) -> Attempt<RecordFile> {
        let (log, waiting, records) = (HEADER_BYTES..HEADER_BYTES, Vec::new(), BTreeMap::new());
        let mut this = RecordFile { file, log, waiting, records, live_bytes: 0, address: 0 };
        let length = this.file.seek(SeekFrom::End(0))?;
        if length == 0 {
            env.meter.output(HEADER_BYTES as usize)?;
            // Part of a header would be taken for damage, so the file is emptied again.
            this.commit(this.log.clone())
                .inspect_err(|_| drop(env.host.open(name, FileMode::Write)))?;
            return Ok(this);
        }
        this.log = layout::read_header(&this.read(env, 0..length.min(HEADER_BYTES))?)?;
        if this.log.end > length {
            return Err(FormatError::Damaged.into());
        }
        let log = this.read(env, this.log.clone())?;
        let mut rest = &log[..];
        while !rest.is_empty() {
            let (address, record) = layout::read_entry(&mut rest)?;
            env.heap.reserve(log.len() + this.owned_bytes() + record.len())?;
            env.work(1 + record.len() / BYTES_PER_WORK)?;
            this.remember(address, record.into());
        }
        env.heap.charge(this.owned_bytes());
        Ok(this)
    }

    fn read(&mut self, env: &Env<'_>, offsets: Range<u64>) -> Attempt<Vec<u8>> {
        let length = usize::try_from(offsets.end - offsets.start).unwrap_or(usize::MAX);
        env.heap.reserve(length)?;
        let mut bytes = vec![0; length];
        self.file.seek(SeekFrom::Start(offsets.start))?;
        self.file.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    pub(super) fn owned_bytes(&self) -> usize {
        self.live_bytes + self.records.len() * INDEX_OVERHEAD
    }

    fn remember(&mut self, address: u64, record: Box<[u8]>) {
        self.live_bytes += ENTRY_OVERHEAD + record.len();
        let old = self.records.insert(address, record);
        self.live_bytes -= old.map_or(0, |old| ENTRY_OVERHEAD + old.len());
    }

    /// `None` is an empty slot.
    pub(super) fn current(&self) -> Option<&[u8]> {
        self.records.get(&self.address).map(|record| &record[..])
    }

    pub(super) fn move_on(&mut self) {
        self.address = self.address.saturating_add(1);
    }

    pub(super) fn put(&mut self, env: &mut Env<'_>, record: Vec<u8>) -> Attempt<()> {
        let entry_bytes = ENTRY_OVERHEAD + record.len();
        env.heap.reserve_text(2 * entry_bytes + INDEX_OVERHEAD)?;
        env.meter.output(entry_bytes)?;
        env.heap.charge(entry_bytes + INDEX_OVERHEAD);
        layout::write_entry(&mut self.waiting, self.address, &record);
        self.remember(self.address, record.into());
        self.move_on();
        if self.waiting.len() >= BUFFER_BYTES {
            self.flush()?;
        }
        Ok(())
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        if self.waiting.is_empty() {
            return Ok(());
        }
        self.file.seek(SeekFrom::Start(self.log.end))?;
        self.file.write_all(&self.waiting)?;
        self.commit(self.log.start..self.log.end + self.waiting.len() as u64)?;
        self.waiting = Vec::new();
        if self.log.end - HEADER_BYTES > 2 * self.live_bytes as u64 + TOLERATED_WASTE {
            // The start of the file is not free to be written until the log has moved off it.
            self.rewrite_at(self.log.end)?;
            self.rewrite_at(HEADER_BYTES)?;
        }
        Ok(())
    }

    fn rewrite_at(&mut self, start: u64) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(start))?;
        let mut entries = Vec::new();
        for (&address, record) in &self.records {
            layout::write_entry(&mut entries, address, record);
            if entries.len() >= BUFFER_BYTES {
                self.file.write_all(&entries)?;
                entries.clear();
            }
        }
        self.file.write_all(&entries)?;
        self.commit(start..start + self.live_bytes as u64)
    }

    fn commit(&mut self, log: Range<u64>) -> io::Result<()> {
        self.file.flush()?;
        self.file.rewind()?;
        self.file.write_all(&layout::header(&log))?;
        self.log = log;
        self.file.flush()
    }
}
