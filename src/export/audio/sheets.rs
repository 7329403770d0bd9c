//! The two files that tell a burner where the tracks of an image are.

use super::cd_text::{CdText, TextEntry};
use crate::model::units::cue_time;

/// Where a track lies in the image, in sectors. The silence of its gap is in the image too.
pub struct Span {
    pub gap_start: u64,
    pub start: u64,
    pub end: u64,
}

/// A cue sheet, in ISO-8859-1 as burners expect. The image's name must keep the bytes that it has on
/// the drive, so if that is not ASCII, the whole sheet is UTF-8.
pub fn cue(image: &str, text: &CdText, spans: &[Span]) -> Vec<u8> {
    let mut lines = Vec::from(cue_names(&text.entries[0], ""));

    lines.push(format!("FILE \"{image}\" WAVE"));
    for (index, (span, entry)) in spans.iter().zip(&text.entries[1..]).enumerate() {
        lines.push(format!("  TRACK {:02} AUDIO", index + 1));
        lines.extend(cue_names(entry, "    "));
        if span.start > span.gap_start {
            lines.push(format!("    INDEX 00 {}", cue_time(span.gap_start)));
        }
        lines.push(format!("    INDEX 01 {}", cue_time(span.start)));
    }
    let sheet = lines.join("\r\n") + "\r\n";
    if image.is_ascii() {
        sheet.chars().map(|character| character as u8).collect()
    } else {
        format!("\u{feff}{sheet}").into_bytes()
    }
}

fn cue_names(entry: &TextEntry, indent: &str) -> [String; 2] {
    let [title, performer] = [&entry.title, &entry.performer]
        .map(|bytes| bytes.iter().map(|&byte| char::from(byte)).collect::<String>());
    [format!("{indent}TITLE \"{title}\""), format!("{indent}PERFORMER \"{performer}\"")]
}

/// cdrdao's table of contents.
pub fn toc(image: &str, text: &CdText, spans: &[Span]) -> String {
    let mut toc = format!(
        "CD_DA\n\nCD_TEXT {{\n  LANGUAGE_MAP {{ 0 : EN }}\n{}}}\n",
        toc_names(&text.entries[0])
    );
    for (span, entry) in spans.iter().zip(&text.entries[1..]) {
        toc += &format!("\nTRACK AUDIO\nCD_TEXT {{\n{}}}\n", toc_names(entry));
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

fn toc_names(entry: &TextEntry) -> String {
    let title = toc_text("TITLE", &entry.title);
    let performer = toc_text("PERFORMER", &entry.performer);
    format!("  LANGUAGE 0 {{\n{title}{performer}  }}\n")
}

/// cdrdao 1.2.5 leaves out the zero that ends a quoted text, so that on the disc all texts run
/// together. A list of bytes is written as it stands. The comment is for people.
fn toc_text(name: &str, text: &[u8]) -> String {
    let bytes: String = text.iter().map(|byte| format!("{byte}, ")).collect();
    format!("    // {}\n    {name} {{ {bytes}0 }}\n", text.escape_ascii())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_of_the_toc_is_a_list_of_bytes_with_its_closing_zero() {
        assert_eq!(toc_text("TITLE", b"H\xe9"), "    // H\\xe9\n    TITLE { 72, 233, 0 }\n");
    }
}
