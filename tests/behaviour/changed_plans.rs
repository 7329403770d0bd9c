//! Exports after the files, the plan or the clock have changed.

use std::fs::{self, File};
use std::time::Duration;

use crate::support::audio::{recording, song};
use crate::support::json::{column, sorted};
use crate::support::{Sandbox, assert_has};

const EXPORT: &str = "export mixtapes/plan.json --as folder --out out";

#[test]
fn a_size_in_one_unit_is_never_read_as_another() {
    let rows: String = (0..40).map(|n| format!("Song {n},Band {n},{}\n", 200 + n)).collect();
    let sandbox = Sandbox::holding("list.csv", format!("title,artist,seconds\n{rows}"));
    for medium in ["--cd 80min", "--capacity 45min"] {
        sandbox.ok(&format!("pack list.csv {medium} --format csv"));
        for source in ["plan.csv", "plan.json"] {
            let again = format!("pack mixtapes/{source} --dry-run");
            sandbox.run(&format!("{again} --cd 700MB")).exits(1, &["size in bytes"]);
            sandbox.run(&format!("{again} --capacity 9999999")).exits(1, &["each track's size"]);
        }
    }
}

#[test]
fn a_retagged_file_is_exported_while_its_disc_fits_and_a_replaced_one_is_not() {
    let sandbox = Sandbox::holding("music/1.mp3", recording(1, "Gulls", "Tide", "Dusk"));
    sandbox.ok("pack music --capacity 8kB");

    sandbox.write("music/1.mp3", recording(1, "Gulls", "Tide", "Dusk at Sea"));
    assert_has(&sandbox.ok("verify mixtapes"), &["only retagged", "is valid"]);
    sandbox.run(EXPORT).exits(0, &["retagged after packing"]);

    sandbox.write("music/1.mp3", recording(1, "Gulls", "Tide", &"x".repeat(4000)));
    sandbox.run(EXPORT).exits(1, &["over the capacity"]);

    sandbox.write("music/1.mp3", recording(2, "Gulls", "Tide", "Dusk"));
    sandbox.run(EXPORT).exits(1, &["replaced by other audio"]);
}

#[test]
fn stale_discs_go_even_after_a_clock_shift_and_the_users_files_stay() {
    let sandbox = Sandbox::packed("");
    sandbox.ok(EXPORT);
    for name in sandbox.files("out") {
        let file = File::options().write(true).open(sandbox.path("out").join(name)).unwrap();
        let shifted = file.metadata().unwrap().modified().unwrap() + Duration::from_secs(3600);
        file.set_modified(shifted).unwrap();
    }
    sandbox.write("out/disc-03/notes.txt", "mine");
    sandbox.write("out/disc-04/disc-04.m3u8", "changed");

    sandbox.ok("pack music --max-per-album 2");
    sandbox.run(EXPORT).exits(0, &["notes.txt", "disc-04.m3u8"]);
    sandbox.ok("export mixtapes/plan.json --as folder --out fresh");
    let mut expected = sandbox.files("fresh");
    expected.extend(["disc-03/notes.txt".into(), "disc-04/disc-04.m3u8".into()]);
    assert_eq!(sandbox.files("out"), expected);
}

#[test]
fn a_scan_passes_over_exported_discs_only() {
    let sandbox = Sandbox::holding("music/disc-1/a.mp3", song("Gulls", "Set", "Mine"));
    sandbox.ok("pack music");
    sandbox.ok("export mixtapes/plan.json --as folder --out music");
    sandbox.write("music/disc-01/b.mp3", song("Terns", "Ebb", "Also mine"));
    assert_eq!(sorted(column(&sandbox.scan("music"), "title")), ["Also mine", "Mine"]);
}

/// FAT reuses freed entries, so only a new folder is sure to list its files in play order.
#[cfg(unix)]
#[test]
fn a_changed_disc_gets_a_new_folder() {
    use std::os::unix::fs::MetadataExt;

    let sandbox = Sandbox::packed("--max-per-album 9");
    sandbox.ok(EXPORT);
    // While it is open, its number cannot be given to another folder.
    let old_folder = File::open(sandbox.path("out/disc-01")).unwrap();
    let is_old = || {
        fs::metadata(sandbox.path("out/disc-01")).unwrap().ino()
            == old_folder.metadata().unwrap().ino()
    };
    sandbox.ok(EXPORT);
    assert!(is_old());
    sandbox.ok("pack music --max-per-album 9 --seed 1");
    sandbox.ok(EXPORT);
    assert!(!is_old());
}

#[test]
fn names_on_a_disc_hold_nothing_that_a_player_takes_for_a_url() {
    let sandbox = Sandbox::holding("music/a.mp3", song("Gulls", "Tide", "No. #1? At 100%41"));
    sandbox.ok("pack music");
    sandbox.ok(EXPORT);
    assert_eq!(sandbox.files("out")[0], "disc-01/001 Gulls - No. _1_ At 100_41.mp3");
}

#[cfg(unix)]
#[test]
fn an_interruption_removes_unfinished_files() {
    use std::os::unix::fs::PermissionsExt;

    // This stand-in for ffmpeg interrupts the export in mid-work.
    let sandbox = Sandbox::holding("music/a.wma", crate::support::fixture("tone.wma"));
    let script = "#!/bin/sh\n[ \"$1\" = -version ] && exit 0\n\
                  /bin/ls -A out > seen; kill -INT $PPID; exec /bin/sleep 2";
    let stand_in = sandbox.write("bin/ffmpeg", script);
    fs::set_permissions(stand_in, fs::Permissions::from_mode(0o755)).unwrap();
    sandbox.ok("pack music --cd 80min");
    let mut export = sandbox.command("export mixtapes/plan.json --as audio --out out");
    export.env("PATH", sandbox.path("bin")).assert().code(130);
    assert_has(&sandbox.text("seen"), &[".mixtape-unfinished"]);
    assert_eq!(fs::read_dir(sandbox.path("out")).unwrap().count(), 0);
}

/// A limit on file size kills the program while it writes the new result.
#[cfg(unix)]
#[test]
fn a_kill_leaves_the_earlier_result_in_one_piece() {
    let sandbox = Sandbox::packed("");
    let result = || {
        let names = sandbox.files("mixtapes").into_iter().filter(|name| !name.starts_with('.'));
        names.map(|name| (sandbox.text(&format!("mixtapes/{name}")), name)).collect::<Vec<_>>()
    };
    let before = result();
    let script = "ulimit -c 0; ulimit -f 4; exec \"$0\" pack music --seed 1";
    sandbox.outside("sh").args(["-c", script, crate::support::PROGRAM]).assert().failure();
    assert_eq!(result(), before);
}
