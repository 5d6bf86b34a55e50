//! Programs, input and data files, as different editors save them.

use std::fs;

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_874, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
    WINDOWS_1254, WINDOWS_1256,
};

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
            let is_guess = bytes.windows(2).any(|pair| pair == b"\xE9\"");
            scratch.write("a.txt", bytes);
            let ran = scratch.pseudo("run a.txt");
            ran.exits(0).prints(output);
            if is_guess {
                ran.says("guessed-encoding")
            } else {
                ran.is_quiet()
            };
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

const CODE_PAGES: &[(&Encoding, &str)] = &[
    (WINDOWS_1252, "Coût: 5 €, déjà payé"),
    (WINDOWS_1250, "Podaj liczbę uczniów, którzy zdają egzamin końcowy"),
    (WINDOWS_1251, "Привет"),
    (WINDOWS_1254, "Öğrencinin adını ve yaşını giriniz"),
    (WINDOWS_1256, "أدخل اسم الطالب"),
    (WINDOWS_874, "กรุณาใส่ชื่อนักเรียน"),
    (GBK, "请输入学生的名字"),
    (BIG5, "請輸入學生的名字"),
    (SHIFT_JIS, "名前を入力してください"),
    (EUC_KR, "학생의 이름을 입력하세요"),
];

#[test]
fn a_program_in_a_code_page_passes_strictly_with_a_warning() {
    let scratch = Scratch::with(&[]);
    for (encoding, text) in CODE_PAGES {
        scratch.write("a.cie", encoding.encode(&format!("OUTPUT 1\nOUTPUT \"{text}\"")).0);
        let ran = scratch.pseudo("run --strict a.cie");
        ran.exits(0).prints(&format!("1\n{text}\n")).says("warning[guessed-encoding]");
        ran.says(encoding.name()).says("a.cie:2:");
    }
}

#[test]
fn a_guess_is_shown_for_a_rejected_program_and_for_an_import() {
    let scratch = Scratch::with(&[("main.arrow", "@import \"menu.arrow\" to menu\n")]);
    scratch.write("a.cie", b"OUTPUT \"caf\xE9");
    scratch.pseudo("run a.cie").exits(3).says("guessed-encoding").says("unclosed-string");
    scratch.write("menu.arrow", b"\nprint(\"caf\xE9\")\n");
    scratch.pseudo("check main.arrow").exits(0).says("guessed-encoding").says("menu.arrow:2:");
}

const ECHO: &str = "DECLARE Line : STRING\nINPUT Line\nOUTPUT Line\nOPENFILE \"data.txt\" FOR READ
WHILE NOT EOF(\"data.txt\")\n   READFILE \"data.txt\", Line\n   OUTPUT Line\nENDWHILE\nCLOSEFILE \"data.txt\"";

#[test]
fn input_and_data_in_a_code_page_are_each_warned_of_once() {
    let scratch = Scratch::with(&[("a.cie", ECHO)]);
    for (encoding, text) in CODE_PAGES {
        let lines = format!("{text}\n{text}\n");
        let bytes = encoding.encode(&lines).0;
        scratch.write("data.txt", &bytes);
        let ran = scratch.pseudo_with_input("run --diagnostics json a.cie", &bytes);
        ran.exits(0).prints(&format!("{text}\n{lines}"));
        let warnings = ran.stderr.lines().map(|line| serde_json::from_str(line).unwrap());
        let files: Vec<_> = warnings.map(|one: serde_json::Value| one["file"].clone()).collect();
        assert_eq!(files, ["standard input", "data.txt"]);
    }
}

#[test]
fn a_stray_byte_spoils_nothing_round_it() {
    let scratch = Scratch::with(&[("a.cie", ECHO)]);
    let line = ["Zoë owes ".as_bytes(), b"\xA35\n"].concat();
    scratch.write("data.txt", ["你好\n".as_bytes(), &line].concat());
    let ran = scratch.pseudo_with_input("run a.cie", &line);
    ran.exits(0).prints("Zoë owes £5\n你好\nZoë owes £5\n").says("stray");
    scratch.write("a.cie", ["CONSTANT S ← \"".as_bytes(), b"\xA3\"\nOUTPUT S"].concat());
    scratch.pseudo("run a.cie").exits(0).prints("£\n").says("stray");
}

#[test]
fn appending_keeps_the_encoding_and_the_line_ends() {
    let program = |line| {
        format!("OPENFILE \"log\" FOR APPEND\nWRITEFILE \"log\", \"{line}\"\nCLOSEFILE \"log\"")
    };
    let scratch = Scratch::with(&[]);
    let long = "x\r\n".repeat(20_000);
    for (encoding, text) in CODE_PAGES {
        scratch.write("a.cie", program(*text));
        for (old, added) in [
            (format!("{text}\r"), format!("{text}\r")),
            (format!("a\r\n{text}"), format!("\r\n{text}\r\n")),
            (format!("{long}{text}\r\n"), format!("{text}\r\n")),
        ] {
            scratch.write("log", encoding.encode(&old).0);
            scratch.pseudo("run a.cie").exits(0).says("guessed-encoding");
            assert!(fs::read(scratch.path("log")).unwrap() == *encoding.encode(&(old + &added)).0);
        }
    }
    scratch.write("a.cie", program("你"));
    scratch.write("log", b"caf\xE9");
    scratch.pseudo("run a.cie").exits(1).says("cannot hold this line");
    assert_eq!(fs::read(scratch.path("log")).unwrap(), b"caf\xE9");

    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    scratch.write("log", utf16("\u{feff}a\r\nb"));
    scratch.pseudo("run a.cie").exits(0).is_quiet();
    assert_eq!(fs::read(scratch.path("log")).unwrap(), utf16("\u{feff}a\r\nb\r\n你\r\n"));
}

#[test]
fn a_binary_is_named_whatever_its_extension() {
    let scratch = Scratch::with(&[]);
    for (name, bytes, what) in [
        ("a.cie", &b"PK\x03\x04 word/document.xml"[..], "a Word document"),
        ("a.pdf", b"%PDF-1.7", "a PDF document"),
        ("a.txt", b"{\\rtf1 OUTPUT 1", "a Rich Text document"),
        ("a", b"\x01\x02\0\0", "a binary file"),
    ] {
        scratch.write(name, bytes);
        scratch.pseudo(&format!("run {name}")).exits(3).prints("").says("not-text").says(what);
    }
}
