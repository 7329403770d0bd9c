//! What a disc holds, and what a track costs on it.

use serde_json::Value;

use crate::support::Sandbox;
use crate::support::json::{column, discs, rows, tracks};

fn pack(table: &str, flags: &str) -> Value {
    Sandbox::holding("table.csv", table).json(&format!("pack table.csv {flags}"))
}

#[test]
fn each_name_has_its_capacity() {
    let data = |sectors: u64| format!("data|bytes|{}", sectors * 2048);
    for (flags, expected) in [
        ("", data(359_845)),
        ("--cd 650MB", data(333_000)),
        ("--cd 700mb", data(359_845)),
        ("--cd DVD", data(2_295_104)),
        ("--cd dvd-dl", data(4_171_712)),
        ("--cd bd", data(11_826_176)),
        ("--cd 200MB", data(102_400)),
        ("--cd 1.4GB", data(683_593)),
        ("--cd 74min", "audio|sectors|333000".into()),
        ("--cd 80min", "audio|sectors|359845".into()),
        ("--cd 21min", "audio|sectors|94500".into()),
        ("--capacity 8GB", "plain|bytes|8000000000".into()),
        ("--capacity 8GiB", "plain|bytes|8589934592".into()),
        ("--capacity 45min", "plain|milliseconds|2700000".into()),
        ("--capacity 12.5", "plain|units|12.5".into()),
    ] {
        let medium = pack("name,artist,bytes,seconds,size\na,b,1,1,1", flags)["medium"].take();
        assert_eq!(rows(&[medium], "kind unit capacity"), [expected], "{flags}");
    }
}

#[test]
fn an_audio_disc_has_whole_sectors_a_shortest_track_and_gaps() {
    let used = |flags| column(discs(&pack("name,seconds\na,1\nb,10.001", flags)), "used");
    assert_eq!(used("--cd 80min"), [(300 + 150 + 751).to_string()]);
    assert_eq!(used("--cd 80min --gap 0"), [(300 + 751).to_string()]);
    assert_eq!(used("--capacity 45min"), ["11001"]);
}

#[test]
fn an_audio_disc_is_filled_to_its_last_sector_and_no_further() {
    let count =
        |seconds| discs(&pack(&format!("name,seconds\na,2219\nb,{seconds}"), "--cd 74min")).len();
    assert_eq!((count("2219"), count("2219.001")), (1, 2));
    assert_eq!(tracks(&pack("name,seconds\na,4440\nb,4440.001", "--cd 74min")).len(), 1);
}

#[test]
fn an_audio_disc_has_at_most_99_tracks() {
    let count =
        |tracks| discs(&pack(&format!("seconds\n{}", "5\n".repeat(tracks)), "--cd 80min")).len();
    assert_eq!((count(99), count(100)), (1, 2));
}

#[test]
fn bytes_that_add_up_to_a_data_disc_do_not_fit_it() {
    let halves = "name,bytes\na,340992000\nb,340992000";
    assert_eq!(discs(&pack(halves, "--cd 650MB")).len(), 2);
    assert_eq!(discs(&pack(halves, "--capacity 681984000B")).len(), 1);
}

/// Sizes this fine and this large do not fit the solver's integers, so they are rounded.
#[test]
fn rounded_sizes_never_overfill_a_bin_or_prove_too_much() {
    let pack = |last: &str| {
        let table = format!("name,size\na,500000.000000000000000001\nb,{last}");
        let plan = Sandbox::holding("t.csv", table).json("pack t.csv --capacity 1000000");
        crate::support::json::rows(&[plan], "lower_bound optimal").concat()
    };
    assert_eq!(pack("499999"), "1|true");
    assert_eq!(pack("500001"), "2|true");
    // One of these fits exactly and one does not. Rounding hides which, so nothing is claimed.
    assert_eq!(pack("499999.999999999999999999"), "1|false");
    assert_eq!(pack("500000"), "1|false");
}
