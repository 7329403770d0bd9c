//! The plan as a file.

mod record;

use std::fs::File;
use std::io;
use std::io::{BufReader, Write};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;

use self::record::{FormatTag, NEWEST_VERSION, PlanRecord};
use super::{DiscNames, FileOptions, Plan};
use crate::util::paths;
use crate::{Error, library};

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
        plan.file = Some(file).filter(|file| file.is_file());
        Ok(plan)
    }

    /// Reads a plan as mixtape wrote it, without holding its text. Also returns its folder.
    fn load_plain(file: &Path) -> Option<(Self, PathBuf)> {
        let record: PlanRecord = read_plain(file)?;
        let folder = paths::canonical(std::path::absolute(file).ok()?.parent()?).ok()?;
        (1..=NEWEST_VERSION).contains(&record.version.0).then(|| (record.into(), folder))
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
