//! Completions and the man page, both made from the definitions of the flags.

use clap::{Command, ValueHint};
use std::io;
use std::io::Write;

use clap_complete::Shell;
use clap_mangen::Man;

/// These flags take other values too, so only the completions list the usual ones.
const USUAL_VALUES: [(&str, &[&str]); 4] = [
    ("cd", &["650MB", "700MB", "74min", "80min", "dvd", "dvd-dl", "bd"]),
    ("tape", &["C46", "C60", "C90", "C120"]),
    ("max_per_album", &["1", "2", "auto"]),
    ("bitrate", &["128", "192", "256", "320", "auto"]),
];

const DESCRIPTION: &str = r#".SH DESCRIPTION
.B mixtape pack
reads folders, playlists or tables, and splits their tracks over as few discs as it can,
so that no disc holds two tracks of one album.
It writes a playlist for each disc, and a plan that the other commands show, edit, verify, export or burn.
Your music is only ever read.
"#;

const LAST_SECTIONS: &str = r#".SH ENVIRONMENT
.TP
.B XDG_CACHE_HOME
The folder for the scan cache.
.TP
.B TMPDIR
The folder in which burn makes its images.
.TP
.B MIXTAPE_LOG
With the value debug, logs each guess and each outside command.
.TP
.B NO_COLOR
Turns colours off.
.TP
.B COLUMNS
The width to wrap messages at, where there is no terminal to ask.
.SH FILES
There is no configuration file, so a command means the same on every machine.
.TP
.I mixtapes/plan.json
The plan. Its playlists, and the record of burned discs in burned.json, lie beside it.
.TP
.I mixtapes/previous/
Earlier plans.
.TP
.I .mixtape\-export
In an export's folder, the list of the files that mixtape has written there.
.TP
.I ~/.cache/mixtape/
The scan cache, which can be deleted at any time.
.SH "EXIT STATUS"
0 if the job was done, 1 if it failed, 2 for wrong usage, and 130 if it was interrupted.
"#;

pub fn completions(program: Command, shell: Shell, out: &mut dyn Write) -> io::Result<()> {
    let mut program = program.mut_subcommands(|command| {
        command.mut_args(|flag| match USUAL_VALUES.iter().find(|(id, _)| flag.get_id() == id) {
            Some((_, values)) => flag.value_parser(values.to_vec()),
            // For any other path, the script for bash splits names at their spaces.
            None if shell == Shell::Bash && flag.get_value_hint() == ValueHint::AnyPath => {
                flag.value_hint(ValueHint::FilePath)
            }
            None => flag,
        })
    });
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, "mixtape", &mut script);
    out.write_all(&script)
}

/// One page, with a section for each command.
pub fn man_page(program: Command, out: &mut dyn Write) -> io::Result<()> {
    // The generator leaves out the text of a flag that the short help hides.
    let unhidden = |command: Command| command.mut_args(|flag| flag.hide_short_help(false));
    let mut program = unhidden(program).disable_help_subcommand(true);
    program.build();
    // The name section takes one line, and the lines below it become the examples.
    let about = program.get_about().unwrap_or_default().to_string();
    let (summary, usual_commands) = about.split_once("\n\n").unwrap_or((&about, ""));
    let program = program.about(summary.to_owned()).after_help(usual_commands.to_owned());
    let page = Man::new(program.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    out.write_all(DESCRIPTION.as_bytes())?;
    examples(&program, out)?;
    for command in program.get_subcommands() {
        writeln!(
            out,
            ".SH \"MIXTAPE {}\"\n{}.",
            command.get_name().to_uppercase(),
            command.get_about().unwrap_or_default()
        )?;
        let part = Man::new(command.clone());
        let mut text = Vec::new();
        part.render_synopsis_section(&mut text)?;
        part.render_options_section(&mut text)?;
        // The command's own sections become subsections.
        out.write_all(String::from_utf8_lossy(&text).replace("\n.SH ", "\n.SS ").as_bytes())?;
        examples(command, out)?;
    }
    out.write_all(LAST_SECTIONS.as_bytes())
}

fn examples(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    match command.get_after_long_help().or(command.get_after_help()) {
        Some(text) => writeln!(
            out,
            ".PP\n.nf\n{}\n.fi",
            text.to_string().replace('-', r"\-").replace('\'', r"\(aq")
        ),
        None => Ok(()),
    }
}
