//! `--max-per-album auto`, `--theme` and `--order`.

use crate::support::json::{column, discs, list, sorted};
use crate::support::{Sandbox, assert_has};

/// 120 songs of about five minutes. The first 40 are one album, and the others are singles.
fn library() -> Sandbox {
    let row = |song: usize| {
        let genre = ["Hip-Hop", "Jazz", "Hip Hop/Rap", "Metal"][song % 4];
        let album = if song < 40 { "Box" } else { "" };
        format!(
            "Song {song},Band {song},{album},{genre},{},{}\n",
            1970 + song * 7 % 30,
            280 + song % 30
        )
    };
    let rows: String = (0..120).map(row).collect();
    Sandbox::holding("a.csv", format!("title,artist,album,genre,year,seconds\n{rows}"))
}

#[test]
fn a_large_album_costs_no_disc_and_is_spread_evenly() {
    let sandbox = library();
    assert_has(
        &sandbox.ok("pack a.csv --cd 80min"),
        &["40 discs", "would take 8 discs", "--max-per-album auto"],
    );
    let plan = sandbox.json("pack a.csv --cd 80min --max-per-album auto");
    assert_eq!((discs(&plan).len(), &plan["optimal"]), (8, &true.into()));
    assert_eq!(
        (&plan["rules"]["fair_share"], &plan["rules"]["max_per_album"]),
        (&true.into(), &5.into())
    );
    for disc in discs(&plan) {
        assert_eq!(
            column(list(&disc["tracks"]), "album").iter().filter(|it| *it == "Box").count(),
            5
        );
    }
}

#[test]
fn a_theme_gathers_like_tracks_at_no_cost() {
    let plan = library().json("pack a.csv --cd 80min --max-per-album 40 --theme genre");
    assert_eq!(discs(&plan).len(), 8);
    for disc in discs(&plan) {
        let mut genres = sorted(column(list(&disc["tracks"]), "genre"));
        genres.dedup();
        assert_eq!(genres.len(), 1, "{genres:?}");
    }
    // Two spellings of one genre are one theme, and a theme's discs are numbered in a row.
    let themes = column(discs(&plan), "theme");
    let start = themes.iter().position(|theme| theme.starts_with("Hip")).unwrap();
    assert!(themes[start..start + 4].iter().all(|theme| theme.starts_with("Hip")), "{themes:?}");
}

#[test]
fn a_huge_library_is_themed_too() {
    const TRACKS: usize = 60_000;
    let row = |track: usize| {
        let album = track / 10;
        let seconds = 120 + track * 7919 % 241;
        format!("{track},{album},{seconds},{}\n", ["Rock", "Jazz", "Folk", "Soul"][album % 4])
    };
    let rows: String = (0..TRACKS).map(row).collect();
    let sandbox = Sandbox::holding("a.csv", format!("title,group,seconds,genre\n{rows}"));
    let plan = sandbox.json("pack a.csv --cd 80min --theme genre");
    let commonest = discs(&plan).iter().filter_map(|disc| {
        let genres = sorted(column(list(&disc["tracks"]), "genre"));
        genres.chunk_by(|a, b| a == b).map(<[_]>::len).max()
    });
    let at_home: usize = commonest.sum();
    assert!(at_home > TRACKS * 9 / 10, "{at_home}");
    assert_eq!(plan["optimal"], true);
}

#[test]
fn one_disc_of_a_decade_can_play_in_the_order_of_its_years() {
    let plan = library().json("pack a.csv --cd 80min --discs 1 --theme decade --order year");
    let years = column(list(&discs(&plan)[0]["tracks"]), "year");
    assert!(years.len() >= 15 && years.is_sorted(), "{years:?}");
    assert!(years.iter().all(|year| year[..3] == years[0][..3]), "{years:?}");
}

#[test]
fn an_order_with_nothing_to_go_by_is_named() {
    library().run("pack a.csv --cd 80min --order bpm").exits(0, &["no track has a bpm"]);
}
