//! What to pack a library onto, and how.

use std::num::NonZeroUsize;
use std::time::Instant;

use super::order::Order;
use super::theme::Theme;
use super::{Plan, Rules};
use crate::library::Query;
use crate::medium::Unit;
use crate::medium::conversion::Convert;
use crate::packing::cassettes::Cassettes;
use crate::packing::fair_share::FairShare;
use crate::packing::{ALGORITHMS, Instance, Packer, Packing, Search};
use crate::plan::{AlbumLimit, SavedRequest};
use crate::{Durations, GroupBy, Medium, ReadOptions};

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

    /// A disc holds its fair share of each group, in place of `max_per_album`.
    pub(crate) has_fair_shares: bool,
    pub(crate) is_in_order: bool,
    pub(crate) has_whole_albums: bool,
    pub(crate) choice: Choice,
    /// With `discs`, the tracks to take first. The first query counts most.
    pub(crate) prefer: Vec<Query>,
    pub(crate) convert: Option<Convert>,
    /// Convert at the highest bit rate at which every track fits on `discs`.
    pub(crate) chooses_bitrate: bool,
    pub(crate) theme: Option<Theme>,
    pub(crate) order: Order,
    pub(crate) title: Option<String>,
    /// What the plan records of its sources and choices.
    pub(crate) saved: Option<SavedRequest>,
    /// Whether to work out what other rules would give, for the summary.
    pub(crate) wants_advice: bool,
    /// When the time limit began to run, if that was before the packing.
    pub(crate) started: Option<Instant>,
}

/// Which of a library's tracks are wanted.
#[derive(Debug, Clone, Default)]
pub(crate) struct Choice {
    pub queries: Vec<Query>,
    pub is_unique: bool,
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
            has_fair_shares: false,
            is_in_order: false,
            has_whole_albums: false,
            choice: Choice::default(),
            prefer: Vec::new(),
            convert: None,
            chooses_bitrate: false,
            theme: None,
            order: Order::default(),
            title: None,
            saved: None,
            wants_advice: false,
            started: None,
        }
    }

    /// How exactly the library must be timed.
    pub(crate) fn durations(&self) -> Durations {
        if self.convert.is_some() { Durations::Safe } else { self.medium.durations() }
    }

    /// The medium and the rules of a plan.
    pub(super) fn from_plan(plan: &Plan) -> Request<'static> {
        let mut request = Request {
            max_tracks: plan.rules.max_tracks,
            is_in_order: plan.rules.in_order,
            has_whole_albums: plan.rules.whole_albums,
            convert: plan.convert,
            ..Request::new(plan.medium.clone())
        };
        request.set_album_limit(plan.rules.asked_limit());
        request
    }

    /// Whether an album in one file goes onto a disc uncut.
    pub(super) fn takes_files_whole(&self) -> bool {
        self.medium.unit == Unit::Bytes && self.convert.is_none()
    }

    pub(crate) fn read_options(&self) -> ReadOptions<'static> {
        ReadOptions {
            durations: self.durations(),
            wants_play_order: self.is_in_order || self.has_whole_albums,
            ..ReadOptions::default()
        }
    }

    /// What the new plan records. Tracks that were dropped stay so, whatever the sources are now.
    pub(super) fn to_save(&self) -> Option<SavedRequest> {
        match self.keep.map(Plan::dropped) {
            Some(dropped @ [_, ..]) => Some(SavedRequest {
                dropped: dropped.to_vec(),
                ..self.saved.clone().unwrap_or_default()
            }),
            _ => self.saved.clone(),
        }
    }

    pub(crate) fn set_album_limit(&mut self, limit: AlbumLimit) {
        self.has_fair_shares = limit == AlbumLimit::Auto;
        self.max_per_album =
            if let AlbumLimit::AtMost(limit) = limit { limit } else { NonZeroUsize::MAX };
    }

    fn has_no_album_limit(&self) -> bool {
        (self.is_in_order || self.has_whole_albums) && self.max_per_album == NonZeroUsize::MAX
    }

    /// With fair shares the limit on groups is idle, until the discs show how large the shares are.
    pub(super) fn rules(&self, group_by: GroupBy) -> Rules {
        let max_per_album =
            if self.has_fair_shares { NonZeroUsize::MAX } else { self.max_per_album };
        Rules {
            group_by,
            max_per_album,
            max_tracks: self.max_tracks,
            fair_share: self.has_fair_shares,
            in_order: self.is_in_order,
            whole_albums: self.has_whole_albums,
            album_limit: self.has_no_album_limit().then_some(AlbumLimit::Any),
        }
    }

    /// Packs with `algorithm`, fitted to the medium's sides and to fair shares.
    pub(super) fn pack_with(&self, algorithm: &dyn Packer, instance: &Instance) -> Packing {
        let cassettes = Cassettes(algorithm);
        let for_medium = if self.medium.sides() == 2 { &cassettes } else { algorithm };
        let fair = FairShare { packer: for_medium, has_two_sides: self.medium.sides() == 2 };
        let packer = if self.has_fair_shares { &fair } else { for_medium };
        packer.pack(instance, &self.search)
    }
}
