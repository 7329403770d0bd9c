//! Each row of the album rule, in the spellings that people use.

use crate::support::audio::{id3v1, mp3, mp3_frames, song};
use crate::support::json::{column, tracks};
use crate::support::{Sandbox, assert_has};

const RELEASE: &str = "MusicBrainz Album Id\08f3c1a52-7d4e-4b6a-9c21-5e0d7a3b6f14";

/// A letter for each track's group, in order of first use, and `-` for a single.
fn pattern(sandbox: &Sandbox, source: &str) -> String {
    let mut seen = Vec::new();
    let letter = |group: String| {
        if group.is_empty() {
            return '-';
        } else if !seen.contains(&group) {
            seen.push(group.clone());
        }
        char::from(b'a' + seen.iter().position(|other| *other == group).unwrap() as u8)
    };
    column(&sandbox.scan(source), "group").into_iter().map(letter).collect()
}

/// The pattern of files in these folders, which must be in sorted order.
fn of_files(files: impl IntoIterator<Item = (&'static str, Vec<u8>)>) -> String {
    let sandbox = Sandbox::new();
    for (index, (folder, content)) in files.into_iter().enumerate() {
        sandbox.write(format!("music/{folder}/{index:02}.mp3"), content);
    }
    pattern(&sandbox, "music")
}

fn of_table(table: &str) -> String {
    pattern(&Sandbox::holding("table.csv", table), "table.csv")
}

/// Two tracks with these artists and albums are one album or two, as files and as rows.
#[track_caller]
fn assert_pair(expected: &str, [(artist, album), (other_artist, other_album)]: [(&str, &str); 2]) {
    let files = [("x", song(artist, album, "1")), ("y", song(other_artist, other_album, "2"))];
    assert_eq!(of_files(files), expected, "{album} / {other_album}");
    let table =
        format!("path\tartist\talbum\nx/1\t{artist}\t{album}\ny/2\t{other_artist}\t{other_album}");
    assert_eq!(of_table(&table), expected, "{album} / {other_album}");
}

#[test]
fn spellings_of_one_title_are_one_album() {
    for (title, other) in [
        ("Low Tide", "LOW TIDE"),
        ("Low Tide", " Low\u{a0} Tide "),
        ("Café", "Cafe\u{301}"),
        ("Don't Wait", "Don’t Wait"),
        ("Now - Then", "Now – Then"),
        ("Straße", "STRASSE"),
        ("ＡＢＣ", "ABC"),
        ("Salt & Smoke", "Salt and Smoke"),
    ] {
        assert_pair("aa", [("The Gulls", title), ("the gulls", other)]);
    }
}

#[test]
fn different_titles_stay_apart() {
    for (title, other) in [
        ("Low Tide", "Low Tide II"),
        ("Vol. 1", "Vol. 2"),
        ("1999", "2000"),
        ("÷", "×"),
        ("Disco Nights", "Nights"),
        ("青", "赤"),
    ] {
        assert_pair("ab", [("Gulls", title), ("Gulls", other)]);
    }
}

#[test]
fn a_release_id_joins_titles_even_when_only_some_tracks_have_it() {
    let track = |album, id| mp3(&[("TPE1", "Gulls"), ("TALB", album), ("TXXX", id)]);
    let files = [
        ("w", track("Low Tide", RELEASE)),
        ("x", track("Marée basse", RELEASE)),
        ("y", track("Marée basse", "")),
        ("z", track("High Tide", "")),
    ];
    assert_eq!(of_files(files), "aaab");
}

#[test]
fn the_discs_of_a_set_are_one_album() {
    for marker in [
        "(Disc 2)",
        "[CD1]",
        "- Disc 1",
        "CD 2",
        "(disk 2 of 3)",
        ": Disc Two",
        "(Disc 2: Live)",
        "[Bonus Disc]",
        "(Disque II)",
        "(2/2)",
        "（Disc 2）",
    ] {
        assert_pair("aa", [("Gulls", "Low Tide"), ("Gulls", &format!("Low Tide {marker}"))]);
    }
    for folders in [["A/CD1", "A/CD2"], ["A/Disc 1", "A/Disc 2 - Live"], ["A CD1", "A CD2"]] {
        assert_eq!(of_files(folders.map(|folder| (folder, mp3(&[])))), "aa", "{folders:?}");
    }
    let titled = [("A/CD1", song("Gulls", "Dawn", "1")), ("A/CD2", song("Gulls", "Dusk", "2"))];
    assert_eq!(of_files(titled), "aa");
    assert_eq!(of_files([("A/CD1", mp3(&[])), ("B/CD1", mp3(&[]))]), "ab");
}

#[test]
fn a_compilation_is_one_album() {
    let artists = ["Gulls", "Terns"];
    assert_eq!(of_files(artists.map(|artist| ("x", song(artist, "Shore", "1")))), "aa");
    let flagged = |artist| mp3(&[("TPE1", artist), ("TALB", "Shore"), ("TCMP", "1")]);
    assert_eq!(of_files(artists.map(|artist| (artist, flagged(artist)))), "aa");
    assert_eq!(of_table("title,artist,album\n1,Gulls,Shore\n2,Terns,Shore"), "aa");
    let various = "artist,album_artist,album\nGulls,Various Artists,Shore\nTerns,VA,Shore";
    assert_eq!(of_table(various), "aa");
}

#[test]
fn years_formats_and_guests_do_not_split_an_album() {
    for guest in ["Gulls feat. Terns", "Gulls (ft. Terns)", "Gulls & Terns", "Gulls; Terns"] {
        assert_pair("aa", [("Gulls", "Low Tide"), (guest, "Low Tide")]);
    }
    for issue in ["Low Tide (2011 Remaster)", "Low Tide [FLAC]", "Low Tide (1979)"] {
        assert_pair("aa", [("Gulls", "Low Tide"), ("Gulls", issue)]);
    }
    let dated = |year| mp3(&[("TPE1", "Gulls"), ("TALB", "Low Tide"), ("TDRC", year)]);
    assert_eq!(of_files([("x", dated("1979")), ("y", dated("2011"))]), "aa");
    let formats = "fixtures/tone.aiff fixtures/tone.opus fixtures/tone.wv fixtures/surround.m4a";
    assert_eq!(pattern(&Sandbox::with("tests/fixtures"), formats), "aaaa");
}

#[test]
fn a_title_cut_by_id3v1_joins_the_whole_title() {
    let title = "Songs for a Long Drive Along the Coast";
    let cut = [mp3_frames(1.0, 32), id3v1("2", "Gulls", title)].concat();
    assert_eq!(of_files([("x", song("Gulls", title, "1")), ("y", cut)]), "aa");
}

#[test]
fn greatest_hits_by_two_artists_are_two_albums() {
    assert_pair("ab", [("Gulls", "Greatest Hits"), ("Terns", "Greatest Hits")]);
    let track =
        |owner, number| ("x", mp3(&[("TPE2", owner), ("TALB", "Greatest Hits"), ("TRCK", number)]));
    assert_eq!(of_files([track("Gulls", "1"), track("Gulls", "2"), track("Terns", "1")]), "aab");
    // Without a clash this may be one album that was tagged badly.
    assert_eq!(of_files([track("Gulls", "1"), track("Gulls", "2"), track("Terns", "3")]), "aaa");
}

#[test]
fn without_an_album_tag_a_small_subfolder_is_the_album() {
    let albums = ["", "Unknown Album", "[unknown]", "Unbekanntes Album"];
    assert_eq!(of_files(albums.map(|album| ("x", song("Gulls", album, "1")))), "aaaa");
    assert_eq!(of_files(["x", "y"].map(|at| (at, song("Gulls", "Unknown Album", "1")))), "ab");
    assert_eq!(of_files(vec![("x", mp3(&[])); 40]), "a".repeat(40));
}

#[test]
fn anywhere_else_untagged_tracks_are_singles() {
    assert_eq!(of_files(vec![("downloads", mp3(&[])); 41]), "-".repeat(41));
    assert_eq!(of_files([(".", mp3(&[])), (".", song("Gulls", "Unknown Album", "1"))]), "--");
    assert_eq!(of_table("path,album\nx/y/1.mp3,\nx/y/2.mp3,Unknown Album"), "--");
}

#[test]
fn a_group_cell_counts_in_any_letter_case_and_an_empty_one_falls_back() {
    assert_eq!(of_table("title,album,group\n1,A,x\n2,B,x\n3,A,X\n4,C,\n5,C,\n6,,"), "aaabb-");
}

#[test]
fn tracks_can_be_grouped_by_artist_or_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("music/x/1.mp3", song("Gulls", "A", "1"));
    sandbox.write("music/x/2.mp3", song("Terns", "B", "2"));
    sandbox.write("music/y/3.mp3", song("gulls feat. Terns", "C", "3"));
    assert_eq!(pattern(&sandbox, "music"), "abc");
    assert_eq!(pattern(&sandbox, "music --group-by artist"), "aba");
    assert_eq!(pattern(&sandbox, "music --group-by folder"), "aab");
}

#[test]
fn a_scan_that_was_mended_in_a_spreadsheet_packs_as_mended() {
    let sandbox = Sandbox::new();
    sandbox.write("music/x/1.mp3", song("Gulls", "Dawn", "1"));
    sandbox.write("music/y/2.mp3", song("Gulls", "Dusk", "2"));
    assert_has(&sandbox.ok("pack music --dry-run"), &["1 disc of"]);
    sandbox.write("mended.csv", sandbox.ok("scan music").replace("Gulls - Dusk", "Gulls - Dawn"));
    assert_has(&sandbox.ok("pack mended.csv --dry-run"), &["2 discs of"]);
}

#[test]
fn songs_of_many_artists_without_albums_and_numbers_are_singles_in_any_folder() {
    let artists = ["Auks", "Gulls", "Terns"];
    assert_eq!(
        of_files(artists.map(|artist| ("x", song(artist, "", "Dusk")))),
        "aaa",
        "their names are numbers"
    );
    let sandbox = Sandbox::new();
    for artist in artists {
        sandbox.write(format!("music/Tagged/{artist}.mp3"), song(artist, "", "Dusk"));
        sandbox.write(format!("music/Untagged/{artist} - Dusk.mp3"), mp3(&[]));
    }
    assert_eq!(pattern(&sandbox, "music"), "------");
}

#[test]
fn numbers_and_years_outweigh_folders() {
    let track = |owner, title, number, year| {
        mp3(&[("TPE2", owner), ("TALB", title), ("TRCK", number), ("TDRC", year)])
    };
    let split_single = |year| {
        [("x", track("Gulls", "Shore", "1", "2020")), ("y", track("Terns", "Shore", "2", year))]
    };
    assert_eq!([of_files(split_single("2020")), of_files(split_single("1999"))], ["aa", "ab"]);

    let scattered = ["1", "2", "3"]
        .map(|at| ["Gulls", "Terns"].map(|owner| (at, track(owner, "Shore", at, ""))));
    assert_eq!(of_files(scattered.concat()), "ababab");
}

#[test]
fn an_edition_is_its_album_unless_albums_stay_whole() {
    let sandbox = Sandbox::holding("music/a/1.mp3", song("Gulls", "Tide", "Dawn"));
    sandbox.write("music/a/2.mp3", song("Gulls", "Tide (Deluxe Edition)", "Dusk"));
    assert_eq!(pattern(&sandbox, "music"), "aa");
    let groups = column(&tracks(&sandbox.json("pack music --whole-albums")), "group");
    assert_ne!(groups[0], groups[1]);
}
