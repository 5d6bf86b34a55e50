//! Writes a draft's declarations.

use pseudo_frontend::draft::{Declaration, Drafting, Form, Page, Sketch, commas};
use pseudo_ir::{Kind, Type};

use crate::library;

pub(crate) static DRAFTING: Drafting = Drafting {
    owner_of: |member| {
        let kinds = [Kind::List, Kind::Text, Kind::Map, Kind::Set];
        kinds.into_iter().find(|&kind| library::method_of(kind, member).is_some())
    },
    calls_classes: true,
    ..Drafting::new(|page, declarations| write(page, declarations, false))
};

fn write(page: &mut Page, declarations: &[Declaration], in_class: bool) {
    let (variable, function) = if in_class { ("ATTR", "METHOD") } else { ("VAR", "FUNCTION") };
    for it in declarations {
        let name = &it.name;
        let routine = |page: &mut Page, start: &str, parameters: &[(String, Sketch)]| {
            page.line(&format!("{start}({}):", commas(parameters, |it| it.0.clone())));
            page.indented(&|page| {
                page.missing_body();
                page.line("PASS");
            });
        };
        match &it.form {
            Form::Constant(value) => page.declare(it, &format!("VAR {name} = {value}")),
            Form::Record(members) | Form::Class(_, members) => {
                let inside = |page: &mut Page| match &members[..] {
                    [] => page.line("PASS"),
                    members => write(page, members, true),
                };
                page.define(it, &format!("CLASS {}:", it.lineage("EXTENDS")), &inside, "");
            }
            // An object that held another of its class from the start would be infinite.
            Form::Variable(Sketch::Named(_)) if in_class => page.line(&format!("ATTR {name}")),
            Form::Variable(Sketch::Named(class)) if is_made_from_nothing(class, declarations) => {
                page.declare(it, &format!("VAR {name} = {class}()"))
            }
            Form::Variable(ty) => {
                page.declare(it, &format!("{variable} {name} = {}", initial_value(ty)));
            }
            Form::Routine(parameters, _) => {
                routine(page, &format!("{function} {name}"), parameters)
            }
            Form::Constructor(parameters) => routine(page, "CONSTRUCTOR", parameters),
            Form::Enumeration(_) | Form::Alias(_) => page.line(&format!("VAR {name} = NULL")),
        }
    }
}

fn initial_value(ty: &Sketch) -> String {
    match ty {
        Sketch::Simple(Type::Int) => "0".into(),
        Sketch::Simple(Type::Real) => "0.0".into(),
        Sketch::Simple(Type::Bool) => "FALSE".into(),
        Sketch::Simple(_) => "\"\"".into(),
        Sketch::Array(dimensions, element) => match (&dimensions[..], &**element) {
            ([only], Sketch::Simple(_)) => {
                format!("[{}] * {}", initial_value(element), only.extent)
            }
            // Repeating a row or an object would share it.
            _ => "[]".into(),
        },
        Sketch::Map(_) => "{}".into(),
        Sketch::Set(_) => "SET()".into(),
        Sketch::Named(_) | Sketch::Pointer(_) => "NULL".into(),
    }
}

fn is_made_from_nothing(class: &str, declarations: &[Declaration]) -> bool {
    declarations.iter().any(|it| match &it.form {
        Form::Record(members) | Form::Class(_, members) if it.name == class => {
            !members.iter().any(|it| matches!(it.form, Form::Constructor(_)))
        }
        _ => false,
    })
}
