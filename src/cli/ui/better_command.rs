//! Offers another `pack` command where this one is unlikely to do what was wanted.

use super::failure::this_command_with;
use std::ffi::OsString;
use std::path::Path;

use super::wrap::line;
use crate::pack::report::{Report, SourceKind};
use crate::plan::StoredRequest;
use crate::util::human::count;
use crate::util::shell;
use crate::{GroupBy, Plan};

/// A sentence and the command to run instead.
pub fn lines(plan: &Plan, report: &Report) -> Option<[String; 2]> {
    plan.request.as_ref().filter(|request| request.why_not_repeatable().is_none())?;
    let is_deliberate =
        plan.rules.group_by != GroupBy::Album || plan.files.formats.iter().any(|it| it == "proof");
    let (problem, flag) =
        for_source(plan, report).filter(|_| !is_deliberate).or_else(|| for_cost(plan, report))?;
    Some([line("Note", &problem), line("Instead", &this_command_with(flag))])
}

/// A stick holds only the last selection, so new sources alone would take the old songs off it.
pub fn with_earlier_sources(
    kept: &Plan,
    asked: &StoredRequest,
    arguments: &[OsString],
) -> Option<String> {
    let recorded = kept.request.as_ref().filter(|it| it.why_not_repeatable().is_none())?;
    let is_forgotten =
        |old: &&Path| old.exists() && !asked.sources.iter().any(|new| old.starts_with(&new.0));
    let forgotten: Vec<String> = recorded
        .sources
        .iter()
        .map(|it| it.0.as_path())
        .filter(is_forgotten)
        .map(shell::quote_path)
        .collect();
    if !kept.medium.is_refilled() || asked.sources.is_empty() || forgotten.is_empty() {
        return None;
    }
    let mut words: Vec<String> = arguments.iter().map(shell::quote).collect();
    words.insert(arguments.iter().position(|it| it == "pack")? + 1, forgotten.join(" "));
    Some(format!(
        "these sources replace the stick's earlier ones; to keep those too, run: mixtape {}",
        words.join(" ")
    ))
}

fn for_source(plan: &Plan, report: &Report) -> Option<(String, &'static str)> {
    let noun = plan.noun();
    Some(match report.source_kind? {
        SourceKind::Album if plan.medium.is_refilled() => {
            ("this is one album, and its tracks were shuffled".into(), "--whole-albums")
        }
        SourceKind::Album => (
            format!("this is one album, and by default a {noun} gets only one track of an album"),
            "--whole-albums",
        ),
        SourceKind::Book => {
            ("this looks like a book, and its chapters were shuffled".into(), "--in-order")
        }
        // A choice from a playlist is a mix, and a stick gets the playlist itself too.
        SourceKind::Playlist if plan.left_out > Some(0) || plan.medium.is_refilled() => {
            return None;
        }
        SourceKind::Playlist => {
            ("this is a playlist, and its order was not kept".into(), "--in-order")
        }
    })
}

fn for_cost(plan: &Plan, report: &Report) -> Option<(String, &'static str)> {
    let forecast = report.with_fair_shares.filter(|_| plan.left_out.is_none())?;
    let is_costly = plan.item_noun() == "track" && plan.discs.len() > 2 * forecast.discs;
    is_costly.then(|| {
        let [needed, possible] =
            [plan.discs.len(), forecast.discs].map(|it| count(it, plan.noun()));
        let group = plan.rules.group_by.noun_for(plan.tracks());
        let fit = if forecast.is_certain { "would take" } else { "could take as few as" };
        let problem = format!(
            "this takes {needed} because each {} gets only one track per {group}; without that \
             limit it {fit} {possible}",
            plan.noun()
        );
        (problem, "--max-per-album auto")
    })
}
