//! Exporting one full disc, against `cp` and against ffmpeg.

use anyhow::Result;

use crate::measure::Bench;

pub fn run(bench: &mut Bench) -> Result<()> {
    // 19 tracks of four minutes fill an audio disc, and 120 of them a data disc.
    let seconds = bench.scaled(240_000) as f64 / 1000.0;
    bench.shell(&format!(
        "ffmpeg -v error -f lavfi -i anoisesrc=c=pink:a=0.3:r=44100:d={seconds}:s=1 \
           -f lavfi -i anoisesrc=c=brown:a=0.3:r=44100:d={seconds}:s=2 -filter_complex join -b:a 192k song.mp3
         mkdir data audio
         for n in $(seq 120); do cp song.mp3 data/$n.mp3; done
         for n in $(seq 19); do cp song.mp3 audio/$n.mp3; done
         \"$MIXTAPE\" pack data --cd 700MB --out data-plan && \"$MIXTAPE\" pack audio --cd 80min --out audio-plan"
    ))?;
    let export = |plan: &str, kind: &str| {
        format!("\"$MIXTAPE\" export {plan}/plan.json --as {kind} --out out")
    };
    let reset = "rm -rf out; mkdir out; sync";

    let [copy, iso] = bench.race(reset, ["cp data/* out", &export("data-plan", "iso")])?;
    bench.ratio("iso against cp", iso.seconds, copy.seconds, 1.5);
    bench.memory("iso", &iso, 200.0);

    let convert = "for n in $(seq 19); do ffmpeg -v error -i audio/$n.mp3 out/$n.wav; done";
    let [ffmpeg, audio] = bench.race(reset, [convert, &export("audio-plan", "audio")])?;
    bench.ratio("audio against ffmpeg", audio.seconds, ffmpeg.seconds, 1.0);
    bench.memory("audio", &audio, 200.0);
    Ok(())
}
