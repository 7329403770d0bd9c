//! Counts the audio of the files whose headers cannot be believed. That reads them whole, so it is
//! a step of its own, which a plan of a few discs takes only for the tracks that it considers.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{fs, io};

use rayon::prelude::*;

use super::cache::{Cache, Index, Stamp};
use crate::audio::{AudioInfo, Durations};
use crate::library::drive;
use crate::library::drive::Watch;
use crate::model::{Estimate, Flaw, Location, Measures};
use crate::{Error, Progress, Track, Warning, error};

/// How the sources were read, so that lengths can be counted later in the same way.
#[derive(Debug, Clone, Default)]
pub(crate) struct LengthCounter {
    pub cache: Option<PathBuf>,
    pub durations: Durations,
}

#[derive(Default)]
struct Counted {
    cache_entry: Option<Vec<u8>>,
    warning: Option<Warning>,
}

impl LengthCounter {
    /// Gives each of `tracks` that has only an estimate its true length.
    pub fn count<'a>(
        &self,
        tracks: impl Iterator<Item = &'a mut Track>,
        progress: &dyn Progress,
    ) -> Result<Vec<Warning>, Error> {
        self.count_files(tracks.map(|track| (&track.location, &mut track.measures)), progress)
    }

    pub(in crate::library) fn count_files<'a>(
        &self,
        files: impl Iterator<Item = (&'a Option<Location>, &'a mut Measures)>,
        progress: &dyn Progress,
    ) -> Result<Vec<Warning>, Error> {
        let estimated = files.filter(|(_, measures)| measures.estimate.is_some());
        let mut files: Vec<(&Path, &mut Measures)> =
            estimated.filter_map(|(location, it)| Some((&*location.as_ref()?.path, it))).collect();
        if files.is_empty() {
            return Ok(Vec::new());
        }
        progress
            .begin_bytes("Measuring tracks", files.iter().filter_map(|(_, it)| it.bytes()).sum());
        let cache = Cache::open(self.cache.as_deref());
        let (index, watch) = (cache.index(), Watch::start());
        let count = |(path, measures): &mut (&Path, &mut Measures)| {
            if watch.must_stop() {
                return Counted::default();
            }
            let counted = self.count_one(path, measures, &cache, &index);
            progress.advance(measures.bytes().unwrap_or(0));
            counted.unwrap_or_else(|cause| {
                watch.note_failure(path, &cause, true);
                settle(measures, None);
                Counted {
                    cache_entry: None,
                    warning: Some(Warning::new(Some(path), error::explain(&cause))),
                }
            })
        };
        // More threads than cores would make a hard disk jump between long reads.
        let is_remote = drive::is_remote(files.iter().map(|(path, _)| *path));
        let mut count_all = || files.par_iter_mut().with_max_len(1).map(count).collect();
        let counted: Vec<Counted> =
            if is_remote { drive::with_many_threads(count_all) } else { count_all() };
        let fresh = files.iter().zip(&counted);
        let fresh: Vec<_> =
            fresh.filter_map(|((path, _), it)| Some((*path, it.cache_entry.as_deref()?))).collect();
        cache.save(index, &fresh, None::<std::iter::Empty<&Path>>);
        watch.finish()?;
        Ok(counted.into_iter().filter_map(|counted| counted.warning).collect())
    }

    fn count_one(
        &self,
        path: &Path,
        measures: &mut Measures,
        cache: &Cache,
        index: &Index,
    ) -> io::Result<Counted> {
        let stamp = Stamp::of(&fs::metadata(path)?);
        let cached = index.get(path, stamp).filter(|info| info.serves(self.durations));
        let mut info =
            cached.map_or_else(|| AudioInfo::read(path, stamp.bytes, self.durations), Ok)?;
        let is_fresh = info.count_if_needed(path, self.durations)?;
        settle(measures, info.millis(self.durations));
        measures.flaw = info.flaw(self.durations);
        Ok(Counted {
            cache_entry: is_fresh.then(|| cache.encode(stamp, &info)).flatten(),
            warning: None,
        })
    }
}

fn settle(measures: &mut Measures, counted: Option<u64>) {
    let listed = measures.millis().filter(|_| measures.estimate == Some(Estimate::FromList));
    measures.set_millis(counted.or(listed));
}

/// Counts a file that decoding has found to be other than planned, and keeps the result in the
/// cache for the next `pack`. Returns whether the file is damaged.
pub(crate) fn correct_length(
    path: &Path,
    has_lost_audio: bool,
    cache: Option<&Path>,
) -> io::Result<bool> {
    /// Tracks are decoded side by side, and each correction rewrites the cache.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

    let stamp = Stamp::of(&fs::metadata(path)?);
    let mut info = AudioInfo::read(path, stamp.bytes, Durations::Counted)?;
    info.correct(path, has_lost_audio)?;

    let _turn = ONE_AT_A_TIME.lock();
    let cache = Cache::open(cache);
    if let Some(entry) = cache.encode(stamp, &info) {
        cache.save(cache.index(), &[(path, &entry)], None::<std::iter::Empty<&Path>>);
    }
    Ok(info.flaw(Durations::Counted) == Some(Flaw::Damaged))
}
