//! Ten times the tracks may take at most fifteen times as long.

use anyhow::Result;

use crate::measure::Bench;
use crate::music::write_track;

const MOST: f64 = 15.0;

/// `N` stands for the number of tracks.
const JOBS: [&str; 8] = [
    "edit stick-N --dry-run --drop genre:jazz --refill",
    "edit albums-N --dry-run --drop genre:jazz --refill",
    "edit discs-N --dry-run --drop genre:jazz",
    "edit discs-N --dry-run --drop 'title:=s7' --add 'title:=s7' --first 'title:=s8'",
    "edit roomy-N --dry-run --add ./files-N",
    "edit ordered-N --dry-run --drop 'title:=s7' --add 'title:=s7'",
    "edit reversed-N --dry-run --from-playlists",
    "scan intros-N.txt --match intros-N.csv",
];

pub fn run(bench: &mut Bench) -> Result<()> {
    let sizes = [bench.scaled(10_000).max(20), bench.scaled(100_000)];
    for tracks in sizes {
        prepare(bench, tracks)?;
    }
    for job in JOBS {
        let scripts = sizes
            .map(|it| format!("\"$MIXTAPE\" {} > /dev/null", job.replace("-N", &format!("-{it}"))));
        let [small, large] = bench.race("true", scripts.each_ref().map(String::as_str))?;
        bench.ratio(job, large.seconds, small.seconds, MOST);
    }
    Ok(())
}

fn prepare(bench: &Bench, tracks: usize) -> Result<()> {
    for index in 0..tracks / 10 {
        let folder = bench.folder().join(format!("files-{tracks}"));
        write_track(&folder, ["New", &format!("Album {}", index / 10)], index, 4000 + index)?;
    }
    bench.shell(&format!(
        r#"set -e; N={tracks}
        seq $N | awk 'BEGIN {{ print "path,title,artist,album,bytes,seconds,genre" }}
          {{ album = int($1 / 10); print "/m/" album "/" $1 ".mp3,s" $1 ",Band " int($1 / 40) ",Album " album "," \
             4000000 + $1 * 7919 % 3000000 "," 200 + $1 % 100 "," (album % 4 == 1 ? "Jazz" : "Rock") }}' > songs-$N.csv
        pack() {{ out=$1; shift; "$MIXTAPE" pack songs-$N.csv --quiet --out $out-$N "$@"; }}
        pack stick --stick $((3 * N))MB
        pack albums --stick $((3 * N))MB --whole-albums
        pack discs --cd 700MB
        pack roomy --stick 2TB
        pack ordered --cd 700MB --in-order
        pack reversed --stick 2TB
        grep -v '^#' reversed-$N/disc-01.m3u8 | tac > list && mv list reversed-$N/disc-01.m3u8
        seq $N | awk 'BEGIN {{ print "path,title,artist,seconds" }} {{ print "/m/" $1 ".mp3,Intro,Band " $1 ",60" }}' > intros-$N.csv
        seq $N | awk '{{ print "Band " $1 " - Intro" }}' > intros-$N.txt"#
    ))?;
    Ok(())
}
