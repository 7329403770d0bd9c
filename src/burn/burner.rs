//! What a program that burns discs must be able to do.

use std::io;
use std::path::Path;
use std::process::Command;

/// The file that a disc is read back into.
pub const READ_BACK: &str = "read-back.iso";

/// What is in a drive.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tray {
    Empty,
    Used,
    Blank { sectors: u64 },
}

/// Where and how to burn.
pub struct Setup {
    pub drive: String,
    pub speed: Option<u32>,
    pub is_audio: bool,
}

/// Makes a program's commands, and reads its answers. `name` is that of a disc's files, without
/// an extension.
pub trait Burner {
    fn program(&self) -> &'static str;

    fn how_to_install(&self) -> &'static str;

    fn takes_speed(&self) -> bool {
        true
    }

    fn list_drives(&self) -> Command;

    fn parse_drives(&self, answer: &str) -> Vec<String>;

    fn inspect_tray(&self, setup: &Setup) -> Command;

    fn parse_tray(&self, answer: &str) -> Tray;

    /// How many sectors at the end of an image the program's count of a blank may have no room for.
    fn expendable_sectors(&self, _setup: &Setup) -> u64 {
        0
    }

    /// Changes the exported files in `folder` into those that the program takes, for a blank of
    /// a length of `sectors`.
    fn prepare(
        &self,
        _folder: &Path,
        _name: &str,
        _sectors: u64,
        _setup: &Setup,
    ) -> io::Result<()> {
        Ok(())
    }

    fn write(&self, name: &str, setup: &Setup) -> Command;

    /// The command that copies the first `sectors` of the disc to [`READ_BACK`], if there is one.
    fn read_back(&self, _sectors: u64, _setup: &Setup) -> Option<Command> {
        None
    }

    /// Returns `None` if writing ejects the disc.
    fn eject(&self, _setup: &Setup) -> Option<Command> {
        None
    }
}
