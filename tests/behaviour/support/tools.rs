//! Outside programs that judge what mixtape writes.

use std::io::{Write, stderr};
use std::process::{Command, Stdio};

/// Whether a test must be skipped for want of one of `programs`. It says so if it is.
/// With `MIXTAPE_REQUIRE_TOOLS` set, as in CI, a missing program fails the test.
pub fn lacks(programs: &[&str]) -> bool {
    let is_missing = |program: &&&str| {
        Command::new(program).arg("--version").stdin(Stdio::null()).output().is_err()
    };
    let Some(program) = programs.iter().find(is_missing) else { return false };
    assert!(std::env::var_os("MIXTAPE_REQUIRE_TOOLS").is_none(), "{program} is not installed");
    // The test harness would swallow `eprintln!`.
    let thread = std::thread::current();
    let test = thread.name().unwrap_or("a test");
    writeln!(stderr().lock(), "skipped {test}: {program} is not installed").unwrap();
    true
}
