//! The bytes of a random-access file, as `docs/random-files.md` sets them out: a header, and a log
//! of entries between the two offsets that it gives.

use std::fmt;
use std::ops::Range;

const MAGIC: &[u8; 8] = b"\x89PSREC\r\n";
const VERSION: u32 = 1;
pub(super) const HEADER_BYTES: u64 = 32;

/// An entry's address, length and checksum.
pub(super) const ENTRY_OVERHEAD: usize = 16;

/// Why a file cannot be used. It prints as what follows the file's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FormatError {
    Foreign,
    Newer(u32),
    Damaged,
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            FormatError::Foreign => f.write_str("is not a random-access file"),
            FormatError::Newer(version) => {
                write!(f, "is in format {version}, but this pseudo reads only format {VERSION}")
            }
            FormatError::Damaged => {
                f.write_str("is damaged: part of it is missing or has been changed")
            }
        }
    }
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Result<[u8; N], FormatError> {
    let (taken, rest) = bytes.split_first_chunk().ok_or(FormatError::Damaged)?;
    *bytes = rest;
    Ok(*taken)
}

/// Takes the checksum of all that has been taken since `start`.
fn verify(start: &[u8], rest: &mut &[u8]) -> Result<(), FormatError> {
    let checksum = crc32fast::hash(&start[..start.len() - rest.len()]);
    if take(rest)? == checksum.to_le_bytes() { Ok(()) } else { Err(FormatError::Damaged) }
}

fn add_checksum(out: &mut Vec<u8>, from: usize) {
    out.extend(crc32fast::hash(&out[from..]).to_le_bytes());
}

pub(super) fn header(log: &Range<u64>) -> Vec<u8> {
    let mut out =
        [&MAGIC[..], &VERSION.to_le_bytes(), &log.start.to_le_bytes(), &log.end.to_le_bytes()]
            .concat();
    add_checksum(&mut out, 0);
    out
}

/// Where the log is.
pub(super) fn read_header(bytes: &[u8]) -> Result<Range<u64>, FormatError> {
    let mut rest = bytes.strip_prefix(MAGIC).ok_or(FormatError::Foreign)?;
    match u32::from_le_bytes(take(&mut rest)?) {
        VERSION => {}
        0 => return Err(FormatError::Damaged),
        newer => return Err(FormatError::Newer(newer)),
    }
    let log = u64::from_le_bytes(take(&mut rest)?)..u64::from_le_bytes(take(&mut rest)?);
    verify(bytes, &mut rest)?;
    if (HEADER_BYTES..=log.end).contains(&log.start) { Ok(log) } else { Err(FormatError::Damaged) }
}

/// The record is shorter than 4 GiB.
pub(super) fn write_entry(out: &mut Vec<u8>, address: u64, record: &[u8]) {
    let from = out.len();
    out.extend(address.to_le_bytes());
    out.extend((record.len() as u32).to_le_bytes());
    out.extend_from_slice(record);
    add_checksum(out, from);
}

/// Takes an address and its record from the front of a log.
pub(super) fn read_entry<'a>(log: &mut &'a [u8]) -> Result<(u64, &'a [u8]), FormatError> {
    let start = *log;
    let (address, length) = (u64::from_le_bytes(take(log)?), u32::from_le_bytes(take(log)?));
    let record = log.split_off(..length as usize).ok_or(FormatError::Damaged)?;
    verify(start, log)?;
    Ok((address, record))
}
