//! The teacher's report and each student's feedback, as pages that need no other file.
//!
//! `maud` escapes whatever is spliced in, so a student's text stays text.

use std::collections::HashSet;

use maud::{DOCTYPE, Markup, PreEscaped, html};
use pseudo::internal::printable;
use pseudo::internal::wording::count;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::marks::{CaseResult, Marked, Marks, excerpt};
use crate::scheme::Case;
use crate::verdict::Verdict;

impl Marks<'_> {
    /// `pages` are the paths of the students' feedback.
    pub(super) fn class_report(&self, pages: &[String]) -> String {
        let (cases, students) = (&self.scheme.cases, &self.submissions);
        let mean = f64::from(students.iter().map(|it| self.earned(it)).sum::<u32>())
            / students.len().max(1) as f64;
        let mistakes = self.mistakes();
        let reviews: Vec<_> = students
            .iter()
            .zip(pages)
            .filter_map(|(marked, page)| Some((marked, page, self.review(marked)?)))
            .collect();
        let body = html! {
            header { h1 { (self.title()) } p { (self.tally()) " The mean is " (format!("{mean:.1}")) " of " (self.scheme.total()) "." } }
            @for warning in &self.scheme.warnings { p.notice { (sentence(warning)) } }
            @if !reviews.is_empty() {
                h2 { "To review" }
                ul { @for (marked, page, reason) in reviews { li { a href=(page) { (marked.student) } ". " (sentence(&reason)) } } }
            }
            @if !mistakes.is_empty() {
                h2 { "Mistakes, the commonest first" }
                ol { @for mistake in &mistakes { li {
                    b { (count(mistake.students.len(), "student")) } " failed " (mistake.cases) ". " (sentence(&mistake.example))
                    br; span.quiet { (Vec::from_iter(mistake.students.iter().map(|it| it.student.as_str())).join(", ")) }
                } } }
            }
            h2 { "Marks" }
            table.marks {
                thead { tr { th { "Student" } th { "Marks" } @for case in cases { th { (case.name) " (" (case.marks) ")" } } } }
                tbody { @for (marked, page) in students.iter().zip(pages) { tr {
                    th { a href=(page) { (marked.student) } } td { (self.score(marked)) }
                    @for result in &marked.results { td class=(colour(&result.verdict)) { (result.verdict.name()) } }
                } } }
                tfoot { tr { th { "Passed" } td {} @for case in 0..cases.len() {
                    td { (students.iter().filter(|it| it.results[case].verdict.is_pass()).count()) " of " (students.len()) }
                } } }
            }
            @if students.iter().any(|marked| !marked.notes.is_empty()) {
                h2 { "Notes" }
                ul { @for (note, students) in self.grouped_notes() {
                    li { (sentence(note)) br; span.quiet { (students.join(", ")) } }
                } }
            }
            @if !self.passed_over.is_empty() {
                h2 { "Passed over" }
                ul { @for (file, reason) in &self.passed_over { li { code { (file) } ": " (reason) } } }
            }
            h2 { "The cases" }
            @for case in cases { section {
                h3 { (case.name) span.quiet { (count(case.marks as usize, "mark")) @if case.is_hidden { ", hidden" } } }
                div.columns { (column("Given", &case.setting())) (column("Expected", &case.expected())) }
            } }
        };
        page(self.title(), body)
    }

    pub(super) fn feedback(&self, marked: &Marked) -> String {
        let own_errors = marked.own_errors();
        let body = html! {
            header {
                h1 { (self.title()) }
                p.score { (marked.student) ": " b { (self.earned(marked)) " of " (self.scheme.total()) } }
                @if self.pending(marked) > 0 { p { "Your teacher will look at the cases marked “review”, which are worth " (self.pending(marked)) " more." } }
            }
            @if !self.scheme.text.trim().is_empty() { div.question { (markdown(&self.scheme.text)) } }
            @for note in &marked.notes { p.notice { (sentence(note)) } }
            @if marked.has_code() { h2 { "Your answer" } (listing(marked)) }
            @if let Some(verdict) = own_errors { h2 { "Why it could not be run" } (block(&shortened(marked, &verdict.details()))) }
            h2 { "Cases" }
            @for (case, result) in self.results(marked) { section {
                h3 {
                    (case.name) span class={ "verdict " (colour(&result.verdict)) } { (result.verdict.name()) }
                    span.quiet { (if result.verdict.is_pass() { case.marks } else { 0 }) " of " (case.marks) @if case.is_hidden { ", hidden" } }
                }
                @if !case.is_hidden && own_errors.is_none() { (open_case(marked, case, result)) }
            } }
            @if !marked.warnings.is_empty() {
                h2 { "Warnings" }
                p { "These cost no marks here, but may in an exam." }
                @for warning in &marked.warnings { (block(&shortened(marked, &warning.rendered))) }
            }
        };
        page(&format!("{}: {}", marked.student, self.title()), body)
    }

    fn title(&self) -> &str {
        if self.scheme.title.is_empty() { "Marks" } else { &self.scheme.title }
    }
}

fn page(title: &str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { (title) }
                style { (PreEscaped(include_str!("pages.css"))) }
            }
            body { (body) }
        }
    };
    page.into_string()
}

fn open_case(marked: &Marked, case: &Case, result: &CaseResult) -> Markup {
    let verdict = &result.verdict;
    html! {
        @if let ([], Some(summary)) = (verdict.diagnostics(), verdict.summary()) { p { (sentence(&summary)) "." } }
        div.columns { (column("Given", &case.setting())) (column("Expected", &case.expected())) (column("Yours", &result.actual)) }
        @if !verdict.diagnostics().is_empty() { (block(&shortened(marked, &verdict.details()))) }
    }
}

fn column(title: &str, parts: &[(String, String)]) -> Markup {
    html! { @if !parts.is_empty() { div { @for (label, text) in parts {
        h4 { (title) ": " (label) }
        @if text.is_empty() { pre.quiet { "(nothing)" } } @else { (block(&excerpt(text))) }
    } } } }
}

/// The code, with its prose in grey and the lines that have errors marked.
fn listing(marked: &Marked) -> Markup {
    let errors = marked.results.iter().flat_map(|result| result.verdict.diagnostics());
    let faulty: HashSet<usize> =
        errors.filter(|error| error.file == marked.file).map(|error| error.line).collect();
    html! { table.listing { @for (line, number) in marked.listing.iter().flatten().zip(1..) {
        tr.quiet[line.is_prose].lost[faulty.contains(&number)] { th { (number) } td { (printable(&line.text)) } }
    } } }
}

/// Without the folders of the teacher's download.
fn shortened(marked: &Marked, rendered: &str) -> String {
    marked
        .file
        .rsplit_once('/')
        .map_or_else(|| rendered.to_owned(), |(_, name)| rendered.replace(&marked.file, name))
}

fn block(text: &str) -> Markup {
    html! { pre { (Vec::from_iter(text.trim_end().lines().map(visible)).join("\n")) } }
}

fn visible(line: &str) -> String {
    printable(&line.replace('\t', "    ")).into_owned()
}

/// A message, with what it has in backquotes as code.
fn sentence(message: &str) -> Markup {
    html! { @for (part, number) in message.split('`').zip(0..) { @if number % 2 == 1 { code { (part) } } @else { (part) } } }
}

/// HTML in the question stays text, and links and pictures are left as their words.
fn markdown(text: &str) -> Markup {
    let events = Parser::new_ext(text, Options::ENABLE_TABLES).filter_map(|event| match event {
        Event::Html(text) | Event::InlineHtml(text) => Some(Event::Text(text)),
        Event::Start(Tag::Link { .. } | Tag::Image { .. })
        | Event::End(TagEnd::Link | TagEnd::Image) => None,
        other => Some(other),
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    PreEscaped(html)
}

fn colour(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::Pass => "won",
        Verdict::Review(_) => "waiting",
        _ => "lost",
    }
}
