//! Tells that a file is absent without asking the system.
//!
//! A catalogue from another machine may list a million files that are not here. Their paths all
//! leave the folders of this machine at the same few places.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::util::paths;

const MAX_DEAD_ENDS: usize = 8;

#[derive(Default)]
pub struct DeadEnds([OnceLock<DeadEnd>; MAX_DEAD_ENDS]);

/// The last folder that exists on the way to some absent file.
struct DeadEnd {
    folder: PathBuf,
    /// In lower case and sorted, since some drives overlook letter case.
    names: Vec<Vec<u8>>,
}

impl DeadEnds {
    pub fn rule_out(&self, path: &Path) -> bool {
        !path.is_absolute() || self.0.iter().map_while(OnceLock::get).any(|end| end.rules_out(path))
    }

    pub fn learn_from(&self, absent: &Path) {
        let Some(free) = self.0.iter().find(|place| place.get().is_none()) else { return };
        if let Some(end) = absent.ancestors().find(|folder| folder.exists()).and_then(DeadEnd::read)
        {
            // Another thread may have been quicker, which costs only a question to the system.
            let _ = free.set(end);
        }
    }
}

impl DeadEnd {
    fn read(folder: &Path) -> Option<Self> {
        let entries =
            folder.read_dir().ok()?.map(|entry| Some(entry.ok()?.file_name().to_ascii_lowercase()));
        let mut names: Vec<_> =
            entries.map(|name| name.map(OsString::into_encoded_bytes)).collect::<Option<_>>()?;
        names.sort_unstable();
        Some(Self { folder: folder.join(""), names })
    }

    fn rules_out(&self, path: &Path) -> bool {
        let Some(rest) = paths::to_bytes(path).strip_prefix(paths::to_bytes(&self.folder)) else {
            return false;
        };
        let name =
            rest.split(|&byte| std::path::is_separator(byte.into())).next().unwrap_or_default();
        // Other names may have several spellings, such as `..`, `MUSIC~1` or those with an accent.
        let is_plain =
            name.is_ascii() && name.first().is_some_and(|&it| it != b'.') && !name.contains(&b'~');
        let lower_case = name.iter().map(u8::to_ascii_lowercase);
        is_plain
            && self
                .names
                .binary_search_by(|known| known.iter().copied().cmp(lower_case.clone()))
                .is_err()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::util::testing::TestFolder;

    #[test]
    fn one_absent_file_rules_out_its_like_and_none_that_may_exist() {
        let folder = TestFolder::with(&[("Here/a.mp3", "")]);
        let ends = DeadEnds::default();
        ends.learn_from(&folder.join("gone/album/a.mp3"));
        let verdicts = ["other/b.mp3", "Here/b.mp3", "here/a.mp3", "é/a.mp3"]
            .map(|it| ends.rule_out(&folder.join(it)));
        assert_eq!(verdicts, [true, false, false, false]);
    }
}
