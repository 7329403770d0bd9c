//! Albums that were ripped to one file.

use encoding_rs::{SHIFT_JIS, WINDOWS_1251};

use crate::support::audio::{hiss, id3v2, mp3_frames, samples_of, wav};
use crate::support::json::{column, discs, list, number, rows, tracks};
use crate::support::{Sandbox, assert_has, utf16};

const SHEET: &str = "REM DATE 1974\nPERFORMER \"Lamplighters\"\nTITLE \"Wick\"\n\
    FILE \"rip.wav\" WAVE\n\
    TRACK 01 AUDIO\nTITLE \"Match\"\nINDEX 01 00:00:00\n\
    TRACK 02 AUDIO\nTITLE \"Flame\"\nPERFORMER \"Moth\"\nINDEX 00 00:04:00\nINDEX 01 00:04:15\n\
    TRACK 03 AUDIO\nINDEX 01 00:09:00\n";
const FIELDS: &str = "title artist album year start seconds";
const TRACKS: [&str; 3] = [
    "Match|Lamplighters|Wick|1974|0|4.2",
    "Flame|Moth|Wick|1974|4.2|4.8",
    "Track 03|Lamplighters|Wick|1974|9|5",
];

fn rip(sheet: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::holding("m/rip.wav", wav(44_100, 2, &hiss(14 * 88_200)));
    sandbox.write("m/rip.cue", sheet);
    sandbox
}

#[test]
fn a_sheet_counts_however_it_is_reached_and_saved() {
    let renamed = SHEET.replace("rip.wav", r"C:\Rips\RIP.ape");
    let spellings =
        [SHEET.into(), utf16(SHEET), SHEET.replace('\n', "\r\n  ").into(), renamed.into()];
    for sheet in spellings {
        let sandbox = rip(sheet);
        for source in ["m", "m/rip.cue", "m m/rip.cue"] {
            assert_eq!(rows(&sandbox.scan(source), FIELDS), TRACKS, "{source}");
        }
    }
}

#[test]
fn a_legacy_code_page_is_guessed() {
    for (encoding, title) in [(WINDOWS_1251, "Огонёк в окне"), (SHIFT_JIS, "ろうそくの灯り")]
    {
        let sandbox = rip(encoding.encode(&SHEET.replace("Match", title)).0);
        assert_eq!(sandbox.scan("m")[0]["title"], title);
    }
}

#[test]
fn a_sheet_in_a_tag_counts_too() {
    let tag = id3v2(&[("TXXX", &format!("CUESHEET\0{SHEET}"))]);
    let sandbox = Sandbox::holding("m/rip.mp3", [tag, mp3_frames(14.0, 32)].concat());
    assert_eq!(rows(&sandbox.scan("m"), FIELDS)[..2], TRACKS[..2]);
}

#[test]
fn the_parts_go_onto_different_discs_and_join_up_again() {
    let sandbox = rip(SHEET);
    sandbox.run("pack m --cd 80min --format m3u8").exits(0, &["only in VLC"]);
    sandbox.ok("verify mixtapes/plan.json");
    sandbox.ok("export mixtapes/plan.json --as audio --out out");
    let plan = sandbox.plan();
    assert_eq!((discs(&plan).len(), &plan["version"]), (3, &2.into()));
    let mut by_start = discs(&plan).to_vec();
    by_start.sort_by_key(|disc| number(&disc["tracks"][0]["start"]) as u32);
    let image = |disc| samples_of(&sandbox.read(format!("out/disc-0{disc}.wav"))[44..]);
    let joined: Vec<_> = column(&by_start, "number").into_iter().flat_map(image).collect();
    assert!(joined == hiss(14 * 88_200));
    let playlist = sandbox.text(&format!("mixtapes/disc-0{}.m3u8", by_start[1]["number"]));
    assert_has(&playlist, &["start-time=4.2", "stop-time=9"]);
}

#[test]
fn a_data_disc_takes_the_whole_file_unless_it_is_converted() {
    let sandbox = rip(SHEET);
    let whole = sandbox.json("pack m");
    assert_eq!((tracks(&whole).len(), &whole["version"]), (1, &1.into()));
    assert_has(&whole["warnings"].to_string(), &["--convert"]);
    assert_eq!(discs(&sandbox.json("pack m --convert mp3")).len(), 3);
}

#[test]
fn a_sheet_that_cannot_be_right_is_named_and_loses_no_audio() {
    let too_long = format!("{SHEET}{}", "REM padding\n".repeat(100_000));
    for sheet in
        [SHEET.replace("00:09:00", "00:02:00"), SHEET.replace("00:09:00", "90:00:00"), too_long]
    {
        let scan = rip(sheet).json("scan m");
        assert_has(&format!("{}{}", scan["warnings"], scan["skipped"]), &["rip."]);
        let seconds: f64 = list(&scan["tracks"]).iter().map(|it| number(&it["seconds"])).sum();
        assert_eq!(seconds, 14.0);
    }
}

#[test]
fn a_file_that_was_burned_whole_is_found_again_as_parts_after_a_move() {
    let sandbox = rip(SHEET);
    sandbox.ok("pack m");
    let in_place = sandbox.json("pack m --keep mixtapes --convert mp3");
    assert_eq!(rows(&[in_place["kept"].clone()], "discs moved gone"), ["1|0|0"]);

    std::fs::rename(sandbox.path("m"), sandbox.path("moved")).unwrap();
    let moved = sandbox.json("pack moved --keep mixtapes --convert mp3");
    assert_eq!(rows(&[moved["kept"].clone()], "discs moved gone"), ["1|1|0"]);
    assert_eq!(tracks(&moved).len(), 1);
    assert_has(&column(&tracks(&moved), "path")[0], &["moved"]);
}
