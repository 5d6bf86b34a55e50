//! How values flow through intrinsics, into and out of containers. The kind of each result comes
//! from the table in the IR.

use pseudo_ir::{BinaryOp, Constant, Expr, Intrinsic, Returns};

use super::regions::{Side, Value};
use super::solver::{Cell, Solver};
use super::{Numbers, Shapes};

impl<'a> Solver<'a> {
    /// `site` is the call, which stands for whatever container it makes.
    pub(super) fn intrinsic(
        &mut self,
        site: &Expr,
        intrinsic: Intrinsic,
        arguments: &[Value],
    ) -> Value {
        use Intrinsic::*;
        if !self.tracks_heap() {
            return (self.promised(intrinsic, arguments) & self.untracked).into();
        }
        let first = arguments.first().copied().unwrap_or_default();
        let last = arguments.last().copied().unwrap_or_default();
        let rest = arguments.get(1..).unwrap_or_default();
        if matches!(intrinsic, Map | Filter | Sorted | Sort | Min | Max) {
            self.pass_items_to_callback(arguments, matches!(intrinsic, Min | Max));
        }
        let items = match intrinsic {
            Append | Insert | Add => return self.put(first, last),
            Extend | ReplaceSlice => {
                let items = self.iterated(last);
                return self.put(first, items);
            }
            UpdateMap | ToMap => return self.fill_map(site, intrinsic, arguments),
            SetDefault | Get | Pop => return self.look_up(intrinsic, first, rest),
            Next => {
                let item = self.iterated(first);
                return self.join_all(rest.iter().copied().chain([item]));
            }
            FromKeys => {
                let value = rest.get(1).copied().unwrap_or(Shapes::NULL.into());
                let keys = self.iterated(rest.first().copied().unwrap_or_default());
                let map = self.container(site, 0, Shapes::MAP, [value]);
                self.regions.put(map, Side::Keys, keys);
                return map;
            }
            Min | Max => {
                let items = self.iterated(first);
                let given = arguments.iter().filter(|_| !rest.is_empty());
                return self.join_all(
                    given.map(|it| it.within(Shapes::ALL - Shapes::FUNCTION)).chain([items]),
                );
            }
            Sum => {
                let items = self.iterated(first);
                let total =
                    self.join_all(rest.iter().copied().chain([items, Shapes::NATURAL.into()]));
                return total.reshaped(total.shapes.combine(BinaryOp::Add, total.shapes));
            }
            _ if intrinsic.returns() == Returns::LikeFirst => return first,
            ConvertLike => {
                let kinds = last.shapes | Shapes::INT.when(last.shapes.may_be(Shapes::INT));
                let unchanged = first.shapes.when(last.shapes.may_be(Shapes::NULL));
                return self.regions.join(first, last).reshaped(kinds | unchanged);
            }
            FitLike => {
                let widened = Shapes::REAL.when(last.shapes.may_be(Shapes::REAL));
                return self.regions.join(first, last).reshaped(first.shapes | widened);
            }
            GetRecord => return self.add_and_read(Cell::Records, last),
            PutRecord => {
                self.add(Cell::Records, last);
                return Shapes::NULL.into();
            }
            Filled => last,
            Split | SplitLines | Arguments => Shapes::TEXT.into(),
            WholeNumbers => {
                let sign =
                    if first.shapes.is(Shapes::NATURAL) { Shapes::NATURAL } else { Shapes::INT };
                sign.into()
            }
            ToList | Iterate | Sorted | Reversed | Keys | KeyList => self.iterated(first),
            Filter => self.iterated(last),
            Values | ValueList => self.indexed(first),
            Enumerate | Zip | Items => {
                let mut parts: Vec<_> = arguments.iter().map(|&it| self.iterated(it)).collect();
                parts.extend((intrinsic == Enumerate).then_some(Value::from(Shapes::INT)));
                parts.extend((intrinsic == Items).then(|| self.indexed(first)));
                self.container(site, 1, Shapes::TUPLE, parts)
            }
            Map => self.read(Cell::DynamicResult),
            ToTuple => self.iterated(first),
            DivMod => (Shapes::INT | Shapes::REAL).into(),
            ToSet | Union | Intersection | Difference | SymmetricDifference => {
                let members: Vec<_> = arguments.iter().map(|&it| self.iterated(it)).collect();
                self.join_all(members)
            }
            ToVector => {
                let items = self.iterated(first);
                items.reshaped(items.shapes | declared_kind(site, rest))
            }
            _ => return self.promised(intrinsic, arguments).into(),
        };
        self.container(site, 0, self.promised(intrinsic, arguments), [items])
    }

    fn put(&mut self, container: Value, item: Value) -> Value {
        self.regions.put(container, Side::Items, item);
        Shapes::NULL.into()
    }

    fn pass_items_to_callback(&mut self, arguments: &[Value], and_themselves: bool) {
        if arguments.iter().any(|it| it.shapes.may_be(Shapes::CALLABLE)) {
            for &argument in arguments {
                let items = self.iterated(argument);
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
            let pairs = self.iterated(source.within(Shapes::ALL - Shapes::MAP));
            let parts = self.iterated(pairs);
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

    /// The result that the table promises, narrowed where the arguments say more.
    fn promised(&self, intrinsic: Intrinsic, arguments: &[Value]) -> Shapes {
        use Intrinsic::*;
        let first = arguments.first().map_or(Shapes::NONE, |first| first.shapes);
        let has_whole_reals = self.numbers == Numbers::WholeRealsAsIntegers;
        let whole = if first.is(Shapes::NATURAL) { Shapes::NATURAL } else { Shapes::INT };
        match intrinsic {
            ToInt | FloorToInt | ExactInt | RandomInt => whole,
            Floor if has_whole_reals => whole,
            ToReal if has_whole_reals && first.is(Shapes::INT) => first,
            Round if arguments.len() == 1 => Shapes::INT,
            Abs => {
                Shapes::NATURAL.combine(BinaryOp::Add, first & (Shapes::NUMBER | Shapes::BOOL))
                    - Shapes::NEGATIVE
            }
            _ => Shapes::returned(intrinsic.returns(), first),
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
