//! A plan and the drive that it is burned in.

use std::path::Path;
use std::process::Command;

use super::burner::{Burner, READ_BACK, Setup, Tray};
use super::drive_fault::DriveFault;
use super::image::Image;
use super::process::{Ending, Observer};
use super::transcript::Transcript;
use super::{cdrdao, drutil, image, isoburn, process, xorriso};
use crate::export::Sound;
use crate::medium::layout::SECTOR_BYTES;
use crate::medium::{DiscFormat, layout};
use crate::util::interrupt::StopRequest;
use crate::util::{human, interrupt};
use crate::{Disc, Error, ErrorKind, Medium, Plan, Warning, export};

/// With this before it, a file stands in for a drive.
const FILE_DRIVE: &str = "stdio:";
/// What blanks of 80 minutes report, and also those of 90 and 99.
const SECTORS_OF_80_MINUTES: std::ops::RangeInclusive<u64> = 359_000..=360_000;
const SECTORS_OF_100_MINUTES: u64 = 450_000;

/// How far a disc that was written has been checked.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Check {
    /// Its program cannot read discs back.
    Unavailable,
    /// It was read back, and equals its image.
    Equal,
    /// It was not read back, for this reason.
    Skipped(String),
}

pub struct BurnSession<'a> {
    plan: &'a Plan,
    burner: &'static dyn Burner,
    observer: &'a dyn Observer,
    pub setup: Setup,
}

impl<'a> BurnSession<'a> {
    /// Without a `drive`, [`BurnSession::find_drive`] looks for one.
    pub fn new(
        plan: &'a Plan,
        drive: Option<&str>,
        speed: Option<u32>,
        observer: &'a dyn Observer,
    ) -> Result<Self, Error> {
        let Some(format) = plan.medium.disc_format() else {
            return Err(Error::impossible(format!(
                "only a data disc or an audio disc can be burned, and this plan is for {}",
                plan.medium.indefinite_name()
            ))
            .with_advice("use mixtape export, or pack with --cd"));
        };
        let is_audio = format == DiscFormat::Audio;
        let file = drive.and_then(|drive| drive.strip_prefix(FILE_DRIVE));
        if file.is_some() && is_audio {
            let problem = "an audio CD cannot be tried on a file; to get its image, run: mixtape export --as audio --out images";
            return Err(Error::Setting(problem.into()));
        }
        let burner: &dyn Burner = match std::env::consts::OS {
            _ if file.is_some() => &xorriso::Xorriso,
            "macos" => &drutil::Drutil,
            _ if is_audio => &cdrdao::Cdrdao,
            "windows" => &isoburn::Isoburn,
            _ => &xorriso::Xorriso,
        };
        if speed.is_some() && !burner.takes_speed() {
            return Err(Error::Setting(format!(
                "{} cannot be told a speed; leave out --speed",
                burner.program()
            )));
        }
        // The programs run in another folder.
        let drive = match file.and_then(|file| std::path::absolute(file).ok()) {
            Some(file) => format!("{FILE_DRIVE}{}", file.display()),
            None => drive.unwrap_or_default().to_owned(),
        };
        Ok(Self { plan, burner, observer, setup: Setup { drive, speed, is_audio } })
    }

    /// Whether a file stands in for the blank.
    pub fn is_trial(&self) -> bool {
        self.setup.drive.starts_with(FILE_DRIVE)
    }

    pub fn require_program(&self) -> Result<(), Error> {
        let program = self.burner.program();
        if crate::util::program::is_installed(program) {
            return Ok(());
        }
        Err(Error::missing_program(program, self.burner.how_to_install()))
    }

    /// Whatever can be known to keep the images of these discs from being made.
    pub fn check_images(&self, discs: &[&Disc], sound: Sound) -> Result<(), Error> {
        export::check(self.plan, discs, &image::target_for(self.plan), sound)
    }

    /// Takes the only drive, unless one has been named.
    pub fn find_drive(&mut self) -> Result<(), Error> {
        if !self.setup.drive.is_empty() {
            return Ok(());
        }
        let answer = self.ask(self.burner.list_drives(), "Looking for the drive")?;
        let mut drives = self.burner.parse_drives(&answer.text);
        if drives.len() > 1 {
            return Err(Error::impossible(format!(
                "there are several drives: {}",
                drives.join(", ")
            ))
            .with_advice("choose one with --drive"));
        }
        self.setup.drive =
            drives.pop().ok_or_else(|| answer.drive_fault().unwrap_or(DriveFault::NoDrive))?;
        Ok(())
    }

    /// What burning this disc runs, with the planned size in place of the image's own.
    pub fn commands(&self, disc: &Disc) -> Vec<Command> {
        let name = self.plan.plain_names().for_disc(disc.number);
        let mut commands =
            vec![self.burner.inspect_tray(&self.setup), self.burner.write(&name, &self.setup)];
        commands
            .extend(self.burner.read_back(disc.used.ceil().div_ceil(SECTOR_BYTES), &self.setup));
        commands.extend(self.burner.eject(&self.setup));
        commands
    }

    /// The sectors of the blank in the drive.
    pub fn require_blank(&self) -> Result<u64, Error> {
        let drive = self.setup.drive.clone();
        // xorriso takes a file for blank if it does not know what the file holds.
        let file = drive.strip_prefix(FILE_DRIVE).and_then(|file| Path::new(file).metadata().ok());
        if file.is_some_and(|file| !file.is_file() || file.len() > 0) {
            return Err(DriveFault::NotBlank { drive }.into());
        }
        let answer = self.ask(self.burner.inspect_tray(&self.setup), "Looking at the disc")?;
        match self.burner.parse_tray(&answer.text) {
            Tray::Blank { sectors } => Ok(sectors),
            Tray::Used => Err(DriveFault::NotBlank { drive }.into()),
            Tray::Empty if answer.is_success || answer.text.contains("not ready") => {
                Err(DriveFault::NoDisc { drive }.into())
            }
            Tray::Empty => Err(answer
                .drive_fault()
                .map_or_else(|| Error::Impossible(answer.failure()), Error::from)),
        }
    }

    /// Makes sure that the drive holds a blank with room for `image`, and gets the image ready.
    pub fn fit_to_blank(&self, image: &mut Image) -> Result<(), Error> {
        let free = self.require_blank()?;
        let expendable = self.burner.expendable_sectors(&self.setup);
        check_room(&self.setup.drive, free, image.sectors.saturating_sub(expendable))?;
        if image.sectors > free {
            let cause =
                "this system counts the blank one sector short, so the disc ends 1/75 s early";
            image.warnings.push(Warning::new(None, cause));
        }
        let folder = image.folder();
        let prepared =
            self.burner.prepare(&folder, &image.name, image.sectors.min(free), &self.setup);
        prepared.map_err(Error::writing(&folder))
    }

    /// Writes the blank that [`BurnSession::fit_to_blank`] has accepted, and checks the disc.
    pub fn burn(&self, image: &Image) -> Result<Check, Error> {
        let mut command = self.burner.write(&image.name, &self.setup);
        command.current_dir(image.folder());
        match process::run(command, "Burning", StopRequest::WhenSafe, self.observer)? {
            Ending::Stopped => Err(Error::Impossible(
                "the burn was stopped, so the disc is spoiled; throw it away".into(),
            )),
            // drutil is reported to exit with 0 after a burn that has failed.
            Ending::Exited(answer) if answer.is_success && !answer.text.contains("Burn failed") => {
                self.read_back(image)
            }
            Ending::Exited(answer) => Err(match answer.drive_fault() {
                Some(fault @ (DriveFault::Busy { .. } | DriveFault::NoPermission { .. })) => {
                    fault.into()
                }
                _ => Error::Impossible(format!("{}. The disc may be spoiled", answer.failure())),
            }),
        }
    }

    fn read_back(&self, image: &Image) -> Result<Check, Error> {
        let Some(mut command) = self.burner.read_back(image.sectors, &self.setup) else {
            return Ok(Check::Unavailable);
        };
        command.current_dir(image.folder());
        // The disc is whole by now, so any further Ctrl-C may stop this.
        let tolerated = interrupt::requested().min(StopRequest::WhenSafe);
        match process::run(command, "Reading back", tolerated, self.observer)? {
            Ending::Stopped => return Ok(Check::Skipped("that was stopped".into())),
            Ending::Exited(answer) if answer.is_success => {}
            // A desktop may mount the new disc at once. That is no reason to burn it again.
            Ending::Exited(answer)
                if matches!(answer.drive_fault(), Some(DriveFault::Busy { .. })) =>
            {
                return Ok(Check::Skipped("another program took the drive".into()));
            }
            Ending::Exited(answer) => return Err(Error::Impossible(answer.failure())),
        }
        let copy = image.folder().join(READ_BACK);
        match image.first_difference(&copy).map_err(Error::reading(&copy))? {
            None => Ok(Check::Equal),
            Some(sector) => Err(Error::Impossible(format!(
                "read back, the disc differs from its image at sector {sector}; throw it away, and \
                 burn again, perhaps at a lower speed"
            ))),
        }
    }

    /// A drive that stays shut does no harm, so a failure is not reported.
    pub fn eject(&self) {
        if let Some(command) = self.burner.eject(&self.setup) {
            let _ = process::run(command, "Ejecting", interrupt::requested(), self.observer);
        }
    }

    /// Runs a command that writes nothing.
    fn ask(&self, command: Command, label: &str) -> Result<Transcript, Error> {
        match process::run(command, label, StopRequest::None, self.observer)? {
            Ending::Exited(answer) if interrupt::requested() == StopRequest::None => Ok(answer),
            _ => Err(Error::Impossible("stopped before anything was written".into())),
        }
    }
}

/// Whether this is a CD that holds more than any blank claims to.
pub fn is_overlong_cd(medium: &Medium) -> bool {
    let capacity = medium.capacity().floor();
    let sectors = match medium.disc_format() {
        Some(DiscFormat::Audio) => capacity,
        Some(DiscFormat::Data) => capacity / layout::SECTOR_BYTES,
        None => 0,
    };
    (SECTORS_OF_80_MINUTES.end() + 1..=SECTORS_OF_100_MINUTES).contains(&sectors)
}

fn check_room(drive: &str, free: u64, needed: u64) -> Result<(), Error> {
    let is_longer_than_80_minutes = needed > *SECTORS_OF_80_MINUTES.end();
    if needed <= free {
        Ok(())
    } else if SECTORS_OF_80_MINUTES.contains(&free)
        && is_longer_than_80_minutes
        && needed <= SECTORS_OF_100_MINUTES
    {
        let problem = "this disc is longer than 80 minutes, which is all that the blank claims to \
                       hold. Even a blank of 90 or 99 minutes would have to be overburned, and \
                       mixtape does not do that";
        let advice = "pack with --cd 80min or 700MB, or export the image and burn it with a \
                      program that can overburn";
        Err(Error::impossible(problem).with_advice(advice))
    } else {
        let [free, needed] = [free, needed].map(|sectors| human::number(sectors as usize));
        let problem = format!(
            "the blank in {drive} is too small: it has {free} sectors, and {needed} are needed"
        );
        Err(Error::new(ErrorKind::Drive, problem)
            .with_advice("put in a larger blank, or pack again with a smaller --cd"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_cd_over_80_minutes_is_a_matter_of_overburning() {
        assert!(check_room("drive", 359_845, 359_845).is_ok());
        assert!(
            check_room("drive", 359_848, 405_000).unwrap_err().to_string().contains("overburn")
        );
        for (free, needed) in [(332_848, 359_845), (359_844, 359_845), (359_848, 2_000_000)] {
            let refusal = check_room("drive", free, needed);
            assert!(refusal.unwrap_err().to_string().contains("too small"));
        }
    }
}
