//! Values as text: what Python prints alike, f-strings, and `print`.

use pseudo_analysis::Shapes;
use pseudo_ir::{
    BinaryOp, Cast, Constant, Expr, ExprKind, Intrinsic, Piece, Quoting, RealStyle, Type,
};

use super::Translator;
use super::operator::Operand;
use crate::syntax::{Level, Py, commas, escape, string};

/// A part of a string that is being put together.
#[derive(Clone, Copy)]
enum Part<'a> {
    Text(&'a str),
    Value(&'a Expr),
    LaidOut(&'a Expr, &'a Expr),
}

impl<'a> Translator<'a> {
    /// The values that are not containers, and that Python's `str` prints as the program does.
    /// A language that follows Python takes its spelling of Booleans and null too.
    pub(super) fn printed_alike(&self) -> Shapes {
        let style = &self.conventions.style;
        let hints = self.program.hints;
        let has_own_kinds = self.dry_run.helpers.contains("OrderedSet");
        (Shapes::TEXT | Shapes::OBJECT | Shapes::RANGE)
            | Shapes::INT
                .when(!self.program.hints.whole_reals_are_integers || !self.facts.may_outgrow_reals)
            | Shapes::REAL.when(style.reals == RealStyle::Shortest)
            | Shapes::BOOL.when(
                hints.constants_print_as_python
                    || (style.true_word, style.false_word) == ("True", "False"),
            )
            | Shapes::NULL.when(hints.constants_print_as_python || style.null_word == "None")
            | Shapes::KIND.when(hints.types_print_as_python && !has_own_kinds)
    }

    fn prints_alike(&self, shapes: Shapes) -> bool {
        let containers = if self.program.hints.containers_print_as_python {
            Shapes::CONTAINER
        } else {
            Shapes::LIST | Shapes::VECTOR
        };
        let has_other_quotes = self.conventions.style.quoting != Quoting::Escaped;
        let inside = shapes.inside();
        (shapes | inside).is_only(self.printed_alike() | containers)
            && !(has_other_quotes && inside.may_be(Shapes::TEXT))
    }

    /// The values that may print otherwise inside a container than alone.
    pub(super) fn differing_as_items(&self) -> Shapes {
        Shapes::TEXT | Shapes::OBJECT.when(self.facts.classes.have_item_forms)
    }

    pub(super) fn real_printer(&self) -> Option<&'static str> {
        match self.conventions.style.reals {
            RealStyle::Shortest => None,
            RealStyle::Fifteen { point: true, .. } => Some("show_real"),
            RealStyle::Fifteen { point: false, .. } => Some("show_number"),
        }
    }

    pub(super) fn note_printed(&mut self, shapes: Shapes) {
        self.needs.printed = self.needs.printed | shapes.with_contents();
        self.needs.prints_with_repr |= shapes.inside().may_be(Shapes::OBJECT);
    }

    pub(super) fn note_shown(&mut self, shapes: Shapes) {
        self.note_printed(shapes);
        self.needs.shown = self.needs.shown | shapes.with_contents();
    }

    /// The printed form, or nothing if Python's `str` gives it.
    fn printed_form(&mut self, value: &Operand) -> Option<Py> {
        let (shapes, code) = (value.shapes, [value.code.clone()]);
        self.note_printed(shapes);
        if self.prints_alike(shapes)
            || value.code.level == Level::Numeral && shapes.is_only(Shapes::INT)
        {
            return None;
        }
        let reals = Shapes::REAL | Shapes::INT.when(self.program.hints.whole_reals_are_integers);
        let helper = match self.real_printer() {
            Some(_) if shapes == Shapes::REAL && is_short_fraction(&value.code) => return None,
            Some(printer) if shapes.is_only(reals) => printer,
            _ if shapes == Shapes::ROUNDED => "show_number",
            _ if shapes == Shapes::BOOL => return Some(self.boolean_text(&value.code)),
            _ if shapes == Shapes::DATE => "show_date",
            _ if shapes == Shapes::ENUM && !self.names.renames_enumeration_members => {
                return Some(value.code.dot("name"));
            }
            _ => {
                self.note_shown(shapes);
                "show"
            }
        };
        Some(self.call_helper(helper, code))
    }

    /// `str(Found).upper()`, where the program's words are Python's in another case.
    fn boolean_text(&self, value: &Py) -> Py {
        let style = &self.conventions.style;
        let [yes, no] = [style.true_word, style.false_word].map(|it| string(it, self.quote));
        match (value.text.as_str(), style.true_word, style.false_word) {
            ("True", ..) => yes,
            ("False", ..) => no,
            (_, "TRUE", "FALSE") => Py::call("str", [value.clone()]).dot("upper()"),
            (_, "true", "false") => Py::call("str", [value.clone()]).dot("lower()"),
            _ => Py::choose(value, &yes, &no),
        }
    }

    /// Something that `print` and f-strings turn into the printed form.
    pub(super) fn printable(&mut self, expr: &'a Expr) -> Py {
        let value = self.operand(expr);
        self.printed_form(&value).unwrap_or(value.code)
    }

    /// The printed form, as a `str`.
    pub(super) fn text_of(&mut self, value: Operand) -> Py {
        match self.printed_form(&value) {
            Some(text) => text,
            None if value.shapes == Shapes::TEXT => value.code,
            None => Py::call("str", [value.code]),
        }
    }

    /// The form that a value has inside a container.
    pub(super) fn representation(&mut self, value: Operand) -> Py {
        match self.conventions.style.quoting {
            Quoting::Escaped if self.prints_alike(value.shapes) => {
                self.note_printed(value.shapes);
                self.needs.prints_with_repr = true;
                Py::call("repr", [value.code])
            }
            Quoting::Escaped | Quoting::Double
                if value.shapes.may_be(self.differing_as_items()) =>
            {
                self.note_shown(value.shapes);
                self.call_helper("show_item", [value.code])
            }
            _ => self.text_of(value),
        }
    }

    pub(super) fn number_to_text(&mut self, value: Operand) -> Py {
        if !value.shapes.may_be(Shapes::FLOAT) {
            self.text_of(value)
        } else if value.shapes.is_only(Shapes::NUMBER) {
            self.call_helper("show_number", [value.code])
        } else {
            self.note_shown(value.shapes - Shapes::FLOAT);
            self.call_helper("number_to_text", [value.code])
        }
    }

    /// Prints values with nothing between them.
    pub(super) fn write(&mut self, values: &[&'a Expr], mut ends_line: bool) -> Py {
        let mut parts = Vec::new();
        let mut arguments = if self.may_change_before_printing(values) {
            vec![self.shown_together(values), Py::named("sep", string("", self.quote))]
        } else {
            values.iter().for_each(|value| self.take_apart(value, &mut parts));
            Vec::new()
        };
        if let Some(Part::Text(text)) = parts.last_mut()
            && let Some(line) = text.strip_suffix('\n').filter(|_| !ends_line)
        {
            (*text, ends_line) = (line, true);
        }
        parts.retain(|part| !matches!(part, Part::Text("")));
        match parts[..] {
            [] => {}
            [Part::Value(value)] => arguments.push(self.printable(value)),
            _ => arguments.push(self.formatted(&parts)),
        }
        arguments.extend((!ends_line).then(|| Py::named("end", string("", self.quote))));
        Py::call("print", arguments)
    }

    /// Whether evaluating a later value might change how an earlier one prints.
    pub(super) fn may_change_before_printing(&self, values: &[&Expr]) -> bool {
        let changes = |it: &Expr| it.any(&mut |part| self.facts.effects.may_change_container(part));
        let can_change = |it: &&&Expr| self.shapes(it).may_be(Shapes::CONTAINER | Shapes::OBJECT);
        values.iter().skip_while(|it| !can_change(it)).skip(1).any(|it| changes(it))
    }

    /// Arguments for `print` that are all evaluated before any is turned into text.
    pub(super) fn shown_together(&mut self, values: &[&'a Expr]) -> Py {
        let shapes = values.iter().fold(Shapes::NONE, |all, it| all | self.shapes(it));
        let values = self.each(values.iter().copied());
        if self.prints_alike(shapes) {
            self.note_printed(shapes);
            return Py::atom(commas(&values));
        }
        self.note_shown(shapes);
        Py::atom(format!("*map({}, {})", self.helper("show"), Py::list(&values)))
    }

    pub(super) fn template(&mut self, pieces: &'a [Piece]) -> Py {
        self.formatted(&pieces.iter().map(part_of).collect::<Vec<_>>())
    }

    /// A chain of joins as an f-string, if some of its parts are not text already.
    pub(super) fn joined(&mut self, expr: &'a Expr) -> Option<Py> {
        if !self.is_join(expr) || self.program.hints.keeps_text_joins {
            return None;
        }
        let mut parts = Vec::new();
        self.take_apart(expr, &mut parts);
        let converts = |it: &Part| {
            !matches!(it, Part::Text(_))
                && !matches!(it, Part::Value(it) if self.shapes(it).is(Shapes::TEXT))
        };
        let has_text = parts.iter().any(|it| matches!(it, Part::Text(_)));
        (has_text && parts.iter().any(converts)).then(|| self.formatted(&parts))
    }

    fn is_join(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Binary { op: BinaryOp::Join, .. } => true,
            ExprKind::Binary { op: BinaryOp::Add, left, right } => {
                [left, right].iter().any(|it| self.shapes(it) == Shapes::TEXT)
            }
            _ => false,
        }
    }

    fn take_apart(&self, expr: &'a Expr, parts: &mut Vec<Part<'a>>) {
        match &expr.kind {
            ExprKind::Constant(Constant::Text(text)) => parts.push(Part::Text(text)),
            ExprKind::Template(pieces) => parts.extend(pieces.iter().map(part_of)),
            ExprKind::Binary { left, right, .. } if self.is_join(expr) => {
                self.take_apart(left, parts);
                self.take_apart(right, parts);
            }
            ExprKind::Cast { how: Cast::ConvertText, value } if expr.ty == Type::Text => {
                parts.push(Part::Value(value))
            }
            ExprKind::Intrinsic { intrinsic, arguments }
                if let [value] = &arguments.positional[..] =>
            {
                let is_printed_form = match intrinsic {
                    Intrinsic::NumberToText => !self.shapes(value).may_be(Shapes::FLOAT),
                    Intrinsic::Represent => !self.shapes(value).may_be(self.differing_as_items()),
                    _ => *intrinsic == Intrinsic::ToText,
                };
                parts.push(Part::Value(if is_printed_form { value } else { expr }));
            }
            _ => parts.push(Part::Value(expr)),
        }
    }

    /// An f-string or, if Python before 3.12 would refuse that, a call of `format`.
    fn formatted(&mut self, parts: &[Part<'a>]) -> Py {
        let quote = self.quote;
        if parts.iter().all(|it| matches!(it, Part::Text(_))) {
            let texts = parts.iter().map(|it| if let Part::Text(text) = it { *text } else { "" });
            return string(&texts.collect::<String>(), quote);
        }
        self.quote = '\'';
        let (mut inline, mut numbered, mut values) = (String::new(), String::new(), Vec::new());
        for part in parts {
            let (value, layout) = match *part {
                Part::Text(text) => {
                    let text = escape(text, quote).replace('{', "{{").replace('}', "}}");
                    inline += &text;
                    numbered += &text;
                    continue;
                }
                Part::Value(value) => (self.printable(value), None),
                Part::LaidOut(value, layout) => {
                    self.note_printed(self.shapes(value));
                    (self.expression(value), Some(layout))
                }
            };
            inline += &opened(&value);
            numbered.push('{');
            values.push(value);
            match layout.map(|it| (it, it.as_constant())) {
                None => {}
                Some((_, Some(Constant::Text(text))))
                    if !text.contains(['{', '}']) && escape(text, quote) == **text =>
                {
                    [&mut inline, &mut numbered]
                        .into_iter()
                        .for_each(|it| *it += &format!(":{text}"));
                }
                Some((layout, _)) => {
                    let layout = self.expression(layout);
                    inline += &format!(":{}}}", opened(&layout));
                    numbered += ":{}";
                    values.push(layout);
                }
            }
            inline.push('}');
            numbered.push('}');
        }
        self.quote = quote;
        if values.iter().any(|it| it.text.contains([quote, '\\'])) {
            return Py::call(format!("{quote}{numbered}{quote}.format"), values);
        }
        Py::atom(format!("f{quote}{inline}{quote}"))
    }
}

/// Whether it is a numeral such as `2.75`, with at most 15 digits. Every style prints that as it is.
fn is_short_fraction(code: &Py) -> bool {
    let text = &code.text;
    code.level == Level::Numeral && text.len() <= 16 && !text.contains('e') && !text.ends_with(".0")
}

fn part_of(piece: &Piece) -> Part<'_> {
    match piece {
        Piece::Text(text) => Part::Text(text),
        Piece::Value { value, layout: None } => Part::Value(value),
        Piece::Value { value, layout: Some(layout) } => Part::LaidOut(value, layout),
    }
}

/// The start of a field in an f-string. Two braces together would be text.
fn opened(value: &Py) -> String {
    if value.text.starts_with('{') { format!("{{({value})") } else { format!("{{{value}") }
}
