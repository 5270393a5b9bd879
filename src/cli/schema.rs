//! `veduta schema`.

use super::console;
use crate::error::Result;
use crate::scene::schema;

const EXAMPLES: &str = "\
Examples:
  veduta schema > scene.schema.json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {}

pub(super) fn run() -> Result<()> {
    console::print(schema::text())
}
