//! What each function and class refers to by name, and each variable's live range.

use foldhash::HashMap;
use pseudo_ir::visit::Part;
use pseudo_ir::{
    ClassId, Constant, EnumId, Expr, ExprKind, FunctionId, Owner, Program, Stmt, StmtKind, Type,
    VariableId, VariableRole,
};
use pseudo_source::sorting::sort_by_rank;

use crate::control_flow::loop_body;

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

pub(crate) struct Mentions {
    /// Each item is listed once.
    pub by_owner: HashMap<Owner, Vec<Item>>,
    /// For each variable.
    pub live_ranges: Vec<Option<(usize, usize)>>,
}

impl Mentions {
    pub(crate) fn of(program: &Program) -> Mentions {
        let mut live_ranges = vec![None; program.variables.len()];
        for parameter in program.functions.values().flat_map(|function| &function.parameters) {
            live_ranges[parameter.variable.index()] = Some((0, 0));
        }
        let found = Mentions { by_owner: HashMap::default(), live_ranges };
        let mut walk = Walk { program, found, owner: Owner::Main, position: 1, in_loop: None };
        program.each_root(|owner, part| {
            walk.owner = owner;
            walk.part(part);
        });
        for items in walk.found.by_owner.values_mut() {
            sort_by_rank(items, |item| item.rank());
            items.dedup();
        }
        walk.found
    }
}

struct Walk<'a> {
    program: &'a Program,
    found: Mentions,
    owner: Owner,
    /// Counts the statements visited.
    position: usize,
    /// The variables mentioned since the outermost loop around the walk began, if there is one.
    in_loop: Option<Vec<VariableId>>,
}

impl Walk<'_> {
    fn part(&mut self, part: Part<'_>) {
        match part {
            Part::Expr(expr) => expr.walk(&mut |it| Item::each_in(it, |it| self.mention(it))),
            Part::Block(block) => block.iter().for_each(|statement| self.statement(statement)),
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        self.position += 1;
        let start = self.position;
        let is_loop = loop_body(statement).is_some();
        let is_outermost = is_loop && self.in_loop.is_none();
        if is_outermost {
            self.in_loop = Some(Vec::new());
        }
        match &statement.kind {
            StmtKind::Declare { variable, .. } => self.mention(Item::Variable(*variable)),
            StmtKind::DefineClass(class) => self.mention(Item::Class(*class)),
            _ => {}
        }
        statement.each_part(|part| self.part(part));
        if is_loop {
            // A header is evaluated again after the body.
            self.position += 1;
            statement.each_part(|part| match part {
                Part::Expr(_) => self.part(part),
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

    fn mention(&mut self, item: Item) {
        self.found.by_owner.entry(self.owner).or_default().push(item);
        let Item::Variable(id) = item else { return };
        let variable = &self.program.variables[id];
        self.extend_live_range(id, self.position);
        // Only a scoped variable is sure not to carry a value from one iteration to the next.
        if let Some(mentioned) = &mut self.in_loop
            && variable.role != VariableRole::Scoped
        {
            mentioned.push(id);
        }
    }

    fn extend_live_range(&mut self, variable: VariableId, to: usize) {
        let range = self.found.live_ranges[variable.index()].get_or_insert((to, to));
        *range = (range.0.min(to), range.1.max(to));
    }
}
