//! Files as programs use them: the random-access format, and adding to text files.

use std::cell::RefCell;
use std::io::{self, Cursor, Read, Seek, SeekFrom, Write};
use std::rc::Rc;

use pseudo::{Compiler, Dialect, File, FileMode, Host, Limits, MemoryHost, Program};

/// Put together from `docs/random-files.md`, and not by the runtime.
const VERSION_1: &[u8] = include_bytes!("fixtures/version-1.dat");

const PARCELS: &str = r#"
TYPE Speed = (Slow, Quick)
TYPE Shelf
   DECLARE Zone : CHAR
   DECLARE Slots : ARRAY[1:2] OF INTEGER
ENDTYPE
TYPE Parcel
   DECLARE Label : STRING
   DECLARE Grams : INTEGER
   DECLARE Price : REAL
   DECLARE Fragile : BOOLEAN
   DECLARE Sent : DATE
   DECLARE Pace : Speed
   DECLARE Where : Shelf
ENDTYPE
DECLARE P : Parcel
DECLARE Note : STRING
OPENFILE "data" FOR RANDOM
"#;

fn compile(text: &str) -> Program {
    Compiler::new(Dialect::CIE).compile("files.cie", text).unwrap()
}

/// The output or else the failure's code, and the file `data` afterwards.
fn run_on(program: &Program, data: &[u8]) -> (String, Vec<u8>) {
    let mut host = MemoryHost::new().with_file("data", data);
    let outcome = program.run(&mut host, Limits::default());
    let result = outcome.diagnostic().map_or(host.output(), |failure| failure.code());
    (result.to_owned(), host.file("data").unwrap())
}

#[test]
fn a_version_1_file_is_read() {
    let reader = r#"
        SEEK "data", 3
        GETRECORD "data", Note
        SEEK "data", 9223372036854775807
        GETRECORD "data", P
        OUTPUT Note, " ", P.Label, " ", P.Grams, " ", P.Price, " ", P.Fragile, " ", P.Sent
        OUTPUT P.Pace, " ", P.Where.Zone, " ", P.Where.Slots[1], " ", P.Where.Slots[2]"#;
    let (output, after) = run_on(&compile(&format!("{PARCELS}{reader}")), VERSION_1);
    assert_eq!(output, "newer café -250 3.5 TRUE 29/02/2024\nQuick Z 4 9\n");
    assert_eq!(after, VERSION_1);
}

#[test]
fn a_version_1_file_is_written() {
    let writer = r#"
        DECLARE One : INTEGER
        One ← 1
        SEEK "data", 3
        PUTRECORD "data", One
        P.Label ← "café"
        P.Grams ← -250
        P.Price ← 3.5
        P.Fragile ← TRUE
        P.Sent ← SETDATE(29, 2, 2024)
        P.Pace ← Quick
        P.Where.Zone ← 'Z'
        P.Where.Slots[1] ← 4
        P.Where.Slots[2] ← 9
        SEEK "data", 9223372036854775807
        PUTRECORD "data", P
        Note ← "newer"
        SEEK "data", 3
        PUTRECORD "data", Note"#;
    assert_eq!(run_on(&compile(&format!("{PARCELS}{writer}")), b"").1, VERSION_1);
}

#[test]
fn a_file_with_any_byte_changed_or_any_end_missing_is_refused_untouched() {
    let program = compile(&format!("{PARCELS}PUTRECORD \"data\", P"));
    for at in 0..VERSION_1.len() {
        let mut changed = VERSION_1.to_vec();
        changed[at] ^= 2;
        for damaged in [&changed, &VERSION_1[..at.max(1)]] {
            assert_eq!(run_on(&program, damaged), ("damaged-file".into(), damaged.to_vec()));
        }
    }
}

#[test]
fn a_newer_file_is_called_newer() {
    let mut newer = VERSION_1.to_vec();
    newer[8] = 2;
    let mut host = MemoryHost::new().with_file("data", newer);
    let outcome = compile(PARCELS).run(&mut host, Limits::default());
    assert!(outcome.diagnostic().unwrap().message().contains("is in format 2"));
}

/// One file, which refuses everything after so many writes. The last of those is cut short, unless
/// it is the header.
#[derive(Clone)]
struct FailingDisk(Rc<RefCell<(Cursor<Vec<u8>>, usize)>>);

impl Read for FailingDisk {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.borrow_mut().0.read(buffer)
    }
}

impl Seek for FailingDisk {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.0.borrow_mut().0.seek(to)
    }
}

impl Write for FailingDisk {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let (file, writes_left) = &mut *self.0.borrow_mut();
        *writes_left = writes_left.checked_sub(1).ok_or(io::ErrorKind::StorageFull)?;
        let is_cut = *writes_left == 0 && file.position() > 0;
        file.write(if is_cut { &bytes[..bytes.len() / 2] } else { bytes })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Host for FailingDisk {
    fn write(&mut self, _: &str) -> io::Result<()> {
        Ok(())
    }

    fn open(&mut self, _: &str, _: FileMode) -> io::Result<Box<dyn File>> {
        Ok(Box::new(self.clone()))
    }
}

#[test]
fn a_write_that_is_cut_short_loses_no_earlier_record() {
    let rewriter = "FOR Pass ← 1 TO 1500\nSEEK \"data\", 0\nPUTRECORD \"data\", P\nNEXT Pass";
    let rewriter = compile(&format!("{PARCELS}{rewriter}"));
    let reader = "GETRECORD \"data\", P\nSEEK \"data\", 3\nGETRECORD \"data\", Note\nOUTPUT Note";
    let reader = compile(&format!("{PARCELS}{reader}"));
    for writes in 0.. {
        let mut disk = FailingDisk(Rc::new(RefCell::new((Cursor::new(VERSION_1.into()), writes))));
        let outcome = rewriter.run(&mut disk, Limits::default());
        let left = disk.0.borrow().0.get_ref().clone();
        assert_eq!(run_on(&reader, &left).0, "newer\n", "after {writes} writes");
        let Some(failure) = outcome.diagnostic() else {
            assert!(left.len() < 100_000, "outdated entries were kept");
            break;
        };
        assert_eq!(failure.code(), "file-error");
    }
}

#[test]
fn appending_starts_a_new_line_in_the_encoding_that_is_there() {
    let program = compile("OPENFILE \"data\" FOR APPEND\nWRITEFILE \"data\", \"né\"");
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let cases = [
        ("old", "old\nné\n"),
        ("\u{feff}old\r\n", "\u{feff}old\r\nné\r\n"),
        ("\u{feff}", "\u{feff}né\n"),
    ];
    for encode in encodings {
        for (before, after) in cases {
            assert_eq!(run_on(&program, &encode(before)).1, encode(after), "{before:?}");
        }
    }
}

#[test]
fn a_line_far_longer_than_any_buffer_is_written_and_read_whole() {
    let copier = r#"
        DECLARE Line : STRING
        OPENFILE "data" FOR READ
        READFILE "data", Line
        CLOSEFILE "data"
        OPENFILE "data" FOR APPEND
        WRITEFILE "data", Line"#;
    let line = "café".repeat(50_000) + "\n";
    assert!(run_on(&compile(copier), line.as_bytes()).1 == line.repeat(2).as_bytes());
}

#[test]
fn lines_that_wait_in_open_files_count_as_memory() {
    let peeker = r#"
        Name ← "data"
        FOR Opened ← 1 TO 20
            Name ← "./" & Name
            OPENFILE Name FOR READ
            OUTPUT EOF(Name)
        NEXT Opened"#;
    let mut host = MemoryHost::new().with_file("data", "x".repeat(300_000));
    let mut limits = Limits::default();
    limits.memory = 1 << 20;
    let outcome = compile(peeker).run(&mut host, limits);
    assert_eq!(outcome.diagnostic().map(|why| why.code()), Some("memory-limit"));
    assert_eq!(host.output(), "FALSE\n".repeat(3));
}

#[test]
fn a_name_that_no_system_would_take_is_refused() {
    let program = compile(&format!("OPENFILE \"{}data\" FOR WRITE", "./".repeat(3000)));
    assert_eq!(run_on(&program, b"kept"), ("file-error".into(), b"kept".to_vec()));
}
