//! Past a limit, the refusal is clear and says where the limit is.

use std::fs::File;

use crate::support::Sandbox;
use crate::support::audio::song;
use crate::support::json::{column, list};

#[track_caller]
fn assert_refused(content: impl AsRef<[u8]>, cause: &str) {
    Sandbox::holding("input", content).run("pack input").exits(1, &["error: input", cause]);
}

#[test]
fn xml_entities_are_never_expanded() {
    let declarations =
        [r#"<!ENTITY a "aa"><!ENTITY b "&a;&a;">"#, r#"<!ENTITY b SYSTEM "other.txt">"#];
    for declaration in declarations {
        let xml = format!("<!DOCTYPE plist [{declaration}]><plist>&b;</plist>");
        assert_refused(xml, "the XML defines entities");
    }
    assert_refused("<plist><dict>&b;</dict></plist>", "&b; is not one of XML's own");
}

#[test]
fn deep_or_cut_off_markup_is_refused() {
    assert_refused(format!("<plist>{}", "<a>".repeat(100_000)), "past the limit of 64 levels");
    assert_refused("<rhythmdb><entry type=\"song\"><title>A</title>", "the XML is cut off");
    assert_refused("[".repeat(100_000), "the JSON must list");
    assert_refused(format!("{{\"other\":{}", "[".repeat(100_000)), "the JSON must list");
}

#[test]
fn too_long_a_line_and_too_many_rows_are_refused() {
    assert_refused(format!("name,size\n{}", "a".repeat(2 << 20)), "over the limit of 1 MiB");
    assert_refused(format!("size\n{}", "1\n".repeat(10_000_001)), "limit of 10,000,000 rows");
}

#[test]
fn json_past_the_row_limit_is_refused_before_it_is_parsed() {
    // The list never ends, so a parser would complain of that instead.
    assert_refused(format!("[{}", "{},".repeat(10_000_002)), "limit of 10,000,000 rows");
    let braces = format!(r#"[{{"title": "\"{}", "size": 1}}]"#, "{".repeat(10_000_002));
    assert_eq!(list(&Sandbox::holding("input", braces).json("scan input")["tracks"]).len(), 1);
}

#[cfg(unix)]
#[test]
fn too_large_a_file_is_refused_unread() {
    let sandbox = Sandbox::new();
    File::create(sandbox.path("input")).unwrap().set_len(9 << 30).unwrap();
    sandbox.run("pack input").exits(1, &["input", "over the limit of 8 GiB"]);
}

#[cfg(unix)]
#[test]
fn folders_that_nest_too_deep_are_skipped_by_name() {
    let sandbox = Sandbox::new();
    sandbox.write(format!("m/{}1.mp3", "a/".repeat(255)), song("A", "B", "within"));
    sandbox.write(format!("m/{}1.mp3", "a/".repeat(256)), song("A", "B", "beyond"));
    let scan = sandbox.json("scan m");
    assert_eq!(column(list(&scan["tracks"]), "title"), ["within"]);
    assert!(column(list(&scan["skipped"]), "reason")[0].contains("over 256 deep"));
}

#[test]
fn a_line_just_over_the_limit_is_refused() {
    let table = |bytes: usize| format!("name,size\n{},1\nb,1\n", "a".repeat(bytes));
    Sandbox::holding("a.csv", table(1_100_000)).run("scan a.csv").exits(1, &["limit of 1 MiB"]);
    Sandbox::holding("a.csv", table(1_000_000)).ok("scan a.csv");
}
