//! Burns the discs of a plan, one blank after another.

use super::{BurnSession, Check, Image, Notice, Observer};
use crate::export::Player;
use crate::plan::burned::BurnRecord;
use crate::plan::select;
use crate::util::interrupt::StopRequest;
use crate::util::{interrupt, shell};
use crate::verify::require_valid;
use crate::{Disc, Error, ErrorKind, Plan, Progress, Sound, Warning};
use std::path::PathBuf;

/// What to burn, and how.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct BurnOptions {
    /// The numbers of the discs. If there are none, all are meant.
    pub discs: Vec<usize>,
    /// Those of them to burn even if they have been burned before. Other burned discs are passed over.
    pub again: Vec<usize>,
    /// The drive, or `stdio:FILE` to try a data disc on a file. The default is the only drive.
    pub drive: Option<String>,
    /// The speed, such as 8 for 8x.
    pub speed: Option<u32>,
    /// How the sound is made.
    pub sound: Sound,
    /// Only report the commands.
    pub dry_run: bool,
    /// The folder for the scan cache, which learns of the lengths that decoding shows to be wrong.
    pub cache: Option<PathBuf>,
}

/// What a burn has done, as numbers of discs.
#[derive(Debug, Default, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct BurnReport {
    /// The discs that this run has written.
    pub burned: Vec<usize>,
    /// The discs of the plan that are still to be burned.
    pub remaining: Vec<usize>,
}

/// News from a burn.
#[derive(Debug)]
#[non_exhaustive]
pub enum BurnEvent<'a> {
    /// Something that is amiss, and does no harm.
    Note(&'a str),
    /// Doubts about tracks that are burned all the same.
    Warnings(Vec<Warning>),
    /// The drive is being waited for.
    Drive(Notice),
    /// In a dry run: a real run would end with this error.
    WouldFail(Error),
    /// In a dry run: the commands that would burn this disc.
    WouldRun(&'a Disc, Vec<String>),
    /// This disc has been written, and checked so far.
    Burned(&'a Disc, Check),
}

/// The person at the drive. By default every blank is ready, and every error is final.
pub trait BurnDialogue: Progress {
    /// Called once when everything has been checked, before the drive is used. An error stops the burn.
    fn begin_burning(&self) -> Result<(), Error> {
        Ok(())
    }

    /// Whether a blank for `disc` is in the drive. If not, the burn ends.
    fn has_blank_for(&self, _disc: &Disc, _drive: &str) -> bool {
        true
    }

    /// Whether to try again after a fault of the drive. `disc` is `None` if no drive was found.
    fn retries(&self, _error: &Error, _disc: Option<&Disc>) -> bool {
        false
    }

    /// Hears the news.
    fn hear(&self, _event: BurnEvent) {}
}

impl BurnDialogue for crate::Silent {}

struct Relay<'a>(&'a dyn BurnDialogue);

impl Progress for Relay<'_> {
    fn begin(&self, label: &str, total: Option<u64>) {
        self.0.begin(label, total);
    }

    fn begin_bytes(&self, label: &str, total: u64) {
        self.0.begin_bytes(label, total);
    }

    fn advance(&self, steps: u64) {
        self.0.advance(steps);
    }
}

impl Observer for Relay<'_> {
    fn notice(&self, notice: Notice) {
        self.0.hear(BurnEvent::Drive(notice));
    }
}

/// Checks the discs, burns those that are not burned yet, and records each beside the plan's file.
/// A disc that is not blank is refused, never erased.
pub fn burn(
    plan: &Plan,
    options: &BurnOptions,
    dialogue: &dyn BurnDialogue,
) -> Result<BurnReport, Error> {
    let relay = Relay(dialogue);
    let session = BurnSession::new(plan, options.drive.as_deref(), options.speed, &relay)?;
    let mut record = BurnRecord::beside(plan)?;
    if session.is_trial() {
        record.turn_to_trials();
    }
    let mut discs = select(plan, &options.discs)?;
    discs.retain(|disc| options.again.contains(&disc.number) || !record.has(disc));
    let mut burner = Burning { plan, options, dialogue, session, record, burned: Vec::new() };
    if !discs.is_empty() {
        crate::output::beside::require_unedited(plan)?;
        require_valid(plan, &discs)?.iter().for_each(|note| dialogue.hear(BurnEvent::Note(note)));
        dialogue.hear(BurnEvent::Warnings(options.sound.gap_warning(&discs).into_iter().collect()));
        if options.dry_run { burner.list_commands(&discs) } else { burner.burn_all(&discs)? }
    }
    let remaining = plan.discs.iter().filter(|disc| !burner.record.has(disc));
    Ok(BurnReport { remaining: remaining.map(|disc| disc.number).collect(), burned: burner.burned })
}

struct Burning<'a> {
    plan: &'a Plan,
    options: &'a BurnOptions,
    dialogue: &'a dyn BurnDialogue,
    session: BurnSession<'a>,
    record: BurnRecord,
    burned: Vec<usize>,
}

impl Burning<'_> {
    fn list_commands(&mut self, discs: &[&Disc]) {
        let session = &mut self.session;
        if let Err(error) = session.require_program().and_then(|()| session.find_drive()) {
            self.dialogue.hear(BurnEvent::WouldFail(error));
            if session.setup.drive.is_empty() {
                session.setup.drive = "DRIVE".to_owned();
            }
        }
        for disc in discs {
            let commands = session.commands(disc).iter().map(shell::command_line).collect();
            self.dialogue.hear(BurnEvent::WouldRun(disc, commands));
        }
    }

    fn burn_all(&mut self, discs: &[&Disc]) -> Result<(), Error> {
        self.session.require_program()?;
        self.session.check_images(discs, self.options.sound)?;
        self.record.check_writable()?;
        self.dialogue.begin_burning()?;
        while let Err(error) = self.session.find_drive() {
            self.give_up_unless_retried(error, None)?;
        }
        for disc in discs {
            if interrupt::requested() != StopRequest::None || !self.burn_until_done(disc)? {
                break;
            }
        }
        Ok(())
    }

    /// Returns false if there is no blank for the disc.
    fn burn_until_done(&mut self, disc: &Disc) -> Result<bool, Error> {
        // The image is kept from one attempt to the next.
        let mut image = None;
        while self.dialogue.has_blank_for(disc, &self.session.setup.drive) {
            match self.attempt(disc, &mut image) {
                Ok(check) => {
                    self.burned.push(disc.number);
                    self.dialogue.hear(BurnEvent::Burned(disc, check));
                    return Ok(true);
                }
                Err(error) => self.give_up_unless_retried(error, Some(disc))?,
            }
        }
        Ok(false)
    }

    fn give_up_unless_retried(&self, error: Error, disc: Option<&Disc>) -> Result<(), Error> {
        let can_be_fixed = error.kind() == ErrorKind::Drive;
        if can_be_fixed && self.dialogue.retries(&error, disc) { Ok(()) } else { Err(error) }
    }

    fn attempt(&mut self, disc: &Disc, image: &mut Option<Image>) -> Result<Check, Error> {
        let image = match image {
            Some(image) => image,
            None => {
                self.session.require_blank()?;
                let player = Player {
                    sound: self.options.sound,
                    plan: self.plan,
                    cache: self.options.cache.as_deref(),
                };
                image.insert(Image::make(player, disc, self.dialogue)?)
            }
        };
        // Making the image took a while, in which the disc may have been changed.
        self.session.fit_to_blank(image)?;
        self.dialogue.hear(BurnEvent::Warnings(std::mem::take(&mut image.warnings)));

        // No interruption may come between writing a disc and recording it.
        let _deferral = interrupt::defer();
        let check = self.session.burn(image)?;
        self.record.add(disc)?;
        self.session.eject();
        Ok(check)
    }
}
