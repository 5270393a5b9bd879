//! The command line. It is public only for the binary's sake, and is no part of the library's API.

mod bench;
mod compare;
mod completions;
mod console;
mod destinations;
mod devices;
mod drawing;
mod examples;
mod frames;
mod info;
mod init;
mod inputs;
mod merge;
mod options;
mod render;
mod reproduce;
mod schema;
mod sweeping;
mod view;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::ErrorKind;

/// A Vulkan research renderer for 3D maps
#[derive(Parser)]
#[command(name = "veduta", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  veduta render city.osm.pbf -o city.png --set camera.pitch=45
  veduta init city.osm.pbf -o city.toml
  veduta view city.osm.pbf
  veduta bench city.osm.pbf --vary roads.variant=faithful,tuned
  veduta compare city.osm.pbf --vary roads.tolerance_px=0,0.5,2
  veduta reproduce --quick

Exit codes: 0 done, 1 failed, 2 wrong usage";

#[derive(Subcommand)]
enum Command {
    /// Draw a scene into a PNG file, or its camera path into numbered ones
    Render(render::Arguments),
    /// Explore, tune, profile and save a scene in a window
    View(view::Arguments),
    /// Write a commented scene file for your data; needs no GPU
    Init(init::Arguments),
    /// Write the sample scenes and their data into a folder
    Examples(examples::Arguments),
    /// Time a scene's frames and passes, for each combination of options
    Bench(bench::Arguments),
    /// Draw and time each combination of options, and write a page that compares them
    Compare(compare::Arguments),
    /// Run the papers' experiments, and write a report that says which of their claims hold
    Reproduce(reproduce::Arguments),
    /// Join the shards of `bench` or `reproduce` into one report
    Merge(merge::Arguments),
    /// Say what the data holds; needs no GPU
    Info(info::Arguments),
    /// List the Vulkan devices
    Devices(devices::Arguments),
    /// List the scene keys that --set and --vary take
    Options(options::Arguments),
    /// Print the JSON Schema of scene files, for editors
    Schema(schema::Arguments),
    /// Print a script that makes a shell complete commands, flags and scene keys
    Completions(completions::Arguments),
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    // The viewer shows progress in its window.
    if !matches!(arguments.command, Command::View(_)) {
        crate::progress::enable();
    }
    let outcome = match arguments.command {
        Command::Render(arguments) => render::run(&arguments),
        Command::View(arguments) => view::run(&arguments),
        Command::Init(arguments) => init::run(&arguments),
        Command::Examples(arguments) => examples::run(&arguments),
        Command::Bench(arguments) => bench::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Reproduce(arguments) => reproduce::run(&arguments),
        Command::Merge(arguments) => merge::run(&arguments),
        Command::Info(arguments) => info::run(&arguments),
        Command::Devices(arguments) => devices::run(&arguments),
        Command::Options(arguments) => options::run(&arguments),
        Command::Schema(_) => schema::run(),
        Command::Completions(arguments) => completions::run(&arguments, Arguments::command()),
    };
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    console::note(format_args!("error: {error}"));
    ExitCode::from(if error.kind() == ErrorKind::Usage { 2 } else { 1 })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_commands_help_has_an_example_of_it() {
        for command in Arguments::command().get_subcommands() {
            let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
            assert!(examples.contains(&format!("\n  veduta {command}")), "{command}");
        }
    }

    #[test]
    fn the_manual_names_every_command_and_flag() {
        let manual = include_str!("../../docs/commands.md");
        for command in Arguments::command().get_subcommands() {
            assert!(manual.contains(&format!("## {}", command.get_name())), "{command}");
            for flag in command.get_arguments().filter_map(clap::Arg::get_long) {
                assert!(manual.contains(&format!("--{flag}")), "--{flag}");
            }
        }
    }
}
