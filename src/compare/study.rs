//! Comparisons of many instances, and what they add up to.

use std::path::PathBuf;

use schemars::JsonSchema;
use serde::Serialize;

use super::comparison::{Comparison, rounded};
use crate::Error;
use crate::model::path_text;

/// How the algorithms did on each of several sources.
#[derive(Debug, Default, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Study {
    /// One for each source that could be packed, in the order given.
    pub instances: Vec<StudyInstance>,
    /// One for each algorithm.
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
    /// The mean of its ratios.
    pub mean_ratio: f64,
    /// The highest of its ratios.
    pub worst_ratio: f64,
    /// On how many instances it met the lower bound.
    pub optimal: usize,
}

impl Study {
    /// Every instance has the same algorithms in the same order.
    pub(crate) fn new(instances: Vec<StudyInstance>, failed: Vec<StudyFailure>) -> Self {
        let first = instances.first().map_or(&[][..], |first| &first.comparison.results);
        let summary = first.iter().enumerate().map(|(index, outcome)| {
            let outcomes = instances.iter().map(|instance| &instance.comparison.results[index]);
            let ratios = outcomes.clone().map(|outcome| outcome.ratio);
            Score {
                algorithm: outcome.algorithm,
                description: outcome.description,
                mean_ratio: rounded(ratios.clone().sum::<f64>() / instances.len() as f64),
                worst_ratio: ratios.fold(1.0, f64::max),
                optimal: outcomes.filter(|outcome| outcome.above_bound == 0).count(),
            }
        });
        Self { summary: summary.collect(), instances, failed }
    }
}
