//! From the grammar's parse of each line to the nested statements of a file.

mod blocks;
mod expressions;
mod statements;

use pseudo_frontend::Context;
use pseudo_frontend::blocks::by_closers;
use pseudo_frontend::lines::{self, Grammar};
use pseudo_grammars::colon::{Parser, Rule};
use pseudo_source::SourceFile;

use crate::ast::Block;

type Node<'a> = pseudo_frontend::Node<'a, Rule>;

static GRAMMAR: Grammar<Rule> = Grammar { line: Rule::line, describe };

pub(crate) fn file(cx: &mut Context<'_>, file: &SourceFile) -> Block {
    let lines = lines::read::<Parser, _, _>(cx, file, &GRAMMAR, statements::line);
    let trees = by_closers(cx, lines);
    blocks::assemble(cx, trees)
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::operation | Rule::term | Rule::argument | Rule::entry | Rule::action => "a value",
        Rule::conditional | Rule::expression | Rule::subscript => "a value",
        Rule::name => "a name",
        Rule::type_name | Rule::parameter => "a type",
        Rule::infix => "an operator",
        Rule::opener => "`{`",
        Rule::close_round => "`)`",
        Rule::close_square => "`]`",
        _ => return None,
    })
}
