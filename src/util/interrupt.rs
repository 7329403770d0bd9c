//! Ctrl-C and its kin. They end the process at once, unless a [`Deferral`] is alive.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::unfinished;

/// The status that a shell reports for Ctrl-C.
pub const EXIT_STATUS: u8 = 130;

/// How urgently the user wants the program to stop.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum StopRequest {
    None,
    /// One Ctrl-C.
    WhenSafe,
    /// A second one, or a signal to terminate.
    Now,
}

struct State {
    deferrals: usize,
    brief_deferrals: usize,
    request: StopRequest,
}

/// Global, because a signal comes from outside every call.
static STATE: Mutex<State> =
    Mutex::new(State { deferrals: 0, brief_deferrals: 0, request: StopRequest::None });

/// While this lives, a signal is only noted, and its holder must ask for [`requested`].
pub struct Deferral(());

pub fn defer() -> Deferral {
    state().deferrals += 1;
    Deferral(())
}

impl Drop for Deferral {
    fn drop(&mut self) {
        state().deferrals -= 1;
    }
}

/// Puts off only the first signal, for work that may hang on a drive.
pub struct BriefDeferral(());

pub fn defer_once() -> BriefDeferral {
    state().brief_deferrals += 1;
    BriefDeferral(())
}

impl Drop for BriefDeferral {
    fn drop(&mut self) {
        state().brief_deferrals -= 1;
    }
}

pub fn requested() -> StopRequest {
    state().request
}

/// If this fails, the next run clears what an interruption leaves.
#[cfg(unix)]
pub fn install_handlers() {
    use signal_hook::consts::{SIGINT, SIGQUIT, SIGTERM};

    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGQUIT]) else {
        return;
    };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            let urgency = if signal == SIGINT { StopRequest::WhenSafe } else { StopRequest::Now };
            receive(urgency, 128 + signal);
        }
    });
}

/// If this fails, the next run clears what an interruption leaves.
#[cfg(not(unix))]
pub fn install_handlers() {
    let _ = ctrlc::set_handler(|| receive(StopRequest::WhenSafe, EXIT_STATUS.into()));
}

/// Lets the process go on when its terminal is closed.
pub fn outlive_terminal() {
    #[cfg(unix)]
    let _ =
        signal_hook::flag::register(signal_hook::consts::SIGHUP, std::sync::Arc::new(false.into()));
}

fn receive(urgency: StopRequest, exit_status: i32) {
    let mut state = state();
    if state.deferrals == 0 && (state.brief_deferrals == 0 || state.request != StopRequest::None) {
        // The lock stays held, so that no deferral can begin now.
        unfinished::abandon_and_exit(exit_status);
    }
    state.request = if state.request == StopRequest::None { urgency } else { StopRequest::Now };
}

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}
