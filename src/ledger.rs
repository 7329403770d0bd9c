//! The list of files that exports have written into a folder.

pub const FILE_NAME: &str = ".mixtape-export";
