//! Audio discs, everywhere but on macOS.

use std::process::Command;

use super::program::{self, Program};
use super::{Burner, Setup, Tray};
use crate::Error;

pub struct Cdrdao;

impl Burner for Cdrdao {
    fn program(&self) -> Program {
        Program {
            name: "cdrdao",
            how_to_install: "install it, on Debian with: sudo apt install cdrdao",
        }
    }

    /// A drive's line is `/dev/sr0 : Maker, Model, Revision`.
    fn drives(&self) -> Result<Vec<String>, Error> {
        let answer = program::ask(program::command("cdrdao", ["scanbus"]))?;
        let lines = answer.text.lines().filter_map(|line| line.split_once(" : "));
        let drives =
            lines.filter(|(drive, about)| !drive.trim().contains(' ') && about.contains(','));
        Ok(drives.map(|(drive, _)| drive.trim().to_owned()).collect())
    }

    fn inquiry(&self, setup: &Setup) -> Command {
        program::command("cdrdao", ["disk-info", "--device", &setup.drive])
    }

    fn tray(&self, answer: &str) -> Tray {
        let value =
            |label: &str| answer.lines().find(|line| line.starts_with(label))?.split_once(": ");
        let sectors =
            value("Total Capacity").and_then(|(_, capacity)| program::number_after(capacity, "("));
        match (value("CD-R empty").map(|(_, value)| value.trim()), sectors) {
            (None, _) => Tray::Empty,
            (Some("yes"), Some(sectors)) => Tray::Blank { sectors },
            _ => Tray::Used,
        }
    }

    fn burning(&self, name: &str, setup: &Setup) -> Command {
        // The driver's option 0x10 writes CD-TEXT, and -n leaves out a pause of ten seconds.
        let options = ["--driver", "generic-mmc:0x10", "--eject", "-n"];
        let mut command = program::command(
            "cdrdao",
            ["write", "--device", &setup.drive].into_iter().chain(options),
        );
        if let Some(speed) = setup.speed {
            command.args(["--speed", &speed.to_string()]);
        }
        command.arg(format!("{name}.toc"));
        command
    }
}
