//! Blocks, declarations and the statements that only call something.

use pseudo_frontend::operators::Item::{self, Infix};
use pseudo_frontend::{Word, errors};
use pseudo_ir::{Block, Expr, ExprKind, Owner, StmtKind, Type};
use pseudo_source::{Code, Diagnostic, Span};

use super::conversions::Destination;
use super::{Elaborator, MAIN};
use crate::ast::{self, Atom, Declaration, Intro, Op, Operand, Statement, StatementKind, Tree};
use crate::informal;
use crate::lexicon::LEXICON;

impl Elaborator<'_, '_> {
    pub(super) fn block(&mut self, trees: &[Tree]) -> Block {
        let mut block = Block::with_capacity(trees.len());
        self.depth += 1;
        let outer_guards = std::mem::take(&mut self.guards);
        for tree in trees {
            if let Some(statement) = &tree.line.item {
                let start = block.len();
                self.statement(statement, tree, &mut block);
                if !self.guards.is_empty() {
                    block.splice(start..start, self.guards.drain(..));
                }
            }
        }
        self.guards = outer_guards;
        self.depth -= 1;
        if self.current == MAIN && self.depth == 0 {
            self.check_nothing_follows_end(trees);
        }
        block
    }

    fn is_at_top_level(&self) -> bool {
        self.current == MAIN && self.depth == 1
    }

    fn statement(&mut self, statement: &Statement, tree: &Tree, block: &mut Block) {
        use StatementKind::*;
        let Statement { kind, span, head } = statement;
        let span = *span;
        if let Some(call) = self.call_named_like_keyword(statement) {
            return block.push(self.call_without_keyword(call).into_statement(span));
        }
        let elaborated = match kind {
            Declare(declaration) => return self.declaration(declaration, span, block),
            Constant(constant) => {
                return block.extend(self.late_constant(constant, span).into_iter().flatten());
            }
            Define { name, members, ty } => {
                return block.extend(
                    self.set_values(name, members, ty.span).map(|it| it.into_statement(span)),
                );
            }
            Record(name) | Class { name, .. } => match self.types.get(&name.text) {
                Some((Type::Instance(class), _)) if self.is_at_top_level() => {
                    StmtKind::DefineClass(*class)
                }
                _ => return,
            },
            Routine(header) => {
                return block.extend(self.routine_definition(header, *head).map(|it| it.at(span)));
            }

            Assign(assignments) => {
                for assignment in assignments {
                    let span = assignment.target.span.to(assignment.value.span);
                    block.push(self.assignment(assignment).into_statement(span));
                }
                return;
            }
            Output(values) => StmtKind::Evaluate(self.output(values, statement)),
            Input(values) => return self.input(values, statement, block),
            Call(operand) => StmtKind::Evaluate(self.call_statement(operand, *head)),
            Expression(written) => StmtKind::Evaluate(self.expression_statement(written)),
            Return(value) => self.return_statement(value.as_ref(), span),
            Open { file, mode } => StmtKind::Evaluate(mode.call(vec![self.file_name(file)], span)),
            Close(file) => StmtKind::Evaluate(self.close(file, statement)),
            Transfer { how, operands } => {
                let [file, value] = &**operands;
                StmtKind::Evaluate(self.transfer(*how, file, value, span))
            }
            Exit(kind) => return self.exit(*kind, span, block),
            Continue => self.next_iteration(span, block),
            Begin | End => return self.program_edge(span),

            If(condition) => self.if_statement(condition, tree),
            Case(subject) => return self.case(subject, tree, span, block),
            For(header) => return self.for_loop(header, tree, span, block),
            While(condition) => return self.while_loop(condition, tree, span, block),
            Repeat => return self.repeat_loop(tree, span, block),
            Blank | Enumeration { .. } | TypeAlias { .. } => return,
            ElseIf(_) | Else | Label(_) | Otherwise | Until(_) | Closer(_) => return,
        };
        block.push(elaborated.at(span));
    }

    fn declaration(&mut self, declaration: &Declaration, span: Span, block: &mut Block) {
        match declaration.intro {
            Intro::Keyword => {}
            Intro::Nothing => {
                let error = Diagnostic::error(
                    Code::SyntaxError,
                    span,
                    "A declaration starts with `DECLARE`",
                );
                self.report(
                    error.help("Put `DECLARE` before the name.").fix(span.before(), "DECLARE "),
                );
            }
            Intro::Public => {
                self.report(errors::misplaced("PUBLIC", span, "in a class, outside its methods"))
            }
            Intro::Private => {
                self.report(errors::misplaced("PRIVATE", span, "in a class, outside its methods"))
            }
        }
        for declared in &declaration.names {
            let name = &declared.name;
            let variable = self
                .own_variable(name)
                .filter(|&it| self.cx.program.variables[it].span == name.span);
            let Some(variable) = variable else { continue };
            let target = self.cx.variable(variable, name.span);
            block.extend(self.thaw(variable).filter(|_| !self.loops.is_empty()));
            if declaration.value.is_none() || !target.ty.is_scalar() {
                let initial_value =
                    self.declared_initial_value(declared, &declaration.ty, &target.ty);
                block.push(StmtKind::Declare { variable, initial_value }.at(span));
            }
            if let Some(value) = &declaration.value {
                let value = self.expression_for(value, &target.ty);
                block.push(self.store(target, value).into_statement(span));
            }
        }
    }

    fn set_values(
        &mut self,
        name: &Word,
        members: &[ast::Expr],
        written_type: Span,
    ) -> Option<Expr> {
        let target = self.cx.variable(self.own_variable(name)?, name.span);
        let Type::Set(held) = target.ty.clone() else {
            let error = errors::type_mismatch(
                written_type,
                "`DEFINE` makes a set",
                &self.type_with_article(&target.ty),
            )
            .help("Use a set type, defined as in `TYPE Letters = SET OF CHAR`.");
            self.report_any((target.ty != Type::Invalid).then_some(error));
            return None;
        };
        let members = members
            .iter()
            .map(|member| self.expect(member, &held, Destination::Role("Each member of this set")));
        let set = ExprKind::Set(members.collect()).at(target.ty.clone(), name.span);
        Some(Expr::assign(target, set))
    }

    fn routine_definition(&mut self, header: &ast::Header, head: Span) -> Option<StmtKind> {
        if !self.is_at_top_level() {
            self.report(errors::misplaced(&self.cx.quote(head), head, "outside every other block"));
            self.cx.suppress_names_in(header.name.span);
            return None;
        }
        if header.intro != Intro::Keyword {
            self.report(errors::misplaced(&self.cx.quote(head), head, "inside a class"));
        }
        self.routines.get(&header.name.text).map(|&function| StmtKind::DefineFunction(function))
    }

    /// The call that a statement is, if its first word is the name of one of the program's
    /// procedures and is not reserved. Otherwise that word is a keyword, and belongs in capitals.
    fn call_named_like_keyword(&mut self, statement: &Statement) -> Option<Expr> {
        use StatementKind::{Begin, Close, Continue, End, Exit, Input, Output, Transfer};
        let (arguments, looks_like_call) = match &statement.kind {
            Output(_) | Input(_) if statement.span == statement.head => (&[][..], true),
            Output(values) | Input(values) => (&values[..], self.is_bracketed(statement)),
            Transfer { operands, .. } => (&operands[..], self.is_bracketed(statement)),
            Close(file) => (std::slice::from_ref(file), self.is_bracketed(statement)),
            Begin | End | Continue | Exit(_) => (&[][..], statement.span == statement.head),
            _ => return None,
        };
        let word = self.word_at(statement.head);
        if looks_like_call && !LEXICON.keywords.contains(&&*word.text) && self.has_routine(&word) {
            return Some(self.call(&word, arguments, statement.span));
        }
        self.report_any(informal::case(&word));
        None
    }

    /// Whether brackets follow a statement's first word, and end the statement.
    pub(super) fn is_bracketed(&self, statement: &Statement) -> bool {
        let rest = self.cx.sources.text(Span { start: statement.head.end, ..statement.span });
        rest.trim_start().starts_with('(') && rest.ends_with(')')
    }

    /// Elaborates an operand that stands alone. There, a bare name is first of all a routine's.
    fn lone_operand(&mut self, operand: &Operand, must_call: bool) -> Expr {
        match operand.as_name().filter(|name| must_call || self.has_routine(name)) {
            Some(name) => self.call(name, &[], name.span),
            None => self.operand_or_procedure(operand),
        }
    }

    fn call_statement(&mut self, operand: &Operand, keyword: Span) -> Expr {
        let call = self.lone_operand(operand, true);
        if !is_call_for_effect(&call) {
            return self.unused(call, None);
        }
        if !operand.suffixes.is_empty() {
            let warning = Diagnostic::warning(
                Code::InformalCall,
                keyword,
                "A method is called without `CALL`",
            );
            self.report(warning.help("Remove it.").respell(keyword.to(operand.span.before()), ""));
        }
        call
    }

    fn expression_statement(&mut self, written: &ast::Expr) -> Expr {
        if self.cx.sources.text(written.span).starts_with("-- ") {
            let dashes = Span { end: written.span.start + 2, ..written.span };
            let error =
                Diagnostic::error(Code::ForeignSyntax, dashes, "`--` does not start a comment");
            let error = error.help("Start each line of a comment with `//`.").fix(dashes, "//");
            return self.invalid(error, Vec::new());
        }
        let elaborated = match written.as_operand() {
            Some(operand) => self.lone_operand(operand, false),
            None => self.expression(written),
        };
        if is_call_for_effect(&elaborated) {
            let is_routine = matches!(written.as_atom(), Some(Atom::Name(_) | Atom::Call(..)));
            return if is_routine { self.call_without_keyword(elaborated) } else { elaborated };
        }
        if self.cx.shows_values_at(written.span) && self.scope().owner == Owner::Main {
            return self.cx.show(elaborated, written.span);
        }
        self.unused(elaborated, Some(written))
    }

    fn call_without_keyword(&mut self, call: Expr) -> Expr {
        if !matches!(call.kind, ExprKind::CallMethod { .. } | ExprKind::Invalid(_)) {
            let warning = Diagnostic::warning(
                Code::InformalCall,
                call.span,
                "A procedure is called with `CALL`",
            );
            self.report(
                warning.help("Put `CALL` before its name.").respell(call.span.before(), "CALL "),
            );
        }
        call
    }

    fn unused(&mut self, value: Expr, written: Option<&ast::Expr>) -> Expr {
        const STORE_IT: &str = "Store it, as in `Result ← ...`, or print it with `OUTPUT`.";
        let error = |message| Diagnostic::error(Code::UnusedValue, value.span, message);
        let error = match written.and_then(|written| written.items.get(1)) {
            Some(Infix(sign)) if sign.op == Op::Equal || sign.op == Op::Less => {
                error("This compares two values, and nothing uses the answer")
                    .help("To store a value, put a variable on the left and use `←`.")
            }
            Some(Infix(sign))
                if let Some(Item::Operand(first)) = written.and_then(|it| it.items.first())
                    && let Some(name) = first.as_name()
                    && sign.op.level() >= Op::Join.level() =>
            {
                let (name, sum) = (self.cx.quote(name.span), self.cx.quote(value.span));
                error("Nothing is done with this value")
                    .help(format!("To change `{name}`, store the result in it: `{name} ← {sum}`."))
            }
            _ if matches!(
                value.kind,
                ExprKind::Call { .. } | ExprKind::CallMethod { .. } | ExprKind::Intrinsic { .. }
            ) =>
            {
                error("A function gives a value, which must be used")
                    .help(format!("{STORE_IT} `CALL` is only for procedures."))
            }
            _ => error("Nothing is done with this value").help(STORE_IT),
        };
        self.invalid(error, vec![value])
    }

    fn program_edge(&mut self, span: Span) {
        let word = self.cx.quote(span);
        self.report(if self.is_at_top_level() {
            Diagnostic::warning(Code::InformalBlock, span, format!("A program needs no `{word}`"))
                .help("Remove it.")
                .respell(span, "")
        } else if word.eq_ignore_ascii_case("STOP") {
            errors::misplaced(&word, span, "on the program's last line")
                .help("A program cannot be stopped early. Use an IF to skip the rest of it.")
        } else {
            errors::misplaced(&word, span, "round the whole program")
                .help("Remove it. Each block ends with its own keyword, such as `ENDIF`.")
        });
    }

    /// END does not stop a run, so a statement after it is an error.
    fn check_nothing_follows_end(&mut self, trees: &[Tree]) {
        use StatementKind::{Blank, Class, End, Record, Routine};
        let mut statements = trees.iter().filter_map(|tree| tree.line.item.as_ref());
        let is_end =
            |it: &&Statement| matches!(it.kind, End) && !self.has_routine(&self.word_at(it.span));
        let Some(end) = statements.find(is_end) else { return };
        let word = self.cx.quote(end.span);
        if let Some(late) =
            statements.find(|it| !matches!(it.kind, Blank | Routine(_) | Class { .. } | Record(_)))
        {
            let error = Diagnostic::error(
                Code::MisplacedStatement,
                end.span,
                format!("The program goes on after its `{word}`"),
            );
            self.report(
                error
                    .also(late.span, "this comes after it")
                    .help(format!("Remove the `{word}`, or move it to the last line.")),
            );
        }
    }
}

/// Whether something is a procedure's call, or may be one.
fn is_call_for_effect(elaborated: &Expr) -> bool {
    matches!(
        (&elaborated.ty, &elaborated.kind),
        (Type::Null | Type::Invalid, _) | (Type::Any, ExprKind::CallMethod { .. })
    )
}
