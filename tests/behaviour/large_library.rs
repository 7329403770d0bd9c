//! How much of a library is read, and what happens when its drive is slow or goes away.
#![cfg(target_os = "linux")]

use serde_json::Value;

use crate::support::audio::{id3v2, mp3_frames};
use crate::support::json::{column, fill, number, tracks};
use crate::support::{PROGRAM, Run, Sandbox, assert_has, tools};

const NOISE: &str = "-f lavfi -i anoisesrc=r=44100:a=0.2:seed=1 -ac 2";
const FORMATS: [(&str, &str); 8] = [
    ("vbr.mp3", "-q:a 0 -compression_level 9"),
    ("bare.mp3", "-b:a 256k -write_xing 0 -compression_level 9"),
    ("a.flac", "-sample_fmt s16"),
    ("a.m4a", "-b:a 256k -aac_coder fast"),
    ("alac.m4a", "-c:a alac"),
    ("a.ogg", "-q:a 8 -bitexact"),
    ("a.opus", "-b:a 256k -compression_level 0 -page_duration 200000 -bitexact"),
    ("a.aiff", ""),
];

/// The plan, and how many bytes were read to make it.
fn pack_and_count(sandbox: &Sandbox, arguments: &str) -> (Value, f64) {
    let script = format!("\"$0\" pack {arguments} --json && grep rchar /proc/$$/io >&2");
    let run = Run::of(sandbox.outside("sh").args(["-c", &script, PROGRAM])).exits(0, &["rchar"]);
    (serde_json::from_str(&run.out).unwrap(), bytes_read(&run))
}

/// From the line `rchar: N` that ends standard error.
fn bytes_read(run: &Run) -> f64 {
    run.err.rsplit(' ').next().unwrap().trim().parse().unwrap()
}

fn seconds(plan: &Value) -> f64 {
    number(&tracks(plan)[0]["seconds"])
}

#[test]
fn a_true_header_is_believed_and_a_joined_or_cut_file_is_counted() {
    if tools::lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::new();
    for (name, flags) in FORMATS {
        sandbox.ffmpeg(&format!("{NOISE} -t 40.3 {flags} {name}"));
        let whole = sandbox.read(name);
        let (plan, read) = pack_and_count(&sandbox, &format!("{name} --cd 80min"));
        assert!(read < 0.25 * whole.len() as f64, "{name}: {read} of {} bytes", whole.len());
        let padding = if name == "bare.mp3" { 0.06 } else { 0.002 };
        assert!((seconds(&plan) - 40.3).abs() <= padding, "{name}: {}", seconds(&plan));

        if name.ends_with("m4a") || name.ends_with("aiff") {
            continue;
        }
        sandbox.write(name, &whole[..whole.len() / 2]);
        let cut = seconds(&sandbox.json(&format!("pack {name} --cd 80min --all")));
        assert!((19.0..21.0).contains(&cut), "half of {name}: {cut}");
        if name.ends_with("mp3") {
            sandbox.write(name, whole.repeat(2));
            let joined = seconds(&sandbox.json(&format!("pack {name} --cd 80min")));
            assert!((80.5..80.8).contains(&joined), "{name} twice: {joined}");
        }
    }
}

#[test]
fn a_false_count_of_frames_is_not_believed() {
    if tools::lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::new();
    for (name, flags) in [FORMATS[0], FORMATS[2]] {
        sandbox.ffmpeg(&format!("{NOISE} -t 20 {flags} {name}"));
        let mut bytes = sandbox.read(name);
        let xing = bytes[..200].windows(4).position(|mark| mark == b"Xing");
        let count = &mut bytes[xing.map_or(22, |at| at + 8)..][..4];
        let half = u32::from_be_bytes(count.try_into().unwrap()) / 2;
        count.copy_from_slice(&half.to_be_bytes());
        sandbox.write(name, bytes);
        let length = seconds(&sandbox.json(&format!("pack {name} --cd 80min")));
        assert!((19.9..20.1).contains(&length), "{name}: {length}");
    }
}

/// Songs of 20 to 50 s without headers, whose first frames suggest a third or three times that.
fn misleading_library(songs: usize) -> (Sandbox, f64) {
    let sandbox = Sandbox::new();
    let mut bytes = 0;
    for song in 0..songs {
        let title = format!("{song:03}");
        let tags = id3v2(&[("TIT2", &title), ("TALB", &format!("Album {}", song / 2))]);
        let opening = mp3_frames(1.0, if song % 2 == 0 { 320 } else { 32 });
        let file = [tags, opening, mp3_frames(19.0 + (song * 7 % 31) as f64, 128)].concat();
        bytes += file.len();
        sandbox.write(format!("m/{title}.mp3"), file);
    }
    (sandbox, bytes as f64)
}

#[test]
fn only_tracks_with_a_chance_are_counted_and_the_cache_changes_nothing() {
    let (sandbox, size) = misleading_library(200);
    let choices =
        ["--discs 1", "--discs 1 --in-order", "--discs 1 --whole-albums", "--where title:01"];
    let command = |choice: &str| format!("m --cd 5min {choice}");
    let first =
        choices.map(|choice| pack_and_count(&sandbox, &format!("{} --no-cache", command(choice))));
    let truth = tracks(&sandbox.json("pack m --cd 5min --in-order"));
    for (choice, (plan, read)) in choices.into_iter().zip(first) {
        assert!(read < 0.3 * size, "{choice} read {read} of {size} bytes");
        assert_eq!(sandbox.json(&format!("pack {}", command(choice))), plan, "{choice}");
        for (title, track) in column(&tracks(&plan), "title").iter().zip(tracks(&plan)) {
            assert_eq!(track["seconds"], truth[title.parse::<usize>().unwrap()]["seconds"]);
        }
        if choice.contains("--discs") {
            assert!(fill(&plan) > if choice == "--discs 1" { 0.97 } else { 0.8 }, "{choice}");
            assert_eq!(number(&plan["left_out"]) as usize + tracks(&plan).len(), 200);
        }
    }
}

#[test]
fn a_rotation_in_order_takes_all_that_fits_though_headers_mislead() {
    let (sandbox, _) = misleading_library(60);
    for medium in ["--cd 3min", "--cd 4min", "--cd 5min", "--cd 5min --whole-albums"] {
        let first_disc = |flags: &str| {
            let plan = sandbox.json(&format!("pack m {medium} --discs 1 --in-order {flags}"));
            column(&tracks(&plan), "title")
        };
        assert_eq!(first_disc("--keep --rotate"), first_disc(""), "{medium}");
    }
}

#[test]
fn a_kept_track_is_recognised_though_its_header_misleads() {
    let (sandbox, _) = misleading_library(30);
    for _ in 0..3 {
        sandbox.ok("pack m --cd 3min --discs 1 --keep");
    }
    let mut titles = column(&tracks(&sandbox.plan()), "title");
    let count = titles.len();
    titles.sort();
    titles.dedup();
    assert_eq!((titles.len(), &sandbox.plan()["kept"]["gone"]), (count, &0.into()));
}

/// Runs `pack` with something happening to the calls on the last songs, as strace describes it.
fn pack_with_injection(sandbox: &Sandbox, injection: &str) -> Run {
    let mut strace = sandbox.outside("strace");
    strace.args(["-f", "-o", "/dev/null", "-e", &format!("inject={injection}")]);
    for song in 36..40 {
        strace.arg("-P").arg(sandbox.path(format!("m/{song:03}.mp3")));
    }
    Run::of(strace.args([PROGRAM, "pack", "m", "--cd", "80min"]))
}

#[test]
fn a_drive_that_goes_away_is_an_error_and_leaves_nothing_false_in_the_cache() {
    if tools::lacks(&["strace"]) {
        return;
    }
    for injection in
        ["openat:error=ESTALE", "statx:error=EHOSTDOWN", "pread64:error=EIO", "read:error=ENOTCONN"]
    {
        let (sandbox, _) = misleading_library(40);
        let run =
            pack_with_injection(&sandbox, injection).exits(1, &["the drive stopped answering"]);
        assert_has(&run.err, &["m/03"]);
        assert!(sandbox.files("mixtapes").is_empty());
        assert_eq!(sandbox.json("pack m --cd 80min"), sandbox.json("pack m --cd 80min --no-cache"));
    }
}

#[test]
fn what_was_counted_before_ctrl_c_is_in_the_cache() {
    if tools::lacks(&["strace"]) {
        return;
    }
    let (sandbox, size) = misleading_library(40);
    let script = "strace -f -o /dev/null -e inject=read:signal=INT:when=1 -P \"$1\" \
                  \"$0\" pack m --cd 80min; status=$?; grep rchar /proc/$$/io >&2; exit $status";
    let mut shell = sandbox.outside("sh");
    shell
        .env("RAYON_NUM_THREADS", "1")
        .args(["-c", script, PROGRAM])
        .arg(sandbox.path("m/030.mp3"));
    let before = bytes_read(&Run::of(&mut shell).exits(130, &["stopped", "rchar"]));
    let (_, after) = pack_and_count(&sandbox, "m --cd 80min");
    let (_, at_once) = pack_and_count(&sandbox, "m --cd 80min --no-cache");

    // Which songs came before the signal depends on the threads, but none may be counted twice.
    assert!(after < size, "{after} of {size} bytes were read again");
    assert!(before + after < 1.05 * at_once, "{before} and {after} bytes, against {at_once}");
}
