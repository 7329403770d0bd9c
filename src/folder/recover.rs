//! Clears up after a run that was killed.

use std::fs;
use std::path::Path;

use super::lock::DirLock;
use super::steps::Steps;
use super::{journal, reorder};
use crate::Error;
use crate::util::unfinished;

/// Takes back what a killed run had done of a [`Transaction`](crate::folder::Transaction).
pub fn roll_back(folder: &DirLock) -> Result<(), Error> {
    let root = folder.path();
    for entry in fs::read_dir(root).map_err(Error::writing(root))?.flatten() {
        if unfinished::is_abandoned(&entry.path()) {
            journal::roll_back(root, &entry.path()).map_err(Error::writing(root))?;
        }
    }
    Ok(())
}

/// Removes abandoned drafts, and finishes a folder that was being reordered.
pub fn recover(folder: &DirLock, sources: &[&Path]) -> Result<(), Error> {
    roll_back(folder)?;
    let (mut drafts, mut set_aside) = (Vec::new(), Vec::new());
    for entry in fs::read_dir(folder.path()).map_err(Error::writing(folder.path()))?.flatten() {
        let Ok(name) = entry.file_name().into_string() else { continue };
        if unfinished::is_abandoned(&entry.path()) {
            drafts.push(name);
        } else if let Some(original) = name.strip_suffix(reorder::ASIDE)
            && entry.file_type().is_ok_and(|kind| kind.is_dir())
        {
            set_aside.push((original.to_owned(), name));
        }
    }
    let folders = set_aside.iter().flat_map(|(original, aside)| [original, aside]);
    let mut steps =
        Steps::begin(folder, drafts.iter().chain(folders).map(String::as_str), sources)?;
    // The drafts go first, since a full drive needs their room.
    drafts.iter().try_for_each(|name| steps.delete(name))?;
    steps.reorder(set_aside.iter().map(|(original, _)| original.as_str()), std::iter::empty())?;
    steps.flush();
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::util::testing::TestFolder;
    use crate::util::unfinished::Scratch;

    #[test]
    fn an_interrupted_folder_is_put_together_again() {
        let folder = TestFolder::with(&[
            ("disc-01/001.mp3", "moved"),
            ("disc-01.mixtape-aside/002.mp3", "waiting"),
            ("disc-01.mixtape-aside/notes/mine.txt", "mine"),
            (".mixtape-unfinished-killed/0", "draft"),
        ]);
        recover(&DirLock::acquire(folder.path()).unwrap(), &[]).unwrap();
        let expected =
            ["disc-01/001.mp3: moved", "disc-01/002.mp3: waiting", "disc-01/notes/mine.txt: mine"];
        assert_eq!(folder.listing(), expected);
    }

    #[test]
    fn the_drafts_of_a_living_run_stay() {
        let folder = TestFolder::with(&[]);
        let living = Scratch::new(folder.path()).unwrap();
        recover(&DirLock::acquire(folder.path()).unwrap(), &[]).unwrap();
        assert!(living.path().is_dir());
    }
}
