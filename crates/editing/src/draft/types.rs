//! Type inference by unification. Values that are assigned or compared to each other have one
//! shape. INTEGER and REAL count as one, as do CHAR and STRING, and a value is the narrower if it
//! flows to a place that needs that.

use std::mem::take;

use pseudo_frontend::IdMap;
use pseudo_frontend::lexicon::Lexicon;
use pseudo_ir::{Bounds, Class, ClassId, FunctionId, Program, Type, VariableRole};

use super::MOST_NAMES;
use super::intervals::Limit;

/// A type variable.
pub(super) type Term = usize;

/// Members or parameters.
pub(super) type Named = Vec<(String, Term)>;

/// The name of the member that is a constructor.
pub(super) const CONSTRUCTOR: &str = "";

/// The indexes that are used in one dimension.
#[derive(Clone, Default)]
pub(super) struct Reach {
    pub(super) low: Option<i64>,
    /// The highest that a loop or a declaration gives as a number.
    pub(super) high: Option<i64>,
    /// The highest that a loop gives by an undeclared name.
    pub(super) named: Option<Limit>,
    pub(super) highest_constant: Option<i64>,
    /// An index of which nothing is known.
    pub(super) unknown: Option<Term>,
}

impl Reach {
    pub(super) fn declared(bounds: &Option<Bounds>) -> Reach {
        Reach { low: bounds.map(|it| it.low), high: bounds.map(|it| it.high), ..Reach::default() }
    }

    pub(super) fn extend(&mut self, other: &Reach) {
        self.low = self.low.into_iter().chain(other.low).min();
        self.high = self.high.max(other.high);
        self.named = self.named.max(other.named);
        self.highest_constant = self.highest_constant.max(other.highest_constant);
        self.unknown = self.unknown.or(other.unknown);
    }
}

#[derive(Clone, Default)]
pub(super) enum Shape {
    #[default]
    Open,
    Simple(Type),
    /// A record, class or enumeration of the program.
    Defined(Type),
    /// With no dimensions if their number is open.
    Array(Vec<Reach>, Term),
    Map(Term),
    Pointer(Term),
    Set(Term),
    Object(Named),
    /// It has a result if that is ever used.
    Routine(Named, Option<Term>),
}

/// What a use suggests, if nothing settles the shape. A later one outranks an earlier.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hint {
    #[default]
    None,
    Simple,
    Number,
    /// It is called a name or a word.
    Name,
    Text,
    Truth,
    /// A number that is read from text.
    Fraction,
}

/// What is known of all the terms that have been unified.
#[derive(Default)]
pub(super) struct Facts {
    pub(super) shape: Shape,
    pub(super) hint: Hint,
    /// The largest whole number that one is compared with.
    pub(super) largest: i64,
}

#[derive(Default)]
struct Node {
    parent: Term,
    facts: Facts,
    is_narrow: bool,
    /// The terms whose values flow into this one.
    sources: Vec<Term>,
}

pub(super) struct Types<'a> {
    program: &'a Program,
    lexicon: &'a Lexicon,
    nodes: Vec<Node>,
    /// What each class that stands in for an undeclared type has turned out to be.
    pub(super) stand_ins: IdMap<Class, Term>,
    /// For an undeclared class, another class in whose places its objects are stored.
    pub(super) parents: IdMap<Class, ClassId>,
    pending: Vec<(Term, Term)>,
}

impl<'a> Types<'a> {
    pub(super) fn new(program: &'a Program, lexicon: &'a Lexicon) -> Types<'a> {
        let (stand_ins, parents) = Default::default();
        Types { program, lexicon, nodes: Vec::new(), stand_ins, parents, pending: Vec::new() }
    }

    pub(super) fn add(&mut self, shape: Shape) -> Term {
        let parent = self.nodes.len();
        let is_narrow = matches!(shape, Shape::Simple(Type::Int | Type::Char));
        let facts = Facts { shape, ..Facts::default() };
        self.nodes.push(Node { parent, facts, is_narrow, sources: Vec::new() });
        parent
    }

    pub(super) fn open(&mut self) -> Term {
        self.add(Shape::Open)
    }

    /// An open term for something with this name.
    pub(super) fn named(&mut self, name: &str) -> Term {
        let (term, name) = (self.open(), name.to_ascii_lowercase());
        if name.contains("name") || name.contains("word") {
            self.hint(term, Hint::Name);
        }
        term
    }

    pub(super) fn count(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn of(&mut self, ty: &Type) -> Term {
        let shape = match ty {
            Type::Subrange(_) => Shape::Simple(Type::Int),
            Type::Rounded => Shape::Simple(Type::Real),
            Type::Bool | Type::Date => Shape::Simple(ty.clone()),
            _ if ty.is_number() || ty.is_text() => Shape::Simple(ty.clone()),
            Type::Instance(_) | Type::Enum(_) => Shape::Defined(ty.clone()),
            Type::Array(array) => {
                let dimensions = array.dimensions.iter().map(Reach::declared).collect();
                Shape::Array(dimensions, self.of(&array.element))
            }
            Type::List | Type::Vector => Shape::Array(Vec::new(), self.open()),
            Type::Map(map) => Shape::Map(self.of(&map.value)),
            Type::Reference(target) => Shape::Pointer(self.of(target)),
            Type::Set(member) => Shape::Set(self.of(member)),
            _ => Shape::Open,
        };
        self.add(shape)
    }

    pub(super) fn root(&mut self, mut term: Term) -> Term {
        while self.nodes[term].parent != term {
            let grandparent = self.nodes[self.nodes[term].parent].parent;
            self.nodes[term].parent = grandparent;
            term = grandparent;
        }
        term
    }

    pub(super) fn facts(&mut self, term: Term) -> &mut Facts {
        let root = self.root(term);
        &mut self.nodes[root].facts
    }

    pub(super) fn is_text(&mut self, term: Term) -> bool {
        match self.facts(term) {
            Facts { shape: Shape::Simple(ty), .. } => ty.is_text(),
            Facts { shape: Shape::Open, hint, .. } => matches!(hint, Hint::Name | Hint::Text),
            _ => false,
        }
    }

    pub(super) fn is_number(&mut self, term: Term) -> bool {
        matches!(&self.facts(term).shape, Shape::Simple(ty) if ty.is_number())
    }

    pub(super) fn is_narrow(&self, term: Term) -> bool {
        self.nodes[term].is_narrow
    }

    /// The definition of the term's type, if that is undeclared.
    pub(super) fn stand_in(&mut self, term: Term) -> Option<Term> {
        let class = self.class_of(term)?;
        self.stand_ins.get(class).copied()
    }

    fn class_of(&mut self, term: Term) -> Option<ClassId> {
        let Shape::Defined(Type::Instance(class)) = self.facts(term).shape else { return None };
        Some(class)
    }

    pub(super) fn hint(&mut self, term: Term, hint: Hint) {
        let term = self.stand_in(term).unwrap_or(term);
        let facts = self.facts(term);
        facts.hint = facts.hint.max(hint);
    }

    /// Notes that a value is stored in a place.
    pub(super) fn flow(&mut self, value: Term, place: Term) {
        self.nodes[place].sources.push(value);
        self.unify(value, place);
        if let (Some(child), Some(parent)) = (self.class_of(value), self.class_of(place))
            && self.stand_ins.get(child).is_some()
            && self.parents.get(child).is_none()
            && !self.program.classes[parent].is_record
            && !self.program.inherits(parent, child)
            && std::iter::successors(Some(parent), |&it| self.parents.get(it).copied())
                .all(|it| it != child)
        {
            self.parents.insert(child, parent);
        }
    }

    pub(super) fn need(&mut self, value: Term, ty: &Type) {
        let place = self.of(ty);
        self.flow(value, place);
    }

    pub(super) fn has_shape(&mut self, term: Term, shape: Shape) {
        let other = self.add(shape);
        self.unify(term, other);
    }

    /// The part that `shape` holds, in a term that has that shape.
    pub(super) fn part(&mut self, whole: Term, shape: &dyn Fn(Term) -> Shape) -> Term {
        let part = self.open();
        self.has_shape(whole, shape(part));
        part
    }

    pub(super) fn member(&mut self, object: Term, name: &str) -> Term {
        let member = self.named(name);
        self.has_shape(object, Shape::Object(vec![(name.into(), member)]));
        member
    }

    /// Notes that two terms have the very same type.
    pub(super) fn equate(&mut self, one: Term, other: Term) {
        self.equate_later(one, other);
        self.unify(one, other);
    }

    fn equate_later(&mut self, one: Term, other: Term) {
        self.nodes[one].sources.push(other);
        self.nodes[other].sources.push(one);
        self.pending.push((one, other));
    }

    /// Terms whose shapes clash stay apart: that is the program's own mistake.
    pub(super) fn unify(&mut self, one: Term, other: Term) {
        self.pending.push((one, other));
        while let Some((one, other)) = self.pending.pop() {
            let (mut kept, mut added) = (self.root(one), self.root(other));
            if kept == added {
                continue;
            }
            if let (Shape::Open, _) | (_, Shape::Defined(_)) =
                (&self.nodes[kept].facts.shape, &self.nodes[added].facts.shape)
            {
                (kept, added) = (added, kept);
            }
            let (mut facts, more) =
                (take(&mut self.nodes[kept].facts), take(&mut self.nodes[added].facts));
            if self.absorb(&mut facts.shape, &more.shape, added) {
                facts.hint = facts.hint.max(more.hint);
                facts.largest = facts.largest.max(more.largest);
                self.nodes[added].parent = kept;
            } else {
                self.nodes[added].facts = more;
            }
            self.nodes[kept].facts = facts;
        }
    }

    /// Adds one shape, that of `term`, to another. True if they are now one.
    fn absorb(&mut self, kept: &mut Shape, added: &Shape, term: Term) -> bool {
        use Shape::*;
        match (kept, added) {
            (_, Open) => {}
            (Simple(kept), Simple(added)) => match (&*kept, added) {
                (Type::Number, Type::Int | Type::Real)
                | (Type::Int, Type::Real)
                | (Type::Char, Type::Text) => *kept = added.clone(),
                (Type::Int | Type::Real, Type::Int | Type::Number) | (Type::Text, Type::Char) => {}
                _ => return kept == added,
            },
            (Defined(Type::Instance(kept)), &Defined(Type::Instance(added))) => {
                let is_shared = |&above: &ClassId| self.program.inherits(added, above);
                let Some(shared) = self.program.lineage(*kept).find(is_shared) else {
                    return false;
                };
                *kept = shared;
            }
            (&mut Defined(Type::Instance(class)), Object(members)) => {
                for (name, member) in members {
                    self.add_to_class(class, name, *member);
                }
            }
            (Defined(_), Defined(_)) => return false,
            (&mut Defined(Type::Instance(class)), _) => {
                self.pending.extend(self.stand_ins.get(class).map(|&meaning| (meaning, term)));
                return false;
            }
            (Array(kept, element), Array(added, other)) => {
                kept.resize_with(kept.len().max(added.len()), Reach::default);
                kept.iter_mut().zip(added).for_each(|(kept, added)| kept.extend(added));
                self.equate_later(*element, *other);
            }
            (Map(one), Map(other)) | (Pointer(one), Pointer(other)) | (Set(one), Set(other)) => {
                self.equate_later(*one, *other);
            }
            (Object(kept), Object(added)) => {
                for (name, member) in added {
                    match kept.iter().find(|(known, _)| self.lexicon.same_word(known, name)) {
                        Some(&(_, known)) => self.equate_later(known, *member),
                        None if kept.len() < MOST_NAMES => kept.push((name.clone(), *member)),
                        None => {}
                    }
                }
            }
            (Routine(kept, result), Routine(added, other)) => {
                kept.iter().zip(added).for_each(|(one, other)| self.equate_later(one.1, other.1));
                kept.extend(added.iter().skip(kept.len()).cloned());
                if let Some(other) = *other {
                    self.equate_later(*result.get_or_insert(other), other);
                }
            }
            _ => return false,
        }
        true
    }

    /// A member that the class lacks belongs to its undeclared ancestor.
    fn add_to_class(&mut self, class: ClassId, name: &str, member: Term) {
        if let Some(declared) = self.declared_member(class, name) {
            self.equate_later(declared, member);
        } else if let Some(ancestor) = self.undeclared_in_lineage(class) {
            let object = self.add(Shape::Object(vec![(name.into(), member)]));
            self.pending.push((ancestor, object));
        }
    }

    pub(super) fn undeclared_in_lineage(&self, class: ClassId) -> Option<Term> {
        self.program.lineage(class).find_map(|it| self.stand_ins.get(it).copied())
    }

    pub(super) fn declared_member(&mut self, class: ClassId, name: &str) -> Option<Term> {
        let (program, lexicon) = (self.program, self.lexicon);
        program.lineage(class).map(|id| &program.classes[id]).find_map(|class| {
            if let Some(field) = class.fields.iter().find(|it| lexicon.same_word(&it.name, name)) {
                return Some(self.of(&field.ty));
            }
            let method = class.methods.iter().find(|it| lexicon.same_word(&it.name, name))?;
            Some(self.routine(method.function))
        })
    }

    /// The type of a function or a method, without its receiver.
    pub(super) fn routine(&mut self, id: FunctionId) -> Term {
        let (program, function) = (self.program, &self.program.functions[id]);
        let variables = function.parameters.iter().map(|it| &program.variables[it.variable]);
        let written = variables.filter(|it| it.role != VariableRole::Receiver);
        let parameters = written.map(|it| (it.name.to_string(), self.of(&it.ty))).collect();
        let result = Some(function.result.ty()).filter(|ty| *ty != Type::Null);
        let result = result.map(|ty| self.of(&ty));
        self.add(Shape::Routine(parameters, result))
    }

    /// Propagates narrowness backwards, to every value that flows into a narrow place.
    pub(super) fn spread_narrowness(&mut self) {
        let mut waiting: Vec<Term> = (0..self.count()).filter(|&it| self.is_narrow(it)).collect();
        while let Some(term) = waiting.pop() {
            self.nodes[term].is_narrow = true;
            waiting.append(&mut self.nodes[term].sources);
        }
    }
}
