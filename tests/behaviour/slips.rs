//! Commands as a new user guesses them. Each is refused with the command that was meant.

use crate::support::{Sandbox, assert_has};

#[test]
fn wrong_usage_names_what_was_meant() {
    let sandbox = Sandbox::packed("");
    for (slip, tip) in [
        ("music", "mixtape pack music"),
        ("pack music --normalize", "--normalize is a flag of mixtape export and burn"),
        ("burn --convert mp3", "--convert is a flag of mixtape pack and compare"),
        ("export --as HTML --out out", "--as playlists --format html"),
        ("pack music --cd 80min --convert mp3", "use --cd 700MB for an MP3 disc"),
        ("edit --swap 2 5", "--drop OLD --add NEW"),
        ("pack", "--cd <NAME>"),
        ("edit", "mixtape edit --drop"),
        ("export", "mixtape export --as iso"),
    ] {
        sandbox.run(slip).exits(2, &[tip]);
    }
    assert_has(
        &sandbox.run("pack music --formats csv").err,
        &["a similar argument exists: '--format'"],
    );
}

#[test]
fn a_word_in_the_wrong_place_is_refused_with_its_flag() {
    let sandbox = Sandbox::packed("");
    sandbox.write("wishes.txt", "Gulls - Dawn\nGulls - Dusk\n");
    sandbox.write("wishes.csv", "Track Name,Artist Name(s),Duration (ms)\nDawn,Gulls,1000\n");
    for (slip, tip) in [
        ("show dawn", "use --where dawn"),
        ("show 2", "use --disc 2"),
        ("burn 1,3-4", "use --disc 1,3-4"),
        ("burn last", "use --disc last"),
        ("export 2 --as iso --out out", "use --disc 2"),
        ("edit --drop 987", "say which one with --disc"),
        ("pack --keep music", "name it before --keep"),
        ("pack music --match wishes.txt", "give the list as the SOURCE"),
        ("pack music --match wishes.csv", "give the list as the SOURCE"),
    ] {
        sandbox.run(slip).exits(1, &[tip]);
    }
    assert!(!sandbox.run("burn 4-2").exits(1, &[]).err.contains("--disc"));
    sandbox.ok("pack music --out 2");
    assert_has(&sandbox.ok("show 2"), &["Disc 4"]);
}
