//! A stick loses no song by surprise, and only what has changed is written.

use std::collections::BTreeSet;
use std::fs;

use crate::support::audio::{recording, sine, wav};
use crate::support::json::*;
use crate::support::*;

const EXPORT: &str = "export --as folder --out stick";

fn add_songs(sandbox: &Sandbox, numbers: std::ops::Range<usize>) {
    for song in numbers {
        sandbox.write(
            format!("m/{}/{song:02}.mp3", song / 3),
            recording(song, "Gulls", &format!("Album {}", song / 3), &format!("s{song:02}x")),
        );
    }
}

fn songs(sandbox: &Sandbox) -> Vec<String> {
    sandbox.files("stick").into_iter().filter(|name| name.ends_with(".mp3")).collect()
}

/// The stick holds just what a first export would write.
#[track_caller]
fn assert_as_new(sandbox: &Sandbox) {
    let _ = fs::remove_dir_all(sandbox.path("fresh"));
    sandbox.ok("export --as folder --out fresh");
    // The stick keeps the name that its folder got first.
    let [old, new] =
        ["stick", "fresh"].map(|out| sandbox.files(out)[0].split('/').next().unwrap().to_owned());
    let renamed = sandbox.files("stick").into_iter().map(|name| name.replace(&old, &new));
    assert_eq!(renamed.collect::<Vec<_>>(), sandbox.files("fresh"));
    for name in songs(sandbox) {
        let kept = sandbox.path("stick").join(&name);
        let fresh = sandbox.path("fresh").join(name.replace(&old, &new));
        assert!(fs::read(&kept).unwrap() == fs::read(&fresh).unwrap(), "{name}");
        assert_eq!(
            kept.metadata().unwrap().modified().ok(),
            fresh.metadata().unwrap().modified().ok()
        );
    }
    assert_has(&sandbox.ok(EXPORT), &["already there"]);
}

#[test]
fn a_library_that_fits_stays_whole_and_only_its_new_songs_are_written() {
    for flags in ["", "--whole-albums", "--in-order", "--convert mp3 --bitrate 64", "--name Car"] {
        let sandbox = Sandbox::new();
        add_songs(&sandbox, 3..14);
        sandbox.ok(&format!("pack m --stick 1GB {flags}"));
        sandbox.ok(EXPORT);
        add_songs(&sandbox, 0..1);
        assert_has(&sandbox.ok("pack --keep"), &["will add 1 track to the stick\n"]);
        let written = &sandbox.json(EXPORT)["written"];
        let is_song = |path: &&serde_json::Value| path.as_str().unwrap().ends_with(".mp3");
        assert_eq!(
            (list(written).iter().filter(is_song).count(), songs(&sandbox).len()),
            (1, 12),
            "{flags}"
        );
        assert_as_new(&sandbox);
    }
}

#[test]
fn the_next_selection_is_full_with_the_unheard_songs_first() {
    let sandbox = Sandbox::new();
    add_songs(&sandbox, 0..12);
    sandbox.ok("pack m --stick 16MB --max-tracks 8");
    sandbox.ok("pack --keep");
    let [past, present] =
        [0, 1].map(|disc| BTreeSet::from_iter(titles_by_disc(&sandbox.plan()).remove(disc)));
    assert_eq!((present.len(), present.difference(&past).count()), (8, 4));
    assert_eq!(sandbox.plan()["version"], 4);

    // An edit means the present selection, also for a song of the past one.
    let (leaving, coming) = (present.intersection(&past).next(), past.difference(&present).next());
    sandbox.ok(&format!("edit --drop {} --add {}", leaving.unwrap(), coming.unwrap()));
    let discs = titles_by_disc(&sandbox.plan());
    assert!(discs[1].contains(coming.unwrap()) && BTreeSet::from_iter(discs[0].clone()) == past);
    sandbox.ok("verify");
}

#[test]
fn named_plans_share_a_stick_and_bad_names_are_refused() {
    let sandbox = Sandbox::new();
    add_songs(&sandbox, 0..6);
    for (name, album) in [("Gym", 0), ("Dinner", 1), ("Gym", 0)] {
        sandbox.ok(&format!("pack m/{album} --stick 1GB --name {name}"));
        sandbox.ok(EXPORT);
    }
    let in_folder = |name: &str| songs(&sandbox).iter().filter(|it| it.starts_with(name)).count();
    assert_eq!((in_folder("Gym/"), in_folder("Dinner/")), (3, 3));
    assert!(sandbox.path("stick/Gym/Gym.m3u").is_file());
    for name in ["", "a/b", "CON", ".."] {
        sandbox.run(&format!("{EXPORT} --name={name}")).exits(2, &["--name"]);
    }
}

#[test]
fn playlists_stay_playlists_and_share_their_songs() {
    let sandbox = Sandbox::new();
    add_songs(&sandbox, 0..3);
    sandbox.write("Drive.m3u", "m/0/00.mp3\nm/0/01.mp3\n");
    sandbox.write("Sleep.m3u", "m/0/02.mp3\nm/0/00.mp3\n");
    sandbox.ok("pack Drive.m3u Sleep.m3u --stick 1GB");
    sandbox.ok(EXPORT);
    assert_eq!(songs(&sandbox).len(), 3);
    assert_eq!(column(&sandbox.scan("stick/disc-01/Sleep.m3u"), "title"), ["s02x", "s00x"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_person_is_asked_before_songs_go() {
    if tools::lacks(&["script"]) {
        return;
    }
    let sandbox = Sandbox::new();
    add_songs(&sandbox, 0..4);
    sandbox.ok("pack m/0 --stick 1GB");
    sandbox.ok(EXPORT);
    sandbox.ok("pack m/1 --stick 1GB");
    for (answer, left) in [("n\n", 3), ("y\n", 1)] {
        let run = Run::of(sandbox.at_a_terminal(EXPORT).write_stdin(answer));
        assert_has(&run.out, &["This removes 3 songs", "--name"]);
        assert_eq!(songs(&sandbox).len(), left);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_person_is_asked_before_another_book_takes_the_same_names() {
    if tools::lacks(&["script"]) {
        return;
    }
    for medium in ["--stick stick", "--capacity 1GB"] {
        let sandbox = Sandbox::new();
        fs::create_dir(sandbox.path("stick")).unwrap();
        for (book, chapter) in [(0, 1), (0, 2), (1, 1), (1, 2)] {
            let (album, title) = (format!("Book {book}"), format!("Chapter {chapter}"));
            let audio = recording(2 * book + chapter, "Ann Tern", &album, &title);
            sandbox.write(format!("{book}/{chapter}.mp3"), audio);
        }
        let export_at_a_terminal = || Run::of(sandbox.at_a_terminal(EXPORT).write_stdin("n\n")).out;
        sandbox.ok(&format!("pack 0 {medium} --in-order"));
        sandbox.ok(EXPORT);

        // The same book in another folder loses nothing.
        fs::rename(sandbox.path("0"), sandbox.path("moved")).unwrap();
        sandbox.ok(&format!("pack moved {medium} --in-order"));
        assert!(!export_at_a_terminal().contains("This removes"), "{medium}");

        let summary = sandbox.ok(&format!("pack 1 {medium} --in-order"));
        assert_eq!(summary.contains("and remove 2"), medium.contains("stick"), "{summary}");
        assert_has(&export_at_a_terminal(), &["This removes 2 songs"]);
        assert!(
            sandbox.read(format!("stick/{}", songs(&sandbox)[0])) == sandbox.read("moved/1.mp3")
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_refill_that_is_killed_anywhere_is_finished_by_the_next() {
    if tools::lacks(&["strace"]) {
        return;
    }
    for step in (1..30).step_by(2) {
        let sandbox = Sandbox::new();
        add_songs(&sandbox, 1..6);
        sandbox.ok("pack m --stick 1GB --convert mp3 --bitrate 64 --order source");
        sandbox.ok(EXPORT);
        sandbox.write("stick/disc-01/notes.txt", "mine");
        add_songs(&sandbox, 0..1);
        sandbox.ok("pack m --stick 1GB --convert mp3 --bitrate 64 --order source --where ^s03x");
        let kill = format!("inject=rename,renameat,renameat2:signal=KILL:when={step}");
        Run::of(
            sandbox
                .outside("strace")
                .args(["-fo", "/dev/null", "-e", &kill, PROGRAM])
                .args(EXPORT.split(' ')),
        );
        sandbox.ok(EXPORT);
        fs::remove_file(sandbox.path("stick/disc-01/notes.txt")).unwrap();
        assert_as_new(&sandbox);
    }
}

#[test]
fn a_failed_refill_leaves_the_earlier_songs() {
    let sandbox = Sandbox::new();
    add_songs(&sandbox, 0..3);
    sandbox.ok("pack m --stick 1GB");
    sandbox.ok(EXPORT);
    let before = songs(&sandbox);
    // The file is longer than this plan says, which shows only while it is converted.
    sandbox.write("short.wav", wav(44_100, 2, &sine(44_100, 2, 1.0, 0.1)));
    let mut plan = sandbox.json("pack short.wav --stick 1GB --convert mp3");
    plan["discs"][0]["tracks"][0]["seconds"] = 0.2.into();
    plan["discs"][0]["tracks"][0]["convert"]["bytes"] = 9000.into();
    sandbox.write("false.json", plan.to_string());
    sandbox
        .run("export false.json --as folder --out stick --yes")
        .exits(1, &["longer than planned"]);
    assert_eq!(songs(&sandbox), before);
}

#[test]
fn files_that_macos_adds_beside_ours_are_removed() {
    let sandbox = Sandbox::new();
    add_songs(&sandbox, 0..1);
    sandbox.ok("pack m --stick 1GB");
    sandbox.ok(EXPORT);
    let doubles = ["disc-01/._001 Gulls - s00x.mp3", "._disc-01", "._mine"];
    for name in doubles {
        sandbox.write(format!("stick/{name}"), [0, 5, 0x16, 7, 0]);
    }
    sandbox.ok(EXPORT);
    assert_eq!(doubles.map(|name| sandbox.path("stick").join(name).exists()), [false, false, true]);
}

#[test]
fn a_file_of_4_gib_is_skipped_only_on_fat32() {
    let sandbox =
        Sandbox::holding("t.csv", "path,bytes\n/m/short.mp3,4000000\n/m/long.wav,4400000000\n");
    let skipped =
        |size: &str| list(&sandbox.json(&format!("pack t.csv --stick {size}"))["skipped"]).len();
    assert_eq!((skipped("16GB"), skipped("64GB")), (1, 0));
}

#[test]
fn an_archive_does_not_change_with_the_live_playlist() {
    let sandbox = Sandbox::packed("--cd 80min");
    sandbox.ok("edit --title Summer");
    sandbox.ok(&format!("edit --drop {}", titles(&sandbox.plan())[0].split(' ').next().unwrap()));
    let archived = sandbox.text("mixtapes/previous/2/disc-04.m3u8");
    sandbox.write("mixtapes/disc-04.m3u8", "mine");
    assert_eq!(sandbox.text("mixtapes/previous/2/disc-04.m3u8"), archived);
}

/// A release has written `tests/sticks/stick-RELEASE`, with one song copied and one converted.
#[cfg(target_os = "linux")]
fn stored_by(release: &str) -> Sandbox {
    let folder = format!("stick-{release}");
    let sandbox = Sandbox::with(&format!("tests/sticks/{folder}"));
    for entry in fs::read_dir(sandbox.path(folder)).unwrap().flatten() {
        fs::rename(entry.path(), sandbox.path(entry.file_name())).unwrap();
    }
    sandbox
}

#[cfg(target_os = "linux")]
#[test]
fn a_disc_that_an_earlier_release_has_burned_stays_burned() {
    let sandbox = stored_by("0.4");
    add_songs(&sandbox, 0..1);
    sandbox.ok("pack m --keep discs --out later");
    assert_eq!(
        crate::support::json::rows(list(&sandbox.json("show later")["tracks"]), "disc burned"),
        ["1|true", "2|false", "3|false"]
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_stick_of_an_earlier_release_is_refilled_without_writing_its_songs_again() {
    ["0.3", "0.4"].map(stored_by).into_iter().for_each(assert_refilled_in_place);
}

#[cfg(target_os = "linux")]
fn assert_refilled_in_place(sandbox: Sandbox) {
    add_songs(&sandbox, 0..1);
    // The manifest knows its sources by absolute paths, and this one leads to any working directory.
    let mut table = "path\n".to_owned();
    for name in sandbox.files("m") {
        let file = fs::File::options().write(true).open(sandbox.path("m").join(&name)).unwrap();
        file.set_modified(std::time::UNIX_EPOCH + std::time::Duration::from_secs(1_700_000_000))
            .unwrap();
        table += &format!("/proc/self/cwd/m/{name}\n");
    }
    sandbox.write("t.csv", table);
    sandbox.ok("pack t.csv --stick 1GB --convert mp3 --order source");
    let report = sandbox.json(EXPORT);
    assert_eq!(
        sorted(column(&sandbox.scan("stick/disc-01/disc-01.m3u"), "title")),
        ["Copied", "Encoded", "s00x"]
    );
    assert_eq!(report["unchanged"], 2, "{report}");
}

#[test]
fn a_new_album_alone_comes_with_the_command_that_keeps_the_old_songs() {
    let sandbox = Sandbox::new();
    add_songs(&sandbox, 0..9);
    sandbox.ok("pack m/0 m/1 --stick 1GB");
    sandbox.ok(EXPORT);
    let run = sandbox.run("pack m/2 --keep").exits(0, &["replace the stick's earlier ones"]);
    sandbox.follow_advice(&run.err);
    sandbox.ok(EXPORT);
    assert_eq!(songs(&sandbox).len(), 9);
    assert_eq!(sandbox.run("pack m --keep").exits(0, &[]).err, "");
}
