//! Tags and durations of files that are odd, mislabelled or damaged.

use mixtape::{Medium, PackOptions, Silent, Sources};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::Value;

use crate::support::audio::*;
use crate::support::json::{column, list, number, rows, tracks};
use crate::support::{Sandbox, cases, fixture};

const TAGS: Tags = &[("TIT2", "Title"), ("TPE1", "Artist"), ("TALB", "Album")];

/// The first of the example library's files with this extension.
fn example(extension: &str) -> Vec<u8> {
    let sandbox = Sandbox::with("examples/music");
    let name = sandbox.files("music").into_iter().find(|name| name.ends_with(extension));
    sandbox.read(format!("music/{}", name.unwrap()))
}

/// The one file as it stands in a plan for an audio disc.
#[track_caller]
fn packed(name: &str, content: &[u8]) -> Value {
    let sandbox = Sandbox::new();
    sandbox.write(format!("music/folder/{name}"), content);
    tracks(&sandbox.json("pack music --cd 80min")).remove(0)
}

#[track_caller]
fn assert_lasts(track: &Value, seconds: f64) {
    assert!((number(&track["seconds"]) - seconds).abs() <= 0.15, "not {seconds} s: {track}");
}

fn tags(track: Value) -> String {
    rows(&[track], "title artist album").remove(0)
}

#[test]
fn every_format_gives_its_tags_and_duration() {
    for name in [
        "tone.aiff",
        "tone.opus",
        "tone.spx",
        "tone.wv",
        "flac-in-ogg.oga",
        "surround.m4a",
        "fragmented.m4a",
    ] {
        let track = packed(name, &fixture(name));
        assert_lasts(&track, 1.5);
        assert_eq!(rows(&[track], "title album"), ["Tone|Fixtures"], "{name}");
    }
    let examples = Sandbox::with("examples/music").scan("music");
    for field in ["title", "artist", "album", "seconds"] {
        assert!(!column(&examples, field).contains(&String::new()), "{field}");
    }
}

#[test]
fn raw_aac_monkeys_audio_and_musepack_give_their_tags_and_duration() {
    let tag = ape_tag(&[("Title", "Title"), ("Artist", "Artist"), ("Album", "Album")]);
    let descriptor = words([3990, 52, 24, 0, 0, 1000, 0, 0, 0, 0, 0, 0]);
    let header = words([2000, 44_100, 44_100, 3, 16 | 2 << 16, 44_100]);
    let ape = [&b"MAC "[..], &descriptor, &header, &[0; 1000], &tag].concat();
    let musepack = [&b"MP+\x07"[..], &words([115, 0, 0, 0, 0, 0]), &[0; 1000], &tag].concat();
    let aac = [id3v2(TAGS), fixture("tone.aac").repeat(2)].concat();
    for (name, content) in [("a.aac", aac), ("a.ape", ape), ("a.mpc", musepack)] {
        let track = packed(name, &content);
        assert_lasts(&track, 3.0);
        assert_eq!(tags(track), "Title|Artist|Album");
    }
}

#[test]
fn an_mp3_is_timed_by_its_frames_and_not_by_its_header() {
    let whole = mp3_with_header(30.0);
    let cases = [
        ([mp3_frames(1.0, 320), mp3_frames(29.0, 32)].concat(), 30.0),
        ([mp3_frames(1.0, 32), mp3_frames(29.0, 320)].concat(), 30.0),
        ([&whole[..], &id3v2(TAGS), &mp3_with_header(10.0)].concat(), 40.0),
        (whole[..whole.len() / 3].to_vec(), 10.0),
    ];
    for (content, seconds) in cases {
        assert_lasts(&packed("a.mp3", &content), seconds);
        let sandbox = Sandbox::new();
        sandbox.write("a.mp3", content);
        assert_lasts(&sandbox.scan("a.mp3")[0], seconds);
    }
}

#[test]
fn an_mp2_is_timed_even_at_a_bit_rate_that_the_standard_forbids() {
    // At 48 kHz a frame lasts 24 ms: mono and stereo at 384 kbit/s, and stereo at 48.
    for (rates, mode, bytes) in [(0xe4, 0xc0, 1152), (0xe4, 0, 1152), (0x24, 0, 144)] {
        let frame = [&[0xff, 0xfd, rates, mode][..], &vec![0; bytes - 4]].concat();
        assert_eq!(packed("a.mp2", &[id3v2(TAGS), frame.repeat(250)].concat())["seconds"], 6.0);
    }
}

#[test]
fn a_flac_that_does_not_state_its_length_is_measured() {
    let mut flac = example(".flac");
    let seconds = number(&packed("a.flac", &flac)["seconds"]);
    // The count of samples, which an encoder that writes to a pipe leaves at 0.
    flac[22..26].fill(0);
    assert_lasts(&packed("a.flac", &flac), seconds);
}

#[test]
fn the_content_decides_the_format() {
    let opus = fixture("tone.opus");
    let flac = example(".flac");
    let facts = |name, content: &[u8]| rows(&[packed(name, content)], "title album seconds");
    assert_eq!(facts("a.ogg", &opus), facts("a.opus", &opus));
    assert_eq!(facts("a.MP3", &flac), facts("a.flac", &flac));
    assert_eq!(facts("a.flac", &[id3v2(&[]), flac.clone()].concat()), facts("a.flac", &flac));
}

#[test]
fn one_bad_frame_does_not_lose_the_track_or_its_album() {
    let picture = [&b"\0image/jpeg\0\x03\0"[..], &vec![0x55; 17 << 20]].concat();
    for bad in [id3v2_frame("TDRC", b"\x03last summer"), id3v2_frame("APIC", &picture)] {
        let tag = id3v2_of_frames(&[&bad, &id3v2(TAGS)[10..]].concat());
        let track = packed("a.mp3", &[tag, mp3_frames(5.0, 128)].concat());
        assert_lasts(&track, 5.0);
        assert_eq!(tags(track), "Title|Artist|Album");
    }
    let tag = id3v2_of_frames(&id3v2_frame("TIT2", b"\x03caf\xe9 \xff"));
    let track = packed("a.mp3", &[tag, mp3_frames(5.0, 128)].concat());
    assert_lasts(&track, 5.0);
    assert_eq!(track["group"], "music/folder");
}

#[test]
fn tags_are_merged_field_by_field_with_id3v1_last() {
    let file = |parts: &[Vec<u8>]| tags(packed("a.mp3", &parts.concat()));
    let audio = mp3_frames(1.0, 128);
    let old = id3v1("Old", "Old", "Old");
    assert_eq!(file(&[id3v2(&[("TIT2", " ")]), audio.clone(), old.clone()]), "Old|Old|Old");
    let ape = ape_tag(&[("Title", "Ape"), ("Artist", "Ape")]);
    assert_eq!(file(&[id3v2(&[("TIT2", "New")]), audio, ape, old]), "New|Ape|Old");
}

#[test]
fn formats_without_readable_tags_go_by_their_folder_with_one_warning() {
    let sandbox = Sandbox::new();
    let format = words([52, 0, 1, 0, 2, 2, 2_822_400, 1, 2_822_400 * 3 / 2, 0, 4096, 0]);
    sandbox.write(
        "music/x/1.dsf",
        [&b"DSD "[..], &words([28, 0, 80, 0, 0, 0]), b"fmt ", &format].concat(),
    );
    assert_lasts(&sandbox.scan("music")[0], 1.5);
    for (name, magic) in [("2.ac3", &b"\x0b\x77"[..]), ("3.tta", b"TTA1")] {
        sandbox.write(format!("music/x/{name}"), [magic, &[1; 60]].concat());
    }
    let run =
        sandbox.run("pack music --all").exits(0, &["2 files", "no tags were found in this format"]);
    assert_eq!(run.err.lines().count(), 1);
    assert_eq!(list(&sandbox.plan()["warnings"]).len(), 2);
    assert_eq!(column(&tracks(&sandbox.plan()), "group"), ["music/x"; 3]);
}

#[test]
fn bytes_that_look_like_mp3_frames_do_not_make_another_format_an_mp3() {
    let sandbox = Sandbox::new();
    sandbox.write("a.tta", [&b"TTA1"[..], &[1; 60], &mp3_frames(1.0, 128)].concat());
    sandbox.run("pack a.tta").exits(0, &["no tags were found in this format"]);
    assert_eq!(tags(packed("really an mp3.wma", &mp3(TAGS))), "Title|Artist|Album");
}

#[test]
fn a_file_without_audio_is_skipped_on_every_medium() {
    let sandbox = Sandbox::new();
    sandbox.write("music/good.mp3", mp3(TAGS));
    sandbox.write("music/page.mp3", "<html>Not found</html>");
    for medium in ["--cd 700MB", "--cd 80min", "--stick 1GB"] {
        sandbox
            .run(&format!("pack music {medium}"))
            .exits(0, &["skipped", "page.mp3: the file holds no audio"]);
        assert_eq!(tracks(&sandbox.plan()).len(), 1);
    }
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn a_damaged_file_is_still_a_track_of_known_size(
        name in select(Sandbox::with("tests/fixtures").files("fixtures")),
        edits in vec((0..400usize, any::<u8>()), 0..8),
        end in any::<Index>(),
    ) {
        let mut content = fixture(&name);
        edits.into_iter().for_each(|(place, byte)| content[place] = byte);
        content.truncate(1 + end.index(2 * content.len()));
        let sandbox = Sandbox::new();
        let sources = Sources::new([sandbox.write(&name, &content)]);
        if let Ok(library) = mixtape::scan(&sources, &Silent) {
            prop_assert_eq!(library.tracks[0].bytes(), Some(content.len() as u64));
        }
        // Packing by time counts the frames. A file that cannot be timed is refused by its name.
        let mut options = PackOptions::default();
        options.medium = Medium::plain("1000h").ok();
        match mixtape::pack(&sources, options) {
            Ok(plan) => prop_assert_eq!(plan.discs[0].tracks[0].bytes(), Some(content.len() as u64)),
            Err(error) => prop_assert!(error.to_string().contains(&name), "{error}"),
        }
    }
}
