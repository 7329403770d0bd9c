//! What is to be packed and how, with every default filled in. Only this file decides the defaults,
//! and what does not go together.

use crate::ErrorKind;
use crate::library::{ReadJob, Scope, filter};
use crate::packing::{Checked, Packer, Search};
use std::borrow::Cow;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Instant;

use crate::audio::Durations;
use crate::audio::encode::BITRATES;
use crate::medium::Unit;
use crate::medium::conversion::Convert;
use crate::plan::{SourcePath, StoredRequest};
use crate::verify::Proof;
use crate::{
    AlbumLimit, Arrangement, Bitrate, Error, FileOptions, GroupBy, Medium, Order, PackOptions,
    Plan, Query, Rules, Sources, Theme, plan,
};

/// A track's rank has one bit for each preference.
const MAX_PREFERENCES: usize = 64;

#[derive(Clone)]
pub(crate) struct Request<'a> {
    pub sources: Cow<'a, Sources>,
    /// Files that the user has put into the kept plan, which no filter leaves out.
    pub added: Vec<PathBuf>,
    pub medium: Medium,
    /// Whether nobody has chosen the medium, so that a source may.
    pub has_default_medium: bool,
    /// Whether nobody has chosen the gap, or how to split the tracks, so that the sources may.
    pub has_default_gap: bool,
    pub has_default_rules: bool,
    pub bitrate: Option<Bitrate>,
    pub arrangement: Arrangement,
    pub album_limit: AlbumLimit,
    pub max_tracks: Option<NonZeroUsize>,
    pub discs: Option<NonZeroUsize>,
    /// Whether the tracks of kept discs may come back.
    pub rotates: bool,
    pub prefer: Vec<Query>,
    pub theme: Option<Theme>,
    pub asked_order: Option<Order>,
    pub title: Option<String>,
    pub files: FileOptions,
    pub algorithm: &'a dyn Packer,
    pub search: Search<'a>,
    /// When the time limit began to run.
    pub started: Instant,
    pub explains: bool,
    /// Whether tracks may be chosen before their lengths are known exactly.
    pub may_estimate: bool,
}

impl<'a> Request<'a> {
    /// What the caller has left open follows the `kept` plan, or else has its usual value.
    pub fn resolve(
        sources: &'a Sources,
        options: &PackOptions<'a>,
        kept: Option<&Plan>,
    ) -> Result<Self, Error> {
        let nothing = StoredRequest::default();
        let stored = kept.and_then(|plan| plan.request.as_ref()).unwrap_or(&nothing);
        let has_sources = !sources.paths.is_empty() || !sources.tracks.is_empty();
        if !has_sources {
            require_repeatable(kept.map(|_| stored))?;
        }
        let choices = &stored.for_sources(&sources.paths);
        let earlier = kept.map_or_else(Self::default, Self::of_plan);
        let arrangement = options.arrangement.combined_with(earlier.arrangement);
        let files = options.files.clone().or(&earlier.files);
        if kept.is_some() && !earlier.files.is_called(files.name.as_deref()) {
            return Err(Error::conflict(
                "the plan to keep has another name, and its discs are not those of this one",
                "give each --name a folder of its own with --keep FOLDER, or drop --name",
            ));
        }
        files.name.as_deref().map(plan::check_name).transpose()?;
        // A stick may have more room by now, or less.
        let medium =
            medium_to_use(options, kept, arrangement)?.measured_again(files.name.as_deref())?;
        let kept_limit =
            kept.map(|_| earlier.album_limit).filter(|_| earlier.arrangement == arrangement);
        let kept_bitrate = earlier.bitrate.filter(|_| medium.unit == Unit::Bytes);
        let request = Self {
            sources: match kept {
                Some(plan) => Cow::Owned(sources.or(choices.sources()?, plan.rules.group_by)),
                None => Cow::Borrowed(sources),
            },
            added: stored.added(),
            has_default_medium: options.medium.is_none() && kept.is_none(),
            has_default_gap: options.gap.is_none(),
            has_default_rules: kept.is_none()
                && arrangement == Arrangement::Mixed
                && options.album_limit.is_none(),
            bitrate: match options.convert {
                None | Some(Bitrate::Usual) => kept_bitrate.or(options.convert),
                given => given,
            },
            arrangement,
            album_limit: album_limit(options.album_limit.or(kept_limit), arrangement, &medium),
            max_tracks: options.max_tracks.or(earlier.max_tracks),
            discs: options
                .discs
                .or(choices.discs)
                .or(medium.is_refilled().then_some(NonZeroUsize::MIN)),
            rotates: options.rotate || choices.rotate || medium.is_refilled(),
            prefer: if options.prefer.is_empty() {
                choices.preferences()?
            } else {
                options.prefer.clone()
            },
            theme: options.theme.or(choices.theme),
            asked_order: options.order.or(choices.order),
            title: options.title.clone().or(earlier.title),
            files,
            algorithm: options.algorithm,
            search: options.search,
            explains: options.explain,
            may_estimate: true,
            medium,
            ..Self::default()
        };
        request.require_no_conflict().map(|()| request)
    }

    /// The medium and the rules of a plan, without its sources.
    pub fn of_plan(plan: &Plan) -> Self {
        Self {
            sources: Cow::Owned(Sources {
                group_by: Some(plan.rules.group_by),
                all: plan.takes_all(),
                ..Sources::default()
            }),
            medium: plan.medium.clone(),
            bitrate: plan.convert.map(Convert::bitrate),
            arrangement: plan.rules.arrangement(),
            album_limit: plan.rules.asked_limit(),
            max_tracks: plan.rules.max_tracks,
            title: plan.title.clone(),
            files: plan.files.clone(),
            ..Self::default()
        }
    }

    /// A source that states the capacity of a bin sets the medium, unless one was asked for.
    pub fn adopt_capacity(&mut self, stated: &[String]) -> Result<(), Error> {
        let Some(capacity) = stated.first().filter(|_| self.has_default_medium) else {
            return Ok(());
        };
        if stated.iter().any(|other| other != capacity) {
            return Err(Error::impossible("the sources state different capacities")
                .with_advice("choose one with --capacity, or use compare --each"));
        }
        self.medium = Medium::plain(capacity)?;
        self.has_default_medium = false;
        self.require_no_conflict()
    }

    /// The request as it is meant if its sources are one book. Returns `None` if it asks for a mix.
    pub fn for_a_book(&self) -> Option<Self> {
        let in_order = Self {
            arrangement: Arrangement::InOrder,
            album_limit: AlbumLimit::Unlimited,
            ..self.clone()
        };
        Some(in_order).filter(|it| self.has_default_rules && it.require_no_conflict().is_ok())
    }

    /// In the form that a plan records.
    pub fn to_stored(&self) -> StoredRequest {
        let texts = |queries: &[Query]| queries.iter().map(|it| it.text().to_owned()).collect();
        let paths = |paths: &[PathBuf]| paths.iter().cloned().map(SourcePath).collect();
        // A stick needs neither flag.
        let is_asked = !self.medium.is_refilled();
        let stored = StoredRequest {
            sources: paths(&self.sources.paths),
            queries: texts(&self.sources.queries),
            unique: self.sources.unique,
            all: self.sources.all,
            include: filter::anchored(&self.sources.include, &self.sources),
            exclude: filter::anchored(&self.sources.exclude, &self.sources),
            own_files: paths(&self.sources.own_files),
            prefer: texts(&self.prefer),
            discs: self.discs.filter(|_| is_asked),
            rotate: self.rotates && is_asked,
            theme: self.theme,
            order: self.asked_order,
            encoding: self.sources.encoding.clone(),
            decimal_mark: self.sources.decimal_mark,
            added: paths(&self.added),
            dropped: Vec::new(),
        };
        stored.anchored()
    }

    fn require_no_conflict(&self) -> Result<(), Error> {
        let refuse_if = |applies: bool, message, advice| match applies {
            true => Err(Error::conflict(message, advice)),
            false => Ok(()),
        };
        let medium = &self.medium;
        let in_order = self.arrangement.keeps_order();
        let whole_albums = self.arrangement.keeps_albums();
        refuse_if(
            self.bitrate.is_some() && medium.unit != Unit::Bytes,
            "converting saves no space on a medium that is not measured in bytes, such as \
             an audio CD",
            "use --cd 700MB for an MP3 disc, or drop --convert",
        )?;
        refuse_if(
            matches!(self.bitrate, Some(Bitrate::Fixed(kbps)) if !BITRATES.contains(&kbps)),
            "MP3 does not have this bit rate",
            "change --bitrate",
        )?;
        refuse_if(
            self.bitrate == Some(Bitrate::HighestThatFits) && self.discs.is_none(),
            "the highest bit rate that fits depends on the number of discs",
            "pack with --discs, or give --bitrate a number",
        )?;
        refuse_if(
            !self.prefer.is_empty() && self.discs.is_none(),
            "all tracks are packed, so none can be preferred",
            "add --discs, or use --where in place of --prefer",
        )?;
        refuse_if(
            self.rotates && self.discs.is_none(),
            "rotating tracks needs a fixed number of discs",
            "add --discs, or drop --rotate",
        )?;
        refuse_if(
            self.prefer.len() > MAX_PREFERENCES,
            "there can be 64 preferences at most",
            "give --prefer less often",
        )?;
        refuse_if(
            medium.is_refilled() && self.discs > Some(NonZeroUsize::MIN),
            "a stick holds one selection at a time",
            "pack without --discs, and export one with --disc",
        )?;
        refuse_if(
            in_order && !self.prefer.is_empty(),
            "a plan in order takes the beginning of its sources, so no track can be preferred",
            "with --in-order, use --where in place of --prefer",
        )?;
        refuse_if(
            in_order && self.theme.is_some(),
            "themes would change the order of the sources",
            "drop --theme or --in-order",
        )?;
        refuse_if(
            in_order && self.asked_order.is_some_and(|order| order != Order::Source),
            "another play order would change the order of the sources",
            "drop --order or --in-order",
        )?;
        refuse_if(
            in_order && !self.algorithm.searches(),
            "a plan in order has one best split, whatever the algorithm",
            "use --in-order with pack, and without --algo",
        )?;
        refuse_if(
            self.explains && !self.algorithm.searches() && !self.is_papers_problem(),
            "the paper's algorithms can be explained only on the paper's problem: all \
             tracks, on discs of one side, with a fixed limit per album",
            "drop --explain or --algo",
        )?;
        refuse_if(
            whole_albums && self.group_by() == GroupBy::Artist,
            "albums can be kept whole, and artists cannot",
            "with --whole-albums, use --group-by album or folder",
        )?;
        refuse_if(
            self.files.formats.iter().any(|format| format == "proof")
                && !Proof::is_possible(self.arrangement, self.rotates),
            "weights cannot prove the bound of a plan that keeps an order or whole albums, \
             or whose songs rotate",
            "choose a --format other than proof",
        )?;
        refuse_if(
            whole_albums && medium.has_two_sides() && self.max_tracks.is_some(),
            "whole albums fill the sides of a cassette one by one, so the tracks of both \
             cannot be limited",
            "drop --max-tracks or --whole-albums",
        )?;

        Ok(())
    }

    /// The paper knows nothing of sides, fair shares, whole albums or leaving tracks out.
    pub fn is_papers_problem(&self) -> bool {
        !self.medium.has_two_sides()
            && self.album_limit != AlbumLimit::FairShare
            && self.arrangement == Arrangement::Mixed
            && self.discs.is_none()
    }

    pub fn group_by(&self) -> GroupBy {
        self.sources.group_by.unwrap_or_default()
    }

    pub fn order(&self) -> Order {
        let usual = if self.arrangement.keeps_albums() { Order::Source } else { Order::Shuffle };
        self.asked_order.unwrap_or(usual)
    }

    pub fn rules(&self) -> Rules {
        Rules::new(self.group_by(), self.album_limit, self.max_tracks, self.arrangement)
    }

    pub fn convert(&self) -> Option<Convert> {
        self.bitrate.map(Convert::at)
    }

    /// Does `work` with `algorithm`, and fails if any of its answers was invalid.
    pub fn with_checked<T>(
        &self,
        algorithm: &dyn Packer,
        work: impl FnOnce(Request) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let checked = Checked::new(algorithm);
        let result = work(Request { algorithm: &checked, ..self.clone() });
        checked.failure().map_or(result, |failure| Err(Error::new(ErrorKind::Algorithm, failure)))
    }

    /// The search, with what is left of its time limit.
    pub fn rest_of_search(&self) -> Search<'a> {
        self.search.with_rest_of_time(self.started)
    }

    /// Whether an album in one file goes onto a disc uncut.
    pub fn takes_files_whole(&self) -> bool {
        self.medium.unit == Unit::Bytes && self.bitrate.is_none()
    }

    /// Whether the parts of one recording follow each other without a gap, though other tracks have one.
    pub fn joins_parts(&self) -> bool {
        self.arrangement == Arrangement::InOrder
            && self.has_default_gap
            && self.medium.has_usual_gap()
    }

    /// Whether this is a mix for playlists, from which players would play the whole file of a part.
    pub fn leaves_parts_out(&self) -> bool {
        let is_a_playlist = self.medium.is_abstract() && self.medium.unit == Unit::Milliseconds;
        let is_for_vlc = self.files.formats.iter().any(|format| format == "xspf");
        is_a_playlist && self.arrangement == Arrangement::Mixed && !is_for_vlc && !self.sources.all
    }

    /// Where two files of one song count as one. Returns `None` if all are wanted.
    pub fn scope_of_copies(&self) -> Option<Scope> {
        Some(match self.arrangement {
            _ if self.sources.unique => Scope::Library,
            _ if self.sources.all => return None,
            Arrangement::Mixed if self.discs.is_some() => Scope::Library,
            Arrangement::Mixed | Arrangement::InOrder => Scope::Album,
            // A disc of files is an archive, which has each folder as its owner keeps it.
            _ if self.medium.unit == Unit::Bytes => Scope::Folder,
            _ => Scope::Edition,
        })
    }

    /// Whether a disc can get a part of a file.
    pub fn can_cut_files(&self) -> bool {
        self.medium.unit != Unit::Units && !self.takes_files_whole()
    }

    /// How the sources must be read to be packed as asked.
    pub fn read_job(&self) -> ReadJob<'_> {
        let durations =
            if self.bitrate.is_some() { Durations::Safe } else { self.medium.durations() };
        let queries = &self.sources.queries;
        // If every track is packed, all are counted anyway, and the cache can answer at once.
        let leaves_some_out = self.discs.is_some() || !queries.is_empty();
        let needs_every_length = self.bitrate == Some(Bitrate::HighestThatFits)
            || queries.iter().chain(&self.prefer).any(Query::asks_for_length);
        ReadJob {
            sources: &self.sources,
            durations,
            progress: self.search.progress,
            arrangement: self.arrangement,
            defers_counting: self.may_estimate
                && durations != Durations::Declared
                && leaves_some_out
                && !needs_every_length,
            added: &self.added,
            may_be_a_book: false,
        }
    }
}

/// The fewest 700MB discs, with one track of an album on each. The time limit runs from now.
impl Default for Request<'_> {
    fn default() -> Self {
        Self {
            sources: Cow::default(),
            added: Vec::new(),
            medium: Medium::default(),
            has_default_medium: false,
            has_default_gap: false,
            has_default_rules: false,
            bitrate: None,
            arrangement: Arrangement::Mixed,
            album_limit: AlbumLimit::AtMost(NonZeroUsize::MIN),
            max_tracks: None,
            discs: None,
            rotates: false,
            prefer: Vec::new(),
            theme: None,
            asked_order: None,
            title: None,
            files: FileOptions::default(),
            algorithm: crate::packing::ALGORITHMS[0],
            search: Search::default(),
            started: Instant::now(),
            explains: false,
            may_estimate: false,
        }
    }
}

/// Without sources, those of the kept plan are read again.
fn require_repeatable(stored: Option<&StoredRequest>) -> Result<(), Error> {
    let advice = "give a SOURCE";
    let stored =
        stored.ok_or(Error::conflict("there is no plan to take the sources from", advice))?;
    stored.why_not_repeatable().map_or(Ok(()), |it| Err(Error::impossible(it).with_advice(advice)))
}

fn medium_to_use(
    options: &PackOptions,
    kept: Option<&Plan>,
    arrangement: Arrangement,
) -> Result<Medium, Error> {
    let kept = kept.map(|plan| &plan.medium);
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

    fn resolved(change: impl FnOnce(&mut PackOptions)) -> Result<Request<'static>, Error> {
        static MUSIC: std::sync::LazyLock<Sources> =
            std::sync::LazyLock::new(|| Sources::new(["music"]));
        let mut options = PackOptions::default();
        change(&mut options);
        Request::resolve(&MUSIC, &options, None)
    }

    #[test]
    fn the_album_limit_follows_the_medium_and_the_arrangement() {
        assert_eq!(resolved(|_| {}).unwrap().album_limit, AlbumLimit::AtMost(NonZeroUsize::MIN));
        let stick = resolved(|it| it.medium = Medium::stick("8GB").ok()).unwrap();
        assert_eq!((stick.album_limit, stick.discs), (AlbumLimit::FairShare, NonZeroUsize::new(1)));
        let albums = resolved(|it| it.arrangement = Arrangement::WholeAlbums).unwrap();
        assert_eq!((albums.album_limit, albums.order()), (AlbumLimit::Unlimited, Order::Source));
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
