//! Which files a scan finds.

use crate::support::audio::song;
use crate::support::json::{column, list};
use crate::support::{Run, Sandbox};

/// A library in which each file has its path as its title.
fn library(paths: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    for path in paths {
        sandbox.write(format!("music/{path}"), song("Gulls", "Low Tide", path));
    }
    sandbox
}

fn titles(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    column(&sandbox.scan(arguments), "title")
}

#[test]
fn audio_files_come_in_sorted_path_order() {
    let sandbox = library(&["b/2.mp3", "a/cover.jpg", "b/1.MP3", "a/z/1.mp3", ".hidden/1.mp3"]);
    assert_eq!(titles(&sandbox, "music"), ["a/z/1.mp3", "b/1.MP3", "b/2.mp3"]);
    assert_eq!(titles(&sandbox, "music/.hidden"), [".hidden/1.mp3"]);
}

#[test]
fn resource_forks_thumbnails_and_trash_are_ignored() {
    let sandbox = library(&[
        "a/1.mp3",
        "a/._1.mp3",
        "a/.AppleDouble/1.mp3",
        "__MACOSX/a/1.mp3",
        "a/@eaDir/1.mp3",
        ".Trash-1000/files/1.mp3",
        ".Trashes/1.mp3",
        "$RECYCLE.BIN/1.mp3",
        "Trash/1.mp3",
    ]);
    assert_eq!(titles(&sandbox, "music"), ["Trash/1.mp3", "a/1.mp3"]);
}

#[test]
fn discs_exported_into_the_library_do_not_double_it() {
    let sandbox = library(&["a/1.mp3"]);
    sandbox.ok("pack music");
    sandbox.ok("export mixtapes/plan.json --as folder --out music/discs");
    assert_eq!(titles(&sandbox, "music"), ["a/1.mp3"]);
}

#[test]
fn sources_that_overlap_give_each_file_once() {
    let sandbox = library(&["a/1.mp3", "b/1.mp3"]);
    sandbox.write("list.m3u", "music/a/1.mp3\n./music/b/../a/1.mp3");
    sandbox.write("scan.csv", sandbox.ok("scan music"));
    let sources = "music/b music list.m3u scan.csv music/a/1.mp3";
    assert_eq!(titles(&sandbox, sources), ["b/1.mp3", "a/1.mp3"]);
}

#[cfg(unix)]
#[test]
fn links_and_pipes_neither_hang_nor_double() {
    use std::os::unix::fs::symlink;
    let sandbox = library(&["b/1.mp3"]);
    sandbox.write("elsewhere/2.mp3", song("Gulls", "Low Tide", "linked"));
    for (target, link) in
        [("..", "b/loop"), ("b", "a"), ("1.mp3", "b/2.mp3"), ("../elsewhere", "c")]
    {
        symlink(target, sandbox.path("music").join(link)).unwrap();
    }
    std::fs::hard_link(sandbox.path("music/b/1.mp3"), sandbox.path("music/b/3.mp3")).unwrap();
    symlink("nowhere", sandbox.path("music/dead.mp3")).unwrap();
    Run::of(sandbox.outside("mkfifo").arg("music/pipe.mp3")).ok();

    let scan = sandbox.json("scan music");
    assert_eq!(column(list(&scan["tracks"]), "title"), ["b/1.mp3", "linked"]);
    let reasons = ["no such file or folder; check the path", "it is not a regular file"];
    assert_eq!(column(list(&scan["skipped"]), "reason"), reasons);
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_is_not_utf8_stays_intact_in_every_output() {
    use std::os::unix::ffi::OsStrExt;
    let sandbox = Sandbox::new();
    let path =
        sandbox.write(std::ffi::OsStr::from_bytes(b"music/caf\xe9.mp3"), song("A", "B", "C"));
    sandbox.ok("pack music --format m3u8,pls,xspf,csv");
    let line = [path.as_os_str().as_bytes(), b"\n"].concat();
    assert!(sandbox.read("mixtapes/disc-01.m3u8").ends_with(&line));
    for output in sandbox.files("mixtapes") {
        let sources = mixtape::Sources::new([sandbox.path("mixtapes").join(&output)]);
        let read = mixtape::scan(&sources, &mixtape::Silent);
        assert_eq!(read.unwrap().tracks[0].path(), Some(&*path), "{output}");
    }
    sandbox.ok("export mixtapes/plan.json --as folder --out out");
    assert_eq!(sandbox.read("out/disc-01/001 A - C.mp3"), sandbox.read(path));
}

#[test]
fn globs_choose_files_and_folders() {
    let sandbox = library(&["Live/1.mp3", "a/1.mp3", "a/2.flac", "a/live/3.mp3"]);
    assert_eq!(titles(&sandbox, "music --exclude live"), ["a/1.mp3", "a/2.flac"]);
    assert_eq!(
        titles(&sandbox, "music --include *.FLAC --include 3.*"),
        ["a/2.flac", "a/live/3.mp3"]
    );
    assert_eq!(
        titles(&sandbox, "music --include a/** --exclude **/live/** --exclude *.flac"),
        ["a/1.mp3"]
    );
    sandbox.run("scan music --include *.ogg").exits(1, &["check the --include"]);
    sandbox.run("scan music --include a[").exits(2, &["\"a[\" is not a glob"]);
}

#[test]
fn paths_can_be_piped_in_by_line_or_nul() {
    let sandbox = library(&["a/1 x.mp3", "a/._1 x.mp3", "a/cover.jpg", "b/2.mp3"]);
    let paths = [
        "music/b/2.mp3",
        "music/a",
        "music/a/._1 x.mp3",
        "music/a/1 x.mp3",
        "music/a/cover.jpg",
        "",
    ];
    for separator in ["\n", "\r\n", "\0"] {
        let out = Run::of(sandbox.command("scan - --json").write_stdin(paths.join(separator))).ok();
        let scan: serde_json::Value = serde_json::from_str(&out).unwrap();
        assert_eq!(column(list(&scan["tracks"]), "title"), ["b/2.mp3", "a/1 x.mp3"]);
    }
    Run::of(sandbox.command("scan -").write_stdin(""))
        .exits(1, &["no tracks found in standard input"]);
}
