//! Timing commands, and judging the figures.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

/// Each time is the median of this many runs.
const RUNS: usize = 5;
/// Work within the process takes only milliseconds, so it needs more runs to steady it.
const SHORT_RUNS: usize = 15;

pub struct Bench {
    folder: TempDir,
    pub is_smoke: bool,
    pub misses: usize,
}

pub struct Usage {
    pub seconds: f64,
    pub megabytes: f64,
    pub output: String,
}

impl Bench {
    pub fn new(is_smoke: bool) -> Result<Self> {
        Ok(Self { folder: TempDir::new()?, is_smoke, misses: 0 })
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn scaled(&self, count: usize) -> usize {
        if self.is_smoke { count.div_ceil(1000) } else { count }
    }

    /// Runs a shell command in the scratch folder, where `$MIXTAPE` is the program.
    pub fn shell(&self, script: &str) -> Result<Usage> {
        let start = Instant::now();
        let run = Command::new("time")
            .args(["-f", "%M", "sh", "-c", script])
            .current_dir(self.folder())
            .env("MIXTAPE", program()?)
            .env("XDG_CACHE_HOME", self.folder().join("cache"))
            .output()
            .context("GNU time is needed to measure memory")?;
        let seconds = start.elapsed().as_secs_f64();
        let messages = String::from_utf8_lossy(&run.stderr);
        ensure!(run.status.success(), "`{script}` failed: {messages}");
        let kibibytes: f64 = messages.lines().last().unwrap_or_default().parse()?;
        Ok(Usage {
            seconds,
            megabytes: kibibytes * 1024.0 / 1e6,
            output: String::from_utf8(run.stdout)?,
        })
    }

    /// Times commands by turns, so that a busy moment hits them alike. `reset` runs before each.
    pub fn race<const N: usize>(&self, reset: &str, scripts: [&str; N]) -> Result<[Usage; N]> {
        let mut runs = scripts.map(|_| Vec::new());
        for _ in 0..if self.is_smoke { 1 } else { RUNS } {
            for (script, runs) in scripts.iter().zip(&mut runs) {
                self.shell(reset)?;
                runs.push(self.shell(script)?);
            }
        }
        Ok(runs.map(|mut runs| {
            runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
            runs.swap_remove(runs.len() / 2)
        }))
    }

    pub fn ratio(&mut self, what: &str, seconds: f64, base: f64, most: f64) {
        self.judge(&format!("{what}: {seconds:.3} s / {base:.3} s"), seconds / base, most, "times");
    }

    pub fn memory(&mut self, what: &str, usage: &Usage, most: f64) {
        self.judge(&format!("{what}: memory"), usage.megabytes, most, "MB");
    }

    pub fn judge(&mut self, what: &str, value: f64, most: f64, unit: &str) {
        let is_miss = value > most && !self.is_smoke;
        self.misses += usize::from(is_miss);
        let verdict = if self.is_smoke {
            "-"
        } else if is_miss {
            "MISS"
        } else {
            "ok"
        };
        println!("{verdict:<5}{what} = {value:.2} {unit} (at most {most})");
    }
}

/// The median time of `work` for each of two inputs, taken by turns.
pub fn race_in_process<T>(inputs: &[T; 2], mut work: impl FnMut(&T)) -> [f64; 2] {
    let mut times = [[0.0; SHORT_RUNS]; 2];
    for run in 0..SHORT_RUNS {
        for (input, times) in inputs.iter().zip(&mut times) {
            let start = Instant::now();
            work(input);
            times[run] = start.elapsed().as_secs_f64();
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[SHORT_RUNS / 2]
    })
}

/// Cargo puts examples one folder below the program.
fn program() -> Result<PathBuf> {
    let example = std::env::current_exe()?;
    let program = example.ancestors().nth(2).map(|folder| folder.join("mixtape"));
    program.filter(|path| path.exists()).context("run `cargo build --release` first")
}
