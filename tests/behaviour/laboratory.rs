//! Studies of algorithms, one's own among them.

use crate::support::Sandbox;
use crate::support::json::{list, rows};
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

#[cfg(unix)]
const PAIRS: &str = "name,group,size\na1,a,30\na2,a,30\nb1,b,60\nb2,b,60\nc,,90\n";

#[cfg(unix)]
#[test]
fn a_program_gets_the_tables_own_numbers_and_only_the_command_line_runs_it() {
    let sandbox = Sandbox::holding("in.csv", PAIRS);
    sandbox.stand_in("mine.sh", "cat > asked.json; echo thinking >&2; echo '[0, 1, 0, 1, 2]'");
    sandbox.run("pack in.csv --capacity 100 --algo bin/mine.sh").exits(0, &["thinking"]);
    assert_eq!(sandbox.plan()["algorithm"], "mine");
    let start =
        r#"{"capacity":100,"max_per_group":1,"max_items":null,"items":[{"size":30,"group":0},"#;
    let asked = sandbox.text("asked.json");
    assert!(
        asked.starts_with(start) && asked.ends_with(r#"{"size":90,"group":null}]}"#),
        "{asked}"
    );
    sandbox.write("in.csv", format!("{PAIRS}d,,10\n"));
    assert_eq!(sandbox.run("pack --keep").exits(0, &[]).err, "");
}

#[cfg(unix)]
#[test]
fn a_program_that_fails_is_named_and_loses_no_other_result() {
    let sandbox = Sandbox::holding("in.csv", PAIRS);
    for (script, cause) in [
        ("echo '[0, 0, 1, 2, 3]'", "too many items of one group"),
        ("echo nonsense", "has printed \"nonsense\""),
        ("exit 3", "exit status: 3"),
        ("yes", "far more than a list"),
        ("sleep 600", "outlasted the time limit"),
    ] {
        sandbox.stand_in("bad", script);
        let limit = if script.starts_with("sleep") { "--time-limit 0.2" } else { "" };
        let run = sandbox.run(&format!(
            "compare --each in.csv --capacity 100 --algo bin/bad,./absent,gff {limit}"
        ));
        let run = run.exits(1, &["the algorithm bad has failed", cause, "cannot run ./absent"]);
        assert!(run.out.contains("gff") && !run.err.contains("bug"), "{run:?}");
    }
}

#[cfg(unix)]
#[test]
fn the_example_algorithm_keeps_every_limit() {
    if crate::support::tools::lacks(&["python3"]) {
        return;
    }
    let sandbox = Sandbox::with("examples");
    for flags in [
        "--cd 80min",
        "--tape C90",
        "--cd 80min --max-tracks 7 --max-per-album auto",
        "--whole-albums",
    ] {
        sandbox.ok(&format!("pack examples/catalogue.csv --algo examples/bfd.py {flags}"));
        sandbox.ok("verify");
    }
}

#[test]
fn a_table_brings_its_own_capacity_and_counts() {
    let sandbox = Sandbox::holding(
        "cuts.csv",
        "Name;Size;Quantity;Capacity\nrail;700;21;6000\npost;760;17;\nspare;5;0;6000\nTotal;27620;38;12000\n",
    );
    let comparison = sandbox.json("compare cuts.csv --algo best");
    assert_eq!(rows(&[comparison], "items capacity lower_bound"), ["38|6000|5"]);
}

#[test]
fn an_instance_that_cannot_be_packed_is_refused_as_what_it_is() {
    for (text, cause) in [
        ("name,size\na,3\nb,2999\n", "--capacity"),
        ("name,size,capacity\na,3,10\nb,4,12\n", "12 here and 10 above"),
        ("name,size,count\na,3,10000001\n", "over the limit"),
        ("name,size,count\na,3,2.5\n", "not a whole number"),
        ("name,size,conflicts\na,3,b\nb,3,a\n", "general conflicts"),
        ("3 150\n1 40 2 3\n2 60\n3 70\n", "general conflicts"),
        ("2\n100 100\n2\n40 30 1\n20 70 1\n", "vector"),
    ] {
        Sandbox::holding("in.txt", text).run("compare in.txt").exits(1, &[cause]);
    }
}

#[test]
fn each_problem_of_the_or_library_is_an_instance() {
    let text = " 2\r\n u4_00\r\n 150 4 2\r\n 100\r\n 50\r\n 80\r\n 70\r\n t3_00\r\n 100.0 3 1\r\n 36.6\r\n 26.8\r\n 36.6\r\n";
    let sandbox = Sandbox::holding("binpack.txt", text);
    let study = sandbox.json("compare --each binpack.txt --algo best");
    assert_eq!(
        rows(list(&study["instances"]), "source capacity lower_bound"),
        ["binpack.txt:u4_00|150|2", "binpack.txt:t3_00|100|1"]
    );
    sandbox.run("pack binpack.txt").exits(1, &["2 problems", "--each"]);
    sandbox.write("binpack.txt", text.replace(" 50\r\n", ""));
    sandbox.run("compare --each binpack.txt").exits(1, &["line 2", "promises 4 sizes"]);
}

#[test]
fn a_proof_of_less_than_the_bound_is_partial() {
    let sandbox = Sandbox::holding("in.txt", "3\n10\n6\n6\n6\n");
    sandbox.ok("pack in.txt --format proof");
    assert_eq!(sandbox.json("verify")["proof"], "checked");
    sandbox
        .write("mixtapes/proof.json", r#"{"disc_weight": 1, "weights": [0, 0, 0], "unproved": 3}"#);
    assert_eq!(sandbox.json("verify")["proof"], "partial");
}
