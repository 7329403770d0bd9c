//! From a plan to burned discs, through programs that know the drives: a file for each.
//!
//! No text of a plan reaches a command. Images have names that mixtape makes from numbers, the
//! programs run in the image's folder, and no shell is involved. No command here can erase a disc.

mod cdrdao;
mod drutil;
mod isoburn;
mod program;
pub mod record;
mod xorriso;

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::Path;
use std::process::Command;

use self::program::Program;
pub use self::program::shown;
use crate::export::{self, Sound, Target};
use crate::medium::Kind;
use crate::medium::layout::SECTOR_BYTES;
use crate::refusal::Refusal;
use crate::util::unfinished::Scratch;
use crate::{Disc, Error, Plan, Progress, Warning, audio};

/// With this before it, a file stands in for a drive.
const FILE_DRIVE: &str = "stdio:";
const READ_BACK: &str = "read-back.iso";
const AUDIO_SECTOR_BYTES: u64 = 2352;

/// What is in a drive.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tray {
    Empty,
    Used,
    Blank { sectors: u64 },
}

/// Where and how to burn.
pub struct Setup {
    pub drive: String,
    pub speed: Option<u32>,
    pub is_audio: bool,
}

/// A program that burns discs. `name` is that of a disc's files, without an extension.
trait Burner {
    fn program(&self) -> Program;

    fn drives(&self) -> Result<Vec<String>, Error>;

    /// The command that asks what is in the drive, and what its answer means.
    fn inquiry(&self, setup: &Setup) -> Command;
    fn tray(&self, answer: &str) -> Tray;

    /// Changes the exported files in `folder` into those that the program takes.
    fn prepare(&self, _folder: &Path, _name: &str, _setup: &Setup) -> std::io::Result<()> {
        Ok(())
    }

    fn burning(&self, name: &str, setup: &Setup) -> Command;

    /// The command that copies the first `sectors` of the disc to [`READ_BACK`], if there is one.
    fn reading(&self, _sectors: u64, _setup: &Setup) -> Option<Command> {
        None
    }

    /// Nothing if the burning itself ejects.
    fn ejecting(&self, _setup: &Setup) -> Option<Command> {
        None
    }
}

/// The files of one disc, which are removed when this is dropped.
pub struct Image {
    folder: Scratch,
    name: String,
    pub sectors: u64,
    pub warnings: Vec<Warning>,
}

/// A plan and the drive that it is burned in.
pub struct Station<'a> {
    plan: &'a Plan,
    burner: &'static dyn Burner,
    pub setup: Setup,
}

impl<'a> Station<'a> {
    /// Without a `drive`, [`Station::connect`] looks for one.
    pub fn new(plan: &'a Plan, drive: Option<&str>, speed: Option<u32>) -> Result<Self, Error> {
        let is_audio = match plan.medium.kind {
            Kind::Data => false,
            Kind::Audio => true,
            _ => return Err(Refusal::NotForBurning { medium: plan.medium.one_disc() }.into()),
        };
        let is_file = drive.is_some_and(|drive| drive.starts_with(FILE_DRIVE));
        let burner: &dyn Burner = match (std::env::consts::OS, is_audio) {
            (_, true) if is_file => {
                let problem =
                    "a file can stand in for a data disc only; export an audio disc's image";
                return Err(Error::Setting(problem.into()));
            }
            _ if is_file => &xorriso::Xorriso,
            ("macos", _) => &drutil::Drutil,
            (_, true) => &cdrdao::Cdrdao,
            ("windows", false) => &isoburn::Isoburn,
            (_, false) => &xorriso::Xorriso,
        };
        // The programs run in another folder.
        let file = drive.and_then(|drive| drive.strip_prefix(FILE_DRIVE));
        let drive = match file.and_then(|file| std::path::absolute(file).ok()) {
            Some(file) => format!("{FILE_DRIVE}{}", file.display()),
            None => drive.unwrap_or_default().to_owned(),
        };
        Ok(Self { plan, burner, setup: Setup { drive, speed, is_audio } })
    }

    /// Makes sure of the program and the drive.
    pub fn connect(&mut self) -> Result<(), Error> {
        self.burner.program().require()?;
        if self.setup.drive.is_empty() {
            let mut drives = self.burner.drives()?;
            if drives.len() > 1 {
                return Err(Refusal::SeveralDrives { drives }.into());
            }
            self.setup.drive = drives.pop().ok_or(Refusal::NoDrive)?;
        }
        Ok(())
    }

    pub fn target(&self) -> Target<'static> {
        if self.setup.is_audio { Target::Audio } else { Target::Iso }
    }

    /// What burning this disc runs, with the planned size in place of the image's own.
    pub fn commands(&self, disc: &Disc) -> Vec<Command> {
        let (burner, setup) = (self.burner, &self.setup);
        let burning = burner.burning(&self.plan.disc_names().of(disc.number), setup);
        let reading = burner.reading(disc.used.ceil().div_ceil(SECTOR_BYTES), setup);
        [Some(burner.inquiry(setup)), Some(burning), reading, burner.ejecting(setup)]
            .into_iter()
            .flatten()
            .collect()
    }

    pub fn tray(&self) -> Result<Tray, Error> {
        // xorriso takes a file for blank if it does not know what the file holds.
        let file = self
            .setup
            .drive
            .strip_prefix(FILE_DRIVE)
            .and_then(|file| Path::new(file).metadata().ok());
        if file.is_some_and(|file| !file.is_file() || file.len() > 0) {
            return Ok(Tray::Used);
        }
        let answer = program::ask(self.burner.inquiry(&self.setup))?;
        match self.burner.tray(&answer.text) {
            Tray::Empty if !answer.is_success && !answer.text.contains("not ready") => {
                Err(answer.failure())
            }
            tray => Ok(tray),
        }
    }

    pub fn make_image(
        &self,
        disc: &Disc,
        sound: Sound,
        progress: &dyn Progress,
    ) -> Result<Image, Error> {
        let place = std::env::temp_dir();
        let folder = Scratch::new(&place).map_err(Error::writing(&place))?;
        let report =
            export::export(self.plan, &[disc], &self.target(), sound, folder.path(), progress);
        let report = report.map_err(|error| match error {
            Error::Refused(no_space @ Refusal::NoSpace { .. }) => {
                Error::Impossible(format!("{no_space}; set TMPDIR to a folder with more room"))
            }
            other => other,
        })?;

        let name = self.plan.disc_names().of(disc.number);
        let file = folder.path().join(&name).with_extension(if self.setup.is_audio {
            "wav"
        } else {
            "iso"
        });
        let bytes = file.metadata().map_err(Error::reading(&file))?.len();
        let sectors = match self.setup.is_audio {
            true => (bytes - audio::wav::HEADER_BYTES) / AUDIO_SECTOR_BYTES,
            false => bytes / SECTOR_BYTES,
        };
        self.burner.prepare(folder.path(), &name, &self.setup).map_err(Error::writing(&file))?;
        Ok(Image { folder, name, sectors, warnings: report.warnings })
    }

    /// Burns the blank that the caller has checked. True if the disc was also read back and compared.
    pub fn burn(&self, image: &Image, progress: &dyn Progress) -> Result<bool, Error> {
        let folder = image.folder.path();
        program::run(self.burner.burning(&image.name, &self.setup), folder, "Burning", progress)?;
        let Some(reading) = self.burner.reading(image.sectors, &self.setup) else {
            return Ok(false);
        };
        program::run(reading, folder, "Reading back", progress)?;
        let (written, read) =
            (folder.join(&image.name).with_extension("iso"), folder.join(READ_BACK));
        match first_difference(&written, &read, image.sectors).map_err(Error::reading(&read))? {
            None => Ok(true),
            Some(sector) => Err(Error::Impossible(format!(
                "read back, the disc differs from its image at sector {sector}; throw it away, and \
                 burn again, perhaps at a lower speed"
            ))),
        }
    }

    /// A drive that stays shut does no harm, so a failure is not reported.
    pub fn eject(&self) {
        let _ = self.burner.ejecting(&self.setup).map(program::ask);
    }
}

fn first_difference(image: &Path, copy: &Path, sectors: u64) -> std::io::Result<Option<u64>> {
    let open = |path: &Path| File::open(path).map(|file| BufReader::with_capacity(1 << 20, file));
    let (mut image, mut copy) = (open(image)?, open(copy)?);
    let mut written = [0; SECTOR_BYTES as usize];
    let mut read = written;
    for sector in 0..sectors {
        image.read_exact(&mut written)?;
        if copy.read_exact(&mut read).is_err() || read != written {
            return Ok(Some(sector));
        }
    }
    Ok(None)
}
