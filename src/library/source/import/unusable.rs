//! Entries of a player's library that cannot go onto a disc, and why.

use crate::Skipped;
use crate::audio::FileIssue;
use crate::error::advice;
use crate::library::ReadJob;
use crate::library::entry::Entry;
use crate::util::text::fold;

pub const STREAM: &str = "this is a stream, and its length is unknown";
pub const SUBSCRIPTION: &str = "the track is streamed from the cloud, and there is no file to burn";
pub const WITHDRAWN: &str = "the track has no name and no length, so it has been withdrawn";
const BOOKLET: &str = "a booklet is not a music track";

/// A song in the cloud, or a copy-protected one, is just what matching is for.
pub fn can_be_matched(reason: &str, job: &ReadJob) -> bool {
    may_have_own_copy(reason) && !job.sources.own_files.is_empty()
}

fn may_have_own_copy(reason: &str) -> bool {
    [SUBSCRIPTION, FileIssue::Protected.cause()].contains(&reason)
}

pub fn skip(entry: Entry, reason: &str) -> Skipped {
    Skipped {
        advice: may_have_own_copy(reason).then_some(advice::MATCH_OWN_COPY),
        ..entry.skip(reason)
    }
}

/// Judges by the `Kind` of iTunes, which is in the user's language.
pub fn by_kind(kind: &str) -> Option<&'static str> {
    let reasons = [
        ("video movie film видео фильм ビデオ ムービー 视频 影片", FileIssue::Video.cause()),
        ("applemusic", SUBSCRIPTION),
        ("stream flux поток ストリーム", STREAM),
        (
            "protected geschutzt protege protegid protett beveiligd skyddad chronion защищ 保護 保护",
            FileIssue::Protected.cause(),
        ),
        ("pdf", BOOKLET),
    ];
    // A library has few kinds, and nearly every entry is of one of these.
    if matches!(kind, "MPEG audio file" | "AAC audio file" | "Purchased AAC audio file") {
        return None;
    }
    let kind = fold(kind);
    reasons.into_iter().find(|(words, _)| names_any(&kind, words)).map(|(_, reason)| reason)
}

fn names_any(kind: &str, words: &str) -> bool {
    words.split(' ').any(|word| kind.contains(&fold(word)))
}
