//! Walks through JSON, and gives its tracks one at a time, so that none is kept in memory.
//!
//! Their list may lie within a scan or a plan of mixtape, a download of Spotify, or a JSPF playlist.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use crate::util::text::clip;

/// Lists may lie within each other, as `jq -s` leaves them.
const MAX_LISTS: usize = 8;
/// The limit for lists and the objects around them together.
const MAX_DEPTH: usize = 32;
/// The keys under which programs keep their tracks.
const LISTS: [&str; 6] = ["tracks", "discs", "items", "songs", "playlists", "track"];
/// The keys under which Spotify, ListenBrainz and ffprobe keep the fields of one track.
const WRAPPERS: [&str; 5] = ["item", "track", "track_metadata", "format", "tags"];

pub type Object<'a> = BTreeMap<String, &'a RawValue>;

pub enum Item<'a> {
    Path(&'a RawValue),
    Track(Object<'a>, Context),
}

/// What the values around a track say about it.
#[derive(Clone, Default)]
pub struct Context {
    pub playlist: Option<String>,
    /// In a plan, `size` is the room on its medium, unless that counts in a table's own units.
    pub is_size_of_a_plan: bool,
    pub is_jspf: bool,
    lists: usize,
}

/// An iterator over the tracks of a text. An error says what is wrong with the JSON.
pub struct Items<'a> {
    /// The unread values of each list that is open, the outermost first.
    open: Vec<(&'a str, Context)>,
}

impl<'a> Items<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { open: vec![(text, Context::default())] }
    }

    fn next_item(&mut self) -> Result<Option<Item<'a>>, String> {
        while let Some((rest, context)) = self.open.last_mut() {
            let mut values = serde_json::Deserializer::from_str(rest).into_iter::<&RawValue>();
            let Some(value) = values.next() else {
                self.open.pop();
                continue;
            };
            let value = value.map_err(|error| format!("this is not valid JSON ({error})"))?;
            *rest = &rest[values.byte_offset()..];
            if context.lists > 0 {
                *rest = rest.trim_start().trim_start_matches(',');
            }
            let context = context.clone();
            if let Some(item) = self.enter(value, context)? {
                return Ok(Some(item));
            }
        }
        Ok(None)
    }

    /// Returns the value as a track, or else opens it for the tracks within.
    fn enter(
        &mut self,
        value: &'a RawValue,
        mut context: Context,
    ) -> Result<Option<Item<'a>>, String> {
        let text = value.get();
        let inner = match text.as_bytes().first() {
            Some(b'"') => return Ok(Some(Item::Path(value))),
            Some(b'[') => {
                context.lists += 1;
                &text[1..text.len() - 1]
            }
            Some(b'{') => {
                let object = parse(value)?;
                match tracks_within(&object, &mut context)? {
                    Some(tracks) => tracks.get(),
                    None => return Ok(Some(Item::Track(unwrapped(object)?, context))),
                }
            }
            _ => return Err(format!("{} is not a track", clip(text, 40))),
        };
        if context.lists > MAX_LISTS || self.open.len() > MAX_DEPTH {
            return Err(format!("lists are nested more than {MAX_LISTS} deep"));
        }
        self.open.push((inner, context));
        Ok(None)
    }
}

impl<'a> Iterator for Items<'a> {
    type Item = Result<Item<'a>, String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_item().transpose()
    }
}

/// Where an object keeps its tracks, if it is a playlist or a plan. Notes what it says about them.
fn tracks_within<'a>(
    object: &Object<'a>,
    context: &mut Context,
) -> Result<Option<&'a RawValue>, String> {
    if let Some(playlist) = value_of(object, "playlist", '{') {
        context.is_jspf = true;
        return Ok(Some(playlist));
    }
    let list = LISTS.iter().find_map(|key| value_of(object, key, '['));
    // Spotify's Web API has the list within a page.
    let page = || value_of(object, "tracks", '{').or(value_of(object, "items", '{'));
    let Some(tracks) = list.or_else(page) else { return Ok(None) };

    let title = value_of(object, "title", '"').filter(|_| context.is_jspf);
    if let Some(name) = value_of(object, "name", '"').or(title) {
        context.playlist = Some(parse(name)?);
    }
    if let Some(medium) = value_of(object, "medium", '{') {
        context.is_size_of_a_plan |= parse::<serde_json::Value>(medium)?["unit"] != "units";
    }
    Ok(Some(tracks))
}

fn unwrapped(mut object: Object) -> Result<Object, String> {
    for key in WRAPPERS {
        if let Some(fields) = value_of(&object, key, '{') {
            object.remove(key);
            object.extend(parse::<Object>(fields)?);
        }
    }
    Ok(object)
}

/// The value of `key`, if it is of the kind that starts with `opening`.
fn value_of<'a>(object: &Object<'a>, key: &str, opening: char) -> Option<&'a RawValue> {
    object.get(key).copied().filter(|value| value.get().starts_with(opening))
}

pub fn parse<'a, T: serde::Deserialize<'a>>(value: &'a RawValue) -> Result<T, String> {
    serde_json::from_str(value.get()).map_err(|error| error.to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys(text: &str) -> Result<Vec<String>, String> {
        let keys_of = |item| match item {
            Item::Path(path) => path.get().to_owned(),
            Item::Track(object, _) => object.into_keys().collect::<Vec<_>>().join(" "),
        };
        Items::new(text).map(|item| item.map(keys_of)).collect()
    }

    #[test]
    fn tracks_are_found_within_lists_pages_and_wrappers() {
        for (text, expected) in [
            (r#"[ {"a":1} , [], ["x"] ] {"b":2}"#, &["a", "\"x\"", "b"][..]),
            (r#"{"name":"Drive","tracks":{"items":[{"track":{"a":1}}]}}"#, &["a"]),
            (r#"{"name":"Drive","items":{"items":[{"item":{"a":1},"b":2}]}}"#, &["a b"]),
            (r#"{"format":{"filename":"a","tags":{"title":"b"}}}"#, &["filename title"]),
        ] {
            assert_eq!(keys(text).unwrap(), expected);
        }
    }

    #[test]
    fn eight_levels_of_lists_are_read_and_nine_are_not() {
        let nested = |levels| keys(&format!("{}\"a\"{}", "[".repeat(levels), "]".repeat(levels)));
        assert!(nested(8).is_ok() && nested(9).is_err());
    }
}
