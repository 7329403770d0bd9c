//! `--where` and `--unique`.

use proptest::prelude::*;

use crate::support::audio::mp3;
use crate::support::json::{column, list, sorted, tracks};
use crate::support::{Run, Sandbox, assert_has, cases};

const TABLE: &str = "title,artist,album,genre,year,rating,seconds\n\
    Laps,Skaters,Rink,Rock,1990,5,200\n\
    Falls,Skaters,Rink,Hard Rock,1999,3,271\n\
    Intro,Émile,Pond,Hip Hop,2000,,30\n\
    Reeds,Émile,Pond,,,4,270\n";

fn scan_where(sandbox: &Sandbox, query: &str) -> Run {
    Run::of(sandbox.command("scan a.csv --json").arg(format!("--where={query}")))
}

/// A query that matches nothing is an error, and here an empty list.
fn titles(sandbox: &Sandbox, query: &str) -> Vec<String> {
    let run = scan_where(sandbox, query);
    if run.status != Some(0) {
        run.exits(1, &["matches"]);
        return Vec::new();
    }
    column(list(&serde_json::from_str::<serde_json::Value>(&run.out).unwrap()["tracks"]), "title")
}

#[test]
fn each_kind_of_term_chooses_its_tracks() {
    let sandbox = Sandbox::holding("a.csv", TABLE);
    let queries = [
        ("EMILE", "Intro Reeds"),
        ("genre:rock", "Laps Falls"),
        ("genre:=rock", "Laps"),
        ("'genre:hip hop'", "Intro"),
        ("genre:hip hop", "Intro"),
        ("^genre:hip hop", "Laps Falls Reeds"),
        ("^genre:hard rock skaters", "Laps"),
        ("^genre:hard skaters", "Laps"),
        ("^genre:trip hop", "Laps Falls Intro Reeds"),
        ("genre:=hard rock", "Falls"),
        ("genre:=~ROCK", "Laps"),
        ("-\"falls\" rink", "Laps"),
        ("\"AND\"", ""),
        ("title::^[fr]", "Falls Reeds"),
        ("year:1990..1999", "Laps Falls"),
        ("rating:4..", "Laps Reeds"),
        ("length:..4:30", "Laps Intro Reeds"),
        ("^year:..1999", "Intro Reeds"),
        ("skaters rating:..3", "Falls"),
        ("year:2000 , rating:5", "Laps Intro"),
    ];
    for (query, expected) in queries {
        assert_eq!(titles(&sandbox, query).join(" "), expected, "{query}");
    }
    let summary = sandbox.ok("pack a.csv --cd 80min --where genre:rock --where year:1999");
    assert_has(&summary, &["Disc 1: 1 track,", "3 tracks not matching --where"]);
}

#[test]
fn files_are_chosen_by_their_tags() {
    let sandbox = Sandbox::holding(
        "m/1.mp3",
        mp3(&[("TIT2", "Old"), ("TCON", "(17)"), ("TDRC", "1994-05-01")]),
    );
    sandbox.write("m/2.mp3", mp3(&[("TIT2", "New"), ("TCON", "Rock"), ("TDRC", "2020")]));
    assert_eq!(column(&sandbox.scan("m --where genre:rock --where year:..1999"), "title"), ["Old"]);
}

#[test]
fn a_bad_query_is_pointed_at() {
    let sandbox = Sandbox::holding("a.csv", TABLE);
    scan_where(&sandbox, "laps yaer:1990")
        .exits(2, &["not a field", "laps yaer:1990\n         ^^^^^^^^^"]);
    scan_where(&sandbox, "year:1999..1990").exits(2, &["write 1990..1999"]);
    scan_where(&sandbox, "title::(").exits(2, &["not a regular expression"]);
    for (query, advice) in [
        ("rating>=4", "rating:4.."),
        ("year < 2000", "colon"),
        ("genre=rock", "colon"),
        ("laps OR falls", "comma"),
        ("laps and year:1990", "space"),
        ("year+", "--order"),
        ("!genre:rock", "not a field"),
        ("rating:8..", "0 to 5"),
        ("./a.csv", "path:"),
    ] {
        scan_where(&sandbox, query).exits(2, &[advice]);
    }
    scan_where(&sandbox, &"::a ".repeat(1001)).exits(2, &["1000 regular expressions"]);
    scan_where(&sandbox, "bpm:120").exits(1, &["no track has", "bpm"]);
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn a_term_and_its_opposite_split_the_library(
        term in "((genre|title|album):[=:]?)?[aeiokr]{1,2}|year:(199[0-9])?\\.\\.(200[0-9])?|rating:[0-5](\\.\\.)?|length:[0-4]:30\\.\\.",
    ) {
        let sandbox = Sandbox::holding("a.csv", TABLE);
        let both = [titles(&sandbox, &term), titles(&sandbox, &format!("^{term}"))].concat();
        prop_assert_eq!(sorted(both), ["Falls", "Intro", "Laps", "Reeds"]);
    }
}

#[test]
fn one_copy_of_each_song_stays_and_a_kept_disc_counts() {
    let table = "path,title,artist,bytes,seconds\n\
        thin.mp3,Laps,Skaters,3000000,200\n\
        best.flac,laps,Skaters feat. Émile,2900000,202\n\
        live.mp3,Laps,Skaters,3000000,260\n\
        dense.mp3,Laps,Skaters,8000000,261\n\
        cover.mp3,Laps,Émile,3000000,200\n";
    let sandbox = Sandbox::holding("a.csv", table);
    let names = |plan| {
        let paths = column(&tracks(&plan), "path");
        sorted(
            paths.iter().map(|path| path.rsplit(['/', '\\']).next().unwrap().to_owned()).collect(),
        )
    };
    assert_eq!(names(sandbox.json("pack a.csv --unique")), ["best.flac", "cover.mp3", "dense.mp3"]);
    sandbox.ok("pack a.csv --where path:thin.mp3");
    let extended = sandbox.json("pack a.csv --unique --keep mixtapes/plan.json --where=");
    assert_eq!(names(extended), ["cover.mp3", "dense.mp3", "thin.mp3"]);
}

#[test]
fn each_value_of_a_tag_and_either_separator_of_a_path_counts() {
    let sandbox = Sandbox::holding(
        "a.csv",
        "title,genre,path,seconds\nLaps,Electronic; Pop,Rink/Live/1.mp3,9\nFalls,Pop Rock,Rink/2.mp3,9\n",
    );
    for query in ["genre:=pop", "genre::^pop$", "path:rink\\live", "path:Rink/Live"] {
        assert_eq!(titles(&sandbox, query), ["Laps"], "{query}");
    }
}

#[test]
fn a_song_whose_best_copy_fits_no_disc_is_not_lost() {
    let sandbox = Sandbox::holding(
        "a.csv",
        "path,title,artist,bytes,seconds\na.flac,Laps,Skaters,9000000,200\na.mp3,Laps,Skaters,900000,200\n",
    );
    assert_eq!(tracks(&sandbox.json("pack a.csv --unique --capacity 1MB"))[0]["bytes"], 900_000);
}
