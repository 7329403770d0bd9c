//! Lists of other programs keep their order and find the right files, and edits go by numbers.

use std::path::Path;

use crate::support::audio::song;
use crate::support::json::*;
use crate::support::*;

/// Each row is `artist,title,album,seconds`, and its file is called by its index.
fn owning(rows: &[&str]) -> Sandbox {
    let rows = rows.iter().enumerate().map(|(index, row)| format!("/music/{index}.mp3,{row}\n"));
    let table = "path,artist,title,album,seconds\n".to_owned() + &rows.collect::<String>();
    Sandbox::holding("own.csv", table)
}

/// The indices of the files that are found for a list, in its order.
fn found(sandbox: &Sandbox, name: &str, list: &str) -> String {
    sandbox.write(name, list);
    let plan = sandbox.json(&format!("pack {name} --match own.csv --cd 80min --in-order"));
    let stem = |path: &String| Path::new(path).file_stem().unwrap().to_string_lossy().into_owned();
    column(&tracks(&plan), "path").iter().map(stem).collect()
}

/// A library of Music with the songs 1 to 3, of which the list `Drive` has the last and the first.
fn apple_library(other_lists: &str) -> String {
    let song = |(id, title)| {
        format!(
            "<key>{id}</key><dict><key>Track ID</key><integer>{id}</integer><key>Name</key>\
             <string>{title}</string><key>Artist</key><string>Gulls</string><key>Total Time</key>\
             <integer>200000</integer><key>Track Type</key><string>Remote</string></dict>"
        )
    };
    let item = |id| format!("<dict><key>Track ID</key><integer>{id}</integer></dict>");
    format!(
        "<?xml version=\"1.0\"?><plist version=\"1.0\"><dict><key>Tracks</key><dict>{}</dict>\
         <key>Playlists</key><array>{other_lists}<dict><key>Name</key><string>Drive</string>\
         <key>Playlist Items</key><array>{}</array></dict></array></dict></plist>",
        [(1, "Dawn"), (2, "Noon"), (3, "Dusk")].map(song).concat(),
        [3, 1].map(item).concat()
    )
}

#[test]
fn one_list_of_an_apple_library_comes_out_in_its_order_with_its_cloud_songs() {
    let sandbox = owning(&["Gulls,Dawn,Tide,200", "Gulls,Noon,Tide,200", "Gulls,Dusk,Tide,200"]);
    let master = "<dict><key>Name</key><string>Library</string><key>Master</key><true/></dict>";
    sandbox.write("Library.xml", apple_library(master));
    let flags = "--match own.csv --where playlist:drive --cd 80min --in-order";
    assert_eq!(titles(&sandbox.json(&format!("pack Library.xml {flags}"))), ["Dusk", "Dawn"]);
    let misspelt = "pack Library.xml --where playlist:drvie --cd 80min";
    sandbox.run(misspelt).exits(1, &["streamed from the cloud", "--match"]);
    sandbox
        .run(&format!("{misspelt} --match own.csv"))
        .exits(1, &["the longest playlists are Drive"]);
}

#[test]
fn the_exports_of_streaming_services_are_read() {
    let sandbox = owning(&["Gulls,Dusk,Tide,200", "Terns,Noon,Ebb,180"]);
    let lists = [
        (
            "youtube.csv",
            "Song Title,Artist Name 1\nNoon (Official Video),TernsVEVO\nDusk,Gulls - Topic\n",
        ),
        (
            "spotify.json",
            r#"{"playlists": [{"name": "Drive", "items": [
                {"track": {"trackName": "Noon", "artistName": "Terns", "albumName": "Ebb"}},
                {"track": {"trackName": "Dusk", "artistName": "Gulls", "albumName": "Tide"}}]}]}"#,
        ),
        (
            "listenbrainz.jspf",
            r#"{"playlist": {"title": "Drive", "track": [
                {"title": "Noon", "creator": "Terns"}, {"title": "Dusk", "creator": "Gulls"}]}}"#,
        ),
        (
            "own-files.json",
            r#"{"playlists": [{"name": "Drive", "items": [
                {"track": null, "localTrack": {"uri": "spotify:local:::Terns+-+Noon:180"}},
                {"track": {"trackName": "Dusk", "artistName": "Gulls"}, "localTrack": null},
                {"track": null, "episode": {"episodeName": "Tides", "showName": "Sea Talk"}}]}]}"#,
        ),
        (
            "listens.jsonl",
            r#"{"listened_at": 2, "track_metadata": {"artist_name": "Terns", "track_name": "Noon"}}
               {"listened_at": 1, "track_metadata": {"artist_name": "Gulls", "track_name": "Dusk"}}"#,
        ),
        ("typed.txt", "1. Noon - Terns\n2. Dusk - Gulls\n"),
    ];
    for (name, list) in lists {
        assert_eq!(found(&sandbox, name, list), "10", "{name}");
    }
    sandbox.run("scan own-files.json --match own.csv").exits(0, &["skipped Tides", "Sea Talk"]);
}

#[test]
fn the_right_version_wins_over_a_similar_one() {
    let sandbox = owning(&[
        "Gulls,Dusk,Tide (Instrumentals),200",
        "Gulls,Dusk,Tide,200",
        "Terns,Noon (Explicit),Ebb,180",
        "Terns,Noon (Clean),Ebb,180",
        "Auk; Sea Orchestra,Suite,Suites,140",
        "Auk; Cliff Orchestra,Suite,Six Suites,142",
    ]);
    let list = "artist,title,album,seconds\nGulls,Dusk,Tide,200\nTerns,Noon (Clean),Ebb,180\n\
                Auk; Cliff Orchestra,Suite,Calm,140\n";
    assert_eq!(found(&sandbox, "list.csv", list), "135");
}

#[test]
fn a_near_miss_names_the_command_that_adds_it_and_later_runs_remember_that() {
    let sandbox = Sandbox::holding("list.txt", "Gulls - Duks\nGulls - Dawn\n");
    for title in ["Dawn", "Dusk"] {
        sandbox.write(format!("music/{title}.mp3"), song("Gulls", title, title));
    }
    let run = sandbox.run("pack list.txt --match music --cd 80min --in-order");
    assert_eq!(titles(&sandbox.plan()), ["Dawn"]);
    let command = run.err.split_once(": mixtape ").unwrap().1.lines().next().unwrap();
    sandbox.ok(&command.replace('"', ""));
    assert_eq!(sorted(titles(&sandbox.plan())), ["Dawn", "Dusk"]);
    assert!(list(&sandbox.json("pack --keep")["skipped"]).is_empty());
}

#[test]
fn edits_go_by_the_numbers_of_show_and_are_undone_one_by_one() {
    let sandbox = owning(&["A,Dawn,a,200", "B,Noon,b,200", "C,Dusk,c,200", "D,Night,d,200"]);
    sandbox.ok("pack own.csv --cd 80min --order source");
    let after = |command: &str| {
        sandbox.ok(command);
        titles(&sandbox.plan()).join(" ")
    };
    assert_eq!(after("edit --move 4 --to 2"), "Dawn Night Noon Dusk");
    assert_eq!(after("edit --drop 3"), "Dawn Night Dusk");
    assert_eq!(after("edit --undo"), "Dawn Night Noon Dusk");
    assert_eq!(after("edit --undo"), "Dawn Noon Dusk Night");
    sandbox.run("edit --undo").exits(1, &["undo"]);
    sandbox.run("edit --drop number:9").exits(1, &["mixtape show"]);
}

#[test]
fn speech_stays_out_of_a_random_mix_unless_it_is_asked_for() {
    let table = "title,album,genre,seconds\nDusk,Tide,Rock,200\nOne,Tale,Audiobook,300\n";
    let sandbox = Sandbox::holding("own.csv", table);
    let chosen = |flags: &str| {
        sorted(titles(&sandbox.json(&format!("pack own.csv --cd 80min --discs 1 {flags}"))))
    };
    assert_eq!(chosen(""), ["Dusk"]);
    assert_eq!(chosen("--where genre:audiobook"), ["One"]);
    assert_eq!(chosen("--prefer album:tale"), ["Dusk", "One"]);
    assert_eq!(chosen("--in-order"), ["Dusk", "One"]);
    assert_has(&sandbox.ok("pack own.csv --cd 80min --discs 1"), &["1 track (spoken word)"]);
    sandbox.ok("edit --refill");
    assert_eq!(titles(&sandbox.plan()), ["Dusk"]);
}
