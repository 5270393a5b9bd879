//! `veduta completions`.

use clap::{Arg, Command, ValueHint};
use clap_complete::Shell;

use super::console;
use crate::Scene;
use crate::error::Result;

const EXAMPLES: &str = "\
Examples:
  veduta completions bash > ~/.local/share/bash-completion/completions/veduta
  veduta completions zsh > ~/.zfunc/_veduta
  veduta completions fish > ~/.config/fish/completions/veduta.fish";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The shell to write it for
    shell: Shell,
}

pub(super) fn run(arguments: &Arguments, program: Command) -> Result<()> {
    // clap wants static text, and the process ends here.
    let keys = Scene::declarations().into_iter().map(|it| &*format!("{}=", it.key).leak());
    let keys: Vec<&str> = keys.collect();
    let offer_keys = |flag: Arg| match flag.get_long() {
        // The hint keeps bash from adding a space after the `=`.
        Some("set" | "vary") => flag.value_parser(keys.clone()).value_hint(ValueHint::Other),
        _ => flag,
    };
    let mut program = program.mut_subcommands(|command| command.mut_args(offer_keys));
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut program, "veduta", &mut script);
    console::print(String::from_utf8_lossy(&script))
}
