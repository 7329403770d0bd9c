//! The other ways to split, choose and change, against the default on 100,000 tracks.

use std::path::Path;

use anyhow::Result;
use mixtape::{Silent, Sources};

use crate::measure::Bench;
use crate::million::repeat;

pub fn run(bench: &mut Bench, catalogue: &Path) -> Result<()> {
    let tracks = mixtape::scan(&Sources::new([catalogue]), &Silent)?.tracks;
    repeat(&tracks, bench.scaled(100_000), &bench.folder().join("songs.csv"))?;
    let flags = ["--cd 700MB", "--in-order", "--whole-albums", "--stick 64GB --prefer rating:5"];
    let jobs = flags.map(|flags| format!("\"$MIXTAPE\" pack songs.csv --dry-run {flags}"));
    let [default, others @ ..] = bench.race("true", jobs.each_ref().map(String::as_str))?;
    for (flags, usage) in flags[1..].iter().zip(others) {
        bench.ratio(&format!("{flags} against the default"), usage.seconds, default.seconds, 2.0);
    }
    matching(bench)
}

fn matching(bench: &mut Bench) -> Result<()> {
    let rows = bench.scaled(200_000);
    bench.shell(&format!(
        r#"seq {rows} | awk 'BEGIN {{ print "path,title,artist,album,bytes,seconds" }}
             {{ print $1 ".mp3,Song " $1 ",Band " int($1 / 50) ",Album " int($1 / 10) ",4000000,200" }}' > own.csv
           seq 1 20 {rows} | awk 'BEGIN {{ print "Track Name,Artist Name(s),Duration (ms)" }}
             {{ print "Song " $1 " - 2011 Remaster,Band " int($1 / 50) ",201000" }}' > list.csv"#
    ))?;
    let [reading, matching] = bench.race(
        "true",
        [
            "\"$MIXTAPE\" scan list.csv own.csv > /dev/null",
            "\"$MIXTAPE\" scan list.csv --match own.csv > /dev/null",
        ],
    )?;
    bench.ratio("--match against reading both", matching.seconds, reading.seconds, 2.0);
    Ok(())
}
