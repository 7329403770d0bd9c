//! `--title`, and cover art on the inserts.

use crate::support::audio::{id3v2_frame, id3v2_of_frames, mp3_frames, song};
use crate::support::{Sandbox, assert_has};

fn picture(side: u32, shade: u8) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, side, side);
    encoder.set_color(png::ColorType::Rgb);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&[shade, 80, 160].repeat((side * side) as usize))
        .unwrap();
    file
}

#[test]
fn the_title_is_on_everything_and_stays_text() {
    let sandbox = Sandbox::packed("--cd 80min --discs 1 --title <Été> --format m3u8,html");
    assert_has(&sandbox.text("mixtapes/disc-01.m3u8"), &["#PLAYLIST:<Été>"]);
    let page = sandbox.text("mixtapes/plan.html");
    assert!(page.contains("&lt;Été&gt;") && !page.contains("<Été>"));
    sandbox.ok("export mixtapes/plan.json --as audio --out out");
    let cue = sandbox.read("out/disc-01.cue");
    assert_has(&encoding_rs::WINDOWS_1252.decode(&cue).0, &["TITLE \"<Été>\""]);

    sandbox.ok("pack music --discs 1 --title <Été>");
    sandbox.ok("export mixtapes/plan.json --as iso --out out");
    assert_eq!(&sandbox.read("out/disc-01.iso")[16 * 2048 + 40..][..4], b"ETE ");
}

#[test]
fn covers_come_from_tags_and_files_and_bad_ones_are_passed_over() {
    let sandbox = Sandbox::new();
    for album in ["file", "broken", "huge"] {
        sandbox.write(format!("m/{album}/1.mp3"), song("Skaters", album, "Laps"));
    }
    sandbox.write("m/file/Cover.PNG", picture(40, 0));
    sandbox.write("m/broken/cover.png", &picture(40, 100)[..60]);
    sandbox.write("m/huge/cover.png", [picture(40, 150), vec![0; 17 << 20]].concat());
    let frame = id3v2_frame("APIC", &[&b"\0image/png\0\x03\0"[..], &picture(40, 250)].concat());
    sandbox.write("m/tag/1.mp3", [id3v2_of_frames(&frame), mp3_frames(1.0, 32)].concat());
    sandbox.ok("pack m --format html");
    let page = sandbox.text("mixtapes/plan.html");
    assert_eq!(page.matches("data:image/jpeg").count(), 2);
    assert!(page.len() < 100_000);
}
