//! Who is credited with a song, however the names are joined.

use std::sync::LazyLock;

use regex::Regex;

use super::pattern;
use crate::util::text::{fold, searchable};

/// The key of every spelling of "Various Artists".
pub const VARIOUS: &str = "variousartists";

/// The artist of an album whose tracks have several.
pub const VARIOUS_NAME: &str = "Various Artists";
const NO_ARTIST: &[&str] = &[
    "unknown",
    "unknownartist",
    "noartist",
    "unbekannt",
    "unbekannterinterpret",
    "unbekannterkunstler",
    "artisteinconnu",
    "artistadesconocido",
    "artistasconosciuto",
];
const MANY_ARTISTS: &[&str] = &[
    "various",
    "variousartists",
    "variousartist",
    "va",
    "compilation",
    "verschiedene",
    "verschiedeneinterpreten",
    "verschiedenekunstler",
    "diverse",
    "diverseinterpreten",
    "artistesdivers",
    "multiinterpretes",
    "varios",
    "variosartistas",
    "artistivari",
    "aavv",
    "vvaa",
];

/// What follows one of these is a guest, and the others join the names of one act.
static BEFORE_GUEST: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"[,;]| [(\[]?(?:feat\.?|ft\.?|featuring|with|vs\.?|meets|presents) | (?:feat|ft|vs)\.")
});
static WITHIN_ACT: LazyLock<Regex> = LazyLock::new(|| pattern(r" (?:and|e|y|und|et|x|\+) |&|/"));

#[derive(Debug)]
pub struct Credit {
    /// The act's own names come first.
    pub names: Vec<String>,
    act: usize,
    /// All names in one, for a band whose commas and "and" are not always written alike.
    pub words: String,
}

impl Credit {
    /// Returns `None` for a placeholder, such as "Unknown Artist".
    pub fn parse(text: &str) -> Option<Self> {
        artist_key(text).filter(|key| key != VARIOUS)?;
        let text = spelt_with_letters(without_channel_suffix(&searchable(text)));
        // A son is not his father with a guest.
        let text = text.replace(", jr", " jr").replace(", sr", " sr");
        let mut credit = Self { names: Vec::new(), act: 0, words: joined_words(&text) };
        for part in BEFORE_GUEST.split(&text) {
            // "AC/DC" is also spelt "AC-DC" and "ACDC".
            let is_one_name = part.trim().len() <= 5;
            let names: Vec<&str> =
                if is_one_name { vec![part] } else { WITHIN_ACT.split(part).collect() };
            let names =
                names.into_iter().map(str::trim).filter(|&name| !name.is_empty() && name != "the");
            credit.names.extend(names.map(|name| fold(name.strip_prefix("the ").unwrap_or(name))));
            if credit.act == 0 {
                credit.act = credit.names.len();
            }
        }
        (credit.act > 0).then_some(credit)
    }

    /// A name to sort by, such as `Tern, Ann`, in the order in which it is said.
    pub fn parse_sort_name(text: &str) -> Option<Self> {
        let turned = text.split(';').map(|name| match name.split_once(", ") {
            Some((last, first)) => format!("{first} {last}"),
            None => name.to_owned(),
        });
        Self::parse(&turned.collect::<Vec<_>>().join(";"))
    }

    pub fn shared_names(&self, other: &Self) -> usize {
        self.names.iter().filter(|name| other.names.contains(name)).count()
    }

    /// Whether each names someone whom the other lacks, as two recordings of one composer do.
    pub fn has_other_partners_than(&self, other: &Self) -> bool {
        let shared = self.shared_names(other);
        shared < self.names.len() && shared < other.names.len()
    }

    /// Whether only one is in Latin letters, so that nothing follows from their being unlike.
    pub fn has_other_script_than(&self, other: &Self) -> bool {
        let is_latin = |credit: &Self| credit.names[0].chars().any(|c| c.is_ascii_alphabetic());
        is_latin(self) != is_latin(other)
    }

    /// One credit may lack the other's guests or band, but "Ann & Bo" are not "Ann & Cy".
    pub fn is_same_act(&self, other: &Self) -> bool {
        let has_same_lead = self.names[0] == other.names[0];
        let [has_theirs, has_ours] = [self.has_act_of(other), other.has_act_of(self)];
        (has_theirs && has_ours) || (has_same_lead && (has_theirs || has_ours))
    }

    /// Whether this names all of the other's act, if only as guests.
    pub fn has_act_of(&self, other: &Self) -> bool {
        other.names[..other.act].iter().all(|name| self.names.contains(name))
    }
}

/// A key that all spellings of a name share; `None` for a placeholder.
pub fn artist_key(name: &str) -> Option<String> {
    let key = fold(name);
    if MANY_ARTISTS.contains(&key.as_str()) {
        return Some(VARIOUS.to_owned());
    }
    (!NO_ARTIST.contains(&key.as_str())).then_some(key)
}

/// The key of the first artist named, without guests or a leading "The".
pub fn lead_artist_key(name: &str) -> Option<String> {
    match Credit::parse(name) {
        Some(credit) => credit.names.into_iter().next(),
        None => artist_key(name),
    }
}

fn joined_words(text: &str) -> String {
    let words = text.split([' ', ',', '&', '+', '-']).filter(|word| !word.is_empty());
    let telling: Vec<&str> =
        words.filter(|word| !matches!(word.trim_matches('\''), "and" | "n" | "the")).collect();
    if telling.is_empty() { fold(text) } else { fold(&telling.join(" ")) }
}

/// YouTube names an artist by a channel: `Gulls - Topic`, or `TheGullsVEVO` without spaces.
fn without_channel_suffix(name: &str) -> &str {
    if let Some(joined) = name.strip_suffix("vevo").filter(|joined| joined.len() > 1) {
        return joined.strip_prefix("the").filter(|rest| rest.len() > 3).unwrap_or(joined);
    }
    [" - topic", " official"].iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(name)
}

/// `Ke$trel` and `P!pit` are also written with letters.
fn spelt_with_letters(name: &str) -> String {
    let followers = name.chars().skip(1).chain([' ']);
    let letters = name.chars().zip(followers).map(|pair| match pair {
        ('$', _) => 's',
        ('!', 'a'..='z') => 'i',
        (other, _) => other,
    });
    letters.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    #[test]
    fn guests_and_spellings_do_not_make_another_act() {
        for (a, b, is_same) in [
            ("Björn & the Terns", "Bjorn and The Terns,Ann", true),
            ("Gulls feat. Ann", "Gulls; Bo", true),
            ("Gulls, The", "The Gulls", true),
            ("AC/DC", "ACDC", true),
            ("Gulls - Topic", "The Gulls", true),
            ("TheGreyGullsVEVO", "Grey Gulls", true),
            ("Ke$trel & P!pit", "Kestrel and Pipit", true),
            ("Ann, Gulls", "Gulls ft. Ann", true),
            ("Bo", "Bo & The Auks", true),
            ("Ann & Bo", "Ann & Cy", false),
            ("Terns feat. Gulls", "Gulls", false),
            ("Gulls", "Gulls Tribute Band", false),
        ] {
            assert_eq!(
                Credit::parse(a).unwrap().is_same_act(&Credit::parse(b).unwrap()),
                is_same,
                "{a} and {b}"
            );
        }
    }

    #[test]
    fn the_leading_artist_has_no_guests_and_no_article() {
        for name in
            ["The Gulls", "Gulls feat. Tern", "Gulls ft.Tern", "Gulls & Tern", "gulls; Tern"]
        {
            assert_eq!(lead_artist_key(name).as_deref(), Some("gulls"), "{name}");
        }
        assert_eq!(lead_artist_key("AC/DC").as_deref(), Some("acdc"));
        assert_eq!(lead_artist_key("Bo Gull, Jr."), lead_artist_key("Bo Gull Jr"));
        assert_ne!(lead_artist_key("Bo Gull, Jr."), lead_artist_key("Bo Gull"));
    }
}
