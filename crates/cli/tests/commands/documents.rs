//! Programs inside documents.

use crate::scratch::Scratch;

#[test]
fn a_program_runs_from_a_document_without_its_prose() {
    let rtf = r"{\rtf1 My homework\par Side \u8592? 3\par OUTPUT Side * Side\par That is all.\par}";
    let ran = Scratch::with(&[("a.rtf", rtf)]).pseudo("run a.rtf");
    ran.exits(0).prints("9\n").says("Lines 1 and 4 are not code");
}

#[test]
fn lines_keep_their_numbers_and_a_document_is_never_rewritten() {
    let text = "# Halving\n\n```\nOUTPUT   1 DIV 0\n```\n";
    let scratch = Scratch::with(&[("a.md", text), ("b.html", "<p>I forgot to do it.</p>")]);
    scratch.pseudo("run a.md").says("a.md:4:");
    scratch.pseudo("fmt a.md").exits(2).says("never rewritten");
    assert_eq!(scratch.read("a.md"), text);
    scratch.pseudo("check b.html").exits(3).says("This document has no code");
}
