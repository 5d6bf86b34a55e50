//! Writes a draft's declarations.

use pseudo_frontend::draft::{Declaration, Drafting, Form, Page, Sketch, commas};
use pseudo_ir::Type;

pub(crate) static DRAFTING: Drafting = Drafting { has_only_reals: true, ..Drafting::new(write) };

fn write(page: &mut Page, declarations: &[Declaration]) {
    for it in declarations {
        let name = &it.name;
        match &it.form {
            Form::Constant(value) => page.declare(it, &format!("{name} = {value}")),
            Form::Variable(ty) => page.declare(it, &format!("{name} = {}", initial_value(ty))),
            Form::Routine(parameters, _) => {
                page.line(&format!("fun {name}({}):", commas(parameters, |it| it.0.clone())));
                page.indented(&|page| {
                    page.missing_body();
                    page.line("return");
                });
                page.line("end fun");
            }
            _ => {}
        }
    }
}

fn initial_value(ty: &Sketch) -> String {
    match ty {
        Sketch::Simple(Type::Bool) => "False".into(),
        Sketch::Simple(Type::Char | Type::Text) => "\"\"".into(),
        Sketch::Simple(_) => "0".into(),
        Sketch::Array(dimensions, _) if dimensions.is_empty() => "[]".into(),
        Sketch::Array(dimensions, element) => (dimensions.iter().rev())
            .fold(initial_value(element), |fill, it| format!("{{{}, {fill}}}", it.extent)),
        _ => "Null".into(),
    }
}
