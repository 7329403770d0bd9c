//! Recordings that are longer than a disc, and the order of chapters.

use serde_json::Value;

use crate::support::audio::*;
use crate::support::json::*;
use crate::support::tools::lacks;
use crate::support::*;

/// A rising tone of two minutes, in which no two seconds sound alike.
const SWEEP: &str = "-f lavfi -i aevalsrc=sin(2*PI*(200+4*t)*t)/3:s=22050:d=120";

fn with_chapters(name: &str, flags: &str) -> Sandbox {
    let chapter = |number| {
        let [start, end] = [number - 1, number].map(|it| it * 30_000);
        format!("[CHAPTER]\nTIMEBASE=1/1000\nSTART={start}\nEND={end}\ntitle=Käfer {number}\n")
    };
    let marks = ";FFMETADATA1\nartist=Tern\n".to_owned() + &[1, 2, 3, 4].map(chapter).concat();
    let sandbox = Sandbox::holding("marks.txt", marks);
    sandbox.ffmpeg(&format!("{SWEEP} -i marks.txt -map_metadata 1 {flags} {name}"));
    sandbox
}

fn starts(plan: &Value) -> Vec<f64> {
    tracks(plan)
        .iter()
        .map(|track| (10.0 * track["start"].as_f64().unwrap_or(0.0)).round() / 10.0)
        .collect()
}

#[test]
fn every_kind_of_chapter_is_a_place_to_cut() {
    if lacks(&["ffmpeg"]) {
        return;
    }
    let kinds = [
        ("text-track.m4b", "-movflags disable_chpl"),
        ("a.mp3", "-id3v2_version 3"),
        ("b.mp3", ""),
        ("a.opus", ""),
        ("a.mka", "-c:a flac"),
    ];
    for (name, flags) in kinds {
        let plan = with_chapters(name, flags).json(&format!("pack {name} --cd 1.2min --in-order"));
        assert_eq!(
            titles_by_disc(&plan),
            [["Käfer 1", "Käfer 2"], ["Käfer 3", "Käfer 4"]],
            "{name}"
        );
        assert_eq!(starts(&plan), [0.0, 30.0, 60.0, 90.0], "{name}");
    }
}

#[test]
fn the_discs_of_a_book_are_the_book_to_the_sample() {
    if lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = with_chapters("tale.m4b", "-ar 22050");
    sandbox.ok("pack tale.m4b --cd 1.2min --whole-albums");
    sandbox.ok("export --as audio --out out");
    let decoded =
        |name: &str| samples_of(&sandbox.ffmpeg(&format!("-i {name} -ar 22050 -ac 1 -f s16le -")));
    let (whole, second) = (decoded("tale.m4b"), decoded("out/disc-02.wav"));
    for at in [1, 45].map(|seconds| seconds * 22_050) {
        let (a, b) = (&whole[60 * 22_050 + at..][..22_050], &second[at..][..22_050]);
        assert!(dot(a, b) / (dot(a, a) * dot(b, b)).sqrt() > 0.999);
    }
    assert_has(&sandbox.text("out/disc-02.toc"), &["tale (disc 2)", "Tern"]);
}

/// Noise with two seconds of silence from each of these seconds on.
fn talk(seconds: usize, pauses: &[usize]) -> Vec<u8> {
    let mut samples = hiss(8000 * seconds);
    pauses.iter().for_each(|pause| samples[8000 * pause..][..16_000].fill(0));
    wav(8000, 1, &samples)
}

#[test]
fn without_chapters_the_cut_is_in_a_pause_and_stays_there() {
    let sandbox = Sandbox::holding("talks/2.wav", talk(200, &[170]));
    sandbox.run("pack talks --cd 3min --in-order").exits(0, &["cut in pauses"]);
    assert_eq!(starts(&sandbox.plan()), [0.0, 171.0]);

    // With a track before it, a new plan would cut it elsewhere.
    sandbox.write("talks/1.wav", talk(100, &[]));
    sandbox.ok("pack --keep");
    assert_eq!(titles_by_disc(&sandbox.plan()).concat()[..2], ["2, part 1", "2, part 2"]);
    assert_eq!(tracks(&sandbox.plan()).len(), 3);
    sandbox.ok("edit --drop title::part.2");
    sandbox.ok("edit --add title::part.2");
    assert!(starts(&sandbox.plan()).contains(&171.0));
    sandbox.ok("verify");
}

#[test]
fn pauses_are_found_in_compressed_books_too() {
    if lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::holding("talk.wav", talk(500, &[170, 335]));
    for (name, rate) in [("a.m4b", 22_050), ("b.m4b", 32_000), ("c.aac", 32_000), ("d.mp3", 22_050)]
    {
        sandbox.ffmpeg(&format!("-i talk.wav -ar {rate} -aac_coder fast -b:a 32k {name}"));
        let starts = starts(&sandbox.json(&format!("pack {name} --cd 3min --in-order")));
        assert_eq!(
            starts.iter().map(|it| it.round()).collect::<Vec<_>>(),
            [0.0, 171.0, 336.0],
            "{name}"
        );
    }
}

#[test]
fn long_files_in_a_row_take_the_fewest_sides() {
    let sandbox = Sandbox::new();
    let pauses: Vec<usize> = (1..14).map(|it| 5 * it).collect();
    for number in 1..=3 {
        sandbox.write(format!("talks/{number}.wav"), talk(70, &pauses));
    }
    let plan = sandbox.json("pack talks --tape C2 --in-order");
    assert_eq!(discs(&plan).len(), 2);
    let seconds: f64 = tracks(&plan).iter().map(|track| number(&track["seconds"])).sum();
    assert!((seconds - 210.0).abs() < 0.01 && list(&plan["skipped"]).is_empty());
}

#[test]
fn a_recording_that_cannot_be_cut_as_asked_names_the_flag_that_would_cut_it() {
    let sandbox = Sandbox::holding("talk.wav", talk(200, &[100]));
    sandbox.run("pack talk.wav --cd 3min").exits(1, &["--in-order"]);
    sandbox.run("pack talk.wav --cd 2MB --in-order").exits(1, &["--convert mp3"]);
    let plan = sandbox.json("pack talk.wav --cd 2MB --in-order --convert mp3 --bitrate 96");
    assert_eq!(starts(&plan), [0.0, 101.0]);
}

#[test]
fn chapters_play_by_their_tags_and_else_as_people_count() {
    let sandbox = Sandbox::new();
    let order = ["Opening", "Chapter One", "Chapter Two", "Chapter Three", "End Credits"];
    for (index, name) in order.iter().enumerate() {
        let title = ["e", "d", "c", "b", "a"][index];
        let tags =
            [("TIT2", *name), ("TALB", "Tale"), ("TRCK", ["A1", "A2", "A10", "B1", "B2"][index])];
        sandbox.write(format!("tagged/{title}/{title}.mp3"), mp3(&tags));
        sandbox.write(format!("named/{name}.mp3"), mp3(&[("TIT2", name)]));
    }
    for source in ["tagged", "named"] {
        assert_eq!(titles(&sandbox.json(&format!("pack {source} --cd 80min --in-order"))), order);
    }
}

#[test]
fn a_source_that_is_no_mix_leads_to_the_better_command() {
    let sandbox = Sandbox::holding("list.m3u", "music/b/2.mp3\nmusic/a/3.mp3\nmusic/a/1.mp3\n");
    for number in ["1", "2", "3", "4", "5"] {
        for album in ["a", "b"] {
            sandbox.write(format!("music/{album}/{number}.mp3"), song("Gulls", album, number));
        }
        sandbox.write(format!("book/{number}.mp3"), mp3(&[]));
    }
    let sources = [
        ("music/a", "one album", "--whole-albums"),
        ("book", "a book", "--in-order"),
        ("list.m3u", "a playlist", "--in-order"),
        ("music", "takes 5 discs", "--max-per-album auto"),
    ];
    for (source, sentence, flag) in sources {
        let summary = sandbox.ok(&format!("pack {source} --cd 80min"));
        assert_has(&summary, &[sentence]);
        let first_command = summary.split_once("mixtape ").unwrap().1.lines().next().unwrap();
        assert_eq!(first_command, format!("pack {source} --cd 80min {flag}"));
        assert!(!sandbox.ok(first_command).contains("Instead"));
        assert_eq!(discs(&sandbox.plan()).len(), 1);
    }
}
