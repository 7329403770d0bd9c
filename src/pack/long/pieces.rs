//! The pieces of one recording, and the tracks that they become.

use std::ops::Range;
use std::path::PathBuf;

use foldhash::HashMap;

use crate::Track;
use crate::audio::metadata::chapters::Chapter;
use crate::medium::MIN_TRACK_SECTORS;
use crate::model::{Field, units};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Piece {
    pub sectors: Range<u64>,
    /// The index and the title of its chapter.
    chapter: (usize, String),
}

/// The sectors of its file that a track is.
pub fn sectors_of(track: &Track) -> Range<u64> {
    track.part().unwrap_or(0..units::sectors(track.millis().unwrap_or(0)))
}

/// One piece for each chapter, or for the whole track if it has none. Where the chapters are on
/// average shorter than `shortest`, a disc could not number them all, and short ones are joined.
pub fn of_chapters(track: &Track, chapters: &[Chapter], shortest: u64) -> Vec<Piece> {
    let whole = sectors_of(track);
    let are_many = chapters.len() as u64 * shortest > whole.end - whole.start;
    let shortest = MIN_TRACK_SECTORS.max(if are_many { shortest } else { 0 });

    let mut pieces = vec![Piece { sectors: whole.clone(), chapter: (0, track.name().into()) }];
    for (chapter, number) in chapters.iter().zip(1..) {
        let start = u64::from(units::nearest_sector(chapter.millis as f64 / 1000.0));
        let title = chapter.title.clone().unwrap_or_else(|| format!("Chapter {number}"));
        let last = pieces.len() - 1;
        if start >= pieces[last].sectors.start + shortest && start + MIN_TRACK_SECTORS <= whole.end
        {
            pieces[last].sectors.end = start;
            pieces.push(Piece { sectors: start..whole.end, chapter: (number, title) });
        } else if number == 1 && chapters.len() > 1 && track.start_sector().is_none() {
            pieces[0].chapter = (number, title);
        }
    }
    pieces
}

/// Cuts the pieces at these sectors, which are in rising order.
pub fn split(pieces: &mut Vec<Piece>, cuts: &[u64]) {
    let mut cuts = cuts.iter().copied().peekable();
    for mut piece in std::mem::take(pieces) {
        while let Some(cut) = cuts.next_if(|&cut| cut < piece.sectors.end) {
            if cut > piece.sectors.start {
                pieces.push(Piece { sectors: piece.sectors.start..cut, ..piece.clone() });
                piece.sectors.start = cut;
            }
        }
        pieces.push(piece);
    }
}

/// The parts of `whole`, which are one album even if it was on none.
pub fn tracks(mut whole: Track, pieces: &[Piece]) -> Vec<Track> {
    if pieces.len() < 2 {
        return vec![whole];
    }
    let name = whole.name().into_owned();
    whole.group = whole.group.take().or_else(|| {
        Some(whole.performer().map_or(name.clone(), |it| format!("{it} - {name}")).into())
    });
    whole.tags.set_if_absent(Field::Album, &name);

    let mut parts = Vec::new();
    for chapter in pieces.chunk_by(|a, b| a.chapter.0 == b.chapter.0) {
        for (piece, number) in chapter.iter().zip(1..) {
            let mut part = part_of(&whole, piece.sectors.clone());
            let title = match chapter.len() {
                1 => piece.chapter.1.clone(),
                _ => format!("{}, part {number}", piece.chapter.1),
            };
            part.tags.set_text(Field::Title, Some(title.into()));
            parts.push(part);
        }
    }
    parts
}

pub fn part_of(whole: &Track, sectors: Range<u64>) -> Track {
    let mut part = whole.clone();
    if let Some(location) = &mut part.location {
        location.start = Some(sectors.start.try_into().unwrap_or(u32::MAX));
    }
    part.measures.set_millis(Some(units::sectors_to_millis(sectors.end - sectors.start)));
    part
}

/// For each file, the sectors at which its parts start and end, in rising order.
pub struct KnownCuts(HashMap<FileKey, Vec<u64>>);

/// A file that has moved is still known by its audio.
#[derive(PartialEq, Eq, Hash)]
enum FileKey {
    Path(PathBuf),
    Audio { fingerprint: u32, bytes: u64 },
}

impl FileKey {
    fn all(track: &Track) -> impl Iterator<Item = Self> + use<> {
        let audio = track.measures.fingerprint.zip(track.bytes());
        let audio = audio.map(|(sound, bytes)| Self::Audio { fingerprint: sound.get(), bytes });
        track.path().map(|path| Self::Path(path.to_owned())).into_iter().chain(audio)
    }
}

impl KnownCuts {
    pub fn of<'a>(tracks: impl Iterator<Item = &'a Track>) -> Self {
        let mut cuts: HashMap<FileKey, Vec<u64>> = HashMap::default();
        for (track, part) in tracks.filter_map(|track| Some((track, track.part()?))) {
            for key in FileKey::all(track) {
                cuts.entry(key).or_default().extend([part.start, part.end]);
            }
        }
        cuts.values_mut().for_each(|cuts| cuts.sort_unstable());
        Self(cuts)
    }

    /// The cuts between the start and the end of `track`.
    pub fn within(&self, track: &Track) -> &[u64] {
        if self.0.is_empty() {
            return &[];
        }
        let Some(cuts) = FileKey::all(track).find_map(|key| self.0.get(&key)) else { return &[] };
        let sectors = sectors_of(track);
        let cuts = &cuts[..cuts.partition_point(|&cut| cut < sectors.end)];
        &cuts[cuts.partition_point(|&cut| cut <= sectors.start)..]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(chapters: &[(u64, &str)], shortest: u64, cuts: &[u64]) -> Vec<String> {
        let book = Track::for_test("path=/a.m4b|title=Tale|seconds=100");
        let chapters: Vec<_> =
            chapters.iter().map(|&(at, it)| Chapter::new(1000 * at, it)).collect();
        let mut pieces = of_chapters(&book, &chapters, shortest);
        split(&mut pieces, cuts);
        let parts = tracks(book, &pieces);
        parts.iter().map(|part| format!("{} {}", part.name(), part.whole_seconds())).collect()
    }

    #[test]
    fn every_second_is_in_one_part_with_the_name_of_its_chapter() {
        let chapters = [(0, "One"), (2, "Too short"), (40, ""), (99, "Too late"), (500, "Beyond")];
        assert_eq!(parts(&chapters, 0, &[]), ["One 40", "Chapter 3 60"]);
        assert_eq!(
            parts(&[(10, "One")], 0, &[3000]),
            ["Tale 10", "One, part 1 30", "One, part 2 60"]
        );
        assert_eq!(parts(&[], 0, &[3000]), ["Tale, part 1 40", "Tale, part 2 60"]);
    }

    #[test]
    fn chapters_are_joined_where_a_disc_could_not_number_them_all() {
        let chapters: Vec<_> = (0..10).map(|number| (10 * number, "A")).collect();
        assert_eq!(parts(&chapters, 45 * 75, &[]), ["A 50", "A 50"]);
    }
}
