//! Writes a draft's declarations.

use pseudo_frontend::draft::{Declaration, Drafting, Form, Page, Sketch, commas};
use pseudo_ir::Type;

pub(crate) static DRAFTING: Drafting = Drafting {
    has_bare_members: true,
    has_bounds: true,
    ..Drafting::new(|page, declarations| write(page, declarations, false))
};

fn write(page: &mut Page, declarations: &[Declaration], in_class: bool) {
    let (field, method) = if in_class { ("PUBLIC", "PUBLIC ") } else { ("DECLARE", "") };
    for it in declarations {
        let name = &it.name;
        let routine = |page: &mut Page, word, name: &str, parameters, result: &str| {
            let parameters = commas(parameters, |(name, ty): &(String, Sketch)| {
                format!("{name} : {}", type_name(ty))
            });
            let header = format!("{method}{word} {name}({parameters}){result}");
            page.define(it, &header, &Page::missing_body, &format!("END{word}"));
        };
        let holder = |page: &mut Page, word, members: &[Declaration]| {
            let inside = |page: &mut Page| write(page, members, word == "CLASS");
            page.define(
                it,
                &format!("{word} {}", it.lineage("INHERITS")),
                &inside,
                &format!("END{word}"),
            );
        };
        match &it.form {
            Form::Constant(value) => page.declare(it, &format!("CONSTANT {name} = {value}")),
            Form::Enumeration(members) => {
                page.declare(it, &format!("TYPE {name} = ({})", members.join(", ")));
            }
            Form::Record(fields) => holder(page, "TYPE", fields),
            Form::Class(_, members) => holder(page, "CLASS", members),
            Form::Alias(ty) => page.declare(it, &format!("TYPE {name} = {}", type_name(ty))),
            Form::Variable(ty) => page.declare(it, &format!("{field} {name} : {}", type_name(ty))),
            Form::Routine(parameters, None) => routine(page, "PROCEDURE", name, parameters, ""),
            Form::Routine(parameters, Some(result)) => {
                let result = format!(" RETURNS {}", type_name(result));
                routine(page, "FUNCTION", name, parameters, &result);
            }
            Form::Constructor(parameters) => routine(page, "PROCEDURE", "NEW", parameters, ""),
        }
    }
}

fn type_name(ty: &Sketch) -> String {
    match ty {
        Sketch::Simple(Type::Int) => "INTEGER".into(),
        Sketch::Simple(Type::Real) => "REAL".into(),
        Sketch::Simple(Type::Bool) => "BOOLEAN".into(),
        Sketch::Simple(Type::Char) => "CHAR".into(),
        Sketch::Simple(Type::Date) => "DATE".into(),
        Sketch::Simple(_) | Sketch::Map(_) => "STRING".into(),
        Sketch::Named(name) => name.clone(),
        Sketch::Array(dimensions, element) => {
            let bounds = commas(dimensions, |it| format!("{}:{}", it.low, it.extent));
            format!("ARRAY[{bounds}] OF {}", type_name(element))
        }
        Sketch::Pointer(target) => format!("^{}", type_name(target)),
        Sketch::Set(member) => format!("SET OF {}", type_name(member)),
    }
}
