//! `mixtape export`

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum, ValueHint};

use super::disc_list::DiscList;
use super::options::Formats;
use super::sound::SoundFlags;
use super::terminal::Terminal;
use super::{advice, playlist_notes, verify};
use crate::export::{self, Target, Transfer};
use crate::util::human::{count, number};
use crate::{Error, Plan};

const EXAMPLES: &str = "\
Examples:
  mixtape export mixtapes/plan.json --as folder --out /media/stick --disc 1,4-6
  mixtape export mixtapes/plan.json --as iso --out images
  mixtape export mixtapes/plan.json --as audio --normalize --out images
  mixtape export mixtapes/plan.json --as playlists --format xspf,html --out lists

An export that was interrupted is finished by running it again.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Export {
    /// The plan.json that pack wrote
    #[arg(value_hint = ValueHint::FilePath)]
    plan: PathBuf,
    /// What to make
    #[arg(long = "as", value_name = "KIND", ignore_case = true)]
    kind: Kind,
    /// The folder to write to
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    out: PathBuf,
    #[command(flatten)]
    discs: DiscList,
    /// With --as folder: link to the tracks in place of copying them
    #[arg(long, value_name = "KIND", ignore_case = true)]
    link: Option<Link>,
    #[command(flatten)]
    sound: SoundFlags,
    #[command(flatten, next_help_heading = "With --as playlists")]
    formats: Formats,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
    /// A folder for each disc
    Folder,
    /// An ISO 9660 and Joliet image for each data disc
    Iso,
    /// A WAV image, cue sheet and cdrdao toc for each audio disc
    Audio,
    /// The plan again, in any --format
    Playlists,
}

#[derive(Clone, Copy, ValueEnum)]
enum Link {
    Hard,
    #[value(alias = "sym", alias = "soft", alias = "symlink")]
    Symbolic,
}

impl Export {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        self.check_flags()?;
        let plan = Plan::load(&self.plan)?;
        let discs = self.discs.of(&plan, &self.plan)?;
        verify::require_sound(&plan, &discs, &self.plan, terminal)?;

        let formats = self.formats.chosen(&plan);
        let target = match (self.kind, self.link) {
            (Kind::Folder, None) => Target::Folder(Transfer::Copy),
            (Kind::Folder, Some(Link::Hard)) => Target::Folder(Transfer::HardLink),
            (Kind::Folder, Some(Link::Symbolic)) => Target::Folder(Transfer::SymbolicLink),
            (Kind::Iso, _) => Target::Iso,
            (Kind::Audio, _) => Target::Audio,
            (Kind::Playlists, _) => {
                Target::Playlists { formats: &formats, relative: self.formats.relative }
            }
        };
        let mut report =
            export::export(&plan, &discs, &target, self.sound.sound(), &self.out, terminal)?;
        if self.kind == Kind::Playlists {
            playlist_notes::print(&discs, &formats, self.formats.are_given(), terminal);
        }
        advice::add_to(&mut report.warnings);
        terminal.warn(&[], &report.warnings, "");
        let left = report
            .left
            .iter()
            .map(|path| format!("left {}, which is not as mixtape wrote it", path.display()));
        terminal.warn_of_each(&Vec::from_iter(left), |more| format!("left {more} more such files"));
        let removed = match report.removed {
            0 => String::new(),
            files => format!(", {} of an earlier plan removed", number(files)),
        };
        let done = match report.already_done {
            0 => String::new(),
            files => format!(", {} already there", number(files)),
        };
        let (discs, files) = (count(discs.len(), "disc"), count(report.written, "file"));
        terminal.print_lines(&[format!(
            "Exported {discs} to {}: {files} written{done}{removed}",
            self.out.display()
        )])
    }

    fn check_flags(&self) -> Result<(), Error> {
        let is = |kind: Kind| self.kind == kind;
        let sound = &self.sound;
        let misfits = [
            (self.link.is_some() && !is(Kind::Folder), "--link works only with --as folder"),
            (
                self.link.is_some() && sound.normalize,
                "--normalize changes the files, so it needs copies and not --link",
            ),
            (
                sound.normalize && is(Kind::Playlists),
                "--normalize works only with --as audio, folder or iso",
            ),
            (
                sound.encoder.is_some() && !is(Kind::Folder) && !is(Kind::Iso),
                "--encoder works only with --as folder or iso",
            ),
            (
                self.formats.are_given() && !is(Kind::Playlists),
                "--format works only with --as playlists",
            ),
            (
                self.formats.relative && !is(Kind::Playlists),
                "--relative works only with --as playlists",
            ),
        ];
        match misfits.into_iter().find(|(applies, _)| *applies) {
            Some((_, problem)) => Err(Error::Setting(problem.into())),
            None => Ok(()),
        }
    }
}
