//! `--match`

use crate::support::audio::song;
use crate::support::json::*;
use crate::support::*;

fn library() -> Sandbox {
    let sandbox = Sandbox::new();
    for (name, artist, title) in [
        ("a", "Gulls", "Don't Wait"),
        ("b", "Gulls", "Dusk (Live)"),
        ("c", "Terns", "Dusk"),
        ("d", "Björn & the Auks", "Noon (feat. Ann)"),
    ] {
        sandbox.write(format!("music/{name}.mp3"), song(artist, name, title));
    }
    sandbox
}

#[test]
fn every_kind_of_list_finds_its_files_and_names_what_is_missing() {
    let sandbox = library();
    for (name, text) in [
        (
            "list.csv",
            "Track Name,Artist Name(s),Duration (ms)\nNoon,\"Bjorn and The Auks,Ann\",1000\nDusk,Gulls,1000\nDon’t Wait - 2011 Remaster,Gulls,1000",
        ),
        ("list.txt", "Bjorn & The Auks - Noon\nGulls – Dusk\n\ngulls - dont wait"),
        ("web.txt", "Bjorn\u{a0}-\u{a0}Noon\nGulls\u{a0}– Dusk\nGulls\t-\tDon't\u{a0}Wait"),
        (
            "list.m3u",
            "#EXTINF:1,Björn - Noon\nE:\\x.mp3\nE:\\Gulls\\Tide\\02 Dusk.mp3\n/old/Gulls - Don't Wait.flac",
        ),
        (
            "list.pls",
            "[playlist]\nFile1=/x/1.mp3\nTitle1=Björn - Noon\nFile2=/x/2.mp3\nTitle2=Gulls - Dusk\nFile3=music/a.mp3",
        ),
    ] {
        sandbox.write(name, text);
        sandbox
            .run(&format!("pack {name} --match music --cd 80min --in-order"))
            .exits(0, &["skipped", "no file matches"]);
        let plan = sandbox.plan();
        assert_eq!(column(&tracks(&plan), "album"), ["d", "a"], "{name}");
        assert_eq!(list(&plan["skipped"]).len(), 1);
        assert_has(&sandbox.ok("verify"), &["is valid", "mixtape burn"]);
    }
    sandbox.run("pack list.txt").exits(1, &["--match"]);
}

#[test]
fn the_nearest_length_wins_and_then_the_better_copy() {
    let sandbox = Sandbox::holding(
        "own.csv",
        "path,artist,title,seconds,bytes\n/1.flac,A,T,209,9\n/2.mp3,A,T,200,9\n/3.flac,A,T,200.2,9",
    );
    sandbox.write("list.csv", "artist,title,seconds\nA,T,200");
    assert!(column(&sandbox.scan("list.csv --match own.csv"), "path")[0].ends_with("3.flac"));
}

#[test]
fn a_plan_without_files_is_not_called_ready() {
    let sandbox = Sandbox::holding("list.csv", "artist,title,album,seconds\nA,T,B,200");
    for command in ["pack list.csv --cd 80min", "verify"] {
        let run = sandbox.run(command).exits(0, &[]);
        assert_has(&(run.err + &run.out), &["no file for 1 track", "--match"]);
        assert!(!run.out.contains("sound") && !run.out.contains("mixtape burn"));
    }
}

#[test]
fn a_dead_path_finds_another_artists_song_only_with_its_album_or_length() {
    let sandbox = library();
    for (lines, is_found) in [
        ("/old/Auks/Tide/Dusk.mp3", false),
        ("/old/Auks - Tide/02 Dusk.mp3", false),
        ("/old/Compilations/c/02 Dusk.mp3", true),
        ("#EXTINF:1,Dusk\n/old/Downloads/Dusk.mp3", true),
    ] {
        sandbox.write("list.m3u", format!("music/a.mp3\n{lines}"));
        let plan = sandbox.json("pack list.m3u --match music --cd 80min --in-order");
        assert_eq!(column(&tracks(&plan), "artist").contains(&"Terns".into()), is_found, "{lines}");
    }
}

#[test]
fn a_title_is_found_in_two_scripts_and_after_its_composer_but_not_in_another_key() {
    let own = "path,artist,title\n/0.mp3,Gulls,夕暮れ (Dusk)\n/1.mp3,Ida Loon,Loon: Study No. 4\n\
               /2.mp3,Ida Loon,Prelude in C minor\n/3.mp3,Auks,Noon\n/4.mp3,Auks,Noon (2019 Version)\n";
    let sandbox = Sandbox::holding("own.csv", own);
    let wanted = "Gulls - Dusk\nIda Loon - Study No. 4\nIda Loon - Prelude in C# minor\nAuks - Noon - 2019 Version\n";
    sandbox.write("list.txt", wanted);
    let found = column(&sandbox.scan("list.txt --match own.csv"), "title");
    assert_eq!(found, ["夕暮れ (Dusk)", "Loon: Study No. 4", "Noon (2019 Version)"]);
}
