//! The choices that a plan records, written as flags.

use crate::plan::StoredRequest;
use crate::util::shell;

/// The filters as they would stand in a command, without the sources.
pub fn flags(request: &StoredRequest) -> Vec<String> {
    let mut flags = Vec::new();
    let texts = [
        ("--where", &request.queries),
        ("--include", &request.include),
        ("--exclude", &request.exclude),
        ("--prefer", &request.prefer),
    ];
    for (flag, values) in texts {
        flags.extend(values.iter().map(|value| flag_with(flag, value)));
    }
    flags.extend(request.all.then(|| "--all".to_owned()));
    flags.extend(request.unique.then(|| "--unique".to_owned()));
    flags.extend(
        request.own_files.iter().map(|source| format!("--match {}", shell::quote_path(&source.0))),
    );
    flags.extend(request.discs.map(|discs| format!("--discs {discs}")));
    flags.extend(request.rotate.then(|| "--rotate".to_owned()));
    flags.extend(request.theme.map(|theme| format!("--theme {}", theme.name())));
    flags.extend(request.order.map(|order| format!("--order {}", order.name())));
    flags
}

/// A value that starts with a dash would pass for a flag if it stood alone.
fn flag_with(flag: &str, value: &str) -> String {
    format!("{flag}{}{}", if value.starts_with('-') { "=" } else { " " }, shell::quote(value))
}
