//! Flags work together: whatever they plan is sound, and survives `--keep`.

use proptest::prelude::*;
use proptest::sample::{select, subsequence};

use crate::support::audio::{id3v2, mp3_frames};
use crate::support::json::{column, discs, sorted, tracks};
use crate::support::{Sandbox, cases, promises};

const MEDIA: &[&str] = &[
    "--cd 1min",
    "--tape C1",
    "--capacity 600kB",
    "--capacity 400kB --convert mp3 --bitrate 96",
    "--capacity 45s",
    "--cd 1.2MB",
    "--stick 1.5MB",
];
const FLAGS: &[&str] = &[
    "--max-per-album auto",
    "--max-tracks 4",
    "--group-by artist",
    "--theme genre",
    "--order year",
    "--title Winter",
    "--where year:1995..",
    "--unique",
    "--all",
    "--discs 2",
    "--algo gff",
    "--in-order",
    "--whole-albums",
    "--max-per-album 2",
    "--prefer genre:folk",
    "--format m3u,xspf",
    "--format proof",
    "--relative",
    "--seed 7",
    "--name Gym",
    "--path-map m=/music",
    "--explain",
];

/// The combinations that cannot work, written down apart from the program's own list.
fn must_be_refused(medium: &str, flags: &[&str]) -> bool {
    let has = |flag: &str| flags.iter().any(|it| it.starts_with(flag));
    let has_any = |others: &[&str]| others.iter().any(|flag| has(flag));
    let (is_tape, is_stick) = (medium.contains("tape"), medium.contains("stick"));
    let is_unlike_the_paper =
        is_tape || has_any(&["--max-per-album auto", "--whole-albums", "--discs"]) || is_stick;
    let limits_albums = has("--max-per-album 2") && (is_tape || is_stick);
    [
        has("--max-per-album auto") && has("--max-per-album 2"),
        has("--prefer") && !has("--discs") && !is_stick,
        has("--discs") && is_stick,
        has("--in-order") && has_any(&["--prefer", "--theme", "--order", "--algo"]),
        has("--explain") && has("--algo") && is_unlike_the_paper,
        has("--format proof") && (is_stick || has_any(&["--in-order", "--whole-albums"])),
        has("--whole-albums") && has("--group-by artist"),
        has("--whole-albums") && has("--max-tracks") && is_tape,
        has("--whole-albums") && !has("--in-order") && limits_albums,
    ]
    .contains(&true)
}

proptest! {
    #![proptest_config(cases(120))]

    #[test]
    fn every_plan_verifies_and_can_be_extended(medium in select(MEDIA), flags in subsequence(FLAGS, 0..6)) {
        let sandbox = Sandbox::new();
        for song in 0..24 {
            let texts = [format!("Song {song:02}"), format!("Band {}", song / 3), format!("Album {}", song / 3), (1990 + song).to_string()];
            let mut tags: Vec<_> = ["TIT2", "TPE1", "TALB", "TDRC"].into_iter().zip(texts.iter().map(String::as_str)).collect();
            tags.push(("TCON", ["Folk", "Jazz"][song % 2]));
            sandbox.write(format!("m/{song:02}.mp3"), [id3v2(&tags), mp3_frames(4.0 + song as f64 / 3.0, 128)].concat());
        }
        let run = sandbox.run(&format!("pack m {medium} {}", flags.join(" ")));
        prop_assert_eq!(run.status == Some(2), must_be_refused(medium, &flags), "{:?}", run);
if run.status == Some(2) {
            // A refusal names a flag to change, and writes nothing.
            prop_assert!(run.err.contains("--") && sandbox.files("mixtapes").is_empty(), "{run:?}");
            return Ok(());
        }
        let summary = run.ok();
        sandbox.ok("verify mixtapes/plan.json");
        let first = sandbox.plan();
        promises::assert_kept(&first);

        sandbox.ok("pack m --keep --where= --discs= --prefer=");
        sandbox.ok("verify mixtapes/plan.json");
        let second = sandbox.plan();
        promises::assert_kept(&second);
        if !medium.contains("stick") {
            prop_assert_eq!(&discs(&second)[..discs(&first).len()], discs(&first));
            prop_assert_eq!(sorted(column(&tracks(&second), "path")), sorted(column(&sandbox.scan("m"), "path")));
        }
        sandbox.follow_advice(&summary);
    }
}
