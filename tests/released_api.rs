//! A program that follows the documentation of the library, and so must keep compiling.

use std::num::NonZeroUsize;
use std::time::Duration;

use mixtape::packing::{self, ALGORITHMS, Instance, Item, Limits, Packer, Packing, Search};
use mixtape::{
    AlbumLimit, Arrangement, Bitrate, BurnOptions, Edit, Error, ExportAs, ExportOptions, FaultKind,
    FileOptions, GroupBy, Medium, Order, PackOptions, PathMap, Plan, PlanFolder, ProofCheck,
    Silent, Sources, Theme, Track, Transfer,
};

struct EachAlone;

impl Packer for EachAlone {
    fn name(&self) -> &'static str {
        "alone"
    }

    fn pack(&self, instance: &Instance, _: &Search) -> Packing {
        Packing::new((0..instance.items().len()).map(|item| vec![item]).collect())
    }
}

#[test]
fn integers_are_packed_by_any_algorithm() {
    let items = [0, 1, 0, 2, 1, 2].map(|group| Item::new(5).in_group(group));
    let instance = Instance::new(items, Limits::new(10)).unwrap();
    let packing = packing::algorithm("best").unwrap().pack(&instance, &Search::default());
    packing.check(&instance).unwrap();
    assert_eq!((packing.bins.len(), packing::lower_bound(&instance).bins), (3, 3));
}

#[test]
fn tracks_in_memory_are_compared() {
    let mut sources = Sources::default();
    for title in ["Dawn", "Dusk"] {
        let track = Track::new(title).with_artist("Gulls").with_album(title).with_bytes(1000);
        sources.tracks.push(track.with_duration(Duration::from_secs(200)));
    }
    let mut options = PackOptions::default();
    options.medium = Some(Medium::cd("80min").unwrap().with_gap(1.0).unwrap());
    let comparison = mixtape::compare(&sources, &[ALGORITHMS[0], &EachAlone], &options).unwrap();
    let results: Vec<_> = comparison.results.iter().map(|it| (it.algorithm, it.discs)).collect();
    assert_eq!((results, comparison.optimal), (vec![("best", 1), ("alone", 2)], true));

    let tables = Sources::new(["examples/paper/section-3.csv"]);
    options.medium = Some(Medium::plain("100").unwrap());
    let study = mixtape::compare_each(&tables, ALGORITHMS, &options).unwrap();
    assert_eq!((study.summary[0].optimal, study.instances.len(), study.failed.len()), (1, 1, 0));
}

#[test]
fn a_plan_is_made_saved_edited_exported_and_rehearsed() {
    let folder = tempfile::tempdir().unwrap();
    let mut sources = Sources::new(["examples/music"]);
    sources.queries.push("^title:zzz".parse().unwrap());
    sources.group_by = Some(GroupBy::Album);
    let songs = mixtape::scan(&sources, &Silent).unwrap().tracks.len();

    let mut options = PackOptions::default();
    options.medium = Some(Medium::cd("650MB").unwrap());
    options.arrangement = Arrangement::Mixed;
    options.album_limit = Some(AlbumLimit::FairShare);
    options.max_tracks = NonZeroUsize::new(99);
    options.convert = None::<Bitrate>;
    (options.theme, options.order) = (Some(Theme::Genre), Some(Order::Year));
    options.files.path_map.push(PathMap::new("examples", "/music"));
    options.search.seed = 7;
    let mut plan = mixtape::pack(&sources, options).unwrap();
    assert_eq!((plan.tracks().count(), plan.seed, plan.check()), (songs, 7, Vec::new()));
    let saved = PlanFolder::lock(folder.path()).unwrap().save(&mut plan).unwrap();
    assert_eq!((saved.archive, plan.check_proof()), (None, ProofCheck::Absent));

    let mut edit = Edit::default();
    edit.drop.push("number:1".parse().unwrap());
    let plan = mixtape::edit(folder.path(), &edit, &Silent).unwrap().plan;
    let mut playlist = Vec::new();
    mixtape::write_playlist(&plan, &[1], &FileOptions::default(), &mut playlist).unwrap();
    assert!(playlist.starts_with(b"#EXTM3U"));

    let copies = ExportOptions::new(ExportAs::Folder(Transfer::Copy));
    let report = mixtape::export(&plan, folder.path().join("out"), &copies, &Silent).unwrap();
    assert_eq!(report.written.len(), songs);

    let mut rehearsal = BurnOptions::default();
    rehearsal.dry_run = true;
    assert_eq!(mixtape::burn(&plan, &rehearsal, &Silent).unwrap().remaining, [1]);
}

#[test]
fn errors_and_faults_can_be_told_apart() {
    assert!(matches!(Medium::cd("floppy"), Err(Error::Setting(_))));
    assert!(matches!(Plan::load("nowhere.json"), Err(Error::Read { .. })));
    assert!(matches!(Plan::load("Cargo.toml"), Err(Error::File { line: None, .. })));
    let mut options = PackOptions::default();
    options.gap = Some(1.0);
    let result = mixtape::pack(&Sources::new(["examples/music"]), options);
    assert!(matches!(result, Err(Error::Conflict(_))));
    let stored = Plan::load("tests/plans/version-3-albums.json").unwrap();
    assert!(stored.check().iter().any(|fault| fault.kind == FaultKind::Missing));
}
