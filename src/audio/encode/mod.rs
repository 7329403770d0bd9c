//! Writes MP3 files: constant bit rate, 44.1 kHz stereo, gapless, with an ID3v2.3 tag.

mod builtin;
mod encoding;
pub mod gain;
pub mod id3;
mod lame;
pub mod replay_gain;
mod size;

use std::fs::File;
use std::io;
use std::io::Write;
use std::path::Path;

pub use self::encoding::Encoding;
pub use self::size::{BITRATES, max_bytes};

/// What converts to MP3.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoder {
    /// mixtape's own.
    #[default]
    Builtin,
    /// The installed program.
    Lame,
}

impl Encoder {
    /// An export makes a file anew if this has changed, so change it whenever the sound does.
    pub(crate) fn version(self) -> &'static str {
        match self {
            Self::Builtin => "built-in 3",
            Self::Lame => "Lame",
        }
    }

    /// LAME's header, which tells a player the exact length, needs frames of this size.
    pub(crate) fn is_gapless_at(self, kbps: u32) -> bool {
        self == Self::Builtin || kbps >= size::MIN_HEADER_KBPS
    }

    pub(crate) fn is_installed(self) -> bool {
        self == Self::Builtin || crate::util::program::is_installed("lame")
    }

    /// Begins the file at `path` with `tag`. LAME also uses that path with another extension.
    pub(crate) fn begin(self, path: &Path, tag: &[u8], kbps: u32) -> io::Result<Box<dyn Encoding>> {
        let mut file = File::create(path)?;
        file.write_all(tag)?;
        Ok(match self {
            Self::Builtin => Box::new(builtin::Builtin::new(file, kbps)?),
            Self::Lame => Box::new(lame::Lame::start(file, &path.with_extension("lame"), kbps)?),
        })
    }
}
