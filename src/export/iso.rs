//! ISO 9660 images with Joliet names. This is the only file that knows the hadris crates.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use hadris_fs::{Content, Node, Tree};
use hadris_iso::{IsoId, IsoLevel, IsoOptions};
use hadris_storage::BlockSize;
use hadris_storage::sync::StreamDevice;

use super::job::{Job, Work};
use super::path_of;
use crate::ledger::Recipe;
use crate::medium::Unit;
use crate::medium::layout::{self, SECTOR_BYTES};
use crate::refusal::Refusal;
use crate::{Amount, Disc, Error, Medium, Progress, Track};

const SECTOR: BlockSize = BlockSize::new(SECTOR_BYTES as u32).unwrap();

/// Fails if the image would be larger than its medium.
pub fn job<'a>(disc: &'a Disc, name: &str, medium: &Medium) -> Result<Job<'a>, Error> {
    if medium.unit != Unit::Bytes {
        return Err(Refusal::NotForIso { medium: medium.one_disc() }.into());
    }
    let failed =
        |error| Error::Impossible(format!("disc {} cannot be laid out: {error}", disc.number));
    let bytes = hadris_iso::plan(&tree(disc, name)?, &options(name)).map_err(failed)?.size();
    if Amount::from(bytes) > medium.capacity() {
        let excess = bytes - medium.capacity().floor();
        return Err(Refusal::ImageTooLarge {
            disc: disc.number,
            excess,
            medium: medium.one_disc(),
        }
        .into());
    }
    let recipe =
        Recipe::of(&layout::playlist(&disc.tracks), disc.tracks.iter().filter_map(Track::path));
    let name = name.to_owned();
    Ok(Job::new([format!("{name}.iso")], recipe, bytes, move |work| {
        write(disc, &name, bytes, work).map(|()| Vec::new())
    }))
}

fn options(name: &str) -> IsoOptions {
    // Level 3 allows files over 4 GB.
    let options = IsoOptions::default().with_joliet().with_level(IsoLevel::L3);
    options.with_id(IsoId::Volume, &name.to_ascii_uppercase().replace('-', "_"))
}

fn tree(disc: &Disc, name: &str) -> Result<Tree, Error> {
    let mut files = vec![(
        layout::playlist_name(name),
        Content::bytes(layout::playlist(&disc.tracks).into_bytes()),
    )];
    for (track, place) in disc.tracks.iter().zip(layout::track_paths(&disc.tracks)) {
        let source = path_of(track)?;
        File::open(source).map_err(Error::reading(source))?;
        files.push((
            place,
            hadris_fs::host::file(source)
                .map_err(|error| Error::in_file(source, error.to_string()))?,
        ));
    }
    let mut tree = Tree::new();
    for (place, content) in files {
        tree.insert(&place, Node::file(content))
            .map_err(|error| Error::Impossible(format!("{place}: {error}")))?;
    }
    Ok(tree)
}

fn write(disc: &Disc, name: &str, bytes: u64, work: &Work) -> Result<(), Error> {
    let file = File::create(&work.files[0]).map_err(work.failed())?;
    let mut image = Image { file, progress: work.progress, failure: None };
    // The device is as large as the image that was checked, so files that grew since cannot overfill it.
    let device = StreamDevice::with_block_count(
        hadris_io::StdIo::new(&mut image),
        SECTOR,
        bytes / SECTOR_BYTES,
    );
    let result = hadris_iso::sync::write(device, &tree(disc, name)?, &options(name));
    match (result, image.failure) {
        (Ok(_), _) => Ok(()),
        (Err(_), Some(cause)) => Err(work.failed()(cause)),
        (Err(error), None) => {
            Err(Error::in_file(work.target, format!("{error}; check the tracks with verify")))
        }
    }
}

/// The image file. It reports progress, and keeps the system's own error.
struct Image<'a> {
    file: File,
    progress: &'a dyn Progress,
    failure: Option<io::Error>,
}

impl Write for Image<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.file.write(bytes).map_err(|cause| self.failure.insert(cause).kind())?;
        self.progress.advance(count as u64);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Read for Image<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.file.read(bytes)
    }
}

impl Seek for Image<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}
