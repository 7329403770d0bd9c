//! A word of `--algo`: the name of an algorithm, or the path of a program.

use std::ffi::OsStr;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ContextValue};

use crate::cli::program::Program;
use crate::packing::{self, ALGORITHMS, Packer};

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Algorithm {
    BuiltIn(String),
    Program(PathBuf),
}

impl Algorithm {
    /// The packer lasts as long as the process.
    pub fn packer(&self, time_limit: Option<Duration>) -> &'static dyn Packer {
        match self {
            Self::BuiltIn(name) => packing::algorithm(name).unwrap_or(packing::BEST),
            Self::Program(path) => Box::leak(Box::new(Program::new(path, time_limit))),
        }
    }
}

#[derive(Clone)]
pub struct AlgorithmParser;

fn names() -> impl Iterator<Item = PossibleValue> {
    ALGORITHMS.iter().map(|packer| PossibleValue::new(packer.name()))
}

impl TypedValueParser for AlgorithmParser {
    type Value = Algorithm;

    fn parse_ref(
        &self,
        command: &clap::Command,
        flag: Option<&clap::Arg>,
        word: &OsStr,
    ) -> Result<Algorithm, clap::Error> {
        let text = word.to_string_lossy();
        if text.contains(std::path::is_separator) {
            return Ok(Algorithm::Program(word.into()));
        } else if let Some(packer) = packing::algorithm(&text) {
            return Ok(Algorithm::BuiltIn(packer.name().to_owned()));
        }
        // clap lists the names, and guesses which one was meant.
        let refusal = PossibleValuesParser::new(names()).parse_ref(command, flag, word);
        refusal.map(Algorithm::BuiltIn).map_err(|mut error| {
            let tip =
                format!("a program of your own needs its folder, as in ./{}", text.escape_debug());
            error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
            error
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(names()))
    }
}
