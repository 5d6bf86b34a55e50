//! `--help`, `dialects` and `completions`.

use crate::scratch::Scratch;

#[test]
fn every_command_has_an_example() {
    let scratch = Scratch::with(&[]);
    let help = scratch.pseudo("--help").stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<&str> = listed.map_while(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"run"), "{help}");
    for command in commands.into_iter().filter(|command| *command != "help") {
        let help = scratch.pseudo(&format!("{command} --help"));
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
