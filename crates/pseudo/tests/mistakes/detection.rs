//! Telling a program's dialect from its text.

use pseudo::{Compiler, Dialect, Limits, MemoryHost};

use crate::corpus::{Rate, Slipped, for_each_dialect, rejection, samples};

for_each_dialect!(sound_programs_are_recognised);
for_each_dialect!(programs_with_a_slip_are_recognised);

/// What a program prints, and the code and line of its first error.
fn behaviour(dialect: Dialect, text: &str) -> (String, Option<(&'static str, usize)>) {
    let (mut host, mut limits) = (MemoryHost::new().with_input("7\n2\n"), Limits::default());
    limits.steps = Some(10_000);
    let error = match Compiler::new(dialect).compile("program", text) {
        Ok(program) => program.run(&mut host, limits).diagnostic().cloned(),
        Err(rejected) => rejected.errors().next().cloned(),
    };
    (host.take_output(), error.map(|error| (error.code(), error.location().line())))
}

fn is_as_good(detected: Dialect, meant: Dialect, text: &str) -> bool {
    detected == meant || behaviour(detected, text) == behaviour(meant, text)
}

fn sound_programs_are_recognised(dialect: Dialect) {
    let (mut found, mut harmless, mut named) = (Rate::default(), Rate::default(), Rate::default());
    let others: Vec<Dialect> = Dialect::all().filter(|&other| other != dialect).collect();
    for (sample, &other) in samples(dialect).iter().zip(others.iter().cycle()) {
        let text = &sample.text;
        let detected = Dialect::detect(text);
        let describe = || format!("{} as {detected:?}\n{text}", sample.name);
        let is_right = detected.is_some_and(|detected| is_as_good(detected, dialect, text));
        found.record(is_right, describe);
        harmless.record(is_right || detected.is_none(), describe);
        if let Some(rejected) = rejection(other, text).filter(|_| detected == Some(dialect)) {
            named.record(rejected.likely_dialect() == detected, || format!("{other}\n{text}"));
        }
    }
    found.is_at_least(87, &format!("{dialect}: recognised"));
    harmless.is_at_least(100, &format!("{dialect}: not mistaken"));
    named.is_at_least(87, &format!("{dialect}: named under another dialect"));
}

fn programs_with_a_slip_are_recognised(dialect: Dialect) {
    let (mut found, mut harmless) = (Rate::default(), Rate::default());
    for sample in samples(dialect) {
        let Some(Slipped { text, .. }) = sample.slips().next() else { continue };
        let detected = Dialect::detect(&text);
        let describe = || format!("{} as {detected:?}\n{text}", sample.name);
        let is_right = detected.is_some_and(|detected| is_as_good(detected, dialect, &text));
        found.record(is_right, describe);
        harmless.record(is_right || detected.is_none(), describe);
    }
    found.is_at_least(85, &format!("{dialect}: recognised with a slip"));
    harmless.is_at_least(92, &format!("{dialect}: not mistaken with a slip"));
}

#[test]
fn prose_and_data_fit_no_dialect() {
    let readme =
        std::fs::read_to_string(pseudo_cases::root().join("docs/architecture.md")).unwrap();
    for text in [
        "Dear Ms Okafor,\n\nI could not finish the homework.\nSorry!\n",
        "if it rains we stay in\nfor the whole day\nwhile the others go out\n",
        "Output the total when all the marks are in.",
        "hello",
        "hello world",
        "eggs\nflour\nmilk\n",
        "12\n7\n-3\n",
        "name,mark\nAda,71\nBo,64\n",
        "<html>\n<body>Hello</body>\n</html>\n",
        &readme,
    ] {
        assert_eq!(Dialect::detect(text), None, "{text}");
    }
}

#[test]
fn a_program_that_fits_several_dialects_must_mean_the_same_in_them() {
    assert!(Dialect::detect("print(7 + 2)").is_some());
    assert!(Dialect::detect("").is_some());
    assert_ne!(behaviour(Dialect::AVP, "print(7 / 2)"), behaviour(Dialect::ARROW, "print(7 / 2)"));
    assert_eq!(Dialect::detect("print(7 / 2)"), None);
}

#[test]
fn a_large_file_is_judged_by_its_start() {
    let text = "log \"é\"\n".repeat(5000) + &"OUTPUT 1\n".repeat(100_000);
    assert_eq!(Dialect::detect(&text), Some(Dialect::COLON));
    assert_eq!(Dialect::detect(&"é".repeat(100_000)), None);
}
