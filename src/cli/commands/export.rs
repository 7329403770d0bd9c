//! `mixtape export`

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::{Args, ValueEnum, ValueHint};

use super::preflight;
use crate::cli::args::disc_list::DiscList;
use crate::cli::args::formats::Formats;
use crate::cli::args::plan_path::PlanPath;
use crate::cli::args::sound::SoundFlags;
use crate::cli::args::{expand, values};
use crate::cli::ui::terminal::Terminal;
use crate::cli::ui::{advice, next, playlist_notes};
use crate::export::{self, Target, Transfer};
use crate::output::{Format, Locations};
use crate::util::human::{count, number};
use crate::{Disc, Error, Plan};

const EXAMPLES: &str = "\
Examples:
  mixtape export --as folder --out /media/stick --disc 1,4-6
  mixtape export --as iso --out images
  mixtape export --as audio --normalize --out images
  mixtape export --as playlists --format xspf,html --out lists

An export that was interrupted is finished by running it again.";

#[derive(Args)]
#[command(after_help = EXAMPLES, arg_required_else_help = true)]
pub struct Export {
    #[command(flatten)]
    plan: PlanPath,
    /// What to make
    #[arg(long = "as", value_name = "KIND", ignore_case = true)]
    kind: ExportAs,
    /// The folder to write to; with --as playlists, - prints one playlist
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath, value_parser = expand::path())]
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
enum ExportAs {
    /// A folder for each disc
    Folder,
    /// An ISO 9660 and Joliet image for each data disc
    Iso,
    /// A WAV image, cue sheet and cdrdao toc for each audio disc, or a WAV for each side of a cassette
    Audio,
    /// The plan again, in any --format, such as html for inserts to print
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
        let plan = self.plan.load_unless_a_disc_is_meant()?;
        let mut discs = self.discs.select(&plan, self.plan.path())?;
        if plan.medium.is_refilled() && discs.len() > 1 {
            if self.discs.is_given() && self.kind == ExportAs::Folder {
                bail!(Error::Setting(
                    "a stick holds one filling at a time; name one with --disc".into()
                ));
            }
            if !self.discs.is_given() {
                discs.drain(..discs.len() - 1);
            }
        }
        if discs.is_empty() && self.discs.is_given() {
            ensure!(!self.sound.strict, "the plan has no new disc, so --strict fails");
            terminal.warning("the plan has no new disc, so nothing was exported");
            return Ok(());
        }
        preflight::require_valid(&plan, &discs, self.plan.path(), terminal)?;
        preflight::warn_of_gaps(&discs, self.sound.sound(), terminal);

        let formats = self.formats.chosen(&plan);
        if self.out == Path::new("-") {
            return self.print(&plan, &discs, &formats, terminal);
        }
        let target = match (self.kind, self.link) {
            (ExportAs::Folder, None) => Target::Folder(Transfer::Copy),
            (ExportAs::Folder, Some(Link::Hard)) => Target::Folder(Transfer::HardLink),
            (ExportAs::Folder, Some(Link::Symbolic)) => Target::Folder(Transfer::SymbolicLink),
            (ExportAs::Iso, _) => Target::Iso,
            (ExportAs::Audio, _) => Target::Audio,
            (ExportAs::Playlists, _) => {
                Target::Playlists { formats: &formats, relative: self.formats.relative }
            }
        };
        let mut report =
            export::export(&plan, &discs, &target, self.sound.sound(), &self.out, terminal)?;
        if self.kind == ExportAs::Playlists {
            playlist_notes::print(&discs, &formats, self.formats.are_given(), terminal);
        }
        advice::add_to(&mut report.warnings);
        terminal.warn(&[], &report.warnings, "");
        let left = report
            .left
            .iter()
            .map(|path| format!("left {}, which is not as mixtape wrote it", path.display()));
        terminal
            .warn_of_each(&left.collect::<Vec<_>>(), |more| format!("left {more} more such files"));
        let numbers: Vec<String> = discs.iter().map(|disc| disc.number.to_string()).collect();
        let result = format!(
            "Exported {} to {}: {}",
            count(discs.len(), plan.noun()),
            self.out.display(),
            tally(&report)
        );
        let is_image = matches!(self.kind, ExportAs::Iso | ExportAs::Audio);
        let next = next::after_export(
            &plan,
            self.plan.path(),
            is_image,
            self.discs.is_given().then_some(numbers.join(",")),
        );
        terminal.print_summary(&[result].into_iter().chain(next).collect::<Vec<_>>())
    }

    fn print(
        &self,
        plan: &Plan,
        discs: &[&Disc],
        formats: &[&Format],
        terminal: &Terminal,
    ) -> Result<()> {
        let [format] = formats else {
            bail!(Error::Setting("--out - prints one file, so give one --format".into()));
        };
        if format.needs_paths() && discs.len() > 1 {
            let discs = count(discs.len(), plan.noun());
            bail!(Error::Setting(format!(
                "--out - prints one playlist, and these are {discs}; choose one with --disc"
            )));
        }
        let locations = Locations::new(Path::new("."), self.formats.relative);
        format.outputs(plan, discs, &locations)?;
        playlist_notes::print(discs, formats, true, terminal);
        terminal.print(|out| format.write_as_one(plan, discs, &locations, out))
    }

    fn check_flags(&self) -> Result<(), Error> {
        let is = |kind: ExportAs| self.kind == kind;
        let sound = &self.sound;
        let misfits = [
            (
                self.out == Path::new("-") && !is(ExportAs::Playlists),
                "--out - works only with --as playlists",
            ),
            (self.link.is_some() && !is(ExportAs::Folder), "--link works only with --as folder"),
            (
                self.link.is_some() && sound.normalize,
                "--normalize changes the files, so it needs copies and not --link",
            ),
            (
                sound.normalize && is(ExportAs::Playlists),
                "--normalize works only with --as audio, folder or iso",
            ),
            (
                sound.encoder.is_some() && !is(ExportAs::Folder) && !is(ExportAs::Iso),
                "--encoder works only with --as folder or iso",
            ),
            (
                self.formats.are_given() && !is(ExportAs::Playlists),
                "--format works only with --as playlists",
            ),
            (
                self.formats.relative && !is(ExportAs::Playlists),
                "--relative works only with --as playlists",
            ),
        ];
        values::refuse_first(&misfits)
    }
}

fn tally(report: &export::Report) -> String {
    let counts = [
        (report.written, "written"),
        (report.already_done, "already there"),
        (report.removed, "of an earlier export removed"),
    ];
    let parts = counts.into_iter().filter(|&(files, _)| files > 0).enumerate();
    parts
        .map(|(index, (files, what))| {
            format!("{} {what}", if index == 0 { count(files, "file") } else { number(files) })
        })
        .collect::<Vec<_>>()
        .join(", ")
}
