//! Numbers as people read them.

/// `1,234,567`
pub fn number(value: usize) -> String {
    let digits = value.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// `1 disc`, `2 discs`
pub fn count(value: usize, noun: &str) -> String {
    format!("{} {noun}{}", number(value), if value == 1 { "" } else { "s" })
}

/// Tracks are on a disc, but items are in a bin.
pub fn on_or_in(container: &str) -> &'static str {
    if matches!(container, "bin" | "playlist" | "selection") { "in" } else { "on" }
}

/// `5.5 MB`, in decimal units.
pub fn bytes(value: u64) -> String {
    let units = [(1e12, "TB"), (1e9, "GB"), (1e6, "MB"), (1e3, "kB")];
    match units.into_iter().find(|&(size, _)| value as f64 >= size * 0.99995) {
        Some((size, unit)) => format!("{:.1} {unit}", value as f64 / size),
        None => count(value as usize, "byte"),
    }
}

/// `3:45` or `1:02:03`
pub fn clock(millis: u64) -> String {
    let seconds = millis.saturating_add(500) / 1000;
    match (seconds / 3600, seconds / 60 % 60, seconds % 60) {
        (0, minutes, seconds) => format!("{minutes}:{seconds:02}"),
        (hours, minutes, seconds) => format!("{hours}:{minutes:02}:{seconds:02}"),
    }
}

/// `99.9%`, rounded down so that only a full disc shows as 100%.
pub fn percent(share: f64) -> String {
    format!("{:.1}%", (share * 1000.0 + 1e-9).floor() / 10.0)
}

/// `number` with as many leading zeros as make it sort among `highest` others.
pub fn padded(number: usize, highest: usize, min_digits: usize) -> String {
    let width = min_digits.max(highest.checked_ilog10().unwrap_or(0) as usize + 1);
    format!("{number:0width$}")
}

/// The first few `names`, and how many more there are.
pub fn some_of(names: &[String]) -> String {
    const SHOWN: usize = 5;
    match names.split_at_checked(SHOWN) {
        Some((shown, more @ [_, ..])) => {
            format!("{} and {} more", shown.join(", "), number(more.len()))
        }
        _ => names.join(", "),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_people_write_them() {
        assert_eq!(count(1234, "disc"), "1,234 discs");
        assert_eq!(bytes(999_990), "1.0 MB");
        assert_eq!(clock(3_723_000), "1:02:03");
        assert_eq!(percent(0.9999), "99.9%");
    }
}
