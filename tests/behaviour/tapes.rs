//! Cassettes.

use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::Value;

use crate::support::json::{column, discs, list, number, sorted, tracks};
use crate::support::{Sandbox, assert_has, cases, catalogue};

/// The seconds of music and gaps on one side.
fn length(tape: &Value, side: &str) -> f64 {
    let tracks = list(&tape["tracks"]).iter().filter(|track| track["side"] == side);
    tracks.map(|track| number(&track["seconds"]) + 2.0).sum::<f64>() - 2.0
}

proptest! {
    #![proptest_config(cases(30))]

    #[test]
    fn both_sides_fit_and_the_rule_holds_for_the_whole_cassette(
        songs in vec((prop_oneof![60..400_u32, 400..1800_u32], 0..25_u32), 1..40),
        algorithm in "best|nff|gnf",
    ) {
        let row = |(index, (seconds, album))| format!("Song {index},{album},{seconds}\n");
        let rows: String = songs.iter().copied().enumerate().map(row).collect();
        let sandbox = Sandbox::holding("a.csv", format!("title,group,seconds\n{rows}"));
        let plan = sandbox.json(&format!("pack a.csv --tape C60 --algo {algorithm}"));
        prop_assert_eq!(tracks(&plan).len(), songs.len());
        prop_assert_eq!(plan["optimal"] == true, plan["lower_bound"] == discs(&plan).len());
        for tape in discs(&plan) {
            prop_assert!(length(tape, "B") <= length(tape, "A") && length(tape, "A") <= 1800.0);
            let albums = sorted(column(list(&tape["tracks"]), "group"));
            prop_assert!(albums.windows(2).all(|pair| pair[0] != pair[1]));
        }
    }
}

#[test]
fn three_long_tracks_need_two_cassettes_though_their_sum_fits_one() {
    let sandbox = Sandbox::holding("a.csv", "title,seconds\nA,1100\nB,1100\nC,1100\nD,1801");
    let plan = sandbox.json("pack a.csv --tape C60");
    assert_eq!((discs(&plan).len(), &plan["optimal"]), (2, &true.into()));
    assert_has(&plan["skipped"].to_string(), &["does not fit a side"]);
}

#[test]
fn each_side_gets_a_playlist_and_a_wav_of_its_length() {
    let sandbox = Sandbox::packed("--tape C60 --max-per-album auto --format m3u8,html");
    assert_eq!(
        sandbox.files("mixtapes"),
        ["disc-01-a.m3u8", "disc-01-b.m3u8", "plan.html", "plan.json"]
    );
    assert_has(&sandbox.text("mixtapes/plan.html"), &["Side A", "Side B"]);
    sandbox.ok("export mixtapes/plan.json --as audio --out out");
    for (side, file) in [("A", "out/disc-01-a.wav"), ("B", "out/disc-01-b.wav")] {
        let seconds = (sandbox.read(file).len() - 44) as f64 / 176_400.0;
        let planned = length(&discs(&sandbox.plan())[0], side);
        assert!(seconds <= planned + 0.01 && seconds > planned - 0.5, "{seconds} of {planned}");
    }
}

#[test]
fn a_few_short_cassettes_are_filled_on_both_sides() {
    let sandbox = Sandbox::holding("a.csv", catalogue(300));
    for (minutes, flags) in
        [(20, "--discs 1"), (30, "--discs 3"), (46, "--discs 2 --max-per-album auto")]
    {
        for seed in 0..5 {
            let plan = sandbox.json(&format!("pack a.csv --tape C{minutes} {flags} --seed {seed}"));
            let side = f64::from(minutes) * 30.0;
            for tape in discs(&plan) {
                let lengths = [length(tape, "A"), length(tape, "B")];
                assert!(
                    lengths[0] <= side && lengths[1] > 0.99 * side,
                    "{lengths:?} on C{minutes}"
                );
            }
        }
    }
}
