//! The files of one disc, in the folder for temporary files.

use std::fs::File;
use std::io;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use crate::audio::container::pcm;
use crate::export::{Player, Target};
use crate::medium::DiscFormat;
use crate::medium::layout::SECTOR_BYTES;
use crate::util::unfinished;
use crate::util::unfinished::Scratch;
use crate::{Disc, Error, ErrorKind, Plan, Progress, Warning, export};

pub const AUDIO_SECTOR_BYTES: u64 = 2352;

/// The files are removed when this is dropped.
pub struct Image {
    scratch: Scratch,
    /// That of its files, without an extension.
    pub name: String,
    pub sectors: u64,
    pub warnings: Vec<Warning>,
}

pub fn target_for(plan: &Plan) -> Target<'static> {
    if plan.medium.disc_format() == Some(DiscFormat::Audio) { Target::Audio } else { Target::Iso }
}

impl Image {
    pub fn make(player: Player, disc: &Disc, progress: &dyn Progress) -> Result<Self, Error> {
        let plan = player.plan;
        let place = std::env::temp_dir();
        unfinished::clear_abandoned(&place);
        let scratch = Scratch::new(&place).map_err(Error::writing(&place))?;
        // A drive without permissions, such as FAT, still takes the image.
        let _ = crate::util::atomic::make_private(scratch.path());
        let name = plan.plain_names().for_disc(disc.number);
        let mut image = Self { scratch, name, sectors: 0, warnings: Vec::new() };
        let target = target_for(plan);
        let report = export::write_discs(
            player,
            &[disc],
            &target,
            &export::Destination::new(&image.folder(), plan.plain_names()),
            progress,
        );
        image.warnings = report.map_err(point_to_temporary_folder)?.warnings;
        image.sectors = match target {
            Target::Audio => (image.bytes_of("wav")? - pcm::HEADER_BYTES) / AUDIO_SECTOR_BYTES,
            _ => image.bytes_of("iso")? / SECTOR_BYTES,
        };
        Ok(image)
    }

    /// A subfolder, since the export locks its folder and the scratch folder is locked already.
    pub fn folder(&self) -> PathBuf {
        self.scratch.path().join("image")
    }

    fn file(&self, extension: &str) -> PathBuf {
        self.folder().join(&self.name).with_extension(extension)
    }

    fn bytes_of(&self, extension: &str) -> Result<u64, Error> {
        let file = self.file(extension);
        Ok(file.metadata().map_err(Error::reading(&file))?.len())
    }

    /// The first sector of a data disc's image that `copy` lacks or has otherwise.
    pub fn first_difference(&self, copy: &Path) -> io::Result<Option<u64>> {
        let mut image = BufReader::with_capacity(1 << 20, File::open(self.file("iso"))?);
        let mut copy = BufReader::with_capacity(1 << 20, File::open(copy)?);
        let mut written = [0; SECTOR_BYTES as usize];
        let mut read = written;
        for sector in 0..self.sectors {
            image.read_exact(&mut written)?;
            if copy.read_exact(&mut read).is_err() || read != written {
                return Ok(Some(sector));
            }
        }
        Ok(None)
    }
}

fn point_to_temporary_folder(error: Error) -> Error {
    let variable = if cfg!(windows) { "TMP" } else { "TMPDIR" };
    match error {
        Error::Refused(_) if error.kind() == ErrorKind::Write => {
            error.with_advice(format!("set {variable} to a folder with more free space"))
        }
        other => other,
    }
}
