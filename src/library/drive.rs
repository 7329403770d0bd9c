//! Reading many files from a drive that may be slow, or go away.

use std::fs::File;
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, OnceLock};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Error;
use crate::util::interrupt;
use crate::util::interrupt::{BriefDeferral, StopRequest};

/// A network share takes milliseconds for each call, so many must be under way however few the cores.
const THREADS: usize = 24;
/// A file in the system's cache takes a tenth of this.
const SLOW_FILE: Duration = Duration::from_micros(200);
/// This many files show how fast their drive is.
const TIMED: usize = 5;

/// Runs `work` so that its parallel parts have enough threads to wait on a slow drive.
pub fn with_many_threads<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| {
        let threads = THREADS.max(rayon::current_num_threads());
        ThreadPoolBuilder::new().num_threads(threads).build().ok()
    });
    match &*POOL {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

/// Does `read` for each of `files`. On a quick drive, more threads than cores would only get in each
/// other's way, so the first few files of each batch are timed.
pub fn map<T: Send, R: Send>(files: &mut [T], read: impl Fn(&mut T) -> R + Sync) -> Vec<R> {
    const BATCH: usize = 4096;
    /// Small tasks keep every thread busy to the end, though some files take far longer than others.
    const FILES_PER_TASK: usize = 8;

    let mut results = Vec::with_capacity(files.len());
    for batch in files.chunks_mut(BATCH) {
        let (timed, rest) = batch.split_at_mut(TIMED.min(batch.len()));
        let mut slow_files = 0;
        for file in timed {
            let start = Instant::now();
            results.push(read(file));
            slow_files += usize::from(start.elapsed() > SLOW_FILE);
        }
        let mut read_rest =
            || results.par_extend(rest.par_iter_mut().with_max_len(FILES_PER_TASK).map(&read));
        if slow_files > TIMED / 2 { with_many_threads(read_rest) } else { read_rest() }
    }
    results
}

/// Whether even opening `files` is slow, though they were seen before. That is so on a network
/// share, and not on a hard disk, whose folders the system remembers.
pub fn is_remote<'a>(files: impl Iterator<Item = &'a Path>) -> bool {
    let is_slow = |file: &&Path| {
        let start = Instant::now();
        // NFS answers a look at a file from its cache for some seconds, and always asks before opening one.
        File::open(file).is_ok() && start.elapsed() > SLOW_FILE
    };
    files.take(TIMED).filter(is_slow).count() > TIMED / 2
}

/// Ends a pass over many files early, after Ctrl-C or when their drive has gone.
pub struct Watch {
    loss: OnceLock<Error>,
    /// One bad file may be damaged. A second means that the drive is failing.
    has_seen_bad_file: AtomicBool,
    /// Ctrl-C waits until what has been read is in the cache.
    deferral: BriefDeferral,
}

impl Watch {
    pub fn start() -> Self {
        let deferral = interrupt::defer_once();
        Self { loss: OnceLock::new(), has_seen_bad_file: false.into(), deferral }
    }

    pub fn must_stop(&self) -> bool {
        self.loss.get().is_some() || interrupt::requested() != StopRequest::None
    }

    /// Hears that `path` could not be read. `was_seen` says that its folder has just listed it.
    pub fn note_failure(&self, path: &Path, cause: &io::Error, was_seen: bool) {
        let is_lost = match cause.kind() {
            // Windows reports a share that has gone as a missing file, so its code counts first.
            _ if is_connection_error(cause) => true,
            // An unmounted share leaves an empty folder behind.
            io::ErrorKind::NotFound => {
                was_seen && path.parent().is_some_and(|it| !it.exists() || is_empty(it))
            }

            _ => is_input_error(cause) && self.has_seen_bad_file.swap(true, Ordering::Relaxed),
        };
        if is_lost {
            let problem = format!(
                "the drive stopped answering ({cause}); connect it, and run the command again"
            );
            let _ = self.loss.set(Error::in_file(path, problem));
        }
    }

    pub fn finish(self) -> Result<(), Error> {
        drop(self.deferral);
        match self.loss.into_inner() {
            Some(loss) => Err(loss),
            None if interrupt::requested() != StopRequest::None => {
                Err(Error::Impossible("stopped; the next run goes on from here".to_owned()))
            }
            None => Ok(()),
        }
    }
}

fn is_empty(folder: &Path) -> bool {
    folder.read_dir().is_ok_and(|mut entries| entries.next().is_none())
}

fn is_connection_error(error: &io::Error) -> bool {
    use io::ErrorKind::*;
    #[cfg(unix)]
    let codes = [rustix::io::Errno::HOSTDOWN, rustix::io::Errno::NODEV].map(|it| it.raw_os_error());
    // The device is not ready, and four ways in which a network name can be gone.
    #[cfg(not(unix))]
    let codes = [21, 53, 55, 59, 64];
    error.raw_os_error().is_some_and(|code| codes.contains(&code))
        || matches!(
            error.kind(),
            NotConnected
                | StaleNetworkFileHandle
                | HostUnreachable
                | NetworkUnreachable
                | NetworkDown
                | ConnectionReset
                | ConnectionAborted
                | TimedOut
        )
}

fn is_input_error(error: &io::Error) -> bool {
    /// `EIO` on Unix, and `ERROR_IO_DEVICE` on Windows.
    const CODE: i32 = if cfg!(unix) { 5 } else { 1117 };
    error.raw_os_error() == Some(CODE)
}
