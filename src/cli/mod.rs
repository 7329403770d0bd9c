//! The command line: a file for each command. This is the only place that prints.

mod args;
mod commands;
mod program;
mod ui;

use self::args::cleared::Cleared;
use crate::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use std::ffi::OsString;
use std::process::ExitCode;

use self::commands::{burn, compare, export, manual, pack, scan, verify};
use self::ui::terminal::Terminal;
use self::ui::{report, usage};
use crate::util::interrupt;

const ABOUT: &str = "\
Split a music library over the fewest discs, with no two tracks of an album on one disc

  Data CDs                mixtape pack ~/Music --cd 650MB
  A playlist for scripts  mixtape pack ~/Music --capacity 60min --discs 1 --out -
  Compare algorithms      mixtape compare ~/Music --cd 650MB
  One audio CD, a gift    mixtape pack ~/Music --cd 80min --discs 1 --format html
  A playlist or a book    mixtape pack trip.m3u --cd 80min --in-order
  Whole albums            mixtape pack ~/Music --cd dvd --whole-albums
  A stick or a cassette   mixtape pack ~/Music --stick 16GB, or --tape C90
  Next steps              mixtape show, edit, burn or export";

const FOOTER: &str = "\
Exit status: 0 done, 1 failed, 2 wrong usage.
MIXTAPE_LOG=debug logs each guess and each outside command.";

#[derive(Parser)]
#[command(name = "mixtape", bin_name = "mixtape", version, about = ABOUT, after_help = FOOTER, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print only results that were asked for, warnings and errors
    #[arg(long, short, global = true, hide_short_help = true)]
    quiet: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Split tracks over discs, and write playlists and a plan
    Pack(Box<pack::Pack>),
    /// List the tracks of a plan, or find which disc has a song
    Show(commands::show::Show),
    /// Drop, add or reorder tracks, and leave the rest as it is
    Edit(commands::edit::EditCommand),
    /// Check that a plan fits, and that its files are unchanged
    Verify(verify::Verify),
    /// Turn a plan into folders, ISO images, audio images or playlists
    Export(export::Export),
    /// Burn the discs of a plan, one blank after another
    Burn(burn::Burn),
    /// Pack with the algorithms of McCloskey and Shankar (2005), and compare them
    Compare(Box<compare::Compare>),
    /// Print the tracks and their groups, as CSV that pack reads back
    Scan(scan::Scan),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  mixtape completions bash > ~/.local/share/bash-completion/completions/mixtape"
    )]
    Completions {
        /// The shell
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  mixtape man > mixtape.1 && man ./mixtape.1")]
    Man,
    /// Print the JSON Schema of a plan, or of what a command prints with --json
    Schema {
        /// Whose JSON to describe
        #[arg(default_value = "plan", ignore_case = true)]
        shape: ui::shapes::Shape,
    },
}

fn program(has_short_help: bool) -> clap::Command {
    Cli::command().mut_subcommands(|command| args::help::arrange(command, has_short_help))
}

fn parse(arguments: &[OsString]) -> Result<Cli, clap::Error> {
    let wants_long_help = arguments.iter().any(|word| word == "--help" || word == "help");
    Cli::from_arg_matches(&program(!wants_long_help).try_get_matches_from(arguments)?)
}

/// Runs the program on the arguments of this process.
pub fn run() -> ExitCode {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    let cleared = Cleared::take_from(&mut arguments);
    let Cli { command, quiet } = parse(&arguments).unwrap_or_else(|error| {
        if error.use_stderr() {
            let text = error.to_string();
            let message =
                text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
            ui::failure::print_as_json(ErrorKind::Usage, message, &Terminal::new(true));
        }
        usage::with_tip(error, &Cli::command()).exit()
    });
    report::start_log();
    report::explain_panics();

    interrupt::install_handlers();

    let mut terminal = Terminal::new(quiet);
    if let Command::Pack(pack) = &command {
        terminal.explanations = pack.explanations();
    }
    let result = match command {
        Command::Pack(pack) => pack.run(&cleared, &terminal),
        Command::Show(show) => show.run(&terminal),
        Command::Edit(edit) => edit.run(&terminal),
        Command::Compare(compare) => compare.run(&terminal),
        Command::Scan(scan) => scan.run(&terminal),
        Command::Verify(verify) => verify.run(&terminal),
        Command::Export(export) => export.run(&terminal),
        Command::Burn(burn) => burn.run(&terminal),
        Command::Completions { shell } => {
            terminal.print(|out| manual::completions(program(false), shell, out))
        }
        Command::Man => terminal.print(|out| manual::man_page(program(false), out)),
        Command::Schema { shape } => terminal.print_json(&shape.schema()),
    };
    result.map_or_else(|error| ui::failure::report(&error, &terminal), |()| ExitCode::SUCCESS)
}
