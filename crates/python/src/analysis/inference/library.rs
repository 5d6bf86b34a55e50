//! What each intrinsic gives, and what it puts into containers.

use pseudo_ir::{BinaryOp, Constant, Expr, Intrinsic};

use super::regions::{Side, Value};
use super::{Cell, Solver};
use crate::analysis::Shapes;

impl<'a> Solver<'a> {
    /// `site` is the call, which stands for whatever container it makes.
    pub(super) fn intrinsic(
        &mut self,
        site: &Expr,
        intrinsic: Intrinsic,
        arguments: &[Value],
    ) -> Value {
        use Intrinsic::*;
        let first = arguments.first().copied().unwrap_or_default();
        let last = arguments.last().copied().unwrap_or_default();
        let rest = arguments.get(1..).unwrap_or_default();
        if matches!(intrinsic, Map | Filter | Sorted | Sort | Min | Max) {
            self.pass_items_on(arguments, matches!(intrinsic, Min | Max));
        }
        let (shape, items) = match intrinsic {
            Append | Insert | Add => return self.put(first, last),
            Extend | ReplaceSlice => {
                let items = self.walked(last);
                return self.put(first, items);
            }
            UpdateMap | ToMap => return self.fill_map(site, intrinsic, arguments),
            SetDefault | Get | Pop => return self.look_up(intrinsic, first, rest),
            Next => {
                let item = self.walked(first);
                return self.all(rest.iter().copied().chain([item]));
            }
            FromKeys => {
                let value = rest.get(1).copied().unwrap_or(Shapes::NULL.into());
                let keys = self.walked(rest.first().copied().unwrap_or_default());
                let map = self.container(site, 0, Shapes::MAP, [value]);
                self.regions.put(map, Side::Keys, keys);
                return map;
            }
            Min | Max => {
                let items = self.walked(first);
                let given = arguments.iter().filter(|_| !rest.is_empty());
                return self
                    .all(given.map(|it| it.within(Shapes::ALL - Shapes::FUNCTION)).chain([items]));
            }
            Sum => {
                let items = self.walked(first);
                let total = self.all(rest.iter().copied().chain([items, Shapes::NATURAL.into()]));
                return total.reshaped(total.shapes.combine(BinaryOp::Add, total.shapes));
            }
            CopyValue | ConstantCopy | DeepCopy | ShallowCopy | Slice | InclusiveSlice => {
                return first;
            }
            ConvertLike => {
                let kinds = last.shapes | Shapes::INT.when(last.shapes.may_be(Shapes::INT));
                let unchanged = first.shapes.when(last.shapes.may_be(Shapes::NULL));
                return self.regions.join(first, last).reshaped(kinds | unchanged);
            }
            FitLike => {
                let widened = Shapes::REAL.when(last.shapes.may_be(Shapes::REAL));
                return self.regions.join(first, last).reshaped(first.shapes | widened);
            }
            GetRecord => return self.through(Cell::Records, last),
            PutRecord => {
                self.add(Cell::Records, last);
                return Shapes::NULL.into();
            }
            Filled => (Shapes::LIST, last),
            Split | SplitLines | Arguments => (Shapes::LIST, Shapes::TEXT.into()),
            WholeNumbers => {
                let sign =
                    if first.shapes.is(Shapes::NATURAL) { Shapes::NATURAL } else { Shapes::INT };
                (Shapes::LIST, sign.into())
            }
            ToList | Iterate | Sorted | Reversed | Keys | KeyList => {
                (Shapes::LIST, self.walked(first))
            }
            Filter => (Shapes::LIST, self.walked(last)),
            Values | ValueList => (Shapes::LIST, self.indexed(first)),
            Enumerate | Zip | Items => {
                let mut parts: Vec<_> = arguments.iter().map(|&it| self.walked(it)).collect();
                parts.extend((intrinsic == Enumerate).then_some(Value::from(Shapes::INT)));
                parts.extend((intrinsic == Items).then(|| self.indexed(first)));
                (Shapes::LIST, self.container(site, 1, Shapes::TUPLE, parts))
            }
            Map => (Shapes::LIST, self.read(Cell::DynamicResult)),
            ToTuple => (Shapes::TUPLE, self.walked(first)),
            DivMod => (Shapes::TUPLE, (Shapes::INT | Shapes::REAL).into()),
            ToSet | Union | Intersection | Difference | SymmetricDifference => {
                let members: Vec<_> = arguments.iter().map(|&it| self.walked(it)).collect();
                (Shapes::SET, self.all(members))
            }
            ToVector => {
                let items = self.walked(first);
                (Shapes::VECTOR, items.reshaped(items.shapes | declared_kind(site, rest)))
            }
            _ => return self.computed(intrinsic, first.shapes).into(),
        };
        self.container(site, 0, shape, [items])
    }

    fn put(&mut self, container: Value, item: Value) -> Value {
        self.regions.put(container, Side::Items, item);
        Shapes::NULL.into()
    }

    fn pass_items_on(&mut self, arguments: &[Value], and_themselves: bool) {
        if arguments.iter().any(|it| it.shapes.may_be(Shapes::CALLABLE)) {
            for &argument in arguments {
                let items = self.walked(argument);
                self.add(Cell::DynamicArgument, items);
                self.add(Cell::DynamicArgument, argument.within(Shapes::ALL.when(and_themselves)));
            }
        }
    }

    fn look_up(&mut self, intrinsic: Intrinsic, container: Value, rest: &[Value]) -> Value {
        let missing = Shapes::NULL.when(intrinsic != Intrinsic::Pop);
        let default = rest.get(1).copied().unwrap_or(missing.into());
        if intrinsic == Intrinsic::SetDefault {
            self.regions.put(container, Side::Keys, rest.first().copied().unwrap_or_default());
            self.regions.put(container, Side::Items, default);
        }
        let items = self.indexed(container);
        self.regions.join(items, default)
    }

    /// A map takes other maps, pairs, and named values.
    fn fill_map(&mut self, site: &Expr, intrinsic: Intrinsic, arguments: &[Value]) -> Value {
        let (map, sources) = match (intrinsic, arguments) {
            (Intrinsic::UpdateMap, [map, sources @ ..]) => (*map, sources),
            _ => (self.container(site, 0, Shapes::MAP, []), arguments),
        };
        let has_names = site_has_names(site);
        for &source in sources {
            self.regions.join(map, source.within(Shapes::MAP));
            let pairs = self.walked(source.within(Shapes::ALL - Shapes::MAP));
            let parts = self.walked(pairs);
            let named = source.within(Shapes::ALL.when(has_names));
            for (side, extra) in
                [(Side::Keys, Shapes::TEXT.when(has_names).into()), (Side::Items, named)]
            {
                self.regions.put(map, side, parts);
                self.regions.put(map, side, extra);
            }
        }
        if intrinsic == Intrinsic::ToMap { map } else { Shapes::NULL.into() }
    }

    /// The result of an intrinsic that gives no container.
    fn computed(&self, intrinsic: Intrinsic, first: Shapes) -> Shapes {
        use Intrinsic::*;
        let has_one_number = self.program.hints.whole_reals_are_integers;
        let whole = if first.is(Shapes::NATURAL) { Shapes::NATURAL } else { Shapes::INT };
        match intrinsic {
            Input | ToText | Represent | Format | NumberToText | Binary | Octal | Hexadecimal
            | Substring | Left | Right | WithCharacter | CharacterOf | Upper | Lower | Title
            | Capitalize | Strip | StripStart | StripEnd | JoinWith | Replace | Center | PadEnd
            | PadStart | ZeroFill | FillTemplate | TypeName | ReadFileLine => Shapes::TEXT,
            IsNumeral | ToBool | IsInstance | StartsWith | EndsWith | IsDigit | IsAlpha
            | IsAlphanumeric | IsSpace | IsUpper | IsLower | Any | All | IsSubset | IsSuperset
            | IsDecimal | IsNumeric | IsCallable | IsDisjoint | AtEndOfFile => Shapes::BOOL,
            Length | CodeOf | IndexOf | Count | Day | Month | Year | Weekday => Shapes::NATURAL,
            ToInt | FloorToInt | ExactInt | RandomInt => whole,
            Find | FindLast | RoundedQuotient => Shapes::INT,
            Floor if has_one_number => whole,
            Floor | Round | Pow | TextToNumber => Shapes::INT | Shapes::REAL,
            ToReal if has_one_number && first.is(Shapes::INT) => first,
            Abs => Shapes::NATURAL.combine(BinaryOp::Add, first) - Shapes::NEGATIVE,
            ToReal | RoundHalfAway | SquareRoot | Root | Sin | Cos | Tan | SinDegrees
            | CosDegrees | TanDegrees | Random => Shapes::REAL,
            ToFigures => Shapes::ROUNDED,
            MakeDate | Today => Shapes::DATE,
            Range => Shapes::RANGE,
            TypeOf => Shapes::KIND | Shapes::CLASS.when(first.may_be(Shapes::OBJECT)),
            _ => Shapes::NULL,
        }
    }
}

fn site_has_names(site: &Expr) -> bool {
    use pseudo_ir::ExprKind::{CallMethod, Intrinsic};
    match &site.kind {
        Intrinsic { arguments, .. } | CallMethod { arguments, .. } => !arguments.named.is_empty(),
        _ => true,
    }
}

/// The shapes to which a new vector converts its items.
fn declared_kind(site: &Expr, kind: &[Value]) -> Shapes {
    let mut written = None;
    site.each_operand(|operand| written = operand.as_constant());
    match written {
        _ if kind.is_empty() => Shapes::NONE,
        Some(Constant::Kind(kind)) => Shapes::of_kind(*kind) & (Shapes::FLOAT | Shapes::NATURAL),
        _ => Shapes::NUMBER,
    }
}
