//! `mixtape pack`

use crate::ErrorKind;
use crate::cli::args::algorithm::{Algorithm, AlgorithmParser};
use crate::cli::args::cleared::Cleared;
use crate::cli::args::keep;
use crate::cli::args::out::Out;
use crate::model::WarningKind;
use anyhow::{Result, bail};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::preflight;
use crate::cli::args::formats::Formats;
use crate::cli::args::medium::MediumFlags;
use crate::cli::args::plan_path::DEFAULT_FOLDER;
use crate::cli::args::rules::RuleFlags;
use crate::cli::args::sources::SourceFlags;
use crate::cli::args::values::one_of;
use crate::cli::args::{expand, values};
use crate::cli::ui::terminal::{Stream, Terminal};
use crate::cli::ui::{advice, better_command, next, playlist_notes, summary, wrap};
use crate::pack::pack_and_report;
use crate::pack::report::Report;
use crate::util::human::count;
use crate::util::paths;
use crate::{
    Disc, Error, Order, PackOptions, Plan, PlanFolder, Progress, Query, Theme, output, plan,
};

const EXAMPLES: &str = "\
Examples:
  mixtape pack ~/Music --cd 650MB                              data CDs
  mixtape pack ~/Music --capacity 60min --discs 1 --out a.m3u8 one playlist of an hour
  mixtape pack ~/Music --cd 80min --discs 1 --format html      one audio CD, with an insert
  mixtape pack ~/Music/Album --cd 80min --whole-albums         one album, without gaps
  mixtape pack book.m4b --cd 80min --in-order                  an audiobook, cut at its chapters
  mixtape pack list.txt --match ~/Music --cd 80min --in-order  lines of \"Artist - Title\"
  mixtape pack gym.m3u car.m3u --stick /media/stick            two playlists on a stick
  mixtape pack --keep                                          later: add what is new
  mixtape pack /new/place/Music --keep                         the same, after the music has moved
  mixtape pack guests.csv --capacity 8                         guests at tables of 8

A playlist for MPD:
  mixtape pack ~/Music --where year:1980..1989 --capacity 60min --discs 1 \\
    --path-map ~/Music= --out ~/.config/mpd/playlists/80s.m3u

A new mix every night:
  mixtape pack ~/Music --capacity 60min --discs 1 --keep night --rotate --quiet
  mixtape export night --as playlists --disc last --out tonight.m3u8";

#[derive(Args)]
#[command(mut_arg("sources", |it| it.required(false).required_unless_present("keep")))]
#[command(arg_required_else_help = true)]
#[command(disable_help_flag = true, override_usage = "mixtape pack [OPTIONS] <SOURCE>...")]
#[command(after_long_help = EXAMPLES, after_help = "--help lists every flag, with examples.")]
pub struct Pack {
    #[command(flatten)]
    medium: MediumFlags,
    #[command(flatten)]
    sources: SourceFlags,
    /// Fill only this many discs, with a varied choice
    #[arg(long = "discs", value_name = "N", value_parser = values::at_least_one)]
    disc_count: Option<NonZeroUsize>,
    /// Choose these before other tracks, such as "rating:5"
    ///
    /// It needs --discs or --stick. It may be repeated, and the first counts most.
    #[arg(long, value_name = "QUERY", allow_hyphen_values = true)]
    prefer: Vec<Query>,
    /// Keep this plan's discs, and add what is new
    ///
    /// The plan's sources, filters and settings are used again. A SOURCE or a flag that you give replaces
    /// the plan's own, and an empty value, as in --exclude "", clears it. The result goes to the plan's
    /// folder, unless --out is given. PLAN need not exist yet. [default: mixtapes]
    #[arg(long, value_name = "PLAN")]
    #[arg(value_hint = ValueHint::AnyPath, value_parser = expand::path())]
    #[arg(num_args = 0..=1, default_missing_value = DEFAULT_FOLDER)]
    keep: Option<PathBuf>,
    /// With --keep and --discs: a new mix every time, in which tracks come back in turn
    #[arg(long, requires = "keep")]
    rotate: bool,
    #[command(flatten)]
    rules: RuleFlags,
    /// best (default), gff and others, or ./your-program
    ///
    /// The algorithms nnf, nff, nffd, gnf, gff, gffd, gff-half and const are those of McCloskey and
    /// Shankar (2005). mixtape compare runs them all, and its --help tells what a program reads and prints.
    #[arg(long, value_name = "NAME", value_parser = AlgorithmParser, hide_possible_values = true)]
    algo: Option<Algorithm>,
    /// Print each step of the algorithm
    #[arg(long)]
    explain: bool,

    /// genre or decade: put similar tracks on the same discs
    #[arg(long, value_name = "WHAT", ignore_case = true, hide_possible_values = true)]
    #[arg(value_parser = one_of(&Theme::ALL, |theme| theme.name()))]
    theme: Option<Theme>,
    /// The order within each disc [default: shuffle]
    ///
    /// This does not change which disc a track goes on: source sorts each disc as your files or your
    /// list are sorted. To keep that order from the first disc to the last, use --in-order.
    #[arg(long, value_name = "WHAT", ignore_case = true)]
    #[arg(value_parser = one_of(&Order::ALL, |order| order.name()))]
    order: Option<Order>,

    #[command(flatten, next_help_heading = "What to write")]
    formats: Formats,
    /// The name on inserts, playlists and discs
    #[arg(long, value_name = "TEXT", value_parser = values::title)]
    title: Option<String>,
    /// A folder (default: mixtapes), mix.m3u8, or -
    ///
    /// An earlier result in the folder moves to previous/1, previous/2 and so on. A file that ends in
    /// m3u8, m3u, pls or xspf gets the one new playlist, and - prints it; no plan is written then.
    #[arg(short, long, value_name = "PATH", value_hint = ValueHint::AnyPath, value_parser = expand::path())]
    out: Option<PathBuf>,
    /// Print the plan as JSON
    ///
    /// No file is written then, unless --out is given. An error is JSON too.
    #[arg(long)]
    json: bool,
    /// Only print the summary, and write no plan
    #[arg(short = 'n', long)]
    dry_run: bool,
    /// Fail on a skipped track or a shortfall
    ///
    /// A shortfall is fewer discs than --discs asks for, one under half full, or no new track under --keep.
    /// Nothing is written then.
    #[arg(long)]
    strict: bool,
    /// Print help
    #[arg(short, long, action = clap::ArgAction::Help)]
    help: Option<bool>,
    #[arg(skip)]
    home: Option<PathBuf>,
}

impl Pack {
    pub fn run(mut self, cleared: &Cleared, terminal: &Terminal) -> Result<()> {
        // Locking makes the folder, so where the plan belongs is settled first.
        self.home = self.keep.as_deref().and_then(keep::home_of).map(Path::to_owned);
        let folder = self.folder_to_write()?;
        // Another run may be about to extend the same plan, so it is read under the folder's lock.
        let early_lock =
            folder.filter(|_| self.keep.is_some()).map(PlanFolder::lock).transpose()?;
        let has_summary = !self.json && !terminal.is_quiet && !self.prints_playlist();
        let mut report = Report { wants_forecast: has_summary, ..Report::default() };
        let mut plan = self.make_plan(early_lock.as_ref(), cleared, &mut report, terminal)?;
        advice::add_to(&mut plan.warnings);
        self.warn_or_fail(&plan, &report, folder.is_some(), terminal)?;

        let written = match (folder, self.out()) {
            (Some(folder), _) => self.write(&mut plan, folder, early_lock, terminal)?,
            (None, Out::Folder(_)) => {
                vec![wrap::line("Files", "none written, since this is a dry run")]
            }
            (None, out) => self.write_one_playlist(&plan, out, terminal)?,
        };
        if !has_summary && (folder.is_some() || self.out().folder().is_none()) {
            playlist_notes::warn_of_paths_to_nowhere(
                &plan,
                &output::formats_for(&plan, &plan.files)?,
                terminal,
            );
        }
        if self.json {
            terminal.print(|out| plan.write_json(out))?;
        } else if has_summary {
            terminal.print_summary(&self.summary(&plan, &report, written)?)?;
        } else if self.rules.seed.was_drawn {
            terminal.note(&format!("the seed is {}", plan.seed));
        }
        // The process is about to end, and freeing a million tracks one by one takes a while.
        std::mem::forget(plan);
        Ok(())
    }

    fn summary(
        &self,
        plan: &Plan,
        report: &Report,
        written: Vec<String>,
    ) -> Result<Vec<String>, Error> {
        let instead = better_command::lines(plan, report).filter(|_| self.is_default_mix());
        let mut lines = summary::lines(plan, report, self.algo.is_some(), instead);
        lines.extend(self.rules.seed.was_drawn.then(|| wrap::line("Seed", &plan.seed.to_string())));
        lines.extend(written);
        if let Out::Folder(folder) = self.out() {
            let formats = output::formats_for(plan, &plan.files)?;
            lines.extend(next::after_pack(plan, (!self.dry_run).then_some(folder), &formats));
        }
        summary::shorten(&mut lines);
        Ok(lines)
    }

    /// Returns the line of the summary that says what was written.
    fn write_one_playlist(
        &self,
        plan: &Plan,
        out: Out,
        terminal: &Terminal,
    ) -> Result<Vec<String>> {
        let new: Vec<usize> = plan.new_discs().iter().map(|disc| disc.number).collect();
        if new.len() != 1 {
            let discs = count(new.len(), &format!("new {}", plan.noun()));
            bail!(Error::Setting(format!(
                "--out takes one playlist here, and there are {discs}; use --discs 1, or a folder"
            )));
        }
        if self.dry_run && !self.prints_playlist() {
            return Ok(vec![wrap::line("Files", "none written, since this is a dry run")]);
        }
        terminal.deliver_playlist(plan, &new, &plan.files, out)?;
        Ok(vec![wrap::line("Files", &self.folder().display().to_string())])
    }

    fn out(&self) -> Out<'_> {
        self.out.as_deref().map_or(Out::Folder(self.folder()), Out::at)
    }

    /// Whether the user has said nothing about how to mix, and so may not have meant to.
    fn is_default_mix(&self) -> bool {
        self.rules.are_default()
            && self.keep.is_none()
            && self.algo.is_none()
            && self.theme.is_none()
            && self.order.is_none()
            && self.prefer.is_empty()
    }

    /// Standard output may be taken by JSON or a playlist.
    pub fn explanations(&self) -> Option<Stream> {
        self.explain.then_some(if self.json || self.prints_playlist() {
            Stream::Error
        } else {
            Stream::Output
        })
    }

    fn folder(&self) -> &Path {
        self.out.as_deref().or(self.home.as_deref()).unwrap_or(Path::new(DEFAULT_FOLDER))
    }

    fn prints_playlist(&self) -> bool {
        paths::is_standard_stream(self.folder())
    }

    fn folder_to_write(&self) -> Result<Option<&Path>, Error> {
        values::refuse_first(&[(
            self.prints_playlist() && self.json,
            "--json and --out - would both print; drop one of them",
        )])?;
        let only_prints = self.dry_run || (self.json && self.out.is_none());
        Ok(self.out().folder().filter(|_| !only_prints))
    }

    fn make_plan(
        &self,
        out: Option<&PlanFolder>,
        cleared: &Cleared,
        report: &mut Report,
        terminal: &Terminal,
    ) -> Result<Plan, Error> {
        let sources = self.sources.sources();
        let mut inputs = sources.paths.iter().chain(&sources.own_files);
        values::refuse_first(&[(
            self.keep.as_deref().is_some_and(paths::is_standard_stream)
                && inputs.any(|it| paths::is_standard_stream(it)),
            "standard input cannot hold both the plan and a source; give one of them as a file",
        )])?;
        let mut keep = self.plan_to_keep(self.folder(), terminal).map(keep::load).transpose()?;
        if let Some(kept) = &mut keep {
            out.map(|folder| folder.require_unedited(kept)).transpose()?;
            preflight::warn_of_edited_playlists(kept, terminal);
            cleared.apply_to(kept);
        }
        let usual = self.rules.options(terminal);
        let mut options = PackOptions {
            discs: self.disc_count,
            prefer: self.prefer.clone(),
            theme: self.theme,
            order: self.order,
            title: self.title.clone(),
            files: self.out().with_format(self.formats.options())?,
            keep,
            rotate: self.rotate,
            explain: self.explain,
            algorithm: self
                .algo
                .as_ref()
                .map_or(usual.algorithm, |it| it.packer(self.rules.time_limit)),
            ..usual
        };
        self.medium.apply_to(&mut options)?;
        let rotates = self.rotate || options.keep.as_ref().is_some_and(Plan::rotates);
        values::refuse_first(&[(
            rotates && matches!(self.out(), Out::Playlist(..)),
            "a rotation must save its plan, and --out with a playlist file saves none; pack into a folder, and then run: mixtape export FOLDER --as playlists --disc last --out FILE",
        )])?;
        if let Some(kept) = &options.keep {
            keep::note_replaced_sources(kept, &sources, &options, terminal)?;
        }
        pack_and_report(&sources, options, Some(report))
    }

    /// A script's first run may keep the plan that it is about to write into `folder`.
    fn plan_to_keep(&self, folder: &Path, terminal: &Terminal) -> Option<&Path> {
        let keep = self.keep.as_deref()?;
        let ours = folder.join(plan::FILE_NAME);
        if self.out().folder().is_some()
            && !paths::exists(&ours)
            && [folder, &ours].iter().any(|it| paths::real(it) == paths::real(keep))
        {
            terminal.note(&format!("there is no {} yet, so no discs are kept", ours.display()));
            return None;
        }
        Some(keep)
    }

    fn warn_or_fail(
        &self,
        plan: &Plan,
        report: &Report,
        will_write: bool,
        terminal: &Terminal,
    ) -> Result<()> {
        let falls_short = plan.warnings.iter().any(|it| it.kind == Some(WarningKind::Shortfall));
        let nothing_new = format!(
            "there is nothing new: the kept plan has every usable {} already",
            plan.item_noun()
        );
        let flaw = match plan.skipped.len() {
            0 if plan.new_discs().is_empty() => Some(nothing_new.clone()),
            0 => falls_short.then(|| "the result is less than was asked for".to_owned()),
            skipped => Some(format!("{} skipped", count(skipped, "track"))),
        };
        let refusal = flaw.filter(|_| self.strict);
        let left_out: Vec<String> =
            report.listed_and_left_out.iter().map(|name| format!("left out {name}")).collect();
        // Leaving tracks out was asked for, and cron mails whatever is printed.
        if !terminal.is_quiet && self.out().folder().is_some() {
            terminal.warn_of_listed(&left_out, |more| {
                format!("left out {more} more of the listed tracks")
            });
        }
        let folder = (will_write && refusal.is_none()).then(|| self.folder());
        terminal.warn(
            &advice::with_commands_to_add(&plan.skipped, folder),
            &plan.warnings,
            if folder.is_some() { "plan.json" } else { "--json" },
        );
        if let Some(flaw) = refusal {
            bail!(Error::new(ErrorKind::Strict, format!("{flaw}, so --strict wrote nothing")));
        }
        // Finding music that has moved is a job of its own, which the summary reports.
        if plan.new_discs().is_empty()
            && !falls_short
            && plan.kept.is_none_or(|kept| kept.moved == 0)
        {
            terminal.warning(&nothing_new);
        }
        preflight::warn_of_overburning(plan, terminal);
        if will_write || (self.dry_run && self.out().folder().is_some()) {
            preflight::warn_of_burned_discs(plan, self.folder(), will_write, terminal);
        }

        Ok(())
    }

    /// Returns the lines of the summary that say what was written.
    fn write(
        &self,
        plan: &mut Plan,
        out: &Path,
        folder: Option<PlanFolder>,
        terminal: &Terminal,
    ) -> Result<Vec<String>> {
        terminal.begin("Writing", None);
        let formats = output::formats_for(plan, &plan.files)?;
        let crate::Saved { files, archive, notes } =
            folder.map_or_else(|| PlanFolder::lock(out), Ok)?.save(plan)?;
        notes.iter().for_each(|note| terminal.note(note));
        let discs: Vec<&Disc> = plan.discs.iter().collect();
        playlist_notes::print(&discs, &formats, self.formats.are_given(), terminal);
        // A disc or a stick is made from the plan, and not played from its playlists.
        if (plan.medium.disc_format().is_none() && !plan.medium.is_refilled())
            || self.formats.are_given()
        {
            playlist_notes::print_about_players(&discs, &formats, terminal);
        }
        let mut lines =
            vec![wrap::line("Files", &format!("{}: {}", out.display(), files.join(", ")))];
        lines.extend(
            archive
                .filter(|_| plan.kept.is_none())
                .map(|folder| wrap::line("Old plan", &format!("moved to {}", folder.display()))),
        );
        Ok(lines)
    }
}
