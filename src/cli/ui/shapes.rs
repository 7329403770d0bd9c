//! What the commands print with `--json`, where that is not a type of the library.

use crate::{BurnReport, Comparison, ErrorKind, ExportReport, Fault, Library, Plan, Track};
use clap::ValueEnum;
use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema};
use serde::Serialize;

use crate::util::paths;

/// The JSON of one command.
#[derive(Clone, Copy, ValueEnum)]
pub enum Shape {
    /// plan.json, and what pack and edit print
    #[value(alias = "pack", alias = "edit")]
    Plan,
    Scan,
    Show,
    Verify,
    Export,
    Burn,
    Compare,
    /// What compare prints with --each
    Study,
    /// proof.json
    Proof,
    /// What any command prints in place of its result when it fails
    Error,
}

impl Shape {
    pub fn schema(self) -> Schema {
        let generator = SchemaSettings::draft2020_12().into_generator();
        match self {
            Self::Plan => generator.into_root_schema_for::<Plan>(),
            Self::Error => generator.into_root_schema_for::<Failed>(),
            Self::Scan => generator.into_root_schema_for::<Library>(),
            Self::Show => generator.into_root_schema_for::<Shown>(),
            Self::Verify => generator.into_root_schema_for::<Verdict>(),
            Self::Export => generator.into_root_schema_for::<Exported>(),
            Self::Burn => generator.into_root_schema_for::<BurnReport>(),
            Self::Compare => generator.into_root_schema_for::<Comparison>(),
            Self::Study => generator.into_root_schema_for::<crate::Study>(),
            Self::Proof => generator.into_root_schema_for::<crate::verify::Proof>(),
        }
    }
}

/// The tracks that `show` lists.
#[derive(Serialize, JsonSchema)]
pub struct Shown<'a> {
    pub tracks: Vec<ShownTrack<'a>>,
}

#[derive(Serialize, JsonSchema)]
pub struct ShownTrack<'a> {
    pub disc: usize,
    /// Counted from 1.
    pub position: usize,
    /// Whether its disc has been burned.
    pub burned: bool,
    #[serde(flatten)]
    pub track: &'a Track,
}

/// What `verify` has found.
#[derive(Serialize, JsonSchema)]
pub struct Verdict {
    /// A file that was only retagged is listed, and leaves the plan valid.
    pub valid: bool,
    pub faults: Vec<FaultRecord>,
    pub proof: ProofState,
}

/// Whether a proof of the lower bound lay beside the plan, and was checked.
#[derive(Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum ProofState {
    Checked,
    /// It holds, and shows less than the plan's lower bound.
    Partial,
    Absent,
    /// Checking it would have taken too long.
    Unchecked,
}

#[derive(Serialize, JsonSchema)]
pub struct FaultRecord {
    /// Such as `missing` or `too_many_tracks`.
    kind: &'static str,
    disc: Option<usize>,
    track: Option<String>,
    message: String,
}

impl From<&Fault> for FaultRecord {
    fn from(fault: &Fault) -> Self {
        Self {
            kind: fault.kind.name(),
            disc: fault.disc,
            track: fault.track.clone(),
            message: fault.to_string(),
        }
    }
}

/// What `export` has done.
#[derive(Default, Serialize, JsonSchema)]
pub struct Exported {
    written: Vec<String>,
    removed: Vec<String>,
    /// How many files were there already, though perhaps under another name.
    unchanged: usize,
}

impl From<&ExportReport> for Exported {
    fn from(report: &ExportReport) -> Self {
        let [written, removed] = [&report.written, &report.removed]
            .map(|files| files.iter().map(|it| paths::to_text(it).into_owned()).collect());
        Self { written, removed, unchanged: report.unchanged }
    }
}

/// A run that has failed.
#[derive(Serialize, JsonSchema)]
pub struct Failed {
    pub error: FailureRecord,
}

#[derive(Serialize, JsonSchema)]
pub struct FailureRecord {
    pub kind: ErrorKind,
    /// For people. Its words may change.
    pub message: String,
}
