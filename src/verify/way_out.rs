//! The error for a plan that cannot be used, with the commands that mend it.

use super::files;
use crate::util::human::count;
use crate::{Disc, Error, ErrorKind, Fault, FaultKind, Plan, Track};

/// A command that drops more tracks would fill the screen. The next run names the next ones.
const MAX_DROPS: usize = 100;

/// `problem` goes on after the number of `faults`. Only tracks of `discs` are offered for dropping.
pub fn invalid_plan(plan: &Plan, faults: &[&Fault], discs: &[&Disc], problem: &str) -> Error {
    let cause = match faults.len() {
        files if faults.iter().all(|fault| fault.kind == FaultKind::Missing) => {
            format!("cannot find {} of the plan", count(files, "file"))
        }
        faults => format!("the plan has {}", count(faults, "problem")),
    };
    let is_about_a_file = |fault: &&Fault| {
        matches!(
            fault.kind,
            FaultKind::Missing | FaultKind::Unreadable { .. } | FaultKind::Replaced { .. }
        )
    };
    let advice = match faults {
        [Fault { kind: FaultKind::BadProof { .. }, .. }] => {
            "delete proof.json, or pack again with --format proof".to_owned()
        }
        _ if faults.iter().any(is_about_a_file) => for_lost_files(plan, discs),
        _ => "pack again without --keep, or go back to a plan under previous/".to_owned(),
    };
    Error::new(ErrorKind::InvalidPlan, cause + problem)
        .with_advice(advice)
        .with_details(faults.iter().map(ToString::to_string))
}

fn for_lost_files(plan: &Plan, discs: &[&Disc]) -> String {
    let request = plan.request.as_ref().filter(|request| request.why_not_repeatable().is_none());
    let gone = request.and_then(|request| request.paths().find(|source| !source.exists()));
    let search = plan.command("pack FOLDER --keep");
    if let Some(source) = gone {
        return format!(
            "{} is not there. Plug its drive in, or if the music has moved, give its new folder: {search}",
            source.display()
        );
    }
    let search = if request.is_some() { plan.command("pack --keep") } else { search };
    let mut advice = format!("if the files have only moved, find them with: {search}");
    let is_lost = |track: &&Track| {
        files::change_of(track).is_some_and(|kind| !matches!(kind, FaultKind::Retagged { .. }))
    };
    let lost: Vec<&Track> =
        discs.iter().flat_map(|disc| &disc.tracks).filter(is_lost).take(MAX_DROPS).collect();
    if !lost.is_empty() && lost.len() < plan.tracks().count() {
        advice += &format!(
            "\nif they are gone for good, drop them with: {}",
            plan.command_to_drop(&lost)
        );
    }
    advice
}
