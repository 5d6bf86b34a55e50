//! One program, as real producers write it. `fixtures/make.py` makes the files.

use pseudo_documents::{Format, extract};

use crate::{fixture, fixtures};

/// Each written line, with the rank of its indentation among all of them.
fn outline<'a>(lines: &[&'a str]) -> Vec<(usize, &'a str)> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let mut indents: Vec<usize> = lines.iter().map(|line| indent(line)).collect();
    indents.sort();
    indents.dedup();
    lines.iter().map(|it| (indents.binary_search(&indent(it)).unwrap(), it.trim())).collect()
}

#[test]
fn every_producer_gives_the_program_and_its_indentation() {
    let program = String::from_utf8(fixture("program.txt")).unwrap();
    let mut seen = 0;
    for file in std::fs::read_dir(fixtures()).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        let bytes = fixture(&name);
        let Some(format) = Format::of(&name, &bytes).filter(|_| name != "locked.pdf") else {
            continue;
        };
        let text = extract(format, &bytes).unwrap_or_else(|it| panic!("{name}: {it}")).text;
        let lines: Vec<&str> = text.lines().filter(|it| !matches!(*it, "" | "```")).collect();
        let ["My answer", code @ .., "That is all."] = &lines[..] else { panic!("{name}: {text}") };
        // LibreOffice exports two spaces in a way that a browser shows as one.
        let spaces = if name == "libreoffice-indents.html" { "first c" } else { "first  c" };
        let program = program.replace("first  c", spaces);
        assert_eq!(outline(code), outline(&program.lines().collect::<Vec<_>>()), "{name}");
        seen += 1;
    }
    assert_eq!(seen, 33);
}

#[test]
fn a_monospaced_pdf_gives_back_every_space() {
    let program = String::from_utf8(fixture("program.txt")).unwrap();
    let text = crate::text(Format::Pdf, fixture("chromium-pre.pdf"));
    assert_eq!(text, format!("My answer\n\n{program}\nThat is all.\n"));
}
