//! `mixtape show`

use crate::plan::burned::BurnRecord;
use anyhow::{Result, bail};
use clap::Args;

use crate::Track;
use crate::cli::args::disc_list::{DiscList, is_disc_list};
use crate::cli::args::plan_path::PlanPath;
use crate::cli::ui::listing;
use crate::cli::ui::shapes::{Shown, ShownTrack};
use crate::cli::ui::terminal::Terminal;
use crate::library::Query;
use crate::util::shell::quote;

const EXAMPLES: &str = "\
Examples:
  mixtape show --disc 2
  mixtape show --where \"low tide\"     which disc has this song?";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Show {
    #[command(flatten)]
    plan: PlanPath,
    #[command(flatten)]
    discs: DiscList,
    /// Only tracks that match, as with pack --where
    #[arg(long = "where", value_name = "QUERY", allow_hyphen_values = true)]
    queries: Vec<Query>,
    /// Print JSON in place of the list
    #[arg(long)]
    json: bool,
}

impl Show {
    pub fn run(mut self, terminal: &Terminal) -> Result<()> {
        if let Some(word) = self.plan.stray_word().filter(|word| !is_disc_list(word)) {
            bail!(
                self.plan.no_such_plan(&format!("to look for a song, use --where {}", quote(word)))
            );
        }
        let plan = self.plan.load_unless_a_disc_is_meant()?;
        let discs = self.discs.select(&plan, self.plan.path())?;
        self.queries =
            Query::prepare(&self.queries, plan.discs.iter().flat_map(|disc| &disc.tracks))?;
        let burned = BurnRecord::numbers(&plan)?;
        if self.json {
            let all = discs.iter().flat_map(|disc| {
                disc.tracks.iter().zip(1..).map(|(track, position)| ShownTrack {
                    disc: disc.number,
                    position,
                    burned: burned.contains(&disc.number),
                    track,
                })
            });
            return terminal
                .print_json(&Shown { tracks: all.filter(|it| self.wants(it.track)).collect() });
        }
        let mut lists: Vec<Vec<String>> = Vec::new();
        for disc in discs {
            let mut list = listing::lines(&plan, disc, |track| self.wants(track));
            let Some(heading) = list.first_mut() else { continue };
            if burned.contains(&disc.number) {
                heading.push_str(", burned");
            }
            lists.push(list);
        }
        if lists.is_empty() {
            terminal.note("no track of the plan matches");
        }
        terminal.print_wrapped(&lists.join(&String::new()))
    }

    fn wants(&self, track: &Track) -> bool {
        self.queries.iter().all(|query| query.matches(track))
    }
}
