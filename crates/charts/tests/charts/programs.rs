//! The programs that the tests draw.

use std::sync::LazyLock;

use fastrand::Rng;
use pseudo::internal::with_deep_stack;
use pseudo::{Compiler, Dialect, Program};
use pseudo_cases::Generator;
use pseudo_editing::{ChartFormat, charts};

pub(crate) struct Sample {
    pub(crate) name: String,
    pub(crate) program: Program,
    pub(crate) input: String,
    pub(crate) svg: String,
}

/// Every conformance case that compiles by itself, and random programs.
pub(crate) static SAMPLES: LazyLock<Vec<Sample>> = LazyLock::new(|| {
    let cases =
        pseudo_cases::all().into_iter().map(|it| (it.name, it.dialect, it.source, it.input));
    let mut texts = Vec::from_iter(cases);
    for dialect in pseudo_cases::dialects() {
        let generator = Generator::new(&dialect);
        let random = |seed| (format!("{dialect} {seed}"), dialect.clone(), generator.program(seed));
        texts.extend((0..10).map(random).map(|(name, it, text)| (name, it, text, String::new())));
    }
    let tangle = |seed| (format!("tangle {seed}"), "cie".into(), tangle(seed), String::new());
    texts.extend((0..TANGLES).map(tangle));
    let samples = Vec::from_iter(texts.into_iter().filter_map(|(name, dialect, text, input)| {
        let program = Compiler::new(Dialect::from_name(&dialect)?).compile("sample", &text).ok()?;
        Some(Sample { name, svg: flowchart(&program, ChartFormat::Svg), program, input })
    }));
    assert!(samples.len() > 1000, "only {} programs compiled", samples.len());
    samples
});

pub(crate) fn compiled(dialect: Dialect, text: &str) -> Program {
    Compiler::new(dialect).compile("test", text).unwrap_or_else(|why| panic!("{why}\n{text}"))
}

pub(crate) fn flowchart(program: &Program, format: ChartFormat) -> String {
    with_deep_stack(|| {
        let charts = charts(program);
        charts.flowchart(&charts.routines(), format)
    })
}

pub(crate) fn structure_chart(program: &Program, format: ChartFormat) -> String {
    with_deep_stack(|| charts(program).structure_chart(format))
}

/// Fails with the first few faults that a check finds among the samples.
pub(crate) fn check_each(mut check: impl FnMut(&Sample) -> Result<(), String>) {
    let faults = SAMPLES.iter().filter_map(|it| Some(format!("{}: {}", it.name, check(it).err()?)));
    let faults = Vec::from_iter(faults);
    assert!(
        faults.is_empty(),
        "{} faults:\n{}",
        faults.len(),
        faults[..faults.len().min(25)].join("\n")
    );
}

pub(crate) const TANGLES: u64 = 120;
pub(crate) const DECLARATIONS: &str = "DECLARE A, B, I0, I1, I2, I3 : INTEGER\n";

/// A Cambridge program that nests every kind of selection, loop and jump at random, and ends.
pub(crate) fn tangle(seed: u64) -> String {
    let mut tangler =
        Tangler { rng: Rng::with_seed(seed), loops: Vec::new(), jumps: !seed.is_multiple_of(3) };
    format!("{DECLARATIONS}A ← 1\nB ← 2\n{}{}OUTPUT A, B\n", tangler.block(0), tangler.block(0))
}

struct Tangler {
    rng: Rng,
    loops: Vec<&'static str>,
    jumps: bool,
}

impl Tangler {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn block(&mut self, depth: usize) -> String {
        (0..self.rng.usize(..3) + usize::from(depth == 0))
            .map(|_| self.statement(depth) + "\n")
            .collect()
    }

    fn test(&mut self) -> &'static str {
        self.pick(&[
            "A > B",
            "(A) MOD 2 = 0",
            "NOT (B = 3)",
            "A > 1 AND B < 4 OR A + B = 5 OR A = 0",
        ])
    }

    fn statement(&mut self, depth: usize) -> String {
        let (counter, inner) = (format!("I{depth}"), depth + 1);
        match self.rng.usize(if depth < 4 { 0..12 } else { 0..5 }) {
            0 | 1 if self.jumps && !self.loops.is_empty() => {
                let named = format!("EXIT {}", self.loops[self.rng.usize(..self.loops.len())]);
                [named, "BREAK".into(), "CONTINUE".into()][self.rng.usize(..3)].clone()
            }
            0..=2 => format!("OUTPUT \"line {}: \", A, B", self.rng.u8(..)),
            3 | 4 => self.pick(&["A ← (A * 3 + B) MOD 7", "B ← (B + 1) MOD 5"]).into(),
            5 => format!("IF {} THEN\n{}ENDIF", self.test(), self.block(inner)),
            6 => {
                let (test, then, otherwise) = (self.test(), self.block(inner), self.block(inner));
                format!("IF {test} THEN\n{then}ELSE\n{otherwise}ENDIF")
            }
            7 => {
                let subject = self.pick(&["A", "A + B"]);
                let labels = ["1, 3 :", "4 TO 5 :", "> 5 :", "OTHERWISE :"];
                let arms = labels[..self.rng.usize(1..5)].iter();
                let arms = String::from_iter(arms.map(|it| format!("{it}\n{}", self.block(inner))));
                format!("CASE OF {subject}\n{arms}ENDCASE")
            }
            8 | 9 => {
                let rare =
                    self.pick(&["1 TO B", "0 TO 2 STEP 2 * (A MOD 2) - 1", "B TO 1 STEP -1"]);
                let range = self.pick(&["1 TO 3", "4 TO 1 STEP -2", "A TO 5 STEP 2", rare]);
                format!("FOR {counter} ← {range}\n{}NEXT {counter}", self.body("FOR", depth))
            }
            10 => {
                let body = self.body("WHILE", depth);
                format!(
                    "{counter} ← 0\nWHILE {counter} < 2\n{counter} ← {counter} + 1\n{body}ENDWHILE"
                )
            }
            _ => {
                let body = self.body("REPEAT", depth);
                format!(
                    "{counter} ← 0\nREPEAT\n{counter} ← {counter} + 1\n{body}UNTIL {counter} > 1"
                )
            }
        }
    }

    fn body(&mut self, kind: &'static str, depth: usize) -> String {
        self.loops.push(kind);
        let body = self.block(depth + 1) + &self.block(depth + 1);
        self.loops.pop();
        body
    }
}
