//! What a caller asks for. A [`Request`](crate::pack::request::Request) is the checked form of it.

use std::num::NonZeroUsize;

use crate::model::Arrangement;
use crate::packing::{ALGORITHMS, Packer, Search};
use crate::plan::files::FileOptions;
use crate::plan::rules::AlbumLimit;
use crate::plan::{Order, Theme};
use crate::{Bitrate, Medium, Plan, Query};

/// How to pack. What is not set follows the plan to `keep`, or else has its usual value.
#[derive(Clone)]
#[non_exhaustive]
pub struct PackOptions<'a> {
    /// The default is a 700MB data disc.
    pub medium: Option<Medium>,
    /// The seconds of silence between tracks, on an audio disc or a cassette.
    pub gap: Option<f64>,
    /// Convert the tracks to MP3 at this bit rate.
    pub convert: Option<Bitrate>,
    /// How tracks may be distributed over the discs.
    pub arrangement: Arrangement,
    /// The default is one track of an album on each mixed disc, and fair shares on a stick.
    pub album_limit: Option<AlbumLimit>,
    /// The most tracks on a disc, beside the medium's own limit.
    pub max_tracks: Option<NonZeroUsize>,
    /// Fill only this many new discs, and leave the other tracks out.
    pub discs: Option<NonZeroUsize>,
    /// With `discs`, the tracks to choose before others. The first query counts most.
    pub prefer: Vec<Query>,
    /// Gather similar tracks onto the same discs.
    pub theme: Option<Theme>,
    /// The play order of each disc.
    pub order: Option<Order>,
    /// The name on inserts, in playlists and on discs.
    pub title: Option<String>,
    /// The files that saving the plan writes beside it.
    pub files: FileOptions,
    /// A plan whose discs stay as they are. With no sources given, its own are read again.
    pub keep: Option<Plan>,
    /// With `keep` and `discs`: when unused tracks no longer fill a disc, those used longest ago
    /// come back. A stick always does this.
    pub rotate: bool,
    /// One of [`ALGORITHMS`], or your own.
    pub algorithm: &'a dyn Packer,
    /// The seed, the time limit, and who hears of the progress.
    pub search: Search<'a>,
    /// Tell the search's [`Progress`](crate::Progress) how each track or bound comes about.
    pub explain: bool,
}

impl Default for PackOptions<'_> {
    fn default() -> Self {
        Self {
            medium: None,
            gap: None,
            convert: None,
            arrangement: Arrangement::default(),
            album_limit: None,
            max_tracks: None,
            discs: None,
            prefer: Vec::new(),
            theme: None,
            order: None,
            title: None,
            files: FileOptions::default(),
            keep: None,
            rotate: false,
            algorithm: ALGORITHMS[0],
            search: Search::default(),
            explain: false,
        }
    }
}
