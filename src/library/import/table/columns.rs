//! What the names in a header row mean.

use crate::units::Scale;
use crate::util::text::fold;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Path,
    FileName,
    Folder,
    Title,
    Artist,
    AlbumArtist,
    Album,
    Group,
    Bytes,
    Time,
    Size,
    ReleaseId,
    Compilation,
    Disc,
    Number,
    Kind,
}

/// Folded names, the most trusted first.
const NAMES: &[(Field, &str)] = &[
    (
        Field::Path,
        "path filepath fullpath location filelocation file pfad ort chemin emplacement ruta url",
    ),
    (Field::FileName, "filename dateiname datei fichier"),
    (Field::Folder, "folder directory dir ordner verzeichnis"),
    (
        Field::Title,
        "title tracktitle trackname songtitle songname name song titel titre titulo nom nombre \
         item guest task job track",
    ),
    (
        Field::Artist,
        "artist artistname artistnames artists trackartist performer creator interpret kunstler \
         artiste artista",
    ),
    (
        Field::AlbumArtist,
        "albumartist albumartistname albumartistnames albumartists albuminterpret albumkunstler",
    ),
    (Field::Album, "album albumname albumtitle release"),
    (Field::Group, "group groupname groupid gruppe groupe grupo"),
    (Field::Bytes, "bytes filesize filesizebytes dateigrosse"),
    (
        Field::Time,
        "seconds duration trackduration length time totaltime playtime runtime tracklength secs \
         milliseconds ms minutes dauer lange duree duracion",
    ),
    (Field::Size, "size weight grosse taille tamano"),
    (Field::ReleaseId, "releaseid musicbrainzalbumid musicbrainzreleaseid mbalbumid albumuri"),
    (Field::Compilation, "compilation partofacompilation comp"),
    (Field::Disc, "disc discnumber discno disk"),
    (Field::Number, "tracknumber trackno tracknr tracknum titelnummer track"),
    (Field::Kind, "kind"),
];

#[derive(Debug, Clone)]
pub struct Column {
    pub index: usize,
    pub field: Field,
    /// As the file spells it.
    pub name: String,
    /// The unit of cells that name none.
    pub scale: Option<Scale>,
    /// Another column has the same name.
    pub is_doubled: bool,
}

/// The best column for each field that the header has.
pub fn recognise(header: &[&str]) -> Vec<Column> {
    let cells: Vec<(String, Option<Scale>)> =
        header.iter().map(|cell| name_and_unit(cell)).collect();
    let mut columns: Vec<Column> = Vec::new();
    for &(field, names) in NAMES {
        let is_free = |index: &usize| columns.iter().all(|column| column.index != *index);
        let named =
            |name: &str| (0..cells.len()).filter(|&index| cells[index].0 == name).find(is_free);
        if let Some(index) = names.split(' ').find_map(named) {
            let is_doubled = cells.iter().filter(|cell| **cell == cells[index]).count() > 1;
            let (name, scale) = (header[index].trim().to_owned(), cells[index].1);
            columns.push(Column { index, field, name, scale, is_doubled });
        }
    }
    columns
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
