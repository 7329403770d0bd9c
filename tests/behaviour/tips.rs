//! Following a tip gives what it says.

use proptest::proptest;
use proptest::sample::select;

use crate::support::json::*;
use crate::support::*;

const FLAGS: &[&str] = &[
    "",
    "--discs 1",
    "--discs 3",
    "--order source",
    "--order source --discs 2",
    "--algo gff",
    "--max-per-album 2",
    "--max-tracks 400",
];
const MEDIA: &[&str] =
    &["--cd 80min", "--cd dvd", "--tape C90", "--capacity 1GB", "--capacity 200MB", "--cd 100MB"];

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn every_tip_is_true(medium in select(MEDIA), flags in select(FLAGS), songs in 3..400usize, album in 1..60usize) {
        check(&format!("{medium} {flags}"), songs, album);
    }
}

fn check(flags: &str, songs: usize, album: usize) {
    let rows = (0..songs).map(|song| {
        let seconds = 120 + song * 7919 % 180;
        format!(
            "/m/{song}.{},{song:03},Gulls,A{},{seconds},{}\n",
            if song % 50 == 49 { "flac" } else { "mp3" },
            song / album,
            seconds * 16_000
        )
    });
    let sandbox = Sandbox::holding(
        "t.csv",
        "path,title,artist,album,seconds,bytes\n".to_owned() + &rows.collect::<String>(),
    );
    let summary = sandbox.ok(&format!("pack t.csv {flags}"));
    let plan = sandbox.plan();
    assert!(!summary.contains(" 0 "), "{summary}");
    for tip in summary.lines().filter_map(|line| line.strip_prefix("Tip")).map(str::trim) {
        let follow = |flag: &str, replaced: &[&str]| {
            let words: Vec<&str> = flags.split_whitespace().collect();
            let others = words
                .chunks(2)
                .filter(|pair| !replaced.contains(&pair[0]))
                .map(|pair| pair.join(" "));
            sandbox.json(&format!("pack t.csv {flag} {}", others.collect::<Vec<_>>().join(" ")))
        };
        if tip.contains("add --max-per-album auto") {
            let after = follow("--max-per-album auto", &["--max-per-album"]);
            match tip.split(' ').find_map(|word| word.parse::<usize>().ok()) {
                Some(promised) if tip.contains("would need") => {
                    assert_eq!(discs(&after).len(), promised, "{tip}")
                }
                Some(fewest) => {
                    assert!((fewest..=discs(&plan).len()).contains(&discs(&after).len()), "{tip}")
                }
                None => assert!(used(&after) > used(&plan), "{tip}"),
            }
        } else if tip.contains("--in-order") {
            assert!(titles(&follow("--in-order", &[])).is_sorted());
        } else if let Some((_, rest)) = tip.split_once("use --stick ") {
            assert_eq!(
                follow(
                    &format!("--stick {}", rest.split(' ').next().unwrap()),
                    &["--capacity", "--discs"]
                )["medium"]["kind"],
                "stick"
            );
        } else if tip.contains("--convert mp3") {
            assert!(
                tracks(&follow("--convert mp3", &[])).iter().all(|it| it["format"] != "flac"
                    && it["path"].as_str().unwrap().ends_with("mp3")
                    || it["convert"].is_object())
            );
        } else if !tip.contains("MP3s are copied") {
            assert_has(tip, &["--max-tracks 255"]);
            assert!(
                titles_by_disc(&follow("--max-tracks 255", &["--max-tracks"]))
                    .iter()
                    .all(|disc| disc.len() <= 255)
            );
        }
    }
}

fn used(plan: &serde_json::Value) -> f64 {
    discs(plan).iter().map(|disc| number(&disc["used"])).sum()
}

#[test]
fn the_summary_names_the_true_cause_and_a_library_that_runs_out() {
    let sandbox = Sandbox::holding("songs.csv", catalogue(15));
    assert_has(
        &sandbox.ok("pack songs.csv --cd 80min --discs 1"),
        &["Disc 1: 3 tracks", "12 tracks, since a disc takes only 1 track of each album"],
    );
    assert_has(
        &sandbox.ok("pack songs.csv --cd 80min --discs 1 --max-tracks 2"),
        &["since a disc takes only 2 tracks"],
    );
    sandbox.ok("pack songs.csv --cd 80min --discs 1 --max-per-album auto --max-tracks 14");
    sandbox.run("pack --keep -q").exits(0, &["running out", "with 1 unused track left"]);
}

#[test]
fn lines_wrap_between_words() {
    let sandbox = Sandbox::holding("songs.csv", catalogue(15));
    let whole = sandbox.ok("pack songs.csv --dry-run");
    let wrapped = Run::of(sandbox.command("pack songs.csv --dry-run").env("COLUMNS", "50")).ok();
    assert!(
        wrapped.lines().all(|line| line.chars().count() <= 50 || line.starts_with("Instead"))
            && wrapped != whole
    );
    assert!(wrapped.split_whitespace().eq(whole.split_whitespace()));
}
