//! Shields the program from other crates' parsers, which a damaged file can make panic.

use std::panic;
use std::panic::AssertUnwindSafe;

thread_local! {
    static EXPECTS_PANIC: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Returns `None` if `parse` panics. It must hold only the other crate's call, or a bug of our own
/// would pass for damage in the user's file.
pub fn without_panic<T>(parse: impl FnOnce() -> T) -> Option<T> {
    let outer = EXPECTS_PANIC.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(parse));
    EXPECTS_PANIC.set(outer);
    result.ok()
}

/// Whether a panic on this thread will be caught by [`without_panic`] and need not be shown.
pub fn expects_panic() -> bool {
    EXPECTS_PANIC.get()
}
