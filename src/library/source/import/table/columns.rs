//! What the names in a header row mean.

use crate::model::Field;
use crate::model::tags::{FIELDS, Role};
use crate::model::units::Scale;
use crate::util::text::fold;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Path,
    FileName,
    Folder,
    Group,
    Bytes,
    Time,
    /// Where in its file the track begins.
    Start,
    Size,
    /// That of a bin.
    Capacity,
    /// How many items the row stands for.
    Count,
    /// The other items that this one conflicts with.
    Conflicts,
    Kind,
    /// The name of the playlist that the row is in.
    Playlist,
    Tag(Field),
}

impl Meaning {
    /// Whether a table can be packed as well without such a column.
    pub fn is_detail(self) -> bool {
        match self {
            Self::Tag(Field::Spoken | Field::Isrc | Field::ArtistSort) | Self::Playlist => true,
            Self::Capacity | Self::Count | Self::Conflicts => true,
            Self::Tag(field) => matches!(field.info().role, Role::Detail | Role::Carried),
            _ => false,
        }
    }
}

/// Folded names, the most trusted first. Those of the tags are in the table of fields.
const NAMES: &[(Meaning, &str)] = &[
    (
        Meaning::Path,
        "path filepath fullpath location filelocation file pfad ort chemin emplacement ruta url",
    ),
    (Meaning::FileName, "filename dateiname datei fichier"),
    (Meaning::Folder, "folder directory dir ordner verzeichnis"),
    (Meaning::Group, "group groupname groupid gruppe groupe grupo"),
    (Meaning::Bytes, "bytes filesize filesizebytes dateigrosse"),
    (
        Meaning::Time,
        "seconds duration trackduration length time totaltime playtime runtime tracklength secs \
         milliseconds ms minutes dauer lange duree duracion duracao durata duur tijd tid czas \
         время длительность 時間 时间 时长",
    ),
    (
        Meaning::Size,
        "size weight grosse taille tamano tamanho dimensioni grootte storlek rozmiar размер 大小",
    ),
    (Meaning::Capacity, "capacity bincapacity"),
    (Meaning::Count, "count quantity demand copies qty"),
    (Meaning::Conflicts, "conflicts conflictswith"),
    (Meaning::Kind, "kind"),
    (Meaning::Playlist, "playlist playlistname"),
];

#[derive(Debug, Clone)]
pub struct HeaderColumn {
    pub index: usize,
    pub meaning: Meaning,
    /// As the file spells it.
    pub name: String,
    /// The unit of cells that name none.
    pub scale: Option<Scale>,
    /// Another column has the same name.
    pub is_doubled: bool,
}

impl HeaderColumn {
    pub fn at(index: usize, meaning: Meaning, header: &[&str]) -> Self {
        Self {
            index,
            meaning,
            name: header[index].trim().to_owned(),
            scale: None,
            is_doubled: false,
        }
    }
}

/// The best column for each field that the header has.
pub fn recognise(header: &[&str]) -> Vec<HeaderColumn> {
    let cells: Vec<(String, Option<Scale>)> =
        header.iter().map(|cell| name_and_unit(cell)).collect();
    let mut columns: Vec<HeaderColumn> = Vec::new();
    let tags = FIELDS.iter().map(|info| (Meaning::Tag(info.field), info.spellings));
    for (meaning, names) in NAMES.iter().copied().chain(tags) {
        if let Some(index) = names.split_whitespace().find_map(|name| {
            (0..cells.len())
                .filter(|&index| cells[index].0 == name)
                .find(|index| columns.iter().all(|column| column.index != *index))
        }) {
            let is_doubled = cells.iter().filter(|cell| **cell == cells[index]).count() > 1;
            let name = header[index].trim().to_owned();
            let scale = cells[index].1;
            columns.push(HeaderColumn { index, meaning, name, scale, is_doubled });
        }
    }
    if let (Some(index), Some(_), Some(_)) =
        (index_of(&cells, "start"), index_of(&cells, "seconds"), index_of(&cells, "path"))
    {
        columns.push(HeaderColumn::at(index, Meaning::Start, header));
    }
    columns
}

/// Elsewhere than in a table of mixtape's own, "start" is a time of day.
fn index_of(cells: &[(String, Option<Scale>)], name: &str) -> Option<usize> {
    cells.iter().position(|cell| cell.0 == name)
}

/// `Duration (ms)`, `size_mb` and `Length in minutes` name their units.
fn name_and_unit(cell: &str) -> (String, Option<Scale>) {
    let mut words: Vec<&str> =
        cell.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let scale = words.last().and_then(|word| Scale::named(word));
    if scale.is_some() && words.len() > 1 {
        words.pop();
        words.pop_if(|word| word.eq_ignore_ascii_case("in"));
    } else if let Some((name, _)) = cell.split_once(['(', '[']) {
        return (fold(name), None);
    }
    (fold(&words.concat()), scale)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_may_carry_its_unit() {
        let columns = recognise(&["Track Name", "Duration (ms)", "Popularity", "size_mb"]);
        let found: Vec<_> = columns.iter().map(|it| (it.index, it.meaning, it.scale)).collect();
        assert_eq!(
            found,
            [
                (1, Meaning::Time, Some(Scale::Millis(1))),
                (3, Meaning::Size, Some(Scale::Bytes(1_000_000))),
                (0, Meaning::Tag(Field::Title), None)
            ]
        );
    }
}
