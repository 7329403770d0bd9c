//! Random histories of a library: files come, go, move and change, while discs are added.

use std::collections::BTreeMap;
use std::fs;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::Value;

use crate::support::audio::recording;
use crate::support::json::{column, discs, list, rows, tracks};
use crate::support::{Sandbox, cases};

#[derive(Debug, Clone)]
enum Event {
    Add,
    Delete(Index),
    Move(Index),
    Retag(Index),
    /// Other music takes the place of a file.
    Replace(Index),
    Pack,
}

/// The library as the test knows it. Each recording has a number, which its length gives away.
struct History {
    sandbox: Sandbox,
    recordings: BTreeMap<String, usize>,
    next_number: usize,
    plan: Option<Value>,
}

impl History {
    fn record(&mut self, path: String) {
        self.next_number += 1;
        self.write(&path, self.next_number, "Song");
        self.recordings.insert(path, self.next_number);
    }

    fn write(&self, path: &str, number: usize, word: &str) {
        let album = format!("Album {} x", number % 3);
        self.sandbox.write(path, recording(number, "Gulls", &album, &format!("{word} {number}")));
    }

    fn pick(&self, index: Index) -> (String, usize) {
        let (path, number) =
            self.recordings.iter().nth(index.index(self.recordings.len())).unwrap();
        (path.clone(), *number)
    }

    fn apply(&mut self, step: usize, event: Event) {
        match event {
            Event::Add => self.record(format!("music/{step}.mp3")),
            Event::Delete(_) if self.recordings.len() == 1 => {}
            Event::Delete(index) => {
                let (path, _) = self.pick(index);
                fs::remove_file(self.sandbox.path(&path)).unwrap();
                self.recordings.remove(&path);
            }
            Event::Move(index) => {
                let (path, number) = self.pick(index);
                let target = format!("music/moved-{step}.mp3");
                fs::rename(self.sandbox.path(&path), self.sandbox.path(&target)).unwrap();
                self.recordings.remove(&path);
                self.recordings.insert(target, number);
            }
            Event::Retag(index) => {
                let (path, number) = self.pick(index);
                self.write(&path, number, "A better title for song");
            }
            Event::Replace(index) => self.record(self.pick(index).0),
            Event::Pack => self.pack(),
        }
    }

    fn pack(&mut self) {
        let keep = if self.plan.is_some() { "--keep mixtapes/plan.json" } else { "" };
        self.sandbox.ok(&format!("pack music --no-cache {keep}"));
        let plan = self.sandbox.plan();

        let number = |title: &String| title.rsplit(' ').next().unwrap().parse().unwrap();
        let mut packed: Vec<usize> = column(&tracks(&plan), "title").iter().map(number).collect();
        packed.sort_unstable();
        assert!(packed.windows(2).all(|pair| pair[0] != pair[1]), "packed twice: {packed:?}");
        assert!(self.recordings.values().all(|number| packed.contains(number)), "lost: {packed:?}");

        let contents = |disc: &Value| rows(list(&disc["tracks"]), "title album bytes size");
        for (old, new) in self.plan.iter().flat_map(discs).zip(discs(&plan)) {
            assert_eq!((&old["number"], contents(old)), (&new["number"], contents(new)));
        }
        self.plan = Some(plan);
        self.export();
    }

    /// Kept discs may have lost files, so what is exported is a new plan of today's library.
    fn export(&self) {
        self.sandbox.ok("pack music --no-cache --out today");
        let _ = fs::remove_dir_all(self.sandbox.path("fresh"));
        let [reused, fresh] = ["stick", "fresh"].map(|out| {
            self.sandbox.ok(&format!("export today/plan.json --as folder --out {out} --yes"));
            let content = |name: String| (self.sandbox.read(format!("{out}/{name}")), name);
            self.sandbox.files(out).into_iter().map(content).collect::<Vec<_>>()
        });
        assert!(reused == fresh);
    }
}

fn events() -> impl Strategy<Value = Vec<Event>> {
    let event = prop_oneof![
        3 => Just(Event::Add),
        1 => any::<Index>().prop_map(Event::Delete),
        2 => any::<Index>().prop_map(Event::Move),
        2 => any::<Index>().prop_map(Event::Retag),
        2 => any::<Index>().prop_map(Event::Replace),
        3 => Just(Event::Pack),
    ];
    vec(event, 5..25)
}

proptest! {
    #![proptest_config(cases(25))]

    #[test]
    fn no_song_is_lost_or_doubled_and_kept_discs_stay(events in events()) {
        let mut history = History {
            sandbox: Sandbox::new(),
            recordings: BTreeMap::new(),
            next_number: 0,
            plan: None,
        };
        history.record("music/first.mp3".into());
        for (step, event) in events.into_iter().chain([Event::Pack]).enumerate() {
            history.apply(step, event);
        }
    }
}
