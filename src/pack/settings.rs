//! Settings that go together, with every default filled in. Only this file decides either.

use std::num::NonZeroUsize;

use super::options::{PackOptions, Sources};
use crate::audio::encode::BITRATES;
use crate::error::Conflict;
use crate::medium::Unit;
use crate::medium::conversion::Convert;
use crate::plan::files::FileOptions;
use crate::plan::request::{Choice, StoredRequest};
use crate::plan::rules::{AlbumLimit, Arrangement, Rules};
use crate::plan::{Order, Theme};
use crate::verify::weights::Proof;
use crate::{Bitrate, Durations, Error, GroupBy, Medium, Plan, Query, ReadOptions};

/// A track's rank has one bit for each preference.
const MAX_PREFERENCES: usize = 64;

#[derive(Clone)]
pub(crate) struct Settings {
    pub medium: Medium,
    pub bitrate: Option<Bitrate>,
    pub arrangement: Arrangement,
    pub group_by: GroupBy,
    pub album_limit: AlbumLimit,
    pub max_tracks: Option<NonZeroUsize>,
    pub discs: Option<NonZeroUsize>,
    /// Whether the tracks of kept discs may come back.
    pub rotates: bool,
    pub choice: Choice,
    pub prefer: Vec<Query>,
    pub theme: Option<Theme>,
    pub order: Order,
    pub title: Option<String>,
    pub files: FileOptions,
    pub explains: bool,
    /// What the plan records of its sources and filters.
    pub saved: Option<StoredRequest>,
}

impl Settings {
    /// The fewest discs of this medium, with one track of an album on each.
    pub fn new(medium: Medium) -> Self {
        Self {
            medium,
            bitrate: None,
            arrangement: Arrangement::Mixed,
            group_by: GroupBy::default(),
            album_limit: AlbumLimit::AtMost(NonZeroUsize::MIN),
            max_tracks: None,
            discs: None,
            rotates: false,
            choice: Choice::default(),
            prefer: Vec::new(),
            theme: None,
            order: Order::default(),
            title: None,
            files: FileOptions::default(),
            explains: false,
            saved: None,
        }
    }

    /// The medium and the rules of a plan.
    pub fn from_plan(plan: &Plan) -> Self {
        Self {
            bitrate: plan.convert.map(Convert::bitrate),
            arrangement: plan.rules.arrangement(),
            group_by: plan.rules.group_by,
            album_limit: plan.rules.asked_limit(),
            max_tracks: plan.rules.max_tracks,
            ..Self::new(plan.medium.clone())
        }
    }

    /// Fills in what the caller left open, and refuses what does not go together.
    pub fn resolve(sources: &Sources, options: &PackOptions) -> Result<Self, Error> {
        let kept = options.keep.as_ref();
        let kept_rules = kept.map(|plan| plan.rules);
        let added = kept.and_then(|plan| Some(plan.request.as_ref()?.added.clone()));
        let saved =
            StoredRequest { added: added.unwrap_or_default(), ..request_to_use(sources, options)? };
        let arrangement = options
            .arrangement
            .combined_with(kept_rules.map(Rules::arrangement).unwrap_or_default());
        let files =
            options.files.clone().or(&kept.map(|plan| plan.files.clone()).unwrap_or_default());
        files.name.as_deref().map(crate::plan::files::check_name).transpose()?;
        // A stick may have more room by now, or less.
        let medium = medium_to_use(options, arrangement)?.measured_again(files.name.as_deref())?;
        let kept_limit =
            kept_rules.filter(|it| it.arrangement() == arrangement).map(Rules::asked_limit);
        let kept_bitrate =
            kept.and_then(|plan| plan.convert).filter(|_| medium.unit == Unit::Bytes);
        let usual_order = if arrangement.keeps_albums() { Order::Source } else { Order::Shuffle };
        let settings = Self {
            bitrate: match options.convert {
                None | Some(Bitrate::Usual) => {
                    kept_bitrate.map(Convert::bitrate).or(options.convert)
                }
                given => given,
            },
            arrangement,
            group_by: sources
                .group_by
                .or(kept_rules.map(|rules| rules.group_by))
                .unwrap_or_default(),
            album_limit: album_limit(options.album_limit.or(kept_limit), arrangement, &medium),
            max_tracks: options.max_tracks.or(kept_rules.and_then(|rules| rules.max_tracks)),
            discs: saved.discs.or(medium.is_refilled().then_some(NonZeroUsize::MIN)),
            choice: saved.choice()?,
            prefer: saved.preferences()?,
            theme: saved.theme,
            order: saved.order.unwrap_or(usual_order),
            title: options.title.clone().or_else(|| kept?.title.clone()),
            files,
            rotates: saved.rotate || medium.is_refilled(),
            explains: options.explain,
            saved: Some(saved),
            medium,
        };
        settings.conflict(options).map_or(Ok(settings), |conflict| Err(conflict.into()))
    }

    fn conflict(&self, options: &PackOptions) -> Option<Conflict> {
        let medium = &self.medium;
        let in_order = self.arrangement.keeps_order();
        let whole_albums = self.arrangement.keeps_albums();
        let asked_order = self.saved.as_ref().and_then(|saved| saved.order);
        let conflicts = [
            (
                self.bitrate.is_some() && medium.unit != Unit::Bytes,
                Conflict::new(
                    "converting saves no space on a medium that is not measured in bytes, such as an audio CD",
                    "use --cd 700MB for an MP3 disc, or drop --convert",
                ),
            ),
            (
                matches!(self.bitrate, Some(Bitrate::Fixed(kbps)) if !BITRATES.contains(&kbps)),
                Conflict::new("MP3 does not have this bit rate", "change --bitrate"),
            ),
            (
                self.bitrate == Some(Bitrate::HighestThatFits) && self.discs.is_none(),
                Conflict::new(
                    "the highest bit rate that fits depends on the number of discs",
                    "pack with --discs, or give --bitrate a number",
                ),
            ),
            (
                !self.prefer.is_empty() && self.discs.is_none(),
                Conflict::new(
                    "all tracks are packed, so none can be preferred",
                    "add --discs, or use --where in place of --prefer",
                ),
            ),
            (
                self.rotates && self.discs.is_none(),
                Conflict::new(
                    "rotating tracks needs a fixed number of discs",
                    "add --discs, or drop --rotate",
                ),
            ),
            (
                self.prefer.len() > MAX_PREFERENCES,
                Conflict::new("there can be 64 preferences at most", "give --prefer less often"),
            ),
            (
                medium.is_refilled() && self.discs > Some(NonZeroUsize::MIN),
                Conflict::new(
                    "a stick holds one selection at a time",
                    "pack without --discs, and export one with --disc",
                ),
            ),
            (
                in_order && !self.prefer.is_empty(),
                Conflict::new(
                    "a plan in order takes the beginning of its sources, so no track can be preferred",
                    "with --in-order, use --where in place of --prefer",
                ),
            ),
            (
                in_order && self.theme.is_some(),
                Conflict::new(
                    "themes would change the order of the sources",
                    "drop --theme or --in-order",
                ),
            ),
            (
                in_order && asked_order.is_some_and(|order| order != Order::Source),
                Conflict::new(
                    "another play order would change the order of the sources",
                    "drop --order or --in-order",
                ),
            ),
            (
                in_order && !options.algorithm.searches(),
                Conflict::new(
                    "a plan in order has one best split, whatever the algorithm",
                    "use --in-order with pack, and without --algo",
                ),
            ),
            (
                self.explains && !options.algorithm.searches() && !self.is_papers_problem(),
                Conflict::new(
                    "the paper's algorithms can be explained only on the paper's problem: all tracks, on discs of one side, with a fixed limit per album",
                    "drop --explain or --algo",
                ),
            ),
            (
                whole_albums && self.group_by == GroupBy::Artist,
                Conflict::new(
                    "albums can be kept whole, and artists cannot",
                    "with --whole-albums, use --group-by album or folder",
                ),
            ),
            (
                self.files.formats.iter().any(|format| format == "proof")
                    && !Proof::is_possible(self.arrangement, self.rotates),
                Conflict::new(
                    "weights cannot prove the bound of a plan that keeps an order or whole albums, or whose songs rotate",
                    "choose a --format other than proof",
                ),
            ),
            (
                whole_albums && medium.sides() == 2 && self.max_tracks.is_some(),
                Conflict::new(
                    "whole albums fill the sides of a cassette one by one, so the tracks of both cannot be limited",
                    "drop --max-tracks or --whole-albums",
                ),
            ),
        ];
        conflicts.into_iter().find_map(|(applies, conflict)| applies.then_some(conflict))
    }

    /// The paper knows nothing of sides, fair shares, whole albums or leaving tracks out.
    pub fn is_papers_problem(&self) -> bool {
        self.medium.sides() == 1
            && self.album_limit != AlbumLimit::FairShare
            && self.arrangement == Arrangement::Mixed
            && self.discs.is_none()
    }

    /// Whether some of the tracks are picked and shuffled, which would scatter a book's chapters.
    pub fn is_random_mix(&self) -> bool {
        self.discs.is_some() && self.arrangement == Arrangement::Mixed
    }

    pub fn convert(&self) -> Option<Convert> {
        self.bitrate.map(Convert::at)
    }

    /// Whether an album in one file goes onto a disc uncut.
    pub fn takes_files_whole(&self) -> bool {
        self.medium.unit == Unit::Bytes && self.bitrate.is_none()
    }

    /// Whether a disc can get a part of a file.
    pub fn can_cut_files(&self) -> bool {
        self.medium.unit != Unit::Units && !self.takes_files_whole()
    }

    /// How the sources must be read to be packed with these settings.
    pub fn read_options(&self) -> ReadOptions<'static> {
        ReadOptions {
            group_by: self.group_by,
            durations: if self.bitrate.is_some() {
                Durations::Safe
            } else {
                self.medium.durations()
            },
            wants_strict_albums: self.arrangement.keeps_albums(),
            wants_play_order: self.arrangement != Arrangement::Mixed,
            ..ReadOptions::default()
        }
    }

    /// Whether tracks can be filtered and chosen before their lengths are known exactly.
    pub fn can_choose_by_estimates(&self) -> bool {
        self.read_options().durations != Durations::Declared
            && self.bitrate != Some(Bitrate::HighestThatFits)
            && !self.choice.queries.iter().chain(&self.prefer).any(Query::asks_for_length)
    }

    pub fn rules(&self) -> Rules {
        Rules::new(self.group_by, self.album_limit, self.max_tracks, self.arrangement)
    }
}

/// Without sources, those of the kept plan are used again, and so are its filters.
fn request_to_use(sources: &Sources, options: &PackOptions) -> Result<StoredRequest, Error> {
    let given = options.to_saved(sources);
    if !sources.paths.is_empty() || !sources.tracks.is_empty() {
        return Ok(given);
    }
    let recorded = options
        .keep
        .as_ref()
        .ok_or(Conflict::new("there is no plan to take the sources from", "give a SOURCE"))?
        .request
        .clone()
        .unwrap_or_default();
    match recorded.why_not_repeatable() {
        Some(reason) => Err(Error::impossible(reason).with_advice("give a SOURCE")),
        None => Ok(given.or(recorded)),
    }
}

fn medium_to_use(options: &PackOptions, arrangement: Arrangement) -> Result<Medium, Error> {
    let kept = options.keep.as_ref().map(|plan| &plan.medium);
    let medium = match (options.medium.as_ref(), kept) {
        // The kept medium also has its gap.
        (Some(given), Some(kept)) if given.name() == kept.name() && given.has_same_kind(kept) => {
            kept.clone()
        }
        (given, kept) => given.or(kept).cloned().unwrap_or_default(),
    };
    match options.gap {
        Some(_) if !medium.has_gaps() => Err(Error::conflict(
            "only audio CDs and cassettes have gaps",
            "add --cd 80min or --tape C90, or drop --gap",
        )),
        Some(seconds) => medium.with_gap(seconds),
        None if arrangement.keeps_albums() && medium.has_usual_gap() => {
            // An album's files have their own pauses, or none on purpose.
            let is_like_kept = kept.is_some_and(Medium::has_usual_gap);
            if is_like_kept { Ok(medium) } else { medium.with_gap(0.0) }
        }
        None => Ok(medium),
    }
}

fn album_limit(asked: Option<AlbumLimit>, arrangement: Arrangement, medium: &Medium) -> AlbumLimit {
    match asked {
        Some(AlbumLimit::AtMost(limit)) => AlbumLimit::AtMost(limit),
        // No share can be spread where the order, or the album itself, decides the disc.
        _ if arrangement != Arrangement::Mixed => AlbumLimit::Unlimited,
        Some(limit) => limit,
        None if medium.is_refilled() => AlbumLimit::FairShare,
        None => AlbumLimit::AtMost(NonZeroUsize::MIN),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn resolved(change: impl FnOnce(&mut PackOptions)) -> Result<Settings, Error> {
        let mut options = PackOptions::default();
        change(&mut options);
        Settings::resolve(&Sources::new(["music"]), &options)
    }

    #[test]
    fn the_album_limit_follows_the_medium_and_the_arrangement() {
        assert_eq!(resolved(|_| {}).unwrap().album_limit, AlbumLimit::AtMost(NonZeroUsize::MIN));
        let stick = resolved(|it| it.medium = Medium::stick("8GB").ok()).unwrap();
        assert_eq!((stick.album_limit, stick.discs), (AlbumLimit::FairShare, NonZeroUsize::new(1)));
        let albums = resolved(|it| it.arrangement = Arrangement::WholeAlbums).unwrap();
        assert_eq!((albums.album_limit, albums.order), (AlbumLimit::Unlimited, Order::Source));
    }

    #[test]
    fn settings_that_clash_are_refused_with_their_conflict() {
        let conflict = |change: fn(&mut PackOptions)| match resolved(change) {
            Err(error @ Error::Conflict(_)) => error.sentence(),
            _ => String::new(),
        };
        assert!(conflict(|it| it.gap = Some(1.0)).contains("drop --gap"));
        assert!(conflict(|it| it.convert = Some(Bitrate::Fixed(100))).contains("this bit rate"));
        assert!(conflict(|it| it.convert = Some(Bitrate::HighestThatFits)).contains("--discs"));
        assert_eq!(conflict(|it| it.convert = Some(Bitrate::Fixed(128))), "");
    }
}
