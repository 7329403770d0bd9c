//! `mixtape compare`

use mixtape::packing::ALGORITHMS;

use crate::support::json::{column, discs, list, rows, tracks};
use crate::support::{Run, Sandbox, assert_has, tools};

#[test]
fn it_reports_what_pack_gives_for_each_algorithm() {
    let sandbox = Sandbox::with("examples/catalogue.csv");
    let comparison = sandbox.json("compare catalogue.csv --cd 80min");
    let results = list(&comparison["results"]);
    assert_eq!(
        column(results, "algorithm"),
        ALGORITHMS.iter().map(|a| a.name()).collect::<Vec<_>>()
    );
    for (result, name) in results.iter().zip(column(results, "algorithm")) {
        let plan = sandbox.json(&format!("pack catalogue.csv --cd 80min --algo {name}"));
        assert_eq!(result["discs"], discs(&plan).len());
        assert_eq!(plan["lower_bound"], comparison["lower_bound"]);
        assert_eq!(plan["optimal"], name == "best");
    }
}

#[test]
fn the_table_has_bars_and_guarantees_and_no_colour_in_a_pipe() {
    let table = Sandbox::with("examples/catalogue.csv").ok("compare catalogue.csv --cd 80min");
    assert_has(&table, &["the lower bound is 45 discs", "crowding", "█░", "2.5 OPT", " ms"]);
    assert!(!table.contains('\x1b'));
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_colour_unless_no_color_is_set() {
    if tools::lacks(&["script"]) {
        return;
    }
    let sandbox = Sandbox::with("examples/catalogue.csv");
    let has_colour = |no_color: &str| {
        let mut terminal = sandbox.at_a_terminal("compare catalogue.csv");
        terminal.envs([("TERM", "xterm"), ("NO_COLOR", no_color)]);
        Run::of(&mut terminal).ok().contains("\x1b[32m")
    };
    assert!(has_colour(""));
    assert!(!has_colour("1"));
}

fn paper() -> Sandbox {
    Sandbox::with("examples/paper")
}

#[test]
fn guarantees_are_whole_numbers_that_hold() {
    let comparison = paper().json("compare paper/section-3.csv --capacity 100");
    assert_eq!(
        rows(list(&comparison["results"]), "algorithm discs at_most"),
        [
            "best|3|3",
            "nnf|4|",
            "nff|3|9",
            "nffd|3|9",
            "gnf|4|9",
            "gff|4|8",
            "gffd|4|8",
            "gff-half|4|7",
            "const|3|3"
        ]
    );
    let erratum = paper().json("compare paper/theorem-10.csv --capacity 100 --algo const,best");
    assert_eq!(rows(list(&erratum["results"]), "discs at_most guarantee")[0], "2|2|⌈1.25 OPT⌉");
    assert_eq!(erratum["optimal"], true);

    let other_rules =
        paper().json("compare paper/section-3.csv --capacity 100 --max-per-album 2 --algo nnf,gff");
    assert_eq!(column(list(&other_rules["results"]), "guarantee"), ["none", "does not apply here"]);
}

#[test]
fn a_study_keeps_its_sources_apart_and_goes_on_after_a_bad_one() {
    let sandbox = paper();
    sandbox.write("plain.txt", "2\r\n100\r\n50\r\n50\r\n");
    sandbox.write("short.txt", "3\n100\n50\n");
    let study = "compare --each paper/section-3.csv short.txt plain.txt --capacity 100 --algo gff";
    sandbox.run(study).exits(0, &["short.txt: the first line promises 3 sizes", "left out"]);
    let result = sandbox.json(study);
    let source = "paper/section-3.csv";
    assert_eq!(
        rows(list(&result["instances"]), "source lower_bound"),
        [&format!("{source}|3"), "plain.txt|1"]
    );
    assert_eq!(
        rows(list(&result["summary"]), "mean_ratio worst_ratio optimal"),
        ["1.166667|1.333333|1"]
    );
    assert_eq!(column(list(&result["failed"]), "source"), ["short.txt"]);
    let schema = serde_json::from_str(&sandbox.ok("schema study")).unwrap();
    jsonschema::validate(&schema, &result).unwrap();
    assert_has(
        &sandbox.ok(&format!("{study} --format csv")),
        &["source,algorithm,discs,lower_bound,ratio", &format!("\n{source},gff,4,3,1.333333,8,")],
    );
    sandbox.run("compare --each short.txt").exits(1, &["short.txt"]);
    sandbox.run("compare paper/section-3.csv plain.txt --capacity 100").exits(0, &["--each"]);
}

#[test]
fn a_file_of_bpplib_brings_its_capacity() {
    let sandbox = Sandbox::holding("a.txt", "\u{feff}3\n100\n\n50\t2\n60 2\n40  2 \n");
    let plan = sandbox.json("pack a.txt");
    assert_eq!((discs(&plan).len(), tracks(&plan).len()), (3, 6));
    assert_eq!(discs(&sandbox.json("pack a.txt --capacity 150")).len(), 2);
    sandbox.write("b.txt", "1\n70\n50\n");
    sandbox.run("pack a.txt b.txt").exits(1, &["different capacities", "--each"]);
    sandbox.write("b.txt", "2\n70\n50\nmany\n");
    sandbox.run("pack b.txt").exits(1, &["b.txt, line 4", "\"many\""]);
    sandbox.write("b.txt", "1\n70\n50 99999999999\n");
    sandbox.run("pack b.txt").exits(1, &["over the limit"]);
}

#[test]
fn the_page_draws_each_item_as_text_and_stays_small() {
    let table = |items: usize| {
        let rows = (0..items)
            .map(|n| format!("\"<b>{}{n}\",g{},{}\n", "\"\"".repeat(30), n / 3, 10 + n % 50));
        Sandbox::holding("in.csv", "name,group,size\n".to_owned() + &rows.collect::<String>())
    };
    for (items, blocks) in [(6, 54), (1000, 9000), (5000, 0)] {
        let page = table(items).ok("compare in.csv --capacity 100 --time-limit 0 --format html");
        assert_eq!(page.matches("&lt;b&gt;").count(), blocks);
        assert!(!page.contains("<b>") && page.len() < 2_000_000, "{} bytes", page.len());
    }
}

#[test]
fn each_step_of_an_algorithm_is_explained() {
    let sandbox = paper();
    let pack = "pack paper/section-3.csv --capacity 100 --explain -n";
    assert_has(
        &sandbox.ok(&format!("{pack} --algo gff")),
        &[
            "c1 (50, group c): colour 0, opens bin 2; bin 1 has too little space left; load now 50\n",
            "bin 4 has 1 item, with a load of 50 of 100\n",
        ],
    );
    assert_has(
        &sandbox.ok(&format!("{pack} --algo nff")),
        &["a2 (50, group a): opens bin 2; bin 1 already has its group; load now 50\n"],
    );
    assert_has(
        &sandbox.ok(pack),
        &["lower bound 3, from the largest group", "packed into 3, by dealing"],
    );
    assert_eq!(sandbox.json(pack)["lower_bound"], 3);
    sandbox.run(&format!("{pack} --algo gff --discs 1")).exits(2, &["drop --explain"]);
}
