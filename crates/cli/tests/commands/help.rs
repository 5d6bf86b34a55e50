//! `--help`, `dialects` and `completions`.

use crate::scratch::Scratch;

#[test]
fn every_command_has_its_summary_and_an_example() {
    let scratch = Scratch::with(&[]);
    let help = scratch.pseudo("--help").stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<_> = listed.map_while(|line| line.trim().split_once(' ')).collect();
    assert!(commands.iter().any(|(command, _)| *command == "run"), "{help}");
    for (command, summary) in commands.into_iter().filter(|(command, _)| *command != "help") {
        let help = scratch.pseudo(&format!("{command} --help"));
        assert_eq!(help.stdout.lines().next(), Some(summary.trim()));
        help.exits(0).shows("Example").shows(&format!("\n  pseudo {command}"));
    }
}

#[test]
fn the_dialects_are_those_that_have_cases() {
    let listing = Scratch::with(&[]).pseudo("dialects").stdout;
    let mut names: Vec<&str> = listing.lines().filter_map(|line| line.split(' ').next()).collect();
    names.sort_unstable();
    assert_eq!(names, pseudo_cases::dialects());
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        Scratch::with(&[]).pseudo(&format!("completions {shell}")).exits(0).shows("max-steps");
    }
}
