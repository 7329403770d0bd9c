//! A track as JSON, in a scan or in a plan.

use std::borrow::Cow;
use std::fmt;
use std::num::NonZeroU32;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::json;

use super::tags::{FIELDS, FieldInfo, FieldKind, Role};
use super::track::Track;
use super::{AlbumPlace, Conversion, Location, PlacementDetails, Side, units};
use crate::Amount;
use crate::util::paths;

/// A track as it was read. Only its surroundings can tell in which unit `size` is.
#[derive(Default)]
pub(crate) struct Record {
    track: Track,
    placement: PlacementDetails,
    pub size: Option<Amount>,
}

impl Record {
    /// As a track of a library, whose `size` is a table's.
    pub fn unplaced(mut self) -> Track {
        self.track.measures.units = self.size.map(Box::new);
        self.track
    }

    /// As a track on a disc, whose `size` is the room that it takes there.
    pub fn placed(mut self) -> Track {
        self.track.placement = PlacementDetails { room: self.size, ..self.placement }.into();
        self.track
    }
}

fn fields(role: Role) -> impl Iterator<Item = &'static FieldInfo> {
    FIELDS.iter().filter(move |info| info.role == role)
}

impl Serialize for Track {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("path", &self.path().map(paths::to_text))?;
        for info in fields(Role::Name) {
            map.serialize_entry(info.name, &self.tags.text(info.field))?;
        }
        map.serialize_entry("group", &self.group())?;
        map.serialize_entry("bytes", &self.bytes())?;
        map.serialize_entry("seconds", &self.seconds())?;
        map.serialize_entry("size", &self.size())?;
        if let Some(start) = self.start_sector() {
            map.serialize_entry("start", &units::sectors_to_seconds(start))?;
        }
        if let Some(conversion) = self.conversion() {
            map.serialize_entry("convert", &conversion)?;
        }
        if let Some(side) = self.side() {
            map.serialize_entry("side", &side)?;
        }
        if let Some(sequence) = self.sequence() {
            map.serialize_entry("sequence", &sequence)?;
        }
        if self.runs_on() {
            map.serialize_entry("runs_on", &true)?;
        }
        if let Some(place) = self.on_album() {
            map.serialize_entry("on_album", place)?;
        }
        if !self.placement.is_none() && !self.tags.playlists().is_empty() {
            map.serialize_entry("in_playlists", self.tags.playlists())?;
        }
        // A scan has every key, for scripts. A plan is spared a million nulls.
        let is_scan = self.placement.is_none();
        for info in fields(Role::Detail).filter(|info| is_scan || self.tags.has(info.field)) {
            match info.kind {
                FieldKind::Text => map.serialize_entry(info.name, &self.shown(info.field))?,
                _ => map.serialize_entry(
                    info.name,
                    &self.shown(info.field).and_then(|it| Amount::parse(&it)),
                )?,
            }
        }
        for info in fields(Role::Carried).filter(|info| self.tags.has(info.field)) {
            map.serialize_entry(info.name, &self.tags.text(info.field))?;
        }
        for info in fields(Role::Playback).filter(|info| self.tags.has(info.field)) {
            map.serialize_entry(info.name, &true)?;
        }
        for info in fields(Role::Converted).filter(|_| self.conversion().is_some()) {
            match self.tags.text(info.field) {
                Some(text) => map.serialize_entry(info.name, text)?,
                None if self.tags.has(info.field) => map.serialize_entry(info.name, &true)?,
                None => {}
            }
        }
        if !is_scan && let Some(fingerprint) = self.measures.fingerprint {
            map.serialize_entry("fingerprint", &fingerprint)?;
        }
        map.end()
    }
}

impl<'de> Deserialize<'de> for Track {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Record::deserialize(deserializer).map(Record::unplaced)
    }
}

impl<'de> Deserialize<'de> for Record {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(RecordVisitor)
    }
}

/// Written by hand, since the keys of the tags come from the table of fields.
struct RecordVisitor;

impl<'de> Visitor<'de> for RecordVisitor {
    type Value = Record;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a track")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Record, A::Error> {
        let mut record = Record::default();
        let track = &mut record.track;
        let mut start: Option<Amount> = None;
        while let Some(key) = map.next_key::<String>()? {
            match key.as_str() {
                "path" => {
                    let path: Option<String> = map.next_value()?;
                    track.location = path.map(|text| Location::whole(paths::from_text(&text)));
                }
                "group" => track.group = map.next_value()?,
                // Tools such as pandas write 5000 as `5000.0`.
                "bytes" => {
                    track.measures.set_bytes(map.next_value::<Option<_>>()?.map(Amount::ceil))
                }
                "seconds" => {
                    track.measures.set_millis(map.next_value::<Option<_>>()?.map(to_millis))
                }
                "start" => start = map.next_value()?,
                "convert" => record.placement.conversion = map.next_value()?,
                "side" => {
                    record.placement.side = map.next_value::<Option<String>>()?.and_then(|name| {
                        Side::BOTH
                            .into_iter()
                            .find(|side| name.eq_ignore_ascii_case(&side.letter().to_string()))
                    })
                }
                "sequence" => {
                    let number = map.next_value::<serde_json::Value>()?.as_f64();
                    record.placement.sequence = number.and_then(|it| NonZeroU32::new(it as u32));
                }
                "in_playlists" => track.tags.add_to_playlists(&map.next_value::<Vec<_>>()?),
                "runs_on" => record.placement.runs_on = map.next_value()?,
                "on_album" => record.placement.on_album = map.next_value()?,
                "size" => record.size = map.next_value()?,
                "fingerprint" => {
                    let number: Option<Amount> = map.next_value()?;
                    track.measures.fingerprint =
                        number.and_then(|number| NonZeroU32::new(number.floor() as u32));
                }
                name => match FIELDS.iter().find(|info| info.name == name) {
                    Some(info) if info.role == Role::Name => {
                        track.tags.set_text(
                            info.field,
                            map.next_value::<Option<String>>()?.map(Into::into),
                        );
                    }
                    // Other programs write a year as text, and a genre as a list.
                    Some(info) => match map.next_value()? {
                        serde_json::Value::String(text) => {
                            track.tags.set_if_absent(info.field, &text)
                        }
                        serde_json::Value::Number(number) => {
                            track.tags.set_if_absent(info.field, &number.to_string());
                        }
                        serde_json::Value::Array(values) if info.kind == FieldKind::Text => {
                            values
                                .iter()
                                .filter_map(|it| it.as_str())
                                .for_each(|it| track.tags.add_value(info.field, it));
                        }
                        serde_json::Value::Bool(true) if info.kind == FieldKind::Flag => {
                            track.tags.set_if_absent(info.field, "1");
                        }
                        _ => {}
                    },
                    None => _ = map.next_value::<IgnoredAny>()?,
                },
            }
        }
        if let Some(location) = &mut track.location {
            location.start = start.map(|seconds| units::nearest_sector(seconds.to_f64()));
        }
        Ok(record)
    }
}

fn to_millis(seconds: Amount) -> u64 {
    seconds.times(1000).map_or(u64::MAX, units::whole_millis)
}

impl JsonSchema for Track {
    fn schema_name() -> Cow<'static, str> {
        "Track".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let mut properties = json!({
            "path": text_schema("Absolute. A path that is not UTF-8 is written as a `file://` URL."),
            "group": text_schema("Tracks conflict exactly when this is equal and not null."),
            "bytes": number_schema("The size of the whole file."),
            "seconds": number_schema("The duration, to the millisecond."),
            "size": number_schema("The space that it takes, in the medium's unit and with overhead."),
            "start": number_schema("The track is the part of its file from this second on."),
            "convert": generator.subschema_for::<Conversion>(),
            "side": generator.subschema_for::<Side>(),
            "sequence": number_schema("In a plan that keeps the order, the track's place in it."),
            "in_playlists": generator.subschema_for::<Vec<crate::model::tags::PlaylistEntry>>(),
            "runs_on": { "type": "boolean", "description": "No gap comes before this part of a recording." },
            "on_album": generator.subschema_for::<AlbumPlace>(),
            "fingerprint": number_schema("A checksum of some of the audio, which retagging leaves alone."),
        });
        for info in FIELDS.iter().filter(|info| info.role != Role::Hint) {
            let kind = match info.kind {
                FieldKind::Text => "string",
                FieldKind::Flag => "boolean",
                _ => "number",
            };
            properties[info.name] = json!({ "type": [kind, "null"] });
        }
        json_schema!({
            "description": "An audio file, a part of one, or a row of a table. Unknown values are null.",
            "type": "object",
            "properties": properties,
        })
    }
}

fn number_schema(about: &str) -> serde_json::Value {
    json!({ "type": ["number", "null"], "minimum": 0, "description": about })
}

fn text_schema(about: &str) -> serde_json::Value {
    json!({ "type": ["string", "null"], "description": about })
}
