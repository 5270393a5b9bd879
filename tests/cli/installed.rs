//! What an installed program offers in place of the checkout: samples, schema and completions.

use std::fs;

use crate::sandbox::{Sandbox, assert_has, expect};

#[test]
fn the_built_in_scene_leaves_no_files_behind() {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("temporary")).unwrap();
    let mut command = sandbox.command("info --json");
    let info = expect(0, command.env("TMPDIR", sandbox.path("temporary"))).json();
    assert!(info["buildings"]["count"].as_u64().unwrap() > 100);
    assert_eq!(fs::read_dir(sandbox.path("temporary")).unwrap().count(), 0);
    assert!(!sandbox.path("scenes").exists());
}

#[test]
fn whatever_needs_the_samples_on_disk_says_how_to_get_them() {
    let sandbox = Sandbox::new();
    assert_has(&sandbox.without_driver(1, "info scenes/routes.toml").stderr, "veduta examples");
    assert_has(&sandbox.without_driver(2, "view").stderr, "veduta examples");
    sandbox.without_driver(0, "examples");
    sandbox.without_driver(0, "info scenes/routes.toml");
}

#[test]
fn examples_adds_what_is_missing_and_keeps_what_was_edited() {
    let sandbox = Sandbox::new();
    sandbox.write("mine/helsinki.toml", "# edited");
    assert_has(&sandbox.run("examples -o mine").stderr, "helsinki.toml differs");
    assert_eq!(sandbox.read("mine/helsinki.toml"), "# edited");
    assert_has(&sandbox.read("mine/data/README.md"), "OpenStreetMap contributors");
    assert_has(&sandbox.run("examples -o mine").stderr, "wrote 0 files");
}

#[test]
fn schema_prints_the_committed_file() {
    let printed = Sandbox::new().without_driver(0, "schema").stdout;
    assert!(printed.lines().eq(include_str!("../../docs/scene.schema.json").lines()));
}

#[test]
fn every_shells_script_has_the_commands_and_flags() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = sandbox.without_driver(0, &format!("completions {shell}")).stdout;
        ["reproduce", "list-images"].iter().for_each(|word| assert_has(&script, word));
    }
    assert_has(&sandbox.without_driver(2, "completions csh").stderr, "bash");
}

#[test]
#[cfg(target_os = "linux")]
fn bash_completes_commands_flags_and_scene_keys() {
    let sandbox = Sandbox::new();
    sandbox.write("veduta.bash", &sandbox.run("completions bash").stdout);
    let complete = r#"source veduta.bash; COMP_WORDS=(veduta "$@"); COMP_CWORD=$#
        _veduta veduta "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}""#;
    for (typed, offered) in [
        ("ren", "render"),
        ("bench --warm", "--warmup"),
        ("render --set camera.pi", "camera.pitch="),
        ("compare --vary roads.var", "roads.variant="),
    ] {
        let mut bash = std::process::Command::new("bash");
        bash.current_dir(sandbox.path("")).args(["-c", complete, "bash"]).args(typed.split(' '));
        assert_eq!(expect(0, &mut bash).stdout.trim(), offered);
    }
}
