//! Runs a burning program, follows what it says, and never leaves it behind.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{io, thread};

use super::transcript;
use super::transcript::Transcript;
use crate::util::interrupt;
use crate::util::interrupt::StopRequest;
use crate::{Error, Progress};

/// This many of a program's last lines are kept.
const MAX_LINES: usize = 1000;
const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// How long a program may take to release the drive before it is killed.
const GRACE_PERIOD: Duration = Duration::from_secs(30);

/// What the user should hear while a program runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// The drive shows no disc yet.
    WaitingForDisc,
    /// The user has pressed Ctrl-C once, and the disc is being finished.
    FinishingDisc,
    /// The drive has been told to stop.
    Stopping,
}

pub trait Observer: Progress {
    fn notice(&self, notice: Notice);
}

pub enum Ending {
    Exited(Transcript),
    /// It was stopped at the user's wish.
    Stopped,
}

pub fn command<'a>(program: &str, arguments: impl IntoIterator<Item = &'a str>) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

/// Runs `command` to its end, unless the user's wish to stop is more urgent than `tolerated`.
pub fn run(
    command: Command,
    label: &str,
    tolerated: StopRequest,
    observer: &dyn Observer,
) -> Result<Ending, Error> {
    let program = command.get_program().display().to_string();
    let _deferral = interrupt::defer();
    observer.begin(label, None);
    let listener =
        Listener { label, observer, lines: VecDeque::new(), bytes_done: None, last_notice: None };
    supervise(command, &program, tolerated, listener)
        .map_err(|cause| Error::Impossible(format!("{program} could not be run: {cause}")))
}

fn supervise(
    command: Command,
    program: &str,
    tolerated: StopRequest,
    mut listener: Listener,
) -> io::Result<Ending> {
    let request_before = interrupt::requested();
    let (mut child, lines) = spawn(command)?;
    loop {
        match lines.recv_timeout(POLL_INTERVAL) {
            Ok(line) => listener.hear(line),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => thread::sleep(POLL_INTERVAL / 10),
        }
        if let Some(status) = child.0.try_wait()? {
            // A process that the child has started may keep the pipe open.
            while let Ok(line) = lines.recv_timeout(50 * POLL_INTERVAL) {
                listener.hear(line);
            }
            let text = Vec::from(listener.lines).join("\n");
            let program = program.to_owned();
            return Ok(Ending::Exited(Transcript { program, is_success: status.success(), text }));
        }
        let request = interrupt::requested();
        if request > tolerated {
            listener.tell(Notice::Stopping);
            return Ok(Ending::Stopped);
        } else if request > request_before {
            listener.tell(Notice::FinishingDisc);
        }
    }
}

/// Starts the program out of the reach of the terminal's Ctrl-C, which would spoil the disc.
fn spawn(mut command: Command) -> io::Result<(OwnedChild, Receiver<String>)> {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    #[cfg(windows)]
    {
        const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
        std::os::windows::process::CommandExt::creation_flags(
            &mut command,
            CREATE_NEW_PROCESS_GROUP,
        );
    }
    let (reader, writer) = io::pipe()?;
    command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer);
    let child = crate::util::program::logged(&mut command).spawn()?;
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || lines(BufReader::new(reader)).try_for_each(|line| sender.send(line)));
    Ok((OwnedChild(child), receiver))
}

/// Programs end a line of progress with a carriage return.
fn lines(reader: impl BufRead) -> impl Iterator<Item = String> {
    let mut bytes = reader.bytes().map_while(Result::ok).peekable();
    std::iter::from_fn(move || {
        bytes.peek()?;
        let line: Vec<u8> = bytes.by_ref().take_while(|byte| !b"\r\n".contains(byte)).collect();
        Some(String::from_utf8_lossy(&line).into_owned())
    })
}

/// A child that has ended by the time this is dropped.
struct OwnedChild(Child);

impl OwnedChild {
    fn is_running(&mut self) -> bool {
        matches!(self.0.try_wait(), Ok(None))
    }

    /// cdrdao ignores SIGINT while it writes. On SIGTERM it unlocks the tray and ends.
    #[cfg(unix)]
    fn ask_to_stop(&mut self) {
        use rustix::process::{Pid, Signal, kill_process_group};
        let _ = kill_process_group(Pid::from_child(&self.0), Signal::TERM);
    }

    #[cfg(not(unix))]
    fn ask_to_stop(&mut self) {
        let _ = self.0.kill();
    }
}

impl Drop for OwnedChild {
    fn drop(&mut self) {
        if self.is_running() {
            self.ask_to_stop();
        }
        let deadline = Instant::now() + GRACE_PERIOD;
        while self.is_running() && Instant::now() < deadline {
            thread::sleep(POLL_INTERVAL);
        }
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Passes progress on, and keeps the other lines.
struct Listener<'a> {
    label: &'a str,
    observer: &'a dyn Observer,
    lines: VecDeque<String>,
    bytes_done: Option<u64>,
    last_notice: Option<Notice>,
}

impl Listener<'_> {
    fn hear(&mut self, line: String) {
        log::debug!("{line}");
        if let Some((done, total)) = transcript::progress_in(&line) {
            let before = self.bytes_done.replace(done);
            if before.is_none() {
                self.observer.begin_bytes(self.label, total);
            }
            self.observer.advance(done.saturating_sub(before.unwrap_or(0)));
        } else if !line.trim().is_empty() {
            if transcript::is_waiting_for_disc(&line) && self.last_notice.is_none() {
                self.tell(Notice::WaitingForDisc);
            }
            if self.lines.len() == MAX_LINES {
                self.lines.pop_front();
            }
            self.lines.push_back(line);
        }
    }

    fn tell(&mut self, notice: Notice) {
        if self.last_notice.replace(notice) != Some(notice) {
            self.observer.notice(notice);
        }
    }
}
