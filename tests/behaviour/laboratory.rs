//! Studies of algorithms, one's own among them.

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
