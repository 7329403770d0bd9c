//! What reaches an audio image is the music, or else the track is named.

use crate::support::audio::{hiss, level_of, samples_of, wav};
use crate::support::json::{number, tracks};
use crate::support::{Run, Sandbox, fixture, tools};

const EXPORT: &str = "export mixtapes/plan.json --as audio --out out";

/// The start of an ffmpeg command that makes two seconds of one tone in each channel.
fn tones(hertz: &[u32], layout: &str) -> String {
    let waves: Vec<_> = hertz.iter().map(|hertz| format!("0.2*sin(2*PI*{hertz}*t)")).collect();
    format!("-f lavfi -i aevalsrc={}:c={layout}:d=2", waves.join("|"))
}

fn image_of(sandbox: &Sandbox, file: &str) -> Vec<i16> {
    sandbox.ok(&format!("pack {file} --cd 80min"));
    sandbox.ok(EXPORT);
    samples_of(&sandbox.read("out/disc-01.wav")[44..])
}

#[test]
fn surround_sound_keeps_every_speaker_on_its_side() {
    if tools::lacks(&["ffmpeg"]) {
        return;
    }
    let left = 310;
    let right = 520;
    let centre = 730;
    let rear_left = 1150;
    let rear_right = 1360;
    let surround = tones(&[left, right, centre, 50, rear_left, rear_right], "5.1");
    for file in ["a.flac", "a.ogg", "a.wav", "a.wv", "a.ac3", "a.m4a", "a.opus"] {
        let sandbox = Sandbox::new();
        sandbox.ffmpeg(&format!("{surround} {file}"));
        let image = image_of(&sandbox, file);
        let heard = |hertz: u32| {
            [0, 1].map(|side| level_of(hertz.into(), &image[44_100..132_300], side) > 0.02)
        };
        let sides = [left, rear_left, centre, right, rear_right].map(heard);
        assert_eq!(
            sides,
            [[true, false], [true, false], [true, true], [false, true], [false, true]],
            "{file}"
        );
    }
}

#[test]
fn a_chained_ogg_file_is_timed_and_played_to_its_end() {
    if tools::lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let link = |hertz: u32| {
        sandbox.ffmpeg(&format!("{} -c:a libvorbis -f ogg -", tones(&[hertz; 2], "stereo")))
    };
    sandbox.write("chain.ogg", [link(400), link(900)].concat());
    let image = image_of(&sandbox, "chain.ogg");
    assert!((4.0..4.1).contains(&number(&tracks(&sandbox.plan())[0]["seconds"])));
    assert!(level_of(400.0, &image[44_100..132_300], 0) > 0.15);
    assert!(level_of(900.0, &image[220_500..308_700], 0) > 0.15);
}

#[test]
fn pre_emphasis_is_undone() {
    if tools::lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.ffmpeg(&format!("{} -metadata PRE_EMPHASIS=1 a.flac", tones(&[100, 16_000], "stereo")));
    let image = image_of(&sandbox, "a.flac");
    let loss =
        |hertz: f64, side| 20.0 * (0.2 / level_of(hertz, &image[44_100..132_300], side)).log10();
    // The curve of 50 and 15 microseconds takes 9.04 dB off 16 kHz.
    assert!(loss(100.0, 0).abs() < 0.1 && (loss(16_000.0, 1) - 9.04).abs() < 0.3);
}

#[test]
fn dts_in_a_wav_file_is_never_burned_as_noise() {
    if tools::lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::new();
    let stream = sandbox
        .ffmpeg(&format!("{} -strict -2 -b:a 1411200 -f dts -", tones(&[400, 900], "stereo")));
    let words: Vec<_> = samples_of(&stream).into_iter().map(i16::swap_bytes).collect();
    sandbox.write("a.wav", wav(44_100, 2, &words[..words.len() / 2 * 2]));
    assert!(level_of(400.0, &image_of(&sandbox, "a.wav")[44_100..132_300], 0) > 0.15);
}

#[test]
fn he_aac_keeps_its_treble() {
    if tools::lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::holding("a.m4a", fixture("high-efficiency.m4a"));
    let image = image_of(&sandbox, "a.m4a");
    let treble = (13_000..15_000)
        .step_by(10)
        .map(|hertz| level_of(hertz.into(), &image[44_100..52_920], 1).powi(2));
    assert!(treble.sum::<f64>().sqrt() > 0.1);
    Run::of(sandbox.command(&format!("{EXPORT}-2")).env("PATH", "")).exits(1, &["needs ffmpeg"]);
}

#[test]
fn missing_audio_stops_an_export_unless_all_songs_were_asked_for() {
    if tools::lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::holding("a.wav", wav(44_100, 2, &hiss(6 * 88_200)));
    sandbox.ffmpeg("-i a.wav a.flac");
    sandbox.ok("pack a.flac --cd 80min");
    sandbox.ok("pack a.flac --cd 80min --all --out all");
    let mut damaged = sandbox.read("a.flac");
    damaged[100_000..400_000].fill(0);
    sandbox.write("a.flac", damaged);
    sandbox.run(EXPORT).exits(1, &["a.flac", "shorter than the planned", "--disc 1 --drop 1"]);
    assert_eq!(sandbox.files("out"), [""; 0]);
    let export_all = "export all --as audio --out out";
    sandbox.run(&format!("{export_all} --strict")).exits(1, &["shorter than the planned"]);
    sandbox.run(export_all).exits(0, &["a.flac", "shorter than the planned"]);
}

#[test]
fn a_length_that_scan_prints_is_never_short() {
    if tools::lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::holding("source.wav", wav(44_100, 2, &hiss(2 * (400 * 588 + 3))));
    for output in [
        "a.flac",
        "a.ogg",
        "a.opus",
        "a.mp3",
        "a.m4a",
        "a.wv",
        "a.aiff",
        "a.wma",
        "-c:a alac b.m4a",
        "-movflags frag_keyframe -frag_duration 1000000 c.m4a",
        "-c:a tta a.mka",
        "a.webm",
    ] {
        sandbox.ffmpeg(&format!("-i source.wav {output}"));
        let file = output.rsplit(' ').next().unwrap();
        sandbox.write("table.csv", sandbox.ok(&format!("scan {file}")));
        sandbox.ok("pack table.csv --cd 80min");
        // ffmpeg cannot decode the last packet of its own TTA, which --strict would rightly mind.
        sandbox.ok(&format!("{EXPORT} {}", if file == "a.mka" { "" } else { "--strict" }));
        let sectors = (sandbox.read("out/disc-01.wav").len() - 44) / 2352;
        assert!(
            sectors as f64 <= number(&crate::support::json::discs(&sandbox.plan())[0]["used"]),
            "{file}"
        );
    }
}

#[test]
fn the_gapless_note_of_itunes_trims_an_mp3() {
    if tools::lacks(&["lame"]) {
        return;
    }
    let music = crate::support::audio::sine(44_100, 2, 6.0, 0.5);
    let sandbox = Sandbox::holding("a.wav", wav(44_100, 2, &music));
    Run::of(sandbox.outside("lame").args(["--quiet", "-t", "a.wav", "bare.mp3"])).ok();
    let note = crate::support::audio::id3v2_frame(
        "COMM",
        b"\0engiTunSMPB\0 00000000 00000240 00000000 0000000000040998",
    );
    sandbox.write(
        "a.mp3",
        [crate::support::audio::id3v2_of_frames(&note), sandbox.read("bare.mp3")].concat(),
    );
    let image = image_of(&sandbox, "a.mp3");
    assert_eq!(image.len(), music.len());
    assert!(image.iter().zip(&music).skip(4000).take(4000).all(|(a, b)| a.abs_diff(*b) < 1200));
}

#[test]
fn parts_that_ffmpeg_decodes_add_up_to_the_whole() {
    if tools::lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.ffmpeg("-f lavfi -i anoisesrc=r=44100:d=10 -ac 2 a.wma");
    let whole = image_of(&sandbox, "a.wma");
    sandbox.write(
        "a.cue",
        "FILE a.wma WAVE\nTRACK 1 AUDIO\nINDEX 1 0:0:0\nTRACK 2 AUDIO\nINDEX 1 0:5:37",
    );
    let parts = image_of(&sandbox, "a.cue --gap 0 --in-order");
    // Each track has a dither of its own.
    assert!(
        parts.len() == whole.len() && parts.iter().zip(&whole).all(|(a, b)| a.abs_diff(*b) <= 3)
    );
}
