//! All that an [`Arrangement`] means: how it splits, where an added track goes, and what breaks it.

mod album_order;
mod draft;
mod in_order;
mod mixed;
mod parts;
mod selection;
mod whole_albums;
mod whole_albums_rule;

pub use self::draft::{Draft, Split};
pub use self::in_order::{fewest_discs, number_in_order};
pub use self::selection::Mixer;
use super::problem::Problem;
use super::request::Request;
use crate::model::Arrangement;
use crate::packing::Search;
use crate::plan::disc::Slot;
use crate::{Disc, Error, Medium, Track, Warning};

impl Arrangement {
    pub(crate) fn split(
        self,
        problem: &Problem,
        request: &Request,
        search: Search,
    ) -> Result<Split, Error> {
        match self {
            _ if problem.tracks.is_empty() => Ok(Split::default()),
            Self::Mixed => {
                let tracks: Vec<&Track> = problem.tracks.iter().collect();
                mixed::split(&problem.model, &tracks, Mixer::new(request, search))
            }
            Self::WholeAlbums => whole_albums::split(problem, request, search),
            Self::InOrder | Self::WholeAlbumsInOrder => in_order::split(problem, request),
        }
    }

    /// Completes the new `discs` once they have their tracks, and says where the rule had to give way.
    pub(crate) fn finish(
        self,
        discs: &mut [Disc],
        kept: &[Disc],
        left_out: &[Track],
        medium: &Medium,
    ) -> Vec<Warning> {
        if self.keeps_order() {
            number_in_order(discs, kept);
        }
        if self.keeps_albums() {
            whole_albums_rule::finish(discs, left_out, medium)
        } else {
            Vec::new()
        }
    }

    /// For each of the `added` tracks, the places that keep the rule. Empty where any place does.
    pub(crate) fn places_for(self, added: &[Track], discs: &[Disc]) -> Vec<Vec<Slot>> {
        match self {
            Self::Mixed => vec![Vec::new(); added.len()],
            Self::WholeAlbums => whole_albums_rule::places_for(added, discs),
            Self::InOrder | Self::WholeAlbumsInOrder => in_order::places_for(added, discs),
        }
    }
}
