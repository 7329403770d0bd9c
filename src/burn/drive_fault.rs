//! What keeps a drive from burning now. The user can fix each, and try again.

use crate::util::shell;
use crate::{Error, ErrorKind};

/// Each but the first has the name of the drive.
#[derive(Debug, PartialEq, Eq)]
pub enum DriveFault {
    NoDrive,
    NoSuchDrive { drive: String },
    Busy { drive: String },
    NoPermission { drive: String },
    NoDisc { drive: String },
    NotBlank { drive: String },
}

impl From<DriveFault> for Error {
    fn from(fault: DriveFault) -> Self {
        let refusal = |message: String, advice: &str| {
            Self::new(ErrorKind::Drive, message).with_advice(advice)
        };
        let is_linux = cfg!(target_os = "linux");
        match fault {
            DriveFault::NoDrive => refusal(
                "no drive for burning was found".into(),
                "connect one, or name it with --drive",
            ),
            DriveFault::NoSuchDrive { drive } => {
                refusal(format!("there is no drive {drive}"), "connect it, or leave out --drive")
            }
            DriveFault::Busy { drive } => {
                let unmount = format!("unmount the disc with: umount {}", shell::quote(&drive));
                let way = if is_linux { &unmount } else { "eject the disc and put it in again" };
                refusal(
                    format!("{drive} is busy: its disc is mounted, or another program is using it"),
                    &format!("close that program, or {way}"),
                )
            }
            DriveFault::NoPermission { drive } => {
                let join = "join the drive's group (on Debian: sudo adduser $USER cdrom), and log in again";
                let advice = if is_linux { join } else { "run the command as an administrator" };
                refusal(format!("you have no permission to use {drive}"), advice)
            }
            DriveFault::NoDisc { drive } => {
                refusal(format!("there is no disc in {drive}"), "put in a blank")
            }
            DriveFault::NotBlank { drive } => refusal(
                format!("the disc in {drive} is not blank, and was left untouched"),
                "put in a blank, and the burn goes on with this disc",
            ),
        }
    }
}
