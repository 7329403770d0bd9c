//! Playlists as other programs write them, and as mixtape does.

use crate::support::audio::song;
use crate::support::json::{column, list};
use crate::support::{Sandbox, assert_has, utf16};

#[test]
fn a_track_is_found_however_a_playlist_spells_it() {
    let sandbox = Sandbox::new();
    // The accent is a character of its own, as macOS stores it.
    sandbox.write("music/Cafe\u{301} [1].mp3", song("A", "B", "found"));
    let root = sandbox.path("music").to_str().unwrap().replace('\\', "/");
    let xspf = "<?xml version=\"1.0\"?><playlist xmlns=\"http://xspf.org/ns/0/\"><trackList><track>\
                <location>../music/Caf%C3%A9%20%5B1%5D.mp3</location></track></trackList></playlist>";
    let playlists: [Vec<u8>; 10] = [
        "\u{feff}#EXTM3U\r\n\r\n#EXTINF:1,x\r\n../music/Café [1].mp3\r\n".into(),
        b"#EXTM3U\n../music/Caf\xe9 [1].mp3\n".into(),
        "#EXTM3U\r..\\music\\Café [1].mp3\r".into(),
        "#EXTM3U\n../MUSIC/CAFÉ [1].MP3".into(),
        "#EXTM3U\n../music/Caf%C3%A9%20%5B1%5D.mp3".into(),
        format!("#EXTM3U\nfile://{root}/Caf%C3%A9%20%5B1%5D.mp3").into(),
        format!("file://localhost{root}/Caf%C3%A9%20[1].mp3").into(),
        utf16("#EXTM3U\r\n../music/Café [1].mp3\r\n"),
        "[Playlist]\r\nNumberOfEntries=1\r\nfile1=../music/Café [1].mp3\r\n".into(),
        xspf.into(),
    ];
    for playlist in playlists {
        // No extension, since the content must tell.
        sandbox.write("lists/list", &playlist);
        assert_eq!(column(&sandbox.scan("lists/list"), "title"), ["found"]);
    }
}

#[test]
fn missing_files_and_streams_are_skipped_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write("1.mp3", song("A", "B", "C"));
    sandbox.write("list.m3u", "1.mp3\ngone.mp3\nhttps://radio.example/live");
    let warnings = ["gone.mp3: no such file", "radio.example/live: this is a stream"];
    sandbox.run("pack list.m3u").exits(0, &warnings);
    assert_eq!(list(&sandbox.plan()["skipped"]).len(), 2);
}

#[test]
fn each_format_is_written_as_players_expect() {
    let sandbox = Sandbox::new();
    sandbox.write("music/a [b] & c.mp3", song("Gulls & Terns", "Low Tide", "<Dawn>"));
    sandbox.ok("pack music --relative --format m3u8,M3U,pls,xspf");
    let m3u = "#EXTM3U\n#EXTINF:1,Gulls & Terns - <Dawn>\n../music/a [b] & c.mp3\n";
    assert_eq!(sandbox.text("mixtapes/disc-01.m3u8"), m3u);
    assert_eq!(sandbox.text("mixtapes/disc-01.m3u"), m3u);
    assert_eq!(
        sandbox.text("mixtapes/disc-01.pls"),
        "[playlist]\nFile1=../music/a [b] & c.mp3\nTitle1=Gulls & Terns - <Dawn>\nLength1=1\n\
         NumberOfEntries=1\nVersion=2\n"
    );
    let elements = [
        "<location>../music/a%20%5Bb%5D%20%26%20c.mp3</location>",
        "<title>&lt;Dawn&gt;</title>",
        "<creator>Gulls &amp; Terns</creator>",
    ];
    assert_has(&sandbox.text("mixtapes/disc-01.xspf"), &elements);
}

#[test]
fn paths_are_absolute_by_default_and_never_look_like_comments() {
    let sandbox = Sandbox::new();
    let path = sandbox.write("#1.mp3", song("A", "B", "C"));
    sandbox.ok("pack #1.mp3");
    assert_eq!(sandbox.text("mixtapes/disc-01.m3u8").lines().last(), path.to_str());
    sandbox.ok("pack #1.mp3 --relative --out .");
    assert_eq!(sandbox.text("disc-01.m3u8").lines().last(), Some("./#1.mp3"));
}

#[cfg(unix)]
#[test]
fn a_line_break_never_starts_an_entry() {
    let sandbox = Sandbox::new();
    let path = sandbox.write("music/a\nb.mp3", song("A\r\nFile2=x.mp3", "B", "C\nother.mp3"));
    sandbox.ok("pack music --format m3u8,pls");
    for (name, lines) in [("mixtapes/disc-01.m3u8", 3), ("mixtapes/disc-01.pls", 6)] {
        assert_eq!(sandbox.text(name).split_terminator(['\r', '\n']).count(), lines);
        assert_eq!(column(&sandbox.scan(name), "path"), [path.to_str().unwrap()]);
    }
}

#[test]
fn export_writes_a_saved_plan_again_in_any_format() {
    let formats = "--format m3u8,m3u,pls,xspf,csv,html,json";
    let sandbox = Sandbox::packed(formats);
    sandbox.ok(&format!("export mixtapes/plan.json --as playlists --out again {formats}"));
    assert_eq!(sandbox.files("again"), sandbox.files("mixtapes"));
    for name in sandbox.files("again") {
        assert_eq!(
            sandbox.text(&format!("again/{name}")),
            sandbox.text(&format!("mixtapes/{name}"))
        );
    }
}

#[test]
fn a_list_from_a_windows_console_is_read_and_an_idle_pattern_is_named() {
    let sandbox =
        Sandbox::holding("Zoë/Ångström.mp3", crate::support::audio::mp3(&[("TIT2", "Dawn")]));
    sandbox.write("list.txt", b"Zo\x89\\\x8fngstr\x94m.mp3\r\n");
    assert_eq!(sandbox.scan("list.txt")[0]["title"], "Dawn");
    sandbox.run("scan list.txt --exclude Demos").exits(0, &["\"Demos\" matches no file"]);
}
