//! Where the built-in encoder puts its noise, with LAME as the yardstick.

use crate::support::audio::{dot, hiss, level_of, samples_of, wav};
use crate::support::*;

const RATE: usize = 44_100;

/// For the built-in encoder and for LAME: the decoded MP3 less the original, as stereo samples.
fn noise_of_both(original: &[i16], kbps: u32) -> [Vec<f64>; 2] {
    let sandbox = Sandbox::holding("a.wav", wav(RATE, 2, original));
    sandbox.ok(&format!("pack a.wav --convert mp3 --bitrate {kbps}"));
    ["builtin", "lame"].map(|encoder| {
        sandbox.ok(&format!("export --as folder --encoder {encoder} --out {encoder}"));
        let file = sandbox.read(format!("{encoder}/disc-01/001 a.mp3"));
        sandbox.write("judged.mp3", file);
        let decoded = samples_of(&sandbox.ffmpeg("-xerror -i judged.mp3 -f s16le -"));
        assert_eq!(decoded.len(), original.len());
        // LAME turns the music down a little.
        let gain = dot(original, original) / dot(original, &decoded);
        decoded
            .iter()
            .zip(original)
            .map(|(&copy, &sample)| gain * f64::from(copy) - f64::from(sample))
            .collect()
    })
}

fn decibels(samples: impl Iterator<Item = f64>) -> f64 {
    10.0 * (1.0 + samples.map(|sample| sample * sample).sum::<f64>()).log10()
}

#[test]
fn the_noise_before_a_click_is_no_louder_than_lames() {
    if tools::lacks(&["ffmpeg", "lame"]) {
        return;
    }
    // The clicks fall on every part of a granule in turn.
    let clicks: Vec<usize> = (1..12).map(|click| click * 7541).collect();
    let mut original = vec![0; 4 * RATE];
    for click in &clicks {
        for (index, sample) in hiss(1200).into_iter().enumerate() {
            original[2 * click + index] =
                (f64::from(sample) * (-(index as f64) / 200.0).exp()) as i16;
        }
    }
    for kbps in [96, 128, 192] {
        // From 20 to 5 ms before, where the click itself hides nothing.
        let [builtin, lame] = noise_of_both(&original, kbps).map(|noise| {
            decibels(
                clicks
                    .iter()
                    .flat_map(|click| &noise[2 * (click - 882)..2 * (click - 220)])
                    .copied(),
            )
        });
        assert!(builtin <= lame, "{builtin} and {lame} dB at {kbps}");
    }
}

#[test]
fn a_quiet_band_gets_less_noise_than_a_loud_one() {
    if tools::lacks(&["ffmpeg", "lame"]) {
        return;
    }
    // Brown noise falls by 20 dB from 500 Hz to 5 kHz.
    let source = "-f lavfi -i anoisesrc=c=brown:a=0.4:r=44100:d=1:s=1 -f lavfi -i anoisesrc=c=brown:a=0.4:r=44100:d=1:s=2";
    let original =
        samples_of(&Sandbox::new().ffmpeg(&format!("{source} -filter_complex amerge -f s16le -")));
    let [noise, _] = noise_of_both(&original, 128);
    let noise: Vec<i16> = noise.into_iter().map(|sample| sample as i16).collect();
    let around = |hertz: f64, samples: &[i16]| {
        decibels((0..40).map(|step| 1e6 * level_of(hertz + 5.0 * f64::from(step), samples, 0)))
    };
    assert!(around(5000.0, &noise) < around(500.0, &noise) - 8.0);
    for hertz in [200.0, 1000.0, 4000.0, 9000.0] {
        assert!(around(hertz, &noise) < around(hertz, &original) - 3.0, "{hertz} Hz");
    }
}

#[test]
fn a_sound_on_one_side_gets_all_the_bits_and_leaves_the_other_silent() {
    if tools::lacks(&["ffmpeg", "lame"]) {
        return;
    }
    let mut original = samples_of(
        &Sandbox::new()
            .ffmpeg("-f lavfi -i anoisesrc=c=brown:a=0.4:r=44100:d=1:s=1 -ac 2 -f s16le -"),
    );
    original.iter_mut().skip(1).step_by(2).for_each(|right| *right = 0);
    let [builtin, lame] = noise_of_both(&original, 128);
    assert!(builtin.iter().skip(1).step_by(2).all(|&right| right == 0.0));
    // With half of the bits, the noise would be 6 dB above LAME's.
    assert!(decibels(builtin.into_iter()) < decibels(lame.into_iter()) + 2.0);
}

#[test]
fn lame_is_said_to_leave_gaps_at_just_those_rates_where_it_does() {
    if tools::lacks(&["ffmpeg", "lame"]) {
        return;
    }
    let original = hiss(RATE);
    let sandbox = Sandbox::holding("a.wav", wav(RATE, 2, &original));
    for (kbps, has_gaps) in [(48, true), (64, false)] {
        sandbox.ok(&format!("pack a.wav --convert mp3 --bitrate {kbps}"));
        let export = sandbox.run("export --as folder --encoder lame --out out").exits(0, &[]);
        sandbox.write("judged.mp3", sandbox.read("out/disc-01/001 a.mp3"));
        let decoded = samples_of(&sandbox.ffmpeg("-i judged.mp3 -f s16le -"));
        assert_eq!(decoded.len() != original.len(), has_gaps, "{kbps}");
        assert_eq!(export.err.contains("not gapless"), has_gaps, "{kbps}");
    }
}
