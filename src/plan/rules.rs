//! What a disc may hold, beside what its medium allows.

use std::num::NonZeroUsize;

use foldhash::HashMap;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::model::Arrangement;
use crate::{Disc, GroupBy, Medium, Track};

/// What a disc may hold, beside what its medium allows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Rules {
    /// What the groups are.
    pub group_by: GroupBy,
    /// The most tracks of one group on a disc.
    pub max_per_album: NonZeroUsize,
    /// The most tracks on a disc.
    pub max_tracks: Option<NonZeroUsize>,
    /// Whether each new disc holds ⌈a group's new tracks / the new discs⌉ of each group, and more only
    /// where that saves a disc or fills one. `max_per_album` is then the largest share.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub fair_share: bool,
    /// Whether the discs, one after another, have the tracks in the order of their sources.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub in_order: bool,
    /// Whether each album is on one disc, unless it is too large for one.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub whole_albums: bool,
    /// Whether a track may be on several discs, since it has come back in a rotation.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) repeats: bool,
    /// The limit that was asked for, where `max_per_album` is only the most that a disc has.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) album_limit: Option<AlbumLimit>,
}

/// How many tracks of one album, or of another group, a disc may hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub enum AlbumLimit {
    /// Each album is spread as evenly as the fewest discs allow.
    #[serde(rename = "auto")]
    FairShare,
    /// Any number.
    #[serde(rename = "any")]
    Unlimited,
    /// No more than this.
    #[serde(untagged)]
    AtMost(NonZeroUsize),
}

impl AlbumLimit {
    /// The limit during packing. Fair shares are applied by the packer, in place of a number.
    pub(crate) fn number(self) -> NonZeroUsize {
        if let Self::AtMost(limit) = self { limit } else { NonZeroUsize::MAX }
    }
}

impl Rules {
    pub(crate) fn new(
        group_by: GroupBy,
        limit: AlbumLimit,
        max_tracks: Option<NonZeroUsize>,
        arrangement: Arrangement,
    ) -> Self {
        Self {
            group_by,
            max_per_album: limit.number(),
            max_tracks,
            fair_share: limit == AlbumLimit::FairShare,
            in_order: arrangement.keeps_order(),
            whole_albums: arrangement.keeps_albums(),
            repeats: false,
            album_limit: (limit == AlbumLimit::Unlimited).then_some(limit),
        }
    }

    pub(crate) fn arrangement(self) -> Arrangement {
        Arrangement::keeping(self.in_order, self.whole_albums)
    }

    pub(crate) fn asked_limit(self) -> AlbumLimit {
        let plain = if self.fair_share {
            AlbumLimit::FairShare
        } else {
            AlbumLimit::AtMost(self.max_per_album)
        };
        self.album_limit.unwrap_or(plain)
    }

    /// Sets `max_per_album` to a number that is true of these discs.
    pub(crate) fn widened_to_fit(self, kept: &[Disc], new: &[Disc]) -> Self {
        let asked = self.asked_limit();
        let most =
            NonZeroUsize::new(kept.iter().chain(new).map(Disc::most_of_a_group).max().unwrap_or(0))
                .unwrap_or(NonZeroUsize::MIN);
        let (max_per_album, is_as_asked) = match asked {
            AlbumLimit::AtMost(limit) => (limit.max(most), most <= limit),
            AlbumLimit::FairShare => (most, has_fair_shares(new)),
            AlbumLimit::Unlimited => (most, false),
        };
        Self { max_per_album, album_limit: (!is_as_asked).then_some(asked), ..self }
    }

    pub(crate) fn max_tracks(self, medium: &Medium) -> usize {
        self.max_tracks.map_or(usize::MAX, usize::from).min(medium.max_tracks())
    }
}

/// For each group, ⌈its tracks / the discs⌉.
pub fn shares(discs: &[Disc]) -> HashMap<&str, usize> {
    let mut counts: HashMap<&str, usize> = HashMap::default();
    for group in discs.iter().flat_map(|disc| &disc.tracks).filter_map(Track::group) {
        *counts.entry(group).or_default() += 1;
    }
    counts.values_mut().for_each(|count| *count = count.div_ceil(discs.len()));
    counts
}

fn has_fair_shares(discs: &[Disc]) -> bool {
    let fair = shares(discs);
    discs.iter().all(|disc| {
        shares(std::slice::from_ref(disc)).into_iter().all(|(group, count)| count <= fair[group])
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Arrangement;

    fn discs(groups: [&[&str]; 2]) -> Vec<Disc> {
        groups.map(|tracks| Disc::for_test(1, &Medium::default(), tracks)).into()
    }

    #[test]
    fn a_limit_that_was_exceeded_by_hand_is_widened_and_remembered() {
        let one = AlbumLimit::AtMost(NonZeroUsize::MIN);
        let rules = Rules::new(GroupBy::Album, one, None, Arrangement::Mixed);
        let widened = rules.widened_to_fit(&[], &discs([&["group=a", "group=a"], &["group=b"]]));
        assert_eq!((widened.max_per_album.get(), widened.asked_limit()), (2, one));
        assert_eq!(widened.widened_to_fit(&[], &discs([&["group=a"], &["group=a"]])), rules);
    }

    #[test]
    fn shares_are_fair_when_no_disc_has_more_than_the_rounded_mean() {
        assert!(has_fair_shares(&discs([&["group=a", "group=a"], &["group=a"]])));
        assert!(!has_fair_shares(&discs([&["group=a", "group=a"], &["group=b"]])));
    }
}
