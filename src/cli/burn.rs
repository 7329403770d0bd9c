//! `mixtape burn`

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use clap::{Args, ValueHint};

use super::disc_list::DiscList;
use super::sound::SoundFlags;
use super::terminal::Terminal;
use super::{advice, verify};
use crate::burn::record::Record;
use crate::burn::{self, Image, Station, Tray};
use crate::util::human::{count, number};
use crate::{Disc, Plan, export};

const EXAMPLES: &str = "\
Examples:
  mixtape burn mixtapes/plan.json            every disc that is not burned yet
  mixtape burn mixtapes/plan.json --disc 3   one disc again

A disc that is not blank is refused, never erased.";

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Burn {
    /// The plan.json that pack wrote
    #[arg(value_hint = ValueHint::FilePath)]
    plan: PathBuf,
    #[command(flatten)]
    discs: DiscList,
    /// The drive, such as /dev/sr0, or stdio:FILE to try a data disc on a file [default: the only one]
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

fn drive(name: &str) -> Result<String, &'static str> {
    match name {
        "" | "stdio:" => Err("give a drive, such as /dev/sr0"),
        _ if name.starts_with('-') => Err("a drive's name cannot start with a dash"),
        _ => Ok(name.to_owned()),
    }
}

impl Burn {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let plan = Plan::load(&self.plan)?;
        let mut station = Station::new(&plan, self.drive.as_deref(), self.speed)?;
        let mut record = Record::beside(&self.plan)?;
        let mut discs = self.discs.of(&plan, &self.plan)?;
        discs.retain(|disc| self.discs.is_given() || !record.has(disc));
        if discs.is_empty() {
            let why = if self.discs.is_given() {
                "the plan has no new disc"
            } else {
                "every disc is done, and --disc burns one again"
            };
            return terminal.print_summary(&[format!("Nothing to burn: {why}")]);
        }
        verify::require_sound(&plan, &discs, &self.plan, terminal)?;
        if self.dry_run {
            return print_commands(&plan, &discs, station, terminal);
        }

        station.connect()?;
        export::check(&plan, &discs, &station.target(), self.sound.sound())?;
        record.check_writable()?;
        ensure!(
            self.yes || io::stdin().is_terminal(),
            "nothing was burned, since there is no terminal to ask on; add --yes to burn without asking"
        );
        for disc in discs {
            let label = plan.label_of(disc);
            let done = self.burn_one(disc, &label, &station, terminal);
            let Some(was_compared) = done.with_context(|| format!("{label} is not done"))? else {
                break;
            };
            record.add(disc)?;
            station.eject();
            let how = if was_compared { "burned, read back and found equal" } else { "burned" };
            terminal.print_summary(&[format!("{label}: {how}")])?;
        }

        let left = plan.discs.iter().filter(|disc| !record.has(disc)).count();
        terminal.print_summary(&[match left {
            0 => format!("Done: {}", count(plan.discs.len(), "disc")),
            left => {
                format!("{} to go: mixtape burn {}", count(left, "disc"), super::quoted(&self.plan))
            }
        }])
    }

    /// Nothing if the user stops. Otherwise, whether the disc was read back.
    fn burn_one(
        &self,
        disc: &Disc,
        label: &str,
        station: &Station,
        terminal: &Terminal,
    ) -> Result<Option<bool>> {
        let drive = &station.setup.drive;
        let mut image: Option<Image> = None;
        loop {
            if !self.yes
                && !terminal.agrees(&format!("Put a blank into {drive} for {label}. Burn it?"))
            {
                return Ok(None);
            }
            let mut tray = station.tray()?;
            if image.is_none() && matches!(tray, Tray::Blank { .. }) {
                let made = image.insert(station.make_image(disc, self.sound.sound(), terminal)?);
                advice::add_to(&mut made.warnings);
                terminal.warn(&[], &made.warnings, "");
                // That took a while, in which the disc may have been changed.
                tray = station.tray()?;
            }
            let problem = match (tray, &image) {
                (Tray::Blank { sectors }, Some(image)) if sectors >= image.sectors => {
                    return Ok(Some(station.burn(image, terminal)?));
                }
                (Tray::Blank { sectors }, Some(image)) => format!(
                    "the blank in {drive} is too small: it has {} sectors, and {} are needed",
                    number(sectors as usize),
                    number(image.sectors as usize)
                ),
                (Tray::Used, _) => {
                    format!("the disc in {drive} is not blank, and was left untouched")
                }
                _ => format!("there is no disc in {drive}"),
            };
            if self.yes {
                bail!("{problem}; put in another blank, and run the command again");
            }
            terminal.warning(&problem);
        }
    }
}

fn print_commands(
    plan: &Plan,
    discs: &[&Disc],
    mut station: Station,
    terminal: &Terminal,
) -> Result<()> {
    if let Err(error) = station.connect() {
        terminal.warning(&advice::explain(&error));
        if station.setup.drive.is_empty() {
            station.setup.drive = "DRIVE".to_owned();
        }
    }
    let mut lines = Vec::new();
    for disc in discs {
        lines.push(format!("# {}", plan.label_of(disc)));
        lines.extend(station.commands(disc).iter().map(burn::shown));
    }
    terminal.print_lines(&lines)
}
