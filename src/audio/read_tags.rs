//! The tags of a file, merged field by field.

use lofty::file::{TaggedFile, TaggedFileExt};
use lofty::tag::{Tag, TagType};
use symphonia::core::meta::StandardTag;

use super::stream::Stream;
use super::tags::{FIELDS, Field, Tags};

/// Each field comes from the first tag that has it: the format's own first, and ID3v1 last, since
/// it cuts text short.
pub fn of_file(file: &TaggedFile) -> Tags {
    let mut sources: Vec<&Tag> = file.tags().iter().collect();
    sources.sort_by_key(|tag| {
        (tag.tag_type() == TagType::Id3v1, tag.tag_type() != file.primary_tag_type())
    });
    let mut tags = Tags::default();
    for source in sources {
        for info in &FIELDS {
            for value in info.keys.iter().flat_map(|&key| source.get_strings(key)) {
                tags.offer(info.field, value);
            }
        }
    }
    tags
}

pub fn of_stream(stream: &mut Stream) -> Tags {
    let mut tags = Tags::default();
    for tag in stream.tags() {
        match tag {
            StandardTag::TrackTitle(value) => tags.offer(Field::Title, &value),
            StandardTag::Artist(value) => tags.offer(Field::Artist, &value),
            StandardTag::AlbumArtist(value) => tags.offer(Field::AlbumArtist, &value),
            StandardTag::Album(value) => tags.offer(Field::Album, &value),
            StandardTag::MusicBrainzAlbumId(value) => tags.offer(Field::ReleaseId, &value),
            StandardTag::CompilationFlag(true) => tags.offer(Field::Compilation, "1"),
            StandardTag::DiscNumber(disc) => tags.offer(Field::DiscNumber, &disc.to_string()),
            StandardTag::TrackNumber(place) => tags.offer(Field::TrackNumber, &place.to_string()),
            _ => {}
        }
    }
    tags
}
