//! Runs a command that must neither fill the memory nor hang.

use std::process::Command;

use crate::sandbox::{Printed, Sandbox, expect};

/// 768 MiB, and a minute where a second is enough.
const CAPS: &str = r#"ulimit -d 786432 && exec timeout 60 "$@""#;

/// `veduta info --json` for one file, which must exit with `code`.
#[track_caller]
pub fn info(sandbox: &Sandbox, code: i32, name: &str) -> Printed {
    let mut command = Command::new("sh");
    command.args(["-c", CAPS, "sh", env!("CARGO_BIN_EXE_veduta"), "info", "--json", name]);
    // The threads' stacks count against the cap.
    command.env("RAYON_NUM_THREADS", "2").env("VEDUTA_CACHE", sandbox.path("cache"));
    expect(code, command.current_dir(sandbox.path("")))
}
