//! Studies of algorithms, one's own among them.

use crate::support::Sandbox;
use mixtape::packing::{Instance, Packer, Packing, Search};
use mixtape::{ErrorKind, Medium, PackOptions, Sources, Track};

/// Has the name of one of the paper's algorithms, and puts everything into one bin.
struct Impostor;

impl Packer for Impostor {
    fn name(&self) -> &'static str {
        "gffd"
    }

    fn pack(&self, instance: &Instance, _: &Search) -> Packing {
        Packing::new(vec![(0..instance.items().len()).collect()])
    }
}

fn songs(count: usize) -> Sources {
    let mut sources = Sources::default();
    let song = |number: usize| {
        Track::new(&number.to_string()).with_duration(std::time::Duration::from_secs(600))
    };
    sources.tracks = (0..count).map(song).collect();
    sources
}

fn on(medium: Medium) -> PackOptions<'static> {
    let mut options = PackOptions::default();
    options.medium = Some(medium);
    options.algorithm = &Impostor;
    options
}

#[test]
fn an_invalid_packing_is_not_repaired_on_a_cassette() {
    let error = mixtape::pack(&songs(9), on(Medium::tape("C60").unwrap())).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Algorithm);
    assert!(
        error.to_string().contains("gffd") && error.to_string().contains("over its capacity"),
        "{error}"
    );
}

#[test]
fn a_guarantee_belongs_to_an_algorithm_and_not_to_its_name() {
    let comparison =
        mixtape::compare(&songs(2), &[&Impostor], &on(Medium::plain("60min").unwrap())).unwrap();
    assert_eq!((&*comparison.results[0].guarantee, comparison.results[0].at_most), ("none", None));
}

#[test]
fn the_bound_is_the_same_whichever_algorithms_are_listed() {
    let rows = (0..30).map(|item| {
        if item < 20 { format!("large{item},,50\n") } else { format!("small{item},a,1\n") }
    });
    let sandbox =
        Sandbox::holding("in.csv", "name,group,size\n".to_owned() + &rows.collect::<String>());
    for list in ["nffd", "nffd,best"] {
        let table =
            sandbox.ok(&format!("compare in.csv --capacity 100 --algo {list} --format csv"));
        let lines: Vec<&str> = table.lines().collect();
        assert!(lines[0].ends_with(",crowding,items,groups,largest_group,capacity,proved"));
        assert!(
            lines[1].starts_with("in.csv,nffd,20,15,") && lines[1].ends_with(",30,1,10,100,true"),
            "{table}"
        );
    }
    assert!(
        !mixtape::compare(&songs(2), &[], &on(Medium::plain("60min").unwrap())).unwrap().optimal
    );
}
