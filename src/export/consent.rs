//! Asks before an export takes songs away, and always before it takes the last copy of one.

use std::path::Path;

use foldhash::HashMap;

use super::schedule::Schedule;
use super::songs::Song;
use super::{scope, songs};
use crate::folder::manifest::ManifestEntry;
use crate::library::ReadJob;
use crate::medium::layout;
use crate::plan::StoredRequest;
use crate::util::human;
use crate::util::text::caseless_key;
use crate::{Error, ErrorKind, Library, Plan, Progress, Track};

/// The advice of an error that the user's consent would settle.
pub const CONSENT: &str =
    "to keep them, export under another --name\nto remove them all the same, add: --yes";

/// What the user has agreed to.
#[derive(Clone, Copy, Default)]
pub struct Consent {
    pub to_remove_songs: bool,
    pub to_remove_last_copies: bool,
}

impl Consent {
    pub(super) fn check(
        self,
        schedule: &Schedule,
        plan: &Plan,
        out: &Path,
        progress: &dyn Progress,
    ) -> Result<(), Error> {
        let leaving: Vec<&ManifestEntry> =
            schedule.leaving().filter(|file| songs::holds_songs(file)).collect();
        let objection = |what: String, names: Vec<String>| {
            let problem =
                format!("this removes {what} from {}: {}", out.display(), human::some_of(&names));
            Err(Error::new(ErrorKind::Protected, problem).with_advice(CONSENT))
        };
        if !self.to_remove_last_copies {
            // Nothing is lost with a symbolic link.
            let copies = leaving.iter().copied().filter(|file| !out.join(&file.name).is_symlink());
            let last = last_copies(copies, plan, progress);
            if !last.is_empty() {
                return objection(
                    format!("the last copy of {}", human::count(last.len(), "song")),
                    last,
                );
            }
        }
        let in_folders =
            leaving.into_iter().filter(|file| file.is_in_disc_folder()).map(Song::from);
        let removed =
            songs::turnover(in_folders, schedule.due.iter().map(|job| job.as_song())).removed;
        if removed.is_empty() || self.to_remove_songs {
            return Ok(());
        }
        objection(human::count(removed.len(), "song"), removed)
    }
}

/// What an exported song can be recognised by. An export's list of its files holds no path.
#[derive(PartialEq, Eq, Hash)]
enum Mark {
    Song(u32),
    /// For the files of releases that recorded no songs: a name that has the artist,
    Name(String),
    /// any other name together with the file's size,
    NameAndSize(String, u64),
    /// or the checksum of an image's whole disc.
    Disc(Option<u32>),
}

impl Mark {
    fn of_file(file: &ManifestEntry) -> Vec<Self> {
        let ids: Vec<Self> = file.song.iter().chain(&file.songs).copied().map(Self::Song).collect();
        match ids {
            ids if !ids.is_empty() => ids,
            _ if file.is_in_disc_folder() => vec![Self::of_name(&file.name, file.bytes)],
            _ => vec![Self::Disc(file.disc)],
        }
    }

    fn of_name(name: &str, bytes: u64) -> Self {
        match caseless_key(songs::number_and_words(name).1) {
            words if words.contains(" - ") => Self::Name(words),
            words => Self::NameAndSize(words, bytes),
        }
    }
}

/// The songs whose originals have not been found so far, each with what the user calls it.
struct Search(HashMap<Mark, String>);

impl Search {
    fn look_among<'a>(&mut self, tracks: impl IntoIterator<Item = &'a Track>) {
        let has_names =
            self.0.keys().any(|mark| matches!(mark, Mark::Name(_) | Mark::NameAndSize(..)));
        for track in tracks {
            let names = if has_names {
                layout::track_paths(std::slice::from_ref(track))
            } else {
                Vec::new()
            };
            let by_name = names.iter().map(|name| Mark::of_name(name, track.bytes().unwrap_or(0)));
            for mark in by_name.chain([Mark::Song(track.song_id())]) {
                let Some(name) = self.0.get_mut(&mark) else { continue };
                *name = track.caption();
                if has_file(track) {
                    self.0.remove(&mark);
                }
            }
        }
    }

    fn look_in(&mut self, plan: &Plan) {
        self.look_among(plan.tracks().chain(plan.dropped()));
        for disc in &plan.discs {
            let mark = Mark::Disc(Some(scope::checksum(disc)));
            if self.0.contains_key(&mark) && disc.tracks.iter().all(has_file) {
                self.0.remove(&mark);
            }
        }
    }
}

fn has_file(track: &Track) -> bool {
    track.file().is_some_and(Path::is_file)
}

/// The names of the songs in `files` that have no original. It is looked for in the plan, in the
/// plans before it, and in its sources, and no further than it takes to find all.
fn last_copies<'a>(
    files: impl Iterator<Item = &'a ManifestEntry>,
    plan: &Plan,
    progress: &dyn Progress,
) -> Vec<String> {
    let marks = files
        .flat_map(|file| Mark::of_file(file).into_iter().map(|mark| (mark, file.name.clone())));
    let mut search = Search(marks.collect());
    if !search.0.is_empty() {
        search.look_in(plan);
    }
    for file in plan.earlier_files() {
        if search.0.is_empty() {
            break;
        }
        Plan::load(file).iter().for_each(|earlier| search.look_in(earlier));
    }
    let request = plan.request.as_ref().filter(|request| request.why_not_repeatable().is_none());
    if !search.0.is_empty()
        && let Some(Ok(sources)) = request.map(StoredRequest::sources)
        && let Ok(library) =
            Library::gather(&ReadJob { sources: &sources, progress, ..ReadJob::default() })
    {
        search.look_among(&library.tracks);
    }
    let mut names: Vec<String> = search.0.into_values().collect();
    names.sort();
    names
}
