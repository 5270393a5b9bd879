//! Runs a command that must neither fill the memory nor hang.

use std::process::Command;

use crate::sandbox::{Printed, Sandbox, expect};

/// It must exit with `code`, and has two minutes where seconds are enough.
#[track_caller]
pub fn run(sandbox: &Sandbox, memory_mib: usize, code: i32, words: &[&str]) -> Printed {
    let caps = format!(r#"ulimit -d {} && exec timeout 120 "$@""#, memory_mib << 10);
    let mut command = Command::new("sh");
    command.args(["-c", &caps, "sh", env!("CARGO_BIN_EXE_veduta")]).args(words);
    // The threads' stacks count against the cap.
    command.env("RAYON_NUM_THREADS", "2").env("VEDUTA_CACHE", sandbox.path("cache"));
    expect(code, command.current_dir(sandbox.path("")))
}

/// `veduta info --json` for one file.
#[track_caller]
pub fn info(sandbox: &Sandbox, code: i32, name: &str) -> Printed {
    run(sandbox, 768, code, &["info", "--json", name])
}
