//! Random histories of edits, `--keep` and exports lose no song, double none, and move only what is named.

use proptest::collection::vec;
use proptest::proptest;
use proptest::sample::select;

use crate::support::audio::recording;
use crate::support::json::*;
use crate::support::*;

const SONGS: usize = 24;
const MEDIA: &[&str] = &[
    "--cd 0.6min",
    "--tape C1",
    "--cd 0.65MB",
    "--cd 0.8MB --whole-albums",
    "--capacity 25s --in-order",
    "--tape C1 --whole-albums",
    "--tape C1 --in-order",
    "--cd 0.6min --whole-albums --in-order",
    "--cd 0.65MB --convert mp3 --bitrate 96",
    "--stick 0.9MB",
    "--stick 1.2MB --whole-albums",
    "--cd 0.6min --max-per-album auto",
];

fn title(song: usize) -> String {
    format!("s{:02}x", song % SONGS)
}

/// The disc of each track, in play order.
fn places(sandbox: &Sandbox) -> Vec<(String, String)> {
    let is_stick = sandbox.plan()["medium"]["kind"] == "stick";
    let shown = sandbox.json(if is_stick { "show --disc last" } else { "show" });
    let tracks = list(&shown["tracks"]);
    column(tracks, "title").into_iter().zip(column(tracks, "disc")).collect()
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn only_what_is_named_moves(medium in select(MEDIA), steps in vec((0..9, 0..SONGS, 1..3), 1..7)) {
        follow(medium, &steps);
    }
}

fn move_and_undo(sandbox: &Sandbox, title: &str, number: i32) {
    let before = places(sandbox);
    if sandbox.run(&format!("edit --move {title} --to {number}")).status == Some(0) {
        promises::assert_kept(&sandbox.plan());
    }
    if places(sandbox) != before {
        sandbox.ok("edit --undo");
    }
}

fn follow(medium: &str, steps: &[(i32, usize, i32)]) {
    let sandbox = Sandbox::new();
    for song in 0..SONGS {
        sandbox.write(
            format!("music/{song:02}.mp3"),
            recording(song * 2, "Gulls", &format!("Album {}", song / 3), &title(song)),
        );
    }
    sandbox.ok(&format!(
        "pack music {medium} {}",
        if medium.contains("stick") { "" } else { "--discs 2" }
    ));
    let mut dropped: Vec<String> = Vec::new();
    for &(kind, song, disc) in steps {
        let before = places(&sandbox);
        let named = match kind {
            2 => title(song),
            5 => dropped.last().cloned().unwrap_or_else(|| title(song)),
            _ => before[song % before.len()].0.clone(),
        };
        if kind == 8 {
            move_and_undo(&sandbox, &named, disc);
            assert_eq!(places(&sandbox), before);
            continue;
        }
        let command = match kind {
            0 => format!("edit --drop {named}"),
            1 => format!("edit --drop {named} --refill"),
            2 if medium.contains("stick") => format!("edit --add {named}"),
            2 => format!("edit --add {named} --disc {disc}"),
            3 => format!("edit --first {named}"),
            4 => format!("edit --last {named}"),
            5 => format!("edit --add {named}"),
            6 => "pack --keep".to_owned(),
            _ => "export --as folder --out out".to_owned(),
        };
        let run = sandbox.run(&command);
        let after = places(&sandbox);
        if run.status != Some(0) {
            assert!(run.status == Some(1) && kind < 6 && after == before, "{command}: {run:?}");
            continue;
        }
        match kind {
            0 | 1 => dropped.push(named.clone()),
            2 | 5 => dropped.retain(|it| *it != named),
            _ => {}
        }
        promises::assert_kept(&sandbox.plan());
        if kind == 6 && medium.contains("stick") {
            assert!(!after.iter().any(|place| dropped.contains(&place.0)), "{command}");
            continue;
        }
        let is_unnamed = |place: &&(String, String)| {
            place.0 != named && before.iter().any(|old| old.0 == place.0)
        };
        assert!(before.iter().filter(is_unnamed).eq(after.iter().filter(is_unnamed)), "{command}");
        let titles = sorted(after.into_iter().map(|place| place.0).collect());
        assert!(
            titles.is_sorted_by(|a, b| a < b) && !dropped.iter().any(|it| titles.contains(it)),
            "{command}"
        );
        assert_eq!(titles.contains(&named), kind > 1, "{command}");
        assert_eq!(sandbox.run("verify").exits(0, &[]).err, "");
    }
}
