//! `--stick`, judged by real FAT file systems.

use crate::support::audio::{mp3_frames, recording};
use crate::support::json::*;
use crate::support::*;

fn library() -> Sandbox {
    let sandbox = Sandbox::new();
    for number in 0..330 {
        let title = format!("{number} {}", "é long title".repeat(number % 7));
        let mut file = recording(number % 40, "Gulls", &format!("Album {}", number / 11), &title);
        file.extend(mp3_frames((number % 23) as f64, 32));
        sandbox.write(format!("music/{}/{number}.mp3", number / 11), file);
    }
    sandbox
}

/// Makes a file system with just so many bytes of clusters, and copies the folder `stick` into it.
fn copy_onto_fat(sandbox: &Sandbox, bits: u32, cluster: u64, capacity: u64) {
    let clusters = if bits == 32 { 70_000 } else { 5_000 }.max(capacity / cluster + 999);
    let script = format!(
        "PATH=$PATH:/usr/sbin:/sbin; rm -f fat.img; mkfs.vfat -C -F {bits} -s {} fat.img {} && mdir -i fat.img :: | grep free && mcopy -s -i fat.img stick/* stick/.mixtape-export :: && mdir -i fat.img :: | grep free",
        cluster / 512,
        clusters * cluster / 1024
    );
    let printed = Run::of(sandbox.outside("sh").args(["-c", &script])).ok();
    let free: Vec<u64> = printed
        .lines()
        .filter(|line| line.contains("free"))
        .map(|line| line.replace(|c: char| !c.is_ascii_digit(), "").parse().unwrap())
        .collect();
    let taken = free[0] - free[1];
    assert!(
        taken <= capacity && taken > capacity / 10 * 9,
        "FAT{bits}, {cluster}: {taken} of {capacity}"
    );
}

#[test]
fn a_filling_fits_fat16_and_fat32_with_clusters_of_any_size() {
    if tools::lacks(&["mcopy"]) {
        return;
    }
    let sandbox = library();
    for (flags, bits, cluster) in
        [("", 16, 32_768), ("", 32, 512), ("--whole-albums", 32, 4096), ("--convert mp3", 16, 8192)]
    {
        sandbox.ok(&format!("pack music --stick 15MB {flags}"));
        if cluster != 32_768 {
            // Only a measured stick has other clusters, so the plan is given those and filled anew.
            let mut plan = sandbox.plan();
            plan["medium"]["cluster"] = cluster.into();
            plan["discs"] = serde_json::json!([]);
            sandbox.write("empty.json", plan.to_string());
            sandbox.ok("pack --keep empty.json");
        }
        sandbox.ok("export --as folder --out stick");
        copy_onto_fat(&sandbox, bits, cluster, number(&discs(&sandbox.plan())[0]["used"]) as u64);
        assert!(fill(&sandbox.plan()) > 0.97);
    }
}

#[test]
fn a_refill_has_other_songs_by_the_same_choices_and_leaves_other_files() {
    let sandbox = library();
    sandbox.write("stick/notes.txt", "mine");
    let mut heard = Vec::new();
    for source in ["music --stick 6MB --where title::^[12]", "--keep"] {
        sandbox.ok(&format!("pack {source}"));
        assert_has(
            &sandbox.ok("export --as folder --out stick"),
            &["now has the plan's", "mixtape pack --keep"],
        );
        heard.extend(
            sandbox
                .files("stick")
                .into_iter()
                .filter(|name| name.ends_with(".mp3"))
                .map(|name| name.split_once(" - ").unwrap().1.to_owned()),
        );
    }
    assert!(heard.iter().all(|name| name.starts_with(['1', '2'])));
    assert_eq!(
        heard.iter().collect::<std::collections::HashSet<_>>().len(),
        tracks(&sandbox.plan()).len()
    );
    assert_eq!(heard.len(), tracks(&sandbox.plan()).len());
    assert!(!sandbox.ok("export --as folder --out stick").contains("written"));
    sandbox.ok("export --as folder --out stick --disc 1");
    assert!(
        sandbox
            .files("stick")
            .iter()
            .all(|name| name.starts_with("disc-01/") || name == "notes.txt")
    );
    sandbox.run("export --as folder --out stick --disc 1-2").exits(2, &["one selection"]);
    sandbox.run("burn --dry-run").exits(1, &["stick", "export"]);
}

#[test]
fn a_folder_stands_for_the_room_on_its_drive() {
    let sandbox = Sandbox::with("examples/music");
    sandbox.write("stick/notes.txt", "mine");
    assert_has(&sandbox.ok("pack music --stick stick"), &["--as folder --out", "stick"]);
    let plan = sandbox.plan();
    let space = fs4::statvfs(sandbox.path("stick")).unwrap();
    assert_eq!(plan["medium"]["cluster"], space.allocation_granularity());
    assert!(
        (number(&plan["medium"]["capacity"]) / space.available_space() as f64 - 1.0).abs() < 0.2
    );
    sandbox.ok("verify");
    sandbox.run("pack music --stick 16").exits(2, &["16GB"]);
}

#[test]
fn whole_albums_from_playlists_fit_a_stick_of_any_size() {
    let sandbox = Sandbox::new();
    let path = |song: usize| format!("music/{}/{song}.mp3\n", song / 3);
    for song in 0..12 {
        sandbox.write(
            path(song).trim(),
            crate::support::audio::recording(
                song,
                "Gulls",
                &format!("Album {} x", song / 3),
                &format!("Song {song}"),
            ),
        );
    }
    sandbox.write("a.m3u", (0..6).map(path).collect::<String>());
    sandbox.write("b.m3u", (6..12).map(path).collect::<String>());
    for size in (700..1300).step_by(40) {
        sandbox.ok(&format!("pack a.m3u b.m3u --stick {size}kB --whole-albums"));
        sandbox.ok("verify");
    }
}
