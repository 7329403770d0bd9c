//! `--in-order`

use crate::support::audio::{mp3, song};
use crate::support::json::*;
use crate::support::*;

#[test]
fn the_discs_give_the_order_of_the_source_and_are_even() {
    let sandbox = Sandbox::holding("songs.csv", catalogue(60));
    let songs: Vec<String> = (0..60).map(|song| format!("Song {song:03}")).collect();
    for medium in [
        "--cd 80min",
        "--cd 100MB --convert mp3",
        "--tape C90",
        "--tape C90 --max-tracks 21",
        "--cd 80min --whole-albums",
    ] {
        let plan = sandbox.json(&format!("pack songs.csv --in-order {medium}"));
        assert_eq!(titles(&plan), songs, "{medium}");
        assert_eq!(plan["optimal"], true);
        let used: Vec<f64> = discs(&plan).iter().map(|disc| number(&disc["used"])).collect();
        assert!(used.iter().all(|it| (it / used[0] - 1.0).abs() < 0.15), "{medium}: {used:?}");
    }
    assert_has(
        &sandbox.ok("pack songs.csv --in-order --cd 80min"),
        &["4 discs", "is the fewest for this order"],
    );
}

#[test]
fn a_folder_goes_by_its_numbers_or_else_as_people_count() {
    let sandbox = Sandbox::new();
    for number in [1, 2, 10] {
        sandbox.write(
            format!("book/Part 2/Chapter {number}.mp3"),
            mp3(&[("TIT2", &format!("c{number}"))]),
        );
    }
    for (name, number) in [("a", "2"), ("b", "1")] {
        sandbox.write(format!("book/Part 10/{name}.mp3"), mp3(&[("TIT2", name), ("TRCK", number)]));
    }
    assert_eq!(titles(&sandbox.json("pack book --in-order")), ["c1", "c2", "c10", "b", "a"]);
}

#[test]
fn a_playlist_keeps_its_repeats_and_names_what_does_not_fit() {
    let sandbox = Sandbox::holding("list.m3u", "b.mp3\na.mp3\nb.mp3\nc.mp3");
    for name in ["a", "b", "c"] {
        sandbox.write(format!("{name}.mp3"), song("Gulls", "Tide", name));
    }
    sandbox
        .run("pack list.m3u --in-order --discs 1 --max-tracks 3")
        .exits(0, &["left out Gulls - c"]);
    assert_eq!(titles(&sandbox.plan()), ["b", "a", "b"]);
}

#[test]
fn what_would_change_the_order_is_refused() {
    let sandbox = Sandbox::holding("songs.csv", catalogue(5));
    for flags in ["--theme genre", "--order year", "--algo nff", "--discs 1 --prefer rating:5"] {
        sandbox.run(&format!("pack songs.csv --in-order {flags}")).exits(2, &["--in-order"]);
    }
    sandbox.run("compare songs.csv --in-order").exits(2, &["--in-order"]);
}
