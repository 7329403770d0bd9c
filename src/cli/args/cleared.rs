//! `--keep --exclude ""`: an empty value takes a choice of the kept plan back.

use std::ffi::OsString;

use crate::Plan;
use crate::plan::StoredRequest;

type Clear = fn(&mut Plan);

/// Every choice that a plan can do without.
const CHOICES: [(&str, Clear); 17] = [
    ("--where", |plan| request(plan).queries.clear()),
    ("--include", |plan| request(plan).include.clear()),
    ("--exclude", |plan| request(plan).exclude.clear()),
    ("--prefer", |plan| request(plan).prefer.clear()),
    ("--match", |plan| request(plan).own_files.clear()),
    ("--unique", |plan| request(plan).unique = false),
    ("--all", |plan| request(plan).all = false),
    ("--rotate", |plan| request(plan).rotate = false),
    ("--discs", |plan| request(plan).discs = None),
    ("--theme", |plan| request(plan).theme = None),
    ("--order", |plan| request(plan).order = None),
    ("--encoding", |plan| request(plan).encoding = None),
    ("--decimal-mark", |plan| request(plan).decimal_mark = None),
    ("--title", |plan| plan.title = None),
    ("--max-tracks", |plan| plan.rules.max_tracks = None),
    ("--convert", |plan| plan.convert = None),
    ("--path-map", |plan| plan.files.path_map.clear()),
];

fn request(plan: &mut Plan) -> &mut StoredRequest {
    plan.request.get_or_insert_default()
}

/// The choices that a command takes back.
#[derive(Default)]
pub struct Cleared(Vec<Clear>);

impl Cleared {
    /// Takes the flags with an empty value out of `arguments`, before they are parsed. Without
    /// `--keep` they stay, since an empty value is then a slip.
    pub fn take_from(arguments: &mut Vec<OsString>) -> Self {
        let mut cleared = Self::default();
        if !arguments
            .iter()
            .any(|word| word == "--keep" || word.to_string_lossy().starts_with("--keep="))
        {
            return cleared;
        }
        for (flag, clear) in CHOICES {
            let apart = |pair: &[OsString]| pair[0] == flag && pair[1].is_empty();
            while let Some(position) = arguments.windows(2).position(apart) {
                arguments.splice(position..position + 2, [format!("{flag}=").into()]);
            }
            cleared.0.extend(
                arguments.extract_if(.., |word| *word == *format!("{flag}=")).map(|_| clear),
            );
        }
        cleared
    }

    pub fn apply_to(&self, plan: &mut Plan) {
        self.0.iter().for_each(|clear| clear(plan));
    }
}
