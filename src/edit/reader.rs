//! Reads tracks for an edit, as the plan's own were read.

use std::path::{Path, PathBuf};

use foldhash::HashMap;

use crate::pack::settings::Settings;
use crate::pack::{albums, long, problem};
use crate::plan::{SourcePath, StoredRequest};
use crate::{Error, GroupBy, Library, Plan, Progress, ReadOptions, Track, library};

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
            let saved = plan.request.clone().unwrap_or_default();
            if let Some(reason) = saved.why_not_repeatable() {
                let advice = "add a file by its path, or record the sources with: mixtape pack SOURCE --keep PLAN";
                return Err(Error::impossible(format!("this needs the sources, but {reason}"))
                    .with_advice(advice));
            }
            self.sources = Some(self.read(plan, &saved)?);
        }
        Ok(self.sources.as_deref().unwrap_or_default())
    }

    pub fn forget_sources(&mut self) {
        self.sources = None;
    }

    /// The music in which the songs of the plan's list were looked up, if they were.
    pub fn own_tracks(&self, plan: &Plan) -> Result<Vec<Track>, Error> {
        let sources = plan.request.as_ref().map(|it| it.own_files.clone()).unwrap_or_default();
        if sources.is_empty() {
            return Ok(Vec::new());
        }
        self.read(plan, &StoredRequest { sources, ..StoredRequest::default() })
    }

    /// Read alone, a file would miss the album that it shares with the others of its folder.
    pub fn files(&self, plan: &Plan, files: Vec<PathBuf>) -> Result<Vec<Track>, Error> {
        fn folder_and_album(track: &Track) -> (Option<&Path>, Option<&str>) {
            (track.path().and_then(Path::parent), track.album())
        }
        let sources = files.into_iter().map(SourcePath).collect();
        let mut tracks = self.read(plan, &StoredRequest { sources, ..StoredRequest::default() })?;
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

    fn read(&self, plan: &Plan, saved: &StoredRequest) -> Result<Vec<Track>, Error> {
        let settings = Settings::from_plan(plan);
        let options = ReadOptions {
            cache: self.cache.clone(),
            progress: self.progress,
            ..settings.read_options()
        };
        let Library { mut tracks, skipped, .. } = saved.read(options)?;
        if tracks.is_empty() {
            return Err(problem::nothing_usable(&skipped));
        }
        problem::take_sizes_as_bytes(&mut tracks, &settings.medium);
        if settings.takes_files_whole() {
            library::join_parts(&mut tracks);
        }
        long::cut(&mut tracks, plan.tracks().chain(plan.dropped()), &settings, self.progress)?;
        Ok(tracks)
    }
}
