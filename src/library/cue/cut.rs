//! Turns the entry of a whole file into the entries of its tracks.

use crate::Warning;
use crate::library::entry::Entry;
use crate::library::text::cue_sheet::{Sheet, SheetFile, SheetTrack};
use crate::model::units::SECTORS_PER_SECOND;
use crate::model::{Field, Location, Tags, units};
use crate::util::human;
use crate::util::text::fold;

/// Less audio than this before the first track is a ripper's offset, not a hidden song.
const MIN_HIDDEN_SECTORS: u64 = SECTORS_PER_SECOND;

pub struct Cut {
    pub parts: Vec<Entry>,
    pub warning: Option<Warning>,
}

/// `total` is the file's duration in milliseconds. The error is a warning that the file stays whole.
/// With `keeps_all_audio`, what comes before the first track becomes a part of it.
pub fn cut(
    whole: &Entry,
    total: Option<u64>,
    sheet: &Sheet,
    file: &SheetFile,
    keeps_all_audio: bool,
) -> Result<Cut, Warning> {
    let total =
        total.ok_or_else(|| stays_whole(whole, sheet, "the audio cannot be timed".into()))?;
    let end_of_file = units::sectors(total);

    let mut parts = Vec::new();
    for (index, track) in file.tracks.iter().enumerate().filter(|(_, track)| !track.is_data) {
        let first_sector = if index == 0 && keeps_all_audio { 0 } else { track.start };
        let start = u64::from(first_sector);
        if start >= end_of_file {
            let line = track.line;
            let length = human::clock(total);
            return Err(stays_whole(
                whole,
                sheet,
                format!("the time on line {line} is past the end at {length}"),
            ));
        }
        // A data track that follows is usually not in the file at all.
        let millis =
            match file.tracks.get(index + 1).filter(|next| {
                !next.is_data || (start + 1..end_of_file).contains(&next.start.into())
            }) {
                Some(next) if next.start <= track.start => {
                    return Err(stays_whole(
                        whole,
                        sheet,
                        format!("the time on line {} runs backwards", next.line),
                    ));
                }
                Some(next) => units::sectors_to_millis(u64::from(next.start) - start),
                None => rest_of_file(start, total),
            };
        let mut part = Entry { tags: tags_of(track, sheet, &whole.tags), ..whole.clone() };
        if file.tracks.len() > 1 || start > 0 {
            part.location =
                whole.location.clone().map(|it| Location { start: Some(first_sector), ..it });
            part.measures.set_millis(Some(millis));
        }
        // A file that is cut off has lost only the end of its last track.
        part.measures.flaw = whole.measures.flaw.filter(|_| index + 1 == file.tracks.len());
        parts.push(part);
    }
    Ok(Cut { parts, warning: hidden_audio(whole, file).filter(|_| !keeps_all_audio) })
}

fn stays_whole(whole: &Entry, sheet: &Sheet, problem: String) -> Warning {
    let cause = format!("{problem}, so {} stays whole", file_name(whole));
    Warning::new(Some(&sheet.path), cause)
}

/// Rounded so that it takes exactly the sectors that are left.
fn rest_of_file(start: u64, total: u64) -> u64 {
    let sectors = units::sectors(total) - start;
    let millis = total.saturating_sub(units::sectors_to_millis(start));
    millis.clamp(units::sectors_to_millis(sectors - 1) + 1, units::sectors_to_millis(sectors))
}

fn hidden_audio(whole: &Entry, file: &SheetFile) -> Option<Warning> {
    let first = file.tracks.first().filter(|first| !first.is_data)?;
    let sectors = Some(u64::from(first.start)).filter(|&start| start >= MIN_HIDDEN_SECTORS)?;
    let length = human::clock(units::sectors_to_millis(sectors));
    let cause = format!(
        "{length} of hidden audio before the first track is in no track; --in-order or --whole-albums keeps it"
    );
    Some(Warning::new(whole.path(), cause))
}

/// The sheet knows the tracks best. The file's own tags are those of the album.
pub fn tags_of(track: &SheetTrack, sheet: &Sheet, of_file: &Tags) -> Tags {
    let mut tags = track.tags.clone();
    tags.fill(&sheet.tags);
    let number = tags.number(Field::TrackNumber).unwrap_or_default();
    tags.set_if_absent(Field::Title, &format!("Track {number:02}"));
    tags.set_if_absent(Field::Artist, sheet.tags.text(Field::AlbumArtist).unwrap_or_default());
    tags.fill(of_file);
    tags.set_if_absent(Field::Album, of_file.text(Field::Title).unwrap_or_default());
    // Whatever the names are, the tracks of one sheet are one album.
    tags.set_if_absent(Field::ReleaseId, &format!("cue {}", sheet.path.display()));
    tags
}

fn file_name(entry: &Entry) -> String {
    let name = entry.path().and_then(|path| path.file_name());
    name.unwrap_or_default().to_string_lossy().into_owned()
}

/// Returns `None` unless each caption ends in the title of one of the `parts`.
pub fn named_parts(parts: &[Entry], captions: &[String]) -> Option<Vec<Entry>> {
    captions
        .iter()
        .map(|caption| {
            let caption = fold(caption);
            let named = parts.iter().filter(|part| caption.ends_with(&fold(&part.name())));
            let part = named.max_by_key(|part| part.name().len())?;
            // An album is often called after one of its songs, and then the caption may mean either.
            (part.text(Field::Album).map(fold) != Some(fold(&part.name()))).then(|| part.clone())
        })
        .collect()
}
