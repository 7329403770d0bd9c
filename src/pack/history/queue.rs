//! The order in which the tracks of a rotation are due.
//!
//! Unplayed tracks come first, with each artist's spread evenly among them. The others follow by
//! their age, which is blurred a little, so that a round does not replay the one before.

use std::cmp::Reverse;
use std::ops::Range;

use foldhash::HashMap;

use crate::library::lead_artist_key;
use crate::model::{Track, are_of_one_album};
use crate::pack::problem::Problem;
use crate::pack::request::Request;
use crate::pack::theme::Theming;
use crate::util::random::Random;
use crate::util::text::Interner;

/// A track may come this part of a round later than its age alone would have it.
const BLUR: f64 = 0.2;
/// The head of the queue is taken as it is, up to this part of a selection.
const CERTAIN: f64 = 0.6;
/// The rest of a selection is chosen from this many selections' worth of tracks, or from a quarter
/// of a shorter round.
const WINDOW: f64 = 2.0;
const SONGS_OF_AN_ARTIST_PER_HOUR: f64 = 4.0;

/// Where a track was last packed. An earlier use is the lesser.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct LastUse {
    pub disc: usize,
    pub position: usize,
}

/// What comes back as one: a track, or a whole album.
struct Waiter {
    tracks: Range<usize>,
    last_use: Option<LastUse>,
    preference: u64,
    artist: Option<u32>,
    /// The part of a selection that it takes.
    share: f64,
    /// Whether enough of its album or its artist are due before it.
    is_crowding: bool,
}

/// Ranks the tracks of `problem` by how soon they are due. `last_disc` is the newest disc's number.
pub fn rank(problem: &mut Problem, uses: &[Option<LastUse>], last_disc: usize, request: &Request) {
    let mut queue = waiters(problem, uses, request);
    // What never fits must not hold the others up.
    queue.retain(|waiter| waiter.share <= 1.0);
    let round: f64 = queue.iter().map(|waiter| waiter.share).sum();
    sort(&mut queue, round, request, &mut Random::new(request.search.seed ^ last_disc as u64));
    if let Some(theme) = request.theme {
        let theming = Theming::new(theme, &problem.tracks.iter().collect::<Vec<_>>());
        bring_kin_forward(&mut queue, &theming);
    }
    let crowding = take_out_crowding(&mut queue, &problem.tracks, round, request);

    let (mut ranks, mut rank) = (vec![0; problem.tracks.len()], u64::MAX);
    let window = (round / 4.0).clamp(1.0, WINDOW);
    let mut passed = 0.0;
    for tier in tiers(&queue, window).into_iter().chain(tiers(&crowding, window)) {
        if passed < window && tier.iter().all(|waiter| !waiter.is_crowding) {
            problem.model.lowest_wanted_rank = rank;
        }
        tier.iter().for_each(|waiter| ranks[waiter.tracks.clone()].fill(rank));
        passed += tier.iter().map(|waiter| waiter.share).sum::<f64>();
        rank -= 1;
    }
    problem.model.ranks = ranks;
}

fn waiters(problem: &Problem, uses: &[Option<LastUse>], request: &Request) -> Vec<Waiter> {
    let instance = &problem.model.instance;
    let discs = request.discs.map_or(1, usize::from) as f64;
    let mut artists =
        Interner::by(|name| lead_artist_key(name).or_else(|| Some(name.to_lowercase())));
    let stay_together =
        |a: &Track, b: &Track| request.arrangement.keeps_albums() && are_of_one_album(a, b);
    let mut next = 0;
    let waiters = problem.tracks.chunk_by(stay_together).map(|together| {
        let tracks = next..next + together.len();
        next = tracks.end;
        let size: f64 = tracks.clone().map(|track| instance.size(track) as f64).sum();
        let by_count = together.len() as f64 / instance.limits().items as f64;
        Waiter {
            last_use: uses[tracks.clone()].iter().copied().min().flatten(),
            preference: problem
                .model
                .ranks
                .get(tracks.clone())
                .and_then(|ranks| ranks.iter().max().copied())
                .unwrap_or(0),
            artist: artists.of(together[0].performer()),
            share: by_count.max(size / instance.limits().capacity as f64) / discs,
            is_crowding: false,
            tracks,
        }
    });
    waiters.collect()
}

/// A `round` is the number of selections that it takes to play everything.
fn sort(queue: &mut [Waiter], round: f64, request: &Request, random: &mut Random) {
    /// A number in 0..1.
    fn fraction(random: &mut Random) -> f64 {
        f64::from(random.bits()) / (f64::from(u32::MAX) + 1.0)
    }
    random.shuffle(queue);
    // For each artist, how many songs are unplayed, and the turn of the next one.
    let mut turns: HashMap<_, (f64, f64)> = HashMap::default();
    let line_of = |waiter: &Waiter| (waiter.artist.ok_or(waiter.tracks.start), waiter.preference);
    for waiter in queue.iter().filter(|waiter| waiter.last_use.is_none()) {
        turns.entry(line_of(waiter)).or_insert_with(|| (0.0, fraction(random))).0 += 1.0;
    }
    // A short round is blurred over a few selections, once it has enough to keep repeats apart.
    let blur = (BLUR * round).max((round / 2.0 - 3.0).min(4.0))
        * request.discs.map_or(1, usize::from) as f64;
    queue.sort_by_cached_key(|waiter| {
        let (preference, due) = match waiter.last_use {
            None => {
                let (songs, turn) = turns.entry(line_of(waiter)).or_default();
                *turn += 1.0;
                (waiter.preference, (*turn - 1.0) / *songs)
            }
            // The delay stays the same from night to night, so that no track is put off for ever.
            Some(LastUse { disc, position }) => {
                let delay = fraction(&mut Random::new((disc as u64) << 32 | position as u64));
                (0, disc as f64 + if waiter.preference > 0 { 0.0 } else { blur * delay })
            }
        };
        // Numbers that are not negative sort as their bits do.
        (waiter.last_use.is_some(), Reverse(preference), due.abs().to_bits())
    });
}

/// The track that is due first sets the theme, and those of its kind that are due soon follow it.
fn bring_kin_forward(queue: &mut [Waiter], theming: &Theming) {
    let Some(first) = queue.first() else { return };
    let kind_of = |waiter: &Waiter| theming.themes.kind_of[waiter.tracks.start];
    let (kind, standing) = (kind_of(first), first.standing());
    let peers = queue.partition_point(|waiter| waiter.standing() == standing);
    let soon = if first.last_use.is_none() { peers } else { peers.div_ceil(2) };
    queue[..soon].sort_by_key(|waiter| Reverse(theming.themes.affinity(kind_of(waiter), kind)));
}

/// Takes out what comes after as many of its album or its artist as one selection should have.
fn take_out_crowding(
    queue: &mut Vec<Waiter>,
    tracks: &[Track],
    round: f64,
    request: &Request,
) -> Vec<Waiter> {
    let discs = request.discs.map_or(1, usize::from);
    let per_album = request.album_limit.number().get().saturating_mul(discs);
    // Files by the hundred are not heard in one sitting, so there an artist has no limit.
    let per_artist = request.medium.hours().map_or(f64::INFINITY, |hours| {
        SONGS_OF_AN_ARTIST_PER_HOUR * (hours * discs as f64).max(1.0)
    });
    let mut songs: HashMap<u32, f64> = HashMap::default();
    queue
        .iter()
        .filter_map(|waiter| waiter.artist)
        .for_each(|artist| *songs.entry(artist).or_default() += 1.0);
    // An artist who has much of the library needs more places, or those songs would starve.
    let places_for = |songs: f64| {
        if songs / round > per_artist { (1.25 * songs / round).ceil() } else { per_artist }
    };
    let mut places: HashMap<u32, f64> =
        songs.into_iter().map(|(artist, songs)| (artist, places_for(songs))).collect();
    let mut of_album: HashMap<&str, usize> = HashMap::default();
    let crowding = queue.extract_if(.., |waiter| {
        let of_album =
            tracks[waiter.tracks.start].group().map(|album| of_album.entry(album).or_default());
        let places = waiter.artist.and_then(|artist| places.get_mut(&artist));
        waiter.is_crowding = of_album.as_deref() >= Some(&per_album)
            || places.as_deref().is_some_and(|&left| left < 1.0);
        if !waiter.is_crowding {
            of_album.into_iter().for_each(|count| *count += 1);
            places.into_iter().for_each(|left| *left -= 1.0);
        }
        waiter.is_crowding
    });
    crowding.collect()
}

/// Cuts a queue into runs that are equally due. They grow with their distance from the head.
fn tiers(mut queue: &[Waiter], window: f64) -> Vec<&[Waiter]> {
    let (mut tiers, mut passed) = (Vec::new(), 0.0);
    while let [first, others @ ..] = queue {
        let end = if tiers.is_empty() { CERTAIN } else { window.max(1.5 * passed) };
        passed += first.share;
        let peers = others.iter().take_while(|waiter| {
            let belongs = waiter.standing() == first.standing() && passed + waiter.share <= end;
            passed += if belongs { waiter.share } else { 0.0 };
            belongs
        });
        let (tier, rest) = queue.split_at(1 + peers.count());
        tiers.push(tier);
        queue = rest;
    }
    tiers
}

impl Waiter {
    /// Tracks of a lower standing only fill the room that those of a higher one leave.
    fn standing(&self) -> Option<u64> {
        self.last_use.is_none().then_some(self.preference)
    }
}
