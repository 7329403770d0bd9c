//! Turns what the library reports into advice that names flags.

use std::path::Path;

use crate::error::{DriveFault, Hint, Measure, Refusal};
use crate::util::shell;
use crate::{Conflict, Error, Skipped, Warning};

pub const FOR_INVALID_PLAN: &str =
    "pack again, or if the music has only moved, pack with --keep to find it";

/// An error's message with the flags that would help.
pub fn explain(error: &Error) -> String {
    let advice = match error {
        Error::File { hint: Some(hint), .. } => for_hint(*hint).to_owned(),
        Error::Invalid(_) => "please try another --algo".to_owned(),
        Error::Conflict(conflict) => for_conflict(*conflict).to_owned(),
        Error::Refused(refusal) => for_kind(refusal),
        _ => return error.to_string(),
    };
    if advice.is_empty() { error.to_string() } else { format!("{error}; {advice}") }
}

/// The lines to print above an error.
pub fn details(refusal: &Refusal) -> Vec<String> {
    match refusal {
        Refusal::InvalidPlan { faults } => faults.clone(),
        Refusal::NotOneMatch { names, .. } => names.clone(),
        Refusal::RefillFailed { removed, .. } => {
            removed.iter().map(|path| format!("removed {}", path.display())).collect()
        }
        _ => Vec::new(),
    }
}

/// Adds to each warning the flag that would help, so that JSON has it too.
pub fn add_to(warnings: &mut [Warning]) {
    for warning in warnings {
        if let Some(hint) = warning.hint.take() {
            warning.cause = format!("{}; {}", warning.cause, for_hint(hint));
        }
    }
}

/// Adds to each track the flag that would let it be packed, or for a near miss the command that
/// puts it into the plan in `folder`, if one is written.
pub fn with_commands_to_add(skipped: &[Skipped], folder: Option<&Path>) -> Vec<Skipped> {
    let mut skipped = skipped.to_vec();
    for track in &mut skipped {
        if let Some(hint) = track.hint {
            track.reason += &format!("; {}", for_hint(hint));
        }
        if let Some((file, folder)) = track.nearest.as_deref().filter(|it| it.is_file()).zip(folder)
        {
            let [folder, file] = [folder, file].map(shell::quote_path);
            track.reason += &format!("; to add it: mixtape edit {folder} --add {file}");
        }
    }
    skipped
}

fn for_hint(hint: Hint) -> &'static str {
    match hint {
        Hint::NameEncoding => "--encoding names another",
        Hint::NameDecimalMark => "say which with --decimal-mark . or --decimal-mark ,",
        Hint::ReplaceOrExclude => "replace the file, or pack again with --exclude",
        Hint::Convert => "--convert mp3 cuts it into its tracks",
        Hint::ConvertToCut => "with --convert mp3 it is cut into parts that fit",
        Hint::InOrder => "with --in-order it is cut into parts that fit",
        Hint::Match => "--match finds them in your music folder",
        Hint::MatchOwnCopy => "--match looks for a copy in your music folder",
        Hint::ListFirst => "give the list as the SOURCE, and your music after --match",
        Hint::CopyFiles => "leave out --link to copy",
    }
}

fn for_conflict(conflict: Conflict) -> &'static str {
    match conflict {
        Conflict::NoSources => "give a SOURCE",
        Conflict::GapWithoutAudio => "add --cd 80min or --tape C90, or drop --gap",
        Conflict::ConvertWithoutFiles => "use --cd 700MB for an MP3 disc, or drop --convert",
        Conflict::UnknownBitrate => "change --bitrate",
        Conflict::BitrateWithoutDiscs => "pack with --discs, or give --bitrate a number",
        Conflict::PreferWithoutDiscs => "add --discs, or use --where in place of --prefer",
        Conflict::RotateWithoutDiscs => "add --discs, or drop --rotate",
        Conflict::TooManyPreferences => "give --prefer less often",
        Conflict::SeveralSticks => "pack without --discs, and export one with --disc",
        Conflict::PreferInOrder => "with --in-order, use --where in place of --prefer",
        Conflict::ThemeInOrder => "drop --theme or --in-order",
        Conflict::SortInOrder => "drop --order or --in-order",
        Conflict::AlgorithmInOrder => "use --in-order with pack, and without --algo",
        Conflict::WholeArtists => "with --whole-albums, use --group-by album or folder",
        Conflict::TrackLimitOnSides => "drop --max-tracks or --whole-albums",
        Conflict::AlbumLimitTooLow => "drop --max-per-album or --whole-albums",
        Conflict::NoProof => "choose a --format other than proof",
        Conflict::NoExplanation => "drop --explain or --algo",
        Conflict::SeveralFormatsInOneStream => "with --out -, give one --format",
        Conflict::SeveralDiscsInOnePlaylist => "with --out -, choose one with --disc",
        Conflict::NormalizeLinks => "drop --normalize or --link",
    }
}

fn for_kind(refusal: &Refusal) -> String {
    let advice = match refusal {
        Refusal::NoTracks { is_filtered: true, .. } => "check the --include and --exclude patterns",
        Refusal::NoTracks { .. } => {
            "give a folder with audio files, or a playlist or table that lists some"
        }
        Refusal::MissingMeasure { known, bare_capacity, .. } => {
            let ways: Vec<_> = known
                .iter()
                .map(|&measure| way_to_pack_by(measure, bare_capacity.as_deref()))
                .collect();
            return ways.join(", ");
        }
        Refusal::KeptDiscs { .. } => "leave out the medium and rules to use that plan's own",
        Refusal::PlaylistsNeedPaths { .. } => "use --format csv, html or json",
        Refusal::NoBitrateFits { is_for_albums: true, .. } => {
            "an album forces that, so add --max-per-album auto"
        }
        Refusal::NoBitrateFits { needed, .. } => {
            return format!("use --discs {needed}, or choose fewer tracks with --where");
        }
        Refusal::OnlyStreamedTracks => "--match looks for copies in your music folder",
        Refusal::SeveralCapacities => "choose one with --capacity, or use compare --each",
        Refusal::NoAlbumFits => "use a larger medium or more --discs, or drop --whole-albums",
        Refusal::CannotNormalize { .. } => "pack with --convert mp3, or leave out --normalize",
        Refusal::MissingProgram { .. } | Refusal::UnclearDate { .. } => "",
        Refusal::NoTrackHas { .. } => "take it out of the query; mixtape scan shows what is known",
        Refusal::NothingMatches { .. } => {
            "change --where; mixtape scan lists the tags of every track"
        }
        Refusal::NotInSources { .. } => "try other words, or give the path of a file",
        Refusal::NumberWithoutDisc => "say which one with --disc",
        Refusal::NothingToUndo => {
            "--undo cannot take back a pack, whose old plan is under previous/"
        }
        Refusal::NoSuchNumber { .. } | Refusal::NotOneMatch { matches: 0, .. } => {
            "mixtape show lists the plan's tracks"
        }
        Refusal::NotOneMatch { .. } => {
            "pick one of those above by its --disc and number or by its path, or add a word"
        }
        Refusal::NoRoom { .. } | Refusal::DoesNotFit { .. } => {
            "free some space with --drop in the same command"
        }
        Refusal::Burned { disc } => {
            return format!("add --disc {disc} if you mean to burn it again");
        }
        Refusal::NoSources { .. } => {
            "add a file by its path, or record the sources with: mixtape pack SOURCE --keep PLAN"
        }
        Refusal::NotRepeatable { .. } => "give a SOURCE",
        Refusal::EditedPlaylist { playlist } => {
            let folder = shell::quote_path(crate::util::atomic::folder_of(playlist));
            return format!(
                "delete it, or first apply its changes: mixtape edit {folder} --from-playlists"
            );
        }
        Refusal::NoPlaylists { folder } => {
            let folder = shell::quote_path(folder);
            return format!("make one: mixtape export {folder} --as playlists --out {folder}");
        }
        Refusal::InvalidPlan { .. } => FOR_INVALID_PLAN,
        Refusal::WouldRemoveSongs { .. } => "add --yes, or use another --name",
        Refusal::RefillFailed { .. } => "they are listed above; run the export again to finish it",
        Refusal::NoSuchDisc { .. } => "change --disc",
        Refusal::Drive(fault) => return for_drive(fault),
        Refusal::NeedsOverburning => {
            "pack with --cd 80min or 700MB, or export the image and burn it with a program that \
             can overburn"
        }
        Refusal::SeveralDrives { .. } => "choose one with --drive",
        Refusal::NotForBurning { .. } => "use mixtape export, or pack with --cd",
        Refusal::InTheWay { .. } => "move it, or use another --out",
        Refusal::SourceInOutput { .. } => "use another --out",
        Refusal::NoSpace { .. } => "free some space, or export fewer discs with --disc",
        Refusal::NotForIso { .. } => "pack with --cd 700MB, or export --as audio or folder",
        Refusal::NotForAudio { minutes: Some(minutes), .. } => {
            return format!(
                "pack with --cd {minutes}min, or with --tape C{} for two such sides",
                2 * minutes
            );
        }
        Refusal::NotForAudio { .. } => "pack with --cd 80min",
        Refusal::ImageTooLarge { .. } => {
            "pack again with --cd, which leaves space for the file system"
        }
    };
    advice.to_owned()
}

fn for_drive(fault: &DriveFault) -> String {
    match fault {
        DriveFault::NoDrive => "connect one, or name it with --drive".into(),
        DriveFault::NoSuchDrive { .. } => "connect it, or leave out --drive".into(),
        DriveFault::Busy { .. } if !cfg!(target_os = "linux") => {
            "close that program, or eject the disc and put it in again".into()
        }
        DriveFault::NoPermission { .. } if !cfg!(target_os = "linux") => {
            "run the command as an administrator".into()
        }
        DriveFault::Busy { drive } => {
            format!("close that program, or unmount the disc with: umount {}", shell::quote(drive))
        }
        DriveFault::NoPermission { .. } => {
            "join the drive's group (on Debian: sudo adduser $USER cdrom), and log in again".into()
        }
        DriveFault::NoDisc { .. } => "put in a blank".into(),
        DriveFault::NotBlank { .. } => "put in a blank, and the burn goes on with this disc".into(),
        DriveFault::TooSmall { .. } => {
            "put in a larger blank, or pack again with a smaller --cd".into()
        }
    }
}

/// `number` is the capacity that the user gave without a unit.
fn way_to_pack_by(measure: Measure, number: Option<&str>) -> String {
    match (measure, number) {
        (Measure::Time, Some(number)) => format!("or pack by time with --capacity {number}min"),
        (Measure::Bytes, Some(number)) => {
            format!("or pack by bytes with --capacity {number}MB or {number}GB")
        }
        (Measure::Time, None) => "or pack by time with --cd 80min or --capacity 45min".into(),
        (Measure::Bytes, None) => "or pack by bytes with --cd 700MB or --capacity 8GB".into(),
        (Measure::Size, _) => {
            "or pack by the size column with a bare number, as in --capacity 100".into()
        }
    }
}
