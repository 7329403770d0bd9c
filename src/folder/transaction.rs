//! Carries out a list of changes, and takes them back if one fails.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::{fs, io};

use foldhash::{HashMap, HashSet};

use super::change::{Change, folders_above};
use super::lock::DirLock;
use super::{journal, reorder, sources};
use crate::util::unfinished::{Scratch, without_interruption};
use crate::util::{atomic, paths};
use crate::{Error, ErrorKind};

/// Changes that have been checked, and are yet to be made.
pub struct Transaction<'a> {
    folder: &'a DirLock,
    pending: VecDeque<Change>,
    /// How many changes have been made.
    done: usize,
    drafts: Drafts,
    /// The folders whose entries have changed.
    to_flush: HashSet<PathBuf>,
    scratch: Scratch,
}

/// Where the new files are written before they get their names.
#[derive(Clone)]
pub struct Drafts {
    folder: PathBuf,
    numbers: HashMap<String, usize>,
}

impl Drafts {
    /// Returns `None` if no change gives a file this name.
    pub fn path(&self, name: &str) -> Option<PathBuf> {
        self.numbers.get(name).map(|&index| journal::draft_path(&self.folder, index))
    }

    /// A hidden folder on the same drive, which goes away with the transaction.
    pub fn scratch(&self) -> &Path {
        &self.folder
    }
}

/// How to take one change back.
enum Undo {
    Remove { created: PathBuf, draft: PathBuf },
    Restore { original: PathBuf, saved: PathBuf },
}

impl<'a> Transaction<'a> {
    /// Refuses changes that would touch one of `sources`, or lead out of the folder.
    pub fn begin(
        folder: &'a DirLock,
        changes: Vec<Change>,
        sources: &[&Path],
    ) -> Result<Self, Error> {
        let root = folder.path();
        check(root, &changes, sources)?;
        let scratch = Scratch::new(root).map_err(Error::writing(root))?;
        for index in (0..changes.len()).step_by(journal::CHANGES_PER_SHELF) {
            fs::create_dir_all(journal::shelf(scratch.path(), index))
                .map_err(Error::writing(root))?;
        }
        let drafted = changes.iter().zip(0..).filter(|(change, _)| change.needs_draft());
        let numbers = drafted.map(|(change, index)| (change.name().to_owned(), index)).collect();
        let drafts = Drafts { folder: scratch.path().to_owned(), numbers };
        Ok(Self {
            folder,
            pending: changes.into(),
            done: 0,
            drafts,
            to_flush: HashSet::default(),
            scratch,
        })
    }

    pub fn drafts(&self) -> &Drafts {
        &self.drafts
    }

    /// Makes the changes that stand before the first which needs a draft.
    pub fn apply_until_first_draft(&mut self) -> Result<(), Error> {
        let count = self.pending.iter().take_while(|change| !change.needs_draft()).count();
        self.apply(count)
    }

    /// Makes the changes up to the one that gives a draft this `name`.
    pub fn apply_through(&mut self, name: &str) -> Result<(), Error> {
        let last = self.pending.iter().position(|it| it.needs_draft() && it.name() == name);
        self.apply(last.map_or(0, |index| index + 1))
    }

    /// Makes all changes that are left, and waits until the drive has them.
    pub fn commit(mut self) -> Result<(), Error> {
        self.apply(self.pending.len())?;
        for folder in &self.to_flush {
            atomic::flush_folder(folder);
        }
        Ok(())
    }

    /// Like `commit`, but if the run is killed halfway, the next one takes all changes back.
    pub fn commit_whole(mut self) -> Result<(), Error> {
        journal::open(self.scratch.path(), self.pending.make_contiguous())
            .map_err(Error::writing(self.folder.path()))?;
        self.commit()
    }

    /// Makes the next `count` changes, or none of them.
    fn apply(&mut self, count: usize) -> Result<(), Error> {
        let root = self.folder.path();
        let changes: Vec<Change> = self.pending.drain(..count).collect();
        let mut undo_log = Vec::new();
        let result = without_interruption(|| {
            for (change, index) in changes.iter().zip(self.done..) {
                if let Err(cause) = self.apply_one(change, index, &mut undo_log) {
                    // Stops at the first undo that fails, so that an archive is never undone too early.
                    let _ = undo_log.drain(..).rev().try_for_each(Undo::run);
                    restore_order(root, &changes);
                    return Err(Error::writing(&root.join(change.name()))(cause));
                }
            }
            Ok(())
        });
        self.done += count;
        if self.pending.is_empty() {
            journal::close(self.scratch.path());
        }
        for change in &changes {
            self.tidy_folders_above(change.name());
        }
        // The room of deleted files may be needed for the next drafts.
        for undo in undo_log {
            if let Undo::Restore { saved, .. } = undo {
                let _ = fs::remove_file(saved);
            }
        }
        result
    }

    fn apply_one(&self, change: &Change, index: usize, undo_log: &mut Vec<Undo>) -> io::Result<()> {
        let target = self.folder.path().join(change.name());
        let draft = journal::draft_path(self.scratch.path(), index);
        let saved = journal::saved_path(self.scratch.path(), index);
        match change {
            Change::Create(_) if paths::exists(&target) => {
                return Err(io::Error::other("another program has just made a file of this name"));
            }
            Change::Create(_) => {
                fs::create_dir_all(atomic::folder_of(&target))?;
                atomic::move_file(&draft, &target)?;
                undo_log.push(Undo::Remove { created: target, draft });
            }
            Change::Replace(_) => {
                atomic::link_or_copy(&target, &saved)?;
                fs::rename(&draft, &target)?;
                undo_log.push(Undo::Restore { original: target, saved });
            }
            Change::Delete(_) => {
                atomic::move_file(&target, &saved)?;
                undo_log.push(Undo::Restore { original: target, saved });
            }
            // This changes no name and no content, so there is nothing to take back.
            Change::Reorder(_) => reorder::reorder(&target, &|_| None)?,
        }
        Ok(())
    }

    fn tidy_folders_above(&mut self, name: &str) {
        let root = self.folder.path();
        for folder in folders_above(name).rev().map(|folder| root.join(folder)) {
            // Only an empty folder can be removed like this.
            if fs::remove_dir(&folder).is_err() {
                self.to_flush.insert(folder);
            }
        }
        self.to_flush.insert(root.to_owned());
    }
}

/// Undoing in reverse has left the files of a FAT folder in reverse order.
fn restore_order(root: &Path, undone: &[Change]) {
    let deleted = undone.iter().filter(|change| matches!(change, Change::Delete(_)));
    let tops: HashSet<&str> = deleted.filter_map(|it| folders_above(it.name()).next()).collect();
    for top in tops {
        let _ = reorder::reorder(&root.join(top), &|_| None);
    }
}

impl Undo {
    fn run(self) -> io::Result<()> {
        match self {
            Self::Remove { created, draft } => fs::rename(created, draft),
            Self::Restore { original, saved } => fs::rename(saved, original),
        }
    }
}

pub fn check(root: &Path, changes: &[Change], sources: &[&Path]) -> Result<(), Error> {
    check_ways(root, changes)?;
    match sources::first_harmed(&touched_paths(root, changes), sources) {
        Some(source) => {
            let problem =
                "the plan is made from this file, and writing there would change or remove it";
            Err(Error::new(ErrorKind::Protected, format!("{}: {problem}", source.display()))
                .with_advice("use another --out"))
        }
        None => Ok(()),
    }
}

/// A symbolic link in the place of a subfolder would lead the changes out of the folder.
fn check_ways(root: &Path, changes: &[Change]) -> Result<(), Error> {
    let mut folders: Vec<&str> = changes.iter().flat_map(|it| folders_above(it.name())).collect();
    folders.sort_unstable();
    folders.dedup();
    for path in folders.into_iter().map(|folder| root.join(folder)) {
        if fs::symlink_metadata(&path).is_ok_and(|metadata| !metadata.is_dir()) {
            return Err(Error::in_the_way(&path));
        }
    }
    Ok(())
}

/// What is there now, and would be removed or moved.
fn touched_paths(root: &Path, changes: &[Change]) -> Vec<PathBuf> {
    let mut touched = Vec::new();
    for change in changes {
        let path = root.join(change.name());
        match change {
            Change::Create(_) => {}
            Change::Replace(_) | Change::Delete(_) => touched.push(path),
            Change::Reorder(_) => touched.extend([reorder::aside_of(&path), path]),
        }
    }
    touched
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::util::testing::TestFolder;

    const BEFORE: [(&str, &str); 3] = [("old/a", "a"), ("plan", "old plan"), ("users", "mine")];

    fn changes() -> Vec<Change> {
        vec![
            Change::Delete("old/a".into()),
            Change::Replace("plan".into()),
            Change::Create("new/b".into()),
            Change::Create("new/c".into()),
        ]
    }

    /// Commits [`changes`] with a draft for each of the `drafted` names.
    fn commit(folder: &TestFolder, drafted: &[&str], sources: &[&Path]) -> Result<(), Error> {
        let lock = DirLock::acquire(folder.path())?;
        let transaction = Transaction::begin(&lock, changes(), sources)?;
        for name in drafted {
            fs::write(transaction.drafts().path(name).unwrap(), "new").unwrap();
        }
        transaction.commit()
    }

    #[test]
    fn all_changes_are_made_and_an_emptied_folder_goes() {
        let folder = TestFolder::with(&BEFORE);
        commit(&folder, &["plan", "new/b", "new/c"], &[&folder.join("users")]).unwrap();
        assert_eq!(folder.listing(), ["new/b: new", "new/c: new", "plan: new", "users: mine"]);
        assert!(!folder.join("old").exists());
    }

    #[test]
    fn a_failure_of_the_last_change_takes_back_the_others() {
        let folder = TestFolder::with(&BEFORE);
        let before = folder.listing();
        assert!(commit(&folder, &["plan", "new/b"], &[]).is_err());
        assert_eq!(folder.listing(), before);
        assert!(!folder.join("new").exists());
    }

    #[test]
    fn changes_that_touch_a_source_are_refused() {
        let folder = TestFolder::with(&BEFORE);
        let before = folder.listing();
        for source in ["old/a", "plan"] {
            let error = commit(&folder, &["plan", "new/b", "new/c"], &[&folder.join(source)]);
            assert!(error.is_err_and(|it| it.to_string().contains("the plan is made from")));
            assert_eq!(folder.listing(), before);
        }
    }
}
