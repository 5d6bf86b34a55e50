//! From the grammar's parse of each line to the nested statements of a file.
//!
//! A function here gives `None` for a line that it has reported and cannot use.

mod blocks;
mod expressions;
mod statements;
mod text;

use pseudo_frontend::Context;
use pseudo_frontend::blocks::by_indentation;
use pseudo_frontend::lines::{self, Grammar};
use pseudo_grammars::kpcn::{Parser, Rule};
use pseudo_source::SourceFile;

use crate::ast::Block;

type Node<'a> = pseudo_frontend::Node<'a, Rule>;

static GRAMMAR: Grammar<Rule> = Grammar { line: Rule::line, describe };

pub(crate) fn file(cx: &mut Context<'_>, file: &SourceFile) -> Block {
    let lines = lines::read::<Parser, _, _>(cx, file, &GRAMMAR, statements::line);
    let trees = by_indentation(cx, lines);
    blocks::block(cx, trees)
}

fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::expression | Rule::operand | Rule::values | Rule::argument | Rule::entry => "a value",
        Rule::name | Rule::word | Rule::pattern | Rule::parameter => "a name",
        Rule::parameters => "`(`",
        Rule::plus => "an operator",
        Rule::equals => "`=`",
        Rule::comma => "a comma",
        Rule::colon => "`:`",
        Rule::FROM => "`FROM`",
        Rule::TO => "`TO`",
        Rule::VAR => "`VAR`",
        Rule::ATTR => "`ATTR`",
        Rule::METHOD => "`METHOD`",
        _ => return None,
    })
}
