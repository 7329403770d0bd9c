//! Recognises sources that have an order of their own, which a mix would destroy.

use crate::library::spoken;
use crate::{Track, library};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum SourceKind {
    Album,
    Book,
    Playlist,
}

impl SourceKind {
    /// `is_matched` says whether the tracks were looked up for a list of songs.
    pub fn of(tracks: &[Track], is_matched: bool) -> Option<Self> {
        let first = tracks.first().filter(|track| track.is_music())?;
        let is_spoken = |track: &Track| spoken::verdicts(std::slice::from_ref(track)) == [true];
        let is_in_list = |name: &str| {
            tracks.iter().all(|track| track.tags.playlists().iter().any(|it| &*it.name == name))
        };
        if tracks.len() < 2 {
            None
        } else if tracks.iter().all(is_spoken) || are_numbered_files(tracks) {
            Some(Self::Book)
        } else if first.group().is_some() && tracks.iter().all(|it| it.group() == first.group()) {
            Some(Self::Album)
        } else if is_matched || first.tags.playlists().iter().any(|list| is_in_list(&list.name)) {
            Some(Self::Playlist)
        } else {
            None
        }
    }
}

/// Files with no tags and a number in each name, as a ripped audiobook has them.
fn are_numbered_files(tracks: &[Track]) -> bool {
    let folder = |track: &Track| {
        track.path().and_then(|it| library::album_folders(it).pop().map(std::path::Path::to_owned))
    };
    let first = tracks.first().and_then(folder);
    tracks.iter().all(|track| {
        track.measures.are_from_file
            && track.tags.is_nameless()
            && crate::util::natural::has_number(&track.name())
            && folder(track) == first
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_album_and_a_book_are_told_from_a_library() {
        let kind = |tracks: [&str; 2]| {
            SourceKind::of(&tracks.map(|it| Track::for_test(&format!("artist=A|{it}"))), false)
        };
        assert_eq!(kind(["group=a", "group=a"]), Some(SourceKind::Album));
        assert_eq!(kind(["genre=Audiobook", "path=/a.m4b"]), Some(SourceKind::Book));
        assert_eq!(kind(["group=a", "group=b|genre=Podcast"]), None);
    }
}
