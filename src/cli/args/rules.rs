//! The flags that say how to split the tracks.

use std::num::NonZeroUsize;
use std::time::Duration;

use clap::Args;

use super::medium::MediumFlags;
use super::values::{self, OrAuto};
use crate::plan::AlbumLimit;
use crate::{Error, Plan, Progress, Request, Rules};

#[derive(Args)]
#[command(next_help_heading = "How to split them")]
pub struct RuleFlags {
    /// Keep the order of a playlist or an audiobook
    #[arg(long)]
    in_order: bool,
    /// Keep each album on one disc, with its cover
    #[arg(long)]
    whole_albums: bool,
    /// Tracks of an album on a disc: 1, more, or auto
    ///
    /// The default is 1. auto spreads each album as thinly as the fewest discs allow, and is the default
    /// for a stick. With --in-order or --whole-albums there is no limit unless you give one.
    #[arg(long, value_name = "N", value_parser = values::count_or_auto)]
    max_per_album: Option<OrAuto<NonZeroUsize>>,
    /// The most tracks on a disc; some car players stop at 255
    #[arg(long, value_name = "N", value_parser = values::at_least_one, hide_short_help = true)]
    max_tracks: Option<NonZeroUsize>,
    /// Another seed gives other mixes of the same quality
    #[arg(long, value_name = "N", default_value_t = 0, hide_short_help = true)]
    seed: u64,
    /// Stop searching this long after the start [default: a fixed number of steps, a few seconds]
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds, hide_short_help = true)]
    time_limit: Option<Duration>,
}

impl RuleFlags {
    /// What is not given on the command line follows the plan to `keep`.
    pub fn request<'a>(
        &self,
        medium: &MediumFlags,
        keep: Option<&'a Plan>,
        progress: &'a dyn Progress,
    ) -> Result<Request<'a>, Error> {
        let mut request = Request::new(medium.medium(keep)?);
        let rules = keep.map(|plan| plan.rules);
        let given = self.max_per_album.map(|limit| match limit {
            OrAuto::Given(limit) => AlbumLimit::AtMost(limit),
            OrAuto::Auto => AlbumLimit::Auto,
        });
        request.is_in_order = self.in_order || rules.is_some_and(|rules| rules.in_order);
        request.has_whole_albums =
            self.whole_albums || rules.is_some_and(|rules| rules.whole_albums);
        let kept = rules.filter(|it| {
            (it.in_order, it.whole_albums) == (request.is_in_order, request.has_whole_albums)
        });
        request.set_album_limit(album_limit(given.or(kept.map(Rules::asked_limit)), &request));
        request.max_tracks = self.max_tracks.or(rules.and_then(|rules| rules.max_tracks));
        if request.has_whole_albums && request.medium.sides() == 2 && request.max_tracks.is_some() {
            return Err(Error::Setting(
                "--whole-albums fills the sides of cassettes one by one, and cannot count the \
                 tracks of both; drop --max-tracks"
                    .into(),
            ));
        }
        medium.set_conversion(&mut request, keep)?;
        request.search.seed = self.seed;
        request.search.time_limit = self.time_limit;
        request.search.progress = progress;
        request.keep = keep;
        Ok(request)
    }
}

fn album_limit(wanted: Option<AlbumLimit>, request: &Request) -> AlbumLimit {
    match wanted {
        Some(AlbumLimit::AtMost(limit)) => AlbumLimit::AtMost(limit),
        // No share can be spread where the order, or the album itself, decides the disc.
        _ if request.is_in_order || request.has_whole_albums => AlbumLimit::Any,
        Some(_) => AlbumLimit::Auto,
        None if request.medium.is_refilled() => AlbumLimit::Auto,
        None => AlbumLimit::AtMost(NonZeroUsize::MIN),
    }
}
