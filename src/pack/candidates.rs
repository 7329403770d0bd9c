//! The one way from sources to the tracks that can go onto a disc. `pack`, `compare` and `edit` all
//! take it, so they agree on what is left out and why.

use crate::Skipped;
use crate::audio::{self, FileIssue};
use crate::library::{CopySearch, ReadJob, Scope, spoken};
use crate::util::shell;
use foldhash::HashSet;
use std::path::{Path, PathBuf};

use super::history::History;
use super::request::Request;
use super::{bitrate, long, problem, shortlist};
use crate::pack::report::SourceKind;
use crate::{
    Arrangement, Bitrate, Error, ErrorKind, Library, Progress, Query, Sources, Theme, Track,
    Warning, library,
};

/// A reason under a plan's `omitted`.
const PART_OF_A_FILE: &str = "a part of a file, which only VLC plays from a playlist";

/// Reads the wanted tracks of `sources`, and sorts them into albums.
///
/// A file that cannot be read is skipped; a source that cannot be read is an error.
pub fn scan(sources: &Sources, progress: &dyn Progress) -> Result<Library, Error> {
    let mut library = Library::gather(&ReadJob { sources, progress, ..ReadJob::default() })?;
    library.sift(&sources.queries)?;
    if sources.unique {
        let search = CopySearch {
            scope: Scope::Library,
            taken: Vec::new(),
            is_exempt: &|_| false,
            can_be_packed: &|_| true,
        };
        library.omitted = search.take_out(&mut library.tracks);
    }
    library.warn_of_damage();
    if library.tracks.is_empty() {
        return Err(problem::nothing_usable(&library.skipped));
    }
    Ok(library)
}

pub(crate) struct Candidates {
    /// Each of its tracks has its room, and fits a disc.
    pub library: Library,
    /// Tracks that had no chance of being chosen, and so were never measured.
    pub unmeasured: Vec<Track>,
    /// What the sources are, where that is more than a collection of songs.
    pub source_kind: Option<SourceKind>,
}

impl Candidates {
    /// What the sources decide, such as the highest bit rate that fits, is settled in `request`.
    pub fn gather(request: &mut Request, history: &mut History) -> Result<Self, Error> {
        let mut library = read(request)?;
        shortlist::count_lookalikes(&mut library, history.known(), request.search.progress)?;
        let unwanted = sift(&mut library, history, request)?;
        take_out_known(&mut library, unwanted, history, request)?;
        take_out_copies(&mut library, history, request)?;
        if history.plan().is_none() {
            problem::require_measure(&library.tracks, request)?;
        }
        let unmeasured = shortlist::shorten(&mut library, history.discs(), request)?;

        let Library { tracks, skipped, warnings, omitted, .. } = &mut library;
        warnings.extend(idle_choices(tracks, request));
        if request.bitrate == Some(Bitrate::HighestThatFits) {
            request.bitrate = Some(Bitrate::Fixed(bitrate::highest_that_fits(tracks, request)?));
        }
        warnings.extend(long::cut(tracks, std::iter::empty(), request)?);
        let source_kind = SourceKind::of(tracks, !request.sources.own_files.is_empty());
        *tracks = problem::measure(std::mem::take(tracks), request, skipped);
        if tracks.is_empty() && history.discs().is_empty() {
            return Err(problem::nothing_usable(if skipped.is_empty() {
                omitted
            } else {
                skipped
            }));
        }
        if request.arrangement != Arrangement::Mixed {
            require_whole_books(tracks, skipped)?;
        }
        library.warn_of_damage();
        Ok(Self { library, unmeasured, source_kind })
    }

    /// Every track of the sources, whatever the filters say, cut as the `known` ones were.
    pub fn all<'a>(
        request: &mut Request,
        known: impl Iterator<Item = &'a Track>,
    ) -> Result<Vec<Track>, Error> {
        let Library { mut tracks, skipped, .. } = read(request)?;
        if tracks.is_empty() {
            return Err(problem::nothing_usable(&skipped));
        }
        if request.takes_files_whole() {
            library::join_parts(&mut tracks);
        }
        long::cut(&mut tracks, known, request)?;
        Ok(tracks)
    }
}

fn read(request: &mut Request) -> Result<Library, Error> {
    let for_a_book = request.for_a_book();
    let mut library =
        Library::gather(&ReadJob { may_be_a_book: for_a_book.is_some(), ..request.read_job() })?;
    if let Some(in_order) = for_a_book.filter(|_| library.is_a_book) {
        *request = in_order;
        library
            .warnings
            .push(Warning::new(None, "this is one book, so it is kept in order").into_note());
    }
    request.adopt_capacity(&library.capacities)?;
    // A program may give its songs nothing but titles and bytes.
    let is_item = |track: &Track| {
        !track.is_music() && (track.units().is_some() || request.sources.tracks.is_empty())
    };
    if request.has_default_medium
        && !library.tracks.is_empty()
        && library.tracks.iter().all(is_item)
    {
        return Err(Error::impossible("these items are no music, so a CD is hardly meant, and nothing says how much a bin holds").with_advice("give --capacity, such as --capacity 100, or a column called capacity"));
    }
    problem::take_sizes_as_bytes(&mut library.tracks, &request.medium);
    Ok(library)
}

/// Leaves the wanted tracks in `library`, and returns the others.
fn sift(library: &mut Library, history: &History, request: &Request) -> Result<Vec<Track>, Error> {
    let queries = &request.sources.queries;
    Query::prepare(&request.prefer, library.tracks.iter())?;
    let mut unwanted = library.sift(queries)?;
    let mut omitted = Vec::new();
    if request.arrangement == Arrangement::Mixed && !request.sources.all {
        let speech =
            spoken::take_out(&mut library.tracks, &unwanted, queries.iter().chain(&request.prefer));
        omitted.extend(speech.iter().map(|track| track.clone().skip(spoken::REASON)));
        unwanted.extend(speech);
    }
    if request.leaves_parts_out() {
        for part in library.tracks.extract_if(.., |track| track.part().is_some()) {
            omitted.push(Skipped {
                advice: Some("--format xspf or --all takes it"),
                ..part.clone().skip(PART_OF_A_FILE)
            });
            unwanted.push(part);
        }
    }
    let added = read_added(request)?;
    let placed: HashSet<&Path> =
        added.iter().chain(history.known()).filter_map(Track::path).collect();
    omitted.retain(|it| it.path.as_deref().is_none_or(|path| !placed.contains(path)));
    library.omitted = omitted;
    bring_in(added, &mut library.tracks, &mut unwanted);
    if request.takes_files_whole() {
        library.warnings.extend(library::join_parts(&mut library.tracks));
        library::join_parts(&mut unwanted);
    }
    Ok(unwanted)
}

/// The tracks that were added by hand, as far as their files are still there.
fn read_added(request: &Request) -> Result<Vec<Track>, Error> {
    let files: Vec<_> = request.added.iter().filter(|file| file.exists()).cloned().collect();
    if files.is_empty() {
        return Ok(Vec::new());
    }
    let sources = &request.sources.elsewhere(files);
    match Library::gather(&ReadJob { sources, ..request.read_job() }) {
        Err(error) if error.kind() == ErrorKind::NoTracks => Ok(Vec::new()),
        library => Ok(library?.tracks),
    }
}

/// Makes sure that the `added` tracks are among the wanted ones, each once.
fn bring_in(added: Vec<Track>, wanted: &mut Vec<Track>, unwanted: &mut Vec<Track>) {
    if added.is_empty() {
        return;
    }
    let mut missing: HashSet<_> = added.iter().map(|track| track.location.clone()).collect();
    wanted.extend(unwanted.extract_if(.., |track| missing.contains(&track.location)));
    wanted.iter().for_each(|track| _ = missing.remove(&track.location));
    wanted.extend(added.into_iter().filter(|track| missing.contains(&track.location)));
}

/// Takes out the tracks that the history has used up.
fn take_out_known(
    library: &mut Library,
    mut unwanted: Vec<Track>,
    history: &mut History,
    request: &Request,
) -> Result<(), Error> {
    if history.plan().is_none() {
        return Ok(());
    }
    let tracks = &mut library.tracks;
    // Only parts can be compared with the parts on the kept discs.
    let mut notes = long::cut(tracks, history.known(), request)?;
    // A kept track that the query leaves out is still in the library, and may have moved.
    let wanted = tracks.len();
    tracks.append(&mut unwanted);
    let mut is_taken = history.recognise(tracks, request).into_iter();
    tracks.truncate(wanted);
    tracks.retain(|_| is_taken.next() != Some(true));
    tracks.shrink_to_fit();
    notes.retain(|note| tracks.iter().any(|track| track.path() == note.path.as_deref()));
    library.warnings.append(&mut notes);
    Ok(())
}

fn take_out_copies(
    library: &mut Library,
    history: &History,
    request: &Request,
) -> Result<(), Error> {
    let Some(scope) = request.scope_of_copies() else { return Ok(()) };
    let added: HashSet<&Path> = request.added.iter().map(PathBuf::as_path).collect();
    let is_exempt = |track: &Track| {
        let is_part_of_an_order =
            request.arrangement.keeps_order() && !track.tags.playlists().is_empty();
        !request.sources.unique
            && (is_part_of_an_order || track.path().is_none_or(|path| added.contains(path)))
    };
    let can_be_packed = &|track: &Track| problem::fits(track, request);
    let search = CopySearch {
        scope,
        taken: history.used_up(request).collect(),
        is_exempt: &is_exempt,
        can_be_packed,
    };
    if shortlist::has_estimates(library) {
        let suspects: HashSet<usize> =
            search.suspects(&library.tracks).into_iter().map(|(_, index)| index).collect();
        shortlist::count(library, request.search.progress, |index, _| suspects.contains(&index))?;
    }
    library.omitted.extend(search.take_out(&mut library.tracks));
    Ok(())
}

/// A mix can do without a song, and a book cannot do without a chapter.
fn require_whole_books(tracks: &[Track], skipped: &[Skipped]) -> Result<(), Error> {
    let lost = skipped.iter().filter(|it| it.reason != FileIssue::Video.cause());
    let mut lost = lost
        .filter_map(|it| {
            Some((it, it.path.as_deref().filter(|path| audio::has_audio_extension(path))?))
        })
        .peekable();
    if lost.peek().is_none() {
        return Ok(());
    }
    let chapters = tracks.iter().filter(|track| spoken::is_chapter(&track.tags, track.path()));
    let books: HashSet<&Path> = chapters.filter_map(|track| track.path()?.parent()).collect();
    match lost.find(|(_, path)| path.parent().is_some_and(|folder| books.contains(folder))) {
        Some((chapter, path)) => {
            let way_out = chapter.advice.unwrap_or("replace the file");
            Err(Error::in_file(
                path,
                format!("the book would lack this chapter: {}", chapter.reason),
            )
            .with_advice(format!(
                "{way_out}; to pack the rest without it, add: --exclude {}",
                shell::quote_path(path)
            )))
        }
        None => Ok(()),
    }
}

/// Says so where a theme, an order or a preference has nothing to go by.
fn idle_choices(tracks: &[Track], request: &Request) -> Vec<Warning> {
    let mut causes = Vec::new();
    for (field, result) in [
        (request.theme.map(Theme::field), "the discs have no themes"),
        (request.order().field(), "the order is a shuffle"),
    ] {
        if let Some(field) = field
            && !tracks.is_empty()
            && !tracks.iter().any(|track| track.tags.has(field))
        {
            causes.push(format!("no track has a {}, so {result}", field.info().name));
        }
    }
    for query in request.prefer.iter().map(|query| query.among(tracks.iter())) {
        if !tracks.iter().any(|track| query.matches(track)) {
            causes.push(format!(
                "no track that could be chosen matches the preference {}",
                query.text()
            ));
        }
    }
    causes.into_iter().map(|cause| Warning::new(None, cause)).collect()
}
