//! The default: any track may go onto any disc. Packs them, gathers themes, and orders each disc.

use super::draft::{Draft, Split};
use super::selection;
use super::selection::{Mixer, Selection};
use crate::medium::scaled::ScaledInstance;
use crate::pack::bound_words;
use crate::pack::order::Sequencer;
use crate::pack::theme::Theming;
use crate::packing::themes::Shape;
use crate::packing::{Packing, cassettes, themes};
use crate::{Error, Track, packing};

/// `tracks` has one for each item of the model. Themes and the play order go by its tags.
pub fn split(model: &ScaledInstance, tracks: &[&Track], mixer: Mixer) -> Result<Split, Error> {
    // Gathering themes is a search too, and needs its part of the time.
    let mixer = mixer.with_part_of_time(if mixer.request.theme.is_some() { 2 } else { 1 });
    match selection::select(model, tracks, mixer) {
        Selection::All(packing) => arrange(model, tracks, packing, mixer),
        Selection::Some(bins) => {
            let (chosen, bins) = packing::renumber(&bins);
            let tracks: Vec<&Track> = chosen.iter().map(|&item| tracks[item]).collect();
            let mut split =
                arrange(&model.restricted_to(&chosen), &tracks, Packing::new(bins), mixer)?;
            for item in split.discs.iter_mut().flat_map(|disc| &mut disc.sides).flatten() {
                *item = chosen[*item];
            }
            Ok(split)
        }
    }
}

fn arrange(
    model: &ScaledInstance,
    tracks: &[&Track],
    mut packing: Packing,
    mixer: Mixer,
) -> Result<Split, Error> {
    let Mixer { request, search, sides, has_fair_shares, .. } = mixer;
    let instance = &model.instance;
    packing.check(instance)?;
    let bound = model.bound(&packing);
    let theming = request.theme.map(|theme| Theming::new(theme, tracks));
    if let Some(theming) = &theming {
        let shape = Shape { sides, has_fair_shares };
        themes::gather(instance, &mut packing.bins, &theming.themes, shape, &search);
        theming.sort(&mut packing.bins);
        packing.check(instance)?;
    }

    let mut sequencer = Sequencer::new(tracks, request.order(), search.seed);
    let mut discs = Vec::new();
    for bin in packing.bins {
        let theme = theming.as_ref().and_then(|theming| theming.name(&bin));
        let mut sides =
            if sides == 2 { cassettes::split(instance, &bin).into() } else { vec![bin] };
        sides.iter_mut().for_each(|side| sequencer.arrange(side));
        discs.push(Draft { sides, theme });
    }
    Ok(Split {
        discs,
        lower_bound: bound.bins,
        reason: bound_words::in_words(bound, model, tracks, request),
    })
}
