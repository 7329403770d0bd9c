//! Chooses the covers, lyrics and cue sheets that go with whole albums, and says what stays behind.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};

use crate::audio::metadata::cover;
use crate::library::{AlbumFiles, stem_key};
use crate::medium::Unit;
use crate::model::{ExtraFile, are_of_one_album};
use crate::util::human::{count, number};
use crate::util::paths;
use crate::{Disc, Medium, Track, Warning};

/// Real lyrics have a few kilobytes. A larger text file of that name is something else.
const MAX_LYRICS_BYTES: u64 = 1 << 20;
const MAX_KINDS_NAMED: usize = 6;

/// The files beside some tracks. Only a medium of files takes any.
pub struct Extras {
    files: AlbumFiles,
    sheets: HashMap<(PathBuf, String), (PathBuf, u64)>,
}

impl Extras {
    pub fn beside(tracks: &[Track], medium: &Medium) -> Option<Self> {
        (medium.unit == Unit::Bytes).then(|| {
            let files = AlbumFiles::read(tracks.iter().filter(|track| track.group().is_some()));
            Self { sheets: files.sheets(), files }
        })
    }

    /// A converted track loses the picture in its tags, so that becomes a file if there is no other.
    pub fn cover(&self, album: &[Track]) -> Option<ExtraFile> {
        self.files.covers(album).into_iter().find_map(as_it_is).or_else(|| {
            let path = album.iter().find(|track| track.conversion().is_some())?.file()?;
            let (format, picture) = cover::in_tags(path)?;
            Some(ExtraFile {
                path: path.into(),
                bytes: picture.len() as u64,
                embedded: Some(format),
            })
        })
    }

    /// Lyrics and a cue sheet describe a whole file, and so no part that is cut from it.
    pub fn companions(&self, track: &Track) -> Vec<ExtraFile> {
        let Some(file) = track.file().filter(|_| track.start_sector().is_none()) else {
            return Vec::new();
        };
        let lyrics = self.files.lyrics(file).into_iter().filter_map(as_it_is);
        let folder = file.parent().unwrap_or(file).to_owned();
        let sheet = self.sheets.get(&(folder, stem_key(file))).cloned();
        let sheet = sheet.map(|(path, bytes)| ExtraFile { path, bytes, embedded: None });
        lyrics.filter(|it| it.bytes <= MAX_LYRICS_BYTES).chain(sheet).collect()
    }
}

fn as_it_is(path: PathBuf) -> Option<ExtraFile> {
    let bytes = path.metadata().ok().filter(|it| it.is_file())?.len();
    Some(ExtraFile { path, bytes, embedded: None })
}

/// Counts the files in the folders of these albums that go onto no disc.
pub fn left_behind(discs: &[Disc], medium: &Medium) -> Option<Warning> {
    if medium.unit != Unit::Bytes {
        return None;
    }
    let tracks = discs.iter().flat_map(|disc| &disc.tracks).filter(|it| it.group().is_some());
    let files = AlbumFiles::read(tracks.clone());
    let taken: HashSet<&Path> = tracks
        .flat_map(|track| track.extra_files().map(|it| it.path.as_path()).chain(track.path()))
        .collect();
    let albums = discs.iter().flat_map(|disc| disc.tracks.chunk_by(are_of_one_album));
    let mut left: Vec<PathBuf> = albums
        .filter(|album| album[0].group().is_some())
        .flat_map(|album| files.other_files(album))
        .filter(|file| !taken.contains(file.as_path()))
        .collect();
    left.sort();
    left.dedup();

    let example = left.first()?.display();
    let cause = match left.len() {
        1 => format!("of the albums' other files, one stays behind: {example}"),
        files => format!(
            "the albums have {} that stay behind ({}), such as {example}",
            count(files, "other file"),
            kinds(&left)
        ),
    };
    Some(Warning::new(None, cause).into_note())
}

/// `12 .log, 3 .pdf`
fn kinds(files: &[PathBuf]) -> String {
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for file in files {
        *counts.entry(paths::extension(file)).or_default() += 1;
    }
    let mut counts: Vec<_> = counts.into_iter().filter(|(kind, _)| !kind.is_empty()).collect();
    counts.sort_by_key(|&(_, files)| std::cmp::Reverse(files));
    counts.truncate(MAX_KINDS_NAMED);
    let others = files.len() - counts.iter().map(|(_, files)| files).sum::<usize>();
    let named = counts.iter().map(|(kind, files)| format!("{} .{kind}", number(*files)));
    let others = (others > 0).then(|| format!("{} of other kinds", number(others)));
    named.chain(others).collect::<Vec<_>>().join(", ")
}
