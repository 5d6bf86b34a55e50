//! What the fuzz targets do with their bytes. `docs/limits.md` says how to run them.

#[path = "../../crates/documents/tests/documents/build.rs"]
mod build;
#[path = "../../crates/documents/tests/documents/exercise.rs"]
mod documents;
#[path = "../../crates/pseudo/tests/safety/exercise.rs"]
mod exercise;
#[path = "../../crates/pseudo/tests/safety/mutate.rs"]
mod mutate;

use std::sync::{LazyLock, OnceLock};

use fastrand::Rng;
use pseudo::{Compiler, Dialect, Limits, MemoryHost, Program};
use pseudo_cases::Case;
use pseudo_documents::Format;

/// Makes a binary the target for one dialect.
#[macro_export]
macro_rules! source_target {
    ($dialect:expr) => {
        libfuzzer_sys::fuzz_target!(|bytes: &[u8]| $crate::source($dialect, bytes));
        libfuzzer_sys::fuzz_mutator!(|buffer: &mut [u8], size: usize, most: usize, seed: u32| {
            $crate::mutate_source($dialect, buffer, size, most, seed)
        });
    };
}

/// Checks the bytes as a program, and runs it within tight limits.
pub fn source(dialect: Dialect, bytes: &[u8]) {
    exercise::exercise(dialect, bytes);
}

/// Changes the `size` bytes that start the buffer, and gives their new size. Changes to bytes
/// seldom get past the parser, so most are to words and lines.
pub fn mutate_source(
    dialect: Dialect,
    buffer: &mut [u8],
    size: usize,
    most: usize,
    seed: u32,
) -> usize {
    static DONORS: OnceLock<Vec<Case>> = OnceLock::new();
    let mut rng = Rng::with_seed(seed.into());
    match str::from_utf8(&buffer[..size]) {
        Ok(source) if rng.u8(..4) > 0 => {
            let donors = DONORS.get_or_init(|| pseudo_cases::of_dialect(dialect.name()));
            let mutant = mutate::mutate(source, &rng.choice(donors).unwrap().source, &mut rng);
            let size = mutant.floor_char_boundary(most);
            buffer[..size].copy_from_slice(&mutant.as_bytes()[..size]);
            size
        }
        _ => libfuzzer_sys::fuzzer_mutate(buffer, size, most),
    }
}

/// Reads the bytes as a random-access file, both as they are and with their checksums put right.
pub fn random_file(bytes: &[u8]) {
    static READER: LazyLock<Program> = LazyLock::new(|| {
        Compiler::new(Dialect::CIE).compile("reader", include_str!("reader.cie")).unwrap()
    });
    let host = |file: &[u8]| MemoryHost::new().with_file("data", file);
    for file in [bytes.to_vec(), sealed(bytes)] {
        let mut first = host(&file);
        let outcome = READER.run(&mut first, Limits::default());
        let code = |outcome: &pseudo::Outcome| outcome.diagnostic().map(|failure| failure.code());
        let after = first.file("data").unwrap();
        if code(&outcome) == Some("damaged-file") {
            assert_eq!(after, file, "a refused file was changed");
        } else {
            let again = exercise::run_both_ways(&READER, || host(&after));
            assert_ne!(code(&again), Some("damaged-file"), "a run damaged the file");
        }
    }
}

/// The file with a header for all its whole entries, and the right checksum on each. Without this
/// nearly every mutation would be refused before any record was read.
fn sealed(bytes: &[u8]) -> Vec<u8> {
    const HEADER: usize = 32;
    const ADDRESS_AND_LENGTH: usize = 12;
    let mut file = bytes.to_vec();
    if file.len() < HEADER {
        return file;
    }
    let seal = |part: &mut [u8]| {
        let (covered, checksum) = part.split_last_chunk_mut().unwrap();
        *checksum = crc32fast::hash(covered).to_le_bytes();
    };
    let mut end = HEADER;
    while let Some([.., a, b, c, d]) = file[end..].first_chunk::<ADDRESS_AND_LENGTH>() {
        let size = ADDRESS_AND_LENGTH + u32::from_le_bytes([*a, *b, *c, *d]) as usize + 4;
        let Some(entry) = file[end..].get_mut(..size) else { break };
        seal(entry);
        end += size;
    }
    file[20..28].copy_from_slice(&(end as u64).to_le_bytes());
    seal(&mut file[..HEADER]);
    file
}

/// Reads the bytes as a document.
pub fn document(format: Format, bytes: &[u8]) {
    documents::document(format, bytes);
}

/// Lists the bytes as a zip, and reads every file in it.
pub fn archive(bytes: &[u8]) {
    documents::archive(bytes);
}
