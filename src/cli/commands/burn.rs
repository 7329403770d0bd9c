//! `mixtape burn`

use crate::cli::args::sources;
use std::io;
use std::io::IsTerminal;
use std::sync::Mutex;

use anyhow::{Result, ensure};
use clap::Args;

use super::preflight;
use crate::cli::args::disc_list::DiscList;
use crate::cli::args::plan_path::PlanPath;
use crate::cli::args::sound::SoundFlags;
use crate::cli::ui::advice;
use crate::cli::ui::terminal::Terminal;
use crate::util::human::count;
use crate::util::interrupt::StopRequest;
use crate::util::{interrupt, shell};
use crate::{BurnDialogue, BurnEvent, BurnOptions, Check, Disc, Error, Notice, Plan, Progress};

const USUAL_DRIVE: &str = if cfg!(windows) {
    "D:"
} else if cfg!(target_os = "macos") {
    "1"
} else {
    "/dev/sr0"
};

const EXAMPLES: &str = "\
Examples:
  mixtape burn            every disc that is not burned yet
  mixtape burn --disc 3   one disc again

A disc that is not blank is refused, never erased.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Burn {
    #[command(flatten)]
    plan: PlanPath,
    #[command(flatten)]
    discs: DiscList,
    #[arg(help = format!(
        "The drive, such as {USUAL_DRIVE}, or stdio:FILE to try a data disc on a file \
         [default: the only one]"
    ))]
    #[arg(long, value_name = "NAME", value_parser = drive)]
    drive: Option<String>,
    /// The speed, such as 8 for 8x [default: the drive's choice]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100))]
    speed: Option<u32>,
    #[command(flatten)]
    sound: SoundFlags,
    /// Do not ask before each disc
    #[arg(long)]
    yes: bool,
    /// Print the commands, and burn nothing
    #[arg(short = 'n', long)]
    dry_run: bool,
    /// Print the numbers of the burned and the remaining discs as JSON
    #[arg(long)]
    json: bool,
}

fn drive(name: &str) -> Result<String, String> {
    match name {
        "" | "stdio:" => Err(format!("give a drive, such as {USUAL_DRIVE}")),
        _ if name.starts_with('-') => Err("a drive's name cannot start with a dash".into()),
        _ => Ok(name.to_owned()),
    }
}

impl Burn {
    fn trial_file(&self) -> Option<&str> {
        self.drive.as_deref()?.strip_prefix("stdio:")
    }

    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let plan = self.plan.load_unless_a_disc_is_meant()?;
        let named = plan.discs.iter().filter(|disc| self.discs.names(disc, &plan));
        let options = BurnOptions {
            discs: self.discs.numbers(&plan, self.plan.path())?,
            again: named.map(|disc| disc.number).collect(),
            drive: self.drive.clone(),
            speed: self.speed,
            sound: self.sound.sound(),
            dry_run: self.dry_run,
            cache: sources::cache_folder(),
        };
        if options.discs.is_empty() && self.discs.is_given() {
            if self.json {
                return terminal.print_json(&crate::BurnReport::default());
            }
            return terminal
                .print_summary(&["Nothing to burn: the plan has no new disc".to_owned()]);
        }

        if self.dry_run {
            preflight::warn_of_overburning(&plan, terminal);
        }
        let dialogue = Dialogue { flags: &self, plan: &plan, terminal, at_work: Mutex::default() };
        let result = crate::burn(&plan, &options, &dialogue);
        let at_work = dialogue.at_work.into_inner().unwrap_or_default();
        let report = match (result, &at_work) {
            (Err(error), Some(disc)) => {
                return Err(anyhow::Error::from(error).context(format!("{disc} is not done")));
            }
            (result, _) => result?,
        };
        let left = match report.remaining.len() {
            0 => format!("Done: {}", count(plan.discs.len(), "disc")),
            left => format!(
                "{} to go: mixtape burn {}",
                count(left, "disc"),
                shell::quote_path(self.plan.path())
            ),
        };
        let is_cut_short = options.discs.is_empty() && !report.remaining.is_empty()
            || options.discs.iter().any(|disc| report.remaining.contains(disc));
        ensure!(!is_cut_short || interrupt::requested() == StopRequest::None, "stopped; {left}");
        if self.json {
            return terminal.print_json(&report);
        }
        terminal.print_summary(&match at_work {
            Some(_) if self.dry_run || self.trial_file().is_some() => Vec::new(),
            Some(_) => vec![left],
            None if self.discs.is_given() => vec!["Nothing to burn: every new disc is done, and --disc with its number burns one again".into()],
            None => vec!["Nothing to burn: every disc is done, and --disc burns one again".into()],
        })
    }
}

struct Dialogue<'a> {
    flags: &'a Burn,
    plan: &'a Plan,
    terminal: &'a Terminal,
    /// The label of the last disc that the burn has got to.
    at_work: Mutex<Option<String>>,
}

impl Dialogue<'_> {
    /// Returns the disc's label.
    fn turn_to(&self, disc: &Disc) -> String {
        let label = self.plan.label_of(disc);
        if let Ok(mut at_work) = self.at_work.lock() {
            *at_work = Some(label.clone());
        }
        label
    }
}

impl Progress for Dialogue<'_> {
    fn begin(&self, label: &str, total: Option<u64>) {
        self.terminal.begin(label, total);
    }

    fn begin_bytes(&self, label: &str, total: u64) {
        self.terminal.begin_bytes(label, total);
    }

    fn advance(&self, steps: u64) {
        self.terminal.advance(steps);
    }
}

impl BurnDialogue for Dialogue<'_> {
    fn begin_burning(&self) -> Result<(), Error> {
        if !self.flags.yes && !io::stdin().is_terminal() {
            return Err(Error::impossible(
                "nothing was burned, since there is no terminal to ask on",
            )
            .with_advice("to burn without asking, add: --yes"));
        }
        interrupt::outlive_terminal();
        Ok(())
    }

    fn has_blank_for(&self, disc: &Disc, drive: &str) -> bool {
        let label = self.turn_to(disc);
        self.flags.yes
            || self.terminal.agrees(&format!("Insert a blank disc into {drive}. Burn {label} now?"))
    }

    fn retries(&self, error: &Error, disc: Option<&Disc>) -> bool {
        if self.flags.yes {
            return false;
        }
        self.terminal.warning(&error.sentence());
        disc.is_some() || self.terminal.agrees("Look for the drive again?")
    }

    /// A failure to print is no reason to stop burning.
    fn hear(&self, event: BurnEvent) {
        let terminal = self.terminal;
        match event {
            BurnEvent::Note(note) => terminal.note(note),
            BurnEvent::Warnings(mut warnings) => {
                advice::add_to(&mut warnings);
                terminal.warn(&[], &warnings, "");
            }
            BurnEvent::Drive(notice) => terminal.say_above_progress(in_words(notice)),
            BurnEvent::WouldFail(error) => terminal.warning(&error.sentence()),
            BurnEvent::WouldRun(..) | BurnEvent::Burned(..) if self.flags.json => {}
            BurnEvent::WouldRun(disc, commands) => {
                let _ = terminal
                    .print_lines(&[vec![format!("# {}", self.turn_to(disc))], commands].concat());
            }
            BurnEvent::Burned(disc, check) => {
                let result = match self.flags.trial_file() {
                    Some(file) => format!("written to {file} and verified; nothing was burned"),
                    None => outcome(&check),
                };
                let _ = terminal.print_summary(&[format!("{}: {result}", self.turn_to(disc))]);
            }
        }
    }
}

fn in_words(notice: Notice) -> &'static str {
    match notice {
        Notice::WaitingForDisc => "note: the drive shows no disc yet; waiting up to 30 s for one",
        Notice::FinishingDisc => {
            "warning: stopping now would spoil the disc, so mixtape stops when it is finished; \
             press Ctrl-C again to stop at once"
        }
        Notice::Stopping => "note: waiting for the drive to stop",
    }
}

fn outcome(check: &Check) -> String {
    match check {
        Check::Unavailable => "burned".to_owned(),
        Check::Equal => "burned and verified".to_owned(),
        Check::Skipped(reason) => format!("burned, but not read back, since {reason}"),
    }
}
