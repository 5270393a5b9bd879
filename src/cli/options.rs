//! `veduta options`.

use super::console;
use crate::Scene;
use crate::error::Result;
use crate::measure::json::pretty_json;
use crate::scene::Declaration;

const EXAMPLES: &str = "\
Examples:
  veduta options
  veduta options --json > options.json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Print JSON, with each key's kind and range
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let options = Scene::declarations();
    if arguments.json {
        return console::print(pretty_json(
            &serde_json::json!({ "format": 1, "options": options }),
        )?);
    }
    console::print(options.iter().map(describe).collect::<String>())
}

fn describe(option: &Declaration) -> String {
    let default =
        if option.default.is_null() { "auto".to_owned() } else { option.default.to_string() };
    let names: Vec<_> = option.choices.iter().map(|choice| choice.name).collect();
    let choices =
        if names.is_empty() { String::new() } else { format!("    [{}]\n", names.join(", ")) };
    format!("{} = {default}\n    {}\n{choices}", option.key, option.doc)
}
