//! The commands of the README and the manual print what those pages show.
//!
//! A `console` block holds commands after `$ `, each followed by its output, where `…` stands for
//! any lines. A page's commands run one after another, in a shell, since some write to a file.
#![cfg(target_os = "linux")]

use std::fs;
use std::path::Path;

use regex::Regex;

use crate::support::{PROGRAM, Run, Sandbox, assert_has, in_project, tools};

/// Each command of a page, with the lines that it should print.
fn examples(page: &str) -> Vec<(&str, Vec<&str>)> {
    let mut examples: Vec<(&str, Vec<&str>)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|line| *line != "```") {
            match line.strip_prefix("$ ") {
                Some(command) => examples.push((command, Vec::new())),
                None => examples.last_mut().unwrap().1.push(line),
            }
        }
    }
    examples
}

fn check(page: &str, least_commands: usize) {
    let text = fs::read_to_string(in_project(page)).unwrap();
    let sandbox = Sandbox::with("examples");

    let folder = Path::new(PROGRAM).parent().unwrap().display();
    let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
    // Times differ from run to run, and so does the width of their column.
    let times = Regex::new(r" +(time|[0-9.]+ m?s)  ").unwrap();
    assert!(examples(&text).len() >= least_commands);
    for (command, shown) in examples(&text) {
        let script = format!("exec 2>&1; {}", command.replace("cargo run --", "mixtape"));
        let mut shell = sandbox.outside("sh");
        let printed =
            Run::of(shell.env("PATH", &path).env("HOME", sandbox.path("")).args(["-c", &script]));
        assert_eq!(printed.status, Some(0), "{command} printed:\n{}", printed.out);
        let shown: String = shown
            .iter()
            .map(|&line| format!("{}\n", if line == "…" { "..." } else { line }))
            .collect();
        let printed = printed.out.replace(&*sandbox.path("").to_string_lossy(), "/home/me/");
        let [printed, shown] =
            [printed, shown].map(|it| times.replace_all(&it, " TIME ").into_owned());
        snapbox::assert_data_eq!(printed, shown);
    }
}

#[test]
fn the_readme_is_true() {
    if tools::lacks(&["python3"]) {
        return;
    }
    check("README.md", 3);
    let readme = fs::read_to_string(in_project("README.md")).unwrap();
    let first_run = readme.lines().find_map(|line| line.strip_prefix("cargo run -- "));
    let first_run = first_run.unwrap().split('#').next().unwrap();
    assert_has(&Sandbox::with("examples").ok(first_run), &["3 discs", "optimal"]);
}

#[test]
fn the_guide_is_true() {
    if !tools::lacks(&["xorriso"]) {
        check("docs/guide.md", 12);
    }
}

#[test]
fn the_page_on_algorithms_is_true() {
    if !tools::lacks(&["python3"]) {
        check("docs/algorithms.md", 5);
    }
}

#[test]
fn the_short_help_of_pack_fits_a_screen_and_serves_the_three_uses() {
    let help = Run::of(Sandbox::new().command("pack -h").env("COLUMNS", "80")).ok();
    assert!(
        help.lines().count() <= 24 && help.lines().all(|line| line.chars().count() <= 80),
        "{help}"
    );
    assert_has(&help, &["--cd", "--out", "--json", "--strict", "--unique", "--algo", "html"]);
}
