//! `MIXTAPE_LOG`, with which a user can report a fault.

use crate::support::{Run, Sandbox, assert_has, fixture, tools};

#[test]
fn the_log_names_guesses_and_is_off_by_default() {
    let sandbox = Sandbox::holding("t.csv", b"name;group;size\nZo\xeb;a;1\n");
    let logged = Run::of(sandbox.command("scan t.csv").env("MIXTAPE_LOG", "debug"));
    assert_has(&logged.err, &["read as a table", "the separator ';'"]);
    let plain = sandbox.run("scan t.csv");
    assert!(!plain.err.contains("log:"), "{}", plain.err);
    assert_eq!(plain.out, logged.out);
}

#[test]
fn the_log_has_each_outside_command() {
    if tools::lacks(&["ffmpeg"]) {
        return;
    }
    let sandbox = Sandbox::holding("tone.wma", fixture("tone.wma"));
    sandbox.ok("pack tone.wma --cd 80min");
    let mut export = sandbox.command("export mixtapes --as audio --out out");
    Run::of(export.env("MIXTAPE_LOG", "debug")).exits(0, &["running ffmpeg -nostdin", "tone.wma"]);
}
