//! `mixtape verify`

use std::fs;

use serde_json::{Value, json};

use crate::support::json::{column, tracks};
use crate::support::{Sandbox, assert_has};

#[test]
fn a_fresh_plan_is_valid() {
    assert_has(
        &Sandbox::packed("").ok("verify mixtapes/plan.json"),
        &["is valid: 15 tracks on 4 discs"],
    );
}

#[test]
fn every_changed_file_is_listed_and_nothing_is_exported() {
    let sandbox = Sandbox::packed("");
    let paths = column(&tracks(&sandbox.plan()), "path");
    fs::remove_file(&paths[0]).unwrap();
    fs::write(&paths[14], "shorter").unwrap();
    let faults = [
        &*format!("disc 1: {}: the file is missing", paths[0]),
        &format!("disc 4: {}: the file has changed in size", paths[14]),
    ];
    assert_has(&sandbox.run("verify mixtapes/plan.json").exits(1, &["2 problems"]).out, &faults);
    sandbox.run("export mixtapes/plan.json --as folder --out out").exits(1, &faults);
    assert!(!sandbox.path("out").exists());
    sandbox.ok("export mixtapes/plan.json --as folder --out out --disc 2-3");
}

#[test]
fn each_rule_is_worked_out_afresh() {
    let sandbox = Sandbox::packed("");
    let sound = sandbox.plan();
    let first_track = sound["discs"][0]["tracks"][0].clone();
    let cases: [(&str, Value, &str); 9] = [
        ("/discs/0/tracks/1/group", first_track["group"].clone(), "2 tracks of the album"),
        ("/discs/1/tracks/0", first_track, "is already on disc 1"),
        ("/rules/max_tracks", json!(2), "and the limit is 2"),
        ("/discs/0/tracks/0/bytes", json!(800_000_000), "is over the capacity of 700MB"),
        ("/discs/0/tracks/0/size", json!(1), "has a size below its own bytes"),
        ("/discs/0/used", json!(1), "\"used\" is 1"),
        ("/medium/capacity", json!(900_000_000), "does not match its name"),
        ("/lower_bound", json!(3), "claims to be optimal"),
        ("/discs/1/number", json!(1), "a number of its own"),
    ];
    for (place, value, fault) in cases {
        let mut plan = sound.clone();
        *plan.pointer_mut(place).unwrap() = value;
        sandbox.write("mixtapes/plan.json", plan.to_string());
        assert_has(&sandbox.run("verify mixtapes/plan.json").exits(1, &["problem"]).out, &[fault]);
    }
}
