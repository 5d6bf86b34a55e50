//! A table as a page to print on A4, with its program beside it. Widths are in characters.

use std::ops::Range;

use pseudo_source::SourceFile;
use unicode_width::UnicodeWidthStr;

use super::places::{indexes_of, steps_of};
use super::sheet::Sheet;
use crate::printable::printable;
use crate::{Diagnostic, Program};

/// What fits across the page, at the size that `page.css` sets.
const PORTRAIT: usize = 96;
const LANDSCAPE: usize = 141;
/// Longer lines wrap if room is short, and longer cells always do.
const WIDEST_LISTING: usize = 60;
const WIDEST_CELL: usize = 28;
const NARROWEST_LISTING: usize = 20;
/// What each column may take of the room that is left over.
const MOST_WIDENING: usize = 4;
/// A cell's padding and rule, and the space between the program and the table.
const CELL_MARGIN: usize = 2;
const GAP: usize = 3;
/// Room to write a value by hand, and a message.
const WRITING_ROOM: usize = 5;
const OUTPUT_ROOM: usize = 16;
/// A worksheet's rows come in fives with some to spare, so their number is no clue.
const ROWS_IN_BATCH: usize = 5;
const LEAST_SPARE_ROWS: usize = 2;

/// What stands round a table on its page.
pub struct Page<'a> {
    /// What was traced.
    pub program: &'a Program,
    /// The values that it was given to read.
    pub input: &'a [String],
    /// What ended the run early, if anything did.
    pub failure: Option<&'a Diagnostic>,
    /// Whether it is a worksheet, which shows neither the entries nor how the run ended.
    pub is_blank: bool,
}

impl Page<'_> {
    /// One self-contained HTML file, with no script.
    pub fn to_html(&self, sheet: &Sheet) -> String {
        let mut sheet = sheet.clone();
        if self.is_blank {
            sheet.blank();
            let (rows, columns) = (sheet.table.rows.len(), sheet.table.header.len());
            let rows = (rows + LEAST_SPARE_ROWS).next_multiple_of(ROWS_IN_BATCH);
            sheet.table.rows.resize(rows, vec![String::new(); columns]);
        }
        let mut columns = self.columns(&sheet);
        let table_width: usize = columns.iter().map(|column| column.width).sum();
        let (listing, listing_width) = self.listing(sheet.has_lines);
        let side_by_side = listing_width.min(WIDEST_LISTING) + GAP + table_width;
        let is_beside = side_by_side <= LANDSCAPE;
        let needed = if is_beside { side_by_side } else { table_width };
        let page_width = if needed <= PORTRAIT { PORTRAIT } else { LANDSCAPE };
        let listing_width =
            if is_beside { listing_width.min(page_width - GAP - table_width) } else { page_width };
        let taken = table_width + if is_beside { listing_width + GAP } else { 0 };
        let widening = (page_width.saturating_sub(taken) / columns.len()).min(MOST_WIDENING);
        columns.iter_mut().for_each(|column| column.width += widening);
        let bands = bands(&columns, page_width);
        let table = |band| table(&sheet, &columns, band, bands.len() > 1, self.is_blank);
        let tables: String = bands.iter().cloned().map(table).collect();
        let remark = match self.failure {
            _ if self.is_blank => String::new(),
            _ if sheet.is_cut => "<p>The run goes on past the end of this table.</p>\n".to_owned(),
            Some(failure) => {
                let (at, message) = (failure.location(), failure.message());
                let is_elsewhere = at.file() != self.program.sources.main().name;
                let file = if is_elsewhere { format!(" of {}", at.file()) } else { String::new() };
                let remark = format!("The run stopped at line {}{file}: {message}.", at.line());
                format!("<p>{}</p>\n", escaped(&remark))
            }
            None => String::new(),
        };

        let name = &self.program.sources.main().name;
        let title =
            format!("Trace table: {}", escaped(name.rsplit(['/', '\\']).next().unwrap_or(name)));
        let student = if self.is_blank { "<p class=\"name\">Name</p>" } else { "" };
        let orientation = if page_width == PORTRAIT { "portrait" } else { "landscape" };
        let class = if is_beside { "beside" } else { "below" };
        format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <title>{title}</title>\n<style>\n@page {{ size: A4 {orientation}; margin: 12mm; }}\n\
             body {{ width: {page_width}ch; }}\n.program {{ width: {listing_width}ch; }}\n{}</style>\n\
             </head>\n<body>\n<header><h1>{title}</h1>{student}</header>\n<main class=\"{class}\">\n\
             <section class=\"program\">\n{listing}</section>\n\
             <section>\n{tables}{remark}</section>\n</main>\n</body>\n</html>\n",
            include_str!("page.css"),
        )
    }

    /// The given code, the program, its calls and its input, and how wide they are.
    fn listing(&self, needs_numbers: bool) -> (String, usize) {
        let Program { harness, sources, .. } = self.program;
        let given = harness.given.iter().map(|file| ("Given", file));
        let calls = harness.calls.iter().map(|file| ("Call", file));
        let (mut html, mut width) = (String::new(), 0);
        for (title, file) in given.chain([("Program", sources.main())]).chain(calls) {
            html += &format!("<h2>{title}</h2>\n");
            let lines = lines_of(file);
            let numbers_itself =
                !needs_numbers && lines.iter().all(|(_, it)| it.starts_with(char::is_numeric));
            for (number, line) in lines {
                let number = (title == "Program" && !numbers_itself).then(|| number.to_string());
                let number = number.unwrap_or_default();
                html += &format!("<div><i>{number}</i><code>{}</code></div>\n", escaped(&line));
                width = width.max("000 ".len() + line.width() + 1);
            }
        }
        if !self.input.is_empty() {
            let quoted = |value: &String| match value.contains(',') || value.trim() != value {
                false if !value.is_empty() => escaped(value),
                _ => format!("“{}”", escaped(value)),
            };
            let values: Vec<String> = self.input.iter().map(quoted).collect();
            html += &format!("<h2>Input</h2>\n<p><code>{}</code></p>\n", values.join(", "));
        }
        (html, width.max(NARROWEST_LISTING))
    }

    fn columns<'s>(&self, sheet: &'s Sheet) -> Vec<Column<'s>> {
        let header = &sheet.table.header;
        let column = |(position, heading): (usize, &'s String)| {
            let array = array_of(heading);
            let neighbours = [position.wrapping_sub(1), position + 1];
            let is_like = |at| header.get(at).is_some_and(|it: &String| array_of(it) == array);
            let array = array.filter(|_| neighbours.into_iter().any(is_like));
            let heading = &heading[array.map_or(0, str::len)..];
            let room = match heading {
                _ if !self.is_blank => 1,
                "OUTPUT" | "Routine" => OUTPUT_ROOM,
                _ => WRITING_ROOM,
            };
            let cells = sheet.table.rows.iter().map(|row| row[position].width());
            let width = cells.chain([heading.width(), room]).max().unwrap_or(room);
            Column { array, heading, width: width.min(WIDEST_CELL) + CELL_MARGIN }
        };
        header.iter().enumerate().map(column).collect()
    }
}

struct Column<'a> {
    /// The name that is written once, over the indexes of several elements.
    array: Option<&'a str>,
    heading: &'a str,
    width: usize,
}

/// The `Data` of `Data[3]`.
fn array_of(heading: &str) -> Option<&str> {
    let last = steps_of(heading).pop().filter(|step| indexes_of(step).is_some())?;
    heading.strip_suffix(&last)
}

/// The lines with their numbers. Of the blank ones, only one is kept between two that are not.
fn lines_of(file: &SourceFile) -> Vec<(usize, String)> {
    let mut lines: Vec<(usize, String)> = Vec::new();
    for (number, line) in (1..).zip(file.text.trim_end().lines()) {
        let line = line.trim_end().replace('\t', "    ");
        if !line.is_empty() || lines.last().is_some_and(|(_, last)| !last.is_empty()) {
            lines.push((number, line));
        }
    }
    lines
}

/// Runs of columns that each fit the page. If there are several, each leaves room for row numbers.
fn bands(columns: &[Column<'_>], page_width: usize) -> Vec<Range<usize>> {
    let width = |band: &[Column<'_>]| band.iter().map(|column| column.width).sum::<usize>();
    let room = page_width - if width(columns) > page_width { NUMBERS.width } else { 0 };
    let mut bands: Vec<Range<usize>> = Vec::new();
    for next in 0..columns.len() {
        match bands.last_mut() {
            Some(band) if width(&columns[band.start..=next]) <= room => band.end += 1,
            _ => bands.push(next..next + 1),
        }
    }
    bands
}

const NUMBERS: Column<'static> = Column { array: None, heading: "Step", width: 4 + CELL_MARGIN };

fn table(
    sheet: &Sheet,
    columns: &[Column<'_>],
    band: Range<usize>,
    is_numbered: bool,
    is_blank: bool,
) -> String {
    let numbers = is_numbered.then_some(&NUMBERS);
    let columns: Vec<&Column<'_>> = numbers.into_iter().chain(&columns[band.clone()]).collect();
    let width: usize = columns.iter().map(|column| column.width).sum();
    let mut html = format!("<table style=\"width: {width}ch\">\n");
    html.extend(columns.iter().map(|it| format!("<col style=\"width: {}ch\">", it.width)));

    let has_arrays = columns.iter().any(|column| column.array.is_some());
    let (mut names, mut indexes) = (String::new(), String::new());
    for run in columns.chunk_by(|one, next| one.array.is_some() && one.array == next.array) {
        let heading = |column: &&Column<'_>| format!("<th>{}</th>", escaped(column.heading));
        names += &match run[0].array {
            Some(array) => {
                indexes.extend(run.iter().map(heading));
                format!("<th colspan=\"{}\">{}</th>", run.len(), escaped(array))
            }
            None if has_arrays => format!("<th rowspan=\"2\">{}</th>", escaped(run[0].heading)),
            None => heading(&run[0]),
        };
    }
    let indexes = if has_arrays { format!("<tr>{indexes}</tr>") } else { indexes };
    html += &format!("\n<thead><tr>{names}</tr>{indexes}</thead>\n<tbody>\n");

    for (number, row) in (1..).zip(&sheet.table.rows) {
        if !is_blank && is_numbered && row[band.clone()].iter().all(String::is_empty) {
            continue;
        }
        html += if number <= sheet.given_rows { "<tr class=\"given\">" } else { "<tr>" };
        html.extend(is_numbered.then(|| format!("<th>{number}</th>")));
        html.extend(row[band.clone()].iter().map(|cell| format!("<td>{}</td>", escaped(cell))));
        html += "</tr>\n";
    }
    html + "</tbody>\n</table>\n"
}

/// For an element's content. No user's text goes in an attribute.
fn escaped(text: &str) -> String {
    let lines: Vec<_> = text.split('\n').map(printable).collect();
    lines.join("\n").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
