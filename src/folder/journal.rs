//! Takes back the changes of a transaction that has failed, or was killed halfway.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::change::{Change, folders_above, stays_inside};
use crate::util::paths;

const FILE_NAME: &str = "journal";

/// Where the new content for the change with this index waits.
pub fn draft_path(scratch: &Path, index: usize) -> PathBuf {
    scratch.join(format!("draft-{index}"))
}

/// Where the file goes that the change with this index removes or replaces.
pub fn saved_path(scratch: &Path, index: usize) -> PathBuf {
    scratch.join(format!("old-{index}"))
}

/// Call this when every draft is written, and before the first change.
pub fn open(scratch: &Path, changes: &[Change]) -> io::Result<()> {
    fs::write(scratch.join(FILE_NAME), serde_json::to_vec(changes)?)
}

/// From here on, the changes stand.
pub fn close(scratch: &Path) {
    let _ = fs::remove_file(scratch.join(FILE_NAME));
}

/// Puts `root` back as it was before the run that left `scratch`. It can itself be killed and repeated.
pub fn roll_back(root: &Path, scratch: &Path) -> io::Result<()> {
    // A journal that is cut short was being written, so nothing has changed yet.
    let text = fs::read(scratch.join(FILE_NAME)).unwrap_or_default();
    let changes: Vec<Change> = serde_json::from_slice(&text).unwrap_or_default();
    for (index, change) in changes.iter().enumerate().rev() {
        let name = change.name();
        if !stays_inside(name) || folders_above(name).any(|it| root.join(it).is_symlink()) {
            continue;
        }
        let target = root.join(name);
        let (draft, saved) = (draft_path(scratch, index), saved_path(scratch, index));
        let [has_target, has_draft, has_saved] =
            [&target, &draft, &saved].map(|it| paths::exists(it));
        match change {
            Change::Create(_) if has_target && !has_draft => fs::rename(target, draft)?,
            Change::Replace(_) if has_saved && !has_draft => fs::rename(saved, target)?,
            Change::Delete(_) if has_saved && !has_target => fs::rename(saved, target)?,
            _ => {}
        }
    }
    close(scratch);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::util::testing::TestFolder;

    #[test]
    fn what_was_done_is_taken_back_and_the_rest_is_left_alone() {
        let folder = TestFolder::with(&[
            ("plan", "new"),
            ("s/old-0", "list"),
            ("s/old-1", "old"),
            ("s/draft-2", "new list"),
        ]);
        let changes = [
            Change::Delete("list".into()),
            Change::Replace("plan".into()),
            Change::Create("list".into()),
        ];
        open(&folder.join("s"), &changes).unwrap();
        roll_back(folder.path(), &folder.join("s")).unwrap();
        assert_eq!(folder.listing(), ["list: list", "plan: old", "s/draft-2: new list"]);
    }
}
