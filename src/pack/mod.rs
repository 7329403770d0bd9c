//! From sources to a plan: which track goes where on which disc.

mod album_extras;
pub(crate) mod albums;
mod bitrate;
pub(crate) mod bound_words;
mod candidates;
mod explain;
pub(crate) mod history;
mod long;
mod new_discs;
mod options;
mod order;
pub(crate) mod problem;
pub(crate) mod report;
pub(crate) mod request;
mod shortfall;
mod shortlist;
pub(crate) mod split;
mod theme;

pub(crate) use self::candidates::Candidates;
pub use self::candidates::scan;
use self::history::{History, NewDiscs};
pub use self::options::PackOptions;
use self::report::Report;
use self::request::Request;
use crate::{Error, Plan, Sources};

/// Reads `sources` as exactly as the medium needs, and splits them over discs. Nothing is written.
pub fn pack(sources: &Sources, options: PackOptions) -> Result<Plan, Error> {
    pack_and_report(sources, options, None)
}

/// Packs, and notes in `report` what a summary needs beside the plan.
pub(crate) fn pack_and_report(
    sources: &Sources,
    mut options: PackOptions,
    report: Option<&mut Report>,
) -> Result<Plan, Error> {
    let mut history = History::new(options.keep.take())?;
    let request = Request::resolve(sources, &options, history.plan())?;
    request.with_checked(options.algorithm, |mut request| {
        let mut candidates = Candidates::gather(&mut request, &mut history)?;
        history.adapt_to(&request)?;
        let new = NewDiscs::fill(&mut candidates, &history, &request, report)?;
        let obstacle = new.obstacle;
        let mut plan = history.extend(new, candidates, &request);
        plan.warnings.extend(shortfall::warning(&plan, &request, obstacle));
        Ok(plan)
    })
}
