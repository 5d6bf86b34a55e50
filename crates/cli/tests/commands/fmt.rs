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
    let scratch = Scratch::with(&[]);
    for encode in encodings {
        scratch.write("a.cie", encode(old));
        scratch.pseudo("fmt a.cie").exits(0);
        assert_eq!(fs::read(scratch.path("a.cie")).unwrap(), encode(new));
    }
}

#[test]
fn bytes_that_do_not_decode_are_not_lost() {
    let (scratch, damaged) = (Scratch::with(&[]), b"\xFF\xFE/\0/\0\0\xD8 \0");
    scratch.write("a.cie", damaged);
    scratch.pseudo("fmt a.cie").exits(2).says("not text");
    assert_eq!(fs::read(scratch.path("a.cie")).unwrap(), damaged);
}

#[test]
fn a_guess_is_never_saved() {
    let scratch = Scratch::with(&[]);
    for (saved, guess) in [
        (&b"X = \"\xCF\xF0\xE8\xE2\xE5\xF2\"\n"[..], "windows-1251"),
        (b"X  \xA1\xFB  1\n", "GBK"),
        (b"\xEF\xBB\xBFOUTPUT  \"caf\xE9\"\n", "windows-1252"),
    ] {
        scratch.write("a.cie", saved);
        scratch.pseudo("fmt --check a.cie").exits(1);
        scratch.pseudo("fmt a.cie").exits(2).says(guess).says("save it as UTF-8");
        assert_eq!(fs::read(scratch.path("a.cie")).unwrap(), saved);
    }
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
