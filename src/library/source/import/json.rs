//! JSON: a list, or one value after another, of paths or of objects whose keys are a table's columns.
//!
//! The list may lie within a scan or a plan of mixtape, a download of Spotify, or a JSPF playlist.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::json_table::{JsonTable, Object};
use super::locate::{Locator, Part};
use super::{locate, spotify};
use crate::Error;
use crate::library::ReadJob;
use crate::library::entry::Entry;
use crate::library::listing::Listing;
use crate::library::text::document::Document;

const ADVICE: &str = "the JSON must list paths, or objects with keys such as path, title and album";
/// Lists may lie within each other, as `jq -s` leaves them.
const MAX_DEPTH: usize = 8;
/// The keys under which programs keep their list of tracks.
const LISTS: [&str; 6] = ["tracks", "discs", "items", "songs", "playlists", "track"];
/// The keys under which programs keep the fields of one track.
const WRAPPERS: [&str; 2] = ["track", "track_metadata"];

/// Paths as `jq` prints them without `-r`. A quoted Windows path may look like one, and is not.
pub fn is_list_of_strings(document: &Document) -> bool {
    let mut strings = serde_json::Deserializer::from_str(&document.text).into_iter::<String>();
    let is_path = |text: &String| !text.contains(char::is_control) && !text.starts_with('\\');
    document.text.trim_start().starts_with('"')
        && document.text.contains('\\')
        && strings.all(|it| it.is_ok_and(|it| is_path(&it)))
}

pub fn read(document: &Document, found: &mut Listing, job: &ReadJob) -> Result<(), Error> {
    let mut rows = Rows::default();
    for value in serde_json::Deserializer::from_str(&document.text).into_iter::<&RawValue>() {
        let added = value
            .map_err(|it| format!("this is not valid JSON ({it})"))
            .and_then(|it| rows.add(it, &Context::default()));
        added.map_err(|problem| document.fault(format!("{problem}; {ADVICE}")))?;
    }
    if rows.has_objects {
        return rows.table.read(document, found, job);
    }
    let mut locator = Locator::new(document, job);
    for path in &rows.paths {
        locator.add(path.as_str().into(), Entry::default(), Part::default(), found);
    }
    locate::mark_top_folder(&mut found.entries);
    Ok(())
}

/// What the values around a track say about it.
#[derive(Clone, Default)]
struct Context {
    depth: usize,
    playlist: Option<String>,
    /// In a plan, `size` is the room on its medium, unless that counts in a table's own units.
    is_size_of_a_plan: bool,
    /// JSPF gives durations in milliseconds.
    is_jspf: bool,
}

/// Paths alone are read as a playlist is. Beside objects, they are rows of the table.
#[derive(Default)]
struct Rows {
    table: JsonTable,
    paths: Vec<String>,
    has_objects: bool,
}

impl Rows {
    fn add(&mut self, value: &RawValue, context: &Context) -> Result<(), String> {
        let context = &mut Context { depth: context.depth + 1, ..context.clone() };
        if context.depth > MAX_DEPTH {
            return Err(format!("lists are nested more than {MAX_DEPTH} deep"));
        }
        let text = value.get();
        match text.as_bytes().first() {
            Some(b'[') => {
                parse::<Vec<&RawValue>>(value)?.into_iter().try_for_each(|it| self.add(it, context))
            }
            Some(b'{') => self.add_object(parse(value)?, context),
            Some(b'"') => {
                self.paths.push(parse(value)?);
                self.table.add(&BTreeMap::from([("path".to_owned(), value)]), Vec::new());
                Ok(())
            }
            _ => Err(format!("{} is not a track", crate::util::text::clip(text, 40))),
        }
    }

    fn add_object(&mut self, mut object: Object, context: &mut Context) -> Result<(), String> {
        let holds = |key: &str, opening: char| {
            object.get(key).copied().filter(|it| it.get().starts_with(opening))
        };
        if let Some(playlist) = holds("playlist", '{') {
            return self.add(playlist, &Context { is_jspf: true, ..context.clone() });
        }
        if let Some(list) = LISTS.iter().find_map(|key| holds(key, '[')) {
            let name = holds("name", '"').or(holds("title", '"').filter(|_| context.is_jspf));
            context.playlist = name.map(parse).transpose()?.or(context.playlist.take());
            let medium = holds("medium", '{').map(parse::<serde_json::Value>).transpose()?;
            context.is_size_of_a_plan |= medium.is_some_and(|medium| medium["unit"] != "units");
            return self.add(list, context);
        }
        // Spotify wraps each track in an item, and ListenBrainz in a listen.
        let wrapped = WRAPPERS.iter().find_map(|&key| Some((key, holds(key, '{')?)));
        if let Some((key, track)) = wrapped {
            object.remove(key);
            object.extend(parse::<Object>(track)?);
        }
        let mut more_cells = spotify::take_other_item(&mut object);
        more_cells.extend(context.playlist.clone().map(|name| ("playlist", name)));
        if context.is_size_of_a_plan {
            object.remove("size");
        }
        if context.is_jspf
            && let Some(duration) = object.remove("duration")
        {
            object.insert("milliseconds".to_owned(), duration);
        }
        self.has_objects = true;
        self.table.add(&object, more_cells);
        Ok(())
    }
}

fn parse<'a, T: serde::Deserialize<'a>>(value: &'a RawValue) -> Result<T, String> {
    serde_json::from_str(value.get()).map_err(|error| error.to_string())
}
