//! Everything in `examples/` runs, and the README shows real output.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::json::discs;
use crate::support::{PROGRAM, Run, Sandbox, assert_has, in_project, tools};

/// `cargo test` builds the examples beside the program.
fn built(example: &str) -> PathBuf {
    let name = format!("examples/{example}{}", std::env::consts::EXE_SUFFIX);
    let path = Path::new(PROGRAM).with_file_name(name);
    assert!(path.exists(), "run `cargo test` without --test, or `cargo build --examples` first");
    path
}

#[test]
fn the_readme_shows_what_its_first_command_prints() {
    let readme = fs::read_to_string(in_project("README.md")).unwrap();
    let arguments = readme.lines().find_map(|line| line.strip_prefix("cargo run -- "));
    assert_has(&readme, &[&Sandbox::with("examples").ok(arguments.unwrap())]);
}

#[test]
fn the_tables_of_the_papers_other_uses_pack_optimally() {
    let sandbox = Sandbox::with("examples/tables");
    for (table, capacity, bins) in
        [("seating", "8", 5), ("dispatch", "8", 4), ("fragments", "8GB", 5)]
    {
        let plan = sandbox.json(&format!("pack tables/{table}.csv --capacity {capacity} --strict"));
        assert_eq!((discs(&plan).len(), &plan["optimal"]), (bins, &true.into()), "{table}");
    }
}

#[test]
fn the_library_example_shows_the_algorithms_differing() {
    let sandbox = Sandbox::with("examples");
    let text = Run::of(&mut sandbox.outside(built("library"))).ok();
    assert_has(
        &text,
        &["best     45 discs", "nffd     46 discs", "gff      52 discs", "Disc 1 of 45"],
    );
}

#[cfg(unix)]
#[test]
fn the_script_lists_each_disc() {
    if tools::lacks(&["jq"]) {
        return;
    }
    let sandbox = Sandbox::with("examples/music");
    let mut script = sandbox.outside(in_project("examples/discs-as-text.sh"));
    let text = Run::of(script.env("MIXTAPE", PROGRAM).args(["music", "--cd", "1min"])).ok();
    assert_has(&text, &["Disc 4, ", "  Low Pass - "]);
    assert_eq!(text.lines().count(), 4 + 15);
}

#[cfg(target_os = "linux")]
#[test]
fn every_part_of_the_benchmark_runs() {
    if tools::lacks(&["time", "ffmpeg"]) {
        return;
    }
    let text = Run::of(Sandbox::new().outside(built("benchmark")).arg("--smoke")).ok();
    assert_has(&text, &["gff-half, room", "best against nnf", "repeated scan", "against ffmpeg"]);
}
