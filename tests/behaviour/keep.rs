//! `pack --keep`: what is burned stays as it is.

use std::fs;

use crate::support::audio::{recording, song};
use crate::support::json::{column, discs, rows, sorted, tracks};
use crate::support::{Sandbox, assert_has};

const KEEP: &str = "--keep mixtapes/plan.json";

#[test]
fn new_tracks_go_onto_new_discs() {
    let sandbox = Sandbox::packed("--cd 80min --seed 3");
    let before = sandbox.plan();
    for title in ["Dawn", "Dusk"] {
        sandbox.write(format!("music/new/{title}.mp3"), song("Gulls", "Low Tide", title));
    }
    fs::remove_file(&column(&tracks(&before), "path")[0]).unwrap();
    let parts = [
        "4 discs (1 track no longer in the library)\nAdded    discs 5 to 6, with 2 tracks",
        "is the fewest for the new tracks",
    ];
    assert_has(&sandbox.ok(&format!("pack music {KEEP}")), &parts);

    let after = sandbox.plan();
    assert_eq!(discs(&after)[..4], *discs(&before));
    assert_eq!(column(discs(&after), "number"), ["1", "2", "3", "4", "5", "6"]);
    assert_eq!((&after["lower_bound"], &after["medium"]), (&6.into(), &before["medium"]));
    assert_eq!(sorted(column(&tracks(&after)[15..], "title")), ["Dawn", "Dusk"]);
}

#[test]
fn a_moved_and_renamed_library_is_recognised() {
    let sandbox = Sandbox::packed("--cd 80min --seed 3");
    let before = rows(&tracks(&sandbox.plan()), "title group size");
    for (index, name) in sandbox.files("music").iter().enumerate() {
        let extension = name.rsplit('.').next().unwrap();
        sandbox.write(format!("moved/{index}.{extension}"), sandbox.read(format!("music/{name}")));
    }
    fs::remove_dir_all(sandbox.path("music")).unwrap();
    assert_has(
        &sandbox.ok(&format!("pack moved {KEEP}")),
        &["Kept     4 discs (15 tracks found in a new place)"],
    );
    assert_eq!(rows(&tracks(&sandbox.plan()), "title group size"), before);
    sandbox.ok("verify mixtapes/plan.json");
}

#[test]
fn a_retagged_track_is_not_new_and_a_second_copy_only_on_request() {
    let sandbox = Sandbox::new();
    sandbox.write("music/1.mp3", song("Gulls", "Low Tide", "Dwan"));
    sandbox.write("music/2.mp3", song("Terns", "Shore", "Dusk"));
    sandbox.ok("pack music");
    sandbox.write("music/1.mp3", song("The Gulls", "Low Tide", "Dawn"));
    sandbox.write("music/0.mp3", song("Terns", "Shore", "Dusk"));
    assert_has(
        &sandbox.ok(&format!("pack music {KEEP}")),
        &["Kept     1 disc", "a copy of another track"],
    );
    assert_has(
        &sandbox.ok(&format!("pack music {KEEP} --all")),
        &["Kept     1 disc", "with 1 track"],
    );
    assert!(column(&tracks(&sandbox.plan()), "path")[2].ends_with("0.mp3"));
}

#[test]
fn settings_that_the_kept_discs_would_break_are_refused() {
    let sandbox = Sandbox::packed("--cd 80min --seed 3");
    for flags in ["--cd 700MB", "--max-tracks 2", "--gap 0"] {
        sandbox
            .run(&format!("pack music {KEEP} {flags}"))
            .exits(1, &["do not suit these settings"]);
    }
}

#[test]
fn other_music_under_an_old_path_or_name_is_new() {
    let sandbox = Sandbox::holding("music/track01.mp3", recording(1, "", "", ""));
    sandbox.ok("pack music");
    sandbox.write("music/track01.mp3", recording(2, "", "", ""));
    assert_has(
        &sandbox.ok(&format!("pack music {KEEP}")),
        &["1 track no longer in the library", "disc 2, with 1 track"],
    );

    sandbox.write("a.csv", "name,group,size\nbackup,north,3\nlogs,north,1");
    sandbox.write("b.csv", "name,group,size\nbackup,south,7\nlogs,north,1");
    sandbox.ok("pack a.csv --capacity 10");
    assert_has(&sandbox.ok(&format!("pack b.csv {KEEP}")), &["1 item no longer in", "with 1 item"]);
}

#[test]
fn kept_discs_must_obey_another_grouping_too() {
    let sandbox = Sandbox::holding("music/1.mp3", song("Gulls", "Tide", "Dusk"));
    sandbox.write("music/2.mp3", song("Gulls", "Ebb", "Dawn"));
    sandbox.ok("pack music");
    let regroup = format!("pack music {KEEP} --group-by artist");
    sandbox.run(&regroup).exits(1, &["2 tracks of the artist \"Gulls\""]);
    let plan = sandbox.json(&format!("{regroup} --max-per-album 2"));
    assert_eq!(column(&tracks(&plan), "group"), ["Gulls", "Gulls"]);
}

#[test]
fn runs_at_the_same_time_each_add_their_disc() {
    let rows = (0..3000).map(|n| format!("Song {n},Band {n},Album {n} x,{}\n", 150 + n % 200));
    let table = format!("title,artist,album,seconds\n{}", rows.collect::<String>());
    let sandbox = Sandbox::holding("list.csv", table);
    sandbox.ok("pack list.csv --cd 80min --discs 1");
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| sandbox.ok(&format!("pack list.csv --discs 1 {KEEP}")));
        }
    });
    assert_eq!(discs(&sandbox.plan()).len(), 5);
}

#[test]
fn playlists_that_stay_the_same_are_not_archived_again() {
    let sandbox = Sandbox::packed("");
    sandbox.write("music/new.mp3", song("Gulls", "Low Tide", "Dawn"));
    sandbox.ok(&format!("pack music {KEEP}"));
    assert_eq!(sandbox.files("mixtapes/previous"), ["1/.superseded", "1/plan.json"]);
}
