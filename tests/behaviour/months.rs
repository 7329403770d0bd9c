//! A plan over months: its choices and burned discs stay with it, and nothing is given away.

use crate::support::Run;
use std::fs;

use crate::support::Sandbox;
use crate::support::audio::recording;
use crate::support::json::{sorted, titles};

/// Two albums of two songs each, and a private recording.
fn library() -> Sandbox {
    let sandbox = Sandbox::new();
    for (number, (album, title)) in
        [("Tide", "Dawn"), ("Tide", "Dusk"), ("Ebb", "Noon"), ("Ebb", "Night")]
            .into_iter()
            .enumerate()
    {
        sandbox
            .write(format!("music/{album}/{title}.mp3"), recording(number, "Gulls", album, title));
    }
    sandbox.write("music/Private[1]/memo.mp3", recording(9, "Me", "Memos", "Memo"));
    sandbox
}

#[test]
fn a_private_folder_stays_out_however_it_is_spelt_and_wherever_the_music_moves() {
    for arguments in [
        "music --exclude music/Private[1]",
        "music --exclude ./music/Private[1]/",
        "./music --exclude music/Tide/../Private[1]",
        "music/Tide music/Ebb music/Private[1] --exclude Private*",
    ] {
        let sandbox = library();
        sandbox.ok(&format!("pack {arguments}"));
        fs::rename(sandbox.path("music"), sandbox.path("moved")).unwrap();
        sandbox.ok("pack moved --keep");
        assert_eq!(
            sorted(titles(&sandbox.plan())),
            ["Dawn", "Dusk", "Night", "Noon"],
            "{arguments}"
        );
    }
}

#[test]
fn an_empty_value_clears_a_kept_choice_and_leaves_the_others() {
    let sandbox = library();
    sandbox.ok("pack music --exclude Private* --where title:d --title Winter");
    Run::of(sandbox.command("pack music --keep --title= --where").arg("")).ok();
    let plan = sandbox.plan();
    assert_eq!(sorted(titles(&plan)), ["Dawn", "Dusk", "Night", "Noon"]);
    assert!(plan["title"].is_null());
}
