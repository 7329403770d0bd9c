//! Whether a track of an earlier plan and one of the library can be the same.
//!
//! In doubt they are not: a song that is packed twice is a smaller harm than one that is lost.

use crate::Track;
use crate::util::paths;
use crate::util::text::fold;

/// Two rips or encodings of one recording differ in length by less than this.
const SAME_LENGTH_MILLIS: u64 = 2000;

/// Whether something speaks against two tracks being one, though some traits agree.
pub fn contradicts(old: &Track, new: &Track) -> bool {
    if differ(old.units(), new.units()) {
        return true;
    }
    if !old.is_music() && !new.is_music() {
        // A name alone is all that such rows have, and names repeat.
        return old.group() != new.group()
            || differ(old.bytes(), new.bytes())
            || differ(old.millis(), new.millis());
    }
    let same_audio = agree(old.measures.fingerprint, new.measures.fingerprint);
    let other_audio = differ(old.measures.fingerprint, new.measures.fingerprint);
    let same_size = agree(old.bytes(), new.bytes());
    let length_gap = old.millis().zip(new.millis()).map(|(old, new)| old.abs_diff(new));

    // The length of one file may have been estimated once and counted once.
    let is_untouched = same_size && !other_audio && old.title() == new.title();
    if length_gap > Some(SAME_LENGTH_MILLIS) && !is_untouched {
        return true;
    }
    if other_audio {
        // Only its names can show that this is another rip of the same song.
        return !has_same_names(old, new);
    }
    // Retagging leaves the length as it was, to the millisecond. Whole seconds agree by chance.
    let same_exact_length = length_gap == Some(0) && old.millis().is_some_and(|it| it % 1000 != 0);
    let is_known_by_sound = (same_audio && length_gap <= Some(1)) || same_exact_length;
    !is_known_by_sound && !same_size && !shares_a_name(old, new)
}

/// Whether the file that the library has can stand in for the one that was planned.
pub fn is_same_file(old: &Track, new: &Track) -> bool {
    let (Some(old_path), Some(new_path)) = (old.path(), new.path()) else {
        return old.bytes() == new.bytes() && new.path().is_some();
    };
    match (old.measures.fingerprint, new.measures.fingerprint) {
        (Some(old_audio), Some(new_audio)) => old_audio == new_audio,
        _ if old.bytes() == new.bytes() => true,
        _ => {
            agree(old.millis(), new.millis())
                && paths::extension(old_path) == paths::extension(new_path)
        }
    }
}

fn has_same_names(old: &Track, new: &Track) -> bool {
    agree(old.title().map(fold), new.title().map(fold))
        && !differ(old.artist().map(fold), new.artist().map(fold))
        && !differ(old.album().map(fold), new.album().map(fold))
}

/// A title in common, or else an artist and an album.
fn shares_a_name(old: &Track, new: &Track) -> bool {
    let same = |name: fn(&Track) -> Option<&str>| {
        agree(name(old), name(new)) || agree(name(old).map(fold), name(new).map(fold))
    };
    let same_length = agree(old.millis(), new.millis());
    same(Track::title) || (same(Track::artist) && same(Track::album) && same_length)
}

/// What is unknown on either side neither agrees nor differs.
fn agree<T: PartialEq>(old: Option<T>, new: Option<T>) -> bool {
    old.is_some() && old == new
}

fn differ<T: PartialEq>(old: Option<T>, new: Option<T>) -> bool {
    old.is_some() && new.is_some() && old != new
}
