//! A Rust program can do what the commands do.

use std::time::Duration;

use mixtape::{
    Addition, Arrangement, Edit, ErrorKind, ExportAs, ExportOptions, FileOptions, Medium,
    PackOptions, Plan, PlanFolder, Silent, Sources, Track, Transfer,
};

use crate::support::*;

fn for_medium(medium: Medium) -> PackOptions<'static> {
    let mut options = PackOptions::default();
    options.medium = Some(medium);
    options
}

#[test]
fn tracks_made_in_memory_are_packed_and_printed() {
    let mut sources = Sources::default();
    for (title, album) in [("Dawn", "Tide"), ("Dusk", "Tide"), ("Noon", "Ebb")] {
        let track = Track::new(title)
            .with_artist("Gulls")
            .with_album(album)
            .with_path(format!("{title}.mp3"));
        sources.tracks.push(track.with_duration(Duration::from_secs(200)));
    }
    let mut options = for_medium(Medium::plain("60min").unwrap());
    assert_eq!(mixtape::pack(&sources, options.clone()).unwrap().discs.len(), 2);

    options.arrangement = Arrangement::InOrder;
    let plan = mixtape::pack(&sources, options).unwrap();
    let mut playlist = Vec::new();
    mixtape::write_playlist(&plan, &[], &FileOptions::default(), &mut playlist).unwrap();
    let playlist = String::from_utf8(playlist).unwrap();
    let captions: Vec<&str> = playlist.lines().filter_map(|it| it.split(" - ").nth(1)).collect();
    assert_eq!(captions, ["Dawn", "Dusk", "Noon"]);
}

#[test]
fn a_plan_is_saved_edited_and_exported_as_by_the_commands() {
    let sandbox = Sandbox::with("examples/music");
    let sources = Sources::new([sandbox.path("music")]);
    let mut plan = mixtape::pack(&sources, for_medium(Medium::stick("1GB").unwrap())).unwrap();
    PlanFolder::lock(sandbox.path("mixtapes")).unwrap().save(&mut plan).unwrap();
    assert_eq!(sandbox.plan(), sandbox.json("pack music --stick 1GB"));

    let first = plan.discs[0].tracks[0].clone();
    let mut edit = Edit::default();
    edit.drop.push(format!("'title:={}'", first.title().unwrap()).parse().unwrap());
    let edited = mixtape::edit(sandbox.path("mixtapes"), &edit, &Silent).unwrap();
    assert_eq!(edited.plan.tracks().count(), plan.tracks().count() - 1);
    let mut edit = Edit::default();
    edit.add.push(Addition::File(first.path().unwrap().to_owned()));
    mixtape::edit(sandbox.path("mixtapes"), &edit, &Silent).unwrap();

    let saved = Plan::load(sandbox.path("mixtapes")).unwrap();
    let options = ExportOptions::new(ExportAs::Folder(Transfer::Copy));
    let report = mixtape::export(&saved, sandbox.path("stick"), &options, &Silent).unwrap();
    assert!(
        report.written.len() > plan.tracks().count()
            && report.written.iter().all(|it| it.is_file())
    );
}

#[test]
fn errors_carry_their_cause_as_data() {
    let mut sources = Sources::new([in_project("examples/music")]);
    let mut options = PackOptions::default();
    options.gap = Some(1.0);
    let error = mixtape::pack(&sources, options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Usage);
    assert!(!error.to_string().contains("--") && error.advice().unwrap().contains("--gap"));
    sources.queries.push("title:zzz".parse().unwrap());
    assert_eq!(mixtape::scan(&sources, &Silent).unwrap_err().kind(), ErrorKind::NoTracks);
}

#[test]
fn a_plan_has_one_playlist_however_it_is_written() {
    let sandbox = Sandbox::with("examples/music");
    let mut options = for_medium(Medium::plain("1GB").unwrap());
    options.arrangement = Arrangement::InOrder;
    options.title = Some("Summer".into());
    options.files.formats = vec!["pls".into(), "html".into()];
    options.files.path_map.push(mixtape::PathMap::new(sandbox.path("music"), "/srv"));
    let mut plan = mixtape::pack(&Sources::new([sandbox.path("music")]), options).unwrap();
    assert_eq!(plan.title(), Some("Summer"));

    PlanFolder::lock(sandbox.path("saved")).unwrap().save(&mut plan).unwrap();
    let playlists = ExportOptions::new(ExportAs::Playlists);
    mixtape::export(&plan, sandbox.path("exported"), &playlists, &Silent).unwrap();
    let mut written = Vec::new();
    mixtape::write_playlist(&plan, &[], &FileOptions::default(), &mut written).unwrap();
    assert_has(&sandbox.text("saved/disc-01.pls"), &["File1=/srv/"]);
    assert_eq!(sandbox.read("saved/disc-01.pls"), written);
    assert_eq!(sandbox.read("exported/disc-01.pls"), written);
}

#[test]
fn sides_tags_and_bins_can_be_read() {
    let mut sources = Sources::default();
    for title in ["Dawn", "Dusk"] {
        let track = Track::new(title).with_genre("Folk").with_duration(Duration::from_secs(1200));
        sources.tracks.push(track);
    }
    let options = for_medium(Medium::tape("C60").unwrap());
    let plan = mixtape::pack(&sources, options.clone()).unwrap();
    let sides: Vec<_> = plan.tracks().map(|track| (track.side(), track.genre())).collect();
    assert_eq!(sides, [mixtape::Side::A, mixtape::Side::B].map(|side| (Some(side), Some("Folk"))));

    let comparison = mixtape::compare(&sources, mixtape::packing::ALGORITHMS, &options).unwrap();
    let bin = &comparison.results[0].bins[0];
    let mut titles: Vec<_> = bin.iter().map(|&item| comparison.packed[item].title()).collect();
    titles.sort();
    assert_eq!(titles, [Some("Dawn"), Some("Dusk")]);
}
