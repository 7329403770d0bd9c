//! The flags that say how to split the tracks.

use std::num::NonZeroUsize;
use std::time::Duration;

use clap::Args;

use super::values;
use crate::{AlbumLimit, Arrangement, PackOptions, Progress};

#[derive(Args)]
#[command(next_help_heading = "How to split them")]
pub struct RuleFlags {
    /// Keep the order of a playlist or a book
    ///
    /// Disc 2 goes on where disc 1 ends. --order source is different: it lets any track go on any disc,
    /// and only sorts each disc. A recording that is too long is cut at its chapters, or in a pause.
    #[arg(long)]
    in_order: bool,
    /// Keep each album together, in order, with no gaps
    ///
    /// On a data disc or a stick, each album gets a folder with its cover, lyrics and cue sheet.
    #[arg(long)]
    whole_albums: bool,
    /// The most tracks of one album on a disc, or auto
    ///
    /// The default is 1. auto spreads each album as evenly as it can without adding discs, and is the default
    /// for a stick. With --in-order or --whole-albums there is no limit unless you give one.
    #[arg(long, value_name = "N", value_parser = values::album_limit)]
    max_per_album: Option<AlbumLimit>,
    /// The most tracks on a disc; some car players stop at 255
    #[arg(long, value_name = "N", value_parser = values::at_least_one)]
    max_tracks: Option<NonZeroUsize>,
    /// Change this number for another mix, or say random
    #[arg(long, value_name = "N", default_value = "0", hide_default_value = true, value_parser = values::seed)]
    pub seed: values::Seed,
    /// Stop searching this long after the start [default: a fixed number of steps, a few seconds]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub time_limit: Option<Duration>,
}

impl RuleFlags {
    pub fn are_default(&self) -> bool {
        !self.in_order
            && !self.whole_albums
            && self.max_per_album.is_none()
            && self.max_tracks.is_none()
    }
    pub fn options<'a>(&self, progress: &'a dyn Progress) -> PackOptions<'a> {
        PackOptions {
            arrangement: Arrangement::keeping(self.in_order, self.whole_albums),
            album_limit: self.max_per_album,
            max_tracks: self.max_tracks,
            search: crate::packing::Search {
                seed: self.seed.number,
                time_limit: self.time_limit,
                progress,
            },
            ..PackOptions::default()
        }
    }
}
