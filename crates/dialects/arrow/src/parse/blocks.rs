//! Gives each header its body, and reports the lines that stand where they are not allowed.

use pseudo_frontend::blocks::{Header, Tree, attach};
use pseudo_frontend::{Context, errors};
use pseudo_source::{Code, Diagnostic, Span};

use super::statements::{Line, LineKind};
use crate::ast::{
    Declaration, DeclarationKind, Definition, Expr, File, Item, Purpose, Signature, Stmt, StmtKind,
    TypeDefinition,
};

pub(super) fn file(cx: &mut Context<'_>, trees: Vec<Tree<Line>>) -> File {
    // A session cannot go back to put a declaration at its top.
    let any_order = cx.options.interactive;
    let mut file = File::default();
    let mut has_vars = false;
    for part in parts(trees) {
        let may_declare = any_order || (file.items.is_empty() && !has_vars);
        match part.kind {
            LineKind::Import(import) if may_declare => file.imports.push(import),
            LineKind::Vars if may_declare => {
                has_vars = true;
                file.declarations.extend(declarations(cx, part.body, true));
            }
            LineKind::Declaration(declaration) if any_order => file.declarations.push(declaration),
            LineKind::Definition(signature @ Signature { purpose: Purpose::Named(_), .. }) => {
                let function = definition(cx, signature, part.body, part.span, part.extent);
                file.items.push(Item::Function(function));
            }
            LineKind::Type { name, base } => {
                let (declarations, body) = leading_declarations(cx, part.body);
                let methods = body.filter_map(|part| method(cx, part)).collect();
                let (header, extent, has_gap) = (part.span, part.extent, part.has_gap);
                let definition =
                    TypeDefinition { name, base, declarations, methods, header, extent, has_gap };
                file.items.push(Item::Type(definition));
            }
            _ => file.items.extend(statement(cx, part).map(Item::Statement)),
        }
    }
    file
}

/// A line that could be read, with its body whether that shares the line or not.
struct Part {
    kind: LineKind,
    span: Span,
    extent: Span,
    body: Vec<Part>,
    arms: Vec<Part>,
    /// Whether a line of its body could not be read.
    has_gap: bool,
}

fn parts(trees: Vec<Tree<Line>>) -> Vec<Part> {
    attach(trees, &mut |Header { item, extent, body, arms, has_gap, .. }| {
        let mut part = part_of(item?, body, extent, has_gap);
        part.arms.extend(arms);
        Some(part)
    })
}

/// The lines that are indented under a line are the body of its last header.
fn part_of(line: Line, indented: Vec<Part>, extent: Span, has_gap: bool) -> Part {
    let inner = |line: Line, indented| {
        let extent = line.span.to(extent.after());
        part_of(line, indented, extent, has_gap)
    };
    let body = match line.body {
        Some(body) => vec![inner(*body, indented)],
        None => indented,
    };
    let arms = line.arms.into_iter().map(|arm| inner(arm, Vec::new())).collect();
    Part { kind: line.kind, span: line.span, extent, body, arms, has_gap }
}

fn declarations(cx: &mut Context<'_>, parts: Vec<Part>, takes_aliases: bool) -> Vec<Declaration> {
    let mut declarations = Vec::new();
    for part in parts {
        match part.kind {
            LineKind::Declaration(declaration)
                if takes_aliases || !matches!(declaration.kind, DeclarationKind::Alias(_)) =>
            {
                declarations.push(declaration);
            }
            _ => {
                let message = "Only declarations can go under `VARS:`";
                reject(cx, &part, message, "Move this below the block, lined up with `VARS:`.");
            }
        }
    }
    declarations
}

/// The `VARS:` block that starts a body, and the rest of that body.
fn leading_declarations(
    cx: &mut Context<'_>,
    body: Vec<Part>,
) -> (Vec<Declaration>, impl Iterator<Item = Part> + use<>) {
    let mut body = body.into_iter().peekable();
    let vars = body.next_if(|part| matches!(part.kind, LineKind::Vars));
    (vars.map_or_else(Vec::new, |vars| declarations(cx, vars.body, false)), body)
}

fn method(cx: &mut Context<'_>, part: Part) -> Option<Definition> {
    if let LineKind::Definition(signature) = part.kind {
        return Some(definition(cx, signature, part.body, part.span, part.extent));
    }
    let help = "Move this into a method, or out of the type.";
    reject(cx, &part, "A type holds only its `VARS:` and its methods", help);
    None
}

fn definition(
    cx: &mut Context<'_>,
    signature: Signature,
    body: Vec<Part>,
    header: Span,
    extent: Span,
) -> Definition {
    let (declarations, body) = leading_declarations(cx, body);
    Definition { signature, declarations, body: statements(cx, body), header, extent }
}

fn statements(cx: &mut Context<'_>, parts: impl IntoIterator<Item = Part>) -> Vec<Stmt> {
    parts.into_iter().filter_map(|part| statement(cx, part)).collect()
}

fn statement(cx: &mut Context<'_>, part: Part) -> Option<Stmt> {
    let kind = match part.kind {
        LineKind::Statement(statement) => statement.kind,
        LineKind::If(condition) => branches(cx, condition, part.body, part.arms),
        LineKind::While(condition) => {
            StmtKind::While { condition, body: statements(cx, part.body) }
        }
        LineKind::For(header) => StmtKind::For { header, body: statements(cx, part.body) },
        _ => {
            let help = "Move it out, so that it starts at the left edge.";
            reject(cx, &part, "A definition cannot go inside a function or a block", help);
            return None;
        }
    };
    Some(Stmt { kind, span: part.span })
}

fn branches(cx: &mut Context<'_>, condition: Expr, body: Vec<Part>, rest: Vec<Part>) -> StmtKind {
    let mut arms = vec![(condition, statements(cx, body))];
    let mut last: Option<(Span, Vec<Stmt>)> = None;
    for arm in rest {
        match (&last, arm.kind) {
            (Some((first, _)), _) => {
                cx.report(errors::branch_after_last(Code::StrayCloser, arm.span, "else", *first));
            }
            (None, LineKind::Else(Some(condition))) => {
                arms.push((condition, statements(cx, arm.body)));
            }
            (None, _) => last = Some((arm.span, statements(cx, arm.body))),
        }
    }
    StmtKind::If { arms, otherwise: last.map_or_else(Vec::new, |(_, body)| body) }
}

/// Reports a misplaced line: by where it belongs if that is one place, or else in these words.
fn reject(cx: &mut Context<'_>, part: &Part, message: &str, help: &str) {
    let error = |message: &str, help: &str| {
        Diagnostic::error(Code::MisplacedStatement, part.span, message).help(help)
    };
    cx.report(match &part.kind {
        LineKind::Import(_) => {
            error("An import must come before any other code", "Move it to the top of the file.")
        }
        LineKind::Vars => error(
            "`VARS:` must come first in its file, function or type",
            "Move these declarations to one `VARS:` block at the start.",
        ),
        LineKind::Declaration(Declaration { kind: DeclarationKind::Alias(_), .. }) => error(
            "An alias belongs in the file's `VARS:`",
            "Move it to the `VARS:` block at the top of the file.",
        ),
        LineKind::Declaration(_) => error(
            "A declaration belongs under `VARS:`",
            "Start the file, function or type with `VARS:`, and indent this line under it.",
        ),
        LineKind::Definition(signature) if !matches!(signature.purpose, Purpose::Named(_)) => {
            errors::misplaced(&signature.name.text, part.span, "directly inside a type")
        }
        _ => error(message, help),
    });
    cx.suppress_names_in(part.extent);
}
