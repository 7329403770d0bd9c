//! Everything in `examples/` runs.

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

#[test]
fn the_benchmark_scores_a_folder_of_bpplib_files() {
    let sandbox = Sandbox::holding("set/plain.txt", "3\r\n10\r\n6\r\n6\r\n4\r\n");
    sandbox.write("set/counted.txt", "2\n10\n6\t3\n4\t1\n");
    let score = || Run::of(sandbox.outside(built("benchmark")).args(["solver", "--bpplib", "set"]));
    assert_has(&score().ok(), &["set: 2 of 2 proved optimal"]);
    sandbox.write("set/short.txt", "3\n10\n6\n");
    score().exits(1, &["short.txt", "promises 3 sizes"]);
}

#[cfg(target_os = "linux")]
#[test]
fn every_part_of_the_benchmark_runs() {
    if tools::lacks(&["time", "ffmpeg", "xorriso", "fpart", "gaffitter", "dirsplit", "strace"]) {
        return;
    }
    let text = Run::of(Sandbox::new().outside(built("benchmark")).arg("--smoke")).ok();
    assert_has(
        &text,
        &[
            "gff-half, room",
            "best against nnf",
            "repeated scan",
            "against ffmpeg",
            "gaffitter",
            "quarter to half",
            "chart.svg",
        ],
    );
}
