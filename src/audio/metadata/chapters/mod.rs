//! The chapters of a recording. They are read only for one that has to be cut.

mod matroska;
mod mp4;
mod text;

use std::path::Path;

use serde::{Deserialize, Serialize};

pub use self::text::add_named;
use super::{Probed, all_tags};
use crate::audio::container::window::Window;
use crate::model::tags;

/// The longest books have a few hundred.
pub const MAX_CHAPTERS: usize = 10_000;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Chapter {
    /// From the start of the file.
    pub millis: u64,
    pub title: Option<String>,
}

impl Chapter {
    pub fn new(millis: u64, title: &str) -> Self {
        Self { millis, title: tags::clean(title).map(Into::into) }
    }
}

/// In the order of their times. A file that cannot be read has none.
pub fn read(path: &Path) -> Vec<Chapter> {
    let Ok(mut file) = path.metadata().and_then(|it| Window::open(path, it.len())) else {
        return Vec::new();
    };
    let mut chapters = of_container(&mut file);
    if chapters.is_empty() {
        let mut probed = Probed::of(path, &mut file);
        chapters = all_tags(path, &mut file, &mut probed).chapters.finish();
    }
    chapters.sort_by_key(|chapter| chapter.millis);
    chapters.dedup_by_key(|chapter| chapter.millis);
    chapters
}

pub fn of_container(file: &mut Window) -> Vec<Chapter> {
    // An MP4 file may have both kinds, and its list holds no more than 255.
    let found = [mp4::of_text_track(file), mp4::of_list(file), matroska::chapters(file)];
    found.into_iter().rev().flatten().max_by_key(Vec::len).unwrap_or_default()
}

/// The chapters that a file's tags have named so far.
#[derive(Debug, Clone, Default)]
pub struct TaggedChapters {
    whole: Vec<Chapter>,
    /// ID3 gives each chapter an id, and may list those that count in a table of contents.
    with_ids: Vec<(Vec<u8>, Chapter)>,
    listed_ids: foldhash::HashSet<Vec<u8>>,
    /// Vorbis comments give the time and the title apart, each under the chapter's number.
    times: Vec<(u32, u64)>,
    titles: Vec<(u32, String)>,
}

impl TaggedChapters {
    pub fn add(&mut self, chapter: Chapter) {
        if self.whole.len() < MAX_CHAPTERS {
            self.whole.push(chapter);
        }
    }

    pub fn add_with_id(&mut self, id: &[u8], chapter: Chapter) {
        if self.with_ids.len() < MAX_CHAPTERS {
            self.with_ids.push((id.to_vec(), chapter));
        }
    }

    /// Takes an ID3 frame `CTOC`: its own id, flags, a count, and the ids that it lists.
    pub fn add_contents(&mut self, frame: &[u8]) {
        let after_id = frame.splitn(2, |&byte| byte == 0).nth(1).unwrap_or_default();
        let ids = after_id.get(2..).unwrap_or_default().split(|&byte| byte == 0);
        self.listed_ids.extend(ids.take(MAX_CHAPTERS).map(<[u8]>::to_vec));
    }

    pub fn finish(mut self) -> Vec<Chapter> {
        // A podcast also has such frames only to change its picture.
        let has_contents = self.with_ids.iter().any(|(id, _)| self.listed_ids.contains(id));
        let counted = self
            .with_ids
            .into_iter()
            .filter(|(id, _)| !has_contents || self.listed_ids.contains(id));
        self.whole.extend(counted.map(|(_, chapter)| chapter));
        let titles: foldhash::HashMap<u32, String> = self.titles.into_iter().collect();
        let title = |number| titles.get(&number).map_or("", String::as_str);
        let numbered = self.times.into_iter().map(|(it, millis)| Chapter::new(millis, title(it)));
        self.whole.extend(numbered);
        self.whole
    }
}
