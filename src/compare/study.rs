//! Comparisons of many instances, and what they add up to.

use super::comparison::{Comparison, Outcome, rounded};
use std::path::PathBuf;

use schemars::JsonSchema;
use serde::Serialize;

use crate::Error;
use crate::model::path_text;

/// How the algorithms did on each of several sources.
#[derive(Debug, Default, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Study {
    /// One for each source that could be packed, in the order given.
    pub instances: Vec<StudyInstance>,
    /// One for each algorithm, over the instances that it has packed.
    pub summary: Vec<Score>,
    /// The sources that could not be read or packed.
    pub failed: Vec<StudyFailure>,
}

/// The comparison of one source.
#[derive(Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct StudyInstance {
    /// As it was given.
    #[serde(with = "path_text")]
    #[schemars(with = "String")]
    pub source: PathBuf,
    /// How the algorithms did on it.
    #[serde(flatten)]
    pub comparison: Comparison,
}

/// A source that is not part of a study.
#[derive(Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct StudyFailure {
    /// As it was given.
    #[serde(with = "path_text")]
    #[schemars(with = "String")]
    pub source: PathBuf,
    /// What went wrong.
    #[serde(serialize_with = "as_text")]
    #[schemars(with = "String")]
    pub error: Error,
}

fn as_text<S: serde::Serializer>(error: &Error, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(error)
}

/// How one algorithm did over all instances. A ratio is its discs divided by the lower bound.
#[derive(Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Score {
    /// Its name.
    pub algorithm: &'static str,
    #[serde(skip)]
    pub(crate) description: &'static str,
    /// See [`Outcome::position`].
    #[serde(skip)]
    position: usize,
    /// How many instances it has packed.
    pub instances: usize,
    /// The mean of its ratios.
    pub mean_ratio: f64,
    /// The highest of its ratios.
    pub worst_ratio: f64,
    /// On how many instances it met the lower bound.
    pub optimal: usize,
}

impl Study {
    pub(crate) fn new(instances: Vec<StudyInstance>, failed: Vec<StudyFailure>) -> Self {
        let mut outcomes: Vec<&Outcome> =
            instances.iter().flat_map(|it| &it.comparison.results).collect();
        outcomes.sort_by_key(|outcome| outcome.position);
        let summary = outcomes.chunk_by(|a, b| a.position == b.position).map(Score::of).collect();
        Self { summary, instances, failed }
    }
}

impl Score {
    /// The `outcomes` are those of one algorithm.
    fn of(outcomes: &[&Outcome]) -> Self {
        let ratios = outcomes.iter().map(|outcome| outcome.ratio);
        Self {
            algorithm: outcomes[0].algorithm,
            description: outcomes[0].description,
            position: outcomes[0].position,
            instances: outcomes.len(),
            mean_ratio: rounded(ratios.clone().sum::<f64>() / outcomes.len() as f64),
            worst_ratio: ratios.fold(1.0, f64::max),
            optimal: outcomes.iter().filter(|outcome| outcome.above_bound == 0).count(),
        }
    }

    /// Returns `None` if the algorithm has failed there.
    pub(crate) fn outcome_on<'a>(&self, instance: &'a StudyInstance) -> Option<&'a Outcome> {
        instance.comparison.results.iter().find(|outcome| outcome.position == self.position)
    }
}
