//! Exit statuses, streams, help, and results that repeat.

use std::process::{Command, Stdio};

use crate::support::audio::song;
use crate::support::json::{list, tracks};
use crate::support::{PROGRAM, Run, Sandbox, assert_has, in_project};

#[test]
fn wrong_usage_exits_with_2_and_names_the_fix() {
    let sandbox = Sandbox::with("examples/music");
    for (flags, message) in [
        ("--cd floppy", "use 650MB, 700MB"),
        ("--cd 0MB", "has no space for a track"),
        ("--cd 1e19GB", "--cd"),
        ("--capacity 0", "is not a capacity"),
        ("--cd 650MB --capacity 8GB", "cannot be used with"),
        ("--algo worst", "nffd"),
        ("--format doc", "xspf"),
        ("--max-per-album 0", "1 or more"),
        ("--discs 0", "1 or more"),
        ("--time-limit NaN", "a number of seconds"),
        ("--gap 1", "only audio CDs and cassettes have gaps"),
    ] {
        sandbox.run(&format!("pack music {flags}")).exits(2, &[message]);
    }
    assert!(!sandbox.path("mixtapes").exists());
}

#[test]
fn a_job_that_cannot_be_done_exits_with_1_and_one_message() {
    let sandbox = Sandbox::with("examples/music");
    sandbox.write("empty/notes.txt", "no music");
    for (arguments, message) in [
        ("pack nowhere", "cannot read nowhere: no such file or folder"),
        ("pack music nowhere", "cannot read nowhere"),
        ("pack empty", "no tracks found in empty"),
        ("pack music --capacity 1kB", "no track is usable"),
        ("pack music --out empty/notes.txt/out", "cannot write empty/notes.txt/out"),
    ] {
        let run = sandbox.run(arguments).exits(1, &[message]);
        assert_eq!((run.err.lines().count(), run.out.as_str()), (1, ""));
    }
}

#[test]
fn a_track_that_cannot_be_packed_is_skipped_by_name_unless_strict() {
    let sandbox = Sandbox::new();
    sandbox.write("music/good.mp3", song("A", "B", "C"));
    sandbox.write("music/empty.mp3", "");
    sandbox.write("long.csv", "title,bytes\nLong,1100000000");
    let warnings = ["empty.mp3: the file is empty", "Long: 1.1 GB does not fit a 650MB disc"];
    sandbox.run("pack music long.csv --cd 650MB --strict").exits(1, &warnings);
    assert!(!sandbox.path("mixtapes").exists());
    sandbox.run("pack music long.csv --cd 650MB").exits(0, &warnings);
    let plan = sandbox.plan();
    assert_eq!((tracks(&plan).len(), list(&plan["skipped"]).len()), (1, 2));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let catalogue = in_project("examples/catalogue.csv");
    for command in [&["scan"][..], &["pack", "--json"], &["pack", "--dry-run"], &["compare"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut program = Command::new(PROGRAM);
        program
            .args(command)
            .arg(&catalogue)
            .arg("--no-cache")
            .stdout(writer)
            .stderr(Stdio::piped());
        let output = program.output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]), "{command:?}");
    }
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let sandbox = Sandbox::with("examples/music");
    let catalogue = in_project("examples/catalogue.csv");
    for command in ["pack music --cd 80min --json", "compare music --json", "scan music"] {
        let [one, many] = ["1", "7"].map(|threads| {
            let mut command = sandbox.command(command);
            Run::of(command.arg(&catalogue).arg("--no-cache").env("RAYON_NUM_THREADS", threads))
                .ok()
        });
        assert!(one == many, "{command}");
    }
}

#[test]
fn tags_cannot_steer_the_terminal() {
    let sandbox = Sandbox::new();
    for name in ["1", "2"] {
        sandbox.write(format!("music/{name}.mp3"), song("A", "B\x1b[2J\nC", name));
    }
    assert_has(&sandbox.ok("pack music --dry-run"), &["\"A - B [2J C\""]);
}

#[test]
fn help_completions_and_the_man_page_cover_every_command() {
    let sandbox = Sandbox::new();
    let manual = sandbox.ok("man");
    for command in ["pack", "compare", "scan", "verify", "export", "completions"] {
        assert_has(
            &sandbox.ok(&format!("{command} --help")),
            &["Example", &format!("  mixtape {command} ")],
        );
        assert_has(&manual, &[&format!(".SH \"MIXTAPE {}\"", command.to_uppercase())]);
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert_has(&sandbox.ok(&format!("completions {shell}")), &["max-per-album", "normalize"]);
    }
}
