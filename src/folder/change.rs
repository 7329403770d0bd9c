//! What a run does to a folder, as plain data.

use std::path::{Component, Path};

use serde::{Deserialize, Serialize};

/// One change. Its name is a path below the folder, with `/` between the parts.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum Change {
    /// Gives a draft a name that nothing has.
    Create(String),
    /// Puts a draft in the place of a file, so that the name is never missing.
    Replace(String),
    /// Removes a file, and the folders that this leaves empty.
    Delete(String),
}

impl Change {
    pub fn name(&self) -> &str {
        match self {
            Self::Create(name) | Self::Replace(name) | Self::Delete(name) => name,
        }
    }
}

/// Whether a name that was read from a file is really below its folder.
pub fn stays_inside(name: &str) -> bool {
    Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}

/// The folders on the way to `name`, from the top down: `a` and `a/b` for `a/b/c`.
pub fn folders_above(name: &str) -> impl DoubleEndedIterator<Item = &str> {
    name.match_indices('/').map(|(end, _)| &name[..end])
}
