//! The one error type of the crate.

mod conflict;
mod hint;
mod refusal;

use std::io;
use std::path::{Path, PathBuf};

pub use self::conflict::Conflict;
pub use self::hint::Hint;
pub use self::refusal::{DriveFault, Measure, Refusal};
use crate::packing::Violation;

/// What went wrong. Each message names the file, the cause and, where there is one, the fix.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or folder could not be read.
    #[error("cannot read {}: {}", path.display(), explain(cause))]
    #[non_exhaustive]
    Read {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A file or folder could not be written.
    #[error("cannot write {}: {}", path.display(), explain(cause))]
    #[non_exhaustive]
    Write {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A file is not what the job needs.
    #[error("{}{}: {problem}", path.display(), line.map(|n| format!(", line {n}")).unwrap_or_default())]
    #[non_exhaustive]
    File {
        /// The file.
        path: PathBuf,
        /// The line, counted from 1, where there is one.
        line: Option<usize>,
        /// What is wrong and what to do.
        problem: String,
        #[doc(hidden)]
        hint: Option<Hint>,
    },
    /// A medium, a pattern or another setting makes no sense.
    #[error("{0}")]
    Setting(String),
    /// The job cannot be done with these tracks or this plan.
    #[error("{0}")]
    Impossible(String),
    /// An algorithm broke a rule. This is a bug in mixtape.
    #[error("the packing failed its check ({0}); this is a bug")]
    Invalid(#[from] Violation),
    /// Some settings do not go together.
    #[error(transparent)]
    Conflict(#[from] Conflict),
    /// The job cannot be done as asked, though another setting might do.
    #[error(transparent)]
    Refused(#[from] Refusal),
}

impl From<DriveFault> for Error {
    fn from(fault: DriveFault) -> Self {
        Self::Refused(Refusal::Drive(fault))
    }
}

impl Error {
    /// For `map_err`.
    pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        |cause| Self::Read { path: path.to_owned(), cause }
    }

    /// For `map_err`.
    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        |cause| Self::Write { path: path.to_owned(), cause }
    }

    pub(crate) fn in_file(path: &Path, problem: impl Into<String>) -> Self {
        Self::File { path: path.to_owned(), line: None, problem: problem.into(), hint: None }
    }

    pub(crate) fn at_line(path: &Path, line: usize, problem: String) -> Self {
        Self::File { path: path.to_owned(), line: Some(line), problem, hint: None }
    }

    pub(crate) fn with_hint(mut self, helps: Hint) -> Self {
        if let Self::File { hint, .. } = &mut self {
            *hint = Some(helps);
        }
        self
    }

    /// `Library::read` and `Plan::new` promise `Impossible` where newer functions give `Refused`.
    pub(crate) fn released(self) -> Self {
        match self {
            Self::Refused(refusal) => Self::Impossible(refusal.to_string()),
            other => other,
        }
    }
}

/// A system error in plain words, with the fix for the common ones.
pub(crate) fn explain(error: &io::Error) -> String {
    use std::io::ErrorKind::*;
    /// Windows' sharing violation and lock violation.
    const HELD_OPEN: [Option<i32>; 2] = [Some(32), Some(33)];
    let words = match error.kind() {
        _ if cfg!(windows) && HELD_OPEN.contains(&error.raw_os_error()) => {
            "another program has it open; close it there, and run the command again"
        }
        // Replacing an open file gives this too.
        PermissionDenied if cfg!(windows) => {
            "permission denied; close it in any program that has it open, change the permissions, or use another path"
        }
        NotFound => "no such file or folder; check the path",
        PermissionDenied => "permission denied; change the permissions or use another path",
        NotADirectory | AlreadyExists => "a file stands where a folder must be; use another path",
        IsADirectory => "it is a folder, where a file must be; use another path",
        ReadOnlyFilesystem => "the drive is read-only; use another path",
        StorageFull | QuotaExceeded => {
            "the drive is full; free some space and run the command again"
        }
        FileTooLarge => "the drive does not take a file this large; use another drive",
        _ => return error.to_string(),
    };
    words.to_owned()
}
