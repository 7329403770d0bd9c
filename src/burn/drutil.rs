//! Both kinds of disc on macOS. `drutil` compares a data disc with its image itself.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::process::Command;
use std::{fs, io};

use super::burner::{Burner, Setup, Tray};
use super::image::AUDIO_SECTOR_BYTES;
use super::{process, transcript};
use crate::audio::container::pcm;

pub struct Drutil;

impl Burner for Drutil {
    fn program(&self) -> &'static str {
        "drutil"
    }

    fn how_to_install(&self) -> &'static str {
        "it is part of macOS, so add /usr/bin to PATH"
    }

    fn list_drives(&self) -> Command {
        process::command("drutil", ["list"])
    }

    /// Drives go by their numbers in a list.
    fn parse_drives(&self, answer: &str) -> Vec<String> {
        let numbers =
            answer.lines().filter_map(|line| line.split_whitespace().next()?.parse().ok());
        numbers.map(|number: u32| number.to_string()).collect()
    }

    fn inspect_tray(&self, setup: &Setup) -> Command {
        process::command("drutil", ["-drive", &setup.drive, "status"])
    }

    fn parse_tray(&self, answer: &str) -> Tray {
        let sectors = text_after(answer, "Space Free:")
            .and_then(|free| transcript::number_after(free, "blocks:"));
        match (text_after(answer, "Writability:"), sectors) {
            (Some(states), Some(sectors)) if states.contains("blank") => Tray::Blank { sectors },
            (None, None) => Tray::Empty,
            _ => Tray::Used,
        }
    }

    /// It counts 359,844 sectors on common blanks, which is one fewer than a full audio disc has.
    fn expendable_sectors(&self, setup: &Setup) -> u64 {
        setup.is_audio.into()
    }

    /// Its cue sheets name bare samples, not WAV.
    fn prepare(&self, folder: &Path, name: &str, sectors: u64, setup: &Setup) -> io::Result<()> {
        if !setup.is_audio {
            return Ok(());
        }
        let stem = folder.join(name);
        let mut samples = File::open(stem.with_extension("wav"))?;
        samples.seek(SeekFrom::Start(pcm::HEADER_BYTES))?;
        io::copy(
            &mut samples.take(sectors * AUDIO_SECTOR_BYTES),
            &mut File::create(stem.with_extension("bin"))?,
        )?;

        let old = format!("FILE \"{name}.wav\" WAVE\r\n");
        let new = format!("FILE \"{name}.bin\" BINARY\r\n");
        let sheet = fs::read(stem.with_extension("cue"))?;
        let lines: Vec<&[u8]> = sheet
            .split_inclusive(|&byte| byte == b'\n')
            .map(|line| if line == old.as_bytes() { new.as_bytes() } else { line })
            .collect();
        fs::write(stem.with_extension("cue"), lines.concat())
    }

    fn write(&self, name: &str, setup: &Setup) -> Command {
        let (check, extension) =
            if setup.is_audio { ("-noverify", "cue") } else { ("-verify", "iso") };
        let mut command = process::command(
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

fn text_after<'a>(answer: &'a str, label: &str) -> Option<&'a str> {
    answer.lines().find_map(|line| Some(line.split_once(label)?.1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_status_tells_a_blank_from_a_used_disc_and_from_none() {
        let status = |states: &str| {
            format!(
                " Type: CD-R\n Space Free: 79:57:69  blocks: 359844 / 736.96MB\n Writability: {states}\n"
            )
        };
        assert_eq!(
            Drutil.parse_tray(&status("appendable, blank, overwritable")),
            Tray::Blank { sectors: 359_844 }
        );
        assert_eq!(Drutil.parse_tray(&status("appendable")), Tray::Used);
        assert_eq!(Drutil.parse_tray(" Type: No Media Inserted\n"), Tray::Empty);
    }

    #[test]
    fn a_disc_that_is_full_to_the_last_sector_is_cut_to_the_blank() {
        let folder =
            crate::util::testing::TestFolder::with(&[("d.cue", "FILE \"d.wav\" WAVE\r\n")]);
        folder.write("d.wav", [pcm::header(3 * 2352), vec![7; 3 * 2352]].concat());
        let setup = Setup { drive: "1".into(), speed: None, is_audio: true };
        Drutil.prepare(folder.path(), "d", 3 - Drutil.expendable_sectors(&setup), &setup).unwrap();
        assert_eq!(fs::read(folder.join("d.bin")).unwrap(), [7; 2 * 2352]);
        assert_eq!(fs::read(folder.join("d.cue")).unwrap(), b"FILE \"d.bin\" BINARY\r\n");
    }
}
