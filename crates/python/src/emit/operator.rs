//! Operators and conditions. Python's own operator is used wherever it gives the same result.

use pseudo_analysis::{Item, Shapes, is_duplicable};
use pseudo_ir::{BinaryOp, Cast, Equality, Expr, ExprKind, Intrinsic, LogicalOp, Truth, Type};

use super::Translator;
use crate::facts::{are_alike, literal_integer, numbers};
use crate::syntax::{Level, Py};

#[derive(Clone)]
pub(super) struct Operand {
    pub code: Py,
    pub shapes: Shapes,
}

impl<'a> Translator<'a> {
    pub(super) fn binary(
        &mut self,
        whole: &'a Expr,
        op: BinaryOp,
        left: &'a Expr,
        right: &'a Expr,
    ) -> Py {
        if let Some(joined) = self.joined(whole) {
            return joined;
        }
        let base = match self.divisibility(op, left, right) {
            Some(remainder) => remainder,
            None => self.operand(left),
        };
        self.apply(op, base, right, &whole.ty)
    }

    /// The left of `N MOD 2 = 0`, with Python's `%`. Whether a remainder is 0 does not depend on
    /// which sign it takes.
    fn divisibility(&mut self, op: BinaryOp, left: &'a Expr, right: &Expr) -> Option<Operand> {
        let ExprKind::Binary { op: BinaryOp::TruncateRemainder, left: dividend, right: divisor } =
            &left.kind
        else {
            return None;
        };
        let tests_for_zero = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual)
            && literal_integer(self.program, right) == Some(0);
        tests_for_zero.then(|| Operand {
            code: self.expression(dividend).infix("%", &self.expression(divisor)),
            shapes: self.shapes(left),
        })
    }

    pub(super) fn apply(
        &mut self,
        op: BinaryOp,
        mut left: Operand,
        right: &'a Expr,
        ty: &Type,
    ) -> Py {
        if numbers(self.program).takes_real_power(op, right) && left.shapes.may_be(Shapes::INT) {
            let is_whole_numeral = left.code.text.bytes().all(|it| it.is_ascii_digit());
            left.code = if is_whole_numeral {
                Py::number(format!("{}.0", left.code))
            } else {
                Py::call("float", [left.code])
            };
        }
        let right = self.operand(right);
        self.operate(op, left, right, ty)
    }

    /// Python's operator for arithmetic on these, if it has one that behaves alike.
    pub(super) fn arithmetic_symbol(
        &self,
        op: BinaryOp,
        left: Shapes,
        right: Shapes,
    ) -> Option<&'static str> {
        use BinaryOp::*;
        let both = left | right;
        match op {
            Add | Subtract
                if both.may_be(Shapes::ENUM) && !self.program.enumerations.is_empty() =>
            {
                None
            }
            Add if self.may_join_number(left, right) => None,
            Add | Join => Some("+"),
            Subtract => Some("-"),
            Multiply => Some("*"),
            Divide => Some("/"),
            FloorDivide | DivideInKind if both.is(Shapes::INT | Shapes::BOOL) => Some("//"),
            DivideInKind if left.is(Shapes::FLOAT) || right.is(Shapes::FLOAT) => Some("/"),
            TruncateDivide if both.is(Shapes::NATURAL) => Some("//"),
            TruncateRemainder if both.is(Shapes::NATURAL) => Some("%"),
            FloorRemainder => Some("%"),
            Power | PowerInKind => Some("**"),
            _ => None,
        }
    }

    fn may_join_number(&self, left: Shapes, right: Shapes) -> bool {
        let mixes = |a: Shapes, b: Shapes| a.may_be(Shapes::TEXT) && b.may_be(Shapes::NUMBER);
        self.conventions.sequences.text_joins_number && (mixes(left, right) || mixes(right, left))
    }

    fn operate(&mut self, op: BinaryOp, left: Operand, right: Operand, ty: &Type) -> Py {
        use BinaryOp::*;
        let formats = op == FloorRemainder && self.conventions.sequences.text_formats;
        if formats && left.shapes.may_be(Shapes::TEXT) {
            self.note_printed(right.shapes);
            self.needs.prints_with_repr = true;
        }
        let symbol = self.arithmetic_symbol(op, left.shapes, right.shapes);
        if let Some(symbol) = symbol.or_else(|| self.comparison_symbol(op, &left, &right)) {
            return left.code.infix(symbol, &right.code);
        }
        let both = left.shapes | right.shapes;
        let helper = match (op, ty) {
            (Add | Subtract, Type::Enum(id)) => {
                let position = left.code.infix(if op == Add { "+" } else { "-" }, &right.code);
                return Py::call(self.name(Item::Enumeration(*id)), [position]);
            }
            (Add, _) if left.shapes.is(Shapes::TEXT) || right.shapes.is(Shapes::TEXT) => {
                return self.text_of(left).infix("+", &self.text_of(right));
            }
            (Add, _) => {
                self.note_shown(both & Shapes::NUMBER);
                "add"
            }
            (FloorDivide, _) => return Py::call("int", [left.code.infix("//", &right.code)]),
            (Xor, _) => return self.truth_value(left).infix("!=", &self.truth_value(right)),
            (Subtract, _) => "subtract",
            (DivideInKind, _) => "divide",
            (TruncateDivide, _) => {
                self.needs.features.extend(both.may_be(Shapes::FLOAT).then_some("real_division"));
                "div"
            }
            (TruncateRemainder, _) => "mod",
            (Is | IsNot, _) => "same",
            _ => "equal",
        };
        let result = self.call_helper(helper, [left.code, right.code]);
        if matches!(op, NotEqual | IsNot) { result.not() } else { result }
    }

    fn comparison_symbol(
        &self,
        op: BinaryOp,
        left: &Operand,
        right: &Operand,
    ) -> Option<&'static str> {
        use BinaryOp::*;
        let is_null = left.code.text == "None" || right.code.text == "None";
        let shared = |of: Shapes| left.shapes.may_be(of) && right.shapes.may_be(of);
        let goes_by_value = shared(Shapes::NUMBER) || shared(Shapes::TEXT);
        // Python warns of `is` beside a literal.
        let has_literal = [left, right]
            .iter()
            .any(|it| it.code.text.starts_with(|it: char| !it.is_alphabetic() && it != '_'));
        // An object's own equality is asked about null too.
        let is_null = is_null
            && !(self.program.hints.null_comparison_is_overloadable
                && self.facts.classes.have_specials
                && (left.shapes | right.shapes).may_be(Shapes::OBJECT));
        Some(match op {
            Equal if is_null && !has_literal => "is",
            NotEqual if is_null && !has_literal => "is not",
            Equal | NotEqual if self.may_confuse_booleans(left.shapes, right.shapes) => {
                return None;
            }
            Is | IsNot if goes_by_value || has_literal => return None,
            Equal => "==",
            NotEqual => "!=",
            Is => "is",
            IsNot => "is not",
            Less => "<",
            LessOrEqual => "<=",
            Greater => ">",
            GreaterOrEqual => ">=",
            In => "in",
            NotIn => "not in",
            _ => return None,
        })
    }

    /// Whether Python might find a Boolean equal to a number, where the program would not.
    fn may_confuse_booleans(&self, left: Shapes, right: Shapes) -> bool {
        let conventions = self.conventions;
        let meet = |a: Shapes, b: Shapes| a.may_be(Shapes::BOOL) && b.may_be(Shapes::NUMBER);
        let outside =
            conventions.equality == Equality::AnyKinds && (meet(left, right) || meet(right, left));
        let inside = meet(left.inside(), right.inside()) || meet(right.inside(), left.inside());
        !conventions.booleans_are_numbers && (outside || inside)
    }

    pub(super) fn comparisons(&mut self, first: &'a Expr, rest: &'a [(BinaryOp, Expr)]) -> Py {
        let mut operands = vec![self.operand(first)];
        operands.extend(rest.iter().map(|(_, it)| self.operand(it)));
        let links = || rest.iter().map(|(op, _)| *op).zip(operands.iter().zip(&operands[1..]));
        let chain = links().try_fold(
            operands[0].code.above(Level::Comparison),
            |mut chain, (op, (left, right))| {
                chain += &format!(
                    " {} {}",
                    self.comparison_symbol(op, left, right)?,
                    right.code.above(Level::Comparison)
                );
                Some(chain)
            },
        );
        if let Some(chain) = chain {
            return Py::new(chain, Level::Comparison);
        }
        let mut left = operands[0].clone();
        let mut tests = Vec::new();
        for (at, (op, (_, right))) in links().enumerate() {
            let (mut now, mut next) = (right.clone(), right.clone());
            if at + 1 < rest.len() {
                next.code = Py::atom(self.names.fresh("middle"));
                now.code = Py::walrus(&next.code, &right.code);
            }
            tests.push(self.operate(op, left, now, &Type::Bool).at(Level::And));
            left = next;
        }
        Py::new(tests.join(" and "), Level::And)
    }

    pub(super) fn logical(&mut self, op: LogicalOp, left: &'a Expr, right: &'a Expr) -> Py {
        let (left, right) = (self.operand(left), self.expression(right));
        if self.has_pythons_truth(left.shapes) {
            return left.code.infix(keyword(op), &right);
        }
        let held = Py::atom(self.names.fresh("value"));
        let test = self.test(Operand { code: Py::walrus(&held, &left.code), ..left });
        match op {
            LogicalOp::And => Py::choose(&test, &right, &held),
            LogicalOp::Or => Py::choose(&test, &held, &right),
        }
    }

    /// Something whose truth in Python is the expression's truth.
    pub(super) fn condition(&mut self, expr: &'a Expr) -> Py {
        match &expr.kind {
            ExprKind::Logical { op, left, right } => match self.between(*op, left, right) {
                Some(between) => between,
                None => self.condition(left).infix(keyword(*op), &self.condition(right)),
            },
            ExprKind::Cast { how: Cast::Convert, value } if expr.ty == Type::Bool => {
                self.condition(value)
            }
            _ => {
                let operand = self.operand(expr);
                self.test(operand)
            }
        }
    }

    /// `x >= 1 and x <= 9` as `1 <= x <= 9`.
    fn between(&mut self, op: LogicalOp, left: &'a Expr, right: &'a Expr) -> Option<Py> {
        use BinaryOp::{GreaterOrEqual, LessOrEqual};
        let ExprKind::Binary { op: GreaterOrEqual, left: middle, right: low } = &left.kind else {
            return None;
        };
        let ExprKind::Binary { op: LessOrEqual, left: again, right: high } = &right.kind else {
            return None;
        };
        let is_range = op == LogicalOp::And
            && are_alike(middle, again)
            && is_duplicable(middle)
            && is_duplicable(low);
        (is_range && !self.program.hints.has_chained_comparisons).then(|| {
            let parts = [low, middle, high].map(|it| self.expression(it).above(Level::Comparison));
            Py::new(parts.join(" <= "), Level::Comparison)
        })
    }

    fn has_pythons_truth(&self, shapes: Shapes) -> bool {
        self.conventions.truth != Truth::Positive
            || !shapes.may_be(Shapes::NEGATIVE | Shapes::FLOAT)
    }

    fn test(&mut self, it: Operand) -> Py {
        if self.has_pythons_truth(it.shapes) {
            it.code
        } else if it.shapes.is_only(Shapes::NUMBER) {
            it.code.infix(">", &Py::number(0))
        } else {
            self.call_helper("truth", [it.code])
        }
    }

    /// `True` or `False`.
    pub(super) fn truth_value(&mut self, it: Operand) -> Py {
        if self.has_pythons_truth(it.shapes) && !it.shapes.is_only(Shapes::BOOL) {
            Py::call("bool", [it.code])
        } else {
            self.test(it)
        }
    }

    /// A number rounded down, as an `int`.
    pub(super) fn floor(&mut self, expr: &'a Expr) -> Py {
        match &expr.kind {
            _ if self.shapes(expr).is(Shapes::INT) => self.expression(expr),
            ExprKind::Binary { op: BinaryOp::Divide, left, right }
                if (self.shapes(left) | self.shapes(right)).is(Shapes::INT) =>
            {
                self.expression(left).infix("//", &self.expression(right))
            }
            ExprKind::Intrinsic { intrinsic: Intrinsic::Floor, arguments }
                if let [number] = &arguments.positional[..] =>
            {
                self.floor(number)
            }
            _ => {
                let number = self.expression(expr);
                self.call_in("math", "floor", [number])
            }
        }
    }
}

fn keyword(op: LogicalOp) -> &'static str {
    match op {
        LogicalOp::And => "and",
        LogicalOp::Or => "or",
    }
}
