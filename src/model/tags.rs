//! The tags of a track, and the one table that describes their fields.
//!
//! Files, tables, JSON and queries all go by [`FIELDS`], so a new field is a variant and a row.

use std::borrow::Cow;
use std::num::NonZeroU16;
use std::sync::Arc;

use compact_str::CompactString;
use foldhash::HashSet;
use serde::{Deserialize, Serialize};

use crate::util::text::{Text, TextPool, breaks_line, clip, tidy};

/// Longer text is cut. No real title comes near, and a damaged tag can claim megabytes.
pub const MAX_TEXT_CHARS: usize = 4096;

/// What stands between the values of a field that has several.
pub const VALUE_SEPARATOR: &str = "; ";

/// The columns of a table follow this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Field {
    Title,
    Artist,
    AlbumArtist,
    Album,
    Composer,
    Genre,
    Format,
    ReleaseId,
    Year,
    Rating,
    Plays,
    Bpm,
    DiscNumber,
    TrackNumber,
    Compilation,
    PreEmphasis,
    Spoken,
    Id,
    Added,
    Isrc,
    ArtistSort,
    TrackGain,
    TrackPeak,
    AlbumGain,
    AlbumPeak,
}

/// Where [`Tags`] keeps a field. A million tracks cannot each have room for all of them.
#[derive(Clone, Copy)]
enum Slot {
    Title,
    Text(usize),
    Number(usize),
    Rare,
}

impl Field {
    fn slot(self) -> Slot {
        match self {
            Self::Title => Slot::Title,
            Self::Artist => Slot::Text(0),
            Self::AlbumArtist => Slot::Text(1),
            Self::Album => Slot::Text(2),
            Self::Genre => Slot::Text(3),
            Self::Year => Slot::Number(0),
            Self::Rating => Slot::Number(1),
            Self::DiscNumber => Slot::Number(2),
            Self::TrackNumber => Slot::Number(3),
            _ => Slot::Rare,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FieldKind {
    Text,
    /// The year of a date in any common form.
    Year,
    /// From 0 to 5.
    Stars,
    /// A number from 0 up.
    Count,
    /// A number above 0, perhaps followed by a total, as in `3/12`.
    Positive,
    /// The same, or a place on a side or a disc, as in `B2` and `2.1`.
    TrackNumber,
    /// 1 if it is set.
    Flag,
}

/// Where a field shows.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// In every scan and plan, and in queries.
    Name,
    /// In scans and queries, and in a plan where it is known.
    Detail,
    /// Needed to play the track right, so it is written wherever it is set.
    Playback,
    /// Written wherever it is set, for scripts.
    Carried,
    /// It goes into the tag of a converted track, and so into that track's plan.
    Converted,
    /// It helps to tell albums or songs apart, and is never written.
    Hint,
}

pub struct FieldInfo {
    pub field: Field,
    /// As JSON, CSV and queries spell it.
    pub name: &'static str,
    pub kind: FieldKind,
    pub role: Role,
    /// What files, tables and players call it: folded, and the most trusted first.
    pub spellings: &'static str,
}

/// In the order of [`Field`].
pub const FIELDS: [FieldInfo; 25] = [
    FieldInfo {
        field: Field::Title,
        name: "title",
        kind: FieldKind::Text,
        role: Role::Name,
        spellings: "title tracktitle trackname songtitle songname name song titel titre titulo \
                    titolo tytuł naam namn nom nombre nome название имя 名前 名称 标题 item guest \
                    task job track",
    },
    FieldInfo {
        field: Field::Artist,
        name: "artist",
        kind: FieldKind::Text,
        role: Role::Name,
        spellings: "artist artistname artistname1 artistnames artists trackartist performer creator author \
                    interpret kunstler kunstlerin artiste artista artiest wykonawca исполнитель \
                    артист アーティスト 艺人 表演者",
    },
    FieldInfo {
        field: Field::AlbumArtist,
        name: "album_artist",
        kind: FieldKind::Text,
        role: Role::Name,
        spellings: "albumartist albumartistname albumartistnames albumartists albuminterpret \
                    albumkunstler albumkunstlernamen artistedelalbum artistadelalbum albumartiest",
    },
    FieldInfo {
        field: Field::Album,
        name: "album",
        kind: FieldKind::Text,
        role: Role::Name,
        spellings: "album albumname albumtitle release альбом アルハ\u{3099}ム 专辑",
    },
    FieldInfo {
        field: Field::Composer,
        name: "composer",
        kind: FieldKind::Text,
        role: Role::Detail,
        spellings: "composer composers komponist compositeur compositor compositore componist",
    },
    FieldInfo {
        field: Field::Genre,
        name: "genre",
        kind: FieldKind::Text,
        role: Role::Detail,
        spellings: "genre genres artistgenres genero genere gatunek жанр",
    },
    FieldInfo {
        field: Field::Format,
        name: "format",
        kind: FieldKind::Text,
        role: Role::Detail,
        spellings: "format codec",
    },
    FieldInfo {
        field: Field::ReleaseId,
        name: "release_id",
        kind: FieldKind::Text,
        role: Role::Hint,
        spellings: "releaseid musicbrainzalbumid musicbrainzreleaseid mbalbumid albumuri",
    },
    FieldInfo {
        field: Field::Year,
        name: "year",
        kind: FieldKind::Year,
        role: Role::Detail,
        spellings: "year jahr annee ano anno jaar rok год date daterecorded originalyear \
                    releasedate albumreleasedate datereleased released",
    },
    FieldInfo {
        field: Field::Rating,
        name: "rating",
        kind: FieldKind::Stars,
        role: Role::Detail,
        spellings: "rating myrating stars wertung meinewertung bewertung classement",
    },
    FieldInfo {
        field: Field::Plays,
        name: "plays",
        kind: FieldKind::Count,
        role: Role::Detail,
        spellings: "plays playcount playcounter fmpsplaycount wiedergaben lectures reproducciones",
    },
    FieldInfo {
        field: Field::Bpm,
        name: "bpm",
        kind: FieldKind::Positive,
        role: Role::Detail,
        spellings: "bpm tempo beatsperminute",
    },
    FieldInfo {
        field: Field::DiscNumber,
        name: "disc_number",
        kind: FieldKind::Positive,
        role: Role::Hint,
        spellings: "disc discnumber discno disk discnummer cdnummer partofset",
    },
    FieldInfo {
        field: Field::TrackNumber,
        name: "track_number",
        kind: FieldKind::TrackNumber,
        role: Role::Hint,
        spellings: "tracknumber trackno tracknr tracknum titelnummer track partnumber",
    },
    FieldInfo {
        field: Field::Compilation,
        name: "compilation",
        kind: FieldKind::Flag,
        role: Role::Converted,
        spellings: "compilation partofacompilation comp iscompilation",
    },
    FieldInfo {
        field: Field::PreEmphasis,
        name: "pre_emphasis",
        kind: FieldKind::Flag,
        role: Role::Playback,
        spellings: "preemphasis",
    },
    FieldInfo {
        field: Field::Spoken,
        name: "spoken",
        kind: FieldKind::Text,
        role: Role::Hint,
        spellings: "mediakind mediatype itunesmediatype",
    },
    FieldInfo {
        field: Field::Id,
        name: "id",
        kind: FieldKind::Text,
        role: Role::Carried,
        spellings: "id",
    },
    FieldInfo {
        field: Field::Added,
        name: "added",
        kind: FieldKind::Text,
        role: Role::Carried,
        spellings: "added dateadded addedat created hinzugefugt",
    },
    FieldInfo {
        field: Field::Isrc,
        name: "isrc",
        kind: FieldKind::Text,
        role: Role::Hint,
        spellings: "isrc",
    },
    FieldInfo {
        field: Field::ArtistSort,
        name: "artist_sort",
        kind: FieldKind::Text,
        role: Role::Hint,
        spellings: "artistsort sortartist artistsortorder trackartistsortorder",
    },
    FieldInfo {
        field: Field::TrackGain,
        name: "replaygain_track_gain",
        kind: FieldKind::Text,
        role: Role::Converted,
        spellings: "replaygaintrackgain",
    },
    FieldInfo {
        field: Field::TrackPeak,
        name: "replaygain_track_peak",
        kind: FieldKind::Text,
        role: Role::Converted,
        spellings: "replaygaintrackpeak",
    },
    FieldInfo {
        field: Field::AlbumGain,
        name: "replaygain_album_gain",
        kind: FieldKind::Text,
        role: Role::Converted,
        spellings: "replaygainalbumgain",
    },
    FieldInfo {
        field: Field::AlbumPeak,
        name: "replaygain_album_peak",
        kind: FieldKind::Text,
        role: Role::Converted,
        spellings: "replaygainalbumpeak",
    },
];

impl Field {
    pub fn info(self) -> &'static FieldInfo {
        &FIELDS[self as usize]
    }

    /// Whether many tracks have the same value, so that sharing it saves memory.
    fn repeats(self) -> bool {
        !matches!(self, Self::Title | Self::Id | Self::Added | Self::Isrc | Self::TrackPeak)
    }

    /// The field that a program means by this name, which is folded.
    pub fn from_alias(folded: &str) -> Option<Self> {
        // "track" stands for the title only in a table that has no better column.
        let found = FIELDS.iter().rev().find(|info| info.spellings().any(|name| name == folded));
        found.map(|info| info.field)
    }
}

impl FieldInfo {
    pub fn spellings(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.spellings.split_whitespace()
    }
}

/// A value for each [`Field`], any of them unknown.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Tags {
    /// Most titles are short enough to need no allocation.
    title: Option<CompactString>,
    /// An album's tracks mostly agree in all of these, and then share one copy.
    texts: Option<Arc<CommonTexts>>,
    /// A number that does not fit here is among the rare texts.
    numbers: [Option<Tenths>; 4],
    /// Boxed, since most tracks have none of it.
    rare: Option<Box<RareTags>>,
}

type CommonTexts = [Option<Text>; 4];

/// A number below 6,553 with at most one decimal, such as a year or 4.5 stars, in two bytes.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct Tenths(NonZeroU16);

impl Tenths {
    fn new(number: f32) -> Option<Self> {
        let tenths = Self(NonZeroU16::MIN.saturating_add((number * 10.0).round() as u16));
        (tenths.get() == number).then_some(tenths)
    }

    fn get(self) -> f32 {
        f32::from(self.0.get() - 1) / 10.0
    }
}

/// Hands out one copy of what the tags of many tracks repeat.
#[derive(Default)]
pub struct TagPool {
    pub texts: TextPool,
    common: HashSet<Arc<CommonTexts>>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
struct RareTags {
    /// Numbers are here as text too.
    texts: Vec<(Field, Text)>,
    playlists: Vec<PlaylistEntry>,
}

/// A track's place in a playlist among the sources.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
pub struct PlaylistEntry {
    #[schemars(with = "String")]
    pub name: Text,
    /// Counted from 1.
    pub position: u32,
}

impl Tags {
    pub fn text(&self, field: Field) -> Option<&str> {
        match field.slot() {
            Slot::Title => self.title.as_deref(),
            _ => self
                .shared_text(field)
                .filter(|_| field.info().kind == FieldKind::Text)
                .map(Text::as_str),
        }
    }

    fn shared_text(&self, field: Field) -> Option<&Text> {
        match field.slot() {
            Slot::Text(index) => self.texts.as_ref()?[index].as_ref(),
            Slot::Rare | Slot::Number(_) => {
                self.rare.as_ref()?.texts.iter().find(|(it, _)| *it == field).map(|(_, text)| text)
            }
            Slot::Title => None,
        }
    }

    pub fn number(&self, field: Field) -> Option<f32> {
        match field.slot() {
            Slot::Number(index) if self.numbers[index].is_some() => {
                self.numbers[index].map(Tenths::get)
            }
            _ => self
                .shared_text(field)
                .filter(|_| field.info().kind != FieldKind::Text)?
                .parse()
                .ok(),
        }
    }

    pub fn has(&self, field: Field) -> bool {
        match field.slot() {
            Slot::Title => self.title.is_some(),
            Slot::Number(index) if self.numbers[index].is_some() => true,
            _ => self.shared_text(field).is_some(),
        }
    }

    /// The value of any kind of field, as a table shows it.
    pub fn shown(&self, field: Field) -> Option<Cow<'_, str>> {
        self.text(field).map(Cow::from).or_else(|| Some(self.number(field)?.to_string().into()))
    }

    pub fn playlists(&self) -> &[PlaylistEntry] {
        self.rare.as_ref().map_or(&[], |rare| &rare.playlists)
    }

    pub fn add_to_playlists(&mut self, entries: &[PlaylistEntry]) {
        if !entries.is_empty() {
            self.rare.get_or_insert_default().playlists.extend_from_slice(entries);
        }
    }

    pub fn retain_playlists(&mut self, is_kept: impl Fn(&PlaylistEntry) -> bool) {
        if let Some(rare) = &mut self.rare {
            rare.playlists.retain(is_kept);
        }
    }

    /// Whether nothing here names the track.
    pub fn is_nameless(&self) -> bool {
        ![Field::Title, Field::Artist, Field::Album].into_iter().any(|field| self.has(field))
    }

    /// Stores text as it is. Text from a source goes through [`Tags::set_if_absent`].
    pub fn set_text(&mut self, field: Field, text: Option<Text>) {
        match field.slot() {
            Slot::Title => self.title = text.as_deref().map(Into::into),
            _ if self.shared_text(field) == text.as_ref() => {}
            Slot::Text(index) => Arc::make_mut(self.texts.get_or_insert_default())[index] = text,
            Slot::Rare | Slot::Number(_) => {
                let texts = &mut self.rare.get_or_insert_default().texts;
                texts.retain(|(it, _)| *it != field);
                texts.reserve_exact(1);
                texts.extend(text.map(|text| (field, text)));
            }
        }
    }

    pub fn set_number(&mut self, field: Field, number: Option<f32>) {
        let mut as_text = number;
        if let Slot::Number(index) = field.slot() {
            self.numbers[index] = number.and_then(Tenths::new);
            as_text = number.filter(|_| self.numbers[index].is_none());
        }
        self.set_text(field, as_text.map(|number| number.to_string().into()));
    }

    /// Takes a source's `value` for a field that has none yet, if it makes sense there.
    pub fn set_if_absent(&mut self, field: Field, value: &str) {
        if self.has(field) {
            return;
        }
        match field.info().kind {
            _ if field == Field::Title => self.title = clean(value).map(Into::into),
            FieldKind::Text => self.set_text(field, clean(value).map(|text| Text::from(&*text))),
            kind => self.set_number(field, kind.parse(value)),
        }
    }

    /// Adds to a field that may have several values.
    pub fn add_value(&mut self, field: Field, value: &str) {
        let (Some(known), Some(value)) = (self.text(field), clean(value)) else {
            return self.set_if_absent(field, value);
        };
        if known.len() + value.len() < MAX_TEXT_CHARS
            && !values(known).any(|it| it.eq_ignore_ascii_case(&value))
        {
            self.set_text(field, Some([known, VALUE_SEPARATOR, &value].concat().into()));
        }
    }

    /// Takes a rating from 0 to 100, as iTunes has them.
    pub fn set_percent_rating(&mut self, value: &str) {
        let percent = leading_number(value.trim(), false).filter(|&percent| percent <= 100.0);
        self.set_number(Field::Rating, percent.map(|percent| percent / 20.0));
    }

    /// Swaps what other tracks may repeat for the pool's copy of it, which saves most of the memory
    /// of a large table or plan.
    pub fn share(&mut self, pool: &mut TagPool) {
        let rare = self.rare.iter_mut().flat_map(|rare| &mut rare.texts);
        for (_, text) in rare.filter(|(field, _)| field.repeats()) {
            *text = pool.texts.share(text);
        }
        let Some(common) = &mut self.texts else { return };
        if let Some(known) = pool.common.get(common) {
            *common = known.clone();
            return;
        }
        for text in Arc::make_mut(common).iter_mut().flatten() {
            *text = pool.texts.share(text);
        }
        pool.common.insert(common.clone());
    }

    /// Takes from `other` the value of `field`, if there is none here.
    pub fn fill_field(&mut self, field: Field, other: &Self) {
        match field.slot() {
            _ if self.has(field) => {}
            Slot::Title => self.title.clone_from(&other.title),
            Slot::Number(_) => self.set_number(field, other.number(field)),
            Slot::Text(_) | Slot::Rare => self.set_text(field, other.shared_text(field).cloned()),
        }
    }

    /// Takes from `other` whatever is unknown here.
    pub fn fill(&mut self, other: &Self) {
        if self.texts.is_none() {
            self.texts.clone_from(&other.texts);
        }
        for info in &FIELDS {
            self.fill_field(info.field, other);
        }
        if self.playlists().is_empty() {
            self.add_to_playlists(other.playlists());
        }
    }
}

/// `text` within the limit, without padding, and with nothing that could steer a terminal.
pub fn clean(text: &str) -> Option<Cow<'_, str>> {
    let text = tidy(clip(tidy(text)?, MAX_TEXT_CHARS))?;
    if !text.contains(breaks_line) {
        return Some(text.into());
    }
    // A zero separates the values of a tag that has several.
    let plain = text.replace('\0', VALUE_SEPARATOR).replace(breaks_line, " ");
    Some(tidy(&plain)?.to_owned().into())
}

impl FieldKind {
    fn parse(self, value: &str) -> Option<f32> {
        let value = tidy(value)?;
        match self {
            Self::Text => None,
            Self::Year => year_in(value),
            Self::Stars => stars(value),
            Self::Count => leading_number(
                &value.replace(['\'', '\u{a0}', '\u{202f}', '\u{2009}', '’'], ""),
                true,
            ),
            Self::Positive => leading_number(value, false).filter(|&number| number > 0.0),
            Self::TrackNumber => {
                super::track_number::on_side(value).or_else(|| Self::Positive.parse(value))
            }
            Self::Flag => ["1", "true", "yes", "y", "x", "on"]
                .iter()
                .any(|yes| value.eq_ignore_ascii_case(yes))
                .then_some(1.0),
        }
    }
}

/// `1999`, `1999-05-01`, `01.05.1999` or `19990501`.
fn year_in(date: &str) -> Option<f32> {
    let digits =
        date.split(|c: char| !c.is_ascii_digit()).find(|run| matches!(run.len(), 4 | 8))?;
    digits[..4].parse().ok().filter(|&year| year >= 1000.0)
}

/// `4`, `4.5`, `7/10`, `★★★★☆`, or the percentage that iTunes and others write.
fn stars(value: &str) -> Option<f32> {
    if value.starts_with(['★', '☆', '*']) {
        return Some(value.matches(['★', '*']).count().min(5) as f32);
    }
    if let Some((stars, most)) = value
        .split_once('/')
        .or(value.split_once(" out of "))
        .or(value.strip_suffix('%').map(|it| (it, "100")))
    {
        let share = leading_number(stars.trim(), false)? / leading_number(most.trim(), false)?;
        return (share <= 1.0).then_some(5.0 * share);
    }
    let number = leading_number(value, false)?;
    match number {
        ..=5.0 => Some(number),
        ..=10.0 => Some(number / 2.0),
        ..=100.0 => Some(number / 20.0),
        _ => None,
    }
}

/// The 3 of `3/12`, with either decimal mark. In a count, a mark before three digits is for thousands.
fn leading_number(value: &str, is_count: bool) -> Option<f32> {
    let is_grouped =
        is_count && value.split(' ').skip(1).all(|it| it.len() == 3 && it.parse::<u16>().is_ok());
    let value = if is_grouped { value.replace(' ', "") } else { value.to_owned() };
    let number = value.split(['/', ' ']).next()?;
    let has_thousands =
        is_count && number.rsplit_once([',', '.']).is_some_and(|(_, end)| end.len() == 3);
    let number =
        if has_thousands { number.replace([',', '.'], "") } else { number.replace(',', ".") };
    number.parse().ok().filter(|number: &f32| number.is_finite() && *number >= 0.0)
}

pub fn values(text: &str) -> impl Iterator<Item = &str> {
    text.split(';').map(str::trim)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_number_comes_back_as_it_was_set() {
        let mut tags = Tags::default();
        for number in
            [0.0, 4.5, 3.92, 1999.0, 6553.5, 70_000.0, 0.1].map(Some).into_iter().chain([None])
        {
            tags.set_number(Field::Rating, number);
            assert_eq!(tags.number(Field::Rating), number);
            assert_eq!(tags.has(Field::Rating), number.is_some());
        }
    }

    #[test]
    fn changing_shared_tags_leaves_the_other_track_alone() {
        let mut pool = TagPool::default();
        let [mut first, second] = [(); 2].map(|()| {
            let mut tags = Tags::default();
            tags.set_if_absent(Field::Album, "Tide");
            tags.share(&mut pool);
            tags
        });
        first.set_text(Field::Album, Some("Ebb".into()));
        assert_eq!(
            [first.text(Field::Album), second.text(Field::Album)],
            [Some("Ebb"), Some("Tide")]
        );
    }
    #[test]
    fn the_table_is_in_the_order_of_the_fields() {
        for (index, info) in FIELDS.iter().enumerate() {
            assert_eq!(info.field as usize, index);
            let mut tags = Tags::default();
            tags.set_if_absent(info.field, if info.kind == FieldKind::Year { "1999" } else { "1" });
            let is_text = info.kind == FieldKind::Text;
            assert_eq!(tags.text(info.field).is_some(), is_text, "{}", info.name);
            assert_eq!(tags.number(info.field).is_some(), !is_text, "{}", info.name);
            assert_eq!(FIELDS.iter().filter(|other| tags.has(other.field)).count(), 1);
            assert!(
                info.spellings().all(|name| crate::util::text::fold(name) == name),
                "{}",
                info.name
            );
        }
    }

    #[test]
    fn numbers_are_read_as_people_write_them() {
        assert_eq!(
            ["1 200", "1,200", "1.200", "1200 plays"].map(|it| FieldKind::Count.parse(it)),
            [Some(1200.0); 4]
        );
        assert_eq!(
            ["4", "8/10", "80%", "★★★★☆", "4 out of 5"].map(|it| FieldKind::Stars.parse(it)),
            [Some(4.0); 5]
        );
        assert_eq!(["1999-05-01", "01.05.1999"].map(year_in), [Some(1999.0); 2]);
    }
}
