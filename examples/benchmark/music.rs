//! Made-up MP3 files. All but the start of each is a hole, so a large library takes little room.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use anyhow::Result;

const FRAME_HEADER: [u8; 4] = [0xff, 0xfb, 0x90, 0];
const FRAME_BYTES: usize = 417;

/// Writes `ARTIST/ALBUM/INDEX.mp3` with about this many bytes. The names must be short and plain.
pub fn write_track(
    library: &Path,
    [artist, album]: [&str; 2],
    index: usize,
    bytes: usize,
) -> Result<()> {
    let frames = (bytes / FRAME_BYTES).max(5);
    let mut tag = Vec::new();
    for (name, text) in [("TIT2", &*format!("Song {index}")), ("TPE1", artist), ("TALB", album)] {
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
