//! Tags and headers as old programs wrote them.

use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
};

use crate::support::audio::{
    id3v1, id3v2, id3v2_frame, id3v2_of_frames, mp3_frames, sine, song, wav, words,
};
use crate::support::json::{column, list, rows, sorted};
use crate::support::{Sandbox, fixture, tools};

const NAMES: &str = "title artist album";

/// An MP3 whose tags claim to be Latin-1. `names` are joined by `|`.
fn legacy(encoding: &'static Encoding, names: &str) -> Vec<u8> {
    let frame = |(name, text)| id3v2_frame(name, &[&[0], &encoding.encode(text).0[..]].concat());
    let frames = ["TIT2", "TPE1", "TALB"].into_iter().zip(names.split('|')).flat_map(frame);
    [id3v2_of_frames(&frames.collect::<Vec<_>>()), mp3_frames(1.0, 32)].concat()
}

#[test]
fn each_folder_gets_its_own_code_page_and_true_latin_1_stays() {
    let folders = [
        (WINDOWS_1251, "Первый снег|Фонарщики|Зимняя дорога"),
        (SHIFT_JIS, "はじめての雪|灯台守たち|冬の散歩道"),
        (GBK, "第一场雪的时候|灯塔乐队|我们的冬天"),
        (BIG5, "第一場雪的時候|燈塔樂隊|我們的冬天"),
        (EUC_KR, "첫눈 오는 날|등대지기|겨울 이야기"),
        (WINDOWS_1252, "Première neige|Les Étoiles filantes|Ça gèle à Noël"),
    ];
    let sandbox = Sandbox::new();
    for (index, (encoding, names)) in folders.iter().enumerate() {
        sandbox.write(format!("m/{index}/a.mp3"), legacy(encoding, names));
    }
    let scan = sandbox.json("scan m");
    assert_eq!(rows(list(&scan["tracks"]), NAMES), folders.map(|(_, names)| names));
    assert!(scan["warnings"].to_string().contains("--encoding"));
    assert_eq!(sandbox.run("scan m/5").err, "");
}

#[test]
fn a_named_code_page_beats_the_guess() {
    let sandbox = Sandbox::holding("m/a.mp3", legacy(WINDOWS_1250, "Večer|Majáky|Sníh"));
    assert_eq!(rows(&sandbox.scan("m --encoding windows-1250"), NAMES), ["Večer|Majáky|Sníh"]);
}

#[test]
fn broken_and_doubled_tags_give_what_they_can() {
    let audio = mp3_frames(1.0, 32);
    let cut_short = id3v2_of_frames(&id3v2_frame("TIT2", b"\x01\xff\xfeF\0r\0o\0s\0t\0\0"));
    let sandbox = Sandbox::holding("m/1.mp3", [&cut_short[..], &audio].concat());
    let first = id3v2(&[("TIT2", "Thaw")]);
    let second = id3v2(&[("TIT2", "Old"), ("TALB", "Ice")]);
    sandbox.write("m/2.mp3", [first, second, audio, id3v1("Older", "Skaters", "")].concat());
    assert_eq!(rows(&sandbox.scan("m"), NAMES), ["Frost||", "Thaw|Skaters|Ice"]);
}

#[test]
fn wav_wma_and_matroska_have_tags() {
    let mut tagged = wav(8_000, 1, &sine(8_000, 1, 1.0, 0.5));
    tagged.extend([&b"LIST"[..], &words([18]), b"INFOINAM", &words([6]), b"No\xebl\0\0"].concat());
    let length = words([tagged.len() - 8]);
    tagged[4..8].copy_from_slice(&length);
    let sandbox = Sandbox::holding("m/a.wav", tagged);
    sandbox.write("m/b.wma", fixture("tone.wma"));
    sandbox.write("m/c.mka", fixture("tone.mka"));
    assert_eq!(
        rows(&sandbox.scan("m"), "title album"),
        ["Noël|", "Tone|Fixtures", "Tone|Fixtures"]
    );
}

#[test]
fn control_characters_reach_neither_terminal_nor_table() {
    let sandbox = Sandbox::holding("m/a.mp3", song("A\x1b[2J", "B\u{9b}", "C\x07D"));
    assert!(!sandbox.ok("scan m").contains(['\x1b', '\u{9b}', '\x07']));
}

#[test]
fn discs_with_subtitles_and_folders_named_after_media_are_one_album() {
    let sandbox = Sandbox::new();
    sandbox.write("m/a/1.mp3", song("Skaters", "Rink (Disc 1): Laps", "One"));
    sandbox.write("m/b/1.mp3", song("Skaters", "Rink (Disc 2): Falls", "Two"));
    sandbox.write("m/Pond/Vinyl 01/1.mp3", mp3_frames(1.0, 32));
    sandbox.write("m/Pond/Vinyl 02/1.mp3", mp3_frames(1.0, 32));
    let mut groups = sorted(column(&sandbox.scan("m"), "group"));
    groups.dedup();
    assert!(groups.len() == 2 && !groups[0].is_empty(), "{groups:?}");
}

#[test]
fn durations_are_right_in_rare_containers() {
    if tools::lacks(&["ffmpeg"]) {
        return;
    }
    let mut unclosed = wav(44_100, 2, &sine(44_100, 2, 3.0, 0.5));
    let sandbox = Sandbox::holding("a.wav", &unclosed);
    unclosed[40..44].fill(0);
    sandbox.write("m/unclosed.wav", unclosed);
    sandbox.write("m/piped.wav", sandbox.ffmpeg("-i a.wav -f wav -"));
    let kinds = [
        "-rf64 always m/rf64.wav",
        "m/a.w64",
        "-c:a adpcm_ima_qt m/a.aiff",
        "m/a.ac3",
        "m/a.tta",
        "-c:a libmp3lame m/mp3.wav",
    ];
    sandbox.ffmpeg(&format!("-i a.wav {}", kinds.join(" ")));
    let scanned = sandbox.scan("m");
    assert_eq!(scanned.len(), 8);
    for track in scanned {
        assert!(track["seconds"].as_f64().is_some_and(|it| (3.0..3.2).contains(&it)), "{track}");
    }
}
