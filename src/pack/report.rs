//! What only the run that made a plan knows, and its summary needs.

use super::problem::Problem;
use super::request::Request;
use crate::library::spoken;
use crate::medium::scaled::ScaledInstance;
use crate::packing::fair_share;
use crate::plan::Plan;
use crate::util::human::count;
use crate::{AlbumLimit, Amount, Arrangement, Disc, Track, library, packing};

#[derive(Debug, Default)]
pub(crate) struct Report {
    /// How many tracks the queries did not match.
    pub unmatched: usize,
    /// What the sources are, where that is more than a collection of songs.
    pub source_kind: Option<SourceKind>,
    /// Where the limit on groups costs discs, or leaves them part empty.
    pub with_fair_shares: Option<Forecast>,
    /// The tracks that the user has listed one by one, and that were not chosen.
    pub listed_and_left_out: Vec<String>,
    pub obstacle: Obstacle,
    /// The `song_id` and the name of each track of the selection that a stick's new one replaces.
    pub replaced: Option<Vec<(u32, String)>>,
    /// Whether to work out what other rules would give, which takes a trial packing.
    pub wants_forecast: bool,
}

impl Report {
    pub(super) fn look_at_problem(&mut self, problem: &Problem, kept: &[Disc], request: &Request) {
        let replaced = kept.last().filter(|_| request.medium.is_refilled());
        self.replaced = replaced
            .map(|disc| disc.tracks.iter().map(|it| (it.song_id(), it.caption())).collect());
        if self.wants_forecast {
            self.with_fair_shares = with_fair_shares(&problem.model, request);
        }
    }

    pub(super) fn look_at_result(
        &mut self,
        obstacle: Obstacle,
        left_out: &[Track],
        unmeasured: &[Track],
    ) {
        self.obstacle = obstacle;
        let listed = left_out.iter().chain(unmeasured).filter(|track| track.measures.is_listed);
        self.listed_and_left_out = listed.map(Track::caption).collect();
    }
}

/// Sources that have an order of their own, which a mix would destroy.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum SourceKind {
    Album,
    Book,
    Playlist,
}

impl SourceKind {
    /// `is_matched` says whether the tracks were looked up for a list of songs.
    pub fn of(tracks: &[Track], is_matched: bool) -> Option<Self> {
        let first = tracks.first().filter(|track| track.is_music())?;
        let is_spoken = |track: &Track| spoken::verdicts(std::slice::from_ref(track)) == [true];
        let is_in_list = |name: &str| {
            tracks.iter().all(|track| track.tags.playlists().iter().any(|it| &*it.name == name))
        };
        if tracks.len() < 2 {
            None
        } else if tracks.iter().all(is_spoken) || are_numbered_files(tracks) {
            Some(Self::Book)
        } else if first.group().is_some() && tracks.iter().all(|it| it.group() == first.group()) {
            Some(Self::Album)
        } else if is_matched || first.tags.playlists().iter().any(|list| is_in_list(&list.name)) {
            Some(Self::Playlist)
        } else {
            None
        }
    }
}

/// Files with no tags and a number in each name, as a ripped audiobook has them.
fn are_numbered_files(tracks: &[Track]) -> bool {
    let folder = |track: &Track| {
        track.path().and_then(|it| library::album_folders(it).pop().map(std::path::Path::to_owned))
    };
    let first = tracks.first().and_then(folder);
    tracks.iter().all(|track| {
        track.measures.are_from_file
            && track.tags.is_nameless()
            && crate::util::natural::has_number(&track.name())
            && folder(track) == first
    })
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Obstacle {
    #[default]
    Room,
    GroupLimit,
    TrackLimit,
}

impl Obstacle {
    /// Why no more tracks went onto the new discs of `plan`.
    pub fn in_words(self, plan: &Plan) -> String {
        let (disc, track) = (plan.noun(), plan.item_noun());
        match self {
            Self::Room => format!("no other {track} fits"),
            Self::GroupLimit => format!(
                "a {disc} takes only {} of each {}",
                count(plan.rules.max_per_album.get(), track),
                plan.rules.group_by.noun_for(plan.tracks())
            ),
            Self::TrackLimit => {
                format!("a {disc} takes only {}", count(plan.rules.max_tracks(&plan.medium), track))
            }
        }
    }
}

/// A rule is to blame where a disc has room for a typical one of the tracks.
pub fn obstacle(
    left_out: &[Track],
    unmeasured: &[Track],
    discs: &[Disc],
    request: &Request,
) -> Obstacle {
    const SAMPLE: usize = 1000;
    let medium = &request.medium;
    let estimates =
        unmeasured.iter().take(SAMPLE).filter_map(|track| super::problem::room_of(track, request));
    let mut rooms: Vec<Amount> = left_out.iter().filter_map(Track::room).chain(estimates).collect();
    if rooms.is_empty() {
        return Obstacle::Room;
    }
    let middle = rooms.len() / 2;
    let typical = *rooms.select_nth_unstable(middle).1;
    let max_tracks = request.rules().max_tracks(medium);
    let mut roomy = discs
        .iter()
        .filter(|disc| typical <= (medium.capacity() - disc.used).over(medium.sides()))
        .peekable();
    if roomy.peek().is_none() {
        Obstacle::Room
    } else if roomy.all(|disc| disc.tracks.len() >= max_tracks) {
        Obstacle::TrackLimit
    } else if discs.iter().all(|disc| disc.most_of_a_group() < request.album_limit.number().get()) {
        Obstacle::Room
    } else {
        Obstacle::GroupLimit
    }
}

/// How many discs all tracks would need under other rules.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Forecast {
    pub discs: usize,
    /// Whether a packing was found too, and not only a bound.
    pub is_certain: bool,
}

/// Where groups force discs, or leave those that are wanted part empty: what fair shares would give.
pub fn with_fair_shares(model: &ScaledInstance, request: &Request) -> Option<Forecast> {
    /// Above this many tracks, a trial packing would cost a noticeable time.
    const MAX_TRACKS_TO_TRY: usize = 50_000;
    if request.arrangement != Arrangement::Mixed {
        return None;
    }
    let instance = &model.instance;
    let limits = model.instance.limits();
    let by_groups = instance.groups().largest().len().div_ceil(limits.per_group);
    let has_large_items = instance.items().iter().any(|item| 2 * item.size > limits.capacity);
    let by_volume = instance.total_size().div_ceil(limits.capacity.into()) as usize;
    if request.album_limit == AlbumLimit::FairShare
        || (by_groups <= by_volume && !has_large_items && request.discs.is_none())
    {
        return None;
    }

    let is_costly = model.is_bound_by_a_group();
    if !is_costly && request.discs.is_none() {
        return None;
    }
    let free = instance.with_limits(limits.with_per_group(usize::MAX));
    let discs = packing::lower_bound(&free).bins;
    let is_certain = instance.len() <= MAX_TRACKS_TO_TRY
        && request.algorithm.searches()
        && !request.medium.has_two_sides()
        && packing::meets_bound_quickly(&fair_share::for_bins(&free, discs.max(1)), discs);
    Some(Forecast { discs, is_certain })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_album_and_a_book_are_told_from_a_library() {
        let kind = |tracks: [&str; 2]| {
            SourceKind::of(&tracks.map(|it| Track::for_test(&format!("artist=A|{it}"))), false)
        };
        assert_eq!(kind(["group=a", "group=a"]), Some(SourceKind::Album));
        assert_eq!(kind(["genre=Audiobook", "path=/a.m4b"]), Some(SourceKind::Book));
        assert_eq!(kind(["group=a", "group=b|genre=Podcast"]), None);
    }
}
