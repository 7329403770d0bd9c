//! `burn`, with the real xorriso on a file, and with a stand-in for cdrdao. No test meets a drive.
#![cfg(target_os = "linux")]

use std::fs;

use crate::support::audio::{recording, sine, wav};
use crate::support::{Run, Sandbox, assert_has, tools};

const ON_A_FILE: &str = "burn mixtapes/plan.json --drive stdio:blank --yes";
const ON_THE_STAND_IN: &str = "burn mixtapes/plan.json --drive none --yes";

#[test]
fn each_run_goes_on_with_the_next_disc_and_leaves_a_used_one_alone() {
    if tools::lacks(&["xorriso"]) {
        return;
    }
    let sandbox = Sandbox::packed("--max-per-album 2");
    sandbox.ok("export mixtapes/plan.json --as iso --out images");
    let starts_with = |image: &str| sandbox.read("blank").starts_with(&sandbox.read(image));

    let first = sandbox.run(ON_A_FILE).exits(1, &["Disc 2 is not done", "is not blank"]);
    assert_has(&first.out, &["Disc 1: written to blank and verified; nothing was burned"]);
    assert_has(&sandbox.ok("burn --dry-run"), &["# Disc 1"]);
    assert!(starts_with("images/disc-01.iso"));

    fs::remove_file(sandbox.path("blank")).unwrap();
    assert_has(&sandbox.ok(ON_A_FILE), &["Disc 2: written"]);
    assert!(starts_with("images/disc-02.iso"));
    assert_has(&sandbox.ok(ON_A_FILE), &["Nothing to burn"]);

    fs::remove_file(sandbox.path("blank")).unwrap();
    sandbox.ok(&format!("{ON_A_FILE} --disc 1"));
    assert!(starts_with("images/disc-01.iso"));
}

#[test]
fn a_file_that_holds_anything_is_not_a_blank() {
    if tools::lacks(&["xorriso"]) {
        return;
    }
    let sandbox = Sandbox::packed("");
    sandbox.write("blank", "a letter");
    sandbox.run(ON_A_FILE).exits(1, &["is not blank"]);
    assert_eq!(sandbox.text("blank"), "a letter");
}

#[test]
fn a_disc_that_reads_back_wrong_fails_and_is_not_noted() {
    if tools::lacks(&["xorriso"]) {
        return;
    }
    let sandbox = Sandbox::packed("--max-per-album auto");
    let real_path = std::env::var("PATH").unwrap();
    let blank = sandbox.path("blank");
    let scratch =
        format!("printf scratch | dd of='{}' bs=2048 seek=40 conv=notrunc", blank.display());
    let script = format!(
        "case \"$*\" in *-check_media*) {scratch};; esac\nPATH='{real_path}' exec xorriso \"$@\""
    );
    let path = sandbox.stand_in("xorriso", &script);
    Run::of(sandbox.command(ON_A_FILE).env("PATH", path)).exits(1, &["differs", "sector 40"]);

    fs::remove_file(blank).unwrap();
    assert_has(&sandbox.ok(ON_A_FILE), &["Disc 1: written to blank and verified"]);
}

#[test]
fn nothing_is_written_without_a_yes() {
    if tools::lacks(&["xorriso"]) {
        return;
    }
    let sandbox = Sandbox::packed("--title $(reboot)");
    sandbox.run("burn mixtapes/plan.json --drive stdio:blank").exits(1, &["--yes"]);
    let commands = sandbox.ok(&format!("{ON_A_FILE} --dry-run --speed 8"));
    assert_has(&commands, &["speed=8 padsize=0 disc-04.iso"]);
    assert!(commands.lines().all(|line| line.starts_with('#') || !line.contains("reboot")));
    assert!(!sandbox.path("blank").exists() && !sandbox.path("mixtapes/burned.json").exists());
}

#[test]
fn a_missing_program_and_a_medium_that_is_no_disc_are_named() {
    let sandbox = Sandbox::packed("");
    Run::of(sandbox.command(ON_A_FILE).env("PATH", "")).exits(1, &["xorriso", "apt install"]);
    sandbox.ok("pack music --tape C60");
    sandbox.run(ON_A_FILE).exits(1, &["C60", "export"]);
}

/// Burns one track of five seconds. The stand-in logs its arguments and the files that it finds.
fn burn_audio(is_empty: &str, sectors: u32, status: u8) -> (Run, String) {
    let sandbox = Sandbox::holding("a.wav", wav(44_100, 2, &sine(44_100, 2, 5.0, 0.5)));
    sandbox.ok("pack a.wav --cd 80min");
    let log = sandbox.write("log", "");
    let script = format!(
        "if [ $1 = disk-info ]; then
           echo 'Total Capacity       : 79:59:74 ({sectors} blocks, 703/807 MB)'
           echo 'CD-R empty           : {is_empty}'
         else
           echo \"$*\" disc-* >> '{}'; echo 'The drive says {status}'; exit {status}
         fi",
        log.display()
    );
    let path = sandbox.stand_in("cdrdao", &script);
    (Run::of(sandbox.command(ON_THE_STAND_IN).env("PATH", path)), sandbox.text("log"))
}

#[test]
fn an_audio_disc_is_burned_from_its_toc_file() {
    let (run, log) = burn_audio("yes", 375, 0);
    assert_has(&run.ok(), &["Disc 1: burned\n", "Done"]);
    assert_has(&log, &["write --device none", "--eject", "disc-01.toc disc-01.cue", "disc-01.wav"]);
    burn_audio("yes", 375, 1).0.exits(1, &["Disc 1 is not done", "The drive says 1"]);
}

#[test]
fn an_audio_blank_that_is_used_or_too_small_is_not_written_to() {
    for (is_empty, sectors, cause) in [("no", 359_849, "not blank"), ("yes", 374, "too small")] {
        let (run, log) = burn_audio(is_empty, sectors, 0);
        run.exits(1, &[cause]);
        assert_eq!(log, "");
    }
}

/// Burns the next disc onto a new file, and returns the start of what that prints.
fn burn_next(sandbox: &Sandbox, flags: &str) -> String {
    let _ = fs::remove_file(sandbox.path("blank"));
    let printed = sandbox.run(&format!("{ON_A_FILE} {flags}")).out;
    printed.split(':').next().unwrap().to_owned()
}

#[test]
fn the_new_discs_are_burned_one_after_another() {
    if tools::lacks(&["xorriso"]) {
        return;
    }
    let sandbox = Sandbox::holding("music/1.mp3", recording(1, "Gulls", "Tide", "One"));
    sandbox.ok("pack music");
    for number in [2, 3] {
        sandbox.write(
            format!("music/{number}.mp3"),
            recording(number, "Terns", "Ebb", &format!("More {number}")),
        );
    }
    sandbox.ok("pack music --keep mixtapes");
    let runs = [(); 3].map(|()| burn_next(&sandbox, "--disc new"));
    assert_eq!(runs, ["Disc 2", "Disc 3", "Nothing to burn"]);
}

#[test]
fn a_disc_is_known_by_its_music_and_not_by_its_file_names() {
    if tools::lacks(&["xorriso"]) {
        return;
    }
    let sandbox = Sandbox::holding("music/a.mp3", recording(1, "", "", ""));
    sandbox.ok("pack music");
    assert_eq!(burn_next(&sandbox, ""), "Disc 1");
    fs::rename(sandbox.path("music/a.mp3"), sandbox.path("music/A longer name.mp3")).unwrap();
    for pack in ["pack music --keep mixtapes", "pack music"] {
        sandbox.ok(pack);
        assert_eq!(burn_next(&sandbox, ""), "Nothing to burn");
    }
    sandbox.ok("pack music --cd 80min");
    assert_has(&sandbox.ok("burn mixtapes --dry-run"), &["# Disc 1"]);
    sandbox.write("music/A longer name.mp3", recording(2, "", "", ""));
    sandbox.ok("pack music");
    assert_eq!(burn_next(&sandbox, ""), "Disc 1");
}

#[test]
fn a_record_of_0_2_0_counts_even_after_a_file_is_renamed() {
    let sandbox = Sandbox::holding("music/a.mp3", recording(1, "", "", ""));
    sandbox.ok("pack music");
    // 0.2.0 wrote this when it burned that plan.
    sandbox.write("mixtapes/burned.json", r#"{"burned": [{"disc": 1, "checksum": 2805558943}]}"#);
    assert_has(&sandbox.ok(ON_THE_STAND_IN), &["Nothing to burn"]);
    fs::rename(sandbox.path("music/a.mp3"), sandbox.path("music/Dusk.mp3")).unwrap();
    sandbox.ok("pack music --keep mixtapes");
    assert_has(&sandbox.ok(ON_THE_STAND_IN), &["Nothing to burn"]);
}

#[test]
fn the_next_burn_clears_the_image_of_a_killed_one() {
    if tools::lacks(&["xorriso"]) {
        return;
    }
    let sandbox = Sandbox::packed("--max-per-album auto");
    sandbox.write("tmp/.mixtape-unfinished-killed/image/disc-01.iso", "half");
    sandbox.write("tmp/other", "");
    Run::of(sandbox.command(ON_A_FILE).env("TMPDIR", sandbox.path("tmp"))).ok();
    assert_eq!(sandbox.files("tmp"), ["other"]);
}

#[test]
fn a_dialogue_asks_again_after_a_fault_that_the_user_can_mend() {
    if tools::lacks(&["script"]) {
        return;
    }
    let sandbox = Sandbox::packed("--cd 80min --max-per-album auto");
    // Each call is answered with the next of these.
    let answers = [
        "drives-blank",
        "tray-mounted",
        "tray-forbidden",
        "tray-empty",
        "tray-used",
        "tray-blank",
        "tray-blank",
        "write",
    ];
    let queue = sandbox.write("queue", answers.join("\n") + "\n").display().to_string();
    let transcripts = crate::support::in_project("tests/transcripts").display().to_string();
    let script = format!(
        "file=\"{transcripts}/cdrdao-$(head -n 1 '{queue}').txt\"; sed -i 1d '{queue}'
        cat \"$file\"; eval \"$(tail -n 1 \"$file\")\""
    );
    let mut dialogue = sandbox.at_a_terminal("burn mixtapes");
    dialogue.env("PATH", sandbox.stand_in("cdrdao", &script)).write_stdin("y\n".repeat(5));
    let causes =
        ["umount /dev/sr0", "no permission", "waiting up to 30 s", "no disc in", "not blank"];
    let printed = Run::of(&mut dialogue).ok();
    assert_has(&printed, &causes);
    assert_has(&printed, &["Disc 1: burned", "Done"]);
}

#[test]
fn a_cd_of_over_80_minutes_gets_a_warning_when_it_is_planned() {
    let sandbox = Sandbox::with("examples/music");
    for (medium, is_overlong) in
        [("80min", false), ("90min", true), ("700MB", false), ("800MB", true), ("dvd", false)]
    {
        let packed = sandbox.run(&format!("pack music --cd {medium}")).exits(0, &[]);
        assert_eq!(packed.err.contains("must be overburned"), is_overlong, "{medium}");
    }
}
