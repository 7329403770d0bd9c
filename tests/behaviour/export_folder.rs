//! `export --as folder`, and the care that every kind of export takes.

use std::fs;

use crate::support::audio::song;
use crate::support::json::{column, discs, list, tracks};
use crate::support::{PROGRAM, Run, Sandbox, assert_has};

const EXPORT: &str = "export mixtapes/plan.json --as folder --out out";

/// Singles with these titles, packed onto one disc.
fn singles(titles: impl IntoIterator<Item = String>) -> Sandbox {
    let sandbox = Sandbox::new();
    for (index, title) in titles.into_iter().enumerate() {
        sandbox.write(format!("music/{index}.mp3"), song("", "", &title));
    }
    sandbox.ok("pack music --all");
    sandbox
}

/// Each folder holds its disc's tracks in name order, and a playlist of them.
#[track_caller]
fn assert_exported(sandbox: &Sandbox) {
    for disc in discs(&sandbox.plan()) {
        let name = format!("disc-0{}", disc["number"]);
        let mut files = sandbox.files(&format!("out/{name}"));
        assert_eq!(files.pop(), Some(format!("{name}.m3u8")));
        let copies = files.iter().map(|file| sandbox.read(format!("out/{name}/{file}")));
        let sources = column(list(&disc["tracks"]), "path");
        assert!(copies.eq(sources.iter().map(|path| sandbox.read(path))));
        let playlist = sandbox.text(&format!("out/{name}/{name}.m3u8"));
        assert_eq!(
            playlist.lines().filter(|line| !line.starts_with('#')).collect::<Vec<_>>(),
            files
        );
    }
}

#[test]
fn name_order_is_play_order() {
    let sandbox = Sandbox::packed("");
    assert_has(&sandbox.ok(EXPORT), &["Exported 4 discs", "19 files written"]);
    assert_exported(&sandbox);
    let first = &tracks(&sandbox.plan())[..1];
    let name =
        format!("disc-01/001 {} - {}.", column(first, "artist")[0], column(first, "title")[0]);
    assert!(sandbox.files("out")[0].starts_with(&name));
}

#[test]
fn no_folder_holds_more_than_100_files() {
    let sandbox = singles((0..205).map(|number| format!("Song {number}")));
    sandbox.ok(EXPORT);
    assert_exported(&sandbox);
    let counts = ["01", "02", "03"].map(|part| sandbox.files(&format!("out/disc-01/{part}")).len());
    assert_eq!(counts, [100, 100, 5]);
}

#[test]
fn any_title_makes_a_legal_name_inside_the_folder() {
    let titles = [
        "../../../up",
        "/root",
        "C:\\x",
        "CON",
        "a<b>c:d\"e|f?g*",
        "end. ",
        "a\nb",
        "Same",
        "SAME",
    ];
    let long = ["😀", "é", "中", "e\u{301}"].map(|part| part.repeat(100));
    let sandbox = singles(titles.map(String::from).into_iter().chain(long));
    let before = sandbox.files(".").len();
    sandbox.ok(EXPORT);
    assert_exported(&sandbox);
    assert_eq!(sandbox.files(".").len(), before + 13 + 2);
    for name in &sandbox.files("out/disc-01")[..13] {
        assert!(name.ends_with(".mp3") && name.encode_utf16().count() <= 64, "{name}");
        assert!(!name.contains(|c: char| c.is_control() || r#"<>:"/\|?*"#.contains(c)), "{name}");
    }
}

#[cfg(unix)]
#[test]
fn tracks_can_be_linked() {
    use std::os::unix::fs::MetadataExt;
    for (kind, is_symlink) in [("hard", false), ("symbolic", true)] {
        let sandbox = Sandbox::packed("");
        sandbox.ok(&format!("{EXPORT} --link {kind}"));
        let link = sandbox.path("out").join(&sandbox.files("out")[0]);
        let source = &column(&tracks(&sandbox.plan()), "path")[0];
        assert_eq!(fs::metadata(&link).unwrap().ino(), fs::metadata(source).unwrap().ino());
        assert_eq!(link.is_symlink(), is_symlink);

        // Replacing links must not write through them into the library.
        sandbox.ok("pack music --seed 1");
        sandbox.ok(EXPORT);
        sandbox.ok("verify mixtapes/plan.json");
        assert_exported(&sandbox);
    }
}

#[test]
fn discs_can_be_chosen() {
    let sandbox = Sandbox::packed("");
    sandbox.run(&format!("{EXPORT} --disc 2-5")).exits(1, &["there is no disc 5"]);
    sandbox.run(&format!("{EXPORT} --normalize")).exits(1, &["only MP3s", "--convert mp3"]);
    sandbox.ok(&format!("{EXPORT} --disc 1,3-4"));
    let exists = [1, 2, 3, 4].map(|number| sandbox.path(format!("out/disc-0{number}")).exists());
    assert_eq!(exists, [true, false, true, true]);
}

#[test]
fn a_file_that_the_export_did_not_write_is_never_replaced() {
    let sandbox = Sandbox::packed("");
    sandbox.write("out/disc-02/disc-02.m3u8", "mine");
    sandbox.run(EXPORT).exits(1, &["disc-02.m3u8", "is in the way"]);
    assert_eq!(sandbox.files("out"), ["disc-02/disc-02.m3u8"]);
    assert_eq!(sandbox.text("out/disc-02/disc-02.m3u8"), "mine");
}

#[cfg(unix)]
#[test]
fn a_link_in_the_output_folder_does_not_lead_out_of_it() {
    let sandbox = Sandbox::packed("");
    sandbox.write("out/other", "");
    sandbox.write("elsewhere/other", "");
    std::os::unix::fs::symlink("../elsewhere", sandbox.path("out/disc-01")).unwrap();
    sandbox.run(EXPORT).exits(1, &["disc-01", "is in the way"]);
    assert_eq!(sandbox.files("elsewhere"), ["other"]);
}

#[cfg(unix)]
#[test]
fn after_a_kill_or_a_failed_write_running_again_finishes_the_job() {
    // A limit on file size kills the program in mid-write, or with `trap` makes the write fail.
    for trap in ["", "trap '' XFSZ;"] {
        for kind in ["folder", "iso"] {
            let sandbox = Sandbox::packed("");
            let export = |out: &str| format!("export mixtapes/plan.json --as {kind} --out {out}");
            let script =
                format!("{trap} ulimit -c 0; ulimit -f 100; exec \"$0\" {}", export("out"));
            let run = Run::of(sandbox.outside("sh").args(["-c", &script, PROGRAM]));
            assert_ne!(run.status, Some(0));

            // The program must have begun to write, or this would show nothing.
            let begun = sandbox.files("out");
            assert!(if trap.is_empty() {
                !begun.is_empty()
            } else {
                run.err.contains("cannot write out")
            });
            sandbox.ok(&export("whole"));
            let is_whole = |name: &String| {
                sandbox.read(format!("out/{name}")) == sandbox.read(format!("whole/{name}"))
            };
            assert!(
                sandbox.files("out").iter().filter(|name| !name.starts_with('.')).all(is_whole)
            );
            sandbox.ok(&export("out"));
            assert_eq!(sandbox.files("out"), sandbox.files("whole"));
            assert!(sandbox.files("out").iter().all(is_whole));
            let files = if kind == "iso" { 4 } else { 19 };
            assert_has(&sandbox.ok(&export("out")), &[&format!(": {files} files already there")]);
        }
    }
}

#[cfg(unix)]
#[test]
fn free_space_is_checked_first() {
    let sandbox = Sandbox::new();
    // Files that are all hole, and together twice as large as the free space.
    let bytes = fs4::available_space(sandbox.path(".")).unwrap() / 100;
    for index in 0..200 {
        fs::File::create(sandbox.path(format!("{index}.bin"))).unwrap().set_len(bytes).unwrap();
    }
    let rows: String = (0..200).map(|index| format!("{index}.bin,{bytes},1\n")).collect();
    sandbox.write("table.csv", format!("path,bytes,seconds\n{rows}"));
    sandbox.ok(&format!("pack table.csv --capacity {bytes}B"));
    sandbox.run(EXPORT).exits(1, &["the export needs", "free some space"]);
    assert_eq!(sandbox.files("out"), [""; 0]);
}
