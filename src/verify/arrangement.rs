//! Whether a plan keeps the order and the whole albums that it claims.

use foldhash::{HashMap, HashSet};

use crate::model::are_of_one_album;
use crate::{Amount, Arrangement, Disc, Fault, FaultKind, Medium, Plan, Track};

impl Arrangement {
    /// Where `plan` does not keep this arrangement, as far as the plan itself shows.
    pub(crate) fn faults(self, plan: &Plan) -> Vec<Fault> {
        // Kept discs may come from several runs, so only the new ones are compared with each other.
        let kept = if plan.medium.is_refilled() { &[] } else { plan.kept_discs() };
        let mut faults: Vec<Fault> =
            kept.iter().flat_map(|disc| self.faults_within(disc)).collect();
        if self.keeps_order() {
            faults.extend(order_faults(plan.new_discs()));
        }
        if self.keeps_albums() {
            faults.extend(album_faults(plan));
        }
        faults
    }

    pub(crate) fn faults_within(self, disc: &Disc) -> Vec<Fault> {
        let order = self.keeps_order().then(|| order_faults(std::slice::from_ref(disc)));
        let albums = self.keeps_albums().then(|| interruptions(disc));
        order.into_iter().chain(albums).flatten().collect()
    }
}

/// The tracks of `discs` that come too late.
pub fn order_faults(discs: &[Disc]) -> Vec<Fault> {
    let mut faults = Vec::new();
    let mut previous = None;
    for disc in discs {
        for track in disc.tracks.iter().filter(|track| track.sequence().is_some()) {
            if track.sequence() < previous {
                faults.push(disc.fault(Some(track), FaultKind::OutOfOrder));
            }
            previous = track.sequence();
        }
    }
    faults
}

pub fn album_faults(plan: &Plan) -> Vec<Fault> {
    let mut faults: Vec<Fault> = plan.new_discs().iter().flat_map(interruptions).collect();
    // An album that has lost tracks may have been too large for a disc before.
    let shortened: HashSet<&str> = plan.dropped().iter().filter_map(Track::group).collect();
    let max_tracks =
        plan.rules.max_tracks(&plan.medium).min(plan.rules.asked_limit().number().get());

    for (album, runs) in runs_by_album(plan.new_discs()) {
        let (first, last) = (runs[0].0, runs[runs.len() - 1].0);
        if first.number != last.number
            && !shortened.contains(album)
            && would_fit(&runs, &plan.medium, max_tracks)
        {
            faults.push(last.fault(None, FaultKind::AlbumSplit { album: album.to_owned() }));
        }
    }
    faults
}

pub fn would_fit(runs: &[Run], medium: &Medium, max_tracks: usize) -> bool {
    let tracks = runs.iter().flat_map(|(_, tracks)| *tracks);
    let room: Amount = tracks.clone().filter_map(|it| it.room().max(medium.size(it))).sum();
    room <= medium.room_for_one() && tracks.count() <= max_tracks
}

/// The albums of a disc that do not play from their first track to their last.
pub fn interruptions(disc: &Disc) -> Vec<Fault> {
    let mut seen = HashSet::default();
    let mut reported = HashSet::default();
    let mut faults = Vec::new();
    for run in disc.tracks.chunk_by(are_of_one_album) {
        let Some(album) = run[0].group() else { continue };
        let plays_through =
            seen.insert(album) && run.iter().filter_map(number_on_album).is_sorted();
        if !plays_through && reported.insert(album) {
            faults.push(disc.fault(None, FaultKind::AlbumInterrupted { album: album.to_owned() }));
        }
    }
    faults
}

/// Neighbouring tracks of one album on one side of a disc.
pub type Run<'a> = (&'a Disc, &'a [Track]);

/// The albums in the order in which they begin.
pub fn runs_by_album(discs: &[Disc]) -> Vec<(&str, Vec<Run<'_>>)> {
    let mut albums: Vec<(&str, Vec<Run>)> = Vec::new();
    let mut index_of: HashMap<&str, usize> = HashMap::default();
    for disc in discs {
        for run in disc.sides().flat_map(|(_, tracks)| tracks.chunk_by(are_of_one_album)) {
            let Some(album) = run[0].group() else { continue };
            let index = *index_of.entry(album).or_insert_with(|| {
                albums.push((album, Vec::new()));
                albums.len() - 1
            });
            albums[index].1.push((disc, run));
        }
    }
    albums
}

pub fn number_on_album(track: &Track) -> Option<u32> {
    track.on_album().map(|place| place.number)
}
