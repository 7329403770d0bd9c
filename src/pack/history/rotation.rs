//! Lets tracks come back when the unused ones no longer fill the discs.

use std::cmp::Reverse;

use foldhash::HashMap;

use crate::pack::history;
use crate::pack::problem::Problem;
use crate::pack::request::Request;
use crate::util::permute::sort_by_keys;
use crate::{Amount, Disc, Error, Track};

/// A disc whose tracks are missing from the library has not come back, and they may only be on
/// another drive. The newest of such discs stay, but not so many that a plan grows for ever.
const ABSENT_DISCS_KEPT: usize = 10;

/// For each track, the number of the last of the `past` discs that had it, or 0 if none did.
pub fn last_uses(past: &[Disc], tracks: &[Track]) -> Vec<usize> {
    let newest_first =
        past.iter().rev().flat_map(|disc| disc.tracks.iter().map(|it| (disc.number, it)));
    let (numbers, known): (Vec<usize>, Vec<&Track>) = newest_first.unzip();
    let twins = history::twins_of(known.into_iter(), tracks);
    twins.into_iter().map(|twin| twin.map_or(0, |twin| numbers[twin as usize])).collect()
}

/// The unused tracks, and as many of those used longest ago as it takes to fill the discs.

pub fn choose(mut tracks: Vec<Track>, past: &[Disc], request: &Request) -> Result<Problem, Error> {
    if !request.rotates || past.is_empty() {
        return Problem::from_sized(tracks, request);
    }
    let mut uses = last_uses(past, &tracks);
    if request.arrangement.keeps_albums() {
        age_albums_alike(&tracks, &mut uses);
    }
    let cutoff = newest_use_needed(&tracks, &uses, request);

    let is_due = |last_use: &usize| cutoff.is_none_or(|cutoff| *last_use <= cutoff);
    let mut verdicts = uses.iter().map(is_due);
    tracks.retain(|_| verdicts.next() == Some(true));
    uses.retain(is_due);
    // An order is only changed where not everything fits.
    if request.arrangement.keeps_order() && cutoff.is_some() {
        sort_by_keys(&mut tracks, &uses);
    }

    let mut problem = Problem::from_sized(tracks, request)?;
    if !request.arrangement.keeps_order() {
        prefer_oldest(&mut problem.model.ranks, &uses);
    }
    Ok(problem)
}

/// An album comes back whole, as soon as one of its tracks is due.
fn age_albums_alike(tracks: &[Track], uses: &mut [usize]) {
    let mut start = 0;
    for album in tracks.chunk_by(crate::model::are_of_one_album) {
        let uses = &mut uses[start..start + album.len()];
        uses.fill(uses.iter().copied().min().unwrap_or(0));
        start += album.len();
    }
}

/// The tracks of this disc and all earlier ones are enough. Returns `None` if even all are too few.
fn newest_use_needed(tracks: &[Track], uses: &[usize], request: &Request) -> Option<usize> {
    let discs = request.discs?.get();
    let room = request.medium.room().times(discs as u64)?;
    let places = request.rules().max_tracks(&request.medium).saturating_mul(discs);
    let per_group = request.album_limit.number().get().saturating_mul(discs);

    let mut oldest_first: Vec<usize> = (0..tracks.len()).collect();
    oldest_first.sort_by_key(|&index| uses[index]);
    let mut members: HashMap<&str, usize> = HashMap::default();
    let (mut volume, mut count) = (Amount::ZERO, 0);
    for index in oldest_first {
        if let Some(group) = tracks[index].group() {
            let members = members.entry(group).or_default();
            *members += 1;
            if *members > per_group {
                continue;
            }
        }
        volume = volume + tracks[index].room().unwrap_or_default();
        count += 1;
        if volume >= room || count >= places {
            return Some(uses[index]);
        }
    }
    None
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
    fn only_as_many_old_discs_come_back_as_are_needed() {
        let past = [disc(1, "ab"), disc(2, "cd")];
        let request = Request {
            discs: Some(NonZeroUsize::MIN),
            medium: Medium::plain("2").unwrap(),
            rotates: true,
            ..Request::default()
        };
        for (library, due, ranks) in [("abcdef", "ef", vec![]), ("abcde", "abe", vec![0, 0, 1])] {
            let problem = choose(disc(0, library).tracks, &past, &request).unwrap();
            assert_eq!(problem.tracks.iter().filter_map(Track::title).collect::<String>(), due);
            assert_eq!(problem.model.ranks, ranks);
        }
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
