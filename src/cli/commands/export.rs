//! `mixtape export`

use crate::cli::args::out::Out;
use crate::cli::args::{expand, sources, values};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum, ValueHint};

use crate::cli::args::disc_list::DiscList;
use crate::cli::args::formats::Formats;
use crate::cli::args::plan_path::PlanPath;
use crate::cli::args::sound::SoundFlags;
use crate::cli::ui::shapes::Exported;
use crate::cli::ui::terminal::Terminal;
use crate::cli::ui::{advice, next, playlist_notes, wrap};
use crate::util::human;
use crate::util::human::{count, number};
use crate::util::text::capitalised;
use crate::{Error, ExportAs, ExportOptions, ExportReport, Transfer, output};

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
    kind: Kind,
    /// The folder to write to; with --as playlists also one file such as mix.m3u8, or - to print it
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath, value_parser = expand::path())]
    out: PathBuf,
    #[command(flatten)]
    discs: DiscList,
    /// With --as folder: link to the tracks in place of copying them
    #[arg(long, value_name = "KIND", ignore_case = true)]
    link: Option<Link>,
    #[command(flatten)]
    sound: SoundFlags,
    /// Remove songs without asking, even the last copy of one whose original is gone
    #[arg(long)]
    yes: bool,
    /// Print what would be written and removed, and change nothing
    #[arg(short = 'n', long)]
    dry_run: bool,

    /// Print what was written and removed as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten, next_help_heading = "Names and playlists")]
    formats: Formats,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Kind {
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
        let numbers = self.discs.numbers(&plan, self.plan.path())?;
        if numbers.is_empty() && self.discs.is_given() {
            ensure!(
                !self.sound.strict,
                Error::new(crate::ErrorKind::Strict, "the plan has no new disc, so --strict fails")
            );
            terminal.warning("the plan has no new disc, so nothing was exported");
            return if self.json { terminal.print_json(&Exported::default()) } else { Ok(()) };
        }

        let mut options = ExportOptions {
            may_remove_songs: self.yes || !terminal.can_ask(),
            may_remove_last_copies: self.yes,
            dry_run: self.dry_run,
            cache: sources::cache_folder(),
            discs: numbers,
            sound: self.sound.sound(),
            files: Out::at(&self.out).with_format(self.formats.options())?,
            ..ExportOptions::new(self.kind())
        };
        let discs = crate::plan::select(&plan, &options.discs)?;
        let formats = output::formats_for(&plan, &options.files.for_playlists_of(&plan))?;
        if self.is_one_playlist() {
            output::beside::require_unedited(&plan)?;
            crate::verify::require_valid(&plan, &discs)?
                .iter()
                .for_each(|note| terminal.note(note));
            terminal.warn(
                &[],
                &output::idle_maps(&options.files, discs.iter().flat_map(|it| &it.tracks)),
                "",
            );
            terminal.deliver_playlist(&plan, &options.discs, &options.files, Out::at(&self.out))?;
            playlist_notes::print(&discs, &formats, true, terminal);
            playlist_notes::print_about_players(&discs, &formats, terminal);
            return Ok(());
        }
        let mut report = match crate::export(&plan, &self.out, &options, terminal) {
            Err(question)
                if question.advice() == Some(crate::export::CONSENT) && terminal.can_ask() =>
            {
                terminal.note("to keep both selections, export this one with another --name");
                let question = format!("{}. Go on?", capitalised(&question.to_string()));
                ensure!(terminal.agrees(&question), "nothing was changed");
                (options.may_remove_songs, options.may_remove_last_copies) = (true, true);
                crate::export(&plan, &self.out, &options, terminal)?
            }
            result => result?,
        };
        report.notes.iter().for_each(|note| terminal.note(note));
        if self.kind == Kind::Playlists {
            playlist_notes::print(&discs, &formats, self.formats.are_given(), terminal);
            playlist_notes::print_about_players(&discs, &formats, terminal);
        }
        advice::add_to(&mut report.warnings);
        terminal.warn(&[], &report.warnings, "");
        let left = report.left.iter().map(|path| {
            format!(
                "{} was not removed, since mixtape did not write it or it has changed since",
                path.display()
            )
        });
        terminal.warn_of_each(&left.collect::<Vec<_>>(), |more| {
            format!("{more} more such files were not removed")
        });
        if self.json {
            return terminal.print_json(&Exported::from(&report));
        }
        if self.dry_run {
            let written =
                report.written.iter().map(|path| format!("Would write  {}", path.display()));
            let removed =
                report.removed.iter().map(|path| format!("Would remove {}", path.display()));
            let total =
                format!("Nothing was changed; {} would stay", count(report.unchanged, "file"));
            return terminal
                .print_lines(&written.chain(removed).chain([total]).collect::<Vec<_>>());
        }
        let numbers: Vec<String> = discs.iter().map(|disc| disc.number.to_string()).collect();
        let out = self.out.display();
        let result = if plan.medium.is_refilled() && self.kind == Kind::Folder {
            let songs = discs.iter().map(|disc| disc.tracks.len()).sum();
            format!("{out} now has the plan's {}: {}", count(songs, "track"), tally(&report))
        } else {
            format!("Exported {} to {out}: {}", count(discs.len(), plan.noun()), tally(&report))
        };
        let first_side = report
            .written
            .first()
            .filter(|_| self.kind == Kind::Audio && plan.medium.has_two_sides());
        let record = first_side
            .map(|wav| wrap::line("Next", &format!("press record, and play {}", wav.display())));
        let is_image = matches!(self.kind, Kind::Iso | Kind::Audio);
        let next = next::after_export(
            &plan,
            self.plan.path(),
            is_image,
            self.discs.is_given().then_some(numbers.join(",")),
        );
        let songs = report.removed.iter().filter(|path| crate::audio::has_audio_extension(path));
        let songs: Vec<String> =
            songs.map(|path| path.file_name().unwrap_or_default().display().to_string()).collect();
        let removed = (!songs.is_empty()).then(|| wrap::line("Removed", &human::some_of(&songs)));
        terminal.print_summary(
            &[result].into_iter().chain(removed).chain(record).chain(next).collect::<Vec<_>>(),
        )
    }

    fn is_one_playlist(&self) -> bool {
        Out::at(&self.out).folder().is_none()
    }

    fn kind(&self) -> ExportAs {
        match (self.kind, self.link) {
            (Kind::Folder, None) => ExportAs::Folder(Transfer::Copy),
            (Kind::Folder, Some(Link::Hard)) => ExportAs::Folder(Transfer::HardLink),
            (Kind::Folder, Some(Link::Symbolic)) => ExportAs::Folder(Transfer::SymbolicLink),
            (Kind::Iso, _) => ExportAs::Iso,
            (Kind::Audio, _) => ExportAs::Audio,
            (Kind::Playlists, _) => ExportAs::Playlists,
        }
    }

    /// Flags that would do nothing for this kind of export.
    fn check_flags(&self) -> Result<(), Error> {
        let is = |kind: Kind| self.kind == kind;
        let sound = &self.sound;
        let misfits = [
            (
                self.is_one_playlist() && !is(Kind::Playlists),
                "--out - and a playlist file work only with --as playlists",
            ),
            (
                self.is_one_playlist() && (self.json || self.dry_run),
                "--json and --dry-run tell what happens to a folder, so they do not work with --out - or a playlist file",
            ),
            (
                !self.formats.path_map.is_empty() && !is(Kind::Playlists),
                "--path-map works only with --as playlists",
            ),
            (self.link.is_some() && !is(Kind::Folder), "--link works only with --as folder"),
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
        values::refuse_first(&misfits)
    }
}

fn tally(report: &ExportReport) -> String {
    let counts = [
        (report.written.len(), "written"),
        (report.unchanged, "already there"),
        (report.removed.len(), "removed"),
    ];
    let parts = counts.into_iter().filter(|&(files, _)| files > 0).enumerate();
    parts
        .map(|(index, (files, what))| {
            format!("{} {what}", if index == 0 { count(files, "file") } else { number(files) })
        })
        .collect::<Vec<_>>()
        .join(", ")
}
