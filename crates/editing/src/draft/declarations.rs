//! Turns the solved types into declarations, and guesses what the uses leave open.

use std::mem::{replace, take};

use pseudo_frontend::Scopes;
use pseudo_frontend::draft::{Declaration, Dimension, Form, Sketch};
use pseudo_frontend::scan::{TokenKind, scan};
use pseudo_ir::{ClassId, Type};
use pseudo_source::sorting::sort_by_rank;

use super::MOST_NAMES;
use super::names::is_misspelt;
use super::types::{CONSTRUCTOR, Hint, Named, Reach, Shape, Term};
use super::uses::Uses;

const GUESSED_CONSTANT: i64 = 10;
const GUESSED_LENGTH: i64 = 100;
/// A type that is deeper than this is taken to be recursive.
const MOST_LAYERS: usize = 12;

pub(super) fn declarations(uses: Uses<'_>, mut chosen: Vec<usize>) -> Vec<Declaration> {
    let mut words = Scopes::new(true);
    let tokens = scan(uses.frontend.lexicon, &uses.sources.main().text, 0);
    tokens
        .filter(|it| it.kind == TokenKind::Word)
        .for_each(|it| _ = words.define(&it.text.into(), ()));
    let mut drafter = Drafter {
        uses,
        words,
        done: Vec::new(),
        constants: Vec::new(),
        definitions: Vec::new(),
        guesses: Vec::new(),
        pointers: 0,
    };
    chosen.retain(|&it| !drafter.constant(it));
    let stand_ins: Vec<ClassId> = drafter.uses.types.stand_ins.iter().map(|(id, _)| id).collect();
    stand_ins.iter().for_each(|&class| drafter.enumeration(class, &mut chosen));
    chosen.retain(|&it| !drafter.called_class(it));
    for class in stand_ins {
        let term = drafter.uses.types.of(&Type::Instance(class));
        drafter.sketch(term, "", 0);
    }
    for position in chosen {
        let it = &drafter.uses.names.all[position];
        let (name, term, may_be_local) = (it.name.clone(), it.term, it.may_be_local);
        let mut declaration = drafter.declaration(&name, term, 0);
        declaration.guesses.extend(may_be_local.then_some("that it is global"));
        drafter.done.push(declaration);
    }
    sort_by_rank(&mut drafter.done, |it| match it.form {
        Form::Constant(_) => 0,
        Form::Variable(_) => 2,
        Form::Routine(..) => 3,
        _ => 1,
    });
    drafter.done
}

struct Drafter<'a> {
    uses: Uses<'a>,
    /// The program's words, which a new type's name must avoid.
    words: Scopes<()>,
    done: Vec<Declaration>,
    /// The positions of the names that are drafted as constants.
    constants: Vec<usize>,
    definitions: Vec<Definition>,
    /// What has been guessed in the declaration that is being drafted.
    guesses: Vec<&'static str>,
    /// How many pointers lead to the current type.
    pointers: usize,
}

/// A type that has been given a name.
struct Definition {
    root: Term,
    name: String,
    /// The number of pointers that led to it, for as long as it is being written.
    open_at: Option<usize>,
    holds_itself: bool,
}

impl Drafter<'_> {
    fn guess(&mut self, what: &'static str) {
        if !self.guesses.contains(&what) {
            self.guesses.push(what);
        }
    }

    /// Drafts a number that is never stored in as a constant, if it is a size or marks "nothing".
    fn constant(&mut self, position: usize) -> bool {
        let it = &self.uses.names.all[position];
        let name = it.name.to_ascii_lowercase();
        let is_null = name.starts_with("null") || name == "nil";
        let is_size = it.is_bound || name.starts_with("max") || name.ends_with("size");
        let types = &mut self.uses.types;
        let is_whole = types.is_number(it.term)
            && (types.is_narrow(it.term)
                || self.uses.frontend.drafting.has_only_reals
                || !matches!(types.facts(it.term).shape, Shape::Simple(Type::Real)));
        let is_constant = (is_size || is_null) && is_whole && !it.is_stored && !it.is_called;
        if is_constant {
            let form = Form::Constant(if is_null { -1 } else { GUESSED_CONSTANT });
            self.done.push(Declaration { name: it.name.clone(), form, guesses: vec!["the value"] });
            self.constants.push(position);
        }
        is_constant
    }

    /// A type with no parts, whose values have names, is an enumeration of them.
    fn enumeration(&mut self, class: ClassId, chosen: &mut Vec<usize>) {
        let Uses { types, names, program, frontend, .. } = &mut self.uses;
        let Some(&meaning) = types.stand_ins.get(class) else { return };
        let (values, others): (Vec<usize>, _) = chosen.iter().partition(|&&it| {
            !names.all[it].is_stored && types.stand_in(names.all[it].term) == Some(meaning)
        });
        let facts = types.facts(meaning);
        let least = if facts.hint == Hint::None { 2 } else { 1 };
        if frontend.drafting.has_bounds
            && matches!(facts.shape, Shape::Open)
            && values.len() >= least
        {
            let name = program.classes[class].name.to_string();
            let form =
                Form::Enumeration(values.iter().map(|&it| names.all[it].name.clone()).collect());
            let root = types.root(meaning);
            self.definitions.push(Definition {
                root,
                name: name.clone(),
                open_at: None,
                holds_itself: false,
            });
            self.done.push(Declaration { name, form, guesses: vec!["the values and their order"] });
            *chosen = others;
        }
    }

    /// Where classes are called, a routine with a capital letter that gives an object is its class.
    fn called_class(&mut self, position: usize) -> bool {
        let Uses { types, names, frontend, .. } = &mut self.uses;
        let (name, term) = (names.all[position].name.clone(), names.all[position].term);
        let Shape::Routine(_, Some(object)) = types.facts(term).shape else { return false };
        let root = types.root(object);
        let is_class = frontend.drafting.calls_classes
            && name.starts_with(char::is_uppercase)
            && matches!(types.facts(root).shape, Shape::Object(_))
            && self.definitions.iter().all(|it| it.root != root);
        if is_class {
            let constructor = types.member(root, CONSTRUCTOR);
            types.unify(constructor, term);
            self.define(root, name, 0);
        }
        is_class
    }

    /// A variable, a routine or a member.
    fn declaration(&mut self, name: &str, term: Term, depth: usize) -> Declaration {
        let outer = take(&mut self.guesses);
        let form = match self.uses.types.facts(term).shape.clone() {
            Shape::Routine(parameters, result) => {
                let parameters = self.parameters(parameters, depth);
                if name == CONSTRUCTOR {
                    Form::Constructor(parameters)
                } else {
                    Form::Routine(parameters, result.map(|it| self.sketch(it, name, depth)))
                }
            }
            _ => Form::Variable(self.sketch(term, name, depth)),
        };
        Declaration { name: name.into(), form, guesses: replace(&mut self.guesses, outer) }
    }

    fn parameters(&mut self, parameters: Named, depth: usize) -> Vec<(String, Sketch)> {
        let mut written: Vec<(String, Sketch)> = Vec::new();
        let stem = if self.uses.frontend.lexicon.ignores_case { "Value" } else { "value" };
        for (position, (mut name, term)) in parameters.into_iter().enumerate() {
            let is_constant = |&it: &usize| self.uses.names.all[it].name == name;
            if name.is_empty()
                || self.constants.iter().any(is_constant)
                || written.iter().any(|(other, _)| other.eq_ignore_ascii_case(&name))
            {
                name = format!("{stem}{}", position + 1);
            }
            let ty = match self.uses.types.facts(term).shape {
                // It takes an array of any size.
                Shape::Array(_, element) => {
                    Sketch::Array(Vec::new(), self.sketch(element, &name, depth + 1).into())
                }
                _ => self.sketch(term, &name, depth),
            };
            written.push((name, ty));
        }
        written
    }

    /// `owner` is what has the type, after which a new record is named.
    fn sketch(&mut self, term: Term, owner: &str, depth: usize) -> Sketch {
        let (types, program) = (&mut self.uses.types, self.uses.program);
        let (is_narrow, meaning, depth) = (types.is_narrow(term), types.stand_in(term), depth + 1);
        let (shape, hint) = (types.facts(term).shape.clone(), types.facts(term).hint);
        let (ty, is_sure) = match shape {
            Shape::Simple(ty) if is_narrow && ty.is_number() => (Type::Int, true),
            Shape::Simple(Type::Text) if is_narrow => (Type::Char, true),
            Shape::Simple(Type::Number) if hint == Hint::Fraction => (Type::Real, false),
            Shape::Simple(Type::Number) => (Type::Int, false),
            // One REAL among unified numbers makes them all REAL, though some may be whole.
            Shape::Simple(Type::Real) => (Type::Real, hint < Hint::Number),
            Shape::Simple(ty) => (ty, true),
            Shape::Defined(Type::Enum(id)) => {
                return Sketch::Named(program.enumerations[id].name.to_string());
            }
            _ if depth > MOST_LAYERS => (Type::Text, false),
            Shape::Defined(Type::Instance(class)) => {
                let name = program.classes[class].name.to_string();
                return Sketch::Named(match meaning {
                    Some(meaning) => self.define(meaning, name, depth),
                    None => name,
                });
            }
            Shape::Object(_) if let Some(known) = self.known(term, None) => {
                return Sketch::Named(known);
            }
            Shape::Object(_) if self.definitions.len() < MOST_NAMES => {
                let name = self.new_type_name(owner);
                return Sketch::Named(self.define(term, name, depth));
            }
            Shape::Array(mut reaches, element) => {
                if reaches.is_empty() {
                    self.guess("the bounds");
                    reaches.extend(self.uses.frontend.drafting.has_bounds.then(Reach::default));
                }
                let dimensions = reaches.iter().map(|reach| self.dimension(reach)).collect();
                return Sketch::Array(dimensions, self.sketch(element, owner, depth).into());
            }
            Shape::Map(value) => return Sketch::Map(self.sketch(value, owner, depth).into()),
            Shape::Set(member) => return Sketch::Set(self.sketch(member, owner, depth).into()),
            Shape::Pointer(target) => {
                self.pointers += 1;
                let target = self.sketch(target, owner, depth);
                self.pointers -= 1;
                return Sketch::Pointer(target.into());
            }
            _ => match hint {
                Hint::Truth => (Type::Bool, true),
                Hint::Text => (Type::Text, true),
                Hint::Number => (Type::Int, false),
                Hint::None => (Type::Any, false),
                _ => (Type::Text, false),
            },
        };
        if !is_sure {
            self.guess("the type");
        }
        Sketch::Simple(ty)
    }

    fn new_type_name(&mut self, owner: &str) -> String {
        let mut name = format!("{owner}Type");
        name.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
        while self.words.define(&name.as_str().into(), ()).is_some() {
            name.push('2');
        }
        name
    }

    /// The name that a type has been given already, if that is the one wanted.
    fn known(&mut self, term: Term, wanted: Option<&str>) -> Option<String> {
        let root = self.uses.types.root(term);
        let is_it =
            |it: &&mut Definition| it.root == root && wanted.is_none_or(|name| it.name == name);
        let known = self.definitions.iter_mut().find(is_it)?;
        known.holds_itself |= known.open_at == Some(self.pointers);
        Some(known.name.clone())
    }

    /// Drafts a type's definition if it has none yet, and gives its name.
    fn define(&mut self, term: Term, name: String, depth: usize) -> String {
        let root = self.uses.types.root(term);
        let facts = self.uses.types.facts(root);
        let has_members = match facts.shape {
            Shape::Open => facts.hint == Hint::None,
            Shape::Object(_) => true,
            _ => false,
        };
        // Two names may stand for one simple type, and each needs its line.
        if let Some(known) = self.known(root, Some(name.as_str()).filter(|_| !has_members)) {
            return known;
        }
        let (position, open_at) = (self.definitions.len(), Some(self.pointers));
        self.definitions.push(Definition {
            root,
            name: name.clone(),
            open_at,
            holds_itself: false,
        });
        let outer = take(&mut self.guesses);
        let form = if has_members {
            let members = self.uses.members(root);
            let mut drafted = self.members(&members, depth);
            let is_class = drafted.iter().any(|it| !matches!(it.form, Form::Variable(_)));
            drafted.retain(|it| !matches!(&it.form, Form::Constructor(takes) if takes.is_empty()));
            self.guesses.extend(members.is_empty().then_some("no use shows its fields"));
            if is_class || self.definitions[position].holds_itself {
                Form::Class(self.parent_of(root), drafted)
            } else {
                Form::Record(drafted)
            }
        } else {
            Form::Alias(self.sketch(root, &name, depth))
        };
        self.definitions[position].open_at = None;
        self.done.push(Declaration {
            name: name.clone(),
            form,
            guesses: replace(&mut self.guesses, outer),
        });
        name
    }

    fn parent_of(&mut self, root: Term) -> Option<String> {
        let Uses { types, program, .. } = &mut self.uses;
        let stand_ins = Vec::from_iter(types.stand_ins.iter().map(|(id, &meaning)| (id, meaning)));
        let (class, _) = stand_ins.into_iter().find(|&(_, meaning)| types.root(meaning) == root)?;
        let name = program.classes[*types.parents.get(class)?].name.to_string();
        self.guess("the parent");
        Some(name)
    }

    /// Fields first. A member that is nearly an earlier one is a typo.
    fn members(&mut self, members: &Named, depth: usize) -> Vec<Declaration> {
        let (mut drafted, mut earlier) = (Vec::new(), Vec::new());
        for (name, term) in members {
            if !is_misspelt(name, &earlier) {
                drafted.push(self.declaration(name, *term, depth));
                earlier.push(name);
            }
        }
        sort_by_rank(&mut drafted, |it| match it.form {
            Form::Variable(_) => 0,
            Form::Constructor(_) => 1,
            _ => 2,
        });
        drafted
    }

    fn dimension(&mut self, reach: &Reach) -> Dimension {
        let has_bounds = self.uses.frontend.drafting.has_bounds;
        let to_extent = i64::from(!has_bounds);
        let named = reach
            .named
            .and_then(|it| Some((it.name.filter(|it| self.constants.contains(it))?, it.offset)));
        let is_told = reach.high.is_some() || named.is_some();
        // An index of 0 is allowed unless the uses show that counting starts at 1.
        let low = reach.low.filter(|_| is_told || reach.unknown.is_none()).unwrap_or(0).min(1);
        if !is_told || reach.low.is_none() && has_bounds {
            self.guess("the bounds");
        }
        let high = reach.high.max(reach.highest_constant);
        if let Some((name, offset)) = named
            && reach.high.is_none()
            && high < Some(GUESSED_CONSTANT.saturating_add(offset))
        {
            let name = &self.uses.names.all[name].name;
            let extent = match offset.saturating_add(to_extent) {
                0 => name.clone(),
                more if !has_bounds => GUESSED_CONSTANT.saturating_add(more.max(0)).to_string(),
                more => {
                    format!("{name} {} {}", if more < 0 { '-' } else { '+' }, more.unsigned_abs())
                }
            };
            return Dimension { low, extent };
        }
        // An index is often tested against the array's end.
        let tested = reach.unknown.map(|it| self.uses.types.facts(it).largest).filter(|&it| it > 2);
        let is_all_seen = reach.high.is_some() || reach.unknown.is_none() && reach.named.is_none();
        let guessed = tested.unwrap_or(GUESSED_LENGTH - to_extent);
        let high = high.map_or(guessed, |high| if is_all_seen { high } else { high.max(guessed) });
        Dimension { low, extent: high.max(low).saturating_add(to_extent).to_string() }
    }
}
