//! mixtape in pipes and cron jobs, with the real MPD as the judge of its recipe.

use serde_json::{Value, json};

use crate::support::json::*;
use crate::support::*;

fn entries(playlist: &str) -> Vec<&str> {
    playlist.lines().filter(|line| !line.starts_with('#')).collect()
}

#[cfg(target_os = "linux")]
#[test]
fn the_recipes_of_the_manual_work() {
    if tools::lacks(&["jq", "mpd", "mpc"]) {
        return;
    }
    let sandbox = Sandbox::with("examples/albums");
    let home = sandbox.path("").display().to_string();
    let settings = format!(
        "music_directory \"{home}Music\"\nplaylist_directory \"{home}playlists\"\ndb_file \"{home}db\"\n\
         bind_to_address \"{home}socket\"\nzeroconf_enabled \"no\"\naudio_output {{\ntype \"null\"\nname \"none\"\n}}\n"
    );
    sandbox.write("mpd.conf", settings);
    sandbox.stand_in("mixtape", &format!("exec '{PROGRAM}' \"$@\""));
    let path = sandbox.stand_in("beet", "find ~/Music -type f");
    let page = std::fs::read_to_string(in_project("docs/scripting.md")).unwrap();
    let recipes: String =
        page.split("```sh\n").skip(1).filter_map(|it| it.split("```").next()).collect();
    let script = format!(
        "set -eo pipefail; mv albums Music; mkdir playlists
         cp '{}' Music/extra.flac
         mpd --no-daemon mpd.conf > /dev/null 2>&1 & server=$!; trap 'kill $server' EXIT
         for try in $(seq 300); do mpc status > /dev/null 2>&1 && break; sleep 0.1; done
         mpc update --wait > /dev/null
         {recipes}
         mpc playlist --format %file% > loaded",
        in_project("tests/sticks/stick-0.3/m/b.flac").display()
    );
    let mut bash = sandbox.outside("bash");
    Run::of(
        bash.env("HOME", &home)
            .env("PATH", path)
            .env("MPD_HOST", format!("{home}socket"))
            .args(["-c", &script]),
    )
    .ok();

    let tonight = sandbox.text("playlists/Tonight.m3u");
    assert!(entries(&tonight).len() > 1);
    assert_eq!(entries(&sandbox.text("loaded")), entries(&tonight));
    for name in ["hour", "new", "flac", "short", "beets", "mpd"] {
        let playlist = sandbox.text(&format!("{name}.m3u8"));
        assert!(
            !entries(&playlist).is_empty()
                && entries(&playlist).iter().all(|it| sandbox.path(it).is_file()),
            "{name}"
        );
    }
    assert!(
        entries(&sandbox.text("windows.m3u8"))
            .iter()
            .all(|it| it.starts_with(r"D:\Music\") && !it.contains('/'))
    );
}

#[test]
fn json_is_read_as_the_same_table_would_be() {
    let table = "ID,Name,Artist,Album,Duration (ms)\n01,Dawn,Gulls; Ann,Tide,200500\n02,Dusk,Gulls; Ann,Tide,180000\n";
    let expected = Sandbox::holding("t.csv", table).scan("t.csv");
    assert_eq!(column(&expected, "id"), ["01", "02"]);
    let rows = [("01", "Dawn", 200_500), ("02", "Dusk", 180_000)].map(|(id, name, millis)| {
        json!({"ID": id, "Name": name, "artist": ["Gulls", "Ann"], "Album": {"name": "Tide"}, "duration_ms": millis, "mood": "calm"})
    });
    for text in [
        format!("{:#}", json!(rows)),
        format!("{}\n{}\n", rows[0], rows[1]),
        json!({"tracks": rows}).to_string(),
    ] {
        let sandbox = Sandbox::holding("t.json", text);
        assert_eq!(sandbox.scan("t.json"), expected);
        sandbox.run("scan t.json").exits(0, &["ignored", "mood"]);
        assert_eq!(sandbox.run("scan t.json --quiet").err, "");
    }
}

#[test]
fn every_path_of_a_json_list_is_read_and_other_values_are_refused() {
    let sandbox = Sandbox::with("examples/music");
    let paths = column(&sandbox.scan("music"), "path");
    sandbox.write("t.json", format!("{:#}", json!(paths)));
    assert_eq!(column(&sandbox.scan("t.json"), "path"), paths);
    for (text, problem) in [
        (r#"["a.mp3", 7]"#, "7 is not a track"),
        ("// my songs\n[{\"title\": \"a\"}]", "not valid JSON"),
        (r#"[{"title": "a", "seconds": "long"}]"#, "in object 1"),
    ] {
        sandbox.write("t.json", text);
        sandbox.run("scan t.json").exits(1, &["t.json", problem]);
    }
}

#[test]
fn addresses_reach_the_playlist_and_no_export() {
    let sandbox = Sandbox::holding(
        "t.csv",
        "path,album,seconds\nhttps://music.invalid/s?id=1,A,200\nspotify:track:abc,B,200\n",
    );
    let flags = "t.csv --capacity 60min --order source --relative";
    assert_eq!(
        entries(&sandbox.ok(&format!("pack {flags} -o -"))),
        ["https://music.invalid/s?id=1", "spotify:track:abc"]
    );
    assert_eq!(sandbox.files(""), ["t.csv"]);
    sandbox.ok(&format!("pack {flags}"));
    sandbox.ok("verify");
    sandbox.run("export --as folder --out out").exits(1, &["stream"]);
}

#[test]
fn a_nightly_job_never_runs_dry_and_stops_growing() {
    let sandbox = Sandbox::holding("t.csv", catalogue(40));
    let mut nights: Vec<Vec<String>> = Vec::new();
    let mut files = Vec::new();
    for _ in 0..if is_under_wine() { 26 } else { 105 } {
        let run = sandbox
            .run("pack t.csv --capacity 60min --max-tracks 5 --discs 1 --keep --rotate --quiet");
        assert_eq!(run.exits(0, &[]).err, "");
        let night = titles_by_disc(&sandbox.plan()).pop().unwrap();
        assert!(
            night.len() == 5 && nights.iter().rev().take(3).flatten().all(|it| !night.contains(it)),
            "{night:?}"
        );
        nights.push(night);
        files.push(sandbox.files("mixtapes").len());
    }
    assert!(files[files.len() - 1] <= files[24] + 8, "{files:?}");
    assert!(!sandbox.files("mixtapes").iter().any(|name| name.starts_with("disc-099")));
}

#[test]
fn a_drawn_seed_is_named_and_repeats_its_plan() {
    let sandbox = Sandbox::holding("t.csv", catalogue(20));
    let summary = sandbox.ok("pack t.csv --cd 80min --seed random");
    let seed = sandbox.plan()["seed"].to_string();
    assert_has(&summary, &[&seed]);
    assert_eq!(sandbox.json(&format!("pack t.csv --cd 80min --seed {seed}")), sandbox.plan());
    assert_ne!(sandbox.json("pack t.csv --cd 80min --seed random")["seed"], sandbox.plan()["seed"]);
}

#[test]
fn a_mapped_playlist_can_be_edited_and_a_useless_map_is_named() {
    let sandbox = Sandbox::packed(r"--cd 80min --discs 1 --path-map music=D:\Music");
    let playlist = sandbox.text("mixtapes/disc-01.m3u8");
    let before = titles(&sandbox.plan());
    sandbox.write("mixtapes/disc-01.m3u8", entries(&playlist)[1..].join("\n"));
    sandbox.ok("edit --from-playlists");
    assert_eq!(titles(&sandbox.plan()), before[1..]);
    assert_eq!(entries(&sandbox.text("mixtapes/disc-01.m3u8")), entries(&playlist)[1..]);
    sandbox.run("pack music -n --path-map other=/x").exits(0, &["path map changes nothing"]);
    sandbox.run("pack music -n --path-map music").exits(2, &["--path-map"]);
}

#[test]
fn added_is_a_players_date_and_an_unclear_one_is_refused() {
    let sandbox = Sandbox::holding(
        "t.csv",
        "title,album,seconds,Date Added\nOld,A,9,2023-12-31\nNew,B,9,30.06.2024\n",
    );
    assert_eq!(column(&sandbox.scan("t.csv --where added:2024.."), "title"), ["New"]);
    assert_eq!(column(&sandbox.scan("t.csv --where added:..2024-06-29"), "title"), ["Old"]);
    sandbox.write("t.csv", "title,album,seconds,added\nOld,A,9,01/02/2024\n");
    sandbox.run("scan t.csv --where added:2024").exits(1, &["01/02/2024"]);
}

#[test]
fn the_json_of_each_command_follows_its_schema() {
    let sandbox = Sandbox::packed("");
    let plan = sandbox.text("mixtapes/plan.json");
    std::fs::remove_file(column(&tracks(&sandbox.plan()), "path").pop().unwrap()).unwrap();
    for command in [
        "scan music",
        "compare music",
        "show -",
        "edit - --title A",
        "verify -",
        "export - --as folder --disc 1 -o out",
        "burn --disc 1 -n",
    ] {
        let run = Run::of(sandbox.command(&format!("{command} --json")).write_stdin(plan.clone()));
        assert_eq!(
            run.status,
            Some(command.starts_with("verify").into()),
            "{command}: {}",
            run.err
        );
        let schema: Value = serde_json::from_str(
            &sandbox.ok(&format!("schema {}", command.split(' ').next().unwrap())),
        )
        .unwrap();
        jsonschema::validate(&schema, &serde_json::from_str(&run.out).unwrap()).unwrap();
        assert!(!jsonschema::is_valid(&schema, &json!({})), "{command}");
    }
}

#[test]
fn the_man_page_and_the_completions_are_complete() {
    let sandbox = Sandbox::new();
    let page = sandbox.ok("man");
    assert_has(&page, &[".SH DESCRIPTION", ".SH ENVIRONMENT", ".SH FILES", "EXIT STATUS"]);
    let is_empty = |entry: &&str| {
        entry.lines().nth(1).is_none_or(|text| text.trim().is_empty() || text.starts_with(".SS"))
    };
    assert_eq!(page.split(".TP\n").skip(1).find(is_empty), None);
    assert_has(&sandbox.ok("completions bash"), &["650MB", "C90", "gff-half"]);
}

#[test]
fn a_piped_plan_is_kept_when_the_playlist_is_printed() {
    let sandbox = Sandbox::with("examples/music");
    let flags = "music --capacity 60min --max-tracks 2 --discs 1";
    let plan = sandbox.json(&format!("pack {flags}"));
    let mut next = sandbox.command(&format!("pack {flags} --keep - --out -"));
    let playlist = Run::of(next.write_stdin(plan.to_string())).ok();
    let used = column(&tracks(&plan), "path");
    assert_eq!(entries(&playlist).len(), 2);
    assert!(entries(&playlist).iter().all(|path| !used.iter().any(|it| it == path)));
}

#[test]
fn what_standard_input_cannot_give_is_refused_with_the_reason() {
    let sandbox = Sandbox::packed("");
    for (command, reason) in [
        ("pack - --keep -", "both the plan and a source"),
        ("scan - --match -", "both the list and the music"),
        ("edit - --undo", "give its folder"),
        ("edit - --from-playlists", "give its folder"),
    ] {
        let plan = sandbox.text("mixtapes/plan.json");
        Run::of(sandbox.command(command).write_stdin(plan)).exits(2, &[reason]);
    }
    Run::of(sandbox.command("verify -").write_stdin("{}")).exits(1, &["standard input: "]);
    sandbox.run("edit --add year:x").exits(2, &["year:x is neither a file nor a query"]);
}

#[test]
fn json_of_other_programs_is_read_as_they_mean_it() {
    let scan = |json: &str, flags: &str| {
        Sandbox::holding("in.json", json).scan(&format!("in.json {flags}"))
    };
    let page = r#"{"name":"Drive","items":{"items":[{"item":{"name":"Dusk","artists":[{"name":"Gulls"}]}}]}}"#;
    assert_eq!(rows(&scan(page, "--where playlist:Drive"), "artist title"), ["Gulls|Dusk"]);

    let dated = r#"[{"trackName":"Old","addedDate":"2019-02-03"},{"trackName":"New","addedDate":"2024-02-03"}]"#;
    assert_eq!(column(&scan(dated, "--where added:2024"), "title"), ["New"]);

    let urls = r#"[{"title":"A","url":"https://gulls.example/"},{"title":"B","url":"https://gulls.example/b.mp3"}]"#;
    assert_eq!(column(&scan(urls, ""), "path"), ["", "https://gulls.example/b.mp3"]);

    let jspf = r#"{"playlist":{"track":[{"title":"Dusk","location":["a%20b.mp3"]}]}}"#;
    assert!(column(&scan(jspf, ""), "path")[0].ends_with("a b.mp3"));
    Sandbox::holding("in.json", r#"{"year":1999}"#)
        .run("scan in.json")
        .exits(1, &["only \"year\""]);
}
