//! What a burning program has printed, and what that means.

use super::drive_fault::DriveFault;
use crate::medium::layout::SECTOR_BYTES;

/// This many of a program's last lines go into an error whose cause is unknown.
const LAST_LINES: usize = 3;

/// What the programs say when a drive stops in mid-write.
const WRITE_FAILURES: [&str; 3] =
    ["Write data failed", "SCSI error on write", "failure with writing"];

pub struct Transcript {
    pub program: String,
    pub is_success: bool,
    /// Standard output and standard error, without the lines of progress.
    pub text: String,
}

impl Transcript {
    /// Why a drive could not be opened. The programs say so early, and not in their last lines.
    pub fn drive_fault(&self) -> Option<DriveFault> {
        self.text.lines().find_map(|line| {
            let drive = device_in(line)?.to_owned();
            if line.contains("resource busy") {
                Some(DriveFault::Busy { drive })
            } else if line.contains("Permission denied") {
                Some(DriveFault::NoPermission { drive })
            } else if ["No such file", "No such device", "not found"]
                .iter()
                .any(|it| line.contains(it))
            {
                Some(DriveFault::NoSuchDrive { drive })
            } else {
                None
            }
        })
    }

    /// The cause of a failure with its fix, or else the program's last words.
    pub fn failure(&self) -> String {
        let cause = match Sense::all_in(&self.text).into_iter().find_map(Sense::explain) {
Some(cause) => cause.to_owned(),
None if WRITE_FAILURES.iter().any(|words| self.text.contains(words)) => {
"the drive stopped taking data; check its cable, and try another blank at a lower speed".to_owned()
}
None => self.last_lines(),
};
        format!("{} failed: {cause}", self.program)
    }

    fn last_lines(&self) -> String {
        let lines: Vec<&str> = self.text.lines().map(str::trim).collect();
        let errors: Vec<&str> = lines.iter().copied().filter(|line| is_error(line)).collect();
        let lines = if errors.is_empty() { lines } else { errors };
        lines[lines.len().saturating_sub(LAST_LINES)..].join(" / ")
    }
}

fn is_error(line: &str) -> bool {
    ["ERROR:", ": FATAL :", ": FAILURE :", ": SORRY :"].iter().any(|mark| line.contains(mark))
}

fn device_in(line: &str) -> Option<&str> {
    let start = line.find("/dev/")?;
    line[start..].split(['\'', '"', ':', ' ']).next()
}

/// A drive's own report of an error: SPC-4, "Sense key and additional sense code definitions".
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct Sense {
    key: u8,
    code: u8,
}

impl Sense {
    const MEDIUM_ERROR: u8 = 3;
    const HARDWARE_ERROR: u8 = 4;
    /// The places of both numbers in fixed-format sense data.
    const KEY_BYTE: usize = 2;
    const CODE_BYTE: usize = 12;

    /// xorriso prints `[3 0C 00]`, and cdrdao the bytes as they came, over two lines.
    fn all_in(text: &str) -> Vec<Self> {
        let short = text.split("SCSI error").skip(1).filter_map(|rest| {
            let bytes = hex_bytes(rest.lines().next()?.split_once('[')?.1.split_once(']')?.0);
            Some(Self { key: *bytes.first()?, code: *bytes.get(1)? })
        });
        let raw = ["Raw sense data:", "Sense Bytes:"]
            .into_iter()
            .flat_map(|label| text.split(label).skip(1));
        let raw = raw.map(hex_bytes).filter_map(|bytes| {
            Some(Self {
                key: bytes.get(Self::KEY_BYTE)? & 0x0f,
                code: *bytes.get(Self::CODE_BYTE)?,
            })
        });
        short.chain(raw).collect()
    }

    fn explain(self) -> Option<&'static str> {
        Some(match (self.key, self.code) {
            (_, 0x3a) => "the disc was taken out, or the drive lost it; put in a blank",
            (_, 0x73) => "the drive could not set its laser for this blank; try another brand",
            (_, 0x27 | 0x30) => {
                "the drive cannot write this kind of disc; use another kind of blank"
            }
            (_, 0x29) => "the drive was reset; check its cable and its power",
            (_, 0x21 | 0x63) => {
                "the drive ran out of data or of space; close other programs, and try a lower speed"
            }
            (_, 0x24 | 0x26 | 0x2c | 0x64) => {
                "the drive refuses this way of writing; export the image, and burn it with another program"
            }
            (Self::MEDIUM_ERROR, _) => {
                "the drive could not write or read this disc; try another blank, at a lower speed"
            }
            (Self::HARDWARE_ERROR, _) => "the drive reports a hardware error; try another drive",
            _ => return None,
        })
    }
}

fn hex_bytes(text: &str) -> Vec<u8> {
    let words = text.split_whitespace().map(|word| word.trim_start_matches("0x"));
    words.map_while(|word| u8::from_str_radix(word, 16).ok()).collect()
}

/// The bytes that are done and their total, from `12 of 650 MB` or `448 of 2048 blocks read`.
pub fn progress_in(line: &str) -> Option<(u64, u64)> {
    let words: Vec<&str> = line.split_whitespace().collect();
    words.windows(4).find_map(|words| {
        let (done, total, unit) = match words {
            [done, "of", total, "MB" | "MB."] => (done, total, 1 << 20),
            [done, "of", total, "blocks"] => (done, total, SECTOR_BYTES),
            _ => return None,
        };
        Some((
            u64::from(done.parse::<u32>().ok()?) * unit,
            u64::from(total.parse::<u32>().ok()?) * unit,
        ))
    })
}

/// cdrdao tries an empty drive for half a minute.
pub fn is_waiting_for_disc(line: &str) -> bool {
    line.contains("not ready, still trying")
}

/// The number after `label` in the first line that has it.
pub fn number_after(text: &str, label: &str) -> Option<u64> {
    let (_, rest) = text.split_once(label)?;
    let mut runs = rest.lines().next()?.split(|c: char| !c.is_ascii_digit());
    runs.find(|run| !run.is_empty())?.parse().ok()
}

/// What a real program printed in the burn rig.
#[cfg(test)]
pub fn recorded(name: &str) -> Transcript {
    let path = format!("{}/tests/transcripts/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(path).unwrap();
    let program = name.split('-').next().unwrap().to_owned();
    Transcript { program, is_success: text.ends_with("exit 0\n"), text: text.replace('\r', "\n") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mounted_disc_and_a_lack_of_permission_are_told_apart() {
        let drive = "/dev/sr0".to_owned();
        for command in ["xorriso-drives", "xorriso-tray", "cdrdao-tray"] {
            let mounted = recorded(&format!("{command}-mounted")).drive_fault();
            assert_eq!(mounted, Some(DriveFault::Busy { drive: drive.clone() }), "{command}");
            let forbidden = recorded(&format!("{command}-forbidden")).drive_fault();
            assert_eq!(
                forbidden,
                Some(DriveFault::NoPermission { drive: drive.clone() }),
                "{command}"
            );
            assert_eq!(recorded(&format!("{command}-blank")).drive_fault(), None, "{command}");
        }
    }

    #[test]
    fn writing_and_reading_back_show_their_progress() {
        for name in ["xorriso-write", "xorriso-read", "cdrdao-write"] {
            let steps: Vec<(u64, u64)> =
                recorded(name).text.lines().filter_map(progress_in).collect();
            let (done, total) = *steps.last().unwrap();
            assert!(steps.is_sorted() && done == total && total > 0, "{name}: {steps:?}");
        }
        assert_eq!(
            progress_in("UPDATE : 448 of 2048 blocks read in 1 s"),
            Some((917_504, 4_194_304))
        );
    }

    #[test]
    fn only_an_empty_drive_is_waited_for() {
        assert!(recorded("cdrdao-tray-empty").text.lines().any(is_waiting_for_disc));
        assert!(!recorded("cdrdao-tray-blank").text.lines().any(is_waiting_for_disc));
    }

    #[test]
    fn sense_data_becomes_a_cause() {
        for (text, cause) in [
            ("Sense Bytes: 70 00 03 00 00 00 00 0A 00 00 00 00 73 03 00 00", "set its laser"),
            ("Raw sense data: 0x70 0 0x03 0 0 0 0 0x0a 0 0\n0 0 0x0c 0", "could not write"),
            (
                "libburn : FATAL : SCSI error on write(496,16): [4 09 01] Drive error.",
                "hardware error",
            ),
            ("Starting\nERROR: Something new.\nBye", "failed: ERROR: Something new."),
        ] {
            let transcript =
                Transcript { program: "it".into(), is_success: false, text: text.into() };
            assert!(transcript.failure().contains(cause), "{}", transcript.failure());
        }
    }

    #[test]
    fn a_drive_that_fails_while_it_writes_is_explained_without_its_bytes() {
        for name in ["cdrdao-write-failed", "xorriso-write-failed"] {
            let failure = recorded(name).failure();
            assert!(failure.contains("the drive") && !failure.contains("0x"), "{failure}");
        }
    }
}
