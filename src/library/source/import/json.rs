//! JSON: paths, or objects whose keys are the columns of a table.

use crate::library::text::limits;
use std::borrow::Cow;
use std::path::Path;

use csv::StringRecord;
use foldhash::HashMap;
use serde_json::Value;
use serde_json::value::RawValue;

use super::json_items::{Item, Items, parse};
use super::locate::{self, Locator, Part};
use super::spotify;
use super::table::{self, Layout, NextRow, Rows};
use crate::Error;
use crate::library::ReadJob;
use crate::library::entry::Entry;
use crate::library::listing::Listing;
use crate::library::text::document::Document;
use crate::model::tags::VALUE_SEPARATOR;
use crate::model::{Amount, Warning};
use crate::util::text::{breaks_line, clip, one_line, tidy};
use crate::util::{cell, human, paths};

const ADVICE: &str = "the JSON must list paths, or objects with keys such as path, title and album";
/// mixtape writes these itself, and they mean nothing outside their plan.
const OWN_KEYS: [&str; 8] = [
    "position",
    "fingerprint",
    "convert",
    "side",
    "on_album",
    "sequence",
    "in_playlists",
    "runs_on",
];
/// No program has this many fields for a track.
const MAX_KEYS: usize = 1000;

/// Paths as `jq` prints them without `-r`. A quoted Windows path may look like one, and is not.
pub fn is_list_of_strings(document: &Document) -> bool {
    let mut strings = serde_json::Deserializer::from_str(&document.text).into_iter::<String>();
    let is_path = |text: &String| !text.contains(char::is_control) && !text.starts_with('\\');
    document.text.trim_start().starts_with('"')
        && document.text.contains('\\')
        && strings.all(|it| it.is_ok_and(|it| is_path(&it)))
}

/// Paths alone are read as a playlist is. Beside objects, they are rows of the table.
pub fn read(document: &Document, found: &mut Listing, job: &ReadJob) -> Result<(), Error> {
    let table = JsonTable::survey(document)?;
    if table.has_objects {
        return table.read(found, job);
    }
    let mut locator = Locator::new(document, job);
    for item in Items::new(&document.text) {
        if let Ok(Item::Path(path)) = item {
            let path: String = parse(path).map_err(|problem| document.fault(problem))?;
            locator.add(path.as_str().into(), Entry::default(), Part::default(), found);
        }
    }
    locate::mark_top_folder(&mut found.entries);
    Ok(())
}

struct JsonTable<'a> {
    document: &'a Document,
    /// One for each column. Letter case does not tell keys apart.
    keys: Vec<String>,
    column_of: HashMap<String, usize>,
    rows: usize,
    has_objects: bool,
}

impl<'a> JsonTable<'a> {
    /// Goes through the JSON once, to check it and to collect its keys.
    fn survey(document: &'a Document) -> Result<Self, Error> {
        let mut table = Self {
            document,
            keys: Vec::new(),
            column_of: HashMap::default(),
            rows: 0,
            has_objects: false,
        };
        for item in Items::new(&document.text) {
            let item = item.map_err(|problem| document.fault(format!("{problem}; {ADVICE}")))?;
            table.has_objects |= matches!(item, Item::Track(..));
            table.rows += 1;
            for (key, _) in cells(item) {
                if !table.column_of.contains_key(&*key) {
                    table.add_key(key.into_owned());
                }
            }
            if table.rows > limits::MAX_ROWS {
                return Err(limits::too_many_rows(&document.name));
            } else if table.column_of.len() > MAX_KEYS {
                return Err(document.fault(format!(
                    "the objects have over {MAX_KEYS} different keys; keep only those of tracks"
                )));
            }
        }
        Ok(table)
    }

    fn add_key(&mut self, key: String) {
        let column = self.keys.iter().position(|known| known.eq_ignore_ascii_case(&key));
        self.column_of.insert(key.clone(), column.unwrap_or(self.keys.len()));
        if column.is_none() {
            self.keys.push(key);
        }
    }

    fn read(mut self, found: &mut Listing, job: &ReadJob) -> Result<(), Error> {
        let document = self.document;
        let all = Layout::with_keys(&self.keys);
        let ignored: Vec<String> =
            all.ignored().map(|key| format!("{:?}", clip(key, 40))).collect();
        if all.columns.iter().all(|column| column.meaning.is_detail()) {
            let keys: Vec<String> =
                self.keys.iter().map(|key| format!("{:?}", clip(key, 40))).collect();
            let seen = if keys.is_empty() {
                "no keys".to_owned()
            } else {
                format!("only {}", human::some_of(&keys))
            };
            return Err(document.fault(format!(
                "no list of \"tracks\" was found, and the objects have {seen}; use keys such as path, title and album"
            )));
        }
        // A row then has only the cells that mean something, however many keys there are.
        self.keys.retain(|key| !all.ignored().any(|ignored| ignored == key));
        self.column_of.retain(|key, column| {
            let position = self.keys.iter().position(|known| known.eq_ignore_ascii_case(key));
            position.inspect(|&position| *column = position).is_some()
        });
        table::read(document, &Layout::with_keys(&self.keys), &self, found, job)?;

        if !ignored.is_empty() {
            let cause = format!("these keys were ignored: {}", human::some_of(&ignored));
            found.warnings.push(Warning::new(Some(&document.name), cause).into_note());
        }
        let unused = self.rows.saturating_sub(found.entries.len() + found.skipped.len());
        if unused > 0 {
            let objects = human::count(unused, "object");
            found.warn(&document.name, format!("{objects} described no track, and went unused"));
        }
        Ok(())
    }
}

impl Rows for JsonTable<'_> {
    fn start(&self) -> NextRow<'_> {
        let mut items = Items::new(&self.document.text).map_while(Result::ok).zip(1..);
        Box::new(move |row: &mut StringRecord| {
            let (item, number) = items.next()?;
            let mut texts = vec![String::new(); self.keys.len()];
            for (key, value) in cells(item) {
                if let Some(&column) = self.column_of.get(&*key) {
                    texts[column] = value.text(&key);
                }
            }
            row.clear();
            texts.iter().for_each(|text| row.push_field(&cell::guard(&one_line(text))));
            Some(number)
        })
    }

    fn fault(&self, number: usize, problem: String) -> Error {
        self.document.fault(format!("in object {number}, {problem}"))
    }
}

enum Cell<'a> {
    Json(&'a RawValue),
    Text(String),
}

/// The keys of a track, and their values that say something.
fn cells(item: Item<'_>) -> Vec<(Cow<'static, str>, Cell<'_>)> {
    let (mut object, context) = match item {
        Item::Path(path) => return vec![("path".into(), Cell::Json(path))],
        Item::Track(object, context) => (object, context),
    };
    let mut texts = spotify::take_other_item(&mut object);
    texts.extend(context.playlist.map(|name| ("playlist", name)));
    if context.is_size_of_a_plan {
        object.remove("size");
    }
    if context.is_jspf {
        // JSPF is XSPF in JSON, so it counts in milliseconds, and its locations are URLs.
        if let Some(duration) = object.remove("duration") {
            object.insert("milliseconds".to_owned(), duration);
        }
        let location = object.remove("location").map(|it| Cell::Json(it).text("location"));
        texts.extend(location.map(|url| ("location", decoded_if_relative(url))));
    }
    object.retain(|key, value| {
        !OWN_KEYS.contains(&key.as_str()) && !matches!(value.get(), "null" | "false" | "[]")
    });
    let values = object.into_iter().map(|(key, value)| (key.into(), Cell::Json(value)));
    values.chain(texts.into_iter().map(|(key, text)| (key.into(), Cell::Text(text)))).collect()
}

fn decoded_if_relative(url: String) -> String {
    if paths::is_url(Path::new(&url)) || paths::from_url(url.as_bytes()).is_some() {
        return url;
    }
    percent_encoding::percent_decode_str(&url).decode_utf8_lossy().into_owned()
}

impl Cell<'_> {
    fn text(self, key: &str) -> String {
        let json = match self {
            Self::Text(text) => return text,
            Self::Json(value) => value.get(),
        };
        // Every digit of a number counts, which a detour through floating point would not keep.
        if let Some(number) = Amount::parse(json) {
            return number.to_string();
        }
        let value: Value = serde_json::from_str(json).unwrap_or_default();
        let first_location = value.get(0).filter(|_| key == "location");
        let text = flat(first_location.unwrap_or(&value)).unwrap_or_default();
        // A cell is trimmed and has one line, so a path that would suffer from that goes as a URL.
        let is_fragile = tidy(&text) != Some(&text) || text.contains(breaks_line);
        if is_fragile && text.starts_with('/') && key == "path" {
            paths::to_url(Path::new(&text))
        } else {
            text
        }
    }
}

/// A list is several values, and an object such as an artist stands for its name.
fn flat(value: &Value) -> Option<String> {
    match value {
        Value::Null | Value::Bool(false) => None,
        Value::Bool(true) => Some("1".to_owned()),
        Value::Number(number) => Some(number.to_string()),
        Value::String(text) => Some(text.clone()),
        Value::Array(values) => {
            values.iter().filter_map(flat).reduce(|all, it| all + VALUE_SEPARATOR + &it)
        }
        Value::Object(object) => flat(object.get("name").or(object.get("title"))?),
    }
}
