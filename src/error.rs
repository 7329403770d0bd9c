//! The one error type of the crate.

use std::io;
use std::path::{Path, PathBuf};

use crate::packing::Violation;

/// What went wrong: a [kind](Self::kind), a message, and often some [advice](Self::advice).
///
/// The message names the file and the cause. Only the advice names flags of the command line.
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
        advice: Option<String>,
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

/// The kinds of failure that a program may want to tell apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ErrorKind {
    /// A setting makes no sense, or several do not go together.
    Usage,
    /// A file or folder is missing, or cannot be read.
    Read,
    /// A file or folder cannot be written, or its drive is full.
    Write,
    /// A file is damaged, or is not what the job needs.
    Input,
    /// The sources have no usable track, or a query matches none.
    NoTracks,
    /// The job cannot be done with these tracks or this plan.
    Impossible,
    /// The plan breaks its rules, or no longer agrees with its files.
    InvalidPlan,
    /// The job would destroy something of the user's.
    Protected,
    /// A drive or its disc is not ready.
    Drive,
    /// An algorithm has failed, or has broken a rule.
    Algorithm,
    /// The result has a flaw, and a strict run accepts none.
    Strict,
    /// The user has stopped the job.
    Interrupted,
}

/// Settings that do not go together.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Conflict {
    message: &'static str,
    advice: &'static str,
}

impl Conflict {
    pub(crate) fn new(message: &'static str, advice: &'static str) -> Self {
        Self { message, advice }
    }
}

/// Why a job cannot be done as asked.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Refusal {
    kind: ErrorKind,
    message: String,
    advice: Option<String>,
    details: Vec<String>,
}

/// Advice that is given in several places.
pub(crate) mod advice {
    pub const NAME_ENCODING: &str = "--encoding names another";
    pub const REPLACE_OR_EXCLUDE: &str = "replace the file, or pack again with --exclude";
    pub const MATCH: &str = "--match finds them in your music folder";
    pub const MATCH_OWN_COPY: &str = "--match looks for a copy in your music folder";
    pub const LIST_FIRST: &str = "give the list as the SOURCE, and your music after --match";
    /// Comes before flags that lead out if they are added to the same command, and that end their line.
    pub const ADD_FLAGS: &str = "add: ";
    pub const FREE_SPACE: &str = "free some space with --drop in the same command";
}

impl Error {
    /// Which kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Read { .. } => ErrorKind::Read,
            Self::Write { .. } => ErrorKind::Write,
            Self::File { .. } => ErrorKind::Input,
            Self::Setting(_) | Self::Conflict(_) => ErrorKind::Usage,
            Self::Impossible(_) => ErrorKind::Impossible,
            Self::Invalid(_) => ErrorKind::Algorithm,
            Self::Refused(refusal) => refusal.kind,
        }
    }

    /// What a user of the command line can do about it. Several ways out each have a line.
    pub fn advice(&self) -> Option<&str> {
        match self {
            Self::File { advice, .. } => advice.as_deref(),
            Self::Invalid(_) => Some("please try another --algo"),
            Self::Conflict(conflict) => Some(conflict.advice),
            Self::Refused(refusal) => refusal.advice.as_deref(),
            _ => None,
        }
    }

    /// The tracks, files or faults that the message counts, one on each line.
    pub fn details(&self) -> &[String] {
        if let Self::Refused(refusal) = self { &refusal.details } else { &[] }
    }

    /// The message and the advice, as one sentence.
    pub(crate) fn sentence(&self) -> String {
        self.advice().map_or_else(
            || self.to_string(),
            |advice| format!("{self}; {}", advice.replace('\n', "; ")),
        )
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self::Refused(Refusal { kind, message: message.into(), advice: None, details: Vec::new() })
    }

    pub(crate) fn impossible(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Impossible, message)
    }

    pub(crate) fn conflict(message: &'static str, advice: &'static str) -> Self {
        Conflict::new(message, advice).into()
    }

    pub(crate) fn in_the_way(path: &Path) -> Self {
        let problem = "this file is in the way; mixtape did not write it, or it has changed since";
        Self::new(ErrorKind::Protected, format!("{}: {problem}", path.display()))
            .with_advice("move it, or use another --out")
    }

    pub(crate) fn missing_program(program: &str, how_to_install: &str) -> Self {
        Self::impossible(format!("{program} is not installed; {how_to_install}"))
    }

    /// For `map_err`.
    pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        |cause| Self::Read { path: path.to_owned(), cause }
    }

    /// For `map_err`.
    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        |cause| Self::Write { path: path.to_owned(), cause }
    }

    pub(crate) fn in_file(path: &Path, problem: impl Into<String>) -> Self {
        Self::File { path: path.to_owned(), line: None, problem: problem.into(), advice: None }
    }

    pub(crate) fn at_line(path: &Path, line: usize, problem: String) -> Self {
        Self::File { path: path.to_owned(), line: Some(line), problem, advice: None }
    }

    pub(crate) fn with_advice(mut self, text: impl Into<String>) -> Self {
        if let Self::File { advice, .. } | Self::Refused(Refusal { advice, .. }) = &mut self {
            *advice = Some(text.into());
        }
        self
    }

    pub(crate) fn with_details(mut self, lines: impl IntoIterator<Item = String>) -> Self {
        if let Self::Refused(refusal) = &mut self {
            refusal.details = lines.into_iter().collect();
        }
        self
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
