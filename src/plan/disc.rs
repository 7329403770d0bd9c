//! One disc of a plan.

use std::fmt;

use schemars::JsonSchema;
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

use crate::medium::layout;
use crate::model::tags::TagPool;
use crate::model::{Record, Side, are_of_one_album};
use crate::util::human::count;
use crate::{Amount, Arrangement, Error, Medium, Plan, Track};

/// One disc of a plan.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Disc {
    /// Counted from 1.
    pub number: usize,
    /// In the medium's unit, overhead included.
    pub used: Amount,
    /// What its tracks have in common, if the plan has themes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) theme: Option<String>,
    /// In play order.
    #[serde(deserialize_with = "placed_tracks")]
    pub tracks: Vec<Track>,
}

/// Where a track can be put: before the one at `position` of the disc with this index.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Slot {
    pub disc: usize,
    pub position: usize,
    pub side: Option<Side>,
}

impl Slot {
    /// Each track of `discs`, with the slot just before it.
    pub fn before_each(discs: &[Disc]) -> impl Iterator<Item = (Self, &Track)> {
        discs.iter().enumerate().flat_map(|(disc, it)| {
            let tracks = it.tracks.iter().enumerate();
            tracks
                .map(move |(position, track)| (Self { disc, position, side: track.side() }, track))
        })
    }

    pub fn next(self) -> Self {
        Self { position: self.position + 1, ..self }
    }
}

impl Disc {
    pub(crate) fn most_of_a_group(&self) -> usize {
        let mut groups: Vec<&str> = self.tracks.iter().filter_map(Track::group).collect();
        groups.sort_unstable();
        groups.chunk_by(|a, b| a == b).map(<[&str]>::len).max().unwrap_or(0)
    }

    /// The tracks of each side of a cassette that has any, or all those of a disc.
    pub(crate) fn sides(&self) -> impl Iterator<Item = (Option<Side>, &[Track])> {
        self.tracks.chunk_by(|a, b| a.side() == b.side()).map(|tracks| (tracks[0].side(), tracks))
    }

    /// A part runs on only from the part before it, and an edit or a disc's end may have come between.
    fn restore_gaps(&mut self, medium: &Medium) {
        for index in 0..self.tracks.len() {
            let (earlier, [track, ..]) = self.tracks.split_at_mut(index) else { return };
            if track.runs_on()
                && !earlier
                    .last()
                    .is_some_and(|before| before.side() == track.side() && track.continues(before))
            {
                track.set_runs_on(false);
                track.set_room(medium.size(track));
            }
        }
    }

    /// Works out `used`. No gap comes before the first track of a cassette's side.
    pub(crate) fn add_up(&mut self, medium: &Medium) {
        self.restore_gaps(medium);
        if medium.has_two_sides() {
            for side in self.tracks.chunk_by_mut(|a, b| a.side() == b.side()) {
                for (index, track) in side.iter_mut().enumerate() {
                    let room = if index == 0 { medium.payload(track) } else { medium.size(track) };
                    track.set_room(room);
                }
            }
        }
        self.used = medium.used(self.tracks.iter().filter_map(Track::room));
    }
}

pub(crate) fn select<'a>(plan: &'a Plan, numbers: &[usize]) -> Result<Vec<&'a Disc>, Error> {
    if numbers.is_empty() {
        return Ok(plan.present_discs().iter().collect());
    }
    let mut missing: std::collections::BTreeSet<usize> = numbers.iter().copied().collect();
    let chosen = plan.discs.iter().filter(|disc| missing.remove(&disc.number)).collect();
    match missing.first() {
        Some(disc) => {
            let discs = count(plan.discs.len(), plan.noun());
            let problem = format!("there is no {} {disc}, as the plan has {discs}", plan.noun());
            Err(Error::impossible(problem).with_advice("change --disc"))
        }
        None => Ok(chosen),
    }
}

/// Reads the discs one by one, so that a large plan never holds a million copies of a name.
pub(super) fn discs_that_share_their_text<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<Disc>, D::Error> {
    struct Discs;

    impl<'de> Visitor<'de> for Discs {
        type Value = Vec<Disc>;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("a list of discs")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vec<Disc>, A::Error> {
            let mut pool = TagPool::default();
            let mut discs = Vec::new();
            while let Some(mut disc) = list.next_element::<Disc>()? {
                for track in &mut disc.tracks {
                    track.tags.share(&mut pool);
                    track.group = track.group.take().map(|group| pool.texts.share(&group));
                }
                discs.push(disc);
            }
            Ok(discs)
        }
    }
    deserializer.deserialize_seq(Discs)
}

/// In a plan, the `size` of a track is the room that it takes.
pub(super) fn placed_tracks<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Track>, D::Error> {
    let mut tracks: Vec<Track> =
        Vec::<Record>::deserialize(from)?.into_iter().map(Record::placed).collect();
    tracks.shrink_to_fit();
    Ok(tracks)
}

#[cfg(test)]
impl Disc {
    /// Each track is given as [`Track::for_test`] takes it, and has its size on `medium`.
    pub(crate) fn for_test(number: usize, medium: &Medium, tracks: &[&str]) -> Self {
        let mut tracks: Vec<Track> = tracks.iter().map(|pairs| Track::for_test(pairs)).collect();
        tracks.iter_mut().for_each(|track| track.set_room(medium.size(track)));
        let mut disc = Self { number, used: Amount::ZERO, tracks, theme: None };
        disc.add_up(medium);
        disc
    }
}

/// More albums than this would make too long a title.
const MAX_ALBUMS_IN_A_TITLE: usize = 2;

pub(crate) struct DiscTitle {
    /// The user's own title, or else that of the album on it.
    pub title: Option<String>,
    /// Only if the whole disc has one.
    pub artist: Option<String>,
}

impl Plan {
    pub(crate) fn names_on(&self, disc: &Disc) -> DiscTitle {
        let artist = shared(&disc.tracks, Track::album_artist)
            .or_else(|| shared(&disc.tracks, Track::performer))
            .map(str::to_owned);
        DiscTitle { title: self.title_of(disc).or_else(|| self.albums_on(disc)), artist }
    }

    /// `Tide`, `Tide / Ebb`, or `Tide (disc 2)` for an album that takes several.
    fn albums_on(&self, disc: &Disc) -> Option<String> {
        let albums = disc.tracks.chunk_by(are_of_one_album).take(MAX_ALBUMS_IN_A_TITLE + 1);
        let title = |album: &[Track]| {
            let [_, title] = layout::artist_and_title(&album[0]);
            album[0].group().map(|_| title)
        };
        let titles: Vec<String> = albums.map(title).collect::<Option<_>>()?;
        match (self.rules.arrangement(), &titles[..]) {
            (Arrangement::Mixed, _) => None,
            (_, [only]) => Some(match self.number_in_set(disc) {
                Some(number) => format!("{only} ({} {number})", self.noun()),
                None => only.clone(),
            }),
            _ => (self.rules.whole_albums && titles.len() <= MAX_ALBUMS_IN_A_TITLE)
                .then(|| titles.join(" / ")),
        }
    }

    /// The place of a disc among those of its album, if there are several.
    fn number_in_set(&self, disc: &Disc) -> Option<usize> {
        let album = disc.tracks.first()?.group();
        // An album that goes on from one disc to the next ends the one and opens the other.
        let has_album = |other: &&Disc| {
            [other.tracks.first(), other.tracks.last()]
                .into_iter()
                .flatten()
                .any(|it| it.group() == album)
        };
        let set: Vec<usize> = self.discs.iter().filter(has_album).map(|it| it.number).collect();
        set.iter().position(|&it| it == disc.number).filter(|_| set.len() > 1).map(|at| at + 1)
    }
}

/// The name that all these tracks have.
fn shared(tracks: &[Track], name: fn(&Track) -> Option<&str>) -> Option<&str> {
    name(tracks.first()?).filter(|&first| tracks.iter().all(|track| name(track) == Some(first)))
}
