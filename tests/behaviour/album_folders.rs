//! Whole albums come out as their owner keeps them: apart, with their files, and without gaps.

use std::time::{Duration, SystemTime};

use crate::support::audio::*;
use crate::support::json::*;
use crate::support::tools::lacks;
use crate::support::*;

/// The files of the one disc, without its playlists.
fn exported(sandbox: &Sandbox, flags: &str) -> Vec<String> {
    sandbox.ok(&format!("pack music --cd dvd --whole-albums {flags}"));
    sandbox.ok("export --as folder --out out");
    sandbox.files("out/disc-01").into_iter().filter(|name| !name.contains(".m3u")).collect()
}

fn track(album: &str, number: &str, year: &str) -> Vec<u8> {
    mp3(&[("TPE1", "Gulls"), ("TALB", album), ("TIT2", year), ("TRCK", number), ("TDRC", year)])
}

#[test]
fn albums_of_one_name_stay_apart_in_two_folders_or_in_one() {
    for folders in [["first", "second"], ["all", "all"]] {
        let sandbox = Sandbox::new();
        for (folder, year) in folders.into_iter().zip(["1994", "2001"]) {
            for number in ["1", "2"] {
                sandbox.write(
                    format!("music/{folder}/{year}{number}.mp3"),
                    track("Gulls", number, year),
                );
            }
        }
        let expected = ["Gulls/01 1994", "Gulls/02 1994", "Gulls (2)/01 2001", "Gulls (2)/02 2001"];
        assert_eq!(exported(&sandbox, ""), expected.map(|it| format!("Gulls/{it}.mp3")));
    }
}

#[test]
fn a_download_joins_its_own_album_and_never_a_strangers() {
    let sandbox = Sandbox::holding("music/Tide/1.mp3", track("Tide", "1", "1994"));
    sandbox.write("music/Downloads/a.mp3", track("Tide", "2", "1994"));
    sandbox.write("music/Downloads/b.mp3", song("Terns", "", "Sleet"));
    sandbox.write("music/More/c.mp3", song("Auks", "", "Hail"));
    sandbox.write("music/More/d.mp3", song("Skuas", "", "Snow"));
    let (in_albums, singles): (Vec<_>, Vec<_>) =
        exported(&sandbox, "").into_iter().partition(|it| it.contains('/'));
    assert_eq!(in_albums, ["Gulls/Tide/01 1994.mp3", "Gulls/Tide/02 1994.mp3"]);
    assert_eq!(singles.len(), 3);
}

#[test]
fn an_untagged_book_keeps_its_folder_however_many_files_or_discs_it_has() {
    let sandbox = Sandbox::new();
    for number in 1..=45 {
        sandbox.write(format!("music/Tern/Saga/{number}.mp3"), mp3(&[]));
        sandbox.write(format!("music/Tern/Tale/Tale (Disc {number:02})/Track 1.mp3"), mp3(&[]));
    }
    let files = exported(&sandbox, "");
    let count = |folder| files.iter().filter(|file| file.starts_with(folder)).count();
    assert_eq!(["Tern/Saga/", "Tern/Tale/"].map(count), [45, 45]);
}

#[test]
fn a_set_is_cut_between_its_own_discs_unless_that_costs_one() {
    let discs_of = |lengths: &[(usize, usize)], flags: &str| {
        let rows = lengths.iter().enumerate().flat_map(|(disc, &(tracks, seconds))| {
            (1..=tracks).map(move |track| format!("{disc},Tide,{},{track},{seconds}\n", disc + 1))
        });
        let table =
            "title,album,disc,track number,seconds\n".to_owned() + &rows.collect::<String>();
        let plan = Sandbox::holding("set.csv", table)
            .json(&format!("pack set.csv --whole-albums {flags}"));
        titles_by_disc(&plan).iter().map(|disc| disc.concat()).collect::<Vec<_>>().join(" ")
    };
    for flags in ["--cd 80min", "--cd 80min --in-order", "--cd 80min --discs 2"] {
        assert_eq!(discs_of(&[(3, 700), (6, 700)], flags), "000 111111", "{flags}");
        assert_eq!(discs_of(&[(4, 700); 3], flags), "000011 112222", "{flags}");
    }
}

#[test]
fn covers_lyrics_and_cue_sheets_come_along_and_the_rest_is_counted() {
    let sandbox = Sandbox::holding("music/Box/Scans/Box - front.jpg", "the box");
    sandbox.write("music/Box/CD1/cover.jpg", "a disc");
    sandbox.write("music/Box/CD1/a.mp3", song("Gulls", "Box", "Dawn"));
    sandbox.write("music/Box/CD1/A.LRC", "[00:01.00]la\n");
    sandbox.write(
        "music/Box/CD1/rip.cue",
        "FILE \"a.wav\" WAVE\n TRACK 01 AUDIO\n INDEX 01 00:00:00\n",
    );
    sandbox.write("music/Box/booklet.pdf", "%PDF");
    sandbox.run("pack music --cd dvd --whole-albums").exits(0, &["2 other files", "1 .pdf"]);
    let names = ["01 Dawn.cue", "01 Dawn.lrc", "01 Dawn.mp3", "cover.jpg"];
    assert_eq!(exported(&sandbox, ""), names.map(|name| format!("Gulls/Box/{name}")));
    assert_eq!(sandbox.text("out/disc-01/Gulls/Box/cover.jpg"), "the box");
    assert_has(&sandbox.text("out/disc-01/Gulls/Box/01 Dawn.cue"), &["FILE \"01 Dawn.mp3\""]);

    std::fs::rename(sandbox.path("music"), sandbox.path("moved")).unwrap();
    sandbox.ok("pack moved --keep");
    sandbox.ok("verify");
    assert_eq!(list(&tracks(&sandbox.plan())[0]["on_album"]["companions"]).len(), 2);
}

#[test]
fn an_image_has_room_for_all_lyrics_and_keeps_the_dates_of_files() {
    let sandbox = Sandbox::new();
    for number in 0..60 {
        let name = format!("music/{}/{number}", number / 6);
        let file = sandbox.write(
            format!("{name}.mp3"),
            song("Gulls", &format!("A{}", number / 6), &format!("{} {number}", "x".repeat(90))),
        );
        let time = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000);
        std::fs::File::options().write(true).open(file).unwrap().set_modified(time).unwrap();
        sandbox.write(format!("{name}.lrc"), "la\n".repeat(3000));
    }
    sandbox.ok("pack music --cd 1MB --whole-albums");
    sandbox.ok("export --as iso --out out");
    let images = sandbox.files("out");
    assert!(
        images.len() > 1
            && images.iter().all(|it| sandbox.read(format!("out/{it}")).len() <= 1 << 20)
    );
    if !lacks(&["xorriso"]) {
        let arguments =
            ["-indev", "out/disc-01.iso", "-find", "/", "-name", "*.mp3", "-exec", "lsdl"];
        assert_has(&Run::of(sandbox.outside("xorriso").args(arguments)).ok(), &["2001"]);
    }
}

#[test]
fn an_album_on_an_audio_cd_has_its_name_and_no_added_silence() {
    if lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::new();
    for (number, level) in [(1, 0.4), (2, 0.1)] {
        sandbox.ffmpeg(&format!(
            "-f lavfi -i aevalsrc={level}*(1+sin(3000*t)/2):s=44100:d=5.004 -metadata artist=Gulls \
             -metadata album=Tide -sample_fmt s16 {number}.flac"
        ));
    }
    sandbox.ok("pack . --cd 80min --whole-albums --format html");
    assert_has(&sandbox.text("mixtapes/plan.html"), &["<bdi>Tide</bdi>"]);
    for flags in ["", "--normalize"] {
        sandbox.ok(&format!("export --as audio --out out {flags}"));
        let samples = samples_of(&sandbox.read("out/disc-01.wav")[44..]);
        assert!(!samples[..2 * 441_300].contains(&0));
        let peak =
            |second: usize| f64::from(*samples[second * 88_200..][..88_200].iter().max().unwrap());
        assert!((peak(1) / peak(7) - 4.0).abs() < 0.05, "{flags}");
    }
    assert!(sandbox.text("out/disc-01.cue").starts_with("TITLE \"Tide\"\r\nPERFORMER \"Gulls\""));
    assert_eq!(
        sandbox.json("pack . --exclude out --cd 80min --whole-albums --gap 1")["medium"]["gap"],
        75
    );
}

#[test]
fn the_insert_of_many_albums_lists_albums() {
    let sandbox = Sandbox::packed("--cd dvd --whole-albums --format html");
    let albums = sorted(column(&tracks(&sandbox.plan()), "group")).chunk_by(|a, b| a == b).count();
    // Once in the booklet, and once on the tray card.
    assert_eq!(sandbox.text("mixtapes/plan.html").matches("<li>").count(), 2 * albums);
}

#[test]
fn conversion_keeps_the_compilation_flag_the_gain_and_the_cover() {
    if lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::holding("music/Hits/.keep", "");
    sandbox.ffmpeg("-f lavfi -i color=red:s=32x32 -frames:v 1 art.png");
    for artist in ["Gulls", "Terns"] {
        sandbox.ffmpeg(&format!(
            "-f lavfi -i sine=d=1 -i art.png -map 0 -map 1 -c:v copy -disposition:v attached_pic \
             -metadata artist={artist} -metadata album=Hits -metadata REPLAYGAIN_TRACK_GAIN=-8.00dB \
             music/Hits/{artist}.flac"
        ));
    }
    let files = exported(&sandbox, "--convert mp3");
    assert_eq!(sandbox.read("out/disc-01/Various Artists/Hits/cover.png"), sandbox.read("art.png"));
    let tags = || {
        std::fs::copy(sandbox.path("out/disc-01").join(&files[0]), sandbox.path("copy.mp3"))
            .unwrap();
        String::from_utf8(sandbox.ffmpeg("-i copy.mp3 -f ffmetadata -")).unwrap()
    };
    assert_has(&tags(), &["compilation=1", "replaygain_track_gain=-8.00dB"]);
    sandbox.ok("export --as folder --out out --normalize");
    assert!(!tags().contains("replaygain"));
}
