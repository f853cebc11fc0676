//! The commands in the docs print what the docs show.

use std::{fs, os::unix::fs::symlink};

use crate::support::{Expect, Folder, repository, searching_commands};

/// The commands of the `console` blocks, each with the standard output shown under it.
fn examples(page: &str) -> Vec<(String, String)> {
    let mut examples: Vec<(String, String)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|&line| line != "```") {
            match (line.strip_prefix("$ "), examples.last_mut()) {
                (Some(command), _) => examples.push((command.into(), String::new())),
                (None, Some((command, _))) if command.ends_with('\\') => {
                    *command += &format!("\n{line}")
                }
                (None, Some((_, shown))) => *shown += &format!("{line}\n"),
                (None, None) => panic!("output before any command: {line}"),
            }
        }
    }
    examples
}

/// Runs the examples of a page, in order and in one folder.
fn check(page: &str) {
    let examples = examples(&fs::read_to_string(repository().join(page)).unwrap());
    assert!(!examples.is_empty());
    let folder = Folder::new();
    symlink(repository().join("examples"), folder.path("examples")).unwrap();
    for (command, shown) in examples {
        assert_eq!(folder.shell(&command).succeeds().trim_end(), shown.trim_end(), "{command}");
    }
}

#[test]
fn readme() {
    check("README.md");
}

#[test]
fn reference() {
    for page in ["docs/commands.md", "docs/output.md", "docs/paper.md"] {
        check(page);
    }
}

#[test]
fn cookbook() {
    check("docs/cookbook.md");
}

#[test]
fn every_flag_is_in_the_reference() {
    let page = fs::read_to_string(repository().join("docs/commands.md")).unwrap();
    for command in &searching_commands() {
        let help = Folder::new().armspan(command).arg("--help").succeeds();
        let words = help.split(|letter: char| !letter.is_ascii_lowercase() && letter != '-');
        for flag in words.filter(|word| word.starts_with("--")) {
            assert!(page.contains(flag), "{command} {flag}");
        }
    }
}
