//! What a user needs to report a bug in mixtape.

use crate::util::text::{one_line, without_secrets};
use std::io::Write;
use std::panic;

use crate::util::panics::expects_panic;

/// `MIXTAPE_LOG=debug` turns on mixtape's own log, and `trace` that of its dependencies too.
pub fn start_log() {
    let level = std::env::var("MIXTAPE_LOG").ok().and_then(|level| level.trim().parse().ok());
    let Some(level) = level else { return };
    let mut logger = env_logger::Builder::new();
    let module = if level == log::LevelFilter::Trace { None } else { Some("mixtape") };
    logger.filter(module, level).format(|out, record| {
        writeln!(
            out,
            "log: {}: {}",
            record.target(),
            one_line(&without_secrets(&record.args().to_string()))
        )
    });
    // A program that embeds the command line may have a logger of its own.
    let _ = logger.try_init();
    log::debug!("mixtape {} on {}", env!("CARGO_PKG_VERSION"), std::env::consts::OS);
}

pub fn explain_panics() {
    let show = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if expects_panic() {
            log::debug!("a library gave up on a file: {panic}");
            return;
        }
        show(panic);
        let _ = writeln!(
            std::io::stderr(),
            "error: this is a bug in mixtape, not a problem with your music; please report it, with \
             what MIXTAPE_LOG=debug prints"
        );
    }));
}
