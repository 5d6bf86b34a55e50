//! Checks a program and lowers it to the core IR.

use pseudo_frontend::Context;

pub(crate) fn program(cx: &mut Context<'_>) {
    let main = cx.sources.main().clone();
    crate::parse::file(cx, &main);
}
