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
