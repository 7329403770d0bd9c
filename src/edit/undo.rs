//! Takes back an edit. An edited plan has the checksum of the plan before it, which is under `previous/`.

use foldhash::HashSet;

use super::editor::{Change, Verb};
use super::find::are_alike;
use super::{Edit, Edited};
use crate::{Disc, Error, Plan};

/// A burned disc may change only if the edit gives its number.
pub fn undo(plan: Plan, edit: &Edit, burned: &HashSet<usize>) -> Result<Edited, Error> {
    let wanted = plan.edited_from.ok_or_else(nothing_to_undo)?;
    let mut copies = plan.earlier_files().into_iter();
    let earlier =
        copies.find(|copy| crate::folder::manifest::checksum(copy).is_ok_and(|it| it == wanted));
    let earlier = Plan::load(earlier.ok_or_else(nothing_to_undo)?)?;

    let mut discs: Vec<usize> =
        changed_discs(&plan, &earlier).chain(changed_discs(&earlier, &plan)).collect();
    discs.sort_unstable();
    discs.dedup();
    if let Some(&disc) =
        discs.iter().find(|&disc| burned.contains(disc) && edit.disc != Some(*disc))
    {
        return Err(crate::edit::editor::burned_already(disc));
    }
    Ok(Edited {
        plan: Plan { file: plan.file, ..earlier },
        changes: vec![
            Change { verb: Verb::Take, rest: "back the last edit".into() }.sentence(edit.dry_run),
        ],
        notes: Vec::new(),
        discs,
        archive: None,
    })
}

/// The numbers of the discs of `plan` that `other` lacks, or has with other tracks.
fn changed_discs(plan: &Plan, other: &Plan) -> impl Iterator<Item = usize> {
    let others: foldhash::HashMap<usize, &Disc> =
        other.discs.iter().map(|it| (it.number, it)).collect();
    let is_same = move |disc: &Disc| {
        others.get(&disc.number).is_some_and(|twin| {
            twin.tracks.len() == disc.tracks.len()
                && twin.tracks.iter().zip(&disc.tracks).all(|(a, b)| are_alike(a, b))
        })
    };
    plan.discs.iter().filter(move |disc| !is_same(disc)).map(|disc| disc.number)
}

fn nothing_to_undo() -> Error {
    Error::impossible("there is no edit to undo, or the plan from before it has been deleted")
        .with_advice("--undo cannot take back a pack, whose old plan is under previous/")
}
