//! The IR as text, for tests and for whoever works on a front end. It shows no spans or comments,
//! so two programs that differ only in layout print alike.

use std::fmt::{self, Display, Formatter};

use crate::{
    Arguments, Block, Constant, Expr, ExprKind, Piece, Program, ReturnType, StmtKind, Type,
    VariableId, VariableRole,
};

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let printer = Printer(self);
        for enumeration in self.enumerations.values() {
            writeln!(
                f,
                "enum {} ({})",
                enumeration.name,
                joined(&enumeration.members, |(name, _)| name.to_string())
            )?;
        }
        for class in self.classes.values() {
            let keyword = if class.is_record { "record" } else { "class" };
            writeln!(
                f,
                "{keyword} {} ({})",
                class.name,
                joined(&class.ancestors, |&id| self.classes[id].name.to_string())
            )?;
            for field in &class.fields {
                writeln!(
                    f,
                    "  field {}: {} = {}",
                    field.name,
                    printer.ty(&field.ty),
                    printer.expr(&field.initial_value)
                )?;
            }
            for member in &class.statics {
                writeln!(
                    f,
                    "  static {} = {}",
                    printer.variable(member.variable),
                    printer.expr(&member.initial_value)
                )?;
            }
            for method in &class.methods {
                writeln!(f, "  method {} = {:?}", method.name, method.function)?;
            }
        }
        for (id, function) in self.functions.iter() {
            let parameters = joined(&function.parameters, |parameter| {
                let variable = &self.variables[parameter.variable];
                let mode = match (&variable.role, parameter.copied) {
                    (VariableRole::Alias, _) => "alias ",
                    (_, true) => "copy ",
                    _ => "",
                };
                let default =
                    parameter.default.as_ref().map(|value| format!(" = {}", printer.expr(value)));
                format!(
                    "{mode}{}: {}{}",
                    printer.variable(parameter.variable),
                    printer.ty(&variable.ty),
                    default.unwrap_or_default()
                )
            });
            let result = match &function.result {
                ReturnType::Nothing => String::new(),
                outcome => format!(" -> {}", printer.ty(&outcome.ty())),
            };
            writeln!(f, "function {}{id:?}({parameters}){result}", function.name)?;
            printer.block(f, &function.body, 1)?;
        }
        writeln!(f, "main")?;
        printer.block(f, &self.main, 1)
    }
}

fn joined<T>(items: impl IntoIterator<Item = T>, show: impl FnMut(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(", ")
}

struct Printer<'a>(&'a Program);

impl Printer<'_> {
    fn block(&self, f: &mut Formatter<'_>, block: &Block, depth: usize) -> fmt::Result {
        let nothing = Block::new();
        let mut section = |header: String, body: &Block| {
            writeln!(f, "{}{header}", "  ".repeat(depth))?;
            self.block(f, body, depth + 1)
        };
        let step = |step: &Option<Expr>| {
            step.as_ref().map(|it| format!(" step {}", self.expr(it))).unwrap_or_default()
        };
        for statement in block {
            let line = match &statement.kind {
                StmtKind::If { arms, otherwise, .. } => {
                    for (position, arm) in arms.iter().enumerate() {
                        let keyword = if position == 0 { "if" } else { "else if" };
                        section(format!("{keyword} {}", self.expr(&arm.condition)), &arm.body)?;
                    }
                    if !otherwise.is_empty() {
                        section("else".into(), otherwise)?;
                    }
                    continue;
                }
                StmtKind::While { condition, body, step, .. } => {
                    section(format!("while {}", self.expr(condition)), body)?;
                    if !step.is_empty() {
                        section("step".into(), step)?;
                    }
                    continue;
                }
                StmtKind::Count(count) => {
                    let [counter, from, to] =
                        [&count.counter, &count.from, &count.to].map(|it| self.expr(it));
                    let end = if count.rule.includes_end { "through" } else { "until" };
                    section(
                        format!("count {counter} from {from} {end} {to}{}", step(&count.step)),
                        &count.body,
                    )?;
                    continue;
                }
                StmtKind::ForEach(each) => {
                    let (target, source) = (self.expr(&each.target), self.expr(&each.source));
                    section(format!("for {target} in {source}{}", step(&each.step)), &each.body)?;
                    continue;
                }
                StmtKind::Repeat { body, until } => {
                    section("repeat".into(), body)?;
                    format!("until {}", self.expr(until))
                }
                StmtKind::Evaluate(expr) => self.expr(expr),
                StmtKind::Declare { variable, initial_value: start } => {
                    let ty = self.ty(&self.0.variables[*variable].ty);
                    format!("declare {}: {ty} = {}", self.variable(*variable), self.expr(start))
                }
                StmtKind::Break => "break".into(),
                StmtKind::Continue => "continue".into(),
                StmtKind::Return(None) => "return".into(),
                StmtKind::Return(Some(value)) => format!("return {}", self.expr(value)),
                StmtKind::DefineFunction(id) => {
                    format!("define {}{id:?}", self.0.functions[*id].name)
                }
                StmtKind::DefineClass(id) => format!("define {}", self.0.classes[*id].name),
                StmtKind::Note(note) => format!(
                    "note {}({})",
                    note.name,
                    joined(&note.arguments, |it| it.text.to_string())
                ),
                StmtKind::Fail { code, message } => format!("fail {code} {message:?}"),
            };
            section(line, &nothing)?;
        }
        Ok(())
    }

    fn expr(&self, expr: &Expr) -> String {
        use ExprKind::*;
        let head = match &expr.kind {
            Constant(constant) => return self.constant(constant),
            Variable(variable) => return self.variable(*variable),
            Field { target, name } => return format!("{}.{name}", self.expr(target)),
            Index { target, indexes } => {
                return format!("{}[{}]", self.expr(target), joined(indexes, |it| self.expr(it)));
            }
            Assign { target, value } => {
                return format!("({} := {})", self.expr(target), self.expr(value));
            }
            Template(pieces) => {
                return format!("Template({})", joined(pieces, |piece| self.piece(piece)));
            }
            Call { function, arguments } => {
                return format!(
                    "{}{function:?}{}",
                    self.0.functions[*function].name,
                    self.arguments(arguments)
                );
            }
            CallMethod { receiver, name, arguments } => {
                return format!("{}.{name}{}", self.expr(receiver), self.arguments(arguments));
            }
            CallValue { callee, arguments } => {
                return format!("({}){}", self.expr(callee), self.arguments(arguments));
            }
            Intrinsic { intrinsic, arguments } => {
                return format!("@{}{}", intrinsic.name(), self.arguments(arguments));
            }
            New { class, constructor, arguments } => {
                let constructor = constructor.map(|id| format!("{id:?}")).unwrap_or_default();
                return format!(
                    "new {}{constructor}{}",
                    self.0.classes[*class].name,
                    self.arguments(arguments)
                );
            }
            Class(class) => return format!("class {}", self.0.classes[*class].name),
            Previous => return "previous".into(),
            Unary { op, .. } => format!("{op:?}"),
            Binary { op, .. } => format!("{op:?}"),
            Logical { op, .. } => format!("{op:?}"),
            Update { op, gives_old, .. } => {
                format!("{op:?}Update{}", if *gives_old { "After" } else { "" })
            }
            Comparisons { rest, .. } => {
                format!("Chain<{}>", joined(rest, |(op, _)| format!("{op:?}")))
            }
            Cast { how, .. } => format!("{how:?}<{}>", self.ty(&expr.ty)),
            Once { variable, .. } => format!("Once<{}>", self.variable(*variable)),
            Closure { function, .. } => {
                format!("Closure<{}{function:?}>", self.0.functions[*function].name)
            }
            Array(_) | Map(_) => self.ty(&expr.ty),
            Invalid(_) => "Invalid".into(),
            Dereference(_) => "Dereference".into(),
            Reference(_) => "Reference".into(),
            Overwrite { .. } => "Overwrite".into(),
            Swap(..) => "Swap".into(),
            Conditional { .. } => "Conditional".into(),
            Stages(_) => "Stages".into(),
            List(_) => "List".into(),
            Tuple(_) => "Tuple".into(),
            Set(_) => "Set".into(),
        };
        let mut operands = Vec::new();
        expr.each_operand(|operand| operands.push(self.expr(operand)));
        format!("{head}({})", operands.join(", "))
    }

    fn arguments(&self, arguments: &Arguments) -> String {
        let positional = arguments.positional.iter().map(|value| self.expr(value));
        let named =
            arguments.named.iter().map(|(name, value)| format!("{name} = {}", self.expr(value)));
        format!("({})", joined(positional.chain(named), |argument| argument))
    }

    fn piece(&self, piece: &Piece) -> String {
        match piece {
            Piece::Text(text) => format!("{text:?}"),
            Piece::Value { value, layout: None } => self.expr(value),
            Piece::Value { value, layout: Some(layout) } => {
                format!("{} as {}", self.expr(value), self.expr(layout))
            }
        }
    }

    fn variable(&self, variable: VariableId) -> String {
        format!("{}{variable:?}", self.0.variables[variable].name)
    }

    fn constant(&self, constant: &Constant) -> String {
        match constant {
            Constant::Null => "null".into(),
            Constant::Bool(truth) => truth.to_string(),
            Constant::Int(number) => number.to_string(),
            Constant::BigInt(number) => format!("{:#x}", **number),
            Constant::Real(number) => format!("{number:?}"),
            Constant::Text(text) => format!("{text:?}"),
            Constant::Date(date) => date.to_string(),
            Constant::Enum(id, position) => format!("{}.{position}", self.0.enumerations[*id].name),
            Constant::Kind(kind) => format!("kind {kind:?}"),
            Constant::Intrinsic(intrinsic) => format!("@{}", intrinsic.name()),
        }
    }

    fn ty(&self, ty: &Type) -> String {
        match ty {
            Type::Subrange(bounds) => format!("{}..={}", bounds.low, bounds.high),
            Type::Enum(id) => self.0.enumerations[*id].name.to_string(),
            Type::Instance(id) => self.0.classes[*id].name.to_string(),
            Type::Array(array) => {
                let dimensions = joined(&array.dimensions, |bounds| {
                    bounds.map_or("?".into(), |it| self.ty(&Type::Subrange(it)))
                });
                format!("Array<{}; {dimensions}>", self.ty(&array.element))
            }
            Type::Map(map) => {
                let capacity = map.capacity.map(|most| format!("; {most}")).unwrap_or_default();
                format!("Map<{}, {}{capacity}>", self.ty(&map.key), self.ty(&map.value))
            }
            Type::Set(member) => format!("Set<{}>", self.ty(member)),
            Type::Reference(target) => format!("Reference<{}>", self.ty(target)),
            simple => format!("{simple:?}"),
        }
    }
}
