//! `--convert mp3`: sizes that hold, judged by mpg123, mp3val and ffmpeg.

use std::fs;

use proptest::prelude::*;
use proptest::sample::select;

use crate::support::audio::{hiss, level_of, mp3_frames, samples_of, sine, wav};
use crate::support::json::{column, discs, number, rows, sorted, tracks};
use crate::support::{Run, Sandbox, assert_has, cases, tools};

const EXPORT: &str = "export mixtapes/plan.json --out out --as";

/// The MP3s of the exported folders, in the order of the plan's tracks.
fn exported(sandbox: &Sandbox) -> Vec<String> {
    let mp3s = sandbox.files("out").into_iter().filter(|name| name.ends_with(".mp3"));
    mp3s.map(|name| format!("out/{name}")).collect()
}

fn decoded(sandbox: &Sandbox, file: &str) -> Vec<i16> {
    fs::copy(sandbox.path(file), sandbox.path("judged.mp3")).unwrap();
    samples_of(&sandbox.ffmpeg("-xerror -i judged.mp3 -f s16le -"))
}

proptest! {
    #![proptest_config(cases(20))]

    #[test]
    fn no_file_and_no_image_exceeds_its_plan(
        frames in 1..30_000_usize,
        rate in select(&[8_000, 22_050, 44_100, 48_000, 96_000][..]),
        channels in select(&[1, 2, 6][..]),
        kbps in select(&[32, 56, 96, 128, 192, 256, 320][..]),
        title in "[a-zé中😀]{1,900}",
    ) {
        let sandbox = Sandbox::holding("a.wav", wav(rate, channels, &hiss(frames.max(200) * channels)));
        sandbox.write("list.csv", format!("path,title,artist\na.wav,{title},{title}"));
        sandbox.ok(&format!("pack list.csv --convert mp3 --bitrate {kbps}"));
        sandbox.ok(&format!("{EXPORT} folder"));
        let plan = sandbox.plan();
        let planned = number(&tracks(&plan)[0]["convert"]["bytes"]) as usize;
        let written = sandbox.read(&exported(&sandbox)[0]).len();
        prop_assert!(written <= planned && planned - written <= 4000, "{written} of {planned}");
        sandbox.ok(&format!("{EXPORT} iso"));
        prop_assert!(sandbox.read("out/disc-01.iso").len() as f64 <= number(&discs(&plan)[0]["used"]));
    }
}

#[test]
fn other_programs_find_the_exact_length_and_the_right_channels() {
    if tools::lacks(&["ffmpeg", "mpg123", "mp3val", "lame"]) {
        return;
    }
    for encoder in ["builtin", "lame"] {
        let sandbox = Sandbox::holding("a.wav", wav(44_100, 2, &sine(44_100, 2, 1.23, 0.5)));
        sandbox.ok("pack a.wav --convert mp3");
        sandbox.ok(&format!("{EXPORT} folder --encoder {encoder}"));
        let by_ffmpeg = decoded(&sandbox, &exported(&sandbox)[0]);
        let mpg123 = sandbox.outside("mpg123").args(["-q", "-s", "judged.mp3"]).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&mpg123.stderr), "", "{encoder}");
        for samples in [by_ffmpeg, samples_of(&mpg123.stdout)] {
            assert_eq!(samples.len(), sine(44_100, 2, 1.23, 0.5).len(), "{encoder}");
            assert!(level_of(440.0, &samples, 0) > 0.45 && level_of(440.0, &samples, 1) < 0.01);
            assert!(level_of(880.0, &samples, 1) > 0.45 && level_of(880.0, &samples, 0) < 0.01);
        }
        let verdict = Run::of(sandbox.outside("mp3val").arg("judged.mp3")).ok();
        assert!(!verdict.contains("WARNING") && !verdict.contains("ERROR"), "{encoder}: {verdict}");
    }
}

#[test]
fn every_format_is_converted_with_its_tags_and_a_second_export_has_nothing_to_do() {
    let sandbox = Sandbox::packed("--convert mp3 --max-per-album auto");

    sandbox.ok(&format!("{EXPORT} folder"));
    assert_eq!(exported(&sandbox).len(), 15);
    let names = |source: &str| sorted(rows(&sandbox.scan(source), "artist album title"));
    assert_eq!(names("out/disc-01"), names("music"));
    assert_has(&sandbox.ok(&format!("{EXPORT} folder")), &["17 files already there"]);
}

#[test]
fn an_mp3_is_copied_unless_a_given_bit_rate_saves_a_tenth() {
    let sandbox = Sandbox::holding("m/dense.mp3", mp3_frames(20.0, 320));
    sandbox.write("m/light.mp3", mp3_frames(20.0, 128));
    let converted = |flags: &str| {
        let mut tracks = tracks(&sandbox.json(&format!("pack m --convert mp3 {flags}")));
        tracks.retain(|track| track["convert"].is_object());
        column(&tracks, "path")
    };
    assert_eq!(converted(""), [""; 0]);
    assert!(matches!(&converted("--bitrate 128")[..], [only] if only.ends_with("dense.mp3")));
}

#[test]
fn the_bit_rate_can_be_the_highest_that_fits() {
    // Five hours take 360 MB at 160 kbit/s, and 432 MB at 192.
    let rows = (0..60).map(|track| format!("Song {track},Band {track},299.5\n"));
    let sandbox =
        Sandbox::holding("a.csv", format!("title,artist,seconds\n{}", rows.collect::<String>()));
    let pack =
        |capacity: &str| format!("pack a.csv --capacity {capacity} --convert mp3 --bitrate auto");
    let plan = sandbox.json(&format!("{} --discs 1", pack("400MB")));
    assert_eq!((tracks(&plan).len(), &tracks(&plan)[0]["convert"]["kbps"]), (60, &160.into()));
    sandbox.run(&format!("{} --discs 1", pack("100MB"))).exits(1, &["96", "3 "]);
    sandbox.run(&pack("400MB")).exits(2, &["--discs"]);
    sandbox.run("pack a.csv --cd 80min --convert mp3").exits(2, &["--convert"]);
}

#[test]
fn normalizing_evens_out_copied_and_converted_tracks() {
    if tools::lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::holding("m/quiet.wav", wav(44_100, 2, &sine(44_100, 2, 3.0, 0.05)));
    sandbox.write("loud.wav", wav(44_100, 2, &sine(44_100, 2, 3.0, 0.9)));
    sandbox.ffmpeg("-i loud.wav m/loud.mp3");
    let original = sandbox.read("m/loud.mp3");
    sandbox.ok("pack m --convert mp3");
    sandbox.ok(&format!("{EXPORT} folder --normalize"));
    let files = exported(&sandbox);
    let levels: Vec<_> =
        files.iter().map(|it| level_of(440.0, &decoded(&sandbox, it), 0)).collect();
    assert!((20.0 * (levels[0] / levels[1]).log10()).abs() < 1.0, "{levels:?}");
    let copy = files.iter().find(|name| name.contains("loud")).unwrap();
    assert_eq!(sandbox.read(copy).len(), original.len());
    assert_eq!(sandbox.read("m/loud.mp3"), original);
}

#[test]
fn the_summary_counts_what_a_car_may_not_play() {
    let sandbox = Sandbox::with("examples/music");
    assert_has(&sandbox.ok("pack music"), &["11 tracks are not MP3", "--convert mp3"]);
    let rows: String = (0..300).map(|track| format!("{track}.mp3,100000,9\n")).collect();
    sandbox.write("many.csv", format!("path,bytes,seconds\n{rows}"));
    assert_has(&sandbox.ok("pack many.csv"), &["--max-tracks 255"]);
}

#[test]
fn the_summary_speaks_of_converting_only_where_a_track_is_new() {
    let sandbox = Sandbox::with("examples/music");
    assert_has(&sandbox.ok("pack music --convert mp3"), &["Convert  11 tracks"]);
    let again = sandbox.ok("pack music --keep mixtapes");
    assert!(again.contains("Kept     4 discs") && !again.contains("Convert"), "{again}");
}

#[test]
fn a_missing_lame_is_named_before_any_work() {
    let sandbox = Sandbox::packed("--convert mp3");
    let mut export = sandbox.command(&format!("{EXPORT} folder --encoder lame"));
    Run::of(export.env("PATH", "")).exits(1, &["lame", "install"]);
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_fussy_player_finds_numbers_rising_times_and_an_m3u() {
    let sandbox = Sandbox::with("examples/music");
    assert_has(
        &sandbox.ok("pack music --convert mp3 --max-per-album auto"),
        &["the ID3v2.4 tags of 4 MP3s"],
    );
    sandbox.ok(&format!("{EXPORT} folder"));
    let files = exported(&sandbox);
    let times = files.iter().map(|file| sandbox.path(file).metadata().unwrap().modified().unwrap());
    assert!(times.is_sorted_by(|a, b| a < b));
    let listed = sandbox.text("out/disc-01/disc-01.m3u");
    assert!(listed.lines().map(|name| format!("out/disc-01/{name}")).eq(files.iter().cloned()));
    for (index, _) in
        tracks(&sandbox.plan()).iter().enumerate().filter(|(_, track)| track["convert"].is_object())
    {
        let number = (index + 1).to_string();
        let frame =
            [b"TRCK\0\0\0", &[number.len() as u8 + 1, 0, 0, 0][..], number.as_bytes()].concat();
        assert!(sandbox.read(&files[index]).windows(frame.len()).any(|it| it == frame), "{index}");
    }
}

#[test]
fn a_plan_without_room_for_a_track_number_gets_none() {
    let sandbox = Sandbox::holding("a.wav", wav(44_100, 2, &hiss(9000)));
    sandbox.ok("pack a.wav --convert mp3");
    let mut plan = sandbox.plan();
    let bytes = &mut plan["discs"][0]["tracks"][0]["convert"]["bytes"];
    *bytes = (bytes.as_u64().unwrap() - 17).into();
    sandbox.write("mixtapes/plan.json", plan.to_string());
    sandbox.ok(&format!("{EXPORT} folder"));
    assert!(!sandbox.read(&exported(&sandbox)[0]).windows(4).any(|it| it == b"TRCK"));
}
