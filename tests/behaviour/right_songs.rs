//! With no option, a disc has music: each song once, whole, and at its true length.

use serde_json::Value;

use crate::support::audio::{hiss, id3v2, mp3_frames, mp3_with_header, recording, wav};
use crate::support::json::{column, list, number, rows, sorted, titles, tracks};
use crate::support::tools::lacks;
use crate::support::{Sandbox, assert_has};

fn omitted(plan: &Value) -> Vec<String> {
    sorted(rows(list(&plan["omitted"]), "title reason"))
}

#[test]
fn speech_copies_litter_and_damage_stay_off_a_mix_and_nothing_vanishes() {
    let sandbox = Sandbox::new();
    let dawn = recording(1, "Gulls", "Tide", "Dawn");
    for copy in [
        "Gulls/Tide/Dawn.mp3",
        "Backup/Tide/Dawn.mp3",
        ".snapshots/1/Dawn.mp3",
        "Gulls/Tide/Dawn.sync-conflict-20240101-120000-ABCDEFG.mp3",
    ] {
        sandbox.write(format!("music/{copy}"), &dawn);
    }
    sandbox.write("music/Podcasts/Show/1.mp3", recording(2, "Host", "Show", "Episode"));
    sandbox.write("music/page.mp3", "<html>Not found</html>");
    let whole = mp3_with_header(30.0);
    sandbox.write(
        "music/cut.mp3",
        [&id3v2(&[("TIT2", "Cut")]), &whole[..whole.len() / 2 + 100]].concat(),
    );

    for medium in ["--cd 650MB", "--cd 80min"] {
        assert_has(
            &sandbox.ok(&format!("pack music {medium}")),
            &["spoken word", "a copy", "--all"],
        );
        let plan = sandbox.plan();
        assert_eq!(titles(&plan), ["Dawn"]);
        assert_eq!(omitted(&plan), ["Dawn|a copy of another track", "Episode|spoken word"]);
        assert_eq!(list(&plan["skipped"]).len(), 2);
        assert_eq!(sandbox.json(&format!("compare music {medium}"))["tracks"], 1);
    }
    assert_eq!(
        sorted(titles(&sandbox.json("pack music --all"))),
        ["Cut", "Dawn", "Dawn", "Episode"]
    );
    sandbox.ok("pack music --exclude cut.mp3 --exclude page.mp3 --strict");
}

#[cfg(unix)]
#[test]
fn one_book_is_packed_in_order_and_never_without_a_chapter() {
    let sandbox = Sandbox::new();
    let chapter = |number: usize| format!("Audiobooks/Tale [1]/{number}.mp3");
    for number in 1..=12 {
        sandbox.write(
            chapter(number),
            recording(number, "Author", "Tale", &format!("Chapter {number}")),
        );
    }
    let in_order: Vec<String> = (1..=12).map(|number| format!("Chapter {number}")).collect();
    assert_eq!(titles(&sandbox.json("pack Audiobooks --cd 80min")), in_order);

    sandbox.write(chapter(12), "<html>Not found</html>");
    let refusal =
        sandbox.run("pack Audiobooks --cd 80min").exits(1, &["12.mp3", "lack this chapter"]);
    sandbox.paste_last_command(&refusal.err);
    assert_eq!(titles(&sandbox.plan()), in_order[..11]);
}

#[test]
fn a_rows_file_gives_its_length_and_the_tags_that_it_lacks() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.mp3",
        [id3v2(&[("TIT2", "Tagged"), ("TALB", "Tide")]), mp3_frames(10.9, 128)].concat(),
    );
    sandbox.write("own.csv", "path,title,artist,seconds,bytes\na.mp3,Typed,Gulls,10,5\n");
    let track = tracks(&sandbox.json("pack own.csv --cd 80min")).remove(0);
    assert_eq!(rows(std::slice::from_ref(&track), "title album"), ["Typed|Tide"]);
    assert!(
        (number(&track["seconds"]) - 10.9).abs() < 0.1
            && track["bytes"] == sandbox.read("a.mp3").len()
    );
}

#[test]
fn a_copied_stream_has_the_length_that_it_plays() {
    if lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::holding("whole.wav", wav(44_100, 2, &hiss(20 * 88_200)));
    for format in ["flac", "ogg", "mka"] {
        sandbox.ffmpeg(&format!("-i whole.wav whole.{format}"));
        sandbox.ffmpeg(&format!("-ss 5 -i whole.{format} -t 8 -c copy cut.{format}"));
        let decoded =
            sandbox.ffmpeg(&format!("-i cut.{format} -f s16le -")).len() as f64 / 176_400.0;
        let planned =
            number(&tracks(&sandbox.json(&format!("pack cut.{format} --cd 80min")))[0]["seconds"]);
        assert!((-0.01..1.1).contains(&(planned - decoded)), "{format}: {planned} for {decoded}");
    }
}

#[test]
fn the_parts_of_one_recording_get_no_gap_and_a_mix_of_playlists_leaves_them_out() {
    let sandbox = Sandbox::holding("music/Live/all.wav", wav(8000, 1, &hiss(10 * 8000)));
    let parts = "TRACK 01 AUDIO\nTITLE \"One\"\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nTITLE \"Two\"\nINDEX 01 00:05:00\n";
    sandbox.write("music/Live/all.cue", format!("TITLE \"Live\"\nFILE \"all.wav\" WAVE\n{parts}"));
    let used = |flags: &str| {
        sandbox.json(&format!("pack music --cd 80min --in-order {flags}"))["discs"][0]["used"]
            .clone()
    };
    assert_eq!((used(""), used("--gap 2")), (750.into(), 900.into()));

    sandbox.write("music/Ebb/1.mp3", recording(1, "Terns", "Ebb", "Noon"));
    let plan = sandbox.json("pack music --capacity 60min");
    assert_eq!(
        (titles(&plan), column(list(&plan["omitted"]), "title").len()),
        (vec!["Noon".to_owned()], 2)
    );
    assert_eq!(titles(&sandbox.json("pack music --capacity 60min --format xspf")).len(), 3);
}
