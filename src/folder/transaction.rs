//! Carries out a list of changes, and takes them back if one fails.

use std::path::{Path, PathBuf};
use std::{fs, io};

use foldhash::{HashMap, HashSet};

use super::change::{Change, folders_above};
use super::lock::DirLock;
use super::{journal, sources};
use crate::util::unfinished::{Scratch, without_interruption};
use crate::util::{atomic, paths};
use crate::{Error, ErrorKind};

/// The advice of a failure that has left some of its changes behind.
pub const HALF_DONE: &str =
    "mend the cause and run the command again; it first puts the old files back";

/// Changes that have been checked, and are yet to be made.
pub struct Transaction<'a> {
    root: &'a Path,
    changes: Vec<Change>,
    /// For the name of each new file, the index of its change.
    drafts: HashMap<String, usize>,
    scratch: Scratch,
}

impl<'a> Transaction<'a> {
    /// Refuses changes that would touch one of `sources`, or lead out of the folder.
    pub fn begin(
        folder: &'a DirLock,
        changes: Vec<Change>,
        sources: &[&Path],
    ) -> Result<Self, Error> {
        let root = folder.path();
        sources::require_harmless(root, changes.iter().map(Change::name), sources)?;
        let drafted =
            changes.iter().zip(0..).filter(|(change, _)| !matches!(change, Change::Delete(_)));
        let drafts = drafted.map(|(change, index)| (change.name().to_owned(), index)).collect();
        Ok(Self {
            root,
            changes,
            drafts,
            scratch: Scratch::new(root).map_err(Error::writing(root))?,
        })
    }

    /// Where to write the file that is to get this name, if any change gives one that name.
    pub fn draft(&self, name: &str) -> Option<PathBuf> {
        self.drafts.get(name).map(|&index| journal::draft_path(self.scratch.path(), index))
    }

    /// Makes all changes or none, and waits until the drive has them. If the run is killed
    /// halfway, the next one takes them back.
    pub fn commit(self) -> Result<(), Error> {
        let scratch = self.scratch.path();
        journal::open(scratch, &self.changes).map_err(Error::writing(self.root))?;
        let result = without_interruption(|| {
            let applied = self.apply_all().map(|()| journal::close(scratch));
            applied.map_err(|failure| (failure, journal::roll_back(self.root, scratch)))
        });
        self.tidy_folders();
        match result {
            Ok(()) => Ok(()),
            Err((failure, Ok(()))) => Err(failure),
            Err((failure, Err(_))) => {
                // It holds the old files, and the journal for the next run.
                self.scratch.leave_behind();
                let problem =
                    format!("{failure}. Some files have changed, and could not be put back");
                Err(Error::new(ErrorKind::Write, problem).with_advice(HALF_DONE))
            }
        }
    }

    fn apply_all(&self) -> Result<(), Error> {
        self.changes.iter().enumerate().try_for_each(|(index, change)| {
            self.apply(change, index).map_err(Error::writing(&self.root.join(change.name())))
        })
    }

    fn apply(&self, change: &Change, index: usize) -> io::Result<()> {
        let target = self.root.join(change.name());
        let draft = journal::draft_path(self.scratch.path(), index);
        let saved = journal::saved_path(self.scratch.path(), index);
        match change {
            Change::Create(_) if paths::exists(&target) => {
                Err(io::Error::other("another program has just made a file of this name"))
            }
            Change::Create(_) => {
                fs::create_dir_all(atomic::folder_of(&target))?;
                atomic::move_file(&draft, &target)
            }
            Change::Replace(_) => {
                atomic::link_or_copy(&target, &saved)?;
                fs::rename(&draft, &target)
            }
            Change::Delete(_) => atomic::move_file(&target, &saved),
        }
    }

    /// Removes the folders that are left empty, and flushes the others.
    fn tidy_folders(&self) {
        let mut to_flush = HashSet::from_iter([self.root.to_owned()]);
        for folder in self.changes.iter().flat_map(|change| folders_above(change.name()).rev()) {
            if fs::remove_dir(self.root.join(folder)).is_err() {
                to_flush.insert(self.root.join(folder));
            }
        }
        to_flush.iter().for_each(|folder| atomic::flush_folder(folder));
    }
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
            fs::write(transaction.draft(name).unwrap(), "new").unwrap();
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
