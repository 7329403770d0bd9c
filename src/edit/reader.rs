//! Reads tracks for an edit, as the plan's own were read.

use std::borrow::Cow;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use foldhash::HashMap;

use crate::pack::history::History;
use crate::pack::request::Request;
use crate::pack::{Candidates, albums};
use crate::packing::Search;
use crate::{Error, GroupBy, Plan, Progress, Sources, Track};

pub struct Reader<'a> {
    cache: Option<PathBuf>,
    progress: &'a dyn Progress,
    sources: Option<Vec<Track>>,
}

impl<'a> Reader<'a> {
    pub fn new(cache: Option<PathBuf>, progress: &'a dyn Progress) -> Self {
        Self { cache, progress, sources: None }
    }

    /// All tracks of the plan's sources, whatever its queries say. They are read once.
    pub fn sources(&mut self, plan: &Plan) -> Result<&[Track], Error> {
        if self.sources.is_none() {
            let mut request = self.request_of(plan)?;
            self.sources =
                Some(Candidates::all(&mut request, plan.tracks().chain(plan.dropped()))?);
        }
        Ok(self.sources.as_deref().unwrap_or_default())
    }

    /// The tracks that `pack` would choose from, which are neither on a disc nor dropped.
    pub fn candidates(&self, plan: &Plan) -> Result<Vec<Track>, Error> {
        let mut history = History::new(Some(plan.clone()))?;
        Ok(Candidates::gather(&mut self.request_of(plan)?, &mut history)?.library.tracks)
    }

    /// The plan's own sources and choices.
    fn request_of(&self, plan: &Plan) -> Result<Request<'a>, Error> {
        let stored = plan.request.clone().unwrap_or_default();
        if let Some(reason) = stored.why_not_repeatable() {
            let advice = "add a file by its path, or record the sources with: mixtape pack SOURCE --keep PLAN";
            return Err(Error::impossible(format!("this needs the sources, but {reason}"))
                .with_advice(advice));
        }
        Ok(Request {
            added: stored.added(),
            prefer: stored.preferences()?,
            discs: plan.left_out.and(NonZeroUsize::new(plan.discs.len())),
            ..self.request_for(stored.sources()?, plan)
        })
    }

    fn request_for(&self, sources: Sources, plan: &Plan) -> Request<'a> {
        let group_by = Some(plan.rules.group_by);
        Request {
            sources: Cow::Owned(Sources { cache: self.cache.clone(), group_by, ..sources }),
            search: Search { progress: self.progress, ..Search::default() },
            ..Request::of_plan(plan)
        }
    }

    pub fn forget_sources(&mut self) {
        self.sources = None;
    }

    /// The music in which the songs of the plan's list were looked up, if they were.
    pub fn own_tracks(&self, plan: &Plan) -> Result<Vec<Track>, Error> {
        let own_files = plan.request.iter().flat_map(|request| &request.own_files);
        let paths: Vec<PathBuf> = own_files.map(|source| source.0.clone()).collect();
        if paths.is_empty() { Ok(Vec::new()) } else { self.read(plan, paths) }
    }

    /// Read alone, a file would miss the album that it shares with the others of its folder.
    pub fn files(&self, plan: &Plan, files: Vec<PathBuf>) -> Result<Vec<Track>, Error> {
        fn folder_and_album(track: &Track) -> (Option<&Path>, Option<&str>) {
            (track.path().and_then(Path::parent), track.album())
        }
        let mut tracks = self.read(plan, files)?;
        if plan.rules.group_by == GroupBy::Album {
            let known = plan.dropped().iter().chain(plan.tracks());
            let groups: HashMap<_, _> =
                known.filter_map(|it| Some((folder_and_album(it), it.group.clone()?))).collect();
            if plan.rules.whole_albums {
                albums::rename_namesakes(&mut tracks, plan);
            }
            for track in &mut tracks {
                let known = groups.get(&folder_and_album(track)).cloned();
                track.group = known.or(track.group.take());
            }
        }
        Ok(tracks)
    }

    fn read(&self, plan: &Plan, paths: Vec<PathBuf>) -> Result<Vec<Track>, Error> {
        Candidates::all(
            &mut self.request_for(Sources::new(paths), plan),
            plan.tracks().chain(plan.dropped()),
        )
    }
}
