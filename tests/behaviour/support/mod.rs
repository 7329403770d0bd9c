//! What the tests share: a folder to run the program in, made-up audio files, and outside judges.

pub mod audio;
pub mod json;
pub mod promises;
pub mod tools;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Output;

use assert_cmd::Command;
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use tempfile::TempDir;
use walkdir::WalkDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_mixtape");

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn fixture(name: &str) -> Vec<u8> {
    fs::read(in_project("tests/fixtures").join(name)).unwrap()
}

/// Settings for a property test that repeats. Wine is so slow to start a program that it gets fewer.
pub fn cases(cases: u32) -> Config {
    let cases = if is_under_wine() { cases.div_ceil(10) } else { cases };
    Config { cases, rng_seed: RngSeed::Fixed(2005), failure_persistence: None, ..Config::default() }
}

pub fn is_under_wine() -> bool {
    std::env::var_os("MIXTAPE_UNDER_WINE").is_some()
}

pub fn utf16(text: &str) -> Vec<u8> {
    [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect()
}

/// A temporary working directory with a scan cache of its own.
pub struct Sandbox {
    _folder: TempDir,
    root: PathBuf,
}

impl Sandbox {
    pub fn new() -> Self {
        let folder = TempDir::new().unwrap();
        Self { root: dunce::canonicalize(folder.path()).unwrap(), _folder: folder }
    }

    /// With one file.
    pub fn holding(name: &str, content: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::new();
        sandbox.write(name, content);
        sandbox
    }

    /// With a copy of one of the project's files or folders, under its own name.
    pub fn with(project_path: &str) -> Self {
        let sandbox = Self::new();
        let source = in_project(project_path);
        for entry in WalkDir::new(&source).into_iter().map(Result::unwrap) {
            if entry.file_type().is_file() {
                let name = entry.path().strip_prefix(source.parent().unwrap()).unwrap();
                let copy = sandbox.write(name, fs::read(entry.path()).unwrap());
                fs::set_permissions(copy, entry.metadata().unwrap().permissions()).unwrap();
            }
        }
        sandbox
    }

    /// With the example library in `music`, packed with these flags into `mixtapes`.
    pub fn packed(flags: &str) -> Self {
        let sandbox = Self::with("examples/music");
        sandbox.ok(&format!("pack music {flags}"));
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.root.join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    pub fn plan(&self) -> Value {
        serde_json::from_slice(&self.read("mixtapes/plan.json")).unwrap()
    }

    /// The sorted relative paths of everything under `folder` but folders and the export ledger.
    pub fn files(&self, folder: &str) -> Vec<String> {
        let top = self.path(folder);
        let entries = WalkDir::new(&top).sort_by_file_name().into_iter().flatten();
        let files = entries.filter(|entry| !entry.file_type().is_dir());
        files
            .map(|entry| {
                entry.path().strip_prefix(&top).unwrap().to_string_lossy().replace('\\', "/")
            })
            .filter(|name| name != ".mixtape-export")
            .collect()
    }

    /// Any program, set to run here.
    pub fn outside(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(&self.root)
            .env("XDG_CACHE_HOME", self.path("cache"))
            .env_remove("COLUMNS");
        command
    }

    /// mixtape on a terminal, by way of `script`. All that it prints comes on standard output.
    #[cfg(target_os = "linux")]
    pub fn at_a_terminal(&self, arguments: &str) -> Command {
        let mut script = self.outside("script");
        script.args(["-qec", &format!("\"$MIXTAPE\" {arguments}"), "/dev/null"]);
        script.env("MIXTAPE", PROGRAM);
        script
    }

    /// Runs ffmpeg, with arguments that are split at spaces, and returns what it prints.
    #[track_caller]
    pub fn ffmpeg(&self, arguments: &str) -> Vec<u8> {
        let mut ffmpeg = self.outside("ffmpeg");
        let output =
            ffmpeg.args(["-v", "error"]).args(arguments.split_whitespace()).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    /// Puts a shell script in place of a program, and returns the `PATH` that finds it first.
    #[cfg(unix)]
    pub fn stand_in(&self, program: &str, script: &str) -> String {
        use std::os::unix::fs::PermissionsExt;
        let file = self.write(format!("bin/{program}"), format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(file, fs::Permissions::from_mode(0o755)).unwrap();
        format!("{}:{}", self.path("bin").display(), std::env::var("PATH").unwrap())
    }

    /// mixtape, with arguments that are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.outside(PROGRAM);
        command.args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// The standard output of a run that must succeed.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> String {
        self.run(arguments).ok()
    }

    /// Runs each command that `text` advises, except those that need a drive or a folder to be named.
    #[track_caller]
    pub fn follow_advice(&self, text: &str) {
        let commands = text.lines().filter_map(|line| Some(line.split_once(" mixtape ")?.1));
        for command in commands.filter(|it| !it.contains(['\'', '"']) && !it.contains("SOURCE")) {
            let dry_run = if command.starts_with("burn") { " --dry-run" } else { "" };
            self.ok(&format!("{command}{dry_run}"));
        }
    }

    /// Runs the command at the end of `text` in a shell, as it is printed.
    #[cfg(unix)]
    #[track_caller]
    pub fn paste_last_command(&self, text: &str) -> String {
        let (_, command) = text.trim_end().rsplit_once(": mixtape ").expect(text);
        let script = format!("mixtape() {{ \"$0\" \"$@\"; }}; mixtape {command}");
        Run::of(self.outside("bash").args(["-c", &script, PROGRAM])).ok()
    }

    /// What a command prints with `--json`.
    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --json"))).unwrap()
    }

    /// The tracks that `scan` finds.
    #[track_caller]
    pub fn scan(&self, arguments: &str) -> Vec<Value> {
        json::list(&self.json(&format!("scan {arguments}"))["tracks"]).to_vec()
    }
}

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let Output { status, stdout, stderr } = command.output().unwrap();
        let [out, err] = [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Self { status: status.code(), out, err }
    }

    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.err);
        self.out
    }

    /// Expects this exit status, and each of `parts` on standard error.
    #[track_caller]
    pub fn exits(self, status: i32, parts: &[&str]) -> Self {
        assert_eq!(self.status, Some(status), "{self:?}");
        assert_has(&self.err, parts);
        self
    }
}

#[track_caller]
pub fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "{part:?} is not in:\n{text}");
    }
}

/// A table of songs from `Song 000` on, five to an album, of two to five minutes, rated 1 to 5 in turn.
pub fn catalogue(songs: usize) -> String {
    let rows = (0..songs).map(|song| {
        let seconds = 120 + song * 7919 % 180;
        let album = song / 5;
        format!(
            "/music/{album}/{song}.mp3,Song {song:03},Band {album},Album {album},{seconds},{},{}\n",
            seconds * 24_000,
            song % 5 + 1
        )
    });
    "path,title,artist,album,seconds,bytes,rating\n".to_owned() + &rows.collect::<String>()
}
