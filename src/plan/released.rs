//! The way to pack that the first releases had. It keeps working; new programs use [`crate::pack`].

use std::num::NonZeroUsize;
use std::time::Instant;

use super::build;
use super::rules::AlbumLimit;
use super::settings::Settings;
use super::solver::Solver;
use crate::packing::{ALGORITHMS, Packer, Search};
use crate::{Error, Library, Medium, Plan};

/// What to pack a library onto, and how. Start from [`Request::new`] and change fields.
#[derive(Clone)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The disc or container.
    pub medium: Medium,
    /// The most tracks of one group on a disc.
    pub max_per_album: NonZeroUsize,
    /// The most tracks on a disc, beside the medium's own limit.
    pub max_tracks: Option<NonZeroUsize>,
    /// One of [`ALGORITHMS`], or your own.
    pub algorithm: &'a dyn Packer,
    /// The seed, which also sets the play order, and the time limit.
    pub search: Search<'a>,
    /// Fill only this many new discs, with a varied choice, and leave the other tracks out.
    pub discs: Option<NonZeroUsize>,
    /// A plan whose discs stay as they are. Only tracks that are not on them are packed.
    pub keep: Option<&'a Plan>,
}

impl Request<'_> {
    /// The fewest discs of this medium, with one track of an album on each.
    pub fn new(medium: Medium) -> Self {
        Self {
            medium,
            max_per_album: NonZeroUsize::MIN,
            max_tracks: None,
            algorithm: ALGORITHMS[0],
            search: Search::default(),
            discs: None,
            keep: None,
        }
    }
}

impl Plan {
    /// Packs a library. The packing is checked against every rule before it is returned.
    #[doc(hidden)]
    pub fn new(library: Library, request: &Request) -> Result<Self, Error> {
        let settings = Settings {
            group_by: library.group_by,
            album_limit: AlbumLimit::AtMost(request.max_per_album),
            max_tracks: request.max_tracks,
            discs: request.discs,
            ..Settings::new(request.medium.clone())
        };
        let solver = Solver {
            algorithm: request.algorithm,
            search: request.search,
            started: Instant::now(),
            wants_advice: false,
        };
        build::build(library, settings, request.keep.cloned(), solver).map_err(Error::released)
    }
}
