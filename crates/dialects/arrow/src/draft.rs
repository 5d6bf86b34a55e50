//! Writes a draft's declarations.

use pseudo_frontend::draft::{Declaration, Drafting, Form, Page, Sketch, commas};
use pseudo_ir::{Kind, Type};

const HEADING: &str = "VARS:";

pub(crate) static DRAFTING: Drafting = Drafting {
    imports: Some("@import"),
    heading: Some(HEADING),
    owner_of: |member| match member {
        "length" => Some(Kind::Array),
        "haskey" => Some(Kind::Map),
        "upper" | "lower" | "find" => Some(Kind::Text),
        _ => None,
    },
    has_bare_members: true,
    calls_classes: true,
    ..Drafting::new(write)
};

fn write(page: &mut Page, declarations: &[Declaration]) {
    if declarations.iter().any(|it| line_of_vars(it).is_some()) {
        page.line(HEADING);
        page.indented(&|page| {
            for it in declarations {
                line_of_vars(it).into_iter().for_each(|line| page.declare(it, &line));
            }
        });
    }
    for it in declarations {
        let (name, parameters, result) = match &it.form {
            Form::Record(members) | Form::Class(_, members) => {
                // A type cannot be empty, and this constructor changes nothing.
                let inside = |page: &mut Page| match &members[..] {
                    [] => page.line("@construct: return"),
                    members => write(page, members),
                };
                page.define(it, &format!("type {}:", it.lineage("⬅")), &inside, "");
                continue;
            }
            Form::Routine(parameters, result) => (format!("def {}", it.name), parameters, result),
            Form::Constructor(parameters) => ("@construct".into(), parameters, &None),
            _ => continue,
        };
        let parameters = commas(parameters, |(name, ty)| match ty {
            Sketch::Array(..) => format!("{name}: array"),
            _ => format!("{name}: {}", type_name(ty)),
        });
        let arrow = result.as_ref().map_or(String::new(), |ty| format!(" -> {}", type_name(ty)));
        let body = |page: &mut Page| {
            page.missing_body();
            page.line(if result.is_some() { "return void" } else { "return" });
        };
        page.define(it, &format!("{name}({parameters}){arrow}:"), &body, "");
    }
}

fn line_of_vars(Declaration { name, form, .. }: &Declaration) -> Option<String> {
    Some(match form {
        Form::Constant(value) => format!("{name} := int: {value}"),
        Form::Alias(ty) => format!("@alias {name} = {}", type_name(ty)),
        Form::Variable(ty) => format!("{name}: {}", type_name(ty)),
        _ => return None,
    })
}

fn type_name(ty: &Sketch) -> String {
    match ty {
        Sketch::Simple(Type::Int) => "int".into(),
        Sketch::Simple(Type::Real) => "real".into(),
        Sketch::Simple(Type::Bool) => "bool".into(),
        Sketch::Simple(Type::Char | Type::Text) => "str".into(),
        Sketch::Named(name) => name.clone(),
        Sketch::Array(dimensions, element) if dimensions.is_empty() => {
            format!("array[100, {}]", type_name(element))
        }
        Sketch::Array(dimensions, element) => {
            format!("array[{}, {}]", commas(dimensions, |it| it.extent.clone()), type_name(element))
        }
        Sketch::Map(value) => format!("map[100: str ⬅ {}]", type_name(value)),
        _ => "object".into(),
    }
}
