//! The routine whose arguments are being typed, and which of its parameters comes next.

use pseudo_frontend::scan::{Token, TokenKind, scan};
use pseudo_ir::Owner;

use super::resolve::Referent;
use super::{Analysis, Category, Point};

#[derive(Clone, Debug)]
pub struct Signature {
    pub label: String,
    /// The bytes of the label that each parameter takes.
    pub parameters: Vec<std::ops::Range<usize>>,
    /// How many arguments come before the point.
    pub argument: usize,
    pub help: Option<String>,
}

impl Analysis {
    pub fn signature(&self, point: Point) -> Option<Signature> {
        let (lexicon, offset) = (self.frontend.lexicon, self.main_ruler().offset(point));
        // For each open bracket, what it calls and the commas so far.
        let mut open: Vec<(Option<Referent>, usize)> = Vec::new();
        let mut last: Option<Token<'_>> = None;
        for token in self.scan().take_while(|it| it.span.start < offset) {
            let runs_on = |it: Token<'_>| it.text == "," || lexicon.closer_of(it.text).is_some();
            match token.kind {
                TokenKind::Comment { .. } => continue,
                TokenKind::Newline if last.is_some_and(runs_on) => continue,
                TokenKind::Newline => open.clear(),
                _ if lexicon.closer_of(token.text).is_some() => {
                    let name = last
                        .filter(|it| token.text == "(" && self.definitions.at(it.span).is_none());
                    open.push((name.and_then(|it| self.resolved.names.get(&it.span).copied()), 0));
                }
                _ if lexicon.opener_of(token.text).is_some() => _ = open.pop(),
                _ if token.text == "," => open.last_mut().into_iter().for_each(|it| it.1 += 1),
                _ => {}
            }
            last = Some(token);
        }
        open.into_iter().rev().find_map(|(callee, argument)| {
            let (label, help) = self.header_of(callee?)?;
            Some(Signature { parameters: self.parameters_in(&label), label, argument, help })
        })
    }

    fn header_of(&self, callee: Referent) -> Option<(String, Option<String>)> {
        let all = self.definitions.all();
        let mut routine = match callee {
            Referent::Builtin(it) => return Some((it.signature.into(), Some(it.summary.into()))),
            Referent::Defined(index) => &all[index],
        };
        if let Owner::Class(class) = routine.inside? {
            routine = self.elaborated.program.lineage(class).find_map(|class| {
                all.iter().find(|it| {
                    it.owner == Owner::Class(class) && it.category == Category::Constructor
                })
            })?;
        }
        Some((routine.describe(self.frontend, &self.elaborated), routine.comment(&self.elaborated)))
    }

    /// What lies between the commas in a header's first brackets, but for a method's own object.
    fn parameters_in(&self, label: &str) -> Vec<std::ops::Range<usize>> {
        let (mut parameters, mut depth, mut start) = (Vec::new(), 0, None);
        let mut end = 0;
        for token in scan(self.frontend.lexicon, label, 0).skip_while(|it| it.text != "(") {
            depth -= i32::from(matches!(token.text, ")" | "]" | "}"));
            if depth == 0 || depth == 1 && token.text == "," {
                parameters.extend(start.take().map(|start| start..end));
                if token.text == ")" {
                    break;
                }
            } else {
                start.get_or_insert(token.span.start as usize);
                end = token.span.end as usize;
            }
            depth += i32::from(matches!(token.text, "(" | "[" | "{"));
        }
        parameters.retain(|it| !matches!(&label[it.clone()], "self" | "this"));
        parameters
    }
}
