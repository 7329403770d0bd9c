//! Data discs on Linux and the BSDs.

use std::process::Command;

use super::program::{self, Program};
use super::{Burner, READ_BACK, Setup, Tray};
use crate::Error;

pub struct Xorriso;

/// A start-up file could hold any command, even one that erases.
fn xorriso<'a>(arguments: impl IntoIterator<Item = &'a str>) -> Command {
    program::command("xorriso", ["-no_rc"].into_iter().chain(arguments))
}

impl Burner for Xorriso {
    fn program(&self) -> Program {
        Program {
            name: "xorriso",
            how_to_install: "install it, on Debian with: sudo apt install xorriso",
        }
    }

    fn drives(&self) -> Result<Vec<String>, Error> {
        let answer = program::ask(xorriso(["-devices"]))?;
        let drives =
            answer.text.lines().filter_map(|line| line.split_once("-dev '")?.1.split_once('\''));
        Ok(drives.map(|(drive, _)| drive.to_owned()).collect())
    }

    fn inquiry(&self, setup: &Setup) -> Command {
        xorriso(["-outdev", &setup.drive, "-toc", "-padding", "0", "-tell_media_space"])
    }

    fn tray(&self, answer: &str) -> Tray {
        let status = answer.lines().find_map(|line| line.strip_prefix("Media status :"));
        match (status.map(str::trim), program::number_after(answer, "Media space  :")) {
            (None | Some("is not present"), _) => Tray::Empty,
            (Some("is blank"), Some(sectors)) => Tray::Blank { sectors },
            _ => Tray::Used,
        }
    }

    fn burning(&self, name: &str, setup: &Setup) -> Command {
        let mut command = xorriso(["-as", "cdrecord", "-v", &format!("dev={}", setup.drive)]);
        command.args(setup.speed.map(|speed| format!("speed={speed}")));
        // The image ends in its own padding.
        command.args(["padsize=0", &format!("{name}.iso")]);
        command
    }

    fn reading(&self, sectors: u64, setup: &Setup) -> Option<Command> {
        let (last, file) =
            (format!("max_lba={}", sectors.saturating_sub(1)), format!("data_to={READ_BACK}"));
        Some(xorriso([
            "-outdev",
            &setup.drive,
            "-check_media",
            "use=outdev",
            "what=disc",
            "min_lba=0",
            &last,
            &file,
            "--",
        ]))
    }

    fn ejecting(&self, setup: &Setup) -> Option<Command> {
        Some(xorriso(["-outdev", &setup.drive, "-eject", "out"]))
    }
}
