//! What `pack` says about its plan.

use crate::support::{Sandbox, assert_has};

fn summary(rows: impl Iterator<Item = String>, flags: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox.write("table.csv", format!("path,album,bytes\n{}", rows.collect::<String>()));
    sandbox.ok(&format!("pack table.csv {flags}"))
}

#[test]
fn it_fits_one_screen_for_500_discs() {
    let text = summary((0..500).map(|n| format!("{n}.mp3,Album {n} x,600000000\n")), "");
    assert!(text.lines().count() <= 8, "{text}");
    let parts = ["500 tracks from 500 albums", "optimal", "disc-001.m3u8 to disc-500.m3u8"];
    assert_has(&text, &parts);
}

#[test]
fn it_names_the_album_that_forces_the_count() {
    let rows = || (0..9).map(|n| format!("{n}.mp3,Box Set,1000000\n"));
    let parts = [
        "9 discs is the fewest with 1 track of each album on a disc, since the album \"Box Set\" has 9 tracks",
        "this is one album",
    ];
    assert_has(&summary(rows(), ""), &parts);
    assert_has(&summary(rows(), "--max-per-album 2"), &["5 discs of 700MB"]);
}

#[test]
fn it_says_how_many_discs_could_be_saved() {
    let rows = || (0..8).map(|n| format!("{n}.mp3,Album {} x,1000000\n", n / 2));
    assert_has(&summary(rows(), "--algo NNF"), &["5 discs", "at most 3 discs could be saved"]);
    assert_has(&summary(rows(), "--max-tracks 3"), &["3 discs", "a disc may hold only 3 tracks"]);
}

#[test]
fn a_playlist_of_so_many_minutes_has_no_next_step() {
    let sandbox = Sandbox::with("examples/albums");
    assert!(!sandbox.ok("pack albums --capacity 20min --discs 1").contains("Next"));
    assert!(!sandbox.ok("verify").contains("Next"));
    assert_has(&sandbox.ok("pack albums --capacity 1GB"), &["Next     mixtape export"]);
}
