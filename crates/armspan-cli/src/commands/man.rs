//! `armspan man`.

use std::io::{self, Write};

use clap::{Args, Command};
use clap_mangen::roff::{Roff, roman};

use crate::{
    destination::print,
    failure::{Failure, Result},
};

const EXAMPLES: &str = "\
Examples:
  armspan man | man -l -
  armspan man > ~/.local/share/man/man1/armspan.1";

/// Print the manual page
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Man;

impl Man {
    pub fn run(&self, cli: Command) -> Result {
        print(&page(cli).map_err(|error| Failure::writing("the manual page", &error))?)
    }
}

/// One page for all commands, so that there is one file to install.
fn page(cli: Command) -> io::Result<Vec<u8>> {
    let mut cli = cli.disable_help_subcommand(true);
    cli.build();
    let mut page = Vec::new();
    let top = clap_mangen::Man::new(cli.clone());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    writeln!(page, ".SH SYNOPSIS\n.B armspan\n.I COMMAND\n[OPTIONS] [FILE]...\n.SH DESCRIPTION")?;
    examples(&cli, &mut page)?;
    for command in cli.get_subcommands() {
        let about = command.get_about().map(ToString::to_string).unwrap_or_default();
        let heading = format!("ARMSPAN {}", command.get_name().to_uppercase());
        Roff::new().control("SH", [&*heading]).text([roman(about + ".")]).to_writer(&mut page)?;
        let mut options = Vec::new();
        clap_mangen::Man::new(command.clone()).render_options_section(&mut options)?;
        page.extend(String::from_utf8_lossy(&options).replace("\n.SH ", "\n.SS ").bytes());
        examples(command, &mut page)?;
    }
    Ok(page)
}

/// The end of a command's help, with its lines kept as they are.
fn examples(command: &Command, page: &mut Vec<u8>) -> io::Result<()> {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    Roff::new()
        .control("PP", [])
        .control("nf", [])
        .text([roman(text)])
        .control("fi", [])
        .to_writer(page)
}
