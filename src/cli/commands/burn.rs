//! `mixtape burn`

use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;

use super::preflight;
use crate::burn::{BurnRecord, BurnSession, Check, Image, Notice, Observer};
use crate::cli::args::disc_list::DiscList;
use crate::cli::args::plan_path::PlanPath;
use crate::cli::args::sound::SoundFlags;
use crate::cli::ui::advice;
use crate::cli::ui::terminal::Terminal;
use crate::error::Refusal;
use crate::util::human::count;
use crate::util::interrupt::{self, StopRequest};
use crate::util::shell;
use crate::{Disc, Error, Plan};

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
    #[arg(long)]
    dry_run: bool,
}

fn drive(name: &str) -> Result<String, String> {
    match name {
        "" | "stdio:" => Err(format!("give a drive, such as {USUAL_DRIVE}")),
        _ if name.starts_with('-') => Err("a drive's name cannot start with a dash".into()),
        _ => Ok(name.to_owned()),
    }
}

impl Burn {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let plan = self.plan.load_unless_a_disc_is_meant()?;
        let mut session = BurnSession::new(&plan, self.drive.as_deref(), self.speed, terminal)?;
        let mut record = BurnRecord::beside(&plan, &self.plan.file())?;
        let mut discs = self.discs.select(&plan, self.plan.path())?;
        let has_chosen_any = !discs.is_empty();
        discs.retain(|disc| self.discs.names(disc, &plan) || !record.has(disc));
        if discs.is_empty() {
            let why = match (has_chosen_any, self.discs.is_given()) {
                (false, _) => "the plan has no new disc",
                (true, true) => {
                    "every new disc is done, and --disc with its number burns one again"
                }
                (true, false) => "every disc is done, and --disc burns one again",
            };
            return terminal.print_summary(&[format!("Nothing to burn: {why}")]);
        }
        preflight::require_valid(&plan, &discs, self.plan.path(), terminal)?;
        preflight::warn_of_gaps(&discs, self.sound.sound(), terminal);
        if self.dry_run {
            preflight::warn_of_overburning(&plan, terminal);
            return print_commands(&plan, &discs, session, terminal);
        }
        session.require_program()?;
        session.check_images(&discs, self.sound.sound())?;
        record.check_writable()?;
        ensure!(
            self.yes || io::stdin().is_terminal(),
            "nothing was burned, since there is no terminal to ask on; add --yes to burn without \
             asking"
        );
        interrupt::outlive_terminal();
        if self.find_drive(&mut session, terminal)? {
            for disc in discs {
                if interrupt::requested() != StopRequest::None {
                    bail!("stopped; {}", what_is_left(&plan, &record, self.plan.path()));
                }
                let mut burning =
                    DiscBurn { plan: &plan, disc, session: &session, terminal, image: None };
                let done = self.burn_until_done(&mut burning, &mut record);
                if !done.with_context(|| format!("{} is not done", plan.label_of(disc)))? {
                    break;
                }
            }
        }
        terminal.print_summary(&[what_is_left(&plan, &record, self.plan.path())])
    }

    /// Returns false if the user gives up.
    fn find_drive(&self, session: &mut BurnSession, terminal: &Terminal) -> Result<bool> {
        while let Err(error) = session.find_drive() {
            self.report_if_mendable(error, terminal)?;
            if !terminal.agrees("Look for the drive again?") {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Returns false if the user gives up.
    fn burn_until_done(&self, burning: &mut DiscBurn, record: &mut BurnRecord) -> Result<bool> {
        let label = burning.plan.label_of(burning.disc);
        let question =
            format!("Put a blank into {} for {label}. Burn it?", burning.session.setup.drive);
        while self.yes || burning.terminal.agrees(&question) {
            match burning.attempt(&self.sound, record) {
                Ok(check) => {
                    burning.terminal.print_summary(&[format!("{label}: {}", outcome(&check))])?;
                    if burning.session.is_on_a_file() {
                        burning.terminal.note(&format!(
                            "this trial counts as a burn; for a real blank, add --disc {}",
                            burning.disc.number
                        ));
                    }
                    return Ok(true);
                }
                Err(error) => self.report_if_mendable(error, burning.terminal)?,
            }
        }
        Ok(false)
    }

    /// In a dialogue, a fault that the user can mend is only a warning.
    fn report_if_mendable(&self, error: Error, terminal: &Terminal) -> Result<(), Error> {
        if self.yes || !matches!(error, Error::Refused(Refusal::Drive(_))) {
            return Err(error);
        }
        terminal.warning(&advice::explain(&error));
        Ok(())
    }
}

/// One disc on its way to a blank.
struct DiscBurn<'a> {
    plan: &'a Plan,
    disc: &'a Disc,
    session: &'a BurnSession<'a>,
    terminal: &'a Terminal,
    /// It is kept from one attempt to the next.
    image: Option<Image>,
}

impl DiscBurn<'_> {
    fn attempt(&mut self, sound: &SoundFlags, record: &mut BurnRecord) -> Result<Check, Error> {
        let image = match &mut self.image {
            Some(image) => image,
            None => {
                self.session.require_blank()?;
                self.image.insert(Image::make(self.plan, self.disc, sound.sound(), self.terminal)?)
            }
        };
        // Making the image took a while, in which the disc may have been changed.
        self.session.fit_to_blank(image)?;
        let mut warnings = std::mem::take(&mut image.warnings);
        advice::add_to(&mut warnings);
        self.terminal.warn(&[], &warnings, "");

        // No interruption may come between writing a disc and recording it.
        let _deferral = interrupt::defer();
        let check = self.session.burn(image)?;
        record.add(self.disc)?;
        self.session.eject();
        Ok(check)
    }
}

impl Observer for Terminal {
    fn notice(&self, notice: Notice) {
        self.say_above_progress(match notice {
            Notice::WaitingForDisc => {
                "note: the drive shows no disc yet; waiting up to 30 s for one"
            }
            Notice::FinishingDisc => {
                "warning: stopping now would spoil the disc, so mixtape stops when it is finished; \
                 press Ctrl-C again to stop at once"
            }
            Notice::Stopping => "note: waiting for the drive to stop",
        });
    }
}

fn outcome(check: &Check) -> String {
    match check {
        Check::Unavailable => "burned".to_owned(),
        Check::Equal => "burned, read back and found equal".to_owned(),
        Check::Skipped(reason) => format!("burned, but not read back, since {reason}"),
    }
}

fn what_is_left(plan: &Plan, record: &BurnRecord, plan_path: &Path) -> String {
    match plan.discs.iter().filter(|disc| !record.has(disc)).count() {
        0 => format!("Done: {}", count(plan.discs.len(), "disc")),
        left => {
            format!("{} to go: mixtape burn {}", count(left, "disc"), shell::quote_path(plan_path))
        }
    }
}

fn print_commands(
    plan: &Plan,
    discs: &[&Disc],
    mut session: BurnSession,
    terminal: &Terminal,
) -> Result<()> {
    if let Err(error) =
        session.require_program().map_err(Error::from).and_then(|()| session.find_drive())
    {
        terminal.warning(&advice::explain(&error));
        if session.setup.drive.is_empty() {
            session.setup.drive = "DRIVE".to_owned();
        }
    }
    let mut lines = Vec::new();
    for disc in discs {
        lines.push(format!("# {}", plan.label_of(disc)));
        lines.extend(session.commands(disc).iter().map(shell::command_line));
    }
    terminal.print_lines(&lines)
}
