//! What is printed for one disc: a booklet and a tray card for a jewel case, or a J-card for a cassette.
//! On a screen the same elements are a card with the track list.

use maud::{Markup, html};

use crate::medium::layout;
use crate::model::{Side, are_of_one_album};
use crate::util::human;
use crate::util::human::count;
use crate::util::text::one_line;
use crate::{Disc, Plan, Track};

/// A panel holds this many lines at 7.5 pt.
const LINES_PER_COLUMN: usize = 32;
/// A longer list has two columns, or it would make a booklet too thick for its case.
const MAX_TRACKS_IN_ONE_COLUMN: usize = 9 * LINES_PER_COLUMN;
/// The tray card of a disc with more tracks names the artists.
const MAX_TRACKS_ON_TRAY: usize = 30;
const MAX_ARTISTS_ON_TRAY: usize = 60;
/// A J-card's panel holds 40 lines, and a side with more has two columns.
const MAX_TRACKS_PER_PANEL: usize = 40;
/// A front without pictures names this many artists.
const MAX_ARTISTS: usize = 6;

pub struct Insert<'a> {
    pub plan: &'a Plan,
    pub disc: &'a Disc,
    /// The numbers of the pictures for its front.
    pub pictures: Vec<usize>,
}

impl Insert<'_> {
    pub fn markup(&self) -> Markup {
        let number = self.disc.number;
        let hue = crc32fast::hash(self.title().as_bytes()) % 360;
        html! {
            section id={ "disc-" (number) } data-number=(number) style={ "--hue:" (hue) } {
                @if self.plan.medium.has_two_sides() { (self.j_card()) } @else { (self.sheets()) }
                @if self.plan.medium.disc_format().is_some() { (self.tray_card()) }
            }
        }
    }

    fn title(&self) -> String {
        let title = self.plan.names_on(self.disc).title;
        one_line(&title.unwrap_or_else(|| self.plan.label_of(self.disc))).into_owned()
    }

    /// Where a disc has several whole albums, a line for each.
    fn album_lines(&self) -> Option<Vec<Line>> {
        let mut number = 1;
        let lines = self.disc.tracks.chunk_by(are_of_one_album).map(|album| {
            let line = Line::of_album(album, number);
            // An audio CD numbers its tracks, and a disc of files has a folder for each album.
            number += if self.plan.medium.has_gaps() { album.len() } else { 1 };
            line
        });
        let lines: Vec<Line> = self.plan.rules.whole_albums.then(|| lines.collect())?;
        (lines.len() > 1).then_some(lines)
    }

    /// What the title leaves unsaid.
    fn subtitle(&self) -> String {
        let theme = self.disc.theme.clone().filter(|_| self.plan.title.is_some());
        let millis = total_millis(&self.disc.tracks).filter(|_| !self.plan.medium.has_gaps());
        let length = millis.map_or_else(|| self.plan.medium.describe(self.disc.used), human::clock);
        let artist = self.plan.names_on(self.disc).artist;
        let parts = [artist, theme, Some(count(self.disc.tracks.len(), "track")), Some(length)];
        one_line(&parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")).into_owned()
    }

    fn front(&self) -> Markup {
        let title = self.title();
        let size = match title.chars().count() {
            ..=14 => "short",
            15..=40 => "medium",
            _ => "long",
        };
        html! {
            div class={ "front pictures-" (self.pictures.len()) } {
                div.art { @for picture in &self.pictures { span class={ "art-" (picture) } {} } }
                div.band {
                    bdi class={ "name " (size) } { (title) }
                    bdi.about { (self.subtitle()) }
                    @if self.pictures.is_empty() { bdi.cast { (self.artists(MAX_ARTISTS)) } }
                }
            }
        }
    }

    fn artists(&self, most: usize) -> String {
        let mut artists: Vec<&str> = Vec::new();
        for artist in self.disc.tracks.iter().filter_map(Track::performer) {
            if artists.len() <= most && !artists.contains(&artist) {
                artists.push(artist);
            }
        }
        if let Some(one_too_many) = artists.get_mut(most) {
            *one_too_many = "and more";
        }
        one_line(&artists.join(" · ")).into_owned()
    }

    /// The first sheet has the front and a panel of the list, and each further sheet two panels.
    fn sheets(&self) -> Markup {
        let albums = self.album_lines().filter(|_| !self.plan.medium.has_gaps());
        let lines = albums.unwrap_or_else(|| track_lines(&self.disc.tracks));
        let columns = if lines.len() > MAX_TRACKS_IN_ONE_COLUMN { 2 } else { 1 };
        let needed = lines.len().div_ceil(columns * LINES_PER_COLUMN);
        // An odd number leaves no sheet half empty.
        let per_panel = lines.len().div_ceil(needed | 1).max(1);
        let mut panels = Vec::new();
        for lines in lines.chunks(per_panel) {
            panels.push(html! {
                div class={ "insert columns-" (columns) @if per_panel <= 14 { " roomy" } }
                    style={ "--rows:" (per_panel.div_ceil(columns)) } {
                    (self.heading())
                    (list(lines))
                }
            });
        }
        let Some((first, others)) = panels.split_first() else { return Markup::default() };
        html! {
            div.paper.booklet { (first) (self.front()) }
            @for pair in others.chunks(2) { div.paper.booklet { @for panel in pair { (panel) } } }
        }
    }

    fn heading(&self) -> Markup {
        html! { h2 { bdi { (self.title()) } " " small { (self.subtitle()) } } }
    }

    fn tray_card(&self) -> Markup {
        let lines = self.album_lines().unwrap_or_else(|| track_lines(&self.disc.tracks));
        let spine = html! { div.spine { bdi { (self.title()) } } };
        html! {
            div.paper.tray {
                (spine)
                div.back style={ "--rows:" (lines.len()) } {
                    (self.heading())
                    @if lines.len() <= MAX_TRACKS_ON_TRAY {
                        (list(&lines))
                    } @else {
                        p { (self.artists(MAX_ARTISTS_ON_TRAY)) }
                    }
                }
                (spine)
            }
        }
    }

    fn j_card(&self) -> Markup {
        let medium = &self.plan.medium;
        // Side B goes on counting, as `show` and `edit` do.
        let lines = track_lines(&self.disc.tracks);
        html! {
            div.paper.j-card {
                div.flap { bdi { (medium.name()) " · " (self.subtitle()) } }
                div.spine { bdi { (self.title()) } }
                (self.front())
                @for (side, tracks) in self.disc.sides() {
                    @let first = if side == Some(Side::B) { lines.len() - tracks.len() } else { 0 };
                    @let columns = tracks.len().div_ceil(MAX_TRACKS_PER_PANEL);
                    div class={ "insert side" @if tracks.len() <= 14 { " roomy" } }
                        style={ "--rows:" (tracks.len().div_ceil(columns)) } {
                        h2 {
                            span { span.screen-only { (self.title()) " · " } "Side " (side.map_or('?', |it| it.letter())) } " "
                            small { (medium.describe(medium.side_length(tracks))) }
                        }
                        (list(&lines[first..][..tracks.len()]))
                    }
                }
            }
        }
    }
}

/// A track or an album in a list.
struct Line {
    number: usize,
    title: String,
    artist: Option<String>,
    /// The album of a track, or how many tracks an album has.
    detail: String,
    millis: Option<u64>,
}

impl Line {
    fn of_track(track: &Track, number: usize) -> Self {
        Self {
            number,
            title: track.name().into_owned(),
            artist: track.performer().map(str::to_owned),
            detail: track
                .album()
                .or(track.group().filter(|_| !track.is_music()))
                .unwrap_or_default()
                .to_owned(),
            millis: track.millis(),
        }
    }

    fn of_album(album: &[Track], number: usize) -> Self {
        if album[0].group().is_none() {
            return Self::of_track(&album[0], number);
        }
        let [artist, title] = layout::artist_and_title(&album[0]);
        let detail = count(album.len(), "track");
        Self { number, title, artist: Some(artist), detail, millis: total_millis(album) }
    }
}

fn total_millis(tracks: &[Track]) -> Option<u64> {
    tracks.iter().try_fold(0u64, |sum, track| sum.checked_add(track.millis()?))
}

fn track_lines(tracks: &[Track]) -> Vec<Line> {
    tracks.iter().zip(1..).map(|(track, number)| Line::of_track(track, number)).collect()
}

fn list(lines: &[Line]) -> Markup {
    html! {
        ol {
            @for line in lines {
                li {
                    b { (line.number) } " "
                    span.words {
                        bdi.title { (one_line(&line.title)) } " "
                        @if let Some(artist) = &line.artist { span.artist { bdi { (one_line(artist)) } } " " }
                        bdi.album { (one_line(&line.detail)) }
                    }
                    @if let Some(millis) = line.millis { " " small { (human::clock(millis)) } }
                }
            }
        }
    }
}
