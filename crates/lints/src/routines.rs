//! Routines that may give nothing, never stop calling themselves, change only their own copies, or
//! are never called.

use pseudo_analysis::Accesses;
use pseudo_analysis::constants::without_casts;
use pseudo_analysis::control_flow::{
    Completion, can_complete, ends_in_jump, loop_body, split_reachable,
};
use pseudo_analysis::ranges::{self, Induction};
use pseudo_ir::visit::{self, Part};
use pseudo_ir::{
    Effect, Expr, ExprKind, Function, FunctionId, Home, Intrinsic, Owner, ReturnType, Stmt,
    StmtKind, VariableId, VariableRole,
};
use pseudo_source::{Code, Diagnostic, Span};

use crate::linter::{Linter, is_about_files, walk_guarded};
use crate::loops::Loop;
use crate::predicates::are_exhaustive;

pub(crate) fn check(cx: &Linter<'_>, id: FunctionId) {
    let function = &cx.program.functions[id];
    let Some(accesses) = cx.accesses(Owner::Function(id)) else { return };
    let lints = [
        missing_return(cx, function, accesses),
        endless_recursion(cx, id, accesses),
        changed_copy(cx, id, accesses),
    ];
    lints.into_iter().flatten().for_each(|lint| cx.report(lint));
}

fn missing_return(
    cx: &Linter<'_>,
    function: &Function,
    accesses: &Accesses<'_>,
) -> Option<Diagnostic> {
    if !matches!(function.result, ReturnType::Required(_)) || function.body.is_empty() {
        return None;
    }
    let gap = path_without_return(cx, &function.body, function.span)?;
    let (name, word) = (cx.quote(function.span), cx.return_word());
    let lint = |span, message: String| Diagnostic::warning(Code::MayNotReturn, span, message);
    if accesses.returns_value {
        let lint = lint(function.span, format!("`{name}` may end without giving a value"))
            .also(gap, format!("no `{word}` follows this"));
        return Some(lint.help(format!("Add a `{word}` for the cases that are left.")));
    }
    // Pascal gives a result by storing in the function's name.
    let mut stored = accesses.stored.iter().map(|&id| &cx.program.variables[id]);
    let lint = match stored.find(|it| cx.setting.lexicon.same_word(&it.name, &function.name)) {
        Some(it) => lint(it.span, format!("Storing a value in `{name}` does not return it")),
        None => lint(function.span, format!("`{name}` has no `{word}`, so it gives no value")),
    };
    Some(lint.help(format!("Give the function's result with `{word}`.")))
}

/// The last statement on a path to a block's end. Unlike [`can_complete`], it looks at conditions.
fn path_without_return<'a>(cx: &Linter<'a>, block: &'a [Stmt], opener: Span) -> Option<Span> {
    let Some((last, before)) = block.split_last() else { return Some(opener) };
    if !can_complete(block) || (0..block.len()).any(|at| returns_on_first_iteration(cx, block, at))
    {
        return None;
    }
    // The tests of the last few statements, each of which returns if it is true.
    let mut tests = Vec::new();
    for statement in block.iter().rev() {
        let mut rest = std::slice::from_ref(statement);
        while let [Stmt { kind: StmtKind::If { arms, otherwise, .. }, .. }] = rest {
            let returning = arms.iter().filter(|arm| !can_complete(&arm.body));
            tests.extend(returning.map(|arm| &arm.condition));
            rest = otherwise;
        }
    }
    if are_exhaustive(cx.program, &tests) {
        return None;
    }
    match &last.kind {
        StmtKind::If { arms, otherwise, .. } => {
            let conditions: Vec<_> = arms.iter().map(|arm| &arm.condition).collect();
            let rest = (!are_exhaustive(cx.program, &conditions)).then_some(otherwise);
            let mut bodies = arms.iter().map(|arm| &arm.body).chain(rest);
            bodies.find_map(|body| path_without_return(cx, body, last.span))
        }
        StmtKind::While { condition: test, body, .. } | StmtKind::Repeat { until: test, body } => {
            let it = Loop::new(cx, before, last, body);
            (it.completion.breaks || !cx.is_invariant(test, &it.accesses)).then_some(last.span)
        }
        _ => Some(last.span),
    }
}

/// Whether the statement at a position is a loop that is sure to start, and cannot then go on.
fn returns_on_first_iteration<'a>(cx: &Linter<'a>, block: &'a [Stmt], position: usize) -> bool {
    let (before, statement) = (block[..position].last(), &block[position]);
    let Some(body) = loop_body(statement) else { return false };
    let induction = Induction::of(cx.program, before, statement);
    induction.is_some_and(|it| it.has_iterations(cx.program) == Some(true))
        && !Completion::of_block(body).jumps()
        && path_without_return(cx, body, statement.span).is_none()
}

/// Where functions need not give a value: a use of the result of one that has no `Return` at all.
pub(crate) fn missing_result(cx: &Linter<'_>, expr: &Expr) {
    expr.walk(&mut |user| {
        let uses_values = match &user.kind {
            ExprKind::Binary { op, .. } => op.is_ordering() || !op.is_comparison(),
            ExprKind::Assign { target, .. } => !ranges::variable(target)
                .is_some_and(|id| cx.program.variables[id].role == VariableRole::Temporary),
            ExprKind::Intrinsic { intrinsic, .. } => *intrinsic == Intrinsic::Print,
            _ => false,
        };
        user.each_operand(|operand| {
            let ExprKind::Call { function: id, .. } = without_casts(operand).kind else { return };
            let function = &cx.program.functions[id];
            if uses_values
                && !matches!(function.result, ReturnType::Required(_))
                && cx.accesses(Owner::Function(id)).is_some_and(|accesses| !accesses.has_return)
                && cx.is_authors(function.span)
                && !function.body.is_empty()
                && !Completion::of_block(&function.body[..1]).fails
            {
                let (name, word) = (cx.quote(function.span), cx.return_word());
                let message = format!("`{name}` gives no value to use here");
                let lint = Diagnostic::warning(Code::MayNotReturn, operand.span, message)
                    .also(function.span, format!("it has no `{word}`"));
                cx.report(lint.help(format!("Give the function's result with `{word}`.")));
            }
        });
    });
}

pub(crate) fn unreachable_code(cx: &Linter<'_>, block: &[Stmt]) {
    let (reachable, rest) = split_reachable(block);
    let Some(last) = reachable.last().filter(|_| !rest.is_empty()) else { return };
    // A spare jump does no harm, and what the front end adds is not the author's.
    let does_work = |it: &&Stmt| {
        it.span.start > last.span.start
            && match it.kind {
                StmtKind::Return(Some(_)) => matches!(last.kind, StmtKind::Return(_)),
                StmtKind::DefineFunction(_) | StmtKind::DefineClass(_) | StmtKind::Note(_) => false,
                _ => !ends_in_jump(std::slice::from_ref(it)),
            }
    };
    let completion = Completion::of(last);
    if let Some(first) = rest.iter().find(does_work)
        && (completion.returns || completion.jumps())
    {
        let cause = match ends_in_jump(reachable) {
            true => "this leaves at once",
            false => "every way through this leaves",
        };
        let lint =
            Diagnostic::warning(Code::UnreachableCode, first.span, "This line can never run");
        cx.report(
            lint.also(last.span, cause).help("Move it above the line that leaves, or remove it."),
        );
    }
}

fn endless_recursion(
    cx: &Linter<'_>,
    id: FunctionId,
    accesses: &Accesses<'_>,
) -> Option<Diagnostic> {
    accesses.callees.iter().find(|&&callee| callee == id)?;
    let function = &cx.program.functions[id];
    let message = format!("`{}` never stops calling itself", cx.quote(function.span));
    let lint = |call| Diagnostic::warning(Code::EndlessRecursion, call, message);
    if let Some(call) = certain_call(&function.body, id) {
        // A menu that shows itself again is a loop that waits for input.
        let is_menu = accesses.uses(|it| it == Intrinsic::Input) && !accesses.returns_value;
        return (!is_menu).then(|| {
            lint(call)
                .label("every way through it comes to this call")
                .help("Before the call, test for a base case that needs no further call.")
        });
    }
    let is_unchanged = |(argument, parameter): (&Expr, &pseudo_ir::Parameter)| {
        ranges::variable(argument) == Some(parameter.variable)
            && cx.uses(parameter.variable).stores == 0
    };
    let mut repeated = None;
    visit::expressions(&function.body, &mut |expr| match &expr.kind {
        ExprKind::Call { function: callee, arguments }
            if *callee == id
                && arguments.positional.len() == function.parameters.len()
                && arguments.positional.iter().zip(&function.parameters).all(is_unchanged) =>
        {
            repeated = Some(expr.span)
        }
        _ => {}
    });
    let is_alone = accesses.callees.iter().all(|&callee| callee == id) && !accesses.calls_values;
    let varies = |it| {
        matches!(it, Intrinsic::Input | Intrinsic::Random | Intrinsic::RandomInt)
            || is_about_files(it)
    };
    let is_invariant = is_alone
        && !accesses.uses(varies)
        && accesses.mutated.is_empty()
        && stores_only_locally(cx, id, accesses);
    repeated.filter(|_| is_invariant).map(|call| {
        lint(call)
            .label("this passes on the same values that it was given")
            .help("Pass a value that is nearer to the base case.")
    })
}

/// A call of a function that a block is sure to make before it can be left.
fn certain_call(block: &[Stmt], function: FunctionId) -> Option<Span> {
    for statement in block {
        let (mut call, mut is_first) = (None, true);
        statement.each_part(|part| {
            if let (Part::Expr(expr), true) = (part, std::mem::take(&mut is_first)) {
                walk_guarded(expr, true, &mut |part, is_certain| match part.kind {
                    ExprKind::Call { function: it, .. } if is_certain && it == function => {
                        call = Some(part.span)
                    }
                    _ => {}
                });
            }
        });
        if let StmtKind::If { arms, otherwise, .. } = &statement.kind
            && arms.iter().all(|arm| certain_call(&arm.body, function).is_some())
        {
            call = call.or_else(|| certain_call(otherwise, function));
        }
        if call.is_some() || Completion::of(statement).exits() {
            return call;
        }
    }
    None
}

/// Whether a routine stores only in its own variables.
fn stores_only_locally(cx: &Linter<'_>, id: FunctionId, accesses: &Accesses<'_>) -> bool {
    let is_own = |&it: &VariableId| {
        let variable = &cx.program.variables[it];
        variable.owner == Owner::Function(id) && variable.role != VariableRole::Alias
    };
    !accesses.stores_indirectly && !accesses.calls_methods && accesses.stored.iter().all(is_own)
}

/// A procedure's store in a parameter that was passed by value, which nothing can then see.
fn changed_copy(cx: &Linter<'_>, id: FunctionId, accesses: &Accesses<'_>) -> Option<Diagnostic> {
    let function = &cx.program.functions[id];
    if accesses.returns_value || matches!(function.result, ReturnType::Required(_)) {
        return None;
    }
    let is_copy = |it: &VariableId| {
        function.parameters.iter().any(|parameter| parameter.variable == *it && parameter.copied)
    };
    let has_no_effect = stores_only_locally(cx, id, accesses)
        && !accesses.calls
        && !accesses.uses(|it| it.effect() == Effect::Io)
        && accesses.mutated.iter().all(is_copy);
    let (parameter, store) = function.parameters.iter().find_map(|parameter| {
        let it = parameter.variable;
        let tally =
            accesses.of(it).filter(|_| cx.knows_every_access(it) && !cx.uses(it).is_shared)?;
        let is_whole = cx.program.variables[it].ty.is_scalar() || tally.stores > 0;
        let any_store = if is_whole { tally.first_store } else { tally.part_store };
        Some((it, tally.dead_store.or(any_store.filter(|_| has_no_effect))?))
    })?;
    let message = format!("This changes only the routine's own copy of `{}`", cx.name(parameter));
    let lint = Diagnostic::warning(Code::ChangedCopy, store, message)
        .also(cx.program.variables[parameter].span, "this is passed by value");
    Some(lint.help(match (function.home, cx.keyword("byref")) {
        (Home::Constructor(_) | Home::Method(_), _) => {
            "To keep the value, store it in the object, under a name of its own.".into()
        }
        (_, Some(word)) => format!("To change the caller's variable, pass it `{word}`."),
        _ => format!("To give the caller the new value, use `{}`.", cx.return_word()),
    }))
}

/// A program that does nothing, because nothing calls its `Main`.
pub(crate) fn uncalled_main(cx: &Linter<'_>) {
    let is_active = |main: &Accesses<'_>| main.calls || main.calls_methods || main.uses(|_| true);
    if cx.is_partial() || cx.accesses(Owner::Main).is_some_and(is_active) {
        return;
    }
    let is_main = |it: &&Function| {
        it.name.eq_ignore_ascii_case("main")
            && it.home == Home::TopLevel
            && it.parameters.is_empty()
    };
    if let Some(main) = cx.program.functions.values().find(is_main) {
        let (name, call) = (cx.quote(main.span), cx.keyword("call").map(|it| format!("{it} ")));
        let message = format!("Nothing calls `{name}`, so the program does nothing");
        let help = format!("Add `{}{name}()` at the end.", call.unwrap_or_default());
        cx.report(Diagnostic::warning(Code::UncalledMain, main.span, message).help(help));
    }
}
