//! A plan over months: its choices and burned discs stay with it, and nothing is given away.

use crate::support::tools::lacks;
use crate::support::{Run, Sandbox, assert_has};
use std::fs;

use crate::support::audio::recording;
use crate::support::json::{sorted, titles};

/// Two albums of two songs each, and a private recording.
fn library() -> Sandbox {
    let sandbox = Sandbox::new();
    for (number, (album, title)) in
        [("Tide", "Dawn"), ("Tide", "Dusk"), ("Ebb", "Noon"), ("Ebb", "Night")]
            .into_iter()
            .enumerate()
    {
        sandbox
            .write(format!("music/{album}/{title}.mp3"), recording(number, "Gulls", album, title));
    }
    sandbox.write("music/Private[1]/memo.mp3", recording(9, "Me", "Memos", "Memo"));
    sandbox
}

#[test]
fn a_private_folder_stays_out_however_it_is_spelt_and_wherever_the_music_moves() {
    for arguments in [
        "music --exclude music/Private[1]",
        "music --exclude ./music/Private[1]/",
        "./music --exclude music/Tide/../Private[1]",
        "music/Tide music/Ebb music/Private[1] --exclude Private*",
    ] {
        let sandbox = library();
        sandbox.ok(&format!("pack {arguments}"));
        fs::rename(sandbox.path("music"), sandbox.path("moved")).unwrap();
        sandbox.ok("pack moved --keep");
        assert_eq!(
            sorted(titles(&sandbox.plan())),
            ["Dawn", "Dusk", "Night", "Noon"],
            "{arguments}"
        );
    }
}

#[test]
fn an_empty_value_clears_a_kept_choice_and_leaves_the_others() {
    let sandbox = library();
    sandbox.ok("pack music --exclude Private* --where title:d --title Winter");
    Run::of(sandbox.command("pack music --keep --title= --where").arg("")).ok();
    let plan = sandbox.plan();
    assert_eq!(sorted(titles(&plan)), ["Dawn", "Dusk", "Night", "Noon"]);
    assert!(plan["title"].is_null());
}

/// Burns a data disc onto a file, and records that as the burn of a blank.
pub fn burn(sandbox: &Sandbox, folder: &str, disc: usize) {
    sandbox.ok(&format!("burn {folder} --disc {disc} --drive stdio:blank-{disc}.iso --yes"));
    let record = format!("{folder}/burned.json");
    let tried =
        serde_json::from_str::<serde_json::Value>(&sandbox.text(&record)).unwrap()["tried"].take();
    sandbox.write(record, serde_json::json!({"burned": tried, "tried": tried}).to_string());
}

fn remaining(sandbox: &Sandbox, plan: &str) -> String {
    sandbox.json(&format!("burn {plan} --dry-run"))["remaining"].to_string()
}

#[test]
fn burned_discs_go_wherever_their_plan_goes() {
    if lacks(&["xorriso"]) {
        return;
    }
    let sandbox = library();
    sandbox.ok("pack music --out car");
    burn(&sandbox, "car", 1);
    sandbox.write("music/Fog/Mist.mp3", recording(12, "Terns", "Fog", "Mist"));
    let summary = sandbox.ok("pack --keep car");
    assert!(summary.contains("mixtape burn car") && !summary.contains("--disc"), "{summary}");
    assert!(sandbox.files("mixtapes").is_empty());
    assert_eq!(remaining(&sandbox, "car"), "[2,3]");
    assert_has(&sandbox.ok("show car --disc 1"), &[", burned"]);
    assert!(!sandbox.ok("show car --disc 2").contains("burned"));

    sandbox.ok("pack --keep car --out van");
    assert_eq!(remaining(&sandbox, "van"), "[2,3]");
    fs::rename(sandbox.path("car/previous/1"), sandbox.path("attic")).unwrap();
    assert_eq!(remaining(&sandbox, "attic"), "[2]");
}

#[test]
fn packing_anew_over_burned_discs_prints_the_way_back() {
    if lacks(&["xorriso"]) {
        return;
    }
    let sandbox = library();
    sandbox.ok("pack music");
    burn(&sandbox, "mixtapes", 1);
    assert_eq!(sandbox.run("pack music").err, "", "the same plan again loses nothing");
    let anew = sandbox.run("pack music --max-tracks 1 --quiet").exits(0, &["1 burned disc"]);
    sandbox.follow_advice(&anew.err);
    assert_eq!(remaining(&sandbox, "mixtapes"), "[2]");
}

#[cfg(unix)]
#[test]
fn the_last_command_of_a_refusal_leads_out() {
    let sandbox = library();
    sandbox.ok("pack music");
    for song in ["Tide/Dawn", "Tide/Dusk"] {
        fs::remove_file(sandbox.path(format!("music/{song}.mp3"))).unwrap();
    }
    let export = "export --as folder --out discs";
    let refusal = sandbox
        .run(export)
        .exits(1, &["error: cannot find 2 files", "Dawn.mp3", "mixtape pack --keep mixtapes"]);
    sandbox.paste_last_command(&refusal.err);
    sandbox.ok(export);

    fs::remove_file(sandbox.path("music/Ebb/Noon.mp3")).unwrap();
    sandbox.ok("pack music");
    let refusal = sandbox.run(export).exits(1, &["the last copy of 1 song", "Noon"]);
    sandbox.paste_last_command(&refusal.err);
    assert!(!sandbox.files("discs").concat().contains("Noon"));
}

#[test]
fn discs_that_were_reordered_are_not_kept_as_being_in_order() {
    let sandbox = library();
    sandbox.ok("pack music --cd 80min --in-order");
    sandbox.ok("edit --move 3 --to 1");
    let refusal = sandbox.run("pack music --in-order --keep").exits(1, &["not in the order"]);
    sandbox.follow_advice(&refusal.err);
    sandbox.ok("verify");
}

#[test]
fn a_refreshed_stick_keeps_its_folder_its_order_and_its_files() {
    let sandbox = library();
    let export = || sandbox.json("export --as folder --out stick")["written"].to_string();
    sandbox.ok("pack music --stick 8GB");
    export();
    let before = sandbox.files("stick");
    fs::rename(sandbox.path("music"), sandbox.path("moved")).unwrap();
    sandbox.write("moved/Fog/Mist.mp3", recording(12, "Terns", "Fog", "Mist"));
    sandbox.ok("pack moved --keep");
    assert_eq!(export().matches(".mp3").count(), 1);
    let mut after = sandbox.files("stick");
    after.retain(|name| !name.contains("Mist"));
    assert_eq!(after, before);
}

#[test]
fn a_script_leaves_the_songs_of_a_drive_that_is_away_on_the_stick() {
    let sandbox = library();
    sandbox.ok("pack music/Tide music/Ebb --stick 8GB");
    sandbox.ok("export --as folder --out stick");
    let before = sandbox.files("stick");
    fs::rename(sandbox.path("music/Tide"), sandbox.path("away")).unwrap();
    fs::create_dir(sandbox.path("music/Tide")).unwrap();
    sandbox.ok("pack --keep");
    assert_has(
        &sandbox.ok("export --as folder --out stick --dry-run"),
        &["Would remove", "Dawn", "Dusk"],
    );
    sandbox.run("export --as folder --out stick").exits(1, &["last copy", "Dawn", "Dusk"]);
    assert_eq!(sandbox.files("stick"), before);
}

#[cfg(unix)]
#[test]
fn the_mount_point_of_an_unplugged_stick_is_not_filled() {
    let sandbox = library();
    fs::create_dir(sandbox.path("stick")).unwrap();
    sandbox.ok("pack music --stick stick");
    // Mounting needs root, so the plan is told that its folder was a drive.
    let mut plan = sandbox.plan();
    plan["medium"]["drive"] = plan["medium"]["name"].clone();
    sandbox.write("mixtapes/plan.json", plan.to_string());
    for command in ["pack --keep", "export --as folder --out stick"] {
        sandbox.run(command).exits(1, &["not plugged in"]);
    }
    assert!(sandbox.files("stick").is_empty());
}

#[test]
fn typed_lists_stay_playlists_on_a_stick() {
    let sandbox = library();
    sandbox.write("Run.txt", "Gulls - Dusk\n");
    sandbox.write("Sleep.txt", "Gulls - Night\nGulls - Dawn\n");
    sandbox.ok("pack Run.txt Sleep.txt --match music --stick 8GB");
    sandbox.ok("export --as folder --out stick");
    assert_has(&sandbox.files("stick").join(" "), &["Run.m3u", "Sleep.m3u"]);
}

#[test]
fn a_present_has_no_path_no_password_and_no_stray_picture() {
    let sandbox = Sandbox::new();
    sandbox.write("Downloads/dawn.mp3", recording(1, "Gulls", "Down", "Dawn"));
    sandbox.write("Downloads/call.mp3", "");
    let picture =
        concat!(env!("CARGO_MANIFEST_DIR"), "/examples/albums/Dither/Last Engine/cover.jpg");
    sandbox.write("Downloads/passport-front.jpg", fs::read(picture).unwrap());
    sandbox.write(
        "radio.m3u",
        "#EXTM3U\nhttps://me:s3cret@radio.invalid\nhttp://nas.invalid/stream?p=s3cret\n",
    );
    let run = sandbox
        .run("pack Downloads radio.m3u --whole-albums --format html")
        .exits(0, &["radio.invalid"]);
    let page = sandbox.text("mixtapes/plan.html");
    assert!(!(run.out + &run.err + &page).contains("s3cret"));
    assert!(
        page.contains("call") && !page.contains("Downloads") && !page.contains("data:image/jpeg")
    );
    sandbox.ok("export --as folder --out disc");
    assert!(!sandbox.files("disc").concat().contains(".jpg"));
}

#[test]
fn a_quiet_refresh_does_not_repeat_a_warning() {
    let sandbox = library();
    sandbox.write(
        "music/Tide/notes.cue",
        "FILE \"Dawn.mp3\" MP3\nTRACK 01 AUDIO\nINDEX 01 00:09:00\nTRACK 02 AUDIO\nINDEX 01 00:01:00\n",
    );
    sandbox.run("pack music --stick 1GB --quiet").exits(0, &["warning", "notes.cue"]);
    assert_eq!(sandbox.run("pack --keep --quiet").exits(0, &[]).err, "");
}
