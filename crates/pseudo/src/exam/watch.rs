//! The headings that a table is asked for, and what each means in the program.

use std::collections::BTreeMap;

use pseudo_frontend::lexicon::Lexicon;
use pseudo_frontend::scan::{TokenKind, scan};
use pseudo_ir::visit::{self, Part};
use pseudo_ir::{Expr, ExprId, ExprKind, Owner, StmtKind, Type, UnaryOp, VariableId};
use pseudo_source::{suggest, wording};

use super::places::{Place, Variables, steps_of};
use crate::Program;

/// Each expression's text is read once for every expression around it, so long ones are passed over.
const LONGEST_HEADING: usize = 300;
const MOST_OFFERED: usize = 8;

/// With no headings, every variable is watched.
pub(super) struct Watch {
    pub(super) headings: Vec<Heading>,
    purposes: BTreeMap<ExprId, Vec<Purpose>>,
}

pub(super) struct Heading {
    pub(super) text: String,
    /// What it names in each routine. An expression names none.
    pub(super) places: Vec<Place>,
}

/// Why an expression is probed.
#[derive(Clone)]
pub(super) enum Purpose {
    /// It is this heading.
    Column { heading: usize, is_char: bool },
    /// It is this many steps into a watched reference parameter, whose stores name only its target.
    Alias { parameter: Place, steps: usize },
    /// It reads a counter after its loop, so the value past the end matters after all.
    SpentCounter,
}

impl Watch {
    pub(super) fn new(
        program: &Program,
        variables: &Variables,
        texts: &[String],
    ) -> Result<Watch, String> {
        let mut watch = Watch { headings: Vec::new(), purposes: BTreeMap::new() };
        let lexicon = program.dialect().0.lexicon;
        let mut written = Vec::new();
        if !texts.is_empty() {
            program.ir.each_root(|owner, part| {
                find_written(program, part, &mut written);
                if owner == Owner::Main {
                    // Statements that set up given data are not traced. They are found first.
                    written.retain(|it| !program.harness.is_given(it.expr.span));
                }
            });
        }
        for text in texts {
            let key = spelling(lexicon, text);
            let same = written.iter().filter(|it| it.key == key);
            let expressions: Vec<&Expr> = same.map(|it| it.expr).collect();
            let mut places = places_named(variables, lexicon, text);
            if expressions.iter().any(|it| !it.is_place()) && steps_of(text).len() > 1 {
                // Such as `queue.length`, which only looks like a field.
                places.clear();
            }
            if places.is_empty() && expressions.is_empty() {
                if text.eq_ignore_ascii_case("OUTPUT") {
                    continue;
                }
                return Err(unknown(text, variables, &written));
            }
            for expr in expressions.into_iter().filter(|_| places.is_empty()) {
                let (heading, is_char) = (watch.headings.len(), expr.ty == Type::Char);
                watch.probe(expr, Purpose::Column { heading, is_char });
            }
            watch.headings.push(Heading { text: text.clone(), places });
        }
        watch.probe_aliases(&program.ir, variables);
        watch.probe_spent_counters(&program.ir);
        Ok(watch)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.headings.is_empty()
    }

    pub(super) fn probed(&self) -> impl Iterator<Item = ExprId> {
        self.purposes.keys().copied()
    }

    pub(super) fn purposes(&self, expr: ExprId) -> &[Purpose] {
        self.purposes.get(&expr).map_or(&[], Vec::as_slice)
    }

    /// The first heading that is this place or holds it. With no headings, all have the first.
    pub(super) fn heading_of(&self, variables: &Variables, place: &Place) -> Option<usize> {
        let holds = |named: &Place| {
            named.routine == place.routine
                && named.steps.len() <= place.steps.len()
                && named.steps.iter().zip(&place.steps).all(|(a, b)| variables.is_same(a, b))
        };
        let position = self.headings.iter().position(|it| it.places.iter().any(holds));
        position.or(self.is_empty().then_some(0))
    }

    fn probe(&mut self, expr: &Expr, purpose: Purpose) {
        self.purposes.entry(expr.id).or_default().push(purpose);
    }

    fn probe_aliases(&mut self, program: &pseudo_ir::Program, variables: &Variables) {
        program.each_expression(|_, expr| {
            let Some(root) = expr.root_variable().filter(|_| expr.is_place()) else { return };
            let parameter = Place::of_variable(program, root);
            let mut named = self.headings.iter().flat_map(|it| &it.places);
            if variables.is_alias(&parameter) && named.any(|it| parameter.contains(it)) {
                let steps = expr.path().filter_map(Expr::holder).count();
                self.probe(expr, Purpose::Alias { parameter, steps });
            }
        });
    }

    fn probe_spent_counters(&mut self, program: &pseudo_ir::Program) {
        program.each_root(|_, part| self.probe_reads(part, &mut Vec::new()));
    }

    /// `spent` holds the counters of the loops that have ended before this part.
    fn probe_reads(&mut self, part: Part<'_>, spent: &mut Vec<VariableId>) {
        let block = match part {
            Part::Block(block) => block,
            Part::Expr(expr) => {
                return expr.walk(&mut |expr| {
                    if matches!(expr.kind, ExprKind::Variable(id) if spent.contains(&id)) {
                        self.probe(expr, Purpose::SpentCounter);
                    }
                });
            }
        };
        for statement in block {
            let counter = match &statement.kind {
                StmtKind::Count(count) => count.counter.root_variable(),
                _ => None,
            };
            spent.retain(|&id| Some(id) != counter);
            statement.each_part(|part| self.probe_reads(part, spent));
            spent.extend(counter);
        }
    }
}

/// The variables or parts that a text such as `N`, `Power.N`, `Power` or `Grid[1, 2].Name` names.
fn places_named(variables: &Variables, lexicon: &Lexicon, text: &str) -> Vec<Place> {
    let steps: Vec<String> = steps_of(text).iter().map(|step| step.trim().to_owned()).collect();
    let is_fixed = |step: &String| match step.strip_prefix('[').and_then(|it| it.strip_suffix(']'))
    {
        Some(indexes) => scan(lexicon, indexes, 0)
            .all(|it| it.is_text() || it.kind == TokenKind::Number || it.text == ","),
        None => step.trim_start_matches('.').chars().all(|it| it.is_alphanumeric() || it == '_'),
    };
    if !steps[1..].iter().all(is_fixed) {
        return Vec::new();
    }
    let named = |variable: &Place, steps: &[String]| {
        let Some((name, rest)) = steps.split_first() else { return Some(variable.clone()) };
        let place = rest.iter().fold(variable.clone(), |place, step| place.then(step));
        let is_named = variables.is_same(name.trim_start_matches('.'), &variable.steps[0]);
        (is_named && variables.type_of(&place).is_some()).then_some(place)
    };
    let places: Vec<Place> = variables.all().filter_map(|it| named(it, &steps)).collect();
    if !places.is_empty() {
        return places;
    }
    let is_local =
        |it: &&Place| it.routine.as_ref().is_some_and(|of| variables.is_same(of, &steps[0]));
    variables.all().filter(is_local).filter_map(|it| named(it, &steps[1..])).collect()
}

/// An expression that the user wrote.
struct Written<'a> {
    expr: &'a Expr,
    text: &'a str,
    key: Vec<String>,
}

fn find_written<'a>(program: &'a Program, part: Part<'a>, found: &mut Vec<Written<'a>>) {
    let block = match part {
        Part::Block(block) => block,
        Part::Expr(expr) => return find_in_expression(program, expr, None, found),
    };
    visit::statements(block, &mut |statement| {
        statement.each_part(|part| match (part, &statement.kind) {
            // A loop that goes on *while* its last line holds is kept as one with the opposite test.
            (Part::Expr(until), StmtKind::Repeat { .. })
                if let ExprKind::Unary { op: UnaryOp::Not, operand } = &until.kind
                    && operand.span == until.span =>
            {
                find_in_expression(program, operand, None, found)
            }
            (Part::Expr(expr), _) => find_in_expression(program, expr, None, found),
            (Part::Block(_), _) => {}
        })
    });
}

/// Elaboration may make several expressions of one text. The outermost has the text's value, unless
/// it only converts or tests it.
fn find_in_expression<'a>(
    program: &'a Program,
    expr: &'a Expr,
    mut outer: Option<&'a Expr>,
    found: &mut Vec<Written<'a>>,
) {
    use ExprKind::*;
    let has_value_of_text = match &expr.kind {
        Constant(_) | Assign { .. } | Overwrite { .. } | Update { .. } | Swap(..) => false,
        Variable(id) => program.ir.variables[*id].role != pseudo_ir::VariableRole::Temporary,
        Cast { value: inner, .. } | Reference(inner) => inner.span != expr.span,
        Binary { op, left, right } if op.is_comparison() => {
            left.span != expr.span && right.span != expr.span
        }
        _ => expr.ty != Type::Null && !super::reals::is_wrapper(expr),
    };
    let mut text = program.sources.text(expr.span);
    if has_value_of_text && outer.is_none_or(|outer| outer.span != expr.span) {
        outer = Some(expr);
        if text.len() <= LONGEST_HEADING {
            if is_bracketed(text.as_bytes(), *b"()") {
                text = &text[1..text.len() - 1];
            }
            found.push(Written { expr, text, key: spelling(program.dialect().0.lexicon, text) });
        }
    }
    expr.each_operand(|operand| find_in_expression(program, operand, outer, found));
}

/// A text's tokens, in one spelling and with no brackets round the whole.
fn spelling(lexicon: &Lexicon, text: &str) -> Vec<String> {
    let mut key: Vec<String> = Vec::new();
    let mut open = 0;
    for token in scan(lexicon, text, 0).filter(|token| token.is_code()) {
        // An operation's span may start or end inside the brackets of an operand.
        match token.text {
            "(" => open += 1,
            ")" if open == 0 => key.insert(0, "(".to_owned()),
            ")" => open -= 1,
            _ => {}
        }
        key.push(match token.text {
            "≤" | "⩽" => "<=".to_owned(),
            "≥" | "⩾" => ">=".to_owned(),
            "≠" | "!=" => "<>".to_owned(),
            "–" | "−" => "-".to_owned(),
            text if token.is_text() => text.replace(['\'', '‘', '’', '“', '”'], "\""),
            text if lexicon.ignores_case => text.to_lowercase(),
            text => text.to_owned(),
        });
    }
    key.extend(vec![")".to_owned(); open]);
    while is_bracketed(&key, ["(", ")"]) {
        key.pop();
        key.remove(0);
    }
    key
}

/// Whether the first of these opens a bracket that the last closes.
fn is_bracketed<T: PartialEq<U>, U>(items: &[T], [open, close]: [U; 2]) -> bool {
    let mut depth = 0;
    let first_outside = items.iter().position(|item| {
        depth += i32::from(*item == open) - i32::from(*item == close);
        depth == 0
    });
    items.len() > 1 && first_outside == Some(items.len() - 1)
}

/// Says that a heading is not in the program, and what is.
fn unknown(text: &str, variables: &Variables, written: &[Written<'_>]) -> String {
    let names = || variables.all().map(|it| it.steps[0].as_str());
    let routines = variables.all().filter_map(|it| it.routine.as_deref());
    let whole =
        written.iter().filter(|it| it.text.matches('(').count() == it.text.matches(')').count());
    let start = format!("the program has no `{}` to watch", wording::brief(text));
    let steps = steps_of(text);
    if let (Some(array), true) = (
        variables.all().find(|it| variables.is_same(&it.steps[0], &steps[0])),
        steps.len() == 2 && super::places::indexes_of(&steps[1]).is_some(),
    ) {
        return format!("{start}: `{}` has no such element", array.steps[0]);
    }
    let candidates = names().chain(routines).chain(whole.clone().map(|it| it.text));
    if let Some(meant) = suggest::closest(text, candidates).or(suggest::closest(&steps[0], names()))
    {
        return format!("{start}. Did you mean `{meant}`?");
    }
    let texts =
        |test: fn(&Expr) -> bool| whole.filter(|it| test(it.expr)).map(|it| it.text).collect();
    let (what, offered): (_, Vec<&str>) = if text.trim().contains([' ', '<', '>', '=']) {
        ("conditions", texts(|it| it.ty == Type::Bool && !it.is_place()))
    } else if text.contains('[') {
        ("elements", texts(|it| matches!(it.kind, ExprKind::Index { .. })))
    } else {
        ("variables", names().collect())
    };
    let mut listed: Vec<String> = Vec::new();
    for quoted in offered.iter().map(|it| format!("`{it}`")) {
        if listed.len() < MOST_OFFERED && !listed.contains(&quoted) {
            listed.push(quoted);
        }
    }
    match listed.is_empty() {
        true => format!("{start}, and no {what} at all"),
        false => format!("{start}. Its {what} include {}", wording::list(listed, "and")),
    }
}
