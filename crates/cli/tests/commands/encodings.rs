//! Programs, input and data files, as different editors save them.

use crate::scratch::Scratch;

/// The same lines, saved in each way. Their characters must all be in Latin-1.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let windows = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{windows}");
    vec![
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        marked.into(),
    ]
}

#[test]
fn a_program_is_recognised_and_runs_however_it_is_saved() {
    let scratch = Scratch::with(&[]);
    for (program, output) in [
        ("if (2 > 1): \n    print(\"tea\")  \nend if\n", "tea\n"),
        ("IF 2 > 1: \n    PRINT(\"café\")  \n", "café\n"),
        ("if 2 > 1: \n    print(\"café\")  \n", "café\n"),
        ("if 2 > 1 { \n    log \"café\"  \n}\n", "café\n"),
        ("IF 2 > 1 THEN \n   OUTPUT \"café\"  \nENDIF\n", "café\n"),
    ] {
        for bytes in as_saved(program) {
            scratch.write("a.txt", bytes);
            scratch.pseudo("run a.txt").exits(0).prints(output).is_quiet();
        }
    }
}

#[test]
fn input_and_data_files_are_read_however_they_are_saved() {
    let program = "DECLARE Name : STRING\nDECLARE Age : INTEGER
INPUT Name\nINPUT Age\nOUTPUT Name, Age + 1
OPENFILE \"data.txt\" FOR READ
WHILE NOT EOF(\"data.txt\")\n   READFILE \"data.txt\", Name\n   OUTPUT LENGTH(Name)\nENDWHILE
CLOSEFILE \"data.txt\"";
    let scratch = Scratch::with(&[("a.cie", program)]);
    for bytes in as_saved("Zoë\n 14\n") {
        scratch.write("data.txt", &bytes);
        scratch.pseudo_with_input("run a.cie", bytes).exits(0).prints("Zoë15\n3\n3\n");
    }
}

#[test]
fn a_binary_is_named_whatever_its_extension() {
    let scratch = Scratch::with(&[]);
    for (name, bytes, what) in [
        ("a.cie", &b"PK\x03\x04 word/document.xml"[..], "a Word document"),
        ("a.pdf", b"%PDF-1.7", "a PDF document"),
        ("a.txt", b"{\\rtf1 OUTPUT 1}", "a Rich Text document"),
        ("a", b"\x01\x02\0\0", "a binary file"),
    ] {
        scratch.write(name, bytes);
        scratch.pseudo(&format!("run {name}")).exits(3).prints("").says("not-text").says(what);
    }
}
