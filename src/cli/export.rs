//! `mixtape export`

use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum, ValueHint};

use super::options::Formats;
use super::terminal::Terminal;
use super::{advice, summary, verify};
use crate::export::{self, Target, Transfer};
use crate::util::human::{count, number};
use crate::{Disc, Error, Plan};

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
    /// Only these discs, such as 1,4-6
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = range)]
    disc: Vec<RangeInclusive<usize>>,
    /// With --as folder: link to the tracks in place of copying them
    #[arg(long, value_name = "KIND", ignore_case = true)]
    link: Option<Link>,
    /// With --as audio: make the tracks of a disc equally loud (EBU R 128)
    #[arg(long)]
    normalize: bool,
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

fn range(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match [first, last].map(|number| number.trim().parse()) {
        [Ok(first @ 1..), Ok(last)] if first <= last => Ok(first..=last),
        _ => Err("give disc numbers and rising ranges, such as 1,4-6"),
    }
}

impl Export {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        self.check_flags()?;
        let plan = Plan::load(&self.plan)?;
        let discs = self.chosen_discs(&plan)?;
        verify::require_sound(&plan, &discs, &self.plan, terminal)?;

        let formats = self.formats.chosen(&plan);
        let target = match (self.kind, self.link) {
            (Kind::Folder, None) => Target::Folder(Transfer::Copy),
            (Kind::Folder, Some(Link::Hard)) => Target::Folder(Transfer::HardLink),
            (Kind::Folder, Some(Link::Symbolic)) => Target::Folder(Transfer::SymbolicLink),
            (Kind::Iso, _) => Target::Iso,
            (Kind::Audio, _) => Target::Audio { normalize: self.normalize },
            (Kind::Playlists, _) => {
                Target::Playlists { formats: &formats, relative: self.formats.relative }
            }
        };
        let mut report = export::export(&plan, &discs, &target, &self.out, terminal)?;
        if self.kind == Kind::Playlists {
            summary::warn_of_missing_paths(&plan, &formats, self.formats.are_given(), terminal);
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
        let flags = [
            (self.link.is_some(), "--link", Kind::Folder, "folder"),
            (self.normalize, "--normalize", Kind::Audio, "audio"),
            (self.formats.are_given(), "--format", Kind::Playlists, "playlists"),
            (self.formats.relative, "--relative", Kind::Playlists, "playlists"),
        ];
        match flags.into_iter().find(|&(is_given, _, kind, _)| is_given && kind != self.kind) {
            Some((_, flag, _, kind)) => {
                Err(Error::Setting(format!("{flag} works only with --as {kind}")))
            }
            None => Ok(()),
        }
    }

    fn chosen_discs<'a>(&self, plan: &'a Plan) -> Result<Vec<&'a Disc>, Error> {
        let ends = self.disc.iter().flat_map(|range| [*range.start(), *range.end()]);
        if let Some(missing) =
            ends.into_iter().find(|&number| plan.discs.iter().all(|disc| disc.number != number))
        {
            let problem = format!(
                "there is no disc {missing}, as the plan has {}; change --disc",
                count(plan.discs.len(), "disc")
            );
            return Err(Error::in_file(&self.plan, problem));
        }
        let is_chosen = |disc: &&Disc| {
            self.disc.is_empty() || self.disc.iter().any(|range| range.contains(&disc.number))
        };
        Ok(plan.discs.iter().filter(is_chosen).collect())
    }
}
