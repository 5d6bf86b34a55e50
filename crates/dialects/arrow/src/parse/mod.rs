//! From the grammar's parse of each line to the definitions and statements of a file.

mod blocks;
mod expressions;
mod statements;

use pseudo_frontend::Context;
use pseudo_frontend::blocks::by_indentation;
use pseudo_frontend::lines::{self, Grammar};
use pseudo_grammars::arrow::{Parser, Rule};
use pseudo_source::SourceFile;

use crate::ast::File;

type Node<'a> = pseudo_frontend::Node<'a, Rule>;

static GRAMMAR: Grammar<Rule> = Grammar { line: Rule::line, describe };

pub(crate) fn file(cx: &mut Context<'_>, source: &SourceFile) -> File {
    let lines = lines::read::<Parser, _, _>(cx, source, &GRAMMAR, statements::line);
    let trees = by_indentation(cx, lines);
    blocks::file(cx, trees)
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::expression | Rule::term | Rule::entry => "a value",
        Rule::name | Rule::parameter => "a name",
        Rule::data_type | Rule::path => "a type",
        Rule::size => "a size",
        Rule::infix | Rule::overloaded => "an operator",
        Rule::colon => "`:`",
        Rule::comma => "`,`",
        Rule::end_square => "`]`",
        Rule::line_end => "the end of the line",
        Rule::arrow => "`⬅`",
        Rule::TO | Rule::binding => "`to`",
        Rule::FROM => "`from`",
        Rule::parameters => "the parameters in brackets",
        Rule::result => "`->` and a type",
        Rule::by_reference => "`ref`",
        Rule::by_value => "`val`",
        _ => return None,
    })
}
