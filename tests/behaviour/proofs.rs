//! `--format proof`, and how `verify` judges the file.

use serde_json::{Value, json};

use crate::support::json::discs;
use crate::support::{Sandbox, assert_has};

const PROOF: &str = "mixtapes/proof.json";

/// `groups` has a letter for each size, or a space for an item without a group.
fn table(groups: &str, sizes: &[u64]) -> Sandbox {
    let rows = groups.chars().zip(sizes).enumerate();
    let rows: String = rows.map(|(n, (group, size))| format!("i{n},{group},{size}\n")).collect();
    Sandbox::holding("in.csv", format!("name,group,size\n{rows}"))
}

fn proved() -> Sandbox {
    let sandbox = table("aabbcc ", &[60, 30, 60, 30, 60, 30, 60]);
    sandbox.ok("pack in.csv --capacity 100 --format proof");
    sandbox
}

fn change(sandbox: &Sandbox, file: &str, changes: Value) {
    let mut value: Value = serde_json::from_slice(&sandbox.read(file)).unwrap();
    value.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    sandbox.write(file, value.to_string());
}

#[test]
fn every_kind_of_bound_gets_a_proof_that_holds() {
    for (groups, sizes, flags, bound) in [
        ("   ", &[40, 40, 40][..], "", 2),
        ("aaab", &[1; 4], "", 3),
        ("aaaaa", &[1; 5], "--max-per-album 2", 3),
        ("     ", &[1; 5], "--max-tracks 2", 3),
        ("     ", &[34; 5], "", 3),
        ("      ", &[70, 70, 70, 35, 35, 35], "", 5),
        ("  aa", &[90, 90, 20, 20], "", 4),
        // Only the linear program knows that no small item can join the large one of its group.
        ("aaaabc", &[60, 60, 40, 40, 70, 61], "", 6),
        ("aaabbb", &[55, 55, 45, 56, 56, 46], "", 5),
    ] {
        let sandbox = table(groups, sizes);
        sandbox.ok(&format!("pack in.csv --capacity 100 --format proof {flags}"));
        assert_eq!(discs(&sandbox.plan()).len(), bound, "{sizes:?}");
        assert_has(&sandbox.ok("verify"), &[&format!("no plan has fewer than {bound} bins\n")]);
        assert_eq!(sandbox.json("verify")["proof"], "checked");
    }
}

#[test]
fn a_catalogue_is_proved_on_every_medium() {
    let sandbox = Sandbox::with("examples/catalogue.csv");
    for medium in
        ["--cd 650MB", "--cd 80min", "--tape C60 --max-per-album auto", "--capacity 12min"]
    {
        let run = sandbox.run(&format!("pack catalogue.csv {medium} --format proof")).exits(0, &[]);
        assert!(!run.err.contains("proof.json"), "{}", run.err);
        let plan = sandbox.plan();
        let loaded = mixtape::Plan::load(sandbox.path("mixtapes")).unwrap();
        assert_eq!(
            loaded.check_proof(),
            mixtape::ProofCheck::Holds(loaded.lower_bound),
            "{medium}"
        );
        assert!(plan["lower_bound"].as_u64() > Some(1));
    }
}

#[test]
fn a_damaged_or_foreign_proof_is_a_fault_and_packing_again_replaces_it() {
    for (changes, problem) in [
        (json!({"weights": [9, 9, 9, 9, 9, 9, 9], "disc_weight": 10}), "can weigh more than 10"),
        (json!({"weights": [0, 0, 0, 0, 0, 0, 0]}), "a lower bound of 0, and the plan claims 4"),
        (json!({"weights": [1, 1]}), "belongs to another plan"),
        (json!({"weights": [-1]}), "damaged"),
        (json!({"disc_weight": 0}), "above 0"),
        (json!({"disc_weight": u64::MAX}), "below 2^53"),
    ] {
        let sandbox = proved();
        change(&sandbox, PROOF, changes);
        assert_has(&sandbox.run("verify").exits(1, &["delete proof.json"]).out, &[problem]);
        assert_has(&sandbox.run("verify --json").exits(1, &[]).out, &["bad_proof"]);
        sandbox.ok("pack in.csv --capacity 100 --format proof");
        sandbox.ok("verify");
    }
}

#[test]
fn a_plan_that_is_edited_to_claim_too_much_fails() {
    let sandbox = table("aaabbc", &[50; 6]);
    sandbox.ok("pack in.csv --capacity 100 --algo gff --format proof");
    change(&sandbox, "mixtapes/plan.json", json!({"lower_bound": 4, "optimal": true}));
    assert_has(
        &sandbox.run("verify").exits(1, &[]).out,
        &["a lower bound of 3, and the plan claims 4"],
    );

    std::fs::remove_file(sandbox.path(PROOF)).unwrap();
    assert!(!sandbox.ok("verify").contains("proof holds"));
    assert_eq!(sandbox.json("verify")["proof"], "absent");
}

#[test]
fn the_proof_follows_an_edit_and_says_what_kept_discs_add() {
    let sandbox = proved();
    sandbox.ok("edit --drop i6");
    assert_has(&sandbox.ok("verify"), &["no plan has fewer than 3 bins"]);

    let sandbox = proved();
    sandbox.write("more.csv", "name,size\nnew,1");
    sandbox.run("pack in.csv more.csv --keep").exits(0, &["a lower bound of 4", "the kept discs"]);
    assert_has(&sandbox.ok("verify"), &["fewer than 4 bins", "bound of 5 was not checked"]);
}

#[test]
fn a_plan_whose_bound_weights_cannot_show_refuses_the_format() {
    let sandbox = Sandbox::packed("--whole-albums");
    sandbox.run("pack music --in-order --format proof").exits(2, &["weights cannot prove"]);
    sandbox.run("export --as playlists --format proof --out x").exits(2, &["weights cannot prove"]);
}
