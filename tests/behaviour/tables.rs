//! Tables as people save them give the same tracks as a clean one, or a message with the cause.

use crate::support::json::{column, discs, rows};
use crate::support::{Sandbox, utf16};

const CLEAN: &str = "title,artist,album,bytes,seconds\n\
                     Café crème,Gulls,Été à la mer,4200000,225.5\n\
                     Déjà vu,Terns,Shore,15000000,3246\n";

fn with_table(content: impl AsRef<[u8]>) -> Sandbox {
    Sandbox::holding("table.csv", content)
}

fn read(content: impl AsRef<[u8]>) -> Vec<String> {
    rows(&with_table(content).scan("table.csv"), "title artist album group bytes seconds")
}

/// The one column of a music catalogue, as it is read.
#[track_caller]
fn cells(header: &str, cells: &[&str], field: &str) -> Vec<String> {
    let rows: String = cells.iter().map(|cell| format!("Gulls;{cell}\n")).collect();
    column(&with_table(format!("artist;{header}\n{rows}")).scan("table.csv"), field)
}

#[test]
fn the_clean_table_is_read_as_written() {
    let expected = [
        "Café crème|Gulls|Été à la mer|Gulls - Été à la mer|4200000|225.5",
        "Déjà vu|Terns|Shore|Terns - Shore|15000000|3246",
    ];
    assert_eq!(read(CLEAN), expected);
}

#[test]
fn encodings_make_no_difference() {
    let big_endian: Vec<u8> =
        format!("\u{feff}{CLEAN}").encode_utf16().flat_map(u16::to_be_bytes).collect();
    let western = encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned();
    for content in [format!("\u{feff}{CLEAN}").into(), utf16(CLEAN), big_endian, western] {
        assert_eq!(read(content), read(CLEAN));
    }
    for (encoding, title) in [
        (encoding_rs::SHIFT_JIS, "夜明けの海をわたる鳥のうた"),
        (encoding_rs::WINDOWS_1252, "Manhãs de verão"),
        (encoding_rs::WINDOWS_1252, "Irmãs: Canções no Acústico"),
        (encoding_rs::WINDOWS_1250, "Piosenki o miłości"),
        (encoding_rs::WINDOWS_1250, "Příliš krátké písně"),
        (encoding_rs::WINDOWS_1251, "Песня о море и чайках"),
    ] {
        let table = format!("title,seconds\n{title},1");
        assert_eq!(read(encoding.encode(&table).0), read(&table));
    }
}

#[test]
fn a_guessed_encoding_is_named_and_can_be_overruled() {
    let sandbox = with_table(b"title,seconds\nCaf\x8e,1");
    sandbox.run("scan table.csv").exits(0, &["was read as", "--encoding"]);
    assert_eq!(column(&sandbox.scan("table.csv --encoding macintosh"), "title"), ["Café"]);
}

#[test]
fn the_shape_of_the_file_makes_no_difference() {
    let (header, body) = CLEAN.split_once('\n').unwrap();
    for content in [
        CLEAN.replace(',', ";").replace('.', ","),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', ", "),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', ",,\n,,,,\n\n"),
        format!("My music, by album\n\n{CLEAN}"),
        format!("sep=,\n{CLEAN}"),
        format!("{}\n{body}", header.to_uppercase()),
        format!("Track Name,Artist Name,Album Title,File Size,Duration (s)\n{body}"),
        format!("{CLEAN}{header}\n"),
        format!("```csv\n{CLEAN}```\n"),
        format!("{header},notes\n,,,-,-,bought in May\n{body}"),
        format!("{CLEAN},,,19200000,3471.5\n"),
        CLEAN.replace("3246", "３２４６"),
        format!("{CLEAN}Total,,,19200000,3471.5\n"),
    ] {
        assert_eq!(read(&content), read(CLEAN), "{content}");
    }
}

#[test]
fn sizes_may_have_separators_and_units() {
    let sizes = ["4200000", "4,200,000", "4.200.000", "4 200 000", "4'200'000", "4.2E+06"];
    assert_eq!(cells("bytes", &sizes, "bytes"), ["4200000"; 6]);
    assert_eq!(
        cells("size", &["4,2 MB", "4200 kB", "4MiB"], "bytes"),
        ["4200000", "4200000", "4194304"]
    );
    assert_eq!(cells("Size (MB)", &["4,2", "1.234,5"], "bytes"), ["4200000", "1234500000"]);
}

#[test]
fn durations_may_be_clocks_or_have_units() {
    let times = ["3:45", "03:45", "0:03:45", "225 s", "3m 45s", "3,75 min", "12:03:45 AM"];
    assert_eq!(cells("length", &times, "seconds"), ["225"; 7]);
    assert_eq!(cells("Duration (ms)", &["225500"], "seconds"), ["225.5"]);
    assert_eq!(cells("length", &["1:02:00", "3:45", "n/a"], "seconds"), ["3720", "225", ""]);
}

#[test]
fn minutes_that_a_spreadsheet_took_for_hours_are_minutes() {
    assert_eq!(cells("length", &["3:45", "54:06:00"], "seconds"), ["225", "3246"]);
    assert_eq!(cells("length", &["03:45:00", "04:10:00"], "seconds"), ["225", "250"]);
}

#[test]
fn an_ambiguous_number_is_settled_by_its_column_or_named() {
    let sizes = |table: &str, flags: &str| {
        column(&with_table(table).scan(&format!("table.csv {flags}")), "size")
    };
    assert_eq!(sizes("name;size\na;1,234\nb;0,5", ""), ["1.234", "0.5"]);
    assert_eq!(sizes("name;size\na;1,234\nb;０，５", ""), ["1.234", "0.5"]);
    assert_eq!(sizes("name;size\na;1,234\nb;1,000,000", ""), ["1234", "1000000"]);
    assert_eq!(sizes("name;size\na;1,234", "--decimal-mark ."), ["1234"]);
    let parts = ["line 2", "could be 1.234 or 1234", "--decimal-mark"];
    with_table("name;size\na;1,234").run("scan table.csv").exits(1, &parts);
}

#[test]
fn a_bad_table_gets_one_message_with_its_file_line_and_cause() {
    for (table, message) in [
        (
            "name,size\na,1\n\nb,big",
            "table.csv, line 4: \"big\" in the column \"size\" is not a size",
        ),
        ("name,size\r\na,-1", "table.csv, line 2: \"-1\" in the column \"size\" is negative"),
        ("name,size\na,1e999", "line 2: \"1e999\" in the column \"size\" is not a size"),
        ("name,size\na,10⁶", "line 2: \"10⁶\" in the column \"size\" is not a size"),
        ("name,length\na,3:75", "line 2: \"3:75\" in the column \"length\" is not a duration"),
        ("name,size\na, b,1", "line 2: the row has 3 cells and the header 2"),
        ("name,size\n\"a,1\nb,2", "line 2: a quotation mark opens a cell"),
        ("name,size,size\na,1,2", "line 1: two columns are called \"size\""),
        ("a,x,1\nb,y,2", "table.csv: no header row with known columns"),
        ("name,size\n", "no tracks found in table.csv"),
        ("PK\x03\x04\x14\0\0\0\x08\0", "table.csv: this is a workbook or an archive"),
    ] {
        let run = with_table(table).run("pack table.csv --capacity 9").exits(1, &[message]);
        assert_eq!((run.err.lines().count(), run.out.as_str()), (1, ""));
    }
}

#[test]
fn json_from_other_tools_may_have_a_point_in_whole_numbers() {
    assert_eq!(read(r#"[{"title": "a", "bytes": 5000.0, "seconds": 2e1}]"#), ["a||||5000|20"]);
}

#[test]
fn decimals_are_exact() {
    let sandbox = with_table("name,group,size\na,,0.1\nb,,0.1\nc,,0.1");
    let plan = sandbox.json("pack table.csv --capacity 0.3");
    assert_eq!(column(discs(&plan), "used"), ["0.3"]);
    assert_eq!(discs(&sandbox.json("pack table.csv --capacity 0.299999999999")).len(), 2);
}

#[test]
fn a_title_that_looks_like_a_formula_stays_text() {
    let titles = ["=1+1", "+44", "-ish", "@home", "'=quoted", "'Til Dawn"];
    let tracks = titles.map(|title| serde_json::json!({"title": title, "seconds": 1}));
    let sandbox = with_table(serde_json::json!({ "tracks": tracks }).to_string());
    let table = sandbox.ok("scan table.csv");
    let written: Vec<_> = table.lines().skip(1).map(|row| row.split(',').nth(1).unwrap()).collect();
    assert_eq!(written, ["'=1+1", "'+44", "'-ish", "'@home", "''=quoted", "'Til Dawn"]);
    assert_eq!(column(&with_table(table).scan("table.csv"), "title"), titles);
}
