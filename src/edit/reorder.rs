//! Drops tracks, and moves them within their discs.

use crate::plan::disc::Slot;
use std::collections::BTreeSet;

use super::editor::{Editor, Verb};
use super::find::{Place, Target};
use super::{Edit, find};
use crate::{Error, Query};

/// Each query is matched against the plan as it was, so that two may name one track.
pub fn drop_matches(editor: &mut Editor, queries: &[Query], also_adds: bool) -> Result<(), Error> {
    let mut places = BTreeSet::new();
    for query in queries {
        if let Some(numbered) = find::by_number(editor.plan, query, editor.named)? {
            places.extend(numbered);
            continue;
        }
        let mut found = find::all(editor.plan, query, editor.named)?;
        // The named disc may be meant only for what is added.
        if found.is_empty() && also_adds {
            found = find::all(editor.plan, query, None)?;
        }
        if found.is_empty() {
            return Err(find::not_one(editor.plan, query, &[], &[]));
        }
        places.extend(found);
    }
    if also_adds {
        let side_of = |place: &Place| editor.plan.discs[place.disc].tracks[place.position].side();
        editor.vacancies = places
            .iter()
            .map(|place| Slot { disc: place.disc, position: place.position, side: side_of(place) })
            .collect();
    }
    for (disc, track) in editor.take(places)? {
        editor.note_as_dropped(disc, track);
    }
    Ok(())
}

/// The tracks that an edit moves within their discs.
pub struct Moves<'a> {
    numbered: Option<(Target<'a>, usize)>,
    first: Option<Target<'a>>,
    last: Option<Target<'a>>,
}

impl<'a> Moves<'a> {
    pub fn look_up(editor: &Editor, edit: &'a Edit) -> Result<Self, Error> {
        let target = |query: &'a Query| Target::new(editor.plan, query, editor.named);
        let numbered = match &edit.move_to {
            Some((query, number)) => Some((target(query)?, number.get())),
            None => None,
        };
        Ok(Self {
            numbered,
            first: edit.first.as_ref().map(target).transpose()?,
            last: edit.last.as_ref().map(target).transpose()?,
        })
    }

    pub fn carry_out(&self, editor: &mut Editor) -> Result<(), Error> {
        let mut wishes: Vec<(&Target, usize)> = Vec::new();
        if let Some(first) = &self.first {
            wishes.push((first, 0));
            move_within_disc(
                editor,
                first.place(editor.plan, editor.named)?,
                0,
                "to the start of",
            )?;
        }
        if let Some(last) = &self.last {
            let from = last.place(editor.plan, editor.named)?;
            let end = editor.plan.discs[from.disc].tracks.len() - 1;
            wishes.push((last, end));
            move_within_disc(editor, from, end, "to the end of")?;
        }
        if let Some((target, number)) = &self.numbered {
            let from = target.place(editor.plan, editor.named)?;
            let tracks = editor.plan.discs[from.disc].tracks.len();
            if *number > tracks {
                return Err(find::no_such_number(editor.plan, &number.to_string(), tracks));
            }
            move_within_disc(editor, from, number - 1, &format!("to number {number} of"))?;
            editor.pinned = Some(Place { position: number - 1, ..from });
        }
        for (target, position) in wishes {
            if target.place(editor.plan, editor.named)?.position != position {
                return Err(Error::Impossible(
                    "one track cannot be in two places, nor two tracks in one".into(),
                ));
            }
        }
        Ok(())
    }
}

fn move_within_disc(
    editor: &mut Editor,
    from: Place,
    to: usize,
    result: &str,
) -> Result<(), Error> {
    if from.position == to {
        return Ok(());
    }
    let disc = editor.name_of(from.disc);
    let tracks = editor.tracks_to_change(from.disc)?;
    let side = tracks[to].side();
    let mut track = tracks.remove(from.position);
    track.set_side(side);
    let change = format!("{} {result} {disc}", track.caption());
    tracks.insert(to, track);
    editor.record(Verb::Move, change);
    Ok(())
}
