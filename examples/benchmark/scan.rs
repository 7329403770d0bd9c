//! Scanning a large folder, against the least that any program must do with it.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use anyhow::Result;

use crate::measure::Bench;

const FILES: usize = 101_587;
const FRAME_HEADER: [u8; 4] = [0xff, 0xfb, 0x90, 0];
const FRAME_BYTES: usize = 417;

pub fn run(bench: &mut Bench, library: Option<&Path>) -> Result<()> {
    let folder = match library {
        Some(library) => std::path::absolute(library)?,
        None => {
            let folder = bench.folder().join("music");
            (0..bench.scaled(FILES)).try_for_each(|index| write_track(&folder, index))?;
            folder
        }
    };
    let folder = format!("'{}'", folder.to_string_lossy().replace('\'', r"'\''"));
    let pack = format!("\"$MIXTAPE\" pack {folder} --cd 650MB --dry-run");

    let read_heads = format!("find {folder} -type f -print0 | xargs -0 head -qc 4096 > /dev/null");
    let [heads, first] = bench.race("rm -rf cache", [&read_heads, &pack])?;
    let [sizes, repeat] =
        bench.race("true", [&format!("find {folder} -printf %s > /dev/null"), &pack])?;
    bench.ratio("first scan against head", first.seconds, heads.seconds, 4.0);
    bench.ratio("repeated scan against find", repeat.seconds, sizes.seconds, 2.5);
    bench.memory("first scan", &first, 200.0);
    bench.memory("repeated scan", &repeat, 200.0);
    Ok(())
}

/// A tagged MP3 of some megabytes, all but the start of which is a hole in the file.
fn write_track(library: &Path, index: usize) -> Result<()> {
    let (artist, album) = (format!("Band {}", index / 50), format!("Album {}", index / 10));
    let frames = 6_000 + index * 7_919 % 9_000;
    let mut tag = Vec::new();
    for (name, text) in [("TIT2", &format!("Song {index}")), ("TPE1", &artist), ("TALB", &album)] {
        tag.extend(
            [name.as_bytes(), &[0, 0, 0, text.len() as u8 + 1, 0, 0, 3], text.as_bytes()].concat(),
        );
    }
    let counts = [3, frames, frames * FRAME_BYTES].map(|number| (number as u32).to_be_bytes());
    let mut audio = [&FRAME_HEADER[..], &[0; 32], b"Xing", counts.as_flattened()].concat();
    for frame in 1..5 {
        audio.resize(frame * FRAME_BYTES, 0);
        audio.extend(FRAME_HEADER);
    }

    let folder = library.join(artist).join(album);
    fs::create_dir_all(&folder)?;
    let mut file = File::create(folder.join(format!("{index}.mp3")))?;
    file.write_all(&[b"ID3\x04\0\0\0\0\0", &[tag.len() as u8][..], &tag, &audio].concat())?;
    Ok(file.set_len((10 + tag.len() + frames * FRAME_BYTES) as u64)?)
}
