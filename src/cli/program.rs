//! A program in any language as an algorithm. It reads the instance as JSON, and prints a list
//! with each item's bin. Only the command line can name one, so a plan never runs a program.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use serde::Serialize;

use crate::error::explain;
use crate::packing::{Instance, Packer, Packing, Search, Violation};
use crate::util::interrupt::{self, StopRequest};
use crate::util::program::logged;
use crate::util::text::{clip, one_line};

/// An answer may have this many bytes for each item, and for a thousand more.
const ANSWER_BYTES_PER_ITEM: u64 = 64;

pub struct Program {
    path: PathBuf,
    name: &'static str,
    /// For each run. Searches share out the time limit, and a program cannot know its share.
    time_limit: Option<Duration>,
}

#[derive(Serialize)]
struct Question {
    capacity: u64,
    max_per_group: usize,
    max_items: Option<usize>,
    items: Vec<QuestionItem>,
}

#[derive(Serialize)]
struct QuestionItem {
    size: u64,
    group: Option<u32>,
}

impl Program {
    pub fn new(path: &Path, time_limit: Option<Duration>) -> Self {
        let name =
            one_line(&path.file_stem().unwrap_or(path.as_os_str()).to_string_lossy()).into_owned();
        // The names of algorithms last as long as the process.
        Self { path: path.to_owned(), name: name.leak(), time_limit }
    }

    /// Returns what the program prints, which is at most `limit` bytes.
    fn run(&self, question: Vec<u8>, limit: u64) -> Result<Vec<u8>, String> {
        let _deferral = interrupt::defer();
        let mut command = Command::new(&self.path);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        // In a group of its own, it can be stopped together with all that it has started.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = logged(&mut command).spawn().map_err(|cause| self.cannot_start(&cause))?;
        let answer = self.talk_to(&mut child, question, limit);
        if answer.is_err() {
            #[cfg(unix)]
            let _ = rustix::process::kill_process_group(
                rustix::process::Pid::from_child(&child),
                rustix::process::Signal::KILL,
            );
            let _ = child.kill().and_then(|()| child.wait());
        }
        answer
    }

    fn talk_to(&self, child: &mut Child, question: Vec<u8>, limit: u64) -> Result<Vec<u8>, String> {
        let (mut input, output) =
            child.stdin.take().zip(child.stdout.take()).ok_or("it has no pipes")?;
        // A program need not read all of its input.
        thread::spawn(move || input.write_all(&question));
        let reader = thread::spawn(move || {
            let mut answer = Vec::new();
            output.take(limit + 1).read_to_end(&mut answer).map(|_| answer)
        });
        let start = Instant::now();
        let wait = || match self.time_limit {
            _ if interrupt::requested() != StopRequest::None => {
                Err("it was interrupted".to_owned())
            }
            Some(limit) if start.elapsed() > limit => {
                Err(format!("it has outlasted the time limit of {} s", limit.as_secs_f64()))
            }
            _ => {
                thread::sleep(Duration::from_millis(1));
                Ok(())
            }
        };
        while !reader.is_finished() {
            wait()?;
        }
        let answer = reader.join().ok().and_then(Result::ok).ok_or("its output cannot be read")?;
        if answer.len() as u64 > limit {
            return Err(
                "it prints far more than a list of bins; use standard error for a log".into()
            );
        }
        loop {
            match child.try_wait().map_err(|cause| explain(&cause))? {
                Some(status) if status.success() => return Ok(answer),
                Some(status) => return Err(format!("it has ended with {status}")),
                None => wait()?,
            }
        }
    }

    fn cannot_start(&self, cause: &io::Error) -> String {
        let cause = match self.path.is_file() {
            true => format!(
                "{cause}; it must be executable, and a script needs a first line such as #!/usr/bin/env python3"
            ),
            false => explain(cause),
        };
        format!("cannot run {}: {cause}", self.path.display())
    }
}

impl Packer for Program {
    fn name(&self) -> &'static str {
        self.name
    }

    fn description(&self) -> &'static str {
        "your own program"
    }

    /// A failure gives no bins, which no check accepts.
    fn pack(&self, instance: &Instance, search: &Search) -> Packing {
        self.try_pack(instance, search).unwrap_or_else(|_| Packing::new(Vec::new()))
    }

    fn try_pack(&self, instance: &Instance, _: &Search) -> Result<Packing, String> {
        let question =
            serde_json::to_vec(&Question::of(instance)).map_err(|error| error.to_string())?;
        let answer = self.run(question, ANSWER_BYTES_PER_ITEM * (instance.len() as u64 + 1000))?;
        packing_from(&answer, instance.len())
    }
}

impl Question {
    fn of(instance: &Instance) -> Self {
        let (limits, scale) = (instance.limits(), instance.own_scale());
        let items = instance
            .items()
            .iter()
            .map(|item| QuestionItem { size: item.size * scale.factor, group: item.group });
        Self {
            capacity: scale.capacity,
            max_per_group: if limits.per_group == usize::MAX {
                instance.len()
            } else {
                limits.per_group
            },
            max_items: Some(limits.items).filter(|&most| most < usize::MAX),
            items: items.collect(),
        }
    }
}

fn packing_from(answer: &[u8], items: usize) -> Result<Packing, String> {
    let numbers: Vec<usize> = serde_json::from_slice(answer).map_err(|_| {
        let start = clip(String::from_utf8_lossy(answer).trim(), 40).to_owned();
        format!(
            "it must print a list of whole numbers such as [0, 1, 0], and has printed {start:?}"
        )
    })?;
    if numbers.len() != items {
        return Err(format!("its list has {} numbers for {items} items", numbers.len()));
    }
    // More bins than items would leave one empty, so a huge number needs no huge list.
    let mut bins =
        vec![Vec::new(); numbers.iter().max().map_or(0, |&highest| highest.min(items) + 1)];
    numbers.iter().enumerate().for_each(|(item, &bin)| bins[bin.min(items)].push(item));
    match bins.iter().position(Vec::is_empty) {
        Some(bin) => {
            Err(format!("{}; number the bins from 0, with none left out", Violation::Empty(bin)))
        }
        None => Ok(Packing::new(bins)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_is_a_list_with_the_bin_of_each_item() {
        assert_eq!(packing_from(b" [1, 0, 1]\n", 3).unwrap().bins, [vec![1], vec![0, 2]]);
        for (answer, cause) in [
            ("[0, 1]", "2 numbers for 3"),
            ("[0, -1, 0]", "whole numbers"),
            ("[0, 0, 99999999999]", "bin 1 is empty"),
            ("", "whole numbers"),
        ] {
            assert!(packing_from(answer.as_bytes(), 3).unwrap_err().contains(cause), "{answer}");
        }
    }
}
