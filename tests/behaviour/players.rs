//! The exports of iTunes and Music, Rhythmbox, Mp3tag and Exportify.

use crate::support::audio::song;
use crate::support::json::{column, discs, list, rows, tracks};
use crate::support::{Sandbox, utf16};

const FIELDS: &str = "path title artist album_artist group bytes seconds";

const ITUNES_XML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple Computer//DTD PLIST 1.0//EN" "PropertyList-1.0.dtd">
<plist version="1.0"><dict>
  <key>Major Version</key><integer>1</integer>
  <key>Tracks</key><dict>
    <key>7</key><dict>
      <key>Name</key><string>Salt &#38; Smoke</string><key>Artist</key><string>Gulls</string>
      <key>Album</key><string>Shore</string><key>Compilation</key><true/>
      <key>Size</key><integer>4000000</integer><key>Total Time</key><integer>225500</integer>
      <key>Location</key><string>file://localhost/C:/Music/Gulls/Caf%C3%A9%201.mp3</string>
    </dict>
    <key>8</key><dict>
      <key>Name</key><string>Dusk</string><key>Artist</key><string>Terns</string>
      <key>Album Artist</key><string>Various Artists</string><key>Album</key><string>Shore</string>
      <key>Size</key><integer>5000000</integer><key>Total Time</key><integer>60000</integer>
    </dict>
    <key>9</key><dict><key>Name</key><string>Film</string><key>Has Video</key><true/></dict>
    <key>10</key><dict><key>Name</key><string>Radio</string><key>Track Type</key><string>URL</string></dict>
  </dict>
  <key>Playlists</key><array><dict><key>Name</key><string>Library</string></dict></array>
</dict></plist>"#;

const RHYTHMBOX: &str = r#"<?xml version="1.0" standalone="yes"?>
<rhythmdb version="2.0">
  <entry type="song"><title>Dawn</title><artist>Gulls</artist><album>Low Tide</album>
    <album-artist>Seabirds</album-artist><duration>225</duration><file-size>4000000</file-size>
    <location>file:///none/Low%20Tide/1.ogg</location></entry>
  <entry type="song"><title>Dusk</title><artist>Unknown</artist><album>Unknown</album>
    <duration>60</duration><file-size>9000</file-size><location>file:///none/2.ogg</location></entry>
  <entry type="iradio"><title>Radio</title><location>https://radio.example/</location></entry>
</rhythmdb>"#;

const EXPORTIFY: &str = r#""Track URI","Track Name","Artist Name(s)","Album Name","Album Artist Name(s)","Duration (ms)"
"spotify:track:1","Dawn, Again","Gulls,Terns","Low Tide","Gulls","225500"
"spotify:track:2","Dusk","Gulls","Low Tide","Gulls","60000"
"#;

fn with_export(content: impl AsRef<[u8]>) -> Sandbox {
    Sandbox::holding("export", content)
}

#[test]
fn itunes_xml_gives_its_songs_and_skips_videos_and_streams() {
    let scan = with_export(ITUNES_XML).json("scan export");
    let expected = [
        "C:/Music/Gulls/Café 1.mp3|Salt & Smoke|Gulls||Various Artists - Shore|4000000|225.5",
        "|Dusk|Terns|Various Artists|Various Artists - Shore|5000000|60",
    ];
    assert_eq!(rows(list(&scan["tracks"]), FIELDS), expected);
    assert_eq!(column(list(&scan["skipped"]), "title"), ["Film", "Radio"]);
}

#[test]
fn itunes_text_has_no_quoting_and_may_have_short_rows() {
    let lines = [
        "Name\tArtist\tComposer\tAlbum\tSize\tTime\tYear\tLocation",
        "\"Dawn\tGulls\t\tLow Tide\t4000000\t225\t1999\tC:\\Music\\1.mp3",
        "Dusk 12\"\tGulls\t\tLow Tide\t5000000\t60",
    ];
    let expected = [
        "C:\\Music\\1.mp3|\"Dawn|Gulls||Gulls - Low Tide|4000000|225",
        "|Dusk 12\"|Gulls||Gulls - Low Tide|5000000|60",
    ];
    for end in ["\r", "\r\n"] {
        assert_eq!(rows(&with_export(utf16(&lines.join(end))).scan("export"), FIELDS), expected);
    }
}

#[test]
fn rhythmbox_gives_its_songs_and_unknown_is_no_value() {
    let expected = [
        "/none/Low Tide/1.ogg|Dawn|Gulls|Seabirds|Seabirds - Low Tide|4000000|225",
        "/none/2.ogg|Dusk||||9000|60",
    ];
    assert_eq!(rows(&with_export(RHYTHMBOX).scan("export"), FIELDS), expected);
}

#[test]
fn mp3tag_sizes_are_binary_and_never_taken_too_small() {
    let text = "Title;Artist;Album;Track;Year;Length;Size;Last Modified;Path;Filename;\r\n\
                Dawn;Gulls;Low Tide;1;1999;225;9,72 MB;01.02.2020;D:\\Music\\;1.mp3;\r\n";
    let most = (9.725f64 * 1024.0 * 1024.0).ceil();
    let expected = format!("D:\\Music\\1.mp3|Dawn|Gulls||Gulls - Low Tide|{most}|225");
    assert_eq!(rows(&with_export(utf16(text)).scan("export"), FIELDS), [expected]);
}

#[test]
fn exportify_has_no_sizes_or_paths_and_is_told_what_would_work() {
    let sandbox = with_export(EXPORTIFY);
    assert_eq!(rows(&sandbox.scan("export"), "title seconds"), ["Dawn, Again|225.5", "Dusk|60"]);
    sandbox.run("pack export").exits(1, &["needs each track's size in bytes", "--cd 80min"]);
    sandbox.run("pack export --cd 80min --format pls").exits(1, &["need each track's path"]);
    sandbox.run("pack export --cd 80min").exits(0, &["listed in plan.csv"]);
    assert_eq!(sandbox.files("mixtapes"), ["plan.csv", "plan.json"]);
    sandbox.run("export mixtapes/plan.json --as audio --out out").exits(1, &["has no path"]);
}

#[test]
fn a_file_that_is_there_corrects_its_export() {
    let sandbox = Sandbox::new();
    let content = song("Gulls", "Low Tide", "Dawn");
    let path = sandbox.write("2.mp3", &content);
    sandbox.write("export", RHYTHMBOX.replace("file:///none/2.ogg", path.to_str().unwrap()));
    assert_eq!(sandbox.scan("export")[1]["bytes"], content.len());
}

#[test]
fn sources_of_every_kind_mix_and_share_albums() {
    let sandbox = with_export(EXPORTIFY);
    sandbox.write("itunes", ITUNES_XML);
    sandbox.write("music/1.mp3", song("GULLS", "Low Tide (Disc 2)", "Noon"));
    let plan = sandbox.json("pack export itunes music --cd 80min");
    assert_eq!((tracks(&plan).len(), discs(&plan).len()), (5, 3));
}
