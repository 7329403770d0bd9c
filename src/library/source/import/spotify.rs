//! The items of a playlist in Spotify's download that are not songs of its catalogue.

use percent_encoding::percent_decode_str;
use serde_json::Value;

use super::json_items::Object;

/// Takes a user's own file or a podcast episode out of `item`, and returns it under a table's names.
pub fn take_other_item(item: &mut Object) -> Vec<(&'static str, String)> {
    let mut take = |key: &str, telling_key: &str| {
        let value: Value = serde_json::from_str(item.get(key)?.get()).ok()?;
        value.get(telling_key)?;
        item.remove(key);
        Some(value)
    };
    let mut texts = match take("localTrack", "uri") {
        Some(file) => local_file(file["uri"].as_str().unwrap_or_default()),
        None => take("episode", "episodeName").map(|it| episode(&it)).unwrap_or_default(),
    };
    texts.retain(|(_, text)| !text.is_empty());
    texts
}

/// From `spotify:local:Artist:Album:Title:seconds`, where `+` is a space.
fn local_file(uri: &str) -> Vec<(&'static str, String)> {
    let Some(rest) = uri.strip_prefix("spotify:local:") else { return Vec::new() };
    // A title may have colons of its own, so the length is taken from the end.
    let (names, seconds) = rest.rsplit_once(':').unwrap_or((rest, ""));
    let seconds = Some(seconds).filter(|it| it.parse().is_ok_and(|seconds: u32| seconds > 0));
    let parts = names.splitn(3, ':').chain(["", ""]).take(3).chain(seconds);
    let decoded =
        parts.map(|part| percent_decode_str(&part.replace('+', " ")).decode_utf8_lossy().into());
    ["artistName", "albumName", "trackName", "seconds"].into_iter().zip(decoded).collect()
}

fn episode(episode: &Value) -> Vec<(&'static str, String)> {
    let text = |key: &str| episode[key].as_str().unwrap_or_default().to_owned();
    vec![("trackName", text("episodeName")), ("artistName", text("showName"))]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_address_of_a_local_file_holds_its_tags() {
        let texts = |uri| local_file(uri).into_iter().map(|(_, text)| text).collect::<Vec<_>>();
        assert_eq!(
            texts("spotify:local:Bj%C3%B6rn+Tern::Dusk%3A+1%2B1:215"),
            ["Björn Tern", "", "Dusk: 1+1", "215"]
        );
        assert_eq!(texts("spotify:local:A:B:C:+D:"), ["A", "B", "C: D"]);
        assert!(texts("file:///dusk.mp3").is_empty());
    }
}
