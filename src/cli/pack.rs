//! `mixtape pack`

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};

use super::options::{Discs, Formats, Sources, at_least_one};
use super::terminal::Terminal;
use super::{advice, playlist_notes, summary};
use crate::output::folder::{self, Claim};
use crate::output::save::{self, Succession};
use crate::output::{self, Locations};
use crate::packing::{self, ALGORITHMS, Packer};
use crate::util::human::count;
use crate::{Error, Plan, Progress};

const EXAMPLES: &str = "\
Examples:
  mixtape pack ~/Music --cd 650MB --format m3u8,html
  mixtape pack ~/Music --cd 80min --discs 1 --keep mixtapes/plan.json
  find ~/Music -name '*.flac' -print0 | mixtape pack - --cd dvd --json
  mixtape pack guests.csv --capacity 8";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Pack {
    #[command(flatten)]
    sources: Sources,
    #[command(flatten)]
    discs: Discs,
    /// The algorithm
    #[arg(long, value_name = "NAME", default_value = "best", ignore_case = true, value_parser = algorithms())]
    algo: &'static dyn Packer,
    /// Fill only this many discs, with a varied choice of tracks
    #[arg(long = "discs", value_name = "N", value_parser = at_least_one)]
    disc_count: Option<NonZeroUsize>,
    /// Leave this plan's discs as they are, and pack only what is not on them; its medium and
    /// rules become the defaults
    #[arg(long, value_name = "PLAN", value_hint = ValueHint::FilePath)]
    keep: Option<PathBuf>,

    #[command(flatten, next_help_heading = "Output")]
    formats: Formats,
    /// The folder to write to; an earlier result there moves to previous/ [default: mixtapes]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    out: Option<PathBuf>,
    /// Print the plan as JSON, and write no file unless --out is given
    #[arg(long)]
    json: bool,
    /// Write no file
    #[arg(long)]
    dry_run: bool,
    /// Fail, and write nothing, if any track has to be skipped
    #[arg(long)]
    strict: bool,
}

fn algorithms() -> impl TypedValueParser<Value = &'static dyn Packer> {
    let names = ALGORITHMS.iter().map(|packer| match packer.name() {
        name @ "gff-half" => PossibleValue::new(name).alias("gff-½"),
        name => PossibleValue::new(name),
    });
    PossibleValuesParser::new(names)
        .try_map(|name| packing::algorithm(&name).ok_or("unknown algorithm"))
}

impl Pack {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let default_out = (!self.json).then_some(Path::new("mixtapes"));
        let out = self.out.as_deref().or(default_out).filter(|_| !self.dry_run);
        // Another run may be about to extend the same plan, so it is read under the folder's lock.
        let early_claim = out.filter(|_| self.keep.is_some()).map(folder::claim).transpose()?;
        let mut earlier = self.keep.as_ref().map(Plan::load).transpose()?;
        let kept_discs = earlier.as_mut().map(|plan| std::mem::take(&mut plan.discs));

        let mut request = self.discs.request(earlier.as_ref(), terminal)?;
        request.algorithm = self.algo;
        request.discs = self.disc_count;
        if request.chooses_bitrate && request.discs.is_none() {
            bail!(Error::Setting(
                "--bitrate auto needs to know how many discs there are; add --discs".into()
            ));
        }
        let library = self.sources.read(request.durations(), earlier.as_ref(), terminal)?;
        let mut plan = Plan::build(library, &request, kept_discs.unwrap_or_default())?;
        advice::add_to(&mut plan.warnings);

        let is_refused = self.strict && !plan.skipped.is_empty();
        terminal.warn(
            &plan.skipped,
            &plan.warnings,
            if out.is_some() && !is_refused { "plan.json" } else { "--json" },
        );
        ensure!(
            !is_refused,
            "{} skipped, so --strict wrote nothing",
            count(plan.skipped.len(), "track")
        );

        let written = out.map(|out| self.write(&plan, out, early_claim, terminal)).transpose()?;
        if self.json {
            terminal.print(|out| plan.write_json(out))?;
        } else {
            let written = written.unwrap_or_else(|| {
                vec![summary::line("Files", "none written, since this is a dry run")]
            });
            terminal.print_lines(&[summary::of(&plan), written].concat())?;
        }
        // The process is about to end, and freeing a million tracks one by one takes a while.
        std::mem::forget(plan);
        Ok(())
    }

    /// Returns the lines of the summary that say what was written.
    fn write(
        &self,
        plan: &Plan,
        out: &Path,
        claim: Option<Claim>,
        terminal: &Terminal,
    ) -> Result<Vec<String>> {
        let mut formats = self.formats.chosen(plan);
        if !formats.iter().any(|format| format.name == output::JSON.name) {
            formats.push(&output::JSON);
        }
        let (discs, locations) =
            (Vec::from_iter(&plan.discs), Locations::new(out, self.formats.relative));
        let (mut outputs, mut names) = (Vec::new(), Vec::new());
        for format in &formats {
            let files = format.outputs(plan, &discs, &locations)?;
            names.push(match &files[..] {
                [first, .., last] => format!("{} to {}", first.name, last.name),
                _ => files.iter().map(|file| file.name.as_str()).collect(),
            });
            outputs.extend(files);
        }
        playlist_notes::print(&discs, &formats, self.formats.are_given(), terminal);

        terminal.begin("Writing", None);
        let claim = claim.map_or_else(|| folder::claim(out), Ok)?;
        let succession =
            if plan.kept.is_some() { Succession::Extends } else { Succession::Replaces };
        let archive = save::save(&outputs, &claim, succession)?;
        let mut lines =
            vec![summary::line("Files", &format!("{}: {}", out.display(), names.join(", ")))];
        lines.extend(
            archive
                .map(|folder| summary::line("Earlier", &format!("moved to {}", folder.display()))),
        );
        Ok(lines)
    }
}
