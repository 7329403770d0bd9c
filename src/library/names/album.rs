//! The spellings of an album's title, and of its folders, that mean the same.

use std::borrow::Cow;
use std::path::Path;
use std::sync::LazyLock;

use regex::Regex;
use unicode_normalization::UnicodeNormalization;

use crate::util::text::fold;

/// These lists hold folded keys.
const NO_ALBUM: &[&str] = &[
    "unknown",
    "unknownalbum",
    "albumunknown",
    "noalbum",
    "nonalbum",
    "nonalbumtrack",
    "nonalbumtracks",
    "standalonerecordings",
    "none",
    "null",
    "na",
    "notavailable",
    "unspecified",
    "unbekannt",
    "unbekanntesalbum",
    "inconnu",
    "albuminconnu",
    "desconocido",
    "albumdesconocido",
    "albumdesconhecido",
    "albumsconosciuto",
    "onbekendalbum",
    "okantalbum",
    "ukendtalbum",
    "ukjentalbum",
    "tuntematonalbumi",
    "nieznanyalbum",
    "неизвестныиальбом",
    "未知专辑",
    "未知專輯",
    "不明なアルハ\u{3099}ム",
];
const COMMON_TITLES: &[&str] = &[
    "greatesthits",
    "thegreatesthits",
    "bestof",
    "thebestof",
    "thebest",
    "theverybestof",
    "hits",
    "thehits",
    "live",
    "unplugged",
    "mtvunplugged",
    "anthology",
    "collection",
    "thecollection",
    "gold",
    "singles",
    "thesingles",
    "demo",
    "demos",
    "ep",
    "untitled",
    "rarities",
    "bsides",
    "greatesthitsvol1",
    "greatesthitsvol2",
    "greatesthitsi",
    "greatesthitsii",
];

/// `CD2`, `Disc 2 of 3`, `Disk Two`, `Disque II`, `Side B`, `2nd Disc`, `Bonus Disc`.
const DISC: &str = r"(?x:
    (?:bonus[\ _-]*)?(?:cd|dis[ck]|disque|disco|dvd|lp|side|диск|ディスク)
    (?: [\ ._\#:-]*[0-9]{1,3}(?:\ *(?:of|von|/|-)\ *[0-9]{1,3})?
      | [\ ._\#:-]+(?:one|two|three|four|five|six|seven|eight|nine|ten|[ivx]{1,4}|[a-d]) )
  | (?:1st|2nd|3rd|[4-9]th|first|second|third|bonus)[\ _-]*(?:cd|dis[ck]) )";

fn pattern(source: &str) -> Regex {
    super::pattern(&format!("(?i){source}"))
}

/// A disc marker with its subtitle: to the closing bracket, or to the end after a separator.
static MARKER: LazyLock<Regex> = LazyLock::new(|| {
    let end = r"(?-u:\b)";
    pattern(&format!(
        r"[(\[{{] *{DISC}(?:[^\pL\pN)\]}}][^)\]}}]*)?(?:[)\]}}](?: *[:–—-] .*)?|$)|[(\[] *[0-9]{{1,2}} *(?:of|/) *[0-9]{{1,2}} *[)\]]|[\W_]{DISC}(?: *[:–—-] .*|{end})|^{DISC}{end}"
    ))
});
static STARTS_WITH_MARKER: LazyLock<Regex> =
    LazyLock::new(|| pattern(&format!(r"^[(\[ ]*{DISC}(?:$|[\W_])")));
/// `Digital Media 01` or `12 Vinyl 02`: library managers name a disc's folder after its medium.
static MEDIUM: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"(?x) ^(?:(?:7|10|12|8cm)[\W_]*)?
        (?: digital[\ _]media | vinyl | shellac | cassette | tape | medium | minidisc | blu-?ray | hdcd | cd-r
          | (?:hybrid[\ _]|shm-)?sacd(?:\ \([a-z\ ]+\))? | dvd-(?:audio|video)
          | (?:enhanced|data|copy[\ _]control|blu-spec|shm|hq|xr)?[\ _-]?cd )
        [\ _.-]*[0-9]{1,2}(?:$|[\W_])",
    )
});

/// What tells one issue of an album from another: `[FLAC]`, `(2011 Remaster)`, `(1979)`.
static ISSUE: LazyLock<Regex> = LazyLock::new(|| {
    let word = r"(?:(?:19|20)[0-9]{2}|digital(?:ly)?|re-?master(?:ed)?|version|explicit|clean|flac|mp3|aac|alac|vinyl|web|v0|320|kbps|24[ -]?bit)";
    pattern(&format!(
        r"[(\[] *{word}(?:[ ,/-]+{word})* *[)\]]| - (?:[0-9]{{4}} )?remaster(?:ed)?(?: [0-9]{{4}})?$"
    ))
});

/// What names an edition with other tracks: `(Deluxe)`, `[25th Anniversary Edition]`, `- Expanded`.
static EDITION: LazyLock<Regex> = LazyLock::new(|| {
    let kind = r"(?:(?:super )?deluxe|expanded|bonus tracks?|(?:[0-9]+(?:st|nd|rd|th) )?anniversary|(?:special|limited|collector.?s|legacy|extended|japan(?:ese)?|tour|platinum|standard) (?:edition|version))";
    pattern(&format!(
        r"[(\[][^()\[\]]*{kind}[^()\[\]]*[)\]]| (?:[:–—-] )?{kind}(?: edition| version)?$"
    ))
});

/// A key that all discs and issues of an album share; `None` for a placeholder.
pub fn album_key(title: &str) -> Option<String> {
    let title = compatible(title);
    let whole = fold(&title);
    // Windows Media Player adds the time of the rip.
    let undated = whole.split(|c: char| c.is_ascii_digit()).next().filter(|start| start.len() > 10);
    if NO_ALBUM.contains(&undated.unwrap_or(&whole)) {
        return None;
    }
    let plain = ISSUE.replace_all(&title, " ");
    let plain = MARKER.replace_all(&plain, " ");
    Some(match plain {
        _ if plain == title => whole,
        _ => fold(&plain),
    })
}

/// A key that an album shares with its other editions; `None` for a placeholder.
pub fn key_of_all_editions(title: &str) -> Option<String> {
    album_key(&EDITION.replace_all(title, " "))
}

/// The folded words that name the edition, if the title has any.
pub fn edition(title: &str) -> Option<String> {
    EDITION
        .find(title)
        .map(|note| fold(note.as_str()).replace("edition", "").replace("version", ""))
}

/// The title without its disc marker, for showing.
pub fn plain_title(title: &str) -> String {
    let plain = MARKER.replace_all(title, "");
    match plain.trim_matches([' ', '-', '–', '—', ',', ':', '_']) {
        short if short.is_empty() || plain == title => title.to_owned(),
        short => short.replace("  ", " "),
    }
}

/// Whether many artists have an album with this key.
pub fn is_common_title(key: &str) -> bool {
    key.is_empty() || COMMON_TITLES.contains(&key)
}

/// For the folder of one disc, what is left of its name: empty for `CD1`, `Album` for `Album CD1`.
pub fn without_disc(folder_name: &str) -> Option<String> {
    let name = compatible(folder_name);
    if STARTS_WITH_MARKER.is_match(&name) || MEDIUM.is_match(&name) {
        return Some(String::new());
    }
    MARKER.is_match(&name).then(|| fold(&MARKER.replace_all(&name, " ")))
}

/// `text` with plain letters and digits in place of variants such as the full-width ones.
fn compatible(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.nfkc().collect::<String>().into() }
}

/// The folder of a file, and the one above it if that is only one disc's.
pub fn album_folders(file: &Path) -> Vec<&Path> {
    let Some(folder) = file.parent() else { return Vec::new() };
    let is_disc = without_disc(&folder.file_name().unwrap_or_default().to_string_lossy()).is_some();
    folder.ancestors().take(if is_disc { 2 } else { 1 }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn discs_and_issues_of_an_album_have_one_key() {
        for title in [
            "Tides (Disc 2)",
            "Tides [CD1]",
            "Tides - Disc 1",
            "ＴＩＤＥＳ",
            "Tides (2011 Remaster)",
        ] {
            assert_eq!(album_key(title).as_deref(), Some("tides"), "{title}");
        }
        assert_eq!(album_key("Unknown Album (12/3/2004 10:00)"), None);
        assert_ne!(album_key("Tides II"), album_key("Tides"));
    }

    #[test]
    fn disc_folders_are_known_by_name() {
        for name in ["CD1", "Disc Two", "Side B", "12 Vinyl 02", "Bonus Disc"] {
            assert_eq!(without_disc(name).as_deref(), Some(""), "{name}");
        }
        assert_eq!(without_disc("Tides CD2").as_deref(), Some("tides"));
        assert_eq!(without_disc("Discovery"), None);
    }

    #[test]
    fn editions_share_a_key_and_keep_their_own() {
        for title in [
            "Tides (Deluxe)",
            "Tides [25th Anniversary Edition]",
            "Tides - Expanded",
            "Tides Deluxe",
        ] {
            assert_eq!(key_of_all_editions(title).as_deref(), Some("tides"), "{title}");
            assert!(edition(title).is_some() && album_key(title) != album_key("Tides"), "{title}");
        }
        assert_eq!(key_of_all_editions("Deluxe").as_deref(), Some("deluxe"));
    }
}
