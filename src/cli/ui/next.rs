//! The last line of a summary: the command to run next, where there is one.

use crate::plan::burned::BurnRecord;
use std::path::Path;

use rayon::prelude::*;

use super::wrap::line;
use crate::medium::Unit;
use crate::output::Format;
use crate::plan::FILE_NAME;
use crate::util::shell::quote_path;
use crate::{Plan, Track, output};

/// `out` is the folder that the plan was written to.
pub fn after_pack(plan: &Plan, out: Option<&Path>, formats: &[&Format]) -> Vec<String> {
    let Some(out) = out else { return vec![line("Next", "the same command without --dry-run")] };
    if !has_discs_to_make(plan) {
        return Vec::new();
    }
    let page = output::has(formats, "html").then(|| out.join("plan.html"));
    if tracks_without_files(plan).count == 0 {
        let print = page.map(|page| line("Print", &format!("{}, from a browser", page.display())));
        return print.into_iter().chain(make_discs(plan, &out.join(FILE_NAME))).collect();
    }
    vec![line(
        "Next",
        &match page {
            Some(page) => format!("open {} in a browser", page.display()),
            None => format!("mixtape show {}", quote_path(&out.join(FILE_NAME))),
        },
    )]
}

pub fn after_verify(plan: &Plan, file: &Path) -> Option<String> {
    let is_ready =
        plan.file.is_some() && has_discs_to_make(plan) && tracks_without_files(plan).count == 0;
    if is_ready { make_discs(plan, file) } else { None }
}

/// `discs` are those that were exported, if the user has named them.
pub fn after_export(
    plan: &Plan,
    file: &Path,
    is_image: bool,
    discs: Option<String>,
) -> Option<String> {
    // A plan that came through a pipe cannot be named.
    plan.file.as_ref()?;
    match plan.medium.disc_format() {
        Some(_) if is_image => {
            let discs = discs.map(|list| format!(" --disc {list}")).unwrap_or_default();
            Some(line(
                "Next",
                &format!(
                    "burn the images with any program, or: mixtape burn {}{discs}",
                    quote_path(file)
                ),
            ))
        }
        None if plan.medium.is_refilled() && plan.left_out > Some(0) => Some(line(
            "Later",
            &format!("to swap in other songs, run this and export again: {}", extend(plan, file)),
        )),
        _ => None,
    }
}

fn has_discs_to_make(plan: &Plan) -> bool {
    match plan.medium.disc_format() {
        Some(_) => BurnRecord::numbers(plan).is_ok_and(|burned| burned.len() < plan.discs.len()),
        None => !plan.new_discs().is_empty(),
    }
}

fn make_discs(plan: &Plan, file: &Path) -> Option<String> {
    let file = quote_path(file);
    let only_new = if plan.kept.is_some() { " --disc new" } else { "" };
    let medium = &plan.medium;
    let command = if medium.disc_format().is_some() {
        format!("burn {file}")
    } else if medium.has_gaps() {
        format!("export {file} --as audio --out sides{only_new}")
    } else if medium.is_refilled() {
        let stick = medium.mount_point().map_or("STICK".to_owned(), |it| quote_path(&it));
        format!("export {file} --as folder --out {stick}")
    } else if medium.unit == Unit::Milliseconds {
        // A length of time, on no medium, is a playlist, and that has been written.
        return None;
    } else {
        format!("export {file} --as folder --out FOLDER{only_new}")
    };
    Some(line("Next", &format!("mixtape {command}")))
}

/// The plan's own choices are used again, so the command need not name them.
fn extend(plan: &Plan, file: &Path) -> String {
    let has_sources =
        plan.request.as_ref().is_some_and(|asked| asked.why_not_repeatable().is_none());
    format!("mixtape pack {}--keep {}", if has_sources { "" } else { "SOURCE " }, quote_path(file))
}

pub struct Missing {
    pub count: usize,
    /// Only some of the tracks were looked for.
    pub is_sample: bool,
}

pub fn tracks_without_files(plan: &Plan) -> Missing {
    /// Looking for a million files would take as long as packing them.
    const MAX_LOOKED_FOR: usize = 20_000;
    let mut unseen = plan
        .new_discs()
        .iter()
        .flat_map(|disc| &disc.tracks)
        .filter(|track| !track.measures.are_from_file)
        // A playlist needs no file for a stream.
        .filter(|track| !plan.medium.is_abstract() || track.path() == track.file());
    let sample: Vec<&Track> = unseen.by_ref().take(MAX_LOOKED_FOR).collect();

    let count = sample.par_iter().filter(|track| !track.path().is_some_and(Path::exists)).count();
    let mut rest = unseen.peekable();
    let is_sample = rest.peek().is_some();
    Missing { count: count + rest.filter(|track| track.path().is_none()).count(), is_sample }
}
