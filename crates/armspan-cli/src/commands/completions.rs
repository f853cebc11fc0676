//! `armspan completions`.

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Cli, print};
use crate::failure::Result;

const EXAMPLES: &str = "\
Examples:
  armspan completions bash > ~/.local/share/bash-completion/completions/armspan
  armspan completions fish > ~/.config/fish/completions/armspan.fish";

/// Print a script that completes commands and flags in a shell
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub fn run(&self) -> Result {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "armspan", &mut script);
        print(&script)
    }
}
