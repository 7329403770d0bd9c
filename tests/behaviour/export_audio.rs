//! `export --as audio`, judged by cdrdao and ffmpeg.

use crate::support::audio::{dot, hiss, mp3_frames, samples_of, sine, song, wav};
use crate::support::json::{column, discs, number, tracks};
use crate::support::{Run, Sandbox, assert_has, fixture, tools};

const EXPORT: &str = "export mixtapes/plan.json --as audio --out out";
const SAMPLES_PER_SECTOR: usize = 1176;

/// Packs `music` onto one disc and exports it. Returns the source and the samples of each track,
/// as the cue sheet divides them.
fn burn(sandbox: &Sandbox, flags: &str) -> Vec<(String, Vec<i16>)> {
    sandbox.ok("pack music --cd 80min --max-per-album 99 --all");
    sandbox.ok(&format!("{EXPORT} {flags}"));
    let image = samples_of(&sandbox.read("out/disc-01.wav")[44..]);
    let cue = String::from_utf8_lossy(&sandbox.read("out/disc-01.cue")).into_owned();
    let marks = |index: &str| {
        let times = cue.lines().filter_map(|line| line.trim().strip_prefix(index));
        let parts =
            times.map(|time| time.split(':').flat_map(str::parse::<usize>).collect::<Vec<_>>());
        parts
            .map(|time| ((time[0] * 60 + time[1]) * 75 + time[2]) * SAMPLES_PER_SECTOR)
            .collect::<Vec<_>>()
    };
    let ends = marks("INDEX 00 ").into_iter().chain([image.len()]);
    let audio = marks("INDEX 01 ").into_iter().zip(ends).map(|(from, to)| image[from..to].to_vec());
    column(&tracks(&sandbox.plan()), "path").into_iter().zip(audio).collect()
}

#[test]
fn cd_quality_comes_out_bit_for_bit_and_padded_to_whole_sectors() {
    let sandbox = Sandbox::new();
    for (name, seconds) in [("long", 4.321), ("short", 0.5)] {
        let mut samples = sine(44_100, 2, seconds, 1.0);
        samples[..2].copy_from_slice(&[i16::MIN, i16::MAX]);
        sandbox.write(format!("music/{name}.wav"), wav(44_100, 2, &samples));
    }
    for (source, audio) in burn(&sandbox, "") {
        let mut expected = samples_of(&sandbox.read(source)[44..]);
        expected
            .resize(expected.len().div_ceil(SAMPLES_PER_SECTOR).max(300) * SAMPLES_PER_SECTOR, 0);
        assert!(audio == expected);
    }
    let image = sandbox.read("out/disc-01.wav");
    assert_eq!(image.len(), 44 + (325 + 150 + 300) * 2352);
    assert_eq!(image[..44], wav(44_100, 2, &samples_of(&image[44..]))[..44]);
}

/// Resamplers differ, hence the tolerance: what differs from ffmpeg's samples is at least 30 dB below the music.
#[test]
fn every_format_sounds_as_ffmpeg_decodes_it() {
    if tools::lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::with("examples/music");
    for name in ["tone.aiff", "tone.opus", "tone.spx", "tone.wma", "tone.wv", "flac-in-ogg.oga"] {
        sandbox.write(format!("music/-{name}"), fixture(name));
    }
    for (rate, channels) in [(8_000, 1), (48_000, 2), (96_000, 2)] {
        sandbox.write(
            format!("music/{rate}.wav"),
            wav(rate, channels, &sine(rate, channels, 1.0, 0.5)),
        );
    }
    for (source, audio) in burn(&sandbox, "") {
        let mut ffmpeg = sandbox.outside("ffmpeg");
        // Left to itself, ffmpeg makes mono 3 dB quieter.
        let output = "-af pan=stereo|FL=FL+FC|FR=FR+FC -ar 44100 -f s16le -";
        ffmpeg.args(["-v", "error", "-i", &source]).args(output.split(' '));
        let expected = samples_of(&ffmpeg.output().unwrap().stdout);
        let power = dot(&expected, &expected);
        let difference = power - 2.0 * dot(&expected, &audio) + dot(&audio, &audio);
        assert!(
            difference < power / 1000.0,
            "{source}: {:.1} dB",
            10.0 * (difference / power).log10()
        );
    }
}

/// With an empty `PATH`, ffmpeg cannot stand in for a decoder that gives nothing.
#[test]
fn the_built_in_decoders_agree_with_ffmpeg() {
    if tools::lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::holding("noise.wav", wav(44_100, 2, &hiss(88_200)));
    sandbox.write("tune.wav", wav(44_100, 2, &sine(44_100, 2, 1.0, 0.5)));
    sandbox.write("a.ape", fixture("tone.ape"));
    let lossless = ["a.flac", "a.wv", "a.aiff", "-c:a alac a.m4a", "-c:a pcm_s24le a.w64"];
    for output in lossless {
        sandbox.ffmpeg(&format!("-i noise.wav {output}"));
    }
    for file in lossless.map(|output| output.rsplit(' ').next().unwrap()) {
        assert!(decoded_alone(&sandbox, file)[..88_200] == hiss(88_200), "{file}");
    }
    // The fixture has 8 kHz, so both files go through the same resampler.
    sandbox.ffmpeg("-i a.ape ape.wav");
    assert!(decoded_alone(&sandbox, "a.ape") == decoded_alone(&sandbox, "ape.wav"));

    for file in ["b.mp3", "b.ogg", "b.opus", "b.m4a"] {
        sandbox.ffmpeg(&format!("-i tune.wav {file}"));
        let expected =
            &samples_of(&sandbox.ffmpeg(&format!("-i {file} -ar 44100 -f s16le -")))[..80_000];
        let decoded = &decoded_alone(&sandbox, file)[..80_000];
        let power = dot(expected, expected);
        let difference = power - 2.0 * dot(expected, decoded) + dot(decoded, decoded);
        assert!(difference < power / 1e4, "{file}: {:.1} dB", 10.0 * (difference / power).log10());
    }
}

fn decoded_alone(sandbox: &Sandbox, file: &str) -> Vec<i16> {
    sandbox.ok(&format!("pack {file} --cd 80min"));
    Run::of(sandbox.command(EXPORT).env("PATH", "")).ok();
    samples_of(&sandbox.read("out/disc-01.wav")[44..])
}

#[test]
fn a_folder_gets_the_tracks_of_a_cue_sheet_as_wav() {
    let noise = hiss(10 * 88_200);
    let sandbox = Sandbox::holding("a.wav", wav(44_100, 2, &noise));
    sandbox.write(
        "a.cue",
        "FILE a.wav WAVE\nTRACK 1 AUDIO\nINDEX 1 0:0:0\nTRACK 2 AUDIO\nINDEX 1 0:4:1",
    );
    sandbox.ok("pack a.cue --cd 80min --max-per-album 2 --order source");
    sandbox.ok("export mixtapes --as folder --out out");
    let (first, second) = noise.split_at(301 * SAMPLES_PER_SECTOR);
    assert!(sandbox.read("out/disc-01/001 Track 01.wav") == wav(44_100, 2, first));
    assert!(sandbox.read("out/disc-01/002 Track 02.wav") == wav(44_100, 2, second));
}

#[test]
fn cdrdao_accepts_the_sheets_of_a_full_disc_with_awkward_titles() {
    if tools::lacks(&["cdrdao"]) {
        return;
    }
    let sandbox = Sandbox::new();
    for index in 0..99 {
        let title =
            ["\"Quoted\" \\ }\nTRACK AUDIO", "Café ÿ", "Песня 中文 😀"][index % 3].repeat(9);
        let artist = if index == 0 { "" } else { &title };
        sandbox.write(format!("music/{index}.mp3"), song(artist, "", &title));
    }
    assert_eq!(burn(&sandbox, "").len(), 99);
    let used = number(&discs(&sandbox.plan())[0]["used"]);
    for sheet in ["disc-01.toc", "disc-01.cue"] {
        let mut cdrdao = sandbox.outside("cdrdao");
        let sectors =
            Run::of(cdrdao.current_dir(sandbox.path("out")).args(["toc-size", sheet])).ok();
        assert_eq!(sectors.trim().parse(), Ok(used), "{sheet}");
    }
    let cue = encoding_rs::WINDOWS_1252.decode(&sandbox.read("out/disc-01.cue")).0.into_owned();
    assert_has(&cue, &["TITLE \"Café ÿ", "TITLE \"Pesnia", "TITLE \"'Quoted' /"]);
    let texts = cue
        .lines()
        .filter(|line| !line.starts_with("FILE"))
        .filter_map(|line| line.split('"').nth(1));
    assert!(texts.map(|text| text.chars().count() + 1).sum::<usize>() <= 3036);
}

#[test]
fn normalizing_evens_out_loudness_without_clipping() {
    let sandbox = Sandbox::new();
    let mut with_click = sine(44_100, 2, 4.0, 0.05);
    with_click[44_100] = 9_000;
    sandbox.write("music/click.wav", wav(44_100, 2, &with_click));
    sandbox.write("music/loud.wav", wav(44_100, 2, &sine(44_100, 2, 4.0, 1.0)));
    sandbox.write("music/quiet.wav", wav(48_000, 2, &sine(48_000, 2, 4.0, 0.01)));
    let tracks = burn(&sandbox, "--normalize");
    let decibels = |audio: &[i16]| 10.0 * dot(audio, audio).log10();
    for (source, audio) in &tracks {
        assert!((decibels(audio) - decibels(&tracks[0].1)).abs() < 0.5, "{source}");
        assert!(audio.iter().all(|sample| sample.unsigned_abs() < 29_300), "{source}");
    }
}

#[test]
fn a_disc_that_would_overrun_leaves_no_image() {
    let sandbox = Sandbox::new();
    let audio = mp3_frames(40.0, 32);

    sandbox
        .write("table.csv", format!("path,bytes,seconds\n1.mp3,{0},9\n2.mp3,{0},9", audio.len()));
    sandbox.ok("pack table.csv --cd 1min");
    // The files were away, so the table's lengths were believed.
    sandbox.write("1.mp3", &audio);
    sandbox.write("2.mp3", &audio);
    sandbox.run(EXPORT).exits(1, &["disc-01.wav", "would overrun the blank"]);
    assert_eq!(sandbox.files("out"), [""; 0]);
}

#[test]
fn a_missing_ffmpeg_is_named_before_any_work() {
    let sandbox = Sandbox::with("tests/fixtures");
    sandbox.ok("pack fixtures/tone.aiff fixtures/tone.wma --cd 80min --all");
    Run::of(sandbox.command(EXPORT).env("PATH", "")).exits(1, &["tone.wma", "needs ffmpeg"]);
    assert!(!sandbox.path("out").exists());
}
