//! What each name in the main file means. The IR says so where a line was understood; elsewhere
//! the name is looked up in the scopes around it, or among the members of what precedes its dot.

use std::collections::{BTreeMap, HashMap};

use pseudo_frontend::scan::{Token, TokenKind, scan};
use pseudo_frontend::{Builtin, Elaborated, Frontend};
use pseudo_ir::{Expr, ExprKind, Home, Owner, Type};
use pseudo_source::Span;

use super::definitions::{Definitions, visible_from};

#[derive(Clone, Copy)]
pub(super) enum Referent {
    /// An index into the definitions.
    Defined(usize),
    Builtin(Builtin),
}

#[derive(Default)]
pub(super) struct Resolved {
    pub names: BTreeMap<Span, Referent>,
    /// What stands before the dot that starts at each offset.
    pub receivers: HashMap<u32, Operand>,
}

#[derive(Clone)]
pub(super) enum Operand {
    Value(Type),
    /// An imported file, by its whole span.
    File(Span),
}

impl Operand {
    const UNKNOWN: Operand = Operand::Value(Type::Any);

    /// What it becomes with a symbol after it, such as the bracket that ends its index.
    fn followed_by(self, symbol: &str) -> Operand {
        let Operand::Value(ty) = self else { return Operand::UNKNOWN };
        Operand::Value(match (ty, symbol) {
            (Type::Array(array), "]") => array.element.clone(),
            (Type::Map(map), "]") => map.value.clone(),
            (Type::Reference(target), "^") => (*target).clone(),
            (result, ")") => result,
            _ => Type::Any,
        })
    }
}

pub(super) struct Resolver<'a> {
    pub frontend: &'static Frontend,
    pub elaborated: &'a Elaborated,
    pub definitions: &'a Definitions,
    pub builtins: &'a [Builtin],
}

impl Resolver<'_> {
    pub(super) fn resolve(&self) -> Resolved {
        let mut resolved = Resolved::default();
        let main = self.elaborated.sources.main().span();
        self.elaborated.program.each_expression(|_, expr| {
            if main.contains(expr.span) {
                resolved.names.extend(self.name_in(expr));
            }
        });
        self.read_tokens(&mut resolved);
        resolved
    }

    /// The name that an expression itself uses, leaving aside its operands.
    fn name_in(&self, expr: &Expr) -> Option<(Span, Referent)> {
        let Resolver { definitions, elaborated: Elaborated { program, .. }, .. } = self;
        let (index, receiver) = match &expr.kind {
            ExprKind::Variable(id) => (definitions.at(program.variables[*id].span), None),
            ExprKind::Call { function, arguments } => {
                let function = &program.functions[*function];
                let is_method = matches!(function.home, Home::Method(_) | Home::Constructor(_));
                (definitions.at(function.span), arguments.positional.first().filter(|_| is_method))
            }
            ExprKind::Field { target: receiver, name }
            | ExprKind::CallMethod { receiver, name, .. } => {
                let Type::Instance(class) = receiver.ty else { return None };
                (definitions.member(program, class, name), Some(&**receiver))
            }
            _ => return None,
        };
        // A receiver that is only implied has the span of the name, or of the whole.
        let after_receiver =
            receiver.map(|receiver| Span { start: receiver.span.end, ..expr.span });
        let name = &definitions.all()[index?].name;
        let span = after_receiver.into_iter().chain([expr.span]).find_map(|span| {
            let lexicon = self.frontend.lexicon;
            let mut tokens = scan(lexicon, self.elaborated.sources.text(span), span.start as usize);
            let word = tokens.find(|token| token.text != ".")?;
            lexicon.same_word(word.text, name).then_some(word.span)
        })?;
        Some((span, Referent::Defined(index?)))
    }

    /// Walks the tokens, tracking the operand that has just ended.
    fn read_tokens(&self, resolved: &mut Resolved) {
        let (lexicon, file) = (self.frontend.lexicon, self.elaborated.sources.main());
        let mut blocks = self.definitions.all().iter().filter(|it| it.inside.is_some()).peekable();
        let mut open: Vec<(u32, Vec<Owner>)> = Vec::new();
        let mut outside_brackets: Vec<Operand> = Vec::new();
        let (mut operand, mut follows_dot) = (Operand::UNKNOWN, false);
        for token in scan(lexicon, &file.text, file.start) {
            let at = token.span.start;
            while open.pop_if(|(end, _)| *end <= at).is_some() {}
            while let Some(block) = blocks.next_if(|block| block.span.start < at) {
                let scopes = block.inside.map(|it| visible_from(&self.elaborated.program, it));
                open.extend(scopes.map(|scopes| (block.extent.end, scopes)));
            }
            let scopes = open.last().map_or(&[Owner::Main][..], |(_, scopes)| scopes);
            operand = match token.kind {
                TokenKind::Word => {
                    let receiver = follows_dot.then_some(&operand);
                    self.read_word(token, receiver, scopes, resolved)
                }
                TokenKind::Text { .. } => Operand::Value(Type::Text),
                _ if token.text == "." => {
                    resolved.receivers.insert(at, operand.clone());
                    operand
                }
                _ if lexicon.closer_of(token.text).is_some() => {
                    outside_brackets.push(operand);
                    Operand::UNKNOWN
                }
                _ if lexicon.opener_of(token.text).is_some() => {
                    outside_brackets.pop().unwrap_or(Operand::UNKNOWN).followed_by(token.text)
                }
                _ => operand.followed_by(token.text),
            };
            follows_dot = token.text == ".";
        }
    }

    /// Records what a word means.
    fn read_word(
        &self,
        word: Token<'_>,
        receiver: Option<&Operand>,
        scopes: &[Owner],
        resolved: &mut Resolved,
    ) -> Operand {
        let referent = self.definitions.at(word.span).map(Referent::Defined);
        let referent = referent.or_else(|| resolved.names.get(&word.span).copied());
        let referent = referent.or_else(|| self.look_up(word, receiver, scopes));
        resolved.names.extend(referent.map(|referent| (word.span, referent)));
        match referent {
            Some(Referent::Defined(index)) => {
                let definition = &self.definitions.all()[index];
                definition.file.map_or_else(|| Operand::Value(definition.ty.clone()), Operand::File)
            }
            Some(Referent::Builtin(_)) => Operand::UNKNOWN,
            None => self.own_object(word.text, scopes).map_or(Operand::UNKNOWN, Operand::Value),
        }
    }

    fn look_up(
        &self,
        word: Token<'_>,
        receiver: Option<&Operand>,
        scopes: &[Owner],
    ) -> Option<Referent> {
        let (definitions, lexicon) = (self.definitions, self.frontend.lexicon);
        let (program, main) = (&self.elaborated.program, self.elaborated.sources.main().span());
        let find = |scope, file| definitions.find(scope, file, word.text, word.span.start);
        let defined = match receiver {
            Some(&Operand::File(file)) => find(Owner::Main, file),
            Some(&Operand::Value(Type::Instance(class))) => {
                definitions.member(program, class, word.text)
            }
            Some(Operand::Value(ty)) if ty.is_open() => definitions.member_of_any_class(word.text),
            Some(_) => None,
            None if lexicon.keywords.contains(&word.text) => None,
            None => scopes.iter().find_map(|&scope| find(scope, main)),
        };
        defined.map(Referent::Defined).or_else(|| {
            let fits = |builtin: &&Builtin| {
                lexicon.same_word(builtin.name, word.text)
                    && builtin.qualifier().is_some() == receiver.is_some()
            };
            self.builtins.iter().find(fits).copied().map(Referent::Builtin)
        })
    }

    /// The type of a word by which a method means the object that it was called on.
    fn own_object(&self, word: &str, scopes: &[Owner]) -> Option<Type> {
        let mut classes = scopes.iter().filter_map(|scope| match scope {
            Owner::Class(class) => Some(Type::Instance(*class)),
            _ => None,
        });
        match word.to_ascii_lowercase().as_str() {
            "this" | "self" => classes.next(),
            "super" => classes.nth(1),
            _ => None,
        }
    }
}
