//! `veduta examples`.

use std::fs;
use std::path::PathBuf;

use super::console;
use super::destinations::is_taken;
use crate::error::Result;
use crate::output::write_atomically;
use crate::scene::Shipped;

const EXAMPLES: &str = "\
Examples:
  veduta examples
  veduta render scenes/blueprint.toml";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The folder to write them to. Files that it has already are kept
    #[arg(short, long, value_name = "DIR", default_value = Shipped::FOLDER)]
    output: PathBuf,
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let mut written = 0;
    for (name, content) in Shipped::files() {
        let path = arguments.output.join(name);
        if !is_taken(&path) {
            write_atomically(&path, content)?;
            written += 1;
        } else if !fs::read(&path).is_ok_and(|found| found == content) {
            console::warn(format_args!("{} differs from the sample, and is kept", path.display()));
        }
    }
    let noun = if written == 1 { "file" } else { "files" };
    console::note(format_args!("wrote {written} {noun} to {}", arguments.output.display()));
    Ok(())
}
