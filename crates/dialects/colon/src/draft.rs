//! Writes a draft's declarations.

use pseudo_frontend::draft::{Declaration, Drafting, Form, Page, Sketch, commas};
use pseudo_ir::{Kind, Type};

pub(crate) static DRAFTING: Drafting = Drafting {
    owner_of: |member| match member {
        "length" | "append" | "reverse" | "pop" => Some(Kind::Array),
        "keys" | "values" => Some(Kind::Map),
        _ => None,
    },
    ..Drafting::new(write)
};

fn write(page: &mut Page, declarations: &[Declaration]) {
    for it in declarations {
        let name = &it.name;
        match &it.form {
            Form::Constant(value) => page.declare(it, &format!("int {name} :: {value}")),
            // A list starts empty, so nothing about it is a guess.
            Form::Variable(ty @ (Sketch::Array(..) | Sketch::Map(_))) => {
                page.line(&format!("{} {name}", type_name(ty)));
            }
            Form::Variable(ty) => page.declare(it, &format!("{} {name}", type_name(ty))),
            Form::Routine(parameters, result) => {
                let parameters =
                    commas(parameters, |(name, ty)| format!("{} {name}", type_name(ty)));
                let result = result.as_ref().map_or("void", type_name);
                page.define(
                    it,
                    &format!("{result} {name}({parameters}) {{"),
                    &Page::missing_body,
                    "}",
                );
            }
            _ => {}
        }
    }
}

fn type_name(ty: &Sketch) -> &'static str {
    match ty {
        Sketch::Simple(Type::Int) => "int",
        Sketch::Simple(Type::Real) => "float",
        Sketch::Simple(Type::Bool) => "bool",
        Sketch::Simple(_) => "string",
        Sketch::Map(_) => "dict",
        _ => "list",
    }
}
