//! `fmt`.

use std::fs;

use crate::scratch::Scratch;

#[test]
fn check_shows_the_difference_and_changes_nothing() {
    let scratch = Scratch::with(&[("a.cie", "output 1+2\n")]);
    scratch.pseudo("fmt --check a.cie").exits(1).shows("-output 1+2\n+OUTPUT 1 + 2\n");
    assert_eq!(scratch.read("a.cie"), "output 1+2\n");
    scratch.pseudo("fmt a.cie").exits(0).prints("").is_quiet();
    assert_eq!(scratch.read("a.cie"), "OUTPUT 1 + 2\n");
    scratch.pseudo("fmt --check a.cie").exits(0).prints("");
}

#[test]
fn a_bad_file_is_left_alone_and_holds_up_no_other() {
    let scratch = Scratch::with(&[("bad.kpcn", "PRINT( 1"), ("good.kpcn", "PRINT( 1 )")]);
    scratch.pseudo("fmt bad.kpcn good.kpcn").exits(3).says("unmatched-bracket");
    assert_eq!([scratch.read("bad.kpcn"), scratch.read("good.kpcn")], ["PRINT( 1", "PRINT(1)\n"]);
    scratch.pseudo("fmt missing.kpcn").exits(2);
    assert_eq!(fs::read_dir(scratch.path("")).unwrap().count(), 2);
}

#[test]
fn encodings_and_line_ends_are_kept() {
    let (old, new) = ("OUTPUT  \"é😀\"\r\n", "OUTPUT \"é😀\"\r\n");
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let mut cases: Vec<_> = encodings.iter().map(|encode| (encode(old), encode(new))).collect();
    cases.push((b"OUTPUT  \"\xE9\x80\"".into(), b"OUTPUT \"\xE9\x80\"\n".into()));
    // Windows-1252 has no arrow.
    cases.push((b"S = \"\xE9\"".into(), "S ← \"é\"\n".into()));
    let scratch = Scratch::with(&[]);
    for (old, new) in cases {
        scratch.write("a.cie", old);
        scratch.pseudo("fmt a.cie").exits(0);
        assert_eq!(fs::read(scratch.path("a.cie")).unwrap(), new);
    }
}

#[test]
fn bytes_that_do_not_decode_are_not_lost() {
    let (scratch, damaged) = (Scratch::with(&[]), b"\xEF\xBB\xBFOUTPUT  \"\xFF\"");
    scratch.write("a.cie", damaged);
    scratch.pseudo("fmt a.cie").exits(2).says("not text");
    assert_eq!(fs::read(scratch.path("a.cie")).unwrap(), damaged);
}

#[cfg(unix)]
#[test]
fn links_are_followed_and_permissions_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let scratch = Scratch::with(&[("real/a.cie", "OUTPUT  1"), ("locked.cie", "OUTPUT  1")]);
    let set_mode =
        |name, mode| fs::set_permissions(scratch.path(name), PermissionsExt::from_mode(mode));
    set_mode("real/a.cie", 0o750).unwrap();
    symlink("real/a.cie", scratch.path("link.cie")).unwrap();
    scratch.pseudo("fmt link.cie").exits(0);
    assert!(scratch.path("link.cie").is_symlink());
    assert_eq!(scratch.read("real/a.cie"), "OUTPUT 1\n");
    assert_eq!(
        fs::metadata(scratch.path("real/a.cie")).unwrap().permissions().mode() & 0o777,
        0o750
    );

    set_mode("locked.cie", 0o444).unwrap();
    scratch.pseudo("fmt locked.cie").exits(2).says("read-only");
    assert_eq!(scratch.read("locked.cie"), "OUTPUT  1");
}
