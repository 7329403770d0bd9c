//! `--whole-albums`

use crate::support::audio::mp3;
use crate::support::json::*;
use crate::support::*;

/// Albums of so many tracks, each a tenth of an audio disc.
fn albums(sizes: &[usize]) -> Sandbox {
    let rows = sizes.iter().enumerate().flat_map(|(album, &size)| {
        (0..size).map(move |track| format!("{album}.{track:02},Gulls,Album {album},470\n"))
    });
    Sandbox::holding(
        "albums.csv",
        "title,artist,album,seconds\n".to_owned() + &rows.collect::<String>(),
    )
}

#[test]
fn albums_take_the_fewest_discs_with_every_algorithm_compared() {
    let sandbox = albums(&[4, 4, 3, 3, 3, 3]);
    let plan = sandbox.json("pack albums.csv --cd 80min --whole-albums");
    assert_eq!(rows(std::slice::from_ref(&plan), "version lower_bound optimal"), ["3|2|true"]);
    assert_eq!(plan["rules"]["max_per_album"], 4);
    assert!(titles_by_disc(&plan).iter().all(|disc| disc.len() == 10 && disc.is_sorted()));
    let compared = sandbox.json("compare albums.csv --cd 80min --whole-albums");
    assert_eq!(
        rows(&list(&compared["results"])[..3], "algorithm discs"),
        ["best|2", "nnf|3", "nff|3"]
    );
}

#[test]
fn a_large_album_is_split_in_order_and_named() {
    let sandbox = albums(&[6, 24]);
    sandbox
        .run("pack albums.csv --cd 80min --whole-albums")
        .exits(0, &["Album 1\" does not fit one disc"]);
    let plan = sandbox.plan();
    let large: Vec<String> =
        titles(&plan).into_iter().filter(|title| title.starts_with('1')).collect();
    assert!(large.len() == 24 && large.is_sorted());
    assert_eq!(discs(&plan).len(), 3);
}

#[test]
fn on_cassettes_an_album_keeps_to_a_side_or_at_least_to_a_cassette() {
    let plan = albums(&[3, 7, 5, 2, 3]).json("pack albums.csv --tape C90 --whole-albums");
    assert_eq!(discs(&plan).len(), 2);
    for album in 0..5 {
        let mut places: Vec<String> = discs(&plan)
            .iter()
            .flat_map(|disc| {
                list(&disc["tracks"])
                    .iter()
                    .filter(|track| track["album"] == format!("Album {album}"))
                    .map(|track| format!("{}{}", disc["number"], track["side"].as_str().unwrap()))
            })
            .collect();
        places.dedup();
        assert!(
            if album == 1 { places == ["1A", "1B"] } else { places.len() == 1 },
            "{album}: {places:?}"
        );
    }
}

#[test]
fn the_limit_on_tracks_and_a_number_of_discs_keep_albums_whole() {
    let sandbox = albums(&[4, 4, 3, 3, 12]);
    let limited =
        sandbox.json("pack albums.csv --cd 80min --whole-albums --max-tracks 7 --where ^album:4");
    assert_eq!(titles_by_disc(&limited).iter().map(Vec::len).collect::<Vec<_>>(), [7, 7]);
    let chosen = titles(
        &sandbox.json("pack albums.csv --cd 80min --whole-albums --discs 1 --prefer title:1.00"),
    );
    assert!(chosen.len() == 10 && chosen.contains(&"1.00".to_owned()), "{chosen:?}");
}

#[test]
fn an_image_has_folders_and_covers_and_is_no_larger_than_planned() {
    if tools::lacks(&["xorriso"]) {
        return;
    }
    let sandbox = Sandbox::new();
    for album in 0..60 {
        let name = format!("{album} {}", "Très long".repeat(album % 9));
        for number in 1..=2 {
            let tags = [
                ("TPE1", &*name),
                ("TALB", &name),
                ("TIT2", &name),
                ("TPOS", &*number.to_string()),
                ("TRCK", "1"),
            ];
            sandbox.write(format!("music/{album}/CD {number}/a.mp3"), mp3(&tags));
        }
        sandbox.write(format!("music/{album}/Folder.JPG"), vec![7; 1000 * album + 1]);
    }
    sandbox.ok("pack music --whole-albums");
    sandbox.ok("export --as iso --out out");
    let used = number(&discs(&sandbox.plan())[0]["used"]);
    assert!(sandbox.read("out/disc-01.iso").len() as f64 <= used);
    Run::of(
        sandbox
            .outside("xorriso")
            .args("-osirrox on -indev out/disc-01.iso -extract / read".split(' ')),
    )
    .ok();
    assert_eq!(sandbox.files("read/9/9"), ["01 9.mp3", "02 9.mp3", "cover.jpg"]);
    assert_eq!(sandbox.read("read/9/9/cover.jpg").len(), 9001);
    let sectors = Run::of(
        sandbox
            .outside("xorriso")
            .args("-as mkisofs -J -joliet-long -quiet -print-size read".split(' ')),
    )
    .ok();
    assert!(2048.0 * sectors.trim().parse::<f64>().unwrap() <= used);
    sandbox.write("music/9/Folder.JPG", [0; 20_000]);
    assert_has(&sandbox.run("verify").exits(1, &[]).out, &["it has grown"]);
}
