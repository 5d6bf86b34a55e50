//! Uses and definitions: what each function refers to, and each variable's writes and live range.

use std::collections::HashMap;

use pseudo_ir::visit::Part;
use pseudo_ir::{
    ClassId, Constant, EnumId, Expr, ExprKind, FunctionId, Owner, Program, Stmt, StmtKind, Type,
    VariableId, VariableRole,
};
use pseudo_source::sorting::sort_by_rank;

use crate::{each_place, each_target};

/// Something with a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Item {
    Variable(VariableId),
    Function(FunctionId),
    Class(ClassId),
    Enumeration(EnumId),
}

impl Item {
    /// By kind, and then in the order of the program's tables.
    fn rank(self) -> u64 {
        let (kind, index) = match self {
            Item::Variable(id) => (0, id.index()),
            Item::Function(id) => (1, id.index()),
            Item::Class(id) => (2, id.index()),
            Item::Enumeration(id) => (3, id.index()),
        };
        kind << 32 | index as u64
    }

    /// Visits what an expression itself names.
    pub fn each_in(expr: &Expr, mut visit: impl FnMut(Item)) {
        match &expr.kind {
            ExprKind::Variable(variable) | ExprKind::Once { variable, .. } => {
                visit(Item::Variable(*variable))
            }
            ExprKind::Call { function, .. } | ExprKind::Closure { function, .. } => {
                visit(Item::Function(*function))
            }
            ExprKind::New { class, .. } | ExprKind::Class(class) => visit(Item::Class(*class)),
            ExprKind::Constant(Constant::Enum(id, _)) => visit(Item::Enumeration(*id)),
            _ => {}
        }
        if let Type::Enum(id) = expr.ty {
            visit(Item::Enumeration(id));
        }
    }
}

/// How one variable is used.
#[derive(Clone, Default)]
pub struct Uses<'a> {
    /// The first and last statements of its owner in which its value may be live.
    pub live_range: Option<(usize, usize)>,
    /// Whether anything but its owner mentions it.
    pub is_shared: bool,
    pub is_referred_to: bool,
    pub is_parameter: bool,
    /// The class through which it is reached, if it is a static.
    pub static_of: Option<ClassId>,
    pub writes: usize,
    /// What the last of those writes assigns.
    value: Option<&'a Expr>,
}

/// What the code of one owner does.
#[derive(Default)]
pub struct Scope {
    /// Each is listed once.
    pub mentions: Vec<Item>,
    pub writes: Vec<VariableId>,
}

pub struct Usage<'a> {
    program: &'a Program,
    variables: Vec<Uses<'a>>,
    scopes: HashMap<Owner, Scope>,
    empty_scope: Scope,
    owner: Owner,
    /// Counts the statements visited.
    position: usize,
    /// The variables mentioned since the outermost loop around the walk began, if there is one.
    in_loop: Option<Vec<VariableId>>,
}

impl<'a> Usage<'a> {
    pub fn of(program: &'a Program) -> Usage<'a> {
        let mut usage = Usage {
            program,
            variables: vec![Uses::default(); program.variables.len()],
            scopes: HashMap::new(),
            empty_scope: Scope::default(),
            owner: Owner::Main,
            position: 1,
            in_loop: None,
        };
        for parameter in program.functions.values().flat_map(|function| &function.parameters) {
            let uses = &mut usage.variables[parameter.variable.index()];
            (uses.live_range, uses.writes, uses.is_parameter) = (Some((0, 0)), 1, true);
        }
        for (id, class) in program.classes.iter() {
            for it in &class.statics {
                usage.variables[it.variable.index()].static_of = Some(id);
            }
        }
        program.each_root(|owner, part| {
            usage.owner = owner;
            usage.part(part);
        });
        for scope in usage.scopes.values_mut() {
            sort_by_rank(&mut scope.mentions, |item| item.rank());
            scope.mentions.dedup();
        }
        usage
    }

    pub fn variable(&self, id: VariableId) -> &Uses<'a> {
        &self.variables[id.index()]
    }

    pub fn scope(&self, owner: Owner) -> &Scope {
        self.scopes.get(&owner).unwrap_or(&self.empty_scope)
    }

    /// The one value that a variable is ever given.
    pub fn only_value(&self, id: VariableId) -> Option<&'a Expr> {
        let uses = self.variable(id);
        let is_alone = !uses.is_referred_to && uses.static_of.is_none();
        uses.value.filter(|_| uses.writes == 1 && is_alone)
    }

    fn part(&mut self, part: Part<'a>) {
        match part {
            Part::Expr(expr) => expr.walk(&mut |expr| self.expression(expr)),
            Part::Block(block) => block.iter().for_each(|statement| self.statement(statement)),
        }
    }

    fn statement(&mut self, statement: &'a Stmt) {
        use StmtKind::*;
        self.position += 1;
        let start = self.position;
        let is_loop =
            matches!(statement.kind, While { .. } | Repeat { .. } | Count(_) | ForEach(_));
        let is_outermost = is_loop && self.in_loop.is_none();
        if is_outermost {
            self.in_loop = Some(Vec::new());
        }
        match &statement.kind {
            Declare { variable, initial_value: start } => self.write(*variable, Some(start)),
            Count(count) => self.write_to(&count.counter),
            ForEach(each) => each_place(&each.target, &mut |place| self.write_to(place)),
            DefineClass(class) => self.mention(Item::Class(*class)),
            _ => {}
        }
        statement.each_part(|part| self.part(part));
        if is_loop {
            // A header is evaluated again after the body.
            self.position += 1;
            statement.each_part(|part| match part {
                Part::Expr(expr) => expr.walk(&mut |it| Item::each_in(it, |it| self.mention(it))),
                Part::Block(_) => {}
            });
        }
        if is_outermost {
            for variable in self.in_loop.take().unwrap_or_default() {
                self.extend_live_range(variable, start);
                self.extend_live_range(variable, self.position);
            }
        }
    }

    fn expression(&mut self, expr: &'a Expr) {
        Item::each_in(expr, |item| self.mention(item));
        each_target(expr, &mut |place| self.write_to(place));
        match &expr.kind {
            ExprKind::Once { variable, .. } => self.write(*variable, None),
            ExprKind::Assign { target, value } => {
                if let ExprKind::Variable(variable) = target.kind {
                    self.variables[variable.index()].value = Some(value);
                }
            }
            ExprKind::Reference(place) => {
                if let ExprKind::Variable(variable) = place.kind {
                    self.variables[variable.index()].is_referred_to = true;
                }
            }
            _ => {}
        }
    }

    fn write_to(&mut self, place: &Expr) {
        if let ExprKind::Variable(variable) = place.kind {
            self.write(variable, None);
        }
    }

    fn write(&mut self, variable: VariableId, value: Option<&'a Expr>) {
        self.mention(Item::Variable(variable));
        self.scopes.entry(self.owner).or_default().writes.push(variable);
        let uses = &mut self.variables[variable.index()];
        (uses.writes, uses.value) = (uses.writes + 1, value);
    }

    fn mention(&mut self, item: Item) {
        self.scopes.entry(self.owner).or_default().mentions.push(item);
        let Item::Variable(id) = item else { return };
        let variable = &self.program.variables[id];
        self.variables[id.index()].is_shared |= variable.owner != self.owner;
        self.extend_live_range(id, self.position);
        // Only a scoped variable is sure not to carry a value from one iteration to the next.
        if let Some(mentioned) = &mut self.in_loop
            && variable.role != VariableRole::Scoped
        {
            mentioned.push(id);
        }
    }

    fn extend_live_range(&mut self, variable: VariableId, to: usize) {
        let range = self.variables[variable.index()].live_range.get_or_insert((to, to));
        *range = (range.0.min(to), range.1.max(to));
    }
}
