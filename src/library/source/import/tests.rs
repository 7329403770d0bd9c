//! No bytes make a parser panic. These tests stand here because they need no files.

use std::path::{Path, PathBuf};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::read;
use crate::GroupBy;
use crate::library::group;
use crate::library::listing::Listing;
use crate::library::options::ReadJob;
use crate::library::text::cue_sheet::Sheet;
use crate::library::text::document::Document;

/// A sound file of each kind. Damaged copies get further into a parser than noise does.
const SAMPLES: &[&str] = &[
    "name,group,size\n\"Ann, Bo\",x,1.5\nCy,,2\nTotal,,3.5\n",
    "Title;Artist;Album;Length;Size (MB)\nÅ;B;C (Disc 2);3:45;9,72\nD;E;F;1:02:00;1.234,5\n",
    "Name\tArtist\tAlbum\tTime\tKind\tLocation\r\"A\tB\tC\t3m 4s\tMPEG\tC:\\a.mp3\r",
    "#EXTM3U\n#EXTINF:3,A\nfile:///a%20b.mp3\n..\\c.mp3\n",
    "[playlist]\nFile1=a.mp3\nTitle1=A\n",
    "a/b.mp3\0c.flac\0",
    r#"{"tracks":[{"path":"a.mp3","title":"A","bytes":1,"seconds":1.5e3,"size":0.1}]}"#,
    "<playlist><trackList><track><location>a.mp3</location><title>&amp;&#233;</title>\
     <duration>1</duration></track></trackList></playlist>",
    "<?xml version=\"1.0\" encoding=\"latin1\"?><plist><dict><key>Tracks</key><dict><key>1</key>\
     <dict><key>Size</key><integer>1</integer><key>Compilation</key><true/></dict></dict></dict></plist>",
    "<rhythmdb><entry type=\"song\"><title><![CDATA[A]]></title>\
     <duration>1</duration></entry></rhythmdb>",
    "<?wpl version=\"1.0\"?><smil><body><seq><media src=\"a\\b.mp3\"/></seq></body></smil>",
];
/// It names no file that exists, so only its parser can accept it.
const SHEET: &str = "REM GENRE Folk\nTITLE \"A\"\nFILE \"a.wav\" WAVE\n TRACK 01 AUDIO\n FLAGS PRE\n INDEX 01 00:00:00\n\
     TRACK 02 AUDIO\n TITLE B\n INDEX 00 03:00:74\nFILE b.wav WAVE\n INDEX 01 00:00:00\n";
const SPLINTERS: &[&str] = &[
    "\"",
    ",",
    ";",
    "\t",
    "\r",
    "\n",
    "\0",
    "<",
    ">",
    "</",
    "&",
    "%",
    ":",
    ".",
    "-",
    "e",
    "é",
    "İ",
    "\u{feff}",
    "\u{a0}",
    "1e400",
    "18446744073709551615",
    "99999999999999999999",
    "GiB",
    "h",
];

/// Whether the bytes were accepted. A refusal must name the file.
fn is_accepted(bytes: Vec<u8>) -> bool {
    let job = ReadJob::default();
    let mut found = Listing::default();
    let document = Document::new(Path::new("input"), PathBuf::from("/none"), bytes, &job);
    let outcome = document.and_then(|document| read(&document, &mut found, &job));
    group::assign(&mut found, GroupBy::Album, group::InDoubt::Merge);
    outcome.inspect_err(|error| assert!(error.to_string().starts_with("input"), "{error}")).is_ok()
}

fn damaged_samples() -> impl Strategy<Value = Vec<u8>> {
    let splinter = select(SPLINTERS).prop_map(|text| text.as_bytes().to_vec());
    let edit = (any::<Index>(), 0..6usize, prop_oneof![splinter, vec(any::<u8>(), 0..3)]);
    (prop_oneof![5 => select(SAMPLES), 1 => Just(SHEET)], vec(edit, 1..6)).prop_map(
        |(sample, edits)| {
            let mut bytes = sample.as_bytes().to_vec();
            for (place, length, insert) in edits {
                let start = place.index(bytes.len() + 1);
                bytes.splice(start..bytes.len().min(start + length), insert);
            }
            bytes
        },
    )
}

#[test]
fn the_samples_are_sound_and_may_break_off_anywhere() {
    for sample in SAMPLES.iter().map(|sample| sample.as_bytes()) {
        assert!(is_accepted(sample.to_vec()), "{}", sample.escape_ascii());
        (0..sample.len()).for_each(|end| _ = is_accepted(sample[..end].to_vec()));
    }
}

#[test]
fn a_cue_sheet_may_break_off_anywhere() {
    let parse = |text: &str| {
        let document =
            Document::new(Path::new("input"), PathBuf::new(), text.into(), &ReadJob::default());
        Sheet::parse(&document.unwrap())
    };
    assert_eq!(parse(SHEET).unwrap().files.len(), 2);
    (0..SHEET.len()).for_each(|end| _ = parse(&SHEET[..end]));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 10_000,
        rng_seed: RngSeed::Fixed(2005),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes_are_read_or_refused_by_name(
        bytes in prop_oneof![1 => vec(any::<u8>(), 0..200), 9 => damaged_samples()],
    ) {
        is_accepted(bytes);
    }
}
