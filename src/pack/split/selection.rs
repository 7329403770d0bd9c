//! Packs every track, or a choice of them where the number of discs is given.

use foldhash::HashSet;

use crate::medium::scaled::ScaledInstance;
use crate::pack::request::Request;
use crate::pack::theme::Theming;
use crate::packing::cassettes::Cassettes;
use crate::packing::fair_share::FairShare;
use crate::packing::fill::Filler;
use crate::packing::{Instance, Packing, Search, cassettes, fair_share};
use crate::plan::rules::AlbumLimit;
use crate::util::random::Random;
use crate::{Track, packing};

/// Fair shares give way on a disc that has more than this part of it free.
const PART_EMPTY: u64 = 200;

/// Tracks that are not due yet are only taken for a disc that is less full than this.
const FULL_ENOUGH: f64 = 0.96;

pub enum Selection {
    All(Packing),
    Some(Vec<Vec<usize>>),
}

pub fn select(model: &ScaledInstance, tracks: &[&Track], mixer: Mixer) -> Selection {
    let Some(wanted) = mixer.bins else { return Selection::All(mixer.pack(&model.instance)) };
    let mixer = mixer.with_part_of_time(if model.ranks.is_empty() { 1 } else { 2 });
    match pack_within(&model.instance, wanted, mixer) {
        Some(packing) => Selection::All(packing),
        None if model.ranks.is_empty() => {
            Selection::Some(varied_choice(model, tracks, wanted, mixer))
        }
        None => Selection::Some(favourites_first(model, wanted, mixer)),
    }
}

fn pack_within(instance: &Instance, wanted: usize, mixer: Mixer) -> Option<Packing> {
    if packing::lower_bound(instance).bins > wanted {
        return None;
    }
    Some(mixer.pack(instance)).filter(|packing| packing.bins.len() <= wanted)
}

fn varied_choice(
    model: &ScaledInstance,
    tracks: &[&Track],
    wanted: usize,
    mixer: Mixer,
) -> Vec<Vec<usize>> {
    let instance = &model.instance;
    let theming = mixer.request.theme.map(|theme| Theming::new(theme, tracks));
    let themes = theming.as_ref().map(|theming| &theming.themes);
    // With the shares of the whole library, no album takes a disc over.
    let thinned = mixer.has_fair_shares.then(|| {
        let discs = if themes.is_some() { wanted } else { packing::lower_bound(instance).bins };
        fair_share::for_bins(instance, discs.max(wanted))
    });
    let limits = thinned.as_ref().unwrap_or(instance);
    let mut bins = packing::select(
        limits,
        wanted,
        mixer.sides,
        themes,
        mixer.request.algorithm,
        &mixer.search,
    );
    if !mixer.has_fair_shares {
        return bins;
    }
    if !fair_share::is_fair(instance, &bins) {
        bins = share_out(instance, &bins, mixer);
    }
    if has_room(instance, &bins, wanted) {
        fill_up(model, bins, &[(0..instance.len()).collect()], wanted, mixer)
    } else {
        bins
    }
}

/// The leading ranks that fit as a whole are packed, and the others fill what room is left.
fn favourites_first(model: &ScaledInstance, wanted: usize, mixer: Mixer) -> Vec<Vec<usize>> {
    let instance = &model.instance;
    let tiers = model.tiers(0..instance.len());
    let mixer = mixer.with_part_of_time(tiers.len() as u32);
    let mut bins = Vec::new();
    for count in (1..tiers.len()).take_while(|&count| is_wanted(model, &tiers[count - 1])) {
        let items = tiers[..count].concat();
        let Some(packing) = pack_within(&instance.restricted_to(&items), wanted, mixer) else {
            break;
        };
        bins = packing.bins;
        bins.iter_mut().flatten().for_each(|item| *item = items[*item]);
    }
    fill_up(model, bins, &tiers, wanted, mixer)
}

/// Adds what fits of each tier in turn, first within the fair shares if there are any.
fn fill_up(
    model: &ScaledInstance,
    mut bins: Vec<Vec<usize>>,
    tiers: &[Vec<usize>],
    wanted: usize,
    mixer: Mixer,
) -> Vec<Vec<usize>> {
    let (instance, sides) = (&model.instance, mixer.sides);
    let fair = mixer.has_fair_shares.then(|| fair_share::for_bins(instance, wanted));
    let mut random = Random::new(mixer.search.seed);
    bins.resize(wanted.min(instance.len()), Vec::new());
    let mut slots: Vec<Vec<usize>> = match sides {
        1 => bins,
        _ => bins.iter().flat_map(|bin| cassettes::split(instance, bin)).collect(),
    };
    for tier in tiers {
        if !is_wanted(model, tier)
            && slots.chunks(sides).all(|bin| is_full_enough(instance, &bin.concat()))
        {
            break;
        }
        for limits in fair.iter().chain([instance]) {
            let packed: HashSet<usize> = slots.iter().flatten().copied().collect();
            let candidates: Vec<usize> =
                tier.iter().copied().filter(|item| !packed.contains(item)).collect();
            let mut filler = Filler::new(limits, &slots, sides);
            filler.add(&candidates, &mut random);
            slots = filler.into_slots();
        }
    }
    slots.chunks(sides).map(<[Vec<usize>]>::concat).filter(|bin| !bin.is_empty()).collect()
}

fn is_wanted(model: &ScaledInstance, tier: &[usize]) -> bool {
    model.ranks.get(tier[0]).is_none_or(|&rank| rank >= model.lowest_wanted_rank)
}

fn is_full_enough(instance: &Instance, bin: &[usize]) -> bool {
    let limits = instance.limits();
    bin.len() >= limits.items || instance.load(bin) as f64 >= FULL_ENOUGH * limits.capacity as f64
}

fn has_room(instance: &Instance, bins: &[Vec<usize>], wanted: usize) -> bool {
    let capacity = instance.limits().capacity;
    bins.len() < wanted
        || bins.iter().any(|bin| capacity - instance.load(bin) > capacity / PART_EMPTY)
}

/// Packs the chosen items again by their own shares, and leaves out what then needs another bin.
fn share_out(instance: &Instance, bins: &[Vec<usize>], mixer: Mixer) -> Vec<Vec<usize>> {
    let (chosen, _) = packing::renumber(bins);
    let choice = fair_share::for_bins(&instance.restricted_to(&chosen), bins.len());
    let mut shared = Mixer { has_fair_shares: false, ..mixer }.pack(&choice).bins;
    choice.keep_fullest(&mut shared, bins.len());
    shared.iter_mut().flatten().for_each(|item| *item = chosen[*item]);
    shared
}

/// The items are tracks, or whole albums.
#[derive(Clone, Copy)]
pub struct Mixer<'a> {
    pub request: &'a Request<'a>,
    pub search: Search<'a>,
    /// How many sides a bin has.
    pub sides: usize,
    pub has_fair_shares: bool,
    /// Fill only this many bins.
    pub bins: Option<usize>,
}

impl<'a> Mixer<'a> {
    /// For tracks on the settings' medium.
    pub fn new(request: &'a Request<'a>, search: Search<'a>) -> Self {
        Self {
            request,
            search,
            sides: request.medium.sides() as usize,
            has_fair_shares: request.album_limit == AlbumLimit::FairShare,
            bins: request.discs.map(usize::from),
        }
    }

    pub fn with_part_of_time(self, searches: u32) -> Self {
        Self { search: self.search.with_part_of_time(searches), ..self }
    }

    /// Packs every item with the algorithm, fitted to two sides and to fair shares.
    pub fn pack(&self, instance: &Instance) -> Packing {
        let cassettes = Cassettes(self.request.algorithm);
        let for_medium = if self.sides == 2 { &cassettes } else { self.request.algorithm };
        let fair = FairShare { packer: for_medium, has_two_sides: self.sides == 2 };
        let packer = if self.has_fair_shares { &fair } else { for_medium };
        packer.pack(instance, &self.search)
    }
}
