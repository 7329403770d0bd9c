//! The one table that describes the fields of a track's tags.
//!
//! Files, tables, JSON and queries all go by [`FIELDS`], so a new field is a variant and a row.

use serde::{Deserialize, Serialize};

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
    /// A positive number, or a place on a side or a disc, as in `B2` and `2.1`.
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
        spellings: "album albumname albumtitle release releasename альбом アルハ\u{3099}ム 专辑",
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
        spellings: "added dateadded addeddate addedat created hinzugefugt",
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
    pub(super) fn repeats(self) -> bool {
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
