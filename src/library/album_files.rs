//! What lies beside the audio of albums: covers, lyrics, cue sheets and the rest.

use std::fs;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::cue::renaming;
use super::file_names;
use super::names::{album_folders, album_key, without_disc};
use crate::audio::metadata::cover;
use crate::util::paths;
use crate::util::text::fold;
use crate::{Track, audio};

/// A folder with more audio files than this holds more than one album.
const MAX_FILES_OF_AN_ALBUM: usize = 40;
const LYRICS_EXTENSIONS: [&str; 2] = ["lrc", "txt"];
/// What systems leave in folders by themselves.
const SYSTEM_FILES: [&str; 2] = ["thumbs.db", "desktop.ini"];

/// The folders of some tracks, each read once.
pub struct AlbumFiles(HashMap<PathBuf, Folder>);

#[derive(Default)]
struct Folder {
    audio_files: usize,
    /// Sorted, as are the other lists.
    other_files: Vec<PathBuf>,
    pictures: Vec<PathBuf>,
    subfolders: Vec<PathBuf>,
    /// By their names without the extension, as [`renaming::stem_key`] gives them.
    lyrics: HashMap<String, Vec<PathBuf>>,
}

impl Folder {
    fn read(path: &Path) -> Self {
        let entries = fs::read_dir(path).into_iter().flatten().flatten();
        let mut entries: Vec<_> = entries.filter(|it| !is_clutter(&it.file_name())).collect();
        entries.sort_by_cached_key(fs::DirEntry::file_name);
        let mut folder = Self::default();
        for entry in entries {
            let path = entry.path();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folder.subfolders.push(path);
            } else if audio::has_audio_extension(&path) {
                folder.audio_files += 1;
            } else {
                folder.add_other(path);
            }
        }
        folder
    }

    fn add_other(&mut self, path: PathBuf) {
        match paths::extension(&path).as_str() {
            "jpg" | "jpeg" | "png" => self.pictures.push(path.clone()),
            extension if LYRICS_EXTENSIONS.contains(&extension) => {
                self.lyrics.entry(renaming::stem_key(&path)).or_default().push(path.clone());
            }
            _ => {}
        }
        self.other_files.push(path);
    }
}

fn is_clutter(name: &std::ffi::OsStr) -> bool {
    file_names::is_junk(name) || SYSTEM_FILES.iter().any(|it| name.eq_ignore_ascii_case(it))
}

impl AlbumFiles {
    pub fn read<'a>(tracks: impl Iterator<Item = &'a Track>) -> Self {
        let mut parents = HashSet::default();
        let firsts = tracks.filter_map(Track::file).filter(|file| parents.insert(file.parent()));
        let folders: HashSet<&Path> = firsts.flat_map(album_folders).collect();
        let folders: Vec<&Path> = folders.into_iter().collect();
        let read: Vec<_> =
            folders.par_iter().map(|&it| (it.to_owned(), Folder::read(it))).collect();
        Self(read.into_iter().collect())
    }

    /// The pictures that may be the cover of `album`, the likeliest first.
    pub fn covers(&self, album: &[Track]) -> Vec<PathBuf> {
        let title = album.first().and_then(Track::album).and_then(album_key);
        let mut found = Vec::new();
        for (path, is_own) in self.folders_of(album) {
            let Some(folder) = self.0.get(path) else { continue };
            let is_shared =
                !is_own && folder.audio_files > MAX_FILES_OF_AN_ALBUM.max(2 * album.len());
            let clues = Clues { title: title.as_deref(), is_own, is_shared };
            found.extend(clues.likely_covers(&folder.pictures));
            let scans = folder.subfolders.iter().filter(|it| is_own && holds_scans(it));
            found.extend(scans.flat_map(|it| clues.likely_covers(&Folder::read(it).pictures)));
        }
        found.retain(|it| {
            it.metadata().is_ok_and(|it| it.is_file() && it.len() <= cover::MAX_BYTES)
        });
        found
    }

    /// The folder of the album's first track, and that of its box, the more telling one first. Each
    /// comes with whether its name says that it is this album's. A desktop may hold one album too.
    fn folders_of<'a>(&self, album: &'a [Track]) -> Vec<(&'a Path, bool)> {
        let Some(first) = album.first() else { return Vec::new() };
        let title = first.album().and_then(album_key).filter(|title| !title.is_empty());
        let name =
            |folder: &Path| folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let has_title = |folder| title.as_ref().is_some_and(|it| has_words(&name(folder), it));
        match first.file().map(album_folders).unwrap_or_default()[..] {
            [folder] => vec![(folder, has_title(folder))],
            // Above `Tide CD1` may be the folder of the artist, and above a bare `CD1` it is not.
            [disc, above]
                if has_title(above) || without_disc(&name(disc)).as_deref() == Some("") =>
            {
                vec![(above, true), (disc, true)]
            }
            [disc, above] => vec![(disc, true), (above, false)],
            _ => Vec::new(),
        }
    }

    /// The files of lyrics that have the name of `file`, one of each kind.
    pub fn lyrics(&self, file: &Path) -> Vec<PathBuf> {
        let folder = file.parent().and_then(|folder| self.0.get(folder));
        let same_name = folder.and_then(|it| it.lyrics.get(&renaming::stem_key(file)));
        let of_kind = |kind| same_name?.iter().find(|it| paths::extension(it) == kind).cloned();
        LYRICS_EXTENSIONS.into_iter().filter_map(of_kind).collect()
    }

    /// Each cue sheet with the most bytes that its copy takes, by the folder and the stem of the
    /// first audio file that it is for.
    pub fn sheets(&self) -> HashMap<(PathBuf, String), (PathBuf, u64)> {
        let mut sheets = HashMap::default();
        for (path, folder) in &self.0 {
            for file in folder.other_files.iter().filter(|it| file_names::has_sheet_extension(it)) {
                let Ok(sheet) = renaming::SheetText::read(file) else { continue };
                for stem in sheet.stems().next().into_iter().chain([renaming::stem_key(file)]) {
                    sheets.entry((path.clone(), stem)).or_insert((file.clone(), sheet.max_bytes()));
                }
            }
        }
        sheets
    }

    /// All but the audio in the album's own folders, and in those of their subfolders that have none.
    pub fn other_files(&self, album: &[Track]) -> Vec<PathBuf> {
        let by_folder =
            album.chunk_by(|a, b| a.file().map(Path::parent) == b.file().map(Path::parent));
        let own = by_folder.flat_map(|it| self.folders_of(it)).filter(|(_, is_own)| *is_own);
        let folders: HashSet<&Path> = own.map(|(folder, _)| folder).collect();
        let mut files = Vec::new();
        for folder in folders.into_iter().filter_map(|it| self.0.get(it)) {
            files.extend_from_slice(&folder.other_files);
            let below = folder.subfolders.iter().filter(|it| !self.0.contains_key(*it));
            let below = below.map(|it| Folder::read(it)).filter(|it| it.audio_files == 0);
            files.extend(below.flat_map(|it| it.other_files));
        }
        files
    }
}

/// All names here are folded. The likeliest comes first.
const COVER_NAMES: [&str; 5] = ["cover", "front", "folder", "album", "albumart"];
const COVER_WORDS: [&str; 4] = ["front", "cover", "folder", "large"];
const OTHER_WORDS: [&str; 12] = [
    "back", "rear", "inlay", "inside", "tray", "booklet", "artist", "fanart", "logo", "banner",
    "spectr", "small",
];
const DISC_NAMES: [&str; 4] = ["cd", "disc", "cdart", "discart"];
const SCAN_FOLDERS: [&str; 7] = ["scans", "scan", "artwork", "art", "covers", "cover", "images"];

pub fn holds_scans(folder: &Path) -> bool {
    SCAN_FOLDERS.contains(&fold(&folder.file_name().unwrap_or_default().to_string_lossy()).as_str())
}

/// Whether some neighbouring words of `name` are the folded `title`. "Down" is not in "Downloads".
fn has_words(name: &str, title: &str) -> bool {
    let words: Vec<String> =
        name.split(|c: char| c.is_whitespace() || c.is_ascii_punctuation()).map(fold).collect();
    let mut runs =
        (0..words.len()).flat_map(|start| (start..words.len()).map(move |end| start..=end));
    !title.is_empty() && runs.any(|run| words[run].concat() == title)
}

pub struct Clues<'a> {
    /// The folded title of the album.
    pub title: Option<&'a str>,
    /// Whether the folder is known to hold only this album, or known to hold many.
    pub is_own: bool,
    pub is_shared: bool,
}

impl Clues<'_> {
    /// The likeliest first.
    pub fn likely_covers(&self, pictures: &[PathBuf]) -> Vec<PathBuf> {
        let mut ranked: Vec<_> =
            pictures.iter().filter_map(|it| Some((self.rank(it)?, it))).collect();
        ranked.sort();
        ranked.into_iter().map(|(_, picture)| picture.clone()).collect()
    }

    fn rank(&self, picture: &Path) -> Option<(usize, usize)> {
        let stem = picture.file_stem()?.to_string_lossy();
        let name = fold(&stem);
        if let Some(rank) = COVER_NAMES.iter().position(|it| *it == name) {
            return (!self.is_shared).then_some((0, rank));
        }
        // A title such as "Back Home" says nothing about what the picture shows.
        let title = self.title.filter(|title| has_words(&stem, title));
        let rest = title.map_or(name.clone(), |title| name.replacen(title, "", 1));
        let shows_something_else = OTHER_WORDS.iter().any(|word| rest.contains(word))
            || DISC_NAMES.contains(&rest.trim_end_matches(|c: char| c.is_ascii_digit()));
        let is_called_so = title.is_some_and(|title| name.ends_with(title) || title.len() > 5);
        if shows_something_else || !(self.is_own || is_called_so) {
            return None;
        }
        Some(match COVER_WORDS.iter().position(|word| rest.contains(word)) {
            Some(rank) => (1, rank),
            None => (2, usize::from(title.is_none())),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn covers(is_own: bool, names: &[&str]) -> String {
        let pictures: Vec<PathBuf> =
            names.iter().map(|name| format!("{name}.jpg").into()).collect();
        let covers =
            Clues { title: Some("backhome"), is_own, is_shared: false }.likely_covers(&pictures);
        covers
            .iter()
            .map(|it| it.with_extension("").display().to_string())
            .collect::<Vec<_>>()
            .join(", ")
    }

    #[test]
    fn the_front_comes_first_and_the_back_never() {
        let names = ["IMG_1", "Back Home", "Back Home - Back", "cd2", "Gulls - front", "Folder"];
        assert_eq!(covers(true, &names), "Folder, Gulls - front, Back Home, IMG_1");
        assert_eq!(covers(false, &names), "Folder, Back Home");
    }
}
