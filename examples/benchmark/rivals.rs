//! The splitters that people use today, on a library that is made from the catalogue.
//!
//! None of them knows of albums. xorriso says how large the image of each disc would be.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use mixtape::{Silent, Sources};

use crate::measure::Bench;
use crate::music;

const SECTORS: u64 = 333_000;
const BYTES: u64 = SECTORS * 2048;
/// Larger files fit no disc, and the programs differ in what they do with those.
const LARGEST_FILE: u64 = 650_000_000;

pub fn run(bench: &Bench, catalogue: &Path) -> Result<()> {
    write_library(bench, catalogue)?;
    // Each command leaves a list of files for each disc in `lists`.
    let programs = [
        (
            "mixtape",
            "\"$MIXTAPE\" pack music --cd 650MB --all --no-cache --out lists && rm lists/plan.json"
                .to_owned(),
        ),
        ("fpart", format!("fpart -s {BYTES} -o lists/disc music")),
        (
            "gaffitter",
            format!(
                "find music -type f | sort | gaffitter - -t {BYTES} -B 2048 --hs | \
             awk 'NF {{ print > (\"lists/\" disc + 0) }} !NF {{ close(\"lists/\" disc + 0); disc++ }}'"
            ),
        ),
        ("dirsplit", format!("dirsplit -s {BYTES} -e1 -p lists/disc music")),
    ];
    for (name, script) in programs {
        // One run each, since they differ by orders of magnitude and the slowest takes minutes.
        bench.shell("rm -rf lists; mkdir lists")?;
        let usage = bench.shell(&script)?;
        let mut discs = 0;
        let mut repeats = 0;
        let mut too_large = 0;
        for list in fs::read_dir(bench.folder().join("lists"))? {
            let text = fs::read_to_string(list?.path())?;
            let files: Vec<_> =
                text.lines().filter_map(|line| Some(&line[line.rfind("music/")?..])).collect();
            if !files.is_empty() {
                let albums: HashSet<_> =
                    files.iter().map(|file| Path::new(file).parent()).collect();
                discs += 1;
                repeats += files.len() - albums.len();
                too_large += usize::from(image_sectors(bench, &files)? > SECTORS);
            }
        }
        println!(
            "     {name}: {discs} discs, {repeats} album repeats, {too_large} images too large, {:.2} s",
            usage.seconds
        );
    }
    Ok(())
}

fn write_library(bench: &Bench, catalogue: &Path) -> Result<()> {
    let tracks = mixtape::scan(&Sources::new([catalogue]), &Silent)?.tracks;
    let mut albums = HashMap::new();
    for (index, track) in
        tracks.iter().enumerate().take(if bench.is_smoke { 3 } else { usize::MAX })
    {
        let fresh = albums.len();
        let album = *albums.entry(track.group().ok_or(index)).or_insert(fresh);
        let names = [&*format!("Band {album}"), &format!("Album {album}")];
        if let Some(bytes) = track.bytes().filter(|&bytes| bytes <= LARGEST_FILE) {
            music::write_track(&bench.folder().join("music"), names, index, bytes as usize)?;
        }
    }
    Ok(())
}

/// The size of a Joliet image with these files in its top folder.
fn image_sectors(bench: &Bench, files: &[&str]) -> Result<u64> {
    fs::write(bench.folder().join("files"), files.join("\n") + "\n")?;
    let size =
        bench.shell("xorriso -as mkisofs -quiet -J --norock -print-size -path-list files")?;
    size.output.trim().parse().context("xorriso printed no size")
}
