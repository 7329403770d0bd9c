//! `show` and `edit`

use crate::support::audio::song;
use crate::support::json::*;
use crate::support::*;

fn present() -> (Sandbox, Vec<String>) {
    let sandbox = Sandbox::holding("songs.csv", catalogue(200));
    sandbox
        .ok("pack songs.csv --cd 80min --discs 1 --where rating:2.. --relative --format m3u8,csv");
    let titles = titles(&sandbox.plan());
    (sandbox, titles)
}

/// A query without a space.
fn only(title: &str) -> String {
    format!("title:{}", &title[5..])
}

#[test]
fn show_names_the_disc_and_the_place() {
    let sandbox = Sandbox::holding("songs.csv", catalogue(200));
    sandbox.ok("pack songs.csv --cd 80min");
    let title = &titles_by_disc(&sandbox.plan())[2][4];
    assert_eq!(
        rows(
            list(&sandbox.json(&format!("show --where {}", only(title)))["tracks"]),
            "disc position title"
        ),
        [format!("3|5|{title}")]
    );
    assert_has(&sandbox.ok("show --disc 3"), &["Disc 3: ", "   5  Band ", title]);
    assert!(!sandbox.ok("show mixtapes --disc 1").contains(title));
}

#[test]
fn a_drop_is_refilled_by_the_plans_own_choices_and_stays_dropped() {
    let (sandbox, before) = present();
    sandbox.ok(&format!("edit --drop {} --drop {} --refill", only(&before[3]), only(&before[7])));
    let plan = sandbox.plan();
    let stayed: Vec<String> =
        titles(&plan).into_iter().filter(|title| before.contains(title)).collect();
    assert_eq!(stayed, [&before[..3], &before[4..7], &before[8..]].concat());
    assert!(fill(&plan) > 0.99 && !column(&tracks(&plan), "rating").contains(&"1".to_owned()));
    // On Windows the table's paths are on no drive, so there is no way to them.
    assert!(sandbox.text("mixtapes/disc-01.m3u8").contains(if cfg!(windows) {
        "\n/music"
    } else {
        "\n.."
    }));
    assert!(!sandbox.text("mixtapes/plan.csv").contains(&before[3]));
    assert!(sandbox.text("mixtapes/previous/1/plan.csv").contains(&before[3]));
    let all = titles(&sandbox.json("pack --keep mixtapes --discs 20"));
    assert!(all.len() == 158 && !all.contains(&before[3]));
}

/// Two albums fill the disc. Of the two others, one has a guest song by the Gulls.
const GULLS_AND_OTHERS: &str = "title,artist,album artist,album,seconds,rating
Dawn,Gulls,Gulls,Coast,300,5
Moss,Ferns,Ferns,Woods,300,5
Dusk,Gulls,Various,Evening,200,1
Owl,Moths,Various,Evening,100,1
Rain,Snails,Snails,Garden,100,1
";

#[test]
fn a_refill_takes_nothing_that_the_drop_matches() {
    for (split, expected) in
        [("", &["Moss", "Owl", "Rain"][..]), ("--whole-albums", &["Moss", "Rain"])]
    {
        let sandbox = Sandbox::holding("songs.csv", GULLS_AND_OTHERS);
        sandbox.ok(&format!("pack songs.csv --capacity 10min --discs 1 --prefer rating:5 {split}"));
        assert_eq!(sorted(titles(&sandbox.plan())), ["Dawn", "Moss"]);
        sandbox.ok("edit --drop artist:gulls --refill");
        assert_eq!(sorted(titles(&sandbox.plan())), expected);
    }
}

#[test]
fn a_command_that_fails_in_part_changes_nothing() {
    let (sandbox, before) = present();
    let plan = sandbox.read("mixtapes/plan.json");
    sandbox
        .run("edit --add title:000")
        .exits(1, &["does not fit: disc 1 would be too full by ", "--drop"]);
    sandbox
        .run(&format!("edit --drop {} --first Song", only(&before[0])))
        .exits(1, &["must match one track", &before[1]]);
    sandbox.run("edit --drop nosuchsong").exits(1, &["no track matches"]);
    sandbox.ok("edit --title New --dry-run");
    sandbox.run("edit").exits(2, &[]);
    assert!(
        sandbox.read("mixtapes/plan.json") == plan && !sandbox.path("mixtapes/previous").exists()
    );
}

#[test]
fn adding_beats_the_album_rule_for_that_track_alone() {
    let sandbox = Sandbox::with("examples/music");
    sandbox.ok("pack music --cd 80min --discs 1");
    let chosen = column(&tracks(&sandbox.plan()), "path");
    let other = column(&sandbox.scan("music"), "path")
        .into_iter()
        .find(|path| !chosen.contains(path))
        .unwrap();
    Run::of(sandbox.command("edit --add").arg(&other)).exits(0, &["the limit is 1"]);
    assert_eq!(column(&tracks(&sandbox.plan()), "path"), [chosen, vec![other]].concat());
    sandbox.ok("verify");
    sandbox.ok("pack --keep");
    let groups = sorted(column(list(&discs(&sandbox.plan())[1]["tracks"]), "group"));
    assert!(groups.is_sorted_by(|a, b| a < b));
    sandbox.ok("verify");
}

#[test]
fn changes_made_in_a_player_are_noticed_and_taken_over() {
    let sandbox = Sandbox::packed("--cd 80min");
    let before: Vec<Vec<String>> =
        discs(&sandbox.plan()).iter().map(|disc| column(list(&disc["tracks"]), "path")).collect();
    let new = sandbox.write("new.mp3", song("Auk", "Rock", "New")).display().to_string();
    let wanted = [&before[0][2], &new, &before[1][0], &before[0][0]].map(String::clone);
    sandbox.write("mixtapes/disc-01.m3u8", utf16(&wanted.join("\r\n")));
    for (command, status) in
        [("verify", 0), ("export --as folder --out out", 1), ("burn --dry-run", 1)]
    {
        sandbox.run(command).exits(status, &["disc-01.m3u8 was changed", "--from-playlists"]);
    }
    sandbox.ok("edit --from-playlists");
    let plan = sandbox.plan();
    assert_eq!(column(list(&discs(&plan)[0]["tracks"]), "path"), wanted);
    assert_eq!(column(list(&discs(&plan)[1]["tracks"]), "path"), before[1][1..]);
    assert_eq!(sandbox.run("verify").exits(0, &[]).err, "");
}

#[cfg(target_os = "linux")]
#[test]
fn a_burned_disc_changes_only_when_it_is_named() {
    if tools::lacks(&["xorriso"]) {
        return;
    }
    let sandbox = Sandbox::packed("");
    sandbox.ok("burn --yes --disc 1 --drive stdio:blank");
    // A trial does not count, so its record is made that of a burn.
    let record = sandbox
        .text("mixtapes/burned.json")
        .replace("\"burned\": [],", "")
        .replace("tried", "burned");
    sandbox.write("mixtapes/burned.json", record);
    let title = format!("title:=\"{}\"", titles(&sandbox.plan())[0]);
    Run::of(sandbox.command("edit --drop").arg(&title)).exits(1, &["has been burned", "--disc 1"]);
    Run::of(sandbox.command("edit --disc 1 --drop").arg(&title)).ok();
}

#[test]
fn a_plan_of_an_earlier_release_can_be_shown_and_edited() {
    for name in ["version-1-data.json", "version-2-tape.json"] {
        let sandbox = Sandbox::with(&format!("tests/plans/{name}"));
        let before = column(list(&sandbox.json(&format!("show {name}"))["tracks"]), "title");
        Run::of(
            sandbox
                .command(&format!("edit {name} --first"))
                .arg(format!("title:=\"{}\"", before[1])),
        )
        .ok();
        assert_eq!(
            column(list(&sandbox.json(&format!("show {name}"))["tracks"]), "title"),
            [&[before[1].clone(), before[0].clone()], &before[2..]].concat()
        );
        sandbox.run(&format!("edit {name} --refill")).exits(1, &["does not record its sources"]);
        sandbox.run(&format!("pack --keep {name}")).exits(1, &["give a SOURCE"]);
    }
}

#[test]
fn edits_that_start_at_once_take_turns() {
    let (sandbox, before) = present();
    let runs: Vec<_> = before[..4]
        .iter()
        .map(|title| {
            std::process::Command::new(PROGRAM)
                .current_dir(sandbox.path(""))
                .args(["edit", "-q", "--drop", &only(title)])
                .spawn()
                .unwrap()
        })
        .collect();
    for mut run in runs {
        assert!(run.wait().unwrap().success());
    }
    assert_eq!(titles(&sandbox.plan()), before[4..]);
}

#[test]
fn a_bare_number_is_the_tracks_number_and_never_text() {
    let sandbox = Sandbox::new();
    sandbox.write("own.csv", "title,artist,album,seconds\nDawn,Gulls,Tide,200\nNoon,Terns,Ebb,200\nOne,U2,Fog,200\n21,Auks,25,200\nDusk,B-52s,Cliff,200\n");
    sandbox.ok("pack own.csv --cd 80min --order source");
    sandbox.ok("edit --drop 2 --first 3");
    assert_eq!(titles(&sandbox.plan()), ["One", "Dawn", "21", "Dusk"]);
    sandbox.run("edit --drop 21").exits(1, &["no track 21", "mixtape show"]);
    sandbox.ok("edit --drop title:21");
    assert_eq!(titles(&sandbox.plan()), ["One", "Dawn", "Dusk"]);
}

#[test]
fn added_songs_take_the_places_of_dropped_ones() {
    let sandbox = Sandbox::new();
    sandbox.write("songs.csv", crate::support::catalogue(8));
    sandbox.ok("pack songs.csv --cd 80min --max-per-album 5 --order source --where title::[0-5]$");
    sandbox.ok("edit --drop 2 --drop 4 --add title:006 --add title:007");
    assert_eq!(titles(&sandbox.plan()), [0, 6, 2, 7, 4, 5].map(|song| format!("Song {song:03}")));
}
