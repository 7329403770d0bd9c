//! Whether a track of an earlier plan and one of the library can be the same.
//!
//! In doubt they are not: a song that is packed twice is a smaller harm than one that is lost.

use crate::Track;
use crate::util::paths;
use crate::util::text::fold;

/// Two rips or encodings of one recording differ in length by less than this.
const SAME_LENGTH_MILLIS: u64 = 2000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Same,
    Different,
}

type Rule = (fn(&Track, &Track) -> bool, Verdict);

/// The first rule that applies decides. Where none does, the tracks are different.
const RULES: &[Rule] = &[
    (differ_in_size_column, Verdict::Different),
    (are_unequal_rows, Verdict::Different),
    (are_rows, Verdict::Same),
    (differ_in_length, Verdict::Different),
    (are_two_rips_of_one_song, Verdict::Same),
    (differ_in_audio, Verdict::Different),
    (sound_the_same, Verdict::Same),
    (have_same_bytes, Verdict::Same),
    (shares_a_name, Verdict::Same),
];

/// Whether something speaks against two tracks being one, though some traits agree.
pub fn contradicts(old: &Track, new: &Track) -> bool {
    RULES
        .iter()
        .find(|(applies, _)| applies(old, new))
        .is_none_or(|&(_, verdict)| verdict == Verdict::Different)
}

fn differ_in_size_column(old: &Track, new: &Track) -> bool {
    differ(old.units(), new.units())
}

fn are_rows(old: &Track, new: &Track) -> bool {
    !old.is_music() && !new.is_music()
}

/// A name alone is all that such rows have, and names repeat.
fn are_unequal_rows(old: &Track, new: &Track) -> bool {
    are_rows(old, new)
        && (old.group() != new.group()
            || differ(old.bytes(), new.bytes())
            || differ(old.millis(), new.millis()))
}

/// The length of an untouched file may have been estimated once and counted once.
fn differ_in_length(old: &Track, new: &Track) -> bool {
    let is_untouched =
        have_same_bytes(old, new) && !differ_in_audio(old, new) && old.title() == new.title();
    length_gap(old, new) > Some(SAME_LENGTH_MILLIS) && !is_untouched
}

fn are_two_rips_of_one_song(old: &Track, new: &Track) -> bool {
    differ_in_audio(old, new) && has_same_names(old, new)
}

fn differ_in_audio(old: &Track, new: &Track) -> bool {
    differ(old.measures.fingerprint, new.measures.fingerprint)
}

/// Retagging leaves the length as it was, to the millisecond. Whole seconds agree by chance.
fn sound_the_same(old: &Track, new: &Track) -> bool {
    let gap = length_gap(old, new);
    (agree(old.measures.fingerprint, new.measures.fingerprint) && gap <= Some(1))
        || (gap == Some(0) && old.millis().is_some_and(|millis| millis % 1000 != 0))
}

fn have_same_bytes(old: &Track, new: &Track) -> bool {
    agree(old.bytes(), new.bytes())
}

fn length_gap(old: &Track, new: &Track) -> Option<u64> {
    Some(old.millis()?.abs_diff(new.millis()?))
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
    let same_length = agree(old.millis(), new.millis());
    same_name(old, new, Track::title)
        || (same_name(old, new, Track::artist) && same_name(old, new, Track::album) && same_length)
}

fn same_name(old: &Track, new: &Track, name: fn(&Track) -> Option<&str>) -> bool {
    agree(name(old), name(new)) || agree(name(old).map(fold), name(new).map(fold))
}

/// What is unknown on either side neither agrees nor differs.
fn agree<T: PartialEq>(old: Option<T>, new: Option<T>) -> bool {
    old.is_some() && old == new
}

fn differ<T: PartialEq>(old: Option<T>, new: Option<T>) -> bool {
    old.is_some() && new.is_some() && old != new
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_decides_its_own_case() {
        let cases = [
            ("title=A|size=1", "title=A|size=2"),
            ("title=A|group=x", "title=A|group=y"),
            ("title=A", "title=B"),
            ("artist=X|title=A|seconds=10", "artist=X|title=A|seconds=13"),
            ("artist=X|title=A|fingerprint=1", "artist=x|title=a|fingerprint=2"),
            ("artist=X|title=A|fingerprint=1", "artist=Y|title=A|fingerprint=2"),
            ("artist=X|seconds=10.5", "artist=Y|seconds=10.5"),
            ("artist=X|bytes=9", "artist=Y|bytes=9"),
            ("artist=X|title=Été", "artist=Y|title=ete"),
        ];
        assert_eq!(cases.len(), RULES.len());
        for (index, (old, new)) in cases.into_iter().enumerate() {
            let [old, new] = [old, new].map(Track::for_test);
            assert_eq!(RULES.iter().position(|(applies, _)| applies(&old, &new)), Some(index));
            assert_eq!(contradicts(&old, &new), [0, 1, 3, 5].contains(&index));
        }
    }

    #[test]
    fn whole_seconds_alone_prove_nothing() {
        let [old, new] = ["artist=X|seconds=10", "artist=Y|seconds=10"].map(Track::for_test);
        assert!(contradicts(&old, &new));
    }
}
