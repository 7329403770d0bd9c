//! The keys of `plan.json`, and the way between them and a [`Plan`].

use std::borrow::Cow;
use std::fmt;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::medium::Unit;
use crate::medium::conversion::Convert;
use crate::model::Record;
use crate::model::tags::TagPool;
use crate::plan::{Disc, DiscNames, FileOptions, Kept, Plan, Rules, StoredRequest};
use crate::{Amount, Medium, Skipped, Track, Warning};

pub const NEWEST_VERSION: u64 = 4;

#[derive(Clone, Copy, Serialize, Deserialize, JsonSchema)]
pub enum FormatTag {
    #[serde(rename = "mixtape-plan")]
    Plan,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Version(pub u64);

impl Version {
    /// The oldest version whose readers would get the discs right.
    fn needed_for(plan: &Plan) -> Self {
        let has_shrunk = plan.medium.is_refilled()
            && plan.kept_discs().iter().any(|disc| disc.used > plan.medium.capacity());
        let has_playlists = plan.tracks().any(|track| !track.tags.playlists().is_empty());
        let has_new_extras = plan.tracks().any(|track| {
            !track.companions().is_empty() || track.cover().is_some_and(|it| it.embedded.is_some())
        });
        if plan.rules.repeats
            || plan.files.name.is_some()
            || has_shrunk
            || has_playlists
            || has_new_extras
        {
            return Self(4);
        }
        if plan.rules.whole_albums || plan.tracks().any(|track| track.on_album().is_some()) {
            return Self(3);
        }
        let needs_2 = plan.tracks().any(|track| {
            track.start_sector().is_some() || track.conversion().is_some() || track.side().is_some()
        });
        Self(plan.medium.plan_version().max(if needs_2 { 2 } else { 1 }))
    }
}

impl JsonSchema for Version {
    fn schema_name() -> Cow<'static, str> {
        "Version".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "enum": (1..=NEWEST_VERSION).collect::<Vec<_>>() })
    }
}

/// Which track goes where on which disc. This is what `plan.json` holds.
#[derive(Serialize, Deserialize, JsonSchema)]
pub struct PlanRecord<'a> {
    format: FormatTag,
    pub version: Version,
    /// The algorithm that packed the discs.
    algorithm: String,
    /// The seed of the search and of the play order.
    seed: u64,
    /// The name of the set.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    title: Option<String>,
    medium: Medium,
    rules: Rules,
    /// The conversion that was asked for. Each converted track has its own `convert`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    convert: Option<Convert>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    request: Option<StoredRequest>,
    #[serde(default, skip_serializing_if = "FileOptions::is_default")]
    files: FileOptions,
    /// The digits in the names of the files, where they are not as many as the highest number has.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    name_digits: Option<usize>,
    /// If an edit has made this plan, the CRC-32 of the file that it has replaced.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    edited_from: Option<u32>,
    /// No plan has fewer discs. Kept discs count as given, and tracks left out do not count.
    lower_bound: usize,
    /// Whether the number of discs equals the lower bound.
    optimal: bool,
    /// Why no plan can go below the lower bound, in plain words.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    bound_reason: Option<String>,
    /// Where only some discs were filled, how many tracks were not chosen.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    left_out: Option<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    kept: Option<Kept>,
    #[serde(deserialize_with = "discs_that_share_their_text")]
    discs: Cow<'a, [Disc]>,
    /// Tracks that could not be packed.
    #[serde(default)]
    skipped: Cow<'a, [Skipped]>,
    /// Doubts about files that were used all the same.
    #[serde(default)]
    warnings: Cow<'a, [Warning]>,
}

impl<'a> From<&'a Plan> for PlanRecord<'a> {
    fn from(plan: &'a Plan) -> Self {
        let highest = plan.discs.iter().map(|disc| disc.number).max().unwrap_or(0);
        Self {
            format: FormatTag::Plan,
            version: Version::needed_for(plan),
            algorithm: plan.algorithm.clone(),
            seed: plan.seed,
            medium: plan.medium.clone(),
            rules: plan.rules,
            convert: plan.convert,
            title: plan.title.clone(),
            request: plan.request.clone(),
            files: plan.files.clone(),
            name_digits: plan
                .name_digits
                .filter(|&digits| digits != DiscNames::new(highest, None).digits()),
            edited_from: plan.edited_from,
            lower_bound: plan.lower_bound,
            optimal: plan.optimal,
            bound_reason: plan.bound_reason.clone(),
            left_out: plan.left_out,
            kept: plan.kept,
            discs: Cow::from(&plan.discs),
            skipped: Cow::from(&plan.skipped),
            warnings: Cow::from(&plan.warnings),
        }
    }
}

impl From<PlanRecord<'_>> for Plan {
    fn from(record: PlanRecord) -> Self {
        let mut discs = record.discs.into_owned();
        if record.medium.unit == Unit::Units {
            // Only here is the room that a track takes also its size in its table.
            for track in discs.iter_mut().flat_map(|disc| &mut disc.tracks) {
                track.measures.units = track.room().map(Box::new);
            }
        }
        Self {
            algorithm: record.algorithm,
            seed: record.seed,
            medium: record.medium,
            rules: record.rules,
            convert: record.convert,
            title: record.title,
            request: record.request,
            files: record.files,
            name_digits: record.name_digits,
            edited_from: record.edited_from,
            file: None,
            lower_bound: record.lower_bound,
            optimal: record.optimal,
            bound_reason: record.bound_reason,
            left_out: record.left_out,
            kept: record.kept,
            discs,
            skipped: record.skipped.into_owned(),
            warnings: record.warnings.into_owned(),
            remarks: Default::default(),
        }
    }
}

/// One disc of a plan. `T` is a list of tracks as they are written, or as they are read.
#[derive(Serialize, Deserialize, JsonSchema)]
struct DiscRecord<T> {
    /// Counted from 1.
    number: usize,
    /// In the medium's unit, overhead included.
    used: Amount,
    /// What its tracks have in common, if the plan has themes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    theme: Option<String>,
    /// In play order.
    tracks: T,
}

impl Serialize for Disc {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        DiscRecord {
            number: self.number,
            used: self.used,
            theme: self.theme.clone(),
            tracks: &self.tracks,
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Disc {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let record = DiscRecord::<Vec<Record>>::deserialize(deserializer)?;
        let mut tracks: Vec<Track> = record.tracks.into_iter().map(Record::placed).collect();
        tracks.shrink_to_fit();
        Ok(Self { number: record.number, used: record.used, theme: record.theme, tracks })
    }
}

impl JsonSchema for Disc {
    fn schema_name() -> Cow<'static, str> {
        "Disc".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let mut schema = DiscRecord::<Vec<Track>>::json_schema(generator);
        schema.insert("description".into(), "One disc of a plan.".into());
        schema
    }
}

impl Serialize for Plan {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        PlanRecord::from(self).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Plan {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        PlanRecord::deserialize(deserializer).map(Self::from)
    }
}

impl JsonSchema for Plan {
    fn schema_name() -> Cow<'static, str> {
        "Plan".into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        PlanRecord::json_schema(generator)
    }
}

/// Reads the discs one by one, so that a large plan never holds a million copies of a name.
fn discs_that_share_their_text<'de, 'a, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Cow<'a, [Disc]>, D::Error> {
    struct Discs;

    impl<'de> Visitor<'de> for Discs {
        type Value = Vec<Disc>;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("a list of discs")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Vec<Disc>, A::Error> {
            let mut pool = TagPool::default();
            let mut discs = Vec::new();
            while let Some(mut disc) = list.next_element::<Disc>()? {
                for track in &mut disc.tracks {
                    track.tags.share(&mut pool);
                    track.group = track.group.take().map(|group| pool.texts.share(&group));
                }
                discs.push(disc);
            }
            Ok(discs)
        }
    }
    deserializer.deserialize_seq(Discs).map(Cow::from)
}
