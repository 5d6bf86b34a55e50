//! From source text to nested statements, with the warnings for informal spelling.

mod arrows;
mod comments;
mod expressions;
mod ifs;
mod lookalikes;
mod pasted;
mod results;
mod spelling;
mod statements;

use pseudo_frontend::lines::{self, Grammar};
use pseudo_frontend::scan::Token;
use pseudo_frontend::{Context, blocks, listing};
use pseudo_grammars::cie::{Parser, Rule};
use pseudo_source::{SourceFile, Span};

use crate::ast::{Statement, StatementKind, Tree, kind_of};
use crate::lexicon::LEXICON;
use crate::syllabus;

type Node<'a> = pseudo_frontend::Node<'a, Rule>;
type Line = lines::Line<Statement>;

pub(crate) fn file(cx: &mut Context<'_>, file: &SourceFile) -> Vec<Tree> {
    let is_numbered =
        !cx.shows_values_at(file.span()) && listing::is_numbered(&LEXICON, &file.text);
    let entry = if is_numbered { Rule::numbered_line } else { Rule::line };
    let grammar = Grammar { line: entry, describe };
    let mut reader = pasted::Reader::new(file, entry);
    let choose = |cx: &mut Context<'_>, first: Token<'_>| reader.choose(cx, first);
    let mut lines =
        lines::read_in_context::<Parser, _, _>(cx, file, &grammar, choose, |cx, line| {
            for node in line.descendants() {
                pasted::check(cx, file, &node);
                spelling::check(cx, &node);
                syllabus::check_form(cx, &node);
            }
            statements::line(cx, &line)
        });
    reader.finish(cx);
    arrows::settle(cx, file, &mut lines);
    comments::check(cx, file);
    if is_numbered {
        indent_after_numbers(file, &mut lines);
    }
    let lines = lookalikes::reread(cx, lines);
    let lines = ifs::settle(cx, file, lines);
    let mut trees = blocks::by_closers(cx, lines);
    results::settle(cx, &mut trees);
    indent_branches(cx, &trees);
    trees
}

/// A node's children, without those that are only layout.
fn parts<'a>(node: &Node<'a>) -> impl Iterator<Item = Node<'a>> + use<'a> {
    use Rule::*;
    node.children().filter(|child| {
        !matches!(
            child.rule(),
            remark | line_number | pasted_row_number | pasted_break | pasted_operator_break
        )
    })
}

/// Measures indentation from the leftmost code among the lines whose numbers are as long.
fn indent_after_numbers(file: &SourceFile, lines: &mut [Line]) {
    const LONGEST_NUMBER: usize = 9;
    let mut leftmost = [usize::MAX; LONGEST_NUMBER + 1];
    let mut measures = Vec::with_capacity(lines.len());
    for line in lines.iter() {
        let text = file.slice(Span { start: line.margin.end, end: line.span.end });
        let digits = listing::number(text).len().min(LONGEST_NUMBER);
        let code = Span { start: line.margin.end + digits as u32, end: line.span.end };
        let column = line.indent + lines::margin(file, code).1;
        if !matches!(line.item, Some(Statement { kind: StatementKind::Blank, .. })) {
            leftmost[digits] = leftmost[digits].min(column);
        }
        measures.push((digits, column));
    }
    for (line, (digits, column)) in lines.iter_mut().zip(measures) {
        line.indent = column.saturating_sub(leftmost[digits]);
    }
}

/// A CASE's labels are its arms, but they stand inside it.
fn indent_branches(cx: &mut Context<'_>, trees: &[Tree]) {
    fn collect(trees: &[Tree], branches: &mut Vec<Span>) {
        for tree in trees {
            if matches!(kind_of(tree), Some(StatementKind::Label(_) | StatementKind::Otherwise)) {
                branches.push(tree.extent());
            }
            collect(&tree.body, branches);
            collect(&tree.arms, branches);
        }
    }
    let mut branches = Vec::new();
    collect(trees, &mut branches);
    cx.indent_further(&branches);
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::operand | Rule::expression | Rule::enclosed | Rule::bounds => "a value",
        Rule::name | Rule::declared | Rule::parameter | Rule::member_name => "a name",
        Rule::data_type | Rule::type_name => "a type",
        Rule::file_mode => "`READ`, `WRITE`, `APPEND` or `RANDOM`",
        Rule::arrow => "`←`",
        Rule::colon => "`:`",
        Rule::THEN => "`THEN`",
        Rule::TO => "`TO`",
        Rule::OF => "`OF`",
        Rule::RETURNS => "`RETURNS`",
        _ => return None,
    })
}
