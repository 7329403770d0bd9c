//! A job that rotates every night costs as much after three years as after three months.

use anyhow::Result;

use crate::measure::Bench;

const NIGHT: &str = "\"$MIXTAPE\" pack songs.csv --capacity 60min --discs 1 --rotate --quiet";

pub fn run(bench: &mut Bench) -> Result<()> {
    let [early, late] = [100, 1000].map(|nights| bench.scaled(nights));
    // 750 songs of about four minutes last 50 nights.
    bench.shell(&format!(
        r#"set -e; seq 750 | awk 'BEGIN {{ print "path,title,artist,album,seconds" }}
             {{ print "/m/" $1 ".mp3,Song " $1 ",Band " int($1 / 30) ",Album " int($1 / 10) "," 180 + $1 * 7919 % 120 }}' > songs.csv
           for night in $(seq {late}); do
             {NIGHT} --keep late --out late
             [ $night != {early} ] || cp -r late early
           done"#
    ))?;
    let [first, second] = ["early", "late"].map(|it| format!("{NIGHT} --keep {it} --out {it}"));
    let [first, second] = bench.race("true", [&first, &second])?;
    bench.ratio("night 1,000 against night 100", second.seconds, first.seconds, 1.5);
    let bytes = |folder: &str| -> Result<f64> {
        Ok(bench
            .shell(&format!("find {folder} -type f -exec cat {{}} + | wc -c"))?
            .output
            .trim()
            .parse()?)
    };
    let growth = bytes("late")? / bytes("early")?;
    bench.judge("the folder after 1,000 nights against 100", growth, 1.5, "times");
    Ok(())
}
