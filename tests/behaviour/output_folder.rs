//! What `pack` writes, and what it leaves alone.

use crate::support::{Sandbox, assert_has};

const RESULT: [&str; 5] =
    ["disc-01.m3u8", "disc-02.m3u8", "disc-03.m3u8", "disc-04.m3u8", "plan.json"];

#[test]
fn it_writes_a_playlist_a_disc_and_the_plan() {
    let sandbox = Sandbox::with("examples/music");
    let printed = sandbox.ok("pack music --json");
    sandbox.ok("pack music --dry-run --out mixtapes");
    assert!(!sandbox.path("mixtapes").exists());
    assert_eq!(sandbox.ok("pack music --json --out mixtapes"), printed);
    assert_eq!(sandbox.files("mixtapes"), RESULT);
    assert_eq!(sandbox.text("mixtapes/plan.json"), printed);
}

#[test]
fn a_different_earlier_result_moves_aside_whole() {
    let sandbox = Sandbox::with("examples/music");
    sandbox.ok("pack music");
    sandbox.ok("pack music");
    assert_eq!(sandbox.files("mixtapes"), RESULT);

    let first = sandbox.read("mixtapes/plan.json");
    sandbox.write("mixtapes/disc-09.m3u8", "#EXTM3U\nmine.mp3\n");
    assert_has(&sandbox.ok("pack music --max-per-album 4"), &["moved to", "previous"]);
    assert_eq!(sandbox.files("mixtapes/previous/1"), RESULT);
    assert_eq!(sandbox.read("mixtapes/previous/1/plan.json"), first);

    sandbox.ok("pack music --seed 1");
    assert_eq!(sandbox.files("mixtapes/previous/2"), ["disc-01.m3u8", "plan.json"]);
    assert_eq!(sandbox.text("mixtapes/disc-09.m3u8"), "#EXTM3U\nmine.mp3\n");
}

#[test]
fn another_programs_file_is_never_replaced() {
    for name in ["plan.json", "disc-02.m3u8"] {
        let sandbox = Sandbox::with("examples/music");
        sandbox.write(format!("mixtapes/{name}"), "mine");
        sandbox.run("pack music").exits(1, &[name, "is in the way"]);
        assert_eq!(sandbox.files("mixtapes"), [name]);
        assert_eq!(sandbox.text(&format!("mixtapes/{name}")), "mine");
    }
}
