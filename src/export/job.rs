//! A piece of an export: files that are made together, and what they are made from.

use std::cell::RefCell;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::util::paths;
use crate::{Error, Progress, Warning};

type Make<'a> = Box<dyn Fn(&Work) -> Result<(), Error> + 'a>;

pub struct Job<'a> {
    /// Paths below the output folder, with `/` between the parts.
    pub names: Vec<String>,
    pub recipe: Recipe,
    /// About how much it writes, and how much more it needs while it runs.
    pub bytes: u64,
    pub scratch_bytes: u64,
    pub make: Make<'a>,
}

impl<'a> Job<'a> {
    pub fn new(
        names: impl Into<Vec<String>>,
        recipe: Recipe,
        bytes: u64,
        make: impl Fn(&Work) -> Result<(), Error> + 'a,
    ) -> Self {
        Self { names: names.into(), recipe, bytes, scratch_bytes: 0, make: Box::new(make) }
    }
}

/// Tells whether files from an earlier run are still what a job would make.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Recipe {
    Always,
    Checksum(u32),
}

impl Recipe {
    /// From all `settings` that shape the result, and the state of the files that go into it.
    pub fn of<'p>(settings: &str, sources: impl IntoIterator<Item = &'p Path>) -> Self {
        let mut sum = crc32fast::Hasher::new();
        sum.update(settings.as_bytes());
        for source in sources {
            let state = fs::metadata(source)
                .and_then(|metadata| Ok((metadata.len(), metadata.modified()?)));
            sum.update(paths::to_bytes(source));
            sum.update(format!("{state:?}").as_bytes());
        }
        Self::Checksum(sum.finalize())
    }
}

/// What a job is given to work with.
pub struct Work<'a> {
    /// Where to make each of its files. None exists yet.
    pub files: &'a [PathBuf],
    /// A folder on the same drive that is removed afterwards.
    pub scratch: &'a Path,
    /// Where its first file will end up.
    pub target: &'a Path,
    /// Counts bytes.
    pub progress: &'a dyn Progress,
    pub warnings: &'a RefCell<Vec<Warning>>,
}

impl Work<'_> {
    /// For `map_err`: names the file that the user will know, not the unfinished one.
    pub fn failed(&self) -> impl Fn(io::Error) -> Error {
        Error::writing(self.target)
    }
}
