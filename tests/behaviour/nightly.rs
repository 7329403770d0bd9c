//! Playlists that scripts make, and what a script can tell of a run.

use crate::support::audio::{hiss, song, wav};
use crate::support::json::{column, discs, list, number, rows, titles_by_disc};
use crate::support::{Sandbox, catalogue};
use std::collections::BTreeSet;

const HOUR: &str = "pack songs.csv --capacity 60min --discs 1";

fn with_songs(songs: usize) -> Sandbox {
    Sandbox::holding("songs.csv", catalogue(songs))
}

#[test]
fn out_names_one_playlist_and_touches_nothing_else() {
    let sandbox = with_songs(200);
    sandbox.write("lists/other.m3u", "mine");
    for seed in [1, 2] {
        sandbox.ok(&format!("{HOUR} --seed {seed} --out lists/Hour.PLS --path-map /music=/nas"));
    }
    assert_eq!(sandbox.files("lists"), ["Hour.PLS", "other.m3u"]);
    assert!(sandbox.text("lists/Hour.PLS").starts_with("[playlist]\nFile1=/nas/"));
    assert!(!sandbox.path("mixtapes").exists());

    sandbox.run("pack songs.csv --capacity 60min --out all.m3u").exits(2, &["--discs 1"]);
    sandbox.run(&format!("{HOUR} --out hour.m3u --format xspf")).exits(2, &["--format"]);
    sandbox.ok(HOUR);
    sandbox.run("pack --keep --rotate --out hour.m3u").exits(2, &["must save its plan"]);
}

#[test]
fn a_playlist_is_never_written_over_its_own_source() {
    let sandbox = Sandbox::packed("--cd 80min");
    sandbox.ok("export --as playlists --disc 1 --out list.m3u");
    let before = sandbox.read("list.m3u");
    sandbox
        .run("pack list.m3u --cd 80min --seed 3 --out list.m3u")
        .exits(1, &["the plan is made from this file"]);
    assert_eq!(sandbox.read("list.m3u"), before);
}

#[test]
fn named_playlists_share_a_folder_night_after_night() {
    let sandbox = with_songs(200);
    let mut earlier = String::new();
    for night in 1..=2 {
        for name in ["Gym", "Car", "Bath"] {
            sandbox.ok(&format!("{HOUR} --name {name} --seed {night}"));
        }
        let playlists: Vec<String> = sandbox
            .files("mixtapes")
            .into_iter()
            .filter(|it| !it.starts_with("previous"))
            .collect();
        assert_eq!(playlists, ["Bath.m3u8", "Car.m3u8", "Gym.m3u8", "plan.json"]);
        assert_ne!(std::mem::replace(&mut earlier, sandbox.text("mixtapes/Gym.m3u8")), earlier);
    }
    sandbox.run("pack --keep --name Gym").exits(2, &["another name"]);
}

#[test]
fn a_shortfall_is_a_warning_with_its_cause_and_fails_strict() {
    let sandbox = with_songs(20);
    for (flags, warning) in [
        ("--capacity 10min --discs 30", "and not 30, since the choice has only 20 tracks"),
        ("--capacity 60min --discs 1", "full, since a playlist takes only 1 track of each album"),
    ] {
        let pack = format!("pack songs.csv {flags} --quiet");
        sandbox.run(&format!("{pack} --strict")).exits(1, &[warning]);
        assert_eq!(column(list(&sandbox.json(&pack)["warnings"]), "kind"), ["shortfall"]);
    }
    assert!(!sandbox.path("mixtapes").exists());
    assert_eq!(
        sandbox.run("pack songs.csv --capacity 10min --discs 2 --strict").exits(0, &[]).err,
        ""
    );
}

#[test]
fn an_error_is_json_of_a_kind_that_the_schema_has() {
    let sandbox = with_songs(20);
    let schema =
        jsonschema::validator_for(&serde_json::from_str(&sandbox.ok("schema error")).unwrap())
            .unwrap();
    for (command, status, kind) in [
        ("pack nowhere", 1, "read"),
        ("pack songs.csv --where title:absent", 1, "no_tracks"),
        ("pack songs.csv --cd floppy", 2, "usage"),
        ("pack songs.csv --discs 9 --strict", 1, "strict"),
        ("show songs.csv", 1, "input"),
    ] {
        let run = sandbox.run(&format!("{command} --json")).exits(status, &["error: "]);
        let json: serde_json::Value = serde_json::from_str(&run.out).unwrap();
        assert!(schema.is_valid(&json) && json["error"]["kind"] == kind, "{command}: {json}");
    }
}

#[test]
fn mpds_paths_are_found_in_the_music_folder_and_in_its_cue_sheets() {
    let sandbox = Sandbox::holding("music/Live/all.wav", wav(8000, 1, &hiss(15 * 8000)));
    let part = |number: usize| {
        format!(
            "TRACK 0{number} AUDIO\nTITLE \"Part {number}\"\nINDEX 01 00:{:02}:00\n",
            5 * number - 5
        )
    };
    sandbox.write(
        "music/Live/all.cue",
        format!("TITLE \"Live\"\nFILE \"all.wav\" WAVE\n{}", [1, 2, 3].map(part).concat()),
    );
    sandbox.write("music/Ebb/x.mp3", song("Terns", "Ebb", "Noon"));
    let lines = "Live/all.cue/track0003\nEbb/x.mp3\nLive/all.cue/track0001\n";
    for (list, text) in [
        ("a.m3u", lines.to_owned()),
        ("a.txt", lines.to_owned()),
        ("a.csv", format!("path\n{lines}")),
    ] {
        sandbox.write(format!("state/{list}"), text);
        let tracks = sandbox.scan(&format!("state/{list} --match music"));
        assert_eq!(column(&tracks, "title"), ["Part 3", "Noon", "Part 1"], "{list}");
    }
    assert_eq!(
        rows(&sandbox.scan("music/Live/all.cue/track0002"), "title start seconds"),
        ["Part 2|5|5"]
    );
    sandbox.run("scan music/Live/all.cue/track0004").exits(1, &["no track 4"]);
}

#[test]
fn relative_paths_that_lead_nowhere_are_not_written_in_silence() {
    let sandbox = Sandbox::holding("songs.csv", catalogue(200).replace("/music/", ""));
    sandbox.run(&format!("{HOUR} --out - --quiet")).exits(0, &["lead nowhere", "--match"]);
}

#[cfg(unix)]
#[test]
fn a_playlist_for_mpd_has_bare_paths_and_a_relative_one_no_scheme() {
    let sandbox = Sandbox::holding("Re:Zero/a.mp3", song("Gulls", "Tide", "Dusk"));
    let playlist = |flags: &str| sandbox.ok(&format!("pack Re:Zero --out - {flags}"));
    assert_eq!(playlist("--path-map Re:Zero="), "#EXTM3U\na.mp3\n");
    assert!(playlist("--relative").ends_with("Gulls - Dusk\n./Re:Zero/a.mp3\n"));
}

#[cfg(unix)]
#[test]
fn bash_completes_a_folder_with_a_space() {
    let sandbox = Sandbox::holding("My Music/a.mp3", "");
    let ask = r#"COMP_WORDS=(mixtape pack --match My); COMP_CWORD=3; _mixtape mixtape My --match; printf "%s\n" "${COMPREPLY[@]}""#;
    sandbox.write("ask.sh", sandbox.ok("completions bash") + ask);
    assert_eq!(crate::support::Run::of(sandbox.outside("bash").arg("ask.sh")).ok(), "My Music\n");
}

/// The titles of each night's selection.
fn nights(sandbox: &Sandbox, count: usize, flags: &str) -> Vec<Vec<String>> {
    let night = |_| {
        sandbox.ok(&format!("pack songs.csv --discs 1 --keep --rotate --format json {flags}"));
        titles_by_disc(&sandbox.plan()).pop().unwrap()
    };
    (0..count).map(night).collect()
}

#[test]
fn every_night_is_a_full_and_new_mix_and_no_song_starves() {
    // One band has a fifth of the songs, and its name is in their titles.
    let row = |song: usize| {
        let band = if song < 60 { 0 } else { song / 6 };
        format!(
            "Band {band}: {song},Band {band},Album {} x,{}\n",
            song / 3,
            120 + song * 7919 % 180
        )
    };
    let sandbox = Sandbox::holding(
        "songs.csv",
        "title,artist,album,seconds\n".to_owned() + &(0..300).map(row).collect::<String>(),
    );
    let mut earlier: Vec<Vec<String>> = Vec::new();
    for _ in 0..45 {
        let night = nights(&sandbox, 1, "--capacity 60min").remove(0);
        assert!(number(&discs(&sandbox.plan()).last().unwrap()["used"]) >= 0.95 * 3_600_000.0);
        assert!(
            night.iter().filter(|title| title.starts_with("Band 0:")).count() <= 4,
            "{night:?}"
        );
        let shared =
            |other: &Vec<String>| night.iter().filter(|title| other.contains(title)).count();
        assert!(earlier.iter().all(|other| 2 * shared(other) <= night.len()), "{night:?}");
        assert_eq!(earlier.iter().rev().take(8).map(shared).sum::<usize>(), 0, "{night:?}");
        earlier.push(night);
    }
    for round in earlier.windows(26) {
        assert_eq!(round.iter().flatten().collect::<BTreeSet<_>>().len(), 300);
    }
    assert!(discs(&sandbox.plan()).len() < 26);
}

#[test]
fn a_rotation_reaches_every_song_that_fits_however_it_is_split() {
    let songs = "title,artist,album,track number,minutes\na,X,Tide,1,20\nb,X,Ebb,1,20\nc,X,Fog,1,15\nd,X,Long,1,25\ne,X,Long,2,25\nf,X,Long,3,25\n";
    for (flags, reached) in [
        ("--tape C60", "abcdef"),
        ("--tape C60 --in-order", "abcdef"),
        ("--capacity 60min --in-order --whole-albums", "abcdef"),
        ("--capacity 60min --whole-albums", "abc"),
    ] {
        let played = nights(&Sandbox::holding("songs.csv", songs), 10, flags);
        for half in played.chunks(5) {
            assert_eq!(
                half.concat().into_iter().collect::<BTreeSet<_>>().into_iter().collect::<String>(),
                reached,
                "{flags}"
            );
        }
    }
}

#[test]
fn a_choice_from_piped_paths_is_written_without_a_word_about_the_rest() {
    let sandbox = Sandbox::with("examples/albums");
    sandbox.write(
        "paths.txt",
        sandbox.files("albums").iter().map(|name| format!("albums/{name}\n")).collect::<String>(),
    );
    assert_eq!(
        sandbox.run("pack paths.txt --capacity 20min --discs 1 --out mix.m3u8").exits(0, &[]).err,
        ""
    );
}
