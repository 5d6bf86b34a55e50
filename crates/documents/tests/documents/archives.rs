//! Listing and reading zips, and the zips inside them.

use memchr::memmem;
use pseudo_documents::Archive;

use crate::build::zip;

/// A line for each file: its path, and its text or why it cannot be read.
fn listing(bytes: Vec<u8>) -> Vec<String> {
    let archive = Archive::open(bytes).unwrap();
    let files = archive.entries().iter().enumerate().filter(|(_, entry)| !entry.is_folder);
    let lines = files.map(|(index, entry)| match archive.read(index) {
        Ok(bytes) => format!("{} = {}", entry.path, String::from_utf8_lossy(&bytes)),
        Err(refusal) => format!("{}: {refusal}", entry.path),
    });
    lines.collect()
}

/// Offsets in a file's header in the central directory.
const FLAGS: usize = 8;
const TIME: usize = 12;
const SIZE: usize = 24;
const NAME: usize = 46;

/// Overwrites a field of the last `count` files.
fn forge(mut zip: Vec<u8>, count: usize, field: usize, value: &[u8]) -> Vec<u8> {
    for header in memmem::rfind_iter(&zip.clone(), b"PK\x01\x02").take(count) {
        zip[header + field..][..value.len()].copy_from_slice(value);
    }
    zip
}

#[test]
fn inner_zips_are_folders_to_a_depth() {
    let nested =
        |depth| (0..depth).fold(zip(&[("a", b"1")]), |inner, _| zip(&[("d/w.zip", &inner)]));
    assert_eq!(listing(nested(3)), ["d/w.zip/d/w.zip/d/w.zip/a = 1"]);
    assert_eq!(
        listing(nested(4)),
        ["d/w.zip/d/w.zip/d/w.zip/d/w.zip: it is a zip inside 4 other zips"]
    );
}

#[test]
fn a_bad_file_is_refused_by_itself() {
    let good = zip(&[("a", b"1")]);
    let locked = forge(good.clone(), 1, FLAGS, &[1]);
    let class =
        zip(&[("cut.zip", &good[..40]), ("locked.zip", &locked), ("ok.zip", &good), ("big", b"1")]);
    let expected = [
        "cut.zip: it is damaged or incomplete",
        "locked.zip: it is locked with a password",
        "big: it is larger than 64 MiB",
        "ok.zip/a = 1",
    ];
    assert_eq!(listing(forge(class, 1, SIZE, &(3u32 << 30).to_le_bytes())), expected);
}

#[test]
fn a_size_is_not_trusted() {
    let understated = forge(zip(&[("a", &vec![0; 2 << 20])]), 1, SIZE, &[9, 0, 0, 0]);
    assert_eq!(listing(understated), ["a: it is damaged or incomplete"]);
}

#[test]
fn the_total_size_is_limited() {
    let names: Vec<String> = (0..40).map(|it| it.to_string()).collect();
    let files: Vec<(&str, &[u8])> = names.iter().map(|name| (&**name, &b"1"[..])).collect();
    let large = |count| forge(zip(&files), count, SIZE, &(60u32 << 20).to_le_bytes());
    let refusal = Archive::open(large(40)).err().unwrap();
    assert_eq!(refusal.to_string(), "it unpacks to more than 2 GiB");
    let inner = "w.zip: it holds too many files, or too large ones, for a zip inside a zip";
    assert_eq!(listing(zip(&[("w.zip", &large(20)), ("a", b"1")])), [inner, "a = 1"]);
}

#[test]
fn the_number_of_files_is_limited() {
    let names: Vec<String> = (0..100_001).map(|it| it.to_string()).collect();
    let files: Vec<(&str, &[u8])> = names.iter().map(|name| (&**name, &[][..])).collect();
    let refusal = Archive::open(zip(&files)).err().unwrap();
    assert_eq!(refusal.to_string(), "it holds more than 100000 files");
}

#[test]
fn names_are_decoded_and_tidied() {
    let named =
        |name: &[u8]| listing(forge(zip(&[(&"x".repeat(name.len()), b"1")]), 1, NAME, name));
    assert_eq!(named("Zoë".as_bytes()), ["Zoë = 1"]);
    assert_eq!(named(b"Zo\x89"), ["Zoë = 1"]);
    assert_eq!(named(b"/../a\\b"), ["a/b = 1"]);
}

#[test]
fn two_files_of_one_name_are_both_listed() {
    assert_eq!(listing(forge(zip(&[("a", b"1"), ("b", b"2")]), 2, NAME, b"a")), ["a = 1", "a = 2"]);
}

#[test]
fn times_keep_their_order() {
    let modified = |year: u16, month: u16, day: u16| {
        let [low, high] = ((year - 1980) << 9 | month << 5 | day).to_le_bytes();
        let archive = Archive::open(forge(zip(&[("a", b"")]), 1, TIME, &[0, 0, low, high]));
        archive.unwrap().entries()[0].modified.unwrap()
    };
    assert!(modified(2024, 12, 31) < modified(2025, 1, 1));
    assert!(modified(2025, 1, 31) < modified(2025, 2, 1));
}

#[test]
fn threads_can_share_an_archive() {
    let archive = &Archive::open(zip(&[("a", b"1"), ("b", b"2")])).unwrap();
    let read = std::thread::scope(|scope| {
        [0, 1].map(|index| scope.spawn(move || archive.read(index))).map(|it| it.join().unwrap())
    });
    assert_eq!(read, [Ok(b"1".to_vec()), Ok(b"2".to_vec())]);
}
