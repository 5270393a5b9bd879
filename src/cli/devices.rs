//! `veduta devices`.

use super::console;
use crate::error::Result;
use crate::measure::json::pretty_json;
use crate::{DeviceInfo, Feature, Gpu};

const EXAMPLES: &str = "\
Examples:
  veduta devices
  veduta devices --json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<()> {
    let devices = Gpu::list()?;
    if arguments.json {
        return console::print(pretty_json(
            &serde_json::json!({ "format": 1, "devices": devices }),
        )?);
    }
    console::print(devices.iter().map(describe).collect::<Vec<_>>().join("\n"))
}

fn describe(device: &DeviceInfo) -> String {
    let features = |present: bool| {
        let chosen = Feature::ALL.iter().filter(|it| device.features.contains(it) == present);
        chosen.map(Feature::to_string).collect::<Vec<_>>().join(", ")
    };
    let facts = [
        ("kind", device.kind.to_string()),
        ("driver", device.driver.clone()),
        ("Vulkan", device.api_version.clone()),
        ("has", features(true)),
        ("lacks", features(false)),
        ("unusable", device.unusable.clone().unwrap_or_default()),
    ];
    let given = facts.iter().filter(|(_, text)| !text.is_empty());
    let lines: String = given.map(|(name, text)| format!("   {name:<9}{text}\n")).collect();
    let default = if device.default { " (default)" } else { "" };
    format!("{}  {}{default}\n{lines}", device.index, device.name)
}
