//! Works out the room of each track on the medium, and sets aside those that cannot be packed.

use rayon::prelude::*;

use super::albums;
use super::request::Request;
use crate::error::advice;
use crate::library::Query;
use crate::medium::conversion::Treatment;
use crate::medium::scaled::{Bin, Piece, ScaledInstance};
use crate::medium::{Measure, Unit, layout};
use crate::model::tags::MAX_TEXT_CHARS;
use crate::model::{Field, Flaw, Location, Measures, PlacementDetails, units};
use crate::{Amount, Arrangement, Error, ErrorKind, Medium, Skipped, Track};

/// The tracks that can be packed, each with its room, and the same as integers.
pub struct Problem {
    pub tracks: Vec<Track>,
    pub model: ScaledInstance,
    /// What a disc or a side has for the tracks, beside any playlists.
    pub room_for_one: Amount,
}

impl Problem {
    /// Tracks that lack the medium's measure, or fit no disc, go to `skipped`.
    pub fn new(
        tracks: Vec<Track>,
        request: &Request,
        skipped: &mut Vec<Skipped>,
    ) -> Result<Self, Error> {
        Self::from_sized(measure(tracks, request, skipped), request)
    }

    /// Each track has its room already.
    pub fn from_sized(mut tracks: Vec<Track>, request: &Request) -> Result<Self, Error> {
        if request.joins_parts() {
            join_parts(&mut tracks, &request.medium);
        }
        let room = request.medium.room() - room_for_playlists(&tracks, &request.medium);
        let bin = Bin {
            room,
            per_group: request.album_limit.number().get(),
            items: request.rules().max_tracks(&request.medium),
        };
        let mut model = ScaledInstance::new(tracks.iter().map(Piece::from), bin)?;
        model.ranks = Query::ranks(&request.prefer, &tracks);
        Ok(Self { tracks, model, room_for_one: room.over(request.medium.sides()) })
    }
}

/// Takes away the gaps between the parts of one recording.
fn join_parts(tracks: &mut [Track], medium: &Medium) {
    for recording in tracks.chunk_by_mut(|before, track| track.continues(before)) {
        for part in &mut recording[1..] {
            part.set_runs_on(true);
            part.set_room(medium.size(part));
        }
    }
}

fn room_for_playlists(tracks: &[Track], medium: &Medium) -> Amount {
    let entries = tracks.iter().flat_map(|track| track.tags.playlists());
    let names: foldhash::HashSet<&str> = entries.map(|entry| &*entry.name).collect();
    (names.len() as u64 * medium.playlist_size()).into()
}

/// Fails if no track has the measure that the medium needs. That is a missing column, which
/// needs advice; a file that cannot be timed is only skipped.
pub fn require_measure(tracks: &[Track], request: &Request) -> Result<(), Error> {
    let medium = &request.medium;
    let is_unmeasurable = |track: &Track| {
        (medium.unit == Unit::Units || !track.measures.are_from_file)
            && room_of(track, request).is_none()
    };
    if !tracks.is_empty() && tracks.iter().all(is_unmeasurable) {
        return Err(missing_measure(tracks, medium, needed_measure(request)));
    }
    Ok(())
}

fn needed_measure(request: &Request) -> Measure {
    if request.bitrate.is_some() { Measure::Time } else { request.medium.measure() }
}

/// The tracks that can be packed, each with its room. The others go to `skipped`.
pub fn measure(
    mut tracks: Vec<Track>,
    request: &Request,
    skipped: &mut Vec<Skipped>,
) -> Vec<Track> {
    let medium = &request.medium;
    let keeps_out = |track: &Track| {
        track.measures.flaw.filter(|&flaw| flaw == Flaw::NoAudio || !request.sources.all)
    };
    let flawed = tracks.extract_if(.., |track| keeps_out(track).is_some());
    skipped.extend(flawed.filter_map(|track| {
        let flaw = keeps_out(&track)?;
        let advice = (flaw == Flaw::Damaged).then_some("--all takes it as it is");
        Some(Skipped { advice, ..track.skip(flaw.cause()) })
    }));

    tracks.par_iter_mut().for_each(|track| place(track, request));

    let largest = largest_room(request) - room_for_playlists(&tracks, medium);
    let max_file_bytes = medium.max_file_bytes();
    let is_too_large_a_file =
        |track: &Track| max_file_bytes.is_some() && track.bytes_on_disc() > max_file_bytes;
    let unusable = tracks.extract_if(.., |track| {
        track.room().is_none_or(|size| size > largest) || is_too_large_a_file(track)
    });
    skipped.extend(unusable.map(|track| {
        let reason = match track.room().and(medium.payload(&track)) {
            Some(payload) if is_too_large_a_file(&track) => format!(
                "it has {}, and a FAT32 stick holds no file of 4 GiB or more",
                medium.describe(payload)
            ),
            Some(payload) => {
                let part = if medium.has_two_sides() { "a side of " } else { "" };
                format!(
                    "{} does not fit {part}{}",
                    medium.describe(payload),
                    medium.indefinite_name()
                )
            }
            None => format!("its {} is unknown", noun_and_column(needed_measure(request)).0),
        };
        let advice = track.room().and_then(|_| way_to_cut(&track, request));
        Skipped { advice, ..track.skip(reason) }
    }));
    if request.arrangement.keeps_albums() {
        let room = medium.room_for_one() - room_for_playlists(&tracks, medium);
        albums::prepare(&mut tracks, room, medium);
    }
    tracks
}

fn largest_room(request: &Request) -> Amount {
    let medium = &request.medium;
    if request.arrangement.keeps_albums() && medium.has_file_system() {
        // The longer path in an album's folder takes room too.
        medium.room_for_one() - medium.album_size(None) - 2048.into()
    } else {
        medium.room_for_one()
    }
}

/// What would let a file that is too large be cut.
fn way_to_cut(track: &Track, request: &Request) -> Option<&'static str> {
    let is_mixed = request.arrangement == Arrangement::Mixed;
    match (is_mixed, request.can_cut_files()) {
        _ if !track.measures.are_from_file => None,
        (true, true) => Some("with --in-order it is cut into parts that fit"),
        (false, false) => Some("with --convert mp3 it is cut into parts that fit"),
        _ => None,
    }
}

/// Whether the track has a length, and only a part of it would fit a disc.
pub fn is_too_long(track: &Track, request: &Request) -> bool {
    let most = largest_room(request);
    let most = request.medium.max_file_bytes().map_or(most, |bytes| most.min(bytes.into()));
    track.millis().is_some() && room_of(track, request).is_some_and(|room| room > most)
}

/// The most sectors of `track` that fit a disc or a side.
pub fn longest_part(track: &Track, request: &Request) -> u64 {
    let mut part = track.clone();
    part.location = part.location.map(|it| Location { start: Some(0), ..it });
    // A part gets the title of its chapter, which takes room in a converted file.
    part.tags.set_text(Field::Title, Some("é".repeat(MAX_TEXT_CHARS).into()));
    let (mut fitting, mut too_long) = (0, u64::from(u32::MAX));
    while fitting + 1 < too_long {
        let middle = u64::midpoint(fitting, too_long);
        part.measures.set_millis(Some(units::sectors_to_millis(middle)));
        if is_too_long(&part, request) { too_long = middle } else { fitting = middle }
    }
    fitting
}

/// Works out how the track goes onto the medium. It gets no room if it lacks the measure for that.
fn place(track: &mut Track, request: &Request) {
    // Only a stick carries the playlists that its songs came from.
    track.tags.retain_playlists(|_| request.medium.is_refilled());
    if request.arrangement.keeps_albums() && albums::is_by_various_artists(track) {
        track.tags.set_if_absent(Field::Compilation, "1");
    }
    let treatment = request.convert().map_or(Treatment::Copy, |convert| convert.treat(track));
    let conversion = if let Treatment::Convert(to) = treatment { Some(to) } else { None };
    track.placement =
        PlacementDetails { conversion, room: Some(Amount::ZERO), ..Default::default() }.into();
    let room =
        if matches!(treatment, Treatment::Impossible) { None } else { request.medium.size(track) };
    let has_plain_playlist = request.convert().is_some() && request.medium.has_file_system();
    let extra =
        if has_plain_playlist { layout::max_plain_entry_bytes(track).into() } else { Amount::ZERO };
    track.set_room(room.map(|room| room + extra));
}

pub fn room_of(track: &Track, request: &Request) -> Option<Amount> {
    let mut track = track.clone();
    place(&mut track, request);
    track.room()
}

/// Whether the track can go onto a disc at all.
pub fn fits(track: &Track, request: &Request) -> bool {
    room_of(track, request).is_some_and(|room| room <= request.medium.room_for_one())
}

/// The error for a library of which nothing is left to pack.
pub fn nothing_usable(skipped: &[Skipped]) -> Error {
    if let [only] = skipped
        && let Some((path, advice)) = only.path.as_deref().zip(only.advice)
    {
        return Error::in_file(path, &only.reason).with_advice(advice);
    }
    if !skipped.is_empty() && skipped.iter().all(|it| it.advice == Some(advice::MATCH_OWN_COPY)) {
        return Error::new(
            ErrorKind::NoTracks,
            "no track is usable: all are streamed from the cloud or copy-protected",
        )
        .with_advice("--match looks for copies in your music folder");
    }
    let example =
        skipped.first().map(|first| format!(": {}", first.describe())).unwrap_or_default();
    let others = match skipped.len() {
        0 | 1 => String::new(),
        count => format!(" (and {} more)", crate::util::human::number(count - 1)),
    };
    Error::new(ErrorKind::NoTracks, format!("no track is usable{example}{others}"))
}

/// A table of names and sizes that is packed by bytes has its sizes in bytes, if they can be.
pub fn take_sizes_as_bytes(tracks: &mut [Track], medium: &Medium) {
    if medium.unit == Unit::Bytes && sizes_are_bytes(tracks, medium) {
        tracks.iter_mut().for_each(|track| track.measures.take_size_as_bytes());
    }
}

/// A container as small as 100B shows that small numbers are meant as bytes too.
fn sizes_are_bytes(tracks: &[Track], medium: &Medium) -> bool {
    (medium.is_abstract()
        && tracks.iter().all(|track| {
            track.bytes().is_none()
                && track.millis().is_none()
                && track.units().is_none_or(Amount::is_whole)
        }))
        || Measures::sizes_can_be_bytes(tracks.iter().map(|track| &track.measures))
}

fn missing_measure(tracks: &[Track], medium: &Medium, needed: Measure) -> Error {
    let (noun, column) = noun_and_column(needed);
    let problem = format!(
        "{} needs each track's {noun}, and no track has one (the first is {}); give a table with \
         a \"{column}\" column",
        medium.indefinite_name(),
        tracks[0].description()
    );
    let (by_time, by_bytes) = match (medium.unit, medium.name()) {
        (Unit::Units, number) => {
            (format!("--capacity {number}min"), format!("--capacity {number}MB or {number}GB"))
        }
        _ => ("--cd 80min or --capacity 45min".into(), "--cd 700MB or --capacity 8GB".into()),
    };
    let ways = [
        tracks.iter().find_map(Track::millis).map(|_| format!("or pack by time with {by_time}")),
        tracks.iter().find_map(Track::bytes).map(|_| format!("or pack by bytes with {by_bytes}")),
        tracks
            .iter()
            .find_map(Track::units)
            .map(|_| "or pack by the size column with a bare number, as in --capacity 100".into()),
    ];
    let advice = ways.into_iter().flatten().reduce(|all, way| format!("{all}, {way}"));
    advice.into_iter().fold(Error::impossible(problem), Error::with_advice)
}

/// What a message and a table call a measure.
fn noun_and_column(measure: Measure) -> (&'static str, &'static str) {
    match measure {
        Measure::Bytes => ("size in bytes", "bytes"),
        Measure::Time => ("duration", "seconds"),
        Measure::Size => ("size", "size"),
    }
}
