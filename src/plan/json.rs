//! The plan as a file.

use std::borrow::Cow;
use std::fs::File;
use std::io;
use std::io::{BufReader, Write};
use std::path::{Path, PathBuf};

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{DiscNames, FileOptions, Plan};
use crate::medium::Unit;
use crate::util::paths;
use crate::{Error, Track, library};

pub const FILE_NAME: &str = "plan.json";

/// What every version of the format starts with.
#[derive(Deserialize)]
struct Head {
    #[serde(rename = "format")]
    _format: FormatTag,
    version: u64,
}

impl Plan {
    /// Reads a saved plan. [`Plan::faults`] says whether it is valid.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let file = file_at(path);
        let (mut plan, folder) = match Self::load_plain(&file) {
            Some(loaded) => loaded,
            None => Self::load_with_care(&file)?,
        };
        for track in plan.discs.iter_mut().flat_map(|disc| &mut disc.tracks) {
            if let Some(location) = track.location.as_mut().filter(|it| it.path.is_relative()) {
                location.path = paths::resolve(&folder, &location.path).into();
            }
        }
        if plan.medium.unit == Unit::Units {
            // Only here is the room that a track takes also its size in its table.
            for track in plan.discs.iter_mut().flat_map(|disc| &mut disc.tracks) {
                track.measures.units = track.room().map(Box::new);
            }
        }
        plan.file = Some(file).filter(|file| file.is_file());
        Ok(plan)
    }

    /// Reads a plan as mixtape wrote it, without holding its text. Also returns its folder.
    fn load_plain(file: &Path) -> Option<(Self, PathBuf)> {
        let plan: Self = read_plain(file)?;
        let folder = paths::canonical(std::path::absolute(file).ok()?.parent()?).ok()?;
        (1..=NEWEST_VERSION).contains(&plan.version.0).then_some((plan, folder))
    }

    /// Reads a plan in any encoding, or says what is wrong with it.
    fn load_with_care(file: &Path) -> Result<(Self, PathBuf), Error> {
        let (text, folder) = library::read_text(file)?;
        // The version comes first, since a later format may differ in everything else.
        let version = match serde_json::from_str(&text) {
            Ok(Head { version, .. }) => version,
            Err(error) if text.contains("\"mixtape-plan\"") => return Err(damaged(file, error)),
            Err(_) => {
                return Err(fault(
                    file,
                    "this is not a mixtape plan; give the plan.json that pack wrote".into(),
                ));
            }
        };
        if !(1..=NEWEST_VERSION).contains(&version) {
            return Err(fault(
                file,
                format!(
                    "the plan has format version {version}, and this mixtape reads up to version {NEWEST_VERSION}; \
                 use a newer mixtape"
                ),
            ));
        }
        Ok((serde_json::from_str(&text).map_err(|it| damaged(file, it))?, folder))
    }

    /// Brings the keys that describe the file itself up to date, once the discs are final.
    pub(crate) fn settle_format(&mut self) {
        self.version = Version::needed_for(self);
        let highest = self.discs.iter().map(|disc| disc.number).max().unwrap_or(0);
        self.name_digits.take_if(|digits| *digits == DiscNames::new(highest, None).digits());
    }

    /// Writes the plan as `plan.json` holds it.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        crate::util::json::write(self, out)
    }
}

fn damaged(file: &Path, error: serde_json::Error) -> Error {
    fault(file, format!("the plan is damaged: {error}; repair it, or pack again"))
}

fn fault(file: &Path, problem: String) -> Error {
    Error::in_file(library::name_of(file), problem)
}

/// The plan's file, where `path` is that file or its folder.
pub fn file_at(path: &Path) -> PathBuf {
    if path.is_dir() { path.join(FILE_NAME) } else { path.to_owned() }
}

fn read_plain<T: DeserializeOwned>(file: &Path) -> Option<T> {
    let opened = File::open(Some(file).filter(|file| file.is_file())?).ok()?;
    serde_json::from_reader(BufReader::with_capacity(1 << 16, opened)).ok()
}

/// What a plan of any version says about the files beside it.
#[derive(Deserialize)]
pub struct Outline {
    #[serde(rename = "format")]
    _format: FormatTag,
    #[serde(default)]
    discs: Vec<Numbered>,
    #[serde(default)]
    pub files: FileOptions,
    name_digits: Option<usize>,
}

#[derive(Deserialize)]
struct Numbered {
    number: Option<usize>,
}

impl Outline {
    /// Returns `None` if there is no plan at `path`.
    pub fn read(path: &Path) -> Option<Self> {
        read_plain(path)
    }

    pub fn disc_names(&self) -> DiscNames<'_> {
        let names = DiscNames::new(self.disc_numbers().max().unwrap_or(0), self.name_digits);
        names.with_name(self.files.name.as_deref(), self.discs.len())
    }

    pub fn disc_numbers(&self) -> impl Iterator<Item = usize> {
        self.discs.iter().filter_map(|disc| disc.number)
    }
}

pub const NEWEST_VERSION: u64 = 5;

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
pub enum FormatTag {
    #[serde(rename = "mixtape-plan")]
    Plan,
}

#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
pub struct Version(pub u64);

impl Version {
    /// The oldest version whose readers would get the discs right.
    fn needed_for(plan: &Plan) -> Self {
        let has_shrunk = plan.medium.is_refilled()
            && plan.kept_discs().iter().any(|disc| disc.used > plan.medium.capacity());
        let of_plan = if plan.rules.repeats || plan.files.name.is_some() || has_shrunk {
            4
        } else if plan.rules.whole_albums {
            3
        } else {
            plan.medium.plan_version()
        };
        Self(plan.tracks().map(Self::needed_for_track).fold(of_plan, u64::max))
    }

    fn needed_for_track(track: &Track) -> u64 {
        let has_embedded_cover = track.cover().is_some_and(|cover| cover.embedded.is_some());
        if track.runs_on() {
            5
        } else if !track.tags.playlists().is_empty()
            || !track.companions().is_empty()
            || has_embedded_cover
        {
            4
        } else if track.on_album().is_some() {
            3
        } else if track.start_sector().is_some()
            || track.conversion().is_some()
            || track.side().is_some()
        {
            2
        } else {
            1
        }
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
