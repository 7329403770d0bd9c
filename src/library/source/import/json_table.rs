//! Turns JSON objects into the rows of a table, so that both are read by the same rules.

use std::collections::BTreeMap;
use std::path::Path;

use foldhash::HashMap;
use serde_json::Value;
use serde_json::value::RawValue;

use super::table;
use super::table::Layout;
use crate::library::ReadJob;
use crate::library::listing::Listing;
use crate::library::text::document::Document;
use crate::model::tags::VALUE_SEPARATOR;
use crate::util::text::{breaks_line, clip, tidy};
use crate::util::{cell, human, paths};
use crate::{Amount, Error, Warning};

pub type Object<'a> = BTreeMap<String, &'a RawValue>;

/// mixtape writes these itself, and they mean nothing outside their plan.
const OWN_KEYS: [&str; 7] =
    ["position", "fingerprint", "convert", "side", "on_album", "sequence", "in_playlists"];
/// No program has this many fields for a track.
const MAX_KEYS: usize = 1000;
const MAX_KEYS_NAMED: usize = 12;

#[derive(Default)]
pub struct JsonTable {
    keys: Vec<String>,
    /// By the key in lower case.
    columns: HashMap<String, usize>,
    /// One line for each object.
    lines: String,
    rows: usize,
}

impl JsonTable {
    /// `more_cells` are keys and texts that the object does not have in that form.
    pub fn add(&mut self, object: &Object, more_cells: Vec<(&str, String)>) {
        let values = object.iter().filter(|(key, _)| !OWN_KEYS.contains(&key.as_str()));
        let texts = values.filter_map(|(key, value)| Some((key.as_str(), text_of(key, value)?)));
        let mut cells: Vec<String> = Vec::new();
        for (key, text) in texts.chain(more_cells) {
            let Some(column) = self.column(key) else { continue };
            cells.resize(cells.len().max(column + 1), String::new());
            cells[column] = text;
        }
        for text in cells {
            let text = cell::guard(&text.replace(breaks_line, " ")).replace('"', "\"\"");
            self.lines.extend(["\"", &text, "\","]);
        }
        self.lines.push_str("\"\"\n");
        self.rows += 1;
    }

    fn column(&mut self, key: &str) -> Option<usize> {
        let column = *self.columns.entry(key.to_lowercase()).or_insert_with(|| {
            self.keys.push(key.to_owned());
            self.keys.len() - 1
        });
        (column < MAX_KEYS).then_some(column)
    }

    pub fn read(
        mut self,
        document: &Document,
        found: &mut Listing,
        job: &ReadJob,
    ) -> Result<(), Error> {
        if self.keys.len() > MAX_KEYS {
            return Err(document.fault(format!(
                "the objects have over {MAX_KEYS} different keys; keep only those of tracks"
            )));
        }
        let layout = Layout::with_keys(&self.keys.iter().map(String::as_str).collect::<Vec<_>>());
        let mut ignored: Vec<String> =
            layout.ignored().map(|key| format!("{:?}", clip(key, 40))).collect();
        if ignored.len() > MAX_KEYS_NAMED {
            ignored.splice(MAX_KEYS_NAMED.., ["and more".to_owned()]);
        }
        if layout.columns.iter().all(|column| column.meaning.is_detail()) {
            return Err(document.fault(format!(
                "no list of \"tracks\" was found, and no key of a track among {}; use keys such as path, title and album",
                ignored.join(", ")
            )));
        }
        self.lines.insert_str(0, "header\n");
        table::read(&document.with_text(self.lines), &layout, found, job)
            .map_err(name_the_entry)?;

        if !ignored.is_empty() {
            let cause = format!("these keys were ignored: {}", ignored.join(", "));
            found.warnings.push(Warning::new(Some(&document.name), cause).into_note());
        }
        match self.rows.saturating_sub(found.entries.len() + found.skipped.len()) {
            0 => {}
            rows => found.warn(
                &document.name,
                format!("{} described no track, and went unused", human::count(rows, "object")),
            ),
        }
        Ok(())
    }
}

/// The lines of the table are not those of the JSON.
fn name_the_entry(error: Error) -> Error {
    match error {
        Error::File { path, line: Some(line), problem, advice } => Error::File {
            path,
            line: None,
            problem: format!("in object {}, {problem}", line - 1),
            advice,
        },
        other => other,
    }
}

/// Returns `None` for a value that says nothing, such as `null`.
fn text_of(key: &str, value: &RawValue) -> Option<String> {
    // Every digit of a number counts, which a detour through floating point would not keep.
    if let Some(number) = Amount::parse(value.get()) {
        return Some(number.to_string());
    }
    let mut value: Value = serde_json::from_str(value.get()).ok()?;
    if key == "location"
        && let Some(first) = value.get(0)
    {
        value = first.clone();
    }
    let text = flat(&value)?;
    // A cell is trimmed and has one line, so a path that would suffer from that goes as a URL.
    let is_fragile = tidy(&text) != Some(&text) || text.contains(breaks_line);
    Some(if is_fragile && text.starts_with('/') && key == "path" {
        paths::to_url(Path::new(&text))
    } else {
        text
    })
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
        Value::Object(object) => {
            object.get("name").or(object.get("title")).map_or(Some(String::new()), flat)
        }
    }
}
