//! Every command that the manual gives is run, at a small size.

use std::collections::HashSet;
use std::path::Path;
use std::process::Command;

use rayon::prelude::*;

use super::pages::{Page, files};
use super::{shell, stand_ins};
use crate::sandbox::Sandbox;

const NO_DRIVER: &str = "mesa-vulkan-drivers";

/// A command that is not run to its end. With no driver and no display it must get as far as
/// needing one, by when its flags, keys and values have been checked.
struct Unrun {
    start: &'static str,
    reason: &'static str,
    stops_at: &'static str,
}

const UNRUN: &[Unrun] = &[
    Unrun { start: "view ", reason: "it waits for the user", stops_at: "no display" },
    Unrun {
        start: "reproduce distance-fields ",
        reason: "a paper's experiments set their own sizes, and take minutes",
        stops_at: NO_DRIVER,
    },
    Unrun { start: "reproduce abstraction ", reason: "it takes minutes", stops_at: NO_DRIVER },
];

/// Calls that are run in order in one folder, since one may read what another wrote.
struct Script {
    source: String,
    calls: Vec<Vec<String>>,
}

/// Whether it shows a command's form, as `veduta info FILE...` does, or only names the command.
fn is_form(call: &[String], is_inline: bool) -> bool {
    let is_placeholder = |word: &String| {
        let stem = word.rsplit('/').next().unwrap().split(['.', '=']).next().unwrap();
        word.starts_with('[') || stem.len() > 2 && stem.chars().all(|it| it.is_ascii_uppercase())
    };
    call.iter().any(is_placeholder) || is_inline && call.len() == 1
}

/// The calls that are forms, or else those that are not.
fn calls_in(page: &Page, forms: bool) -> Vec<Vec<String>> {
    let scripts = page.code.iter().filter(|it| ["sh", "", "inline"].contains(&it.0.as_str()));
    let calls = scripts.flat_map(|(language, code)| {
        let is_wanted = move |call: &Vec<String>| is_form(call, language == "inline") == forms;
        shell::calls(code).into_iter().filter(|call| !call.is_empty()).filter(is_wanted)
    });
    calls.collect()
}

fn help_scripts() -> Vec<Script> {
    let sandbox = Sandbox::new();
    let help = sandbox.run("--help").stdout;
    let listed = help.split("Commands:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    let names = listed.lines().filter_map(|line| line.split_whitespace().next());
    let script = |name: &str| {
        let source = format!("{name} --help");
        let calls = shell::calls(sandbox.run(&source).stdout.split("Examples:").nth(1).unwrap());
        assert!(!calls.is_empty(), "{source}");
        Script { source, calls }
    };
    names.filter(|&name| name != "help").chain([""]).map(script).collect()
}

/// Drops each script's calls that an earlier one has too, unless they leave a file for a later call.
fn without_repeats(mut scripts: Vec<Script>) -> Vec<Script> {
    let mut seen = HashSet::new();
    for script in &mut scripts {
        let is_needed = |call: &[String]| call[0] == "init" || call.contains(&"--json".into());
        script.calls.retain(|call| seen.insert(call.clone()) || is_needed(call));
    }
    scripts.retain(|script| !script.calls.is_empty());
    scripts
}

fn command(sandbox: &Sandbox, arguments: &[String]) -> Command {
    stand_ins::provide(sandbox, arguments);
    let mut command = sandbox.command("");
    command.args(arguments.iter().flat_map(|word| shell::expand(word, &sandbox.path(""))));
    command
}

/// What went wrong, if anything did.
fn judge(command: &mut Command, code: i32, message: &str) -> Option<String> {
    let output = command.output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    let is_right = output.status.code() == Some(code) && stderr.contains(message);
    (!is_right).then(|| format!("{}\n{stderr}", output.status))
}

fn check(sandbox: &Sandbox, call: &[String], stops_at: &str) -> Option<String> {
    let nothing = sandbox.path("no-such-driver.json");
    let mut command = command(sandbox, call);
    command.envs([("VK_ICD_FILENAMES", &nothing), ("VK_DRIVER_FILES", &nothing)]);
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    judge(&mut command, 1, stops_at)
}

fn run(sandbox: &Sandbox, call: &[String], cache: &Path) -> Option<String> {
    match UNRUN.iter().find(|unrun| call.join(" ").starts_with(unrun.start)) {
        Some(Unrun { reason, stops_at, .. }) => {
            check(sandbox, call, stops_at).map(|it| format!("only checked, as {reason}: {it}"))
        }
        None => judge(command(sandbox, &stand_ins::shrink(call)).env("VEDUTA_CACHE", cache), 0, ""),
    }
}

fn assert_none_fails(
    scripts: &[Script],
    try_call: impl Fn(&Sandbox, &[String]) -> Option<String> + Sync,
) {
    let failures = scripts.par_iter().with_max_len(1).flat_map(|Script { source, calls }| {
        let sandbox = Sandbox::new();
        stand_ins::write_scenes(&sandbox);
        let failure = |call: &Vec<String>| {
            try_call(&sandbox, call).map(|it| format!("{source}: veduta {}\n{it}", call.join(" ")))
        };
        calls.iter().filter_map(failure).collect::<Vec<_>>()
    });
    let failures: Vec<_> = failures.collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_command_in_the_manual_and_in_help_works() {
    let pages = Page::all();
    let pages =
        pages.iter().map(|page| Script { source: page.name(), calls: calls_in(page, false) });
    let scripts = without_repeats(pages.chain(help_scripts()).collect());
    let lines: Vec<_> = scripts.iter().flat_map(|it| &it.calls).map(|it| it.join(" ")).collect();
    assert!(lines.len() > 80, "only {} commands were found", lines.len());
    for Unrun { start, .. } in UNRUN {
        assert!(lines.iter().any(|line| line.starts_with(start)), "no command starts with {start}");
    }
    // Shared, so that each shader is compiled once.
    let cache = tempfile::tempdir().unwrap();
    assert_none_fails(&scripts, |sandbox, call| run(sandbox, call, cache.path()));
}

/// They are not drawn, as they are further sweeps of what the manual's commands draw.
#[test]
fn the_commands_in_the_scenes_comments_have_real_keys_and_values() {
    let scenes = files("scenes", "toml").into_iter().map(|it| std::fs::read_to_string(it).unwrap());
    let calls: Vec<_> =
        scenes.flat_map(|text| shell::calls(&text.replace("\n#  ", "\n"))).collect();
    assert!(calls.len() > 10);
    let scripts = [Script { source: "scenes".into(), calls }];
    assert_none_fails(&scripts, |sandbox, call| check(sandbox, call, NO_DRIVER));
}

#[test]
fn every_form_names_a_real_command_and_its_flags() {
    let sandbox = Sandbox::new();
    for page in Page::all() {
        for form in calls_in(&page, true) {
            let help = sandbox.run(&format!("{} --help", form[0])).stdout;
            let words = form.iter().flat_map(|word| word.split(['[', ']', '=']));
            for flag in words.filter(|word| word.starts_with('-')) {
                assert!(help.contains(&format!(" {flag}")), "{}: {} {flag}", page.name(), form[0]);
            }
        }
    }
}
