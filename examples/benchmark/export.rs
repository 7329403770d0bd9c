//! Exporting and converting, against `cp` and against ffmpeg.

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

    let [copy, iso] = bench.race(reset, ["cp data/* out && sync", &export("data-plan", "iso")])?;
    bench.ratio("iso against cp and sync", iso.seconds, copy.seconds, 1.5);
    bench.memory("iso", &iso, 200.0);

    let convert = "for n in $(seq 19); do ffmpeg -v error -i audio/$n.mp3 out/$n.wav; done";
    let [ffmpeg, audio] = bench.race(reset, [convert, &export("audio-plan", "audio")])?;
    bench.ratio("audio against ffmpeg", audio.seconds, ffmpeg.seconds, 1.0);
    bench.memory("audio", &audio, 200.0);
    conversion(bench)
}

fn conversion(bench: &mut Bench) -> Result<()> {
    let hours = bench.scaled(7_200);
    bench.shell(&format!(
        "mkdir flac; ffmpeg -v error -i song.mp3 -sample_fmt s16 song.flac
         for n in $(seq 8); do cp song.flac flac/$n.flac; done
         ffmpeg -v error -stream_loop -1 -i song.mp3 -t {hours} -sample_fmt s16 -compression_level 0 long.flac
         \"$MIXTAPE\" pack flac --convert mp3 --out flac-plan && \"$MIXTAPE\" pack long.flac --convert mp3 --out long-plan"
    ))?;
    let export = |plan: &str| format!("\"$MIXTAPE\" export {plan} --as folder --out out --yes");
    let on_every_core = "seq 8 | xargs -P $(nproc) -I N ffmpeg -nostdin -v error -i flac/N.flac -b:a 192k out/N.mp3";
    let [ffmpeg, first] =
        bench.race("rm -rf out; mkdir out", [on_every_core, &export("flac-plan")])?;
    bench.ratio("converting against ffmpeg on every core", first.seconds, ffmpeg.seconds, 0.6);
    let again = bench.shell(&export("flac-plan"))?;
    bench.ratio("converting again", again.seconds, first.seconds, 0.1);
    bench.memory("converting two hours", &bench.shell(&export("long-plan"))?, 200.0);
    Ok(())
}
