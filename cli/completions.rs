use clap::CommandFactory;
use clap_complete::Shell;

use crate::print::{self, Outcome};

/// Print the completion script for a shell
#[derive(clap::Args)]
pub struct Args {
    shell: Shell,
}

impl Args {
    pub fn run(self) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut crate::Cli::command(), "recogen", &mut script);
        print::write(&script)
    }
}
