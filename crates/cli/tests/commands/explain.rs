//! `explain`.

use pseudo::internal::Code;

use crate::scratch::Scratch;

#[test]
fn an_error_points_to_its_explanation() {
    let scratch = Scratch::with(&[("a.cie", "OUTPUT \"open")]);
    scratch.pseudo("run a.cie").exits(3).says("`pseudo explain unclosed-string`");
    for code in ["unclosed-string", "error[unclosed-string]:", "UNCLOSED_STRING"] {
        let ran = scratch.pseudo(&format!("explain {code}"));
        ran.exits(0).is_quiet().shows("Mended (in cie):\n\n    OUTPUT \"Good morning\"\n");
    }
}

#[test]
fn every_code_is_listed() {
    let ran = Scratch::with(&[]).pseudo("explain");
    for code in Code::ALL {
        ran.exits(0).shows(&format!("\n  {code} "));
    }
}

#[test]
fn a_wrong_code_gets_suggestions() {
    let scratch = Scratch::with(&[]);
    scratch.pseudo("explain overflwo").exits(2).prints("").says("did you mean `overflow`?");
    scratch.pseudo("explain import").exits(2).says("`import-failed` or `import-cycle`?");
    scratch.pseudo("explain E0308").exits(2).says("`pseudo explain` lists them all");
}
