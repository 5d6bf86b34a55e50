//! From the grammar's parse of each line to the nested statements of a file.

mod expressions;
mod lookalikes;
mod statements;
mod while_lines;

use pseudo_frontend::Context;
use pseudo_frontend::blocks::{self, BlockKind};
use pseudo_frontend::lines::{self, Grammar};
use pseudo_grammars::avp::{Parser, Rule};
use pseudo_source::SourceFile;

use crate::ast::Statement;

type Node<'a> = pseudo_frontend::Node<'a, Rule>;

static GRAMMAR: Grammar<Rule> = Grammar { line: Rule::line, describe };

static IF: BlockKind = BlockKind { opener: "if", closer: "end if" };
static WHILE: BlockKind = BlockKind { opener: "while", closer: "end while" };
static DO: BlockKind = BlockKind { opener: "do", closer: "while (...)" };
static FOR: BlockKind = BlockKind { opener: "for", closer: "end for" };
static FUN: BlockKind = BlockKind { opener: "fun", closer: "end fun" };

pub(crate) fn file(cx: &mut Context<'_>, file: &SourceFile) -> Vec<Statement> {
    let mut lines = lines::read::<Parser, _, _>(cx, file, &GRAMMAR, statements::line);
    while_lines::repair_colons(cx, &mut lines);
    blocks::by_closers(cx, lines)
}

/// What a message calls a rule that was expected.
fn describe(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::expression | Rule::operand | Rule::negate => "a value",
        Rule::name | Rule::word => "a name",
        Rule::operator => "an operator",
        Rule::colon => "`:`",
        Rule::equals => "`=`",
        Rule::separator => "`,`",
        Rule::IN => "`in`",
        Rule::parameters => "`(`",
        Rule::directive_argument => "a name, a Number or a String",
        _ => return None,
    })
}
