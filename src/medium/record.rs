//! A medium as a plan's JSON has it.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{DEFAULT_GAP_MILLIS, DEFAULT_GAP_SECTORS, Kind, Medium, Unit, stick};
use crate::Amount;
use crate::util::paths;

/// A kind of disc, a cassette, a stick, or a plain container.
#[derive(Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Medium")]
pub struct MediumRecord {
    name: String,
    kind: KindName,
    unit: Unit,
    /// In `unit`, overhead included.
    capacity: Amount,
    /// The silence between tracks, in `unit`. Left out when it is the usual two seconds.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    gap: Option<u32>,
    /// The bytes of a stick's cluster. Each file and folder takes a multiple of that.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    cluster: Option<u32>,
    /// Where the drive of a measured stick was mounted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    drive: Option<String>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "Kind")]
enum KindName {
    Data,
    Audio,
    Plain,
    Tape,
    Stick,
}

impl From<MediumRecord> for Medium {
    fn from(record: MediumRecord) -> Self {
        let MediumRecord { name, kind, unit, capacity, gap, cluster, drive } = record;
        let kind = match kind {
            KindName::Data => Kind::Data,
            KindName::Audio => Kind::Audio { gap: gap.map_or(DEFAULT_GAP_SECTORS, u64::from) },
            KindName::Tape => Kind::Tape { gap: gap.map_or(DEFAULT_GAP_MILLIS, u64::from) },
            KindName::Stick => {
                Kind::Stick { cluster: stick::plausible_cluster(cluster.map(u64::from)) }
            }
            KindName::Plain => Kind::Plain,
        };
        Self { name, kind, unit, capacity, drive: drive.as_deref().map(paths::from_text) }
    }
}

impl From<Medium> for MediumRecord {
    fn from(Medium { name, kind, unit, capacity, drive }: Medium) -> Self {
        let unless_usual = |gap: u64, usual: u64| (gap != usual).then_some(gap as u32);
        let (kind, gap, cluster) = match kind {
            Kind::Data => (KindName::Data, None, None),
            Kind::Audio { gap } => (KindName::Audio, unless_usual(gap, DEFAULT_GAP_SECTORS), None),
            Kind::Tape { gap } => (KindName::Tape, unless_usual(gap, DEFAULT_GAP_MILLIS), None),
            Kind::Stick { cluster } => (KindName::Stick, None, Some(cluster as u32)),
            Kind::Plain => (KindName::Plain, None, None),
        };
        let drive = drive.map(|path| paths::to_text(&path).into_owned());
        Self { name, kind, unit, capacity, gap, cluster, drive }
    }
}
