//! Lists and tables from other machines and languages, and cells that can be read two ways.

use crate::support::audio::{mp3_frames, song};
use crate::support::json::{column, discs, list, rows, tracks};
use crate::support::{Sandbox, utf16};

#[test]
fn playlists_from_other_machines_find_their_files() {
    let sandbox = Sandbox::holding("Music/Skaters/Rink/1 & 2.mp3", song("Skaters", "Rink", "Laps"));
    let wpl = r#"<?wpl version="1.0"?><smil><body><seq><media src="..\Skaters\Rink\1 &amp; 2.mp3"/></seq></body></smil>"#;
    sandbox.write("Music/Lists/a.wpl", utf16(wpl));
    assert_eq!(column(&sandbox.scan("Music/Lists/a.wpl"), "title"), ["Laps"]);
    for path in [r"E:\Old\Skaters\Rink\1 & 2.mp3", "/sdcard/Music/Skaters/Rink/1 & 2.mp3"] {
        sandbox.write("Music/a.m3u", path);
        sandbox.run("scan Music/a.m3u").exits(0, &["found by their last parts"]);
        assert_eq!(column(&sandbox.scan("Music/a.m3u"), "title"), ["Laps"]);
    }
}

#[test]
fn folders_given_one_by_one_are_still_albums() {
    let sandbox = Sandbox::new();
    for name in ["a/1", "a/2", "a/3", "b/1"] {
        sandbox.write(format!("m/{name}.mp3"), mp3_frames(1.0, 32));
    }
    assert_eq!(discs(&sandbox.json("pack m/a m/b")).len(), 3);
}

#[test]
fn translated_headers_are_read() {
    let tables = [
        "Titel\tInterpret\tAlbum\tDauer\nLaps\tSkaters\tRink\t3:20",
        "Titre;Artiste;Album;Durée\nLaps;Skaters;Rink;3:20",
        "Название,Исполнитель,Альбом,Время\nLaps,Skaters,Rink,3:20",
    ];
    for table in tables {
        let scanned = Sandbox::holding("a.txt", table).scan("a.txt");
        assert_eq!(
            rows(&scanned, "title artist album seconds"),
            ["Laps|Skaters|Rink|200"],
            "{table}"
        );
    }
}

#[test]
fn tracks_that_cannot_be_burned_are_skipped_with_a_reason() {
    let entry = |name: &str, more: &str| {
        format!(
            "<key>{name}</key><dict><key>Name</key><string>{name}</string><key>Size</key><integer>9000</integer>{more}</dict>"
        )
    };
    let entries = [
        entry("Mine", ""),
        entry("Rented", "<key>Apple Music</key><true/>"),
        entry("Bought", "<key>Protected</key><true/>"),
    ];
    let xml =
        format!("<plist><dict><key>Tracks</key><dict>{}</dict></dict></plist>", entries.concat());
    let plan = Sandbox::holding("a.xml", xml).json("pack a.xml --cd 700MB");
    assert_eq!(column(&tracks(&plan), "title"), ["Mine"]);
    assert_eq!(column(list(&plan["skipped"]), "title"), ["Rented", "Bought"]);
}

#[test]
fn a_doubtful_cell_or_column_is_named() {
    let tables = [
        ("title,artist,album,length\nA,B,C,4.15\nD,E,F,2.58", "4.15"),
        ("name,team,size\nA,Red,1\nB,Red,1", "\"team\""),
        ("name,group,size\nA,Red,1\nB,RED,1", "\"RED\""),
    ];
    for (table, doubt) in tables {
        Sandbox::holding("a.csv", table).run("scan a.csv").exits(0, &[doubt]);
    }
}
