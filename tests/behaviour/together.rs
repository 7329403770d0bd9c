//! Where `edit`, `--keep` and `verify` meet the ways to split.

use std::fs;

use serde_json::Value;

use crate::support::audio::recording;
use crate::support::json::*;
use crate::support::*;

/// The albums are called A, B and so on, and have tracks of these minutes, called `A1x` and so on.
fn albums(minutes: &[&[usize]]) -> Sandbox {
    let mut table = "path,title,artist,album,track,seconds\n".to_owned();
    for (album, lengths) in ('A'..).zip(minutes) {
        for (number, length) in (1..).zip(*lengths) {
            table += &format!(
                "/m/{album}/{number}.mp3,{album}{number}x,Gulls,{album},{number},{}\n",
                60 * length
            );
        }
    }
    Sandbox::holding("t.csv", table)
}

fn music() -> Sandbox {
    let sandbox = Sandbox::new();
    for song in 0..9 {
        sandbox.write(
            format!("m/{}/{song}.mp3", song / 3),
            recording(song, "Gulls", &format!("Album {}", song / 3), &format!("s{song}x")),
        );
    }
    sandbox
}

fn layout(plan: &Value) -> String {
    titles_by_disc(plan)
        .iter()
        .map(|disc| disc.concat().replace('x', ""))
        .collect::<Vec<_>>()
        .join(" ")
}

fn reverse_playlist(sandbox: &Sandbox) -> Vec<String> {
    let text = sandbox.text("mixtapes/disc-01.m3u8");
    let lines: Vec<&str> = text.lines().rev().filter(|line| !line.starts_with('#')).collect();
    sandbox.write("mixtapes/disc-01.m3u8", lines.join("\n"));
    titles(&sandbox.plan()).into_iter().rev().collect()
}

#[test]
fn a_track_that_is_put_back_takes_its_place() {
    for flags in ["--whole-albums", "--in-order", "--whole-albums --in-order"] {
        let sandbox = albums(&[&[5, 5, 5], &[7, 2, 7]]);
        sandbox.ok(&format!("pack t.csv --capacity 20min {flags}"));
        sandbox.ok("edit --drop B2x");
        assert_eq!(sandbox.run("edit --add B2x").exits(0, &[]).err, "");
        assert_eq!(layout(&sandbox.plan()), "A1A2A3 B1B2B3", "{flags}");
    }
}

#[test]
fn a_track_that_was_never_planned_finds_its_place_in_the_order() {
    let sandbox = albums(&[&[5, 5, 5]]);
    sandbox.ok("pack t.csv --capacity 20min --in-order --where ^A2x");
    sandbox.ok("edit --add A2x");
    assert_eq!(
        (layout(&sandbox.plan()).as_str(), &sandbox.plan()["rules"]["in_order"]),
        ("A1A2A3", &true.into())
    );
}

#[test]
fn an_edit_that_breaks_a_rule_says_so_and_drops_the_claim() {
    for (flag, rule) in [("--whole-albums", "whole_albums"), ("--in-order", "in_order")] {
        for edit in ["--first A2x", "--add B2x --disc 1"] {
            let sandbox = albums(&[&[5, 5, 5], &[7, 2, 7]]);
            sandbox.ok(&format!("pack t.csv --capacity 20min {flag}"));
            sandbox.run(&format!("edit {edit}")).exits(0, &["no longer keeps"]);
            assert!(sandbox.plan()["rules"][rule].is_null(), "{flag} {edit}");
        }
    }
}

#[test]
fn a_false_claim_fails_verify_and_still_exports() {
    for flag in ["--whole-albums", "--in-order"] {
        let sandbox = music();
        let mut plan = sandbox.json(&format!("pack m --capacity 60min {flag}"));
        plan["discs"][0]["tracks"].as_array_mut().unwrap().swap(1, 4);
        sandbox.write("false.json", plan.to_string());
        sandbox.run("verify false.json").exits(1, &[]);
        sandbox
            .run("export false.json --as playlists --out out")
            .exits(0, &["breaks one of its own rules"]);
    }
}

#[test]
fn whole_albums_on_cassettes_keep_their_limit_and_play_through() {
    let sandbox = albums(&[&[10], &[20, 20, 15], &[15]]);
    sandbox
        .run("pack t.csv --tape C90 --whole-albums --max-per-album 2")
        .exits(2, &["--max-per-album"]);
    for seed in 0..4 {
        assert_has(
            &layout(&sandbox.json(&format!("pack t.csv --tape C90 --whole-albums --seed {seed}"))),
            &["B1B2B3"],
        );
    }
}

#[test]
fn an_album_that_is_cut_off_gets_a_warning() {
    let command = "pack t.csv --capacity 20min --whole-albums --in-order --discs 1";
    albums(&[&[5], &[8, 8, 8, 8]]).run(command).exits(0, &["only the beginning of \"Gulls - B\""]);
}

#[test]
fn moved_music_keeps_its_covers_and_is_not_doubled() {
    let sandbox = music();
    sandbox.write("m/0/cover.jpg", "picture");
    sandbox.ok("pack m --whole-albums");
    fs::rename(sandbox.path("m"), sandbox.path("n")).unwrap();
    sandbox.ok("edit --add n/1/4.mp3");
    assert_eq!(titles(&sandbox.plan()).len(), 9);
    sandbox.ok("pack n --keep");
    sandbox.ok("export --as folder --out out");
    assert!(sandbox.files("out").iter().any(|name| name.ends_with("cover.jpg")));
}

#[test]
fn a_changed_playlist_is_never_overwritten_and_the_advice_works() {
    for command in ["edit --title Summer", "pack --keep"] {
        let sandbox = music();
        sandbox.ok("pack m --cd 80min --discs 1");
        let wanted = reverse_playlist(&sandbox);
        sandbox.follow_advice(&sandbox.run(command).exits(1, &["--from-playlists"]).err);
        sandbox.ok(command);
        assert_eq!(titles_by_disc(&sandbox.plan())[0], wanted);
    }
}

#[test]
fn keep_writes_the_formats_of_its_plan() {
    for (flags, files) in [
        ("--format pls --relative", "disc-01.pls disc-02.pls plan.json"),
        ("--format json", "plan.json"),
    ] {
        let sandbox = music();
        sandbox.ok(&format!("pack m --cd 80min --discs 1 {flags}"));
        sandbox.ok("pack --keep --out next");
        assert_eq!(sandbox.files("next").join(" "), files);
        assert!(!files.contains("pls") || sandbox.text("next/disc-02.pls").contains("=../m/"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_killed_run_is_finished_by_running_it_again() {
    if tools::lacks(&["strace"]) {
        return;
    }
    for command in ["edit --from-playlists", "pack m --cd 80min --seed 3"] {
        let results = (1..7).chain([99]).map(|step| {
            let sandbox = music();
            sandbox.ok("pack m --cd 80min --discs 1");
            if command.starts_with("edit") {
                reverse_playlist(&sandbox);
            }
            let kill = format!("inject=rename,renameat,renameat2:signal=KILL:when={step}");
            let mut strace = sandbox.outside("strace");
            Run::of(
                strace.args(["-fo", "/dev/null", "-e", &kill, PROGRAM]).args(command.split(' ')),
            );
            sandbox.ok(command);
            (titles(&sandbox.plan()), sandbox.files("mixtapes"))
        });
        let results: Vec<_> = results.collect();
        assert!(results.iter().all(|result| *result == results[6]), "{command}: {results:?}");
    }
}
