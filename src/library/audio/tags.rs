//! The tags of a file, merged field by field.

use lofty::file::{TaggedFile, TaggedFileExt};
use lofty::tag::{Accessor, ItemKey, Tag, TagType};
use serde::{Deserialize, Serialize};
use symphonia::core::meta::StandardTag;

use super::stream::Stream;
use crate::library::Clues;
use crate::util::text::{Text, clip, tidy};

/// Longer text is cut. No real title comes near, and a damaged tag can claim megabytes.
const LONGEST: usize = 4096;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Tags {
    pub title: Option<Text>,
    pub artist: Option<Text>,
    pub album_artist: Option<Text>,
    pub album: Option<Text>,
    pub clues: Clues,
}

impl Tags {
    /// Each field comes from the first tag that has it: the format's own first, and ID3v1 last,
    /// since it cuts text short.
    pub fn of(file: &TaggedFile) -> Self {
        let mut tags: Vec<&Tag> = file.tags().iter().collect();
        tags.sort_by_key(|tag| {
            (tag.tag_type() == TagType::Id3v1, tag.tag_type() != file.primary_tag_type())
        });
        let text = |key: ItemKey| tags.iter().flat_map(|tag| tag.get_strings(key)).find_map(clean);
        let number = |get: fn(&Tag) -> Option<u32>| {
            tags.iter().find_map(|tag| get(tag)?.try_into().ok().filter(|&number| number > 0))
        };
        Self {
            title: text(ItemKey::TrackTitle),
            artist: text(ItemKey::TrackArtist),
            album_artist: text(ItemKey::AlbumArtist),
            album: text(ItemKey::AlbumTitle),
            clues: Clues {
                release_id: text(ItemKey::MusicBrainzReleaseId),
                compilation: text(ItemKey::FlagCompilation)
                    .is_some_and(|flag| Clues::is_yes(&flag)),
                disc: number(Tag::disk),
                number: number(Tag::track),
            },
        }
    }

    pub fn of_stream(stream: &mut Stream) -> Self {
        let mut tags = Self::default();
        // Backwards, so that the first of several values stays.
        for tag in stream.tags().iter().rev() {
            match tag {
                StandardTag::TrackTitle(value) => tags.title = clean(value),
                StandardTag::Artist(value) => tags.artist = clean(value),
                StandardTag::AlbumArtist(value) => tags.album_artist = clean(value),
                StandardTag::Album(value) => tags.album = clean(value),
                StandardTag::MusicBrainzAlbumId(value) => tags.clues.release_id = clean(value),
                StandardTag::CompilationFlag(flag) => tags.clues.compilation = *flag,
                StandardTag::DiscNumber(disc) => tags.clues.disc = (*disc).try_into().ok(),
                StandardTag::TrackNumber(number) => tags.clues.number = (*number).try_into().ok(),
                _ => {}
            }
        }
        tags
    }

    pub fn is_empty(&self) -> bool {
        self.title.is_none() && self.artist.is_none() && self.album.is_none()
    }
}

fn clean(text: &str) -> Option<Text> {
    tidy(clip(text, LONGEST)).map(Text::from)
}
