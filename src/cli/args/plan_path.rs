//! The argument `PLAN`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::disc_list::is_disc_list;
use super::expand;
use crate::util::paths;
use crate::{Error, Plan, plan};

/// Where `pack` writes, and where the other commands look.
pub const DEFAULT_FOLDER: &str = "mixtapes";

#[derive(Args)]
pub struct PlanPath {
    /// A plan.json, its folder, or - for standard input
    #[arg(default_value = DEFAULT_FOLDER)]
    #[arg(value_hint = ValueHint::AnyPath, value_parser = expand::path())]
    plan: PathBuf,
}

impl PlanPath {
    pub fn path(&self) -> &Path {
        &self.plan
    }

    pub fn file(&self) -> PathBuf {
        plan::file_at(&self.plan)
    }

    pub fn load(&self) -> Result<Plan, Error> {
        self.require_to_exist()?;
        Plan::load(&self.plan)
    }

    /// Loads the plan for a command with `--disc`, where `mixtape burn 3` is an easy slip.
    pub fn load_unless_a_disc_is_meant(&self) -> Result<Plan, Error> {
        match self.stray_word() {
            Some(word) if is_disc_list(word) => {
                Err(self.no_such_plan(&format!("to choose discs, use --disc {word}")))
            }
            _ => self.load(),
        }
    }

    /// The argument, if it names no file and does not look like a path.
    pub fn stray_word(&self) -> Option<&str> {
        let word = self.plan.to_str()?;
        let is_stray = word != DEFAULT_FOLDER
            && !paths::is_standard_stream(&self.plan)
            && !word.contains(['/', '\\', '.'])
            && !self.plan.exists();
        is_stray.then_some(word)
    }

    pub fn no_such_plan(&self, advice: &str) -> Error {
        Error::in_file(&self.plan, format!("there is no plan of this name; {advice}"))
    }

    pub fn require_to_exist(&self) -> Result<(), Error> {
        if self.plan.is_dir() && self.plan != Path::new(DEFAULT_FOLDER) && !self.file().exists() {
            let folder = crate::util::shell::quote_path(&self.plan);
            return Err(Error::in_file(
                &self.plan,
                format!(
                    "there is no plan.json in this folder; if it holds music, first run: mixtape pack {folder}"
                ),
            ));
        }
        if self.plan == Path::new(DEFAULT_FOLDER) && !self.file().exists() {
            return Err(Error::in_file(
                &self.plan,
                "there is no plan here; name one, or make one with mixtape pack",
            ));
        }
        Ok(())
    }
}
