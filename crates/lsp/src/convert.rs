//! The analysis's values as the protocol's.

use lsp_types::{
    CompletionItemKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    DocumentSymbol, Location, NumberOrString, Position, Range, SemanticTokenType,
    SymbolInformation, SymbolKind, Uri,
};
use pseudo::Severity;
use pseudo_editing::{Category, Place, Point, Problem, Symbol};
use serde_json::json;

use crate::client::Client;
use crate::uri;

pub(crate) fn point(position: Position) -> Point {
    Point { line: position.line, column: position.character }
}

pub(crate) fn range(range: pseudo_editing::Range) -> Range {
    let position = |point: Point| Position::new(point.line, point.column);
    Range::new(position(range.start), position(range.end))
}

/// The columns that a text takes.
pub(crate) fn width(text: &str) -> u32 {
    text.encode_utf16().count() as u32
}

pub(crate) fn location(main: &Uri, place: &Place) -> Option<Location> {
    let uri = place.import.as_deref().map_or_else(|| Some(main.clone()), uri::from_path)?;
    Some(Location::new(uri, range(place.range)))
}

pub(crate) fn diagnostic(client: &Client, main: &Uri, problem: &Problem) -> Diagnostic {
    let related = problem.related.iter().filter_map(|(place, message)| {
        let location = location(main, place)?;
        Some(DiagnosticRelatedInformation { location, message: message.clone() })
    });
    Diagnostic {
        range: range(problem.range),
        severity: Some(match problem.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            _ => DiagnosticSeverity::WARNING,
        }),
        code: Some(NumberOrString::String(problem.code.into())),
        source: Some("pseudo".into()),
        message: match &problem.help {
            Some(help) => format!("{}\n{help}", problem.message),
            None => problem.message.clone(),
        },
        related_information: client
            .can("textDocument/publishDiagnostics/relatedInformation")
            .then(|| related.collect()),
        ..Diagnostic::default()
    }
}

#[expect(deprecated, reason = "the struct has no other constructor")]
pub(crate) fn symbol(client: &Client, symbol: Symbol) -> DocumentSymbol {
    let kind = kinds(symbol.category).symbol;
    let is_known = client.knows("textDocument/documentSymbol/symbolKind", json!(kind));
    DocumentSymbol {
        name: symbol.name,
        detail: Some(symbol.detail),
        kind: if is_known { kind } else { older_kind(symbol.category).symbol },
        tags: None,
        deprecated: None,
        range: range(symbol.extent),
        selection_range: range(symbol.range),
        children: Some(symbol.children.into_iter().map(|it| self::symbol(client, it)).collect()),
    }
}

/// An outline as a list, for an editor that takes no tree.
#[expect(deprecated, reason = "the struct has no other constructor")]
pub(crate) fn flatten(
    uri: &Uri,
    container: Option<&str>,
    symbols: Vec<DocumentSymbol>,
) -> Vec<SymbolInformation> {
    let with_children = |symbol: DocumentSymbol| {
        let children = flatten(uri, Some(&symbol.name), symbol.children.unwrap_or_default());
        let own = SymbolInformation {
            name: symbol.name,
            kind: symbol.kind,
            tags: None,
            deprecated: None,
            location: Location::new(uri.clone(), symbol.range),
            container_name: container.map(str::to_owned),
        };
        [own].into_iter().chain(children)
    };
    symbols.into_iter().flat_map(with_children).collect()
}

/// The nearest kinds that the protocol's first version had.
pub(crate) fn older_kind(category: Category) -> Kinds {
    kinds(if category == Category::Record { Category::Class } else { Category::Variable })
}

/// What each of the protocol's features calls a category.
pub(crate) struct Kinds {
    pub(crate) token: SemanticTokenType,
    pub(crate) completion: CompletionItemKind,
    pub(crate) symbol: SymbolKind,
}

macro_rules! kinds {
    ($($category:ident => $token:ident, $completion:ident, $symbol:ident;)*) => {
        pub(crate) const CATEGORIES: &[Category] = &[$(Category::$category),*];

        pub(crate) fn kinds(category: Category) -> Kinds {
            match category {
                $(Category::$category => Kinds {
                    token: SemanticTokenType::$token,
                    completion: CompletionItemKind::$completion,
                    symbol: SymbolKind::$symbol,
                },)*
            }
        }
    };
}

kinds! {
    Keyword => KEYWORD, KEYWORD, KEY;
    Comment => COMMENT, TEXT, STRING;
    String => STRING, TEXT, STRING;
    Number => NUMBER, VALUE, NUMBER;
    Operator => OPERATOR, OPERATOR, OPERATOR;
    Type => TYPE, CLASS, CLASS;
    Import => NAMESPACE, MODULE, MODULE;
    Builtin => FUNCTION, FUNCTION, FUNCTION;
    Variable => VARIABLE, VARIABLE, VARIABLE;
    Parameter => PARAMETER, VARIABLE, VARIABLE;
    Constant => VARIABLE, CONSTANT, CONSTANT;
    Function => FUNCTION, FUNCTION, FUNCTION;
    Class => CLASS, CLASS, CLASS;
    Record => STRUCT, STRUCT, STRUCT;
    Field => PROPERTY, FIELD, FIELD;
    Method => METHOD, METHOD, METHOD;
    Constructor => METHOD, CONSTRUCTOR, CONSTRUCTOR;
    Enumeration => ENUM, ENUM, ENUM;
    EnumerationMember => ENUM_MEMBER, ENUM_MEMBER, ENUM_MEMBER;
}
