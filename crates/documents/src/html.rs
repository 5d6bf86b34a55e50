//! The text of a web page, laid out in lines as a browser would.

use std::collections::HashMap;

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use crate::Extracted;
use crate::flow::{Flow, Indent, TAB_STOP, collapse_spaces, points};
use crate::limits::{MAX_CONTENT_BYTES, MAX_HTML_TAGS, MAX_NESTING};
use crate::refusal::{Cause, Result};
use crate::symbols::{Look, Typeface};

const BLOCKS: &[&str] = &[
    "address",
    "article",
    "aside",
    "blockquote",
    "body",
    "caption",
    "center",
    "dd",
    "details",
    "div",
    "dl",
    "dt",
    "figcaption",
    "figure",
    "footer",
    "form",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "header",
    "hr",
    "li",
    "main",
    "nav",
    "ol",
    "p",
    "pre",
    "section",
    "summary",
    "table",
    "td",
    "textarea",
    "th",
    "tr",
    "ul",
];
const WITHOUT_END_TAG: &[&str] =
    &["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "wbr"];
const NEVER_SHOWN: &[&str] = &["del", "rt", "script", "style", "template", "title"];

pub(crate) fn extract(source: &str) -> Result<Extracted> {
    if source.len() > MAX_CONTENT_BYTES || source.matches('<').count() > MAX_HTML_TAGS {
        return Err(Cause::TooComplex.into());
    }
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut reader = Reader::default();
    for Ok(token) in Tokenizer::new_with_emitter(source, emitter) {
        match token {
            Token::StartTag(tag) => reader.open(&tag)?,
            Token::EndTag(tag) => reader.close(&[&String::from_utf8_lossy(&tag.name)], &[])?,
            Token::String(text) => reader.write(&String::from_utf8_lossy(&text))?,
            _ => {}
        }
    }
    reader.end_line()?;
    reader.flow.finish()
}

#[derive(Default)]
struct Reader {
    flow: Flow,
    open: Vec<(String, Scope)>,
    /// The rules of the page's style sheets that select by one class.
    classes: HashMap<String, Style>,
    blocks_of_code: usize,
    follows_space: bool,
    /// A line end straight after `<pre>` is not part of it.
    follows_pre: bool,
}

/// What an element passes on to those inside it.
#[derive(Clone, Copy, Default)]
struct Scope {
    indent: Indent,
    look: Look,
    keeps_spaces: bool,
    block_of_code: Option<usize>,
}

impl Reader {
    fn scope(&self) -> Scope {
        self.open.last().map(|&(_, scope)| scope).unwrap_or_default()
    }

    fn open(&mut self, tag: &StartTag<()>) -> Result<()> {
        let name = &*String::from_utf8_lossy(&tag.name);
        // These end tags may be left out.
        match name {
            "li" => self.close(&["li"], &["ol", "ul"])?,
            "dd" | "dt" => self.close(&["dd", "dt"], &["dl"])?,
            "td" | "th" => self.close(&["td", "th"], &["table"])?,
            "tr" => self.close(&["tr"], &["table"])?,
            _ => {}
        }
        if BLOCKS.contains(&name) {
            self.close(&["p"], &[])?;
            self.end_line()?;
        }
        let scope = self.scope_inside(name, tag);
        match name {
            "br" if scope.look.is_hidden != Some(true) => self.break_line()?,
            "img" => self.flow.has_pictures = true,
            "td" | "th" => self.flow.begin_story()?,
            _ => {}
        }
        self.follows_pre = matches!(name, "pre" | "textarea");
        if !WITHOUT_END_TAG.contains(&name) && (!tag.self_closing || matches!(name, "td" | "th")) {
            if self.open.len() == MAX_NESTING {
                return Err(Cause::TooDeep.into());
            }
            self.open.push((name.to_owned(), scope));
        }
        Ok(())
    }

    fn scope_inside(&mut self, name: &str, tag: &StartTag<()>) -> Scope {
        let attribute = |name: &str| {
            tag.attributes.get(name.as_bytes()).map(|value| String::from_utf8_lossy(value))
        };
        let mut style = Style::default();
        match name {
            "pre" | "textarea" => style.keeps_spaces = Some(true),
            "blockquote" | "dd" => style.margin = Some(TAB_STOP),
            "ol" | "ul" => style.padding = Some(TAB_STOP),
            "sup" => style.look.is_raised = Some(true),
            "font" => style.look.typeface = attribute("face").map(|it| first_typeface(&it)),
            _ => {}
        }
        for class in attribute("class").unwrap_or_default().split_whitespace() {
            style = self.classes.get(class).map_or(style, |it| it.over(style));
        }
        style = Style::parse(&attribute("style").unwrap_or_default()).over(style);

        let mut scope = self.scope();
        scope.look = style.look.over(scope.look);
        // This is how LibreOffice exports the page's own.
        let is_furniture = matches!(attribute("title").as_deref(), Some("header" | "footer"));
        if NEVER_SHOWN.contains(&name) || is_furniture || attribute("hidden").is_some() {
            scope.look.is_hidden = Some(true);
        }
        scope.keeps_spaces = style.keeps_spaces.unwrap_or(scope.keeps_spaces);
        if matches!(name, "td" | "th") {
            scope.indent = Indent::default();
        }
        if BLOCKS.contains(&name) {
            let lengths = [scope.indent.left, style.margin, style.padding];
            let left = Some(lengths.into_iter().flatten().sum());
            scope.indent = Indent { left, first_line: style.first_line }.over(scope.indent);
        }
        if name == "pre" && scope.block_of_code.is_none() {
            // LibreOffice writes a `<pre>` for each line.
            self.blocks_of_code += usize::from(self.flow.block.is_none());
            scope.block_of_code = Some(self.blocks_of_code);
        }
        scope
    }

    /// Closes the innermost of `names` and all inside it, unless a cell or one of `limits` is nearer.
    fn close(&mut self, names: &[&str], limits: &[&str]) -> Result<()> {
        let is_table_part =
            names.iter().any(|it| matches!(*it, "table" | "tbody" | "thead" | "tr"));
        let nearest = self.open.iter().rposition(|(name, _)| {
            let name = name.as_str();
            names.contains(&name) || limits.contains(&name) || name == "td" && !is_table_part
        });
        let Some(depth) = nearest.filter(|&depth| names.contains(&&*self.open[depth].0)) else {
            return Ok(());
        };
        while let Some((name, _)) = self.open[depth..].last() {
            let name = name.clone();
            if BLOCKS.contains(&&*name) {
                self.end_line()?;
            }
            match &*name {
                "td" | "th" => self.flow.end_cell()?,
                "tr" => self.flow.end_row(),
                "table" => self.flow.end_table(),
                _ => {}
            }
            self.open.pop();
        }
        Ok(())
    }

    fn write(&mut self, text: &str) -> Result<()> {
        let scope = self.scope();
        if self.open.last().is_some_and(|(name, _)| name == "style") {
            self.read_style_sheet(text);
        }
        if scope.look.is_hidden == Some(true) {
            return Ok(());
        }
        if !scope.keeps_spaces {
            self.follows_space |= self.flow.paragraph().is_empty();
            return self.flow.write(&collapse_spaces(text, &mut self.follows_space), scope.look);
        }
        self.follows_space = false;
        let skips_line_end = std::mem::take(&mut self.follows_pre);
        let text = text.strip_prefix('\n').filter(|_| skips_line_end).unwrap_or(text);
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                self.break_line()?;
            }
            self.flow.write(line, scope.look)?;
        }
        Ok(())
    }

    fn end_line(&mut self) -> Result<()> {
        if self.flow.paragraph().is_empty() { Ok(()) } else { self.break_line() }
    }

    fn break_line(&mut self) -> Result<()> {
        let scope = self.scope();
        self.flow.block = scope.block_of_code;
        // Only a block's first line has its `text-indent`.
        for (name, scope) in self.open.iter_mut().rev() {
            scope.indent.first_line = None;
            if BLOCKS.contains(&name.as_str()) {
                break;
            }
        }
        self.flow.end_paragraph(scope.indent)
    }

    /// Word processors export formatting as rules such as `.c3 {...}` or `p.p1 {...}`.
    fn read_style_sheet(&mut self, sheet: &str) {
        for (selectors, declarations) in sheet.split('}').filter_map(|rule| rule.split_once('{')) {
            let style = Style::parse(declarations);
            for (element, class) in selectors.split(',').filter_map(|it| it.trim().split_once('.'))
            {
                if element.chars().all(char::is_alphanumeric) {
                    let rule = self.classes.entry(class.to_owned()).or_default();
                    *rule = style.over(*rule);
                }
            }
        }
    }
}

/// The part of CSS that bears on a program. Lengths are on the left, in points.
#[derive(Clone, Copy, Default)]
struct Style {
    margin: Option<f32>,
    padding: Option<f32>,
    first_line: Option<f32>,
    keeps_spaces: Option<bool>,
    look: Look,
}

impl Style {
    fn parse(declarations: &str) -> Style {
        let mut style = Style::default();
        for (property, value) in declarations.split(';').filter_map(|it| it.split_once(':')) {
            let value = value.trim().trim_end_matches("!important").trim().to_ascii_lowercase();
            let left = || match value.split_whitespace().collect::<Vec<_>>()[..] {
                [left] | [_, left] | [_, left, _] | [_, _, _, left] => points(left),
                _ => None,
            };
            match (&*property.trim().to_ascii_lowercase(), &*value) {
                ("margin" | "margin-left", _) => style.margin = left(),
                ("padding" | "padding-left", _) => style.padding = left(),
                ("text-indent", _) => style.first_line = left(),
                ("white-space", "pre" | "pre-wrap" | "break-spaces") => {
                    style.keeps_spaces = Some(true)
                }
                ("white-space", "normal") => style.keeps_spaces = Some(false),
                ("font-family", _) => style.look.typeface = Some(first_typeface(&value)),
                ("vertical-align", _) => style.look.is_raised = Some(value == "super"),
                // The second is how Word marks a list item's number.
                ("display", "none") | ("mso-list", "ignore") => style.look.is_hidden = Some(true),
                _ => {}
            }
        }
        style
    }

    fn over(self, base: Style) -> Style {
        Style {
            margin: self.margin.or(base.margin),
            padding: self.padding.or(base.padding),
            first_line: self.first_line.or(base.first_line),
            keeps_spaces: self.keeps_spaces.or(base.keeps_spaces),
            look: self.look.over(base.look),
        }
    }
}

fn first_typeface(list: &str) -> Typeface {
    Typeface::named(list.split(',').next().unwrap_or_default())
}
