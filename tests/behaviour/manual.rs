//! The commands of the README and the guide print what those pages show.
//!
//! A `console` block holds commands after `$ `, each followed by its output. A page's commands
//! run one after another, in a shell, since some of them write to a file.
#![cfg(target_os = "linux")]

use std::fs;
use std::path::Path;

use crate::support::{PROGRAM, Run, Sandbox, in_project, tools};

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
    assert!(examples(&text).len() >= least_commands);
    for (command, shown) in examples(&text) {
        let script = format!("exec 2>&1; {}", command.replace("cargo run --", "mixtape"));
        let printed = Run::of(sandbox.outside("sh").env("PATH", &path).args(["-c", &script]));
        assert_eq!(printed.status, Some(0), "{command} printed:\n{}", printed.out);
        let shown: String = shown.iter().map(|line| format!("{line}\n")).collect();
        snapbox::assert_data_eq!(printed.out, shown);
    }
}

#[test]
fn the_readme_is_true() {
    check("README.md", 1);
    let readme = fs::read_to_string(in_project("README.md")).unwrap();
    let errands: Vec<_> =
        readme.lines().filter_map(|line| line.strip_prefix("mixtape pack ~/Music")).collect();
    assert_eq!(errands.len(), 4);
    for flags in errands {
        let sandbox = Sandbox::with("examples/albums");
        Run::of(sandbox.outside("sh").args([
            "-c",
            &format!("\"$0\" pack albums {flags}"),
            PROGRAM,
        ]))
        .ok();
    }
}

#[test]
fn the_guide_is_true() {
    if !tools::lacks(&["xorriso"]) {
        check("docs/guide.md", 14);
    }
}

#[test]
fn short_help_fits_a_screen_and_names_the_insert() {
    for command in ["", "pack", "export", "burn", "scan", "compare", "verify"] {
        let help = Sandbox::new().ok(&format!("{command} -h"));
        assert!(help.lines().count() <= 36, "{help}");
        assert_eq!(
            help.contains("html"),
            matches!(command, "" | "pack" | "export" | "compare"),
            "{help}"
        );
    }
}
