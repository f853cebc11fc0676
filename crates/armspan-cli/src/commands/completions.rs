//! `armspan completions`.

use clap::{Args, Command};
use clap_complete::Shell;

use crate::{destination::print, failure::Result};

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
    pub fn run(&self, mut cli: Command) -> Result {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut cli, "armspan", &mut script);
        print(&script)
    }
}
