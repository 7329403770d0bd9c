//! What every plan must hold to, worked out from its JSON with no help from `verify`.

use std::collections::BTreeMap;

use serde_json::Value;

use super::json::{column, discs, list, number, sorted};

/// The titles must sort in the order of the sources.
#[track_caller]
pub fn assert_kept(plan: &Value) {
    let new_discs = &discs(plan)[plan["kept"]["discs"].as_u64().unwrap_or(0) as usize..];
    let may_repeat = plan["rules"]["repeats"] == true;
    let titles = sorted(titles_of(if may_repeat { new_discs } else { discs(plan) }));
    assert!(titles.is_sorted_by(|a, b| a < b), "a track is doubled: {titles:?}");
    for disc in discs(plan) {
        assert_fits(disc, plan);
    }
    if plan["rules"]["in_order"] == true && !may_repeat {
        assert!(titles_of(new_discs).is_sorted(), "out of order: {:?}", titles_of(new_discs));
    }
    if plan["rules"]["whole_albums"] == true {
        new_discs.iter().for_each(assert_albums_play_through);
    }
}

fn titles_of(discs: &[Value]) -> Vec<String> {
    discs.iter().flat_map(|disc| column(list(&disc["tracks"]), "title")).collect()
}

fn assert_fits(disc: &Value, plan: &Value) {
    let tracks = list(&disc["tracks"]);
    let (medium, rules) = (&plan["medium"], &plan["rules"]);
    let mut loads: BTreeMap<String, f64> = BTreeMap::new();
    let mut groups: BTreeMap<String, f64> = BTreeMap::new();
    for track in tracks {
        let load = match medium["unit"].as_str().unwrap() {
            "bytes" => number(track["convert"].get("bytes").unwrap_or(&track["bytes"])),
            "sectors" => number(&track["seconds"]) * 75.0,
            _ => number(&track["seconds"]) * 1000.0,
        };
        *loads.entry(track["side"].to_string()).or_default() += load;
        *groups.entry(track["group"].to_string()).or_default() += 1.0;
    }
    let sides = if medium["kind"] == "tape" { 2.0 } else { 1.0 };
    assert!(loads.values().all(|&load| load <= number(&medium["capacity"]) / sides), "{disc}");
    assert!(groups.values().all(|&count| count <= number(&rules["max_per_album"])), "{disc}");
    assert!(rules["max_tracks"].as_u64().is_none_or(|most| tracks.len() as u64 <= most), "{disc}");
}

fn assert_albums_play_through(disc: &Value) {
    let albums: Vec<&[Value]> =
        list(&disc["tracks"]).chunk_by(|a, b| a["group"] == b["group"]).collect();
    let names = sorted(albums.iter().map(|album| album[0]["group"].to_string()).collect());
    assert!(names.is_sorted_by(|a, b| a < b), "an album is interrupted: {names:?}");
    for album in albums {
        assert!(column(album, "title").is_sorted(), "{:?}", column(album, "title"));
    }
}
