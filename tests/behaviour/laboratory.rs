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
