//! The formatter and the analysis, over every program of the conformance suite.

use std::collections::BTreeMap;
use std::io;

use pseudo::{Compiler, Dialect, Import, Importer, Limits, MemoryHost, internal};
use pseudo_cases::{Case, Kind};
use pseudo_editing::{Analysis, Point, Project, Unformatted, format};
use pseudo_frontend::Elaborated;
use pseudo_frontend::listing;
use pseudo_frontend::scan::{TokenKind, scan};

/// Finds a case's files by their last names.
struct Files(BTreeMap<String, String>);

impl Importer for Files {
    fn import(&mut self, _from: &str, path: &str) -> io::Result<Import> {
        let last = |path: &str| path.rsplit('/').next().map(str::to_owned);
        let found = self.0.iter().find(|(name, _)| last(name) == last(path));
        found
            .map(|(name, text)| Import::new(name, text.as_bytes()))
            .ok_or(io::ErrorKind::NotFound.into())
    }
}

fn dialect(case: &Case) -> Dialect {
    Dialect::from_name(&case.dialect).unwrap()
}

fn compiler(case: &Case) -> Compiler {
    Compiler::new(dialect(case)).importer(Files(case.files.clone()))
}

fn elaborate(case: &Case, text: &str) -> Elaborated {
    internal::elaborate(&mut compiler(case), &case.file_name(), text)
}

/// `None` for a program with syntax errors.
fn formatted(case: &Case, text: &str) -> Option<String> {
    match format(compiler(case), &case.file_name(), text) {
        Ok(text) => Some(text),
        Err(Unformatted::Rejected(_)) if case.expects(Kind::Error) => None,
        Err(refusal) => panic!("{}: {refusal:?}\n{text}", case.name),
    }
}

fn comment_words(elaborated: &Elaborated) -> Vec<&str> {
    elaborated.program.comments.iter().flat_map(|comment| comment.text.split_whitespace()).collect()
}

fn output(case: &Case, text: &str) -> Option<String> {
    let program = compiler(case).compile(&case.file_name(), text).ok()?;
    let mut host = MemoryHost::new().with_input(&case.input);
    let outcome = program.run(&mut host, Limits::default());
    Some(format!("{}{:?}", host.output(), outcome.diagnostic().map(|it| it.code())))
}

#[test]
fn formatting_is_idempotent_and_keeps_programs_and_comments() {
    let mut respelled = 0;
    for case in pseudo_cases::all() {
        let Some(once) = formatted(&case, &case.source) else { continue };
        assert_eq!(formatted(&case, &once).as_ref(), Some(&once), "{}", case.name);
        let (before, after) = (elaborate(&case, &case.source), elaborate(&case, &once));
        assert_eq!(comment_words(&before), comment_words(&after), "{}", case.name);
        if before.program.to_string() != after.program.to_string() {
            // Only a new spelling may give the IR another form.
            assert!(
                before.diagnostics.iter().any(|it| it.code.name().starts_with("informal")),
                "{}",
                case.name
            );
            assert_eq!(output(&case, &case.source), output(&case, &once), "{}", case.name);
        }
        respelled += usize::from(after.diagnostics.len() < before.diagnostics.len());
    }
    assert!(respelled > 20, "only {respelled} programs lost a warning");
}

/// The text with other margins, more space round its commas and operators, and trailing spaces.
fn mangle(case: &Case, text: &str, random: &mut fastrand::Rng) -> String {
    const SPACED: &[&str] = &[",", "*", "==", "<>", "!=", "&", "←", "⬅", "::", "+=", "%"];
    let lexicon = internal::frontend(dialect(case)).lexicon;
    let needs_margins = [Dialect::KPCN, Dialect::ARROW].contains(&dialect(case));
    let is_numbered = listing::is_numbered(lexicon, text);
    let tokens: Vec<_> = scan(lexicon, text, 0).collect();
    let (mut mangled, mut end) = (String::new(), 0);
    for (index, token) in tokens.iter().enumerate() {
        let gap =
            &text[std::mem::replace(&mut end, token.span.end as usize)..token.span.start as usize];
        let last = index.checked_sub(1).map(|index| tokens[index]);
        let starts_row = last.is_none_or(|last| last.kind == TokenKind::Newline);
        let follows_mark = last.is_some_and(|last| SPACED.contains(&last.text) || last.text == "(");
        // The spaces in the header of an operator's method are left to its writer.
        let is_header = tokens[index.saturating_sub(2)..index].iter().any(|it| it.text == "@");
        let row = text[..token.span.end as usize].rsplit('\n').next().unwrap_or_default();
        let ends_line_number = is_numbered && listing::number(row) == row;
        let is_plain = token.kind != TokenKind::Stray && !is_header && !ends_line_number;
        let spaces = match token.kind {
            TokenKind::Newline => random.usize(0..3),
            _ if starts_row && needs_margins => gap.len() * 3,
            _ if starts_row => random.usize(0..9),
            _ if is_plain
                && (follows_mark || SPACED.contains(&token.text) || token.text == ")") =>
            {
                random.usize(1..4)
            }
            _ => gap.len() * 2,
        };
        mangled.extend([&" ".repeat(spaces), token.text]);
    }
    mangled
}

#[test]
fn mangled_layout_is_repaired() {
    let mut random = fastrand::Rng::with_seed(9);
    for case in pseudo_cases::all().iter().filter(|case| !case.expects(Kind::Error)) {
        // A comment's place depends on where it was written, and so may the end of an informal IF.
        let elaborated = elaborate(case, &case.source);
        // A wrapped line may have its THEN inside a comment.
        if elaborated.diagnostics.iter().any(|it| it.code.name() == "informal-layout") {
            continue;
        }
        let mut bare = elaborated.sources.main().text.clone();
        let main = elaborated.sources.main().span();
        for comment in elaborated.program.comments.iter().rev().filter(|it| main.contains(it.span))
        {
            bare.replace_range(comment.span.range(), " ");
        }
        let Ok(tidy) = format(compiler(case), &case.file_name(), &bare) else {
            panic!("{}", case.name)
        };
        if elaborate(case, &tidy).diagnostics.iter().any(|it| it.code.name() == "informal-block") {
            continue;
        }
        let mangled = mangle(case, &tidy, &mut random);
        assert_eq!(formatted(case, &mangled), Some(tidy), "{}\n{mangled}", case.name);
    }
}

#[test]
fn every_question_has_an_answer_in_a_half_typed_program() {
    let mut random = fastrand::Rng::with_seed(9);
    for case in pseudo_cases::all().into_iter().step_by(4) {
        let text: String =
            case.source.chars().take(random.usize(..=case.source.len().min(1500))).collect();
        let analysis = Analysis::new(&mut compiler(&case), &case.file_name(), &text);
        let tokens = analysis.tokens();
        assert!(tokens.windows(2).all(|pair| pair[0].0.end <= pair[1].0.start), "{}", case.name);
        for (range, _) in tokens {
            assert!(range.start < range.end && range.start.line == range.end.line, "{}", case.name);
            let defined = analysis.definition(range.start);
            assert!(defined.is_none() || analysis.hover(range.start).is_some(), "{}", case.name);
        }
        assert!(analysis.problems().iter().all(|it| it.range.start <= it.range.end));
        assert!(analysis.symbols().iter().all(|it| it.extent.start <= it.range.start));
        analysis.completions(Point { line: u32::MAX, column: u32::MAX });
        let result = format(compiler(&case), &case.file_name(), &text);
        assert!(!matches!(result, Err(Unformatted::Unsafe)), "{}\n{text}", case.name);
    }
}

/// Every name is given a new one, and then that of its neighbour, which is likely to clash.
/// It takes a sample of the cases, or with `RENAME_STRIDE=1` all of them.
#[test]
fn no_renaming_changes_what_a_program_does() {
    const NEW: &str = "zebra_9";
    let (mut renamed, mut refused, mut changed) = (0, Vec::new(), Vec::new());
    let stride = std::env::var("RENAME_STRIDE").map_or(47, |it| it.parse().unwrap());
    for case in pseudo_cases::all().into_iter().filter(|it| it.flags.is_empty()).step_by(stride) {
        let Some(before) = output(&case, &case.source) else { continue };
        let files = [(case.file_name(), case.source.clone())];
        let project = Project { files: &files, compiler: &|_| compiler(&case) };
        let analysis = Analysis::new(&mut compiler(&case), &files[0].0, &case.source);
        let starts = analysis.tokens().into_iter().map(|(range, _)| range.start);
        let names: Vec<_> = starts
            .filter(|&at| {
                analysis
                    .definition(at)
                    .is_some_and(|it| it.import.is_none() && it.range.start == at)
            })
            .filter_map(|at| Some((at, analysis.renamable(at).ok()?.0)))
            .collect();
        for (index, &(at, old)) in names.iter().enumerate() {
            for new in [NEW, names[(index + 1) % names.len()].1] {
                match project.rename(at, new) {
                    Ok(words) => {
                        let text = crate::renaming::apply(&case.source, &words, new);
                        // A program may print the name of a type, a field or an enumerated value.
                        let blind = |it: &str| {
                            it.to_lowercase().replace(&new.to_lowercase(), &old.to_lowercase())
                        };
                        let after = output(&case, &text).unwrap_or_default();
                        let is_same = after == before
                            || blind(&after) == blind(&before)
                            || after.replace(new, old) == before;
                        if !is_same && analysis.renaming_caution(at).is_none() {
                            changed.push(format!("{}: {old} to {new}", case.name));
                        }
                        renamed += usize::from(new == NEW);
                    }
                    Err(reason) if new == NEW => refused.push(format!("{}: {reason}", case.name)),
                    Err(_) => {}
                }
            }
        }
    }
    println!("{renamed} renamed, {} refused: {refused:#?}", refused.len());
    assert!(changed.is_empty(), "{changed:#?}");
    assert!(renamed > 20 * refused.len());
}
