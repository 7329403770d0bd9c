//! `mixtape edit`

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;

use crate::cli::args::plan_path::PlanPath;
use crate::cli::args::{expand, sources, values};
use crate::cli::ui::terminal::Terminal;
use crate::cli::ui::{listing, wrap};
use crate::util::human::count;
use crate::{Addition, Edit, Edited, Error, Query, QueryError, audio};

/// More changes than this are counted.
const MAX_CHANGES_NAMED: usize = 20;

const EXAMPLES: &str = "\
Examples:
  mixtape edit --drop \"low tide\" --refill
  mixtape edit --drop artist:gulls --add ~/Downloads/dawn.mp3
  mixtape edit --first dawn --last dusk
  mixtape edit --disc 2 --move 7 --to 1
  mixtape edit --undo

A QUERY is as for pack --where, or the number that show prints. For a song called 21, write title:21.
Other tracks stay where they are. The old plan moves to previous/.";

#[derive(Args)]
#[command(after_help = EXAMPLES, group = clap::ArgGroup::new("change").required(true).multiple(true))]
#[command(override_usage = "mixtape edit [OPTIONS] [PLAN]", arg_required_else_help = true)]
pub struct EditCommand {
    #[command(flatten)]
    plan: PlanPath,
    /// Take out every track that matches; --refill and --keep will not add it again
    #[arg(long, value_name = "QUERY", group = "change", allow_hyphen_values = true)]
    drop: Vec<Query>,
    /// Add a file, or the one track of your music that matches; with --disc, move a track there
    #[arg(long, value_name = "FILE|QUERY", group = "change")]
    #[arg(value_hint = clap::ValueHint::FilePath, value_parser = expand::path())]
    add: Vec<PathBuf>,
    /// Make this track the first of its disc
    #[arg(long, value_name = "QUERY", group = "change")]
    first: Option<Query>,
    /// Make this track the last of its disc
    #[arg(long, value_name = "QUERY", group = "change")]
    last: Option<Query>,
    /// Move this track within its disc, to the number given with --to
    #[arg(long = "move", value_name = "QUERY", group = "change", requires = "to")]
    moved: Option<Query>,
    /// The track's new number, for --move
    #[arg(long, value_name = "N", requires = "moved", value_parser = values::at_least_one)]
    to: Option<NonZeroUsize>,
    /// Take back the last edit
    #[arg(long, group = "change")]
    #[arg(conflicts_with_all = ["drop", "add", "first", "last", "moved", "refill", "from_playlists", "title"])]
    undo: bool,
    /// Fill the free space on the changed discs from the plan's sources
    #[arg(long, group = "change")]
    refill: bool,
    /// Apply the changes that you made to the plan's playlists
    #[arg(long, group = "change")]
    from_playlists: bool,
    /// The name on inserts, playlists and discs
    #[arg(long, value_name = "TEXT", group = "change", value_parser = values::title)]
    title: Option<String>,
    /// Change only this disc; a burned disc changes only if you give its number here
    #[arg(long, value_name = "N", value_parser = values::at_least_one)]
    disc: Option<NonZeroUsize>,
    /// Say what would change, and change nothing
    #[arg(short = 'n', long)]
    dry_run: bool,
    /// Print the new plan as JSON. A plan from standard input is always printed
    #[arg(long)]
    json: bool,
}

impl EditCommand {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let edit = self.edit()?;
        self.plan.require_to_exist()?;
        let file = self.plan.file();
        let outcome = match crate::edit(&file, &edit, terminal) {
            Err(error) if error.advice() == Some(crate::folder::HALF_DONE) => {
                return Err(error.into());
            }
            result => result.context("nothing was changed")?,
        };
        let condition = if self.dry_run { "if this edit were made: " } else { "" };
        outcome.notes.iter().for_each(|note| terminal.note(&format!("{condition}{note}")));
        if self.json || (outcome.plan.file.is_none() && !self.dry_run) {
            return terminal.print(|out| outcome.plan.write_json(out));
        }
        if outcome.changes.is_empty() {
            return terminal.print_summary(&["Nothing to change".to_owned()]);
        }
        let mut lines = report(&outcome);
        if self.dry_run {
            lines.push(wrap::line("Files", "none written, since this is a dry run"));
        }
        terminal.print_summary(&lines)
    }

    fn edit(&self) -> Result<Edit, Error> {
        Ok(Edit {
            from_playlists: self.from_playlists,
            dry_run: self.dry_run,
            cache: sources::cache_folder(),
            drop: self.drop.clone(),
            add: self.add.iter().map(|value| addition(value)).collect::<Result<_, _>>()?,
            refill: self.refill,
            first: self.first.clone(),
            last: self.last.clone(),
            move_to: self.moved.clone().zip(self.to),
            undo: self.undo,
            title: self.title.clone(),
            disc: self.disc.map(usize::from),
        })
    }
}

/// A name that ends like an audio file is a mistyped path, unless it has a query's field.
fn addition(value: &Path) -> Result<Addition, Error> {
    let text = value.to_string_lossy();
    let is_path = audio::has_audio_extension(value) && (!text.contains(':') || value.is_absolute());
    if value.is_file() || is_path || (value.is_dir() && text.contains(['/', '\\'])) {
        return Ok(Addition::File(value.to_owned()));
    }
    text.parse().map(Addition::Match).map_err(|error: QueryError| {
        Error::Setting(format!("--add {text} is neither a file nor a query: {}", error.problem()))
    })
}

fn report(outcome: &Edited) -> Vec<String> {
    let plan = &outcome.plan;
    let mut lines: Vec<String> = outcome.changes.iter().take(MAX_CHANGES_NAMED).cloned().collect();
    if outcome.changes.len() > MAX_CHANGES_NAMED {
        lines.push(format!(
            "and {}",
            count(outcome.changes.len() - MAX_CHANGES_NAMED, "more change")
        ));
    }
    let changed =
        plan.discs.iter().filter(|disc| outcome.discs.binary_search(&disc.number).is_ok());
    lines.extend(changed.take(MAX_CHANGES_NAMED).map(|disc| listing::heading(plan, disc)));
    lines
}
