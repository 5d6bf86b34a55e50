//! The console and files.

use pseudo_frontend::operators::Item;
use pseudo_frontend::{build, errors};
use pseudo_ir::{Block, Cast, Class, Constant, Expr, Intrinsic, Kind, Name, Type};
use pseudo_source::{Code, Diagnostic, Span};

use super::Elaborator;
use super::conversions::Destination;
use super::stores::if_holding;
use crate::ast::{self, Atom, Op, Operand, Statement, Suffix, Transfer};
use crate::library;
use crate::{informal, types};

impl Elaborator<'_, '_> {
    fn check_io_keyword(&mut self, keyword: Span, official: &str) {
        let keyword = self.word_at(keyword);
        if !keyword.text.eq_ignore_ascii_case(official) {
            self.report(informal::spelling(Code::InformalIo, &keyword, official));
        }
    }

    pub(super) fn output(&mut self, values: &[ast::Expr], statement: &Statement) -> Expr {
        let mut printed = Vec::with_capacity(values.len());
        for written in values {
            let value = self.expression(written);
            match self.printable_fields(&value) {
                Some(fields) => printed.extend(self.record_in_pieces(value, fields)),
                None => printed.push(self.printable(value)),
            }
        }
        if statement.span == statement.head {
            printed.push(Constant::Text("".into()).at(statement.span.after()));
            let message = "Officially, `OUTPUT` is followed by a value";
            let warning = Diagnostic::warning(Code::InformalIo, statement.span, message)
                .help("For an empty line, write `OUTPUT \"\"`.");
            self.report(warning.respell(statement.span, "OUTPUT \"\""));
        } else {
            self.check_io_keyword(statement.head, "OUTPUT");
        }
        Intrinsic::WriteLine.call(printed, statement.span)
    }

    /// The fields of a record, if it is one and each can be written out.
    fn printable_fields(&self, value: &Expr) -> Option<Vec<(Name, Type)>> {
        let Type::Instance(id) = value.ty else { return None };
        let Class { is_record, fields, .. } = &self.cx.program.classes[id];
        let are_printable = fields.iter().all(|it| types::innermost(&it.ty).is_scalar());
        (*is_record && are_printable && !fields.is_empty())
            .then(|| fields.iter().map(|field| (field.name.clone(), field.ty.clone())).collect())
    }

    /// A record's fields, with commas between them.
    fn record_in_pieces(&mut self, mut record: Expr, fields: Vec<(Name, Type)>) -> Vec<Expr> {
        let span = record.span;
        let message = "Officially, a whole record cannot be written out";
        let warning = Diagnostic::warning(Code::InformalIo, span, message);
        self.report(warning.help("Write out its fields one at a time."));
        if !self.cx.may_repeat(span, fields.len()) {
            return vec![record];
        }
        let mut steps = self.stabilise(&mut record);
        let pieces = fields.into_iter().flat_map(|(name, ty)| {
            let field = build::field(record.clone(), &name, ty, span);
            [Constant::Text(", ".into()).at(span), build::after(std::mem::take(&mut steps), field)]
        });
        pieces.skip(1).collect()
    }

    fn printable(&mut self, value: Expr) -> Expr {
        self.inference.note_shown(&value);
        let innermost = types::innermost(&value.ty);
        if !innermost.is_open() && !innermost.is_scalar() {
            let help = match value.ty {
                Type::Reference(_) => "For the value that it points to, put `^` after it.",
                Type::Set(_) => "Test for each member with `IN`.",
                _ => "Write out its fields one at a time.",
            };
            let message = format!(
                "This is {}, which cannot be written out whole",
                self.type_with_article(&value.ty)
            );
            return self.invalid(
                Diagnostic::error(Code::TypeMismatch, value.span, message).help(help),
                vec![value],
            );
        }
        if matches!(value.ty, Type::Array(_)) {
            let message = "Officially, a whole array cannot be written out";
            let warning = Diagnostic::warning(Code::InformalArray, value.span, message);
            self.report(warning.help("Write out its elements in a FOR loop."));
        }
        value
    }

    pub(super) fn input(&mut self, values: &[ast::Expr], statement: &Statement, block: &mut Block) {
        self.check_io_keyword(statement.head, "INPUT");
        if statement.span == statement.head {
            let message = "This waits for a line, but officially `INPUT` names a variable for it";
            let warning = Diagnostic::warning(Code::InformalIo, statement.span, message);
            self.report(warning.help("Write `INPUT Name`."));
            let line = Intrinsic::Input.call(Vec::new(), statement.span);
            return block.push(line.into_statement(statement.span));
        }
        let and = values.iter().flat_map(|value| &value.items).find_map(|item| match item {
            Item::Infix(operator) if operator.op == Op::And => Some(operator.span),
            _ => None,
        });
        if let Some(and) = and {
            let error = Diagnostic::error(Code::NotAssignable, and, "`AND` does not make a list");
            self.report(error.help("Put a comma between the variables, or give each an `INPUT`."));
            if !self.is_muted {
                self.cx.suppress_names_in(statement.span);
            }
            return;
        }
        let (prompt, targets) = match values {
            [first, targets @ ..] if self.is_prompt(first) => (Some(first), targets),
            targets => (None, targets),
        };
        let Some(first_target) = targets.first() else {
            let message = "`INPUT` needs a variable to store what it reads";
            let error = Diagnostic::error(Code::NotAssignable, statement.span, message);
            return self.report(
                error.help("Print any question with `OUTPUT`, and then write `INPUT Name`."),
            );
        };
        let mut prompt = prompt.map(|prompt| self.prompt(prompt, statement, first_target.span));
        for target in targets {
            let line = Intrinsic::Input.call(prompt.take().into_iter().collect(), target.span);
            let target = self.target_of_line(target, "INPUT");
            block.push(self.store_line(target, line).into_statement(statement.span));
        }
    }

    /// Whether INPUT's first value is no place to store a line in, and was not meant as one.
    fn is_prompt(&self, first: &ast::Expr) -> bool {
        match first.as_operand().map(|operand| &operand.atom) {
            Some(Atom::Call(name, _)) => {
                self.has_routine(name) || library::find(&name.text).is_some()
            }
            atom => !matches!(atom, Some(Atom::Name(_))),
        }
    }

    fn prompt(&mut self, written: &ast::Expr, input: &Statement, first_target: Span) -> Expr {
        if self.cx.sources.text(input.head).eq_ignore_ascii_case("READ") {
            let error = Diagnostic::error(
                Code::ForeignSyntax,
                input.head,
                "`READ` does not read a file, or print a prompt",
            );
            let error = error
                .help("Use `READFILE` for a file. For a question, use `OUTPUT` and then `INPUT`.");
            return self.invalid(error, Vec::new());
        }
        let warning = Diagnostic::warning(
            Code::InformalIo,
            written.span,
            "Officially, `INPUT` has no prompt",
        )
        .help("Print the question with `OUTPUT` on the line before.");
        let comma = written.span.after().to(first_target.before());
        let is_bracketed = self.is_bracketed(input);
        self.report(if is_bracketed {
            warning
        } else {
            warning.fix(input.head, "OUTPUT").fix(comma, "\nINPUT ")
        });
        self.expect(written, &Type::Text, Destination::Role("A prompt"))
    }

    fn target_of_line(&mut self, written: &ast::Expr, keyword: &str) -> Expr {
        let target = self.expression(written);
        let target = self.check_place(target);
        if target.ty.is_open() || target.ty.is_scalar() {
            return target;
        }
        let error = errors::type_mismatch(
            target.span,
            &format!("`{keyword}` reads one simple value"),
            &self.type_with_article(&target.ty),
        );
        self.invalid(error.help("Read into one element or field at a time."), vec![target])
    }

    fn store_line(&mut self, mut target: Expr, line: Expr) -> Expr {
        if self.has_hidden_type(&target) {
            let steps = self.stabilise(&mut target);
            let value = read_like_old_value(line, &target);
            return build::after(steps, self.store(target, value));
        }
        let value = match &target.ty {
            Type::Text => line,
            _ if self.inference.keeps_spelling(&target) => line,
            ty => line.cast(Cast::Parse, ty.clone()),
        };
        Expr::assign(target, value)
    }

    /// A string, or a name such as `Scores.txt` whose first part is no variable.
    pub(super) fn file_name(&mut self, written: &ast::Expr) -> Expr {
        if let Some(Operand { atom: Atom::Name(stem), suffixes, span }) = written.as_operand()
            && !suffixes.is_empty()
            && suffixes.iter().all(|suffix| matches!(suffix, Suffix::Member(_, None)))
            && self.lookup(stem).is_none()
        {
            return Constant::Text(self.cx.sources.text(*span).into()).at(*span);
        }
        self.expect(written, &Type::Text, Destination::Role("A file's name"))
    }

    pub(super) fn close(&mut self, file: &ast::Expr, statement: &Statement) -> Expr {
        self.check_io_keyword(statement.head, "CLOSEFILE");
        Intrinsic::CloseFile.call(vec![self.file_name(file)], statement.span)
    }

    pub(super) fn transfer(
        &mut self,
        how: Transfer,
        file: &ast::Expr,
        value: &ast::Expr,
        span: Span,
    ) -> Expr {
        let file = self.file_name(file);
        let (intrinsic, value) = match how {
            Transfer::ReadLine => return self.read_line(file, value, span),
            Transfer::WriteLine => {
                let value = self.expression(value);
                (Intrinsic::WriteFileLine, self.printable(value))
            }
            Transfer::Seek => {
                (Intrinsic::Seek, self.expect(value, &Type::Int, Destination::Role("An address")))
            }
            Transfer::PutRecord => (Intrinsic::PutRecord, self.record(value)),
            Transfer::GetRecord => {
                let target = self.record(value);
                let mut target = self.check_place(target);
                let is_known = target.ty != Type::Any && types::has_known_bounds(&target.ty);
                let (steps, blank) = if is_known {
                    (Vec::new(), self.initial_value(&target.ty, target.span))
                } else {
                    (self.stabilise(&mut target), target.clone())
                };
                let read = Intrinsic::GetRecord.call_as(vec![file, blank], target.ty.clone(), span);
                return build::after(steps, self.store(target, read));
            }
        };
        intrinsic.call(vec![file, value], span)
    }

    fn read_line(&mut self, file: Expr, target: &ast::Expr, span: Span) -> Expr {
        let target = self.target_of_line(target, "READFILE");
        if !target.ty.is_text() && !target.ty.is_open() {
            let message = format!(
                "`READFILE` reads a STRING, which is converted here to {}",
                self.type_with_article(&target.ty)
            );
            let warning = Diagnostic::warning(Code::InformalIo, target.span, message);
            self.report(
                warning.help("Read into a STRING, and convert it yourself, as with `STR_TO_NUM`."),
            );
        }
        self.store_line(target, Intrinsic::ReadFileLine.call(vec![file], span))
    }

    /// What a random file can hold: anything that is not shared.
    fn record(&mut self, written: &ast::Expr) -> Expr {
        let value = self.expression(written);
        self.inference.leave_open(&value);
        let ty = types::innermost(&value.ty);
        if ty.is_open() || ty.is_scalar() || types::is_copied(&self.cx.program, ty) {
            return value;
        }
        let error = errors::type_mismatch(
            value.span,
            "A random file holds records",
            &self.type_with_article(&value.ty),
        );
        self.invalid(
            error.help("Use a variable of a record type, defined with `TYPE`."),
            vec![value],
        )
    }
}

/// A line for a place whose type is known only at run time. One branch runs, so one line is read.
fn read_like_old_value(line: Expr, place: &Expr) -> Expr {
    let parsed = |ty| line.clone().cast(Cast::Parse, ty);
    let value = if_holding(place, Kind::Date, parsed(Type::Date), parsed(Type::Any));
    let value = if_holding(place, Kind::Bool, parsed(Type::Bool), value);
    if_holding(place, Kind::Text, line, value)
}
