//! Files that appear under their final name whole or not at all.

use std::fs::{File, OpenOptions};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::{fs, io};

use super::unfinished::Scratch;

/// Replaces the file at `path` with what `fill` writes.
pub fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    replace_with(path, |file| fill_buffered(file, fill))
}

/// Replaces a file that must survive a power cut, or a stick that is pulled at once.
pub fn replace_durably(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    replace_with(path, |file| fill_buffered(file, fill).and_then(|()| flush(file)))?;
    flush_folder(folder_of(path));
    Ok(())
}

fn replace_with(path: &Path, fill: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
    let scratch = Scratch::new(folder_of(path))?;
    let draft = scratch.path().join("file");
    fill(&File::create(&draft)?)?;
    move_file(&draft, path)
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Waits until a file's data is on its drive.
pub fn flush_file(path: &Path) -> io::Result<()> {
    // Windows flushes only what is open for writing.
    flush(&OpenOptions::new().write(true).open(path)?)
}

/// A drive that cannot flush, such as a network share on macOS, has not failed.
pub fn flush(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|cause| if is_unsupported(&cause) { Ok(()) } else { Err(cause) })
}

fn is_unsupported(error: &io::Error) -> bool {
    // On macOS this is another number than the one that the standard library knows.
    #[cfg(unix)]
    if error.raw_os_error() == Some(rustix::io::Errno::NOTSUP.raw_os_error()) {
        return true;
    }
    matches!(error.kind(), io::ErrorKind::Unsupported | io::ErrorKind::InvalidInput)
}

/// Renames a file. Phones over MTP cannot do that across folders, so there it is copied.
pub fn move_file(from: &Path, to: &Path) -> io::Result<()> {
    match fs::rename(from, to) {
        Err(cause)
            if from.is_file()
                && (is_unsupported(&cause) || cause.kind() == io::ErrorKind::CrossesDevices) =>
        {
            let draft = to.with_file_name(format!("{}copy", crate::util::unfinished::PREFIX));
            let copied =
                File::create(&draft).and_then(|mut it| io::copy(&mut File::open(from)?, &mut it));
            let moved = copied.and_then(|_| fs::rename(&draft, to));
            fs::remove_file(if moved.is_ok() { from } else { &draft }).and(moved)
        }
        result => result,
    }
}

/// Waits until a folder's entries are on its drive. Not every system can do that, so a failure is not reported.
pub fn flush_folder(path: &Path) {
    let _ = File::open(path).and_then(|folder| folder.sync_all());
}

/// Writes through a buffer, and reports the failure of the last write too.
pub fn fill_buffered(
    target: impl Write,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut buffered = BufWriter::with_capacity(1 << 16, target);
    fill(&mut buffered)?;
    buffered.flush()
}

/// Gives a file a second name. FAT has no links, so there it is copied.
pub fn link_or_copy(from: &Path, to: &Path) -> io::Result<()> {
    // On Windows, a link to a file that another program holds open could not be removed again.
    if !cfg!(windows) && fs::hard_link(from, to).is_ok() {
        return Ok(());
    }
    fs::copy(from, to)?;
    flush_file(to)
}

/// Lets only its owner look into a folder. On Windows, a user's own folders are like that already.
pub fn make_private(folder: &Path) -> io::Result<()> {
    #[cfg(unix)]
    let permissions = std::os::unix::fs::PermissionsExt::from_mode(0o700);
    #[cfg(not(unix))]
    let permissions = folder.metadata()?.permissions();
    fs::set_permissions(folder, permissions)
}
