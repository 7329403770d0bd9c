//! Both kinds of disc on macOS. `drutil` compares a data disc with its image itself.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom};
use std::path::Path;
use std::process::Command;

use super::program::{self, Program};
use super::{Burner, Setup, Tray};
use crate::Error;
use crate::audio::wav;

pub struct Drutil;

impl Burner for Drutil {
    fn program(&self) -> Program {
        Program { name: "drutil", how_to_install: "it is part of macOS, so add /usr/bin to PATH" }
    }

    /// Drives go by their numbers in a list.
    fn drives(&self) -> Result<Vec<String>, Error> {
        let answer = program::ask(program::command("drutil", ["list"]))?;
        let numbers =
            answer.text.lines().filter_map(|line| line.split_whitespace().next()?.parse().ok());
        Ok(numbers.map(|number: u32| number.to_string()).collect())
    }

    fn inquiry(&self, setup: &Setup) -> Command {
        program::command("drutil", ["-drive", &setup.drive, "status"])
    }

    fn tray(&self, answer: &str) -> Tray {
        let after = |label: &str| answer.lines().find_map(|line| Some(line.split_once(label)?.1));
        let sectors = after("Space Free:").and_then(|free| program::number_after(free, "blocks:"));
        match (after("Writability:"), sectors) {
            (Some(states), Some(sectors)) if states.contains("blank") => Tray::Blank { sectors },
            (None, None) => Tray::Empty,
            _ => Tray::Used,
        }
    }

    /// Its cue sheets name bare samples, not WAV.
    fn prepare(&self, folder: &Path, name: &str, setup: &Setup) -> io::Result<()> {
        if !setup.is_audio {
            return Ok(());
        }
        let file = |extension: &str| folder.join(name).with_extension(extension);
        let mut samples = File::open(file("wav"))?;
        samples.seek(SeekFrom::Start(wav::HEADER_BYTES))?;
        io::copy(&mut samples, &mut File::create(file("bin"))?)?;

        let (old, new) =
            (format!("FILE \"{name}.wav\" WAVE\r\n"), format!("FILE \"{name}.bin\" BINARY\r\n"));
        let sheet = fs::read(file("cue"))?;
        let lines = sheet.split_inclusive(|&byte| byte == b'\n');
        let lines = Vec::from_iter(
            lines.map(|line| if line == old.as_bytes() { new.as_bytes() } else { line }),
        );
        fs::write(file("cue"), lines.concat())
    }

    fn burning(&self, name: &str, setup: &Setup) -> Command {
        let (check, extension) =
            if setup.is_audio { ("-noverify", "cue") } else { ("-verify", "iso") };
        let mut command = program::command(
            "drutil",
            ["-drive", &setup.drive, "burn", "-noappendable", check, "-eject"],
        );
        if let Some(speed) = setup.speed {
            command.args(["-speed", &speed.to_string()]);
        }
        command.arg(format!("{name}.{extension}"));
        command
    }
}

#[cfg(test)]
#[test]
fn the_status_tells_a_blank_from_a_used_disc_and_from_none() {
    let status = |states: &str| {
        format!(
            " Type: CD-R\n Space Free: 79:57:69  blocks: 359844 / 736.96MB\n Writability: {states}\n"
        )
    };
    assert_eq!(
        Drutil.tray(&status("appendable, blank, overwritable")),
        Tray::Blank { sectors: 359_844 }
    );
    assert_eq!(Drutil.tray(&status("appendable")), Tray::Used);
    assert_eq!(Drutil.tray(" Type: No Media Inserted\n"), Tray::Empty);
}
