//! What each command prints and writes, word for word. `SNAPSHOTS=overwrite cargo test` takes them anew.

use snapbox::Data;

use crate::support::{Sandbox, in_project};

#[track_caller]
fn assert_snapshot(name: &str, sandbox: &Sandbox, text: &str) {
    let root = sandbox.path("music").parent().unwrap().display().to_string();
    let file = in_project("tests/snapshots").join(name);
    if cfg!(windows) {
        let root = comparable(&root);
        let text = comparable(text).replace(&format!("/{root}"), "/home").replace(&root, "/home");
        let expected = comparable(&std::fs::read_to_string(file).unwrap());
        snapbox::assert_data_eq!(text.replace("D:,", "/dev/sr0,"), Data::text(expected).raw());
    } else {
        snapbox::assert_data_eq!(text.replace(&root, "/home"), Data::read_from(&file, None).raw());
    }
}

/// Windows has other separators, and another name for the drive, which moves the line breaks.
fn comparable(text: &str) -> String {
    text.replace(r"\\", "/").replace('\\', "/").split_whitespace().collect::<Vec<_>>().join("\n")
}

#[test]
fn the_reference_of_flags_is_the_help() {
    let sandbox = Sandbox::new();
    let mut page = "# Flags\n\nThis is what `--help` prints for each command.\n".to_owned();
    for command in [
        "",
        "pack",
        "show",
        "edit",
        "verify",
        "export",
        "burn",
        "compare",
        "scan",
        "completions",
        "schema",
    ] {
        let help = sandbox.ok(&format!("{command} --help"));
        let lines: Vec<&str> = help.lines().map(str::trim_end).collect();
        page += &format!(
            "\n## {}\n\n```text\n{}\n```\n",
            format!("mixtape {command}").trim(),
            lines.join("\n")
        );
    }
    assert_snapshot("../../docs/flags.md", &sandbox, &page);
    assert_snapshot("help-pack.txt", &sandbox, &sandbox.ok("pack -h"));
}

#[test]
fn the_summaries() {
    let sandbox = Sandbox::with("examples");
    let mut transcript = String::new();
    for command in [
        "pack examples/music",
        "pack examples/music --convert mp3 --max-per-album auto --unique",
        "verify mixtapes",
        "export mixtapes --as folder --out out",
        "export mixtapes --as iso --out out",
        "pack examples/albums --cd 80min --discs 1 --where year:1990.. --title Summer --format html",
        "pack examples/albums --keep mixtapes",
        "pack examples/albums --tape C90 --discs 1 --dry-run",
        "pack examples/albums --cd 74min --theme genre",
        "pack examples/catalogue.csv --algo gff",
        "pack examples/tables/seating.csv --capacity 8",
    ] {
        let run = sandbox.run(command);
        transcript += &format!("$ mixtape {command}\n{}{}\n", run.err, run.out);
    }
    assert_snapshot("summaries.txt", &sandbox, &transcript);
}

#[test]
fn each_output_format() {
    let sandbox = Sandbox::with("examples/music");
    sandbox.ok("pack music --cd 80min --discs 1 --title Été --format m3u8,m3u,pls,xspf,csv,html");
    sandbox.ok("export mixtapes --as audio --out mixtapes");
    for name in sandbox.files("mixtapes").iter().filter(|name| !name.ends_with(".wav")) {
        let bytes = sandbox.read(format!("mixtapes/{name}"));
        let text = String::from_utf8(bytes)
            .unwrap_or_else(|latin| latin.as_bytes().escape_ascii().to_string());
        assert_snapshot(name, &sandbox, &text);
    }
    assert_snapshot("scan.csv", &sandbox, &sandbox.ok("scan music"));
}
