//! The two files that tell a burner where the tracks of an image are.

use super::cd_text::{CdText, Entry};
use crate::units::cue_time;

/// Where a track lies in the image, in sectors. The silence of its gap is in the image too.
pub struct Span {
    pub gap_start: u64,
    pub start: u64,
    pub end: u64,
}

/// A cue sheet, in ISO-8859-1 as burners expect.
pub fn cue(image: &str, text: &CdText, spans: &[Span]) -> Vec<u8> {
    let names = |entry: &Entry, indent: &str| {
        let [title, performer] = [&entry.title, &entry.performer]
            .map(|bytes| String::from_iter(bytes.iter().map(|&byte| char::from(byte))));
        [format!("{indent}TITLE \"{title}\""), format!("{indent}PERFORMER \"{performer}\"")]
    };
    let mut lines = Vec::from(names(&text.entries[0], ""));
    lines.push(format!("FILE \"{image}\" WAVE"));
    for (index, (span, entry)) in spans.iter().zip(&text.entries[1..]).enumerate() {
        lines.push(format!("  TRACK {:02} AUDIO", index + 1));
        lines.extend(names(entry, "    "));
        if span.start > span.gap_start {
            lines.push(format!("    INDEX 00 {}", cue_time(span.gap_start)));
        }
        lines.push(format!("    INDEX 01 {}", cue_time(span.start)));
    }
    lines
        .iter()
        .flat_map(|line| line.chars().chain(['\r', '\n']))
        .map(|character| character as u8)
        .collect()
}

/// cdrdao's table of contents. It is plain ASCII, with other bytes in octal.
pub fn toc(image: &str, text: &CdText, spans: &[Span]) -> String {
    let names = |entry: &Entry| {
        let escape = |&byte: &u8| {
            if byte.is_ascii() { char::from(byte).to_string() } else { format!("\\{byte:03o}") }
        };
        let [title, performer] = [&entry.title, &entry.performer]
            .map(|bytes| String::from_iter(bytes.iter().map(escape)));
        format!("  LANGUAGE 0 {{\n    TITLE \"{title}\"\n    PERFORMER \"{performer}\"\n  }}\n")
    };
    let mut toc = format!(
        "CD_DA\n\nCD_TEXT {{\n  LANGUAGE_MAP {{ 0 : EN }}\n{}}}\n",
        names(&text.entries[0])
    );
    for (span, entry) in spans.iter().zip(&text.entries[1..]) {
        toc += &format!("\nTRACK AUDIO\nCD_TEXT {{\n{}}}\n", names(entry));
        toc += &format!(
            "FILE \"{image}\" {} {}\n",
            cue_time(span.gap_start),
            cue_time(span.end - span.gap_start)
        );
        if span.start > span.gap_start {
            toc += &format!("START {}\n", cue_time(span.start - span.gap_start));
        }
    }
    toc
}
