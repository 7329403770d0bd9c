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
        ("pack", "Onto what:"),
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
