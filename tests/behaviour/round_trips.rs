//! What mixtape writes, it reads back.

use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use serde_json::json;

use crate::support::audio::song;
use crate::support::json::{column, rows, sorted, tracks};
use crate::support::{Sandbox, cases};

/// Text with every character that means something to some format. Readers trim the ends.
const AWKWARD: &str = "[a='\"#@<%é-]([a ,;|\t\r\n'\"#=<>&%\\\\é中😀]{0,8}[a'\";>é])?";
const FILE_NAME: &str = "[a #%'\"&<;=\\[中]([a #%20'\"&<;=?\n\\\\\\]中]{0,8})\\.mp3";

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn tables_and_json_keep_every_value(
        values in vec((vec(AWKWARD, 5), 1..1u64 << 40, 1..40_000_000u32), 1..8),
    ) {
        let fields = "title artist album_artist album group bytes seconds";
        let given: Vec<_> = values.into_iter().map(|(text, bytes, millis)| json!({
            "title": text[0], "artist": text[1], "album_artist": text[2], "album": text[3],
            "group": text[4], "bytes": bytes, "seconds": f64::from(millis) / 1000.0,
        })).collect();
        let sandbox = Sandbox::new();
        sandbox.write("given", json!({ "tracks": given }).to_string());
        sandbox.write("scan.csv", sandbox.ok("scan given"));
        sandbox.write("scan.json", sandbox.ok("scan given --json"));
        sandbox.ok("pack given --capacity 2TB --format csv");
        let on_one_line = |row: &String| row.replace(['\t', '\r', '\n'], " ");
        let expected: Vec<_> = rows(&given, fields).iter().map(on_one_line).collect();
        for written in ["scan.csv", "scan.json", "mixtapes/plan.csv", "mixtapes/plan.json"] {
            let read = rows(&sandbox.scan(written), fields);
            prop_assert_eq!(sorted(read), sorted(expected.clone()), "{}", written);
        }
    }

    #[cfg(unix)]
    #[test]
    fn playlists_keep_every_path_and_the_order(
        names in btree_set(FILE_NAME, 1..6),
        title in AWKWARD,
        relative in prop_oneof![Just(""), Just("--relative")],
    ) {
        let sandbox = Sandbox::new();
        for name in &names {
            sandbox.write(format!("mixtapes/{name}"), song(&title, "", &title));
        }
        sandbox.ok(&format!("pack mixtapes --all --format m3u8,m3u,pls,xspf,csv {relative}"));
        let paths = column(&tracks(&sandbox.plan()), "path");
        prop_assert_eq!(paths.len(), names.len());
        for written in ["disc-01.m3u8", "disc-01.m3u", "disc-01.pls", "disc-01.xspf", "plan.csv"] {
            let read = column(&sandbox.scan(&format!("mixtapes/{written}")), "path");
            prop_assert_eq!(&read, &paths, "{}", written);
        }
    }
}
