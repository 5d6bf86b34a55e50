//! What an editor asks about a program, answered for every dialect from its lexicon and its IR.
//! The text need not be correct, or finished.

mod completion;
mod definitions;
mod drafting;
mod folds;
mod input;
mod occurrences;
mod position;
mod problems;
mod project;
mod resolve;
mod signature;

use std::collections::HashMap;

use pseudo::Compiler;
use pseudo::internal::{add_lints, elaborate, frontend};
use pseudo_frontend::scan::{Token, TokenKind, scan};
use pseudo_frontend::{Builtin, Elaborated, Frontend, with_deep_stack};
use pseudo_ir::Owner;
use pseudo_source::Span;

pub use self::completion::{Completion, Completions};
use self::definitions::{Definition, Definitions};
pub use self::input::InputTarget;
use self::position::Ruler;
pub use self::position::{Place, Point, Range};
pub use self::problems::{Problem, QuickFix};
pub use self::project::{File, Project, Reference};
use self::resolve::{Referent, Resolved, Resolver};
pub use self::signature::Signature;
use crate::draft::{Draft, draft_for};

/// One version of one file. Points count in the text as it was given, whatever its line ends.
pub struct Analysis {
    frontend: &'static Frontend,
    elaborated: Elaborated,
    /// One for each source file.
    rulers: Vec<Ruler>,
    builtins: Vec<Builtin>,
    definitions: Definitions,
    resolved: Resolved,
    /// Declarations for the unknown names.
    draft: Draft,
}

/// What a piece of text is, for its colour or its icon. The playground knows each by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Category {
    Keyword,
    Comment,
    String,
    Number,
    Operator,
    /// A built-in type, or another name for a type.
    Type,
    /// The name of an imported file.
    Import,
    /// A built-in function, method or value.
    Builtin,
    Variable,
    Parameter,
    Constant,
    Function,
    Class,
    Record,
    Field,
    Method,
    Constructor,
    Enumeration,
    EnumerationMember,
}

#[derive(Clone, Debug)]
pub struct Hover {
    pub range: Range,
    /// A signature, or a name with its type, in the dialect's words.
    pub code: String,
    /// Plain text: a built-in's summary, or the comment on a definition.
    pub help: Option<String>,
}

/// An entry in a file's outline.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    pub category: Category,
    pub detail: String,
    /// The name, which lies within `extent`.
    pub range: Range,
    pub extent: Range,
    pub children: Vec<Symbol>,
}

impl Analysis {
    pub fn new(compiler: &mut Compiler, name: &str, text: &str) -> Analysis {
        let (frontend, mut elaborated) =
            (frontend(compiler.dialect()), elaborate(compiler, name, text));
        add_lints(compiler, &mut elaborated);
        let has_bom = text.starts_with('\u{feff}');
        let files = elaborated.sources.files().iter();
        let rulers = files.map(|file| Ruler::new(file, has_bom && file.start == 0)).collect();
        let builtins = (frontend.builtins)();
        let definitions = with_deep_stack(|| Definitions::new(frontend, &elaborated));
        let resolver = Resolver {
            frontend,
            elaborated: &elaborated,
            definitions: &definitions,
            builtins: &builtins,
        };
        let resolved = with_deep_stack(|| resolver.resolve());
        let lacks_names = elaborated.diagnostics.iter().any(drafting::may_lack_declaration);
        let draft = if lacks_names { draft_for(compiler, &elaborated) } else { Draft::default() };
        Analysis { frontend, elaborated, rulers, builtins, definitions, resolved, draft }
    }

    /// The text to colour, in order. No range runs over the end of a line.
    pub fn tokens(&self) -> Vec<(Range, Category)> {
        let mut tokens = Vec::new();
        let mut comments = self.elaborated.program.comments.iter().map(|it| it.span).peekable();
        for token in self.scan() {
            // The front end may have found more comment than the scanner can.
            while comments.next_if(|it| it.end <= token.span.start).is_some() {}
            let is_comment = comments.peek().is_some_and(|it| it.contains(token.span));
            let category = is_comment.then_some(Category::Comment).or(self.category_of(token));
            let Some(category) = category else { continue };
            let mut start = token.span.start as usize;
            for line in token.text.split('\n') {
                let range = self.main_ruler().range(Span::new(start, start + line.len()));
                tokens.extend((!line.is_empty()).then_some((range, category)));
                start += line.len() + 1;
            }
        }
        tokens
    }

    pub fn hover(&self, point: Point) -> Option<Hover> {
        let (span, referent) = self.name_at(point)?;
        let (code, help) = match referent {
            Referent::Builtin(builtin) => (builtin.signature.into(), Some(builtin.summary.into())),
            Referent::Defined(index) => {
                let it = &self.definitions.all()[index];
                (it.describe(self.frontend, &self.elaborated), it.comment(&self.elaborated))
            }
        };
        Some(Hover { range: self.main_ruler().range(span), code, help })
    }

    /// Where the name at a point is defined.
    pub fn definition(&self, point: Point) -> Option<Place> {
        let (_, Referent::Defined(index)) = self.name_at(point)? else { return None };
        Some(self.place(self.definitions.all()[index].span))
    }

    /// What the main file defines, in order.
    pub fn symbols(&self) -> Vec<Symbol> {
        let mut by_owner: HashMap<Owner, Vec<&Definition>> = HashMap::new();
        for definition in self.definitions.all() {
            if self.is_in_main(definition.span) && definition.category != Category::Parameter {
                by_owner.entry(definition.owner).or_default().push(definition);
            }
        }
        self.symbols_of(Owner::Main, &by_owner)
    }

    fn symbols_of(&self, owner: Owner, by_owner: &HashMap<Owner, Vec<&Definition>>) -> Vec<Symbol> {
        let symbol = |it: &&Definition| Symbol {
            name: it.name.clone(),
            category: it.category,
            detail: it.describe(self.frontend, &self.elaborated),
            range: self.main_ruler().range(it.span),
            extent: self.main_ruler().range(it.extent),
            children: it.inside.map(|inside| self.symbols_of(inside, by_owner)).unwrap_or_default(),
        };
        by_owner.get(&owner).into_iter().flatten().map(symbol).collect()
    }

    fn category_of(&self, token: Token<'_>) -> Option<Category> {
        let lexicon = self.frontend.lexicon;
        let is_type = || lexicon.types.iter().any(|name| lexicon.same_word(name, token.text));
        Some(match token.kind {
            TokenKind::Word => match self.resolved.names.get(&token.span) {
                _ if lexicon.keywords.contains(&token.text) => Category::Keyword,
                Some(&Referent::Defined(index)) => self.definitions.all()[index].category,
                _ if is_type() => Category::Type,
                _ if lexicon.is_keyword(token.text) => Category::Keyword,
                Some(Referent::Builtin(_)) => Category::Builtin,
                None => Category::Variable,
            },
            TokenKind::Number => Category::Number,
            TokenKind::Text { .. } => Category::String,
            TokenKind::Comment { .. } => Category::Comment,
            TokenKind::Symbol if !"()[]{},;:.".contains(token.text) => Category::Operator,
            TokenKind::Symbol | TokenKind::Stray | TokenKind::Newline => return None,
        })
    }

    /// The name that a point is in, or just after.
    fn name_at(&self, point: Point) -> Option<(Span, Referent)> {
        let offset = self.main_ruler().offset(point);
        let last = Span { start: offset, end: u32::MAX };
        let (&span, &referent) = self.resolved.names.range(..=last).next_back()?;
        (offset <= span.end).then_some((span, referent))
    }

    fn scan(&self) -> impl Iterator<Item = Token<'_>> {
        scan(self.frontend.lexicon, &self.elaborated.sources.main().text, 0)
    }

    fn main_ruler(&self) -> &Ruler {
        &self.rulers[0]
    }

    fn is_in_main(&self, span: Span) -> bool {
        self.elaborated.sources.main().span().contains(span)
    }

    fn place(&self, span: Span) -> Place {
        let files = self.elaborated.sources.files();
        let index = files.partition_point(|file| file.start <= span.start as usize) - 1;
        let import = (index > 0).then(|| files[index].name.clone());
        Place { import, range: self.rulers[index].range(span) }
    }
}
