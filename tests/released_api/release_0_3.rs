//! Release 0.3.0 added two rules, and plans of sticks and whole albums.

use mixtape::{Library, Medium, Plan, ReadOptions, Request, Rules};

#[test]
fn its_plans_show_their_rules() {
    let albums = Plan::load("tests/plans/version-3-albums.json").unwrap();
    let Rules { whole_albums, in_order, .. } = albums.rules;
    assert_eq!((whole_albums, in_order), (true, false));

    let stick = Plan::load("tests/plans/version-3-stick.json").unwrap();
    assert!(stick.rules.fair_share && stick.medium.capacity() > 0.into());
}

#[test]
fn the_medium_of_a_stored_stick_can_be_packed_onto() {
    let stick: Medium = Plan::load("tests/plans/version-3-stick.json").unwrap().medium;
    let mut options = ReadOptions::default();
    options.durations = stick.durations();
    let library = Library::read(["examples/music"], &options).unwrap();
    let tracks = library.tracks.len();
    let plan = Plan::new(library, &Request::new(stick)).unwrap();
    assert_eq!((plan.tracks().count(), plan.faults()), (tracks, Vec::new()));
}
