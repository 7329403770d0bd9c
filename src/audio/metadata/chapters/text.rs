//! Chapters in free-form tags: `CHAPTER001` of Vorbis comments, and OverDrive's `MediaMarkers`.

use super::{Chapter, MAX_CHAPTERS, TaggedChapters};

/// Takes the tag if it is about chapters. Its name is folded.
pub fn add_named(found: &mut TaggedChapters, name: &str, value: &str) -> Option<()> {
    if name == "overdrivemediamarkers" {
        markers(value).for_each(|chapter| found.add(chapter));
        return Some(());
    }
    let number = name.strip_prefix("chapter")?;
    if found.times.len().max(found.titles.len()) < MAX_CHAPTERS {
        match number.strip_suffix("name") {
            Some(number) => found.titles.push((number.parse().ok()?, value.to_owned())),
            None => found.times.push((number.parse().ok()?, millis(value)?)),
        }
    }
    Some(())
}

/// The markers look like XML, but their names often have a bare `&`.
fn markers(text: &str) -> impl Iterator<Item = Chapter> {
    text.split("<Marker>").skip(1).filter_map(|marker| {
        let name = element(marker, "Name").unwrap_or_default();
        let name = quick_xml::escape::unescape(name).unwrap_or(name.into());
        Some(Chapter::new(millis(element(marker, "Time")?)?, &name))
    })
}

fn element<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    Some(text.split_once(&format!("<{name}>"))?.1.split_once(&format!("</{name}>"))?.0)
}

/// `1:02:03.500`, `62:03.500` or `3723.5`
fn millis(time: &str) -> Option<u64> {
    let mut parts = time.trim().split(':').map(|part| part.replace(',', ".").parse::<f64>().ok());
    let seconds = parts.try_fold(0.0, |sum, part| Some(60.0 * sum + part?))?;
    (seconds.is_finite() && seconds >= 0.0).then(|| (1000.0 * seconds).round() as u64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_and_markers_give_times_and_titles() {
        let mut found = TaggedChapters::default();
        let markers = "<Markers><Marker><Name>Q &amp; A</Name><Time>62:03.500</Time></Marker>\
                       <Marker><Name>R & B</Name><Time>1:10:00</Time></Marker></Markers>";
        for (name, value) in [
            ("overdrivemediamarkers", markers),
            ("chapter001name", "Dawn"),
            ("chapter001", "00:00:01.250"),
            ("chapter002", "soon"),
        ] {
            add_named(&mut found, name, value);
        }
        let expected = [(3_723_500, "Q & A"), (4_200_000, "R & B"), (1250, "Dawn")];
        assert_eq!(found.finish(), expected.map(|(millis, title)| Chapter::new(millis, title)));
    }
}
