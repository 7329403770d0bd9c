//! Drops tracks, and moves them within their discs.

use std::collections::BTreeSet;

use super::editor::Editor;
use super::find::{self, Place};
use crate::{Error, Query};

/// Each query is matched against the plan as it was, so that two may name one track.
pub fn drop_matches(editor: &mut Editor, queries: &[Query], also_adds: bool) -> Result<(), Error> {
    let mut places = BTreeSet::new();
    for query in queries {
        let mut found = find::all(editor.plan, query, editor.named)?;
        // The named disc may be meant only for what is added.
        if found.is_empty() && also_adds {
            found = find::all(editor.plan, query, None)?;
        }
        if found.is_empty() {
            return Err(find::not_one(query, &[]));
        }
        places.extend(found);
    }
    for (disc, track) in editor.take(places)? {
        editor.note_as_dropped(disc, track);
    }
    Ok(())
}

pub fn set_ends(
    editor: &mut Editor,
    first: Option<&Query>,
    last: Option<&Query>,
) -> Result<(), Error> {
    let find = |query: Option<&Query>| {
        query.map(|it| find::one(editor.plan, it, editor.named)).transpose()
    };
    let (opener, mut closer) = (find(first)?, find(last)?);
    if let Some(opener) = opener {
        if closer == Some(opener) && editor.plan.discs[opener.disc].tracks.len() > 1 {
            return Err(Error::Impossible(
                "one track cannot be both the first and the last".into(),
            ));
        }
        move_within_disc(editor, opener, 0, "now opens")?;
        // The tracks before the opener have moved down by one.
        if let Some(closer) = closer.as_mut().filter(|it| it.disc == opener.disc && **it < opener) {
            closer.position += 1;
        }
    }
    if let Some(closer) = closer {
        let end = editor.plan.discs[closer.disc].tracks.len() - 1;
        move_within_disc(editor, closer, end, "now closes")?;
    }
    Ok(())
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
    editor.changes.push(change);
    Ok(())
}
