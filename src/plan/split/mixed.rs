//! The default: any track may go onto any disc. Packs them, gathers themes, and orders each disc.

use super::draft::{Draft, Split};
use super::selection::{self, Selection};
use crate::packing::themes::{self, Shape};
use crate::packing::{Packing, cassettes};
use crate::plan::bound_words;
use crate::plan::order::Sequencer;
use crate::plan::problem::Problem;
use crate::plan::theme::Theming;
use crate::{Error, Request, packing};

pub fn split(problem: &Problem, request: &Request) -> Result<Split, Error> {
    // Gathering themes is a search too, and needs its part of the time.
    let searches = if request.theme.is_some() { 2 } else { 1 };
    let request =
        &Request { search: request.search.with_part_of_time(searches), ..request.clone() };
    match selection::select(problem, request) {
        Selection::All(packing) => arrange(problem, packing, request),
        Selection::Some(bins) => {
            let (chosen, bins) = packing::renumber(&bins);
            let mut split = arrange(&problem.restricted_to(&chosen), Packing::new(bins), request)?;
            for item in split.discs.iter_mut().flat_map(|disc| &mut disc.sides).flatten() {
                *item = chosen[*item];
            }
            Ok(split)
        }
    }
}

fn arrange(problem: &Problem, mut packing: Packing, request: &Request) -> Result<Split, Error> {
    let instance = &problem.instance;
    let medium = &request.medium;
    packing.check(instance)?;
    let bound = problem.bound(&packing);
    let theming = request.theme.map(|theme| Theming::new(theme, &problem.tracks));
    if let Some(theming) = &theming {
        let shape =
            Shape { sides: medium.sides() as usize, has_fair_shares: request.has_fair_shares };
        themes::gather(instance, &mut packing.bins, &theming.themes, shape, &request.search);
        theming.sort(&mut packing.bins);
        packing.check(instance)?;
    }

    let mut sequencer = Sequencer::new(&problem.tracks, request.order, request.search.seed);
    let mut discs = Vec::new();
    for bin in packing.bins {
        let theme = theming.as_ref().and_then(|theming| theming.name(&bin));
        let mut sides =
            if medium.sides() == 2 { cassettes::split(instance, &bin).into() } else { vec![bin] };
        sides.iter_mut().for_each(|side| sequencer.arrange(side));
        discs.push(Draft { sides, theme });
    }
    Ok(Split {
        discs,
        lower_bound: bound.bins,
        reason: bound_words::in_words(bound, problem, medium),
    })
}
