//! Advice as data, so that the library need not know the flags of the command line.

/// What the user could do about a file. The command line knows which flag does it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Hint {
    NameEncoding,
    NameDecimalMark,
    ReplaceOrExclude,
    CopyFiles,
    Convert,
    ConvertToCut,
    InOrder,
    Match,
    MatchOwnCopy,
    ListFirst,
}
