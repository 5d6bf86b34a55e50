//! Statements, headers and types.

use pseudo_frontend::blocks::Role;
use pseudo_frontend::operators::Item;
use pseudo_frontend::{Context, all_built, errors};
use pseudo_grammars::cie::Rule;
use pseudo_ir::{Constant, Intrinsic};

use super::expressions::{expression, expressions, name, operand, operator};
use super::{Node, parts, spelling};
use crate::ast::{
    self, Assignment, Atom, BaseType, DataType, Declaration, Declared, Dimensions, Expr, ForHeader,
    Header, Intro, NamedConstant, Op, Operand, Parameter, Statement, StatementKind, Test, Transfer,
};

pub(super) fn line(cx: &mut Context<'_>, line: &Node<'_>) -> Option<(Role, Statement)> {
    let Some(node) = parts(line).next() else {
        let span = line.span();
        return Some((Role::Plain, Statement { kind: StatementKind::Blank, span, head: span }));
    };
    let span = node.span();
    let head = node.child(Rule::INPUT).or_else(|| node.first()).map_or(span, |word| word.span());
    Some((role(node.rule()), Statement { kind: statement(cx, &node)?, span, head }))
}

fn role(rule: Rule) -> Role {
    match rule {
        Rule::if_header => Role::Opens(&ast::IF),
        Rule::informal_else_if | Rule::else_arm => Role::Continues(&ast::IF),
        Rule::end_if => Role::Closes(&ast::IF),
        Rule::case_header => Role::Opens(&ast::CASE),
        Rule::label | Rule::otherwise => Role::Continues(&ast::CASE),
        Rule::end_case => Role::Closes(&ast::CASE),
        Rule::for_header | Rule::pasted_for => Role::Opens(&ast::FOR),
        Rule::end_for => Role::Closes(&ast::FOR),
        Rule::while_header => Role::Opens(&ast::WHILE),
        Rule::end_while => Role::Closes(&ast::WHILE),
        Rule::repeat => Role::Opens(&ast::REPEAT),
        Rule::until => Role::Closes(&ast::REPEAT),
        Rule::procedure => Role::Opens(&ast::PROCEDURE),
        Rule::end_procedure => Role::Closes(&ast::PROCEDURE),
        Rule::function => Role::Opens(&ast::FUNCTION),
        Rule::end_function => Role::Closes(&ast::FUNCTION),
        Rule::record => Role::Opens(&ast::TYPE),
        Rule::end_type => Role::Closes(&ast::TYPE),
        Rule::class => Role::Opens(&ast::CLASS),
        Rule::end_class => Role::Closes(&ast::CLASS),
        _ => Role::Plain,
    }
}

fn statement(cx: &mut Context<'_>, node: &Node<'_>) -> Option<StatementKind> {
    use StatementKind::*;
    let mut names = node.all(Rule::name).map(|it| name(&it));
    let mut values = expressions(cx, node)?.into_iter();
    Some(match node.rule() {
        Rule::declaration | Rule::informal_field => Declare(declaration(cx, node)?.into()),
        Rule::constant | Rule::pasted_constant => Constant(Box::new(NamedConstant {
            name: names.next()?,
            ty: node.child(Rule::type_name).map(|ty| name(&ty)),
            value: values.next()?,
        })),
        Rule::enumeration => Enumeration { name: names.next()?, members: names.collect() },
        Rule::type_alias => TypeAlias { name: names.next()?, ty: data_type(cx, node)?.into() },
        Rule::set_values => {
            let members = expressions(cx, &node.child(Rule::arguments)?)?;
            Define { name: names.next()?, members, ty: data_type(cx, node)?.into() }
        }
        Rule::record => Record(names.next()?),
        Rule::class => Class { name: names.next()?, parent: names.next() },
        Rule::procedure | Rule::function => Routine(header(cx, node)?.into()),

        Rule::assignments => Assign(all_built(parts(node).map(|each| assignment(cx, &each)))?),
        Rule::pasted_assignment | Rule::informal_untyped_declaration => {
            let target = node.child(Rule::target).or_else(|| node.child(Rule::target_name))?;
            let declares = node.rule() == Rule::informal_untyped_declaration;
            let target = operand(cx, &target)?;
            Assign(vec![Assignment { target, op: None, value: values.next()?, declares }])
        }
        Rule::informal_leave => Return(None),
        Rule::output => Output(value_list(cx, node, values.collect())?),
        Rule::input => Input(value_list(cx, node, values.collect())?),
        Rule::informal_stored_input => {
            let target = Expr::of_operand(operand(cx, &node.first()?)?);
            Input(values.chain([target]).collect())
        }
        Rule::call => Call(operand(cx, &node.child(Rule::operand)?)?.into()),
        Rule::bare_expression if node.has(Rule::arrow) => {
            let target = values.next()?;
            let error = errors::not_assignable(target.span);
            cx.report_syntax(match target.as_atom() {
                Some(Atom::Call(..)) => {
                    error.help("For an array's element, put the index in square brackets.")
                }
                _ if let Some(value) = values.next()
                    && value.as_operand().and_then(|it| it.as_name()).is_some() =>
                {
                    let (name, sum) = (cx.quote(value.span), cx.quote(target.span));
                    error.help(format!("The variable comes first: `{name} ← {sum}`."))
                }
                _ => error,
            });
            return None;
        }
        Rule::bare_expression => Expression(values.next()?),
        Rule::return_statement => Return(values.next()),
        Rule::open_file => Open { file: values.next()?, mode: file_mode(node)? },
        Rule::close_file => Close(values.next()?),
        Rule::file_transfer => {
            Transfer { how: transfer(node)?, operands: [values.next()?, values.next()?].into() }
        }
        Rule::informal_exit => Exit(match node.last()?.rule() {
            Rule::FOR | Rule::EXITFOR => Some(&ast::FOR),
            Rule::WHILE | Rule::EXITWHILE => Some(&ast::WHILE),
            Rule::REPEAT => Some(&ast::REPEAT),
            _ => None,
        }),
        Rule::informal_continue => Continue,
        Rule::informal_edge if node.has(Rule::BEGIN) || node.has(Rule::START) => Begin,
        Rule::informal_edge => End,

        Rule::if_header => If(values.next()?),
        Rule::informal_else_if => ElseIf(values.next()?),
        Rule::else_arm => Else,
        Rule::case_header => Case(values.next()?),
        Rule::label => Label(all_built(node.all(Rule::test).map(|each| test(cx, &each)))?),
        Rule::otherwise => Otherwise,
        Rule::for_header | Rule::pasted_for => For(Box::new(ForHeader {
            counter: names.next()?,
            from: values.next()?,
            to: values.next()?,
            step: values.next().or_else(|| step_down(node)),
        })),
        Rule::while_header => While(values.next()?),
        Rule::repeat => Repeat,
        Rule::until => Until(values.next()?),
        _ => Closer(names.next()),
    })
}

/// The step that DOWNTO stands for.
fn step_down(header: &Node<'_>) -> Option<Expr> {
    let span = header.child(Rule::DOWNTO)?.span();
    Some(Expr::of_atom(Atom::Literal(Constant::Int(-1), span), span))
}

fn intro(node: &Node<'_>) -> Intro {
    match node.first().map(|first| first.rule()) {
        Some(Rule::PUBLIC) => Intro::Public,
        Some(Rule::PRIVATE) => Intro::Private,
        Some(Rule::declared) => Intro::Nothing,
        _ => Intro::Keyword,
    }
}

fn declaration(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Declaration> {
    let names = all_built(node.all(Rule::declared).map(|each| declared(cx, &each)))?;
    let value = match node.child(Rule::informal_value) {
        Some(first) => expressions(cx, &first)?.pop(),
        None => None,
    };
    Some(Declaration { intro: intro(node), names, ty: data_type(cx, node)?, value })
}

fn declared(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Declared> {
    let dimensions = if node.has(Rule::dimensions) { Some(dimensions(cx, node)?) } else { None };
    Some(Declared { name: name(&node.first()?), dimensions })
}

fn dimensions(cx: &mut Context<'_>, parent: &Node<'_>) -> Option<Dimensions> {
    let all = parent.all(Rule::dimensions).flat_map(|dimensions| dimensions.all(Rule::bounds));
    all_built(all.map(|bounds| both_ends(cx, &bounds)))
}

fn both_ends(cx: &mut Context<'_>, node: &Node<'_>) -> Option<(Expr, Expr)> {
    let [low, high] = expressions(cx, node)?.try_into().ok()?;
    Some((low, high))
}

fn data_type(cx: &mut Context<'_>, parent: &Node<'_>) -> Option<DataType> {
    let node = parent.child(Rule::data_type)?;
    let (mut arrays, mut base) = (Vec::new(), BaseType::Anything);
    for part in node.children() {
        let inner_name = || part.child(Rule::type_name).map(|it| name(&it));
        match part.rule() {
            Rule::array_of | Rule::informal_array => arrays.push(dimensions(cx, &part)?),
            Rule::pointer_to => base = BaseType::Pointer(inner_name()?),
            Rule::set_of => base = BaseType::Set(inner_name()?),
            Rule::informal_string => base = BaseType::Named(inner_name()?),
            Rule::subrange => {
                let (low, high) = both_ends(cx, &part)?;
                base = BaseType::Subrange(low, high);
            }
            _ => base = BaseType::Named(name(&part)),
        }
    }
    Some(DataType { arrays, base, span: node.span() })
}

fn optional_type(cx: &mut Context<'_>, parent: &Node<'_>) -> Option<Option<DataType>> {
    if parent.has(Rule::data_type) { data_type(cx, parent).map(Some) } else { Some(None) }
}

fn header(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Header> {
    let name = name(&node.child(Rule::name).or_else(|| node.child(Rule::NEW))?);
    let mut parameters = Vec::with_capacity(node.all(Rule::parameter).count());
    let mut by_reference = false;
    for parameter in node.all(Rule::parameter) {
        match parameter.first()?.rule() {
            Rule::BYREF => by_reference = true,
            Rule::BYVAL | Rule::BYVALUE => by_reference = false,
            _ => {}
        }
        let declared = declared(cx, &parameter.child(Rule::declared)?)?;
        parameters.push(Parameter { declared, by_reference, ty: optional_type(cx, &parameter)? });
    }
    Some(Header { intro: intro(node), name, parameters, result: optional_type(cx, node)? })
}

fn assignment(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Assignment> {
    let op = node.child(Rule::informal_compound_sign).map(|sign| {
        let op = match sign.text() {
            "+=" => Op::Add,
            "-=" => Op::Subtract,
            "*=" => Op::Multiply,
            "/=" => Op::Divide,
            _ => Op::Join,
        };
        (op, sign.span())
    });
    let target = operand(cx, &node.first()?)?;
    let value = expression(cx, &node.child(Rule::expression)?)?;
    Some(Assignment { target, op, value, declares: false })
}

/// What follows OUTPUT or INPUT, which one pair of brackets may hold.
fn value_list(cx: &mut Context<'_>, node: &Node<'_>, bare: Vec<Expr>) -> Option<Vec<Expr>> {
    node.child(Rule::arguments).map_or(Some(bare), |list| expressions(cx, &list))
}

fn file_mode(node: &Node<'_>) -> Option<Intrinsic> {
    Some(match node.child(Rule::file_mode)?.first()?.rule() {
        Rule::READ | Rule::INPUT => Intrinsic::OpenToRead,
        Rule::WRITE | Rule::OUTPUT => Intrinsic::OpenToWrite,
        Rule::APPEND => Intrinsic::OpenToAppend,
        _ => Intrinsic::OpenRecords,
    })
}

fn transfer(node: &Node<'_>) -> Option<Transfer> {
    Some(match node.first()?.rule() {
        Rule::READFILE => Transfer::ReadLine,
        Rule::WRITEFILE => Transfer::WriteLine,
        Rule::SEEK => Transfer::Seek,
        Rule::GETRECORD => Transfer::GetRecord,
        _ => Transfer::PutRecord,
    })
}

fn test(cx: &mut Context<'_>, node: &Node<'_>) -> Option<Test> {
    if node.has(Rule::TO) || node.has(Rule::informal_dots) {
        return both_ends(cx, node).map(|(low, high)| Test::Range(low, high));
    }
    let value = expressions(cx, node)?.pop()?;
    Some(match operator(&node.first()?) {
        Some(op) => Test::Compare(op, value),
        None => dashed_range(cx, &value).unwrap_or(Test::Compare(Op::Equal, value)),
    })
}

/// A label such as `80-100`, which no one writes to mean -20.
fn dashed_range(cx: &mut Context<'_>, label: &Expr) -> Option<Test> {
    let [Item::Operand(low), Item::Infix(dash), Item::Operand(high)] = &label.items[..] else {
        return None;
    };
    let number = |end: &Operand| match end.atom {
        Atom::Literal(Constant::Int(number), _) if end.suffixes.is_empty() => Some(number),
        _ => None,
    };
    let (least, most) = (number(low)?, number(high)?);
    (dash.op == Op::Subtract && least < most).then(|| {
        spelling::report(cx, spelling::range_sign(low.span.after().to(high.span.before())));
        let end = |number, span| Expr::of_atom(Atom::Literal(Constant::Int(number), span), span);
        Test::Range(end(least, low.span), end(most, high.span))
    })
}
