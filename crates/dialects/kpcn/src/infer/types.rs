//! Gives variables and expressions the types that the shared inference proves.

use pseudo_analysis::{Nullable, Precision, annotate_types};
use pseudo_frontend::Context;

pub(crate) fn types(cx: &mut Context<'_>) {
    // A later entry of a session may store anything in a variable, or pass anything to a function.
    let precision =
        if cx.options.interactive { Precision::Expressions } else { Precision::Variables };
    annotate_types(&mut cx.program, precision, Nullable::IsAny);
}

#[cfg(test)]
mod tests {
    use pseudo_frontend::{NoImports, Options, elaborate};

    use pseudo_ir::{ClassId, Type};

    fn type_of_x(source: &str, options: Options) -> Type {
        let elaborated = elaborate(&crate::FRONTEND, "test", source, options, &mut NoImports);
        assert_eq!(elaborated.diagnostics, []);
        let mut variables = elaborated.program.variables.values();
        variables.find(|variable| &*variable.name == "x").unwrap().ty.clone()
    }

    #[test]
    fn a_variable_covers_all_that_is_stored_in_it() {
        let cases = [
            ("VAR x = 1\nx += 2", Type::Int),
            ("VAR x = 1\nx /= 2", Type::Number),
            ("VAR x = 2 ^ -1", Type::Number),
            ("VAR x = [0][0] * 2", Type::Any),
            ("VAR x = [0][0] * 2.0", Type::Real),
            ("VAR x = ([0][0] + [1][0]) * 2.0", Type::Real),
            ("VAR x = '%f' % 0.5", Type::Text),
            ("VAR x, y = 'a'.upper(), 1", Type::Text),
            ("VAR x = 1\nFOR EACH x, y IN []:\n PASS", Type::Any),
            ("FUNCTION f(x):\n RETURN f(x - 1)\nf(3)", Type::Int),
            ("FUNCTION f(x=0.5):\n PASS\nf(3)", Type::Number),
            ("FUNCTION f(x):\n PASS\nf(3)\nMAP(f, 'ab')", Type::Any),
            ("FUNCTION f():\n IF INPUT():\n  RETURN 1\nVAR x = f()", Type::Any),
        ];
        for (source, ty) in cases {
            assert_eq!(type_of_x(source, Options::default()), ty, "{source}");
        }
    }

    #[test]
    fn a_store_is_followed_through_a_chain_that_runs_backwards() {
        let steps: String = (0..100).map(|n| format!("VAR v{n} = v{}\n", n + 1)).collect();
        for (last, ty) in [("2", Type::Int), ("'a'", Type::Any)] {
            let source = format!("VAR x = 1\nx = v0\n{steps}VAR v100 = {last}");
            assert_eq!(type_of_x(&source, Options::default()), ty);
        }
    }

    #[test]
    fn an_object_has_a_class_only_if_it_always_has_that_one() {
        let classes = "CLASS Oak:\n PASS\nCLASS Elm:\n PASS\nFUNCTION same(it):\n RETURN it\n";
        let type_after = |code: &str| type_of_x(&format!("{classes}{code}"), Options::default());
        assert_eq!(type_after("VAR x = same(Elm())"), Type::Instance(ClassId::new(1)));
        assert_eq!(type_after("VAR x = same(Elm())\nsame(Oak())"), Type::Any);
        assert_eq!(type_after("VAR x = Elm()\nx = [Oak()][0]"), Type::Any);
    }

    #[test]
    fn a_session_proves_nothing_about_its_variables() {
        let session = Options { interactive: true, ..Options::default() };
        assert_eq!(type_of_x("VAR x = 1", session), Type::Any);
    }
}
