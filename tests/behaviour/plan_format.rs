//! The plan's JSON: its schema, and plans that users have stored.

use std::fs;

use serde_json::{Value, json};

use crate::support::json::{column, discs, list, rows, tracks};
use crate::support::{Sandbox, assert_has, in_project};

fn schema() -> Value {
    serde_json::from_slice(&fs::read(in_project("docs/plan.schema.json")).unwrap()).unwrap()
}

#[test]
fn the_schema_in_the_docs_is_the_programs_own() {
    let printed: Value = serde_json::from_str(&Sandbox::new().ok("schema")).unwrap();
    assert!(printed == schema(), "run `cargo run -- schema > docs/plan.schema.json`");
}

#[test]
fn the_schema_accepts_every_kind_of_plan_and_refuses_others() {
    let validator = jsonschema::validator_for(&schema()).unwrap();
    let sandbox = Sandbox::with("examples");
    sandbox.write("examples/music/empty.mp3", "");
    sandbox.write("examples/music/text.mp3", "no audio");
    sandbox.ok("pack examples/music --discs 1");
    for arguments in [
        "examples/music --keep mixtapes/plan.json --discs 1",
        "examples/music --cd 80min --gap 0 --max-tracks 3 --group-by artist",
        "examples/catalogue.csv --capacity 45min --algo gff",
        "examples/tables/dispatch.csv --capacity 8",
        "examples/music --tape C60 --max-per-album auto --title Summer",
        "examples/albums --convert mp3 --theme genre",
    ] {
        validator.validate(&sandbox.json(&format!("pack {arguments}"))).unwrap();
    }
    for (place, wrong) in [
        ("/version", json!(99)),
        ("/medium/kind", json!("vinyl")),
        ("/rules/max_per_album", json!(0)),
        ("/discs/0/used", json!("full")),
        ("/discs/0/tracks/0/bytes", json!(-1)),
    ] {
        let mut plan = sandbox.plan();
        *plan.pointer_mut(place).unwrap() = wrong;
        assert!(!validator.is_valid(&plan), "{place}");
    }
}

/// The files in `tests/plans` are never changed: a new format version adds its own.
#[test]
fn stored_plans_open_whole() {
    let sandbox = Sandbox::with("tests/plans");
    sandbox.write("new.csv", "title,bytes,seconds,size\nNew,5000,5,0.5");
    let names = sandbox.files("plans");
    assert!(!names.is_empty());
    for name in names.iter().map(|name| format!("plans/{name}")) {
        let mut stored: Value = serde_json::from_slice(&sandbox.read(&name)).unwrap();
        // Scripts find this key in every plan that is written today.
        stored.as_object_mut().unwrap().entry("omitted").or_insert(Value::Array(Vec::new()));
        let mut written = Vec::new();
        mixtape::Plan::load(sandbox.path(&name)).unwrap().write_json(&mut written).unwrap();
        assert_eq!(serde_json::from_slice::<Value>(&written).unwrap(), stored, "{name}");

        let extended = sandbox.json(&format!("pack new.csv --keep {name}"));
        assert_eq!(discs(&extended)[..discs(&stored).len()], *discs(&stored), "{name}");
        // The stored plans name files that exist nowhere, and have no other fault.
        let with_files = stored["discs"].to_string().matches(r#""path":""#).count();
        let verdict = sandbox.run(&format!("verify {name} --json"));
        assert_eq!(verdict.status, Some((with_files > 0).into()), "{name}");
        let faults = serde_json::from_str::<Value>(&verdict.out).unwrap()["faults"].take();
        assert_eq!(column(list(&faults), "kind"), vec!["missing"; with_files], "{name}");
    }
}

#[test]
fn unknown_values_are_null() {
    let sandbox = Sandbox::new();
    sandbox.write("table.csv", "name,group,size\na,,2");
    let plan = sandbox.json("pack table.csv --capacity 3");
    let track = json!({
        "path": null, "title": "a", "artist": null, "album_artist": null, "album": null,
        "group": null, "bytes": null, "seconds": null, "size": 2,
    });
    assert_eq!(tracks(&plan), [track]);
    assert_eq!(plan["rules"], json!({"group_by": "album", "max_per_album": 1, "max_tracks": null}));
    let head = rows(&[plan], "format version algorithm seed lower_bound optimal skipped");
    assert_eq!(head, ["mixtape-plan|1|best|0|1|true|[]"]);
}

#[test]
fn a_later_version_or_another_file_is_refused_by_name() {
    let sandbox = Sandbox::with("examples/music");
    for (content, message) in [
        (r#"{"format": "mixtape-plan", "version": 99, "discs": 7}"#, "format version 99"),
        (r#"{"format": "mixtape-plan", "version": 1, "disc"#, "the plan is damaged"),
        (r#"{"tracks": []}"#, "this is not a mixtape plan"),
    ] {
        sandbox.write("plan.json", content);
        for command in ["verify", "export --as iso --out out", "pack music --keep"] {
            let run = sandbox.run(&format!("{command} plan.json")).exits(1, &[message]);
            assert_has(&run.err, &["plan.json"]);
        }
    }
}
