//! What a script needs: no chatter, no branches, and one playlist on standard output.

use crate::support::json::discs;
use crate::support::{Sandbox, assert_has};

const WEEKLY: &str = "pack music --cd 80min --discs 1 --keep mixtapes/plan.json --quiet";
const PRINT: &str = "export mixtapes/plan.json --as playlists --out -";

#[test]
fn one_command_serves_every_week_until_nothing_is_new() {
    let sandbox = Sandbox::with("examples/music");
    let mut songs = Vec::new();
    for week in 1..=4 {
        let run = sandbox.run(WEEKLY);
        assert_eq!((run.status, &*run.out), (Some(0), ""));
        assert_has(
            &run.err,
            &[if week < 4 { "only 1 track of each album" } else { "running out" }],
        );
        let playlist = sandbox.ok(&format!("{PRINT} --disc last"));
        songs.extend(playlist.lines().filter(|line| !line.starts_with('#')).map(str::to_owned));
    }
    assert_eq!(sandbox.ok(&format!("{PRINT} --disc new")), sandbox.text("mixtapes/disc-04.m3u8"));
    songs.sort();
    assert!(songs.len() == 15 && songs.windows(2).all(|pair| pair[0] != pair[1]));

    sandbox.run(WEEKLY).exits(0, &["0 discs could be made"]);
    sandbox.run(&format!("{WEEKLY} --strict")).exits(1, &["nothing new"]);
    assert_eq!(discs(&sandbox.plan()).len(), 4);
    sandbox.run(PRINT).exits(2, &["--disc"]);
}

#[test]
fn sizes_are_read_as_people_type_them() {
    let sandbox = Sandbox::with("examples/music");
    let capacity = |size: &str| {
        sandbox.json(&format!("pack music --capacity {size}"))["medium"]["capacity"].clone()
    };
    assert_eq!(capacity("16G"), capacity("16GB"));
    assert_eq!(capacity("45:00"), capacity("45min"));
    sandbox.run("pack music --cd C90").exits(2, &["--tape C90"]);
}

#[test]
fn one_mix_needs_no_proof() {
    let summary = Sandbox::with("examples/music").ok("pack music --cd 80min --discs 1");
    assert_has(&summary, &["1 disc of 80min\n"]);
    assert!(!summary.contains("optimal") && !summary.contains("bound"), "{summary}");
}
