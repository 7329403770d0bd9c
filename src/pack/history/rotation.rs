//! Lets tracks come back, and forgets the discs whose tracks all have.

use super::queue::{self, LastUse};
use crate::pack::{albums, history, split};
use crate::util::text::Text;
use std::cmp::Reverse;

use foldhash::HashMap;

use crate::pack::problem::Problem;
use crate::pack::request::Request;
use crate::util::permute::sort_by_keys;
use crate::{Disc, Error, Track};

/// A disc whose tracks are missing from the library has not come back, and they may only be on
/// another drive. The newest of such discs stay, but not so many that a plan grows for ever.
const ABSENT_DISCS_KEPT: usize = 10;

fn last_places(past: &[Disc], tracks: &[Track]) -> Vec<Option<LastUse>> {
    let newest_first = past.iter().rev().flat_map(|disc| {
        disc.tracks
            .iter()
            .enumerate()
            .map(|(position, track)| (LastUse { disc: disc.number, position }, track))
    });
    let (places, known): (Vec<LastUse>, Vec<&Track>) = newest_first.unzip();
    history::twins_of(known.into_iter(), tracks)
        .into_iter()
        .map(|twin| Some(places[twin? as usize]))
        .collect()
}

/// For each track, the number of the last of the `past` discs that had it, or 0 if none did.
pub fn last_uses(past: &[Disc], tracks: &[Track]) -> Vec<usize> {
    last_places(past, tracks).into_iter().map(|place| place.map_or(0, |place| place.disc)).collect()
}

/// The problem of this run. In a rotation, the tracks that are due first are preferred.
pub fn choose(tracks: Vec<Track>, past: &[Disc], request: &Request) -> Result<Problem, Error> {
    let mut problem = Problem::from_sized(tracks, request)?;
    let Some(last) = past.last().filter(|_| request.rotates) else { return Ok(problem) };
    let uses = last_places(past, &problem.tracks);
    if !request.arrangement.keeps_order() {
        queue::rank(&mut problem, &uses, last.number, request);
    } else if split::fewest_discs(&problem, request) > request.discs.map_or(1, usize::from) {
        return Problem::from_sized(going_on(problem, &uses, request), request);
    }
    Ok(problem)
}

/// An order goes on where the last selection has ended, and starts again after its last track.
fn going_on(problem: Problem, uses: &[Option<LastUse>], request: &Request) -> Vec<Track> {
    let Problem { mut tracks, room_for_one, .. } = problem;
    sort_by_keys(&mut tracks, uses);
    if request.arrangement.keeps_albums() {
        // An album that was begun plays to its end, and its beginning must not follow at once.
        let mut reached: HashMap<Option<Text>, Option<u32>> = HashMap::default();
        tracks.retain(|track| {
            let number = track.on_album().map(|place| place.number);
            let reached = reached.entry(track.group.clone()).or_default();
            *reached = number.max(*reached);
            *reached == number
        });
        albums::prepare(&mut tracks, room_for_one, &request.medium);
    }
    tracks
}

/// Makes the age count most in `ranks`, and the user's preferences next.
pub fn prefer_oldest(ranks: &mut Vec<u64>, uses: &[usize]) {
    if uses.iter().all(|&last_use| last_use == uses[0]) {
        return;
    }
    let key = |index: usize| (Reverse(uses[index]), ranks.get(index).copied());
    let mut keys: Vec<_> = (0..uses.len()).map(key).collect();
    keys.sort_unstable();
    keys.dedup();
    *ranks =
        (0..uses.len()).map(|index| keys.partition_point(|&it| it < key(index)) as u64).collect();
}

/// For each past disc by its number, how many tracks of the library were last on it.
pub struct Waiting(HashMap<usize, usize>);

impl Waiting {
    pub fn count(past: &[Disc], library: &[Track]) -> Self {
        let mut counts = HashMap::default();
        last_uses(past, library).into_iter().for_each(|disc| *counts.entry(disc).or_default() += 1);
        Self(counts)
    }

    /// Removes the `past` discs that no track waits on any more, unless they `stay`.
    /// Returns whether a track of the `new` discs is also on one that is left.
    pub fn retire(
        mut self,
        past: &mut Vec<Disc>,
        new: &[Disc],
        stays: impl Fn(&Disc) -> bool,
    ) -> bool {
        let chosen: Vec<Track> = new.iter().flat_map(|disc| disc.tracks.iter().cloned()).collect();
        for last_use in last_uses(past, &chosen) {
            self.0.entry(last_use).and_modify(|count| *count = count.saturating_sub(1));
        }
        let mut absent = past.iter().filter(|disc| !self.0.contains_key(&disc.number)).count();
        past.retain(|disc| match self.0.get(&disc.number) {
            Some(&waiting) => waiting > 0 || stays(disc),
            None => {
                absent -= 1;
                absent < ABSENT_DISCS_KEPT || stays(disc)
            }
        });
        last_uses(past, &chosen).iter().any(|&last_use| last_use > 0)
    }
}

#[cfg(test)]
mod tests {
    use std::num::NonZeroUsize;

    use super::*;
    use crate::Medium;

    fn disc(number: usize, titles: &str) -> Disc {
        let pairs: Vec<String> =
            titles.chars().map(|title| format!("title={title}|size=1")).collect();
        Disc::for_test(
            number,
            &Medium::plain("2").unwrap(),
            &pairs.iter().map(String::as_str).collect::<Vec<_>>(),
        )
    }

    #[test]
    fn unused_tracks_are_due_first_and_those_of_the_last_disc_last() {
        let past = [disc(1, "ab"), disc(9, "cd")];
        let request = Request {
            discs: Some(NonZeroUsize::MIN),
            medium: Medium::plain("2").unwrap(),
            rotates: true,
            ..Request::default()
        };
        let model = choose(disc(0, "abcde").tracks, &past, &request).unwrap().model;
        let [a, b, c, d, e] = model.ranks[..] else { panic!("each track has a rank") };
        assert!(e > a.max(b) && a.min(b) >= c.max(d) && c.min(d) < model.lowest_wanted_rank);
    }

    #[test]
    fn the_newest_ten_discs_of_missing_tracks_stay() {
        let mut past: Vec<Disc> =
            ('a'..='l').zip(1..).map(|(it, n)| disc(n, &it.to_string())).collect();
        Waiting::count(&past, &disc(0, "z").tracks).retire(&mut past, &[disc(13, "z")], |_| false);
        assert_eq!(past.iter().map(|disc| disc.number).collect::<Vec<_>>(), Vec::from_iter(3..=12));
    }

    #[test]
    fn a_disc_leaves_when_all_its_tracks_have_come_back() {
        for (new, left, repeats) in [("ab", 1, false), ("ae", 2, true)] {
            let mut past = vec![disc(1, "ab"), disc(2, "cd")];
            let waiting = Waiting::count(&past, &disc(0, "abcde").tracks);
            assert_eq!(
                (waiting.retire(&mut past, &[disc(3, new)], |_| false), past.len()),
                (repeats, left)
            );
        }
    }
}
