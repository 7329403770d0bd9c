//! The scan cache saves reading, and never changes a result.

use std::fs::{self, File};
use std::time::Duration;

use crate::support::Sandbox;
use crate::support::audio::{mp3_frames, song};
use crate::support::json::column;

const CACHE: &str = "cache/mixtape/scan.bin";

#[test]
fn a_changed_file_is_read_again_even_with_its_old_size_and_time() {
    let sandbox = Sandbox::new();
    let path = sandbox.write("music/1.mp3", song("A", "B", "one"));
    let time = fs::metadata(&path).unwrap().modified().unwrap();
    let title_after = |title: &str, later: u64, flags: &str| {
        fs::write(&path, song("A", "B", title)).unwrap();
        let file = File::options().write(true).open(&path).unwrap();
        file.set_modified(time + Duration::from_secs(later)).unwrap();
        column(&sandbox.scan(&format!("music {flags}")), "title").remove(0)
    };
    assert_eq!(title_after("one", 0, "--no-cache"), "one");
    assert!(!sandbox.path(CACHE).exists());
    assert_eq!(title_after("one", 0, ""), "one");
    #[cfg(unix)]
    assert_eq!(title_after("two", 0, ""), "two");
    assert_eq!(title_after("two", 0, "--no-cache"), "two");
    assert_eq!(title_after("two", 1, ""), "two");
    assert_eq!(title_after("three", 1, ""), "three");
}

#[test]
fn a_damaged_outdated_or_unwritable_cache_changes_nothing() {
    let sandbox = Sandbox::with("examples/music");
    let expected = sandbox.ok("scan music");
    let sound = sandbox.read(CACHE);
    let mut flipped = sound.clone();
    flipped[sound.windows(6).rposition(|text| text == b"Cutoff").unwrap()] ^= 1;
    let outdated = [b"mixtape scan cache 0.0.0", &sound[24..]].concat();
    for content in [&[][..], &sound[..sound.len() / 2], &flipped, &outdated] {
        sandbox.write(CACHE, content);
        assert_eq!(sandbox.ok("scan music"), expected);
    }
    fs::remove_dir_all(sandbox.path("cache")).unwrap();
    sandbox.write("cache", "a file where the folder should be");
    assert_eq!(sandbox.ok("scan music"), expected);
}

#[test]
fn what_one_medium_counted_does_not_show_in_a_plan_for_another() {
    let sandbox = Sandbox::new();
    sandbox.write("music/1.mp3", [mp3_frames(1.0, 320), mp3_frames(9.0, 32)].concat());
    for medium in ["700MB", "80min", "700MB", "80min"] {
        let pack = format!("pack music --cd {medium}");
        assert_eq!(sandbox.json(&pack), sandbox.json(&format!("{pack} --no-cache")));
    }
}

#[test]
fn runs_at_the_same_time_agree() {
    let sandbox = Sandbox::with("examples/music");
    let expected = sandbox.ok("scan music --no-cache");
    std::thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| assert_eq!(sandbox.ok("scan music"), expected));
        }
    });
    assert_eq!(sandbox.ok("scan music"), expected);
    assert_eq!(sandbox.files("cache"), ["mixtape/scan.bin"]);
}
