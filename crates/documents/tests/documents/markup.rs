//! Markdown and HTML, and the code that they mark.

use pseudo_documents::{Format, extract};

use crate::text;

/// The text, with `|` before each line that is marked as code.
fn marked(format: Format, source: &str) -> String {
    let extracted = extract(format, source.as_bytes()).unwrap();
    let is_code = |number| extracted.code_blocks.iter().any(|block| block.contains(&number));
    let lines = extracted.text.lines().enumerate();
    lines.flat_map(|(number, line)| [if is_code(number) { "|" } else { "" }, line, "\n"]).collect()
}

#[test]
fn fenced_blocks_keep_their_line_numbers() {
    let marked = |source| marked(Format::Markdown, source);
    assert_eq!(
        marked("a\r\n```x\r\nb\r\n\r\n c\r\n```\r\n\r\n    d"),
        "a\n```x\n|b\n|\n| c\n```\n\n    d\n"
    );
    assert_eq!(marked("> ~~~\n> a\n>   b\n> ~~~\n"), "> ~~~\n|a\n|  b\n> ~~~\n");
    assert_eq!(marked("1. a\n   ```\n   b\n   ```\n```\nc"), "1. a\n   ```\n|b\n   ```\n```\n|c\n");
    assert_eq!(marked("```\n```\n"), "```\n```\n");
}

#[test]
fn indented_blocks_count_unless_they_are_part_of_a_program() {
    assert_eq!(
        marked(Format::Markdown, "a\n\n    b\n     c\n\nd\n"),
        "a\n\n|    b\n|     c\n\nd\n"
    );
    for program in ["if a\n    b\n\n    c\n\nend\n", "if a\n\n    b\nend\n"] {
        assert_eq!(marked(Format::Markdown, program), program);
    }
}

#[test]
fn pre_is_code() {
    let page =
        "<title>x</title><script>a<b</script><p>a\n  b<pre>\nc &lt;- <b>1</b>\n\n  d<br>e\n</pre>f";
    assert_eq!(marked(Format::Html, page), "a b\n|c <- 1\n|\n|  d\n|e\nf\n");
}

#[test]
fn what_online_editors_write() {
    let page =
        "<p>a <- 1</p><p>&nbsp; &nbsp; b<br>\n c</p><p><br></p><p style='padding-left: 48px'>d";
    assert_eq!(text(Format::Html, page), "a <- 1\n    b\nc\n\n    d\n");
    let page = "<style>p.c1{margin:0 0 0 36pt}.t{white-space:pre}</style>\
        <p>a<del>x</del><p class='c0 c1'>b<div><span class=t>\t\t</span>c</div>";
    assert_eq!(text(Format::Html, page), "a\n    b\n        c\n");
}

#[test]
fn end_tags_may_be_left_out() {
    assert_eq!(text(Format::Html, "<table><tr><td>1<td>a<tr><td>2<td><p>b</table>c"), "a\nb\nc\n");
    assert_eq!(text(Format::Html, "<ol><li>a<ol><li>b</ol><li>c</ol>"), "a\n    b\nc\n");
    assert_eq!(text(Format::Html, "<p><font>a".repeat(1000)), "a\n".repeat(1000));
}
