//! Random months of a stick and of burned discs, judged by the files and not by `verify`.

use std::collections::BTreeSet;
use std::fs;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::months::burn;
use crate::support::audio::recording;
use crate::support::json::{discs, titles_by_disc};
use crate::support::tools::lacks;
use crate::support::{Run, Sandbox, cases};

#[derive(Debug, Clone, Copy)]
enum Event {
    NewSong,
    /// The folder of one source is empty until this happens again.
    ToggleDrive,
    Edit(&'static str),
    Pack,
    /// Exports onto the stick, or burns the next disc.
    Make,
}

const EDITS: &[&str] = &["--move 2 --to 1", "--drop 1", "--drop 2 --refill", "--undo"];
const SOURCES: [&str; 2] = ["inner", "outer"];

fn events() -> impl Strategy<Value = Vec<Event>> {
    let others = select(
        &[Event::NewSong, Event::ToggleDrive, Event::Pack, Event::Pack, Event::Make, Event::Make][..],
    );
    vec(prop_oneof![3 => others, 1 => select(EDITS).prop_map(Event::Edit)], 8..20)
}

struct House {
    sandbox: Sandbox,
    songs: usize,
}

impl House {
    fn new() -> Self {
        let mut house = Self { sandbox: Sandbox::new(), songs: 0 };
        (0..10).for_each(|_| house.add_song());
        house.sandbox.write("Best.m3u", "inner/0.mp3\ninner/4.mp3\n");
        house
    }

    fn add_song(&mut self) {
        let (song, folder) =
            (self.songs, if self.songs < 10 { SOURCES[self.songs / 5] } else { "inner" });
        let file =
            recording(song, "Gulls", &format!("Album {} x", song / 3), &format!("s{song:02}x"));
        self.sandbox.write(format!("{folder}/{song}.mp3"), file);
        self.songs += 1;
    }

    /// Runs a command that may be refused, though never as wrong usage or as a bug.
    fn attempt(&self, command: &str) -> Run {
        let run = self.sandbox.run(command);
        assert!(
            matches!(run.status, Some(0 | 1)) && !run.err.contains("bug"),
            "{command}: {run:?}"
        );
        run
    }

    /// Returns false for the event that makes discs, which is left to the caller.
    fn live_through(&mut self, event: Event, disc: usize) -> bool {
        let [outer, away] = ["outer", "away"].map(|folder| self.sandbox.path(folder));
        match event {
            Event::NewSong => self.add_song(),
            Event::ToggleDrive if away.exists() => {
                fs::remove_dir(&outer).and_then(|()| fs::rename(away, outer)).unwrap()
            }
            Event::ToggleDrive => {
                fs::rename(&outer, away).and_then(|()| fs::create_dir(outer)).unwrap()
            }
            Event::Edit("--undo") => _ = self.attempt("edit --undo"),
            Event::Edit(change) => _ = self.attempt(&format!("edit --disc {disc} {change}")),
            Event::Pack => _ = self.sandbox.ok("pack --keep"),
            Event::Make => return false,
        }
        true
    }

    fn last_disc(&self) -> usize {
        discs(&self.sandbox.plan()).last().unwrap()["number"].as_u64().unwrap() as usize
    }

    fn songs_in(&self, folder: &str) -> Vec<Vec<u8>> {
        let songs = self.sandbox.files(folder).into_iter().filter(|name| name.ends_with(".mp3"));
        songs.map(|name| self.sandbox.read(format!("{folder}/{name}"))).collect()
    }

    /// The stick has the last selection in its order, and its playlists name files that are there.
    fn assert_stick_is_the_plan(&self) {
        let files = self.sandbox.files("stick");
        let mut planned = titles_by_disc(&self.sandbox.plan()).pop().unwrap();
        let songs = files.iter().filter_map(|name| name.strip_suffix(".mp3"));
        let mut found: Vec<&str> = songs.map(|name| &name[name.len() - 4..]).collect();
        if self.sandbox.plan()["rules"]["whole_albums"] == true
            || files.iter().any(|name| name.contains("Album"))
        {
            planned.sort();
            found.sort_unstable();
        }
        assert_eq!(found, planned);
        for playlist in files.iter().filter(|name| name.ends_with(".m3u8")) {
            let file = self.sandbox.path("stick").join(playlist);
            let text = fs::read_to_string(&file).unwrap();
            assert!(
                text.lines()
                    .all(|line| line.starts_with('#') || file.with_file_name(line).is_file()),
                "{text}"
            );
        }
    }
}

proptest! {
    #![proptest_config(cases(30))]

    #[test]
    fn a_stick_follows_its_plan_and_never_loses_a_last_copy(
        flags in select(&["--stick 1GB", "--stick 700kB --name Car", "--stick 900kB --whole-albums"][..]),
        events in events(),
    ) {
        let mut house = House::new();
        house.sandbox.ok(&format!("pack Best.m3u inner outer {flags}"));
        for event in [Event::Make].into_iter().chain(events) {
            if house.live_through(event, house.last_disc()) {
                continue;
            }
            let before = house.songs_in("stick");
            if house.attempt("export --as folder --out stick").status == Some(0) {
                house.assert_stick_is_the_plan();
            } else {
                prop_assert!(house.sandbox.path("away").exists(), "a script was refused with every original there");
            }
            let reachable = ["stick", "inner", "outer"].map(|folder| house.songs_in(folder)).concat();
            prop_assert!(before.iter().all(|song| reachable.contains(song)), "a last copy has gone");
        }
    }

    #[test]
    fn burned_discs_stay_as_they_are_and_no_song_is_burned_twice(
        flags in select(&["", "--discs 1 --max-tracks 3 --rotate"][..]),
        events in events(),
    ) {
        if lacks(&["xorriso"]) {
            return Ok(());
        }
        let mut house = House::new();
        house.sandbox.ok(&format!("pack inner outer --keep mixtapes {flags}"));
        let mut burned: Vec<(usize, Vec<String>)> = Vec::new();
        for event in events {
            let last = house.last_disc();
            let is_open = burned.iter().all(|(disc, _)| *disc != last);
            // Naming a burned disc would be the user's wish to change it.
            let is_skipped = !is_open && matches!(event, Event::Edit(_) | Event::Make);
            if !is_skipped && !house.live_through(event, last) && !house.sandbox.path("away").exists() {
                burn(&house.sandbox, "mixtapes", last);
                burned.push((last, titles_by_disc(&house.sandbox.plan()).pop().unwrap()));
            }
            for (disc, titles) in &burned {
                let shown = house.sandbox.ok(&format!("show --disc {disc}"));
                prop_assert!(shown.contains(", burned") && titles.iter().all(|title| shown.contains(title)), "{shown}");
            }
        }
        let all: Vec<&String> = burned.iter().flat_map(|(_, titles)| titles).collect();
        prop_assert_eq!(all.iter().collect::<BTreeSet<_>>().len(), all.len());
    }
}
