//! Cuts a recording that is longer than a disc or a side: at its chapters, or else in a pause.
//!
//! All positions and lengths here are in sectors of 1/75 second.

mod pieces;
mod spacing;

use std::ops::Range;
use std::path::Path;

use self::pieces::{KnownCuts, Piece};
use self::spacing::{Spacing, Span};
use super::problem;
use super::request::Request;
use crate::audio::analysis::pauses::Envelope;
use crate::audio::metadata::chapters;
use crate::medium::{MIN_TRACK_SECTORS, Measure};
use crate::model::units::SECTORS_PER_SECOND;
use crate::model::{Arrangement, are_of_one_album, units};
use crate::{Error, Track, Warning};

/// A pause is looked for this near to the best place for a cut, and then this far.
const REACHES: [u64; 2] = [45 * SECTORS_PER_SECOND, 300 * SECTORS_PER_SECOND];

/// A track, and what becomes of it. One that stays whole has no pieces.
struct Recording {
    track: Track,
    pieces: Vec<Piece>,
    has_chapters: bool,
    /// The most that a part of it may last.
    longest: u64,
    /// Whether each new cut is in a pause. `None` if there is no such cut.
    found_pauses: Option<bool>,
}

/// Replaces each track that is too long by its parts, and says so. A file of which the `known`
/// tracks have parts is cut at the same places again.
pub fn cut<'a>(
    tracks: &mut Vec<Track>,
    known: impl Iterator<Item = &'a Track>,
    request: &Request,
) -> Result<Vec<Warning>, Error> {
    if request.arrangement == Arrangement::Mixed || !request.can_cut_files() {
        return Ok(Vec::new());
    }
    let known = KnownCuts::of(known);
    let is_due = |track: &Track| {
        (problem::is_too_long(track, request) || !known.within(track).is_empty())
            && track.measures.estimate.is_none()
            && track.file().is_some_and(|file| file.is_file())
    };
    if !tracks.iter().any(is_due) {
        return Ok(Vec::new());
    }
    request.search.progress.begin("Cutting long recordings", None);
    let mut recordings: Vec<Recording> = std::mem::take(tracks)
        .into_iter()
        .map(|track| match is_due(&track) {
            true => Recording::by_chapters(known.within(&track), track, request),
            false => Recording::whole(track),
        })
        .collect();

    // Where a disc ends depends on the tracks that come before it.
    let follows = |a: &Recording, b: &Recording| {
        request.medium.measure() == Measure::Time
            && (request.arrangement.keeps_order() || are_of_one_album(&a.track, &b.track))
    };
    for run in recordings.chunk_by_mut(follows) {
        cut_in_pauses(run, request)?;
    }
    let warnings = recordings.iter().filter_map(|it| it.note(request)).collect();
    *tracks = recordings.into_iter().flat_map(|it| pieces::tracks(it.track, &it.pieces)).collect();
    Ok(warnings)
}

impl Recording {
    fn whole(track: Track) -> Self {
        Self { track, pieces: Vec::new(), has_chapters: false, longest: 0, found_pauses: None }
    }

    fn by_chapters(known_cuts: &[u64], track: Track, request: &Request) -> Self {
        let longest = problem::longest_part(&track, request);
        if longest < 2 * MIN_TRACK_SECTORS {
            return Self::whole(track);
        }
        let chapters = track.file().map(chapters::read).unwrap_or_default();
        let max_tracks = request.rules().max_tracks(&request.medium);
        let mut pieces = pieces::of_chapters(&track, &chapters, longest / max_tracks as u64);
        let has_chapters = pieces.len() > 1;
        pieces::split(&mut pieces, known_cuts);
        Self { track, pieces, has_chapters, longest, found_pauses: None }
    }

    fn spans(&self) -> Vec<Span> {
        if self.pieces.is_empty() {
            let length = units::sectors(self.track.millis().unwrap_or(0));
            return vec![Span { sectors: 0..length, may_be_cut: false }];
        }
        let span = |piece: &Piece| Span {
            sectors: piece.sectors.clone(),
            may_be_cut: piece.sectors.end - piece.sectors.start > self.longest,
        };
        self.pieces.iter().map(span).collect()
    }

    fn note(&self, request: &Request) -> Option<Warning> {
        let places = match (self.has_chapters, self.found_pauses) {
            (false, None) => return None,
            (true, None) => "at its chapters",
            (true, Some(true)) => "at its chapters and in pauses",
            (false, Some(true)) => "in pauses",
            (_, Some(false)) => "where it is quietest, since no pause was found",
        };
        let room = request.medium.side_noun();
        let cause = format!("this is longer than a {room}, so it is cut {places}");
        Some(Warning::new(self.track.path(), cause).into_note())
    }
}

/// Cuts the pieces that are still too long, where the discs of this `run` of tracks end.
fn cut_in_pauses(run: &mut [Recording], request: &Request) -> Result<(), Error> {
    let longest = run.iter().filter(|it| !it.pieces.is_empty()).map(|it| it.longest).min();
    let Some(longest) = longest else { return Ok(()) };
    let spans: Vec<Vec<Span>> = run.iter().map(Recording::spans).collect();
    let gap = request.medium.gap_sectors();
    let Spacing { cuts, slack } =
        spacing::even(&spans.concat(), longest, gap, request.medium.sides());

    let mut cuts = cuts.into_iter();
    // A cut that comes early leaves that much less room for the next one to come late.
    let mut early_by = 0;
    for (recording, spans) in run.iter_mut().zip(spans) {
        let wanted: Vec<(u64, Range<u64>)> = spans
            .iter()
            .zip(cuts.by_ref())
            .flat_map(|(span, cuts)| cuts.into_iter().map(|cut| (cut, span.sectors.clone())))
            .collect();
        let Some(file) = recording.track.file().filter(|_| !wanted.is_empty()) else { continue };
        let envelope = listen_around(file, &wanted, slack)?;
        let mut places: Vec<u64> = Vec::new();
        for (cut, span) in wanted {
            let start = span.start.max(places.last().copied().unwrap_or(0));
            let range =
                range_around(cut, &(start..span.end), slack, slack.saturating_sub(early_by));
            let place = envelope.quiet_place(range, cut);
            let is_pause = place.is_some_and(|place| place.is_pause);
            recording.found_pauses = Some(is_pause && recording.found_pauses != Some(false));
            let sector = place.map_or(cut, |place| place.sector);
            early_by = cut.saturating_sub(sector);
            places.push(sector);
        }
        pieces::split(&mut recording.pieces, &places);
    }
    Ok(())
}

/// Listens further only around the cuts that have no pause nearby.
fn listen_around(file: &Path, wanted: &[(u64, Range<u64>)], slack: u64) -> Result<Envelope, Error> {
    let mut envelope = Envelope::default();
    let mut open: Vec<&(u64, Range<u64>)> = wanted.iter().collect();
    for reach in REACHES.map(|reach| reach.min(slack)) {
        let around = |(cut, span): &(u64, Range<u64>)| range_around(*cut, span, reach, reach);
        envelope.listen(file, &open.iter().map(|it| around(it)).collect::<Vec<_>>())?;
        open.retain(|it| !envelope.quiet_place(around(it), it.0).is_some_and(|at| at.is_pause));
        if reach == slack {
            break;
        }
    }
    Ok(envelope)
}

/// It leaves a track of the shortest length at either end of `span`.
fn range_around(cut: u64, span: &Range<u64>, before: u64, after: u64) -> Range<u64> {
    let start = cut.saturating_sub(before).max(span.start + MIN_TRACK_SECTORS);
    start..(cut + after).min(span.end.saturating_sub(MIN_TRACK_SECTORS)).max(start)
}
