//! What a disc is called in its CD-TEXT and on its insert.

use crate::medium::layout;
use crate::model::are_of_one_album;
use crate::{Arrangement, Disc, Plan, Track};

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
