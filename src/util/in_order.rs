//! Work that is done side by side and finished one piece after another.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

/// Runs `make` for each of `0..count` on several `threads`, and gives `finish` the results in order.
/// After a failure no more work is begun.
pub fn run<T: Send, E: Send>(
    count: usize,
    threads: usize,
    make: impl Fn(usize) -> Result<T, E> + Sync,
    mut finish: impl FnMut(usize, T) -> Result<(), E>,
) -> Result<(), E> {
    let next = AtomicUsize::new(0);
    let next = &next;
    let make = &make;
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for _ in 0..threads.min(count) {
            let sender = sender.clone();
            scope.spawn(move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    if index >= count {
                        return;
                    }
                    let result = make(index);
                    let has_failed = result.is_err();
                    if sender.send((index, result)).is_err() || has_failed {
                        return next.store(count, Ordering::Relaxed);
                    }
                }
            });
        }
        drop(sender);

        let mut early = BTreeMap::new();
        let mut due = 0;
        for (index, result) in receiver {
            early.insert(index, result);
            while let Some(result) = early.remove(&due) {
                finish(due, result?)?;
                due += 1;
            }
        }
        Ok(())
    })
}
