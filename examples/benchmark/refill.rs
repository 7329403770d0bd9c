//! One new song among 2,000 on a stick, against the first export.

use anyhow::Result;

use crate::measure::Bench;

pub fn run(bench: &mut Bench) -> Result<()> {
    let songs = bench.scaled(2000);
    bench.shell(&format!(
        "ffmpeg -v error -f lavfi -i anoisesrc=c=pink:a=0.3:r=44100:d=120 -ac 2 -b:a 192k song.mp3
         ffmpeg -v error -i song.mp3 -t 4 -sample_fmt s16 song.flac
         for kind in mp3 flac; do mkdir $kind; for n in $(seq {songs}); do cp song.$kind $kind/$n.$kind; done; done; sync"
    ))?;
    for (kind, flags) in [("mp3", ""), ("flac", "--convert mp3")] {
        let export = format!("\"$MIXTAPE\" export plan-{kind} --as folder --out stick-{kind}");
        bench.shell(&format!("\"$MIXTAPE\" pack {kind} --stick 32GB {flags} --out plan-{kind}"))?;
        let first = bench.shell(&export)?;
        bench.shell(&format!(
            "cp song.{kind} {kind}/0.{kind}; \"$MIXTAPE\" pack --keep plan-{kind} --out plan-{kind}"
        ))?;
        let second = bench.shell(&export)?;
        bench.ratio(
            &format!("one new {kind} file against all"),
            second.seconds,
            first.seconds,
            0.1,
        );
    }
    Ok(())
}
