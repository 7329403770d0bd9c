//! `--out`: a folder, one playlist file, or standard output.

use std::path::Path;

use crate::output::{self, Format};
use crate::util::paths;
use crate::{Error, FileOptions};

#[derive(Clone, Copy)]
pub enum Out<'a> {
    Folder(&'a Path),
    Playlist(&'a Path, &'static Format),
    Stream,
}

impl<'a> Out<'a> {
    pub fn at(path: &'a Path) -> Self {
        let ends_like_a_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        match output::playlist_format_of(path) {
            _ if paths::is_standard_stream(path) => Self::Stream,
            Some(format) if !path.is_dir() && !ends_like_a_folder => Self::Playlist(path, format),
            _ => Self::Folder(path),
        }
    }

    pub fn folder(self) -> Option<&'a Path> {
        if let Self::Folder(folder) = self { Some(folder) } else { None }
    }

    /// A file's extension chooses its format.
    pub fn with_format(self, mut files: FileOptions) -> Result<FileOptions, Error> {
        if let Self::Playlist(_, format) = self {
            if files.formats.iter().any(|name| name != format.name) {
                return Err(Error::conflict(
                    "one playlist file has the format that its name ends in",
                    "drop --format, or give --out a folder",
                ));
            }
            files.formats = vec![format.name.to_owned()];
        }
        Ok(files)
    }
}
