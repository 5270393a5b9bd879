//! Runs that are killed, find the disk full, or meet another run in the cache.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use crate::sandbox::{Sandbox, assert_has, expect};

/// Large enough for its roads to be cached.
const RENDER: &str = "render country:250000 --size 96x64 --set show=ground,roads --validate";

/// No file that the command writes can pass `blocks` of 512 bytes. If `is_killed`, the write that
/// would is its end, and else that fails as on a full disk.
fn with_small_files(sandbox: &Sandbox, line: &str, blocks: u32, is_killed: bool) -> Command {
    let inner = sandbox.command(line);
    let trap = if is_killed { "" } else { "trap '' XFSZ;" };
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("{trap} ulimit -c 0; ulimit -f {blocks}; exec \"$@\""), "sh"]);
    shell.arg(inner.get_program()).args(inner.get_args()).current_dir(sandbox.path(""));
    shell.env("VEDUTA_CACHE", sandbox.path("cache")).env("MESA_SHADER_CACHE_DISABLE", "true");
    shell
}

fn visible_files(sandbox: &Sandbox, folder: &str) -> Vec<String> {
    let files = fs::read_dir(sandbox.path(folder)).into_iter().flatten();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    names.filter(|name| !name.starts_with('.')).collect()
}

#[test]
fn the_earlier_file_outlives_a_kill_or_a_full_disk() {
    let sandbox = Sandbox::new();
    for (folder, name, start) in [
        ("picture", "out.png", "render east.osm --size 256x256 --no-cache -o"),
        ("report", "out.json", "bench east.osm --size 32x32 --no-cache --frames 1 --json"),
        ("scene", "out.toml", "init east.osm --force -o"),
    ] {
        let file = format!("{folder}/{name}");
        let line = &format!("{start} {file}");
        sandbox.write(&file, "earlier");
        let count = || fs::read_dir(sandbox.path(folder)).unwrap().count();
        let before = count();
        let full = expect(1, &mut with_small_files(&sandbox, line, 1, false));
        assert_has(&full.stderr, &format!("{file}: cannot write"));
        assert_eq!(count(), before, "a failed write cleans up");

        let killed = with_small_files(&sandbox, line, 1, true).output().unwrap();
        assert!(killed.status.signal().is_some() && count() == before + 1, "{killed:?}");
        assert_eq!(sandbox.read(&file), "earlier");
        assert_eq!(visible_files(&sandbox, folder), [name]);
    }
}

#[test]
fn a_cache_that_was_cut_short_or_is_shared_gives_the_same_picture() {
    let sandbox = Sandbox::new();
    let line = |name: &str| format!("{RENDER} -o {name}.png");
    // There is room for the picture and the shaders, but not for the roads.
    assert!(
        with_small_files(&sandbox, &line("killed"), 1024, true)
            .output()
            .unwrap()
            .status
            .signal()
            .is_some()
    );
    expect(0, &mut with_small_files(&sandbox, &line("full"), 1024, false));
    assert_eq!(visible_files(&sandbox, "cache/prepared"), [""; 0]);

    fs::remove_dir_all(sandbox.path("cache/shaders")).unwrap();
    let start =
        |name| sandbox.command(&line(name)).stdout(Stdio::null()).stderr(Stdio::piped()).spawn();
    for run in ["one", "two"].map(start) {
        let output = run.unwrap().wait_with_output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
    assert!(!visible_files(&sandbox, "cache/prepared").is_empty());
    sandbox.run(&line("cached"));
    for name in ["one.png", "two.png", "cached.png"] {
        assert!(sandbox.picture(name) == sandbox.picture("full.png"), "{name}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn results_that_cannot_be_printed_fail_the_run() {
    let sandbox = Sandbox::new();
    let full = fs::File::create("/dev/full").unwrap();
    let printed = expect(1, sandbox.command("info east.osm --json").stdout(full));
    assert_has(&printed.stderr, "cannot write to standard output: No space left");
}
