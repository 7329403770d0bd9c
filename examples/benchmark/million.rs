//! The whole `pack` command on a catalogue of a million tracks.

use std::path::Path;

use anyhow::{Result, ensure};
use mixtape::{Silent, Sources, Track};

use crate::measure::Bench;

pub fn run(bench: &mut Bench, catalogue: &Path) -> Result<()> {
    let tracks = mixtape::scan(&Sources::new([catalogue]), &Silent)?.tracks;
    repeat(&tracks, bench.scaled(1_000_000), &bench.folder().join("large.csv"))?;
    repeat(&tracks, bench.scaled(100_000), &bench.folder().join("small.csv"))?;

    let pack = |flags: &str| format!("\"$MIXTAPE\" pack --cd 80min --dry-run {flags}");
    let jobs =
        ["large.csv", "large.csv --algo nnf", "large.csv --theme genre", "small.csv"].map(pack);
    let [large, next_fit, themed, small] =
        bench.race("true", jobs.each_ref().map(String::as_str))?;
    ensure!(
        bench.is_smoke || large.output.contains("optimal:"),
        "not proved optimal:\n{}",
        large.output
    );
    bench.ratio("a million tracks, best against nnf", large.seconds, next_fit.seconds, 3.0);
    bench.ratio("a million tracks against 100,000", large.seconds, small.seconds, 15.0);
    bench.ratio(
        "a million tracks with --theme, less a second",
        themed.seconds - 1.0,
        large.seconds,
        2.0,
    );
    bench.memory("a million tracks", &large, 400.0);
    bench.shell("\"$MIXTAPE\" pack large.csv --cd 80min --format json")?;
    bench.memory("the same with --keep", &bench.shell(&pack("large.csv --keep mixtapes"))?, 550.0);
    Ok(())
}

/// Writes `count` rows, going through the catalogue again and again under new album names.
pub fn repeat(tracks: &[Track], count: usize, path: &Path) -> Result<()> {
    let mut table = csv::Writer::from_path(path)?;
    table.write_record(
        "path title artist album_artist album bytes seconds genre year rating".split(' '),
    )?;
    let genres = tracks
        .iter()
        .map(|track| Ok(serde_json::to_value(track)?["genre"].as_str().map(str::to_owned)));
    let genres = genres.collect::<Result<Vec<_>>>()?;
    for (row, track) in tracks.iter().cycle().take(count).enumerate() {
        let album = track.album().map(|album| format!("{album} {}x", row / tracks.len()));
        let tags = (track.title(), track.artist(), track.album_artist(), album);
        let details = (&genres[row % tracks.len()], 1960 + row % 60, row % 6);
        table.serialize((format!("{row}.mp3"), tags, track.bytes(), track.seconds(), details))?;
    }
    Ok(table.flush()?)
}
