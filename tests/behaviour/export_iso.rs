//! `export --as iso`, judged by xorriso.

use std::fs::{self, File};

use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::json;

use crate::support::audio::song;
use crate::support::json::{discs, number};
use crate::support::{Run, Sandbox, cases, tools};

const EXPORT: &str = "export mixtapes/plan.json --as iso --out out";
const CD_BYTES: f64 = 333_000.0 * 2048.0;

#[test]
fn xorriso_extracts_just_what_a_folder_export_holds() {
    if tools::lacks(&["xorriso"]) {
        return;
    }
    let sandbox = Sandbox::with("examples/music");
    for index in 0..420 {
        let title = ["Song", "Ünïcödé; 中文 <&>", "😀"][index % 3].repeat(1 + index % 20);
        sandbox.write(format!("music/{index}.mp3"), song(&format!("Band {index}"), "", &title));
    }
    sandbox.ok("pack music");
    sandbox.ok(EXPORT);
    sandbox.ok("export mixtapes/plan.json --as folder --out folders");
    for disc in ["disc-01", "disc-02", "disc-03", "disc-04"] {
        let arguments = format!("-osirrox on -indev out/{disc}.iso -extract / {disc}");
        Run::of(sandbox.outside("xorriso").env("LC_ALL", "C.UTF-8").args(arguments.split(' ')))
            .ok();
        let names = sandbox.files(&format!("folders/{disc}"));
        assert!(names.len() > 100);
        assert_eq!(sandbox.files(disc), names);
        for name in names.iter().map(|name| format!("{disc}/{name}")) {
            assert!(sandbox.read(&name) == sandbox.read(format!("folders/{name}")), "{name}");
        }
    }
}

#[test]
fn an_image_larger_than_its_medium_is_never_written() {
    let sandbox = Sandbox::new();
    sandbox.write("music/1.mp3", song("A", "B", "C"));
    sandbox.ok("pack music --capacity 10kB");
    sandbox.run(EXPORT).exits(1, &["too large for a capacity of 10kB", "pack again with --cd"]);
    sandbox.ok("pack music --cd 80min");
    sandbox.run(EXPORT).exits(1, &["an ISO image is for a data disc"]);
    assert_eq!(sandbox.files("out"), [""; 0]);
}

proptest! {
    #![proptest_config(cases(30))]

    #[test]
    fn the_plan_never_understates_an_image_and_barely_overstates_it(
        count in prop_oneof![1..10usize, 95..105usize, 200..3000usize],
        sizes in vec(prop_oneof![1..20_000u64, Just(2048), Just(2049)], 1..6),
        titles in vec(prop_oneof!["[a-z ]{1,80}", "\\PC{1,250}", "[中é😀]{50,70}"], 1..6),
    ) {
        let sandbox = Sandbox::new();
        let track = |index: usize| {
            let path = sandbox.path(format!("{index}.data"));
let bytes = sizes[index % sizes.len()];
            File::create(&path).unwrap().set_len(bytes).unwrap();
            json!({"path": path, "title": titles[index % titles.len()], "bytes": bytes, "seconds": 200})
        };
        sandbox.write("tracks.json", json!((0..count).map(track).collect::<Vec<_>>()).to_string());
        sandbox.ok("pack tracks.json --cd 650MB --format json");
        sandbox.ok(EXPORT);

        let used = number(&discs(&sandbox.plan())[0]["used"]);
        let image = fs::metadata(sandbox.path("out/disc-01.iso")).unwrap().len() as f64;
        prop_assert!((0.0..=0.003 * CD_BYTES).contains(&(used - image)), "{} for {}", used, image);
    }
}
