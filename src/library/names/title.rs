//! A title without the notes that shops and taggers add to it.

use std::borrow::Cow;
use std::hash::Hash;
use std::sync::LazyLock;

use regex::Regex;

use super::{album_key, pattern};
use crate::util::number_words;
use crate::util::text::{fold, searchable};

/// Notes that name no other recording. They are matched in lower case, without accents.
const IDLE_NOTE: &str = r#"(?x) ^(?:
    (?:feat|ft|featuring|with|w/|duet\ with|prod)[.\ ].*
  | from\ (?:the\ )?(?:".*|'.*|.*(?:soundtrack|motion\ picture|film|movie|series|musical).*)
  | (?: \W* (?: (?:19|20)[0-9]{2} | [0-9]+(?:st|nd|rd|th) | 24.?bit | digital(?:ly)? | re-?master(?:ed|s|izad[oa])?
      | version | album | lp | original | explicit | clean | mono | stereo | bonus | track | deluxe | edition
      | anniversary | expanded | reissue | studio | hd | hq | 4k | official | audio | video | music | lyrics?
      | visuali[sz]er ) )+ \W*
  | original\ mix | (?:19|20)[0-9]{2}\ (?:stereo\ )?mix
)$"#;
/// Notes that may name the album's recording or a shorter one.
const EDIT_NOTE: &str = r#"^(?:single|radio|7"|7 inch|edit|version|mix|mono|stereo|re-?master(?:ed)?|[0-9]{4}|[ /;,-])+$"#;
/// Notes that name another recording. Any other note is taken for a subtitle.
const VERSION_NOTE: &str = r"(?x) [0-9] | \bi$ | \b(?: [ivx]{2,} | [vx] | mix(?:es)? | remix\w* | rmx | dub | version | edit | cut | take | acoustic
  | instrumental | inst | demo | karaoke | reprise | cover | session | rehearsal | outtake | alternat\w+ | extended
  | a\ ?cap+el+a | re-?record\w* | rework\w* | redux | revisited | slowed | sped | part | pt | intro | outro | interlude
  | piano | orchestral | stripped | commentary | medley | vip | bootleg | continued | backing | playback )\b";
/// An album of such versions, whose tracks need not say so themselves.
const VERSION_ALBUM: &str =
    r"\b(instrumental|demo|karaoke|remix|acoustic|outtake|a ?cap+el+a)(?:s|es|ed)?\b";
/// However it is worded, and whoever did it.
const REMASTER_NOTE: &str = r"\bre-?master(?:ed|ing|s|izad[oa]|ise)?\b";
const LIVE: &str =
    r"\b(?:live|unplugged|ao vivo|en vivo|en directo|dal vivo|en concert|in concert)\b";
/// "Live Through This" is no concert.
const LIVE_ALBUM: &str = r"(?x) \b(?:unplugged|ao\ vivo|en\ vivo|en\ directo|dal\ vivo|in\ concert)\b
  | \blive\ (?:at|in|from|on)\b | \blive\W*(?:[0-9]{4}\W*)?$ | [(\[]\ ?live\b | (?:^|[-:,!]\ ?)live(?:\W*$|\ ?[-:(\[!'0-9])";
/// After one of these, "live" is a verb.
const LIVE_AS_A_VERB: &str =
    r"\b(?:to|i|we|you|they|and|let|long|only|will|can|must|shall|lives?) live\W*$";
/// A song that was recorded again, and is told from the first by its year.
const YEAR_NOTE: &str = r"^(?:19|20)[0-9]{2} (?:version|recording)$";
/// The name of a musical key with its sign, such as `c#`. In `no#5` the sign stands for "number".
const SHARP: &str = r"\b([a-g]) ?#(\D|$)";
const GUESTS: &str = r" (?:feat\.?|ft\.|featuring) .*";

struct Patterns {
    idle: Regex,
    edit: Regex,
    version: Regex,
    version_album: Regex,
    remaster: Regex,
    live: Regex,
    live_album: Regex,
    live_as_a_verb: Regex,
    guests: Regex,
    year: Regex,
    sharp: Regex,
}

static PATTERNS: LazyLock<Patterns> = LazyLock::new(|| Patterns {
    idle: pattern(IDLE_NOTE),
    edit: pattern(EDIT_NOTE),
    version: pattern(VERSION_NOTE),
    version_album: pattern(VERSION_ALBUM),
    remaster: pattern(REMASTER_NOTE),
    live: pattern(LIVE),
    live_album: pattern(LIVE_ALBUM),
    live_as_a_verb: pattern(LIVE_AS_A_VERB),
    guests: pattern(GUESTS),
    year: pattern(YEAR_NOTE),
    sharp: pattern(SHARP),
});

/// Whether the swearing was taken out, where a note says so.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Lyrics {
    Clean,
    Explicit,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Title {
    /// The words before any note, with their punctuation.
    pub spelling: String,
    /// The words before any note, without punctuation.
    pub main: String,
    /// Those and the words of the subtitles and versions.
    pub key: String,
    /// The words of each note that names another recording, such as a remix.
    pub version: String,
    /// What a note of a live recording says besides, such as the place.
    pub live: Option<String>,
    /// A note says that this may be shorter than the album's recording, or newer.
    pub is_edit: bool,
    pub lyrics: Option<Lyrics>,
    /// The key of the title's other half, where it is given in two scripts.
    pub in_other_script: Option<String>,
    /// For `Loon: Study`, the keys of both halves, since the first may be the composer.
    pub around_colon: Option<(String, String)>,
}

/// A name, and then each of its notes in brackets or after a dash.
fn pieces(text: &str) -> impl Iterator<Item = &str> {
    let pieces = text.split(['(', ')', '[', ']']).flat_map(|piece| piece.split(" - "));
    pieces.map(str::trim).filter(|piece| !piece.is_empty())
}

/// Comparing overlooks punctuation, and "Prelude in C♯" is not "Prelude in C".
fn with_signs_spelt_out(text: String) -> String {
    if !text.contains(['#', '♯', '♭', '+']) {
        return text;
    }
    let text = text
        .replace('♯', " sharp ")
        .replace('♭', " flat ")
        .replace(" + ", " and ")
        .replace('+', " plus ");
    PATTERNS.sharp.replace_all(&text, "$1 sharp $2").into_owned()
}

fn is_latin(text: &str) -> bool {
    !text.contains(|c: char| c.is_alphabetic() && !c.is_ascii())
}

/// The two halves of a title such as `(Don't Fear) The Tide`.
fn split_opening_note(text: &str) -> Option<(&str, &str)> {
    let (note, rest) = text.strip_prefix(['(', '['])?.split_once([')', ']'])?;
    let rest = rest.strip_prefix(' ')?;
    rest.starts_with(char::is_alphanumeric).then_some((note.trim(), rest))
}

fn lyrics_in(note: &str) -> Option<Lyrics> {
    match note.trim_end_matches(" version").trim_end_matches(" album").trim_end_matches(" edit") {
        "clean" | "edited" | "censored" => Some(Lyrics::Clean),
        "explicit" | "dirty" | "uncensored" => Some(Lyrics::Explicit),
        _ => None,
    }
}

impl Title {
    pub fn parse(text: &str) -> Self {
        let text = with_signs_spelt_out(searchable(text));
        let (opening, text) = split_opening_note(&text).unwrap_or(("", &text));
        let mut pieces = pieces(text);
        let name = pieces.next().unwrap_or(text);
        let name =
            if name.contains(" f") { PATTERNS.guests.replace(name, "") } else { name.into() };
        let mut title = Self { main: fold(&spelt_out(&name)), ..Self::default() };
        let mut words = name.clone().into_owned();
        if !opening.is_empty() && title.read_note(opening) {
            words = format!("{opening} {words}");
        }
        for note in pieces {
            if title.read_note(note) {
                words = words + " " + without_filler(note);
                if is_latin(note) != is_latin(&name) && title.version.is_empty() {
                    title.in_other_script = Some(fold(&spelt_out(note)));
                }
            }
        }
        title.key = if words == name { title.main.clone() } else { fold(&spelt_out(&words)) };
        title.around_colon =
            words.split_once(": ").map(|(before, after)| (fold(before), fold(&spelt_out(after))));
        Self { spelling: name.into_owned(), ..title }
    }

    /// The keys under which the title may be asked for.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        let main = Some(&self.main).filter(|&main| *main != self.key);
        let work = self.around_colon.as_ref().map(|(_, work)| work);
        [Some(&self.key), main, self.in_other_script.as_ref(), work]
            .into_iter()
            .flatten()
            .map(String::as_str)
    }

    /// Equal for two titles exactly if nothing in them speaks of different recordings.
    pub fn recording(&self) -> impl Hash {
        (&self.key, &self.live, self.is_edit, self.lyrics)
    }

    /// Returns true if the note is a part of the title.
    fn read_note(&mut self, note: &str) -> bool {
        // "(I Just Want to) Live" is part of a title, and "Live at Leeds" a note.
        let live = PATTERNS.live.find(note);
        if let Some(lyrics) = lyrics_in(note) {
            self.lyrics = Some(lyrics);
        } else if live.is_some_and(|live| note[..live.start()].split_whitespace().count() <= 1) {
            let rest = PATTERNS.live.replace(note, "");
            let rest = rest.split(['/', ';']).next().unwrap_or_default();
            let says_more = !PATTERNS.idle.is_match(rest) && rest.contains(char::is_alphanumeric);
            self.live = Some(if says_more { fold(rest) } else { String::new() });
        } else if PATTERNS.idle.is_match(note) {
            self.is_edit |= PATTERNS.year.is_match(note);
        } else if PATTERNS.edit.is_match(note) {
            self.is_edit = true;
        } else if !is_remaster_note(note) {
            if PATTERNS.version.is_match(note) {
                self.version += &fold(&spelt_out(without_filler(note)));
            }
            return true;
        }
        false
    }
}

/// `2003 Bo Petrel Remastering` is one, and `Tern Remix / Remastered` is not.
fn is_remaster_note(note: &str) -> bool {
    let is_plain = |word: &&str| *word != "version" && !word.contains(|c: char| c.is_ascii_digit());
    PATTERNS.remaster.is_match(note)
        && !note.split_whitespace().filter(is_plain).any(|word| PATTERNS.version.is_match(word))
}

/// Gives `Pt. II` and `Part 2` one spelling, and also `'n'` and `and`.
fn spelt_out(text: &str) -> String {
    let mut words: Vec<Cow<str>> = Vec::new();
    for word in text.split(' ') {
        let is_counted = words.last().is_some_and(|last| matches!(&**last, "part" | "volume"));
        let number =
            is_counted.then(|| number_words::value(word.trim_end_matches([',', '.', ':'])));
        words.push(match (word, number.flatten()) {
            (_, Some(number)) => number.to_string().into(),
            ("pt" | "pt.", _) => "part".into(),
            ("vol" | "vol.", _) => "volume".into(),
            ("n'" | "'n'" | "'n" | "n", _) => "and".into(),
            _ => word.into(),
        });
    }
    words.join(" ")
}

/// `Acoustic Version` and `Acoustic` name one recording.
fn without_filler(note: &str) -> &str {
    note.strip_suffix(" version").or(note.strip_suffix(" ver.")).unwrap_or(note)
}

/// What an album's title says about its tracks.
#[derive(Debug, Clone)]
pub struct Album {
    /// A key that all discs and issues share.
    pub key: String,
    /// Without any note, such as `(Deluxe Edition)`.
    pub main: String,
    pub is_live: bool,
    /// Such as `instrumental` or `demo`.
    pub version: Option<String>,
    pub lyrics: Option<Lyrics>,
}

impl Album {
    /// Returns `None` for a placeholder.
    pub fn parse(title: &str) -> Option<Self> {
        let text = searchable(title);
        Some(Self {
            key: album_key(title)?,
            main: fold(pieces(&text).next().unwrap_or(&text)),
            is_live: PATTERNS.live_album.is_match(&text)
                && !PATTERNS.live_as_a_verb.is_match(&text),
            version: PATTERNS.version_album.captures(&text).map(|found| found[1].to_owned()),
            lyrics: pieces(&text).skip(1).find_map(lyrics_in),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    #[test]
    fn idle_notes_do_not_count() {
        for text in [
            "Don’t Wait - 2011 Remaster",
            "DONT WAIT (Remastered 2009) [Explicit]",
            "Don't Wait (feat. Ann)",
            "Don't Wait ft. Ann",
            "Don't Wait - From \"Tides\"",
            "Don't Wait (Album Version)",
            "Don't Wait - 2003 Bo Petrel Remastering",
            "Don't Wait (Official Music Video)",
        ] {
            assert_eq!(Title::parse(text).key, "dontwait", "{text}");
        }
    }

    #[test]
    fn one_recording_may_be_written_in_several_ways() {
        for (one, other) in [
            ("Tide, Pt. 2", "Tide (Part 2)"),
            ("Tide, Pt. 2", "Tide (Part II)"),
            ("Tide - Part Two", "Tide Pt II"),
            ("Tide, Vol. IV: Ebb", "Tide Volume 4 - Ebb"),
            ("(I Can't Stop the) Tide", "I Can't Stop the Tide"),
            ("[Remastered] Tide", "Tide"),
            ("Tide (Acoustic)", "Tide - Acoustic Version"),
            ("Tide [Instrumental Ver.]", "Tide (Instrumental)"),
        ] {
            assert_eq!(Title::parse(one).key, Title::parse(other).key, "{one}");
        }
        assert_ne!(Title::parse("Tide, Pt. I").key, Title::parse("Tide, Pt. II").key);
        assert_ne!(Title::parse("Tide (Spanish Version)").version, "");
    }

    #[test]
    fn other_recordings_are_told_apart() {
        for text in [
            "Dusk (Tern Remix)",
            "Dusk - Acoustic Version",
            "Dusk (Instrumental)",
            "Dusk - Demo",
            "Dusk (Part 2)",
            "Dusk (Karaoke Version)",
            "Dusk (Reprise)",
            "Dusk (Taylor's Version)",
        ] {
            assert_ne!(Title::parse(text).version, "", "{text}");
        }
        assert_eq!(Title::parse("Dusk - Live").live.as_deref(), Some(""));
        assert_eq!(Title::parse("Dusk [Live at the Pier]").live.as_deref(), Some("atthepier"));
        assert!(Title::parse("Dusk - Radio Edit").is_edit);
    }

    #[test]
    fn a_live_album_says_so() {
        assert_eq!(
            [
                "Live at the Pier",
                "Tides (Live)",
                "Live",
                "MTV Unplugged",
                "Gulls Live",
                "Live Through This",
                "How to Live"
            ]
            .map(|title| Album::parse(title).unwrap().is_live),
            [true, true, true, true, true, false, false]
        );
    }

    #[test]
    fn a_sharp_or_a_flat_makes_another_title() {
        let key = |text| Title::parse(text).key;
        assert_ne!(key("Prelude in C# minor"), key("Prelude in C minor"));
        assert_ne!(key("Etude in E♭"), key("Etude in E"));
        assert_eq!(key("Prelude in C# minor"), key("prelude in c♯ minor"));
        assert_eq!(key("Prelude in C#"), key("Prelude in C-sharp"));
        assert_eq!(key("Dream #9"), key("Dream 9"));
    }
}
